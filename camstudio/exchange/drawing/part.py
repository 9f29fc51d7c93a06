"""The part that is to be drawn: its solids, its tolerances with the defaults filled in, and what the design lacks."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.drive import openings_with_balance
from camstudio.analysis.machine.play import USUAL_PROFILE_TOLERANCE
from camstudio.arrays import Floats, Points, from_segment
from camstudio.design.drawing_table import ROUGHNESS
from camstudio.design.errors import DesignError
from camstudio.design.keyways import keyway_sizes
from camstudio.design.materials import material_of
from camstudio.design.units import LENGTH, round_step, significant
from camstudio.exchange.drawing import fits
from camstudio.exchange.drawing.lettering import figure
from camstudio.exchange.drawing.sheet import decimals_for
from camstudio.exchange.edges import CHORD_SHARE, edges_to_cut, rules_for
from camstudio.exchange.options import Options
from camstudio.exchange.placing import Placing
from camstudio.exchange.solids.bodies import bodies_of
from camstudio.exchange.text import one_line
from camstudio.geometry.outlines import points_of


@dataclass(frozen=True)
class Usual:
    """What a sheet states where the design does not. These are the program's choices, and come from no standard."""

    profile_tolerance: float
    finish: float
    other_finish: float
    general_tolerance: str
    projection: str


USUAL = {
    "mm": Usual(USUAL_PROFILE_TOLERANCE["mm"], 0.8, 3.2, "ISO 2768-m", "first-angle"),
    "inch": Usual(USUAL_PROFILE_TOLERANCE["inch"], 32, 125, "±0.005 in, ±0.5°", "third-angle"),
}


@dataclass(frozen=True)
class Gap:
    """Something that the shop needs, and that the design does not give."""

    on_the_sheet: str
    remedy: str


class Part:
    """Lengths are in the design's unit. Raises Refused for a cam that cannot be made."""

    def __init__(self, analysis: Analysis, options: Options, placing: Placing | None = None) -> None:
        self.placing = placing or Placing()
        self.analysis, self.design, self.mechanism = analysis, analysis.design, analysis.mechanism
        design, self.kind = analysis.design, analysis.mechanism.kind
        self.stated, usual = design.drawing, USUAL[design.units]
        self.unit = LENGTH.convert(1, design.units, "mm")
        self.tolerance = options.tolerance_for(design)
        self.rules = rules_for(analysis, self.tolerance)
        self.edges = edges_to_cut(analysis, self.tolerance, options.force)
        self.has_width = bool(design.cam.width)
        if self.has_width:
            self.bodies = bodies_of(analysis, self.tolerance, options.force)
        else:
            flat, openings = replace(design, cam=replace(design.cam, width=0.0)), openings_with_balance(analysis.trace)
            self.bodies = self.kind.bodies(flat, self.edges, openings, self.tolerance * CHORD_SHARE)

        self.profile_tolerance = self.stated.profile_tolerance or usual.profile_tolerance
        self.finish = self._roughness(self.stated.finish or usual.finish)
        self.other_finish = self._roughness(self.stated.other_finish or usual.other_finish)
        self.general_tolerance = one_line(self.stated.general_tolerance or "") or usual.general_tolerance
        self.first_angle = (
            usual.projection if self.stated.projection == "auto" else self.stated.projection
        ) == "first-angle"
        self.timing = f"±{significant(self.stated.timing_tolerance)}°"

        material = material_of(design, "cam")
        self.material = one_line(self.stated.material or "") or one_line((material and material.name) or "")
        typical = f"About {material.hardness:.0f} HB" if material and material.hardness else ""
        self.hardness = one_line(self.stated.hardness or "") or typical

    def _roughness(self, value: float) -> str:
        return f"Ra {self.design.show(value, ROUGHNESS, 3)}"

    def length(self, value: float) -> str:
        return figure(value, decimals_for(self.unit))

    @property
    def profile_limits(self) -> str:
        return f"±{significant(self.profile_tolerance, 3)}"

    @property
    def bore_limits(self) -> str:
        return fits.fit_shown(self.stated.bore_fit, self.design.cam.bore or 0.0, self.unit)

    @property
    def groove_width(self) -> float:
        return float(self.kind.groove_width(self.design))

    @property
    def groove_limits(self) -> str:
        return fits.fit_shown(self.stated.groove_fit, self.groove_width, self.unit)

    @property
    def keyway_standard(self) -> str | None:
        """None if the designer's own sizes depart from it."""
        cam = self.design.cam
        if not (cam.keyway and cam.keyway.standard):
            return None
        try:
            sizes = keyway_sizes(cam.keyway.standard, cam.bore, self.design.units)
        except DesignError:
            return None
        return cam.keyway.standard if np.allclose(sizes, (cam.keyway.width, cam.keyway.depth), rtol=5e-3) else None

    @property
    def keyway_limits(self) -> tuple[str, str]:
        """Of its width, and of its depth across the bore."""
        keyway, stated = self.design.cam.keyway, self.stated
        assert keyway
        standard, width = keyway.standard, keyway.width * self.unit
        inch = standard == "ansi-b17.1" if standard else self.design.units == "inch"
        depth = fits.INCH_KEYWAY_DEPTH if inch else fits.metric_keyway_depth(width)
        if stated.keyway_depth_tolerance:
            depth = fits.Limits(stated.keyway_depth_tolerance * self.unit)
        if inch and stated.keyway_fit == "auto":
            return fits.inch_keyway_width(width).shown(self.unit), depth.shown(self.unit)
        fit = "JS9" if stated.keyway_fit == "auto" else stated.keyway_fit
        return fits.fit_shown(fit, keyway.width, self.unit), depth.shown(self.unit)

    @property
    def gaps(self) -> list[Gap]:
        cam, gaps = self.design.cam, []
        if not self.has_width:
            what = "Thickness"
            if self.kind.developed:
                what = "Depth of the track, and with it the drum's size (only the pitch cylinder is drawn)"
            elif self.kind.grooved:
                what = "Thickness and depth of the groove" + ("" if cam.backing else " (the outline is a stand-in)")
            remedy = "no width, and so no section. Give the cam's width (cam.width)"
            gaps.append(Gap(f"{what}, so there is no section.", remedy))
        if self.kind.has_hub and cam.bore is None:
            gaps.append(Gap("Bore.", "no bore. Give the cam's bore (cam.bore), or 0 for a cam that has none"))
        if not self.material:
            remedy = "Choose the cam's material (cam.material), or give the material to order (drawing.material)"
            gaps.append(Gap("Material.", f"no material. {remedy}"))
        if not self.hardness:
            remedy = "no hardness. Give the heat treatment (drawing.hardness)"
            gaps.append(Gap("Hardness and heat treatment.", remedy))
        return gaps

    def along_the_track(self, count: int) -> Floats:
        """Cam angles from end to end. The last stops just short, or it would be taken for the first."""
        return np.linspace(0, self.mechanism.program.extent - 1e-9, count)

    @cached_property
    def inspection_angles(self) -> Floats:
        program, travel = self.mechanism.program, self.kind.travel_per_radian(self.design)
        usual = min(round_step(program.extent / 18), 10.0)
        if travel:  # a round length, and not a round angle
            usual = math.degrees(round_step(travel * math.tau / 18) / travel)
        return program.every(self.stated.inspection_step or usual)

    @cached_property
    def inspection_points(self) -> list[Points]:
        """For each wall, where the follower touches at those angles. NaN where a corner has cut that point away."""
        found = []
        for edge in self.edges:
            points = edge.track.wall.as_built(edge.track.contact_at(self.inspection_angles).profile)
            chain = points_of(edge.runs)
            # One at a time, as the chain can have half a million points.
            distances = np.array([from_segment(point - chain[:-1], np.diff(chain)).min() for point in points])
            found.append(np.where(distances < self.tolerance, points, np.nan))
        return found

"""Thousands of variants of one design at once, for the design map and for sizing.

It runs the envelope and force model of `analyze` with an array for each dimension, on fewer stations and in
single precision. Its peaks are good to about a part in a thousand, so `analyze` has the last word.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.elastic import Elastic
from camstudio.analysis.geometry_checks import convex_corners, pressure_angle_limit
from camstudio.analysis.load_checks import stress_limit
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.strength_checks import roller_spin
from camstudio.arrays import Floats, Indices, count_within
from camstudio.dynamics.forces import forces, friction_share
from camstudio.dynamics.train import chain_of
from camstudio.geometry.envelope import Contact, contact
from camstudio.geometry.followers import Arm, Linkage
from camstudio.geometry.hub import hub_of
from camstudio.geometry.walls import wall_linkage
from camstudio.motion.program import Stations
from camstudio.strength.hertz import Patch, subsurface_peaks
from camstudio.strength.life import bearing_turns, pressure_for
from camstudio.synthesis.dimensions import PATHS, dimension

IMPOSSIBLE = "impossible"
_AT_ONCE = 30_000  # values in each array: small enough to stay in the processor's cache


@dataclass(frozen=True)
class Findings:
    """An entry for each variant."""

    excess: dict[str, Floats]  # by check; positive where it fails, and roughly relative to its limit
    pressure_angle: Floats
    stress: Floats


class Survey:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.design, self.mechanism = analysis, analysis.design, analysis.mechanism
        self.trace = Trace(self.mechanism, self._stations())
        self.walls = [
            (each, Trace(each, self.trace.stations).motion.astype(np.float32))
            for each in (self.mechanism, *self.mechanism.others)
        ]
        piece = self.trace.stations.piece
        self.inner = np.append(False, piece[1:] == piece[:-1]) & np.append(piece[1:] == piece[:-1], False)
        self._load_for = cache(self._elastic_load)

    def run(self, values: Mapping[str, Floats], progress: Callable[[float], None] | None = None) -> Findings:
        """Checks that are not in the result do not depend on the dimensions, or are too slow to survey."""
        count, size = len(next(iter(values.values()))), max(_AT_ONCE // len(self.trace.angle), 1)
        parts = []
        for first in range(0, count, size):
            if progress:
                progress(first / count)
            given = {name: column[first : first + size, None].astype(np.float32) for name, column in values.items()}
            with np.errstate(all="ignore"):  # a variant that cannot be built is NaN throughout
                parts.append(self._judge(given))
        found = {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}
        pressure_angle, stress = found.pop("angle"), found.pop("stress")
        return Findings(
            {key: np.nan_to_num(each, nan=1, posinf=1) for key, each in found.items()}, pressure_angle, stress
        )

    def _stations(self) -> Stations:
        program, elastic = self.mechanism.program, self.mechanism.elastic
        start, end = program.pieces.x0, program.pieces.x1
        share = (end - start) / np.diff(program.joints)[program.segment_of]
        steps = np.where(program.still, 1, np.maximum(np.ceil(48 * share), 6))
        if elastic:
            rings = min(elastic.chain.frequencies[0] * elastic.shaft.period, 60)
            steps = np.maximum(steps, np.ceil(10 * rings * (end - start) / 360))
        piece, place = count_within(steps.astype(int) + 1)
        # Just inside the ends, where the follower has begun to slide and friction has its full size.
        return Stations(piece, start[piece] + (end - start)[piece] * np.clip(place / steps[piece], 5e-4, 1 - 5e-4))

    def _peak(self, values: Floats) -> Floats:
        """Each row's greatest, lifted to the top of the parabola through its neighbours."""
        values = np.atleast_2d(values)
        best: Indices = values.argmax(axis=1)
        rows, side = np.arange(len(values)), self.inner[best]
        a, b, c = values[rows, best - side], values[rows, best], values[rows, best + side]
        bend = 2 * b - a - c
        return b + np.where(bend > 0, (a - c) ** 2 / (8 * bend), 0)

    def _judge(self, given: dict[str, Floats]) -> dict[str, Floats]:
        design = self.design
        count = len(next(iter(given.values())))
        sizes = {name: given.get(name, np.full((count, 1), dimension(design, name), np.float32)) for name in PATHS}
        walls = [self._judge_wall(each, motion, sizes) for each, motion in self.walls]
        found = {
            key: np.max(np.broadcast_arrays(*(each[key] for each in walls if key in each)), axis=0) for key in walls[0]
        }
        return {key: np.broadcast_to(each, count) for key, each in ({"stress": np.array(np.nan)} | found).items()}

    def _judge_wall(self, mechanism: Mechanism, motion: Floats, sizes: dict[str, Floats]) -> dict[str, Floats]:
        design, limits, wall = self.design, self.design.limits, mechanism.wall
        linkage = wall_linkage(design, mechanism.program.stroke, sizes, wall)
        touch = contact(linkage, self.trace.angle, motion)
        base, scale, gap = sizes["base_radius"][:, 0], design.cam.base_radius, limits.clearance or 0.0
        angle = self._peak(np.abs(touch.pressure_angle))
        found = {IMPOSSIBLE: np.where(np.isnan(np.ravel(linkage.guide.rest)), 1.0, -1.0)}
        found["pressure-angle"] = angle / pressure_angle_limit(design) - 1

        sharpness = self._peak(touch.sharpness)
        radius = -sharpness if linkage.radius is None else 1 / np.maximum(sharpness, 1e-9) - np.ravel(linkage.radius)
        radius = np.minimum(radius, 0) - 1e-6 * scale if convex_corners(mechanism) else radius
        if design.follower.tip != "knife":
            found["undercut"] = -radius / scale
        if limits.min_radius:
            found["curvature"] = 1 - radius / limits.min_radius
        if design.follower.face_width and design.follower.tip in ("flat", "shoe"):
            found["face-width"] = (
                self._peak(touch.on_face) + self._peak(-touch.on_face)
            ) / design.follower.face_width - 1
        if openings := hub_of(design):  # taken as reaching that far in every direction
            inside = sizes["pitch_radius"][:, 0] - (design.cam.width or 0.0) / 2 if design.drum else base
            found["bore-clearance"] = (gap + max(each.reach for each in openings) - inside) / scale + (
                -1e-6 if gap else 1e-9
            )
        if design.oscillating and design.cam.kind == "disc":
            room = sizes["pivot_distance"][:, 0] - (design.follower.pivot_diameter or 0.0) / 2
            found["pivot-clearance"] = (gap + self._peak(np.abs(touch.point)) - room) / scale
        share = friction_share(mechanism.guide, touch, motion[1])
        if guide := mechanism.guide:
            found["jamming"] = self._peak(share) - 1
        if guide and not wall.mirrored:
            swept = self._peak(np.abs(touch.point)) - np.hypot(guide.near, sizes["offset"][:, 0])
            highest = self._peak((touch.point if design.follower.tip == "shoe" else touch.centre).imag)
            found["guide-clearance"] = (
                gap + np.maximum(swept if design.cam.kind == "disc" else -np.inf, highest - guide.near)
            ) / scale
        if self.analysis.trace.governing_forces and not wall.inner_radius:
            found |= self._judge_loads(touch, motion[1], share, radius, wall.opposes)
        return found | {"angle": angle}

    def _judge_loads(
        self, touch: Contact, velocity: Floats, share: Floats, radius: Floats, opposes: bool
    ) -> dict[str, Floats]:
        design, mechanism, pair = self.design, self.mechanism, self.mechanism.pair
        assert mechanism.shaft
        load, found = self._load(touch.linkage), {}
        load = np.maximum(-load if opposes else load, 0) if mechanism.opposite else load
        normal = forces(load, share, touch, velocity).normal
        if load.ndim > 1 and not mechanism.opposite:
            found["contact-loss"] = self._peak(-load) / np.abs(load).max(axis=1)
        turns = (design.limits.life or 0.0) * 3600 / mechanism.shaft.period
        if turns and design.follower.bearing_rating and design.follower.tip == "roller":
            spin = roller_spin(touch, velocity)
            found["bearing-life"] = np.log(turns / bearing_turns(design.follower, normal, spin, self.trace.angle)) / 3
        if pair is None:
            return found
        patch = pair.patch(normal, touch.relative_curvature)
        found["stress"] = stress = np.where(radius > 0, self._peak(patch.pressure), np.nan)
        found["contact-stress"] = stress / (stress_limit(mechanism) or (np.inf,))[0] - 1
        for part, material in pair.materials.items():
            if material and material.yield_strength:
                ratio = self._von_mises_share(patch, pair.poisson(part)) * stress / material.yield_strength
                found["yield"] = np.fmax(found.get("yield", -1.0), ratio - 1)
        material = pair.materials["cam"]
        if turns and material and (most := pressure_for(material, pair.allowable.get("cam"), turns, pair.modulus)):
            found["surface-life"] = np.nan_to_num(stress / most - 1, nan=-1)
        return found

    def _von_mises_share(self, patch: Patch, poisson: float) -> Floats | float:
        if np.ndim(patch.across) == 0:
            return subsurface_peaks(np.inf, poisson).von_mises
        where = np.nan_to_num(patch.pressure).argmax(axis=1)[:, None]
        shape = np.take_along_axis(patch.across / patch.along, where, axis=1)[:, 0]
        shapes = 2.0 ** np.arange(-6, 9)
        return np.interp(np.log(shape), np.log(shapes), [subsurface_peaks(each, poisson).von_mises for each in shapes])

    def _load(self, linkage: Linkage) -> Floats:
        """A slide's load is the same for every variant. An arm's weight and elastic train depend on its geometry."""
        trace, loading, guide = self.trace, self.mechanism.loading, linkage.guide
        assert loading
        load = trace.load
        if isinstance(guide, Arm) and self.mechanism.elastic:
            steps = np.nan_to_num(np.log(linkage.reach[:, 0] / self.mechanism.linkage.reach) * 200).round()
            load = np.array([self._load_for(step) for step in steps.tolist()])
        if isinstance(guide, Arm) and loading.weight:
            turned = replace(
                loading, weight_phase=loading.weight_phase + guide.rest - self.mechanism.linkage.guide.rest
            )
            load = load + turned.closing(trace.travel[0]) - trace.closing_load
        return load.astype(np.float32)

    def _elastic_load(self, step: float) -> Floats:
        """For an arm whose reach differs from the design's by so many half per cents."""
        mechanism = self.mechanism
        assert mechanism.loading
        chain = chain_of(self.design, mechanism.loading, mechanism.linkage.reach * np.exp(step / 200))
        assert chain
        elastic = Elastic(mechanism, chain)
        return (
            elastic.output(elastic.steady, self.trace).load
            if elastic.steady
            else np.full(len(self.trace.angle), np.nan)
        )

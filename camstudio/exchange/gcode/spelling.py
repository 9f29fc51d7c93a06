"""G-code text that both grbl and LinuxCNC take."""

import math
from itertools import pairwise

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.model import Design
from camstudio.design.units import LENGTH
from camstudio.exchange.gcode.paths import Cutting, Operation
from camstudio.exchange.text import plain_ascii
from camstudio.geometry.arcs import along_arc


def rounding_step_of(design: Design) -> float:
    """With fewer decimals, the two radii of many arcs would differ by more than grbl allows."""
    return 1e-4 if design.units == "mm" else 1e-5


class Speller:
    def __init__(self, design: Design, cutting: Cutting, origin: tuple[str, ...]) -> None:
        self.design, self.cutting, self.decimals = design, cutting, round(-math.log10(rounding_step_of(design)))
        cutter = f"Cutter: {design.show(2 * cutting.radius, LENGTH)} diameter. This is the path of its centre."
        self.lines = [f"({plain_ascii(note)})" for note in (f"Design: {design.name}", cutter, *origin)]
        self.lines += [f"G{21 if design.units == 'mm' else 20} G17 G40 G90 G94"]
        self.lines += [f"G0 {self._words(Z=cutting.safe_height)}", f"M3 S{cutting.spindle:.0f}"]

    def text(self) -> str:
        return "\n".join([*self.lines, "M5", "M2", ""])

    def flat(self, job: Operation, vertices: Points, bulges: Floats) -> None:
        moves, here = [], self._rounded(complex(vertices[0]))
        start = self._words(X=here.real, Y=here.imag)
        for (first, last), bulge in zip(pairwise(vertices.tolist()), bulges.tolist(), strict=True):
            half = 2 * math.atan(bulge)
            parts = max(math.ceil(abs(half) / (math.pi / 4) - 1e-6), 1)  # a long arc's centre is too easily upset
            for n in range(1, parts + 1):
                there = self._rounded(first + complex(along_arc(last - first, half, n / parts)))
                chord, end = there - here, self._words(X=there.real, Y=there.imag)
                # A controller takes a tiny arc for a full circle, and a nearly straight one has no usable centre.
                bulging = abs(chord * math.tan(half / parts / 2)) / 2 > rounding_step_of(self.design) / 10
                if bulging and abs(chord) >= self.design.from_metric(0.01):
                    centre = chord / 2 * (1 + 1j / math.tan(half / parts))
                    moves.append(f"G{3 if half > 0 else 2} {end} {self._words(I=centre.real, J=centre.imag)}")
                elif chord:
                    moves.append(f"G1 {end}")
                here = there
        moves[0] += f" F{self.cutting.feed:.2f}"
        self._passes(job, start, moves)

    def rotary(self, job: Operation, rows: Floats) -> None:
        """In inverse time, as a feed along a drum means nothing to a controller that does not know its radius."""
        x, y, a = np.diff(rows, axis=0).T
        feeds = self.cutting.feed / np.hypot(x, np.radians(a) * (self.design.cam.pitch_radius or 0.0) + y)
        start, *places = (self._words(**dict(zip("XYA", row, strict=True))) for row in rows.tolist())
        self._passes(
            job, start, ["G93", *(f"G1 {place} F{feed:.3f}" for place, feed in zip(places, feeds, strict=True)), "G94"]
        )

    def _passes(self, job: Operation, start: str, moves: list[str]) -> None:
        self.lines.append(f"(Cut: {job.title})")
        for level in job.levels:
            self.lines += [f"G0 {start}", f"G1 {self._words(Z=level)} F{self.cutting.plunge_feed:.2f}", *moves]
            self.lines.append(f"G0 {self._words(Z=self.cutting.safe_height)}")

    def _words(self, **values: float) -> str:
        return " ".join(
            f"{axis}{round(value, self.decimals) + 0.0:.{self.decimals}f}" for axis, value in values.items()
        )

    def _rounded(self, point: complex) -> complex:
        return complex(round(point.real, self.decimals), round(point.imag, self.decimals))

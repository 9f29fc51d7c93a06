"""A plan as the text of a program.

On a rotary axis each pass starts at an absolute angle from 0° up to 360°, and its moves are incremental. That is the
one way of writing which means the same whether the axis counts on past 360°, wraps, or takes the shorter way round.
"""

import math
import re
import textwrap
from functools import lru_cache
from itertools import groupby
from operator import attrgetter

import numpy as np

from camstudio.cancelling import checkpoint
from camstudio.design.angles import within_a_turn
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.units import LENGTH, significant
from camstudio.exchange.controllers import MOST_INVERSE_TIME
from camstudio.exchange.gcode.cutting import Cutting
from camstudio.exchange.gcode.passes import Stroke, passes
from camstudio.exchange.gcode.paths import Path
from camstudio.exchange.gcode.plan import Plan
from camstudio.exchange.options import Options
from camstudio.exchange.text import plain_ascii

_MOST_LINES = 500_000
_COMMENT_WIDTH = 74  # grbl reads 80 characters of a line


class Speller:
    def __init__(self, design: Design, cutting: Cutting, options: Options, rotary: bool) -> None:
        self.design, self.cutting, self.options, self.rotary = design, cutting, options, rotary
        self.controller = cutting.controller
        self.decimals = self.controller.decimals_for(design)
        self.a_sense = -1 if options.reverse_rotary else 1
        self._over = ""  # where the preamble has left the cutter, until the first pass
        # A level stroke has the same text at every level.
        self._moves = lru_cache(maxsize=256)(self._rotary_moves if rotary else self._flat_moves)

    def text(self, plan: Plan) -> str:
        controller, words = self.controller, self._template_words(plan)
        lines = [*(line.format(**words) for line in controller.opening), *self._heading(plan)]
        lines += (line.format(**words) for line in controller.preamble)
        self._over = self._start_of(plan.operations[0].path)
        for title, operations in groupby(plan.operations, key=attrgetter("title")):
            lines += self._comment(f"Cut: {title}")
            for strokes in (each for operation in operations for each in passes(operation, self.cutting)):
                self._add_pass(lines, strokes)
        lines += (line.format(**words) for line in controller.ending)
        return "\n".join(filter(None, lines)) + "\n"

    def _heading(self, plan: Plan) -> list[str]:
        design, cutting = self.design, self.cutting
        tool = f"T{self.options.tool:.0f}, " if self.controller.changes_tools else ""
        notes = [
            f"Design: {plain_ascii(design.name)}"[:_COMMENT_WIDTH].rstrip(": ") if design.name else "",
            f"For {self.controller.rotary_title if self.rotary else self.controller.title}.",
            f"Cutter: {tool}flat end mill, {design.show(2 * cutting.radius, LENGTH, 6)} diameter. This is the path of "
            "its centre.",
            *plan.origin,
            plan.holding,
            *self.controller.remarks,
        ]
        if self.controller.has_arc_tolerance and not self.rotary:
            # It rounds the number of chords down, so one can stray by four times its setting.
            finest = significant(LENGTH.convert(cutting.tolerance, design.units, "mm") / 4, 2)
            notes.append(f"On grbl, make the arc tolerance, setting 12, {finest} mm or less.")
        return [line for note in notes for line in self._comment(note)]

    def _comment(self, text: str) -> list[str]:
        lines = [plain_ascii(line) for line in textwrap.wrap(text, _COMMENT_WIDTH, break_on_hyphens=False)]
        if self.controller.capitals:  # and a colon can be read as the start of a program
            lines = [re.sub("[:_]", " -", line.upper())[: _COMMENT_WIDTH + 2] for line in lines]
        return [f"({line})" for line in lines]

    def _template_words(self, plan: Plan) -> dict[str, object]:
        options, cutting = self.options, self.cutting
        return {
            "number": int(options.program_number),
            "units": "G21" if self.design.units == "mm" else "G20",
            "offset": options.work_offset or "G54",
            "asked_offset": options.work_offset or "",
            "tool": int(options.tool),
            "blending": self._number(cutting.tolerance),
            "speed": f"S{cutting.spindle:.0f}",
            "safe": f"Z{self._number(cutting.safe_height)}",
            "start": self._start_of(plan.operations[0].path),
            "coolant": "M8" if options.coolant else "",
            "coolant_off": "M9" if options.coolant else "",
        }

    def _add_pass(self, lines: list[str], strokes: list[Stroke]) -> None:
        cutting, height = self.cutting, min(self.cutting.safe_height, self.design.from_metric(1))
        start = self._start_of(strokes[0].path)
        lines += [f"G0 {start}" if start != self._over else "", f"G0 Z{self._number(height)}"]
        self._over = ""
        timed = False  # whether G91 and G93 are in force
        for path, top, bottom in strokes:
            checkpoint()
            top, bottom = round(top, self.decimals), round(bottom, self.decimals)
            if top != height:
                lines += ["G90 G94" if timed else "", f"G1 Z{self._number(top)} {_feed(cutting.plunge_feed)}"]
                timed = False
            if self.rotary and not timed:
                lines.append("G91 G93")
                timed = True
            lines += self._moves(path) if top == bottom else self._moves(path, top, bottom)
            height = bottom
            if len(lines) > _MOST_LINES:
                raise DesignError(
                    f"the program would be over {_MOST_LINES:,} lines. Go deeper with each pass, ramp more steeply, "
                    "or use a larger cutter or tolerance.",
                    ("pass_depth",),
                )
        lines += ["G90 G94" if timed else "", f"G0 Z{self._number(cutting.safe_height)}"]

    def _start_of(self, path: Path) -> str:
        start = complex(path.points[0])
        words = f"X{self._number(start.real)} Y{self._number(start.imag)}"
        return f"{words} A{self._angle(within_a_turn(self._a_of(path)[0], 4))}" if self.rotary else words

    def _heights(self, path: Path, top: float, bottom: float) -> list[float]:
        return (top + (bottom - top) * path.distance / max(path.length, 1e-300)).round(self.decimals).tolist()

    def _feed_along(self, path: Path, drop: float) -> float:
        """On a ramp, no faster downwards than the plunge feed."""
        cutting = self.cutting
        return min(cutting.feed, cutting.plunge_feed * math.hypot(path.length, drop) / drop) if drop else cutting.feed

    def _flat_moves(self, path: Path, top: float = 0.0, bottom: float = 0.0) -> list[str]:
        points, heights = path.points.round(self.decimals).tolist(), self._heights(path, top, bottom)
        straight, shortest, moves = 0.1 * 10**-self.decimals, self.design.from_metric(0.01), []
        for n, half in enumerate(path.half_sweeps.tolist()):
            there, chord = points[n + 1], points[n + 1] - points[n]
            end = f"X{self._number(there.real)} Y{self._number(there.imag)}"
            if top != bottom:
                end += f" Z{self._number(heights[n + 1])}"
            # A controller takes a tiny arc for a full circle, and a nearly straight one has no usable centre.
            if abs(chord * math.tan(half / 2)) / 2 > straight and abs(chord) >= shortest:
                centre = chord / 2 * (1 + 1j / math.tan(half))
                moves.append(f"G{3 if half > 0 else 2} {end} I{self._number(centre.real)} J{self._number(centre.imag)}")
            elif chord or heights[n + 1] != heights[n]:
                moves.append(f"G1 {end}")
        if moves:
            moves[0] += f" {_feed(self._feed_along(path, top - bottom))}"
        return moves

    def _rotary_moves(self, path: Path, top: float = 0.0, bottom: float = 0.0) -> list[str]:
        """In inverse time, as a feed along a drum means nothing to a controller that does not know its radius."""
        # The steps are between rounded places, so that their errors do not add up.
        steps, turns = np.diff(path.points.round(self.decimals)), np.diff(self._a_of(path))
        drops = np.diff(self._heights(path, top, bottom))
        lengths = np.hypot(path.lengths(self.design.cam.pitch_radius or 0.0), drops)
        feeds = (self._feed_along(path, top - bottom) / np.maximum(lengths, 1e-9)).clip(0.001, MOST_INVERSE_TIME)
        moves, timed = [], True
        for step, drop, turn, feed in zip(steps.tolist(), drops.tolist(), turns.tolist(), feeds.tolist(), strict=True):
            if not (step or drop or turn):
                continue
            down = f" Z{self._number(drop)}" if drop else ""
            place = f"X{self._number(step.real)} Y{self._number(step.imag)}{down} A{self._angle(turn)}"
            rate = math.hypot(abs(step), drop) * feed
            # Such a controller takes a feed per minute along X, Y and Z alone, however low, and turns A to match.
            was_timed, timed = timed, not 0 < rate < 1.01 * self.controller.least_timed_rate
            mode = "" if timed == was_timed else "G93 " if timed else "G94 "
            moves.append(f"{mode}G1 {place} F{feed:.3f}" if timed else f"{mode}G1 {place} F{max(rate, 1e-8):.8f}")
        return moves if timed else [*moves, "G93"]

    def _a_of(self, path: Path) -> np.ndarray:
        return self.a_sense * path.turns.round(self.controller.decimals)

    def _number(self, value: float) -> str:
        return f"{round(value, self.decimals) + 0.0:.{self.decimals}f}"

    def _angle(self, value: float) -> str:
        return f"{round(value, self.controller.decimals) + 0.0:.{self.controller.decimals}f}"


def _feed(feed: float) -> str:
    """With its point, which a Fanuc or a Haas may need to read the number as it stands."""
    return f"F{max(feed, 0.01):.2f}".rstrip("0")

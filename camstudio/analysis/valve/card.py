"""A lobe's cam card: its lift, duration and timing, in an engine's terms.

Crank degrees are twice cam degrees, and count from the top centre between exhaust and intake, from −360° to 360°. With
`valve.centreline` the lobe is timed to that figure. Without it, 0° of the cam is that top centre.
"""

import dataclasses
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from camstudio.arrays import Floats, differences, true_runs
from camstudio.design.angles import signed_crank
from camstudio.design.model import Design, Valve
from camstudio.motion.measured import measured_of
from camstudio.motion.program import Program

if TYPE_CHECKING:
    from camstudio.analysis.mechanism import Mechanism

CRANK_PER_CAM = 2.0
USUAL_CHECKING_LIFT = {"mm": 1.0, "inch": 0.050}

Span = tuple[float, float]  # from one cam angle to a later one, which may be past 360°

_GAUSS = np.polynomial.legendre.leggauss(24)


@dataclass(frozen=True)
class CamCard:
    """Lengths are in the design's unit, and angles in crank degrees. Of several lobes, it describes the tallest.

    A lobe that never reaches the checking lift has no duration: it opens and closes at its nose.
    """

    lift: float  # the valve's, after the lash
    lash: float
    checking_lift: float
    checked_at: str  # "valve" or "tappet"
    opens: float  # at the checking lift. These five run on in order, and so may pass ±360°
    closes: float
    leaves_seat: float
    meets_seat: float
    nose: float
    area: float  # under the valve's lift, in length × crank degrees
    lobes: int  # how many times a turn the valve opens
    crank_offset: float  # the crank angle at 0° of the cam

    @property
    def duration(self) -> float:
        return self.closes - self.opens

    @property
    def seat_duration(self) -> float:
        return self.meets_seat - self.leaves_seat

    @property
    def centreline(self) -> float:
        """Midway between opening and closing. Only on a symmetric lobe is that the nose."""
        return (self.opens + self.closes) / 2

    @property
    def reaches_checking_lift(self) -> bool:
        return self.closes > self.opens

    @property
    def fullness(self) -> float:
        """The area, as a share of the rectangle round it."""
        return self.area / (self.lift * self.seat_duration)

    @property
    def exhaust(self) -> bool:
        return self.centreline < 0

    @property
    def opening_text(self) -> str:
        """Such as "6° BTDC", or an exhaust's "48° BBDC"."""
        return from_centre(self.opens + 180, "BDC") if self.exhaust else from_centre(self.opens, "TDC")

    @property
    def closing_text(self) -> str:
        """Such as "42° ABDC", or an exhaust's "4° ATDC"."""
        return from_centre(self.closes, "TDC") if self.exhaust else from_centre(self.closes - 180, "BDC")

    @property
    def centreline_text(self) -> str:
        return from_centre(self.centreline, "TDC")

    def crank_angle(self, cam_angles: Any) -> Any:
        """From −360° up to 360°. For an axis that must not wrap, take `crank_offset` + 2 × the cam angle."""
        return signed_crank(self.crank_offset + CRANK_PER_CAM * np.asarray(cam_angles, float))

    def cam_angle(self, crank_angles: Any) -> Any:
        return (np.asarray(crank_angles, float) - self.crank_offset) / CRANK_PER_CAM % 360

    def on_shaft(self, delay: float) -> "CamCard":
        """As one cam of a machine, `delay` cam degrees late. The machine's 0° is then top centre for every lobe."""
        return self._with_offset(CRANK_PER_CAM * delay)

    def _with_offset(self, offset: float) -> "CamCard":
        shift = signed_crank(self.centreline + offset - self.crank_offset) - self.centreline
        return dataclasses.replace(
            self,
            opens=self.opens + shift,
            closes=self.closes + shift,
            leaves_seat=self.leaves_seat + shift,
            meets_seat=self.meets_seat + shift,
            nose=self.nose + shift,
            crank_offset=signed_crank(offset),
        )


def card_of(mechanism: "Mechanism") -> CamCard | None:
    """None without a valve."""
    design, program = mechanism.design, mechanism.program
    valve = design.valve
    if valve is None:
        return None
    return _card(program, valve, checking_lift_of(design), checking_level(mechanism))


def lobe_spans(mechanism: "Mechanism") -> tuple[list[Span], list[Span]]:
    """Of every lobe, where the card has only the tallest: from seat to seat, and at the checking lift."""
    assert mechanism.design.valve
    turn, level = _Turn(mechanism.program), checking_level(mechanism)
    seat = _seat_level(mechanism.program, mechanism.design.valve, level)
    lifted = true_runs(turn.above(seat))
    # Two lobes share one span if a checking lift at the tappet lies within the lash, and the cam stays above it.
    checked = {span for run in lifted if (span := turn.span_above(level, *run))}
    return [turn.crossings(*run, seat) for run in lifted], sorted(checked)


def checking_lift_of(design: Design) -> float:
    return (design.valve and design.valve.checking_lift) or USUAL_CHECKING_LIFT[design.units]


def checking_level(mechanism: "Mechanism") -> float:
    """The segments' displacement at the checking lift, or infinity. An arm's tappet lift is the arc of its tip."""
    design, kinematics = mechanism.design, mechanism.kinematics
    assert design.valve
    if design.valve.checked_at == "valve":
        return design.valve.lash + checking_lift_of(design)
    transmission = kinematics.transmission
    travel, full = checking_lift_of(design) / kinematics.guide.reach, transmission.full_travel(mechanism.program.stroke)
    if travel >= full:
        return np.inf
    return float(transmission.lift(travel))


def intake_and_exhaust(first: CamCard, second: CamCard) -> tuple[CamCard, CamCard]:
    """The intake is the one that follows the other by less than a turn of the crank."""
    return (first, second) if signed_crank(first.centreline - second.centreline) >= 0 else (second, first)


def lobe_separation(first: CamCard, second: CamCard) -> float:
    """Between the centrelines, in cam degrees, as it is always quoted."""
    return abs(float(signed_crank(first.centreline - second.centreline))) / CRANK_PER_CAM


def overlap(first: CamCard, second: CamCard, seat_to_seat: bool = False) -> float:
    """The crank degrees from the intake's opening to the exhaust's closing. Negative if the exhaust closes first."""
    intake, exhaust = intake_and_exhaust(first, second)
    opens, closes = (intake.leaves_seat, exhaust.meets_seat) if seat_to_seat else (intake.opens, exhaust.closes)
    apart = CRANK_PER_CAM * lobe_separation(first, second)
    return (closes - exhaust.centreline) + (intake.centreline - opens) - apart


def from_centre(after: float, centre: str) -> str:
    size = f"{abs(after):.1f}".removesuffix(".0")
    return centre if size == "0" else f"{size}° {'A' if after > 0 else 'B'}{centre}"


@lru_cache(maxsize=8)
def _card(program: Program, valve: Valve, checking_lift: float, level: float) -> CamCard:
    turn = _Turn(program)
    seat = _seat_level(program, valve, level)
    lifted = true_runs(turn.above(seat))
    first, last = next((run for run in lifted if run[0] <= turn.top <= run[1]), (turn.top, turn.top))
    leaves, meets = turn.crossings(first, last, seat)
    opens, closes = turn.span_above(level, first, last) or (turn.nose, turn.nose)
    card = CamCard(
        program.stroke - valve.lash,
        valve.lash,
        checking_lift,
        valve.checked_at,
        opens=CRANK_PER_CAM * opens,
        closes=CRANK_PER_CAM * closes,
        leaves_seat=CRANK_PER_CAM * leaves,
        meets_seat=CRANK_PER_CAM * meets,
        nose=CRANK_PER_CAM * turn.nose,
        area=CRANK_PER_CAM * (turn.integral(leaves, meets) - valve.lash * (meets - leaves)),
        lobes=max(len(lifted), 1),
        crank_offset=0.0,
    )
    return card._with_offset(0.0 if valve.centreline is None else valve.centreline - card.centreline)


def _seat_level(program: Program, valve: Valve, checking: float) -> float:
    return max(valve.lash, min(ripple_of(program), checking))


def ripple_of(program: Program) -> float:
    """The height within which a measured lobe's base circle wanders, and no opening can be told from it."""
    segment = program.segments[0]
    if not segment.readings:
        return 0.0
    allowed, heights = measured_of(segment).resolution * (segment.smoothing or 1.0), program.on_grid[1][0]
    # The curve dips below the base circle by its median height there, and may rise as far above it.
    return allowed + 2 * float(np.median(heights[heights <= heights.min() + 10 * allowed]))


def _inserted(values: Any, index: int, value: float) -> Any:
    return np.concatenate([values[:index], [value], values[index:]])


class _Turn:
    """The program's grid, from its lowest point round to it again, so that no lobe is cut. Angles run on past 360°."""

    def __init__(self, program: Program) -> None:
        grid, motion = program.on_grid
        self.program, count = program, len(grid.angle)
        laps, index = np.divmod(motion[0].argmin() + np.arange(count + 1), count)
        self.piece, self.lap = grid.piece[index], 360.0 * laps
        self.angle, self.height = grid.angle[index] + self.lap, motion[0][index]
        self.noise = 1e-12 * program.stroke
        self.top, self.nose = self._nose(motion[1][index])

    def _nose(self, velocity: Floats) -> tuple[int, float]:
        """Its station and angle. A top between two stations is added to them, and that of a dwell is its middle."""
        first, last = true_runs(self.height >= self.height.max() - self.noise)[0]
        if (dwell := first + np.flatnonzero(self.program.still[self.piece[first : last + 1]])).size:
            return first, float(self.angle[dwell[0]] + self.angle[dwell[-1]]) / 2
        step = last if velocity[last] > 0 else first - 1
        if not (0 <= step < len(velocity) - 1 and velocity[step] > self.noise > -self.noise > velocity[step + 1]):
            return first, float(self.angle[first] + self.angle[last]) / 2
        nose = self._root(step, 1, 0.0, velocity)
        self.piece, self.lap = (_inserted(each, step, each[step]) for each in (self.piece, self.lap))
        self.angle = _inserted(self.angle, step + 1, nose)
        self.height = _inserted(self.height, step + 1, self.program.at(self.program.stations([nose]))[0, 0])
        return step + 1, nose

    def above(self, level: float) -> Any:
        above = self.height > level + self.noise
        above[[0, -1]] = False
        return above

    def span_above(self, level: float, first: int, last: int) -> Span | None:
        """Of the lobe between these stations. The level may lie within the lash, and a dip between two humps counts."""
        runs = [run for run in true_runs(self.above(level)) if run[0] <= last and run[1] >= first]
        return self.crossings(runs[0][0], runs[-1][1], level) if runs else None

    def crossings(self, first: int, last: int, level: float) -> Span:
        """Where the motion passes this level, just before one station and just after another."""
        rising, falling = (min(max(each, 0), len(self.angle) - 2) for each in (first - 1, last))
        if level > self.noise:
            return self._root(rising, 0, level, self.height), self._root(falling, 0, level, self.height)
        return self._foot(rising, -1), self._foot(falling + 1, 1)

    def _foot(self, station: int, outwards: int) -> float:
        """With no lash the motion only touches the level, and does so at the end of a piece if that is as low."""
        end = station
        while 0 <= end + outwards < len(self.piece) and self.piece[end + outwards] == self.piece[station]:
            end += outwards
        moving = self.piece[station] == self.piece[station - outwards]
        return float(self.angle[end if moving and self.height[end] <= self.noise else station])

    def _root(self, step: int, order: int, level: float, values: Floats) -> float:
        """Where that derivative passes `level`, between a station and the next."""
        lap, misses = self.lap.item(step), [each - level for each in values[step : step + 2].tolist()]
        low, high = self.angle.item(step) - lap, self.angle.item(step + 1) - lap
        return float(lap + self.program.pieces.crossing(self.piece[step], order, level, low, high, misses))

    def integral(self, start: float, end: float) -> float:
        """Of the displacement over cam degrees, by Gauss's rule on each piece."""
        joints = np.concatenate([self.program.pieces.x0, self.program.pieces.x0 + 360])
        edges = np.concatenate([[start], joints[(joints > start) & (joints < end)], [end]])
        nodes, weights = _GAUSS
        half = differences(edges)[:, None] / 2
        heights = self.program.at(self.program.stations((edges[:-1, None] + half * (1 + nodes)).ravel()))[0]
        return float((half * weights).ravel() @ heights)

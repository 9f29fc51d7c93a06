"""The best spline for one segment.

A spline's motion is linear in the heights of its points, so the least peak is a linear program. The checks'
margins are not linear; they are linearised about the last answer, and the program is solved again (sequential linear
programming).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.criterion import NEEDS_A_CYCLE, criteria
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.arrays import Floats
from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import Design, Segment, SplinePoint
from camstudio.design.units import to_digits
from camstudio.motion import editing
from camstudio.motion.laws import LAWS
from camstudio.motion.peaks import peaks_of
from camstudio.motion.pieces import ORDERS, PieceTable
from camstudio.motion.segment_shapes import shapes_of
from camstudio.synthesis.choosing import Fit, candidates

Aim = Literal["acceleration", "velocity", "vibration"]

_SPANS = 40
_X = np.linspace(0, 1, 6 * _SPANS + 1)
_FINE = np.linspace(0, 1, 60 * _SPANS + 1)
_GIVE = 2e-3  # the share of the least peak that may be given up for smoothness
_RIPPLE_WEIGHT = 100.0  # of the total variation of normalised acceleration, against that of jerk
_SPARE = 1e-3  # each limit is kept by this share, for what lies between the samples


@dataclass(frozen=True)
class Goal:
    """Limits left as None are modified-trapezoid's jerk, and the design's own pressure angle and least radius."""

    aim: Aim = "acceleration"
    jerk: float | None = None  # as the coefficient Cj
    pressure_angle: float | None = None
    min_radius: float | None = None
    speeds: tuple[float, float] | None = None  # for vibration; the default is 20% either side of the design's
    points: tuple[tuple[float, float], ...] = ()  # cam angle, and displacement from the lowest position


@dataclass(frozen=True, eq=False)
class Contender:
    segment: Segment
    score: float  # Ca, Cv, or the residual vibration in lift units
    within_limits: bool
    motion: Floats  # over the segment, normalised to its lift and span


@dataclass(frozen=True)
class Optimum:
    design: Design
    best: Contender
    standard: Contender | None


def usual_jerk() -> float:
    return peaks_of(Segment("modified-trapezoid", 90, 1)).cj


def optimal(analysis: Analysis, index: int, goal: Goal, progress: Callable[[float], None] | None = None) -> Optimum:
    """Raises Refused, naming the limit at fault, if no motion meets them all."""
    if analysis.mechanism.wanted:
        raise Refused("This cam is compensated. Restore the wanted motion first, and compensate again afterwards.")
    problem = _Problem(analysis, index, goal)
    best = problem.judged(problem.solve(progress or (lambda _: None)))
    segments = analysis.design.segments
    rivals = [
        problem.judged(each.segment)
        for each in candidates(segments, index, analysis.mechanism.cycle)
        if each.fit == Fit.SMOOTH and each.segment.lift and (LAWS[each.segment.law].rise or each.segment.law == "blend")
    ]
    standard = min(
        rivals, key=lambda each: (not each.within_limits, round(each.score / (best.score or 1), 6)), default=None
    )
    return Optimum(replace(analysis.design, segments=editing.swapped(segments, index, best.segment)), best, standard)


class _Problem:
    def __init__(self, analysis: Analysis, index: int, goal: Goal) -> None:
        self.design, self.mechanism, self.index, self.goal = analysis.design, analysis.mechanism, index, goal
        program, self.segment = analysis.mechanism.program, analysis.design.segments[index]
        self.start, self.level = float(program.joints[index]), float(program.levels[index])
        self.at = np.array([program.into(index, angle) / self.segment.span for angle, _ in goal.points])
        self.heights = np.array([height - self.level for _, height in goal.points])
        if ((self.at <= 0) | (self.at >= 1)).any():
            start, end = program.starts[index], program.ends[index]
            raise DesignError(f"a precision point must lie inside the segment, between {start:g}° and {end:g}°.")
        self.size = max([abs(self.segment.lift), *np.abs(self.heights)])
        if not self.size:
            raise Refused(f"Segment {index + 1} does not move. Choose one that does, or give a precision point.")
        self.jerk = goal.jerk or usual_jerk()
        own = self.design.limits
        limits = replace(
            own, pressure_angle=goal.pressure_angle or own.pressure_angle, min_radius=goal.min_radius or own.min_radius
        )
        self.limited = Mechanism(replace(self.design, limits=limits))  # whose checks keep the goal's limits
        self.per_radian = self.size / math.radians(self.segment.span) ** np.arange(ORDERS)[:, None]
        self.roots = self._roots() if goal.aim == "vibration" else np.zeros(0, complex)

    def _roots(self) -> np.ndarray:
        """The first mode's complex frequency, per span, at speeds close enough to see every lobe between them."""
        elastic = self.mechanism.elastic
        if not self.mechanism.cycle.repeats:
            raise Refused(f"The least vibration cannot be found. {NEEDS_A_CYCLE}")
        if elastic is None:
            raise Refused("The least vibration needs the elastic train, the speed and the loads.")
        slow, fast = sorted(self.goal.speeds or (0.8 * elastic.shaft.mean_speed, 1.2 * elastic.shaft.mean_speed))
        times = self.segment.span / 6 / np.array([fast, slow])
        rings = elastic.chain.frequencies[0] * times
        if rings[1] > _SPANS:
            raise Refused(
                f"At {slow:g} rpm the train rings {rings[1]:.0f} times in this segment, "
                "so any smooth law will do. Start from a higher speed."
            )
        return elastic.chain.roots[0] * np.linspace(times[0], times[1], 3 + int(10 * (rings[1] - rings[0])))

    def motion(self, segment: Segment, x: Floats) -> Floats:
        table = PieceTable(
            shapes_of(editing.swapped(self.design.segments, self.index, segment), self.mechanism.cycle)[self.index]
        )
        return table.evaluate(table.piece_at(x), x) / self.size

    def spline(self, heights: Floats) -> Segment:
        points = (SplinePoint((n + 1) / _SPANS, to_digits(height * self.size, 11)) for n, height in enumerate(heights))
        return Segment("spline", self.segment.span, self.segment.lift, self.segment.locked, points=tuple(points))

    def ringing(self, motion: Floats) -> np.ndarray:
        """The complex amplitude of free vibration that is left at the segment's end, at each speed."""
        root = self.roots[:, None]
        return self.size * np.trapezoid(motion[2] * np.exp(root * (1 - _FINE)), _FINE) / self.roots.imag

    def geometry(self, motion: Floats, x: Floats) -> dict[str, Floats]:
        """By check: rows that are positive where a normalised motion at these shares of the span breaks its limit."""
        stations = self.limited.program.stations(self.start + x * self.segment.span)
        trace = Trace(self.limited, stations, motion * self.per_radian + [[self.level], [0], [0], [0]])
        found = {}
        for criterion in criteria().values():
            surfaces = [trace, *map(trace.on, self.limited.others)] if criterion.on_every_surface else [trace]
            rows = [
                row for each in surfaces if criterion.applies(each.mechanism) for row in criterion.smooth_margins(each)
            ]
            if rows:
                found[criterion.id] = -np.array(rows)
        return found

    def excess(self, motion: Floats, x: Floats) -> float:
        return max(float(rows.max()) for rows in self.geometry(motion, x).values())

    def linearised(self, rows: Floats, unknowns: Floats, spare: float) -> dict[str, Floats]:
        """By check: rows whose product with the unknowns is its excess plus `spare`, near the present answer."""
        motion, one = rows @ unknowns, np.eye(_SPANS)[-1]
        nudged = [self.geometry(motion + 1e-6 * np.eye(ORDERS)[:, [order]], _X) for order in range(3)]
        found = {}
        for id, excess in self.geometry(motion, _X).items():
            slopes = [(each[id] - excess) / 1e-6 for each in nudged]
            linear = sum(slope[..., None] * (rows[n] - motion[n][:, None] * one) for n, slope in enumerate(slopes))
            found[id] = (linear + (excess[..., None] + spare) * one).reshape(-1, _SPANS)
        return found

    def judged(self, segment: Segment) -> Contender:
        motion = self.motion(segment, _FINE)
        aim = self.goal.aim
        score = np.abs(self.ringing(motion) if aim == "vibration" else motion[1 if aim == "velocity" else 2]).max()
        try:
            within = np.abs(motion[3]).max() <= self.jerk * (1 + 1e-6) and self.excess(motion, _FINE) <= 0
        except DesignError:
            within = False
        missed = np.abs(self.motion(segment, self.at)[0] - self.heights / self.size).max(initial=0) > 1e-4
        return Contender(segment, float(score), bool(within and not missed), motion)

    def solve(self, progress: Callable[[float], None]) -> Segment:
        places = np.concatenate([_FINE, self.at])
        fixed = self.motion(self.spline(np.zeros(_SPANS - 1)), places)
        basis = np.array([self.motion(self.spline(row), places) - fixed for row in np.eye(_SPANS - 1)])
        # A last unknown that is always 1 makes every quantity a plain product with the unknowns.
        basis = np.concatenate([basis, [fixed]]).transpose(1, 2, 0)
        fine, through = basis[:, : len(_FINE)], basis[0, len(_FINE) :].copy()
        through[:, -1] -= self.heights / self.size
        rows, one = fine[:, :: (len(_FINE) - 1) // (len(_X) - 1)], np.eye(_SPANS)[-1]

        if self.goal.aim == "vibration":
            ringing = (
                np.array([self.ringing(fine[..., n]) for n in range(_SPANS)]).T
                * np.abs(self.roots).min() ** 3
                / self.size
            )
            aimed = np.concatenate([(ringing * np.exp(2j * np.pi * k / 16)).real for k in range(16)])
        else:
            aimed = np.concatenate([sign * rows[1 if self.goal.aim == "velocity" else 2] for sign in (1, -1)])
        # Jerk is a parabola on each span, so between twenty samples it can gain half a per cent at most.
        limits = {"jerk": np.concatenate([sign * fine[3, ::3] / self.jerk - 0.995 * one for sign in (1, -1)])}
        steps = np.diff([0, *self.heights[np.argsort(self.at)], self.segment.lift]) * self.segment.lift
        if self.segment.lift and (steps >= 0).all() and (rows[1, [0, -1], -1] * self.segment.lift >= -1e-9).all():
            limits["monotonic"] = -np.sign(self.segment.lift) * rows[1, 1:-1]

        # Between the knots as well as at them: there the spline has a mode of its own, a ripple that they cannot see.
        roughness = np.concatenate([np.diff(rows[3, ::3], axis=0), _RIPPLE_WEIGHT * np.diff(rows[2, ::3], axis=0)])
        unknowns = _least_peak(aimed, limits, through, roughness)
        last = rows @ unknowns
        spare = _SPARE
        for attempt in range(16):
            progress(0.3 + attempt / 23)
            motion = rows @ unknowns
            sampled, worst = self.excess(motion, _X), self.excess(fine @ unknowns, _FINE)
            if worst <= 0 and (attempt > 8 or np.abs(motion - last)[:3].max() < 1e-2):
                break
            spare = max(spare, 1.5 * (worst - sampled)) if sampled <= 0 else spare
            limits |= self.linearised(rows, unknowns, spare)
            last, unknowns = motion, _least_peak(aimed, limits, through, roughness)
        if self.excess(fine @ unknowns, _FINE) > 0:
            raise Refused("No motion was found within the limits on pressure angle and curvature. Enlarge the cam.")
        return self.spline(unknowns[:-1])


def _least_peak(aimed: Floats, limits: dict[str, Floats], through: Floats, roughness: Floats) -> Floats:
    """Minimise the greatest of `aimed`·z with every limit's rows·z ≤ 0, `through`·z = 0 and z's last entry 1.

    Many motions are nearly as good, and most of them ripple. So a second program takes, of those within `_GIVE` of the
    least peak, the one with the least sum of |`roughness`·z|.
    """
    count, bounds = aimed.shape[1], [(-20.0, 20.0)] * (aimed.shape[1] - 1) + [(1.0, 1.0)]

    def least_sum(rows: Floats, picks: Floats, held: list[Floats]) -> Floats | None:
        """z and then slacks t, for the least sum of t with rows·z ≤ picks·t and held·z ≤ 0."""
        from scipy.optimize import linprog

        extra = picks.shape[1]
        matrix = np.concatenate([np.hstack([rows, -picks]), *(np.pad(each, ((0, 0), (0, extra))) for each in held)])
        matrix[np.abs(matrix) < 1e-12] = 0
        found = linprog(
            np.append(np.zeros(count), np.ones(extra)),
            matrix,
            np.zeros(len(matrix)),
            np.pad(through, ((0, 0), (0, extra))),
            np.zeros(len(through)),
            [*bounds, *[(0.0, None)] * extra],
        )
        return found.x if found.status == 0 else None

    def attempt(names: list[str]) -> Floats | None:
        return least_sum(aimed, np.ones((len(aimed), 1)), [limits[name] for name in names])

    if (best := attempt(list(limits))) is not None:
        nearly_best = aimed - (best[-1] * (1 + _GIVE) + 1e-6) * np.eye(count)[-1]
        both_ways = np.concatenate([roughness, -roughness]), np.tile(np.eye(len(roughness)), (2, 1))
        smoothest = least_sum(*both_ways, [nearly_best, *limits.values()])
        return (best if smoothest is None else smoothest)[:count]
    for id in [*(id for id in limits if id in criteria()), "jerk"]:
        if attempt([each for each in limits if each != id]) is not None:
            longer = "" if id == "jerk" else ", or lengthen the segment"
            raise Refused(f"No motion meets all of that. Ease the limit on {id.replace('-', ' ')}{longer}.")
    raise Refused("No motion meets all of that. Ease the limits, move the precision points or lengthen the segment.")

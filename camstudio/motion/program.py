"""The follower's motion over one turn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from camstudio.arrays import Floats, Indices, clipped, preceding
from camstudio.caching import bare_copy, cached_property
from camstudio.design.angles import within_a_turn
from camstudio.design.model import Segment
from camstudio.motion.cycle import Cycle, as_an_end, joint_angles, joint_levels
from camstudio.motion.laws import LAWS
from camstudio.motion.pieces import ORDERS, Piece, PieceTable, placed
from camstudio.motion.reach import reach_of
from camstudio.motion.segment_shapes import shapes_of
from camstudio.released import released

_PER_RADIAN = np.degrees(1.0) ** np.arange(ORDERS)[:, None]

# Two values agree within this share of their size, which allows for spans matched to 0.001°.
AGREEMENT = 1e-4


@dataclass(frozen=True)
class Stations:
    """Places on the cycle. Naming the piece lets one angle stand for either side of a joint."""

    piece: Indices
    angle: Floats

    def __getitem__(self, which: object) -> "Stations":
        return Stations(self.piece[which], self.angle[which])  # type: ignore[call-overload]

    def merged(self, other: "Stations") -> "Stations":
        both = Stations(np.concatenate([self.piece, other.piece]), np.concatenate([self.angle, other.angle]))
        return both[np.lexsort((both.angle, both.piece))]


@dataclass(frozen=True)
class Discontinuity:
    """A step in a derivative at the start of a piece."""

    piece: int
    angle: float
    order: int
    before: float
    after: float


class Program:
    """Displacement in the design's lift unit, from the lowest position; derivatives per radian.

    Cam angles run from 0° to `extent` wherever the cycle starts, and so do `pieces` and all stations. With a start
    angle one segment may run through 0°, and then has the last pieces and the first.

    `joints` and `levels` are in the segments' order: segment i runs from `joints[i]` at `levels[i]` to `joints[i + 1]`
    at `levels[i + 1]`. So `joints` rises from the start angle and can pass 360°. `stations` takes such angles as they
    are. To show or draw them, use `starts`, `ends` and `ranges_of`, which are cam angles.
    """

    def __init__(self, segments: Sequence[Segment], cycle: Cycle = Cycle.REPEATING) -> None:
        self.segments, self.cycle = tuple(segments), cycle
        joints, levels = joint_angles(segments), joint_levels(segments)
        # The cam angle at which the last segment ends.
        self.extent = min(round(float(joints[-1]), 9), 360.0) if not cycle.fills_a_turn else 360.0
        joints = [*(each * (self.extent / joints[-1]) for each in joints[:-1]), self.extent]
        self.joints = np.array(joints)
        shapes = shapes_of(self.segments, cycle)
        pieces: list[Piece] = []
        reach = []
        for segment, shape, (start, end), level in zip(segments, shapes, pairwise(joints), levels, strict=False):
            pieces += placed(shape, start, end - start, level, 1)
            least, greatest = reach_of(segment, shape)
            reach.append((level + least, level + greatest))
        self.pieces = PieceTable(pieces)
        self.pieces.x1 = np.array([*(piece.x0 for piece in pieces[1:]), self.extent])
        self.segment_of: Indices = np.array([index for index, shape in enumerate(shapes) for _ in shape])
        if cycle.start:
            self.joints += cycle.start
            self.pieces, source = self.pieces.rolled(cycle.start, 360.0)
            self.segment_of = self.segment_of[source]
        self.still = np.array([not s.lift and LAWS[s.law].rise is not None for s in segments])[self.segment_of]

        lowest = min(least for least, _ in reach)
        self.pieces.offset -= lowest
        self.levels: Floats = np.array(levels) - lowest
        self.reach: Floats = np.array(reach) - lowest  # each segment's least and greatest displacement
        self.stroke = float(max(greatest for _, greatest in reach) - lowest)

    def at(self, stations: Stations) -> Floats:
        """Shape (4, stations): displacement in lift units, and its three derivatives per radian."""
        return self.pieces.evaluate(stations.piece, stations.angle) * _PER_RADIAN

    def stations(self, angles: Floats | Sequence[float]) -> Stations:
        """For cam angles in degrees. At a joint, the side that starts there. An open cam stops at its ends."""
        given = np.asarray(angles, float)
        if not self.cycle.repeats:
            angle = clipped(given, 0.0, self.extent)
        elif given.size > 200 and given.min() >= 0 and given.max() < 360:  # np.mod is slow
            angle = given + 0.0
        else:
            angle = np.mod(given, 360)
        return Stations(self.pieces.piece_at(angle + 1e-11), angle)

    def every(self, step: float) -> Floats:
        """Cam angles from 0°, `step` degrees apart. An open cam's end is among them, as no 0° stands for it."""
        angles = step * np.arange(math.ceil(self.extent / step - 1e-9))
        return angles if self.cycle.repeats else np.append(angles, self.extent)

    def grid(self, step: float = 0.75, least: int = 40) -> Stations:
        """Both ends of every piece, and at least `least` steps in a moving one, however short it is.

        The steps shrink towards a piece's ends, where a steep segment bends most sharply.
        """
        start, end = self.pieces.x0, self.pieces.x1
        siblings = np.bincount(self.segment_of)[self.segment_of]
        by_piece = []
        for span, still, count in zip((end - start).tolist(), self.still.tolist(), siblings.tolist(), strict=True):
            steps = math.ceil(span / step)
            # The many pieces of a spline are plain, and need fewer each.
            fewest = min(max(4 * least // count, 4), least)
            by_piece.append(_shares(steps // 2 + 2 if still else max(steps + steps % 2, fewest), still))
        share, piece = np.concatenate(by_piece), np.arange(len(start)).repeat([len(each) for each in by_piece])
        return Stations(piece, start[piece] * (1 - share) + end[piece] * share)

    @cached_property
    def on_grid(self) -> tuple[Stations, Floats]:
        """The usual grid and the motion there, which every wall and every size of the cam share."""
        stations = self.grid()
        return stations, self.at(stations)

    @cached_property
    def discontinuities(self) -> tuple[Discontinuity, ...]:
        """Every step in velocity, acceleration or jerk, inside a law as well as between segments."""
        (grid, motion), pieces = self.on_grid, self.pieces
        first = grid.piece.searchsorted(np.arange(len(pieces)))
        after, before = motion[1:].take(first, axis=1), motion[1:].take(first - 1, axis=1)
        # Beside a true zero, the other side is judged against the rounding noise of its own piece.
        noise = 1e-10 * pieces.formulas.size[pieces.formula] * abs(pieces.scale[1:]) * _PER_RADIAN[1:]
        slack = AGREEMENT * np.maximum(abs(after), abs(before)) + noise + preceding(noise)
        which, rows = (abs(after - before) > slack).T.nonzero()
        return tuple(
            Discontinuity(piece, pieces.x0.item(piece), row + 1, before.item(row, piece), after.item(row, piece))
            for piece, row in zip(which.tolist(), rows.tolist(), strict=True)
            if piece or self.cycle.repeats
        )

    @cached_property
    def velocity_steps(self) -> tuple[Discontinuity, ...]:
        return tuple(step for step in self.discontinuities if step.order == 1)

    @cached_property
    def inverted(self) -> "Program":
        """The same motion measured down from its highest position."""
        other = bare_copy(self)
        other.pieces = bare_copy(self.pieces)
        other.pieces.scale, other.pieces.offset = -self.pieces.scale, self.stroke - self.pieces.offset
        other.levels, other.reach = self.stroke - self.levels, self.stroke - self.reach[:, ::-1]
        other.discontinuities = tuple(
            Discontinuity(step.piece, step.angle, step.order, -step.before, -step.after)
            for step in self.discontinuities
        )
        return other

    def segment_at(self, angle: float) -> int:
        """The segment that holds a cam angle. At a joint it is the one that starts there, and at 360° that ends."""
        if self.cycle.start:
            angle = min(max(angle, 0.0), 360 - 1e-9) + 1e-11
            angle += 360 if angle < self.cycle.start else 0
        return int(self.joints[1:-1].searchsorted(angle, side="right"))

    def into(self, segment: int, angle: float) -> float:
        """How many degrees a cam angle lies past a segment's start. Outside it, by way of its nearer end."""
        past = angle - float(self.joints[segment])
        if not self.cycle.start:
            return past
        middle = float(self.joints[segment + 1] - self.joints[segment]) / 2
        return past - 360 * round((past - middle) / 360)

    @cached_property
    def starts(self) -> Floats:
        """The cam angle at which each segment starts, from 0° up to but not including 360°."""
        joints = self.joints[:-1]
        return np.array([within_a_turn(each) for each in joints.tolist()]) if self.cycle.start else joints

    @cached_property
    def ends(self) -> Floats:
        """The cam angle at which each ends, above 0° and up to 360°. Running through 0°, it is not above its start."""
        joints = self.joints[1:]
        return np.array([as_an_end(each) for each in joints.tolist()]) if self.cycle.start else joints

    def ranges_of(self, segment: int) -> tuple[tuple[float, float], ...]:
        """The cam angles that a segment covers: one range, or two if it runs through 0°, in the order of its motion."""
        start, end = float(self.starts[segment]), float(self.ends[segment])
        return ((start, end),) if start < end else ((start, 360.0), (0.0, end))

    jumps = released("discontinuities")
    velocity_jumps = released("velocity_steps")


@lru_cache(maxsize=4)
def program_of(segments: tuple[Segment, ...], cycle: Cycle = Cycle.REPEATING) -> Program:
    """Shared, because most edits and every sizing trial leave the motion alone."""
    return Program(segments, cycle)


@lru_cache(maxsize=256)
def _shares(steps: int, even: bool) -> Floats:
    """Of a piece, from 0 to 1. Unless they are even, the steps shrink towards both ends."""
    share = np.arange(steps + 1) / steps
    return share if even else (1 - np.cos(np.pi * share)) / 2

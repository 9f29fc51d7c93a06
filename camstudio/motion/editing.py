"""Edits to the list of segments. Each returns a new list, or a new design if it can change the start angle."""

from collections.abc import Collection

from msgspec.structs import replace

from camstudio.design.angles import within_a_turn
from camstudio.design.errors import DesignError
from camstudio.design.model import MOST_SEGMENTS, SHORTEST_SPAN, Design, Segment, SplinePoint
from camstudio.design.units import tidy, to_digits
from camstudio.motion.cycle import NO_START_ANGLE, Cycle, as_an_end, gap_of, joint_angles
from camstudio.motion.laws import LAWS, PARAMETERS
from camstudio.motion.program import program_of
from camstudio.motion.spline import CLOSEST_POINTS

Segments = tuple[Segment, ...]

DEFAULT_LAW = "cycloidal"


def swapped(segments: Segments, index: int, *new: Segment) -> Segments:
    """With these in the place of one."""
    return counted((*segments[:index], *new, *segments[index + 1 :]))


def counted(segments: Segments) -> Segments:
    """The same, unless they are too many."""
    if len(segments) > MOST_SEGMENTS:
        raise DesignError(f"a design can have at most {MOST_SEGMENTS} segments. Delete some, or use a spline.")
    return segments


def with_law(segment: Segment, name: str) -> Segment:
    """Keeps the parameters that the new law shares with the old."""
    law = LAWS[name]
    kept = {key: getattr(segment, key) for key in PARAMETERS if key in law.parameters}
    lift = 0.0 if name == "dwell" else segment.lift
    return Segment(name, segment.span, lift, segment.locked, remainder=segment.remainder, **kept)


def with_lift(segment: Segment, lift: float) -> Segment:
    """A dwell that is given a lift starts to move, and a law named for its direction turns round."""
    law = LAWS[segment.law]
    name = DEFAULT_LAW if law.name == "dwell" and lift else law.opposite if law.direction * lift < 0 else law.name
    ratio = lift / segment.lift if segment.lift and lift else 1.0
    points = tuple(replace(point, displacement=tidy(point.displacement * ratio)) for point in segment.points)
    conditions = tuple(
        replace(row, displacement=tidy(lift)) if row.at == 1 and row.displacement is not None else row
        for row in segment.conditions
    )
    return replace(segment, law=name, lift=tidy(lift), points=points, conditions=conditions)


def longer(segments: Segments, index: int, by: float) -> Segments:
    return swapped(segments, index, replace(segments[index], span=tidy(round(segments[index].span + by, 11))))


def higher(segments: Segments, index: int, by: float) -> Segments:
    return swapped(segments, index, with_lift(segments[index], round(segments[index].lift + by, 12)))


def with_start(design: Design, angle: float) -> Design:
    """The whole cycle moved, so that its first segment starts at this cam angle, which may be in any turn."""
    if design.cam.open and within_a_turn(angle):
        raise DesignError(NO_START_ANGLE)
    return replace(design, start_angle=tidy(within_a_turn(angle)))


def shifted(design: Design, by: float) -> Design:
    """The whole cycle, so many degrees later."""
    return with_start(design, design.start_angle + by)


def joints_slid(design: Design, first: int, last: int, by: float, least: float) -> Design:
    """As `slid`, but in a cycle that repeats the first joint can move too, which changes the start angle.

    Joint i starts segment i, and the joint after the last segment is the first again. All others keep their cam angles.
    """
    segments, count = design.segments, len(design.segments)
    if design.cam.open or (first > 0 and last < count):
        return replace(design, segments=slid(segments, first, last, by, least))
    before, after = (first - 1) % count, last % count
    if last - first + 1 >= count:
        return shifted(design, by)
    by = min(max(by, min(0.0, least - segments[before].span)), max(0.0, segments[after].span - least))
    return replace(shifted(design, by), segments=longer(longer(segments, before, by), after, -by))


def span_to(segments: Segments, index: int, angle: float, cycle: Cycle = Cycle.REPEATING) -> float:
    """The span with which a segment would end at a cam angle, which may be on the far side of 0°."""
    start, is_last = joint_angles(segments, cycle)[index], index == len(segments) - 1
    start = within_a_turn(start) if cycle.start else start
    span = round(angle - start, 10)
    if span <= 0 and cycle.repeats:
        # Going round through 0° is meant only if it stays short of the next time that the cycle starts.
        room = 360 - joint_angles(segments)[index] + (segments[0].span if is_last and index else 0.0)
        span = as_an_end(span) if as_an_end(span) <= room + 1e-9 else span
    if span < SHORTEST_SPAN:
        raise DesignError(f"segment {index + 1} starts at {start:g}°, so it must end after that.")
    return tidy(span)


def slid(segments: Segments, first: int, last: int, by: float, least: float) -> Segments:
    """Joints `first` to `last` moved together, until a neighbour is down to `least` degrees. Stays closed."""
    if first < 1 or last >= len(segments):
        return segments  # that would move the cycle's start: see `joints_slid`
    by = max(by, min(0.0, least - segments[first - 1].span))
    by = min(by, max(0.0, segments[last].span - least))
    return longer(longer(segments, first - 1, by), last, -by)


def _joint_count(segments: Segments, cycle: Cycle) -> int:
    """An open cam's last joint is not its first."""
    return len(segments) if cycle.repeats else len(segments) + 1


def level_with(segments: Segments, joints: Collection[int], cycle: Cycle = Cycle.REPEATING) -> set[int]:
    """These joints, and all that dwells tie to them. Joint i starts segment i."""
    count = _joint_count(segments, cycle)
    tied = {joint % count for joint in joints}
    dwells = {index for index, segment in enumerate(segments) if segment.law == "dwell"}
    for joint in list(tied):
        for step, behind in ((1, 0), (-1, 1)):
            at = joint
            while (at - behind) % count in dwells and (at + step) % count not in tied:
                at = (at + step) % count
                tied.add(at)
    return tied


def raised(segments: Segments, joints: Collection[int], by: float, cycle: Cycle = Cycle.REPEATING) -> Segments:
    """Joints moved up, with the dwells that they bound. Stays closed."""
    tied = level_with(segments, joints, cycle)
    for index in range(len(segments)):
        if change := ((index + 1) % _joint_count(segments, cycle) in tied) - (index in tied):
            segments = higher(segments, index, change * by)
    return segments


def split(segments: Segments, index: int, span: float, cycle: Cycle = Cycle.REPEATING) -> Segments:
    """Two segments that meet on the old curve, `span` degrees in. Stays closed."""
    old = segments[index]
    if old.law == "measured":
        raise DesignError("a measured motion cannot be split. Fit standard laws to it first, under Tools.")
    if not SHORTEST_SPAN <= span <= old.span - SHORTEST_SPAN:
        raise DesignError(f"segment {index + 1} is too short to split there.")
    share = span / old.span
    lift = old.lift * share
    if not gap_of(segments, cycle) and old.law != "constant-velocity":
        program = program_of(segments, cycle)
        lift = float(program.at(program.stations([program.joints[index] + span]))[0, 0] - program.levels[index])
        lift = to_digits(lift, 5) if old.law != "dwell" else 0.0
    # Two copies of a law would stop the follower where they meet. Two blends stay close to the old curve.
    if old.law not in ("dwell", "constant-velocity", "spline"):
        old = with_law(old, "blend")

    def part(start: float, end: float, level: float, rise: float) -> Segment:
        inside = [(round((p.at - start) / (end - start), 6), p.displacement - level) for p in old.points]
        points = tuple(SplinePoint(at, tidy(height)) for at, height in inside if 0.01 < at < 0.99)
        return replace(old, span=tidy(old.span * (end - start)), lift=tidy(rise), points=points)

    first = replace(part(0, share, 0, lift), remainder=False, end_velocity=None, end_acceleration=None)
    second = replace(part(share, 1, lift, old.lift - lift), start_velocity=None, start_acceleration=None)
    return swapped(segments, index, first, second)


def with_point(segment: Segment, at: float, displacement: float, moving: int | None = None) -> Segment:
    """A spline with a point added, or with point `moving` put there, as far as its neighbours allow."""
    points = list(segment.points)
    if moving is not None:
        old = points.pop(moving).at
        room = 5 * CLOSEST_POINTS
        low = max([0.0, *(point.at for point in points if point.at < old)]) + room
        high = min([1.0, *(point.at for point in points if point.at > old)]) - room
        at = min(max(at, min(low, old)), max(high, old))
    points.insert(
        sum(p.at < at for p in points) if moving is None else moving,
        SplinePoint(round(at, 8), tidy(displacement)),
    )
    return replace(segment, points=tuple(points))

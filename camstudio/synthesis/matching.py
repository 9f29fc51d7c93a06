"""Spans at which velocity and acceleration agree at every joint, by Kloomok and Muffley's method.

A law's end velocity goes as 1/span and its end acceleration as 1/span², so a joint that is not at rest fixes
the ratio of its two spans. Segments tied by such joints form a chain that can only stretch as a whole. A chain
with a locked span cannot stretch at all, and the free chains share what is left of the turn in proportion.
"""

import math
from dataclasses import dataclass

from msgspec.structs import replace

from camstudio.design.angles import within_a_turn
from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import SHORTEST_SPAN, Segment
from camstudio.design.units import degrees, significant, tidy
from camstudio.design.wording import law_name
from camstudio.motion import editing
from camstudio.motion.cycle import Cycle, joint_angles
from camstudio.motion.editing import Segments
from camstudio.motion.laws import LAWS
from camstudio.motion.segment_shapes import own_state, shapes_of
from camstudio.synthesis.choosing import Fit, agree, joint_fit, state_name


@dataclass
class _Mismatch(Exception):
    joint: int  # the segment that it starts
    cause: str


def matched(segments: Segments, cycle: Cycle = Cycle.REPEATING) -> Segments:
    """Raises Refused, naming the joint and a law that would work, if no spans will do. A sector keeps its angle."""
    shapes_of(segments, cycle)
    try:
        return _solved(segments, cycle)
    except _Mismatch as mismatch:
        count, joint = len(segments), mismatch.joint
        angle = within_a_turn(joint_angles(segments, cycle)[joint])
        raise Refused(
            f"The joint at {degrees(angle)}, from segment {(joint - 1) % count + 1} "
            f"({law_name(segments[joint - 1].law)}) to segment {joint + 1} ({law_name(segments[joint].law)}), "
            f"cannot be matched: {mismatch.cause}. {_way_out(segments, joint, cycle)}"
        ) from None


def _held(segment: Segment) -> bool:
    # A polynomial's conditions are per radian, so its span is part of its shape.
    return segment.locked or segment.law in ("dwell", "polynomial")


def _ratio(segments: Segments, joint: int) -> float | None:
    """How much more the later segment must stretch than the earlier. None if the joint holds at any spans."""
    before, after = own_state(segments[joint - 1], 1), own_state(segments[joint], 0)
    if before is None or after is None:
        return None
    if joint_fit(before, after) > Fit.ONCE_MATCHED:
        one, other = state_name(before), state_name(after)
        if one == other:
            raise _Mismatch(joint, "the two move in opposite directions there")
        raise _Mismatch(joint, f"one ends in {_a(one)} and the other starts from {_a(other)}")
    ratios = [
        (later / earlier) ** (1 / order)
        for order, (earlier, later) in enumerate(zip(before, after, strict=True), 1)
        if earlier
    ]
    if len(ratios) == 2 and not agree(*ratios):
        raise _Mismatch(joint, "velocity and acceleration ask for different spans")
    return ratios[0] if ratios else None


def _a(state: str) -> str:
    return f"a {state}" if state in ("dwell", "reversal") else state


def _solved(segments: Segments, cycle: Cycle) -> Segments:
    count = len(segments)
    extent = min(joint_angles(segments)[-1], 360) if cycle is Cycle.SECTOR else 360
    ratios = [_ratio(segments, joint) if joint or cycle.repeats else None for joint in range(count)]
    first = next((joint for joint, ratio in enumerate(ratios) if ratio is None), 0)
    chains: list[dict[int, float]] = []
    for index in [*range(first, count), *range(first)]:
        ratio = ratios[index]
        if ratio is None or not chains:
            chains.append({index: 1.0})
        else:
            chains[-1][index] = chains[-1][(index - 1) % count] * ratio
    if (closing := ratios[first]) is not None and not agree(chains[0][count - 1] * closing, 1):
        raise _Mismatch(0, "the other joints already fix both spans")

    spans: dict[int, float] = {}
    free: list[int] = []
    for chain in chains:
        anchors = [index for index in chain if _held(segments[index])]
        for anchor in anchors[1:]:
            if not agree(chain[anchor], chain[anchors[0]]):
                raise _Mismatch(anchor, f"the spans of segments {anchors[0] + 1} and {anchor + 1} are both fixed")
        total = sum(segments[index].span for index in chain)
        scale = 1 / chain[anchors[0]] if anchors else total / sum(segments[i].span * chain[i] for i in chain)
        spans |= {index: segments[index].span * (1 if index in anchors else chain[index] * scale) for index in chain}
        free += [] if anchors else list(chain)

    room = extent - math.fsum(span for index, span in spans.items() if index not in free)
    tightest = max(range(count), key=lambda joint: abs(math.log(ratios[joint] or 1)))
    if room < SHORTEST_SPAN * len(free) - 1e-6 or (not free and abs(room) > 1e-6):
        if not any(ratios):
            raise Refused(f"The fixed spans total {significant(extent - room, 7)}°. Unlock one, or change a dwell.")
        raise _Mismatch(
            tightest, f"the spans that are fixed would need {significant(extent - room, 6)}° of the {extent:g}°"
        )
    stretch = room / math.fsum(spans[index] for index in free) if free else 1.0
    spans |= {index: spans[index] * stretch for index in free}
    if min(spans.values()) < SHORTEST_SPAN:
        raise _Mismatch(tightest, "one of the spans would shrink to nothing")
    return tuple(
        segment if math.isclose(segment.span, spans[index], rel_tol=1e-9) else replace(segment, span=tidy(spans[index]))
        for index, segment in enumerate(segments)
    )


def _way_out(segments: Segments, joint: int, cycle: Cycle) -> str:
    """A change of law that has been tried. A standard law that solves the whole cycle is best."""
    sides = [index for index in (joint, (joint - 1) % len(segments)) if segments[index].law != "dwell"]
    sides.sort(key=lambda index: segments[index].law == "constant-velocity")  # a feed is usually what is wanted
    standard = [name for name, law in LAWS.items() if law.rise and name != "dwell"]
    partly = ""
    for name in (*standard, "blend"):
        for index in (index for index in sides if segments[index].lift or name == "blend"):
            try:
                _solved(editing.swapped(segments, index, editing.with_law(segments[index], name)), cycle)
            except (DesignError, Refused):
                continue
            except _Mismatch as left:
                if not partly and left.joint not in (index, (index + 1) % len(segments)) and left.joint > joint:
                    then = f"then mend the joint before segment {left.joint + 1}"
                    partly = f"Use {law_name(name)} for segment {index + 1}, {then}."
                continue
            return f"With {law_name(name)} for segment {index + 1}, every joint can be matched."
    return partly or f"Use blend for segment {sides[0] + 1}, which matches any neighbours, or unlock a span."

"""Changes of timing, as the chart makes them. They are in machine degrees, and keep every axis's cycle closed."""

from msgspec.structs import replace

from camstudio.design import machine_edits as edits
from camstudio.design.angles import within_a_turn
from camstudio.design.machine import Axis, Machine
from camstudio.design.model import Cam, Design, Follower
from camstudio.motion.carried_loads import with_loads_carried
from camstudio.motion.editing import joints_slid
from camstudio.motion.remainder import remainder_of


def delayed(machine: Machine, index: int, by: float) -> Machine:
    """With an axis so much later. Its cam is the same metal, keyed to the shaft at another angle."""
    if not within_a_turn(by):
        return machine
    was = machine.axes[index].delay
    delay = round(was + by, 9) + 0.0
    is_lead = was < 0 and -360 < delay < 0  # one that was given as negative goes on being read so
    return edits.with_axis(machine, index, delay=delay if is_lead else within_a_turn(delay))


def givers(axis: Axis, first: int, last: int, push: bool = False) -> tuple[int, int] | None:
    """The segments that grow and shrink as joints `first` to `last` move later. Joint i starts segment i.

    They are the nearest on each side that are not locked: a locked one is carried along whole. With `push`, so is
    every one up to the remainder. None if there are not two, so that only the whole motion can move.
    """
    segments, count = axis.segments, len(axis.segments)
    outside = [row % count for row in range(last, first + count)]  # from the one after, round to the one before
    free = [row for row in outside if not segments[row].locked]
    if len(free) < 2:
        return None
    remainder = remainder_of(segments)
    return free[-1], remainder if push and remainder is not None and remainder in free[:-1] else free[0]


def with_joints_moved(
    machine: Machine, index: int, first: int, last: int, by: float, least: float, push: bool = False
) -> Machine:
    """Until a segment is down to `least`. Working loads go with the motion, and the other joints stay where they are.

    A cam that was compensated for its train no longer counts as that, as its own segments are now what is wanted.
    """
    axis = machine.axes[index]
    rows = givers(axis, first, last, push)
    if rows is None:
        return delayed(machine, index, by)
    before, after = rows
    old = axis.design or _holding(axis)
    end = after if after > before else after + len(axis.segments)
    new = joints_slid(old, before + 1, end, round(by * axis.turns, 9), least * axis.turns)
    if new.segments == old.segments:
        return machine
    if axis.design is None:
        return edits.with_segments(machine, index, new.segments, new.start_angle)
    new = replace(new, train=replace(new.train, wanted=())) if new.train and new.train.wanted else new
    return edits.with_design(machine, index, with_loads_carried(old, new))


def _holding(axis: Axis) -> Design:
    """The rules of editing work on a design. Only this one's motion means anything."""
    cam, follower = Cam(base_radius=1), Follower(tip="knife")
    return Design(format=1, cam=cam, follower=follower, segments=axis.segments, start_angle=axis.start_angle)

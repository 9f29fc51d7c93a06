"""A valve's centreline and its delay, which in a machine are two ways to say one thing."""

from msgspec.structs import replace

from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.card import card_of
from camstudio.design.angles import signed, signed_crank
from camstudio.design.edits import with_values
from camstudio.design.errors import DesignError
from camstudio.design.machine import Axis, Machine
from camstudio.design.machine_edits import machine_of, with_axis, with_fields
from camstudio.design.model import Design
from camstudio.design.shafts import key_angle_of

_SAME = 0.005  # crank degrees


def with_centreline_from_delay(axis: Axis) -> Axis:
    """The same object if they agree, or if it is not a valve with a centreline."""
    if not (late := _lateness(axis)) or not axis.design or not (valve := axis.design.valve):
        return axis
    centreline = round(signed_crank((valve.centreline or 0.0) + late), 3)
    return replace(axis, design=replace(axis.design, valve=replace(valve, centreline=centreline)))


def with_delay_from_centreline(machine: Machine, index: int) -> Machine:
    """For a lobe that is brought in or edited, and so keeps the centreline that it states."""
    axis = machine.axes[index]
    if not (late := _lateness(axis)):
        return machine
    return with_axis(machine, index, delay=round(signed(axis.delay - late / 2 / axis.turns), 4))


def with_centreline(machine: Machine, index: int, centreline: float | None) -> Machine:
    """A valve's, with the delay that puts it there."""
    design = machine.axes[index].design
    assert design
    timed = with_values(design, {("valve", "centreline"): centreline})
    return with_delay_from_centreline(with_axis(machine, index, design=timed), index)


def timed_machine_of(design: Design) -> Machine:
    """As `machine_of`, with a valve's delay set by its centreline. The key gives way, so that the keyway stays."""
    machine = with_delay_from_centreline(machine_of(design), 0)
    if not (delay := machine.axes[0].delay) or key_angle_of(design) is None:
        return machine
    return with_fields(machine, key_advance=round(machine.key_advance - delay, 9))


def _lateness(axis: Axis) -> float:
    """The crank degrees by which its delay puts the lobe later than its centreline says."""
    if not (axis.design and axis.design.valve) or axis.design.valve.centreline is None:
        return 0.0
    try:
        card = card_of(Mechanism(axis.design))
    except DesignError:  # its analysis says why
        return 0.0
    late = signed_crank(2 * axis.turns * axis.delay - float(card.crank_offset)) if card else 0.0
    return late if abs(late) > _SAME else 0.0

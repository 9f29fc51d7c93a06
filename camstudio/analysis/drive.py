"""What the cam asks of its drive: torque, power, a flywheel, and its own mass and balance."""

import math
from dataclasses import replace

import numpy as np

from camstudio.analysis.lubrication import friction_torque
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.arrays import Floats, running_integral
from camstudio.design import units as u
from camstudio.design.materials import material_of
from camstudio.geometry.hub import Opening, openings_of
from camstudio.geometry.polygons import area_and_moment
from camstudio.records import record


@record(eq=False)
class Duty:
    """In the engine's units. Means are over the time of a cycle, so an open cam has none."""

    angle: Floats
    peak_torque: float
    peak_power: float
    leaves_out_sliding: bool  # the tip slides, and the design gives no friction for that
    peak_sliding_power: float | None
    energy: Floats | None = None  # that a flywheel has given up since 0°, with the motor at the mean torque
    rms_torque: float | None = None
    mean_torque: float | None = None
    mean_power: float | None = None
    sliding_power: float | None = None  # the part of the mean that is lost between tip and cam
    flywheel: float | None = None


@once_per_trace
def duty_of(whole: Trace) -> Duty | None:
    """None without loads, or if the follower jams. No mean of 0 is claimed for a tip whose friction is not known."""
    mechanism, shaft = whole.mechanism, whole.mechanism.shaft
    if not shaft or not whole.governing_forces or np.isnan(whole.governing_forces.torque).any():
        return None
    speed, rubbing = shaft.rates(whole.angle)[0], _sliding_torque(whole)
    peaks = Duty(
        whole.angle,
        float(np.abs(whole.governing_forces.torque).max()),
        float(np.abs(whole.governing_forces.torque * speed).max()),
        rubbing is None and not mechanism.tip.rolls,
        None if rubbing is None else float((rubbing * speed).max()),
    )
    if not mechanism.cycle.repeats:
        return peaks
    trace = mechanism.fine
    assert trace.governing_forces
    torque, turn, rubbing = trace.governing_forces.torque, np.radians(trace.angle), _sliding_torque(trace)
    net, energy = work_over_turn(torque, turn, peaks.peak_torque)
    known = net or not peaks.leaves_out_sliding
    fluctuation = mechanism.design.drive.speed_fluctuation
    return replace(
        peaks,
        angle=trace.angle,
        energy=energy,
        rms_torque=math.sqrt(np.trapezoid(torque**2, shaft.time(trace.angle)) / shaft.period),
        mean_torque=net / math.tau if known else None,
        mean_power=net / shaft.period if known else None,
        sliding_power=None if rubbing is None else float(np.trapezoid(rubbing, turn)) / shaft.period,
        flywheel=float(np.ptp(energy)) / (fluctuation * (math.tau / shaft.period) ** 2) if fluctuation else None,
    )


def work_over_turn(torque: Floats, turn: Floats, peak: float) -> tuple[float, Floats]:
    """The net work, and at each angle of `turn`, in radians, the work since 0 less that of the mean torque."""
    work = running_integral(torque, turn)
    net = float(work[-1]) if abs(work[-1]) > 1e-5 * peak else 0.0  # the quadrature leaves some of zero
    return net, work - work[-1] * turn / math.tau


def _sliding_torque(trace: Trace) -> Floats | None:
    """The work per radian that is lost between tip and cam, or in a roller's bearing. None without a coefficient."""
    return None if trace.mechanism.tip.rolls and trace.mechanism.tip_friction is None else friction_torque(trace)


@record
class Hole:
    centre: complex  # in the cam's frame
    radius: float

    @property
    def moment(self) -> complex:
        return math.pi * self.radius**2 * self.centre


def can_be_balanced(mechanism: Mechanism) -> bool:
    return mechanism.kind.can_be_balanced and mechanism.cycle.repeats


@once_per_trace
def plate_of(trace: Trace) -> tuple[float, complex]:
    """The area of the cam and its first moment, before any balancing hole."""
    area, moment = area_and_moment(trace.mechanism.fine.contact.profile)
    for hole in openings_of(trace.mechanism.design):
        less = area_and_moment(hole.outline.flattened(1e-7 * hole.reach))
        area, moment = area - less[0], moment - less[1]
    # A cam with equal lobes is balanced, whatever the quadrature leaves.
    return area, moment if abs(moment) > 1e-6 * abs(area) ** 1.5 else 0j


def wall_of(trace: Trace) -> float:
    design = trace.mechanism.design
    return design.limits.clearance or design.cam.base_radius / 8


@once_per_trace
def balancing_hole(trace: Trace) -> Hole | None:
    """The smallest hole that balances the cam, or else the one that does most, with a wall all round it."""
    design = trace.mechanism.design
    if design.drive.balancing == "none" or not can_be_balanced(trace.mechanism) or not (moment := plate_of(trace)[1]):
        return None
    outline = trace.mechanism.fine.contact.profile
    outline = outline[:: 1 + len(outline) // 1500]
    heavy = moment / abs(moment)
    edge = abs(outline[np.abs(np.angle(outline / heavy)).argmin()])
    distance = np.linspace(0, edge, 201)[1:]
    edges = np.concatenate([outline, *(hole.points for hole in openings_of(design))])
    room = np.abs(distance[:, None] * heavy - edges).min(axis=1)
    room = np.minimum(room, distance - (design.cam.bore or 0.0) / 2) - wall_of(trace)
    for hole in openings_of(design):
        room[np.abs(distance * heavy - hole.centre) < hole.radius] = 0
    if room.max() <= 0:
        return None
    needed = np.sqrt(abs(moment) / (math.pi * distance))
    enough = np.flatnonzero(needed <= room)
    best = enough[-1] if len(enough) else (np.maximum(room, 0) ** 2 * distance).argmax()
    return Hole(complex(distance[best] * heavy), float(min(needed[best], room[best])))


def openings_with_balance(trace: Trace, allowance: float = 0.0) -> list[Opening]:
    """The bore, the holes and the balancing hole, each made smaller all round by the allowance."""
    openings, hole = trace.mechanism.kind.openings(trace.mechanism.design, allowance), balancing_hole(trace)
    return (
        [*openings, Opening("BALANCE", hole.centre, hole.radius - allowance)]
        if hole and hole.radius > allowance
        else openings
    )


def mass_per_area(trace: Trace) -> float | None:
    """In the engine's units. None without a width and a density."""
    design = trace.mechanism.design
    material = material_of(design, "cam")
    if not (can_be_balanced(trace.mechanism) and material and material.density and design.cam.width):
        return None
    return material.density * u.DENSITY.coherent(design.units) * design.cam.width

"""Checks on yield below the surface, on life, and on balance."""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.check import Check, Subject, listed
from camstudio.analysis.drive import balancing_hole, is_plain_disc, plate_of, wall_of
from camstudio.analysis.geometry_checks import sharpest
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.sampling import highest
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.units import degrees
from camstudio.dynamics.loading import missing_loads
from camstudio.geometry.envelope import Contact
from camstudio.geometry.followers import Arm
from camstudio.strength.contact import Pair
from camstudio.strength.hertz import SubsurfacePeaks, subsurface_peaks
from camstudio.strength.life import LONGEST, bearing_turns, surface_cycles


@dataclass(frozen=True)
class HertzContact:
    """The contact at one cam angle."""

    pair: Pair
    angle: float
    pressure: float
    half_width: float
    shape: float  # the half-width across the cam, in those along it

    @property
    def worst(self) -> SubsurfacePeaks:
        return subsurface_peaks(self.shape, self.pair.poisson("cam"))


def pressed(trace: Trace, index: int = 0) -> HertzContact | None:
    """None where there is no load, or no bound to the stress."""
    pair = trace.mechanism.pair
    if (
        pair is None
        or not trace.governing_forces
        or trace.governing_stress is None
        or not trace.governing_stress[index] > 0
    ):
        return None
    patch = pair.patch(*(each[index] for each in trace.pressed(trace.governing_forces.normal)))
    shape = float(f"{patch.across / patch.along:.6g}")
    return HertzContact(pair, float(trace.angle[index]), float(patch.pressure), float(patch.along), shape)


def hardest_pressed(trace: Trace) -> HertzContact | None:
    stress = trace.governing_stress
    if stress is None or np.isnan(stress).any() or sharpest(trace).value <= 0:
        return None
    return pressed(trace, int(np.argmax(stress >= stress.max() * (1 - 1e-9))))


def yield_margin(trace: Trace) -> Check | None:
    """Only where a material gives its yield strength."""
    design, pair = trace.mechanism.design, trace.mechanism.pair
    strengths = (
        {part: each.yield_strength for part, each in pair.materials.items() if each and each.yield_strength}
        if pair
        else {}
    )
    if not pair or not strengths or not (contact := hardest_pressed(trace)):
        return None
    below = {part: subsurface_peaks(contact.shape, pair.poisson(part)) for part in strengths}
    part = min(strengths, key=lambda part: strengths[part] / below[part].von_mises)
    stress, depth = below[part].von_mises * contact.pressure, below[part].von_mises_depth * contact.half_width
    factor = strengths[part] / stress
    message = (
        f"At {degrees(contact.angle)} the von Mises stress reaches {design.show(stress, u.STRESS)}, "
        f"{design.show(depth, u.LENGTH, 3)} below the {part}'s surface, "
        f"which yields at {design.show(strengths[part], u.STRESS)}."
    )
    message += "" if factor >= 1 else " It will be dented: lower the contact stress, or use a harder material."
    return Subject("yield", "Margin against yield").verdict(
        "pass" if factor >= 1 else "fail",
        message,
        factor,
        1.0,
        contact.angle,
        ((contact.angle,) * 2,),
        yield_factor=factor,
    )


def surface_life_cycles(trace: Trace) -> float | None:
    contact = hardest_pressed(trace)
    if not contact or not (material := contact.pair.materials["cam"]):
        return None
    return surface_cycles(material, contact.pair.allowable.get("cam"), contact.pressure, contact.pair.modulus)


def surface_life(trace: Trace) -> Check | None:
    """Only where a life is asked for."""
    mechanism = trace.mechanism
    limit, subject = mechanism.design.limits.life, Subject("surface-life", "Surface life", "h")
    if limit is None:
        return None
    cycles, contact = surface_life_cycles(trace), hardest_pressed(trace)
    if cycles is None or not mechanism.shaft or not contact:
        return subject.skipped(
            "It needs a contact stress, and a cam material with a strength or load-stress constants."
        )
    hours = cycles * mechanism.shaft.period / 3600
    found = f"At {degrees(contact.angle)} the surface should last {'more than' if cycles >= LONGEST else 'about'} "
    found += f"{_hours(hours)} ({u.significant(cycles / 1e6, 2)} million turns)"
    if cycles >= LONGEST and hours < limit:
        return subject.skipped(f"{found}, which is as far as the stress-life curve goes.", hours, contact.angle)
    return _lasting(subject, hours, limit, found, contact.angle, "Lower the contact stress, or harden the cam.")


def roller_spin(touch: Contact, velocity: Floats) -> Floats:
    """The roller's turns on its pin per turn of the cam, rolling without slip."""
    linkage, radius = touch.linkage, touch.linkage.radius
    assert radius is not None
    swing = velocity * linkage.guide.travel_per_lift if isinstance(linkage.guide, Arm) else 0.0
    return (
        touch.surface_rate / (1 - radius * touch.sharpness) / radius - (linkage.length is None) - linkage.sense * swing
    )


def bearing_life(trace: Trace) -> Check | None:
    mechanism = trace.mechanism
    design, subject = mechanism.design, Subject("bearing-life", "Roller bearing life", "h")
    if design.follower.tip != "roller" or not design.follower.bearing_rating:
        return None
    if not trace.governing_forces or not mechanism.shaft or np.isnan(trace.governing_forces.normal).any():
        return subject.skipped(f"It needs {listed(missing_loads(design) or ['forces that have a bound'])}.")
    spin = roller_spin(trace.contact, trace.motion[1])
    turns = float(bearing_turns(design.follower, trace.pressed(trace.governing_forces.normal)[0], spin, trace.angle))
    hours = turns * mechanism.shaft.period / 3600
    speed = float(np.abs(spin * mechanism.shaft.rates(trace.angle)[0]).max()) * 30 / math.pi
    found = f"Turning at up to {design.show(speed, u.SPEED)}, nine bearings in ten last {_hours(hours)}"
    angle, results = (
        highest(trace.angle, trace.governing_forces.normal).angle,
        {"bearing_life": hours, "max_roller_speed": speed},
    )
    if design.limits.life is None:
        return subject.skipped(f"{found}. To judge it, give the life under Limits.", hours, angle, **results)
    return _lasting(
        subject, hours, design.limits.life, found, angle, "Use a larger roller, or lighten the load.", **results
    )


def _lasting(
    subject: Subject, hours: float, limit: float, found: str, angle: float, remedy: str, **results: float
) -> Check:
    message = f"{found}, and {_hours(limit)} are needed." + ("" if hours >= limit else f" {remedy}")
    return subject.verdict(
        "pass" if hours >= limit else "fail", message, hours, limit, angle, ((angle, angle),), **results
    )


def _hours(hours: float) -> str:
    return u.with_unit(float(f"{hours:.3g}"), "h", 3) if hours < 1e8 else "over 100 million h"


def balance(trace: Trace) -> Check | None:
    design = trace.mechanism.design
    if design.drive.balancing == "none":
        return None
    if not is_plain_disc(design):
        return Subject("balance", "Unbalance left", "%").skipped(
            "Only a single disc without a groove can be balanced here."
        )
    subject, moment, hole = Subject("balance", "Unbalance left", "%"), plate_of(trace)[1], balancing_hole(trace)
    if not moment:
        return subject.verdict("pass", "The cam is balanced as it is, and needs no hole.", 0.0, 0.0)
    wall = design.show(wall_of(trace), u.LENGTH)
    if hole is None:
        return subject.verdict(
            "warn", f"There is no room for a hole with a {wall} wall. Use a counterweight.", 100.0, 0.0
        )
    left = round(100 * abs(moment - hole.moment) / abs(moment), 6)
    found = (
        f"A hole of {design.show(2 * hole.radius, u.LENGTH)}, {design.show(abs(hole.centre), u.LENGTH)} from the axis,"
    )
    if not left:
        return subject.verdict("pass", f"{found} balances the cam.", 0.0, 0.0)
    message = f"{found} is the largest with a {wall} wall, and leaves {left:.0f}% of the unbalance."
    return subject.verdict("warn", f"{message} The rest needs a counterweight.", left, 0.0)

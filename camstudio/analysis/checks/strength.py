"""Checks on contact stress, yield and life."""

import math

import numpy as np

from camstudio.analysis.check import at_angles, digits_apart, listed, over
from camstudio.analysis.checks.forces import UNBOUNDED
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.hertz_contact import (
    hardest_contact,
    peak_pressure,
    roller_spin,
    surface_life_cycles,
    von_mises_share,
)
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import Measure, either_way, less, more
from camstudio.analysis.sampling import highest, surface_traces
from camstudio.analysis.shape import (
    comes_to_an_edge,
    least_convex_radius,
)
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.materials import Part
from camstudio.design.units import degrees, significant
from camstudio.dynamics.loading import missing_loads
from camstudio.strength.contact import ASSUMED_STEEL
from camstudio.strength.hertz import subsurface_peaks
from camstudio.strength.life import LONGEST, bearing_turns, pressure_for

_LESS_STRESS = (
    more("cam", "width"),
    Measure.HARDEN,
    Measure.ENLARGE,
    more("follower", "crown_radius"),
    *either_way("follower", "radius"),
    Measure.LENGTHEN,
    less("speed"),
)


class ContactStress(Criterion):
    id, title, order = "contact-stress", "Contact stress", 70
    explanation = """
        The greatest Hertz pressure between cam and follower. Too much of it pits the surface after many turns. It
        grows with the force and with the sharpness of the two surfaces.

        The limit is the one under Limits, or else the weaker material's allowable stress.

        **To mend it,** widen the cam, enlarge it or the roller, lighten the load, or use a harder material.
    """
    quantity = u.STRESS
    essential = True
    remedies = _LESS_STRESS

    def limit(self, mechanism: Mechanism) -> float | None:
        allowable = mechanism.pair.allowable.values() if mechanism.pair else ()
        return mechanism.design.limits.contact_stress or min(allowable, default=None)

    def margin(self, trace: Trace) -> Margin | None:
        """A stress that has no bound fails, even with no limit."""
        mechanism, stress = trace.mechanism, trace.governing_stress
        if stress is None:
            return np.nan if mechanism.pair and mechanism.elastic else None
        margin = 1 - stress / (self.limit(mechanism) or np.inf)
        for each in surface_traces(trace):
            margin = np.where(comes_to_an_edge(each), np.nan, margin)
        return margin

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism = trace.mechanism
        design, pair, stress, limit = mechanism.design, mechanism.pair, trace.governing_stress, self.limit(mechanism)
        if not mechanism.kinematics.tip.has_breadth:
            return not_judged(
                "The stress under a true edge has no bound. To check it, use a shoe of the edge's radius."
            )
        if verdict.broken and stress is None:
            return Finding(f"{UNBOUNDED}, and so does the stress.", advice="Mend that first.")
        if pair is None or stress is None:
            needs = missing_loads(design) + ([] if pair else ["the cam's width"])
            return not_judged(f"It needs {listed(needs, 5)}.")
        if unbounded := self._where_unbounded(trace, stress):
            angle, cause = unbounded
            message = f"The stress has no bound at {degrees(angle)}, where {cause}."
            return Finding(
                message, None, limit, angle, "Mend that first.", at_angles([angle]), {"max_contact_stress": None}
            )

        value, angle = highest(trace.angle, stress)
        shown = design.show(value, u.STRESS, digits_apart(value, limit or 0))
        found = f"The contact stress peaks at {shown} at {degrees(angle)}"
        if pair.assumed:
            found += f", if the {listed(pair.assumed)} {'are' if len(pair.assumed) > 1 else 'is'} {ASSUMED_STEEL}"
        if limit is None:
            remedy = "To judge it, choose materials with a strength, or give a limit."
            return not_judged(f"{found}. {remedy}", value, angle, max_contact_stress=value)
        origin = "limit"
        if not design.limits.contact_stress:
            origin = f"that the {min(pair.allowable, key=pair.allowable.__getitem__)}'s material allows"
        allowed = f"the {design.show(limit, u.STRESS)} {origin}"
        judged = f"It is over {allowed} {over(verdict.ranges)}" if verdict.broken else f"That is within {allowed}"
        advice = "Widen or enlarge the cam, or use a harder material."
        return Finding(f"{found}. {judged}.", value, limit, angle, advice, results={"max_contact_stress": value})

    def _where_unbounded(self, trace: Trace, stress: Floats) -> tuple[float, str] | None:
        radius, angle = min(map(least_convex_radius, surface_traces(trace)))
        if radius <= 0:
            return angle, "the cam comes to an edge"
        if not np.isnan(stress).any():
            return None
        index = np.isnan(stress).argmax()
        left = np.ndim(trace.contact_width) and np.isnan(trace.contact_width[index])
        return float(trace.angle[index]), "the roller leaves the groove" if left else "the follower jams"


def _yield_strengths(mechanism: Mechanism) -> dict[Part, float]:
    materials = mechanism.pair.materials if mechanism.pair else {}
    return {part: each.yield_strength for part, each in materials.items() if each and each.yield_strength}


@once_per_trace
def _yield_factors(trace: Trace) -> dict[Part, Floats]:
    """For each part that has a yield strength, under the highest pressure. NaN where that has no bound."""
    pair, peak = trace.mechanism.pair, peak_pressure(trace)
    if pair is None or peak is None:
        return {}
    return {
        part: strength / (von_mises_share(peak.shape, pair.poisson(part)) * peak.pressure)
        for part, strength in _yield_strengths(trace.mechanism).items()
    }


class Yield(Criterion):
    id, title, order = "yield", "Margin against yield", 230
    explanation = """
        The greatest stress lies a little under the surface. If its von Mises value passes the yield strength, the
        surface is dented on the first turn.

        **To mend it,** lower the contact stress or use a harder material.
    """
    remedies = _LESS_STRESS

    def applies(self, mechanism: Mechanism) -> bool:
        return bool(_yield_strengths(mechanism))

    def limit(self, mechanism: Mechanism) -> float:
        return 1.0

    def margin(self, trace: Trace) -> Margin | None:
        """A stress that has no bound is the contact stress's to report."""
        factors = list(_yield_factors(trace).values())
        return np.nan_to_num(1 - self.limit(trace.mechanism) / np.min(factors, axis=0), nan=1.0) if factors else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not (contact := hardest_contact(trace)):
            return None
        design, factors = trace.mechanism.design, _yield_factors(trace)
        part = min(factors, key=lambda part: factors[part][0])
        factor, strength = float(factors[part][0]), _yield_strengths(trace.mechanism)[part]
        depth = subsurface_peaks(contact.shape, contact.pair.poisson(part)).von_mises_depth * contact.half_width
        message = (
            f"At {degrees(contact.angle)} the von Mises stress reaches {design.show(strength / factor, u.STRESS)}, "
            f"{design.show(depth, u.LENGTH, 3)} below the {part}'s surface, "
            f"which yields at {design.show(strength, u.STRESS)}."
        )
        advice = "It will be dented: lower the contact stress, or use a harder material."
        limit, ranges = self.limit(trace.mechanism), at_angles([contact.angle])
        return Finding(message, factor, limit, contact.angle, advice, ranges, {"yield_factor": factor})


class Life(Criterion):
    quantity = u.HOURS
    needs_a_cycle = True

    def limit(self, mechanism: Mechanism) -> float | None:
        return mechanism.design.limits.life

    def turns_needed(self, mechanism: Mechanism) -> float | None:
        hours = self.limit(mechanism)
        return hours * 3600 / mechanism.shaft.period if hours and mechanism.shaft else None

    def finding(
        self, trace: Trace, found: str, hours: float, angle: float, advice: str, **results: float | None
    ) -> Finding:
        limit = self.limit(trace.mechanism)
        assert limit
        return Finding(
            f"{found}, and {_hours(limit)} are needed.", hours, limit, angle, advice, at_angles([angle]), results
        )


class SurfaceLife(Life):
    id, title, order = "surface-life", "Surface life", 240
    explanation = """
        An estimate of the hours until the most stressed place on the cam pits, against the life under Limits. Life
        goes as a high power of stress and tests scatter widely, so read it as an order of magnitude.

        **To mend it,** lower the contact stress or harden the cam.
    """
    remedies = _LESS_STRESS

    def applies(self, mechanism: Mechanism) -> bool:
        return self.limit(mechanism) is not None

    def margin(self, trace: Trace) -> Margin | None:
        pair, turns, peak = trace.mechanism.pair, self.turns_needed(trace.mechanism), peak_pressure(trace)
        if not (pair and turns and peak and (material := pair.materials["cam"])):
            return None
        bearable = pressure_for(material, pair.allowable.get("cam"), turns, pair.modulus)
        return np.nan_to_num(1 - peak.pressure / bearable, nan=1.0) if bearable else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        shaft, cycles, contact = trace.mechanism.shaft, surface_life_cycles(trace), hardest_contact(trace)
        if cycles is None or not shaft or not contact:
            return not_judged("It needs a contact stress, and a cam material with a strength or load-stress constants.")
        hours = cycles * shaft.period / 3600
        found = f"At {degrees(contact.angle)} the surface should last {'more than' if cycles >= LONGEST else 'about'} "
        found += f"{_hours(hours)} ({significant(cycles / 1e6, 2)} million turns)"
        if not verdict.broken and (self.turns_needed(trace.mechanism) or 0.0) > LONGEST:
            return not_judged(f"{found}, which is as far as the stress-life curve goes.", hours, contact.angle)
        return self.finding(trace, found, hours, contact.angle, "Lower the contact stress, or harden the cam.")


@once_per_trace
def _bearing_turns(trace: Trace) -> Floats | None:
    """The cam's turns in the bearing's life, keeping the last axis. NaN where a force has no bound."""
    if not trace.governing_forces:
        return None
    load = trace.on_loaded_wall(trace.governing_forces.normal)[0]
    return np.asarray(bearing_turns(trace.mechanism.design.follower, load, roller_spin(trace), trace.angle))[..., None]


class BearingLife(Life):
    id, title, order = "bearing-life", "Roller bearing life", 250
    explanation = """
        The hours that nine bearings in ten outlast, from the bearing's dynamic rating and the load and spin round
        the turn.

        **To mend it,** use a larger roller or lighten the load.
    """
    remedies = more("follower", "bearing_rating"), more("follower", "radius"), less("speed")

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.kinematics.tip.rolls and bool(mechanism.design.follower.bearing_rating)

    def margin(self, trace: Trace) -> Margin | None:
        """Life goes as about the cube of the load."""
        needed, turns = self.turns_needed(trace.mechanism), _bearing_turns(trace)
        return np.nan_to_num(np.log(turns / needed) / 3, nan=1.0) if needed and turns is not None else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, shaft, turns = trace.mechanism.design, trace.mechanism.shaft, _bearing_turns(trace)
        if turns is None or not shaft or not trace.governing_forces or np.isnan(turns[0]):
            return not_judged(f"It needs {listed(missing_loads(design) or ['forces that have a bound'])}.")
        hours = float(turns[0]) * shaft.period / 3600
        speed = float(np.abs(roller_spin(trace) * shaft.rates(trace.angle)[0]).max()) * 30 / math.pi
        found = f"Turning at up to {design.show(speed, u.SPEED)}, nine bearings in ten last {_hours(hours)}"
        angle = highest(trace.angle, trace.governing_forces.normal).angle
        results = {"bearing_life": hours, "max_roller_speed": speed}
        if self.limit(trace.mechanism) is None:
            return not_judged(f"{found}. To judge it, give the life under Limits.", hours, angle, **results)
        return self.finding(trace, found, hours, angle, "Use a larger roller, or lighten the load.", **results)


def _hours(hours: float) -> str:
    return u.with_unit(float(f"{hours:.3g}"), "h", 3) if hours < 1e8 else "over 100 million h"

"""Checks on contact stress and yield, for both parts, on every wall, across the width and under any blow."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from camstudio.analysis.check import at_angles, digits_apart, listed, over
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.hertz_contact import HertzContact, hardest_contact, peak_pressure, von_mises_share
from camstudio.analysis.impact import most_stressing_blow, stressing_blows
from camstudio.analysis.life import hours_of, surface_turns
from camstudio.analysis.lift_off import felt_corners
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import Measure, RemedyOption, either_way, less, more
from camstudio.analysis.sampling import highest
from camstudio.analysis.unbounded import is_unbounded, where_bounded, why_unbounded
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.materials import Part, material_of
from camstudio.design.model import Design
from camstudio.design.units import degrees, significant, to_digits
from camstudio.dynamics.loading import missing_loads
from camstudio.strength.contact import ASSUMED_STEEL, PARTS, is_metal
from camstudio.strength.life import LONGEST, FatigueCurve

SOFTER_BLOW = less("impact", "velocity"), less("impact", "drop_height"), less("impact", "stiffness")
LIGHTER_LOAD = tuple(
    less("loads", key) for key in ("preload", "spring_rate", "external_force", "external_torque", "mass", "inertia")
)
LESS_STRESS: tuple[RemedyOption, ...] = (
    more("cam", "width"),
    more("follower", "width"),
    Measure.HARDEN,
    Measure.ENLARGE,
    more("follower", "crown_radius"),
    *either_way("follower", "radius"),
    *SOFTER_BLOW,
    Measure.LENGTHEN,
    less("speed"),
    *LIGHTER_LOAD,
)
KNIFE_EDGE = "The stress under a true edge has no bound. To check it, use a shoe of the edge's radius."
_SMALL_STRAIN = 0.1  # of E*: at this pressure a line's half-width is a fifth of the surfaces' joint radius
_FEWEST_BLOWS = 1e4  # cycles, at which AGMA's stress-life curve levels off


def unless_unbounded(trace: Trace) -> Finding | None:
    """What a check says that cannot be made until the stress has a bound."""
    if unbounded := why_unbounded(trace):
        return not_judged(f"{unbounded.sentence} Mend that first.", None, unbounded.angle)
    return None


def without_a_stress(trace: Trace) -> Finding | None:
    """What a check says that needs the contact stress, if there is none."""
    mechanism = trace.mechanism
    if not mechanism.tip.has_breadth:
        return not_judged(KNIFE_EDGE)
    needs = missing_loads(mechanism.design) + ([] if mechanism.pair else ["the cam's width"])
    return not_judged(f"It needs {listed(needs, 5)}.") if needs else unless_unbounded(trace)


def taken_as_rolling(mechanism: Mechanism) -> bool:
    """Whether a contact that slides is being judged by the materials' figures for rolling."""
    limits = mechanism.design.limits
    return not (mechanism.tip.rolls or limits.sliding_factor or limits.contact_stress)


def hours_words(hours: float) -> str:
    return u.with_unit(to_digits(hours, 3), "h", 3) if hours < 1e8 else "over 100 million h"


class SafetyFactor(Criterion):
    """A factor that fails below 1, and keeps the margin on strength."""

    def limit(self, mechanism: Mechanism) -> float:
        return 1.0

    def margin(self, trace: Trace) -> Margin | None:
        return self._above(trace, self.limit(trace.mechanism))

    def reserve(self, trace: Trace) -> Margin | None:
        return self._above(trace, trace.mechanism.design.margins.strength)

    def _above(self, trace: Trace, least: float) -> Margin | None:
        """Negative where the factor is below `least`."""
        raise NotImplementedError


def safety_factor_words(design: Design, factor: float, verdict: Verdict) -> str:
    """`1.13, short of the margin of 1.2`."""
    aim = design.margins.strength
    if verdict.status == "fail":
        return f"{significant(factor, digits_apart(factor, 1.0))}, below 1"
    shown = significant(factor, digits_apart(factor, aim))
    return f"{shown}, {'short of' if verdict.marginal else 'which keeps'} the margin of {aim:g}"


class Weakest(NamedTuple):
    part: Part
    turns: float

    def words(self, trace: Trace) -> str:
        """`about 2,000 h (72 million turns)`. An open cam has no hours, as its strokes may be far apart."""
        about, millions = "more than" if self.turns >= LONGEST else "about", self.turns / 1e6
        count = f"{significant(millions, 2)} million" if millions >= 1 else significant(max(self.turns, 1.0), 2)
        if not trace.mechanism.cycle.repeats:
            return f"{about} {count if millions < 1000 else f'{significant(millions / 1000, 2)} billion'} strokes"
        if self.turns < 1.5:
            return "no more than a turn"
        hours = hours_of(trace, self.turns)
        found = f"{about} {hours_words(hours)}" if hours < 1e8 else hours_words(hours)
        return found if self.turns >= LONGEST else f"{found} ({count} turns)"


def weakest_surface(trace: Trace) -> Weakest | None:
    """The part of one design that pits first, if its stress has a bound."""
    lives = [Weakest(part, float(turns[0])) for part, turns in surface_turns(trace).items()]
    return min(lives, key=lambda each: each.turns, default=None)


def unjudged_words(judged: list[Part], figure: str) -> str:
    return "".join(f" The {part} has no {figure} to judge." for part in PARTS if part not in judged)


def _unrated_plastics(mechanism: Mechanism) -> list[Part]:
    """The parts whose tensile strength, if they have one, says nothing of how their surfaces last."""
    design, pair = mechanism.design, mechanism.pair
    if not pair:
        return []
    return [part for part, each in pair.materials.items() if each and not (is_metal(design, each) or pair.curve(part))]


def plastic_words(mechanism: Mechanism) -> str:
    """What to give so that a plastic's surface is judged. Empty if there is no such part."""
    if not (parts := _unrated_plastics(mechanism)):
        return ""
    whose = listed([f"the {part}'s" for part in parts])
    return f"To judge {whose} surface, give an allowable stress: a plastic's does not follow from its tensile strength."


def unjudged_life_words(mechanism: Mechanism, judged: list[Part]) -> str:
    plastic = plastic_words(mechanism)
    return unjudged_words([*judged, *_unrated_plastics(mechanism)], "strength") + (plastic and f" {plastic}")


def stress_limit(mechanism: Mechanism) -> float | None:
    """The designer's, or else what the weaker material allows."""
    pair = mechanism.pair
    allowable = min(pair.allowable.values()) * pair.sliding_factor if pair and pair.allowable else None
    return mechanism.design.limits.contact_stress or allowable


def _too_soft(trace: Trace) -> bool:
    pair, stress = trace.mechanism.pair, trace.governing_stress
    return bool(
        pair and stress is not None and stress.max() > _SMALL_STRAIN * pair.modulus and not is_unbounded(trace)[0]
    )


class ContactStress(Criterion):
    id, title, order = "contact-stress", "Contact stress", 70
    explanation = """
        The greatest Hertz pressure between cam and follower, on any wall, anywhere across a drum's width, and under
        any blow. Too much of it pits the surface after many turns. It grows with the force and with the sharpness
        of the two surfaces.

        The limit is the one under Limits, or else the weaker material's allowable stress, from which the margin on
        stress is kept. That allowable is for only 10⁷ cycles, so the check also says how long the parts should last.
        A blow that you give may be a rare one: it warns above the allowable, and fails above the stress for 10⁴ cycles.
        That stress also warns under a higher limit of your own.

        The materials' figures are for rolling. Under a flat face or a shoe the check warns until you give a sliding
        factor or a limit of your own. A valve's cam is also judged at idle, where inertia does not relieve its nose.

        **To mend it,** widen the cam, enlarge it or the roller, lighten the load, or use a harder material.
    """
    counts_blows = at_idle_too = greater_is_worse = True
    quantity = u.STRESS
    essential = True
    remedies = LESS_STRESS

    def limit(self, mechanism: Mechanism) -> float | None:
        return stress_limit(mechanism)

    def is_live(self, trace: Trace) -> bool:
        """Not where there may be a blow to work out."""
        mechanism = trace.mechanism
        if mechanism.is_simulated or mechanism.design.impact or mechanism.design.cam.clearance:
            return False
        return not trace.forces or bool(trace.opposite) or not (trace.forces.drive.min() < 0 or felt_corners(mechanism))

    def aim(self, mechanism: Mechanism) -> float | None:
        """The designer's own limit has no margin taken off it, but cannot excuse a stress that pits at once."""
        design, pair, limit = mechanism.design, mechanism.pair, self.limit(mechanism)
        if not design.limits.contact_stress:
            return limit / design.margins.stress if limit else None
        curves = [curve for part in PARTS if pair and (curve := pair.curve(part))]
        utmost = min((curve.pressure_for(_FEWEST_BLOWS) for curve in curves), default=np.inf)
        return utmost if utmost < design.limits.contact_stress else None

    def judged_in_part(self, trace: Trace) -> bool:
        pair = trace.mechanism.pair
        unknown = pair and pair.has_unknown_strength and not trace.mechanism.design.limits.contact_stress
        return bool(unknown) or _too_soft(trace)

    def margin(self, trace: Trace) -> Margin | None:
        """A stress that has no bound fails, even with no limit."""
        limit = self.limit(trace.mechanism) or np.inf
        own = trace.mechanism.design.limits.contact_stress
        return self._below(trace, limit, own or FatigueCurve(limit).pressure_for(_FEWEST_BLOWS))

    def reserve(self, trace: Trace) -> Margin | None:
        aim = self.aim(trace.mechanism)
        return self._below(trace, aim, aim) if aim else None

    def _below(self, trace: Trace, limit: float, for_rare_blow: float) -> Margin | None:
        if not (trace.mechanism.pair and trace.mechanism.loading):
            return None
        if (stress := trace.governing_stress) is None:
            return np.nan
        margin = where_bounded(trace, 1 - stress / limit)
        blows = [
            1 - each.contact.pressure / (limit if each.arrival.every_turn else for_rare_blow)
            for each in stressing_blows(trace)
            if each.contact
        ]
        # A blow falls between the stations. Where the running stress is broken too, its ranges are the ones shown.
        return min(blows) if blows and min(blows) < 0 <= margin.min() else margin

    def caution(self, trace: Trace) -> Margin | None:
        mechanism = trace.mechanism
        return -1.0 if mechanism.loading and self.limit(mechanism) and taken_as_rolling(mechanism) else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism = trace.mechanism
        pair, stress, limit = mechanism.pair, trace.governing_stress, self.limit(mechanism)
        if pair and (unbounded := why_unbounded(trace)):
            angle, sentence = unbounded
            ranges = () if angle is None else at_angles([angle])
            return Finding(sentence, None, limit, angle, "Mend that first.", ranges, {"max_contact_stress": None})
        if lacking := without_a_stress(trace):
            return lacking
        assert pair
        assert stress is not None

        value, angle = highest(trace.angle, stress)
        results: dict[str, float | None] = {"max_contact_stress": value}
        found = f"The contact stress peaks at {self._shown(mechanism, value)} at {degrees(angle)}"
        advice = "Widen or enlarge the cam, or use a harder material."
        if (impact := most_stressing_blow(trace)) and impact.contact and impact.contact.pressure > value:
            value, angle = impact.contact.pressure, impact.angle
            advice = "Soften the blow, widen the cam, or use a harder material."
            found += f", and at {self._shown(mechanism, value)} under the {impact.arrival.cause} at {degrees(angle)}"
        if pair.assumed:
            found += f", if the {listed(pair.assumed)} {'are' if len(pair.assumed) > 1 else 'is'} {ASSUMED_STEEL}"
        if limit is None:
            remedy = plastic_words(mechanism) or "To judge it, choose materials with a strength, or give a limit."
            return not_judged(f"{found}. {remedy}", value, angle, **results)

        verdict = Verdict(verdict.status, verdict.ranges or at_angles([angle]), verdict.marginal)
        message = f"{found}. {self._judged(mechanism, value, limit, verdict)}.{self._life(trace, verdict)}"
        if _too_soft(trace):
            message += " But the parts are so soft that they flatten, so neither this stress nor the motion holds."
        exceeded = verdict.status == "fail" or verdict.marginal
        if taken_as_rolling(mechanism):
            message += " That is for rolling, and this contact slides, which shortens its life."
            derate = "Give a sliding factor or your own stress limit, under Limits."
            advice = f"{advice} {derate}" if exceeded else derate
        ranges = verdict.ranges if exceeded else ()
        return Finding(message, value, limit, angle, advice, ranges, results, aim=self.aim(mechanism))

    def _shown(self, mechanism: Mechanism, stress: float) -> str:
        return mechanism.design.show(stress, u.STRESS, digits_apart(stress, self.limit(mechanism) or 0))

    def _judged(self, mechanism: Mechanism, value: float, limit: float, verdict: Verdict) -> str:
        design, pair, aim = mechanism.design, mechanism.pair, self.aim(mechanism)
        assert pair
        allowed = f"the {design.show(limit, u.STRESS)} limit"
        own = design.limits.contact_stress
        if not own:
            part = min(pair.allowable, key=pair.allowable.__getitem__)
            allowed = f"the {design.show(limit, u.STRESS)} that the {part}'s material allows"
            allowed += " in sliding" if pair.sliding_factor < 1 else ""
        if verdict.status == "fail":
            return f"It is over {allowed} {over(verdict.ranges, mechanism.cycle.repeats)}"
        if value > limit:
            return f"That is over {allowed}, which will do only if the blow is rare"
        if not aim or (own and not verdict.marginal):
            return f"That is within {allowed}"
        if own:
            return f"That is within {allowed}, but the materials bear only {design.show(aim, u.STRESS)} for 10⁴ cycles"
        margin = f"the margin of {design.margins.stress:g}"
        if verdict.marginal:
            return f"That is within {allowed}, but over the {design.show(aim, u.STRESS)} that would keep {margin}"
        return f"That is within {allowed}, and keeps {margin}"

    def _life(self, trace: Trace, verdict: Verdict) -> str:
        if verdict.status == "fail" or (trace.is_sketch and not verdict.broken):
            return ""
        if not (weakest := weakest_surface(trace)):
            remedy = "To learn how many hours that stands for, choose materials with a strength."
            return f" {plastic_words(trace.mechanism) or remedy}"
        found = f" At this stress the {weakest.part} should last {weakest.words(trace)}."
        return found + unjudged_life_words(trace.mechanism, list(surface_turns(trace)))


def _yield_strengths(design: Design) -> dict[Part, float]:
    """A plastic's tensile strength stands in for it. A metal's cannot: an iron bears far more in compression."""
    strengths = {
        part: each.yield_strength or (None if is_metal(design, each) else each.tensile_strength)
        for part in PARTS
        if (each := material_of(design, part))
    }
    return {part: strength for part, strength in strengths.items() if strength}


class Dent(NamedTuple):
    """How near one part comes to yielding, under one contact."""

    factor: Floats  # for each variant, keeping the last axis; NaN without a load, or a bound to it
    part: Part
    blow: HertzContact | None = None


@once_per_trace
def _dents(trace: Trace) -> list[Dent]:
    """In running and under the hardest blow, for each part that has a yield strength."""
    pair, peak, impact = trace.mechanism.pair, peak_pressure(trace), most_stressing_blow(trace)
    found = []
    for part, strength in _yield_strengths(trace.mechanism.design).items():
        if pair and peak:
            found.append(Dent(strength / (von_mises_share(peak.shape, pair.poisson(part)) * peak.pressure), part))
        if impact and (blow := impact.contact):
            found.append(Dent(np.array([strength / (blow.below(part).von_mises * blow.pressure)]), part, blow))
    return found


class Yield(SafetyFactor):
    id, title, order = "yield", "Margin against yield", 230
    explanation = """
        The greatest stress lies a little under the surface. If its von Mises value passes the yield strength of cam
        or follower, in running or under a blow, that part is dented at once. A factor below 1 fails, and one below
        the margin on strength warns.

        **To mend it,** lower the contact stress, soften the blow, or use a harder material.
    """
    counts_blows = at_idle_too = True
    remedies = LESS_STRESS

    def applies(self, mechanism: Mechanism) -> bool:
        return bool(_yield_strengths(mechanism.design))

    def _above(self, trace: Trace, least: float) -> Margin | None:
        """A stress that has no bound is the contact stress's to fail, and leaves this check unjudged."""
        factors = [each.factor for each in _dents(trace)]
        return np.fmin(1 - least / reduce(np.fmin, factors), 1.0) if factors else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        if not (dents := [each for each in _dents(trace) if not np.isnan(each.factor[0])]):
            return without_a_stress(trace) or not_judged("Nothing presses the follower on the cam.")
        design, dent = trace.mechanism.design, min(dents, key=lambda each: each.factor[0])
        contact, strengths = dent.blow or hardest_contact(trace), _yield_strengths(design)
        assert contact
        factor, strength = float(dent.factor[0]), strengths[dent.part]
        depth = contact.below(dent.part).von_mises_depth * contact.half_width
        message = (
            f"{'Under the blow at' if dent.blow else 'At'} {degrees(contact.angle)} the von Mises stress reaches "
            f"{design.show(strength / factor, u.STRESS)}, {design.show(depth, u.LENGTH, 3)} below the {dent.part}'s "
            f"surface, which yields at {design.show(strength, u.STRESS)}. The factor is "
            f"{safety_factor_words(design, factor, verdict)}.{unjudged_words(list(strengths), 'yield strength')}"
        )
        advice = f"{'Soften the blow' if dent.blow else 'Lower the contact stress'}, or use a harder material."
        if verdict.status == "fail":
            advice = f"It will be dented. {advice}"
        limit, ranges, aim = self.limit(trace.mechanism), at_angles([contact.angle]), design.margins.strength
        return Finding(message, factor, limit, contact.angle, advice, ranges, {"yield_factor": factor}, aim=aim)

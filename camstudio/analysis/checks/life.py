"""The check on the life of the two surfaces, and what it shares with the bearing's."""

from functools import reduce

import numpy as np

from camstudio.analysis.check import at_angles
from camstudio.analysis.checks.strength import (
    LESS_STRESS,
    LIGHTER_LOAD,
    hours_words,
    plastic_words,
    taken_as_rolling,
    unjudged_life_words,
    weakest_surface,
    without_a_stress,
)
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.hertz_contact import hardest_contact
from camstudio.analysis.impact import blows_on_surface
from camstudio.analysis.life import bearing_turns, hours_of, surface_damage
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.unbounded import is_unbounded
from camstudio.design import units as u
from camstudio.design.units import degrees
from camstudio.strength.life import LONGEST, PITTING_EXPONENT

_FEWEST_HOURS = 300.0  # of a bearing, when no life is asked; `limits.life` takes its place


class Life(Criterion):
    quantity = u.HOURS
    needs_a_cycle = True

    def limit(self, mechanism: Mechanism) -> float | None:
        return mechanism.design.limits.life

    def asked_for(self, trace: Trace) -> bool:
        return self.limit(trace.mechanism) is not None

    def turns_needed(self, mechanism: Mechanism) -> float | None:
        hours = self.limit(mechanism)
        return hours * 3600 / mechanism.shaft.period if hours and mechanism.shaft else None

    def needed_words(self, mechanism: Mechanism) -> str:
        return f"{hours_words(self.limit(mechanism) or 0.0)} are needed"


class SurfaceLife(Life):
    id, title, order = "surface-life", "Surface life", 240
    explanation = """
        An estimate of the hours until the cam or the follower pits, against the life under Limits. A place on the cam
        is pressed once in a turn, and a place on a roller once in each of the roller's own turns. A blow is taken to
        come in every turn. Life goes as a high power of stress and tests scatter widely, so read it as an order of
        magnitude. Under a flat face or a shoe it warns until you give a sliding factor or a stress limit.

        **To mend it,** lower the contact stress or harden the part that pits.
    """
    counts_blows = True
    remedies = LESS_STRESS

    def applies(self, mechanism: Mechanism) -> bool:
        return self.limit(mechanism) is not None

    def judged_in_part(self, trace: Trace) -> bool:
        return bool(trace.mechanism.pair and trace.mechanism.pair.has_unknown_strength)

    def margin(self, trace: Trace) -> Margin | None:
        """As a share of the stress. One that has no bound is the contact stress's to fail."""
        turns, damage = self.turns_needed(trace.mechanism), list(surface_damage(trace).values())
        if not (turns and damage):
            return None
        worst = reduce(np.maximum, damage)  # only one part's may differ between variants
        return np.nan_to_num(1 - (worst * min(turns, LONGEST)) ** (1 / PITTING_EXPONENT), nan=1.0)

    def caution(self, trace: Trace) -> Margin | None:
        judged = surface_damage(trace) and not is_unbounded(trace).any()
        return -1.0 if judged and taken_as_rolling(trace.mechanism) else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism = trace.mechanism
        if lacking := without_a_stress(trace):
            return lacking
        if not (weakest := weakest_surface(trace)):
            return not_judged(
                plastic_words(mechanism) or "It needs a material with a strength or load-stress constants."
            )
        hours = hours_of(trace, weakest.turns)
        contacts = [each for each in (hardest_contact(trace), *blows_on_surface(trace)) if each]
        angle = max(contacts, key=lambda each: each.pressure).angle if contacts else 0.0
        found = f"The {weakest.part}'s surface should last {weakest.words(trace)}"
        if not verdict.broken and (self.turns_needed(mechanism) or 0.0) > LONGEST:
            return not_judged(f"{found}, which is as far as the stress-life curve goes.", hours, angle)
        message = f"{found}, and {self.needed_words(mechanism)}. It is pressed hardest at {degrees(angle)}."
        message += unjudged_life_words(mechanism, list(surface_damage(trace)))
        if not (mechanism.tip.rolls or mechanism.design.limits.sliding_factor):
            message += " That is a rolling contact's life, and sliding shortens it."
        advice = "Give a sliding factor under Limits."
        if verdict.status == "fail":
            advice = f"Lower the contact stress, or harden the {weakest.part}."
        return Finding(message, hours, self.limit(mechanism), angle, advice, at_angles([angle]))


class ShortBearingLife(Criterion):
    id, title, order = "short-bearing-life", "Short bearing life", 251
    explanation = """
        Without a life under Limits, this is listed only when the roller's bearing would last under 300 hours.

        **To mend it,** use a larger roller or lighten the load. If that life will do, give it under Limits.
    """
    quantity = u.HOURS
    remedies = (
        Measure.NEXT_ROLLER,
        Measure.OTHER_ROLLER,
        more("follower", "bearing_rating"),
        *LIGHTER_LOAD,
        less("speed"),
    )

    def applies(self, mechanism: Mechanism) -> bool:
        rated = mechanism.tip.rolls and bool(mechanism.design.follower.bearing_rating)
        return rated and mechanism.cycle.repeats and mechanism.design.limits.life is None

    def reserve(self, trace: Trace) -> Margin | None:
        """Life goes as about the cube of the load."""
        if (turns := bearing_turns(trace)) is None:
            return None
        return np.nan_to_num(np.log(turns * hours_of(trace, 1.0) / _FEWEST_HOURS) / 3, nan=1.0)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not verdict.broken or (turns := bearing_turns(trace)) is None:
            return None
        hours = hours_of(trace, float(turns[0]))
        message = f"Nine bearings in ten last only {hours_words(hours)}, and the aim is {hours_words(_FEWEST_HOURS)}."
        advice = "Use a larger roller or lighten the load. If that life will do, give it under Limits."
        return Finding(message, hours, advice=advice, aim=_FEWEST_HOURS)

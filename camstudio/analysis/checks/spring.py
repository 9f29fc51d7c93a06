"""Checks on a coil spring."""

import math

import numpy as np

from camstudio.analysis.check import listed
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.sampling import highest
from camstudio.analysis.working_spring import (
    GOOD_CLASH,
    GOOD_FATIGUE,
    GOOD_SURGE,
    LEAST_SURGE,
    WorkingSpring,
    working_spring,
)
from camstudio.design import units as u
from camstudio.design.units import degrees, significant
from camstudio.dynamics.loading import missing_loads


class SpringCheck(Criterion):
    """A figure that fails below `bounds`[0], and warns below `bounds`[1]."""

    def applies(self, mechanism: Mechanism) -> bool:
        return working_spring(mechanism) is not None

    def value(self, spring: WorkingSpring, mechanism: Mechanism) -> float:
        raise NotImplementedError

    def bounds(self, spring: WorkingSpring) -> tuple[float, float]:
        raise NotImplementedError

    def margin(self, trace: Trace) -> Margin | None:
        return self._over(trace.mechanism, 0)

    def caution(self, trace: Trace) -> Margin | None:
        return self._over(trace.mechanism, 1)

    def _over(self, mechanism: Mechanism, which: int) -> float | None:
        if (spring := working_spring(mechanism)) is None:
            return None
        return (self.value(spring, mechanism) - self.bounds(spring)[which]) / self.bounds(spring)[1]

    def finding(self, trace: Trace, verdict: Verdict, found: str, advice: str, angle: float | None) -> Finding:
        spring = working_spring(trace.mechanism)
        assert spring
        lowest_allowed, good = self.bounds(spring)
        aim = f"{good:.3g} {self.unit(trace.mechanism.design)}".strip()
        limit = round(lowest_allowed, 6) if verdict.status == "fail" else good
        return Finding(
            f"{found}.", self.value(spring, trace.mechanism), limit, angle, f"Aim for {aim} or more. {advice}"
        )


def _top(trace: Trace) -> float:
    return highest(trace.angle, trace.motion[0]).angle


class SpringFatigue(SpringCheck):
    id, title, order = "spring-fatigue", "Spring fatigue", 180
    explanation = """
        The wire's factor of safety against breaking, between its least and greatest force. Below 1 fails and below
        2 warns.

        **To mend it,** use more coils or a thicker wire. Tools ▸ Design a Spring finds springs that pass.
    """
    remedies = Measure.NEW_SPRING, more("spring", "active_coils"), less("spring", "free_length")

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.design.spring is not None

    def value(self, spring: WorkingSpring, mechanism: Mechanism) -> float:
        return float(spring.coil.fatigue_factor(*spring.forces))

    def bounds(self, spring: WorkingSpring) -> tuple[float, float]:
        return 1.0, GOOD_FATIGUE

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        if (spring := working_spring(trace.mechanism)) is None:
            return not_judged("It needs the spring arm.")
        low, high = (trace.mechanism.design.show(force, u.FORCE) for force in spring.forces)
        found = f"Between {low} and {high}, the spring's fatigue factor is {self.value(spring, trace.mechanism):.3g}"
        return self.finding(trace, verdict, found, "Use more coils, or a thicker wire.", _top(trace))


class SpringSolid(SpringCheck):
    id, title, order = "spring-solid", "Spring travel left", 190
    explanation = """
        The room between the coils at full lift. A spring that goes solid stops the follower dead. Less than a tenth
        of the greatest deflection warns.

        **To mend it,** lengthen the spring or use fewer coils.
    """
    quantity = u.LENGTH
    remedies = Measure.NEW_SPRING, more("spring", "installed_length"), less("spring", "active_coils")

    def value(self, spring: WorkingSpring, mechanism: Mechanism) -> float:
        return float(spring.given.installed_length - spring.stroke - spring.coil.solid_length)

    def bounds(self, spring: WorkingSpring) -> tuple[float, float]:
        return 1e-9, max(GOOD_CLASH * spring.deflection, 1e-9)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, spring = trace.mechanism.design, working_spring(trace.mechanism)
        assert spring
        room = self.value(spring, trace.mechanism)
        shown = design.show(abs(room), u.LENGTH)
        found = f"The spring is solid at {design.show(spring.coil.solid_length, u.LENGTH)}. "
        found += f"At full lift it has {shown} left" if room > 0 else f"It goes solid {shown} before full lift"
        return self.finding(trace, verdict, found, "Lengthen it, or use fewer coils.", _top(trace))


class SpringBuckling(Criterion):
    id, title, order = "spring-buckling", "Spring buckling", 200
    explanation = """
        A slender spring bows sideways beyond a certain deflection. The check takes it to stand unguided between
        parallel seats.

        **To mend it,** widen or shorten the spring.
    """
    quantity = u.LENGTH
    remedies = Measure.NEW_SPRING, more("spring", "mean_diameter"), less("spring", "free_length")

    def applies(self, mechanism: Mechanism) -> bool:
        return working_spring(mechanism) is not None

    def limit(self, mechanism: Mechanism) -> float:
        spring = working_spring(mechanism)
        assert spring
        return float(spring.coil.buckling_deflection(spring.given.free_length))

    def margin(self, trace: Trace) -> Margin:
        spring = working_spring(trace.mechanism)
        assert spring
        return 1 - spring.deflection / self.limit(trace.mechanism)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, spring, limit = trace.mechanism.design, working_spring(trace.mechanism), self.limit(trace.mechanism)
        assert spring
        if np.isinf(limit):
            message = "The spring is too stout to buckle between parallel seats."
            return Finding(message, spring.deflection, None, _top(trace))
        message = f"Unguided, the spring buckles at a deflection of {design.show(limit, u.LENGTH)}. "
        message += f"It reaches {design.show(spring.deflection, u.LENGTH)}."
        return Finding(message, spring.deflection, limit, _top(trace), "Widen or shorten it.")


class SpringSurge(SpringCheck):
    id, title, order = "spring-surge", "Spring surge", 210
    explanation = """
        The coils have a natural frequency of their own, given here as a multiple of the cam's. Near the cam's
        strong harmonics, waves run along the spring and its force drops. Below 11 fails and below 15 warns.

        **To mend it,** use fewer or smaller coils.
    """
    needs_a_cycle = True
    remedies = Measure.NEW_SPRING, less("speed"), less("spring", "active_coils")

    def value(self, spring: WorkingSpring, mechanism: Mechanism) -> float:
        """Times the cam's frequency."""
        return float(spring.coil.surge_frequency) * mechanism.shaft.period if mechanism.shaft else math.inf

    def bounds(self, spring: WorkingSpring) -> tuple[float, float]:
        return LEAST_SURGE, GOOD_SURGE

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism, spring = trace.mechanism, working_spring(trace.mechanism)
        if not mechanism.shaft or not spring:
            return not_judged("It needs the speed.")
        found = f"The spring surges at {mechanism.design.show(spring.coil.surge_frequency, u.FREQUENCY)}, "
        found += f"{significant(self.value(spring, mechanism), 3)} times the cam's frequency"
        return self.finding(trace, verdict, found, "Use fewer or smaller coils.", None)


class SpringMargin(Criterion):
    id, title, order = "spring-margin", "Spring margin", 220
    explanation = """
        The force that holds the follower on, over the force that would lift it off. Below 1.3 warns, as friction,
        wear and a spring that settles all eat into it.

        **To mend it,** raise the preload.
    """

    def applies(self, mechanism: Mechanism) -> bool:
        return working_spring(mechanism) is not None and not mechanism.opposite

    def limit(self, mechanism: Mechanism) -> float:
        """Over the force that lifts the follower off."""
        return 1.3

    def caution(self, trace: Trace) -> Margin | None:
        if not trace.governing_forces:
            return None
        pull = trace.closing_load - trace.load
        if pull.max() <= 0:
            return 1.0
        return (trace.closing_load - self.limit(trace.mechanism) * pull) / pull.max()

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        limit = self.limit(trace.mechanism)
        if not trace.governing_forces:
            needs = missing_loads(trace.mechanism.design) or ["a steady state, which this resonance has not"]
            return not_judged(f"It needs {listed(needs)}.")
        share, angle = highest(trace.angle, (trace.closing_load - trace.load) / np.maximum(trace.closing_load, 1e-300))
        if share <= 0:
            return Finding("Nothing tends to lift the follower off.", None, limit)
        message = f"At {degrees(angle)} the follower is held on with {significant(1 / share, 3)} times "
        message += "the force that would lift it off."
        return Finding(message, 1 / share, limit, angle, f"Aim for {limit:g} to 1.5: raise the preload.")

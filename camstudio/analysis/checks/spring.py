"""Checks on a coil spring."""

import numpy as np

from camstudio.analysis.check import digits_apart, listed
from camstudio.analysis.closing_force import least_load, lifting_share
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.sampling import highest
from camstudio.analysis.valve_surge import worse_surge_below, worst_surge
from camstudio.analysis.working_spring import (
    GOOD_FATIGUE,
    WorkingSpring,
    overtravel,
    running_forces,
    spring_arm,
    surge_of,
    working_spring,
)
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.terms import untimed_terms
from camstudio.design.units import degrees, significant
from camstudio.dynamics.loading import missing_loads

_SLOW_STROKE = 15  # periods of surge: the usual rule's least for a turn


class SpringCheck(Criterion):
    def applies(self, mechanism: Mechanism) -> bool:
        return working_spring(mechanism) is not None


def _spring(trace: Trace) -> WorkingSpring:
    spring = working_spring(trace.mechanism)
    assert spring
    return spring


def _kept(verdict: Verdict) -> str:
    """How a sentence about a margin goes on."""
    return "short of" if verdict.status == "fail" or verdict.marginal else "which keeps"


def _force_to_spare(trace: Trace) -> float:
    """What the spring could lose before the follower lifts off. 0 if that is unknown, or a second wall holds it."""
    if trace.mechanism.opposite or not trace.governing_forces:
        return 0.0
    return float((least_load(trace) / spring_arm(trace)).min())


def _overtravel_words(trace: Trace) -> str:
    if (beyond := float(overtravel(trace)[0])) <= 1e-4 * _spring(trace).stroke:
        return ""
    return f" That counts {trace.mechanism.design.show(beyond, u.LENGTH, 3)} of overshoot or backlash."


def _deflection(trace: Trace) -> Floats:
    """The greatest."""
    return _spring(trace).deflection + overtravel(trace)


def _top(trace: Trace) -> float:
    return highest(trace.angle, trace.follower_motion[0]).angle


class SpringFatigue(SpringCheck):
    id, title, order = "spring-fatigue", "Spring fatigue", 180
    explanation = """
        The wire's factor of safety against breaking, between its least and greatest force, with any overshoot of the
        train and any backlash that is crossed. Below 1 fails. Below `margins.strength`, 1.2 by default, warns, and
        remedies keep that. Below 2 is only a caution, since a fast cam may leave no better spring.

        **To mend it,** use more coils or a thicker wire. Tools > Design a Spring finds springs that pass.
    """
    remedies = Measure.NEW_SPRING, more("spring", "active_coils"), less("spring", "free_length")

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.design.spring is not None

    def margin(self, trace: Trace) -> Margin | None:
        return self._over(trace, 1.0)

    def reserve(self, trace: Trace) -> Margin | None:
        return self._over(trace, trace.mechanism.design.margins.strength)

    def caution(self, trace: Trace) -> Margin | None:
        return self._over(trace, GOOD_FATIGUE)

    def _over(self, trace: Trace, least: float) -> Floats | None:
        spring = working_spring(trace.mechanism)
        return None if spring is None else spring.coil.fatigue_factor(*running_forces(trace)) / least - 1

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, spring = trace.mechanism.design, working_spring(trace.mechanism)
        if spring is None:
            return not_judged("It needs the spring arm.")
        forces = [float(each[0]) for each in running_forces(trace)]
        low, high = (design.show(force, u.FORCE) for force in forces)
        factor, aim = float(spring.coil.fatigue_factor(*forces)), design.margins.strength
        shown = significant(factor, digits_apart(factor, aim) if abs(factor - aim) < 0.01 else 3)
        message = f"Between {low} and {high}, the spring's fatigue factor is {shown}, "
        thin = f" but is under the usual {GOOD_FATIGUE:g}" if verdict.broken and factor >= max(aim, 1.0) else ""
        standing = "below 1" if verdict.status == "fail" else f"{_kept(verdict)} the margin of {aim:g}{thin}"
        message += f"{standing}.{_overtravel_words(trace)}"
        good = max(GOOD_FATIGUE, aim)
        advice = f"Aim for {good:g} or more. Use more coils, or a thicker wire."
        return Finding(message, factor, 1.0 if verdict.status == "fail" else good, _top(trace), advice, aim=aim)


class SpringSolid(SpringCheck):
    id, title, order = "spring-solid", "Spring travel left", 190
    explanation = """
        The room between the coils at full lift, less any overshoot of the train and any backlash that is crossed. A
        spring that goes solid stops the follower dead. Less than `margins.spring_travel` of the greatest deflection
        warns, a tenth by default.

        **To mend it,** lengthen the spring or use fewer coils.
    """
    quantity = u.LENGTH
    remedies = Measure.NEW_SPRING, more("spring", "installed_length"), less("spring", "active_coils")

    def margin(self, trace: Trace) -> Margin:
        return self._room(trace) / _spring(trace).given.free_length - 1e-12

    def reserve(self, trace: Trace) -> Margin:
        return (self._room(trace) - self._aim(trace)) / _spring(trace).given.free_length

    def _room(self, trace: Trace) -> Floats:
        spring = _spring(trace)
        return spring.given.installed_length - spring.stroke - spring.coil.solid_length - overtravel(trace)

    def _aim(self, trace: Trace) -> float:
        return trace.mechanism.design.margins.spring_travel * _spring(trace).deflection

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, room, aim = trace.mechanism.design, float(self._room(trace)[0]), self._aim(trace)
        solid, shown, margin = (design.show(x, u.LENGTH) for x in (_spring(trace).coil.solid_length, abs(room), aim))
        message = f"The spring is solid at {solid}. At full lift it has {shown} left, "
        message += f"{_kept(verdict)} the margin of {margin}."
        if verdict.status == "fail":
            message = f"The spring is solid at {solid}. It goes solid {shown} before full lift."
        message += _overtravel_words(trace)
        limit = 0.0 if verdict.status == "fail" else aim
        return Finding(message, room, limit, _top(trace), "Lengthen it, or use fewer coils.", aim=aim)


class SpringBuckling(SpringCheck):
    id, title, order = "spring-buckling", "Spring buckling", 200
    explanation = """
        A slender spring bows sideways beyond a certain deflection. The check takes it to stand unguided between
        parallel seats. It warns unless that deflection is `margins.strength` times the greatest, 1.2 by default.
        Overshoot and backlash count.

        **To mend it,** widen or shorten the spring.
    """
    quantity = u.LENGTH
    remedies = Measure.NEW_SPRING, more("spring", "mean_diameter"), less("spring", "free_length")

    def limit(self, mechanism: Mechanism) -> float:
        spring = working_spring(mechanism)
        assert spring
        return float(spring.coil.buckling_deflection(spring.given.free_length))

    def margin(self, trace: Trace) -> Margin:
        return 1 - _deflection(trace) / self.limit(trace.mechanism)

    def reserve(self, trace: Trace) -> Margin:
        return 1 - trace.mechanism.design.margins.strength * _deflection(trace) / self.limit(trace.mechanism)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, deflection, limit = trace.mechanism.design, float(_deflection(trace)[0]), self.limit(trace.mechanism)
        if np.isinf(limit):
            return Finding("The spring is too stout to buckle between parallel seats.", deflection, None, _top(trace))
        factor = design.margins.strength
        message = f"Unguided, the spring buckles at a deflection of {design.show(limit, u.LENGTH)}. "
        message += f"It reaches {design.show(deflection, u.LENGTH)}, and the margin of {factor:g} allows "
        message += f"{design.show(limit / factor, u.LENGTH)}.{_overtravel_words(trace)}"
        return Finding(message, deflection, limit, _top(trace), "Widen or shorten it.", aim=limit / factor)


class SpringSurge(SpringCheck):
    id, title, order = "spring-surge", "Spring surge", 210
    explanation = """
        The coils have a natural frequency of their own, given here as a multiple of the cam's. When a harmonic of the
        lift meets it, waves run along the spring and its force swings. What counts is the harmonics' amplitudes, so a
        cam with many lobes can fail at a high multiple, and an eccentric can pass at a low one. A harmonic within 5%
        is taken to meet it, and the coils to have 1% of critical damping. With an elastic train, the harmonics are
        those of the load. An engine runs at every speed up to the design's, so a valve's spring is judged at the worst.

        It fails when the swing reaches the spring's least force. It warns unless that force is `margins.surge` times
        the swing, 5 by default. A nearly slack spring is judged by a tenth of its greatest force. It also warns when
        the swing takes half of the force that holds the follower on.

        **To mend it,** use fewer or smaller coils, change the speed, or use a smoother law.
    """
    needs_a_cycle = True
    remedies = Measure.NEW_SPRING, less("speed"), less("spring", "active_coils"), Measure.OTHER_LAW

    def asked_for(self, trace: Trace) -> bool:
        """An open cam's stroke sets the coils ringing if it takes only a few of their periods."""
        shaft, share = trace.mechanism.shaft, trace.mechanism.program.extent / 360
        return bool(shaft and _spring(trace).coil.surge_frequency * shaft.period * share < _SLOW_STROKE)

    def margin(self, trace: Trace) -> Margin | None:
        surge = worst_surge(trace.mechanism)
        return None if surge is None else 1 - surge.share

    def reserve(self, trace: Trace) -> Margin | None:
        surge = worst_surge(trace.mechanism)
        return None if surge is None else 1 - trace.mechanism.design.margins.surge * surge.share

    def caution(self, trace: Trace) -> Margin | None:
        """A follower that jumps in any case is the contact loss's to report."""
        surge, spare = surge_of(trace.mechanism), _force_to_spare(trace)
        return 1 - 2 * surge.force / spare if surge and spare > 0 else None

    def cautions_by_size(self, trace: Trace) -> bool:
        return bool(trace.mechanism.kinematics.guide.turn_per_travel and (self.caution(trace) or 1.0) < 0.5)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, shaft, surge = trace.mechanism.design, trace.mechanism.shaft, worst_surge(trace.mechanism)
        if not shaft or not surge:
            return not_judged("It needs the speed.")
        frequency, factor = float(_spring(trace).coil.surge_frequency), design.margins.surge
        ratio, spare = frequency * shaft.period, _force_to_spare(trace)
        slack = surge.share * _spring(trace).forces[0] < 0.999 * surge.force
        below = worse_surge_below(trace.mechanism)
        period = 60 / below.speed if below else shaft.period
        when = f", on the way up at {untimed_terms(design).speed(below.speed)}" if below else ""
        message = (
            f"The spring surges at {design.show(frequency, u.FREQUENCY)}, {significant(ratio, 3)} times the cam's "
            f"frequency. Harmonic {surge.order} of the lift, {design.show(surge.amplitude, u.LENGTH, 2)} at "
            f"{design.show(surge.order / period, u.FREQUENCY)}, excites it most{when}. Its force swings by "
            f"{design.show(surge.force, u.FORCE, 3)}, or {surge.share:.0%} of "
            f"{'a tenth of the greatest' if slack else 'the least'}. The margin of {factor:g} allows {1 / factor:.0%}."
        )
        advice = "Use fewer or smaller coils, change the speed, or use a smoother law."
        if design.valve:
            advice = "Use fewer or smaller coils, so that only higher harmonics reach it, or raise the preload."
        if verdict.status == "warn" and not verdict.marginal:
            message += f" But the spring has only {design.show(spare, u.FORCE, 3)} to spare, to hold the follower on."
            advice = "Raise the preload, or use fewer or smaller coils."
        results: dict[str, float | None] = {
            "spring_surge_harmonic": surge.order,
            "spring_surge_amplitude": surge.amplitude,
        }
        return Finding(message, ratio, advice=advice, results=results)


class SpringMargin(SpringCheck):
    id, title, order = "spring-margin", "Spring margin", 220
    explanation = """
        The force that holds the follower on, over the force that would lift it off. It passes at
        `margins.closing_force`, 1.3 by default. With less it gives only the figure, and Contact loss gives the verdict.

        **To mend it,** raise the preload.
    """

    def applies(self, mechanism: Mechanism) -> bool:
        return super().applies(mechanism) and not mechanism.opposite

    def limit(self, mechanism: Mechanism) -> float:
        return mechanism.design.margins.closing_force

    def caution(self, trace: Trace) -> Margin | None:
        """It never warns, so that one cause has one warning."""
        return 1.0

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        limit = self.limit(trace.mechanism)
        if not trace.governing_forces:
            needs = missing_loads(trace.mechanism.design) or ["a steady state, which this resonance has not"]
            return not_judged(f"It needs {listed(needs)}.")
        share, angle = highest(trace.angle, lifting_share(trace))
        if not share > 0:
            return Finding("Nothing tends to lift the follower off.", None, limit)
        message = f"At {degrees(angle)} the follower is held on with {significant(1 / share, 3)} times "
        message += "the force that would lift it off."
        if share * limit > 1:
            return not_judged(f"{message} That is short of {limit:g}: see Contact loss.", 1 / share, angle)
        return Finding(message, 1 / share, limit, angle, aim=limit)

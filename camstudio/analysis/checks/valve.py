"""Checks on a valve as it meets its seat."""

from camstudio.analysis.check import at_angles, digits_apart, listed
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.valve.readings import unresolved_seating
from camstudio.analysis.valve.seating import (
    Seating,
    bounce_of,
    highest_rebound,
    ramp_below_lash,
    seating_limit,
    seating_of,
)
from camstudio.design import units as u
from camstudio.design.terms import untimed_terms
from camstudio.design.units import degrees
from camstudio.dynamics.loading import missing_loads
from camstudio.dynamics.valve.parts import seat_of

_OVERSPEED = 0.05  # a valve that would bounce this much faster is near bouncing


class SeatCheck(Criterion):
    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.lash is not None

    def can_be_mapped(self, mechanism: Mechanism) -> bool:
        """A finger's train is given at its tip, so it changes with the finger's length."""
        return not (mechanism.elastic and mechanism.kinematics.guide.turn_per_travel)


class ValveSeating(SeatCheck):
    id, title, order = "valve-seating", "Valve seating", 82
    explanation = """
        How fast the valve meets its seat. A hard blow wears the seat, stretches the stem and makes the valve bounce.
        A rigid valve that stays on the cam seats at the cam's velocity where the lift equals the lash. An elastic train
        is still deflected there, so it seats higher up the flank, and its velocity is simulated. So is that of a valve
        that floats. The limit is `limits.seating_velocity`, by default 500 mm/s, which is a rule of thumb. The check
        also warns if the cam takes up the lash faster than that, if the lash is more than a ramp is high, or if a
        measured lobe's readings cannot resolve the seating.

        **To mend it,** give the lobe a slow ramp that is as high as the lash and the train's deflection together, or
        reduce the lash or the speed.
    """
    quantity = u.VELOCITY
    essential = True
    remedies = (
        Measure.NEW_RAMPS,
        less("speed"),
        more("train", "stiffness"),
        more("loads", "preload"),
        less("valve", "lash"),
    )

    def limit(self, mechanism: Mechanism) -> float:
        return seating_limit(mechanism.design)

    def margin(self, trace: Trace) -> Margin | None:
        if (seating := seating_of(trace.mechanism)) is None:
            return None
        return -1.0 if seating.stuck else 1 + 1e-9 - seating.velocity.value / self.limit(trace.mechanism)

    def caution(self, trace: Trace) -> Margin | None:
        seating = seating_of(trace.mechanism)
        if unresolved_seating(trace.mechanism) or (seating and ramp_below_lash(trace.mechanism)):
            return -1.0
        return None if seating is None else 1 + 1e-9 - seating.opening.value / self.limit(trace.mechanism)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism, limit = trace.mechanism, self.limit(trace.mechanism)
        design, seating = mechanism.design, seating_of(mechanism)
        if seating is None:
            return not_judged("It needs the speed.")
        if seating.stuck:
            return self._stuck(trace, seating)
        if last := unresolved_seating(mechanism):
            message = (
                f"The readings cannot resolve how the valve seats, at {degrees(last.angle)}: the smooth curve rounds "
                f"that corner off. Just before it the valve moves at {design.show(last.value, u.VELOCITY, 2)}, and the "
                f"limit is {design.show(limit, u.VELOCITY)}."
            )
            advice = "Measure the lobe at the tappet, and give the real lash."
            return Finding(
                message, None, limit, last.angle, advice, at_angles([last.angle]), {"seating_velocity": None}
            )
        value, angle = seating.velocity
        shown, most = (design.show(each, u.VELOCITY, digits_apart(value, limit)) for each in (value, limit))
        judged = f"and the limit is {most}" if verdict.status == "fail" else f"within the {most} limit"
        message = f"The valve meets its seat at {shown}, at {degrees(angle)}, {judged}."
        advice = "Give the lobe a slower or a higher closing ramp, or reduce the lash or the speed."
        if seating.simulated:
            floats = lift_off_of(trace)
            cause = "It floats on the way" if floats else "That allows for the train's deflection and vibration"
            message += f" {cause}: the cam alone would close it at {design.show(seating.closing.value, u.VELOCITY)}."
            advice = "Stop the float first." if floats and seating.closing.value <= limit else advice
        if verdict.broken and (ramp := ramp_below_lash(mechanism)):
            message += f" The lash is more than the ramp's {design.show(ramp, u.LENGTH)}, so it ends on the flank."
            advice = advice if verdict.status == "fail" else "Reduce the lash, or give the lobe higher ramps."
        elif verdict.status == "warn":
            angle, advice = seating.opening.angle, "Give the lobe a slower opening ramp, or reduce the lash."
            message += f" But the cam takes up the lash at {design.show(seating.opening.value, u.VELOCITY)}, at "
            message += f"{degrees(angle)}, which is a hard blow."
        return Finding(message, value, limit, angle, advice, at_angles([angle]), {"seating_velocity": value})

    def _stuck(self, trace: Trace, seating: Seating) -> Finding:
        train, angle = trace.mechanism.valve_train, seating.closing.angle
        assert train
        if train.steady.run.phases[-1].on_seat:
            message = "The valve never opens: the train deflects by more than the cam lifts."
            advice = "Stiffen the train, or reduce the preload."
        else:
            message, advice = "The valve never comes back to its seat.", "Use a stronger spring, or slow down."
        return Finding(message, None, self.limit(trace.mechanism), angle, advice, at_angles([angle]))


class ValveBounce(SeatCheck):
    id, title, order = "valve-bounce", "Valve bounce", 84
    explanation = """
        How high the valve rebounds from its seat. Above `valve.allowed_bounce` it has opened again, which fails. The
        check warns if it would do so at 5% more speed. The seat's stiffness, its restitution and the allowed bounce
        have defaults that are only placeholders, so give your own where the verdict is close. The speed sweep finds
        where bounce begins.

        **To mend it,** seat the valve more gently, stop any float, raise the preload or lighten the valve.
    """
    quantity = u.LENGTH
    remedies = (
        Measure.NEW_RAMPS,
        less("speed"),
        more("loads", "preload"),
        more("spring", "free_length"),
        less("valve", "lash"),
        more("train", "stiffness"),
        less("loads", "mass"),
        less("tool", "mass"),
    )

    def limit(self, mechanism: Mechanism) -> float:
        return seat_of(mechanism.design).allowed_bounce

    def margin(self, trace: Trace) -> Margin | None:
        mechanism = trace.mechanism
        if (bound := _harmless_bound(mechanism)) is not None:
            return 1 - bound / self.limit(mechanism)
        bounce = bounce_of(mechanism)
        return None if bounce is None else 1 - bounce.value / self.limit(mechanism)

    def is_slow(self, trace: Trace) -> bool:
        return _needs_a_faster_run(trace.mechanism)

    def caution(self, trace: Trace) -> Margin | None:
        return -1.0 if _bounces_a_little_faster(trace) else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism, limit = trace.mechanism, self.limit(trace.mechanism)
        design, seating = mechanism.design, seating_of(mechanism)
        if not (mechanism.valve_train and mechanism.shaft and seating):
            return not_judged(f"It needs {listed(missing_loads(design) or ['a moving mass above zero'])}.")
        if seating.stuck:
            return not_judged("The valve never meets its seat.")
        allowed = design.show(limit, u.LENGTH)
        if (bound := _harmless_bound(mechanism)) is not None:
            message = f"The valve rebounds by at most {design.show(bound, u.LENGTH, 2)}, within the {allowed} allowed."
            return Finding(message + _placeholders(trace), bound, limit, seating.closing.angle)
        bounce = bounce_of(mechanism)
        assert bounce
        height, angle = design.show(bounce.value, u.LENGTH, 3), bounce.angle if bounce.value else seating.velocity.angle
        message = f"The valve rebounds by {height}, within the {allowed} allowed."
        if verdict.status == "fail":
            message = f"The valve bounces {height} off its seat, at {degrees(angle)}, and {allowed} is allowed."
        elif not bounce.value:
            message = "The valve stays on its seat once it has met it."
        if verdict.status == "warn":
            faster = untimed_terms(design).speed((1 + _OVERSPEED) * mechanism.shaft.mean_speed)
            message += f" But it would bounce at {faster}, only {_OVERSPEED:.0%} faster."
        advice = f"{'Stop the float, seat' if lift_off_of(trace) else 'Seat'} it more gently, or slow down."
        return Finding(message + _placeholders(trace), bounce.value, limit, angle, advice, at_angles([angle]))


def _harmless_bound(mechanism: Mechanism) -> float | None:
    """On the rebound, where that is so low that a drag can be spared the simulation."""
    bound = highest_rebound(mechanism)
    return (
        bound
        if bound is not None and bound * (1 + _OVERSPEED) ** 2 < seat_of(mechanism.design).allowed_bounce
        else None
    )


def _needs_a_faster_run(mechanism: Mechanism) -> bool:
    """A second run is spared where both the rebound and the train's deflection are slight.

    Only float, which Contact loss warns of, could then throw the valve off its seat.
    """
    train = mechanism.valve_train
    if not train or _harmless_bound(mechanism) is not None:
        return False
    outcome, allowed = train.steady, train.seat.allowed_bounce
    slight = outcome.bounce.size < allowed / 3 and abs(outcome.ahead).max() < 2 * allowed
    return not (slight or outcome.bounces)


@once_per_trace
def _bounces_a_little_faster(trace: Trace) -> bool:
    train = trace.mechanism.valve_train
    if not train or not _needs_a_faster_run(trace.mechanism):
        return False
    return train.at_speed((1 + _OVERSPEED) * train.shaft.mean_speed).bounces


def _placeholders(trace: Trace) -> str:
    valve = trace.mechanism.design.valve
    assert valve
    return "" if valve.restitution else f" That takes a restitution of {seat_of(trace.mechanism.design).restitution:g}."

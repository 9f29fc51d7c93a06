"""Checks on the forces between cam and follower."""

from dataclasses import replace

import numpy as np

from camstudio.analysis.check import at_angles, digits_apart, listed, over
from camstudio.analysis.checks.valve_float import floating, where_the_spring_is
from camstudio.analysis.closing_force import (
    holding_load,
    least_load,
    least_load_with,
    least_normal,
    lifting_load,
    lifting_share,
    normal_force_range,
    peak_normal,
    pressing_work,
)
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.lift_off import felt_corners, jump_speed
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.sampling import highest, lowest, surface_traces, where_positive
from camstudio.analysis.sweep import jump_after_run_up, jump_at_near_resonance, jump_on_the_way_up
from camstudio.analysis.wall_loads import wall_loads
from camstudio.analysis.working_spring import coils_inertia
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.terms import untimed_terms
from camstudio.design.units import degrees, significant
from camstudio.dynamics.forces import friction_share
from camstudio.dynamics.loading import gravity_of, missing_loads
from camstudio.kinds.kind import PLATE_PITCH

UNBOUNDED = "At this resonance the vibration grows without bound"
_NO_MASS = " But that is with no moving mass, and the acceleration is more than gravity's: give the mass."
_NO_SHARE = 1e-9  # of what holds the follower on: so little lifts it that it is rounding


class ContactLoss(Criterion):
    id, title, order = "contact-loss", "Contact loss", 80
    explanation = """
        While the follower slows towards the top of its lift, only the spring and the external load keep it on the
        cam. If its inertia and drag win, it flies off and lands with a blow. An open cam is judged both ways.

        Friction, wear and a spring that settles all eat into what holds it on. So the check warns unless that is
        `margins.closing_force` times what would lift it off, 1.3 by default. It also warns if a lightly damped train
        has a resonance within 2% of the speed that would throw the follower off, or one on the way up to it, and
        if a run-up ends its turn above the jump speed.

        The moving mass is taken as you give it, and should include a third of a coil spring's. In case it does not, the
        check gives the jump speed with that third added, and warns if that would throw the follower off. It warns
        too if only a working load holds it on, as the machine may run empty.

        A valve's follower is free inside the lash, by design, and only its float beyond the lash counts.

        **To mend it,** raise the preload or spring rate, lighten the follower, slow down, or use a groove or a
        conjugate pair.
    """
    quantity = u.FORCE
    essential = True
    remedies = (
        more("loads", "preload"),
        more("spring", "free_length"),
        Measure.NEW_FLANKS,
        less("speed"),
        Measure.LENGTHEN,
        Measure.OTHER_LAW,
        more("loads", "spring_rate"),
        less("loads", "mass"),
        less("loads", "inertia"),
        less("tool", "mass"),
        less("tool", "inertia"),
        less("loads", "drag"),
        Measure.NEW_SPRING,
        Measure.MATCH,
        Measure.BLEND,
    )

    def is_live(self, trace: Trace) -> bool:
        return not trace.mechanism.is_simulated

    def margin(self, trace: Trace) -> Margin | None:
        mechanism = trace.mechanism
        if not trace.governing_forces:
            return np.nan if mechanism.elastic else None
        if mechanism.opposite:
            return 1.0
        if _throwing_corners(mechanism):
            return -1.0
        return _share_of_peak_load(trace)

    def reserve(self, trace: Trace) -> Margin | None:
        if trace.mechanism.opposite or not trace.governing_forces:
            return None
        return -_shortfall(trace) / np.maximum(holding_load(trace).max(axis=-1, keepdims=True), 1e-300) + 1e-12

    def caution(self, trace: Trace) -> Margin | None:
        """A force of just 0 holds nothing."""
        if trace.mechanism.opposite or (margin := self.margin(trace)) is None:
            return None
        at_risk = jump_at_near_resonance(trace) or _thrown_by_coils(trace) or _thrown_when_empty(trace)
        return -1.0 if at_risk or jump_on_the_way_up(trace) or jump_after_run_up(trace) else margin - 2e-12

    def judged_in_part(self, trace: Trace) -> bool:
        return _mass_is_missed(trace)

    def cautions_by_size(self, trace: Trace) -> bool:
        return bool(trace.mechanism.kinematics.guide.turn_per_travel) and (
            _thrown_by_coils(trace) or _thrown_when_empty(trace)
        )

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism, forces = trace.mechanism, trace.governing_forces
        design = mechanism.design
        if not forces and mechanism.elastic:
            return Finding(f"{UNBOUNDED}, and throws the follower off.", None, 0.0, advice="Mend that first.")
        if not forces:
            return not_judged(f"It needs {listed(missing_loads(design))}.")
        speed = None if mechanism.opposite else jump_speed(trace)
        results = {
            "rigid_jump_speed" if mechanism.elastic else "jump_speed": speed,
            "max_torque": float(np.abs(forces.torque).max()) / u.TORQUE.coherent(design.units),
            "max_normal_force": peak_normal(trace),
            "min_normal_force": float(least_normal(trace).min()),
        }
        if mechanism.opposite:
            message = f"The {mechanism.kind.holder_noun} holds the follower at any speed."
            message += _NO_MASS if _mass_is_missed(trace) else ""
            return Finding(message, results=results | {"jump_speed": None})
        if corners := _throwing_corners(mechanism):
            message = (
                f"The follower is thrown off at {listed([degrees(corner) for corner in corners])} at any speed, "
                "because its velocity drops at once."
            )
            return Finding(message, None, 0.0, corners[0], "Remove the jump in velocity.", at_angles(corners), results)
        found = self._thrown_off(trace, speed) if verdict.status == "fail" else self._held_on(trace, verdict, speed)
        share = _greatest_share(trace)
        results["closing_force_factor"] = 1 / share if share > _NO_SHARE else None
        return replace(found, results=results, aim=_least_force_to_aim_for(trace))

    def _thrown_off(self, trace: Trace, speed: float | None) -> Finding:
        design, normal = trace.mechanism.design, _contact_force(trace)
        if design.valve:
            return floating(trace, lowest(trace.angle, normal), speed, _more_force(trace))
        (value, angle), ranges = lowest(trace.angle, normal), where_positive(trace.angle, -normal)
        slower = "reduce the load that lifts it"
        if trace.mechanism.elastic:
            slower = "find a safe speed in the speed sweep"
        elif speed:
            slower = f"run well below {design.show(speed, u.SPEED)}, the jump speed"
        message = (
            f"The follower is thrown off {over(ranges, trace.mechanism.cycle.repeats)}: "
            f"the contact force falls to {design.show(value, u.FORCE)} at "
            f"{degrees(angle)}."
        )
        return Finding(message, value, 0.0, angle, f"{_more_force(trace)}, or {slower}.", ranges)

    def _held_on(self, trace: Trace, verdict: Verdict, speed: float | None) -> Finding:
        design, (value, angle) = trace.mechanism.design, lowest(trace.angle, _contact_force(trace))
        rpm = untimed_terms(design).speed
        resonance = None if verdict.marginal else jump_at_near_resonance(trace)
        by_coils = not verdict.marginal and _thrown_by_coils(trace)
        when_empty = not verdict.marginal and _thrown_when_empty(trace)
        passed, reached = (
            None if verdict.marginal else each(trace) for each in (jump_on_the_way_up, jump_after_run_up)
        )
        if verdict.broken and not (verdict.marginal or resonance or passed or reached or by_coils or when_empty):
            message = f"Nothing holds the follower on the cam at {degrees(angle)}, so it will rattle."
            return Finding(message, value, 0.0, angle, "Add some preload.", at_angles([angle]))
        message = f"The follower stays on, with {design.show(value, u.FORCE)} to spare at {degrees(angle)}."
        if resonance:
            message += f" But a resonance at {rpm(resonance)} would throw it off."
            return Finding(message, value, 0.0, angle, "Change the speed, or damp the train.", at_angles([angle]))
        if reached:
            message += f" But the run-up reaches {rpm(reached)}, which throws it off in the next turn."
            return Finding(message, value, 0.0, angle, f"{_more_force(trace)}, or end the run-up sooner.")
        if passed:
            message += f" But a resonance at {rpm(passed)} would throw it off at every start and stop."
            return Finding(message, value, 0.0, angle, "Stiffen or damp the train, or pass that speed quickly.")
        if when_empty:
            ranges = where_positive(trace.angle, pressing_work(trace) - least_load(trace))
            where = over(ranges, trace.mechanism.cycle.repeats)
            message += f" But running empty, without its working load, it would be thrown off {where}."
            return Finding(message, value, 0.0, angle, f"{_more_force(trace)}, or slow down.", ranges)
        if by_coils:
            message += " But a third of the spring's own mass would throw it off, if the moving mass leaves that out."
            return Finding(message, value, 0.0, angle, "Lengthen the spring, or slow down.", at_angles([angle]))
        if (share := _greatest_share(trace)) > _NO_SHARE:
            wanted = design.margins.closing_force
            factor = significant(1 / share, digits_apart(1 / share, wanted) if verdict.marginal else 3)
            message += f" It is held with {factor} times the force that would lift it off, "
            message += f"{'short of' if verdict.marginal else 'and keeps'} the margin of {wanted:g}."
        jump, jumps = ("float", "floats") if design.valve else ("jump", "jumps")
        if trace.mechanism.elastic:
            message += " That allows for the train's vibration."
        else:
            message += f" It would {jump} at {rpm(speed)}." if speed else f" No speed makes it {jump}."
            message += _NO_MASS if _mass_is_missed(trace) else ""
            if (coils := coils_inertia(trace.mechanism)) and (lower := jump_speed(trace, coils)):
                message += f" With a third of the spring's mass added, it {jumps} at {rpm(lower)}."
        return Finding(message + where_the_spring_is(trace), value, 0.0, angle, f"{_more_force(trace)}, or slow down.")


@once_per_trace
def _share_of_peak_load(trace: Trace) -> Floats:
    """The load has the contact force's sign, and unlike that force it is known even where the follower jams."""
    load, ratio = least_load(trace), trace.contact.normal_velocity_ratio
    load = load if ratio.ndim == 1 and ratio.min() > 0 else load * np.sign(ratio)
    margin: Floats = load / np.maximum(np.abs(load).max(axis=-1, keepdims=True), 1e-300) + 1e-12
    # A valve's train is simulated, so its force falls no lower than 0 when it floats.
    return np.where(load == 0, -0.1, margin) if trace.mechanism.lash and trace.mechanism.elastic else margin


def _more_force(trace: Trace) -> str:
    return "Lengthen the spring" if trace.mechanism.design.spring else "Raise the preload"


def _mass_is_missed(trace: Trace) -> bool:
    """A mass of 0 will do only for a cam so slow that any mass would add less than its own weight."""
    mechanism = trace.mechanism
    if not mechanism.loading or mechanism.loading.has_mass:
        return False
    return bool(np.abs(trace.travel[2]).max() * mechanism.kinematics.guide.reach > gravity_of(mechanism.design))


def _thrown_by_coils(trace: Trace) -> bool:
    if trace.opposite or not trace.governing_forces or not (inertia := coils_inertia(trace.mechanism)):
        return False
    return bool(least_load_with(trace, inertia).min() < 0 <= least_load(trace).min())


def _thrown_when_empty(trace: Trace) -> bool:
    if not trace.mechanism.design.loads.work or trace.opposite or not trace.governing_forces:
        return False
    return bool((least_load(trace) - pressing_work(trace)).min() < 0 <= least_load(trace).min())


@once_per_trace
def _shortfall(trace: Trace) -> Floats:
    """How much more must hold the follower on, to keep the margin."""
    return trace.mechanism.design.margins.closing_force * lifting_load(trace) - holding_load(trace)


def _greatest_share(trace: Trace) -> float:
    return float(np.fmax.reduce(lifting_share(trace)))


def _contact_force(trace: Trace) -> Floats:
    """The least along the normal, without rounding noise. Where the follower jams, a load that pulls stands in."""
    load, normal = least_load(trace), least_normal(trace)
    if normal.min() > 1e-12 * normal.max() > 0:
        return normal
    normal = np.where(np.isnan(normal) & (load < 0), load, normal)
    return np.where(np.abs(normal) < 1e-12 * np.fmax.reduce(np.abs(normal)), 0.0, normal)


def _least_force_to_aim_for(trace: Trace) -> float | None:
    """What the least contact force would be with the preload that just keeps the margin."""
    load = least_load(trace) + _shortfall(trace).max()
    aim = float(np.fmin.reduce(normal_force_range(trace, load, load)[0]))
    return max(aim, 0.0) if np.isfinite(aim) else None


def _throwing_corners(mechanism: Mechanism) -> list[float]:
    """A rigid follower that has mass leaves the cam wherever its velocity drops at once."""
    return felt_corners(mechanism) if mechanism.loading and mechanism.loading.has_mass and not mechanism.elastic else []


def _share_between_cams(trace: Trace) -> Floats | None:
    """The guide's share with the stem midway between the cams of a pair, if both of them push."""
    mechanism, loads = trace.mechanism, wall_loads(trace)
    if not (mechanism.kind.has_second_tip and mechanism.bearings and loads and all(each.force.any() for each in loads)):
        return None
    offset, both_ways = PLATE_PITCH * (mechanism.design.cam.width or 0.0) / 2, not mechanism.cycle.repeats
    shares = [
        friction_share(wall.mechanism.bearings, wall.thrust, wall.follower_motion[1], both_ways, offset) * (force > 0)
        for wall, force in loads
    ]
    return np.asarray(np.max(shares, axis=0))


def _share_if_unforked(trace: Trace) -> Floats | None:
    """The guide's share with a plain stem to one side of the cam. None where its own share has that in it already."""
    mechanism = trace.mechanism
    follower = mechanism.design.follower
    if (between := _share_between_cams(trace)) is not None:
        return between
    beside = not follower.stem_diameter if mechanism.kind.grooved else follower.beside_cam and follower.stem_diameter
    if not (beside and mechanism.bearings and mechanism.stem_outboard):
        return None
    rate, both_ways = trace.follower_motion[1], not mechanism.cycle.repeats
    return friction_share(mechanism.bearings, trace.thrust, rate, both_ways, mechanism.stem_outboard)


class Jamming(Criterion):
    id, title, order = "jamming", "Jamming", 100
    explanation = """
        The sideways push of the cam is carried by the guide's two bearings, whose friction resists the slide. At
        100% the friction takes all of the push, and no force can move the follower. Friction is never known well,
        so the check warns unless the slide would still move with `margins.jamming` times as much, 2 by default.
        Without a guide it is not checked, and the summary says so if you allow a pressure angle that passes 45°.
        Over a groove, a plain stem is pushed from one side too. That is counted if its diameter is given, and warns
        if not. It also warns for a stem of a given diameter beside the cam, which may be forked, and for one
        between the two cams of a pair, if both push.

        **To mend it,** lower the pressure angle, move the near bearing closer to the cam, or spread the bearings
        apart.
    """
    quantity = u.PERCENT
    on_every_surface = greater_is_worse = root_cause = True
    remedies = more("loads", "guide", "far"), Measure.ENLARGE, less("loads", "guide", "friction"), Measure.LENGTHEN

    def limit(self, mechanism: Mechanism) -> float:
        return 100.0

    def asked_for(self, trace: Trace) -> bool:
        """Past 45° the cam pushes harder across the slide than along it. A limit that low has failed already."""
        mechanism = trace.mechanism
        if mechanism.kinematics.guide.turn_per_travel or (mechanism.design.limits.pressure_angle or 0.0) <= 45:
            return False
        return any(np.abs(each.contact.pressure_angle).max() > 45 for each in surface_traces(trace))

    def margin(self, trace: Trace) -> Margin | None:
        return 1 - trace.friction_share if trace.mechanism.bearings else None

    def reserve(self, trace: Trace) -> Margin | None:
        """The share grows in proportion to the coefficient of friction."""
        return 1 - trace.mechanism.design.margins.jamming * trace.friction_share if trace.mechanism.bearings else None

    def caution(self, trace: Trace) -> Margin | None:
        share = _share_if_unforked(trace)
        return None if share is None else 1 - trace.mechanism.design.margins.jamming * share

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        if trace.mechanism.kinematics.guide.turn_per_travel:
            return not_judged("An arm has no guide to jam in. Its pivot is taken as free of friction.")
        if trace.mechanism.bearings is None:
            return not_judged("It needs the guide's friction and the places of its bearings.")
        value, angle = highest(trace.angle, 100 * trace.friction_share)
        factor = trace.mechanism.design.margins.jamming
        message = (
            f"Friction in the guide takes up to {value:.3g}% of the cam's push, at {degrees(angle)}. The follower "
            f"would jam at 100%, and the margin of {factor:g} allows {'only ' if verdict.marginal else ''}"
            f"{100 / factor:.3g}%."
        )
        if verdict.status == "fail":
            message = (
                f"The follower jams {over(verdict.ranges, trace.mechanism.cycle.repeats)}: "
                f"friction in the guide would take {value:.0f}% of the cam's "
                f"push at {degrees(angle)}."
            )
        if verdict.broken and (unforked := _share_if_unforked(trace)) is not None:
            message += " A stem that is not in line with the tip is pushed from one side, which makes it at least "
            message += f"{100 * np.nanmax(unforked, initial=0):.3g}%."
        if not trace.mechanism.cycle.repeats:
            message += " That covers the way back too."
        advice = "Lower the pressure angle, spread the bearings or bring them nearer."
        return Finding(message, value, self.limit(trace.mechanism), angle, advice, aim=100 / factor)

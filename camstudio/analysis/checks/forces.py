"""Checks on the forces between cam and follower."""

import numpy as np

from camstudio.analysis.check import at_angles, listed, over
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.crossover import crossovers
from camstudio.analysis.lift_off import jump_speed
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.sampling import highest, lowest, where_positive
from camstudio.analysis.shape import convex_corners
from camstudio.design import units as u
from camstudio.design.units import degrees
from camstudio.dynamics.loading import missing_loads

UNBOUNDED = "At this resonance the vibration grows without bound"


class ContactLoss(Criterion):
    id, title, order = "contact-loss", "Contact loss", 80
    explanation = """
        While the follower slows towards the top of its lift, only the spring and the external load keep it on the
        cam. If its inertia wins, it flies off and lands with a blow.

        **To mend it,** raise the preload or spring rate, lighten the follower, slow down, or use a groove or a
        conjugate pair.
    """
    quantity = u.FORCE
    essential = True
    remedies = (
        more("loads", "preload"),
        more("spring", "free_length"),
        less("speed"),
        Measure.LENGTHEN,
        Measure.OTHER_LAW,
        more("loads", "spring_rate"),
        less("loads", "mass"),
        less("loads", "inertia"),
        Measure.NEW_SPRING,
        Measure.MATCH,
        Measure.BLEND,
    )

    def margin(self, trace: Trace) -> Margin | None:
        mechanism = trace.mechanism
        if not trace.governing_forces:
            return np.nan if mechanism.elastic else None
        if mechanism.opposite:
            return 1.0
        if _throwing_corners(mechanism):
            return -1.0
        # The load has the contact force's sign, and unlike that force it is known even where the follower jams.
        load = trace.load * np.sign(trace.contact.normal_velocity_ratio)
        return load / np.maximum(np.abs(load).max(axis=-1, keepdims=True), 1e-300) + 1e-12

    def caution(self, trace: Trace) -> Margin | None:
        """A force of just 0 holds nothing."""
        margin = self.margin(trace)
        return None if margin is None else margin - 2e-12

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
            "max_normal_force": float(forces.normal.max()),
            "min_normal_force": float(forces.normal.min()),
        }
        if mechanism.opposite:
            message = f"The {mechanism.kind.holder_noun} holds the follower at any speed."
            return Finding(message, results=results | {"jump_speed": None})
        if corners := _throwing_corners(mechanism):
            message = (
                f"The follower is thrown off at {listed([degrees(corner) for corner in corners])} at any speed, "
                "because its velocity drops at once."
            )
            return Finding(message, None, 0.0, corners[0], "Remove the jump in velocity.", at_angles(corners), results)

        normal = np.where(np.isnan(forces.normal) & (trace.load < 0), trace.load, forces.normal)
        normal = np.where(np.abs(normal) < 1e-12 * np.fmax.reduce(np.abs(normal)), 0.0, normal)
        value, angle = lowest(trace.angle, normal)
        if verdict.status == "warn":
            message = f"Nothing holds the follower on the cam at {degrees(angle)}, so it will rattle."
            return Finding(message, value, 0.0, angle, "Add some preload.", at_angles([angle]), results)
        if verdict.status == "pass":
            jump = "No speed makes it jump." if speed is None else f"It would jump at {design.show(speed, u.SPEED)}."
            jump = "That allows for the train's vibration." if mechanism.elastic else jump
            message = f"The follower stays on, with {design.show(value, u.FORCE)} to spare at {degrees(angle)}. {jump}"
            return Finding(message, value, 0.0, angle, results=results)
        ranges = where_positive(trace.angle, -normal)
        slower = (
            f"run below {design.show(speed, u.SPEED)}, the jump speed" if speed else "reduce the load that lifts it"
        )
        if mechanism.elastic:
            slower = "find a safe speed in the speed sweep. The drag of the train's damping counts here too"
        message = (
            f"The follower is thrown off {over(ranges)}: the contact force falls to {design.show(value, u.FORCE)} at "
            f"{degrees(angle)}."
        )
        advice = f"{'Lengthen the spring' if design.spring else 'Raise the preload'}, or {slower}."
        return Finding(message, value, 0.0, angle, advice, ranges, results)


def _throwing_corners(mechanism: Mechanism) -> list[float]:
    """A rigid follower that has mass leaves the cam wherever its velocity drops at once."""
    return (
        convex_corners(mechanism) if mechanism.loading and mechanism.loading.inertia and not mechanism.elastic else []
    )


class Crossover(Criterion):
    id, title, order = "crossover", "Crossover shock", 90
    explanation = """
        In a groove or a conjugate pair, the load changes from one surface to the other whenever the force changes
        sign. The tip crosses the backlash freely and strikes the far side. In a groove the roller must also reverse
        its spin.

        **To mend it,** reduce the backlash, or hold the follower on one side with a spring.
    """
    quantity = u.VELOCITY

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.opposite is not None

    def caution(self, trace: Trace) -> Margin | None:
        if not trace.governing_forces:
            return None
        return -1.0 if any(speed for _, speed in crossovers(trace)) else 1.0

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design = trace.mechanism.design
        if not trace.governing_forces:
            return not_judged(f"It needs {listed(missing_loads(design) or ['a steady state'])}.")
        if not (found := crossovers(trace)):
            return Finding("The load stays on one side all the way round.", 0.0, 0.0)
        angles = [angle for angle, _ in found]
        where = f"The load changes {trace.mechanism.kind.wall_noun} at {listed([degrees(each) for each in angles], 6)}."
        if design.cam.clearance is None:
            return not_judged(f"{where} To judge the shock, give the backlash.", None, angles[0])
        angle, speed = max(((angle, speed or 0.0) for angle, speed in found), key=lambda each: round(each[1], 6))
        blow = "It strikes no blow."
        if verdict.broken:
            blow = f"Across the backlash it strikes at up to {design.show(speed, u.VELOCITY)}, after {degrees(angle)}."
        advice = "Reduce the backlash, or hold the follower on one side with a spring."
        return Finding(f"{where} {blow}", speed, 0.0, angle, advice, at_angles(angles), {"crossover_speed": speed})


class Jamming(Criterion):
    id, title, order = "jamming", "Jamming", 100
    explanation = """
        The sideways push of the cam is carried by the guide's two bearings, whose friction resists the slide. At
        100% the friction takes all of the push, and no force can move the follower.

        **To mend it,** lower the pressure angle, move the near bearing closer to the cam, or spread the bearings
        apart.
    """
    quantity = u.PERCENT
    on_every_surface = greater_is_worse = root_cause = True
    remedies = more("loads", "guide", "far"), Measure.ENLARGE, less("loads", "guide", "friction"), Measure.LENGTHEN

    def limit(self, mechanism: Mechanism) -> float:
        return 100.0

    def margin(self, trace: Trace) -> Margin | None:
        return 1 - trace.friction_share if trace.mechanism.bearings else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        if trace.mechanism.kinematics.guide.turn_per_travel:
            return not_judged("An arm has no guide to jam in. Its pivot is taken as free of friction.")
        if trace.mechanism.bearings is None:
            return not_judged("It needs the guide's friction and the places of its bearings.")
        value, angle = highest(trace.angle, 100 * trace.friction_share)
        message = (
            f"Friction in the guide takes up to {value:.3g}% of the cam's push, at {degrees(angle)}. "
            "The follower would jam at 100%."
        )
        if verdict.broken:
            message = (
                f"The follower jams {over(verdict.ranges)}: friction in the guide would take {value:.0f}% of the cam's "
                f"push at {degrees(angle)}."
            )
        if not trace.mechanism.cycle.repeats:
            message += " That covers the way back too."
        advice = "Lower the pressure angle, spread the bearings or bring them nearer."
        return Finding(message, value, self.limit(trace.mechanism), angle, advice)

"""The check on a blow of the follower on the cam."""

from camstudio.analysis.check import at_angles, listed
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.impact import impact_of
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import less, more
from camstudio.design import units as u
from camstudio.design.units import degrees


@once_per_trace
def _with_standing_load(trace: Trace) -> tuple[float, float] | None:
    """The fatigue factor, and the normal force that already stands on the cam.

    The balance of energy leaves that force out, which matters under a gentle blow.
    """
    mechanism, impact = trace.mechanism, impact_of(trace)
    if not (impact and impact.force and impact.fatigue_factor is not None and mechanism.pair):
        return None
    at = mechanism.at([impact.angle])
    standing = max(float(at.closing_load[0] / at.contact.normal_velocity_ratio[0]), 0.0) if mechanism.loading else 0.0
    power = 1 / 3 if mechanism.pair.crown else 1 / 2  # of the force, in the stress
    return impact.fatigue_factor * (impact.force / (impact.force + standing)) ** power, standing


class ImpactFatigue(Criterion):
    id, title, order = "impact", "Impact", 170
    explanation = """
        A blow, such as a landing after a jump, is stopped by the train's stiffness. The force follows from the
        balance of energy, and the standing load is added. A fatigue factor below 1 fails.

        **To mend it,** soften the blow, widen the cam, or use a stronger material.
    """
    remedies = (
        more("cam", "width"),
        less("impact", "stiffness"),
        less("impact", "velocity"),
        less("impact", "drop_height"),
        more("loads", "preload"),
        less("speed"),
    )

    def applies(self, mechanism: Mechanism) -> bool:
        """A landing after a jump is no concern of the map's, on which contact loss has failed already."""
        crosses = mechanism.opposite and mechanism.design.cam.clearance and mechanism.elastic
        return bool(not mechanism.varied or mechanism.design.impact or crosses)

    def can_be_mapped(self, mechanism: Mechanism) -> bool:
        return False

    def limit(self, mechanism: Mechanism) -> float:
        return 1.0

    def margin(self, trace: Trace) -> Margin | None:
        found = _with_standing_load(trace)
        return found[0] - self.limit(trace.mechanism) if found else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        design, pair, impact, found = trace.mechanism.design, trace.mechanism.pair, impact_of(trace), ""
        if impact is None:
            return None
        if impact.speed is not None:
            found = f"The {impact.cause} at {degrees(impact.angle)} comes at {design.show(impact.speed, u.VELOCITY)}"
            found += f", with a force of {design.show(impact.force, u.FORCE)}" if impact.force else ""
            found += f" and a contact stress of {design.show(impact.stress, u.STRESS)}. " if impact.stress else ". "
        if not (judged := _with_standing_load(trace)) or not pair:
            return not_judged(f"{found}To judge it, give {listed(impact.needs)}.", None, impact.angle)
        factor, standing = judged
        if weak := [part for part, each in pair.materials.items() if not (each and each.tensile_strength)]:
            found += f"The {weak[0]} has no tensile strength to judge. "
        message = f"{found}With the standing {design.show(standing, u.FORCE)} added, the fatigue factor is {factor:.3g}"
        message += ", below 1." if verdict.broken else ", and 1 is needed."
        advice = "Soften the blow, widen the cam, or use a stronger material."
        return Finding(message, factor, self.limit(trace.mechanism), impact.angle, advice, at_angles([impact.angle]))

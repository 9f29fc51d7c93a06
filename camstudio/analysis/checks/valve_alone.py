"""The check that a valve keeps up with a rocker or a finger that has a closing load of its own."""

import numpy as np

from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import less, more
from camstudio.arrays import Floats
from camstudio.design import units as u


@once_per_trace
def _at_the_valve(trace: Trace) -> tuple[Floats, Floats]:
    """What closes the open valve, and what would leave it behind. A working load that presses is left out."""
    loading, slope = trace.mechanism.loading, trace.slopes[1]
    assert loading
    assert trace.timed is not None
    tool = loading.tool
    holding = (loading.preload + loading.rate * trace.follower_motion[0]) * slope + trace.valve_spring_force
    # With no mass of its own, the valve's is somewhere in the follower's.
    lifting = -tool.mass * trace.timed[2] if tool and tool.mass else -loading.inertia * trace.travel[2] * slope
    if tool:
        work = trace.tool_resistance - tool.force - trace.valve_spring_force
        holding = holding + np.maximum(tool.force, 0)
        lifting = lifting + np.maximum(-tool.force, 0) + np.maximum(-work, 0)
    return holding, lifting


def _spare(trace: Trace, factor: float) -> Floats:
    """As a share of the greater force."""
    holding, lifting = _at_the_valve(trace)
    share = (holding - factor * lifting) / np.maximum(np.maximum(holding, np.abs(factor * lifting)), 1e-30)
    return np.where(trace.valve_open, share + 1e-9, 1.0)


class ValveAlone(Criterion):
    id, title, order = "valve-alone", "Valve on its own spring", 81
    explanation = """
        A push rod or a finger's pad cannot pull. So a lifter spring, or any other load that closes the follower, does
        nothing to close the valve, though contact loss counts it for the whole train. With such a load, this check
        fails if the valve's own spring cannot make it follow, and warns unless that keeps `margins.closing_force`. The
        train is taken as rigid. With no `tool.mass`, all of the moving mass is taken to be the valve's. It is listed
        only when it warns or fails.

        The design's own spring is always taken to be the valve's, wherever `valve.spring_at` has its figures measured.
        Give a lifter's spring as `loads.external_force`.

        **To mend it,** raise the valve spring's preload or rate, lighten the valve, or slow down.
    """
    quantity = u.FORCE
    remedies = more("loads", "preload"), more("spring", "free_length"), less("speed"), less("tool", "mass")

    def applies(self, mechanism: Mechanism) -> bool:
        loading = mechanism.loading if mechanism.lash and mechanism.design.tool else None
        return bool(loading and (loading.external > 0 or loading.weight))

    def margin(self, trace: Trace) -> Margin | None:
        return _spare(trace, 1.0)

    def reserve(self, trace: Trace) -> Margin | None:
        return _spare(trace, trace.mechanism.design.margins.closing_force)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not verdict.broken:
            return None
        design, floats = trace.mechanism.design, verdict.status == "fail"
        factor = design.margins.closing_force
        worst = int(_spare(trace, 1.0 if floats else factor).argmin())
        holding, lifting = (float(each[worst]) for each in _at_the_valve(trace))
        lead = "The valve floats" if floats else f"The valve is short of a margin of {factor:g} on float"
        message = (
            f"{lead}: it needs {design.show(lifting, u.FORCE, 3)} to follow, and has "
            f"{design.show(holding, u.FORCE, 3)}. A load on the follower cannot pull it shut."
        )
        advice = "Strengthen the valve's own spring, or slow down."
        return Finding(message, holding - lifting, 0.0, float(trace.angle[worst]), advice, aim=(factor - 1) * lifting)

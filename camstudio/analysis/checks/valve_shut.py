"""The check on what holds a shut valve on its seat."""

from typing import NamedTuple

import numpy as np

from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import more
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.dynamics.loading import gravity_of


class _OnTheSeat(NamedTuple):
    """Forces at the valve, each with a last axis of length 1."""

    holding: Floats
    pulling: Floats
    weight: Floats | float  # the valve's own, which opens it if it hangs

    def spare(self, against: Floats) -> Floats:
        """What holds it beyond this force, as a share of the greater."""
        return (self.holding - against) / np.maximum(np.maximum(self.holding, against), 1e-30)


@once_per_trace
def _on_the_seat(trace: Trace) -> _OnTheSeat:
    """A working load that presses is left out, as the engine also turns without firing."""
    mechanism, design = trace.mechanism, trace.mechanism.design
    loading, lash = mechanism.loading, mechanism.lash
    assert loading
    assert lash
    tool, lift = loading.tool, np.array([lash.size])
    travel, slope = mechanism.kinematics.transmission.slopes(lift, 1)
    holding = loading.holding(travel) * slope
    pulling = holding - loading.closing(travel) * slope
    if design.tool:  # a push rod or a pad cannot pull, so of the follower's loads only a net push reaches the valve
        holding = (loading.preload + loading.rate * travel) * slope
        pulling = np.maximum(holding - loading.closing(travel) * slope, 0)
    if loading.valve_spring:
        holding = holding + loading.valve_spring.preload
    if tool:
        holding, pulling = holding + np.maximum(tool.force, 0), pulling + np.maximum(-tool.force, 0)
    if tool and tool.work:
        work = trace.tool_resistance - tool.force - trace.valve_spring_force
        pulling = pulling + np.where(trace.valve_open, 0.0, -work).max(axis=-1, keepdims=True, initial=0.0)
    mass = (tool.mass if tool else 0.0) if design.tool else loading.inertia
    return _OnTheSeat(holding, pulling, mass * gravity_of(design))


class SeatForce(Criterion):
    id, title, order = "seat-force", "Force on the seat", 81
    explanation = """
        While the valve is shut the cam carries nothing, and only the spring's preload seals it. The check fails if an
        external force, a tool's force or a working load pulls it off its seat. It warns unless what holds it there is
        `margins.closing_force` times those and the valve's own weight together. It is listed only when it warns or
        fails. Pressure in the port counts only if you give it as a load, and a real spring needs far more than this
        least preload to resist it. Behind a rocker or a finger, a load on the follower cannot hold the valve shut.

        **To mend it,** raise the preload.
    """
    quantity = u.FORCE
    remedies = more("loads", "preload"), more("spring", "free_length")

    def applies(self, mechanism: Mechanism) -> bool:
        return bool(mechanism.lash and mechanism.loading)

    def margin(self, trace: Trace) -> Margin | None:
        forces = _on_the_seat(trace)
        return forces.spare(forces.pulling) + 1e-9

    def reserve(self, trace: Trace) -> Margin | None:
        """A force of just 0 holds nothing, even where the valve has no weight."""
        return _on_the_seat(trace).spare(_needed(trace)) - 1e-9

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not verdict.broken:
            return None
        design, forces = trace.mechanism.design, _on_the_seat(trace)
        net = (forces.holding - forces.pulling).item() if abs(forces.spare(forces.pulling).item()) > 1e-9 else 0.0
        aim, shown = (_needed(trace) - forces.pulling).item(), design.show(abs(net), u.FORCE, 3)
        if net < 0:
            message = f"The valve cannot stay shut: its loads pull it off its seat with {shown} more than holds it on."
        elif net:
            message = (
                f"Only {shown} holds the valve on its seat. A margin of {design.margins.closing_force:g} over its "
                f"weight and any load that opens it needs {design.show(aim, u.FORCE, 3)}."
            )
        else:
            message = "Nothing holds the valve on its seat, so it will not seal."
        advice = "Lengthen the spring." if design.spring else "Raise the preload."
        return Finding(message, net, 0.0, advice=advice, ranges=(), aim=aim)


def _needed(trace: Trace) -> Floats:
    forces = _on_the_seat(trace)
    return trace.mechanism.design.margins.closing_force * (forces.pulling + forces.weight)

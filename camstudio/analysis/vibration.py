"""Figures of the elastic train's steady vibration."""

import numpy as np

from camstudio.analysis.closing_force import held_by_spring
from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.sampling import Peak, highest
from camstudio.arrays import Floats


@once_per_trace
def amplification(trace: Trace) -> float | None:
    """The load's peak acceleration over that of the wanted motion."""
    shaft = trace.mechanism.shaft
    if not trace.output or not shaft:
        return None
    wanted = shaft.in_time(trace.angle, trace.wanted) if trace.mechanism.wanted else trace.timed
    assert wanted is not None
    commanded = _judged(trace, wanted[2]).max()
    return float(felt_acceleration(trace).max() / commanded) if commanded > 0 else None


@once_per_trace
def felt_acceleration(trace: Trace) -> Floats:
    """The size of the load's, where it is judged."""
    assert trace.output
    return _judged(trace, trace.output.acceleration)


def _judged(trace: Trace, acceleration: Floats) -> Floats:
    """A valve's blows at the lash and on the seat are no resonance, and have checks of their own."""
    return np.abs(acceleration) * held_by_spring(trace) if trace.mechanism.lash else np.abs(acceleration)


def dwell_vibrations(trace: Trace) -> dict[int, Peak]:
    """The amplitude in lift units, by the index of each segment that stands still."""
    program, piece = trace.mechanism.program, trace.stations.piece
    if not trace.output:
        return {}
    which = program.segment_of[piece]
    within = {index: which == index for index in sorted(set(program.segment_of[program.still].tolist()))}
    ringing = np.abs(trace.output.ringing)
    return {index: highest(trace.angle[here], ringing[here]) for index, here in within.items() if here.any()}

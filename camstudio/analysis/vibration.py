"""Figures of the elastic train's steady vibration."""

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.sampling import Peak, highest


@once_per_trace
def amplification(trace: Trace) -> float | None:
    """The load's peak acceleration over that of the wanted motion."""
    shaft = trace.mechanism.shaft
    if not trace.output or not shaft:
        return None
    commanded = np.abs(shaft.in_time(trace.angle, trace.wanted)[2]).max()
    return float(np.abs(trace.output.acceleration).max() / commanded) if commanded > 0 else None


def dwell_vibrations(trace: Trace) -> dict[int, Peak]:
    """The amplitude in lift units, by the index of each segment that stands still."""
    program, piece = trace.mechanism.program, trace.stations.piece
    if not trace.output:
        return {}
    which = program.segment_of[piece]
    return {
        int(index): highest(trace.angle[which == index], np.abs(trace.output.ringing[which == index]))
        for index in np.unique(which[program.still[piece]])
    }

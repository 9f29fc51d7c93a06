"""Where the load changes from one wall to the other, and the blow that follows."""

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.arrays import Floats, Indices, without_noise
from camstudio.dynamics.backlash import landings

_MOST = 200

Crossover = tuple[float, float | None]


@once_per_trace
def crossovers(whole: Trace) -> list[Crossover]:
    """Each one's cam angle, and the speed in lengths per second of the hardest blow before the next.

    The blow may be on the far wall, or back on the wall that the tip left. The speed is along the normal, and None
    without a backlash or a blow. An open cam's are those of both ways.
    """
    mechanism = whole.mechanism
    shaft = mechanism.shaft
    if not (mechanism.opposite and mechanism.loading and shaft and whole.governing_forces):
        return []
    trace = mechanism.fine
    stations, time = np.arange(len(trace.angle)), shaft.time(trace.angle)
    if mechanism.cycle.repeats:
        found = _round_the_turn(trace, time, shaft.period)
    else:
        load, drag = trace.closing_load + trace.inertia_load, trace.drag_load
        there, _ = _along(trace, stations, time, load + drag)
        back, _ = _along(trace, stations[::-1], -time[::-1], (load - drag)[::-1])
        found = there + [(-moment, speed) for moment, speed in back]
    angles = shaft.angle_at(np.array([moment for moment, _ in found]) % shaft.period).round(6) % 360
    hardest_last = sorted(zip(angles.tolist(), (speed for _, speed in found), strict=True), key=_by_angle_and_speed)
    return list(dict(hardest_last).items())[:_MOST]


def _by_angle_and_speed(crossover: Crossover) -> tuple[float, float]:
    return crossover[0], crossover[1] or 0.0


def _round_the_turn(trace: Trace, time: Floats, period: float) -> list[tuple[float, float | None]]:
    """From where the load is greatest. If the follower is in the air even there, the second of three turns counts."""
    count, first = len(time), int(np.abs(trace.load).argmax())
    for turns in (1, 3):
        laps, stations = np.divmod(np.arange(first, first + turns * count + 1), count)
        found, aloft = _along(trace, stations, time[stations] + laps * period, trace.load[stations])
        if turns == 1 and not aloft:
            return found
    return [each for each in found if 1 <= (each[0] - time[first]) / period < 2]


def _along(
    trace: Trace, stations: Indices, time: Floats, load: Floats
) -> tuple[list[tuple[float, float | None]], bool]:
    """Passing these stations at these times: each change of wall's time and blow, and whether it ends in the air."""
    loading, backlash, far = trace.mechanism.loading, trace.mechanism.design.cam.clearance, trace.opposite
    assert loading
    assert far
    inertia = loading.inertia
    if elastic := trace.mechanism.elastic:  # the tappet flies with the load
        inertia = elastic.chain.carried_mass - (loading.tool.middle_inertia if loading.tool else 0.0)
    changes = _sign_changes(time, load)
    speeds, aloft = np.zeros(len(changes)), False
    if len(changes) and backlash and loading.has_mass:
        ratios = [np.abs(each.contact.normal_velocity_ratio[stations]) for each in (trace, far)]
        of_tool = trace.tool_inertia[stations] if np.ndim(trace.tool_inertia) else trace.tool_inertia
        blows, aloft = landings(loading, time, load, backlash / ratios[1], inertia + of_tool)
        for blow in blows:
            which = max(int(np.searchsorted(changes, blow.time)) - 1, 0)
            speeds[which] = max(speeds[which], blow.speed * np.interp(blow.time, time, ratios[blow.on_far_wall]))
        speeds[speeds < 1e-6 * np.abs(trace.travel[1] * ratios[0].max()).max()] = 0.0  # a graze, within rounding
    return [(moment, speed or None) for moment, speed in zip(changes.tolist(), speeds.tolist(), strict=True)], aloft


def _sign_changes(time: Floats, load: Floats) -> Floats:
    """The times at which the load takes its new sign. After a stretch with no load, that is the stretch's end."""
    load = without_noise(load)
    loaded = np.flatnonzero(load)
    after = loaded[1:][np.diff(np.sign(load[loaded])) != 0]
    share = load[after - 1] / (load[after - 1] - load[after])
    return time[after - 1] + share * (time[after] - time[after - 1])

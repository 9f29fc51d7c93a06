"""Checks across all of a cam's surfaces, and the crossovers from one to the other."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from camstudio.analysis.check import SEVERITY, Check, Subject, listed
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.sampling import sampled
from camstudio.design.units import VELOCITY, degrees
from camstudio.dynamics.loading import missing_loads

_GREATER_IS_WORSE = ("pressure-angle", "face-width", "jamming")


def wall_traces(trace: Trace) -> list[Trace]:
    return [trace, *map(sampled, trace.mechanism.others)]


def on_every_wall(checker: Callable[[Trace], Check | None]) -> Callable[[Trace], Check | None]:
    """The worst of the surfaces speaks for them all."""

    def worst(trace: Trace) -> Check | None:
        if not trace.mechanism.others:
            return checker(trace)
        found = [(check, each.mechanism.wall) for each in wall_traces(trace) if (check := checker(each))]
        if not found:
            return None
        sign = -1 if found[0][0].id in _GREATER_IS_WORSE else 1
        check, wall = min(
            found,
            key=lambda pair: (
                SEVERITY[pair[0].status],
                np.inf if pair[0].value is None else round(sign * pair[0].value, 8),
            ),
        )
        results = {
            name: (min if name.startswith("min") else max)(
                (value for each, _ in found if (value := each.results.get(name)) is not None), default=None
            )
            for name in check.results
        }
        message = f"{wall.place}: {check.message[0].lower()}{check.message[1:]}" if wall.place else check.message
        return replace(check, message=message, results=results, wall=wall)

    return worst


@lru_cache(maxsize=3)
def crossovers(whole: Trace) -> list[tuple[float, float | None]]:
    """Where the load changes wall, and how fast the tip strikes after crossing the backlash, if that is given.

    While it crosses, nothing holds it, so its motion against the cam is the load over its inertia. The speed is None
    if the load turns back before it gets there.
    """
    mechanism = whole.mechanism
    if not (mechanism.opposite and mechanism.loading and mechanism.shaft and whole.governing_forces):
        return []
    trace, backlash = mechanism.fine, mechanism.design.cam.clearance
    load, time = trace.load, mechanism.shaft.time(trace.angle)
    loaded = np.flatnonzero(np.abs(load) > 1e-9 * np.abs(load).max())
    signs = np.sign(load[loaded])
    found: list[tuple[float, float | None]] = []
    for first in loaded[signs != np.roll(signs, 1)][:200].tolist():
        ahead = np.arange(first - 1, first + len(load) - 1)
        push, clock = (
            load[ahead % len(load)] * np.sign(load[first]),
            time[ahead % len(load)] + ahead // len(load) * mechanism.shaft.period,
        )
        clock[0] += (clock[1] - clock[0]) * -push[0] / (push[1] - push[0])
        angle, speed = float(mechanism.shaft.angle_at(clock[0] % mechanism.shaft.period)), None
        if backlash and mechanism.loading.inertia:
            push[0], steps = 0.0, np.diff(clock)
            acceleration = push[: np.append(push < 0, True).argmax() + 1] / mechanism.loading.inertia
            steps = steps[: len(acceleration) - 1]
            velocity = np.append(0, np.cumsum(steps * (acceleration[1:] + acceleration[:-1]) / 2))
            way = np.append(
                0, np.cumsum(steps * (velocity[:-1] + steps * (2 * acceleration[:-1] + acceleration[1:]) / 6))
            )
            lever = float(trace.contact.lever[first])
            if way[-1] * lever >= backlash:
                # Under a load that grows from zero, the cube of the speed goes as the square of the way.
                speed = float(np.interp((backlash / lever) ** (2 / 3), np.maximum(way, 0) ** (2 / 3), velocity)) * lever
        found.append((round(angle, 6) % 360, speed))
    return sorted(found, key=lambda each: each[0])


def crossover(trace: Trace) -> Check | None:
    design = trace.mechanism.design
    subject = Subject("crossover", "Crossover shock", design.unit(VELOCITY))
    if trace.opposite is None:
        return None
    if not trace.governing_forces:
        return subject.skipped(f"It needs {listed(missing_loads(design) or ['a steady state'])}.")
    found = crossovers(trace)
    if not found:
        return subject.verdict("pass", "The load stays on one side all the way round.", 0.0, 0.0)
    surface = "wall" if design.closure == "groove" else "cam"
    where = f"The load changes {surface} at {listed([degrees(angle) for angle, _ in found], 6)}."
    if design.cam.clearance is None:
        return subject.skipped(f"{where} To judge the shock, give the backlash.", None, found[0][0])
    angle, speed = max(((angle, speed or 0.0) for angle, speed in found), key=lambda each: round(each[1], 6))
    if not speed:
        return subject.verdict("pass", f"{where} It strikes no blow.", 0.0, 0.0, angle, crossover_speed=0.0)
    message = (
        f"{where} Across the backlash it strikes at up to {design.show(speed, VELOCITY)}, after {degrees(angle)}. "
        "Reduce the backlash, or hold the follower on one side with a spring."
    )
    return subject.verdict(
        "warn", message, speed, 0.0, angle, tuple((each, each) for each, _ in found), crossover_speed=speed
    )

"""A valve train stepped through time by scipy. It shares no code with camstudio, and no way of working.

It is in SI units and in the follower's own travel, with a finger's exact geometry, and it looks for no events.
"""

import math
from types import SimpleNamespace

import numpy as np
from scipy.integrate import odeint, solve_ivp
from scipy.optimize import brentq

from tests.valve.trains import lobe


def seat_damping_ratio(restitution):
    """By throwing a unit mass at a unit spring."""

    def rebound(ratio):
        def free(_, y):
            return y[0] + 2 * ratio * y[1]

        free.terminal, free.direction = True, -1
        hit = solve_ivp(lambda _, y: [y[1], -free(_, y)], (0, 9), [0, 1], events=free, rtol=1e-10, atol=1e-12)
        return -hit.y[1, -1]

    return brentq(lambda ratio: rebound(ratio) - restitution, 1e-3, 3)


def _linkage(design):
    """The valve's lift and its two derivatives at a travel; the travel at a lift; and the tip's reach."""
    tool = design.tool
    if tool is None or tool.linkage == "ratio":
        ratio = tool.ratio if tool else 1.0
        return (lambda q: (ratio * q, ratio, 0.0)), (lambda x: x / ratio), 1.0
    crank, start = tool.crank / 1e3, math.radians(tool.crank_angle - tool.direction)

    def valve(q):
        return (
            crank * (math.cos(start - q) - math.cos(start)),
            crank * math.sin(start - q),
            -crank * math.cos(start - q),
        )

    return valve, (lambda x: start - math.acos(x / crank + math.cos(start))), design.follower.arm_length / 1e3


def integrate(design, turns=2, samples=14_400):
    """The last turn, in mm, N and cam degrees, of a design on the `lobe` whose spring acts at the valve."""
    valve_at, travel_at, reach = _linkage(design)
    train, loads, given = design.train, design.loads, design.valve
    lash, rate, preload, period = given.lash / 1e3, loads.spring_rate * 1e3, loads.preload, 60 / design.speed
    own, valve_mass = loads.mass or loads.inertia, design.tool.mass if design.tool else 0.0
    closed, full = travel_at(lash), travel_at(lobe(100)[0] / 1e3)
    # The dampers are constant, and sized for the ratio's middle.
    squares = [valve_at(q)[1] ** 2 for q in np.linspace(0, full, 200)]
    middle = (min(squares) + max(squares)) / 2
    mass, zeta = own + valve_mass * middle, train.damping_ratio
    rod = train.stiffness * 1e3 * reach**2
    rod_damper = 2 * zeta * math.sqrt((rod + rate * middle) * mass)
    seat = (given.seat_stiffness or 1e5) * 1e3
    seat_damper = 2 * seat_damping_ratio(given.restitution or 0.5) * math.sqrt(seat * mass / middle)
    tappet, shaft = (train.mass or 0.0) * reach**2, (train.camshaft_mass or 0.0) * reach**2
    contact, bending = ((each or 0.0) * 1e3 * reach**2 for each in (train.contact_stiffness, train.camshaft_stiffness))
    contact, damper = (contact, 2 * zeta * math.sqrt(contact * tappet)) if tappet else (rod, rod_damper)

    def forces(time, y):
        q, p, b, dq, dp, db = y
        s, ds = lobe(360 * time / period)
        cam = travel_at(s / 1e3)
        cam_rate = ds / 1e3 * 360 / period / valve_at(cam)[1]
        squeeze, closing = (cam + b - p, cam_rate + db - dp) if tappet else (cam + b - q, cam_rate + db - dq)
        on_cam = max(contact * squeeze + damper * closing, 0.0) if squeeze > 0 else 0.0
        x, gain, bend = valve_at(q)
        sunk = lash + preload / seat - x
        on_seat = max(seat * sunk - seat_damper * gain * dq, 0.0) if sunk > 0 else 0.0
        in_rod = rod * (p - q) + rod_damper * (dp - dq) if tappet else on_cam
        work = (
            (loads.work[0].force if loads.work[0].start < 360 * time / period % 360 < loads.work[0].end else 0.0)
            if loads.work
            else 0.0
        )
        at_valve = on_seat - preload - work - rate * (x - lash) - valve_mass * bend * dq**2
        ddq = (in_rod + gain * at_valve) / (own + valve_mass * gain**2)
        ddp = (on_cam - in_rod) / tappet if tappet else 0.0
        ddb = (-on_cam - bending * b - 2 * zeta * math.sqrt(bending * shaft) * db) / shaft if shaft else 0.0
        return [dq, dp, db, ddq, ddp, ddb], (x - lash, gain * dq, on_cam, on_seat, sunk)

    times = (turns - 1 + np.arange(samples) / samples) * period
    tolerance = np.repeat([1e-10, 1e-6], 3) / reach
    run = odeint(
        lambda y, t: forces(t, y.tolist())[0], [closed, closed, 0, 0, 0, 0], [0, *times],
        rtol=1e-8, atol=tolerance, hmax=period / 1440, mxstep=10**7,
    )[1:]  # fmt: skip
    lift, velocity, on_cam, on_seat, sunk = np.array(
        [forces(t, y)[1] for t, y in zip(times.tolist(), run.tolist(), strict=True)]
    ).T
    touches = np.flatnonzero((sunk[:-1] <= 0) & (sunk[1:] > 0))
    angle = np.arange(samples) * 360 / samples
    first = touches[angle[touches] > 100][0]
    return SimpleNamespace(
        angle=angle,
        lift=1e3 * lift,
        drive=on_cam * (1e3 if design.oscillating else 1),
        seat_force=on_seat,
        seating_velocity=-1e3 * velocity[touches].min(),
        bounce=max(-1e3 * sunk[first + 1 :].min(), 0.0),
    )

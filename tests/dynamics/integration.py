"""The follower train by plain time integration, in SI units, for a slide. It shares no code with camstudio."""

from bisect import bisect

import numpy as np
from scipy.integrate import odeint
from scipy.interpolate import CubicHermiteSpline

STEPS = 7200


def point_by_point(spline):
    """The same cubic spline, but quick at the single places that an integrator asks for."""
    knots, cubics = spline.x.tolist(), spline.c.T.tolist()

    def at(x, order=0):
        if not isinstance(x, float):
            return spline(x, order)
        x = float(x) % knots[-1] if spline.extrapolate == "periodic" else float(x)
        piece = bisect(knots, x, 1, len(cubics)) - 1
        (a, b, c, d), x = cubics[piece], x - knots[piece]
        return (d + x * (c + x * (b + x * a)), c + x * (2 * b + 3 * x * a), 2 * b + 6 * x * a)[order]

    return at


def integrate(analysis, turns, may_leave=False, points=720):
    """From rest. Returns the last turn's angles, the load's displacement in mm, and the contact spring's force."""
    design = analysis.design
    train, loads, period = design.train, design.loads, 60 / design.speed
    angles = np.linspace(0, 360, STEPS + 1)
    motion = analysis.at(angles).timed / 1000
    cubics = CubicHermiteSpline(angles * period / 360, motion[0], motion[1]).c.T.tolist()
    m, tappet, shaft_mass = loads.mass, train.mass or 0, train.camshaft_mass or 0
    k, kt, drag = 1000 * loads.spring_rate, 1000 * train.stiffness, 1000 * (loads.drag or 0)
    kc, ks = 1000 * (train.contact_stiffness or 0), 1000 * (train.camshaft_stiffness or 0)
    c, cc, cs = (2 * train.damping_ratio * each**0.5 for each in (m * (k + kt), tappet * kc, shaft_mass * ks))

    def forces(t, state):
        """On the load, the tappet and the shaft; and then the contact's force, and its spring's alone."""
        x, y, shaft, dx, dy, dshaft = state
        index, since = divmod(t, period / STEPS)
        a3, a2, a1, a0 = cubics[int(index) % STEPS]
        s, ds = a0 + since * (a1 + since * (a2 + since * a3)), a1 + since * (2 * a2 + 3 * since * a3)
        spring = kc * (s + shaft - y) if tappet else kt * (s + shaft - x)
        push = contact = spring + (cc * (ds + dshaft - dy) if tappet else c * (ds + dshaft - dx))
        if may_leave and min(spring, contact) < -loads.preload:
            push = -loads.preload
        link = kt * (y - x) + c * (dy - dx) if tappet else push
        return link - k * x - drag * dx, push - link, -push - ks * shaft - cs * dshaft, contact, spring

    def rates(t, state):
        state = state.tolist()
        on_load, on_tappet, on_shaft, _, _ = forces(t, state)
        return [*state[3:], on_load / m, tappet and on_tappet / tappet, shaft_mass and on_shaft / shaft_mass]

    times = (turns - 1 + np.arange(points) / points) * period
    path = odeint(rates, np.zeros(6), [0, *times], rtol=1e-10, atol=1e-13, mxstep=10**7, tfirst=True)[1:]
    force = [forces(t, state)[4 if may_leave else 3] for t, state in zip(times, path, strict=True)]
    return np.arange(points) * 360 / points, 1000 * path[:, 0], loads.preload + np.array(force)

"""The follower train by plain time integration, in SI units, for a slide. It shares no code with camstudio."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicHermiteSpline


def integrate(analysis, turns, may_leave=False, points=720):
    """From rest. Returns the last turn's angles, the load's displacement in mm, and the contact spring's force."""
    design = analysis.design
    train, loads, period = design.train, design.loads, 60 / design.speed
    angles = np.linspace(0, 360, 7201)
    motion = analysis.at(angles).timed / 1000
    cam = CubicHermiteSpline(angles * period / 360, motion[0], motion[1], extrapolate="periodic")
    masses = np.array([loads.mass, train.mass or 0, train.camshaft_mass or 0])
    used, k, kt = masses > 0, 1000 * loads.spring_rate, 1000 * train.stiffness

    kc, ks = 1000 * (train.contact_stiffness or 0), 1000 * (train.camshaft_stiffness or 0)
    overall = 1 / sum(1 / each for each in (kt, kc, ks) if each)
    c, cc, cs = 2 * train.damping_ratio * np.sqrt(masses * [k + overall, kc, ks])

    def forces(t, state):
        q, v = np.split(state, 2)
        (x, y, shaft), (dx, dy, dshaft) = (
            [each[np.count_nonzero(used[:n])] if used[n] else 0 for n in range(3)] for each in (q, v)
        )
        spring = kc * (cam(t) + shaft - y) if train.mass else kt * (cam(t) + shaft - x)
        contact = spring + cc * (cam(t, 1) + dshaft - dy)
        push = np.maximum(contact, -loads.preload) if may_leave else contact
        link = kt * (y - x) if train.mass else push
        return np.array([link - k * x - c * dx, push - link, -push - ks * shaft - cs * dshaft])[used], contact, spring

    def rates(t, state):
        return np.concatenate([np.split(state, 2)[1], forces(t, state)[0] / masses[used]])

    times = (turns - 1 + np.arange(points) / points) * period
    path = solve_ivp(rates, (0, turns * period), np.zeros(2 * used.sum()), "DOP853", times, rtol=1e-8, atol=1e-11)
    force = loads.preload + forces(times, path.y)[2 if may_leave else 1]
    return np.arange(points) * 360 / points, 1000 * path.y[0], force

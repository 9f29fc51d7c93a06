"""The follower train by plain time integration, in SI units, for a slide. It shares no code with camstudio."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicHermiteSpline
from scipy.linalg import sqrtm


def integrate(analysis, turns, may_leave=False, points=720):
    """From rest. Returns the last turn's angles, the load's displacement in mm, and the contact spring's force."""
    design = analysis.design
    train, loads, period = design.train, design.loads, 60 / design.speed
    angles = np.linspace(0, 360, 7201)
    motion = analysis.at(angles).timed / 1000
    cam = CubicHermiteSpline(angles * period / 360, motion[0], motion[1], extrapolate="periodic")
    masses = np.array([loads.mass, train.mass or 0, train.camshaft_mass or 0])
    used, k, kt = masses > 0, 1000 * loads.spring_rate, 1000 * train.stiffness

    def forces(q, s, pull=True):
        x, y, shaft = (q[np.count_nonzero(used[:n])] if used[n] else 0 for n in range(3))
        squeeze = 1000 * train.contact_stiffness * (s + shaft - y) if train.mass else kt * (s + shaft - x)
        squeeze = squeeze if pull else np.maximum(squeeze, -loads.preload)
        link = kt * (y - x) if train.mass else squeeze
        return np.array([link - k * x, squeeze - link, -squeeze - 1000 * (train.camshaft_stiffness or 0) * shaft])[
            used
        ], squeeze

    m = masses[used]
    stiffness, root = -np.array([forces(unit, 0)[0] for unit in np.eye(len(m))]), np.sqrt(np.outer(m, m))
    damping = 2 * train.damping_ratio * root * sqrtm(stiffness / root).real

    def rates(t, state):
        q, v = np.split(state, 2)
        return np.concatenate([v, (forces(q, cam(t), not may_leave)[0] - damping @ v) / m])

    times = (turns - 1 + np.arange(points) / points) * period
    path = solve_ivp(rates, (0, turns * period), np.zeros(2 * len(m)), "DOP853", times, rtol=1e-8, atol=1e-11)
    return np.arange(points) * 360 / points, 1000 * path.y[0], loads.preload + forces(path.y, cam(times))[1]

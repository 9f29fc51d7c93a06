"""The follower train as one, two or three masses in a chain: load, train and camshaft.

Each coordinate is measured from where it rests on the base circle, so the preload drops out. With the cam's
motion s, and e picking out the two ends of the contact spring,

    M·q̈ + C·q̇ + K·q = e·F,  F = contact·(s − e·q) + contact_damping·(ṡ − e·q̇)

Each spring has a damper across it, so a train that moves as one body loses nothing, and a stiff train tends to a rigid
follower. Only the drag acts against the frame. For one mass that is

    m·ẍ + c·(ẋ − ṡ) + drag·ẋ + (k + kt)·x = kt·s,  c = 2ζ·√((k + kt)·m)
"""

from dataclasses import replace
from functools import lru_cache
from math import sqrt, tau

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.caching import cached_property
from camstudio.design import units as u
from camstudio.design.model import Design, Train
from camstudio.dynamics.loading import Loading
from camstudio.records import record


@record(eq=False)
class Chain:
    """Referred to the follower's travel, like the Loading, and in the engine's units. The load is coordinate 0.

    On a slide the stiffnesses are in force/length, and on an arm in torque/radian. There are n masses.
    """

    masses: Floats  # the diagonal of M, (n,)
    stiffness: Floats  # K, (n, n): all but the contact spring
    damping: Floats  # C, (n, n): all but the contact's damper
    contact: float  # the stiffness of the spring that bears on the cam
    contact_damping: float
    ends: Floats  # e, (n,): 1 for the mass above the contact, −1 for a camshaft below it
    overall: float  # all of the train's springs in series

    def system(self) -> Floats:
        """The state matrix A on the cam, (2n, 2n), for the positions and then the velocities."""
        coupling = np.outer(self.ends, self.ends)
        return self._system(self.stiffness + self.contact * coupling, self.damping + self.contact_damping * coupling)

    def system_aloft(self, duration: float) -> Floats:
        """The same off the cam. A spring too weak to tell within `duration` seconds keeps it solvable without one."""
        weak, stiffness = 1e-5 * self.masses[0] / duration**2 + 1e-12 * self.stiffness[0, 0], self.stiffness.copy()
        stiffness[0, 0] += max(weak - stiffness[0].sum(), 0.0)
        return self._system(stiffness, self.damping)

    def _system(self, stiffness: Floats, damping: Floats) -> Floats:
        count = len(self.masses)
        return np.vstack([np.eye(count, 2 * count, count), -np.hstack([stiffness, damping]) / self.masses[:, None]])

    def with_load_mass(self, mass: float) -> "Chain":
        """With the same springs and dampers."""
        return replace(self, masses=np.append(mass, self.masses[1:]))

    @cached_property
    def damped(self) -> bool:
        return bool(self.contact_damping or self.damping.any())

    @property
    def carried(self) -> Floats:
        """1 for each mass that rides on the cam, and 0 for the camshaft, (n,)."""
        return (self.ends >= 0).astype(float)

    @property
    def carried_mass(self) -> float:
        return float(self.carried @ self.masses)

    @cached_property
    def frequencies(self) -> Floats:
        """The n undamped natural frequencies on the cam, in Hz, lowest first."""
        stiffness = self.stiffness + self.contact * np.outer(self.ends, self.ends)
        omega_squared = np.linalg.eigvalsh(stiffness / np.sqrt(np.outer(self.masses, self.masses)))
        return np.sqrt(np.maximum(omega_squared, 1e-15 * omega_squared[-1])) / tau

    @cached_property
    def modes(self) -> tuple[Points, Points]:
        """Roots λ in 1/s, (modes,), slowest first, and gains G, (n, modes): q = Re(G·w), where each w′ = λ·w + s.

        This is complex modal analysis of the state matrix, which needs no proportional damping.
        """
        return self._modes(self.ends, self.contact, self.contact_damping)

    @cached_property
    def force_gains(self) -> Points:
        """The gains for a force on the load, in the place of s."""
        return self._modes(np.eye(len(self.masses))[0], 1.0, 0.0)[1]

    @cached_property
    def state_modes(self) -> tuple[Points, Points]:
        """All 2n roots of the state matrix, and its eigenvectors."""
        roots, shapes = np.linalg.eig(self.system().astype(float))
        return roots.astype(complex), shapes.astype(complex)

    def _modes(self, pushed: Floats, stiffness: float, damping: float) -> tuple[Points, Points]:
        """For an input that acts on the `pushed` masses through this spring and damper."""
        count = len(self.masses)
        roots, shapes = self.state_modes
        participation = np.linalg.solve(shapes, np.append(np.zeros(count), pushed / self.masses))
        gains = shapes[:count] * participation * (stiffness + roots * damping)
        kept = [n for n in np.argsort(np.abs(roots)) if roots[n].imag >= 0]  # one of each conjugate pair
        return roots[kept], gains[:, kept] * np.where(roots[kept].imag > 0, 2, 1)

    @property
    def roots(self) -> Points:
        return self.modes[0]

    @cached_property
    def static_gain(self) -> float:
        """How far the load moves per unit of s, when the cam turns slowly."""
        return float(-(self.modes[1][0] / self.roots).real.sum())

    def force(self, cam: Floats, state: Floats) -> Floats:
        """F at each time, less the preload. `cam` has rows of s and ṡ, and `state` is q and q̇, (2, n, times)."""
        compression = cam[:2] - (state[:, 0] if len(self.ends) == 1 else self.ends @ state)
        return self.contact * compression[0] + self.contact_damping * compression[1]

    def force_from_motion(self, position: Floats, velocity: Floats, acceleration: Floats) -> Floats:
        """F again, by Newton's law on the masses that the cam carries. Each argument is (n, times).

        It does not multiply a small difference by the contact's stiffness, so it suits a train of any stiffness.
        """
        carried = self.carried
        inertia, damping, stiffness = carried * self.masses, carried @ self.damping, carried @ self.stiffness
        return inertia @ acceleration + damping @ velocity + stiffness @ position

    @cached_property
    def resonances(self) -> tuple[Floats, Floats]:
        """The damped frequency of each mode that rings, in rad/s, and the `dynamic_stiffness` there."""
        omega = self.roots.imag[self.roots.imag > 0]
        return omega, self.dynamic_stiffness(omega)

    def dynamic_stiffness(self, omega: Floats) -> Floats:
        """The amplitude of F under a sinusoid of s with an amplitude of 1, at each `omega` in rad/s."""
        transfer = self._transfer(self.ends @ self.modes[1], omega)
        return np.abs((self.contact + 1j * omega * self.contact_damping) * (1 - transfer))

    def transmissibility(self, omega: Floats) -> Points:
        """The load's complex amplitude under the same."""
        return self._transfer(self.modes[1][0], omega)

    def _transfer(self, gains: Points, omega: Floats) -> Points:
        roots = self.roots[:, None] - 1e-9 * abs(self.roots[0])  # so that an undamped resonance stays finite
        return (gains @ (1 / (1j * omega - roots)) + gains.conj() @ (1 / (1j * omega - roots.conj()))) / 2


def series_stiffness(train: Train) -> float:
    """Of all of the train's springs, at the tip."""
    return 1 / sum(1 / each for each in (train.stiffness, train.contact_stiffness, train.camshaft_stiffness) if each)


def rate_of(loading: Loading, square_gain: float) -> float:
    """Of the closing spring, at the follower. One at a valve counts `square_gain` times there."""
    return loading.rate + loading.valve_spring.rate * square_gain if loading.valve_spring else loading.rate


def chain_of(design: Design, loading: Loading, reach: float, square_gain: float = 1.0) -> Chain | None:
    """None without a [train], or without a mass for it to carry.

    `reach` is the tip's movement per unit of travel: 1 for a slide, and a length for an arm. `square_gain` is for
    `rate_of`.
    """
    if design.train is None or not loading.has_mass:
        return None
    per_spring, per_mass = reach**2, reach**2 * u.MASS.coherent(design.units)
    drag = (design.loads.drag or 0.0) * per_spring
    inertia = loading.inertia + loading.tool.middle_inertia if loading.tool else loading.inertia
    return _chain(design.train, inertia, rate_of(loading, square_gain), drag, per_spring, per_mass)


@lru_cache(maxsize=8)
def _chain(train: Train, load: float, rate: float, drag: float, per_spring: float, per_mass: float) -> Chain:
    """For the load's inertia, its spring's rate and its drag. The two factors refer the train's figures to the travel.

    Each damper has the damping ratio for its own spring and the mass that stands on it.
    """
    masses, springs, ratio = [load], [train.stiffness * per_spring], train.damping_ratio
    stiffness, damping, ends = np.zeros((3, 3)), np.zeros((3, 3)), np.zeros(3)
    stiffness[0, 0], damping[0, 0] = rate, drag
    contact_damping = 2 * ratio * sqrt((rate + springs[0]) * load)
    if train.mass and train.contact_stiffness:
        between = np.array([[1, -1], [-1, 1]])
        stiffness[:2, :2] += springs[0] * between
        damping[:2, :2] += contact_damping * between
        masses.append(train.mass * per_mass)
        springs.append(train.contact_stiffness * per_spring)
        contact_damping = 2 * ratio * sqrt(springs[-1] * masses[-1])
    contact, ends[len(masses) - 1] = springs[-1], 1
    if train.camshaft_mass and train.camshaft_stiffness:
        shaft = len(masses)
        masses.append(train.camshaft_mass * per_mass)
        springs.append(train.camshaft_stiffness * per_spring)
        stiffness[shaft, shaft], ends[shaft] = springs[-1], -1
        damping[shaft, shaft] = 2 * ratio * sqrt(springs[-1] * masses[-1])
    n, overall = len(masses), 1 / sum(1 / each for each in springs)
    return Chain(np.array(masses), stiffness[:n, :n], damping[:n, :n], contact, contact_damping, ends[:n], overall)

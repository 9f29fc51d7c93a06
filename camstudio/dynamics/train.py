"""The follower train as one, two or three masses in a chain: load, train and camshaft.

Each coordinate is measured from where it rests on the base circle, so the preload drops out. With the cam's
motion s, and e picking out the two ends of the contact spring,

    M·q̈ + C·q̇ + K·q = e·F,  F = contact·(s − e·q) + contact_damping·(ṡ − e·q̇)

For one mass that is m·ẍ + c·ẋ + (k + kt)·x = kt·s, with the load damped against the frame. The camshaft is damped
against the frame too. The train mass is damped across its own spring: against the frame, a stiff contact would
bring a huge drag, and the model would not tend to that of a rigid tappet.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import sqrt, tau

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design import units as u
from camstudio.design.model import Design, Train
from camstudio.dynamics.loading import Loading


@dataclass(frozen=True, eq=False)
class Chain:
    """Referred to the follower's travel, like the Loading. The load is coordinate 0."""

    masses: Floats
    stiffness: Floats  # K: all but the contact spring
    damping: Floats  # C
    contact: float
    contact_damping: float
    ends: Floats  # e
    overall: float  # all of the train's springs in series

    def system(self, touching: bool = True) -> Floats:
        """A, for the state of positions and velocities."""
        count, pair = len(self.masses), np.outer(self.ends, self.ends) * touching
        # A trace of spring keeps the flying system solvable when the design has none.
        stiffness = self.stiffness + self.contact * pair + 1e-8 * self.overall * np.eye(count) * (not touching)
        forces = -np.hstack([stiffness, self.damping + self.contact_damping * pair]) / self.masses[:, None]
        return np.vstack([np.eye(count, 2 * count, count), forces])

    @cached_property
    def frequencies(self) -> Floats:
        """Undamped, in Hz, lowest first."""
        held = self.stiffness + self.contact * np.outer(self.ends, self.ends)
        squares = np.linalg.eigvalsh(held / np.sqrt(np.outer(self.masses, self.masses)))
        return np.sqrt(np.maximum(squares, 1e-15 * squares[-1])) / tau

    @cached_property
    def modes(self) -> tuple[Points, Points]:
        """Roots λ, slowest first, and gains G such that q = Re(G·w), where each w′ = λ·w + s."""
        count = len(self.masses)
        roots, shapes = np.linalg.eig(self.system().astype(float))
        roots, shapes = roots.astype(complex), shapes.astype(complex)
        push = np.linalg.solve(shapes, np.append(np.zeros(count), self.ends / self.masses))
        gains = shapes[:count] * push * (self.contact + roots * self.contact_damping)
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
        """F, from rows of s and ṡ, and from the positions and the velocities."""
        squeeze = cam[:2] - self.ends @ state
        return self.contact * squeeze[0] + self.contact_damping * squeeze[1]

    def dynamic_stiffness(self, omega: Floats) -> Floats:
        """The amplitude of F under a sinusoid of s with an amplitude of 1."""
        roots, gains = self.roots[:, None] - 1e-9 * abs(self.roots[0]), self.ends @ self.modes[1]
        moved = (gains @ (1 / (1j * omega - roots)) + gains.conj() @ (1 / (1j * omega - roots.conj()))) / 2
        return np.abs((self.contact + 1j * omega * self.contact_damping) * (1 - moved))


def chain_of(design: Design, loading: Loading, reach: float) -> Chain | None:
    """None without a [train], or without a mass for it to carry."""
    if design.train is None or not loading.inertia:
        return None
    return _chain(design.train, loading.inertia, loading.rate, reach**2, reach**2 * u.MASS.coherent(design.units))


@lru_cache(maxsize=8)
def _chain(train: Train, load: float, rate: float, per_spring: float, per_mass: float) -> Chain:
    masses, springs, ratio = [load], [train.stiffness * per_spring], train.damping_ratio
    stiffness, damping, ends, contact_damping = np.zeros((3, 3)), np.zeros((3, 3)), np.zeros(3), 0.0
    stiffness[0, 0] = rate
    if train.mass and train.contact_stiffness:
        stiffness[:2, :2] += springs[0] * np.array([[1, -1], [-1, 1]])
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
    damping[0, 0] = 2 * ratio * sqrt((rate + overall) * load)
    return Chain(np.array(masses), stiffness[:n, :n], damping[:n, :n], contact, contact_damping, ends[:n], overall)

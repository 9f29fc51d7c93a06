"""The follower train as one, two or three masses in a chain: load, train and camshaft.

Each coordinate is measured from where it rests on the base circle, so the preload drops out. With the cam's
motion s, and e picking out the two ends of the contact spring,

    M·q̈ + C·q̇ + K·q = e·contact·(s − e·q)

Every mode has the same damping ratio. For one mass that is m·ẍ + c·ẋ + (k + kt)·x = kt·s.
"""

from dataclasses import dataclass
from functools import cached_property
from math import tau

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design import units as u
from camstudio.design.model import Design
from camstudio.dynamics.loading import Loading


@dataclass(frozen=True, eq=False)
class Chain:
    """Referred to the follower's travel, like the Loading. The load is coordinate 0."""

    masses: Floats
    stiffness: Floats  # K: all but the contact spring
    contact: float
    ends: Floats  # e
    damping_ratio: float
    overall: float  # all of the train's springs in series

    @cached_property
    def modes(self) -> tuple[Floats, Floats]:
        """Natural frequencies in rad/s, lowest first, and the mass-normalised shapes as columns."""
        scale = self.masses**-0.5
        held = self.stiffness + self.contact * np.outer(self.ends, self.ends)
        squares, shapes = np.linalg.eigh(held * np.outer(scale, scale))
        return np.sqrt(np.maximum(squares, 1e-15 * squares[-1])), shapes * scale[:, None]

    @property
    def frequencies(self) -> Floats:
        return self.modes[0] / tau

    @cached_property
    def roots(self) -> Points:
        return self.modes[0] * complex(-self.damping_ratio, np.sqrt(1 - self.damping_ratio**2))

    @cached_property
    def gains(self) -> Floats:
        """Each coordinate's static movement per unit of s, split by mode: rows sum to the whole."""
        omega, shapes = self.modes
        return shapes * (self.contact * (self.ends @ shapes) / omega**2)

    @cached_property
    def damping(self) -> Floats:
        omega, shapes = self.modes
        momentum = self.masses[:, None] * shapes
        return (momentum * 2 * self.damping_ratio * omega) @ momentum.T

    def transfer(self, omega: Floats) -> Points:
        """Each coordinate's response to a sinusoid of s, a row each."""
        ratio = omega / self.modes[0][:, None]
        return self.gains @ (1 / (1 - ratio**2 + 2j * max(self.damping_ratio, 1e-9) * ratio))


def chain_of(design: Design, loading: Loading, reach: float) -> Chain | None:
    """None without a [train], or without a mass for it to carry."""
    train = design.train
    if train is None or not loading.inertia:
        return None
    spring, mass = reach**2, reach**2 * u.MASS.coherent(design.units)
    masses, springs = [loading.inertia], [train.stiffness * spring]
    stiffness, ends = np.zeros((3, 3)), np.zeros(3)
    stiffness[0, 0] = loading.rate
    if train.mass and train.contact_stiffness:
        stiffness[:2, :2] += springs[0] * np.array([[1, -1], [-1, 1]])
        masses.append(train.mass * mass)
        springs.append(train.contact_stiffness * spring)
    contact, ends[len(masses) - 1] = springs[-1], 1
    if train.camshaft_mass and train.camshaft_stiffness:
        springs.append(train.camshaft_stiffness * spring)
        stiffness[len(masses), len(masses)], ends[len(masses)] = springs[-1], -1
        masses.append(train.camshaft_mass * mass)
    n, overall = len(masses), 1 / sum(1 / each for each in springs)
    return Chain(np.array(masses), stiffness[:n, :n], contact, ends[:n], train.damping_ratio, overall)

"""A valve train as masses in a chain, between two contacts that can push but not pull: the cam and the seat.

Everything is referred to the valve, and measured from where it rests on its seat. With the cam's lift s beyond the
lash, e picking out the ends of the cam's contact, and a standing load f that closes the valve,

    M·q̈ + C·q̇ + K·q = e·Fc + (Fs − f) on the valve
    Fc = kc·(s − e·q) + cc·(ṡ − e·q̇)        Fs = ks·(sink − q₀) − cs·q̇₀

Each force acts only while its gap is closed and it pushes. A rigid train has one mass, which the cam moves exactly.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.model import Design
from camstudio.dynamics.train import Chain
from camstudio.records import record

# Placeholders, in millimetres and newtons. They are from no measured engine, and `[valve]` overrides each.
_STIFFNESS, _RESTITUTION, _ALLOWED_BOUNCE = 1e5, 0.5, 0.05


class Seat(NamedTuple):
    stiffness: float
    restitution: float
    allowed_bounce: float

    def damping(self, mass: float) -> float:
        return 2 * damping_ratio_for(self.restitution) * math.sqrt(self.stiffness * mass)


def seat_of(design: Design) -> Seat:
    valve = design.valve
    assert valve
    return Seat(
        valve.seat_stiffness or design.from_metric(_STIFFNESS, u.STIFFNESS),
        valve.restitution or _RESTITUTION,
        valve.allowed_bounce or design.from_metric(_ALLOWED_BOUNCE),
    )


@lru_cache(maxsize=4)
def damping_ratio_for(restitution: float) -> float:
    """Of a spring and damper that let go when their force falls to 0: ln e = −2ζ·arccos ζ/√(1 − ζ²), by bisection."""
    low, high = 0.0, 7.0
    for _ in range(50):
        ratio = (low + high) / 2
        turn = math.acos(ratio) if ratio < 1 else math.acosh(ratio)
        too_lively = -2 * ratio * turn / math.sqrt(abs(1 - ratio**2)) > math.log(restitution)
        low, high = (ratio, high) if too_lively else (low, ratio)
    return ratio


@record(eq=False)
class Parts:
    """In the engine's units. There are n masses, and the valve is the first."""

    masses: Floats  # the diagonal of M, (n,)
    stiffness: Floats  # K, (n, n): all but the two contacts
    damping: Floats  # C
    ends: Floats  # e, (n,)
    contact: float | None  # kc, or None for a rigid train
    contact_damping: float
    seat: float  # ks
    seat_damping: float
    preload: float  # on the seat, at rest
    least_rate: float  # a spring too weak to tell, which keeps a free valve with no other solvable

    @property
    def sink(self) -> float:
        """How far the preload presses the valve into its seat."""
        return self.preload / self.seat


class OneMass(NamedTuple):
    """A rigid train, at the follower."""

    mass: float
    rate: float
    drag: float


@lru_cache(maxsize=4)
def parts_of(train: Chain | OneMass, share: float, seat: Seat, preload: float, period: float) -> Parts:
    """`share` refers the train's figures to the valve. Shared, as a drag of the motion leaves the modes alone."""
    if isinstance(train, Chain):
        masses, stiffness, damping, ends = (
            train.masses * share,
            train.stiffness * share,
            train.damping * share,
            train.ends,
        )
        contact: tuple[float | None, float] = train.contact * share, train.contact_damping * share
    else:
        masses, ends, contact = np.array([train.mass * share]), np.ones(1), (None, 0.0)
        stiffness, damping = np.array([[train.rate * share]]), np.array([[train.drag * share]])
    least_rate = 1e-3 * masses[0] / period**2 + 1e-12 * stiffness[0, 0]
    return Parts(
        masses, stiffness, damping, ends, *contact, seat.stiffness, seat.damping(masses[0]), preload, least_rate
    )

"""With no friction the mean torque is zero, unless the train's damping takes some work."""

import numpy as np
import pytest
from msgspec.structs import replace

import camstudio
from camstudio.design.resources import examples

HIGH_SPEED = camstudio.load(next(path for path in examples() if "high-speed" in path.name))


def test_a_rigid_follower_takes_none():
    results = camstudio.analyze(replace(HIGH_SPEED, train=None)).results
    assert (results["mean_torque"], results["mean_power"]) == (0, 0)


def test_an_elastic_one_takes_what_its_damper_dissipates():
    """Harmonic by harmonic, for m·ẍ + k·x = K·(y − x) + c·(ẏ − ẋ) under the example's cycloidal motion."""
    analysis = camstudio.analyze(HIGH_SPEED)
    chain = analysis.mechanism.elastic.chain
    mass, spring, stiffness, damping = chain.masses[0], chain.stiffness[0, 0], 700, chain.contact_damping
    angle = np.arange(3600) / 10
    shares = np.clip([angle / 120, (angle - 180) / 120], 0, 1)
    rise, fall = 16 * (shares - np.sin(2 * np.pi * shares) / (2 * np.pi))
    lift = 2 * np.fft.rfft(rise - fall)[1:] / len(angle)
    shaft = 530 * np.pi / 30
    omega = shaft * np.arange(1, len(lift) + 1)
    follower = spring - mass * omega**2
    squeeze = lift * follower / (follower + stiffness + 1j * omega * damping)
    watts = damping * np.sum(np.abs(omega * squeeze) ** 2) / 2 / 1000
    assert analysis.results["mean_torque"] == pytest.approx(watts / shaft, rel=1e-3)

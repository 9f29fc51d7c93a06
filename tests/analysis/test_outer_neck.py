"""A tongue of a groove's outer wall, whose root the roller may cut through as a short arm swings over."""

import numpy as np
import pytest

from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import sampled
from camstudio.analysis.shape import comes_to_an_edge, neck_crossings
from tests.support import of_kind

ARM, DEPTH, HALF_SPAN = 30, 80, 10


def height(u):
    """A notch with a round bottom at u = 0, and sides that are all but upright at u = ±1."""
    return DEPTH * (0.2 * u**2 + 0.8 * u**8)


def notched(radius):
    """The bar moves 1 mm a degree. A gentle dip of twice the depth sets the arm level at the notch's bottom."""
    places = np.linspace(0, 1, 9)[1:-1].tolist()
    fall = [{"at": at, "displacement": height(1 - at) - DEPTH} for at in places]
    rise = [{"at": at, "displacement": height(at)} for at in places]
    segments = [
        ("harmonic", 150, 2 * DEPTH),
        ("dwell", 30 - HALF_SPAN, 0),
        ("polynomial", HALF_SPAN, -DEPTH, {"conditions": fall}),
        ("polynomial", HALF_SPAN, DEPTH, {"conditions": rise}),
        ("dwell", 30 - HALF_SPAN, 0),
        ("harmonic", 150, -2 * DEPTH),
    ]
    follower = {"motion": "oscillating", "radius": radius, "arm_length": ARM, "pivot_distance": ARM}
    return of_kind("linear-groove", {"length": 360, "clearance": 0}, segments=segments, follower=follower)


def narrowest():
    """Between the paths of the roller's centre down one side and up the other, above the round bottom."""
    u = np.linspace(0.85, 1, 400)
    swung = ARM * np.exp(1j * np.radians(height(u)))
    return np.abs((swung + HALF_SPAN * u)[:, None] - (swung - HALF_SPAN * u)).min()


@pytest.mark.parametrize(("share", "cut"), [(0.98, False), (1.02, True)])
def test_the_tongue_is_cut_off_once_the_roller_is_wider_than_the_gap_between_its_two_passes(share, cut):
    design = notched(share * narrowest() / 2)
    outer = sampled(Mechanism(design).opposite)
    assert not comes_to_an_edge(outer).any()
    assert bool(neck_crossings(outer)) == cut

import numpy as np
import pytest

from camstudio.exchange.gcode.distances import from_rotary_moves
from camstudio.exchange.gcode.reading import Moves


def test_the_nearest_move_is_found_among_many_that_are_nearly_as_near():
    """Against the cutter's axis in 400 poses along every move."""
    chance, cylinder, radius, count = np.random.default_rng(3), 20.0, 3.0, 40
    starts = chance.uniform(-2, 2, (3, count, 1)) * [[[1]], [[0.3]], [[5]]]
    x, y, turns = starts + chance.uniform(-1, 1, (3, count, 1)) * [[[0, 0.5]], [[0, 0.2]], [[0, 5]]]
    moves = Moves(x + 1j * y, np.full((count, 2), -1.0), turns, np.zeros(count))
    places = np.pi / 2 + chance.uniform(-0.15, 0.15, 60) + 1j * chance.uniform(-3, 3, 60)

    x, y, turns = (np.linspace(*each.T, 400).ravel() for each in (x, y, turns))
    across = cylinder * np.cos(places.real[:, None] - np.radians(turns)) - y
    posed = np.hypot(places.imag[:, None] - x, across).min(axis=1)
    found = from_rotary_moves(places, cylinder, moves, radius)[0]
    assert posed.max() < radius
    assert (found <= posed + 1e-9).all()
    assert found == pytest.approx(posed, abs=0.003)  # half the step between poses

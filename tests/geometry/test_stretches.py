"""The searches that pass over most of an outline give what a look at every edge gives."""

import numpy as np
import pytest

from camstudio.analysis.mechanism import Mechanism
from camstudio.geometry.nearness import distance_to, separation, subdivided
from camstudio.geometry.riding import ride
from camstudio.geometry.stretches import Stretches
from tests.support import PAIRINGS, follower_for, of_kind


def noise(chance, count):
    return chance.normal(size=count) + 1j * chance.normal(size=count)


def every_pair(stretches, queries, sieve):
    yield np.divmod(np.arange(queries * stretches.edges), stretches.edges)


def from_every_edge(points, outline):
    offset, edge = points[:, None] - outline, np.roll(outline, -1) - outline
    offset, edge = offset[:, edge != 0], edge[edge != 0]
    return np.abs(offset - (offset / edge).real.clip(0, 1) * edge).min(axis=1)


@pytest.mark.parametrize(("kind", "motion", "tip"), PAIRINGS)
def test_a_ride_misses_no_bump(kind, motion, tip, monkeypatch):
    chance = np.random.default_rng(1)
    for wall in Mechanism(of_kind(kind, follower=follower_for(kind, motion, tip))).walls:
        true = wall.at(np.linspace(0, 359, 701)).contact.profile
        for roughness in (0, 0.01, 3):
            outline, angles = true + roughness * noise(chance, len(true)), chance.uniform(0, 360, 20)
            found = ride(outline, wall.kinematics, angles)
            with monkeypatch.context() as patch:
                patch.setattr(Stretches, "search", every_pair)
                assert found == pytest.approx(ride(outline, wall.kinematics, angles), abs=1e-11, nan_ok=True)
            assert np.isfinite(found).sum() > 15


@pytest.mark.parametrize("corners", [2, 3, 4, 5, 17, 64, 65, 300])
def test_distances_to_a_tangle_with_repeated_corners(corners):
    chance = np.random.default_rng(corners)
    outline = np.repeat(np.cumsum(noise(chance, corners)), chance.integers(1, 3, corners))
    points = np.append(5 * noise(chance, 400), outline)
    assert distance_to(points, outline) == pytest.approx(from_every_edge(points, outline), abs=1e-12)


def test_every_edge_of_a_circle_is_as_near_to_its_centre():
    circle = np.exp(2j * np.pi * np.arange(20_000) / 20_000)
    assert distance_to(np.zeros(3, complex), circle) == pytest.approx(np.cos(np.pi / 20_000), abs=1e-14)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("dent", [1e-4, -1e-4, 5])
def test_one_stray_corner_sets_the_separation(way, dent):
    circle = 40 * np.exp(2j * np.pi * np.arange(3000) / 3000)
    dented = np.roll(circle * np.where(np.arange(3000) == 1234, 1 + dent / 40, 1), 500)[::way]
    assert separation(circle, dented) == separation(dented, circle) == pytest.approx(abs(dent), rel=1e-5)


def test_the_separation_of_two_tangles():
    one, other = np.cumsum(noise(np.random.default_rng(2), 60)).reshape(2, -1)
    furthest = max(from_every_edge(subdivided(a), b).max() for a, b in ((one, other), (other, one)))
    assert separation(one, other) == pytest.approx(furthest, abs=1e-12)

"""A mill that runs G-code on a block of points. None of it uses camstudio.

X, Y and Z are right-handed. By RS274NGC, +A turns the work clockwise, seen from +X.
"""

import cmath
import math
import re
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from tests.solids import stl_triangles


class Move(NamedTuple):
    code: int
    start: np.ndarray  # X, Y, Z and A
    end: np.ndarray
    centre: complex | None
    feed: float | None
    inverse_time: bool

    @property
    def minutes(self):
        if not self.code:
            return 0.0
        length = 1 if self.inverse_time else np.linalg.norm(np.diff(self.poses(0.5)[:, :3], axis=0), axis=1).sum()
        return length / self.feed

    def poses(self, step, drum_radius=0.0):
        """Along it, at most `step` apart."""
        along = self.end - self.start
        length = math.hypot(along[0], along[1], along[3] * math.radians(drum_radius))
        if self.centre is not None:
            first, last = complex(*self.start[:2]) - self.centre, complex(*self.end[:2]) - self.centre
            turn = np.angle(last / first) % math.tau - (math.tau if self.code == 2 else 0)
            length = abs(turn * first)
        steps = 1 + int(length / step)
        share = np.arange(steps + 1) / steps
        rows = self.start + share[:, None] * along
        if self.centre is not None:
            places = self.centre + first * np.exp(1j * turn * share) * (1 + share * (abs(last / first) - 1))
            rows[:, 0], rows[:, 1] = places.real, places.imag
        return rows


def moves(text):
    """The cutter starts high above the origin, and that is where a return to the machine's home takes its Z."""
    at, modes, feed = np.array([0, 0, 999, 0.0]), set(), None
    for line in text.splitlines():
        words = re.findall(r"([A-Z])(-?[\d.]+)", re.sub(r"\(.*\)", "", line))
        codes = {float(value) for letter, value in words if letter == "G"}
        given = {letter: float(value) for letter, value in words}
        for group in ({0, 1, 2, 3}, {90, 91}, {93, 94}):
            if codes & group:
                modes = modes - group | codes & group
        feed = given.get("F", feed)
        if codes & {28, 53}:
            at = np.array([at[0], at[1], 999, at[3]])
        elif given.keys() & set("XYZA"):
            told = np.array([given.get(axis, np.nan) for axis in "XYZA"])
            end = np.where(np.isnan(told), at, at + told if 91 in modes else told)
            code = int(min(modes))
            assert feed or not code, line
            centre = complex(at[0] + given["I"], at[1] + given["J"]) if code > 1 else None
            yield Move(code, at, end, centre, feed, 93 in modes)
            at = end


class Block:
    """Layers of points, each on the same grid of (u, v). The lowest layer comes first."""

    drum_radius = 0.0

    def __init__(self, u, v, layers):
        self.u, self.v, self.layers = u, v, np.array(layers, float)
        self.metal = np.ones((len(layers), len(u), len(v)), bool)

    def run(self, text, radius, after_each=lambda move: None):
        """Gives each move with the number of points that it took. A cutter's very edge only rubs."""
        taken = []
        for move in moves(text):
            count = 0
            if min(move.start[2], move.end[2]) < 0:
                poses = move.poses(radius / 8, self.drum_radius).tolist()
                count = sum(self.stamp(pose, radius - 0.005) for pose in poses)
            taken.append((move, count))
            if count:
                after_each(move)
        return taken

    def designed(self, stl, reach=2):
        """The mesh's metal at each point, and the distance to its walls where the block differs from that.

        A distance of more than `reach` is given as infinite.
        """
        triangles, inside, off = stl_triangles(stl), np.zeros_like(self.metal), np.zeros(self.metal.shape)
        for n, layer in enumerate(self.layers):
            start, end = self.section(triangles, layer)
            along = end - start
            row, edge = np.nonzero((self.u[:, None] > start.real) != (self.u[:, None] > end.real))
            met = start.imag[edge] + along.imag[edge] * (self.u[row] - start.real[edge]) / along.real[edge]
            crossed = np.zeros((len(self.u), len(self.v) + 1), int)
            np.add.at(crossed, (row, np.searchsorted(self.v, met, "right")), 1)
            inside[n] = (crossed.cumsum(axis=1)[:, :-1] + self.starts_in_metal) % 2
            rows, columns = np.nonzero(inside[n] != self.metal[n])
            counts = 2 + (abs(along) / 0.01).astype(int)
            edge = np.repeat(np.arange(len(start)), counts)
            share = (np.arange(len(edge)) - (counts.cumsum() - counts)[edge]) / (counts[edge] - 1)
            wall = start[edge] + share * along[edge]
            tree = KDTree(np.column_stack([wall.real, wall.imag]), 64, compact_nodes=False, balanced_tree=False)
            points = np.column_stack([self.u[rows], self.v[columns]])
            off[n, rows, columns] = tree.query(points, distance_upper_bound=reach)[0]
        return inside, off


def _within(grid, middle, radius):
    return slice(grid.searchsorted(middle - radius), grid.searchsorted(middle + radius))


def _crossings(place, beyond):
    next_place, next_beyond = np.roll(place, -1, axis=1), np.roll(beyond, -1, axis=1)
    met = (beyond > 0) != (next_beyond > 0)
    return (place[met] + (next_place - place)[met] * beyond[met] / (beyond - next_beyond)[met]).reshape(-1, 2).T


class Plate(Block):
    """u and v are X and Y, and a layer is a Z. `top` is the height of Z0 in the mesh."""

    starts_in_metal = False

    def __init__(self, low, high, cell, layers, top):
        u, v = (np.arange(a + 0.0137, b, cell) for a, b in ((low.real, high.real), (low.imag, high.imag)))
        super().__init__(u, v, layers)
        self.top = top

    def stamp(self, pose, radius):
        x, y, z, _ = pose
        rows, columns = _within(self.u, x, radius), _within(self.v, y, radius)
        near = self.metal[self.layers.searchsorted(z) :, rows, columns]
        cut = near & ((self.v[columns] - y) ** 2 < radius**2 - (self.u[rows, None] - x) ** 2)
        near ^= cut
        return np.count_nonzero(cut)

    def section(self, triangles, layer):
        return _crossings(triangles[..., 0] + 1j * triangles[..., 1], triangles[..., 2] - (self.top + layer))

    def pieces(self, lowest=0):
        """A number for each piece of metal, seen from above. 0 is none, or a chip of a point or two."""
        numbers = ndimage.label(self.metal[lowest:].any(axis=0))[0]
        return ndimage.label((numbers > 0) & (np.bincount(numbers.ravel()) > 2)[numbers])[0]


class Drum(Block):
    """u is the way round at the rim, from the mesh's +x towards its +y, and v is X. A layer is a radius.

    The mesh's z lies along +X, and at A0 its +y is up.
    """

    starts_in_metal = True

    def __init__(self, radius, length, cell, layers, a_sense=1):
        self.drum_radius, self.a_sense = radius, a_sense
        super().__init__(np.arange(0.0137, math.tau * radius, cell), np.arange(0.0137, length, cell), layers)
        self.bearings = np.exp(1j * self.u / radius)

    def stamp(self, pose, radius):
        x, y, z, a = pose
        # Seen from +X, Y is to the right and Z is up.
        seen = self.bearings * cmath.rect(1, -math.radians(self.a_sense * a))
        rows = np.flatnonzero((seen.imag > 0) & (abs(seen.real) * self.layers[0] < abs(y) + radius))
        columns = _within(self.v, x, radius)
        points = self.layers[:, None, None] * seen[rows, None]
        room = np.where(points.imag > self.drum_radius + z, radius**2 - (points.real - y) ** 2, 0)
        within = (self.v[columns] - x) ** 2 < room
        near = self.metal[:, rows, columns]
        self.metal[:, rows, columns] = near & ~within
        return np.count_nonzero(near & within)

    def section(self, triangles, layer):
        flat = triangles[..., 0] + 1j * triangles[..., 1]
        ends = np.isin(triangles[..., 2], [0, triangles[..., 2].max()]).all(axis=1)
        flat, height = flat[~ends], triangles[~ends, :, 2]
        bearing = np.angle(flat[:, :1]) + np.angle(flat / flat[:, :1])
        start, end = _crossings(bearing * self.drum_radius + 1j * height, abs(flat) - layer)
        return (np.concatenate([each, each + math.tau * self.drum_radius]) for each in (start, end))

"""Distances from points to a cutter's moves, and which side of a wall a point is on."""

import math
from collections.abc import Callable

import numpy as np

from camstudio.arrays import Floats, Indices, Points, as_xy, count_within, dot, from_segment
from camstudio.cancelling import checkpoint
from camstudio.exchange.gcode.reading import Moves
from camstudio.geometry.arcs import off_arc
from camstudio.geometry.bodies import in_space

_PAIRS = 30_000  # of a point and a move, measured at a time. More would leave the processor's cache

# Of each pair of a point and a move, given as their indices.
Measure = Callable[[Indices, Indices], Floats]


def axis_on_cylinder(places: Points, turns: Floats, radius: float) -> Points:
    """Where the cutter's axis enters a cylinder of the drum, as bearing + i·height."""
    return np.radians(turns) + np.arccos(np.clip(places.imag / radius, -1, 1)) + 1j * places.real


def dense(chain: Points, closed: bool = False) -> Points:
    """With no long sides."""
    chain = np.append(chain, chain[0]) if closed else chain
    side = np.diff(chain)
    parts = np.ceil(np.abs(side) / max(np.abs(side).sum(), 1e-300) * 2000).clip(1).astype(int)
    which, place = count_within(parts)
    return np.append(chain[which] + side[which] * place / parts[which], chain[-1])


def grid_over(points: Points, spacing: float) -> Points:
    """Within the box that holds them, and no finer than 200 by 200."""
    x, y = (
        np.linspace(each.min(), each.max(), 2 + min(int(np.ptp(each) / spacing), 200))[1:-1]
        for each in (points.real, points.imag)
    )
    return (x[:, None] + 1j * y).ravel()


def in_the_open(points: Points, walls: Points, radius: float) -> Points:
    """Those on which a cutter could stand without touching a wall."""
    from scipy.spatial import KDTree

    return points[KDTree(as_xy(walls)).query(as_xy(points), distance_upper_bound=radius)[0] > radius]


def crossings(points: Points, chain: Points) -> np.ndarray:
    """How often a chain passes straight below each point."""
    order = np.argsort(points.real)
    ends = np.searchsorted(points.real[order], chain.real)
    side, place = count_within(np.abs(np.diff(ends)))
    point, start, along = order[np.minimum(ends[:-1], ends[1:])[side] + place], chain[side], np.diff(chain)[side]
    height = start.imag + along.imag * (points.real[point] - start.real) / along.real
    return np.bincount(point[height < points.imag[point]], minlength=len(points))


def is_inside(points: Points, loops: list[Points]) -> np.ndarray:
    return np.sum([crossings(points, loop) for loop in loops], axis=0) % 2 == 1


def _least(
    points: Floats, middles: Floats, reach: float, measure: Measure, at_least: Measure | None = None
) -> tuple[Floats, np.ndarray]:
    """The least that `measure` gives from each point to a move, and that move.

    Points and the middles of the moves are rows of coordinates. Only the moves within reach and the nearest are tried.
    `at_least` is a quicker measure that is never greater.
    """
    from scipy.spatial import KDTree

    if not len(middles) or not len(points):
        return np.full(len(points), np.inf), np.zeros(len(points), int)
    tree = KDTree(middles)
    best = tree.query(points)[1]
    least = measure(np.arange(len(points)), best)
    pairs = 50 * int(tree.query_ball_point(points[::50], reach, return_length=True).sum())
    for some in np.array_split(np.arange(len(points)), 1 + pairs // _PAIRS):
        checkpoint()
        near = KDTree(points[some], compact_nodes=False, balanced_tree=False).sparse_distance_matrix(
            tree, reach, output_type="ndarray"
        )
        point, move = some[near["i"]], near["j"]
        if at_least:
            hopeful = np.flatnonzero(at_least(point, move) <= least[point])
            point, move = point[hopeful], move[hopeful]
        distance = measure(point, move)
        np.minimum.at(least, point, distance)
        wins = distance == least[point]
        best[point[wins]] = move[wins]
    return least, best


def from_flat_moves(points: Points, moves: Moves, radius: float) -> Floats:
    """From each point to the cutter's axis at its nearest. No move is longer than the radius."""
    start, end = moves.places.T
    chord, half = end - start, moves.half_sweeps
    length, leaving = np.abs(chord), np.exp(1j * (np.angle(chord) - half))
    arriving, curvature = leaving * np.exp(2j * half), 2 * np.sin(half) / np.maximum(length, 1e-300)

    def measure(point: np.ndarray, move: np.ndarray) -> Floats:
        first, last = points[point] - start[move], points[point] - end[move]
        beside = (dot(first, leaving[move]) > 0) & (dot(last, arriving[move]) < 0)
        off = np.abs(off_arc(first, 0j, leaving[move], curvature[move]))
        return np.where(beside, off, np.minimum(np.abs(first), np.abs(last)))

    return _least(as_xy(points), as_xy((start + end) / 2), 1.7 * radius, measure)[0]


class _RotaryMoves:
    """As places on a cylinder see them. The work turns clockwise, so its bearings fall as A grows."""

    def __init__(self, places: Points, cylinder: float, moves: Moves) -> None:
        self.places, self.cylinder = places, cylinder
        self.start, self.step = moves.places[:, 0], np.diff(moves.places)[:, 0]
        self.first_turn, self.turned = np.radians(moves.turns[:, 0]), np.radians(np.diff(moves.turns)[:, 0])
        self.arms, self.half_way = (
            cylinder * np.exp(1j * places.real),
            np.exp(-1j * (self.first_turn + self.turned / 2)),
        )

    def nearest(self, point: Indices, move: Indices) -> tuple[Floats, Floats]:
        """The least distance from the cutter's axis, and the place's Y then. By Gauss-Newton on the move's share."""
        place, start, cylinder = self.places[point], self.start[move], self.cylinder
        bearing, turn, along = place.real - self.first_turn[move], self.turned[move], self.step[move]
        x, y, share = place.imag - start.real, start.imag, np.full(len(point), 0.5)
        for _ in range(3):
            now = bearing - share * turn
            dx, dy = x - share * along.real, cylinder * np.cos(now) - y - share * along.imag
            rate = cylinder * np.sin(now) * turn - along.imag
            share = (share + (dx * along.real - dy * rate) / np.maximum(along.real**2 + rate**2, 1e-300)).clip(0, 1)
        now = bearing - share * turn
        aside = cylinder * np.cos(now)
        distance = np.hypot(x - share * along.real, aside - y - share * along.imag)
        return np.where(np.sin(now) > 0, distance, np.inf), aside

    def distance(self, point: Indices, move: Indices) -> Floats:
        return self.nearest(point, move)[0]

    def at_least(self, point: Indices, move: Indices) -> Floats:
        """The distance if the place kept the speed that it has half way, less the most that this can be out."""
        arm, turn = self.arms[point] * self.half_way[move], self.turned[move]
        seen = self.places.imag[point] + 1j * (arm.real - arm.imag * turn / 2) - self.start[move]
        return from_segment(seen, self.step[move] - 1j * arm.imag * turn) - self.cylinder * (turn**2 / 8 + 1e-12)


def from_rotary_moves(places: Points, cylinder: float, moves: Moves, radius: float) -> tuple[Floats, Floats]:
    """From each place on a cylinder to the cutter's axis at its nearest, and the place's Y at that moment."""
    least, aside = np.full(len(places), np.inf), np.zeros(len(places))
    if not len(moves):
        return least, aside
    # Off the drum's axis the cylinder falls away under the cutter, which puts what it touches further off in space.
    off_axis = float(np.abs(moves.places.imag).max())
    fall = math.sqrt(max(cylinder**2 - off_axis**2, 0)) - math.sqrt(max(cylinder**2 - (off_axis + radius) ** 2, 0))
    lengths, best, points = moves.lengths(cylinder), np.zeros(len(places), int), in_space(places, cylinder)
    middles = in_space(axis_on_cylinder(moves.places.mean(axis=1), moves.turns.mean(axis=1), cylinder), cylinder)
    # Most moves are short, and need a shorter search.
    for group in (np.flatnonzero(lengths <= radius / 4), np.flatnonzero(lengths > radius / 4)):
        if len(group):
            reach = 1.02 * math.hypot(radius, fall) + 0.55 * float(lengths[group].max())
            seen = _RotaryMoves(places, cylinder, moves[group])
            found, move = _least(points, middles[group], reach, seen.distance, seen.at_least)
            best, least = np.where(found < least, group[move], best), np.minimum(found, least)
    return least, _RotaryMoves(places, cylinder, moves).nearest(np.arange(len(places)), best)[1]

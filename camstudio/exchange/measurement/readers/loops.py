"""The curves of a drawing, chained into closed loops."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from camstudio.arrays import Floats, Indices, Mask, Points, as_xy
from camstudio.exchange.measurement.readers.unit_names import LengthUnit
from camstudio.geometry.polygons import area_and_moment, signed_area

FINENESS = 2e-7  # how far a chord may stray, as a share of its curve's size


@dataclass(frozen=True, eq=False)
class Chain:
    """Curves end to end, as points so close that the chords stand for them. A closed one repeats its first point."""

    points: Points
    joints: Mask  # for each point, whether a line, an arc or a spline starts or ends there
    layer: str
    group: str = ""  # chains join within their own group first: by default their layer

    @classmethod
    def of_curve(cls, points: Points, layer: str, group: str = "") -> "Chain":
        return cls(points, np.isin(np.arange(len(points)), (0, len(points) - 1)), layer, group)

    @property
    def size(self) -> float:
        return float(np.hypot(np.ptp(self.points.real), np.ptp(self.points.imag)))


@dataclass(frozen=True, eq=False)
class Loop:
    """A closed polygon. An edge between two joints was drawn as a straight line."""

    points: Points
    joints: Mask
    layer: str = ""
    gap: float = 0.0  # how far apart the drawn ends are, between the last point and the first

    @cached_property
    def area(self) -> float:
        return abs(signed_area(self.points - self.points[0]))

    @cached_property
    def centroid(self) -> complex:
        area, moment = area_and_moment(self.points - self.points[0])
        return complex(self.points[0] + moment / area)

    @cached_property
    def size(self) -> float:
        return 2 * float(np.abs(self.points - self.centroid).max())

    @cached_property
    def is_circle(self) -> bool:
        radius = np.abs(self.points - self.centroid)
        return len(radius) >= 12 and bool(np.ptp(radius) < 0.01 * radius.mean())

    @cached_property
    def turns(self) -> Floats:
        """The change of direction at each point, in radians."""
        edges = np.roll(self.points, -1) - self.points
        return np.angle(edges * np.roll(edges, 1).conj())

    def holds(self, point: complex) -> bool:
        seen = self.points - point
        return bool(abs(np.angle(np.roll(seen, -1) * seen.conj()).sum()) > np.pi)


@dataclass(frozen=True)
class Drawing:
    loops: tuple[Loop, ...]  # the largest first
    unclosed: tuple[Chain, ...]
    unit: LengthUnit | None  # as the file declares it
    left_out: dict[str, list[Chain]] = field(default_factory=dict)  # by why: "hidden", "tilted", "paper" and so on
    y_down: bool = False  # the file's y runs down the page, and has been negated here
    unit_hint: LengthUnit | None = None  # the likeliest, where none is declared
    texts: tuple[str, ...] = ()  # its visible notes
    scale: float = 1.0  # drawn size over true size, as its dimensions have it


def drawing_of(chains: Iterable[Chain], unit: LengthUnit | None, left_out: dict[str, list[Chain]]) -> Drawing:
    loops: list[Loop] = []
    groups = defaultdict(list)
    for chain in chains:
        if len(chain.points) > 1 and np.abs(chain.points).max() < 1e15 and (size := chain.size) > 0:
            if abs(chain.points[0] - chain.points[-1]) <= 1e-9 * size:
                loops.append(_closed(chain))
            else:
                groups[chain.group or chain.layer].append(chain)
    # Each layer by itself first, so that construction lines do not lead an outline astray; then what is left.
    strays = []
    for group in groups.values():
        for chain in _joined(group):
            if _gap(chain) <= 1e-6 * chain.size:
                loops.append(_closed(chain))
            else:
                strays.append(chain)
    unclosed = []
    for chain in _joined(strays):
        steps = np.abs(np.diff(chain.points))
        if len(steps) > 2 and _gap(chain) <= max(0.02 * steps.sum(), _facet_length(chain)):
            loops.append(_closed(chain))
        else:
            unclosed.append(chain)
    return Drawing(_distinct(loops), tuple(unclosed), unit, left_out)


def _gap(chain: Chain) -> float:
    return float(abs(chain.points[0] - chain.points[-1]))


def _facet_length(chain: Chain) -> float:
    """The longest edge that would pass for one more facet between the ends. 0 if it is not made of facets."""
    steps = np.abs(np.diff(chain.points))
    return 1.5 * float(max(steps[0], steps[-1])) if len(steps) > 12 and chain.joints.all() else 0.0


def _closed(chain: Chain) -> Loop:
    gap, facet = _gap(chain), _facet_length(chain)
    keep = np.abs(chain.points - np.roll(chain.points, -1)) > 1e-9 * chain.size
    keep[-1] = gap > max(1e-4 * chain.size, 0.2 * facet)
    joints = chain.joints | np.roll(chain.joints & ~keep, 1)
    return Loop(chain.points[keep], joints[keep], chain.layer, gap if gap > facet else 0.0)


def _distinct(loops: list[Loop]) -> tuple[Loop, ...]:
    """The largest first. One that is drawn twice, or is also the edge of a hatch, counts once."""
    kept: list[Loop] = []
    for loop in sorted((each for each in loops if len(each.points) > 2 and each.area > 0), key=lambda e: -e.area):
        twins = (
            other.area - loop.area < 1e-5 * loop.area
            and abs(other.centroid - loop.centroid) + abs(other.size - loop.size) < 1e-5 * loop.size
            for other in kept[-8:]
        )
        if not any(twins):
            kept.append(loop)
    return tuple(kept)


def _joined(chains: list[Chain]) -> Iterator[Chain]:
    """Loose pieces chained end to end, by a greedy walk over their ends. End 2n starts piece n, and 2n + 1 ends it."""
    pieces = list({_fingerprint(piece): piece for piece in chains}.values())
    if len(pieces) < 2:
        yield from pieces
        return
    from scipy.spatial import KDTree

    ends = np.array([[piece.points[0], piece.points[-1]] for piece in pieces]).ravel()
    reach = 1e-3 * max(float(np.hypot(np.ptp(ends.real), np.ptp(ends.imag))), pieces[0].size)
    places = as_xy(ends)
    apart, near = KDTree(places).query(places, k=min(6, len(ends)), distance_upper_bound=reach)
    unused = set(range(len(pieces)))
    while unused:
        walk = [2 * unused.pop()]
        for _ in range(2):  # from one end, and then from the other
            while (following := _next(pieces, walk, near, apart, ends, unused)) is not None:
                unused.remove(following // 2)
                walk.append(following)
            walk = [end ^ 1 for end in reversed(walk)]
        order = [(pieces[end // 2], -1 if end % 2 else 1) for end in walk]
        points = np.concatenate([ends[walk[:1]], *(piece.points[::way][1:] for piece, way in order)])
        joints = np.concatenate([[True], *(piece.joints[::way][1:] for piece, way in order)])
        yield replace(order[0][0], points=points, joints=joints)


def _fingerprint(piece: Chain) -> tuple[object, ...]:
    """The same for a piece that was drawn twice, in either direction."""
    ends = sorted((round(end.real, 9), round(end.imag, 9)) for end in piece.points[[0, -1]].tolist())
    return (*ends, piece.points.mean().round(8) if len(piece.points) > 2 else 0)


def _next(
    pieces: list[Chain], walk: list[int], near: Indices, apart: Floats, ends: Points, unused: set[int]
) -> int | None:
    """The end by which to enter the next piece: the nearest, and at a fork the one that turns least."""
    leaving = walk[-1] ^ 1
    options = [(gap, int(end)) for gap, end in zip(apart[leaving], near[leaving], strict=True) if end // 2 in unused]
    if not options or (len(walk) > 1 and abs(ends[leaving] - ends[walk[0]]) <= options[0][0] + 1e-9):
        return None

    def inward(end: int) -> complex:
        points = pieces[end // 2].points
        return complex(points[-2] - points[-1] if end % 2 else points[1] - points[0])

    tied = [end for gap, end in options if gap <= 2 * options[0][0] + 1e-9]
    return min(tied, key=lambda end: abs(np.angle(-inward(end) * inward(leaving).conjugate()))) if tied[1:] else tied[0]

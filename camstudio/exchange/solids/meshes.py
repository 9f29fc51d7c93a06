"""A body as triangles. A mesh has the shape (triangles, 3 corners, xyz), with corners anticlockwise from outside."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from camstudio.arrays import Floats, Points, cross
from camstudio.design.errors import Refused
from camstudio.geometry.bodies import OVERHANG, Body, Drum, Loop, Plate, RampedDrum, SlottedDrum, in_space
from camstudio.geometry.fitting import FitRules, fit_lines

_CLOSEST_BEARINGS = 2e-6  # radians; single precision keeps these apart


def mesh_of(bodies: list[Body], rules: FitRules) -> Floats:
    return np.concatenate([part for body in bodies for part in _MESHERS[type(body)](body, rules)])


def _raised(ring: Points, height: Floats | float) -> Floats:
    return np.column_stack([ring.real, ring.imag, np.broadcast_to(height, ring.shape)])


def _band(lower: Floats, upper: Floats) -> Floats:
    """Between two rings that run anticlockwise. It faces outwards if the second is above the first."""
    next_lower, next_upper = np.roll(lower, -1, axis=0), np.roll(upper, -1, axis=0)
    return np.concatenate(
        [np.stack([lower, next_lower, next_upper], axis=1), np.stack([lower, next_upper, upper], axis=1)]
    )


def _side(ring: Points, low: float, high: float) -> Floats:
    return _band(_raised(ring, low), _raised(ring, high))


def _cap(rings: list[Points], height: float, up: bool = True) -> Floats:
    """The first ring, less the others."""
    from mapbox_earcut import triangulate_float64

    points, ends = np.concatenate(rings), np.cumsum([len(ring) for ring in rings]).astype(np.uint32)
    turned = points * np.exp(0.3719j)  # rings that line up with the axes can make it skip a vertex
    triangles = triangulate_float64(np.column_stack([turned.real, turned.imag]), ends).reshape(-1, 3)
    a, b, c = points[triangles].T
    return _raised(points, height)[triangles[:, :: 1 if (cross(b - a, c - a).sum() > 0) == up else -1]]


def _plate(plate: Plate, rules: FitRules) -> list[Floats]:
    def ring(loop: Loop) -> Points:
        points = fit_lines(loop, rules).vertices
        return points[np.abs(np.angle((np.roll(points, -1) - points) / (points - np.roll(points, 1)))) > 1e-9]

    outline, holes = ring(plate.outline), [each.outline.flattened(rules.tolerance) for each in plate.openings]
    parts = [_cap([outline, *holes], plate.bottom, up=False), _side(outline, plate.bottom, plate.top)]
    parts += [_side(hole, plate.top, plate.bottom) for hole in holes]
    if plate.groove is None:
        return [*parts, _cap([outline, *holes], plate.top)]
    groove, islands = ring(plate.groove), [ring(plate.island)] if plate.island else []
    parts += [
        _cap([outline, groove, *([] if islands else holes)], plate.top),
        _side(groove, plate.top, plate.floor),
        _cap([groove, *islands], plate.floor),
    ]
    return parts + [
        part for each in islands for part in (_side(each, plate.floor, plate.top), _cap([each, *holes], plate.top))
    ]


def _drum(drum: Drum, rules: FitRules) -> list[Floats]:
    tolerance, probe = rules.tolerance, np.linspace(0, math.tau, 1441)
    heights = np.array(
        [[drum.wall_height(wall, r, probe) for r in np.linspace(drum.inner, drum.outer, 3)] for wall in drum.walls]
    )
    # Half the tolerance goes to the steps round the drum, and half to those across the wall.
    bend = max(np.abs(np.diff(heights, 2)).max() / probe[1] ** 2, drum.outer)
    bearing = np.linspace(
        0, math.tau, min(math.ceil(math.tau * math.sqrt(bend / (4 * tolerance))), 7200), endpoint=False
    )
    across = math.sqrt(np.abs(np.diff(heights, 2, axis=1)).max() / tolerance)
    radii, turn = np.linspace(drum.outer, drum.inner, 2 + min(math.ceil(across), 30)), np.exp(1j * bearing)

    section = [(drum.outer, 0 * bearing), *((r, drum.wall_height(drum.walls[0], r, bearing)) for r in radii)]
    section += [(r, drum.wall_height(upper, r, bearing)) for upper in drum.walls[1:] for r in radii[::-1]]
    top = section[-1][0]
    rings = [_raised(radius * turn, height) for radius, height in [*section, (top, 0 * bearing + drum.height)]]
    return [*_ends(drum, drum.outer * turn, top * turn, tolerance), *map(_band, rings, rings[1:])]


def _ends(drum: Drum, bottom: Points, top: Points, tolerance: float) -> list[Floats]:
    """The two flat ends within these rings, and the holes between them."""
    holes = [each.outline.flattened(tolerance) for each in drum.openings]
    caps = [_cap([bottom, *holes], 0.0, up=False), _cap([top, *holes], drum.height)]
    return [*caps, *(_side(hole, drum.height, 0.0) for hole in holes)]


def _radii(drum: RampedDrum | SlottedDrum, tolerance: float) -> Floats:
    """From the rim to the floor, so close that half the tolerance covers the twist of the faces between them."""
    rim, middle, floor = (np.concatenate(drum.patches(r)) for r in np.linspace(drum.outer, drum.inner, 3))
    second = rim - 2 * middle + floor
    bend = np.hypot(second.imag, second.real * drum.outer).max() + np.abs((rim - floor).imag).max() / 8
    return np.linspace(drum.outer, drum.inner, 2 + min(math.ceil(math.sqrt(bend / tolerance)), 30))


def _thinned(places: Points, radius: float, tolerance: float) -> np.ndarray:
    """The indices of enough of a smooth curve's places that its chords stray by half the tolerance."""
    stray = np.linalg.norm(np.diff(in_space(places, radius), 2, axis=0), axis=1) / 8
    stray = np.maximum.reduce([np.roll(stray, shift) for shift in range(-8, 9)])
    used = np.cumsum(np.sqrt(stray / (0.4 * tolerance)).clip(max=1))
    return np.concatenate([[0], 1 + np.flatnonzero(np.diff(np.floor(used), prepend=0)), [len(places) - 1]])


def _ramped_drum(drum: RampedDrum, rules: FitRules) -> list[Floats]:
    radii, tolerance = _radii(drum, rules.tolerance), rules.tolerance
    sections = [drum.patches(radius) for radius in radii]
    kept = [
        np.union1d(_thinned(rim, drum.outer, tolerance), _thinned(floor, drum.inner, tolerance))[:-1]
        for rim, floor in zip(sections[0], sections[-1], strict=True)
    ]
    loops = [np.concatenate([patch[some] for patch, some in zip(each, kept, strict=True)]) for each in sections]

    def level(loop: Points, radius: float, height: float) -> Floats:
        """A ring to join the loop to. A step's two places share a bearing, and are given one each."""
        bearing = loop.real.copy()
        ahead, behind = (np.roll(bearing, shift) - bearing for shift in (-1, 1))
        ahead, behind = (ahead + math.pi) % math.tau - math.pi, (behind + math.pi) % math.tau - math.pi
        bearing += np.where(np.abs(ahead) < 1e-7, behind / 3, 0) + np.where(np.abs(behind) < 1e-7, ahead / 3, 0)
        return in_space(bearing + 1j * height, radius)

    bottom, top = level(loops[0], drum.outer, 0.0), level(loops[-1], drum.inner, drum.height)
    rings = [bottom, *map(in_space, loops, radii), top]
    ends = _ends(drum, bottom[:, 0] + 1j * bottom[:, 1], top[:, 0] + 1j * top[:, 1], tolerance)
    return [*ends, *map(_band, rings, rings[1:])]


def _slot_sides(patches: list[Points]) -> tuple[Points, Points]:
    """A slot's outline, split at its least and greatest bearing into the lower side and the upper. Both ascend."""
    loop = np.concatenate([patch[:-1] for patch in patches])
    loop = np.roll(loop, -int(loop.real.argmin()))
    tip = int(loop.real.argmax())
    sides = loop[: tip + 1], np.append(loop[tip:], loop[0])[::-1]
    if any((np.diff(side.real) < -1e-12).any() for side in sides):
        raise Refused(OVERHANG)
    return sides


def _slot_columns(drum: SlottedDrum, tolerance: float) -> tuple[Floats, Floats]:
    """Bearings from the rim's first tip: those once round the drum, and those along the slot, which may go further."""
    patches = drum.patches(drum.outer)
    lower, _ = _slot_sides(patches)
    first, length = lower[0].real, lower[-1].real - lower[0].real
    count = math.ceil(math.tau * math.sqrt(drum.outer / (4 * tolerance)))
    wanted = [patch[_thinned(patch, drum.outer, tolerance / 2)].real - first for patch in patches]
    around = np.unique(np.concatenate([*wanted, np.arange(count) * math.tau / count]) % math.tau)
    from_tips = np.abs((around[:, None] - [0, length] + math.pi) % math.tau - math.pi).min(axis=1)
    around = around[(np.diff(around, prepend=-1) > _CLOSEST_BEARINGS) & (from_tips > _CLOSEST_BEARINGS)]
    around = np.union1d(around, [0, length % math.tau])
    along = np.concatenate([around + lap * math.tau for lap in range(3)])
    return first + around, first + along[along < length + _CLOSEST_BEARINGS / 2]


def _slotted_drum(drum: SlottedDrum, rules: FitRules) -> list[Floats]:
    """Every ring of the slot has a vertex on each side at each column, so the faces between them need no search."""
    radii, (around, along) = _radii(drum, rules.tolerance), _slot_columns(drum, rules.tolerance)
    knots = [along[0], *drum.roller_ends(drum.outer), along[-1]]
    sides = []
    for radius in radii:
        lower, upper = _slot_sides(drum.patches(radius))
        # A round end spans more bearing on a smaller cylinder.
        bearing = np.interp(along, knots, [lower[0].real, *drum.roller_ends(radius), lower[-1].real])
        sides.append([in_space(bearing + 1j * np.interp(bearing, s.real, s.imag), radius) for s in (lower, upper)])
    turn = drum.outer * np.exp(1j * around)
    for side in sides[0]:  # the rim's vertices are the cylinder's own, to the last bit
        side[:, :2] = _raised(turn, 0.0)[np.arange(len(along)) % len(around), :2]
    for lower, upper in sides:
        upper[[0, -1]] = lower[[0, -1]]
    rings = [np.concatenate([lower, upper[-2:0:-1]]) for lower, upper in sides]
    lower, upper = sides[-1]
    floor = [
        np.stack([lower[:-2], lower[1:-1], upper[1:-1]], axis=1),
        np.stack([lower[1:-1], upper[2:], upper[1:-1]], axis=1),
    ]
    rim = _cylinder_round_slot(turn, drum.height, sides[0][0][:, 2], sides[0][1][:, 2])
    return [*_ends(drum, turn, turn, rules.tolerance), *map(_band, rings, rings[1:]), *floor, rim]


def _cylinder_round_slot(turn: Points, height: float, lower: Floats, upper: Floats) -> Floats:
    """In strips between the columns at `turn`. The slot's sides have these heights from column 0 on, lap after lap."""
    count, triangles = len(turn), []

    def levels(column: int) -> list[float]:
        return sorted({0.0, height, *lower[column::count].tolist(), *upper[column::count].tolist()})

    for left, right in pairwise([*range(count), 0]):
        passes = sorted(range(left, len(lower) - 1, count), key=lambda index: lower[index])
        bounds = [(0.0, 0.0), *((side[n], side[n + 1]) for n in passes for side in (lower, upper)), (height, height)]
        for low, high in zip(bounds[::2], bounds[1::2], strict=True):
            # A tip of the slot may stand on either edge of the strip.
            one, other = (
                [(turn[column].real, turn[column].imag, z) for z in levels(column) if low[n] <= z <= high[n]]
                for n, column in enumerate((left, right))
            )
            triangles += [(one[0], *pair) for pair in pairwise(other)]
            triangles += [(below, other[-1], above) for below, above in pairwise(one)]
    return np.array(triangles)


_MESHERS: dict[type, Callable[..., list[Floats]]] = {
    Plate: _plate,
    Drum: _drum,
    RampedDrum: _ramped_drum,
    SlottedDrum: _slotted_drum,
}

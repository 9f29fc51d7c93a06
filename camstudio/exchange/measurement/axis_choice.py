"""Where the cam's axis is, in the coordinates of its file."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from camstudio.arrays import Points
from camstudio.design.units import significant, to_digits
from camstudio.exchange.measurement.choices import Interpretation, Option, plan
from camstudio.exchange.measurement.readers.loops import Loop
from camstudio.synthesis.measurement.outline_repair import radial_steps, with_slot_bridged

_SAME_PLACE = 3e-4  # of the outline's size
_ORIGIN, _HOLE = "the origin", "the centre of a hole"


def choose_axis(
    found: Interpretation, outline: Loop, holes: list[Loop], measured: bool = False, y_down: bool = False
) -> None:
    if found.settings.axis is not None:
        found.notes.append(f"The axis is at {place_text(found.settings.axis)}, as given.")
        return
    options, decimals = [], 7 - math.ceil(math.log10(outline.size))
    places, is_plain = _places(outline, holes, measured)
    for place, label in places:
        cross = place + outline.size / 16 * np.array([-1, 1, 0, 1j, -1j, 0])
        axis = complex(*(to_digits(round(part, decimals), 10) + 0 for part in (place.real, place.imag)))
        axis = axis.conjugate() + 0 if y_down else axis
        sketch = plan(cross, outline.points, *(hole.points for hole in holes[:30]))
        options.append(Option(label, f"--axis={axis.real:.10g},{axis.imag:.10g}", {"axis": axis}, sketch))
    where = place_text(options[0].changes["axis"])
    if is_plain:
        found.take(**options[0].changes)
        found.notes.append(f"The axis is taken to be {options[0].label.replace('a hole', 'the hole')}, at {where}.")
    else:
        found.ask("axis", f"The cam's axis is not plain from the file. Is it at {where}?", *options)


def _places(outline: Loop, holes: list[Loop], measured: bool) -> tuple[list[tuple[complex, str]], bool]:
    """Where the axis could be, the likeliest first, and whether all the evidence is for the first."""
    sweep = abs(float(np.angle(outline.points[1:] * outline.points[:-1].conj()).sum()))
    steps = np.abs(np.diff(outline.points))
    part_turn = sweep > 1.5 and abs(outline.points[0] - outline.points[-1]) > 5 * np.median(steps) and not holes
    inside, near = outline.holds(0) or part_turn, _SAME_PLACE * outline.size
    arc = None if outline.is_circle else _base_centre(outline)
    if arc is not None and (radius := np.abs(outline.points - arc)).min() < 0.25 * radius.max():
        arc = None  # that of a nose or a flank

    def arc_denies(place: complex) -> bool:
        """Whether the outline has a dwell about some other place, and none about this."""
        if arc is None or abs(arc - place) <= (0.01 if measured else 0.001) * outline.size:
            return False
        # About a place that is only a little out, the radius hardly changes either.
        return (not measured and abs(arc - place) < 0.02 * outline.size) or not _dwells(outline.points - place)

    # A large loop that is neither round nor keyed is another wall, and its middle means nothing.
    bores = [hole for hole in holes if hole.is_circle or hole.area < 0.12 * outline.area or is_keyed(hole)]
    bores.sort(key=lambda hole: abs(hole.centroid - outline.centroid) / hole.area)
    centres = [centre_of(hole) for hole in bores[:8]]
    on_origin = any(is_centred(hole, 0j, outline) for hole in bores if hole.holds(0))
    on_arc = arc is not None and any(abs(centre - arc) < 10 * near for centre in centres)
    walled = any(hole.holds(0) for hole in holes) and not any(hole.holds(0) for hole in bores)
    if inside and (on_origin or walled or not holes) and not (arc_denies(0j) and (on_arc or not on_origin)):
        return [(0j, _ORIGIN)], True

    places = [(centre, _HOLE) for centre in centres]
    if arc is not None and not on_arc and all(map(arc_denies, centres or [0j])):
        places.insert(0, (arc, "the centre of its longest arc"))
    elif arc is not None:
        places.sort(key=lambda place: abs(place[0] - arc) > 10 * near)
    places = [each for n, each in enumerate(places) if all(abs(each[0] - other) > near for other, _ in places[:n])][:4]
    if inside or with_slot_bridged(outline.points, outline.joints):
        places = [each for each in places if abs(each[0]) > near] + [(0j, _ORIGIN)]
    is_plain = [label for _, label in places] == [_HOLE] and all(hole.is_circle for hole in holes)
    return places or [(outline.centroid, "the middle of the outline")], is_plain


def is_centred(hole: Loop, place: complex, outline: Loop) -> bool:
    return min(abs(hole.centroid - place), abs(centre_of(hole) - place)) <= _SAME_PLACE * outline.size


def is_keyed(loop: Loop) -> bool:
    return len(radial_steps(loop.points - loop.centroid)) >= 2 or int((np.abs(loop.turns) > 1.2).sum()) >= 4


def place_text(point: complex) -> str:
    return f"({significant(round(point.real, 9), 6)}, {significant(round(point.imag, 9), 6)})"


def _dwells(points: Points) -> bool:
    """Whether the radius about the origin stays the same for 20° somewhere."""
    radius = np.interp(np.radians(np.arange(380.0)), np.angle(points), np.abs(points), period=2 * np.pi)
    return bool(np.ptp(sliding_window_view(radius, 21), axis=1).min() < 3e-4 * radius.mean())


def centre_of(hole: Loop) -> complex:
    """That of the bore, which a keyway does not move."""
    centre = None if hole.is_circle else _base_centre(hole)
    return hole.centroid if centre is None else centre


def _base_centre(loop: Loop) -> complex | None:
    """The centre that most of the circles through three near points of a loop share, if a fair part of them do."""
    points = loop.points[:: 1 + len(loop.points) // 360]
    shift = max(len(points) // 24, 1)
    a, b = np.roll(points, shift) - points, np.roll(points, -shift) - points
    with np.errstate(divide="ignore", invalid="ignore"):
        centres = points + (np.abs(a) ** 2 * b - np.abs(b) ** 2 * a) / (a.conj() * b - a * b.conj())
    centres = centres[np.isfinite(centres)]
    if not len(centres):
        return None
    near = np.abs(centres[:, None] - centres) < 5e-4 * loop.size
    best = centres[near[near.sum(axis=1).argmax()]]
    centre = complex(np.median(best.real), np.median(best.imag))
    return centre if len(best) > len(points) / 14 and loop.holds(centre) else None

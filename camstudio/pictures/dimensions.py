"""A sketch of the design that shows what one dimension measures."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Points
from camstudio.design.errors import FieldPath
from camstudio.design.model import Guide, HubHoles, Keyway, Weight
from camstudio.pictures import theme
from camstudio.pictures.parts import point, polygon
from camstudio.pictures.scene import Scene, fitted
from camstudio.pictures.scenes import scene_of

Ends = tuple[complex, complex]

# These lie along the shaft, so they are shown in a side view that is not to scale.
_FROM_THE_SIDE: dict[FieldPath, Ends] = {
    ("cam", "width"): (-1 - 2.4j, 1 - 2.4j),
    ("cam", "backing"): (1 - 2.4j, 2 - 2.4j),
    ("follower", "crown_radius"): (2.3j, 0j),
}


def draw_dimension(painter: QPainter, analysis: Analysis, path: FieldPath, area: QRectF) -> None:
    if path in _FROM_THE_SIDE:
        ends, transform = _FROM_THE_SIDE[path], fitted([-4 - 4.4j, 4 + 2.6j], area)
        painter.setTransform(transform)
        _draw_side_view(painter, backed=path == ("cam", "backing"))
    else:
        scene = scene_of(analysis)
        ends = _in_plane(scene)[path]
        # Close in on a small dimension, but keep enough of the machine to know it by.
        reach = max(0.62 * abs(ends[1] - ends[0]), 0.55 * scene.parts.size)
        transform = fitted(np.mean(ends) + reach * np.array([-1.1 - 1j, 1.1 + 1j]), area)
        painter.setTransform(transform)
        scene.draw(painter, analysis.at([_lowest(analysis)]), {"base"})
    painter.resetTransform()
    _draw_arrow(painter, *(complex(each.x(), each.y()) for each in (transform.map(point(end)) for end in ends)))


def has_dimension(analysis: Analysis, path: FieldPath) -> bool:
    return path in _FROM_THE_SIDE or path in _in_plane(scene_of(analysis))


def _lowest(analysis: Analysis) -> float:
    return float(analysis.trace.angle[analysis.trace.motion[0].argmin()])


def _in_plane(scene: Scene) -> dict[FieldPath, Ends]:
    """In the machine's frame, with the follower at rest. A dimension that is not given is shown at a usual size."""
    design, size = scene.analysis.design, scene.parts.size
    cam, follower, touch = design.cam, design.follower, scene.analysis.at([_lowest(scene.analysis)]).contact
    place, centre, normal = (complex(each[0]) for each in (touch.point, touch.centre, touch.normal))
    pivot, slant, base = complex(touch.linkage.guide.anchor), np.exp(-0.6j), cam.base_radius
    turn, shift = complex(touch.to_cam[0]).conjugate(), float(touch.shift[0])

    def across(middle: complex, length: float, direction: complex = 1) -> Ends:
        return middle - length / 2 * direction, middle + length / 2 * direction

    tip = {
        "radius": (centre, place),
        "offset": (1j * centre.imag, follower.offset + 1j * centre.imag),
        "pivot_distance": (1j * pivot.imag, pivot),
        "pivot_height": (complex(pivot.real), pivot),
        "arm_length": (pivot, centre),
        "face_offset": (pivot, pivot - follower.face_offset * normal),
        "face_width": across(place, follower.face_width or size, 1j * normal),
        "pivot_diameter": across(pivot, follower.pivot_diameter or size / 4),
    }
    body = {
        "base_radius": (0j, base * slant) if cam.kind == "disc" else (complex(place.real), place),
        "second_base_radius": (0j, -(cam.second_base_radius or base) * slant.conjugate()),
        "bore": across(0j, cam.bore or base / 2, slant if cam.kind == "disc" else 1),
        "length": (complex(place.real - shift), complex(place.real - shift + touch.linkage.sense * (cam.length or 0))),
        "pitch_radius": (0.5j * base, 0.5j * base + (cam.pitch_radius or 0.0)),
        "clearance": (2 * centre - place, 2 * centre - place + (cam.clearance or 0.0) * normal),
    }
    found: dict[FieldPath, Ends] = {("follower", name): ends for name, ends in tip.items()}
    found |= {("cam", name): ends for name, ends in body.items()}
    found["loads", "spring_arm"] = pivot, pivot + (design.loads.spring_arm or size) * np.sign(centre - pivot)
    weight, guide = design.loads.weight or Weight(0, size / 2), design.loads.guide or Guide(0, 1.5 * size, 2 * size)
    found["loads", "weight", "distance"] = pivot, pivot + weight.distance * np.sign(centre - pivot)
    for name in ("near", "far"):
        found["loads", "guide", name] = complex(follower.offset), follower.offset + 1j * getattr(guide, name)
    if cam.kind == "disc":
        bore = (cam.bore or base / 2) / 2
        key, holes = cam.keyway or Keyway(bore / 2, bore / 3), cam.holes or HubHoles(4, base / 6, base + bore)
        out = turn * np.exp(1j * np.radians(key.angle))
        found["cam", "keyway", "depth"] = bore * out, (bore + key.depth) * out
        found["cam", "keyway", "width"] = across((bore + key.depth) * out, key.width, 1j * out)
        out = turn * np.exp(1j * np.radians(holes.angle))
        found["cam", "holes", "circle"] = across(0j, holes.circle, out)
        found["cam", "holes", "diameter"] = across(holes.circle / 2 * out, holes.diameter)
    return found


def _draw_side_view(painter: QPainter, backed: bool) -> None:
    painter.setPen(theme.pen("edge"))
    painter.setBrush(theme.colour("part"))
    painter.drawRect(QRectF(-3.5, -5, 7, 1.9))
    painter.setBrush(theme.colour("cam"))
    painter.drawRect(QRectF(-1, -7, 2, 7))
    if backed:
        painter.drawRect(QRectF(1, -7, 1, 10))
    crown: Points = 2.3j - 2.3j * np.exp(1j * np.linspace(-0.4, 0.4, 15))
    painter.setBrush(theme.colour("paper"))
    painter.drawPolygon(polygon([*crown, *(crown[::-1].conj() + 2j)]))


def _draw_arrow(painter: QPainter, start: complex, end: complex) -> None:
    """In pixels. The heads of a short one stand outside it, pointing in."""
    along = (end - start) / abs(end - start) if abs(end - start) > 0.01 else 1 + 0j
    outside = abs(end - start) < 22
    painter.setPen(theme.pen("accent", 1.6))
    painter.drawLine(QLineF(point(start - 16 * along * outside), point(end + 16 * along * outside)))
    painter.drawLines([QLineF(point(tip - 6j * along), point(tip + 6j * along)) for tip in (start, end)])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.colour("accent"))
    for tip, back in ((start, along), (end, -along)):
        painter.drawPolygon(polygon(tip + back * (-1 if outside else 1) * np.array([0, 9 + 3.5j, 9 - 3.5j])))

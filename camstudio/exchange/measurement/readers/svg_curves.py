"""The curves of an SVG picture, in its own user units with y turned upwards."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from camstudio.arrays import Points
from camstudio.design.errors import DesignError
from camstudio.design.units import to_digits
from camstudio.exchange.measurement.readers.limits import MOST_POINTS, require_few
from camstudio.exchange.measurement.readers.loops import Chain, Drawing, drawing_of
from camstudio.exchange.measurement.readers.unit_names import MM_PER, LengthUnit

_MM_PER_PIXEL = MM_PER["inch"] / 96
_MM_PER = {"mm": 1.0, "cm": 10.0, "in": MM_PER["inch"], "pt": MM_PER["inch"] / 72, "pc": MM_PER["inch"] / 6}
_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"


def read_svg(text: str) -> Drawing:
    require_few(sum(1 for _ in islice(re.finditer(r"[\d.]+", text), 2 * MOST_POINTS + 200)) // 2 - 50)
    _refuse_scaled_symbols(text)
    from svgelements import SVG, Matrix

    shown, hidden = [], []
    try:
        picture = SVG.parse(io.StringIO(text.lstrip()), reify=False, on_error="raise")
        to_user = ~Matrix(picture.viewbox_transform)
        for shape, layer in _shapes(picture, ""):
            chains = list(_chains(shape, shape.transform * to_user, layer))
            if shape.values.get("visibility") in ("hidden", "collapse") or shape.values.get("opacity") in ("0", "0.0"):
                hidden += chains
            else:
                shown += chains
        unit, hint = _unit(picture)
    except Exception as error:  # the XML parser and the path parser raise many kinds
        line = re.search(r"line (\d+)", str(error))
        where = f" at line {line[1]}" if line else ""
        raise DesignError(f"it cannot be read as an SVG picture: it is damaged{where}. Export it again.") from None
    return replace(drawing_of(shown, unit, {"hidden": hidden} if hidden else {}), y_down=True, unit_hint=hint)


def _refuse_scaled_symbols(text: str) -> None:
    """The parser would place them without the scale that their view box gives."""
    for tag in re.findall(r"<(?:\w+:)?symbol\b[^>]*>", text):
        name = re.search(r"""\sid\s*=\s*["']([^"']*)""", tag)
        if name and "viewBox" in tag and re.search(rf"""href\s*=\s*["']#{re.escape(name[1])}["']""", text):
            raise DesignError(f'its symbol "{name[1]}" has a scale of its own. Unlink or expand it, and export again.')


def _unit(picture: Any) -> tuple[LengthUnit | None, LengthUnit | None]:
    """The length of a user unit if the page has a real size, or else the likeliest: programs differ on the pixel."""
    sizes = [re.fullmatch(r"\s*([\d.e+-]+)\s*(\w*)\s*", str(picture.values.get(side))) for side in ("width", "height")]
    real = [size for size in sizes if size and size[2] in _MM_PER]
    box = picture.viewbox
    if not real:
        zoom = picture.width / box.width if box and box.width else 1.0
        return None, LengthUnit("mm", to_digits(_MM_PER_PIXEL * zoom, 9))
    if not (box and box.width):
        return LengthUnit("mm", _MM_PER_PIXEL), None
    scales = [
        float(size[1]) * _MM_PER[size[2]] / side
        for size, side in zip(sizes, (box.width, box.height), strict=True)
        if size and size in real
    ]
    return LengthUnit("mm", to_digits(min(scales), 9)), None


def _shapes(group: Any, layer: str) -> Iterator[tuple[Any, str]]:
    """Each shape, with the name of the outermost named group round it for its layer."""
    from svgelements import Group, Shape, Use

    for element in group:
        if isinstance(element, Group | Use):
            yield from _shapes(element, layer or element.values["attributes"].get(_LABEL) or element.id or "")
        elif isinstance(element, Shape):
            yield element, layer or element.id or ""


def _chains(shape: Any, matrix: Any, layer: str) -> Iterator[Chain]:
    """One for each subpath."""
    from svgelements import Close, Line, Move

    segments = list(shape.segments(transformed=False))
    curves = sum(not isinstance(segment, Move | Line | Close) for segment in segments)
    shares = np.linspace(0, 1, int(np.clip(20_000 // max(curves, 1), 8, 2500)))
    subpaths: list[list[Points]] = []
    for segment in segments:
        if isinstance(segment, Move):
            subpaths.append([np.array([complex(segment.end)])])
        elif isinstance(segment, Line | Close):
            subpaths[-1].append(np.array([complex(segment.end)]))
        else:
            x, y = np.asarray(segment.npoint(shares), float).T
            subpaths[-1].append((x + 1j * y)[1:])
    for parts in subpaths:
        local = np.concatenate(parts)
        points = local.real * complex(matrix.a, matrix.b) + local.imag * complex(matrix.c, matrix.d)
        joints = np.zeros(len(points), bool)
        joints[np.cumsum([len(part) for part in parts]) - 1] = True
        yield Chain((points + complex(matrix.e, matrix.f)).conj(), joints, layer)

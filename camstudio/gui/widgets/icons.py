"""Line icons on a 20 × 20 grid, drawn in the theme's colours."""

from functools import cache
from typing import TypeVar

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton

from camstudio.pictures import theme

T = TypeVar("T", QAction, QAbstractButton)

_RING = "M10 2.5a7.5 7.5 0 1 0 .01 0z"
_PATHS = {
    "new": "M5 2.5h6.5L15.5 6.5v11h-10.5zM11.5 2.5v4h4",
    "open": "M2.5 15.5v-11h5l2 2h6.5v2.5M2.5 15.5l2.5-6.5h13l-2.5 6.5z",
    "save": "M3.5 3.5h10.5l2.5 2.5v10.5h-13zM6.5 3.5v4h6v-4M6.5 16.5v-5.5h7v5.5",
    "undo": "M7 4L3.5 7.5L7 11M3.5 7.5h8.5a4.2 4.2 0 0 1 0 8.4h-4",
    "redo": "M13 4l3.5 3.5L13 11M16.5 7.5h-8.5a4.2 4.2 0 0 0 0 8.4h4",
    "export": "M10 12.5v-9.5M6.5 6.5L10 3l3.5 3.5M3.5 11.5v5h13v-5",
    "import": "M10 3v9.5M6.5 9L10 12.5L13.5 9M3.5 11.5v5h13v-5",
    "add": "M10 4v12M4 10h12",
    "insert": "M3 13h14v4h-14zM10 2.5v7M6.5 6h7",
    "split": "M10 2.5v15M7 6h-4v8h4M13 6h4v8h-4",
    "mirror": "M10 2.5v15M7 5.5v10h-4.5zM13 5.5v10h4.5z",
    "duplicate": "M7 7h10v10h-10zM13 7v-4h-10v10h4",
    "delete": "M3.5 5.5h13M8 5.5v-2.5h4v2.5M5.5 5.5l.7 11.5h7.6l.7-11.5",
    "up": "M10 16v-12M5.5 8.5L10 4l4.5 4.5",
    "down": "M10 4v12M5.5 11.5L10 16l4.5-4.5",
    "play": "M6.5 4v12l9.5-6z",
    "pause": "M7 4.5v11M13 4.5v11",
    "back": "M5.5 5v10M14.5 5v10l-6.5-5z",
    "forward": "M14.5 5v10M5.5 5v10l6.5-5z",
    "eye": "M2 10c4-7 12-7 16 0c-4 7-12 7-16 0zM10 7.7a2.3 2.3 0 1 0 .01 0z",
    "pin": "M7 3h6M8 3v5.5l-3 3.5h10l-3-3.5v-5.5M10 12v5.5",
    "match": "M2.5 16c4 0 5-2 6.2-4.2M17.5 4c-4 0-5 2-6.2 4.2M10 8a2 2 0 1 0 .01 0z",
    "size": "M3 3l5 5M8 4.5v3.5h-3.5M17 17l-5-5M12 15.5v-3.5h3.5",
    "optimal": "M2 10l2.5-6h3.5l4 12h3.5l2.5-6",
    "fit": "M3 7v-4h4M13 3h4v4M17 13v4h-4M7 17h-4v-4",
    "search": "M8.5 3a5.5 5.5 0 1 0 .01 0zM12.5 12.5L17 17",
    "zoom-in": "M8.5 3a5.5 5.5 0 1 0 .01 0zM12.5 12.5L17 17M6 8.5h5M8.5 6v5",
    "zoom-out": "M8.5 3a5.5 5.5 0 1 0 .01 0zM12.5 12.5L17 17M6 8.5h5",
    "interlock": "M2 8h2.5v-5h11v5h2.5M2 17h5.5v-5h5v5h5.5",
    "gap": "M7.5 4v12M12.5 4v12M1.5 10h6M5 7.5L7.5 10L5 12.5M18.5 10h-6M15 7.5L12.5 10l2.5 2.5",
    "edit": "M3.5 16.5l.8-3.6L13.5 3.7l2.8 2.8L7.1 15.7z",
    "fix": "M4 10h11M11 6l4 4l-4 4",
    "close": "M5.5 5.5l9 9M14.5 5.5l-9 9",
    "closed": "M8 6l4 4l-4 4",
    "opened": "M6 8l4 4l4-4",
    "pass": "M4.5 10.5l3.7 3.7L15.5 6.5",
    "fail": _RING + "M7.2 7.2l5.6 5.6M12.8 7.2l-5.6 5.6",
    "warn": "M10 3l8 13.5h-16zM10 8.2v3.6M10 14.2v.01",
    "unchecked": _RING + "M7.8 8.2a2.2 2.2 0 1 1 3.2 2c-.7 .4-1 .8-1 1.4M10 14.1v.01",
    "skipped": "M6 10h8",
}


def icon(name: str, colour: str = "edge") -> QIcon:
    return _icon(name, theme.colour(colour).name())


def with_icon(target: T, name: str, colour: str = "edge") -> T:
    """Set an icon that `recolour` will keep in step with the theme."""
    target.setProperty("drawn", f"{name} {colour}")
    target.setIcon(icon(name, colour))
    return target


def recolour(root: QObject) -> None:
    for child in root.findChildren(QObject):
        if isinstance(child, QAction | QAbstractButton) and child.property("drawn"):
            child.setIcon(icon(*child.property("drawn").split()))


@cache
def _icon(name: str, colour: str) -> QIcon:
    drawing = (
        f'<svg viewBox="0 0 20 20"><path d="{_PATHS[name]}" fill="none" stroke="{colour}" stroke-width="1.6" '
        'stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    renderer, made = QSvgRenderer(QByteArray(drawing.encode())), QIcon()
    for size in (16, 48):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        made.addPixmap(pixmap)
    return made

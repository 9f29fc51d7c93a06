"""Colours, in a light and a dark set. A quantity has one colour everywhere."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPen

# name: (light, dark)
_COLOURS = {
    "window": ("#f2f4f7", "#1c2026"),
    "paper": ("#ffffff", "#14171c"),
    "raised": ("#fbfcfd", "#272c35"),
    "band": ("#f5f7fa", "#191d24"),
    "chosen": ("#e6effd", "#1b2a42"),
    "line": ("#d5dae2", "#363d49"),
    "grid": ("#e9ecf1", "#242932"),
    "text": ("#1d2430", "#e3e7ee"),
    "muted": ("#5f6b7c", "#97a2b3"),
    "faint": ("#9ba5b4", "#5f6a7a"),
    "accent": ("#1f66d6", "#5c9dff"),
    "fail": ("#d12f2f", "#ff6b66"),
    "warn": ("#b56d00", "#f0b040"),
    "pass": ("#1e8a4c", "#4cc582"),
    "skipped": ("#8792a2", "#76818f"),
    "notice": ("#fff4dc", "#3a3018"),
    "cam": ("#dbe3ee", "#354052"),
    "part": ("#b4bfce", "#66748a"),
    "tool": ("#a9c8f5", "#2f5a99"),
    "edge": ("#3a4658", "#bcc7d8"),
    "displacement": ("#1f66d6", "#5c9dff"),
    "velocity": ("#0b8a7d", "#35c9b8"),
    "acceleration": ("#cf6511", "#ff9d4d"),
    "jerk": ("#8347c9", "#b98cf5"),
    "pressure_angle": ("#b8307f", "#f276bb"),
    "curvature": ("#4f7d16", "#9ccc5a"),
    "force": ("#0a7aa8", "#4cc0ee"),
    "torque": ("#8d6a14", "#d9b654"),
    "error": ("#a8433a", "#f0958c"),
    "power": ("#6b7a1a", "#c3d45a"),
    "stress": ("#5a52d5", "#9d97ff"),
}

_dark = False
_paper = ContextVar("paper", default=0.0)


def colour(name: str, opacity: float = 1.0) -> QColor:
    return _colour(name, opacity, _dark and not _paper.get())


def pen(name: str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine, opacity: float = 1.0) -> QPen:
    """Its width is in pixels, whatever the painter's scale."""
    scale = _paper.get()
    return _pen(name, width * (scale or 1), style, opacity, _dark and not scale)


def font(scale: float = 1.0, bold: bool = False) -> QFont:
    return _font(scale, bold, bool(_paper.get()))


@cache
def _font(scale: float, bold: bool, paper: bool) -> QFont:
    made = QFont(QGuiApplication.font())
    if paper:
        made.setPixelSize(round(11 * scale))
        made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    else:
        made.setPointSizeF(made.pointSizeF() * scale)
        made.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)  # quicker. A script that needs it is still shaped
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return made


def is_dark() -> bool:
    return _dark and not _paper.get()


def is_on_paper() -> bool:
    return bool(_paper.get())


def set_dark(dark: bool) -> None:
    global _dark
    _dark = dark


def names() -> list[str]:
    return list(_COLOURS)


@contextmanager
def on_paper(scale: float = 1.0) -> Iterator[None]:
    """While this thread draws for a file: light colours, type of a fixed size, and pens to suit the scale."""
    token = _paper.set(scale)
    try:
        yield
    finally:
        _paper.reset(token)


@cache
def _pen(name: str, width: float, style: Qt.PenStyle, opacity: float, dark: bool) -> QPen:
    made = QPen(_colour(name, opacity, dark), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin)
    made.setCosmetic(True)
    return made


@cache
def _colour(name: str, opacity: float, dark: bool) -> QColor:
    made = QColor(_COLOURS[name][dark])
    made.setAlphaF(opacity)
    return made

"""Colours, in a light and a dark set. A quantity has one colour everywhere."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QPalette, QPen
from PySide6.QtWidgets import QApplication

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

_STYLE = """
QToolBar {{ border: 0; spacing: 2px; padding: 2px 4px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 4px; padding: 3px; }}
QToolButton:hover {{ background: {grid}; border-color: {line}; }}
QToolButton:focus {{ border-color: {accent}; }}
QToolButton:checked, QToolButton:pressed {{ background: {chosen}; }}
QToolButton::menu-indicator {{ image: none; }}
QToolButton#section {{ font-weight: 600; padding: 3px 0; background: transparent; }}
QToolButton#primary, QPushButton#primary {{
    background: {accent}; color: {paper}; border: 0; border-radius: 4px; padding: 4px 12px; font-weight: 600; }}
QPushButton#primary:disabled, QToolButton#primary:disabled {{ background: {faint}; }}
QMainWindow::separator {{ background: {line}; width: 1px; height: 1px; margin: 0; }}
QDockWidget {{ font-weight: 600; }}
QDockWidget::title {{ background: {window}; padding: 4px 8px; }}
QLineEdit {{ border: 1px solid {line}; border-radius: 3px; padding: 2px 3px; background: {paper}; }}
QLineEdit:focus {{ border-color: {accent}; }}
QLineEdit:disabled {{ background: {window}; }}
QLineEdit[refused="true"] {{ border-color: {fail}; color: {fail}; }}
QTableView::indicator:unchecked, QCheckBox::indicator:unchecked {{
    border: 1px solid {faint}; border-radius: 2px; background: {paper}; width: 12px; height: 12px; }}
QLabel#muted {{ color: {muted}; }}
QLabel#error {{ color: {fail}; }}
QFrame#banner {{ background: {notice}; }}
QTabBar::tab {{ padding: 6px 9px; border: 0; border-bottom: 2px solid transparent; color: {muted}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar#studies::tab {{ padding: 3px 6px; margin: 2px 1px; border: 0; border-radius: 4px; }}
QTabBar#studies::tab:selected {{ background: {chosen}; }}
QTabBar::tab:hover {{ color: {text}; }}
QHeaderView::section {{
    background: {window}; color: {muted}; border: 0; border-bottom: 1px solid {line}; padding: 2px 6px; }}
QTableCornerButton::section {{ background: {window}; border: 0; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: 0; }}
"""

_dark = False


def colour(name: str, opacity: float = 1.0) -> QColor:
    return _colour(name, opacity, _dark)


def pen(name: str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine, opacity: float = 1.0) -> QPen:
    """Its width is in pixels, whatever the painter's scale."""
    return _pen(name, width, style, opacity, _dark)


@cache
def font(scale: float = 1.0, bold: bool = False) -> QFont:
    made = QFont(QApplication.font())
    made.setPointSizeF(made.pointSizeF() * scale)
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return made


def is_dark() -> bool:
    return _dark


def apply(choice: str) -> None:
    """`light`, `dark` or `system`."""
    global _dark
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    dark = choice == "dark" or (choice == "system" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    if dark == _dark and app.styleSheet():
        return
    _dark = dark
    if not app.styleSheet():
        app.setStyle("Fusion")
    role = QPalette.ColorRole
    palette = QPalette(colour("raised"), colour("window"))
    roles = {
        "paper": [role.Base, role.ToolTipBase],
        "band": [role.AlternateBase],
        "text": [role.Text, role.WindowText, role.ButtonText, role.ToolTipText],
        "faint": [role.PlaceholderText],
        "accent": [role.Highlight, role.Link, role.Accent],
    }
    for name, targets in roles.items():
        for target in targets:
            palette.setColor(target, colour(name))
    palette.setColor(role.HighlightedText, colour("paper"))
    for target in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, target, colour("faint"))
    app.setPalette(palette)
    app.setStyleSheet(_STYLE.format(**{name: colour(name).name() for name in _COLOURS}))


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

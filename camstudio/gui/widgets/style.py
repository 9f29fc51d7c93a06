"""The look of the widgets, in the theme's colours."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from camstudio.pictures import theme
from camstudio.pictures.theme import colour

_STYLE = """
QToolBar {{ border: 0; spacing: 2px; padding: 2px 4px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 4px; padding: 3px; }}
QToolButton:hover {{ background: {grid}; border-color: {line}; }}
QToolButton:focus {{ border-color: {accent}; }}
QToolButton:checked, QToolButton:pressed {{ background: {chosen}; }}
QToolButton::menu-indicator {{ image: none; }}
QToolButton#section {{ font-weight: 600; padding: 3px 0; background: transparent; }}
QToolButton#tile {{ background: {paper}; border: 2px solid {line}; border-radius: 6px; padding: 6px 2px 3px; }}
QToolButton#tile:hover, QToolButton#tile:focus {{ border-color: {faint}; }}
QToolButton#tile:checked {{ border-color: {accent}; background: {chosen}; }}
QToolButton#tile:disabled {{ background: {window}; }}
QLabel#heading {{ font-weight: 600; }}
QToolButton#primary, QPushButton#primary {{
    background: {accent}; color: {paper}; border: 0; border-radius: 4px; padding: 4px 12px; font-weight: 600; }}
QPushButton#primary:disabled, QToolButton#primary:disabled {{ background: {faint}; }}
QMainWindow::separator {{ background: {line}; width: 1px; height: 1px; margin: 0; }}
QSplitter#page::handle, QSplitter#page QSplitter::handle {{ background: {line}; }}
QDockWidget {{ font-weight: 600; }}
QDockWidget::title {{ background: {window}; padding: 4px 8px; }}
QLineEdit {{ border: 1px solid {line}; border-radius: 3px; padding: 2px 3px; background: {paper}; }}
QLineEdit:focus {{ border-color: {accent}; }}
QLineEdit:disabled {{ background: {window}; }}
QLineEdit[refused="true"] {{ border-color: {fail}; color: {fail}; }}
QTableView::indicator:unchecked, QCheckBox::indicator:unchecked {{
    border: 1px solid {faint}; border-radius: 2px; background: {paper}; width: 12px; height: 12px; }}
QLabel#muted {{ color: {muted}; }}
QLabel#muted:disabled {{ color: {faint}; }}
QLabel#caution {{ color: {warn}; }}
QLabel#error {{ color: {fail}; }}
QLabel#refusal {{ color: {fail}; background: {raised}; border: 1px solid {fail}; padding: 4px 6px; }}
QFrame#banner {{ background: {notice}; }}
QTabBar::tab {{ padding: 6px 9px; border: 0; border-bottom: 2px solid transparent; color: {muted}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QToolButton#more {{ background: {window}; color: {accent}; border-radius: 0; padding: 0; }}
QTabBar#studies::tab {{ padding: 3px 6px; margin: 2px 1px; border: 0; border-radius: 4px; }}
QTabBar#studies::tab:selected {{ background: {chosen}; }}
QTabBar::tab:hover {{ color: {text}; }}
QHeaderView::section {{
    background: {window}; color: {muted}; border: 0; border-bottom: 1px solid {line}; padding: 2px 6px; }}
QTableCornerButton::section {{ background: {window}; border: 0; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: 0; }}
"""


def apply(choice: str) -> None:
    """`light`, `dark` or `system`."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    dark = choice == "dark" or (choice == "system" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    if dark == theme.is_dark() and app.styleSheet():
        return
    theme.set_dark(dark)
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
    app.setStyleSheet(_STYLE.format(**{name: colour(name).name() for name in theme.names()}))

"""Making sure that Qt has a font, without which a report or a drawing would come out with no words."""

import os
from pathlib import Path

from PySide6.QtGui import QFont, QFontDatabase, QGuiApplication

from camstudio.design.errors import Refused

# The first that is found sets the text. The others supply its bold, the drawing's lettering and mathematical signs.
_FILES = (
    *("segoeui.ttf", "segoeuib.ttf", "arial.ttf", "arialbd.ttf", "seguisym.ttf", "consola.ttf"),
    *("Helvetica.ttc", "Menlo.ttc", "Apple Symbols.ttf"),
    *("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "LiberationSans-Regular.ttf", "LiberationSans-Bold.ttf"),
)
_STAND_INS = {"Sans Serif", "Serif", "Monospace"}  # fontconfig lists these even where it has no font for them
NO_FONT = "there is no font to write with. Install one, such as DejaVu Sans (on Debian: fonts-dejavu-core)."


def require_fonts() -> None:
    """Qt's offscreen platform does not ask Windows for its fonts. Where it has found none, hand it the system's own."""
    if set(QFontDatabase.families()) - _STAND_INS:
        return
    found = {path.name.lower(): path for folder in _folders() for path in folder.rglob("*.[tT][tT][fFcC]")}
    families = [
        family
        for name in _FILES
        if name.lower() in found
        for family in QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(found[name.lower()])))
    ]
    if not families:
        raise Refused(NO_FONT)
    QGuiApplication.setFont(QFont(list(dict.fromkeys(families)), 9))


def _folders() -> list[Path]:
    if windows := os.environ.get("WINDIR"):
        return [Path(windows, "Fonts")]
    return [Path("/System/Library/Fonts"), Path("/usr/share/fonts"), Path("/usr/local/share/fonts")]

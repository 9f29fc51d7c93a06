"""The menus' commands."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import cast

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from camstudio.design.wording import uncapitalised
from camstudio.gui.search.ranking import Entry
from camstudio.gui.search.synonyms import synonyms_of

_DISABLED = "It does not apply to the present design or selection."
_IN_A_SUBMENU = 0.65  # an example or a drawing aid is wanted less often than a field of a like name


def plain(text: str) -> str:
    """A menu's text without its marks."""
    return re.sub(r"&(.)", r"\1", text).removesuffix("…")


def commands(bar: QWidget, say: Callable[[str], object], elsewhere: str) -> list[Entry]:
    """`elsewhere` says where those that are now hidden can be used. Without it, they are left out."""
    entries: dict[tuple[str, str], Entry] = {}
    for action, place, shown in sorted(_actions(bar, "", True), key=lambda each: not each[2]):
        title, keys = plain(action.text()), action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        if shown or elsewhere:
            obstacle = elsewhere if not shown else "" if action.isEnabled() else _DISABLED
            go = partial(say, f"{title}: {uncapitalised(obstacle)}") if obstacle else action.trigger
            tip = action.toolTip().removesuffix(f" ({keys})")
            about = "" if tip.rstrip("….") in (title, action.iconText().rstrip("….")) else f"{tip.rstrip('.')}."
            weight = _IN_A_SUBMENU if " > " in place else 1.0
            entry = Entry(title, place, go, about, "", synonyms_of(title), keys, obstacle, weight)
            entries.setdefault((place, title), entry)
    return list(entries.values())


def _actions(menu: QWidget, place: str, shown: bool) -> Iterator[tuple[QAction, str, bool]]:
    for action in menu.actions():
        if inner := cast(QMenu | None, QMenu.menuInAction(action)):
            inner.aboutToShow.emit()  # some are filled only then
            yield from _actions(
                inner, " > ".join(filter(None, [place, plain(action.text())])), shown and action.isVisible()
            )
        elif not action.isSeparator():
            yield action, place, shown and action.isVisible()

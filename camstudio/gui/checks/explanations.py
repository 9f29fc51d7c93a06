"""What each check means, in its own words."""

import inspect
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from camstudio.analysis.criterion import criteria
from camstudio.gui.widgets.controls import row
from camstudio.gui.widgets.fitting import place


class Explanation(NamedTuple):
    title: str
    text: str


def explanations() -> dict[str, Explanation]:
    """By check id."""
    return {id: Explanation(each.title, inspect.cleandoc(each.explanation)) for id, each in criteria().items()}


class Explanations(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("The checks")
        self.entries = explanations()
        self.titles, self.page = QListWidget(), QTextBrowser()
        self.titles.setAccessibleName("Checks")
        self.page.setAccessibleName("Explanation")
        self.titles.addItems([each.title for each in self.entries.values()])
        self.titles.setFixedWidth(self.titles.sizeHintForColumn(0) + 34)
        self.titles.currentRowChanged.connect(self._turn_to)
        self.page.document().setDocumentMargin(14)
        self.setLayout(row(self.titles, self.page, margin=10, spacing=10))
        place(self, QSize(720, 500))

    def explain(self, check: str) -> None:
        self.titles.setCurrentRow(list(self.entries).index(check) if check in self.entries else 0)
        self.show()
        self.raise_()

    def _turn_to(self, number: int) -> None:
        title, text = list(self.entries.values())[number]
        self.page.setMarkdown(f"## {title}\n\n{text}")

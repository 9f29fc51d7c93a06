"""The manual's window: a page, the contents, a search and the way back."""

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QCloseEvent, QDesktopServices, QKeySequence, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from camstudio.gui.manual import pages
from camstudio.gui.manual.page_view import PageView, Place
from camstudio.gui.manual.tiling import Tiling, first_place
from camstudio.gui.widgets.controls import action, button, column, row

Keys = QKeySequence.StandardKey

_CONTENTS_WIDTH = 210
_ROOM_FOR_BOTH = 680  # in a narrower window the contents take the page's place until one is chosen
_LINK = Qt.ItemDataRole.UserRole


class Reader(QWidget):
    """It has no parent, so it can be read while a dialog that the tutorial describes holds up the main window."""

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.setMinimumSize(320, 240)
        self.view, self.tree = PageView(), _contents_tree()
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self._history: list[Place] = []
        self._at = -1
        self._tiling: Tiling | None = None
        self._was_wide: bool | None = None

        self.back = action(self, "‹ Back", lambda: self._step(-1), Keys.Back, tip="Back")
        self.forward = action(self, "›", lambda: self._step(1), Keys.Forward, tip="Forward")
        self.contents = action(self, "Contents", self._arrange)
        self.contents.setCheckable(True)
        find = action(self, "Search", self._start_search, Keys.Find)
        self.addActions([self.back, self.forward, find, action(self, "Close", self.close, "Esc|Ctrl+W")])

        self._pause = QTimer(self, singleShot=True, interval=200)  # for the typing to stop
        self._pause.timeout.connect(self._list_hits)
        self.search.textChanged.connect(lambda: self._pause.start())
        self.search.returnPressed.connect(self._open_first_hit)
        self.view.anchorClicked.connect(self._follow)
        self.tree.itemClicked.connect(self._choose)
        self.tree.itemActivated.connect(self._choose)
        self.tree.itemExpanded.connect(_list_sections)

        onwards = button(self.forward)
        onwards.setAccessibleName("Forward")
        bar = row(button(self.back), onwards, button(self.contents), self.search, margin=6, spacing=4)
        self.beside = QPushButton("Beside the window")
        self.beside.setCheckable(True)
        self.beside.setToolTip("Share the screen with the main window. Click again, or close this, to put it back")
        self.beside.toggled.connect(self._tile)
        self.setLayout(column(bar, row(self.tree, self.view, spacing=0), self.beside, spacing=0))
        self.beside.hide()

    def stand_beside(self, window: QWidget, narrow: bool) -> None:
        self._tiling = Tiling(self, window)
        self.setGeometry(first_place(window, narrow))
        self.beside.setVisible(self._tiling.reader_width >= self.minimumWidth())

    def _tile(self, wanted: bool) -> None:
        if self._tiling:
            (self._tiling.tile if wanted else self._tiling.put_back)()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.beside.setChecked(False)

    def bring_up(self, link: str = "") -> None:
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        if link:
            self.open(link)

    def open(self, link: str, query: str = "") -> None:
        """A link as seen from the README, such as `docs/tasks.md#shortcuts`."""
        page, _, anchor = link.partition("#")
        self._visit(Place(page, anchor, query))
        self.view.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._is_wide != self._was_wide:
            self._was_wide = self._is_wide
            self.contents.setChecked(self._is_wide)
            self._arrange()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if steps := {Qt.MouseButton.BackButton: -1, Qt.MouseButton.ForwardButton: 1}.get(event.button()):
            self._step(steps)

    @property
    def _is_wide(self) -> bool:
        return self.width() >= _ROOM_FOR_BOTH

    def _arrange(self) -> None:
        self.tree.setMaximumWidth(_CONTENTS_WIDTH if self._is_wide else _ROOM_FOR_BOTH)
        self.tree.setVisible(self.contents.isChecked())
        self.view.setVisible(self._is_wide or not self.contents.isChecked())
        if layout := self.layout():
            layout.activate()  # a page is set for the width that it will have

    def _visit(self, place: Place) -> None:
        """A search that is being refined is one step of the history, and so is a place that is chosen twice."""
        here = self.view.place
        self.view.note_position()
        is_again = bool(self._history) and (here.page, here.anchor) == (place.page, place.anchor)
        self._at += 0 if is_again else 1
        self._history[self._at :] = [place]
        self._show(place)

    def _step(self, steps: int) -> None:
        if 0 <= self._at + steps < len(self._history):
            self.view.note_position()
            self._at += steps
            self._show(self._history[self._at])

    def _show(self, place: Place) -> None:
        if not self._is_wide:
            self.contents.setChecked(False)
            self._arrange()
        if self.search.text().strip() != place.query:
            self.search.setText(place.query)
        self._pause.stop()
        self.view.go(place)
        self.back.setEnabled(self._at > 0)
        self.forward.setEnabled(self._at < len(self._history) - 1)
        title = pages.contents().get(place.page) or place.page.rpartition("/")[2] or "Search"
        self.setWindowTitle(f"{title} – camstudio manual")
        self._point_out(place)

    def _point_out(self, place: Place) -> None:
        self.tree.clearSelection()
        for item in map(self.tree.topLevelItem, range(self.tree.topLevelItemCount())):
            if item and item.data(0, _LINK) == place.page:
                sections = filter(None, map(item.child, range(item.childCount() if item.isExpanded() else 0)))
                link = f"{place.page}#{place.anchor}"
                self.tree.setCurrentItem(next((each for each in sections if each.data(0, _LINK) == link), item))

    def _follow(self, url: QUrl) -> None:
        if pages.is_external(link := url.toString()):
            QDesktopServices.openUrl(url)
        elif link:
            self.open(link, "" if self.view.place.page else self.view.place.query)

    def _choose(self, item: QTreeWidgetItem) -> None:
        self.open(item.data(0, _LINK))

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _list_hits(self) -> None:
        if query := self.search.text().strip():
            self._visit(Place("", query=query))
        elif self.view.place.page:  # only the marks go
            self.view.note_position()
            self.view.place.query = ""
            self.view.go(self.view.place)
        else:
            self._step(-1)

    def _open_first_hit(self) -> None:
        self._list_hits()
        query = self.search.text().strip()
        for section, _ in pages.search(query)[:1]:
            self.open(f"{section.page}#{section.anchor}", query)


def _contents_tree() -> QTreeWidget:
    tree = QTreeWidget()
    tree.setAccessibleName("Contents")
    tree.setHeaderHidden(True)
    tree.setFrameShape(QFrame.Shape.NoFrame)
    tree.setIndentation(16)
    tree.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    tree.setStyleSheet("QTreeWidget { background: palette(window); } QTreeWidget::item { padding: 3px 0; }")
    for page, title in pages.contents().items():
        item = QTreeWidgetItem(tree, [title])
        item.setData(0, _LINK, page)
        item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
    return tree


def _list_sections(page: QTreeWidgetItem) -> None:
    """Only when they are asked for, as that means reading the page."""
    for section in () if page.childCount() else pages.sections_of(page.data(0, _LINK)):
        if section.level == 2:
            item = QTreeWidgetItem(page, [section.title])
            item.setData(0, _LINK, f"{section.page}#{section.anchor}")
            item.setToolTip(0, section.title)
    page.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.DontShowIndicatorWhenChildless)

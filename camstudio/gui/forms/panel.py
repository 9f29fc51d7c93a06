"""The forms down the side of the window."""

from functools import partial
from typing import TYPE_CHECKING, Any, cast

from msgspec.structs import astuple
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QWidget

from camstudio.design.errors import FieldPath
from camstudio.design.model import Design
from camstudio.gui.document import Document
from camstudio.gui.forms.follower_form import FollowerForm
from camstudio.gui.forms.scroller import Scroller
from camstudio.gui.forms.section import Section
from camstudio.gui.forms.topics import TOPICS, topic_of
from camstudio.gui.widgets.controls import column
from camstudio.pictures import theme
from camstudio.pictures.painting import write

if TYPE_CHECKING:
    from camstudio.gui.forms.sketch import Sketch


class _Caption(QWidget):
    """The name of a group of sections, on a rule."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text
        self.setFixedHeight(self.fontMetrics().height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            middle = self.height() // 2 + 3
            taken = write(painter, 4, middle, self.text, theme.font(0.85), "muted")
            painter.setPen(theme.pen("line"))
            painter.drawLine(int(taken) + 12, middle, self.width(), middle)


class FormsPanel(Scroller):
    """Which sections there are depends on the design alone. Only the designer folds or scrolls them."""

    def __init__(self, document: Document) -> None:
        layout = column(spacing=1)
        layout.setContentsMargins(6, 0, 8, 6)
        super().__init__(layout)
        self.document, self._shown = document, document.design
        self.sections = {topic.id: Section(document, topic) for topic in TOPICS}
        self._chosen: set[str] = set()  # the sections that the designer has folded or opened
        self.sketch: Sketch | None = None  # until a field has the focus
        group = ""
        for section in self.sections.values():
            if group != (group := section.topic.group):
                layout.addWidget(_Caption(group))
            layout.addWidget(section)
            section.refresh()
            section.toggled.connect(partial(self._fold, section))
        layout.addStretch(1)
        self._suit_design()
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("On closing force 1234567.8 N·s/mm") + 46)
        document.changed.connect(self._changed)
        document.file_opened.connect(self._start_afresh)
        document.opened.connect(self._suit_design)
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._follow_focus)

    def _changed(self) -> None:
        design, shown, self._shown = self.document.design, self._shown, self.document.design
        if self.sketch and self.sketch.path:
            self.sketch.refresh()
        if not self.document.dragging:
            self._refresh()
            return
        # A drag changes the segments or one table, and the rest need not be looked through.
        for name, now, before in zip(Design.__struct_fields__, astuple(design), astuple(shown), strict=True):
            if name != "segments" and now is not before and now != before:
                for section in self.sections.values():
                    if section.form and name in section.form.tables:
                        section.form.follow_drag()

    def _refresh(self) -> None:
        with self.holding():
            for section in self.sections.values():
                section.refresh()
            self.follower.follow_use()

    def _fold(self, section: Section) -> None:
        self._chosen.add(section.topic.id)
        with self.holding(section.heading):
            section.fold()

    def _start_afresh(self) -> None:
        self._chosen.clear()
        self._suit_design()
        self.verticalScrollBar().setValue(0)

    def _suit_design(self) -> None:
        """Open what it uses. From axis to axis of a machine, the designer's own choices stand."""
        chosen = set(self._chosen)
        with self.holding():
            for id, section in self.sections.items():
                if id not in chosen:
                    section.heading.setChecked(not section.topic.optional or section.topic.is_used(self._shown))
            self.follower.suit_design()
        self._chosen = chosen
        self.put_sketch_away()

    def _follow_focus(self, _: QWidget | None, focus: QWidget | None) -> None:
        inside = focus is not None and self.isAncestorOf(focus)
        forms = [section.form for section in self.sections.values() if inside and section.form]
        in_hand = next((each for form in forms for each in form.rows.items() if each[1].editor is focus), None)
        if in_hand and not self.sketch:
            from camstudio.gui.forms.sketch import Sketch

            self.sketch = Sketch(self, self.document)
            self.verticalScrollBar().valueChanged.connect(self.sketch.refresh)
        if self.sketch:
            self.sketch.explain(*in_hand or ())

    def put_sketch_away(self) -> None:
        self._follow_focus(None, None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.sketch:
            self.sketch.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.put_sketch_away()

    def reveal(self, id: str) -> None:
        """Open a form, and scroll to it. "bearing" is the follower's, with its crown and ratings unfolded."""
        if id == "bearing":
            id = "follower"
            self.follower.unfold()
        if dock := self.parentWidget():
            dock.show()
            dock.raise_()
        self.sections[id].heading.setChecked(True)
        self.bring_into_view(self.sections[id])

    def go_to(self, path: FieldPath) -> QWidget:
        """Open a field's form, and give the focus to the field, or to what stands for it. That is returned."""
        section = self.sections[topic_of(path).id]
        self.reveal(section.topic.id)
        assert section.form
        editor = section.form.bring_out(path) or section.heading
        self.bring_into_view(section, editor)
        editor.setFocus(Qt.FocusReason.ShortcutFocusReason)
        return editor

    @property
    def follower(self) -> FollowerForm:
        return cast(FollowerForm, self.sections["follower"].form)

    def choose_roller(self) -> None:
        self.go_to(("follower", "part"))
        self.follower.choose_roller()

    def retype(self, path: FieldPath, value: Any) -> None:
        """As if the designer had typed it."""
        for section in self.sections.values():
            if tuple(part for part in path if isinstance(part, str)) in section.topic.paths:
                self.reveal(section.topic.id)
                assert section.form
                if path in section.form.specs:
                    section.form.retype(path, value)

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), 600)

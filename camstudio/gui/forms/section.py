"""One of the sidebar's sections: a heading, and the form that folds away under it."""

from itertools import pairwise
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.fields import field_at
from camstudio.design.model import Design
from camstudio.gui.document import Document
from camstudio.gui.forms.changes import aside_on, cleared
from camstudio.gui.forms.follower_form import FollowerForm
from camstudio.gui.forms.form import Form
from camstudio.gui.forms.topics import Topic
from camstudio.gui.widgets.controls import action, button, column, row, sentence, tooltip
from camstudio.gui.widgets.icons import with_icon

if TYPE_CHECKING:
    from camstudio.gui.forms.details import Details


def _form_for(id: str) -> type[Form]:
    if id == "tool":
        from camstudio.gui.forms.tool_form import ToolForm

        return ToolForm
    if id == "work":
        from camstudio.gui.forms.work_form import WorkForm

        return WorkForm
    return FollowerForm if id == "follower" else Form


class Section(QWidget):
    """Its form is built when it is first opened."""

    toggled = Signal()  # its heading was, and it has yet to `fold`

    def __init__(self, document: Document, topic: Topic) -> None:
        super().__init__()
        self.document, self.topic = document, topic
        self.form: Form | None = None
        self.body: QWidget | None = None
        self.clear: QToolButton | None = None
        self._lists: list[QWidget] = []
        self.heading = QToolButton()
        self.heading.setText(topic.title)
        self.heading.setCheckable(True)
        self.heading.setObjectName("section")
        self.heading.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.toggled.connect(self.toggled)
        self._bar = row(self.heading, None)
        self._column = column(self._bar, spacing=1)
        self.setLayout(self._column)
        self._mark()

    def refresh(self) -> None:
        design = self.document.design
        if (hidden := not self.topic.applies(design)) != self.isHidden():
            self.setHidden(hidden)
        used = self.topic.optional and self.topic.is_used(design)
        if used and not self.clear:
            tip = f"Take {self.topic.title.lower()} out of the design"
            self.clear = button(action(self, "Clear", self._clear, icon="close", tip=tip))
            self.clear.setFixedHeight(self.heading.sizeHint().height())
            self._bar.addWidget(self.clear)
            self.setTabOrder(self.heading, self.clear)
        if self.clear:
            self.clear.setVisible(used)
        if self.form:
            self.form.refresh()

    def fold(self) -> None:
        """Or unfold, as the heading has it."""
        opened = self.heading.isChecked()
        if opened and not self.body:
            self._build()
        if self.body:
            self.body.setVisible(opened)
        self._mark()

    def _build(self) -> None:
        lists = [path for path in self.topic.paths if field_at(Design, path).kind == "rows"]
        fields = [path for path in self.topic.paths if path not in lists]
        self.form = _form_for(self.topic.id)(self.document, fields, self.open_details)
        self.form.refused.connect(self._mark)
        self.form.grown.connect(self._order_tabs)
        self._lists = [self._list_button(path) for path in lists]
        self.body, layout = QWidget(self), column(self.form, *self._lists, spacing=3)
        layout.setContentsMargins(4, 0, 0, 4)
        self.body.setLayout(layout)
        self._column.addWidget(self.body)
        self._order_tabs()

    def _order_tabs(self) -> None:
        assert self.form
        for one, other in pairwise([self.clear or self.heading, *self.form.stops, *self._lists]):
            self.setTabOrder(one, other)

    def _mark(self) -> None:
        """A value that the design has not taken is not forgotten when its form is folded."""
        refusal, opened = self.form.error.text() if self.form else "", self.heading.isChecked()
        with_icon(self.heading, *(("warn", "warn") if refusal else ("opened" if opened else "closed", "muted")))
        self.heading.setToolTip(tooltip(refusal))

    def _list_button(self, path: FieldPath) -> QWidget:
        title = f"{field_at(Design, path).title}…"
        return button(action(self, title, lambda: self.open_details(path), icon="edit"), True)

    def open_details(self, path: FieldPath) -> "Details":
        from camstudio.gui.forms.details import Details, MaterialDetails

        spec = field_at(Design, path)
        if spec.kind == "material":
            details: Details = MaterialDetails(self, self.document, path)
        else:
            details = Details(self, self.document, spec.title, spec.help.replace("`", ""), [path])
        details.show()
        return details

    def _clear(self) -> None:
        before = self.document.design
        try:
            self.document.edit(cleared(before, self.topic.table), f"clear {self.topic.title.lower()}")
            self.document.said.emit(aside_on(before, self.document.design))
        except DesignError as error:
            self.document.said.emit(sentence(error))

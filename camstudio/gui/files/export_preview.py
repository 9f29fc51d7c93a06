"""What an export holds, in the view that suits it."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QFrame, QStackedWidget, QWidget

from camstudio.exchange.options import Exported
from camstudio.gui.files.flat_views import OutlineView, PageView, RowsView
from camstudio.gui.files.solid_view import SolidView
from camstudio.gui.files.toolpath_view import ToolpathView
from camstudio.gui.files.zoom_view import ZoomView
from camstudio.gui.widgets.controls import column, label
from camstudio.gui.widgets.fitting import reserve_lines

# By the field of `Exported` that each shows. The first that an export has filled is the one used. A view is a widget
# with `show_export(exported)`, `reset_view()` and a `hint`, all of which a ZoomView has.
VIEWS: dict[str, Callable[[], QWidget]] = {
    "mesh": SolidView,
    "toolpath": ToolpathView,
    "images": PageView,
    "drawing": OutlineView,
    "rows": RowsView,
}


class _Blank(ZoomView):
    def __init__(self) -> None:
        super().__init__("Preview of the file")
        self.hint = ""
        self.unsetCursor()

    def draw(self, painter: object) -> None:
        """There is nothing yet."""


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(360, 200)
        self.views: dict[str, Any] = {"": _Blank()}  # the others are made when first needed
        self.stack, self.caption = QStackedWidget(), label(style="muted", wrap=True)
        reserve_lines(self.caption, 2)
        self.stack.setFrameShape(QFrame.Shape.StyledPanel)
        self.stack.addWidget(self.views[""])
        layout = self._column = column(self.stack, self.caption, spacing=4)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def put_above(self, widget: QWidget) -> None:
        self._column.insertWidget(0, widget)

    @property
    def view(self) -> Any:
        return self.stack.currentWidget()

    def show_export(self, exported: Exported, caption: str = "") -> None:
        held = {name: getattr(exported, name) for name in VIEWS}
        name = next((name for name, each in held.items() if each is not None and not _is_empty(each)), "")
        if name not in self.views:
            self.views[name] = VIEWS[name]()
            self.stack.addWidget(self.views[name])
        self.views[name].show_export(exported)
        self.stack.setCurrentWidget(self.views[name])
        self.caption.setText(f"{caption} {self.view.hint}".strip())

    def clear(self) -> None:
        """For another format."""
        for view in self.views.values():
            view.reset_view()
        self.show_export(Exported(()))


def _is_empty(content: object) -> bool:
    return isinstance(content, tuple) and not content

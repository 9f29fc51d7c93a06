"""Every mechanism of a machine at the cursor's angle. A click selects one, and a double click opens it."""

from PySide6.QtCore import QEvent, QPoint, QSize, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QToolTip, QWidget

from camstudio.design.shafts import mountings
from camstudio.design.units import degrees
from camstudio.exchange.text import one_line
from camstudio.gui.machine.animation.layout import layout_of
from camstudio.gui.machine.animation.tile import Tile
from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.machine.pacing import follow_at_rest
from camstudio.gui.widgets.controls import tooltip
from camstudio.pictures import theme
from camstudio.pictures.machine_scene import AxisScene, axis_scene_of


class ShaftView(QWidget):
    """Each axis has a picture of its own, which is kept. So a drag of one lane draws one mechanism."""

    def __init__(self, document: MachineDocument) -> None:
        super().__init__()
        self.document = document
        self.setAccessibleName("The machine's mechanisms")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(200, 120)
        self._scenes: dict[object, AxisScene] = {}  # by the travel that each shows
        self._layout = (QSize(), 0), layout_of(self.size(), 1)
        self._drawn: dict[int, tuple[Tile, QPixmap]] = {}  # by place in `tiles`
        self._asked_for: list[Tile] = []
        follow_at_rest(document, self, self._follow)
        for signal in (document.cursor_moved, document.selection_changed):
            signal.connect(self._follow)

    def sizeHint(self) -> QSize:
        return QSize(400, 300)

    def tiles(self) -> list[Tile]:
        """One for each axis, and then the large one of the selected axis, if there is one."""
        document, dark = self.document, theme.is_dark()
        machine, axes = document.machine, document.analysis.axes
        if self._layout[0] != (self.size(), len(axes)):
            self._layout = (self.size(), len(axes)), layout_of(self.size(), len(axes))
        layout = self._layout[1]
        self._scenes = {each.travel: self._scenes.get(each.travel) or axis_scene_of(each) for each in axes}
        tiles = [
            Tile(
                area,
                self._scenes[each.travel],
                float(each.cam_angle(document.cursor)),
                each.axis.direction,
                mounting,
                one_line(each.axis.name[:80]),
                each.axis.lift,
                machine.units,
                "fail" if each.status == "fail" else "text",
                index == document.selection and len(axes) > 1,
                dark,
            )
            for index, (each, area, mounting) in enumerate(zip(axes, layout.tiles, mountings(machine), strict=True))
        ]
        if layout.large:
            tiles.append(tiles[min(document.selection, len(axes) - 1)]._replace(area=layout.large, selected=False))
        return tiles

    def _follow(self) -> None:
        if not self.isVisible():
            return
        before, self._asked_for = self._asked_for, self.tiles()
        if len(before) != len(self._asked_for):
            self.update()
            return
        for old, new in zip(before, self._asked_for, strict=True):
            if old != new:
                self.update(new.area.united(old.area))

    def paintEvent(self, event: QPaintEvent) -> None:
        tiles, ratio = self.tiles(), self.devicePixelRatioF()
        self._asked_for = tiles
        self._drawn = {place: each for place, each in self._drawn.items() if place < len(tiles)}
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), theme.colour("paper"))
            for place, tile in enumerate(tiles):
                if event.region().intersects(tile.area):
                    drawn = self._drawn.get(place)
                    if not drawn or drawn[0] != tile or drawn[1].devicePixelRatio() != ratio:
                        drawn = self._drawn[place] = tile, tile.picture(ratio)
                    painter.drawPixmap(tile.area.topLeft(), drawn[1])

    def axis_at(self, place: QPoint) -> int | None:
        found = next((index for index, tile in enumerate(self.tiles()) if tile.area.contains(place)), None)
        return self.document.selection if found == len(self.document.machine.axes) else found

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.axis_at(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and index is not None:
            self.document.select(index)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.axis_at(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and index is not None:
            self.document.open_axis(index)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            index = self.axis_at(event.pos())
            QToolTip.showText(event.globalPos(), "" if index is None else tooltip(self._about(index)), self)
            return True
        return super().event(event)

    def _about(self, index: int) -> str:
        tile = self.tiles()[index]
        over = " It is turned over on its shaft." if tile.mounting and tile.mounting.turned_over else ""
        return f"{tile.name}, at {degrees(tile.angle)} of its own turn.{over} Double-click to open it."

"""Choosing the kind of cam, follower and linkage to start from, by their pictures."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from camstudio.analysis.analyze import analyze, hurried
from camstudio.design.edits import with_values
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.tool_table import DRIVEN_BY
from camstudio.design.typed import parse_number
from camstudio.design.units import ANGLE, LENGTH, SPEED, Quantity, significant
from camstudio.gui.files.starting_designs import (
    FOLLOWERS,
    FollowerChoice,
    pictured_lobe,
    starting_design,
    usual_stroke,
    with_starting_tool,
)
from camstudio.gui.widgets.controls import Choice, column, label, row, sentence, tooltip
from camstudio.gui.widgets.fitting import place, room_for, scrolling
from camstudio.kinds.kind import Kind, all_kinds
from camstudio.pictures.scenes import scene_of
from camstudio.synthesis.starting_linkages import LINKAGES, linkages_for

if TYPE_CHECKING:
    from camstudio.gui.valve.lobe_dialog import LobeDialog
    from camstudio.gui.valve.lobe_dialog_form import Joining

_PICTURE = QSize(112, 88)
_FULL_SIZE = QSize(1100, 630)  # of the dialog. A screen with less room gets the small pictures
_SMALL_PICTURE = QSize(72, 56)
_OPEN_ABOUT = "An open cam goes there and back, so its follower need not end where it starts."
_NO_TOOL = "The segments give the follower's own motion."
_WITH_TOOL = "The segments give the tool's motion."
_PICTURED_STROKE = 30.0  # a short one makes short bars, which leave the cam large enough to know
_TOOLS = [None, *LINKAGES]
_LARGEST_SWING = 150.0  # degrees, of a rocker. Near half a turn no four-bar keeps its leverage.


class NewDialog(QDialog):
    def __init__(self, parent: QWidget, units: str, joining: "Joining | None" = None) -> None:
        super().__init__(parent)
        self.joining = joining
        self.setWindowTitle("New cam")
        self.kinds = all_kinds()
        roomy = room_for(self).size().boundedTo(_FULL_SIZE) == _FULL_SIZE
        self._picture_size, self._padding = (_PICTURE, 22) if roomy else (_SMALL_PICTURE, 12)
        self.cams, self.followers, self.cycles = QButtonGroup(self), QButtonGroup(self), QButtonGroup(self)
        across = max(2, len(self.kinds) // 3 + 1)  # in three rows, with the lobe's tile
        cams = self._tiles(self.cams, [kind.title for kind in self.kinds], across)
        self.lobe_tile = self._lobe_tile()
        self.lobe_dialog: LobeDialog | None = None
        cams.addWidget(self.lobe_tile, *divmod(len(self.kinds), across))
        followers = self._tiles(self.followers, [each.title for each in FOLLOWERS], 4)
        cycles = self._tiles(self.cycles, ["Repeating", "Open: there and back"], 2)
        self.tools = QButtonGroup(self)
        tools = self._tiles(self.tools, ["None", *(title for title, _ in LINKAGES.values())], len(_TOOLS))
        for tile, kind in zip(self.cams.buttons(), self.kinds, strict=True):
            tile.setToolTip(tooltip(kind.about))
        self.about = label(style="muted", wrap=True)
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.units = Choice("Units", {"mm": "Millimetres", "inch": "Inches"})
        self.units.setCurrentIndex(self.units.findData(units))
        self.create_button, cancel = QPushButton("Create", default=True), QPushButton("Cancel", autoDefault=False)
        self.create_button.setObjectName("primary")
        self.create_button.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        cycle_row = row(cycles, self.about, spacing=12)
        cycle_row.setStretch(1, 1)
        right = column(label("Follower", "heading"), followers, label("Cycle", "heading"), cycle_row, None)
        tool_row = row(tools, self._tool_box(), spacing=12)
        tool_row.setStretch(1, 1)
        self.error = label(style="error", wrap=True)
        buttons = row(label("Units"), self.units, self.error, cancel, self.create_button)
        buttons.setStretch(2, 1)
        top = row(column(label("Cam", "heading"), cams, None), right, spacing=self._padding + 4)
        choices = column(top, label("Linkage to a tool", "heading"), tool_row, None)
        layout = column(scrolling(choices), buttons, margin=14 if roomy else 8)
        self.setLayout(layout)
        self.followers.idToggled.connect(lambda _, chosen: self._suit_tool_to_follower() if chosen else None)
        self.tools.idToggled.connect(lambda _, chosen: self._suit_follower_to_tool() if chosen else None)
        self.tools.idClicked.connect(lambda _: self.speed.setFocus() if self.linkage else None)
        self.units.currentIndexChanged.connect(self._describe_tool)
        self.cams.idToggled.connect(lambda _, chosen: self._suit_choices() if chosen else None)
        self.cycles.idToggled.connect(lambda _, chosen: self._draw_cams() if chosen else None)
        self._draw_cams()
        self._describe_tool()
        choices.activate()  # now that the tiles have their pictures
        size = choices.sizeHint() + QSize(2, buttons.sizeHint().height() + layout.spacing() + 2)
        place(self, size.grownBy(layout.contentsMargins()))

    @property
    def kind(self) -> Kind:
        return self.kinds[self.cams.checkedId()]

    @property
    def open_cam(self) -> bool:
        return self.cycles.checkedId() == 1

    @property
    def follower(self) -> FollowerChoice:
        return FOLLOWERS[self.followers.checkedId()]

    @property
    def linkage(self) -> str | None:
        return _TOOLS[self.tools.checkedId()]

    @property
    def design(self) -> Design:
        """Raises DesignError if the speed or the stroke will not do."""
        if self.lobe_dialog and self.lobe_dialog.result() and self.lobe_dialog.design:
            return self.lobe_dialog.design
        design = starting_design(self.kind, self.follower, self.units.currentData(), self.open_cam)
        if not self.linkage:
            return design
        speed, stroke = self._number(self.speed, SPEED), self._number(self.stroke, self._lift)
        if self._lift is ANGLE and stroke > _LARGEST_SWING:
            raise DesignError(f"stroke: start with at most {_LARGEST_SWING:g}°, or the link loses its leverage.")
        design = with_values(design, {("speed",): speed})
        try:
            return with_starting_tool(design, self.linkage, stroke)
        except DesignError:
            raise DesignError("stroke: no linkage of this kind makes it. Start with a more usual one.") from None

    def accept(self) -> None:
        try:
            analyze(self.design)
        except DesignError as error:
            self.error.setText(sentence(error))
        else:
            super().accept()

    def _lobe_tile(self) -> QToolButton:
        """It is no kind of cam, and has a form of its own."""
        tile = _tile("Engine valve…", self._picture_size, self.cams.buttons()[0].minimumWidth())
        tile.setToolTip(tooltip("An engine's valve lobe, from its lift and duration."))
        tile.setIcon(self._picture(pictured_lobe()))
        tile.clicked.connect(self._start_lobe)
        return tile

    def _start_lobe(self) -> None:
        from camstudio.gui.valve.lobe_dialog import LobeDialog

        self.lobe_dialog = LobeDialog(self, self.units.currentData(), self.joining)
        self.lobe_dialog.accepted.connect(self.accept)
        self.lobe_dialog.open()

    @property
    def _lift(self) -> Quantity:
        return ANGLE if self.linkage == "four-bar" else LENGTH

    def _number(self, field: QLineEdit, quantity: Quantity) -> float:
        try:
            value = parse_number(field.text().strip() or field.placeholderText(), quantity, self.units.currentData())
            if value <= 0:
                raise DesignError("it must be more than 0.")
        except DesignError as error:
            raise DesignError(f"{field.accessibleName()}: {error.reason}") from None
        return value

    def _tool_box(self) -> QWidget:
        """Its fields are in sight only with a linkage."""
        self.about_tool, self.stroke_unit = label(style="muted", wrap=True), label(style="muted")
        self.about_tool.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.speed, self.stroke, self.job, box = QLineEdit(), QLineEdit(), QWidget(), QWidget()
        self.speed.setPlaceholderText(significant(starting_design(self.kinds[0], FOLLOWERS[0]).speed or 0.0))
        grid = QGridLayout(self.job)
        grid.setContentsMargins(0, 0, 0, 0)
        fields = ("Speed", self.speed, label("cycles/min", "muted")), ("Stroke", self.stroke, self.stroke_unit)
        for number, (title, field, unit) in enumerate(fields):
            field.setAccessibleName(title)
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("1234567890"))
            field.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            field.textEdited.connect(lambda: self.error.clear())
            for across, widget in enumerate((label(title), field, unit)):
                grid.addWidget(widget, number, across)
        grid.setColumnStretch(3, 1)
        for each in (self.about_tool, self.about):  # they take the room beside the tiles, and ask for no more
            each.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        box.setLayout(column(self.about_tool, self.job, spacing=2))
        return box

    def _describe_tool(self) -> None:
        linkage, units = self.linkage, self.units.currentData()
        self.job.setVisible(bool(linkage))
        self.error.clear()
        self.about_tool.setText(f"{LINKAGES[linkage][1]} {_WITH_TOOL}" if linkage else _NO_TOOL)
        if linkage:
            self.stroke.setPlaceholderText(significant(usual_stroke(linkage, units)))
            self.stroke_unit.setText(self._lift.unit(units))

    def _suit_follower_to_tool(self) -> None:
        if self.linkage:
            driver = FollowerChoice(DRIVEN_BY[self.linkage], self.follower.tip)
            self.followers.button(FOLLOWERS.index(driver)).setChecked(True)
        self._describe_tool()

    def _suit_tool_to_follower(self) -> None:
        if self.linkage and DRIVEN_BY[self.linkage] != self.follower.motion:
            linkage = "ratio" if self.follower.motion == DRIVEN_BY["ratio"] else "slider"
            self.tools.button(_TOOLS.index(linkage)).setChecked(True)

    def _draw_tools(self) -> None:
        """On the chosen cam. A linkage that it has no follower for is greyed."""
        for tile, linkage in zip(self.tools.buttons(), _TOOLS, strict=True):
            tile.setEnabled(linkage is None or linkage in linkages_for(self.kind))
            kind = self.kind if tile.isEnabled() else self.kinds[0]
            follower = FollowerChoice(DRIVEN_BY[linkage], "roller") if linkage else _showing(kind)
            design = starting_design(kind, follower, open_cam=self.open_cam)
            tile.setIcon(self._picture(with_starting_tool(design, linkage, _PICTURED_STROKE) if linkage else design))

    def _tiles(self, group: QButtonGroup, titles: list[str], across: int) -> QGridLayout:
        grid, widest = QGridLayout(), max(self.fontMetrics().horizontalAdvance(title) for title in titles)
        for number, title in enumerate(titles):
            tile = _tile(title, self._picture_size, max(widest, self._picture_size.width()) + self._padding)
            tile.setCheckable(True)
            tile.setChecked(not number)
            group.addButton(tile, number)
            grid.addWidget(tile, *divmod(number, across))
        return grid

    def _draw_cams(self) -> None:
        for tile, kind in zip(self.cams.buttons(), self.kinds, strict=True):
            tile.setIcon(self._picture(starting_design(kind, _showing(kind), open_cam=self.open_cam)))
        self._suit_choices()

    def _suit_choices(self) -> None:
        """Draw the followers and the cycles on the chosen cam. A follower that it cannot take is greyed."""
        kind, open_cam = self.kind, self.open_cam
        for tile, follower in zip(self.followers.buttons(), FOLLOWERS, strict=True):
            design = starting_design(kind, follower, open_cam=open_cam)
            tile.setEnabled((design.follower.motion, design.follower.tip) == follower)
            tile.setIcon(self._picture(design if tile.isEnabled() else starting_design(self.kinds[0], follower)))
        if not self.followers.buttons()[self.followers.checkedId()].isEnabled():
            self.followers.buttons()[0].setChecked(True)
        for tile, is_open in zip(self.cycles.buttons(), (False, True), strict=True):
            tile.setIcon(self._picture(starting_design(kind, _showing(kind), open_cam=is_open)))
        self._draw_tools()
        about = f"{kind.about} {_OPEN_ABOUT}" if open_cam else kind.about
        self.about.setText(f"{about}\n\nEverything here can be changed later.")

    def _picture(self, design: Design) -> QIcon:
        with hurried():
            analysis, ratio = analyze(design), self.devicePixelRatioF()
        size = self._picture_size
        scene, picture = scene_of(analysis), QPixmap(size * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(scene.fitted(QRectF(2, 2, size.width() - 4, size.height() - 4)))
            scene.draw(painter, analysis.at([60.0]), ())
        return QIcon(picture)


def _tile(title: str, picture: QSize, width: int) -> QToolButton:
    tile = QToolButton()
    tile.setText(title)
    tile.setIconSize(picture)
    tile.setObjectName("tile")
    tile.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    tile.setFixedWidth(width)
    return tile


def _showing(kind: Kind) -> FollowerChoice:
    """The follower that shows a kind best. Under a slide, one cam of a pair would hide the other."""
    return FollowerChoice("oscillating" if any(wall.mirrored for wall in kind.walls) else "translating", "roller")

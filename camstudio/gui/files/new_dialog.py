"""Choosing the kind of cam and follower to start from, by their pictures."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QButtonGroup, QDialog, QGridLayout, QPushButton, QToolButton, QWidget

from camstudio.analysis.analyze import analyze
from camstudio.design.model import Design
from camstudio.gui.files.starting_designs import FOLLOWERS, FollowerChoice, starting_design
from camstudio.gui.widgets.controls import Choice, column, label, row, tooltip
from camstudio.kinds.kind import Kind, all_kinds
from camstudio.pictures.scene import fitted
from camstudio.pictures.scenes import scene_of

_PICTURE = QSize(112, 104)
_OPEN_ABOUT = "An open cam goes there and back, so its follower need not end where it starts."


class NewDialog(QDialog):
    def __init__(self, parent: QWidget, units: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("New cam")
        self.kinds = all_kinds()
        self.cams, self.followers, self.cycles = QButtonGroup(self), QButtonGroup(self), QButtonGroup(self)
        cams = self._tiles(self.cams, [kind.title for kind in self.kinds], max(2, -(-len(self.kinds) // 3)))
        followers = self._tiles(self.followers, [each.title for each in FOLLOWERS], 4)
        cycles = self._tiles(self.cycles, ["Repeating", "Open: there and back"], 2)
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
        right.addLayout(row(label("Units"), self.units, None, cancel, self.create_button))
        self.setLayout(row(column(label("Cam", "heading"), cams, None), right, margin=14, spacing=26))
        self.cams.idToggled.connect(lambda _, chosen: self._suit_choices() if chosen else None)
        self.cycles.idToggled.connect(lambda _, chosen: self._draw_cams() if chosen else None)
        self._draw_cams()

    @property
    def kind(self) -> Kind:
        return self.kinds[self.cams.checkedId()]

    @property
    def open_cam(self) -> bool:
        return self.cycles.checkedId() == 1

    @property
    def design(self) -> Design:
        follower = FOLLOWERS[self.followers.checkedId()]
        return starting_design(self.kind, follower, self.units.currentData(), self.open_cam)

    def _tiles(self, group: QButtonGroup, titles: list[str], across: int) -> QGridLayout:
        grid, widest = QGridLayout(), max(self.fontMetrics().horizontalAdvance(title) for title in titles)
        for number, title in enumerate(titles):
            tile = QToolButton()
            tile.setText(title)
            tile.setCheckable(True)
            tile.setChecked(not number)
            tile.setIconSize(_PICTURE)
            tile.setObjectName("tile")
            tile.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            tile.setFixedWidth(max(widest, _PICTURE.width()) + 22)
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
        about = f"{kind.about} {_OPEN_ABOUT}" if open_cam else kind.about
        self.about.setText(f"{about}\n\nEverything here can be changed later.")

    def _picture(self, design: Design) -> QIcon:
        analysis, ratio = analyze(design), self.devicePixelRatioF()
        scene, picture = scene_of(analysis), QPixmap(_PICTURE * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(fitted(scene.extent(), QRectF(2, 2, _PICTURE.width() - 4, _PICTURE.height() - 4)))
            scene.draw(painter, analysis.at([60.0]), ())
        return QIcon(picture)


def _showing(kind: Kind) -> FollowerChoice:
    """The follower that shows a kind best. Under a slide, one cam of a pair would hide the other."""
    return FollowerChoice("oscillating" if any(wall.mirrored for wall in kind.walls) else "translating", "roller")

"""Choosing the kind of cam and follower to start from, by their pictures."""

from itertools import product

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QButtonGroup, QDialog, QGridLayout, QPushButton, QToolButton, QWidget

from camstudio.analysis.analyze import analyze, load
from camstudio.design.conversion import rescaled
from camstudio.design.edits import with_values
from camstudio.design.model import Design
from camstudio.design.resources import RESOURCES
from camstudio.design.units import LENGTH, tidy
from camstudio.gui.widgets.controls import Choice, column, label, row, tooltip
from camstudio.pictures.scene import fitted
from camstudio.pictures.scenes import scene_of
from camstudio.synthesis.refitting import with_follower, with_kind

CAMS = {
    "Disc": ("disc", "spring", "A plate. A spring keeps the follower on its edge."),
    "Groove": ("disc", "groove", "A groove in a plate drives a roller both ways, with some backlash."),
    "Conjugate pair": ("disc", "conjugate", "Two plates drive two tips both ways, with no spring."),
    "Linear": ("linear", "spring", "A wedge that slides under the follower."),
    "Barrel": ("barrel", "spring", "A groove round a drum moves a roller along the shaft."),
    "Face": ("face", "spring", "A track on a drum's end moves a roller along the shaft."),
}
FOLLOWERS = {
    f"{tip_name} on {guide}": (motion, tip)
    for (motion, guide), (tip, tip_name) in product(
        {"translating": "a slide", "oscillating": "an arm"}.items(),
        {"roller": "Roller", "flat": "Flat face", "shoe": "Shoe", "knife": "Knife edge"}.items(),
    )
}
_PICTURE = QSize(112, 104)


def starting_design(cam: str, follower: str, units: str = "mm") -> Design:
    """Where the cam cannot take this follower, it gets the nearest that it can."""
    design, (motion, tip) = load(RESOURCES / "new.cam.toml"), FOLLOWERS[follower]
    if units == "inch":  # round figures, and not the same cam converted
        design = rescaled(design, lambda kind, value: tidy(value / 20) if design.quantity(kind) is LENGTH else value)
        design = with_values(design, {("units",): units})
    if tip == "shoe":
        design = with_values(design, {("follower", "radius"): design.cam.base_radius * 3 / 4})
    design = with_kind(with_follower(design, motion, tip), *CAMS[cam][:2])
    return with_values(design, {("cam", "width"): design.follower.radius}) if design.drum else design


class NewDialog(QDialog):
    def __init__(self, parent: QWidget, units: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("New cam")
        self.cams, self.followers = QButtonGroup(self), QButtonGroup(self)
        cams, followers = self._tiles(self.cams, list(CAMS), 2), self._tiles(self.followers, list(FOLLOWERS), 4)
        for tile in self.cams.buttons():
            guide = "an arm" if CAMS[tile.text()][1] == "conjugate" else "a slide"  # or one cam hides the other
            tile.setIcon(self._picture(starting_design(tile.text(), f"Roller on {guide}")))
            tile.setToolTip(tooltip(CAMS[tile.text()][2]))
        self.about = label(style="muted", wrap=True)
        self.units = Choice("Units", {"mm": "Millimetres", "inch": "Inches"})
        self.units.setCurrentIndex(self.units.findData(units))
        self.create_button, cancel = QPushButton("Create", default=True), QPushButton("Cancel", autoDefault=False)
        self.create_button.setObjectName("primary")
        self.create_button.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        right = column(label("Follower", "heading"), followers, self.about, None)
        right.addLayout(row(label("Units"), self.units, None, cancel, self.create_button))
        self.setLayout(row(column(label("Cam", "heading"), cams, None), right, margin=14, spacing=26))
        self.cams.buttonToggled.connect(self._suit_followers)
        self._suit_followers()

    @property
    def design(self) -> Design:
        cam, follower = list(CAMS)[self.cams.checkedId()], list(FOLLOWERS)[self.followers.checkedId()]
        return starting_design(cam, follower, self.units.currentData())

    def _tiles(self, group: QButtonGroup, names: list[str], across: int) -> QGridLayout:
        grid = QGridLayout()
        for number, name in enumerate(names):
            tile = QToolButton()
            tile.setText(name)
            tile.setCheckable(True)
            tile.setChecked(not number)
            tile.setIconSize(_PICTURE)
            tile.setObjectName("tile")
            tile.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            tile.setFixedWidth(self.fontMetrics().horizontalAdvance(max(FOLLOWERS, key=len)) + 22)
            group.addButton(tile, number)
            grid.addWidget(tile, *divmod(number, across))
        return grid

    def _suit_followers(self) -> None:
        cam = list(CAMS)[self.cams.checkedId()]
        for tile in self.followers.buttons():
            design = starting_design(cam, tile.text())
            tile.setEnabled((design.follower.motion, design.follower.tip) == FOLLOWERS[tile.text()])
            tile.setIcon(self._picture(design if tile.isEnabled() else starting_design("Disc", tile.text())))
        if not self.followers.buttons()[self.followers.checkedId()].isEnabled():
            self.followers.buttons()[0].setChecked(True)
        self.about.setText(f"{CAMS[cam][2]} Everything here can be changed later.")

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

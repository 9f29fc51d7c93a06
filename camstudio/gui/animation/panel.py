"""The animation and its controls. Playing moves the document's cursor, which every view follows."""

from functools import partial

import numpy as np
from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtWidgets import QMenu, QSlider, QToolButton, QWidget

from camstudio.gui.animation.view import MachineView
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import Choice, action, button, column, row
from camstudio.gui.widgets.icons import with_icon
from camstudio.pictures.scene import AIDS

_TRUE_SPEED = 0


class MachinePanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.view = MachineView(document)
        self.timer = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(self._advance)
        self._clock = QElapsedTimer()

        self.play = action(self, "&Play", self.toggle, "F5", "play", "Play or pause, as Space does")
        self.back = action(self, "Step &Back", lambda: self.step(-1), "Ctrl+,", "back", "Step back 1°")
        self.forward = action(self, "Step &Forward", lambda: self.step(1), "Ctrl+.", "forward", "Step forward 1°")
        self.scrubber = QSlider(Qt.Orientation.Horizontal)
        self.scrubber.setMaximum(3600)
        self.scrubber.setSingleStep(10)
        self.scrubber.setPageStep(100)
        self.scrubber.setAccessibleName("Cam angle")
        self.scrubber.valueChanged.connect(lambda tenths: document.move_cursor(tenths / 10))
        self.scrubber.sliderPressed.connect(self.pause)
        self.speed = Choice("Playing speed", {rpm: f"{rpm} rpm" for rpm in (2, 5, 10, 20, 60)} | {_TRUE_SPEED: "True"})
        self.speed.setCurrentIndex(2)
        self.speed.setToolTip("How fast the animation turns. True is the design's own speed.")

        self.aids_menu = QMenu("S&how on the Cam", self)
        for key, title in AIDS.items():
            aid = action(self, title, partial(self._toggle_aid, key))
            aid.setCheckable(True)
            aid.setChecked(True)
            self.aids_menu.addAction(aid)
        aids = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        aids.setToolTip("Choose the construction lines")
        aids.setAccessibleName("Construction lines")
        aids.setMenu(self.aids_menu)
        with_icon(aids, "eye")

        controls = row(
            *map(button, (self.back, self.play, self.forward)),
            self.scrubber,
            self.speed,
            aids,
            margin=3,
            spacing=3,
        )
        layout = column(self.view, controls, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        document.cursor_moved.connect(self._follow)

    def toggle(self) -> None:
        self._set_playing(not self.document.playing)

    def pause(self) -> None:
        self._set_playing(False)

    def step(self, degrees: int) -> None:
        self.pause()
        self.document.move_cursor(round(self.document.cursor) + degrees)

    def _set_playing(self, playing: bool) -> None:
        self.document.playing = playing
        self._clock.start()
        if playing:
            self.timer.start()
        else:
            self.timer.stop()
        self.play.setText("&Pause" if playing else "&Play")
        with_icon(self.play, "pause" if playing else "play")

    def _advance(self) -> None:
        if not self.document.playing:
            self.pause()
            return
        shaft, cursor = self.document.analysis.mechanism.shaft, self.document.cursor
        rpm = self.speed.currentData() or (shaft.mean_speed if shaft else 60)
        turns = self._clock.restart() / 1000 * rpm / 60
        if shaft and not shaft.steady:
            time = (shaft.time(np.array(cursor)) + turns * shaft.period) % shaft.period
            self.document.move_cursor(float(shaft.angle_at(time)))
        else:
            self.document.move_cursor(cursor + 360 * turns)

    def _follow(self) -> None:
        self.scrubber.blockSignals(True)
        self.scrubber.setValue(round(10 * self.document.cursor))
        self.scrubber.blockSignals(False)

    def _toggle_aid(self, key: str) -> None:
        self.view.aids ^= {key}
        self.view.update()

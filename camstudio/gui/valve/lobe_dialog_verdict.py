"""What a new lobe comes to: whether it floats, and what else is amiss. Or why there is none, and what would do."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import listed
from camstudio.analysis.valve.card import CRANK_PER_CAM
from camstudio.design.wording import capitalised
from camstudio.gui.widgets.controls import column, label, row
from camstudio.gui.widgets.icons import icon
from camstudio.pictures import theme
from camstudio.synthesis.lobe.shortfall import NO_SINGLE_WAY, NoLobe
from camstudio.synthesis.lobe.summary import card_lines

_LINES = 13  # of text that it has room for, so that the preview holds still
_SHAPED = "The lobe is shaped for the speed that you type: another speed gives another lobe."
_ASSUMED = "The mass, spring or stiffness is only an example."


class LobeVerdict(QScrollArea):
    chosen = Signal(object)  # a Way

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedHeight(_LINES * self.fontMetrics().lineSpacing())
        self._begin("skipped", "Shaping the lobe…", "")

    def show_lobe(self, analysis: Analysis, assumed: bool) -> None:
        speed = f"{CRANK_PER_CAM * (analysis.design.speed or 0):,.0f} rpm"
        contact = analysis.check("contact-loss")
        said = {"fail": f"It floats at {speed}", "warn": f"It is close to floating at {speed}"}
        headline = (
            f"It does not float at {speed}" if contact.status == "pass" else said.get(contact.status, "Not judged")
        )
        amiss = [check for check in analysis.checks if check.status in ("fail", "warn")]
        status = analysis.status if amiss else contact.status
        if status != contact.status and contact.status != "skipped":
            worst = [check.title.lower() for check in amiss if check.status == status]
            headline += f", but {'fails' if status == 'fail' else 'warns of'} {listed(worst, 2)}"
        self._begin(status, headline, "Finding the speed at which it begins to float…")
        self._assumed = assumed
        self._column.addWidget(label(" ".join(card_lines(analysis.mechanism)[1:]), "muted", wrap=True))
        for check in sorted(amiss, key=lambda check: check.status != "fail"):
            self._add(check.status, label(f"{check.title}. {check.message}", wrap=True))
        if not amiss:
            self._add("pass", label(f"Every check passes. {analysis.check('valve-seating').message}", wrap=True))

    def show_onsets(self, results: Mapping[str, float | None] | None) -> None:
        speeds = [(results or {}).get(name) for name in ("float_speed", "bounce_speed")]
        floats, bounces = (speed and f"{round(speed, -1):,.0f} rpm" for speed in speeds)
        said = [f"Float begins at {floats}{f', and bounce at {bounces}' if bounces else ''}."] if floats else []
        self.detail.setText(" ".join([*said, _SHAPED, *[_ASSUMED] * self._assumed]))

    def show_shortfall(self, refusal: NoLobe) -> None:
        self._begin("fail", "No such lobe fits", f"{refusal.cause} {'' if refusal.ways else NO_SINGLE_WAY}")
        if refusal.ways:
            self._column.addWidget(label("Any one of these would do:", "heading"))
        for way in refusal.ways:
            self.offers.append(offer := QPushButton("Use it", autoDefault=False))
            offer.setAccessibleName(f"Use {way.text}")
            offer.clicked.connect(partial(lambda way, *_: self.chosen.emit(way), way))
            self._column.addLayout(row(offer, label(capitalised(way.text)), None))

    def show_error(self, text: str) -> None:
        self._begin("fail", "A figure needs mending", text)

    def _begin(self, status: str, headline: str, detail: str) -> None:
        page, self._column = QWidget(), column(spacing=4)
        self.headline, self.detail = label(headline, wrap=True), label(detail, wrap=True)
        self.offers: list[QPushButton] = []
        self.headline.setFont(theme.font(1.25, bold=True))
        self._add(status, self.headline, 22)
        self._column.addWidget(self.detail)
        page.setLayout(column(self._column, None))
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(page)
        self.setEnabled(True)

    def _add(self, status: str, text: QWidget, size: int = 16) -> None:
        mark = label()
        mark.setPixmap(icon(status, status).pixmap(size, size))
        line = row(mark, text)
        line.setAlignment(mark, Qt.AlignmentFlag.AlignTop)
        line.setStretch(1, 1)
        self._column.addLayout(line)

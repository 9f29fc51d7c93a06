"""Design a spring."""

import math

from PySide6.QtWidgets import QCheckBox, QWidget

from camstudio.analysis.analyze import analyze
from camstudio.analysis.figures import figures_of
from camstudio.design.materials import wires
from camstudio.design.model import Design
from camstudio.design.units import FORCE, LENGTH, STRESS, with_unit
from camstudio.gui.dialogs.proposal import ProposalDialog, Work
from camstudio.gui.document import Document
from camstudio.gui.widgets.background import Progress
from camstudio.gui.widgets.controls import Choice
from camstudio.synthesis.spring_design import design_spring


class SpringDialog(ProposalDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        advice = "The gentlest spring of standard wire that holds the follower on and keeps the margins."
        super().__init__(parent, document, "Design a spring", advice)
        length, force = self.design.unit(LENGTH), self.design.unit(FORCE)
        self.wire = self.watched(Choice("Wire", {key: wire.name for key, wire in wires().items()}))
        self.peened = QCheckBox("Shot-peened")
        self.peened.setToolTip("Zimmerli's endurance, for peened wire of under 10 mm")
        self.peened.setChecked(bool(self.design.valve))
        self.watched(self.peened)
        own = self.design.spring.endurance_limit if self.design.spring else None
        if self.design.spring:
            self.wire.setCurrentIndex(max(self.wire.findData(self.design.spring.material), 0))
        self.endurance = self.number_field("Endurance", own, "the wire's")
        self.endurance.textChanged.connect(lambda text: self.peened.setEnabled(not text.strip()))
        self.peened.setEnabled(not own)
        self.diameter = self.number_field("Outside diameter", hint="any")
        self.length = self.number_field("Installed length", hint="any")
        self.preload = self.number_field("Preload", hint="what it takes")
        self.fields.addRow("Wire", self.wire)
        self.fields.addRow("", self.peened)
        self.fields.addRow(f"Endurance in shear, {self.design.unit(STRESS)}", self.endurance)
        self.fields.addRow(f"Outside diameter up to, {length}", self.diameter)
        self.fields.addRow(f"Installed length up to, {length}", self.length)
        self.fields.addRow(f"Preload at least, {force}", self.preload)

    def work(self) -> Work:
        analysis, wire = self.document.analysis, self.wire.currentData()
        room = [self.number(field, LENGTH) or math.inf for field in (self.diameter, self.length)]
        preload = self.number(self.preload, FORCE) or 0.0
        peened, endurance = self.peened.isChecked(), self.number(self.endurance, STRESS)

        def run(_: Progress) -> tuple[Design, str]:
            design = design_spring(analysis, wire, room[0], room[1], preload, peened=peened, endurance=endurance)
            spring, after = design.spring, analyze(design)
            assert spring
            wire_size, coil, free, installed = (
                design.show(each, LENGTH)
                for each in (spring.wire_diameter, spring.mean_diameter, spring.free_length, spring.installed_length)
            )
            figures = [
                each
                for each in figures_of(after.trace, "spring")
                if "stress" not in each.key and "strength" not in each.key
            ]
            lines = [
                f"{spring.active_coils:g} active coils of {wire_size} wire, {coil} in mean diameter. "
                f"Free length {free}, installed at {installed}.",
                "; ".join(f"{each.title} {with_unit(each.value, each.unit, 3)}" for each in figures) + ".",
            ]
            if (surge := after.check("spring-surge")).marginal:
                lines.append(f"No spring here both lasts and keeps the margin on surge. {surge.finding}")
            elif surge.broken:
                lines.append(f"No spring was found that draws no warning. {surge.finding}")
            elif any(check.broken for check in after.checks if check.id.startswith("spring-")):
                lines.append("No spring here both stays clear of surge and has a fatigue factor of 2. This is nearest.")
            return design, "\n\n".join(lines)

        return run

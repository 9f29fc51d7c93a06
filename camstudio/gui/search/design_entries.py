"""A cam's sections and fields, its studies and its checks."""

import dataclasses
import inspect
import re
from collections.abc import Callable, Iterator
from functools import partial

from camstudio.analysis.criterion import criteria
from camstudio.design.errors import FieldPath
from camstudio.design.fields import Field, field_at, fields_of
from camstudio.design.model import Design, Segment
from camstudio.design.wording import choice_name, law_name, uncapitalised
from camstudio.exchange.segment_cells import COLUMNS
from camstudio.gui.forms.cards import Callout
from camstudio.gui.forms.engine_fields import reading_of
from camstudio.gui.forms.topics import TOPICS, Topic, topic_of
from camstudio.gui.search.conditions import NEEDS_A_VALVE, Condition, unmet
from camstudio.gui.search.ranking import Entry
from camstudio.gui.search.synonyms import synonyms_of
from camstudio.gui.studies.catalogue import STUDIES
from camstudio.gui.studies.study import Study
from camstudio.gui.workspace import Workspace
from camstudio.kinds.kind import kind_of
from camstudio.motion.laws import LAWS

_CELLS = {"law": "law", "span": "span", "lift": "lift", "locked": "lock", "remainder": "span"}  # by a segment's key
_A_FIGURE = 0.8  # a material's or a part's own figure is wanted less often than a field of a like name
# For a study that has no tab until the design has something.
_IN_ITS_PLACE = {"friction": "grip", "grip": "friction"}  # a design has one or the other, under one title
_STUDY_NEEDS = {
    "oil": Condition("It needs the oil's viscosity.", ("lubrication", "viscosity")),
    "friction": Condition("It needs a tip that slides, and its friction.", ("lubrication", "friction")),
    "grip": Condition("It needs a roller, and its friction.", ("lubrication", "friction")),
    "seat": Condition(NEEDS_A_VALVE),
}


def field_entry(
    spec: Field, key: str, place: str, go: Callable[[], object], obstacle: str = "", title: str = ""
) -> Entry:
    """It is also found by its choices, and by the columns of its rows."""
    columns = fields_of(spec.table) if spec.kind == "rows" and spec.table else {}
    others = (spec.title, *synonyms_of(key), *map(choice_name, spec.choices), *map(str, spec.choices))
    others += tuple(f"{spec.key} {inner} {each.title}" for inner, each in columns.items())
    return Entry(title or spec.title, place, go, spec.help.replace("`", ""), key, others, obstacle=obstacle)


def _dotted(path: FieldPath) -> str:
    return ".".join(map(str, path))


class DesignEntries:
    """`design` is the one that the window's editor has, or will have by the time that an entry is followed."""

    def __init__(self, window: Workspace, design: Design) -> None:
        self.window, self.design = window, design

    def sections(self) -> Iterator[Entry]:
        for topic in TOPICS:
            about = field_at(Design, topic.table).help if topic.table else "Its name, units and speed."
            key, lack = _dotted(topic.table), unmet(self.design, topic.table) if topic.table else None
            go = partial(self._explain, topic.title, lack) if lack else partial(self._open_section, topic)
            yield Entry(
                topic.title, topic.group or "Section", go, about, key, synonyms_of(key), obstacle=self._words(lack)
            )

    def fields(self) -> Iterator[Entry]:
        forms = self.window.forms
        for topic in TOPICS:
            for path in topic.paths:
                yield self._field(path, topic.title, partial(forms.go_to, path))
                if (spec := field_at(Design, path)).kind == "material" and spec.table:
                    for key in fields_of(spec.table):
                        place = f"{topic.title} > {spec.title}"
                        entry = self._field((*path, key), place, partial(self._open_figure, path, key))
                        yield dataclasses.replace(entry, weight=_A_FIGURE)
        yield self._field(("start_angle",), "Segments", partial(self._open_cell, "start", 0))
        for key, spec in fields_of(Segment).items():
            yield self._segment_field(key, spec)

    def studies(self) -> Iterator[Entry]:
        shown = {study.id for study in STUDIES if study.shown(self.design)}
        for study in STUDIES:
            lack = None if study.shown(self.design) else _STUDY_NEEDS[study.id]
            if not (lack and _IN_ITS_PLACE.get(study.id) in shown):
                go = partial(self._explain, study.title, lack) if lack else partial(self._open_study, study)
                plotted = ", ".join(pane.title for pane in study.panes).capitalize()
                about, others = f"{plotted}." if plotted else "", synonyms_of(f"study {study.id}")
                yield Entry(study.title, "Study", go, about, study.id, others, obstacle=self._words(lack))

    def checks(self) -> Iterator[Entry]:
        for id, each in criteria().items():
            about = re.sub(r"[*`]", "", " ".join(inspect.cleandoc(each.explanation).split())).partition(". ")[0]
            go = partial(self._open_check, id)
            yield Entry(each.title, "Check", go, f"{about.rstrip('.')}.", id, synonyms_of(f"check {id}"))

    def _field(self, path: FieldPath, place: str, go: Callable[[], object]) -> Entry:
        spec, lack, kind = field_at(Design, path), unmet(self.design, path), kind_of(self.design)
        own: dict[FieldPath, str] = {("cam", "base_radius"): kind.base_title, ("cam", "rotation"): kind.direction_title}
        title = own.get(path) or reading_of(self.design, path, spec).title
        go = partial(self._explain, title, lack) if lack else go
        return field_entry(spec, _dotted(path), place, go, self._words(lack), title)

    def _segment_field(self, key: str, spec: Field) -> Entry:
        go: Callable[[], object] = partial(self._open_cell, _CELLS.get(key, "law"))
        laws, obstacle = [name for name, law in LAWS.items() if key in law.parameters], ""
        if rows := [row for row, each in enumerate(self.design.segments) if each.law in laws]:
            go = partial(self._open_parameter, rows, key)
        elif laws:
            obstacle = f"It needs a segment with a law such as {' or '.join(map(law_name, laws[:2]))}."
            go = partial(self._explain_law, f"{spec.title}: {uncapitalised(obstacle)}")
        entry = field_entry(spec, f"segment.{key}", "Segments", go, obstacle)
        return (
            dataclasses.replace(entry, synonyms=(*entry.synonyms, *LAWS, *map(law_name, LAWS)))
            if key == "law"
            else entry
        )

    def _words(self, lack: Condition | None) -> str:
        if lack is None or not lack.chosen_at:
            return lack.words if lack else ""
        return f"{lack.words} See {topic_of(lack.chosen_at).title} > {field_at(Design, lack.chosen_at).title}."

    def _explain(self, title: str, lack: Condition) -> None:
        """Go to the field that would make it apply."""
        message = f"{title}: {uncapitalised(lack.words)}"
        if lack.chosen_at:
            Callout.hint(self.window.forms.go_to(lack.chosen_at), message)
        self.window.document.said.emit(message)

    def _explain_law(self, message: str) -> None:
        self._open_cell("law")
        self.window.document.said.emit(message)

    def _open_section(self, topic: Topic) -> None:
        self.window.forms.reveal(topic.id)
        self.window.forms.sections[topic.id].heading.setFocus()

    def _open_figure(self, path: FieldPath, key: str) -> None:
        """A part's figures are those of the list that it is chosen from."""
        forms = self.window.forms
        forms.go_to(path)
        if path[-1] == "part":
            forms.choose_roller()
        else:
            forms.sections[topic_of(path).id].open_details(path).form.rows[*path, key].editor.setFocus()

    def _show_panel(self, id: str) -> None:
        self.window.docks[id].show()
        self.window.docks[id].raise_()

    def _open_cell(self, column: str, row: int | None = None) -> None:
        self._show_panel("segments")
        table = self.window.segments.table
        table.setCurrentCell(self.window.document.selection if row is None else row, COLUMNS.index(column))
        table.setFocus()

    def _open_parameter(self, rows: list[int], key: str) -> None:
        """Of the selected segment, if its law has it."""
        segments, selected = self.window.segments, self.window.document.selection
        row = selected if selected in rows else rows[0]
        self._open_cell("parameters", row)
        segments.edit_parameters(row)
        if segments.details and (field := segments.details.form.bring_out(("segment", row, key))):
            field.setFocus()

    def _open_study(self, study: Study) -> None:
        self.window.plots.show_tab("dynamics").open(study.id)

    def _open_check(self, id: str) -> None:
        """One that is not made on this design is explained instead."""
        checks = self.window.checks
        row = next((row for row, line in enumerate(checks.lines) if line.check_id == id), None)
        if row is None:
            self.window.explain(id)
            return
        self._show_panel("checks")
        checks.setCurrentRow(row)
        checks.setFocus()
        checks.act_on(checks.lines[row])

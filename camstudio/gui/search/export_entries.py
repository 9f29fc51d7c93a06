"""The export dialog's formats and fields."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from camstudio.design.fields import Field, fields_of
from camstudio.exchange.export import FORMATS
from camstudio.exchange.options import Options
from camstudio.gui.files.commands import FileCommands
from camstudio.gui.files.export_window import ExportWindow, entries
from camstudio.gui.search.design_entries import field_entry
from camstudio.gui.search.ranking import Entry
from camstudio.gui.search.synonyms import synonyms_of

if TYPE_CHECKING:
    from camstudio.gui.machine.mode import MachineMode

_A_FORMAT, _AN_OPTION = 0.9, 0.6  # the design's own field of a like name is wanted more often
_ALWAYS_IN = {"rates": ".pdf", "in_time": ".pdf"}  # a picture takes these only if it is of certain plots


def export_entries(files: FileCommands, mode: "MachineMode | None") -> Iterator[Entry]:
    """`mode` is given while a machine is open."""
    for key, each in entries().items():
        title, go = f"{each.title} ({each.suffix})", partial(files.export, key)
        yield Entry(title, "Export", go, each.advice, key, synonyms_of(key), weight=_A_FORMAT)
    for name, spec in fields_of(Options).items():
        if name != "drawing" and (mode or name != "in_time"):
            entry = field_entry(spec, f"export.{name}", "Export", partial(_open_at, files, mode, spec))
            yield replace(entry, weight=_AN_OPTION)


def _open_at(files: FileCommands, mode: "MachineMode | None", spec: Field) -> None:
    """In the format that was last used, if that has the field. One that names no format is a table's."""
    having = [suffix for suffix in FORMATS if spec.applies(frozenset([suffix]))] or [".csv"]
    last = files.export_memory.format
    files.export(_ALWAYS_IN.get(spec.name) or (last if last in having else having[0]))
    if isinstance(dialog := (mode or files).export_dialog, ExportWindow) and dialog.isVisible():
        dialog.go_to(spec)

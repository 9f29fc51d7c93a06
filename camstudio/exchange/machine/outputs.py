"""The files that one export of a machine makes, and writing them all or none."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace as with_fields

from camstudio.analysis.machine import MachineAnalysis
from camstudio.design.errors import DesignError, Refused, suggestion
from camstudio.design.fields import fields_of
from camstudio.design.machine import Machine
from camstudio.design.model import Design
from camstudio.design.wording import capitalised
from camstudio.exchange.format import on_first_use
from camstudio.exchange.machine.files import file_labels, labelled, replacing_all
from camstudio.exchange.machine.mounting import mounting_warnings, names_of, placing_of, quoted
from camstudio.exchange.options import Exported, Request
from camstudio.exchange.text import one_line
from camstudio.exchange.writing import write_in_place

_LAST_PROGRAM = 7999


class Whole(NamedTuple):
    """A format in which the machine makes one file."""

    suffix: str
    title: str
    advice: str
    writer: str  # under camstudio.exchange.machine
    options: tuple[str, ...] = ()  # the fields of `Options` that it takes


EVENTS = "events.csv"
_PICTURE = "A lane for each axis, with the interlocks."
_TABLE = "The machine's angle and time, each axis's position, and the torques."
WHOLE = {
    ".pdf": Whole(
        ".pdf", "Machine report", "The timing chart, interlocks, drive and keyways, and then each cam.",
        "report.write_report", ("in_time", "rates"),
    ),
    ".png": Whole(".png", "Timing chart", _PICTURE, "chart_picture.write_chart", ("in_time",)),
    ".svg": Whole(".svg", "Timing chart", _PICTURE, "chart_picture.write_chart", ("in_time",)),
    ".xlsx": Whole(".xlsx", "Timing table and events", _TABLE, "chart_table.write_chart_table", ("step",)),
    ".csv": Whole(".csv", "Timing table", _TABLE, "chart_table.write_chart_table", ("step",)),
    EVENTS: Whole(".csv", "Events", "When each segment starts and ends.", "chart_table.write_events"),
}  # fmt: skip


class Output(NamedTuple):
    label: str  # what is added to the file's name. It is empty for an export of one file
    title: str
    write: Callable[[Path], Exported]
    notes: tuple[str, ...] = ()  # on how its cam is mounted


class Failure(NamedTuple):
    headline: str
    sentence: str


class Batch(NamedTuple):
    """An export that is planned, and not yet written."""

    outputs: list[Output]
    remarks: list[str]
    warnings: list[str]
    failures: list[Failure]  # of checks, which do not stop it

    def paths(self, path: Path) -> list[Path]:
        return [labelled(path, each.label) for each in self.outputs]

    def write(self, path: Path) -> list[Exported]:
        """If any file cannot be written, none is."""
        with replacing_all(self.paths(path)) as scratches:
            return [each.write(scratch) for each, scratch in zip(self.outputs, scratches, strict=True)]

    def warnings_with(self, written: Sequence[Exported]) -> list[str]:
        """What several files warn of is said once."""
        titles: dict[str, list[str]] = {}
        for output, exported in zip(self.outputs, written, strict=True):
            for warning in exported.warnings:
                titles.setdefault(warning, []).append(output.title)
        own = (text if len(of) == len(written) else f"{', '.join(of)}: {text}" for text, of in titles.items())
        return [*self.warnings, *own]


def whole_machine(analysis: MachineAnalysis, format: Whole, request: Request) -> Batch:
    writer: Any = on_first_use(f"machine.{format.writer}")
    output = Output("", format.title, lambda path: writer(analysis, path, request))
    untimed = request.options.in_time and "in_time" in format.options and not analysis.machine.speed
    warnings = ["The machine has no speed, so the chart is in degrees."] if untimed else []
    return Batch([output], [], warnings, _failures(analysis, range(len(analysis.axes))))


def one_cam(analysis: MachineAnalysis, index: int, request: Request) -> Batch:
    machine = analysis.machine
    if machine.axes[index].design is None:
        reason = (
            f"{quoted(machine.names[index])} is a motion with no cam. Its positions are in the machine's .csv table."
        )
        raise DesignError(reason, ("cam",))
    write, notes = partial(_write_cam, analysis, index, request, False), placing_of(machine, index).notes
    return Batch(
        [Output("", quoted(machine.names[index]), write, notes)],
        [],
        mounting_warnings(machine, [index]),
        _failures(analysis, [index]),
    )


def every_cam(analysis: MachineAnalysis, request: Request) -> Batch:
    """In G-code a conjugate pair makes two programs, and each program has a number of its own."""
    machine, options = analysis.machine, request.options
    cams = [index for index, axis in enumerate(machine.axes) if axis.design]
    if not cams:
        raise Refused("No axis of this machine has a cam. Export its timing chart, as .pdf, .png, .svg, .csv or .xlsx.")
    is_gcode = request.suffix == ".nc"
    pairs = [index for index in cams if is_gcode and _is_pair(analysis, index)]
    labels = file_labels([*machine.names, *(f"{label_of(machine, index)} second" for index in pairs)])
    parts = [(index, False, labels[index]) for index in cams]
    parts += [(index, True, label) for index, label in zip(pairs, labels[len(machine.axes) :], strict=True)]
    if is_gcode and options.program_number + len(parts) - 1 > _LAST_PROGRAM:
        reason = f"{len(parts)} programs are numbered from it, up to {_LAST_PROGRAM} at most. Give a lower one."
        raise DesignError(reason, ("program_number",))
    outputs = []
    for number, (index, second, label) in enumerate(sorted(parts)):
        own = with_fields(options, second=second, program_number=options.program_number + number)
        asked = replace(request, options=own, with_both_cams=True) if is_gcode else request
        title = quoted(machine.names[index]) + (", second cam" if second else "")
        write = partial(_write_cam, analysis, index, asked, True)
        outputs.append(Output(label, title, write, placing_of(machine, index).notes))
    skipped = [index for index in range(len(machine.axes)) if index not in cams]
    remarks = [f"Skipped, having a motion but no cam: {names_of(machine, skipped)}."] if skipped else []
    return Batch(outputs, remarks, mounting_warnings(machine, cams), _failures(analysis, cams))


def label_of(machine: Machine, index: int) -> str:
    return file_labels(machine.names)[index]


def index_of(machine: Machine, name: str) -> int:
    """No two axes' names differ only in case, so that need not match."""
    names = [each.strip().casefold() for each in machine.names]
    if not isinstance(name, str) or name.strip().casefold() not in names:
        reason = f"there is no axis called {quoted(str(name))}. {suggestion(str(name), machine.names)}"
        raise DesignError(reason, ("cam",))
    return names.index(name.strip().casefold())


def _is_pair(analysis: MachineAnalysis, index: int) -> bool:
    cam = analysis.axes[index].analysis
    return cam is not None and any(wall.mirrored for wall in cam.mechanism.kind.walls)


def _write_cam(analysis: MachineAnalysis, index: int, request: Request, of_many: bool, path: Path) -> Exported:
    cam, machine = analysis.axes[index].analysis, analysis.machine
    assert cam
    with _blaming(machine, index, of_many):
        return write_in_place(cam, path, replace(request, placing=placing_of(machine, index)))


@contextmanager
def _blaming(machine: Machine, index: int, of_many: bool) -> Iterator[None]:
    """An error names its cam, and a field of the design is named from the top of the machine."""
    which = f" This is in {quoted(machine.names[index])}, so no file was written." if of_many else ""
    try:
        yield
    except DesignError as error:
        in_design = error.field[1:] and error.field[0] in fields_of(Design)
        raise DesignError(error.reason + which, ("axis", index, *error.field) if in_design else error.field) from None
    except Refused as error:
        raise Refused(f"{error}{which}") from None


def _failures(analysis: MachineAnalysis, chosen: Sequence[int]) -> list[Failure]:
    """Every broken interlock counts, as mending one may change the timing of any cam."""
    named = [(f"the interlock {quoted(check.title)}", check) for check in analysis.checks]
    for each in (analysis.axes[index] for index in chosen):
        named += [(f"{check.title.lower()} in {quoted(each.axis.name)}", check) for check in each.checks]
    return [
        Failure(name, f"{capitalised(name)} fails. {one_line(check.message)}")
        for name, check in named
        if check.status == "fail"
    ]

"""Loading and saving a machine whose every axis can be built."""

from pathlib import Path
from typing import Any

from msgspec.structs import replace

from camstudio.analysis import analyze as one_cam
from camstudio.analysis.machine.motion_alone import program_of_motion
from camstudio.analysis.machine.valve_timing import with_centreline_from_delay, with_delay_from_centreline
from camstudio.design import format as design_file
from camstudio.design import machine_format
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, read_text
from camstudio.design.machine import Machine
from camstudio.design.machine_overrides import overridden
from camstudio.design.machine_validation import validated_machine, within


def load_machine(path: PathLike) -> Machine:
    """Read a machine's file, and refuse one cam's. Raises DesignError, naming the field, if it cannot be used."""
    try:
        return _from_text(read_text(Path(path), design_file.MOST_BYTES))
    except DesignError as error:
        raise DesignError(error.reason, error.field, str(path)) from None


def _from_text(text: str) -> Machine:
    return as_loaded(machine_format.loads(text), design_file.file_data(text))


def as_loaded(machine: Machine, data: dict[str, Any]) -> Machine:
    """A valve to which the file's `data` gives no delay is timed by its centreline."""
    for index, row in enumerate(data["axis"]):
        if "delay" not in row:
            machine = with_delay_from_centreline(machine, index)
    return buildable(machine)


def notes_on_loading(path: PathLike, machine: Machine) -> list[str]:
    """A sentence for each value in the file that the machine, as loaded from it, does not have."""
    return list(overridden(design_file.file_data(read_text(Path(path), design_file.MOST_BYTES)), machine))


def save_machine(machine: Machine, path: PathLike, *, like: PathLike | None = None) -> None:
    """Atomically, with the comments of the file `like`, or else of the file that is replaced."""
    machine_format.write(buildable(validated_machine(machine)), path, like, _from_text)


def buildable(machine: Machine) -> Machine:
    """With each valve's centreline where its delay puts it."""
    for index, axis in enumerate(machine.axes):
        with within("axis", index):
            if axis.design:
                one_cam.buildable(axis.design)
            elif axis.motion:
                program_of_motion(axis.motion, machine.units)
    return replace(machine, axes=tuple(map(with_centreline_from_delay, machine.axes)))

"""The public `load`, `save` and `analyze`, which take one cam or a machine.

The machine's modules are imported only when there is one. Code that needs one sort has typed functions in
`analysis.analyze` and `analysis.machine`.
"""

import os
from typing import TYPE_CHECKING, overload

from camstudio.analysis import analyze as one_cam
from camstudio.analysis.analyze import Analysis
from camstudio.design import format as design_file
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, as_path, read_text
from camstudio.design.model import Design
from camstudio.design.validation import from_data

if TYPE_CHECKING:
    from camstudio.analysis.machine import MachineAnalysis
    from camstudio.design.machine import Machine


def load(path: PathLike) -> "Design | Machine":
    """Read a design or a machine, whichever the file holds. Raises DesignError, naming the field, if it is unusable."""
    try:
        data = design_file.file_data(read_text(as_path(path), design_file.MOST_BYTES))
        if not design_file.is_machine(data, path):
            return one_cam.buildable(from_data(data))
        from camstudio.analysis.machine.files import as_loaded
        from camstudio.design.machine_validation import machine_from_data

        return as_loaded(machine_from_data(data), data)
    except DesignError as error:
        raise DesignError(error.reason, error.field, str(path)) from None


def given(design: "Design | Machine | PathLike", call: str) -> "Design | Machine":
    """What a script hands over: a design, a machine, or the name of a file that holds one."""
    return load(design) if isinstance(design, str | os.PathLike) else _checked(design, call)


def _checked(design: "Design | Machine", call: str) -> "Design | Machine":
    if isinstance(design, Design):
        return design
    from camstudio.design.machine import Machine

    if isinstance(design, Machine):
        return design
    hint = "Pass its `design`." if isinstance(design, Analysis) else "`load(path)` gives one."
    raise TypeError(f"{call} needs a Design or a Machine first, and not {type(design).__name__}. {hint}")


def save(design: "Design | Machine", path: PathLike, *, like: PathLike | None = None) -> None:
    """Write a design or a machine, atomically. One that `load` would refuse is refused here.

    Only what differs from the file `like`, or without it from the file that is replaced, is written anew.
    """
    design = _checked(design, "save(design, path)")
    if isinstance(design, Design):
        one_cam.save(design, path, like=like)
    else:
        from camstudio.analysis.machine import save_machine

        save_machine(design, path, like=like)


@overload
def analyze(design: Design) -> Analysis: ...
@overload
def analyze(design: "Machine") -> "MachineAnalysis": ...
@overload
def analyze(design: PathLike) -> "Analysis | MachineAnalysis": ...
def analyze(design: "Design | Machine | PathLike") -> "Analysis | MachineAnalysis":
    """Run every check, on a design, a machine or a file. Raises DesignError for one that cannot be built."""
    design = given(design, "analyze(design)")
    if isinstance(design, Design):
        return one_cam.analyze(design)
    from camstudio.analysis.machine import analyze_machine

    return analyze_machine(design)

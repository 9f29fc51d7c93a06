"""Writing a design or a machine in the format that a file's suffix names."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from camstudio.analysis.analyze import Analysis, analyze
from camstudio.analysis.cam_or_machine import given
from camstudio.cancelling import checkpoint
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, as_path, replacing, require_apart
from camstudio.design.model import Design
from camstudio.exchange.format import FORMATS
from camstudio.exchange.options import Exported, Request, request_of
from camstudio.exchange.writing import write_in_place

if TYPE_CHECKING:
    from camstudio.design.machine import Machine

_OTHER_SPELLINGS = {".stp": ".step", ".ngc": ".nc", ".gcode": ".nc", ".tap": ".nc", ".sldcrv": ".txt"}
MACHINE_OPTIONS = ("cam", "each_cam", "events")


def export(design: "Design | Machine | PathLike", path: PathLike, **options: Any) -> Exported:
    """Write a file in the format that its suffix names, atomically. `design` may be the name of its file.

    The options are those of `camstudio export`, with underscores: `tolerance`, `dxf`, `step`, `force`,
    `cutter_diameter` and so on, and `extras` for a DXF's further layers. Raises Refused for an undercut cam or a
    cutter that would gouge, and DesignError for bad input. Other failed checks come back as warnings.

    Of a machine, `cam` names one axis. Without it each cam has a file, all written or none, or the whole machine has a
    report, a chart or a table. The result's `files` lists them.
    """
    suffix = as_path(path).suffix.lower()
    if isinstance(design, str | os.PathLike):
        require_apart(path, design)
    design = given(design, "export(design, path)")
    suffix = _OTHER_SPELLINGS.get(suffix, suffix)
    if suffix not in FORMATS:
        raise DesignError(f'camstudio cannot write "{suffix}" files. Use {", ".join(FORMATS)}.', file=str(path))
    if not isinstance(design, Design):
        from camstudio.exchange.machine.export import export_machine

        return export_machine(design, Path(path), suffix, options)
    for name in MACHINE_OPTIONS:
        if options.pop(name, None):
            raise DesignError("it is for a machine, and this is the design of one cam. Leave it out.", (name,))
    analysis = analyze(design)
    exported = write(analysis, path, request_of(suffix, options))
    failed = (f"{check.title} fails. {check.message}" for check in analysis.checks if check.status == "fail")
    return replace(exported, warnings=(*exported.warnings, *failed), files=(Path(path),))


def write(analysis: Analysis, path: PathLike, request: Request) -> Exported:
    with replacing(path) as scratch:
        exported = write_in_place(analysis, scratch, request)
        checkpoint()  # what was cancelled takes no file's place
    return exported

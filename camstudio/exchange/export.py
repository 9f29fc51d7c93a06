"""Writing a design in the format that a file's suffix names. To add a format, add it to `FORMATS`."""

from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from camstudio.analysis.analyze import Analysis, analyze
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, replacing
from camstudio.design.model import Design
from camstudio.exchange.options import Exported, Request, request_of


class Format(NamedTuple):
    title: str
    writer: str  # module and function, loaded on first use: (Analysis, Path, Request) -> Exported
    advice: str


FORMATS = {
    ".dxf": Format("DXF drawing", "dxf.write_dxf", "For CAM, lasers and wire EDM."),
    ".nc": Format("G-code", "gcode.writer.write_gcode", "The cutter's centre path, for grbl and LinuxCNC."),
    ".step": Format("STEP solid", "solids.step.write_step", "For CAD, with true curved faces."),
    ".stl": Format("STL mesh", "solids.stl.write_stl", "For printing a prototype."),
    ".pdf": Format(
        "PDF report", "paper.report.write_report", "Inputs, checks, diagrams, a drawing and inspection points."
    ),
    ".csv": Format("CSV table", "table.write_table", "A row for each step of the cam."),
    ".xlsx": Format("Excel workbook", "table.write_table", "A row for each step of the cam."),
    ".txt": Format("Text table", "table.write_table", "With tabs between the columns."),
    ".svg": Format("SVG picture", "paper.images.write_picture", "A template at true scale, or a plot."),
    ".png": Format("PNG picture", "paper.images.write_picture", "A template at true scale, or a plot."),
    ".gif": Format("GIF animation", "paper.images.write_gif", "One cycle of the mechanism."),
}
_OTHER_SPELLINGS = {".stp": ".step", ".ngc": ".nc", ".gcode": ".nc", ".tap": ".nc", ".sldcrv": ".txt"}


def export(design: Design, path: PathLike, **options: Any) -> Exported:
    """Write a file in the format that its suffix names, atomically.

    The options are those of `camstudio export`, with underscores: `tolerance`, `dxf`, `step`, `force`,
    `cutter_diameter` and so on, and `extras` for a DXF's further layers. Raises Refused for an undercut cam or a
    cutter that would gouge, and DesignError for bad input. Other failed checks come back as warnings.
    """
    suffix = Path(path).suffix.lower()
    suffix = _OTHER_SPELLINGS.get(suffix, suffix)
    if suffix not in FORMATS:
        raise DesignError(f'camstudio cannot write "{suffix}" files. Use {", ".join(FORMATS)}.', file=str(path))
    analysis = analyze(design)
    exported = write(analysis, path, request_of(suffix, options))
    failed = (f"{check.title} fails. {check.message}" for check in analysis.checks if check.status == "fail")
    return replace(exported, warnings=(*exported.warnings, *failed))


def write(analysis: Analysis, path: PathLike, request: Request) -> Exported:
    module, _, function = FORMATS[request.suffix].writer.rpartition(".")
    try:
        writer = getattr(import_module(f"camstudio.exchange.{module}"), function)
    except ImportError as error:
        raise DesignError(f"this format needs Qt, which cannot start ({error}). Install that library.") from None
    with replacing(path) as scratch:
        exported: Exported = writer(analysis, scratch, request)
    if request.suffix in (".stl", ".step") and analysis.check("undercut").status == "fail":
        return replace(exported, warnings=("The undercut loops were trimmed, so lift is lost.", *exported.warnings))
    return exported

"""Writing a design in the format that a file's suffix names."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from camstudio.analysis.analyze import Analysis, analyze
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, replacing
from camstudio.design.model import Design
from camstudio.exchange.dxf import write_dxf
from camstudio.exchange.options import Exported, Options
from camstudio.exchange.table import write_csv

WRITERS: dict[str, Callable[[Analysis, Path, Options], Exported]] = {".dxf": write_dxf, ".csv": write_csv}


def export(
    design: Design,
    path: PathLike,
    *,
    tolerance: float | None = None,
    dxf: str = "arcs",
    step: float = 1.0,
    force: bool = False,
    extras: Sequence[str] = (),
) -> Exported:
    """Write a `.dxf` or `.csv` file, atomically.

    `tolerance` is in the design's length unit and `step` in degrees. Raises Refused for an undercut cam unless
    `force` is set, and DesignError for bad input. Other failed checks come back as warnings.
    """
    return write(analyze(design), path, Options(tolerance, dxf, step, force, tuple(extras)))


def write(analysis: Analysis, path: PathLike, options: Options) -> Exported:
    suffix = Path(path).suffix.lower()
    if suffix not in WRITERS:
        reason = f'camstudio cannot write "{suffix}" files. End the name with {" or ".join(WRITERS)}.'
        raise DesignError(reason, file=str(path))
    with replacing(path) as scratch:
        exported = WRITERS[suffix](analysis, scratch, options)
    failed = (f"{check.title} fails. {check.message}" for check in analysis.checks if check.status == "fail")
    return replace(exported, warnings=(*exported.warnings, *failed))

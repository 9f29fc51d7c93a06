"""Writing the manufacturing drawing."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from camstudio.analysis.analyze import Analysis
from camstudio.caching import cached_property
from camstudio.design.units import LENGTH
from camstudio.exchange.drawing.layout import sheet_of, views_of
from camstudio.exchange.drawing.notes import may_bind
from camstudio.exchange.drawing.part import Part
from camstudio.exchange.drawing.pdf import as_pdf, as_png
from camstudio.exchange.drawing.sheet import Sheet
from camstudio.exchange.options import Exported, Request
from camstudio.exchange.proof import verdict


def write_drawing(analysis: Analysis, path: Path, request: Request) -> Exported:
    part = Part(analysis, request.options, request.placing)
    views = views_of(part)
    sheet, proof = sheet_of(views), None
    summary, warnings = [f"A drawing on one {sheet.paper.name} sheet, at {sheet.scale}."], _warnings(part)
    if request.suffix == ".dxf":
        from camstudio.exchange.drawing.dxf import write_sheet
        from camstudio.exchange.drawing.proof import proof_of

        write_sheet(sheet, path)
        summary[0] += " In the DXF the part is full size."
        if views.outlines:
            proof = proof_of(path, views, sheet)
            sentence, failings = verdict(analysis, proof, part.tolerance, request.options.force)
            summary, warnings = [*summary, sentence], [*failings, *warnings]
    else:
        path.write_bytes(as_pdf(sheet))
        summary[0] += " Print it at 100%."
        if analysis.check("undercut").status == "fail":
            warnings.insert(0, "The undercut loops were trimmed, so lift is lost.")
    return Exported((*summary, *_defaults(part)), tuple(warnings), proof=proof, images=_Picture(sheet))


class _Picture(Sequence[bytes]):
    """The one sheet as a PNG. Painting it takes as long as writing the file, and so waits until it is looked at."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    @cached_property
    def _painted(self) -> tuple[bytes]:
        return (as_png(self._sheet),)

    def __len__(self) -> int:
        return 1

    def __getitem__(self, index: Any) -> Any:
        return self._painted[index]


def _defaults(part: Part) -> list[str]:
    """What the sheet asks of the shop that the designer did not."""
    stated, unit = part.stated, part.design.unit(LENGTH)
    taken = {
        f"profile {part.profile_limits} {unit}": stated.profile_tolerance,
        f"finish {part.finish}": stated.finish,
        f"general tolerance {part.general_tolerance}": stated.general_tolerance,
    }
    defaults = [words for words, given in taken.items() if not given]
    return [f"Defaults, until you give your own ([drawing]): {'; '.join(defaults)}."] if defaults else []


def _warnings(part: Part) -> list[str]:
    warnings = [f"The drawing is marked as incomplete: it has {gap.remedy}." for gap in part.gaps]
    if may_bind(part):
        least = part.design.show(2 * part.profile_tolerance, LENGTH)
        warnings.append(
            f"Two cams that are each within {part.profile_limits} could bind, so the drawing asks for a matched pair. "
            f"A backlash (cam.clearance) of {least} would avoid that."
        )
    return warnings

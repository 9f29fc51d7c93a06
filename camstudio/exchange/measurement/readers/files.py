"""Which reader a file needs, judged by what is in it."""

import re
from pathlib import Path

from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, cannot_read
from camstudio.exchange.measurement.readers.dxf_curves import read_dxf
from camstudio.exchange.measurement.readers.dxf_file import BINARY_DXF
from camstudio.exchange.measurement.readers.limits import require_small
from camstudio.exchange.measurement.readers.loops import Drawing
from camstudio.exchange.measurement.readers.sheets import Book
from camstudio.exchange.measurement.readers.svg_curves import read_svg
from camstudio.exchange.measurement.readers.text_table import book_of, decoded
from camstudio.exchange.measurement.readers.workbook import read_workbook

Source = Book | Drawing

_SECTION = "Save the cam's face as a DXF or SVG outline in the CAD program, and import that."
_TABLE = "Save the readings as CSV or .xlsx."
# What else people try: how the file starts, its suffixes, what it is, and what to do.
_FOREIGN = (
    (r"\s*ISO-10303-21", ".step .stp", "a STEP solid", _SECTION),
    (r"\s*solid\b[^\n]*\s+facet\b", ".stl", "an STL mesh", _SECTION),
    (r".{72}S[ 0]{6}1\r?\n", ".igs .iges", "an IGES model", _SECTION),
    (r"AC10\d\d\0", ".dwg", "a DWG drawing", "Save it as DXF in the CAD program."),
    (r"%PDF-", ".pdf", "a PDF document", "Import the table or the drawing that it was made from."),
    (r".PNG\r\n|GIF8[79]a|ÿØÿ", ".png .jpg .jpeg .gif .bmp .tif", "a picture", "Trace its outline as DXF or SVG."),
    (r"(?!)", ".sldprt .ipt .f3d .fcstd .3mf .obj .x_t .3dm", "a solid model", _SECTION),
    (r"(?!)", ".doc .docx .odt .rtf", "a text document", _TABLE),
    (r"(?s:.*\n)?\s*\[\[segment\]\]", ".toml", "a design, not measured data", "Open it instead."),
    (r"(?s:.*\n)?(N\d+ *)?G0?[0-3] *[XYZ]-?[\d.]", "", "a G-code program", "Import the cam's outline or its lifts."),
    (r"(?i)\s*<(!doctype html|html|table|\?xml)", "", "a web page or an XML document", _TABLE),
)


def read_source(path: PathLike, drop: frozenset[int] = frozenset()) -> Source:
    try:
        path = Path(path)
        require_small(path.stat().st_size)
        return _source(path, path.read_bytes(), drop)
    except OSError as error:
        raise DesignError(cannot_read(error, Path(path)), file=str(path)) from None
    except DesignError as error:
        raise DesignError(error.reason, file=str(path)) from None


def _source(path: Path, raw: bytes, drop: frozenset[int]) -> Source:
    suffix, start = path.suffix.lower(), decoded(raw[:4000]).lstrip("\ufeff")
    if not raw.strip():
        raise DesignError("it is empty. Check that it is the right file, and that it was saved.")
    if re.search(r"<(\w+:)?svg\b", start) or (suffix == ".svg" and start.lstrip().startswith("<")):
        return read_svg(decoded(raw))
    if raw.startswith(BINARY_DXF) or re.match(r"(?:\s*999\s*\n.*\n)*\s*0\s+SECTION\s", start):
        return read_dxf(path, raw)
    if len(raw) == 84 + 50 * int.from_bytes(raw[80:84], "little"):  # a binary STL file has no mark but its length
        suffix = ".stl"
    for signature, suffixes, what, remedy in _FOREIGN:
        if re.match(signature, start) or suffix in suffixes.split():
            raise DesignError(f"this is {what}, which cannot be imported. {remedy}")
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook(raw)
    if suffix == ".dxf":
        return read_dxf(path, raw)
    return book_of(decoded(raw), drop)

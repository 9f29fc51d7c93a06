"""Opening a DXF file, with the omissions of small writers made good."""

import io
import logging
import re
from pathlib import Path
from typing import Any

from camstudio.design.errors import DesignError
from camstudio.exchange.measurement.readers.limits import require_few
from camstudio.exchange.measurement.readers.text_table import decoded
from camstudio.exchange.measurement.readers.unit_names import LengthUnit

BINARY_DXF = b"AutoCAD Binary DXF"

_SURVEY_FOOT = 1200 / 3937  # metres
_INSUNITS = {
    1: LengthUnit("inch"),
    2: LengthUnit("ft"),
    3: LengthUnit("ft", 5280),
    4: LengthUnit("mm"),
    5: LengthUnit("cm"),
    6: LengthUnit("m"),
    7: LengthUnit("m", 1e3),
    8: LengthUnit("uin"),
    9: LengthUnit("thou"),
    10: LengthUnit("ft", 3),
    11: LengthUnit("nm", 0.1),
    12: LengthUnit("nm"),
    13: LengthUnit("um"),
    14: LengthUnit("m", 0.1),
    15: LengthUnit("m", 10),
    16: LengthUnit("m", 100),
    17: LengthUnit("m", 1e9),
    18: LengthUnit("m", 149_597_870_700),  # astronomical units
    19: LengthUnit("m", 9.4607304725808e15),  # light years
    20: LengthUnit("m", 3.0856775814914e16),  # parsecs
    21: LengthUnit("m", _SURVEY_FOOT),
    22: LengthUnit("m", _SURVEY_FOOT / 12),
    23: LengthUnit("m", _SURVEY_FOOT * 3),
    24: LengthUnit("m", _SURVEY_FOOT * 5280),
}
_VERSION = "  9\n$ACADVER\n  1\nAC1015\n"

# ezdxf logs what it repairs. With no handler, Python would print that on the user's terminal.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def open_dxf(path: Path, raw: bytes) -> tuple[Any, LengthUnit | None]:
    """The ezdxf document, and the unit that the file itself states. ezdxf would assume metres where there is none."""
    if raw.startswith(BINARY_DXF):
        import ezdxf

        document = ezdxf.readfile(path)
        return document, _INSUNITS.get(document.units) if b"$INSUNITS" in raw else None
    text = decoded(raw).replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff\n").rstrip("\x1a\0 \n") + "\n"
    require_few(text.count("\n 10\n") + text.count("\n10\n") - 50)
    if " \n" in text or "\t\n" in text:
        text = "\n".join(line.rstrip() for line in text.split("\n"))
    import ezdxf

    stated = re.search(r"^\$INSUNITS\s+70\s+(\d+)", text, re.MULTILINE)
    return ezdxf.read(io.StringIO(_completed(text))), _INSUNITS.get(int(stated[1])) if stated else None


def _completed(text: str) -> str:
    entities = text.find("\nENTITIES")
    if entities >= 0 and "\nENDSEC" not in text[entities:]:
        raise DesignError("it ends in the middle of its entities, so part is missing. Copy or export it again.")
    if not text.endswith("EOF\n") and entities >= 0:
        text = text[: text.rindex("\nENDSEC")] + "\nENDSEC\n  0\nEOF\n"
    if not re.search(r"^(LWPOLYLINE|SPLINE|ELLIPSE|HATCH) *$", text, re.MULTILINE):
        return text
    # ezdxf takes a file with no version for R12, and then drops the flags of entities that R12 did not have.
    if "AcDbPolyline" not in text:
        markers = "100\nAcDbEntity\n100\nAcDbPolyline\n"
        text = re.sub(r"^LWPOLYLINE *\n(?: *5\n.*\n)?(?!100\n)", rf"\g<0>{markers}", text, flags=re.MULTILINE)
    if "$ACADVER" in text:
        return re.sub(r"(\$ACADVER\s+1\s+)AC100\d", r"\1AC1015", text, count=1)
    text, found = re.subn(r"^ *2\nHEADER *\n", lambda start: start[0] + _VERSION, text, count=1, flags=re.MULTILINE)
    return text if found else f"  0\nSECTION\n  2\nHEADER\n{_VERSION}  0\nENDSEC\n{text}"

"""The unit of a file's lengths."""

import math
import re
from dataclasses import replace

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.units import significant
from camstudio.exchange.measurement.choices import Interpretation, Option
from camstudio.exchange.measurement.readers.unit_names import (
    MM_PER,
    LengthUnit,
    length_unit_in,
    parse_length_unit,
    plain,
)

# The sizes, in a design's own unit, that are taken to be in that unit without asking.
_USUAL = {
    ("mm", "lift"): (2, 150),
    ("inch", "lift"): (0.04, 4),
    ("mm", "radius"): (10, 1500),
    ("inch", "radius"): (0.25, 12),
}
_POSSIBLE = {"lift": (0.3, 1000), "radius": (2, 3000)}  # mm
_LIKELY = {"lift": (0.3, 150), "radius": (6, 300)}  # mm
_TYPICAL = {"lift": 15, "radius": 50}  # mm
_COMMON = (*map(LengthUnit, ("mm", "inch", "m", "um", "thou")), LengthUnit("mm", 0.01), LengthUnit("cm"))
_NO_LENGTH = r"%|[(\[] ?(div\w*|counts?|cts|ticks?|steps?|puls\w+|m?v(olts?)?|bits?|px|pixels?|units?|raw)\W|diam|ø"
_BARE_SCALE = r"[.,]0*1\b|1 ?/ ?10+\b|[x×*] ?10+\b"


def declared_unit(heading: str, remarks: str, value: Floats, like_unit: str) -> LengthUnit | None:
    """As the column's heading gives it, or else the text round the table. `like_unit` is the design's."""
    unit = length_unit_in(heading)
    if unit is None and re.search(f"{_NO_LENGTH}|{_BARE_SCALE}", plain(heading)):
        return LengthUnit(like_unit, certain=False)
    if unit is None:
        statement = r"\b(?:units?|unidad(?:es)?|einheit|unites?|(?:lifts?|readings?|values?|dimensions?) (?:are )?in)\b"
        stated = [unit for said in re.findall(f"{statement}(.*)", plain(remarks)) if (unit := length_unit_in(said))]
        # A unit that is only mentioned, as in "base circle 1.5 in", casts doubt on the design's.
        mentioned = [each for line in remarks.split("\n") if (each := _mentioned(line)) and each.name != like_unit]
        unit = stated[-1] if stated else replace(mentioned[-1], certain=False) if mentioned else None
    # Over readings with decimals, "0.01 mm" may be the gauge's resolution.
    if unit and unit.factor != 1 and not np.allclose(value, value.round()) and np.ptp(value) * unit.mm < 2:
        return replace(unit, certain=False)
    return unit


def _mentioned(line: str) -> LengthUnit | None:
    unit = length_unit_in(line) or length_unit_in(re.sub(r"[\d.,]+", " ", line))
    if unit is None or (unit.name == "m" and not re.search(r"(?i)metre|meter|[(\[\d] ?m\b", line)):
        return None
    return unit if re.search(r"\d ?/ ?10|th(ou|s)", line) else LengthUnit(unit.name)


def scale_of(
    found: Interpretation,
    declared: LengthUnit | None,
    what: str,
    size: float,
    whole_numbers: bool = False,
    hint: LengthUnit | None = None,
) -> float:
    """From the file's unit to the design's. `size` is the largest "lift" or "radius", as the file has it."""
    own = LengthUnit(found.like.units)
    if found.settings.unit is None:
        low, high = _POSSIBLE[what] if declared else _USUAL[own.name, what]
        # A dial's divisions are written as whole numbers, and millimetres seldom are.
        divisions = whole_numbers and size > 40 and not declared
        if (
            low <= size * (declared.mm if declared else 1) <= high
            and (declared or own).certain
            and not (divisions or hint or (declared and _may_be_mislabelled(declared, what, size)))
        ):
            found.take(unit=str(declared or own))
            if not declared:
                found.notes.append(f"The file gives no unit, so it is taken to be in {own}, like the design.")
        else:
            _ask(found, declared, what, size, hint)
    unit = parse_length_unit(found.settings.unit or "")
    if unit is None:
        names = ", ".join(MM_PER)
        raise DesignError(f'"{found.settings.unit}" is not a unit. Use one of {names}, or a scaled one like 0.01mm.')
    if unit.mm != own.mm:
        found.notes.append(f"Its lengths are in {spelled(unit)}, and were converted to {own}.")
    return unit.mm / own.mm


def _may_be_mislabelled(declared: LengthUnit, what: str, size: float) -> bool:
    """Whether the declared unit makes an unlikely cam, where millimetres or inches would make a likely one."""
    low, high = _LIKELY[what]
    return not low <= size * declared.mm <= high and any(low <= size * unit.mm <= high for unit in _COMMON[:2])


def spelled(unit: LengthUnit) -> str:
    return unit.name if unit.factor == 1 else f"units of {significant(unit.factor)} {unit.name}"


def _ask(found: Interpretation, declared: LengthUnit | None, what: str, size: float, hint: LengthUnit | None) -> None:
    def oddness(unit: LengthUnit) -> float:
        return abs(math.log(max(size, 1e-30) * unit.mm / _TYPICAL[what])) + (0.7 if unit in _COMMON[4:] else 0)

    low, high = _POSSIBLE[what]
    offered = [unit for unit in (declared, hint, *sorted(_COMMON, key=oddness)) if unit]
    units = list({str(unit): unit for unit in offered if low <= size * unit.mm <= high}.values())[:4]
    units = units or [min(_COMMON, key=oddness)]
    if declared is None:
        said = "The file gives no unit, and its"
    else:
        said = f"The file says {spelled(declared)}, but its" if declared.certain else "The unit is not plain, and the"
    found.ask(
        "unit",
        f"{said} largest {what} is {significant(size)}. Is that in {spelled(units[0])}?",
        *(
            Option(
                f"{spelled(unit)}, so {significant(size * unit.mm)} mm" if unit.mm != 1 else "mm",
                f"--unit {unit}",
                {"unit": str(unit)},
            )
            for unit in units
        ),
    )

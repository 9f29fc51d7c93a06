"""The sizes of a hub's keyway for a bore, by the standards for parallel keys."""

import math
from collections.abc import Callable
from functools import lru_cache

from camstudio.design.errors import DesignError
from camstudio.design.units import LENGTH, Units, tidy
from camstudio.design.wording import choice_name
from camstudio.records import record

# In mm. A bore that was rounded in the other system of units, as 8 mm is to 0.315 in, stays in its own row.
_ROUNDING = 0.005

# The largest shaft of each row, the key's width, and the depth in the hub.
_ISO_773 = (
    (8, 2, 1.0), (10, 3, 1.4), (12, 4, 1.8), (17, 5, 2.3), (22, 6, 2.8), (30, 8, 3.3), (38, 10, 3.3), (44, 12, 3.3),
    (50, 14, 3.8), (58, 16, 4.3), (65, 18, 4.4), (75, 20, 4.9), (85, 22, 5.4), (95, 25, 5.4), (110, 28, 6.4),
    (130, 32, 7.4),
)  # fmt: skip

# The largest shaft of each row, and the side of its square key.
_ANSI_B17_1 = (
    (7 / 16, 3 / 32), (9 / 16, 1 / 8), (7 / 8, 3 / 16), (1.25, 1 / 4), (1.375, 5 / 16), (1.75, 3 / 8), (2.25, 1 / 2),
    (2.75, 5 / 8), (3.25, 3 / 4), (3.75, 7 / 8), (4.5, 1.0), (5.5, 1.25), (6.5, 1.5),
)  # fmt: skip


def _square_key_depth(bore: float, row: tuple[float, ...]) -> float:
    """Half the key stands above the keyway's edges, which lie below the top of the bore. 0.005 in is left over it."""
    width = row[1]
    return width / 2 - (bore - math.sqrt(bore**2 - width**2)) / 2 + 0.005


@record
class _Standard:
    units: Units
    least_bore: float
    rows: tuple[tuple[float, ...], ...]
    depth: Callable[[float, tuple[float, ...]], float]  # for a bore and its row


_STANDARDS = {
    "iso-773": _Standard("mm", 6, _ISO_773, lambda bore, row: row[2]),
    "ansi-b17.1": _Standard("inch", 5 / 16, _ANSI_B17_1, _square_key_depth),
}


@lru_cache(maxsize=64)
def keyway_sizes(name: str, bore: float | None, units: Units) -> tuple[float, float]:
    """The width, and the depth on the centre line. Raises DesignError for a bore that the standard does not cover."""
    standard = _STANDARDS[name]
    if not bore:
        raise DesignError(f"a keyway to {choice_name(name)} takes its size from the bore. Give one.", ("cam", "bore"))
    shaft, slack = LENGTH.convert(bore, units, standard.units), LENGTH.convert(_ROUNDING, "mm", standard.units)
    least, most = standard.least_bore, standard.rows[-1][0]
    if not least - slack <= shaft <= most + slack:
        low, high = (LENGTH.show(LENGTH.convert(end, standard.units, units), units, 5) for end in (least, most))
        raise DesignError(
            f"{choice_name(name)} is tabled for bores from {low} to {high}, and this is {LENGTH.show(bore, units, 6)}. "
            "Change the bore, or give the keyway's width and depth.",
            ("cam", "keyway", "standard"),
        )
    row = next(row for row in standard.rows if shaft <= row[0] + slack)
    width, depth = (LENGTH.convert(tidy(size), standard.units, units) for size in (row[1], standard.depth(shaft, row)))
    return width, depth

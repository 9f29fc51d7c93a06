"""Typing a start or an end in crank degrees, on a lobe that is timed by its centreline."""

import dataclasses

from msgspec.structs import replace

from camstudio.analysis.mechanism import Mechanism
from camstudio.design.angles import signed_crank
from camstudio.design.errors import DesignError
from camstudio.design.terms import CrankDegrees
from camstudio.design.units import Quantity
from camstudio.motion.timetable import Timetable


def with_timing_kept(table: Timetable, column: str, shown: Quantity) -> Timetable:
    """The centreline moves with the boundary, or the whole lobe would slide back and the boundary miss its angle."""
    design, valve = table.design, table.design.valve
    if column not in ("start", "end") or not isinstance(shown, CrankDegrees) or shown.terms.offset is None:
        return table
    from camstudio.analysis.valve.card import card_of

    assert valve
    try:
        card = card_of(Mechanism(design))
    except DesignError:  # the edit stands as a draft, and the banner says what is wrong with it
        return table
    if card is None:
        return table
    centreline = signed_crank(card.centreline + shown.terms.offset - card.crank_offset)
    timed = replace(design, valve=replace(valve, centreline=round(float(centreline), 6)))
    return dataclasses.replace(table, design=timed)

"""An imported lobe's `[valve]`, which gives it a cam card."""

from msgspec.structs import replace

from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.card import card_of
from camstudio.design.angles import signed
from camstudio.design.errors import DesignError
from camstudio.design.model import Design, Valve
from camstudio.design.units import LENGTH

# Crank degrees from top centre, either way, between which an engine has its lobes' centres. A table whose lobe lies
# elsewhere counts from something else, such as the nose.
_USUAL_CENTRES = 60.0, 160.0


def with_card(design: Design, in_crank_degrees: bool, wanted: bool | None = None) -> tuple[Design, list[str]]:
    """The design, and notes on what was taken. Unless `wanted` says, a table in crank degrees is a valve's."""
    if wanted is False:
        return replace(design, valve=None), []
    if design.valve is None and not (wanted or in_crank_degrees):
        return design, []
    valve = design.valve or Valve()
    try:
        card = card_of(Mechanism(replace(design, valve=replace(valve, centreline=None))))
    except DesignError as error:
        if wanted:
            raise
        return replace(design, valve=None), [f"It is taken without the valve: {error.reason}"] if design.valve else []
    if card is None:
        return design, []
    notes = [] if design.valve else ["It is taken as an engine's lobe, with no lash."]
    # A table's 0° may be either top centre, and an intake follows it as an exhaust leads it.
    centreline = round(signed(card.centreline), 2)
    if in_crank_degrees and _USUAL_CENTRES[0] <= abs(centreline) <= _USUAL_CENTRES[1]:
        valve = replace(valve, centreline=centreline)
        notes.append(
            f"With the table's 0° as a top centre, it is timed as an {'exhaust' if centreline < 0 else 'intake'}."
        )
    if valve.lash and in_crank_degrees:
        notes.append(
            f"The {design.show(valve.lash, LENGTH)} of lash comes off the readings. If they are the valve's own lift, "
            "make the design's lash 0 (--lash 0)."
        )
    return replace(design, valve=valve), notes

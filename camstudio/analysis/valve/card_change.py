"""What a change to a design does to its cam card."""

from camstudio.analysis.check import listed
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.card import CRANK_PER_CAM, card_of
from camstudio.design.angles import signed
from camstudio.design.units import LENGTH, degrees

_SAME_LENGTH = 1e-4  # of the lift
_SAME_ANGLE = 0.05  # crank degrees, as a card is read to a tenth


def card_change(before: Mechanism, after: Mechanism) -> str:
    """Such as "the duration becomes 414° crank (from 240°)". Empty with no card, or the same lift and timing."""
    old, new, design = card_of(before), card_of(after), after.design
    if old is None:
        return ""
    if new is None:
        return "the valve no longer opens"
    changes = []
    if abs(new.lift - old.lift) > _SAME_LENGTH * old.lift:  # as it is by any change of lash
        changes.append(
            f"the valve's lift becomes {design.show(new.lift, LENGTH)} (from {design.show(old.lift, LENGTH)})"
        )
    if abs(new.duration - old.duration) > _SAME_ANGLE:
        changes.append(f"the duration becomes {degrees(new.duration)} crank (from {degrees(old.duration)})")
    # With `valve.centreline` the cam is fitted to that figure, wherever the lobe lies on it.
    turned = signed(new.cam_angle(new.centreline) - old.cam_angle(old.centreline))
    if design.valve and design.valve.centreline is None and abs(later := CRANK_PER_CAM * turned) > _SAME_ANGLE:
        changes.append(f"the centreline comes {degrees(abs(later))} crank {'later' if later > 0 else 'earlier'}")
    return listed(changes) if changes else ""

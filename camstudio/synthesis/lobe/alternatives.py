"""Other lobes to the same cam card, for the remedies to try. Each comes with its words, the mildest first."""

from msgspec.structs import replace

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.valve.seating import seating_limit, seating_of
from camstudio.design.units import to_digits
from camstudio.synthesis.lobe.remaking import request_of
from camstudio.synthesis.lobe.request import LobeRequest, ramp_words, ramps_of

Alternative = tuple[str, LobeRequest]

_SAME_CARD = "Remake the lobe to the same card"
# Times the usual ramp's height and velocity. A train that rings seats higher up, and faster, than the cam would.
_RAMPS = (1, 1), (1, 0.8), (1.3, 0.8), (1.3, 0.6), (1.8, 0.6), (1.8, 0.4)
_SHORTER_PULSES = 0.24, 0.18, 0.12


def with_other_ramps(analysis: Analysis) -> list[Alternative]:
    """A new closing ramp. The opening one is kept if it takes up the lash gently, and is otherwise made the same."""
    design, request = analysis.design, request_of(analysis)
    usual = ramps_of(design, LobeRequest(request.lift, request.duration))[1]
    seating = seating_of(analysis.mechanism)
    opens_gently = request.ramp_height and seating and seating.opening.value <= seating_limit(design)
    found = []
    for higher, faster in _RAMPS:
        height, velocity = (to_digits(each, 3) for each in (higher * usual.height, faster * usual.velocity))
        changed = replace(request, closing_ramp_height=height, closing_ramp_velocity=velocity)
        if not opens_gently:
            changed = replace(changed, ramp_height=height, ramp_velocity=velocity)
        ramps = "a closing ramp" if opens_gently else "ramps"
        found.append((f"{_SAME_CARD}, with {ramps} {ramp_words(design, height, velocity)}", changed))
    return found


def with_other_flanks(analysis: Analysis) -> list[Alternative]:
    """A shorter pulse leaves longer to slow down in, and lowers the peak velocity."""
    request = request_of(analysis)
    shorter = [
        (f"{_SAME_CARD}, accelerating for as little as {pulse:.0%} of a flank", replace(request, pulse=pulse))
        for pulse in _SHORTER_PULSES
    ]
    return [(_SAME_CARD, request), *shorter]

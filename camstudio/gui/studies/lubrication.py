"""The studies of a cam that has `[lubrication]`."""

import numpy as np

from camstudio.analysis import lubrication
from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.geometry.tips import tip_of
from camstudio.gui.studies.study import Study, Values
from camstudio.pictures.series import NEEDS_LOADS, Series


def _as_typed(values: Values, quantity: u.Quantity) -> Values:
    def converted(trace: Trace) -> Floats | None:
        found = values(trace)
        return None if found is None else found / quantity.coherent(trace.mechanism.design.units)

    return converted


def _traction(trace: Trace) -> Floats | None:
    """Cut off at 1, as it has no bound where the load passes through zero."""
    needed = lubrication.traction_needed(trace)
    return None if needed is None else np.minimum(needed, 1.0)


def _film_note(trace: Trace) -> str:
    if lubrication.film_thickness(trace) is None or not lubrication.reversal_angles(trace):
        return ""
    return (
        "Where the entrainment passes through zero the formula gives no film, though some survives. The figures below "
        "and the check leave those dips out."
    )


_NEEDS_FRICTION = "Give the friction under Lubrication, with the speed and the loads."

OIL_FILM = Study(
    "oil",
    "Oil film",
    "lubrication",
    "lubrication",
    ("oil-film",),
    (
        Series(
            "velocity",
            "Entrainment speed",
            u.VELOCITY,
            lubrication.entrainment_speed,
            beside=(("sliding", lubrication.sliding_speed),),
            needs=NEEDS_LOADS,
        ),
        Series("curvature", "Least film", u.MICROMETRES, lubrication.film_thickness, checks=("oil-film",), needs=" "),
        Series("stress", "Film ratio λ", u.NUMBER, lubrication.film_ratio, checks=("oil-film",), limit_of="oil-film"),
    ),
    _film_note,
    shown=lambda design: design.lubrication.viscosity is not None,
)

_LOSSES = (
    Series(
        "torque", "Friction torque", u.TORQUE, _as_typed(lubrication.friction_torque, u.TORQUE), needs=_NEEDS_FRICTION
    ),
    Series("power", "Friction power", u.POWER, _as_typed(lubrication.friction_power, u.POWER), needs=" "),
)
_GRIP = Series("force", "Grip needed", u.NUMBER, _traction, checks=("roller-traction",), limit_of="roller-traction")

SLIDING_FRICTION = Study(
    "friction",
    "Friction",
    "lubrication",
    "lubrication",
    panes=_LOSSES,
    note=lambda _: "This is the loss between the tip and the cam. The drive's torque includes it.",
    shown=lambda design: lubrication.is_lubricated(design) and not tip_of(design.follower).rolls,
)

ROLLING_FRICTION = Study(
    "grip",
    "Friction",
    "lubrication",
    "lubrication",
    ("roller-traction",),
    (*_LOSSES, _GRIP),
    lambda _: "This is the loss in the roller's bearing. The drive's torque leaves it out.",
    shown=lambda design: lubrication.is_lubricated(design) and tip_of(design.follower).rolls,
)

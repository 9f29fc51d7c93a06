"""A valve's flat tappet on a slide. It is round, so `face_width` is a diameter, and the cam is centred across it."""

from typing import Any

import numpy as np

from camstudio.design.model import Design


def has_round_tappet(design: Design) -> bool:
    return design.valve is not None and {"flat", "translating"} <= design.traits


def corner_reach(design: Design, on_face: Any) -> Any:
    """From the tappet's axis to the ends of the line of contact, which lies `on_face` from that axis."""
    return np.hypot(on_face, (design.cam.width or 0.0) / 2)


def width_on_tappet(design: Design, on_face: Any) -> Any:
    """The cam's width, or the tappet's chord where that is shorter. It is 0 beyond the rim."""
    width, diameter = design.cam.width, design.follower.face_width
    if width is None or diameter is None or (2 * corner_reach(design, on_face) <= diameter).all():
        return width
    return np.minimum(width, np.sqrt(np.maximum(diameter**2 - 4 * on_face**2, 0.0)))

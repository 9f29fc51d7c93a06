"""The force between cam and follower, and the torque that it takes."""

from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats, cross
from camstudio.design.model import Guide
from camstudio.geometry.envelope import Contact


@dataclass(frozen=True)
class Forces:
    """In the engine's units, and NaN where the follower jams."""

    drive: Floats  # along the slide, or about the pivot, friction included
    normal: Floats
    torque: Floats  # on the camshaft, positive when the motor drives


def friction_share(guide: Guide | None, touch: Contact, velocity: Floats) -> Floats:
    """The part of the cam's push along the slide that the guide's friction takes. At 1 the follower jams.

    Each bearing's reaction comes from the moment of the contact force about the other. For a round tip below
    the guide that is μ·|tan φ|·(near + far − 2a)/(far − near); it also covers a flat face pushed off centre.
    """
    if guide is None:
        return np.zeros_like(touch.lever)
    from_stem = touch.point - touch.linkage.guide.anchor
    moments = sum(np.abs(cross(from_stem - 1j * bearing, touch.normal)) for bearing in (guide.near, guide.far))
    sliding = np.where(np.abs(velocity) > 1e-12 * abs(guide.far), np.sign(velocity) * touch.linkage.side, 0.0)
    return sliding * guide.friction * moments / ((guide.far - guide.near) * touch.lever)


def forces(load: Floats, share: Floats, touch: Contact, velocity: Floats) -> Forces:
    """`load` is what the follower asks of the cam before friction. `velocity` is in lift per radian."""
    drive = load / np.where(share < 1, 1 - share, np.nan)
    return Forces(
        drive, drive / touch.lever, drive * velocity * touch.linkage.side * touch.linkage.guide.travel_per_lift
    )

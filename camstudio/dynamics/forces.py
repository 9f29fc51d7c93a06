"""The force between cam and follower, and the torque that it takes."""

from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats, cross, where_above_zero
from camstudio.design.model import Guide
from camstudio.geometry.envelope import Contact


@dataclass(frozen=True)
class Forces:
    """In the engine's units, and NaN where the follower jams."""

    drive: Floats  # along the slide, or about the pivot, friction included
    normal: Floats
    torque: Floats  # on the camshaft, positive when the motor drives


def friction_share(
    bearings: Guide | None, contact: Contact, velocity: Floats, both_ways: bool = False, outboard: float = 0.0
) -> Floats:
    """The part of the cam's push along the slide that the guide's friction takes. At 1 the follower jams.

    Each bearing's reaction comes from the moment of the contact force about the other. For a round tip below
    the guide that is μ·|tan φ|·(near + far − 2a)/(far − near); it also covers a flat face pushed off centre.
    A push that is `outboard` of the stem, out of the cam's plane, tilts it that way too.

    Only the sign of `velocity` counts. A cam that runs `both_ways` is taken in the way in which friction resists it.
    """
    if bearings is None:
        return np.zeros_like(velocity)
    from_stem = contact.point - contact.kinematics.guide.anchor
    in_plane = (cross(from_stem - 1j * place, contact.normal) for place in (bearings.near, bearings.far))
    moments = sum(np.hypot(each, outboard * contact.normal.imag) if outboard else np.abs(each) for each in in_plane)
    direction = 1.0 if both_ways else np.sign(velocity) * contact.kinematics.side
    sliding = np.where(np.abs(velocity) > 1e-12 * abs(bearings.far), direction, 0.0)
    return sliding * bearings.friction * moments / ((bearings.far - bearings.near) * contact.normal_velocity_ratio)


def forces(load: Floats, share: Floats | None, contact: Contact, travel_rate: Floats) -> Forces:
    """`load` is the force or moment that the follower asks of the cam before friction, which takes `share` of the push.

    `travel_rate` is in lengths or radians, per radian of cam angle. A `share` of None is no friction.
    """
    drive = load if share is None else load / where_above_zero(1 - share)
    torque = drive * travel_rate
    return Forces(drive, drive / contact.normal_velocity_ratio, torque if contact.kinematics.side > 0 else -torque)

"""The room between the two ends of an open cam that goes more than half way round.

Each function gives a length for every station of `contact`, and infinity where the other end is far away.
"""

import math

import numpy as np

from camstudio.arrays import Floats
from camstudio.geometry.envelope import Contact
from camstudio.geometry.walls import Track


def _near_each_end(track: Track, contact: Contact) -> tuple[np.ndarray, np.ndarray]:
    """The stations that are nearer the other end by way of the gap than by way of the cam."""
    return contact.angle < track.program.extent - 180, contact.angle > 180


def gap_round_sector(track: Track, contact: Contact, hub: Floats | float) -> Floats:
    """From the follower near one end to the metal near the other, whose flank comes down to the height `hub`."""
    cam, profile = track.kinematics.cam, contact.profile
    early, late = _near_each_end(track, contact)
    gap = np.full(profile.shape, np.inf)
    for near, far, index, turns in ((early, late, -1, -1), (late, early, 0, 1)):
        beyond = cam.turned_on(profile, turns)
        corner = beyond[..., [index]]
        gap = np.minimum(gap, np.where(near, contact.gap_to(corner, cam.at_height(corner, hub)), np.inf))
        stopped = track.contact_at([contact.angle[-1 - index]])
        gap = np.minimum(gap, np.where(far, stopped.gap_to(beyond, beyond), np.inf))
    unused = (math.tau - np.ptp(cam.bearing(profile), axis=-1, keepdims=True)) * hub
    return np.where((unused < 0) & (early | late), np.minimum(gap, unused), gap)


def land_round_slot(track: Track, contact: Contact, width: Floats | float) -> Floats:
    """The metal between a groove of that width and its other end."""
    cam, path = track.kinematics.cam, contact.pitch_curve
    early, late = _near_each_end(track, contact)
    to_end, to_start = (np.abs(path - cam.turned_on(path[..., [n]], turns)) for n, turns in ((-1, -1), (0, 1)))
    return np.minimum(np.where(early, to_end, np.inf), np.where(late, to_start, np.inf)) - width

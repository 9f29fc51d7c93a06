"""A plate that turns, with the follower held on its edge. An open one is a sector on a hub of the base radius."""

import math
from collections.abc import Iterator

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.geometry.cam_motions import CamMotion, Rotation
from camstudio.geometry.edges import Edge, on_a_hub
from camstudio.geometry.envelope import Contact
from camstudio.geometry.hub import wall_round
from camstudio.geometry.open_ends import gap_round_sector
from camstudio.geometry.seating import ON_A_CIRCLE
from camstudio.geometry.silhouettes import Outline, Silhouette
from camstudio.geometry.walls import Section, Track
from camstudio.kinds.kind import Kind, keyway_faults, sense_of


class Disc(Kind):
    title = "Disc"
    about = "A plate. A spring keeps the follower on its edge."
    order = 10
    name = blank = picture = "disc"
    traits_by_guide = {"translating": "plate-slide"}
    seatings = ON_A_CIRCLE
    size_field, size_noun, base_title = "base_radius", "base circle", "Base radius"
    can_be_balanced = True

    def faults(self, design: Design) -> Iterator[DesignError]:
        return keyway_faults(design)

    def cam_motion(self, design: Design, section: Section) -> CamMotion:
        return Rotation(sense_of(design))

    def wall_round_hub(self, design: Design, track: Track, contact: Contact) -> Floats:
        profile = contact.profile
        if track.closed:
            return wall_round(track.wall.as_built(profile), self.openings(design))
        rest = _unused_part(profile, track.kinematics.cam, self.base_of(design, track.wall), 41, 361)
        wall = wall_round(track.wall.as_built(np.concatenate([profile, rest], axis=-1)), self.openings(design))
        last = profile.shape[-1] - 1  # this station answers for the flanks and the hub
        return np.concatenate([wall[..., :last], wall[..., last:].min(axis=-1, keepdims=True)], axis=-1)

    def end_gap(self, design: Design, track: Track, contact: Contact) -> Floats:
        return gap_round_sector(track, contact, self.base_of(design, track.wall))

    def silhouette(self, design: Design, track: Track, contact: Contact) -> Silhouette | None:
        cam, surface = track.kinematics.cam, contact.profile
        if not track.closed:
            rest = _unused_part(surface, cam, self.base_of(design, track.wall), 7, 37)
            surface = np.concatenate([surface, rest], axis=-1)
        return Outline(cam, surface, track.closed, extent=track.program.extent)

    def closed(self, design: Design, edges: list[Edge], chord_tolerance: float) -> list[Edge]:
        if not design.cam.open:
            return edges
        return [on_a_hub(edge, self.base_of(design, edge.track.wall), chord_tolerance) for edge in edges]


def _unused_part(profile: Points, cam: CamMotion, hub: Floats | float, on_flank: int, on_hub: int) -> Points:
    """So many points down a sector's last flank, round its hub and up its first flank."""
    first, last, bearing = profile[..., :1], profile[..., -1:], cam.bearing(profile)
    unused = np.maximum(math.tau - (bearing[..., -1:] - bearing[..., :1]), 0)
    round_hub = cam.at_height(last, hub) * np.exp(-1j * cam.sense * unused * np.linspace(0, 1, on_hub))
    down, up = (end + (cam.at_height(end, hub) - end) * np.linspace(0, 1, on_flank) for end in (last, first))
    return np.concatenate([down, round_hub, up], axis=-1)

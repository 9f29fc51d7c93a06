"""Cutting a barrel or face cam on a rotary axis.

The drum lies along X, the cutter comes down from +Z as the roller does, and A turns it. A cutter smaller than
the roller is moved along the wall's normal in X and Y. That is exact at the pitch radius; above and below it the wall's
slope differs a little, and `drum_notes` says by how much.
"""

import math
from dataclasses import replace

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats, Points, count_within, dot
from camstudio.design.errors import Refused
from camstudio.design.units import LENGTH
from camstudio.exchange.gcode.paths import Cutting, Operation
from camstudio.geometry.cam_motions import Translation
from camstudio.geometry.edges import Edge, last_angle, round_the_roller
from camstudio.geometry.riding import distance_to, subdivided
from camstudio.geometry.walls import Track

_LEAD = 10.0  # degrees over which the cutter eases onto the wall, and off it


def drum_path(edges: list[Edge], cutting: Cutting, job: Operation, tolerance: float) -> Floats:
    """Rows of X, Y and A."""
    track, distance = job.edge.track, cutting.radius + job.away
    if track.program.velocity_steps:
        raise Refused("A drum's track cannot be cut round a jump in velocity. Match the joints first.")
    angle, place = _along_wall(track, distance, job.lead, tolerance)
    if not last_angle(track):
        angle, place = angle[::-1], place[::-1]  # so that the metal is on the left
    if (room := job.edge.end_radius - distance) > tolerance / 10:
        far = next(edge.track for edge in edges if edge is not job.edge)
        points, normals = round_the_roller(track, far, 3 + int(math.pi * math.sqrt(room / (4 * tolerance))))
        place = np.append(place, (points + distance * normals)[1:])
        angle = np.append(angle, np.full(len(points) - 1, angle[-1]))
    rows = np.column_stack([place.imag, -place.real, -track.kinematics.cam.sense * angle])
    return rows[::-1] if cutting.climb else rows  # climbing, the wall is on the cutter's right


def _along_wall(track: Track, distance: float, lead: float, tolerance: float) -> tuple[Floats, Points]:
    """Rising cam angles, and the cutter's centre in the machine's frame. An open track has no room to ease on."""
    extent, ease = track.program.extent, _LEAD if track.program.cycle.repeats else 0.0

    def centre(angle: Floats) -> Points:
        contact, beyond = track.contact_at(angle), np.maximum(np.maximum(-angle, angle - extent), 0) / _LEAD
        point, normal = contact.on_datum
        return point + normal * (distance + lead * beyond**2)

    # Straight moves, as long as each may be for the bend of the path there.
    fine = np.arange(-ease * 50, math.floor((extent + ease) * 50) + 1) / 50
    path = centre(fine)
    bend = np.abs(np.diff(path, 2))
    if not track.kinematics.cam.rigid_in_plane:  # the drum's turning bends a move that is off its axis
        bend += np.abs(path.real[1:-1]) * math.radians(1 / 50) ** 2
    bend = np.maximum.reduce([np.roll(bend, shift) for shift in range(-100, 101, 10)])
    used = np.cumsum(np.sqrt(bend / (8 * 0.8 * tolerance)) + 1 / 1500)
    angle = np.union1d(fine[1:-1][np.diff(np.floor(used), prepend=0) > 0], [-ease, 0, extent, extent + ease])
    return angle, centre(angle)


def _poses(cam: Translation, cut: Floats) -> tuple[Floats, Points]:
    """From rows of X, Y, Z and A: the cam angle, and the cutter's centre in the machine's frame."""
    return -cam.sense * cut[:, 3], -cut[:, 1] + 1j * cut[:, 0]


def developed(cam: Translation, cut: Floats) -> Points:
    """The path of the cutter's centre, on the drum's surface laid flat."""
    angle, centre = _poses(cam, cut) if cam.rigid_in_plane else _fine_poses(cam, cut)
    return cam.in_cam_frame(centre, angle)


def _fine_poses(cam: Translation, cut: Floats) -> tuple[Floats, Points]:
    """So close that the drum moves straight between them, as far as any tolerance can tell."""
    parts = np.ceil(np.abs(np.diff(cut[:, 3])) / 0.1).clip(1).astype(int)
    move, place = count_within(parts)
    return _poses(cam, np.vstack([cut[move] + np.diff(cut, axis=0)[move] * (place / parts[move])[:, None], cut[-1:]]))


def distance_to_cutter(cam: Translation, points: Points, cut: Floats) -> Floats:
    """How near the cutter's axis comes to each point of the drum's surface, in the course of a cut."""
    if cam.rigid_in_plane:
        path = developed(cam, cut)
        return distance_to(points, subdivided(np.append(path, path[::-1])))
    angle, centre = _fine_poses(cam, cut)
    path, found = cam.in_cam_frame(centre, angle), []
    for some in np.array_split(points[:, None], 1 + len(points) // 100):
        # Laying the surface flat stretches it a little, so the nearest poses there take in the nearest in space.
        flat = np.abs(some - path)
        near = np.flatnonzero((flat <= 1.3 * flat.min(axis=1, keepdims=True)).any(axis=0))
        poses = slice(max(near[0] - 1, 0), near[-1] + 2)
        seen = cam.in_machine_frame(some, angle[poses]) - centre[poses]
        move = np.diff(seen, axis=1)
        share = np.clip(-dot(seen[:, :-1], move) / np.maximum(np.abs(move) ** 2, 1e-300), 0, 1)
        found.append(np.abs(seen[:, :-1] + share * move).min(axis=1))
    return np.concatenate(found)


def drum_notes(
    analysis: Analysis, edges: list[Edge], cuts: list[Floats], cutting: Cutting, tolerance: float
) -> list[str]:
    design, cam, worst = analysis.design, analysis.design.cam, 0.0
    for track in (edge.track for edge in edges):
        for radius in ((cam.pitch_radius or 0.0) + side * (cam.width or 0.0) / 2 for side in (-1, 1)):
            motion = replace(drum_of(track), length=math.tau * radius)
            section = replace(track, kinematics=replace(track.kinematics, cam=motion))
            true = section.contact_at(track.program.every(0.5)).profile
            nearest = np.min([distance_to_cutter(motion, true, cut) for cut in cuts], axis=0)
            worst = max(worst, float(np.abs(nearest - cutting.radius).max()))
    notes = ["It needs a rotary A axis, which LinuxCNC has and plain grbl has not."]
    if worst > tolerance:
        size = design.show(2 * analysis.mechanism.kinematics.tip.radius, LENGTH)
        notes.append(
            f"At the top and bottom of the wall, this cutter is up to {design.show(worst, LENGTH, 2)} from the "
            f"roller's own path. A cutter of the roller's size, {size}, cuts the whole wall true."
        )
    if not analysis.mechanism.kind.grooved:
        notes.append("Only the track is cut. Clear the metal beyond it separately.")
    return notes


def drum_of(track: Track) -> Translation:
    assert isinstance(track.kinematics.cam, Translation)
    return track.kinematics.cam

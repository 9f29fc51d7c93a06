"""The contact as its oil sees it: surface speeds, the film, friction, and the grip that a roller needs.

Everything is on whichever wall is pressed, and in the engine's units but for the film, which is in µm.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from camstudio.analysis.closing_force import held_by_spring
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.wall_loads import wall_loads
from camstudio.arrays import Floats, dot
from camstudio.design import units as u
from camstudio.design.model import Design
from camstudio.geometry.envelope import RoundContact
from camstudio.strength.oil_film import Oil, elliptical_film, line_film
from camstudio.strength.steels import density_of

# Cam degrees on each side of a reversal of entrainment, for which squeeze is taken to keep the film. Our own figure.
CARRIED_OVER = 15.0
# The tops of the ranges in JTEKT's Bearing Knowledge, table 8-1, for full-complement needles and deep-groove balls.
_BEARING_FRICTION = {"needle": 0.0035, "ball": 0.0015}


def is_lubricated(design: Design) -> bool:
    return design.lubrication.viscosity is not None or design.lubrication.friction is not None


def bearing_friction(design: Design) -> float:
    given = design.lubrication.bearing_friction
    return _BEARING_FRICTION[design.follower.bearing] if given is None else given


def _shaft_speed(trace: Trace) -> Floats | float:
    assert trace.mechanism.shaft
    speed = trace.mechanism.shaft.rates(trace.angle)[0]
    return speed * trace.mechanism.slowest_share if trace.is_idling else speed


def _on_pressed_wall(trace: Trace, values: Callable[[Trace], Floats]) -> Floats:
    far, forces = trace.opposite, trace.governing_forces
    return np.where(forces.normal < 0, values(far), values(trace)) if far and forces else values(trace)


def _sliding_rate(wall: Trace) -> Floats:
    """Of the tip's metal over the cam, per radian. It is positive in the way that the contact travels over the cam."""
    if wall.mechanism.tip.rolls:
        return np.zeros(np.shape(wall.contact.surface_rate))
    pair = wall.mechanism.kinematics
    return dot(wall.slip, wall.contact.normal * (-1j * pair.cam.sense * pair.side))


def sliding_speed(trace: Trace) -> Floats | None:
    """Between the two surfaces. None without a speed."""
    return np.abs(_on_pressed_wall(trace, _sliding_rate)) * _shaft_speed(trace) if trace.mechanism.shaft else None


@once_per_trace
def entrainment_speed(trace: Trace) -> Floats | None:
    """The mean speed of the two surfaces past the contact, positive in the way that the cam's goes."""
    if trace.mechanism.shaft is None:
        return None
    rate = _on_pressed_wall(trace, lambda wall: wall.contact.surface_rate - _sliding_rate(wall) / 2)
    return rate * _shaft_speed(trace)


@once_per_trace
def film_thickness(trace: Trace) -> Floats | None:
    """The least film in the contact, in µm. NaN where nothing presses on it, or its stress has no bound."""
    mechanism, forces = trace.mechanism, trace.governing_forces
    design, pair, given = mechanism.design, mechanism.pair, mechanism.design.lubrication
    if given.viscosity is None or pair is None or not forces or (speed := entrainment_speed(trace)) is None:
        return None
    pascal = 1e-6 / (1.0 if design.units == "mm" else u.STRESS.metric_per_inch)
    oil = Oil(given.viscosity * pascal, given.pressure_viscosity / pascal)
    force, curvature = trace.on_loaded_wall(forces.normal)
    force = np.where(force > 0, force, np.nan)
    films = []
    if (width := trace.contact_width) is not None:
        films.append(line_film(oil, pair.modulus, curvature, speed, force / width))
    if pair.crown:
        films.append(elliptical_film(oil, pair.modulus, curvature, speed, force, pair.crown))
    return np.asarray(np.minimum(films[0], films[-1]) * 1000 / design.from_metric(1.0))


def film_ratio(trace: Trace) -> Floats | None:
    """λ: the film over the roughness."""
    film, roughness = film_thickness(trace), trace.mechanism.design.lubrication.roughness
    return film / roughness if film is not None and roughness else None


def _reversals(trace: Trace) -> Floats:
    """The angle at which the entrainment has changed its direction since the station before, or else NaN."""
    speed, angle = entrainment_speed(trace), trace.angle
    assert speed is not None
    before = np.roll(speed, 1, axis=-1)
    changed = (speed < 0) != (before < 0)
    changed[..., 0] &= trace.mechanism.cycle.repeats
    return angle - np.diff(angle, prepend=angle[0]) * speed / np.where(changed, speed - before, np.nan)


def reversal_angles(trace: Trace) -> list[float]:
    """Where the entrainment of one design passes through zero."""
    angles = _reversals(trace)
    return angles[np.isfinite(angles)].tolist()


@once_per_trace
def judged_film(trace: Trace) -> Floats | None:
    """The film where the steady formula holds, and NaN elsewhere.

    It gives none at a reversal, though some survives, so the angles near one are left out. The thickest film between
    two reversals is always kept, or a nose over which the oil hardly moves would go unjudged.
    """
    film, angle = film_thickness(trace), trace.angle
    if film is None or np.isnan(reversals := _reversals(trace)).all():
        return film
    reversals = np.broadcast_to(reversals, film.shape)
    last = np.fmax.accumulate(reversals, axis=-1)
    following = np.fmin.accumulate(reversals[..., ::-1], axis=-1)[..., ::-1]
    stretch = np.cumsum(np.isfinite(reversals), axis=-1)
    if trace.mechanism.cycle.repeats:
        last, following = np.fmax(last, last[..., -1:] - 360), np.fmin(following, following[..., :1] + 360)
        stretch = np.where(stretch == stretch[..., -1:], 0, stretch)
    beyond = np.nan_to_num(np.fmin(angle - last, np.abs(following - angle)), nan=360) - CARRIED_OVER
    judged = np.where(beyond >= 0, film, np.nan)
    for side in (1, -1):  # the last station that is left out stands for the very edge, wherever the stations fall
        outer, outer_film = np.roll(beyond, side, axis=-1), np.roll(film, side, axis=-1)
        at_edge = (beyond < 0) & (outer >= 0) & (side * (angle - np.roll(angle, side)) >= 0)  # not end to end
        judged = np.fmin(judged, film + (outer_film - film) * beyond / np.where(at_edge, beyond - outer, np.nan))
    for number in range(stretch.max() + 1):
        inside = np.where(stretch == number, film, np.nan)
        judged = np.where(inside == np.fmax.reduce(inside, axis=-1, keepdims=True), np.fmin(film, judged), judged)
    return judged


def _rolling_resistance(mechanism: Mechanism) -> Any:
    """The force at a roller's rim that turns it on its pin, for each unit of load."""
    if (given := mechanism.tip_friction) is not None:
        return given
    pin = mechanism.design.lubrication.pin_diameter
    return bearing_friction(mechanism.design) * (pin / (2 * mechanism.tip.radius) if pin else 0.5)


def friction_torque(trace: Trace) -> Floats | None:
    """The work per radian that is lost between a sliding tip and the cam, or in a roller's bearing."""
    mechanism, loads = trace.mechanism, wall_loads(trace)
    if loads and mechanism.tip.rolls:
        losses = [
            _rolling_resistance(wall.mechanism) * force * np.abs(wall.roller_spin) * wall.mechanism.tip.radius
            for wall, force in loads
        ]
    elif loads and (friction := mechanism.sliding_friction) is not None:
        losses = [friction * force * np.abs(wall.slip) for wall, force in loads]
    else:
        return None
    return np.asarray(np.sum(losses, axis=0))


def friction_power(trace: Trace) -> Floats | None:
    torque = friction_torque(trace)
    return None if torque is None else torque * _shaft_speed(trace)


def _spin_up(wall: Trace) -> Floats:
    """A rolling roller's angular acceleration against the frame, positive as it rolls onwards faster."""
    contact, pair, shaft = wall.contact, wall.mechanism.kinematics, wall.mechanism.shaft
    assert isinstance(contact, RoundContact)
    assert shaft
    centre, rate, second_rate = pair.guide.centre(wall.follower_motion)
    tangent, bend = pair.cam.relative_rates(centre, rate, second_rate)
    if not pair.cam.rigid_in_plane:
        bend = second_rate  # a drum's surface crosses the roller's plane at a steady speed
    spin = contact.pitch_rate / wall.mechanism.tip.radius - pair.side * pair.cam.turns_in_plane
    spin_rate = dot(tangent, bend) / contact.pitch_rate / wall.mechanism.tip.radius
    speed, acceleration, _ = shaft.rates(wall.angle)
    return spin_rate * speed**2 + spin * acceleration


@once_per_trace
def traction_needed(trace: Trace) -> Floats | None:
    """The coefficient of friction that keeps a solid roller rolling. NaN where nothing presses on it."""
    mechanism, forces = trace.mechanism, trace.governing_forces
    design = mechanism.design
    if not (mechanism.tip.rolls and forces and (width := design.follower.width or design.cam.width)):
        return None
    force = trace.on_loaded_wall(forces.normal)[0]
    if mechanism.lash and mechanism.elastic:  # the force fades to nothing as a valve's seat takes the spring
        force = force * (held_by_spring(trace) | (trace.load > trace.closing_load / 2))
    force = np.where(force > 0, force, np.nan)

    def needed(wall: Trace) -> Floats:
        inertia_over_radius = math.pi / 2 * density_of(design, "follower") * width * wall.mechanism.tip.radius**3
        in_bearing = _rolling_resistance(wall.mechanism) * np.sign(wall.roller_spin)
        return np.asarray(np.abs(inertia_over_radius * _spin_up(wall) / force + in_bearing))

    return _on_pressed_wall(trace, needed)


def lubrication_rows(trace: Trace) -> Iterator[tuple[str, str, Any, u.Quantity]]:
    """The study's figures: a key, a title, the value or None, and its quantity."""
    mechanism, shaft = trace.mechanism, trace.mechanism.shaft
    if not is_lubricated(mechanism.design) or shaft is None:
        return
    if (film := judged_film(trace)) is not None:
        least, roughness = np.fmin.reduce(film), mechanism.design.lubrication.roughness
        yield "min_film_thickness", "Least film", least, u.MICROMETRES
        yield "min_film_ratio", "Least λ", least / roughness if roughness else None, u.NUMBER
    if not mechanism.tip.rolls and (sliding := sliding_speed(trace)) is not None:
        yield "max_sliding_speed", "Fastest sliding", sliding.max(), u.VELOCITY
    if (traction := traction_needed(trace)) is not None:
        yield "max_traction_needed", "Grip needed", np.fmax.reduce(traction), u.NUMBER
    if (torque := friction_torque(trace)) is None:
        return
    yield "max_friction_torque", "Peak friction torque", torque.max(), u.TORQUE
    if mechanism.cycle.repeats and (fine := friction_torque(mechanism.fine)) is not None:
        work = np.trapezoid(fine, np.radians(mechanism.fine.angle))
        yield "mean_friction_torque", "Mean friction torque", work / math.tau, u.TORQUE
        yield "mean_friction_power", "Mean friction power", work / shaft.period, u.POWER

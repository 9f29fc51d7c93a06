"""The motion that an existing cam gives to a design's follower."""

from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.check import listed
from camstudio.arrays import Floats, Points, dot, true_runs
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design, Segment
from camstudio.design.units import LENGTH, degrees
from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.riding import distance_to, ride
from camstudio.kinds.kind import kind_of
from camstudio.motion.measured import measured_of, readings_text
from camstudio.motion.smoothing import run_out
from camstudio.synthesis.measurement.specimen import Readings, Specimen

_RIDDEN = np.arange(0, 360, 0.25)


@dataclass(frozen=True)
class Recovered:
    design: Design
    notes: tuple[str, ...]
    run_out: float  # the amplitude found, or 0


def recover(like: Design, specimen: Specimen, smoothing: float = 1.0, remove_run_out: bool = False) -> Recovered:
    """`like` with a measured motion in the place of its own, and the specimen's base radius."""
    notes: list[str] = []
    like = replace(like, cam=replace(like.cam, open=False))  # a measured motion takes the whole turn
    train = like.train and replace(like.train, wanted=())
    base = like.cam.base_radius
    if isinstance(specimen, Readings) and specimen.by_follower:
        angle, value, resolution, pair = specimen.angle, specimen.value, specimen.resolution, None
    elif not kind_of(like).kinematics(like, 0.0).cam.turns_in_plane:
        raise DesignError(
            "an outline, or another probe's readings, can only be laid on a disc cam. Make it one.", ("cam", "kind")
        )
    else:
        base = float(distance_to(np.zeros(1, complex), specimen.outline)[0])
        pair = kind_of(like).assembled(with_base(like, base), 0.0)
        ridden = ride(specimen.outline, pair, _RIDDEN)
        if not np.isfinite(ridden).all():
            raise DesignError(
                "the follower cannot stay on this outline all the way round. Check its dimensions.", ("follower",)
            )
        angle, value, resolution = _as_ridden(specimen, pair, ridden)
        notes += _bridging(like, specimen, pair, ridden)

    wobble = abs(run_out(angle, value, resolution) or 0)
    wobble = wobble if wobble > resolution / 2 else 0.0
    segment = Segment(
        "measured",
        360.0,
        readings=readings_text(angle, value),
        resolution=float(f"{resolution:.3g}"),
        smoothing=None if smoothing == 1 else smoothing,
        run_out="remove" if remove_run_out and wobble else None,
    )
    measured = measured_of(segment)
    if pair:
        base = base_at(pair, float(measured.curve(np.arange(0, 360, 0.05)).min()))
    notes.insert(
        0,
        f"Smoothed to a resolution of {like.show(resolution * smoothing, LIFT, 3)}: the largest residual is "
        f"{like.show(float(np.abs(measured.residuals).max()), LIFT, 2)}.",
    )
    if wobble:
        done = "It was removed." if remove_run_out else "It can be removed (--remove-run-out)."
        notes.append(f"The dwells show a run-out of ±{like.show(wobble, LIFT, 2)}. {done}")
    design = replace(with_base(like, base), segments=(segment,), train=train)
    return Recovered(design, tuple(notes), wobble)


def with_base(design: Design, radius: float) -> Design:
    return replace(design, cam=replace(design.cam, base_radius=float(f"{radius:.8g}")))


def base_at(pair: CamFollowerPair, lift: float) -> float:
    """The radius of the circle on which the follower rests at this displacement."""
    state = np.array([[lift * pair.guide.travel_per_lift], [0.0], [0.0]])
    if not pair.tip.has_pitch_curve:
        return float(pair.guide.face(state)[1][0][0])
    return float(abs(pair.guide.centre(state)[0][0])) - pair.tip.radius


def _as_ridden(specimen: Specimen, pair: CamFollowerPair, ridden: Floats) -> tuple[Floats, Floats, float]:
    """Each reading carried over to the follower with its own residual, so that the smoothing can still be changed."""
    per_length = 1 / (pair.guide.reach * pair.guide.travel_per_lift)
    place, normal, proud = specimen.points
    if not isinstance(specimen, Readings):
        # Arcs or facets that stand in for a curve leave a ripple. A true circle leaves none, and needs no smoothing.
        ripple = np.sqrt(2 * (np.abs(np.fft.rfft(ridden)[25:]) ** 2).sum()) / len(ridden)
        return (
            _RIDDEN,
            ridden,
            float(np.clip(3 * ripple, specimen.resolution * per_length / 50, specimen.resolution * per_length)),
        )
    resolution = (
        specimen.resolution * specimen.kinematics.guide.reach * specimen.kinematics.guide.travel_per_lift * per_length
    )
    if len(place) < 150:  # too few to fix the curve again: the surface through them is what is kept
        return _RIDDEN[::4], ridden[::4], resolution / 50
    from scipy.interpolate import CubicSpline

    angle = _meeting(place, normal, pair)
    curve = CubicSpline(np.append(_RIDDEN, 360), np.append(ridden, ridden[0]), bc_type="periodic")
    # Where the follower sweeps quickly past few readings, the smooth surface stands in for more.
    order = np.sort(angle)
    nearest = np.minimum(
        *(
            np.abs((order[(np.searchsorted(order, _RIDDEN) - n) % len(order)] - _RIDDEN + 180) % 360 - 180)
            for n in (0, 1)
        )
    )
    spare = _RIDDEN[::4][nearest[::4] > max(720 / len(angle), 1)]
    return np.append(angle, spare), np.append(curve(angle) + proud * per_length, curve(spare)), resolution


def _meeting(place: Points, normal: Points, pair: CamFollowerPair) -> Floats:
    """The cam angle at which the follower would touch each point: the envelope, run backwards."""
    guide, still = pair.guide, np.zeros(len(place))
    if pair.tip.has_pitch_curve:
        own = place + pair.tip.radius * normal
        facing = guide.centre(np.array([guide.travel_to_centre(np.abs(own)), still, still]))[0]
    else:
        own = normal
        facing = np.exp(1j * guide.face(np.array([guide.travel_to_face(dot(place, normal)), still, still]))[0][0])
    return (pair.cam.sense * np.degrees(np.angle(facing / own))).round(6) % 360


def _bridging(like: Design, specimen: Specimen, pair: CamFollowerPair, ridden: Floats) -> list[str]:
    """Where the outline lies deeper than the follower ever reaches."""
    if not pair.tip.has_breadth:
        return []
    outline = specimen.outline
    length = np.concatenate([[0], np.cumsum(np.abs(np.diff(outline)))])
    outline = np.interp(np.linspace(0, length[-1], 1440), length, outline)
    travel, to_cam = ridden * pair.guide.travel_per_lift, pair.cam.to_cam(_RIDDEN)
    if not pair.tip.has_pitch_curve:
        (facing, *_), (height, *_) = pair.guide.face(np.array([travel, 0 * travel, 0 * travel]))
        gaps = height - dot(outline[:, None], np.exp(1j * facing) * to_cam)
        slack = 1e-4 * np.abs(outline).max()
        depth = gaps.min(axis=1)
    else:
        path = pair.guide.centre(np.array([travel, 0 * travel, 0 * travel]))[0] * to_cam
        gaps, slack = np.abs(outline[:, None] - path), 1e-4 * np.abs(outline).max()
        depth = distance_to(outline, path) - pair.tip.radius
    start = int(depth.argmin())
    hollows = [
        start + a + int(np.roll(depth, -start)[a : b + 1].argmax())
        for a, b in true_runs(np.roll(depth, -start) > slack + specimen.resolution)
    ]
    if not hollows:
        return []
    places = listed([degrees(angle) for angle in sorted(_RIDDEN[gaps[np.array(hollows) % len(depth)].argmin(axis=1)])])
    return [
        f"The follower bridges {'a hollow' if len(hollows) == 1 else 'hollows'} that it cannot enter, at {places}, "
        f"missing the surface by up to {like.show(float(depth.max()), LENGTH, 3)}."
    ]

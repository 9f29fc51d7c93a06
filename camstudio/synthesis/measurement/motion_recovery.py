"""The motion that an existing cam gives to a design's follower."""

import dataclasses
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.analyze import analyze
from camstudio.analysis.check import listed
from camstudio.arrays import Floats, Points, true_runs
from camstudio.design.angles import signed
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design, Segment
from camstudio.design.units import ANGLE, LENGTH, degrees, tidy, to_digits
from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.linkages import Cranked
from camstudio.geometry.nearness import distance_to, subdivided
from camstudio.geometry.riding import ride
from camstudio.kinds.kind import kind_of
from camstudio.motion.cycle import Cycle, cycle_of
from camstudio.motion.measured import measured_of, readings_text
from camstudio.motion.smoothing import run_out, smoothed
from camstudio.synthesis.measurement.riding_back import (
    are_meant,
    exact_readings,
    joints_of,
    meeting_angles,
    unreached_depth,
)
from camstudio.synthesis.measurement.specimen import Drawn, Readings, Specimen

_RIDDEN = np.arange(0, 360, 0.25)
_CORNER_DEPTH = 0.003  # mm
_EXACTNESS = 1e-5  # how closely a drawn outline is followed, as a share of its radius


@dataclass(frozen=True)
class Recovered:
    design: Design
    notes: tuple[str, ...]
    run_out: float  # the amplitude found, or 0
    warnings: dict[str, str] = field(default_factory=dict)  # by their ids
    removed: complex = 0j  # the run-out that was taken off, as the amplitude of e^(iθ)
    start: float = 0.0  # the angle of the specimen that is an open cam's 0°


class _Motion(NamedTuple):
    """The follower's (n,) displacements in lift units, against angles in degrees."""

    angle: Floats
    value: Floats
    resolution: float
    marks: dict[float, str] | None = None
    span: float | None = None


def recover(like: Design, specimen: Specimen, smoothing: float = 1.0, remove_run_out: bool = False) -> Recovered:
    """`like` with a measured motion in the place of its own, and the specimen's base radius.

    With a tool, the motion is the tool's.
    """
    is_open = specimen.span is not None
    like = replace(like, train=like.train and replace(like.train, wanted=()), cam=replace(like.cam, open=is_open))
    like = replace(like, start_angle=0.0)  # the readings are at cam angles
    # Run-out shows only in dwells that were really measured, all the way round.
    may_run_out = not is_open and (isinstance(specimen, Drawn) or bool(specimen.lines.all()))
    job = _Recovery(like, smoothing, remove_run_out, may_run_out)
    if isinstance(specimen, Readings) and specimen.by_follower:
        if specimen.span and specimen.span < 360 and cycle_of(like) is Cycle.STROKE:
            return job.on_shorter_bar(specimen, specimen.span / 360)
        return job.design_of(_Motion(specimen.angle, specimen.value, specimen.resolution, span=specimen.span), None)
    if not kind_of(like).kinematics(like, 0.0).cam.turns_in_plane:
        raise DesignError(
            "an outline, or another probe's readings, can only be laid on a disc cam. Make it one.", ("cam", "kind")
        )
    return job.on_sector(specimen) if is_open else job.on_outline(specimen)


@dataclass(frozen=True)
class _Recovery:
    like: Design
    smoothing: float
    remove_run_out: bool
    may_run_out: bool

    def pair_on(self, base_radius: float) -> CamFollowerPair:
        return kind_of(self.like).assembled(with_base(self.like, base_radius), 0.0)

    def seated(self, outline: Points, angle: Floats, pair: CamFollowerPair, closed: bool = True) -> CamFollowerPair:
        """A crank's angle is given at the follower's lowest, which a hollow may keep above the least radius.

        Raises DesignError if the cam would take the linkage beyond its reach.
        """
        if not isinstance(linkage := pair.transmission.linkage, Cranked):
            return pair
        bare = CamFollowerPair.direct(pair.cam, pair.guide, pair.tip)
        swing = _ridden(outline, bare, angle, closed)
        if np.ptp(swing) >= (most := math.degrees(linkage.limits[1].travel)):
            raise DesignError(
                f"this cam swings the arm {self.like.show(float(np.ptp(swing)), ANGLE)}, and the linkage stops after "
                f"{self.like.show(most, ANGLE)}. Check its sizes and this angle.",
                ("tool", "crank_angle"),
            )
        return self.pair_on(base_at(bare, float(swing.min())))

    def on_outline(self, specimen: Specimen) -> Recovered:
        """Smoothed, unless the motion has steps that are real, or smoothing is not true to the outline."""
        outline = specimen.outline
        pair = self.pair_on(float(distance_to(np.zeros(1, complex), subdivided(outline))[0]))
        pair, joints = self.seated(outline, _RIDDEN, pair), None
        if isinstance(specimen, Drawn):
            drawn = specimen.filleted(self.like.from_metric(_CORNER_DEPTH)) if pair.tip.has_breadth else specimen
            outline, joints = drawn.outline, joints_of(drawn)
        ridden = _ridden(outline, pair, _RIDDEN)

        filleted, hollows = outline is not specimen.outline, _bridging(self.like, specimen, pair)

        def exact() -> Recovered:
            size = float(np.abs(specimen.points.place).mean()) * _lift_per_length(pair)
            angle, value, marks = exact_readings(outline, joints, pair, size)
            # The small radius of a fillet is the difference of two large ones, which must be known the better.
            tolerance = _EXACTNESS * size / (20 if filleted else 1)
            return self.design_of(_Motion(angle, value, tolerance, marks), pair)

        if (hollows and not self.remove_run_out) or (joints and are_meant(joints)):
            found = exact()
        else:
            found = self.design_of(_as_ridden(specimen, pair, ridden), pair)
            residual = float(np.abs(measured_of(found.design.segments[0]).residuals).max())
            if joints and residual > 5 * specimen.resolution * _lift_per_length(pair) * max(self.smoothing, 1):
                found = exact()
            # A surface that exists has no undercut, so one in the design is the smoothing's ringing.
            elif not found.removed and _is_undercut(found.design) and not _is_undercut((other := exact()).design):
                found = other
        found.warnings.update(hollows)
        if filleted:
            found.warnings["corners"] = (
                "The outline has sharp corners, which no roller or face could bear on. They were rounded, taking off "
                f"no more than {self.like.show(self.like.from_metric(_CORNER_DEPTH), LENGTH, 2)}."
            )
        return found

    def on_shorter_bar(self, readings: Readings, share: float) -> Recovered:
        """A linear cam's spans always total 360°, so readings of a `share` of that make a shorter cam."""
        length = tidy((self.like.cam.length or 0.0) * share)
        job = dataclasses.replace(self, like=replace(self.like, cam=replace(self.like.cam, length=length)))
        found = job.design_of(_Motion(readings.angle / share, readings.value, readings.resolution, span=360), None)
        note = f"The cam is shortened to the {self.like.show(length, LENGTH)} that were measured."
        return dataclasses.replace(found, notes=(*found.notes, note))

    def on_sector(self, specimen: Specimen) -> Recovered:
        """Over the angles at which the follower is on the measured part."""
        place, normal, *_ = specimen.points
        pair = self.pair_on(float(np.abs(specimen.outline).min()))
        met = np.unwrap(meeting_angles(place, normal, pair), period=360)
        start, span = float(met.min()), round(min(float(np.ptp(met)), 360), 4)
        angle = np.linspace(0, span, 361)
        outline = specimen.outline
        anticlockwise = outline if np.angle(outline[1:] / outline[:-1]).sum() > 0 else outline[::-1]
        on_cam = start + angle.clip(1e-4, span - 1e-4)
        pair = self.seated(anticlockwise, on_cam, pair, closed=False)
        ridden = _ridden(anticlockwise, pair, on_cam, closed=False)
        found = self.design_of(
            _Motion(angle, ridden, specimen.resolution * _lift_per_length(pair) / 4, span=span), pair
        )
        return dataclasses.replace(found, start=start)

    def design_of(self, motion: _Motion, pair: CamFollowerPair | None) -> Recovered:
        """With a `pair`, the motion is that follower's, and the base radius is where it is lowest."""
        like, (angle, value, resolution, marks, span) = self.like, motion
        wobble = (run_out(angle, value, resolution) if self.may_run_out and not marks else None) or 0j
        wobble = wobble if abs(wobble) > max(resolution / 2, 1e-4 * float(np.ptp(value))) else 0j
        removed = wobble if self.remove_run_out else 0j
        lift = 0.0
        if span:
            ends = smoothed(angle, value, resolution * self.smoothing, span)(np.array([0, span]))
            lift = to_digits(ends[1] - ends[0], 7)
        segment = Segment(
            "measured",
            span or 360.0,
            lift,
            readings=readings_text(angle, value, marks),
            resolution=to_digits(resolution, 3),
            smoothing=None if self.smoothing == 1 else self.smoothing,
            run_out="remove" if removed else None,
        )
        if pair:
            lifts = measured_of(segment).curve(np.append(np.arange(0, 360, 0.05), list(marks or ())))
            like = with_base(like, base_at(pair, float(lifts.min() if pair.transmission.sense > 0 else lifts.max())))
        allowed = like.show(resolution * self.smoothing, LIFT, 3)
        notes = [
            f"Followed to within {allowed}, with its joints kept."
            if marks
            else f"Smoothed to a resolution of {allowed}."
        ]
        if wobble:
            done = "It was removed." if removed else "It can be removed (--remove-run-out)."
            notes.append(f"The dwells show a run-out of ±{like.show(abs(wobble), LIFT, 2)}. {done}")
        return Recovered(replace(like, segments=(segment,)), tuple(notes), abs(wobble), removed=removed)


def with_base(design: Design, radius: float) -> Design:
    return replace(design, cam=replace(design.cam, base_radius=to_digits(radius, 8)))


def base_at(pair: CamFollowerPair, lift: float) -> float:
    """The radius of the circle on which the follower rests at this displacement, which is in lift units."""
    state = np.array([[pair.transmission.travel(lift)], [0.0], [0.0]])
    if not pair.tip.has_pitch_curve:
        return float(pair.guide.face(state)[1][0][0])
    return float(abs(pair.guide.centre(state)[0][0])) - pair.tip.radius


def _lift_per_length(pair: CamFollowerPair) -> float:
    """On the base circle."""
    return float(1 / abs(pair.guide.reach * pair.transmission.ratio(pair.transmission.lift(0.0))))


def _is_undercut(design: Design) -> bool:
    return analyze(design).check("undercut").status == "fail"


def _ridden(outline: Points, pair: CamFollowerPair, angle: Floats, closed: bool = True) -> Floats:
    ridden = ride(outline, pair, angle, closed)
    if not np.isfinite(ridden).all():
        raise DesignError(
            "the follower cannot stay on this outline all the way round. Check its dimensions.", ("follower",)
        )
    return ridden


def _as_ridden(specimen: Specimen, pair: CamFollowerPair, ridden: Floats) -> _Motion:
    """Each reading carried over to the follower with its own residual, so that the smoothing can still be changed."""
    per_length = _lift_per_length(pair)
    if isinstance(specimen, Drawn):
        # Arcs or facets that stand in for a curve leave a ripple. A true circle leaves none, and needs no smoothing.
        ripple = np.sqrt(2 * (np.abs(np.fft.rfft(ridden)[25:]) ** 2).sum()) / len(ridden)
        most = specimen.resolution * per_length
        return _Motion(_RIDDEN, ridden, float(np.clip(3 * ripple, most / 50, most)))
    resolution = specimen.resolution / _lift_per_length(specimen.probe) * per_length
    place, normal, residual, _ = specimen.points
    if len(place) < 150:  # too few to fix the curve again: the surface through them is what is kept
        return _Motion(_RIDDEN[::4], ridden[::4], resolution / 50)
    from scipy.interpolate import CubicSpline

    angle = meeting_angles(place, normal, pair)
    curve = CubicSpline(np.append(_RIDDEN, 360), np.append(ridden, ridden[0]), bc_type="periodic")
    # Where the follower sweeps quickly past few readings, the smooth surface stands in for more.
    order, degree = np.sort(angle), _RIDDEN[::4]
    neighbours = order[(np.searchsorted(order, degree) - np.array([[0], [1]])) % len(order)]
    spare = degree[np.abs(signed(neighbours - degree)).min(axis=0) > max(720 / len(angle), 1)]
    value = curve(angle) + residual * per_length * pair.transmission.sense
    return _Motion(np.append(angle, spare), np.append(value, curve(spare)), resolution)


def _bridging(like: Design, specimen: Specimen, pair: CamFollowerPair) -> dict[str, str]:
    """Where the outline lies deeper than the follower ever reaches."""
    points = subdivided(specimen.outline)
    points = points[:: 1 + len(points) // 3000]
    depth = unreached_depth(points, specimen.outline, pair)
    start, slack = int(depth.argmin()), 1e-4 * np.abs(points).max() + specimen.resolution
    points, depth = np.roll(points, -start), np.roll(depth, -start)
    hollows = points[[a + int(depth[a : b + 1].argmax()) for a, b in true_runs(depth > slack)]]
    if not len(hollows):
        return {}
    places = listed([degrees(angle) for angle in sorted(meeting_angles(hollows, hollows / np.abs(hollows), pair))])
    return {
        "hollows": f"The follower bridges {'a hollow' if len(hollows) == 1 else 'hollows'} that it cannot enter, near "
        f"{places}, missing the surface by up to {like.show(float(depth.max()), LENGTH, 3)}."
    }

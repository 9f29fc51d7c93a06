"""A cam's whole body as the follower's plane sees it, and how near it comes to things that stand in that plane.

Gaps are lengths, and negative inside the metal. Angles are cam angles in degrees. Any dimension may be a column of
variants, which then come before the last axis.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from camstudio.arrays import Floats, Points, from_segment
from camstudio.geometry.cam_motions import CamMotion


class Passage(NamedTuple):
    """Gaps that occur in the course of the travel, along the last axis and in no order. The least is among them."""

    gap: Floats
    angle: Callable[[], Floats]  # at which each occurs; the map never asks


@dataclass(frozen=True, eq=False, kw_only=True)
class Silhouette:
    extent: float  # of the travel
    noun: str = "cam"  # for a sentence
    assumed: str = ""  # a sentence on any size that the design leaves out
    overhung: bool = False  # whether it is usual to carry the follower from in front of it

    def passing(self, fixed: Any) -> Passage:
        """To a point of the machine's frame."""
        raise NotImplementedError

    def _throughout(self, gap: Any) -> Passage:
        return Passage(gap + np.zeros(2, np.float32), lambda: np.array([0.0, self.extent]))


@dataclass(frozen=True, eq=False)
class Rim(Silhouette):
    """A round plate."""

    radius: Any

    def passing(self, fixed: Any) -> Passage:
        return self._throughout(np.abs(fixed) - self.radius)


@dataclass(frozen=True, eq=False)
class DrumSide(Silhouette):
    radius: Any
    height: Any

    def passing(self, fixed: Any) -> Passage:
        aside, above = np.abs(fixed.real) - self.radius, np.maximum(fixed.imag - self.height, -fixed.imag)
        return self._throughout(_gap_to_corner(aside, above))


@dataclass(frozen=True, eq=False)
class Outline(Silhouette):
    """A chain of points in the cam's frame, with metal from there to its axis or its back.

    The cam carries each point along a circle or a line, so the gap is found point by point, with no search over the
    angles: it is the difference in height as the point goes by. The two ends of the travel are then taken as they are.
    """

    cam: CamMotion
    points: Points
    endless: bool  # every point goes by, whatever it is that stands there

    def passing(self, fixed: Any) -> Passage:
        height = self.cam.height(fixed)
        gap = height - self.cam.height(self.points)
        if self.endless:
            return Passage(gap, lambda: self._meeting(fixed))
        angle, gap, at_ends = self._meeting(fixed), np.maximum(gap, -height), []  # it may pass under a bar
        for end in (0.0, self.extent):
            apart = _distance_to_chain(self.cam.in_cam_frame(fixed, np.array(end)), self.points)
            above = self._at_end(end, angle, gap)
            at_ends.append(np.where(above < 0, -apart, np.minimum(apart, above)))
        return self._within_travel(angle, gap, at_ends)

    def under(self, x: Any, height_at: Callable[[Floats], Floats]) -> Passage:
        """Along the line at this x, down from a point on it whose height is given as a function of the cam angle."""
        crossing = self.cam.on_line(self.points, x)
        angle = self._meeting(crossing)
        gap = np.where(np.isnan(crossing.imag), np.inf, height_at(angle) - crossing.imag)
        if self.endless:
            return Passage(gap, lambda: angle)
        ends = np.array([[0.0], [self.extent]])
        at_ends = [height_at(end) + self._at_end(end[0], angle, -crossing.imag) for end in ends]
        return self._within_travel(angle, gap, at_ends)

    def at_both_ends(self) -> Points:
        """The chain in the machine's frame as the travel starts, and then as it ends, along the last axis."""
        return np.concatenate([self.cam.in_machine_frame(self.points, np.array(end)) for end in (0.0, self.extent)], -1)

    def at_ends(self, first: Any, last: Any) -> Floats:
        """One value for each half of `at_both_ends`."""
        return np.where(np.arange(2 * self.points.shape[-1]) < self.points.shape[-1], first, last)

    def _meeting(self, fixed: Any) -> Floats:
        angle = self.cam.meeting(self.points, fixed, self.extent / 2)
        return angle % 360 if self.endless else angle

    def _at_end(self, end: float, angle: Floats, values: Floats) -> Floats:
        """The least of `values` where the chain's `angle` passes through `end`, or infinity if it never does."""
        past, step = angle[..., :-1] - end, np.diff(angle)
        crosses = (past * (past + step) <= 0) & (step != 0)
        if self.cam.turns_in_plane:
            crosses &= np.abs(step) < 180  # a longer step is where the angles wrap
        between = values[..., :-1] - past / np.where(crosses, step, 1) * np.diff(values)
        return np.where(crosses, between, np.inf).min(axis=-1, keepdims=True)

    def _within_travel(self, angle: Floats, gap: Floats, at_ends: Sequence[Floats]) -> Passage:
        gap = np.where((angle >= 0) & (angle <= self.extent), gap, np.inf)
        return Passage(np.concatenate([gap, *at_ends], axis=-1), lambda: np.append(angle, [0.0, self.extent]))


def standing_on_its_back(surface: Points) -> Points:
    """The surface of a bar, with its two ends."""
    return np.concatenate([surface[..., :1].real, surface, surface[..., -1:].real], axis=-1)


def gap_to_column(points: Points, foot: Any, half: Any) -> Floats:
    """To a part with a square end, whose middle is at `foot`, and which rises from there."""
    return _gap_to_corner(np.abs(points.real - foot.real) - half, foot.imag - points.imag)


def _gap_to_corner(aside: Floats, beyond: Floats) -> Floats:
    """From how far a point is outside each of two faces that meet at a right angle."""
    return np.hypot(np.maximum(aside, 0), np.maximum(beyond, 0)) + np.minimum(np.maximum(aside, beyond), 0)


def _distance_to_chain(point: Any, chain: Points) -> Floats:
    return from_segment(point - chain[..., :-1], np.diff(chain)).min(axis=-1, keepdims=True)

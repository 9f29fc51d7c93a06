"""Flanks of the `shaped` law, many at once, each with the span that gives it its share of the duration.

A flank runs from the top of its ramp to the nose. Its acceleration is a trapezoidal pulse, then perhaps a coast at
constant velocity, and then a long deceleration. That grows towards the nose as a spring's force does, or as the radius
of the cam allows. A closing flank is described as if it opened.
"""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.segment_table import Knot, Segment
from camstudio.synthesis.lobe.request import Ramp

FIRST_SLOWING = 5  # the first knot that decelerates, counting the flank's start as knot 0
_EDGE = 0.09  # the most of the span that a side of the squarest pulse takes
_FROM_NOSE = np.array([1.0, 0.7, 0.4, 0.15])  # the deceleration's knots, as shares of the way back to the first
_BETWEEN = np.arange(4) / 4  # where a flank is sampled, from each knot to the next


@dataclass(frozen=True)
class Side:
    """What a flank must do. Heights are the segments', before the lash."""

    ramp: Ramp
    stroke: float
    level: float  # at which the duration is checked
    to_nose: float  # cam degrees from that level
    room: float  # the cam degrees that ramp and flank may take
    nose: float | None = None  # the acceleration there, per radian², if the other flank has settled it


class Flanks:
    """`forms` has a row for each: its pulse, as a share of the span; its coast, as a share of what the pulse leaves;
    its first deceleration, as a share of that at the nose; and how pointed its pulse is, from 0 to 1, which is nearly
    a triangle. Arrays have a row for each flank too.
    """

    def __init__(self, side: Side, forms: Floats) -> None:
        self.side, self.forms = side, forms
        pulse, coast, first, pointed = forms.T[:, :, None]
        edge = (1 - pointed) * np.minimum(0.3 * pulse, _EDGE) + pointed * 0.46 * pulse
        coasted = pulse + (1 - pulse) * np.where(coast < 0.02, 0, coast)
        slowing = 1 - (1 - coasted) * 0.92 * _FROM_NOSE
        self.places = np.hstack([0 * pulse, edge, pulse - edge, pulse, coasted, slowing, 1 + 0 * pulse]).round(3)
        # Three patterns of acceleration at the knots, of which the flank is a sum: the pulse, the rest, and the nose.
        self.patterns = np.zeros((3, *self.places.shape))
        self.patterns[0, :, 1:3] = 1
        self.patterns[1, :, FIRST_SLOWING:-1] = -(1 - (1 - first) * _FROM_NOSE**2)
        self.patterns[1 if side.nose is None else 2, :, -1] = -1
        self._ends = [_integrated(self.places, _bends(self.places, self.patterns), np.ones((1, 1)), n) for n in (0, 1)]
        self._missed = np.zeros(len(forms), bool)  # where no span gives the duration
        self.span = self._span()  # radians
        self.accelerations = self._accelerations(self.span)

    def _accelerations(self, span: Floats) -> Floats:
        """At the knots, per radian², scaled so that the flank reaches the nose and stops there."""
        side, speed = self.side, math.degrees(self.side.ramp.velocity)
        (rise, fall, nose_fall), (gain, loss, nose_loss) = self._ends
        nose = -(side.nose or 0.0)
        lift = (side.stroke - side.ramp.height - speed * span) / span**2 - nose * nose_fall
        change = -speed / span - nose * nose_loss
        determinant = rise * loss - fall * gain
        up, down = (lift * loss - fall * change) / determinant, (rise * change - lift * gain) / determinant
        found: Floats = up * self.patterns[0] + down * self.patterns[1] + nose * self.patterns[2]
        return found

    def _span(self) -> Floats:
        """By halving and then the secant method, on the place at which the flank passes the checking level."""
        side, count = self.side, len(self.forms)
        if side.level <= side.ramp.height:
            return np.full((count, 1), math.radians(max(side.to_nose - side.ramp.degrees_above(side.level), 1e-3)))
        speed = math.degrees(side.ramp.velocity)

        def miss(place: Floats) -> Floats:
            span = math.radians(side.to_nose) / (1 - place)
            gained = _integrated(self.places, _bends(self.places, self._accelerations(span)), place, 0)
            found: Floats = side.ramp.height + speed * span * place + span**2 * gained - side.level
            return found

        low, high = np.zeros((count, 1)), np.full((count, 1), 0.9)
        for _ in range(7):  # halving first, as the foot is too flat for a secant to start on
            middle = (low + high) / 2
            short = miss(middle) < 0
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        old, new, old_miss = low, high, miss(low)
        for _ in range(6):
            new_miss = miss(new)
            change = np.where(new_miss == old_miss, np.inf, new_miss - old_miss)
            old, old_miss, new = new, new_miss, np.clip(new - new_miss * (new - old) / change, low, high)
        self._missed = np.abs(miss(new))[:, 0] > 1e-7 * side.stroke
        return math.radians(side.to_nose) / (1 - new)

    @property
    def bends(self) -> Floats:
        """The step in the acceleration's slope at each knot but the last, per span."""
        return _bends(self.places, self.accelerations)

    @staticmethod
    def at_knots(samples: Floats) -> Floats:
        """From values at the places of `motion`."""
        return samples[..., :: len(_BETWEEN)]

    @property
    def slack(self) -> Floats:
        """Negative where the flank is too long: for the turn, or for its lift, which the ramp's velocity would make."""
        turn = 1 - (np.degrees(self.span[:, 0]) + self.side.ramp.span) / self.side.room
        sound = (self.accelerations[:, 1] > 0) & (self.accelerations[:, FIRST_SLOWING] < 0) & ~self._missed
        return np.where(sound, turn, -10.0)

    def motion(self) -> Floats:
        """Displacement, velocity and acceleration per radian, (3, flanks, samples), at the knots and between them."""
        x, acceleration = (
            np.hstack([(each[:, :-1, None] + np.diff(each)[..., None] * _BETWEEN).reshape(len(each), -1), each[:, -1:]])
            for each in (self.places, self.accelerations)
        )
        step, before, after = np.diff(x) * self.span, acceleration[:, :-1], acceleration[:, 1:]
        velocity, height = np.zeros((2, *x.shape))
        velocity[:, 1:] = np.cumsum(step * (before + after) / 2, axis=1)
        velocity += math.degrees(self.side.ramp.velocity)
        height[:, 1:] = np.cumsum(step * (velocity[:, :-1] + step * (2 * before + after) / 6), axis=1)
        return np.array([np.clip(height + self.side.ramp.height, 0, self.side.stroke), velocity, acceleration])

    def segment(self, row: int) -> Segment:
        """As an opening flank. Its ends are left to the ramp and the nose."""
        values = self.accelerations[row, 1:-1] / np.abs(self.accelerations[row]).max()
        knots = dict(zip(self.places[row, 1:-1].tolist(), (values.round(7) + 0.0).tolist(), strict=True))
        return Segment(
            "shaped",
            round(math.degrees(self.span[row, 0]), 6),
            round(self.side.stroke - self.side.ramp.height, 12),
            knots=tuple(Knot(*each) for each in knots.items()),
        )


def _bends(places: Floats, values: Floats) -> Floats:
    """The change of slope at each knot but the last, of a broken line that starts from zero."""
    slopes: Floats = (values[..., 1:] - values[..., :-1]) / np.maximum(places[:, 1:] - places[:, :-1], 1e-9)
    slopes[..., 1:] -= slopes[..., :-1].copy()
    return slopes


def _integrated(places: Floats, bends: Floats, x: Floats, order: int) -> Floats:
    """That line integrated twice (order 0) or once (order 1), from 0 to one x for each flank."""
    past = np.maximum(x - places[:, :-1], 0)
    found: Floats = (bends * past * past * (0.5 if order else past / 6)).sum(axis=-1, keepdims=True)
    return found

"""The outlines of a follower's parts, which the collision checks judge and the animation draws.

They are in the follower's own frame, which `guide.carried` takes to the machine's. There y points away from the cam.
A slide's origin is its tip's centre. An arm's is its pivot, and its tip lies to the left.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Points, clipped
from camstudio.caching import cached_property
from camstudio.design.model import Follower
from camstudio.geometry.envelope import Contact


@dataclass(frozen=True)
class Bar:
    """Straight, with round ends of these radii. With none it is a centre line."""

    start: complex
    end: complex
    start_radius: float
    end_radius: float

    @property
    def outline(self) -> Points:
        half_turn = -1j * np.sign(self.end - self.start) * np.exp(1j * np.linspace(0, math.pi, 9))
        return np.append(self.end + self.end_radius * half_turn, self.start - self.start_radius * half_turn)

    def lies_beside(self, points: Points) -> Any:
        """Whether each point is nearer to a straight side than to a round end."""
        share = ((points - self.start) / (self.end - self.start)).real
        return (share > 0) & (share < 1)

    def _seen(self, points: Points) -> Points:
        """From its start, along it and to its left."""
        return (points - self.start) * ((self.end - self.start).conjugate() / abs(self.end - self.start))

    def clear_of_line(self, points: Points) -> Floats:
        """From its centre line and all that lies to the right of that. Unlike `gap_to`, it has no steps."""
        seen = self._seen(points)
        beyond, aside = seen.real - clipped(seen.real, 0.0, abs(self.end - self.start)), np.maximum(seen.imag, 0.0)
        return np.sqrt(beyond**2 + aside**2)

    def gap_to(self, points: Points) -> Floats:
        """To points of a body on its left, of any shape. It is negative for one that has come in from that side."""
        length, seen = abs(self.end - self.start), self._seen(points)
        along = seen.real.clip(0, length)
        distance = np.where(along == seen.real, seen.imag, np.abs(seen - along))
        return distance - (self.start_radius + (self.end_radius - self.start_radius) / length * along)


@dataclass(frozen=True, eq=False)
class FollowerOutlines:
    """Sizes are lengths, and columns of variants where the design's are.

    What the design leaves out is as small as it can be: a centre line, a point, or a face that just spans the contact's
    travel. A picture gives `stand_in`, half the thickness of a stem, to flesh those out.
    """

    follower: Follower
    contact: Contact  # round the whole cycle
    stand_in: float = 0.0

    @cached_property
    def face(self) -> tuple[Any, Any]:
        """The middle of a face or shoe, from the stem or the pivot, and half its width."""
        pair, width = self.contact.kinematics, self.follower.face_width
        if not pair.tip.has_face:
            return 0.0, 0.0
        place = self.contact.on_face
        low, high = (pick(place, axis=-1, keepdims=place.ndim > 1) for pick in (np.min, np.max))
        middle = (low + high) / 2 if pair.face_runs_from_pivot else 0.0
        return middle, width / 2 if width else np.maximum(high - middle, middle - low) + 2.5 * self.stand_in

    @property
    def tip_place(self) -> Any:
        """A round tip's centre, or the middle of a flat face."""
        pair = self.contact.kinematics
        return pair.guide.tip_place(pair.tip.shape) - self.face[0]

    @property
    def tip_outline(self) -> Points:
        """About `tip_place`, for one design. A face has the thickness of the stand-in."""
        return self.contact.kinematics.tip.outline(self.face[1], self.stand_in)

    @property
    def tip_back(self) -> Any:
        """How far the tip's metal reaches from `tip_place`, away from the cam."""
        return self.contact.kinematics.tip.back(self.face[1])

    @property
    def boss_radius(self) -> float:
        return (self.follower.pivot_diameter or 3.7 * self.stand_in) / 2

    @property
    def stem_radius(self) -> float:
        return (self.follower.stem_diameter or 2 * self.stand_in) / 2

    @property
    def stem_foot(self) -> Any:
        """The height of the stem's square end."""
        return self.contact.kinematics.tip.stem_foot(self.face[1], self.stem_radius)

    @property
    def arm(self) -> Bar:
        """For one design. It ends round a roller's pin, behind a face or shoe, or in a knife's point."""
        pair, radius = self.contact.kinematics, (self.follower.arm_width or 1.7 * self.stand_in) / 2
        end = self.tip_place + (self.face[1] if pair.face_runs_from_pivot else 0.0)
        if pair.tip.has_face:
            end += 1j * (self.tip_back + radius)
        return Bar(0j, complex(end), radius, radius if pair.tip.has_breadth else 0.0)

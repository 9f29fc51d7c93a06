"""What the file of one cam says of the cam's place in a machine."""

import cmath
import math

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Points
from camstudio.kinds.drum import INNER, radius_at
from camstudio.records import record

_MARK_SHARE = 0.4  # of the metal between the bore and the base circle


@record
class Placing:
    """The default is that of a cam on its own, whose files say nothing of it."""

    notes: tuple[str, ...] = ()  # the first names the cam, and no other holds the designer's words
    key_angle: float | None = None  # of the shaft's key, anticlockwise from +x in the cam's frame

    @property
    def comments(self) -> list[str]:
        """For G-code. A name could be wrapped to the start of a comment, and there be obeyed, so none is given.
        Degrees are spelled out now, as a line that grew after it was wrapped would lose its end."""
        return [note.replace("°", " deg") for note in self.notes[1:]]

    def mark(self, analysis: Analysis) -> complex | None:
        """The direction of the shaft mark, which stands in for a keyway on a cam that has none."""
        if self.key_angle is None or analysis.design.cam.keyway:
            return None
        return cmath.rect(1, math.radians(self.key_angle))

    def mark_on_face(self, analysis: Analysis) -> Points | None:
        """Its two ends. It starts at the bore, where it is set against the shaft."""
        if (way := self.mark(analysis)) is None:
            return None
        cam = analysis.design.cam
        is_drum = analysis.mechanism.kind.developed
        outer = radius_at(analysis.design, INNER) if is_drum else cam.base_radius
        inner = min((cam.bore or outer) / 2, 0.9 * outer)
        return way * np.array([inner, inner + _MARK_SHARE * (outer - inner)])

    def mark_on_outline(self, analysis: Analysis) -> Points | None:
        """The same in the outline's plane. A developed drum shows no keyway, so there every cam has the mark."""
        cam, mechanism = analysis.design.cam, analysis.mechanism
        if self.key_angle is None or not mechanism.kind.developed:
            return self.mark_on_face(analysis)
        assert cam.pitch_radius
        track, around = analysis.trace.contact.profile.real, math.tau * cam.pitch_radius
        along = cam.pitch_radius * math.radians(self.key_angle - 90)  # x is 0 where the roller stands, on +y
        return track.min() + (along - track.min()) % around + 1j * cam.base_radius * np.array([0, _MARK_SHARE])

"""How cam angles and shaft speeds are put to the designer: as they are, or in an engine's terms.

Everything is stored and worked out in cam degrees and the camshaft's rpm. Only text differs, and an engine's always
says whose degrees it gives. `analysis.terms.terms_of` has those of a mechanism, with its lobe's timing.
"""

import re
from dataclasses import dataclass, field
from typing import ClassVar

from camstudio.design.angles import signed_crank, within_a_turn
from camstudio.design.model import Design
from camstudio.design.typed import parse_timing
from camstudio.design.units import ANGLE, Quantity, plain_degrees, round_step, round_ticks, significant, tidy, with_unit
from camstudio.records import record

_DEAD_CENTRES = {-360.0: "TDC firing", -180.0: "BDC", 0.0: "TDC", 180.0: "BDC"}


@record
class Terms:
    """The camshaft's own. Every method takes cam degrees, or the camshaft's rpm."""

    per_cam: ClassVar[int] = 1
    whose: ClassVar[str] = ""  # degrees they are, where that needs saying

    def angle(self, cam_angle: float, decimals: int = 1) -> str:
        """A place in the cycle, for a sentence."""
        return plain_degrees(cam_angle, decimals)

    def exact(self, cam_angle: float) -> str:
        """The same for a readout, with the digits that a drag can set."""
        return with_unit(cam_angle, "°", 6)

    def cursor(self, cam_angle: float) -> str:
        """The same with a fixed number of decimals, so that it holds still as it runs."""
        return f"{cam_angle:.1f}°"

    def span(self, cam_degrees: float, digits: int = 6) -> str:
        return with_unit(cam_degrees, "°", digits)

    def speed(self, cam_rpm: float, digits: int = 4) -> str:
        return with_unit(cam_rpm, "rpm", digits)

    def ticks(self, start: float, end: float, least: float) -> list[tuple[float, str]]:
        """Cam angles that read as round figures, at least so far apart, and their labels."""
        return [(angle, f"{significant(angle, 7)}°") for angle in round_ticks(start, end, _tick_step(least))]

    def dead_centres(self) -> list[float]:
        """The cam angles at which a piston turns, if they are known."""
        return []


@record
class EngineTerms(Terms):
    """A four-stroke's crank turns twice for each turn of the cam.

    A lobe that is timed counts from the top centre between exhaust and intake, from −360° up to 360°. One that is not
    counts from the cam's 0°, up to 720°, and nothing is said of the piston.
    """

    per_cam: ClassVar[int] = 2
    whose: ClassVar[str] = "crank"
    offset: float | None = None  # the crank angle at the cam's 0°, if the lobe is timed

    def crank_angle(self, cam_angle: float) -> float:
        if self.offset is None:
            return self.per_cam * cam_angle
        return _in_a_cycle(self.offset + self.per_cam * cam_angle)

    def cam_angle(self, crank_angle: float) -> float:
        if self.offset is None:
            return crank_angle / self.per_cam
        return tidy(within_a_turn((crank_angle - self.offset) / self.per_cam, 9))

    def angle(self, cam_angle: float, decimals: int = 1) -> str:
        return f"{round(self.crank_angle(cam_angle), decimals) + 0.0:g}° crank"

    def exact(self, cam_angle: float) -> str:
        return self.angle(cam_angle, 3 if self.offset is None else 2)

    def cursor(self, cam_angle: float) -> str:
        crank = round(self.crank_angle(cam_angle), 1) + 0.0
        piston = "" if self.offset is None else f"{_from_dead_centre(crank)}, "
        return f"{crank:.1f}° crank ({piston}{cam_angle:.1f}° cam)"

    def span(self, cam_degrees: float, digits: int = 6) -> str:
        return f"{significant(self.per_cam * cam_degrees, digits)}° crank"

    def speed(self, cam_rpm: float, digits: int = 4) -> str:
        return with_unit(self.per_cam * cam_rpm, "engine rpm", digits)

    def ticks(self, start: float, end: float, least: float) -> list[tuple[float, str]]:
        offset, times = self.offset or 0.0, self.per_cam
        found, least = [], least if self.offset is None else 1.2 * least  # "TDC firing" is a long label
        for crank in round_ticks(offset + times * start, offset + times * end, _tick_step(times * least)):
            shown = crank if self.offset is None else _in_a_cycle(crank)
            name = None if self.offset is None else _DEAD_CENTRES.get(shown)
            found.append(((crank - offset) / times, name or f"{significant(shown, 7)}°"))
        return found

    def dead_centres(self) -> list[float]:
        return [] if self.offset is None else [self.cam_angle(crank) for crank in _DEAD_CENTRES]


CAMSHAFT = Terms()


def untimed_terms(design: Design) -> Terms:
    """They serve for spans and speeds, which do not depend on the timing."""
    return EngineTerms() if design.valve else CAMSHAFT


@dataclass(frozen=True)
class CrankDegrees(Quantity):
    """What a valve's table of segments shows its starts, spans and ends in, beside degrees of the cam and times."""

    metric: str = "° crank"
    inch: str = "° crank"
    terms: EngineTerms = field(default_factory=EngineTerms)

    def of(self, start: float, span: float, end: float) -> tuple[float, float, float]:
        return self.terms.crank_angle(start), self.terms.per_cam * span, self.terms.crank_angle(end)

    def parse(self, text: str, column: str) -> tuple[float, Quantity]:
        """As `parse_timing`, so an angle comes back in cam degrees. `80 cam` is in those already."""
        whose = re.search(r"(?i)(cam|crank)\s*$", text)
        value, quantity = parse_timing(text[: whose.start()] if whose else text, ANGLE)
        if quantity is not ANGLE or (whose and whose[1].lower() == "cam"):
            return value, quantity
        if column == "span":
            return value / self.terms.per_cam, ANGLE
        angle = self.terms.cam_angle(value)
        return (angle or 360.0 if column == "end" else angle), ANGLE


def _in_a_cycle(crank: float) -> float:
    return round(signed_crank(round(crank, 9)), 9)


def _from_dead_centre(crank: float) -> str:
    """From the nearer: 12.0° BTDC, or 48.0° ABDC."""
    nearest = round(crank / 180)
    centre, after = "BDC" if nearest % 2 else "TDC", crank - 180 * nearest
    return f"{abs(after):.1f}° {'A' if after > 0 else 'B'}{centre}" if abs(after) > 0.01 else centre


def _tick_step(least: float) -> float:
    if least <= 10:
        return round_step(2.5 * least)
    return next((step for step in (15, 30, 45, 90) if step >= least), 180)

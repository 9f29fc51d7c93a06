"""A check's outcome is data. The panel, the shading on the plots, the text report and the JSON all render it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from camstudio.analysis.sampling import Ranges
from camstudio.design.units import degrees, significant, with_unit
from camstudio.geometry.walls import FIRST, Wall

Status = Literal["pass", "warn", "fail", "skipped"]
SEVERITY: dict[Status, int] = {"fail": 0, "warn": 1, "pass": 2, "skipped": 3}


@dataclass(frozen=True)
class Check:
    id: str
    title: str
    status: Status
    message: str
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    angle: float | None = None  # where it is worst
    ranges: Ranges = ()  # the cam angles over which it is broken
    results: dict[str, float | None] = field(default_factory=dict)  # what it adds to the analysis's results
    wall: Wall = FIRST  # the surface on which it is worst
    finding: str = ""  # the message without its advice
    aim: float | None = None  # the value that keeps its margin from the limit
    marginal: bool = False  # it warns because that margin is not kept
    pending: bool = False  # it is skipped only until `Analysis.complete`

    @property
    def broken(self) -> bool:
        return self.status in ("fail", "warn")

    @property
    def unacceptable(self) -> bool:
        """Sizing, remedies and the map must clear it."""
        return self.status == "fail" or self.marginal

    def show(self, value: float) -> str:
        """A value in the check's unit, with enough digits to tell the check's value from its limit."""
        digits = 4 if self.value is None or self.limit is None else digits_apart(self.value, self.limit)
        return with_unit(value, "°" if self.unit == "deg" else self.unit, digits)


@dataclass(frozen=True)
class Subject:
    """Makes a Check outside the registry, for scripts that judge a trace themselves."""

    id: str
    title: str
    unit: str = ""

    def skipped(
        self, message: str, value: float | None = None, angle: float | None = None, **results: float | None
    ) -> Check:
        return self.verdict("skipped", message, value, None, angle, **results)

    def verdict(
        self,
        status: Status,
        message: str,
        value: float | None = None,
        limit: float | None = None,
        angle: float | None = None,
        ranges: Ranges = (),
        /,
        **results: float | None,
    ) -> Check:
        ranges = ranges if status in ("fail", "warn") else ()
        return Check(self.id, self.title, status, message, value, limit, self.unit, angle, ranges, results)


def digits_apart(value: float, limit: float) -> int:
    """How many digits show that the two differ."""
    return next((n for n in range(4, 10) if significant(value, n) != significant(limit, n)), 4)


def worst_first(checks: Iterable[Check]) -> list[Check]:
    return sorted(checks, key=lambda check: SEVERITY[check.status])


def listed(items: Sequence[str], most: int = 4) -> str:
    """`a, b and c`, or `a, b, c and 7 more`."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def over(ranges: Ranges, repeats: bool = True) -> str:
    """`from 20.1° to 44° and at 90°`. In a cycle that `repeats`, a range may run through 0°."""
    if ranges == ((0.0, 360.0),):
        return "all the way round"
    first = next((each for each in ranges if each[0] == 0 < each[1]), None)
    last = next((each for each in ranges if each[0] < 360 == each[1]), None)
    if repeats and first and last:
        ranges = tuple((last[0], first[1]) if each == last else each for each in ranges if each != first)
    ends = [[degrees(angle, 3 if 0 < end - start < 0.5 else 1) for angle in (start, end)] for start, end in ranges]
    return listed([f"at {start}" if start == end else f"from {start} to {end}" for start, end in ends], 3)


def at_angles(angles: Iterable[float]) -> Ranges:
    return tuple((angle, angle) for angle in angles)


def worst_status(statuses: Iterable[Status]) -> Status:
    found = set(statuses)
    return "fail" if "fail" in found else "warn" if "warn" in found else "pass"

"""A check as one registered object. The modules of `analysis.checks` hold them all."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from camstudio.analysis.check import SEVERITY, Check, Status
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import RemedyOption
from camstudio.analysis.sampling import Ranges, surface_traces, where_positive
from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.design.model import Design
from camstudio.design.plugins import load_plugins
from camstudio.design.terms import untimed_terms
from camstudio.design.units import NUMBER, Quantity
from camstudio.design.wording import uncapitalised

# A pure number that is negative, or NaN, where a check is broken. About 1 is a whole limit's worth of room.
# Its last axis runs over the stations, or has length 1 for a figure of the whole cycle. Variants come before it.
Margin = Floats | float

NEEDS_A_CYCLE = "It needs a cycle that repeats, and an open cam goes there and back."
PENDING = "It is still being checked."

_REGISTERED: dict[str, "Criterion"] = {}


@dataclass(frozen=True)
class Verdict:
    """What the margins say of one design."""

    status: Status
    ranges: Ranges = ()  # where the margin that decided it is negative
    marginal: bool = False  # it warns for want of its reserve

    @property
    def broken(self) -> bool:
        return self.status in ("fail", "warn")


@dataclass(frozen=True)
class Finding:
    """A verdict in words and figures. It cannot make a check fail or pass: only the margins do."""

    message: str
    value: float | None = None
    limit: float | None = None
    angle: float | None = None  # where it is worst
    advice: str = ""  # follows the message if the check is broken
    ranges: Ranges | None = None  # in the place of the verdict's
    results: dict[str, float | None] = field(default_factory=dict)
    unit: str | None = None  # in the place of the criterion's
    aim: float | None = None  # the value that would just keep the reserve
    judged: bool = True  # False shows a check that is not broken as skipped


def not_judged(
    message: str, value: float | None = None, angle: float | None = None, **results: float | None
) -> Finding:
    return Finding(message, value, None, angle, results=results, judged=False)


class Criterion:
    """A subclass that sets its own `id` is registered. docs/architecture.md has an example."""

    id: ClassVar[str]
    title: ClassVar[str]
    explanation: ClassVar[str]  # for the manual and the window's help, in Markdown
    order: ClassVar[int] = 1000  # in lists
    quantity: ClassVar[Quantity] = NUMBER  # of its value and limit
    remedies: ClassVar[tuple[RemedyOption, ...]] = ()  # the most usual first
    on_every_surface: ClassVar[bool] = False  # judged on each wall and section, with the worst speaking for all
    at_idle_too: ClassVar[bool] = False  # also judged at an engine's lowest speed, where inertia relieves no spring
    greater_is_worse: ClassVar[bool] = False  # of its value, to choose between surfaces
    needs_a_cycle: ClassVar[bool] = False  # skipped on an open cam
    essential: ClassVar[bool] = False  # while it is skipped, a design is not shown as sound
    counts_blows: ClassVar[bool] = False  # which the map cannot, so there it judges running alone, and says so
    live: ClassVar[bool] = False  # quick, and wanted in every frame of a drag
    root_cause: ClassVar[bool] = False  # others fail because it does, so it is named before them
    advice_besides_size: ClassVar[str] = ""  # for when no size helps, if its own advice is to enlarge the cam

    def __init_subclass__(cls) -> None:
        if "id" in vars(cls):
            _REGISTERED[cls.id] = cls()
            for each in sorted(_REGISTERED.values(), key=lambda each: each.order):
                _REGISTERED[each.id] = _REGISTERED.pop(each.id)

    def applies(self, mechanism: Mechanism) -> bool:
        """Whether the design has the part that this is about. It must not depend on the dimensions."""
        return True

    def limit(self, mechanism: Mechanism) -> Any:
        """The designer's limit or else the default, if there is one."""
        return None

    def margin(self, trace: Trace) -> Margin | None:
        """Negative where the check fails. None if it never does, or an input is missing.

        The map and sizing call this with columns of variants for some of the design's dimensions.
        """
        return None

    def reserve(self, trace: Trace) -> Margin | None:
        """Negative where it is nearer failing than the design's [margins] allow, which warns.

        Sizing, remedies and the map keep this too, so it is also given variants.
        """
        return None

    def caution(self, trace: Trace) -> Margin | None:
        """Negative where it warns of something that a designer may accept. It is asked of one design at a time."""
        return None

    def smooth_margins(self, trace: Trace) -> list[Floats]:
        """For an optimiser: margins that are smooth in the motion at their own station, and all positive on a pass."""
        return []

    def can_be_mapped(self, mechanism: Mechanism) -> bool:
        """False if the margin depends on the dimensions, but cannot take variants. The map then says so."""
        return True

    def is_slow(self, trace: Trace) -> bool:
        """Whether judging it would hold up an edit. The window then has a worker do so afterwards."""
        return False

    def is_live(self, trace: Trace) -> bool:
        """Whether every frame of a drag judges it, on a sketch. The rest wait until the pointer rests."""
        return self.live

    @cached_property
    def awaited(self) -> Check:
        """What stands for it in a sketch that has not judged it."""
        return Check(self.id, self.title, "skipped", PENDING, pending=True)

    def asked_for(self, trace: Trace) -> bool:
        """Whether the design gives an input or a limit for it, so that being skipped must not pass unseen."""
        return False

    def judged_in_part(self, trace: Trace) -> bool:
        """Whether a pass leaves out a part that could be the one to fail."""
        return False

    def cautions_by_size(self, trace: Trace) -> bool:
        """Whether other dimensions could raise a caution of a real fault. The map paints none, and then says so."""
        return False

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        """For one design. None leaves a check that is not broken out of the list."""
        raise NotImplementedError

    def place(self, trace: Trace, check: Check) -> complex | None:
        """Where parts meet, in the machine's frame, for the animation to ring when the check is broken."""
        return None

    def unit(self, design: Design) -> str:
        unit = design.unit(self.quantity)
        return "deg" if unit == "°" else unit

    def traces(self, trace: Trace) -> list[Trace]:
        """The surfaces on which it is judged, or the speeds."""
        every_surface = self.on_every_surface and trace.mechanism.others
        if not (every_surface or self.at_idle_too):
            return [trace] if self.applies(trace.mechanism) else []
        traces = surface_traces(trace) if every_surface else [trace]
        if self.at_idle_too and trace.idling:
            traces.append(trace.idling)
        return [each for each in traces if self.applies(each.mechanism)]

    def check(self, trace: Trace, hurried: bool = False) -> Check | None:
        """Judge one design. None where it does not apply."""
        if not (traces := self.traces(trace)):
            return None
        if self.needs_a_cycle and not trace.mechanism.cycle.repeats:
            return Check(self.id, self.title, "skipped", NEEDS_A_CYCLE, unit=self.unit(trace.mechanism.design))
        if hurried and self.is_slow(trace):
            return Check(self.id, self.title, "skipped", PENDING, unit=self.unit(trace.mechanism.design), pending=True)
        if traces[-1].is_idling:
            return self._check_both_speeds(trace, traces[-1])
        if len(traces) == 1:
            return self._check_surface(traces[0])
        found = [check for each in traces if (check := self._check_surface(each))]
        return self._worst_of(found) if len(found) > 1 else found[0] if found else None

    def _check_both_speeds(self, running: Trace, idling: Trace) -> Check | None:
        """The worse speaks. The results stay those of the design's speed, as the plots and all other figures are."""
        own, slow = self._check_surface(running), self._check_surface(idling)
        if slow is None or (own and self._worse_first(own) <= self._worse_first(slow)):
            return own
        mechanism = running.mechanism
        assert mechanism.shaft
        speed = mechanism.slowest_share * mechanism.shaft.mean_speed
        when = f"At {untimed_terms(mechanism.design).speed(speed) if speed else 'idle'}"
        message, finding = (f"{when}: {uncapitalised(text)}" for text in (slow.message, slow.finding))
        return replace(slow, message=message, finding=finding, results=own.results if own else {})

    def _verdict(self, trace: Trace) -> Verdict:
        status: Status = "skipped"
        for level, margin_of in enumerate((self.margin, self.reserve, self.caution)):
            if (margin := margin_of(trace)) is None:
                continue
            if not (margin.min() if isinstance(margin, np.ndarray) else margin) >= 0:
                by_station = np.size(margin) == len(trace.angle)
                ranges = where_positive(trace.angle, -np.asarray(margin)) if by_station else ()
                return Verdict("warn" if level else "fail", ranges, marginal=level == 1)
            status = "pass"
        return Verdict(status)

    def _check_surface(self, trace: Trace) -> Check | None:
        verdict, track = self._verdict(trace), trace.mechanism.track
        if (found := self.describe(trace, verdict)) is None:
            assert not verdict.broken
            return None
        finding = f"{track.place}: {uncapitalised(found.message)}" if track.place else found.message
        return Check(
            self.id,
            self.title,
            verdict.status if verdict.broken or found.judged else "skipped",
            f"{finding} {found.advice}" if verdict.broken and found.advice else finding,
            found.value if found.value is None or math.isfinite(found.value) else None,
            found.limit,
            self.unit(trace.mechanism.design) if found.unit is None else found.unit,
            found.angle,
            (verdict.ranges if found.ranges is None else found.ranges) if verdict.broken else (),
            found.results,
            track.wall,
            finding,
            found.aim,
            verdict.marginal,
        )

    def _worse_first(self, check: Check) -> tuple[int, bool, float]:
        sign = -1 if self.greater_is_worse else 1
        value = np.inf if check.value is None else round(sign * check.value, 8)
        return SEVERITY[check.status], not check.marginal, value

    def _worst_of(self, checks: list[Check]) -> Check:
        """A result whose key starts with min_ is the least of any surface's, and any other the greatest."""
        worst = min(checks, key=self._worse_first)
        for key in worst.results:
            values = [value for each in checks if (value := each.results.get(key)) is not None]
            worst.results[key] = (min if key.startswith("min_") else max)(values, default=None)
        return worst


def criteria() -> Mapping[str, Criterion]:
    """By id, in order."""
    load_plugins("camstudio.analysis.checks")
    return _REGISTERED


def least(margin: Floats) -> Floats:
    """Of each variant over the cycle, keeping the axis."""
    return np.min(margin, axis=-1, keepdims=True)

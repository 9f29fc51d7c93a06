"""From a Design to everything that is known about it."""

import math
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal

from camstudio.analysis.angles import as_angles
from camstudio.analysis.check import Check, Status, listed, worst_status
from camstudio.analysis.criterion import Criterion, criteria
from camstudio.analysis.figures import results_of
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.sampling import sampled, sketched, surface_traces
from camstudio.analysis.sweep import first_jump_speed
from camstudio.analysis.terms import terms_of
from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.design import format as design_file
from camstudio.design.errors import DesignError, looked_up
from camstudio.design.files import PathLike
from camstudio.design.model import Design
from camstudio.design.units import cam_angles_as
from camstudio.design.validation import validated

_PACE: ContextVar[Literal["whole", "hurried", "sketching"]] = ContextVar("pace", default="whole")


@dataclass(frozen=True, eq=False)
class Analysis:
    """A design's checks and results, in the design's units."""

    design: Design
    checks: tuple[Check, ...]
    trace: Trace  # the whole cycle, with both sides of every joint and the top of every peak

    @property
    def mechanism(self) -> Mechanism:
        return self.trace.mechanism

    @property
    def status(self) -> Status:
        return worst_status(check.status for check in self.checks)

    @property
    def pending(self) -> tuple[Check, ...]:
        """The slow checks that are still to be made. There are none unless it was analysed while `hurried`."""
        return tuple(check for check in self.checks if check.pending)

    def complete(self) -> "Analysis":
        """Make the pending checks. That is done in place and at one stroke, so any thread may do it."""
        if self.pending:
            with cam_angles_as(terms_of(self.mechanism).angle):
                made = [criteria()[each.id].check(self.trace) if each.pending else each for each in self.checks]
            object.__setattr__(self, "checks", tuple(filter(None, made)))
        return self

    @property
    def unchecked(self) -> tuple[Check, ...]:
        """The checks that a `pass` does not cover, though they matter. Each one's message says what it needs."""
        checks, known = self.checks, self._unchecked_by_id
        known |= {each.id: self._is_unchecked(each) for each in checks if not (each.pending or each.id in known)}
        return tuple(each for each in checks if each.pending or known[each.id])

    @cached_property
    def _unchecked_by_id(self) -> dict[str, bool]:
        return {}

    def _is_unchecked(self, check: Check) -> bool:
        source = criteria()[check.id]
        if check.status == "skipped":
            return source.essential or (check.value is None and source.asked_for(self.trace))
        return check.status == "pass" and source.judged_in_part(self.trace)

    @cached_property
    def results(self) -> dict[str, float | None]:
        """Every figure, worked out when first asked for. One that has no finite value is None."""
        found = results_of(self.complete().trace)
        if self.mechanism.elastic and not self.mechanism.opposite:
            found["jump_speed"] = first_jump_speed(self.trace)
        return self.check_results | found

    @property
    def check_results(self) -> dict[str, float | None]:
        """The part of `results` that costs nothing more."""
        return {
            name: float(value) if value is not None and math.isfinite(value) else None
            for check in self.checks
            for name, value in check.results.items()
        }

    def check(self, id: str) -> Check:
        """The check with this id. KeyError if it does not apply to the design."""
        return looked_up({check.id: check for check in self.checks}, id, "check")

    def at(self, angles: Floats | Sequence[float] | float) -> Trace:
        """The state at these cam angles, in degrees. A single angle is taken as a list of one."""
        return self.mechanism.at(as_angles(angles))

    @property
    def sources(self) -> dict[str, Criterion]:
        """What made each check."""
        return {check.id: criteria()[check.id] for check in self.checks}


class Sketch(Analysis):
    """A frame of a drag. Only the live checks are made, on the plots' own stations, which may just miss a peak."""

    @cached_property
    def pending(self) -> tuple[Check, ...]:
        return super().pending

    @cached_property
    def unchecked(self) -> tuple[Check, ...]:
        return super().unchecked

    def complete(self) -> Analysis:
        """The whole analysis, which is another object."""
        return _judged(sampled(self.mechanism), hurry=False)


def pending_words(analysis: Analysis) -> str:
    """A sketch's are not named, as most will turn out to have nothing to say."""
    names = "the rest" if analysis.trace.is_sketch else listed([each.title.lower() for each in analysis.pending], 3)
    return f"Checking {names}…" if analysis.pending else ""


@contextmanager
def _at_pace(pace: Literal["hurried", "sketching"]) -> Iterator[None]:
    token = _PACE.set(pace)
    try:
        yield
    finally:
        _PACE.reset(token)


def hurried() -> AbstractContextManager[None]:
    """Within this block, and on this thread, `analyze` leaves the slow checks pending: for an edit, or a search."""
    return _at_pace("hurried")


def sketching() -> AbstractContextManager[None]:
    """Within this block, and on this thread, `analyze` makes a `Sketch`."""
    return _at_pace("sketching")


def analyze(design: Design) -> Analysis:
    """Run every check. Raises DesignError for a design that cannot be built."""
    mechanism, pace = Mechanism(validated(design)), _PACE.get()
    return _sketch(sketched(mechanism)) if pace == "sketching" else _judged(sampled(mechanism), pace == "hurried")


def _judged(trace: Trace, hurry: bool) -> Analysis:
    with cam_angles_as(terms_of(trace.mechanism).angle):
        checks = [each.check(trace, hurry) for each in criteria().values()]
    return Analysis(trace.mechanism.design, tuple(filter(None, checks)), trace)


def _sketch(trace: Trace) -> Sketch:
    with cam_angles_as(terms_of(trace.mechanism).angle):
        checks = [
            each.check(trace) if each.is_live(trace) else each.awaited
            for each in criteria().values()
            if each.applies(trace.mechanism)
        ]
    return Sketch(trace.mechanism.design, tuple(filter(None, checks)), trace)


def recheck(design: Design, id: str) -> Check | None:
    """One check alone, for a search that needs no other."""
    trace = sampled(Mechanism(validated(design)))
    with cam_angles_as(terms_of(trace.mechanism).angle):
        return criteria()[id].check(trace)


def load(path: PathLike) -> Design:
    """Read one cam's file, and refuse a machine's. Raises DesignError, naming the field, if it cannot be used."""
    try:
        return buildable(design_file.read(path))
    except DesignError as error:
        raise DesignError(error.reason, error.field, str(path)) from None


def save(design: Design, path: PathLike, *, like: PathLike | None = None) -> None:
    """Write a design file, atomically. A design that `load` would refuse is refused here.

    The comments in the file `like` are carried over, or without it those of the file that is replaced.
    """
    design_file.write(buildable(validated(design)), path, like)


def buildable(design: Design) -> Design:
    """The design itself. Raises DesignError if its parts cannot go together."""
    mechanism = Mechanism(design)
    if mechanism.kinematics.tip.can_outswing_cam:
        surface_traces(sampled(mechanism))  # which shows only in the course of the cycle
    return design

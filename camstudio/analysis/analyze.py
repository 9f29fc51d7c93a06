"""From a Design to everything that is known about it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from camstudio.analysis import geometry_checks, load_checks, motion_checks, spring_checks, strength_checks, train_checks
from camstudio.analysis.check import Check, Status
from camstudio.analysis.figures import STUDIES, figures_of
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.sampling import sampled
from camstudio.analysis.sweep import sweep
from camstudio.analysis.walls import crossover, on_every_wall, wall_traces
from camstudio.arrays import Floats
from camstudio.design import format as design_file
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike
from camstudio.design.model import Design
from camstudio.design.validation import validated

# It gives a check, several, or None where it does not apply to the design at all.
Checker = Callable[[Trace], Check | Iterator[Check] | None]

CHECKS: tuple[Checker, ...] = (
    motion_checks.continuity,
    motion_checks.overshoot,
    on_every_wall(geometry_checks.pressure_angle),
    on_every_wall(geometry_checks.undercut),
    on_every_wall(geometry_checks.curvature),
    on_every_wall(geometry_checks.face_width),
    load_checks.contact_stress,
    load_checks.contact_loss,
    crossover,
    on_every_wall(load_checks.jamming),
    on_every_wall(geometry_checks.bore_clearance),
    on_every_wall(geometry_checks.pivot_clearance),
    on_every_wall(geometry_checks.guide_clearance),
    train_checks.resonance,
    train_checks.output_error,
    train_checks.dwell_vibration,
    train_checks.impact,
    spring_checks.spring_checks,
    strength_checks.yield_margin,
    strength_checks.surface_life,
    strength_checks.bearing_life,
    strength_checks.balance,
    train_checks.waviness,
)


@dataclass(frozen=True, eq=False)
class Analysis:
    """A design's checks and results, in the design's units."""

    design: Design
    checks: tuple[Check, ...]
    trace: Trace  # the whole cycle, with both sides of every joint and the top of every peak
    sources: dict[str, Checker] = field(repr=False)  # what made each check

    @property
    def mechanism(self) -> Mechanism:
        return self.trace.mechanism

    @property
    def status(self) -> Status:
        statuses = {check.status for check in self.checks}
        return "fail" if "fail" in statuses else "warn" if "warn" in statuses else "pass"

    @cached_property
    def results(self) -> dict[str, float | None]:
        """Every figure, worked out when first asked for. One that has no finite value is None."""
        found: dict[str, float | None] = {
            each.key: each.value for study in STUDIES for each in figures_of(self.trace, study)
        }
        if self.mechanism.elastic and not self.mechanism.opposite:
            found["jump_speed"] = sweep(self.trace).jump_speed
        return self.check_results | found

    @cached_property
    def check_results(self) -> dict[str, float | None]:
        """The part of `results` that costs nothing more."""
        return {
            name: float(value) if value is not None and math.isfinite(value) else None
            for check in self.checks
            for name, value in check.results.items()
        }

    def check(self, id: str) -> Check:
        """The check with this id. KeyError if it does not apply to the design."""
        return {check.id: check for check in self.checks}[id]

    def at(self, angles: Floats | Sequence[float]) -> Trace:
        return self.mechanism.at(angles)


def analyze(design: Design) -> Analysis:
    """Run every check. Raises DesignError for a design that cannot be built."""
    design = validated(design)
    trace = sampled(Mechanism(design))
    found = [(check, checker) for checker in CHECKS for check in _run(checker, trace)]
    return Analysis(design, tuple(check for check, _ in found), trace, {check.id: source for check, source in found})


def recheck(design: Design, checker: Checker, id: str) -> Check | None:
    """One check alone, for a search that needs no other."""
    return next((check for check in _run(checker, sampled(Mechanism(validated(design)))) if check.id == id), None)


def _run(checker: Checker, trace: Trace) -> list[Check]:
    found = checker(trace)
    return [found] if isinstance(found, Check) else list(found or ())


def load(path: PathLike) -> Design:
    """Read a design file. Raises DesignError, naming the field, if it cannot be used."""
    try:
        return _buildable(design_file.read(path))
    except DesignError as error:
        raise DesignError(error.reason, error.field, str(path)) from None


def save(design: Design, path: PathLike, *, like: PathLike | None = None) -> None:
    """Write a design file, atomically. A design that `load` would refuse is refused here.

    The comments in the file `like` are carried over, or without it those of the file that is replaced.
    """
    design_file.write(_buildable(validated(design)), path, like)


def _buildable(design: Design) -> Design:
    mechanism = Mechanism(design)
    if mechanism.linkage.radius is None:
        wall_traces(sampled(mechanism))  # a flat face can outswing the cam anywhere in the cycle
    return design

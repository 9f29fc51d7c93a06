"""From a Design to everything that is known about it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from camstudio.analysis import geometry_checks, load_checks, motion_checks
from camstudio.analysis.check import Check, Status
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.sampling import sampled
from camstudio.arrays import Floats
from camstudio.design import format as design_file
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike
from camstudio.design.model import Design
from camstudio.design.validation import validated

# Each returns None where it does not apply to the design at all.
CHECKS: tuple[Callable[[Trace], Check | None], ...] = (
    motion_checks.continuity,
    motion_checks.overshoot,
    geometry_checks.pressure_angle,
    geometry_checks.undercut,
    geometry_checks.curvature,
    geometry_checks.face_width,
    load_checks.contact_stress,
    load_checks.contact_loss,
    load_checks.jamming,
    geometry_checks.bore_clearance,
    geometry_checks.pivot_clearance,
    geometry_checks.guide_clearance,
)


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
        statuses = {check.status for check in self.checks}
        return "fail" if "fail" in statuses else "warn" if "warn" in statuses else "pass"

    @cached_property
    def results(self) -> dict[str, float | None]:
        """The headline figures. One that has no finite value is None."""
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
    return Analysis(design, tuple(check for run in CHECKS if (check := run(trace))), trace)


def load(path: PathLike) -> Design:
    """Read a design file. Raises DesignError, naming the field, if it cannot be used."""
    try:
        return _buildable(design_file.read(path))
    except DesignError as error:
        raise DesignError(error.reason, error.field, str(path)) from None


def save(design: Design, path: PathLike) -> None:
    """Write a design file, atomically. A design that `load` would refuse is refused here."""
    design_file.write(_buildable(validated(design)), path)


def _buildable(design: Design) -> Design:
    mechanism = Mechanism(design)
    if mechanism.linkage.radius is None:
        sampled(mechanism)  # a flat face can outswing the cam anywhere in the cycle
    return design

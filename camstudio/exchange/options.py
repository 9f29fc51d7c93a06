"""What an export is asked for, and what it answers."""

import math
from dataclasses import dataclass, field

from camstudio.arrays import Points
from camstudio.design.errors import DesignError, suggestion
from camstudio.design.model import Design
from camstudio.design.units import LENGTH
from camstudio.exchange.proof import Proof

DXF_STYLES = ("arcs", "r12", "lines", "spline")
DXF_EXTRAS = ("pitch-curve", "base-circle", "timing-mark", "notes")


@dataclass(frozen=True)
class Options:
    tolerance: float | None = None
    dxf: str = "arcs"
    step: float = 1.0
    force: bool = False
    extras: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.dxf not in DXF_STYLES:
            raise DesignError(f'"{self.dxf}" is not a style. {suggestion(self.dxf, DXF_STYLES)}', ("dxf",))
        for extra in self.extras:
            if extra not in DXF_EXTRAS:
                raise DesignError(f'"{extra}" is not a layer. {suggestion(extra, DXF_EXTRAS)}', ("extras",))
        if not 0.001 <= self.step <= 360:
            raise DesignError(f"{self.step:g} is out of range. Give from 0.001 to 360 degrees.", ("step",))

    def tolerance_for(self, design: Design) -> float:
        if self.tolerance is None:
            return default_tolerance(design)
        finest, coarsest = default_tolerance(design) / 100, design.cam.base_radius / 20
        if not (math.isfinite(self.tolerance) and finest * (1 - 1e-9) <= self.tolerance <= coarsest):
            allowed = f"{design.show(finest, LENGTH)} to {design.show(coarsest, LENGTH)}"
            raise DesignError(f"{self.tolerance:g} is out of range. Give from {allowed}.", ("tolerance",))
        return self.tolerance


def default_tolerance(design: Design) -> float:
    return 0.001 if design.units == "mm" else 0.00004


@dataclass(frozen=True)
class Drawing:
    """What a file was found to hold, for a preview."""

    layers: dict[str, list[Points]]  # open chains of points
    joints: Points


@dataclass(frozen=True)
class Exported:
    """The outcome of an export. `summary` says it in sentences."""

    summary: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    arcs: int = 0
    lines: int = 0
    proof: Proof | None = None
    drawing: Drawing | None = field(default=None, repr=False)

"""The contact where it is pressed hardest."""

from typing import Any, NamedTuple

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.unbounded import is_unbounded
from camstudio.arrays import Floats, Indices
from camstudio.design.materials import Part
from camstudio.design.units import to_digits
from camstudio.records import record
from camstudio.strength.contact import Pair
from camstudio.strength.hertz import Patch, SubsurfacePeaks, subsurface_peaks

_SHAPES = 2.0 ** np.arange(-6, 9, 0.5)


@record
class HertzContact:
    """At one cam angle."""

    pair: Pair
    angle: float
    pressure: float
    half_width: float
    shape: float  # the half-width across the cam, in those along it

    def below(self, part: Part) -> SubsurfacePeaks:
        return subsurface_peaks(self.shape, self.pair.poisson(part))

    @property
    def subsurface(self) -> SubsurfacePeaks:
        return self.below("cam")


class PeakPressure(NamedTuple):
    """For each variant, keeping the last axis. The pressure is NaN where there is no load, or no bound to it."""

    station: Indices
    pressure: Floats
    shape: Floats


@once_per_trace
def peak_pressure(trace: Trace) -> PeakPressure | None:
    """None if the design gives no means to work out a stress."""
    if (patch := trace.governing_patch) is None:
        return None
    top = patch.pressure.max(axis=-1, keepdims=True)
    station = (patch.pressure >= top * (1 - 1e-9)).argmax(axis=-1, keepdims=True)
    pressure, along, across = (at_station(each, station) for each in (patch.pressure, patch.along, patch.across))
    known = (top > 0) & ~is_unbounded(trace)
    return PeakPressure(station, np.where(known, pressure, np.nan), across / np.where(known, along, 1.0))


def at_station(values: Any, station: Indices) -> Any:
    """Each variant's value at its own station, keeping the last axis. A plain number is the same at all."""
    if not getattr(values, "ndim", 0):
        return values
    return values[station] if values.ndim == 1 else np.take_along_axis(values, np.atleast_2d(station), -1)


def contact_in(patch: Patch, station: int, pair: Pair, angle: float) -> HertzContact | None:
    """One of a patch's stations, which is at `angle`. None where there is no load, or no bound to the stress."""
    if not patch.pressure[station] > 0:
        return None
    along, across = patch.along[station], patch.across[station] if np.ndim(patch.across) else patch.across
    return HertzContact(pair, angle, float(patch.pressure[station]), float(along), _rounded(across / along))


def hardest_contact(trace: Trace) -> HertzContact | None:
    """In running, on any wall and at any section."""
    pair, patch, peak = trace.mechanism.pair, trace.governing_patch, peak_pressure(trace)
    if not (pair and patch and peak and peak.pressure[0] > 0):
        return None
    return contact_in(patch, int(peak.station[0]), pair, float(trace.angle[peak.station[0]]))


def _rounded(shape: float) -> float:
    """So that the stresses below it can be remembered."""
    return to_digits(shape, 6)


def von_mises_share(shape: Floats, poisson: float) -> Floats | float:
    """The peak von Mises stress below a contact, as a share of the peak pressure. Many are read from a table."""
    line = subsurface_peaks(np.inf, poisson).von_mises
    if not np.isfinite(shape).any():
        return line
    if shape.size == 1:
        return subsurface_peaks(_rounded(shape.item()), poisson).von_mises if shape.item() > 0 else line
    table = [subsurface_peaks(each, poisson).von_mises for each in _SHAPES.tolist()]
    return np.interp(np.log(shape), np.log(_SHAPES), table, right=line)

"""The contact where it is pressed hardest, and what follows for the surface and the roller."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.shape import comes_to_an_edge
from camstudio.arrays import Floats, Indices
from camstudio.geometry.envelope import RoundContact
from camstudio.strength.contact import Pair
from camstudio.strength.hertz import SubsurfacePeaks, subsurface_peaks
from camstudio.strength.life import surface_cycles

_SHAPES = 2.0 ** np.arange(-6, 9, 0.5)


@dataclass(frozen=True)
class HertzContact:
    """At one cam angle."""

    pair: Pair
    angle: float
    pressure: float
    half_width: float
    shape: float  # the half-width across the cam, in those along it

    @property
    def subsurface(self) -> SubsurfacePeaks:
        return subsurface_peaks(self.shape, self.pair.poisson("cam"))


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
    station = np.argmax(patch.pressure >= top * (1 - 1e-9), axis=-1, keepdims=True)
    pressure, along, across = (
        np.take_along_axis(np.broadcast_to(each, patch.pressure.shape), station, -1)
        for each in (patch.pressure, patch.along, patch.across)
    )
    known = (top > 0) & ~comes_to_an_edge(trace)
    return PeakPressure(station, np.where(known, pressure, np.nan), across / np.where(known, along, 1.0))


def hertz_contact(trace: Trace, station: int = 0) -> HertzContact | None:
    """None where there is no load, or no bound to the stress."""
    pair, patch = trace.mechanism.pair, trace.governing_patch
    if pair is None or patch is None or not patch.pressure[station] > 0:
        return None
    along, across = patch.along[station], np.broadcast_to(patch.across, patch.pressure.shape)[station]
    return HertzContact(
        pair, float(trace.angle[station]), float(patch.pressure[station]), float(along), _rounded(across / along)
    )


def hardest_contact(trace: Trace) -> HertzContact | None:
    peak = peak_pressure(trace)
    return hertz_contact(trace, int(peak.station[0])) if peak and peak.pressure[0] > 0 else None


def _rounded(shape: float) -> float:
    """So that the stresses below it can be remembered."""
    return float(f"{shape:.6g}")


def von_mises_share(shape: Floats, poisson: float) -> Floats | float:
    """The peak von Mises stress below a contact, as a share of the peak pressure. Many are read from a table."""
    line = subsurface_peaks(np.inf, poisson).von_mises
    if not np.isfinite(shape).any():
        return line
    if shape.size == 1:
        return subsurface_peaks(_rounded(shape.item()), poisson).von_mises if shape.item() > 0 else line
    table = [subsurface_peaks(each, poisson).von_mises for each in _SHAPES.tolist()]
    return np.interp(np.log(shape), np.log(_SHAPES), table, right=line)


def surface_life_cycles(trace: Trace) -> float | None:
    contact = hardest_contact(trace)
    if not contact or not (material := contact.pair.materials["cam"]):
        return None
    return surface_cycles(material, contact.pair.allowable.get("cam"), contact.pressure, contact.pair.modulus)


def roller_spin(trace: Trace) -> Floats:
    """The roller's turns on its pin per turn of the cam, rolling without slip."""
    contact, pair = trace.contact, trace.mechanism.kinematics
    assert isinstance(contact, RoundContact)
    swing = trace.follower_motion[1] * pair.guide.turn_per_travel
    return contact.pitch_rate / pair.tip.radius - float(pair.cam.turns_in_plane) - pair.cam.sense * swing

"""The check on a cylindrical roller that runs round a drum."""

from typing import Any

from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, less


def _slip(mechanism: Mechanism) -> Any:
    """At the roller's ends, as a share of the speed at its middle, where it rolls."""
    cam = mechanism.design.cam
    assert cam.width
    assert cam.pitch_radius is not None
    return cam.width / 2 / cam.pitch_radius


class Skid(Criterion):
    id, title, order = "roller-skid", "Roller's skid", 66
    explanation = """
        A drum's track moves faster at its outer radius than at its inner one, so a cylindrical roller rolls at its
        middle and slips at its ends. Stress, life and power are worked out for rolling, and leave that wear out. It
        is listed only when the slip is over `margins.skid`, a quarter by default.

        **To mend it,** enlarge the drum, narrow the track or crown the roller.
    """
    remedies = Measure.ENLARGE, less("cam", "width")

    def applies(self, mechanism: Mechanism) -> bool:
        design = mechanism.design
        return mechanism.kind.developed and bool(design.cam.width) and design.follower.crown_radius is None

    def reserve(self, trace: Trace) -> Margin:
        margin: Margin = 1 - _slip(trace.mechanism) / trace.mechanism.design.margins.skid
        return margin

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not verdict.broken:
            return None
        slip, aim = _slip(trace.mechanism), trace.mechanism.design.margins.skid
        message = f"The roller's ends slip on the track at {slip:.1%} of its rolling speed, and the aim is {aim:.0%}."
        return Finding(message, slip, advice="Enlarge the drum, narrow the track or crown the roller.", aim=aim)

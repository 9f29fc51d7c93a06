"""How far an axis that passes inspection may be from where it is reckoned to be, in angle and in position."""

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.design.drawing_table import DrawingTable
from camstudio.design.fields import fields_of
from camstudio.design.machine import Axis
from camstudio.design.units import Units, to_digits

# The program's choices, from no standard. A drawing states them too, where its design gives none.
USUAL_PROFILE_TOLERANCE = {"mm": 0.025, "inch": 0.001}
_USUAL_TIMING_TOLERANCE: float = fields_of(DrawingTable)["timing_tolerance"].default


def timing_tolerance(axis: Axis) -> float:
    """In machine degrees. A motion with no cam is taken to be timed as well as a cam."""
    return (axis.design.drawing.timing_tolerance if axis.design else _USUAL_TIMING_TOLERANCE) / axis.turns


def motion_play(axis: Axis, units: Units) -> float:
    """In its lift unit. A motion with no cam is taken to be placed as well as a cam's surface, or its keyway."""
    return _USUAL_TIMING_TOLERANCE if axis.angular_lift else USUAL_PROFILE_TOLERANCE[units]


def cam_play(analysis: Analysis) -> float:
    """The most that the profile's tolerance and the backlash move the output. An elastic output has its backlash."""
    design, trace = analysis.design, analysis.trace
    backlash = (design.cam.clearance or 0.0) if trace.opposite and not trace.output else 0.0
    normal = (design.drawing.profile_tolerance or USUAL_PROFILE_TOLERANCE[design.units]) + backlash
    surface_per_lift = float(np.nanmin(np.abs(trace.contact.normal_velocity_ratio * trace.slopes[1])))
    stroke = analysis.mechanism.program.stroke
    return to_digits(normal / surface_per_lift, 3) if normal < stroke * surface_per_lift else stroke

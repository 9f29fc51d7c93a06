"""An open cam's two ends are not neighbours."""

import numpy as np
import pytest

from camstudio.analysis.lubrication import film_thickness, judged_film, reversal_angles
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import sampled
from tests.support import design


@pytest.mark.parametrize(("lift", "end"), [(4.6, -1), (-4.6, 0)])
def test_an_end_near_a_reversal_takes_no_film_from_the_other_end(lift, end):
    tables = {"loads": {"mass": 0, "spring_rate": 0, "preload": 410}, "lubrication": {"viscosity": 0.017}}
    cam = design("flat-tappet", [("cycloidal", 70, lift)], cam={"base_radius": 23, "width": 13, "open": True}, **tables)
    trace = sampled(Mechanism(cam))
    assert np.abs(reversal_angles(trace) - trace.angle[end]).min() < 15
    assert judged_film(trace)[end] == film_thickness(trace)[end]  # the thickest beyond the reversal

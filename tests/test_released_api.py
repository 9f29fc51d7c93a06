"""What scripts written against the first release rely on."""

import math

import numpy as np
import pytest

import camstudio
from tests.support import analysed, of_kind

STATE = """
    mechanism stations angle motion timed travel wanted contact friction_share closing_load inertia_load forces
    forces_under opposite pressed contact_stress output starting load acting acting_stress lift_off
"""
CONTACT = """
    linkage to_cam shift centre point normal pressure_angle lever sharpness on_face surface_rate profile pitch_curve
    radius_of_curvature undercut relative_curvature
"""


@pytest.mark.parametrize("case", ["elastic", "flat-tappet", "rocker"])
def test_every_attribute_of_the_state_is_there(case):
    state = analysed(case, speed=300, loads={"mass": 1, "inertia": 0.01, "preload": 99, "spring_arm": 9}).at([10, 50])
    for holder, names in ((state, STATE), (state.contact, CONTACT), (state.forces, "drive normal torque")):
        assert [name for name in names.split() if not hasattr(holder, name)] == []


def test_the_old_names_keep_their_meaning_under_a_roller():
    """On the top dwell, and at the middle of a cycloidal rise of 25 in 120°."""
    state = analysed().at([150, 60])
    contact, slope = state.contact, 2 * 25 / math.radians(120)
    assert contact.lever == pytest.approx([1, math.cos(math.atan(slope / 62.5))])
    assert (contact.sharpness[0], contact.radius_of_curvature[0]) == pytest.approx((1 / 75, 65))
    assert contact.undercut[0] == pytest.approx(10 / 75 - 1)
    assert contact.point * contact.to_cam + contact.shift == pytest.approx(contact.profile)
    assert state.acting.normal[0] == pytest.approx(60 + 4 * 25)
    assert state.acting_stress == pytest.approx(state.contact_stress)
    linkage = contact.linkage
    assert (linkage.radius, linkage.length, linkage.sense, linkage.side, linkage.reach) == (10, None, 1, 1, 1)


def test_and_under_a_flat_face_or_on_a_linear_cam():
    contact = analysed(follower={"tip": "flat"}).at([150]).contact
    assert (contact.linkage.radius, contact.sharpness[0], contact.undercut[0]) == (None, -65, -65)
    assert camstudio.analyze(of_kind("linear")).at([0]).contact.linkage.length == 400


def test_a_script_can_still_make_a_check_of_its_own():
    from camstudio.analysis.check import Subject
    from camstudio.analysis.sampling import highest, where_positive

    trace = analysed().trace
    radius = np.abs(trace.contact.profile)
    value, angle = highest(trace.angle, radius)
    check = Subject("room", "Room", "mm").verdict(
        "fail", "", value, 60, angle, where_positive(trace.angle, radius - 60)
    )
    assert (check.value, len(check.ranges)) == (pytest.approx(65), 1)

"""Cases computed independently of camstudio, and errors measured in other cam programs."""

import numpy as np
import pytest

from tests.support import analysed, printed


@pytest.mark.parametrize(
    ("name", "pressure_angle", "radius", "x", "y"),
    [
        ("double-dwell", "21.2230", "38.5709", "39.8897", "28.8213"),
        ("offset-roller", "24.7210", "23.9585", "44.1701", "22.8499"),
        ("flat-tappet", "0.0000", "24.7354", "33.0700", "13.8935"),
        ("flat-rocker", "7.7013", "38.2428", "51.6103", "-6.8380"),
    ],
)
def test_geometry(name, pressure_angle, radius, x, y):
    analysis = analysed(name)
    assert analysis.results["max_pressure_angle"] == printed(pressure_angle)
    assert analysis.results["min_convex_radius"] == printed(radius)
    point = analysis.at([50]).contact.profile[0]
    assert (point.real, point.imag) == (printed(x), printed(y))
    assert analysis.status == "pass"


def test_double_dwell_forces():
    results = analysed("double-dwell").results
    assert (results["min_normal_force"], results["max_normal_force"]) == (
        printed("60.000"),
        printed("160.000"),
    )
    assert results["max_torque"] == printed("2.629")
    assert results["max_contact_stress"] == printed("235.4")
    assert results["jump_speed"] == printed("690.9")


def test_face_width():
    assert analysed("flat-tappet").results["face_width"] == printed("22.210")


def test_undercut():
    analysis = analysed("undercut")
    check = analysis.check("undercut")
    assert (check.status, check.value, check.angle) == ("fail", printed("-6.9075"), printed("35.8"))
    assert analysis.results["max_pressure_angle"] == printed("49.119")


def test_a_hollow_is_not_an_undercut():
    analysis = analysed("offset-roller")
    assert analysis.results["min_concave_radius"] == printed("133.07")
    assert analysis.check("undercut").status == "pass"


def test_the_roller_comes_off_along_the_normal_not_the_radius():
    touch = analysed("double-dwell").at(np.arange(0, 360, 0.05)).contact
    radial = (touch.pitch_curve * (1 - 10 / abs(touch.pitch_curve)))[::20]
    assert abs(radial[:, None] - touch.profile).min(axis=1).max() == pytest.approx(0.79, abs=0.08)


@pytest.mark.parametrize(
    ("stiffness", "output", "force", "torque", "jump"),
    [
        (600, "12.3452 24.6677 24.6441", "174.97 422.40", "7.287", "973.7"),
        (6000, "12.4834 24.9668 24.9670", "192.70 407.03", "7.357", "1069"),
        (1e6, "12.4999 24.9998 24.9998", "199.4 400.6", "7.340", "1100"),
        (None, "12.5000 25.0000 25.0000", "200.00 400.00", "7.340", "1100.4"),
    ],
)
def test_elastic(stiffness, output, force, torque, jump):
    analysis = analysed("elastic", train=stiffness and {"stiffness": stiffness})
    at, along_slide = analysis.at([60, 120, 150]), analysis.trace.governing_forces.drive
    assert (at.output.displacement if stiffness else at.motion[0]).tolist() == [printed(x) for x in output.split()]
    assert [along_slide.min(), along_slide.max()] == [printed(x) for x in force.split()]
    assert (analysis.results["max_torque"], analysis.results["jump_speed"]) == (printed(torque), printed(jump))


def test_the_natural_frequency_of_elastic():
    assert analysed("elastic").results["natural_frequency"] == printed("138.75")

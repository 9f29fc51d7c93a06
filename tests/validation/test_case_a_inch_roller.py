"""Tobías López (1987): a translating roller with guide friction. Figures agree to their last printed digit.

The thesis prints 33,347 psi at mid-rise, using the prime radius where the roller's belongs, and gives the return
the friction of a rise. These are the corrected values.
"""

import numpy as np

from tests.support import analysed, printed


def test_mid_rise():
    at = analysed("inch-roller").at([35])
    assert at.motion[0, 0] == printed("0.500000")
    assert at.contact.pressure_angle[0] == printed("33.217")
    assert at.forces.drive[0] == printed("94.92")
    assert at.forces.normal[0] == printed("113.46")
    assert at.forces.torque[0] == printed("155.38")
    assert at.contact.radius_of_curvature[0] == printed("1.4985")
    assert at.contact_stress[0] == printed("42734")


def test_friction_helps_the_cam_on_the_return():
    at = analysed("inch-roller").at([215])
    assert at.forces.normal[0] == printed("82.64")
    assert at.contact_stress[0] == printed("36471")


def test_pressure_angle_down_the_return():
    table = "2.989 10.848 20.594 28.799 33.217 32.700 26.504 15.434 4.455"
    found = -analysed("inch-roller").at(187 + 7 * np.arange(9)).contact.pressure_angle
    assert found.tolist() == [printed(value) for value in table.split()]


def test_peaks():
    analysis = analysed("inch-roller")
    check = analysis.check("pressure-angle")
    assert (check.status, check.value, check.angle, check.limit) == (
        "fail",
        printed("33.6525"),
        printed("32.13"),
        30,
    )
    assert analysis.results["min_convex_radius"] == printed("0.4514")
    assert analysis.results["min_concave_radius"] == printed("3.6415")


def test_the_base_radius_for_30_degrees_lies_where_published():
    assert analysed("inch-roller", cam={"base_radius": 1.57095}).check("pressure-angle").status == "fail"
    assert analysed("inch-roller", cam={"base_radius": 1.57105}).check("pressure-angle").status == "pass"

"""Teoría de Máquinas, June 1998: an oscillating roller on a clockwise cam.

The examination prints (−0.182, 9.999) and (−16.010, −2.741), having rounded on the way.
"""

import math

from tests.support import analysed, printed


def test_rest_angle_and_profile():
    analysis = analysed("rocker")
    assert math.degrees(analysis.mechanism.linkage.guide.rest) == printed("28.206")
    first, second = analysis.at([60, 150]).contact.profile
    assert (first.real, first.imag) == (printed("-0.1813"), printed("9.9984"))
    assert (second.real, second.imag) == (printed("-16.0111"), printed("-2.7411"))


def test_peaks():
    analysis = analysed("rocker")
    check = analysis.check("pressure-angle")
    assert (check.status, check.value, check.limit) == ("fail", printed("58.449"), 35)
    assert analysis.results["min_convex_radius"] == printed("3.4521")

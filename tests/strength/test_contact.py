import math

import numpy as np
import pytest
from scipy.integrate import dblquad
from scipy.special import ellipe, ellipk

from camstudio.analysis.hertz_contact import von_mises_share
from camstudio.strength.hertz import elliptical_patch, stresses, subsurface_peaks, von_mises
from tests.support import analysed, printed

STEEL = {"material": "steel-1045-cold-rolled"}


def test_the_textbook_peaks_below_a_line_and_a_ball():
    line, ball = subsurface_peaks(np.inf, 0.3), subsurface_peaks(1.0, 0.3)
    assert (line.shear, line.shear_depth, 1 / line.von_mises) == (printed("0.300"), printed("0.786"), printed("1.79"))
    assert (ball.shear, ball.shear_depth, ball.von_mises) == (printed("0.31"), printed("0.48"), printed("0.62"))


def test_the_axis_of_a_ball_in_closed_form():
    z = np.array([0.1, 0.5, 2])
    assert stresses(np.zeros((2, 3)), np.array([z, z]), 1.0, 0.3)[2][1] == pytest.approx(-1 / (1 + z**2))
    sx, sy, sz, _ = stresses(0 * z, z, 1.0, 0.3)
    assert sz == pytest.approx(-1 / (1 + z**2))
    assert np.array([sx, sy]) == pytest.approx(np.tile(-1.3 * (1 - z * np.arctan(1 / z)) + 0.5 / (1 + z**2), (2, 1)))


@pytest.mark.parametrize("shape", [0.5, 4.0])
def test_the_field_under_an_ellipse_is_the_sum_of_boussinesqs_point_loads(shape):
    x, z = 0.7, 0.6

    def summed(kernel):
        def integrand(r, turn):
            dx, dy = x - r * math.cos(turn), shape * r * math.sin(turn)
            return -1.5 / math.pi * kernel(dx) / (dx**2 + dy**2 + z**2) ** 2.5 * math.sqrt(1 - r * r) * r * shape

        return dblquad(integrand, 0, 2 * math.pi, 0, 1, epsabs=1e-7)[0]

    _, _, sz, txz = stresses(np.array([x]), np.array([z]), shape, 0.3)
    assert (sz[0], txz[0]) == pytest.approx((summed(lambda dx: z**3), summed(lambda dx: dx * z**2)), abs=1e-5)


@pytest.mark.parametrize("ratio", [1.5, 25])
def test_a_ball_and_an_ellipse_by_hertz(ratio):
    ball = elliptical_patch(500.0, 1e5, 0.1, 0.1)
    assert ball.along == pytest.approx((3 * 500 * 10 / 4e5) ** (1 / 3), rel=1e-5)
    patch = elliptical_patch(500.0, 1e5, 0.1, 0.1 / ratio)
    a, b = float(patch.across), float(patch.along)
    k, e = ellipk(1 - (b / a) ** 2), ellipe(1 - (b / a) ** 2)
    assert ((a / b) ** 2 * e - k) / (k - e) == pytest.approx(ratio, rel=1e-5)
    assert patch.pressure == pytest.approx(1.5 * 500 / (math.pi * a * b))
    assert patch.pressure * b * (k - e) / (1e5 * (a**2 - b**2)) == pytest.approx(0.05 / ratio, rel=1e-5)


def test_a_crown_raises_the_stress_and_a_flat_one_does_not_lower_it():
    line = analysed().check("contact-stress").value
    assert analysed(follower={"crown_radius": 500}).check("contact-stress").value > 2 * line
    assert analysed(follower={"crown_radius": 1e5}).check("contact-stress").value == pytest.approx(line)


def test_the_margin_against_yield():
    assert analysed(cam=STEEL).check("yield").value == pytest.approx(1.79 * 531 / 235.4, rel=3e-3)
    assert analysed(cam=STEEL, follower={"crown_radius": 10}).check("yield").status == "fail"


def test_surface_life():
    stress = analysed().check("contact-stress").value
    elastic = {"elastic_modulus": 206e3, "poisson_ratio": 0.3}
    at_limit = analysed(cam={"material": elastic | {"allowable_stress": stress}}, limits={"life": 600}).check(
        "surface-life"
    )
    assert (at_limit.status, at_limit.value) == ("fail", pytest.approx(1e7 / 300 / 60))
    load_stress = 60 / 12 * (1 / 10 + 1 / 40)  # on a plain disc
    tested = elastic | {"load_stress": 2 * load_stress, "load_stress_slope": 3}
    slow = analysed(
        speed=1, cam={"material": tested}, loads={"mass": 0}, segments=[("dwell", 360, 0)], limits={"life": 1}
    )
    assert slow.check("surface-life").value * 60 == pytest.approx(1e8 * 2**3)


@pytest.mark.parametrize(("bearing", "exponent"), [("needle", 10 / 3), ("ball", 3)])
def test_a_bearing_on_a_plain_disc(bearing, exponent):
    results = analysed(segments=[("dwell", 360, 0)], follower={"bearing_rating": 600, "bearing": bearing}).results
    assert results["max_roller_speed"] == pytest.approx(1200)
    assert results["bearing_life"] == pytest.approx(1e6 * 10**exponent / (60 * 1200))


def test_the_field_under_a_line_is_mcewens():
    """Johnson, Contact Mechanics, eq. 4.49."""
    x, z = np.array([0.3, 0.87, 1.5]), np.array([0.2, 0.5, 0.9])
    root = np.sqrt((1 - x**2 + z**2) ** 2 + 4 * x**2 * z**2)
    m, n = np.sqrt((root + 1 - x**2 + z**2) / 2), np.sqrt((root - 1 + x**2 - z**2) / 2)
    sx, sy, sz, txz = stresses(x, z, np.inf, 0.3)
    assert sx == pytest.approx(2 * z - m * (1 + (z**2 + n**2) / root))
    assert sz == pytest.approx(-m * (1 - (z**2 + n**2) / root))
    assert abs(txz) == pytest.approx(n * (m**2 - z**2) / root)
    principal = np.linalg.eigvalsh(
        [[[a, 0, t], [0, b, 0], [t, 0, c]] for a, b, c, t in zip(sx, sy, sz, txz, strict=True)]
    )
    differences = principal - np.roll(principal, 1, axis=1)
    assert von_mises(sx, sy, sz, txz) == pytest.approx(np.sqrt((differences**2).sum(axis=1) / 2))


def test_an_ellipse_has_the_same_peaks_whichever_way_it_lies():
    narrow, wide = subsurface_peaks(0.05, 0.3), subsurface_peaks(20.0, 0.3)
    assert (narrow.von_mises, 20 * narrow.von_mises_depth) == pytest.approx((wide.von_mises, wide.von_mises_depth))


def test_the_maps_table_runs_from_a_ball_to_a_line():
    shapes = np.array([1.0, 250.0, np.inf, 3.0, 1 / 3])
    shares = von_mises_share(shapes, 0.3)
    assert shares[:3] == pytest.approx([0.62, 0.5575, 0.5575], abs=2e-3)
    assert shares[3:] == pytest.approx([subsurface_peaks(3.0, 0.3).von_mises] * 2, rel=2e-3)
    assert von_mises_share(shapes[:2], 0.3) == pytest.approx(shares[:2])


def test_a_line_between_materials_that_do_not_bulge():
    material = {"material": {"elastic_modulus": 1e5, "poisson_ratio": 0}}
    analysis = analysed(cam=material, follower=material)
    pair, results = analysis.mechanism.pair, analysis.results
    assert pair.poisson("cam") == 0
    # At the surface two principal stresses are the pressure, and with no Poisson's ratio the third is 0.
    assert results["max_von_mises_stress"] == pytest.approx(results["max_contact_stress"], rel=1e-5)
    assert "if the cam and follower are steel" in analysed().check("contact-stress").message
    assert "if the follower is steel" in analysed(cam=material).check("contact-stress").message
    assert pair.pressure(np.array([120.0]), np.array([0.1])) == pytest.approx([math.sqrt(5e4 / math.pi)])

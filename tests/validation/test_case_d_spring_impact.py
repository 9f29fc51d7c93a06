"""Báez and Subero (2012): a coil spring, and the follower's impact.

The thesis takes the dimensionless factor 167.22 for newtons, and so reports 136 MPa and a fatigue factor of 8.17.
Its balance of energy drops the mass and the spring's ½, and gives 0.779 m/s for 0.987.
"""

import pytest

from camstudio.dynamics.impact import landing_speed, spring_work
from tests.support import analysed, printed


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("spring_rate", "0.80105"),
        ("spring_preload", "7.61"),
        ("spring_max_force", "24.43"),
        ("spring_alternating_stress", "106.49"),
        ("spring_mean_stress", "189.74"),
        ("spring_fatigue_factor", "2.077"),
        ("spring_surge_frequency", "127.7"),
        ("contact_half_width", "0.0150"),
        ("max_contact_stress", "51.88"),
        ("impact_factor", "167.22"),
        ("impact_force", "2461"),
        ("impact_stress", "520.6"),
    ],
)
def test_figures(name, value):
    assert analysed("spring-impact").results[name] == printed(value)


def test_surge_against_the_cam():
    assert analysed("spring-impact").check("spring-surge").value == printed("63.8")


def test_the_impact_fatigue_factor_scales_from_the_published_one():
    """8.17 at 136 MPa is 2.134 at the right stress."""
    assert analysed("spring-impact").results["impact_fatigue_factor"] == pytest.approx(8.17 * 136 / 520.6, abs=5e-4)


def test_the_landing_speed():
    work = spring_work(801.05, 0.0295, 0.02267)
    assert landing_speed(1.5, 0.040, 1.5 * 9.81, work) == pytest.approx(0.987, abs=1e-3)

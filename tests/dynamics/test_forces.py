import numpy as np
import pytest

import camstudio
from camstudio.design.conversion import in_units
from tests.support import FOLLOWERS, analysed, design, follower

ARM_LOADS = {"inertia": 0.002, "spring_rate": 3, "preload": 80, "spring_arm": 50, "external_torque": 1.5}
GENTLE = [("cycloidal", 120, 10), ("dwell", 60, 0), ("modified-sine", 120, -10), ("dwell", 60, 0)]


def test_an_arm_balances_its_moments():
    """N·cos φ·arm = I·ψ̈ + (preload + k·a·ψ)·a + external torque, worked in SI."""
    at = analysed("rocker", loads=ARM_LOADS).at([130, 165, 200, 280])
    swing, _, acceleration, _ = np.radians(at.timed)
    moment = 0.002 * acceleration + (80 + 3000 * 0.05 * swing) * 0.05 + 1.5
    assert at.forces.normal * np.cos(np.radians(at.contact.pressure_angle)) * 0.012 == pytest.approx(moment)


@pytest.mark.parametrize(("motion", "tip"), FOLLOWERS)
@pytest.mark.parametrize("rotation", ["cw", "ccw"])
def test_torque_is_the_moment_of_the_normal_force(motion, tip, rotation):
    loads = ARM_LOADS | {"guide": {"friction": 0.15, "near": 130, "far": 190}}
    at = analysed(segments=GENTLE, cam={"rotation": rotation}, follower=follower(motion, tip, offset=5), loads=loads)
    at = at.at(np.arange(5.0, 360, 10))
    moment = (at.contact.point.conj() * at.contact.normal).imag * at.forces.normal * (1 if rotation == "ccw" else -1)
    assert at.forces.torque == pytest.approx(moment, abs=1e-8)


def test_a_flat_face_pushed_off_centre_drags_in_its_guide():
    """The contact is s′ from the stem, so each bearing carries N·s′/(far − near)."""
    loads = {"mass": 0, "external_force": 100, "guide": {"friction": 0.2, "near": 60, "far": 90}}
    at = analysed("flat-tappet", loads=loads).at([50, 170])
    assert at.forces.normal == pytest.approx(100 / (1 - 2 * 0.2 * at.motion[1] / 30))


def test_stress_is_lower_in_a_hollow():
    at = analysed("inch-roller").at([12])
    radius = at.contact.radius_of_curvature
    assert radius[0] < 0
    modulus = 30e6 / (2 * (1 - 0.3**2))
    assert at.contact_stress == pytest.approx(
        np.sqrt(at.forces.normal * modulus * (1 / 0.8 + 1 / radius) / (np.pi * 0.625))
    )


@pytest.mark.parametrize("metric", [design(), design("rocker", loads=ARM_LOADS, cam={"width": 5})])
def test_the_same_cam_in_inches_gives_the_same_answers(metric):
    mm, inch = camstudio.analyze(metric).results, camstudio.analyze(in_units(metric, "inch")).results
    factors = {"max_normal_force": 4.4482216, "max_torque": 0.11298483, "max_contact_stress": 0.006894757}
    factors |= {"jump_speed": 1, "min_convex_radius": 25.4, "max_pressure_angle": 1}
    for name, factor in factors.items():
        assert inch[name] * factor == pytest.approx(mm[name], rel=1e-6)


def test_a_slide_that_stands_still_has_no_friction():
    loads = {"guide": {"friction": 0.2, "near": 130, "far": 190}}
    assert analysed(follower={"offset": 8}, loads=loads).at([150, 330]).forces.drive == pytest.approx([160, 60])

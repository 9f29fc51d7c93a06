import math

import ezdxf
import numpy as np
import pytest

import camstudio
from camstudio.analysis.ripple import ripple_of
from camstudio.design.conversion import in_units
from camstudio.geometry.polygons import area_and_moment
from camstudio.synthesis.spring_design import WIRE_SIZES, design_spring
from tests.support import analysed, design

ECCENTRIC = [("harmonic", 180, 10), ("harmonic", 180, -10)]
DISC = {"segments": ECCENTRIC, "follower": {"tip": "flat"}, "cam": {"material": "steel-1045-cold-rolled"}}


@pytest.mark.parametrize(
    ("check", "changes"),
    [
        ("spring-solid", {"spring": {"installed_length": 41}}),
        ("spring-fatigue", {"spring": {"active_coils": 4}}),
        ("spring-surge", {"speed": 2550}),
        ("spring-buckling", {"spring": {"free_length": 260, "installed_length": 200}}),
    ],
)
def test_each_spring_check_can_fail(check, changes):
    assert analysed("spring-impact").check(check).status == "pass"
    assert analysed("spring-impact", **changes).check(check).status == "fail"


def test_buckling_starts_at_the_textbook_slenderness():
    """A steel spring between parallel seats is stable below a free length of 5.2 diameters."""
    limits = [
        analysed("spring-impact", spring={"free_length": ratio * 22}).check("spring-buckling").limit
        for ratio in (5.2, 5.3)
    ]
    assert [limit is None for limit in limits] == [True, False]


def test_an_arms_weight():
    loads = {"inertia": 0, "weight": {"mass": 2, "distance": 8}}
    at = analysed("rocker", loads=loads).at([60, 200])
    assert at.forces.drive == pytest.approx(2 * 9.81 * 8 * np.cos(math.acos(423 / 480) + np.array([0, 1])))


@pytest.mark.parametrize(
    "cam", [design(), in_units(design(), "inch"), design("rocker", loads={"inertia": 0.001, "spring_arm": 10})]
)
def test_a_designed_spring_passes_and_fits(cam):
    room = cam.from_metric(40), cam.from_metric(110)
    proposal = design_spring(camstudio.analyze(cam), "music-wire", *room)
    spring, checks = proposal.spring, camstudio.analyze(proposal).checks
    assert spring.wire_diameter in WIRE_SIZES[cam.units]
    assert spring.mean_diameter + spring.wire_diameter <= room[0]
    assert spring.installed_length <= room[1]
    assert [check.status for check in checks if "spring" in check.id or check.id == "contact-loss"] == ["pass"] * 6


def test_a_spring_that_cannot_fit_says_what_would():
    with pytest.raises(camstudio.Refused, match="The nearest needs a diameter of"):
        design_spring(analysed(), "music-wire", 10, 30)


def test_the_drive_of_an_eccentric_under_a_constant_load():
    """The torque is 100 N · 5 mm · sin θ."""
    loads = {"mass": 0, "spring_rate": 0, "preload": 100}
    results = analysed(**DISC, loads=loads, drive={"speed_fluctuation": 0.02}, lubrication={"friction": 0}).results
    omega = 10 * math.pi
    assert results["rms_torque"] == pytest.approx(0.5 / math.sqrt(2), rel=1e-5)
    assert (results["max_power"], results["mean_power"]) == pytest.approx((0.5 * omega, 0))
    assert results["flywheel_inertia"] == pytest.approx(1.0 / (0.02 * omega**2), rel=1e-5)


def test_an_eccentric_discs_mass_and_its_balancing_hole(tmp_path):
    """A disc of radius 45, 5 off its axis."""
    per_area, results = 7830e-9 * 12, analysed(**DISC).results
    assert results["cam_mass"] == pytest.approx(per_area * math.pi * (45**2 - 10**2), rel=1e-5)
    assert results["unbalance"] == pytest.approx(per_area * math.pi * 45**2 * 5, rel=1e-5)

    balanced = design(**DISC | {"cam": DISC["cam"] | {"base_radius": 150}}, drive={"balancing": "hole"})
    assert camstudio.analyze(balanced).check("balance").status == "pass"
    outline = camstudio.export(balanced, tmp_path / "cam.dxf").drawing.layers["PROFILE"][0]
    (hole,) = ezdxf.readfile(tmp_path / "cam.dxf").modelspace().query('CIRCLE[layer=="BALANCE"]')
    assert math.pi * hole.dxf.radius**2 * complex(*hole.dxf.center.vec2) == pytest.approx(
        area_and_moment(outline)[1], rel=1e-3
    )
    assert analysed(**DISC, drive={"balancing": "hole"}).check("balance").status == "warn"


def test_waviness_on_the_top_dwell_and_the_tolerance_that_follows():
    analysis = analysed(machining={"waviness": 0.01, "wavelength": 5})
    omega = 2 * math.pi * 65 * 10 * math.pi / 5
    ripple = ripple_of(analysis.at([150]))
    assert (ripple.acceleration[0], ripple.force[0]) == pytest.approx(
        (0.005 * omega**2, 0.005 * (0.8e-3 * omega**2 - 4))
    )
    allowed = analysis.results["allowed_waviness"]
    statuses = [
        analysed(machining={"waviness": allowed * f, "wavelength": 5}).check("waviness").status
        for f in (0.99, 1.01, 99)
    ]
    assert statuses == ["pass", "warn", "fail"]

"""Stress, yield and life of both parts, on every wall and across a drum."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.analysis.figures import figures_of
from camstudio.design.conversion import in_units
from camstudio.strength.life import passes_over
from tests.strength.by_hand import cycloidal, line_pressure, polar, rise_and_return, steel, unrolled, verdict, wear
from tests.support import analysed, design, of_kind, printed

PLAIN = {"segments": [("dwell", 360, 0)]}
ON_PLAIN = float(line_pressure(60, 1 / 10 + 1 / 40, 12))
NO_SPRING = {"spring_rate": None, "preload": None}
INERTIA = 0.8e-3 * (10 * math.pi) ** 2  # N per mm/rad², of 0.8 kg at 300 rpm
STRENGTH_CHECKS = "contact-stress", "yield", "surface-life", "bearing-life", "roller-load", "roller-static-load"


def test_a_face_cam_is_judged_and_plotted_at_its_inner_radius():
    analysis = camstudio.analyze(verdict("face-stress-at-inner-radius"))
    check = analysis.check("contact-stress")
    assert (check.status, check.value, analysis.results["max_contact_stress"]) == ("fail", *[printed("559")] * 2)
    assert analysis.at([check.angle]).contact_stress[0] == pytest.approx(check.value)
    assert analysis.trace.governing_stress.max() == check.value


def test_a_soft_roller_pits_before_the_cam():
    analysis = camstudio.analyze(verdict("soft-roller-life-ignored"))
    check = analysis.check("surface-life")
    assert (check.status, check.value) == ("fail", pytest.approx(2000, rel=0.05))
    assert analysis.results["surface_life"] == analysis.results["follower_surface_life"] == check.value
    assert "follower's surface" in check.message
    assert "harden the follower" in check.message


def test_the_hardness_rule_stands_for_a_hundred_million_cycles():
    analysis = camstudio.analyze(verdict("hardness-rule"))
    s, v, a = cycloidal(10)
    secant, curvature, _ = polar(50 + s, v, a)
    force = (200 + 20 * s + 0.2e-3 * (20 * math.pi) ** 2 * a) * secant
    peak = line_pressure(force, 1 / 10 + 1 / (1 / curvature - 10), 10).max()
    hours = 1e8 * ((2.76 * 179 - 70) / peak) ** (1 / 0.056) / 600 / 60
    assert hours == pytest.approx(3800, rel=0.05)
    assert (analysis.status, analysis.check("surface-life").value) == ("pass", pytest.approx(hours, rel=1e-4))
    assert "about 3630 h (131 million turns)" in analysis.check("contact-stress").message


@pytest.mark.parametrize(
    ("figures", "hardness"),
    [({"hardness": 200, "tensile_strength": 9}, 200), ({"tensile_strength": 690}, 200), ({"hardness": 51}, 51)],
)
def test_the_allowable_from_a_hardness(figures, hardness):
    limit = analysed(**PLAIN, cam={"material": steel(**figures)}).check("contact-stress").limit
    assert limit == pytest.approx((2.76 * hardness - 70) * 10**0.056)


def test_a_soft_metal_gets_no_allowable_from_the_rule_for_steel():
    analysis = analysed(**PLAIN, cam={"material": steel(hardness=50)}, limits={"life": 1})
    assert [analysis.check(id).status for id in ("contact-stress", "surface-life")] == ["skipped"] * 2


@pytest.mark.parametrize(
    ("name", "psi"),
    [
        ("steel-4140-through-hardened", 322 * 370 + 29_100),
        ("steel-induction-hardened", 170e3),
        ("steel-case-hardened", 180e3),
        ("steel-nitrided", 150e3),
        ("iron-grey-class-30", 65e3),
        ("iron-ductile-80-55-06", 77e3),
    ],
)
def test_the_librarys_allowables_are_agmas(name, psi):
    limit = analysed(**PLAIN, cam={"material": name}).check("contact-stress").limit
    assert limit == pytest.approx(psi * 0.00689476, rel=5e-3)


@pytest.mark.parametrize("kind", ["groove", "conjugate"])
def test_each_wall_and_each_roller_takes_its_own_share(kind):
    material, play = {"material": steel(allowable_stress=110)}, 0.5 if kind == "groove" else 0
    cam = of_kind(
        kind,
        material | {"clearance": play},
        follower=material | {"bearing_rating": 100},
        loads=NO_SPRING | {"external_force": -4},
    )
    s, v, a = cycloidal(25)
    load = INERTIA * a - 4
    secant, curvature, length = polar(50 + s, v, a)
    walls = [(load * secant, 1 / curvature - 10, length * (1 - 10 * curvature), length / 10 - 1)]
    if kind == "groove":
        spin = length * (1 + play * curvature) / 10 + 1
        walls.append((-load * secant, -1 / curvature - 10 - play, length * (1 + (10 + play) * curvature), spin))
    else:
        secant, curvature, length = polar(75 - s, -v, -a)
        walls.append((-load * secant, 1 / curvature - 10, length * (1 - 10 * curvature), length / 10 - 1))
    pressures = [line_pressure(force, 1 / 10 + 1 / radius, 12) for force, radius, _, _ in walls]
    surface = [np.mean(wear(pressure, 110) * wall[2] / 10) for pressure, wall in zip(pressures, walls, strict=True)]
    bearing = [np.mean((np.maximum(force, 0) / 100) ** (10 / 3) * spin) / 1e6 for force, _, _, spin in walls]
    together = sum if kind == "groove" else max
    speeds = [spin[force > 0] if kind == "groove" else spin for force, _, _, spin in walls]
    expected = {
        "max_contact_stress": np.max(pressures),
        "cam_surface_life": 1 / wear(np.max(pressures), 110) / 18e3,
        "follower_surface_life": 1 / together(surface) / 18e3,
        "bearing_life": 1 / together(bearing) / 18e3,
        "max_roller_load": max(wall[0].max() for wall in walls),
        "max_roller_speed": 300 * max(each.max() for each in speeds),
    }
    results = camstudio.analyze(cam).results
    assert {key: results[key] for key in expected} == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("kind", ["face", "barrel"])
def test_a_drum_is_judged_at_the_worst_of_many_radii(kind):
    """In a hollow under a gentle slope that is the outer one."""
    loads = {"preload": 200} if kind == "face" else NO_SPRING
    cam = of_kind(kind, {"width": 40, "clearance": 0, "bore": None}, segments=rise_and_return(8, 60), loads=loads)
    s, v, a = cycloidal(8, 60)
    load = INERTIA * a + (200 + 4 * s if kind == "face" else 0)
    secant, curvature, _ = unrolled(np.linspace(40, 80, 41)[:, None], v, a)
    across = line_pressure(abs(load) * secant, 1 / (10 * (1 - 10 * curvature * np.sign(load))), 40)
    assert {0, 40} <= set(across.argmax(axis=0)[abs(a) > 1])
    at = camstudio.analyze(cam).at(np.arange(0.025, 360, 0.05)[::37])
    assert at.contact_stress == pytest.approx(across.max(axis=0)[::37], rel=2e-4, abs=1e-3)


def test_a_crowned_roller_spares_a_drums_edge():
    crowned = {"crown_radius": 200}
    drum = camstudio.analyze(of_kind("face", follower=crowned))
    middle = camstudio.analyze(of_kind("linear", {"length": math.tau * 60}, follower=crowned))
    assert drum.check("contact-stress").value == pytest.approx(middle.check("contact-stress").value)


def test_a_flat_face_is_pressed_on_the_way_out_and_on_the_way_back():
    material = {"material": steel(allowable_stress=100)}
    analysis = analysed(segments=rise_and_return(8), cam=material, follower=material | {"tip": "flat"})
    s, _, a = cycloidal(8)
    peak = line_pressure(60 + 4 * s + INERTIA * a, 1 / (40 + s + a), 12).max()
    lives = [analysis.results[f"{part}_surface_life"] * 18e3 for part in ("cam", "follower")]
    assert lives == pytest.approx([1 / wear(peak, 100), 0.5 / wear(peak, 100)], rel=1e-4)


def test_each_face_of_a_pair_wears_under_its_own_cam():
    material = {"material": steel(allowable_stress=20)}
    changes = {"follower": material | {"tip": "flat"}, "loads": NO_SPRING, "segments": rise_and_return(8)}
    s, _, a = cycloidal(8)
    peak = line_pressure(INERTIA * a, 1 / (40 + s + a), 12).max()
    life = camstudio.analyze(of_kind("conjugate", **changes)).results["follower_surface_life"]
    assert life * 18e3 == pytest.approx(0.5 / wear(peak, 20), rel=1e-4)


@pytest.mark.parametrize(
    ("place", "spot", "passes"),
    [
        ([3, 3, 3], 3, 1),
        ([0, 4, 0], 2, 1),
        ([0, 1, 3, 4, 3, 1, 0], 2, 2),
        ([0, 1, 1.6, 1, 0, 1, 3, 4, 3, 1, 0], 2, 3),
        ([4, 3, 2.4, 3, 4, 3, 1, 0, 1, 3, 4], 2, 3),
        ([0, 1, 1.4, 1, 0, 1, 3, 4, 3, 1, 0], 2, 2),
        ([2, 3, 4, 3, 1, 0, 1, 2], 2, 2),
    ],
)
def test_passes_over_a_spot_of_a_face(place, spot, passes):
    assert passes_over(np.array(place, float), np.array([spot]), np.array([0.5])).tolist() == [passes]


@pytest.mark.parametrize(("share", "status"), [(0.99, "fail"), (1.01, "warn"), (1.09, "warn"), (1.11, "pass")])
@pytest.mark.parametrize("part", ["cam", "follower"])
def test_the_margin_on_stress(part, share, status):
    check = analysed(**PLAIN, **{part: {"material": steel(allowable_stress=share * ON_PLAIN)}}).check("contact-stress")
    assert (check.status, check.marginal) == (status, status == "warn")
    assert (check.value, check.limit, check.aim) == pytest.approx((ON_PLAIN, share * ON_PLAIN, share * ON_PLAIN / 1.1))
    assert {"fail": "It is over", "warn": "would keep the margin of 1.1", "pass": "keeps the margin"}[
        status
    ] in check.message
    assert f"the {part}'s material allows" in check.message
    assert "sliding" not in check.message
    assert " is steel" in check.message


def test_an_own_limit_or_margin_takes_the_place_of_the_default():
    cam = {"material": steel(allowable_stress=1.05 * ON_PLAIN)}
    own = analysed(**PLAIN, cam=cam, limits={"contact_stress": 1.01 * ON_PLAIN}).check("contact-stress")
    assert (own.status, own.aim) == ("pass", None)
    assert analysed(**PLAIN, cam=cam, margins={"stress": 1.04}).check("contact-stress").status == "pass"


@pytest.mark.parametrize(("factor", "status"), [(0.99, "fail"), (1.01, "warn"), (1.19, "warn"), (1.21, "pass")])
@pytest.mark.parametrize(("weak", "strong"), [("cam", "follower"), ("follower", "cam")])
def test_the_margin_on_yield(weak, strong, factor, status):
    strengths = {weak: factor * 0.5575 * ON_PLAIN, strong: 5000}
    analysis = analysed(**PLAIN, **{part: {"material": steel(yield_strength=each)} for part, each in strengths.items()})
    check = analysis.check("yield")
    assert (check.status, check.marginal, check.limit, check.aim) == (status, status == "warn", 1, 1.2)
    assert check.value == analysis.results["yield_factor"] == pytest.approx(factor, rel=1e-3)
    assert f"reaches {0.5575 * ON_PLAIN:.4g} MPa, 0.0149 mm below the {weak}'s" in check.message
    assert {"fail": "below 1", "warn": "short of the margin", "pass": "keeps the margin"}[status] in check.message


@pytest.mark.parametrize(("share", "status"), [(0.9999, "pass"), (1.0001, "fail")])
def test_the_life_exponent_and_the_rollers_own_turns(share, status):
    """The roller is pressed four times in a turn of a disc that is four times its size."""
    material, hours = {"material": steel(allowable_stress=1.2 * ON_PLAIN)}, 1e7 * 1.2 ** (1 / 0.056) / 18e3
    analysis = analysed(**PLAIN, cam=material, follower=material, limits={"life": share * hours / 4})
    assert analysis.results["cam_surface_life"] == pytest.approx(hours)
    check = analysis.check("surface-life")
    assert (check.status, check.value, check.limit) == (status, pytest.approx(hours / 4), share * hours / 4)
    assert "about 3600 h (65 million turns), and 3600 h are needed" in check.message


def test_no_life_is_given_beyond_the_curve():
    analysis = analysed(**PLAIN, cam={"material": "steel-case-hardened"}, limits={"life": 6e5})
    check = analysis.check("surface-life")
    assert (check.status, check.value) == ("skipped", pytest.approx(1e10 / 18e3))
    assert "Cam's life, over" in [each.title for each in figures_of(analysis.trace, "contact")]
    assert "more than 556000 h." in analysis.check("contact-stress").message
    assert "The follower has no strength to judge" in analysis.check("contact-stress").message
    barely = {"material": steel(allowable_stress=ON_PLAIN * 2e3**0.056)}
    assert analysed(**PLAIN, cam=barely, limits={"life": 2e6}).check("surface-life").status == "skipped"


def test_an_open_cam_lasts_so_many_strokes():
    changes = {
        "segments": [("dwell", 90, 0)],
        "cam": {"open": True, "material": steel(allowable_stress=1.2 * ON_PLAIN)},
    }
    analysis = analysed(**changes, limits={"life": 1e9})
    assert analysis.check("surface-life").status == "skipped"
    assert "about 259 million strokes" in analysis.check("contact-stress").message
    assert "surface_life" not in analysis.results


ABRUPT_START = ("polynomial", 180, 20, {"conditions": [{"at": 0, "velocity": 6}, {"at": 1, "velocity": 0}]})
UNBOUNDED = {
    "comes to an edge": {"segments": rise_and_return(25, 25), "loads": {"preload": 3000}},
    "velocity jumps": {"segments": [ABRUPT_START, ("cycloidal", 180, -20)]},
    "follower jams": {"loads": {"guide": {"friction": 0.5, "near": 150, "far": 160}}},
    "resonance": {"train": {"stiffness": 0.8e-3 * (30 * math.pi) ** 2 - 4}},
    "leaves the track": {
        "cam": {"kind": "barrel", "pitch_radius": 60, "width": 0.2},
        "follower": {"motion": "oscillating", "arm_length": 100, "pivot_distance": 108},
        "loads": {"inertia": 0.002, "spring_arm": 40},
        "segments": rise_and_return(10),
    },
    "edge": {"cam": {"closure": "conjugate", "second_base_radius": 1}, "segments": rise_and_return(25, 45)},
}


@pytest.mark.parametrize("cause", UNBOUNDED)
def test_no_check_passes_or_vanishes_where_the_stress_has_no_bound(cause):
    changes, material = dict(UNBOUNDED[cause]), {"material": "steel-4140-through-hardened"}
    changes["cam"] = changes.get("cam", {}) | material
    changes["follower"] = changes.get("follower", {}) | material | {"bearing_rating": 1e6, "static_rating": 1e6}
    analysis = analysed(**changes, limits={"life": 1}, impact={"velocity": 1, "stiffness": 100})
    checks = [analysis.check(id) for id in (*STRENGTH_CHECKS, "impact")]
    assert [each.status for each in checks] == ["fail"] + ["skipped"] * 6
    assert all(cause in each.message and each.value is None for each in checks)
    assert checks[0].ranges == (() if cause == "resonance" else ((checks[0].angle,) * 2,))
    figures = "max_contact_stress", "max_shear_stress", "surface_life", "bearing_life"
    assert not any(map(analysis.results.get, figures))


def test_a_knife_edge_and_a_missing_input_are_named_by_every_check():
    changes = {"cam": {"material": "steel-1045-cold-rolled"}, "limits": {"life": 1}}
    knife, still = analysed(**changes, follower={"tip": "knife"}), analysed(**changes, speed=None)
    for analysis, words in ((knife, "no bound"), (still, "It needs the speed")):
        checks = [analysis.check(id) for id in STRENGTH_CHECKS[:3]]
        assert all(each.status == "skipped" and words in each.message for each in checks)
        assert checks[0] in analysis.unchecked


def test_a_jam_is_named_on_a_small_cam_that_has_no_width():
    changes = UNBOUNDED["follower jams"] | {"cam": {"width": None, "base_radius": 20}}
    analysis = camstudio.analyze(in_units(design(**changes, follower={"static_rating": 1e6}), "inch"))
    assert "the follower jams" in analysis.check("roller-static-load").message


@pytest.mark.parametrize("changes", [{"loads": {"mass": 0}}, {"train": {"stiffness": 600, "damping_ratio": 0.2}}])
def test_a_step_up_in_velocity_has_a_bound_without_a_rigid_mass(changes):
    assert analysed(**UNBOUNDED["velocity jumps"], **changes).results["max_contact_stress"] > ON_PLAIN


def test_the_figures_of_the_contact():
    results, half_width = analysed(**PLAIN).results, 2 * 60 / (math.pi * 12 * ON_PLAIN)
    expected = {
        "contact_half_width": half_width,
        "max_shear_stress": 0.3003 * ON_PLAIN,
        "max_shear_depth": 0.786 * half_width,
        "max_von_mises_stress": 0.5575 * ON_PLAIN,
        "load_stress_factor": 60 / 12 * (1 / 10 + 1 / 40),
    }
    assert {key: results[key] for key in expected} == pytest.approx(expected, rel=1e-3)


def test_a_ball_yields_sooner_than_a_line():
    """A crown of 8 makes the contact round."""
    cam = {"material": steel(yield_strength=1000), "width": None}
    analysis = analysed(**PLAIN, cam=cam, follower={"crown_radius": 8})
    radius = (3 * 60 * 8 / (4 * 206e3 / 1.82)) ** (1 / 3)
    assert analysis.results["contact_half_length"] == pytest.approx(radius, rel=1e-4)
    assert analysis.check("yield").value == pytest.approx(1000 / (0.62 * 90 / (math.pi * radius**2)), rel=1e-3)

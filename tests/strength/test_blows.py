"""A blow counts in every check of strength."""

import math

import pytest

import camstudio
from camstudio.analysis.figures import figures_of
from camstudio.synthesis.survey import Survey
from tests.strength.by_hand import blow, line_pressure, rise_and_return, steel, verdict, wear
from tests.support import analysed, follower, of_kind

PLAIN = {"segments": [("dwell", 360, 0)]}
NO_SPRING = {"spring_rate": None, "preload": None}
STRUCK = PLAIN | {"impact": {"velocity": 200, "stiffness": 5000, "angle": 30}}
FORCE = blow(0.8, 200, 5000)
ALONE, TOTAL, RUNNING = (float(line_pressure(each, 1 / 10 + 1 / 40, 12)) for each in (FORCE, FORCE + 60, 60))


def test_a_blow_that_passes_fatigue_but_dents():
    """597 MPa is for the blow alone, to which 50 N of preload adds."""
    analysis = camstudio.analyze(verdict("impact-passes-but-dents"))
    assert 0.5575 * analysis.results["impact_stress"] == pytest.approx(597, abs=0.5)
    check = analysis.check("yield")
    assert (check.status, 434 / check.value) == ("fail", pytest.approx(597 * math.sqrt(2560 / 2510), abs=0.5))
    assert "Under the blow" in check.message
    assert "(23 turns)" in analysis.check("surface-life").message
    assert [analysis.check(id).status for id in ("impact", "contact-stress", "surface-life")] == [
        "warn",
        "fail",
        "fail",
    ]


@pytest.mark.parametrize(("factor", "status"), [(0.99, "fail"), (1.01, "warn"), (1.19, "warn"), (1.21, "pass")])
@pytest.mark.parametrize(("weak", "strong"), [("cam", "follower"), ("follower", "cam")])
def test_one_fatigue_factor_is_shown_and_judged(weak, strong, factor, status):
    strengths = {weak: factor * 0.15 * TOTAL * (1 / 0.4 + 1 / 0.8), strong: 5000}
    parts = {part: {"material": steel(tensile_strength=each)} for part, each in strengths.items()}
    analysis = analysed(**STRUCK, **parts)
    check = analysis.check("impact")
    assert (check.status, check.marginal, check.limit, check.aim) == (status, status == "warn", 1, 1.2)
    shown = [each.value for each in figures_of(analysis.trace, "impact") if "atigue" in each.title]
    assert shown == [check.value] == [pytest.approx(factor)]
    assert analysis.results["impact_fatigue_factor"] == pytest.approx(factor * TOTAL / ALONE)
    assert "no tensile strength" not in check.message


def test_the_figures_of_a_blow():
    results = analysed(**STRUCK).results
    expected = {
        "impact_speed": 200,
        "impact_factor": FORCE / (0.8 * 9.81),
        "impact_stress": ALONE,
        "total_impact_stress": TOTAL,
        "impact_shear": 0.3003 * ALONE,
        "impact_shear_depth": 0.786 * 2 * FORCE / (math.pi * 12 * ALONE),
        "max_contact_stress": RUNNING,
    }
    assert {key: results[key] for key in expected} == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("over", "status"), [(0.9, "pass"), (0.92, "warn"), (1.02, "warn"), (1.46, "warn"), (1.48, "fail")]
)
def test_a_given_blow_may_be_rare_but_no_worse_than_the_curves_short_end(over, status):
    """AGMA's factor is 1.47 at 10,000 cycles. A hardened skin has no other strength to judge a blow by."""
    analysis = analysed(**STRUCK, cam={"material": steel(allowable_stress=TOTAL / over)})
    check = analysis.check("contact-stress")
    assert (check.status, check.value, check.angle) == (status, pytest.approx(TOTAL), 30)
    assert check.ranges == (() if status == "pass" else ((30, 30),))
    assert ("only if the blow is rare" in check.message) == (1 < over < 1.47)
    assert analysis.check("impact").status == "skipped"


def test_a_drop_may_be_rare_too():
    drop = STRUCK["impact"] | {"velocity": None, "drop_height": 0.2}
    speed = math.sqrt(2 * ((60 + 0.8 * 9.81) * 0.2 + 4 * 0.2**2 / 2) / 0.8e-3)
    stress = float(line_pressure(blow(0.8, speed, 5000) + 60, 1 / 10 + 1 / 40, 12))
    check = analysed(**PLAIN, impact=drop, cam={"material": steel(allowable_stress=stress / 1.2)}).check(
        "contact-stress"
    )
    assert (check.status, check.value) == ("warn", pytest.approx(stress))


@pytest.mark.parametrize(("share", "status"), [(0.99, "fail"), (1.01, "pass")])
def test_an_own_limit_holds_for_a_blow(share, status):
    assert analysed(**STRUCK, limits={"contact_stress": share * TOTAL}).check("contact-stress").status == status


def test_a_blow_in_every_turn_shortens_both_lives():
    material, gentle = {"material": steel(allowable_stress=160)}, {"velocity": 0, "stiffness": 5000, "angle": 30}
    analysis = analysed(**PLAIN, impact=gentle, cam=material, follower=material, limits={"life": 1})
    struck = wear(line_pressure(60 + 2 * 0.8 * 9.81, 1 / 10 + 1 / 40, 12), 160)
    lives = [analysis.results[f"{part}_surface_life"] * 18e3 for part in ("cam", "follower")]
    assert lives == pytest.approx([1 / struck, 1 / (struck + 4 * wear(RUNNING, 160))])
    assert analysis.check("surface-life").angle == 30


def test_a_gentle_given_blow_does_not_hide_a_landing_which_comes_in_every_turn():
    fast = {"speed": 900, "cam": {"material": "steel-case-hardened"}}
    landing = analysed(**fast, impact={"stiffness": 3000}).results
    both = analysed(**fast, impact={"stiffness": 3000, "velocity": 1})
    assert both.results["impact_force"] == pytest.approx(blow(0.8, landing["landing_speed"], 3000))
    assert "The landing" in both.check("impact").message
    weaker = {"material": steel(allowable_stress=landing["total_impact_stress"] / 1.02)}
    assert analysed(speed=900, cam=weaker, impact={"stiffness": 3000}).check("contact-stress").status == "fail"


def test_a_crossover_is_a_blow():
    cam = of_kind("groove", loads=NO_SPRING, impact={"stiffness": 3000})
    results = camstudio.analyze(cam).results
    assert 0.99 * blow(0.8, results["crossover_speed"], 3000) > 2 * 0.8 * 9.81
    assert results["impact_force"] == pytest.approx(blow(0.8, results["impact_speed"], 3000))
    assert results["impact_speed"] == pytest.approx(results["crossover_speed"], rel=0.2)


@pytest.mark.parametrize("spans", [(90, 150), (150, 90)])
def test_the_fastest_crossover_is_named_until_a_stiffness_is_given(spans):
    segments = [("cycloidal", spans[0], 10), ("cycloidal", spans[1], -10), ("dwell", 120, 0)]
    results = camstudio.analyze(of_kind("groove", segments=segments, loads=NO_SPRING)).results
    assert results["impact_speed"] == pytest.approx(results["crossover_speed"])


def test_a_train_takes_a_crossover_and_the_map_says_that_it_leaves_blows_out():
    train = {"train": {"stiffness": 3000, "damping_ratio": 0.05}}
    crossing = camstudio.analyze(of_kind("groove", {"clearance": 0.01}, loads=NO_SPRING, **train))
    assert crossing.results["impact_force"] == pytest.approx(blow(0.8, crossing.results["impact_speed"], 3000))
    others = analysed(**STRUCK), analysed(cam={"clearance": 0.05}, **train), camstudio.analyze(of_kind("groove"))
    left_out = ["impact" in [each.id for each in Survey(analysis).left_out] for analysis in (crossing, *others)]
    assert left_out == [True, True, False, False]


def test_a_blow_on_an_outer_wall_adds_to_the_load_that_stands_there():
    cam = of_kind("groove", {"clearance": 1}, **STRUCK, loads={"external_force": -560})
    stress = camstudio.analyze(cam).results["total_impact_stress"]
    assert stress == pytest.approx(line_pressure(FORCE + 500, 1 / 10 - 1 / 61, 12))


def test_a_blow_on_a_drum_falls_on_its_severest_section():
    """At three quarters of a cycloidal rise, where inertia relieves the spring."""
    cam = of_kind("face", segments=rise_and_return(10, 60), impact=STRUCK["impact"] | {"angle": 45})
    v, a, inner = 30 / math.pi, -180 / math.pi, 54
    length, closing = math.hypot(inner, v), 60 + 40 * (0.75 + 1 / math.tau)
    force = (FORCE * 60 / math.hypot(60, v) + closing) * length / inner
    expected = line_pressure(force, 1 / (10 * (1 + 10 * inner * a / length**3)), 12)
    assert camstudio.analyze(cam).results["total_impact_stress"] == pytest.approx(expected)


def test_a_blow_adds_to_the_inertia_of_a_rising_follower():
    analysis = analysed(segments=rise_and_return(10, 60), impact=STRUCK["impact"] | {"angle": 15})
    s, v, a = 10 * (0.25 - 1 / math.tau), 30 / math.pi, 180 / math.pi
    standing = (60 + 4 * s + 0.8e-3 * (10 * math.pi) ** 2 * a) * math.hypot(1, v / (50 + s))
    ratio = analysis.results["total_impact_stress"] / analysis.results["impact_stress"]
    assert ratio**2 == pytest.approx(1 + standing / FORCE)


def test_a_drop_on_an_arm_that_stands_on_an_elastic_train():
    """The arm of 120 has 0.5 kg at its tip, where the spring has 1 N/mm, and 30 + 10 N press."""
    loads = {"inertia": 0.5 * 0.12**2, "spring_arm": 60, "external_torque": 1.2}
    results = analysed(
        segments=rise_and_return(10),
        speed=60,
        follower=follower("oscillating", "roller"),
        loads=loads,
        train={"stiffness": 2000, "damping_ratio": 0.2},
        impact={"drop_height": 3, "angle": 150, "struck_mass": 1.5},
    ).results
    lift = 120 * math.radians(10)
    speed = math.sqrt(2 * ((0.5 * 9.81 + 40) * 3 + ((lift + 3) ** 2 - lift**2) / 2) / 0.5e-3)
    assert results["impact_speed"] == pytest.approx(speed)
    assert results["impact_force"] == pytest.approx(blow(0.5, speed / 2, 2000))


def test_a_free_drop_and_what_a_blow_lacks():
    results = analysed(speed=None, impact={"drop_height": 3}).results
    assert results["impact_speed"] == pytest.approx(math.sqrt(2 * 9810 * 3))
    for changes, words in (
        ({"impact": {"velocity": 5}}, "give the stiffness under Impact."),
        ({"impact": {"stiffness": 5}}, "give a velocity or a drop height, as the follower does not jump."),
        ({"impact": {"stiffness": 5, "drop_height": 1}, "loads": {"mass": None}}, "give the moving mass."),
        (STRUCK | {"cam": {"width": None}}, "give the cam's width"),
    ):
        check = analysed(**changes).check("impact")
        assert (check.status, words in check.message) == ("skipped", True)

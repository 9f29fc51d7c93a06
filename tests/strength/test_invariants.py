"""What must hold for every kind of cam, and that the map and the remedies agree with the checks."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import camstudio
from camstudio.design.conversion import in_units
from camstudio.synthesis.dimensions import dimensions_of, with_dimensions
from camstudio.synthesis.remedies import remedies
from camstudio.synthesis.survey import Survey
from tests.strength.by_hand import rise_and_return, steel
from tests.support import KINDS, analysed, follower, of_kind

LIVES = "cam_surface_life", "follower_surface_life", "bearing_life"
FACTORS = {"max_contact_stress": 0.006894757, "total_impact_stress": 0.006894757, "max_roller_load": 4.4482216}
FACTORS |= dict.fromkeys((*LIVES, "yield_factor", "total_impact_fatigue_factor", "max_roller_speed"), 1)
IDS = "contact-stress", "yield", "surface-life", "bearing-life", "roller-load", "roller-static-load", "roller-speed"
MATERIAL = {"material": "steel-1020-hot-rolled"}
ROLLER = MATERIAL | {"bearing_rating": 900, "static_rating": 400, "speed_limit": 2400}

few = settings(max_examples=settings().max_examples // 10)
cases = st.fixed_dictionaries(
    {"lift": st.integers(4, 12), "span": st.integers(90, 150), "force": st.integers(150, 400), "arm": st.booleans()}
)


def loaded(kind, lift, span, force, arm, rotation="ccw", offset=0, outwards=False, struck=True):
    arm = arm and kind != "face"
    guide = follower("oscillating", "roller") if arm else {"offset": 0 if kind in ("face", "barrel") else offset}
    guide |= {"pivot_distance": 119} if arm and kind == "barrel" else {}
    force *= -1 if outwards and kind not in ("disc", "linear", "face") else 1
    loads = {"inertia": 0.004, "external_torque": 0.12 * force} if arm else {"external_force": force}
    return of_kind(
        kind,
        MATERIAL | {"rotation": rotation},
        follower=ROLLER | guide,
        segments=rise_and_return(lift, span),
        loads={"preload": None, "spring_rate": None} | loads,
        impact={"velocity": 20, "stiffness": 2000, "angle": 40} if struck else None,
        limits={"life": 500},
    )


def figures(cam):
    results = camstudio.analyze(cam).results
    return {key: results[key] for key in FACTORS}


@pytest.mark.parametrize("kind", KINDS)
@few
@given(cases, st.booleans(), st.floats(1.01, 2))
def test_more_load_never_lengthens_a_life(kind, case, outwards, times):
    light, heavy = (
        figures(loaded(kind, **case | {"force": case["force"] * each}, outwards=outwards)) for each in (1, times)
    )
    assert all(heavy[key] <= light[key] for key in LIVES)
    assert all(heavy[key] < light[key] for key in ("bearing_life", "yield_factor", "total_impact_fatigue_factor"))


@pytest.mark.parametrize("kind", KINDS)
@few
@given(cases, st.booleans(), st.integers(-6, 6))
def test_a_mirrored_slide_is_as_strong(kind, case, outwards, offset):
    case = case | {"arm": False, "outwards": outwards}
    mirrored = figures(loaded(kind, **case, rotation="cw", offset=-offset))
    assert mirrored == pytest.approx(figures(loaded(kind, **case, offset=offset)), rel=1e-6)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("outwards", [False, True])
def test_an_arm_is_as_strong_when_its_symmetric_motion_is_run_backwards(kind, outwards):
    one, other = (
        camstudio.analyze(loaded(kind, 9, 110, 300, True, rotation, 0, outwards, struck=False)).results
        for rotation in ("ccw", "cw")
    )
    assert [one[key] for key in LIVES] == pytest.approx([other[key] for key in LIVES], rel=1e-4)


@pytest.mark.parametrize("kind", KINDS)
@few
@given(cases, st.booleans())
def test_inches_agree_with_millimetres(kind, case, outwards):
    cam = loaded(kind, **case, outwards=outwards)
    inch = figures(in_units(cam, "inch"))
    assert {key: inch[key] * FACTORS[key] for key in inch} == pytest.approx(figures(cam), rel=1e-4)


@pytest.mark.parametrize("struck", [False, True])
@pytest.mark.parametrize(("kind", "tip"), [("groove", "roller"), ("conjugate", "flat")])
def test_a_millionth_of_the_load_on_a_thousandth_of_the_strength_lasts_as_long(kind, tip, struck):
    def results(scale):
        strengths = dict.fromkeys(("allowable_stress", "yield_strength", "tensile_strength"), 35 * scale**0.5)
        material = {"material": steel(**strengths)}
        cam = of_kind(
            kind,
            material | {"clearance": 0},
            follower=material | {"tip": tip, "bearing_rating": 90 * scale},
            segments=rise_and_return(10),
            loads={"mass": 0.8 * scale, "preload": None, "spring_rate": None, "external_force": 2 * scale},
            impact={"velocity": 10, "stiffness": 100 * scale, "angle": 340} if struck else None,
        )
        found = camstudio.analyze(cam).results
        assert found["follower_surface_life"] < 5e5
        return [found.get(key, 0) for key, factor in FACTORS.items() if factor == 1]

    assert results(1e-6) == pytest.approx(results(1), rel=1e-5)


@pytest.mark.parametrize("kind", [*KINDS, "flat", "crowned"])
def test_the_map_judges_as_the_checks_do(kind):
    cam = loaded(kind, 12, 90, 190, False, outwards=True, struck=False) if kind in KINDS else None
    if cam is None:
        material = {
            "material": steel(yield_strength=115, allowable_stress=230) if kind == "flat" else "steel-1060-normalised"
        }
        tip = {"tip": "flat"} if kind == "flat" else {"crown_radius": 150}
        limits = {"life": 500, "sliding_factor": 0.5}
        cam = of_kind("disc", material, follower=material | tip, segments=rise_and_return(8), limits=limits)
    size = dimensions_of(cam)[0]
    sizes = getattr(cam.cam, size) * np.array([0.5, 0.7, 1, 2])
    found = Survey(camstudio.analyze(cam)).run({size: sizes})
    for index, value in enumerate(sizes):
        checks = [each for each in camstudio.analyze(with_dimensions(cam, {size: value})).checks if each.id in IDS]
        for check in checks:
            margin = found.margins[check.id][index]
            reserve = found.reserves.get(check.id, found.margins[check.id])[index]
            assert abs(margin) < 0.01 or (margin < 0) == (check.status == "fail")
            assert abs(reserve) < 0.01 or (reserve < 0) == check.unacceptable


@pytest.mark.parametrize(
    ("id", "changes"),
    [
        ("contact-stress", {"cam": {"material": steel(allowable_stress=150)}}),
        ("yield", {"cam": {"material": steel(yield_strength=85)}}),
        ("surface-life", {"follower": {"material": steel(allowable_stress=170)}, "limits": {"life": 9000}}),
        ("impact", {"cam": {"material": steel(tensile_strength=230)}, "impact": {"velocity": 200, "stiffness": 5e3}}),
        ("roller-load", {"follower": {"bearing_rating": 100}}),
        ("roller-static-load", {"follower": {"static_rating": 50}}),
        ("roller-speed", {"follower": {"speed_limit": 1000}}),
    ],
)
def test_each_check_has_remedies_that_clear_it(id, changes):
    analysis = analysed(segments=[("dwell", 360, 0)], **changes)
    assert analysis.check(id).unacceptable
    found = remedies(analysis)[id]
    assert len(found) >= 2
    assert all(camstudio.analyze(each.design).check(id).status == "pass" for each in found)

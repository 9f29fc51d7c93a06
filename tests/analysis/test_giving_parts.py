"""How far a stem and a contact give, how that is judged, and where the stress has no bound at all."""

import math

import numpy as np
import pytest

from camstudio.analysis.deflection import deflection_of
from camstudio.analysis.unbounded import why_unbounded
from camstudio.analysis.wall_loads import stem_offsets
from tests.analysis.eccentric import (
    ARM,
    CONTACT_MODULUS,
    FLAT,
    LIFT,
    SEGMENTS,
    SIDES,
    STILL,
    TANGENT,
    judged,
    near,
    peak,
    quoted,
    rpm,
    shown,
    traced,
)

RIGIDITY, AXIAL = 206_000 * math.pi * 7**4 / 64, 206_000 * math.pi * 7**2 / 4
GUIDE = {"guide": {"friction": 0, "near": 310, "far": 390}}


def slender(**changes):
    """With no width, the contact is not squeezed."""
    return {"follower": {"stem_diameter": 7}, "cam": {"width": None}, "loads": GUIDE} | changes


def sway(force=230):
    k, length = math.sqrt(force / RIGIDITY), 258 - LIFT
    return np.abs(TANGENT) * (np.tan(k * length) - k * length) / k


def lost(force=230):
    return np.abs(sway(force) * np.abs(TANGENT) - force * LIFT / AXIAL)


@SIDES
def test_a_stem_may_sway_by_the_gap(share, broken):
    gap = sway().max() / share
    check = judged("deflection", **slender(margins={"gap": gap}))
    assert bool(check) == broken
    if broken:
        assert (check.status, (check.value, check.angle), check.aim, check.unit) == ("warn", peak(sway()), gap, "mm")
        assert quoted(check) == shown(sway().max(), peak(sway())[1], gap, lost().max())


@SIDES
@pytest.mark.parametrize("as_limit", [False, True])
def test_the_lift_that_it_loses_has_a_margin_or_a_limit(as_limit, share, broken):
    allowed = lost().max() / share
    tables = {"margins": {"gap": 9, "output": allowed / 14}, "limits": {"output_error": allowed} if as_limit else {}}
    check = judged("deflection", **slender(**tables))
    assert bool(check) == broken
    if broken:
        assert (check.status, check.limit) == (("fail", allowed) if as_limit else ("warn", None))
        assert ((check.value, check.angle), check.aim) == (peak(lost()), near(allowed))
        assert quoted(check)[:5] == shown(sway().max(), peak(sway())[1], lost().max(), peak(lost())[1], allowed)


def test_a_stem_bends_up_to_the_very_load_that_buckles_it():
    force = 0.97 * math.pi**2 * RIGIDITY / (2 * 258) ** 2
    assert np.max(deflection_of(traced(force=force, **slender())).sideways) == near(sway(force).max(), 1e-3)


def test_under_a_slight_load_a_stem_is_a_plain_cantilever():
    found = deflection_of(traced(force=0.02, **slender()))
    assert found.sideways.max() == near((0.02 * np.abs(TANGENT) * (258 - LIFT) ** 3 / (3 * RIGIDITY)).max())


@pytest.mark.parametrize("force", [0.02, 90_000])
def test_a_pull_straightens_a_stem(force):
    k, length = math.sqrt(force / RIGIDITY), 258 - LIFT
    changes = slender(cam={"width": None, "clearance": 0})
    along = np.abs(TANGENT) * (k * length - np.tanh(k * length)) / k
    across = 3.5 * (1 - 1 / np.cosh(k * length))
    found = deflection_of(traced("groove", -force, **changes))
    assert found.sideways.max() == near(np.hypot(along, across).max())


def test_a_shoe_on_an_offset_slide_is_bent_by_nothing_but_its_side_thrust():
    """On the base circle the push leans by 20 in 48."""
    k, changes = math.sqrt(230 / RIGIDITY), slender(follower={"stem_diameter": 7, "offset": 20, "tip": "shoe"})
    found = deflection_of(traced(segments=STILL, **changes))
    assert found.sideways.max() == near(20 / 48 * (math.tan(k * 262) - k * 262) / k)


def approach(force, curvature, depth):
    """Johnson's, of two half-spaces with a Poisson's ratio of a half."""
    half = math.sqrt(4 * force / 13 / (math.pi * CONTACT_MODULUS * curvature))
    return force / 13 / (math.pi * CONTACT_MODULUS) * (2 * math.log(2 * depth / half) - 1)


WORK = {"work": [{"from": 140, "to": 160, "force": 4000}]}


@pytest.mark.parametrize(
    ("kind", "follower", "curvature", "depth", "per_mm"),
    [
        ("disc", {}, 1 / 9 + 1 / 43, 9, 1),
        ("disc", FLAT, 1 / 43, 43, 1),
        ("disc", {"tip": "shoe", "radius": 70}, 1 / 70 + 1 / 43, 43, 1),
        ("disc", ARM, 1 / 9 + 1 / 43, 9, math.degrees(1 / 124.8)),
        ("linear", {}, 1 / 9, 9, 1),
    ],
)
def test_a_working_load_squeezes_the_contact(kind, follower, curvature, depth, per_mm):
    found = deflection_of(traced(kind, follower=follower, loads=WORK, segments=STILL))
    assert found.by_squeezing.max() == near(
        per_mm * (approach(4230, curvature, depth) - approach(230, curvature, depth))
    )
    assert (found.sideways, found.by_bending) == (0, 0)


def test_a_second_cam_is_squeezed_the_other_way_and_bends_no_stem():
    loads = GUIDE | {"work": [{"from": 140, "to": 160, "force": -4000}]}
    found = deflection_of(traced("conjugate", follower={"stem_diameter": 7}, loads=loads, segments=STILL))
    both = approach(3770, 1 / 9 + 1 / 43, 9) + approach(230, 1 / 9 + 1 / 43, 9)
    assert found.by_squeezing.min() == near(-both - 230 * 258 / AXIAL)


def test_squeezing_is_named_where_nothing_bends():
    gives = approach(4230, 1 / 9 + 1 / 43, 9) - approach(230, 1 / 9 + 1 / 43, 9)
    check = judged("deflection", loads=WORK, segments=STILL, limits={"output_error": 0.001})
    assert (check.status, check.value, check.angle, quoted(check)) == (
        "fail",
        near(gives),
        140,
        shown(gives, 140, 0.001),
    )
    assert not judged("deflection", loads=WORK, segments=STILL)


def test_the_loss_is_counted_from_the_followers_lowest_place():
    """There the spring is slackest, although the tool is at the top of its stroke."""
    tool = {"linkage": "ratio", "ratio": -2.5}
    trace = traced("linear", tool=tool, loads={"preload": 0, "spring_rate": 300})
    found = deflection_of(trace).by_squeezing
    assert found[np.abs(trace.angle - 180).argmin()] == pytest.approx(0, abs=1e-9)
    assert abs(found[0]) == near(2.5 * (approach(230 + 300 * 5.6, 1 / 9, 9) - approach(230, 1 / 9, 9)), 5e-3)


SPIKE = [("harmonic", 20, 14), ("harmonic", 20, -14), ("dwell", 320, 0)]
KICK = [("dwell", 40, 0), ("parabolic", 100, 14), ("parabolic", 100, -14), ("dwell", 120, 0)]


@pytest.mark.parametrize(
    ("changes", "angle", "cause"),
    [
        ({"segments": SPIKE}, 20, "comes to an edge"),
        (
            {"segments": [("dwell", 40, 0), ("constant-velocity", 100, 14), ("constant-velocity", 220, -14)]},
            140,
            "edge",
        ),
        ({"segments": KICK, "loads": {"guide": {"friction": 0.6, "near": 300, "far": 310}}}, None, "jams"),
    ],
)
def test_an_unbounded_stress_is_placed_and_explained(changes, angle, cause):
    found = why_unbounded(traced(**changes))
    assert cause in found.sentence
    assert found.angle == pytest.approx(angle, abs=0.1) if angle else 40 < found.angle < 90


@pytest.mark.parametrize(
    ("changes", "angle"),
    [({}, 40), ({"loads": {"mass": 0}}, None)],
)
def test_a_mass_cannot_start_at_once(changes, angle):
    """Each ramp begins with a step up in velocity, which leaves no edge on the cam."""
    start = {"conditions": [{"at": 1, "velocity": 0}]}
    ramps = [("dwell", 40, 0), ("polynomial", 100, 3, start), ("harmonic", 100, -3), ("dwell", 120, 0)]
    found = why_unbounded(traced(**{"segments": ramps, "loads": {"mass": 0.7}} | changes))
    assert (found and (found.angle, "velocity jumps" in found.sentence)) == (angle and (angle, True))


def test_a_small_nose_is_no_edge():
    """A knife rides the pitch curve, whose radius at the top is under 1 mm."""
    lobe = [("harmonic", 7, 14), ("harmonic", 7, -14), ("dwell", 346, 0)]
    guide = {"guide": {"friction": 0.6, "near": 300, "far": 310}}
    assert "jams" in why_unbounded(traced(segments=lobe, follower={"tip": "knife"}, loads=guide)).sentence


def test_an_undamped_resonance_has_no_bound_and_no_place():
    found = why_unbounded(traced(loads={"mass": 0.7}, train={"stiffness": 70}, speed=rpm(1e5)))
    assert (found.angle, "resonance" in found.sentence) == (None, True)
    assert why_unbounded(traced(speed=None)) is None


def test_a_compensated_cam_has_made_up_for_the_squeezing():
    tables = {"loads": {"mass": 0.7, "preload": 0, "spring_rate": 300}, "limits": {"output_error": 1e-5}}
    train, wanted = (
        {"stiffness": 900, "damping_ratio": 0.2},
        [dict(zip(("law", "span", "lift"), each, strict=True)) for each in SEGMENTS],
    )
    assert judged("deflection", train=train, **tables).status == "fail"
    assert not judged("deflection", train=train | {"wanted": wanted}, **tables)


def test_the_stem_stands_further_from_the_cam_that_pushes_less():
    """The plates' middles are 19.5 apart, and the forces 0.23 and 0.07 N, which only bend it."""
    loads = GUIDE | {"work": [{"from": 140, "to": 160, "force": -0.3}]}
    trace = traced("conjugate", 0.23, follower={"stem_diameter": 7}, loads=loads, segments=STILL)
    assert deflection_of(trace).sideways.max() == near(0.23 * 19.5 * 7 / 30 * 258**2 / (2 * RIGIDITY), 1e-3)
    assert [each.item() for each in stem_offsets(trace)] == near([19.5 * 7 / 30, 19.5 * 23 / 30])


def test_a_contact_as_broad_as_it_is_deep_still_gives():
    """The logarithm then has no meaning, and is taken as 1."""
    rubber = {"material": {"elastic_modulus": 7, "poisson_ratio": 0.5}}
    found = deflection_of(traced(cam=rubber, follower=rubber, force=9000, loads=WORK, segments=STILL))
    assert found.by_squeezing.max() == near(4000 / 13 / (math.pi * 7 / 1.5))


def test_the_first_hammer_blow_is_named():
    start = {"conditions": [{"at": 1, "velocity": 0}]}
    ramps = [("dwell", 40, 0), *[("polynomial", 80, 3, start)] * 2, ("harmonic", 160, -6)]
    assert why_unbounded(traced(segments=ramps, loads={"mass": 0.7})).angle == 40


def test_nothing_gives_that_has_no_size():
    assert not deflection_of(traced(cam={"width": None})).by_squeezing.any()


def test_a_stem_that_is_wholly_in_its_guide_neither_bends_nor_buckles():
    changes = slender(loads={"guide": {"friction": 0, "near": 50, "far": 390}}, force=9e7)
    assert not np.any(deflection_of(traced(**changes)).by_squeezing)
    assert not judged("stem-buckling", **changes)

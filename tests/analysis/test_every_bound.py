"""Each bound on the inputs, just within and just beyond the figure that the manual gives it."""

import math

import pytest

from camstudio.analysis.analyze import recheck
from camstudio.design.conversion import in_units
from tests.analysis.eccentric import (
    ARM,
    COIL,
    CONTACT_MODULUS,
    FLAT,
    SIDES,
    cam,
    judged,
    near,
    quoted,
    shown,
    status,
)

GUIDE = {"friction": 0.1, "near": 110, "far": 190}
SHOE = {"tip": "shoe", "radius": 23}
SLOT = {"linkage": "slot", "crank": 170, "crank_angle": 70}
METAL = {"elastic_modulus": 190_000, "poisson_ratio": 0.3}
PLASTIC = {"elastic_modulus": 2900, "poisson_ratio": 0.4}
AT_60 = 3.5  # the lift at 60°


def made_of(*figures, part="cam", **more):
    return {part: {"material": {key: value for each in (*figures, more) for key, value in each.items()}}}


def dropped(height, **tables):
    return {"impact": {"drop_height": height, "angle": 60}} | tables


def loaded(stress):
    """The load-stress factor that stands for this pressure at 10⁷ cycles: K = π·p² / E*, and ten times the life."""
    factor = math.pi * stress**2 / CONTACT_MODULUS / 10 ** (1 / 7)
    return made_of(METAL, elastic_modulus=206_000, load_stress=factor, load_stress_slope=7)


# The status, the limit, and the changes that give the figure a value.
CEILINGS = {
    "shoe's face": ("fail", 46, lambda x: {"follower": SHOE | {"face_width": x}}),
    "second shoe's face": (
        "fail",
        38,
        lambda x: {"kind": "conjugate", "follower": SHOE | {"face_width": x, "second_radius": 19}},
    ),
    "crowned roller's width": ("fail", 22, lambda x: {"follower": {"crown_radius": 11, "width": x}}),
    "pin in its roller": ("fail", 18, lambda x: {"lubrication": {"pin_diameter": x}}),
    "pin's ring": ("warn", 14.4, lambda x: {"lubrication": {"pin_diameter": x}}),
    "second roller's ring": (
        "warn",
        11.2,
        lambda x: {"kind": "conjugate", "follower": {"second_radius": 7}, "lubrication": {"pin_diameter": x}},
    ),
    "stem": ("fail", 19, lambda x: {"follower": {"stem_diameter": x}, "loads": {"guide": GUIDE | {"width": 19}}}),
    "arm's weight": (
        "fail",
        0.006,
        lambda x: {"follower": ARM, "loads": {"inertia": 0.006, "weight": {"mass": x / 0.07**2, "distance": 70}}},
    ),
    "drop in a groove": ("fail", 0.3, lambda x: dropped(x, kind="groove", cam={"clearance": 0.3})),
    "drop on a spring": ("fail", 57 - 27 - AT_60, lambda x: dropped(x, spring=COIL, cam={"clearance": 0.3})),
    "drop on an arm's spring": (
        "fail",
        124.8 * (30 / 80 - math.radians(AT_60)),
        lambda x: dropped(x, spring=COIL, follower=ARM, loads={"spring_arm": 80}),
    ),
    "drop under a guide": ("fail", 110 - 52 - 9 - AT_60, lambda x: dropped(x, loads={"guide": GUIDE})),
    "keyway": ("warn", 8.5, lambda x: {"cam": {"keyway": {"width": x, "depth": 2}}}),
    "keyway's tolerance": (
        "warn",
        2.3,
        lambda x: {"cam": {"keyway": {"width": 5, "depth": 2.3}}, "drawing": {"keyway_depth_tolerance": x}},
    ),
    "dynamic rating": ("warn", 80 * 18 * 11, lambda x: {"follower": {"width": 11, "bearing_rating": x}}),
    "static rating": ("warn", 80 * 18 * 18, lambda x: {"follower": {"static_rating": x}}),
    "roughness": ("warn", 7, lambda x: {"drawing": {"finish": x, "profile_tolerance": 0.007}}),
    "roughness on a stroke": ("warn", 28, lambda x: {"drawing": {"finish": x}, "margins": {"output": 0.002}}),
    "roughness on a swing": (
        "warn",
        2 * 124.8 * math.radians(14),
        lambda x: {"drawing": {"finish": x}, "margins": {"output": 0.002}, "follower": ARM},
    ),
    "stress limit": ("warn", CONTACT_MODULUS / 20, lambda x: {"limits": {"contact_stress": x}}),
    "yield over tensile": ("fail", 620, lambda x: made_of(METAL, tensile_strength=620, yield_strength=x)),
    "metal's strength": ("fail", 19_000, lambda x: made_of(METAL, tensile_strength=x, part="follower")),
    "strong metal": ("warn", 4750, lambda x: made_of(METAL, yield_strength=x)),
    "metal's allowable": ("warn", 4750, lambda x: made_of(METAL, allowable_stress=x)),
    "load-stress factor": ("warn", 5150, loaded),
    "plastic's strength": ("fail", 2900, lambda x: made_of(PLASTIC, yield_strength=x)),
    "dent": ("warn", 9.80665 * 170, lambda x: made_of(METAL, hardness=170, allowable_stress=x)),
    "hardness": ("warn", 750, lambda x: made_of(METAL, hardness=x)),
    "modulus": ("fail", 1.3e6, lambda x: made_of(METAL, elastic_modulus=x)),
    "density": ("fail", 25_000, lambda x: made_of(METAL, density=x)),
    "modulus for a density": ("fail", 350 * 900, lambda x: made_of(METAL, elastic_modulus=x, density=900)),
    "endurance": ("fail", 1700, lambda x: {"spring": COIL | {"tensile_strength": 1700, "endurance_limit": x}}),
    "high endurance": ("warn", 850, lambda x: {"spring": COIL | {"tensile_strength": 1700, "endurance_limit": x}}),
    "wire's strength": ("fail", 81_700, lambda x: {"spring": COIL | {"tensile_strength": x}}),
    "strong wire": ("warn", 2.6 * 81_700 / 40, lambda x: {"spring": COIL | {"tensile_strength": x}}),
    "wire's modulus": ("fail", 650_000, lambda x: {"spring": COIL | {"shear_modulus": x}}),
    "thick wire": ("warn", 0.283 * 25.4, lambda x: {"spring": COIL | {"wire_diameter": x, "mean_diameter": 50}}),
    "wide coil": ("warn", 25, lambda x: {"spring": COIL | {"mean_diameter": 3 * x}}),
    "open coil": ("warn", 23, lambda x: {"spring": COIL | {"free_length": 7 * x + 6}}),
}
FLOORS = {
    "guide's length": ("warn", 0.58, lambda x: {"loads": {"guide": GUIDE | {"far": 110 + x}}}),
    "arm's width": ("warn", 124.8 / 50, lambda x: {"follower": ARM | {"arm_width": x}}),
    "crank's width": ("warn", 3.4, lambda x: {"follower": ARM, "tool": SLOT | {"bar_width": x}}),
    "light solid": ("fail", 100, lambda x: made_of(PLASTIC, density=x)),
    "soft and heavy": ("warn", 10_000, lambda x: made_of(PLASTIC, elastic_modulus=x, density=4001)),
    "tight coil": ("warn", 3, lambda x: {"spring": COIL | {"mean_diameter": 3 * x, "free_length": 60}}),
}


@SIDES
@pytest.mark.parametrize("name", [*CEILINGS, *FLOORS])
def test_each_bound_is_where_the_manual_has_it(name, share, broken):
    expected, limit, changes = (CEILINGS | FLOORS)[name]
    value = limit * share if name in CEILINGS else limit / share
    check = judged("inputs", **changes(value))
    if not broken:
        assert not check or (check.status, expected) == ("warn", "fail")
        return
    assert (check.status, check.value, check.limit) == (expected, near(value, 1e-7), near(limit, 1e-7))
    assert quoted(check)[:2] == shown(value, limit)


@pytest.mark.parametrize(
    "name", ["roughness", "dynamic rating", "dent", "modulus for a density", "wire's modulus", "thick wire"]
)
def test_a_bound_is_the_same_in_inches(name):
    _, limit, changes = CEILINGS[name]
    check = recheck(in_units(cam(**changes(1.01 * limit)), "inch"), "inputs")
    assert check.value / check.limit == near(1.01)


@pytest.mark.parametrize(
    "changes",
    [
        {"follower": SHOE | {"face_width": 46}},
        {"follower": FLAT | {"face_width": 300}},
        {"follower": {"face_width": 300}},
        {"follower": SHOE | {"crown_radius": 5, "width": 11}},
        {"follower": SHOE | {"bearing_rating": 9e6}, "lubrication": {"pin_diameter": 60}},
        {"kind": "linear", "cam": {"keyway": {"width": 9, "depth": 2}}, "drawing": {"keyway_depth_tolerance": 3}},
        dropped(60, loads={"guide": GUIDE}, follower={"beside_cam": True}),
        dropped(60, loads={"guide": GUIDE}, kind="groove", cam={"clearance": None}),
        {"impact": {"stiffness": 300}, "loads": {"guide": GUIDE}},
        {"loads": {"guide": {"friction": 0.1, "near": 40, "far": 40.001}}},
        {"drawing": {"finish": 3}, "segments": [("dwell", 360, 0)]},
        made_of(PLASTIC, tensile_strength=3000),
        made_of(PLASTIC, density=4000),
        made_of(PLASTIC) | {"limits": {"contact_stress": 400}},
        made_of(METAL, hardness=800, allowable_stress=1900),
        {"spring": COIL | {"wire_diameter": 8, "mean_diameter": 50, "tensile_strength": 1500}},
        {"spring": COIL | {"wire_diameter": 0.1, "mean_diameter": 0.9, "free_length": 2, "installed_length": 1.5}},
    ],
)
def test_what_can_be_made_is_not_listed(changes):
    assert not judged("inputs", **changes)


def test_a_follower_that_has_no_room_cannot_drop_at_all():
    check = judged("inputs", **dropped(0.2, loads={"guide": GUIDE | {"near": 60}}))
    assert (check.status, check.limit) == ("fail", 0)


def test_a_drop_with_no_angle_is_at_the_sharpest_place():
    """This quick lobe is sharpest on its nose."""
    lobe = [("harmonic", 50, 14), ("harmonic", 50, -14), ("dwell", 260, 0)]
    check = judged("inputs", impact={"drop_height": 60}, loads={"guide": GUIDE}, segments=lobe)
    assert check.limit == near(110 - 52 - 9 - 14)


def test_the_bound_that_is_most_broken_is_named():
    """Half as much again is worse than a fifth more, however large the figures are."""
    check = judged("inputs", follower={"crown_radius": 11, "width": 33}, **made_of(METAL, elastic_modulus=1.56e6))
    assert check.limit == 22


@SIDES
@pytest.mark.parametrize(
    ("own", "sliding", "allowed"),
    [
        ({"hardness": 200}, None, (2.76 * 200 - 70) * 10**0.056),
        ({"hardness": 200}, 0.7, 0.7 * (2.76 * 200 - 70) * 10**0.056),
        ({"hardness": 20}, None, 3.45 * 20),
        ({"tensile_strength": 60}, None, 60),
    ],
)
def test_a_softened_material_is_judged_by_its_own_figures(own, sliding, allowed, share, broken):
    """By the manual's rule for a hardness, on the base circle, with the margin of 1.1."""
    stress = share * allowed / 1.1
    force = stress**2 * math.pi * 13 / (CONTACT_MODULUS * (1 / 9 + 1 / 43))
    tip = {"tip": "shoe" if sliding else "roller"}
    tables = made_of(own, base="steel-case-hardened") | {"limits": {"sliding_factor": sliding or 0.5}}
    check = judged("softened", force=force, follower=tip, segments=[("dwell", 360, 0)], **tables)
    assert bool(check) == broken
    if broken:
        assert (check.status, check.value, check.limit) == ("warn", near(stress), near(allowed))
        assert [check.aim, *quoted(check)] == shown(allowed / 1.1, allowed, allowed / 1.1, stress)


def test_a_shoe_with_no_sliding_factor_keeps_the_softened_stress_whole():
    check = judged("softened", follower=SHOE, **made_of(base="steel-case-hardened", hardness=20))
    assert check.limit == near(69)


def test_the_softer_of_two_parts_is_named():
    cam, roller = (made_of(base="steel-case-hardened", hardness=each)["cam"] for each in (22, 20))
    assert judged("softened", cam=cam, follower=roller).limit == near(69)
    assert judged("softened", follower=roller).limit == near(69)


@pytest.mark.parametrize(
    "changes",
    [
        made_of(base="steel-case-hardened", hardness=20, allowable_stress=900),
        made_of(base="steel-case-hardened", density=7000),
        made_of(base="steel-case-hardened", hardness=600),
        made_of(base="steel-1040-tempered", hardness=20),
        made_of(base="iron-grey-class-30", density=7000),
        made_of(METAL, hardness=20),
        made_of(base="steel-case-hardened", hardness=20) | {"limits": {"contact_stress": 900}},
    ],
)
def test_a_material_that_keeps_no_higher_allowable_is_not_softened(changes):
    assert not status("softened", force=90_000, **changes)


@pytest.mark.parametrize(("narrow", "thick", "limit"), [(1.2, 1.1, 124.8 / 50), (1.1, 1.2, 14.4)])
def test_a_floor_and_a_ceiling_are_weighed_alike(narrow, thick, limit):
    tables = {"follower": ARM | {"arm_width": 124.8 / 50 / narrow}, "lubrication": {"pin_diameter": 14.4 * thick}}
    assert judged("inputs", **tables).limit == near(limit)


@pytest.mark.parametrize("part", ["cam", "follower"])
def test_the_part_that_was_softened_is_named(part):
    check = judged("softened", **made_of(base="steel-case-hardened", hardness=20, part=part))
    assert check.message.startswith(f"The {part} keeps")

"""The stress in each part that carries the load, by statics on an eccentric, and the verdict on either side of it."""

import math

import numpy as np
import pytest

from camstudio.analysis.analyze import recheck
from camstudio.analysis.load_path import stressed_parts
from camstudio.design.conversion import in_units
from tests.analysis.eccentric import (
    ARM,
    FLAT,
    LIFT,
    SECANT,
    SIDES,
    STEEL,
    STILL,
    TANGENT,
    cam,
    judged,
    near,
    quoted,
    rpm,
    shown,
    status,
    traced,
)

ROOT_3 = math.sqrt(3)
TORQUE = 230 * 7
GUIDE = {"friction": 0, "near": 130, "far": 210}
KEY = {"keyway": {"width": 5, "depth": 2.3}}
HOLES = {"count": 5, "diameter": 3, "circle": 37}
RIGIDITY = 206_000 * math.pi * 6**4 / 64


def stresses(*args, **changes):
    """By part, on the wall where it is greatest. The shaft is there twice."""
    parts = sorted(stressed_parts(traced(*args, **changes)), key=lambda each: np.max(each.stress))
    return {each.part + " in torsion" * ("torsion" in each.how): float(np.ravel(each.stress)[0]) for each in parts}


def sheared(force, diameter):
    """Von Mises, at the middle of a round bar in double shear."""
    return ROOT_3 * 4 / 3 * force / 2 / (math.pi * diameter**2 / 4)


def twisted(torque, diameter):
    return ROOT_3 * torque * (diameter / 2) / (math.pi * diameter**4 / 32)


def test_the_shaft_its_key_and_the_pin():
    found = stresses(cam=KEY, lubrication={"pin_diameter": 7})
    on_key, side = TORQUE / 8.5, 8.5 + 2.3 - math.sqrt(8.5**2 - 2.5**2)
    assert found["shaft in torsion"] == near(twisted(TORQUE, 17))
    assert found["key"] == near(ROOT_3 * on_key / (5 * 13))
    assert found["keyway's side"] == near(on_key / (side * 13))
    assert found["shaft"] == near(sheared(230 * SECANT.max(), 17))
    assert found["roller's pin"] == near(sheared(230 * SECANT.max(), 7))


@pytest.mark.parametrize(
    ("changes", "parts"),
    [
        ({"cam": KEY | {"width": None}}, {"shaft in torsion", "shaft"}),
        ({"cam": {"bore": None}}, set()),
        ({"kind": "linear", "follower": {"pivot_diameter": 8}}, set()),
        ({"kind": "face", "cam": {"width": None}}, {"shaft in torsion"}),
        ({"kind": "linear", "follower": {"tip": "shoe"}, "lubrication": {"pin_diameter": 7}}, set()),
        ({"cam": {"bore": None}, "follower": ARM | {"stem_diameter": 8}}, set()),
    ],
)
def test_only_the_parts_that_the_design_has_are_judged(changes, parts):
    assert set(stresses(**changes)) == parts


@pytest.mark.parametrize(("bore", "shaft"), [(17, 17), (None, 34), (6, None)])
def test_the_stronger_of_shaft_and_screws_takes_the_torque(bore, shaft):
    found = stresses(cam={"bore": bore, "holes": HOLES | {"diameter": 3, "count": 2}})
    screws = ROOT_3 * TORQUE / 18.5 / (2 * math.pi * 1.5**2)
    expected = (twisted(TORQUE, shaft), 0) if shaft else (0, screws)
    assert (found["shaft in torsion"], found["hub's screws"]) == near(expected)


@pytest.mark.parametrize(
    ("kind", "sizes", "length"),
    [("groove", {"backing": 4}, 17), ("face", {"backing": 4}, 43 + 14 + 4), ("barrel", {}, 2 * 43 + 14 + 18.05)],
)
def test_a_key_runs_the_whole_length_of_the_cam(kind, sizes, length):
    assert stresses(kind, cam=KEY | sizes)["key"] == near(ROOT_3 * TORQUE / 8.5 / (5 * length))


def test_a_run_up_twists_the_shaft_by_the_cams_own_inertia():
    polar = math.pi * (50**4 / 2 + 50**2 * 7**2 - 8.5**4 / 2)
    torque = STEEL * polar * 13 * (90_000 * math.pi / 30) / 1000
    found = stresses(follower=FLAT, speed=300, shaft={"acceleration": 90_000})
    assert found["shaft in torsion"] == near(twisted(TORQUE + torque, 17))


def test_an_eccentric_pulls_on_its_shaft():
    unbalance = STEEL * math.pi * 50**2 * 13 * 0.007 * 9e4
    assert stresses(follower=FLAT, speed=rpm(9e4))["shaft"] == near(sheared(230 + unbalance, 17))
    balanced = stresses(follower=FLAT, speed=rpm(9e4), drive={"balancing": "hole"})
    assert balanced["shaft"] == near(sheared(230, 17))


@pytest.mark.parametrize(
    ("loads", "on_pivot"),
    [
        ({}, 230),
        ({"external_torque": 0, "preload": 900, "spring_arm": 20.8}, 900 - 150),
        (
            {"external_torque": 0, "preload": 900, "spring_arm": 20.8, "weight": {"mass": 7, "distance": 1e-6}},
            900 - 150 - 7 * 9.81,
        ),
    ],
)
def test_a_pivot_takes_the_contact_force_or_what_that_leaves_of_the_springs(loads, on_pivot):
    found = stresses(follower=ARM | {"pivot_diameter": 7}, loads=loads, segments=STILL)
    assert found["pivot"] == near(sheared(on_pivot, 7))


def test_a_stiff_spring_loads_the_pivot_most_at_full_lift():
    """By the law of cosines for the pressure angle there."""
    swing = math.radians(14)
    spring, apart = 300 + 70 * 12 * swing, math.asin(5 / 13) + swing
    pitch = math.sqrt(135.2**2 + 124.8**2 - 2 * 135.2 * 124.8 * math.cos(apart))
    normal = spring * 12 / (124.8 * 135.2 * math.sin(apart) / pitch)
    loads = {"external_torque": 0, "preload": 300, "spring_rate": 70, "spring_arm": 12}
    assert stresses(follower=ARM | {"pivot_diameter": 7}, loads=loads)["pivot"] == near(
        sheared(spring - normal, 7), 2e-3
    )


def test_a_short_crank_loads_the_pivot_with_its_pin():
    """The crank is square to its slot. The spring and the weight are taken to oppose it, as the cam is."""
    tool = {"linkage": "slot", "crank": 15.6, "crank_angle": 90, "force": 1600}
    loads = {"external_torque": 0, "preload": 60, "spring_arm": 41.6, "weight": {"mass": 7, "distance": 1e-6}}
    tiny = [("harmonic", 180, 1e-4), ("harmonic", 180, -1e-4)]
    found = stresses(follower=ARM | {"pivot_diameter": 7}, loads=loads, tool=tool, segments=tiny)
    assert found["pivot"] == near(sheared(1600 - (200 + 20) - 60 - 7 * 9.81, 7))


def test_a_blow_is_added_where_it_falls():
    """Only at 90° does the stem's flat face take it 7 off centre."""
    blow = 230 + 0.8 * math.sqrt(5e6 * 0.6)
    impact = {"velocity": 800, "stiffness": 5000, "angle": 90}
    found = stresses(follower=FLAT | {"stem_diameter": 30, "beside_cam": True}, loads={"mass": 0.6}, impact=impact)
    assert found["shaft"] == near(sheared(blow, 17), 5e-3)
    assert found["stem"] == near(blow / (math.pi * 15**2) + blow * 7 / (math.pi * 30**3 / 32), 5e-3)


def bent(force, length, diameter=6):
    """The beam-column's moment at its clamp is H·tan(kl) / k."""
    k = math.sqrt(force / RIGIDITY)
    moment = force * np.abs(TANGENT) * np.tan(k * length) / k
    return (force / (math.pi * diameter**2 / 4) + moment / (math.pi * diameter**3 / 32)).max()


@pytest.mark.parametrize(("loads", "bearing"), [({"guide": GUIDE}, 130), ({}, 52 + 14 + 9)])
def test_a_stem_bows_under_its_thrust(loads, bearing):
    found = stresses(force=2300, follower={"stem_diameter": 6}, loads=loads)
    assert found["stem"] == near(bent(2300, bearing - 52 - LIFT))


def test_close_bearings_shear_the_stem():
    shear = (230 * np.abs(TANGENT) * (78 - LIFT)).max() / 0.7
    found = stresses(follower={"stem_diameter": 6}, loads={"guide": GUIDE | {"far": 130.7}})
    assert found["stem"] == near(2 * sheared(shear, 6))


def test_a_stem_that_is_pulled_does_not_bow():
    """Over a groove it is also 6.5 + 3 from the middle of the contact."""
    moment = 2300 * np.hypot(TANGENT * (78 - LIFT), 9.5).max()
    found = stresses("groove", -2300, cam={"clearance": 0}, follower={"stem_diameter": 6}, loads={"guide": GUIDE})
    assert found["stem"] == near(2300 / (9 * math.pi) + moment / (math.pi * 6**3 / 32))


def test_a_stem_between_two_cams_stands_nearer_the_one_that_pushes_harder():
    """The plates' middles are 19.5 apart, and the forces 230 and 70."""
    loads = {"work": [{"from": 140, "to": 160, "force": -300}]}
    found = stresses("conjugate", follower={"stem_diameter": 6}, loads=loads, segments=STILL)
    assert found["stem"] == near(230 / (9 * math.pi) + 230 * 19.5 * 70 / 300 / (math.pi * 6**3 / 32))


@pytest.mark.parametrize(
    ("kind", "force", "sizes", "thickness"),
    [
        ("groove", -230, {"backing": 3}, 3),
        ("face", 230, {"base_radius": 7}, 7),
        ("barrel", -230, {"base_radius": 7}, 7),
        ("linear-groove", 230, {"base_radius": 7}, 7),
    ],
)
def test_a_wall_folds_over(kind, force, sizes, thickness):
    found = stresses(kind, force, cam=sizes, segments=STILL)
    assert found["metal behind the track"] == near(230 / (2 * math.sqrt(2) * thickness**2))


@pytest.mark.parametrize(("kind", "width"), [("disc", 13), ("groove", 13), ("groove", 0.9)])
def test_a_grooves_floor_may_be_the_stronger_support_of_a_thin_wall(kind, width):
    """The wall over the keyway is 43 − 30 − 9, and its span 11."""
    sizes = {"bore": 60, "width": width, "keyway": {"width": 11, "depth": 9}}
    bridge = 230 / (width * 4) * (0.75 * 11 / 4 + 0.42)
    expected = min(bridge, 230 / (2 * math.sqrt(2) * 16)) if kind == "groove" else bridge
    assert stresses(kind, cam=sizes, segments=STILL)["wall over the keyway"] == near(expected, 1e-3)


THIN = {"bore": 60, "keyway": {"width": 11, "depth": 9}}
IN_THIN = (0.75 * 11 / 4 + 0.42) / (13 * 4)
PIN, IN_PIN = {"lubrication": {"pin_diameter": 2}}, sheared(1, 2)
IRON = {"material": "iron-grey-class-30"}


@SIDES
@pytest.mark.parametrize(
    ("changes", "per_force", "edge", "statuses", "limit", "aim"),
    [
        (PIN, IN_PIN, 372, (None, "warn"), 1140, 372),
        (PIN, IN_PIN, 1140, ("warn", "fail"), 1140, 372),
        (PIN | {"cam": {"material": "steel-1040-tempered"}}, IN_PIN, 372, (None, "warn"), 1140, 372),
        ({"cam": THIN}, IN_THIN, 372, (None, "warn"), 1140, 372),
        ({"cam": THIN | {"material": "steel-nitrided"}}, IN_THIN, 309, (None, "warn"), 1140, 309),
        ({"cam": THIN | IRON}, IN_THIN, 207, ("warn", "fail"), 207, 0.3 * 448),
        ({"kind": "face", "cam": IRON | {"base_radius": 2}}, 128**-0.5, 172.5, (None, "warn"), 207, 172.5),
    ],
)
def test_each_part_is_judged_by_its_own_metal(changes, per_force, edge, statuses, limit, aim, share, broken):
    check = judged("load-path", force=share * edge / per_force, segments=STILL, **changes)
    assert (check and check.status) == statuses[broken]
    if check:
        assert (check.value, check.limit, check.aim) == near((share * edge, limit, aim), 1e-3)
        assert quoted(check) == shown(share * edge, limit if check.status == "fail" else aim)
        assert ("cam's strength" in check.message) == (check.status == "fail" and limit < 1140)
        assert ("the cam lasts" in check.message) == (check.status == "warn" and aim in (309, 0.3 * 448))
        assert ("margin allows" in check.message) == (aim == 172.5)


def test_a_keyways_side_is_the_cams_own_metal():
    sizes = {"keyway": {"width": 2, "depth": 0.2}, "material": "iron-grey-class-30"}
    assert judged("load-path", force=2300, cam=sizes).limit == 207


def hoop(radius, bore, poisson=0.3, density=STEEL):
    """Lamé's, for each (rad/s)². A hole, however small, doubles it."""
    squares = (3 + poisson) * radius**2 + (1 - poisson) * (bore or 0) ** 2
    return density / 1000 * squares / (8 if bore is None else 4)


BRONZE = {"elastic_modulus": 110_000, "poisson_ratio": 0.34, "density": 8700, "yield_strength": 260}


@SIDES
@pytest.mark.parametrize(
    ("kind", "sizes", "per_speed", "limit", "aim"),
    [
        ("disc", {}, hoop(57, 8.5), 1140, 172.5),
        ("disc", {"bore": None}, hoop(57, None), 1140, 172.5),
        ("disc", {"bore": None, "holes": HOLES}, hoop(57, 0), 1140, 172.5),
        ("disc", {"bore": 70, "material": BRONZE}, hoop(57, 35, 0.34, 8700e-9), 260, 260 / 1.2),
        ("disc", {"material": BRONZE | {"poisson_ratio": 0}}, hoop(57, 8.5, 0, 8700e-9), 260, 260 / 1.2),
        ("conjugate", {"second_base_radius": 49}, hoop(63, 8.5), 1140, 172.5),
        ("groove", {"backing": 4}, hoop(57 + 18.05 + 4, 8.5), 1140, 172.5),
        ("barrel", {}, hoop(66.5, 8.5), 1140, 172.5),
    ],
)
@pytest.mark.parametrize("fails", [False, True])
def test_a_spinning_cam_is_stretched_at_its_bore(kind, sizes, per_speed, limit, aim, fails, share, broken):
    stress = share * (limit if fails else aim)
    check = judged("bursting", kind, cam=sizes, speed=rpm(stress / per_speed))
    assert (check and check.status) == (None, "warn", "fail")[fails + broken]
    if check:
        assert (check.value, check.limit, check.aim) == near((stress, limit, aim), 2e-4)
        assert quoted(check) == (shown(stress, 207, 1140) if limit == 1140 else shown(stress, limit, 1.2, aim))


def test_a_bar_cannot_burst():
    assert not status("bursting", "linear", speed=90_000)


@SIDES
@pytest.mark.parametrize(
    ("kind", "sizes", "force", "free", "breadth"),
    [
        ("disc", {}, 1, 43 - 8.5, 86),
        ("disc", {"bore": None}, 1, 43, 86),
        ("conjugate", {"second_base_radius": 49}, -1, 49 - 8.5, 98),
        ("linear", {}, 1, 43, 400),
    ],
)
def test_a_thin_plate_buckles_as_a_strut(kind, sizes, force, free, breadth, share, broken):
    euler = math.pi**2 * 206_000 / (1 - 0.3**2) * breadth * 0.7**3 / 12 / (2 * free) ** 2
    check = judged("plate-buckling", kind, force * share * euler / 1.2, cam=sizes | {"width": 0.7}, segments=STILL)
    assert bool(check) == broken
    if broken:
        assert (check.status, check.value, check.aim) == ("warn", 0.7, near(0.7 * share ** (1 / 3)))
        assert quoted(check) == shown(share / 1.2, 0.7, 1.2, check.aim)


def test_the_width_that_is_asked_for_goes_as_the_cube_root_of_the_load():
    euler = math.pi**2 * 206_000 / (1 - 0.3**2) * 86 * 0.7**3 / 12 / 69**2
    assert judged("plate-buckling", force=27 * euler / 1.2, cam={"width": 0.7}, segments=STILL).aim == near(2.1)


@pytest.mark.parametrize("kind", ["groove", "face"])
def test_only_a_plate_buckles(kind):
    assert not judged("plate-buckling", kind, 90_000, cam={"width": 0.7})


@SIDES
@pytest.mark.parametrize(("loads", "length"), [({"guide": GUIDE}, 78), ({}, 14 + 9)])
@pytest.mark.parametrize("fails", [False, True])
def test_a_stem_buckles_where_it_stands_furthest_out(loads, length, fails, share, broken):
    euler, lowest_at_130 = math.pi**2 * RIGIDITY / (2 * length) ** 2, [("harmonic", 130, -14), ("harmonic", 230, 14)]
    force = share * euler / (1 if fails else 1.2)
    check = judged("stem-buckling", force=force, follower={"stem_diameter": 6}, loads=loads, segments=lowest_at_130)
    assert (check and check.status) == (None, "warn", "fail")[fails + broken]
    if check:
        assert (check.value, check.limit, check.aim, check.angle) == near((force, euler, euler / 1.2, 130))
        assert quoted(check) == shown(130, force, length, euler, *[1.2, euler / 1.2] * (check.status == "warn"))


def test_a_stems_thrust_is_the_load_along_it():
    """A working load acts only on the flank."""
    loads = {"guide": GUIDE, "work": [{"from": 60, "to": 120, "force": 9000}]}
    check = judged("stem-buckling", follower={"stem_diameter": 6}, loads=loads)
    assert (check.value, check.angle) == near((9230, 60))


@pytest.mark.parametrize("changes", [{"kind": "groove"}, {"follower": {"beside_cam": True}}, {"follower": ARM}])
def test_a_stem_of_no_known_length_does_not_buckle(changes):
    follower = changes.get("follower", {}) | {"stem_diameter": 2}
    assert not judged("stem-buckling", force=90_000, **changes | {"follower": follower})


@SIDES
@pytest.mark.parametrize(
    ("kind", "sizes", "follower", "lever", "radius", "aim"),
    [
        ("disc", {}, {}, 13 / 8, 9, 372),
        ("disc", {}, {"width": 11, "material": "steel-nitrided"}, 11 / 8, 9, 309),
        ("groove", {}, {"width": 17}, 17 - 6.5, 9, 372),
        ("face", {}, {}, 13 / 2, 9, 372),
        ("conjugate", {}, {"second_radius": 7}, -13 / 8, 7, 372),
    ],
)
def test_a_roller_bends_as_a_solid_bar(kind, sizes, follower, lever, radius, aim, share, broken):
    force = share * aim * (math.pi * radius**3 / 4) / lever
    check = judged("roller-bending", kind, force, cam=sizes, follower=follower, segments=STILL)
    assert bool(check) == broken
    if broken:
        assert (check.status, check.value, check.aim) == ("warn", near(share * aim), near(aim))
        assert quoted(check) == shown(share * aim, aim)


def test_a_ball_bends_only_over_its_own_contact():
    """On a flat track its patch is a circle."""
    half = (3 * 90_000 * 3 / (4 * 206_000 / 1.82)) ** (1 / 3)
    check = judged("roller-bending", "linear", 90_000, follower={"radius": 3, "crown_radius": 3}, segments=STILL)
    assert check.value == near(90_000 * 2 * half / 8 / (math.pi * 3**3 / 4))


@SIDES
@pytest.mark.parametrize(("kind", "key"), [("linear", "base_radius"), ("groove", "backing")])
@pytest.mark.parametrize(
    ("tables", "aim"),
    [
        ({}, 2),
        ({"cam": {"bore": 37}}, 3.7),
        ({"limits": {"clearance": 0.7}}, 0.7),
        ({"margins": {"wall": 0.6}}, 0.6),
        ({"margins": {"wall": 0.6}, "limits": {"clearance": 0.7}}, 0.7),
    ],
)
def test_the_metal_behind_a_track_keeps_the_wall_that_is_aimed_for(kind, key, tables, aim, share, broken):
    sizes = tables.get("cam", {"bore": None}) | {key: aim / share}
    check = judged("backing", kind, **tables | {"cam": sizes})
    assert bool(check) == broken
    if broken:
        assert (check.status, check.value, check.limit, check.aim) == ("warn", near(aim / share), 0, near(aim))
        assert quoted(check) == shown(aim / share, aim)


@pytest.mark.parametrize(("base", "backing"), [(1.3, 1.7), (1.7, 1.3), (43, 1.3), (1.3, 43)])
def test_the_thinner_of_two_backings_is_named(base, backing):
    assert judged("backing", "linear-groove", cam={"base_radius": base, "backing": backing}).value == 1.3


def test_any_one_part_can_break_the_check():
    """The shaft in torsion comes first among them, and the pin last."""
    assert status("load-path", force=2300, cam={"bore": 4}, lubrication={"pin_diameter": 9}) == "fail"
    assert status("load-path", "face", force=2300, cam={"bore": 4, "width": None}) == "fail"


def test_a_run_up_adds_to_the_torque_of_the_rise():
    """The rise is the steeper, and the cam's inertia is the same either way round."""
    uneven = {"segments": [("harmonic", 120, 14), ("harmonic", 240, -14)], "speed": 300, "cam": {"bore": 37}}
    steady, faster = (stresses(shaft={"acceleration": each}, **uneven)["shaft in torsion"] for each in (0, 9e4))
    slower = stresses(shaft={"acceleration": -600}, **uneven)["shaft in torsion"]
    assert steady == near(twisted(230 * 10.5, 37))
    assert (steady - slower) * 150 == near(faster - steady, 1e-3)
    assert faster > steady


@pytest.mark.parametrize("bore", [None, 1.3])
def test_a_tiny_ring_has_the_inertia_of_its_metal(bore):
    sizes = {"base_radius": 1.7, "bore": bore, "holes": None if bore else {"count": 2, "diameter": 0.1, "circle": 1.2}}
    torque = STEEL * math.pi * (1.7**4 - ((bore or 0) / 2) ** 4) / 2 * 13 * (90_000 * math.pi / 30) / 1000
    found = stresses(cam=sizes, segments=STILL, speed=300, shaft={"acceleration": 90_000})
    assert found["shaft in torsion"] == near(twisted(torque, bore or 1.1), 5e-4)


@pytest.mark.parametrize("changes", [{"cam": {"width": None}}, {"kind": "face"}, {"cam": {"open": True}}])
def test_only_a_whole_plate_of_a_known_width_is_sped_up(changes):
    found = stresses(speed=300, shaft={"acceleration": 90_000}, **changes)
    assert found["shaft in torsion"] == near(twisted(TORQUE, 17))


def test_a_drums_far_wall_has_the_same_backing_as_its_near_one():
    found = stresses("barrel", -230, cam={"base_radius": 7})
    assert found["metal behind the track"] == near(230 / (2 * math.sqrt(2) * 7**2), 1e-3)


def test_a_stem_that_buckles_is_judged_as_if_it_stood_straight():
    force = 3 * math.pi**2 * RIGIDITY / (2 * 82) ** 2
    found = stresses(force=force, follower={"stem_diameter": 6, "offset": 20}, loads={"guide": GUIDE}, segments=STILL)
    assert found["stem"] == near(force / (9 * math.pi) + force * 20 / 48 * 82 / (math.pi * 6**3 / 32))
    found = stresses(
        force=force / 2, follower={"stem_diameter": 6, "offset": 20}, loads={"guide": GUIDE}, segments=STILL
    )
    assert found["stem"] == near(force / 2 / (9 * math.pi) + force / 2 * 20 / 48 * 82 / (math.pi * 6**3 / 32))


def test_screws_that_meet_at_the_axis_leave_no_shaft():
    sizes = {"bore": None, "holes": {"count": 2, "diameter": 0.3, "circle": 0.7}}
    assert stresses(cam=sizes)["hub's screws"] == near(ROOT_3 * TORQUE / 0.35 / (2 * math.pi * 0.15**2))


def test_a_roller_bends_over_no_patch_where_it_jumps():
    """In inches its patch is well under 1 long."""
    half = (3 * 90_000 * 3 / (4 * 206_000 / 1.82)) ** (1 / 3)
    loads = {"work": [{"from": 140, "to": 160, "force": -99_000}]}
    design = cam("linear", 90_000, follower={"radius": 3, "crown_radius": 3}, loads=loads, segments=STILL)
    check = recheck(in_units(design, "inch"), "roller-bending")
    assert check.value * 0.00689476 == near(90_000 * 2 * half / 8 / (math.pi * 3**3 / 4))


def test_a_plate_that_lies_within_its_bore_has_nothing_to_buckle():
    assert not judged("plate-buckling", force=9e7, cam={"width": 0.7, "bore": 90}, segments=STILL)


def test_screws_whose_holes_overlap_the_axis_take_the_whole_torque():
    sizes = {"bore": None, "holes": {"count": 2, "diameter": 3, "circle": 2.5}}
    assert stresses(cam=sizes)["hub's screws"] == near(ROOT_3 * TORQUE / 1.25 / (2 * math.pi * 1.5**2))

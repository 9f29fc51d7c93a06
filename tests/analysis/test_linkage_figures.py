"""A linkage's angles, reach, forces and gaps, against its joints worked forwards by trigonometry."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.analysis.collisions import body_of
from camstudio.analysis.linkage_collisions import _depth, bar_across_shaft, clear_of_the_sweep, to_linkage
from camstudio.analysis.linkage_crossings import _between, crossings, from_bar
from camstudio.analysis.linkage_forces import pin_force
from tests.analysis.eccentric import (
    ANGLE,
    ARM,
    FLAT,
    LIFT,
    SIDES,
    STILL,
    cam,
    judged,
    near,
    quoted,
    shown,
    status,
    traced,
)
from tests.linkages import joints, tool_lift

SLOT = {"linkage": "slot", "crank": 37, "crank_angle": 64}
SLIDER = {"linkage": "slider", "crank": 53, "crank_angle": 110, "link": 47, "offset": 21}
FOUR_BAR = {"linkage": "four-bar", "crank": 47, "crank_angle": 100, "link": 67, "rocker": 38, "rocker_pivot": [66, 11]}


def swing(tool, steps=400):
    """The follower's travel over the stroke, by bisection on the tool's lift."""
    made, low, high = cam(follower=ARM, tool=tool).tool, 0.0, 0.6
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if 0 < tool_lift(made, middle, 14) < 14 else (low, middle)
    return made, np.linspace(0, low, steps)


def edges(broken):
    """The cam angles at which a test of each lift changes."""
    return pytest.approx(ANGLE[np.flatnonzero(np.diff(broken))].tolist(), abs=0.1)


def inner_edges(check):
    return [angle for each in check.ranges for angle in each if 0 < angle < 360]


@SIDES
@pytest.mark.parametrize("direction", [0, 180])
def test_a_crank_in_a_slot_comes_to_its_dead_point_along_the_tools_line(direction, share, broken):
    """The pin starts at 37·cos 64°, and can go as far as 37 either way."""
    start, tool = 37 * math.cos(math.radians(64)), SLOT | {"direction": direction}
    least = math.degrees(math.acos((start + 14) / 37))
    above, below = (37 - start - 14, 37 + start)[:: -1 if direction else 1]
    check = judged("dead-point", follower=ARM, tool=tool, margins={"dead_point": share * least})
    assert (check.status, check.value, check.aim) == ("warn" if broken else "pass", near(least), share * least)
    assert (check.angle, check.results) == (
        pytest.approx(180 - direction, abs=1e-6),
        {"reach_above": near(above), "reach_below": near(below)},
    )
    assert quoted(check) == shown(least, 180 - direction, share * least, above, below)
    pin = start + (14 - LIFT if direction else LIFT)
    assert inner_edges(check) == edges(np.degrees(np.arccos(pin / 37)) < share * least)


@SIDES
@pytest.mark.parametrize("tool", [SLIDER, SLIDER | {"offset": 79}, FOUR_BAR, FOUR_BAR | {"rocker_pivot": [83, 11]}])
def test_the_transmission_angle_is_kept_from_both_sides(tool, share, broken):
    made, travel = swing(tool)
    x, y, jx, jy, _ = joints(made, travel)
    driven = complex(*made.rocker_pivot) - (jx + 1j * jy) if made.rocker_pivot else 1j
    angles = np.degrees(np.abs(np.angle((x - jx + 1j * (y - jy)) / driven)))
    from_flat = 90 - np.abs(angles - 90)
    low = share * from_flat.min()
    check = judged("transmission-angle", follower=ARM, tool=tool, limits={"transmission_angle": low})
    if not made.rocker_pivot and (check.value - 90) * (angles[from_flat.argmin()] - 90) < 0:
        angles = 180 - angles  # the normal to a slider's line runs both ways
    worst, lift = angles[from_flat.argmin()], tool_lift(made, travel, 14)
    assert (check.status, check.value) == ("fail" if broken else "pass", near(worst))
    assert check.limit == near(low if worst < 90 else 180 - low)
    at = pytest.approx(math.degrees(math.acos(np.clip(1 - lift[from_flat.argmin()] / 7, -1, 1))), abs=1.1)
    assert quoted(check) == shown(angles.min(), angles.max(), low, 180 - low, at)
    order = lift.argsort()
    assert inner_edges(check) == edges(np.interp(LIFT, lift[order], from_flat[order]) < low)


def test_the_usual_limit_is_40_degrees():
    assert judged("transmission-angle", follower=ARM, tool=SLIDER).limit in (40, 140)


@pytest.mark.parametrize(("force", "push", "pull"), [(170, 1, 0), (-170, 0, 1), (0.3, 1, 0), (-0.3, 0, 1)])
def test_a_link_carries_the_tools_force_along_itself(force, push, pull):
    made, travel = swing(SLIDER)
    x, y, jx, jy, _ = joints(made, travel)
    along = abs(force) * 47 / (jx - x)
    results = camstudio.analyze(cam(follower=ARM, tool=SLIDER | {"force": force})).results
    expected = {
        "follower_stroke": math.degrees(travel[-1]),
        "max_tool_force": abs(force),
        "max_pin_force": along.max(),
        "max_pin_push": push * along.max(),
        "max_pin_pull": pull * along.max(),
        "max_crank_torque": np.abs(along * (x * (jy - y) - y * (jx - x)) / 47).max() / 1000,
        "max_slider_side_force": np.abs(along * (jy - y) / 47).max(),
    }
    assert {key: results[key] for key in expected} == near(expected)


def test_a_tools_mass_adds_to_its_force():
    tool = {"linkage": "ratio", "ratio": 2.5, "mass": 0.3, "force": 40}
    results = camstudio.analyze(cam(tool=tool, speed=3000 / math.pi)).results
    assert (results["follower_stroke"], results["max_tool_force"]) == near((5.6, 40 + 0.3 * 70))


def pin_towards_the_cam(crank, **tool):
    """On a circle, with the crank pointing at its axis. The yoke slides square to it."""
    tool = {"linkage": "slider", "crank": crank, "crank_angle": 180, "link": 150, "direction": 60, "offset": 90} | tool
    return {"follower": ARM | {"arm_length": 170}, "tool": tool, "segments": STILL}


@pytest.mark.parametrize(
    ("crank", "width", "expected"),
    [(80, 7, "pass"), (80, None, "pass"), (88, 7, "warn"), (90, 7, "fail"), (97, 7, "fail")],
)
def test_a_crank_that_points_at_the_cam_is_as_far_from_it_as_its_end(crank, width, expected):
    gap = 135.2 - crank - 43 - (width or 0) / 2
    trace = traced(**pin_towards_the_cam(crank, bar_width=width))
    assert clear_of_the_sweep(trace) == near(gap)
    at_cam = [float(each.least[0]) for each in to_linkage(trace) if each.part == "crank"]
    # A dwell's outline has a point in every 1.5°, or 1.13 mm, so the crank's end may miss the nearest by half of that.
    missed = 0.57**2 / 2 * (1 / abs(135.2 - crank - 43) + 1 / 43)
    assert min(at_cam, default=None) == (None if expected == "pass" else pytest.approx(gap, abs=missed))
    assert judged("linkage-clearance", **pin_towards_the_cam(crank, bar_width=width)).status == expected


@pytest.mark.parametrize(("bore", "width"), [(17, 7), (None, 7), (17, None)])
@SIDES
def test_a_bar_in_front_may_cross_the_shaft(bore, width, share, broken):
    crank = 135.2 - ((bore or 0) + (width or 0)) / 2 / share
    changes = pin_towards_the_cam(crank, bar_width=width, beside_cam=True) | {"cam": {"bore": bore}}
    check = judged("shaft-end", **changes)
    assert (check and check.status) == ("warn" if broken else None)
    assert bar_across_shaft(traced(**changes).mechanism) == ("crank" if broken else None)


@pytest.mark.parametrize(
    ("kind", "tool", "follower", "listed"),
    [
        ("disc", {}, {}, "linkage-clearance"),
        ("disc", {}, {"beside_cam": True}, "shaft-end"),
        ("disc", {"beside_cam": True}, {}, "shaft-end"),
        ("groove", {}, {}, "shaft-end"),
    ],
)
def test_a_bar_is_either_in_the_cams_plane_or_in_front_of_it(kind, tool, follower, listed):
    changes = pin_towards_the_cam(133, **tool)
    changes["follower"] |= follower
    assert [id for id in ("linkage-clearance", "shaft-end") if judged(id, kind, **changes)] == [listed]


def between(one, other):
    """Of two bars, each a pair of ends at every place in the swing, by points along them."""
    share = np.linspace(0, 1, 61)[:, None]
    points, others = (start + (end - start) * share for start, end in (one, other))
    return np.abs(points[:, None] - others[None]).min(axis=(0, 1))


@pytest.mark.parametrize(("kind", "follower"), [("disc", {}), ("groove", {}), ("disc", {"cranked": True})])
def test_each_bar_and_pivot_keeps_its_gap_all_through_the_swing(kind, follower):
    tool = FOUR_BAR | {"bar_width": 7}
    made, travel = swing(tool, 9)
    x, y, jx, jy, _ = joints(made, travel)
    pin, joint, pivot = x + 1j * y, jx + 1j * jy, 0 * x
    post, roller = pivot + 66 + 11j, -124.8 * np.exp(-1j * (math.asin(5 / 13) + travel))
    parts = {
        "crank": (pivot, pin, 3.5),
        "link": (pin, joint, 3.5),
        "rocker": (post, joint, 3.5),
        "rocker's pivot": (post, post, 3.5),
        "arm's pivot": (pivot, pivot, 5.5),
        "arm": (pivot, roller, 6.5),
        "roller": (roller, roller, 9),
    }
    pairs = {
        (bar, each): False for bar in ("link", "rocker") for each in ["arm's pivot", *["roller"] * (kind == "disc")]
    }
    pairs |= {("rocker's pivot", each): True for each in ("roller", "arm's pivot")}
    pairs |= {("rocker's pivot", each): False for each in ["crank", "link", *["arm"] * (not follower)]}
    trace = traced(kind, follower=ARM | {"pivot_diameter": 11, "arm_width": 13} | follower, tool=tool)
    found = {(each.part, each.obstacle): each for each in crossings(trace, math.inf, "")}
    assert {key: each.certain for key, each in found.items()} == pairs
    own = trace.follower_motion[0]
    for (one, other), approach in found.items():
        gaps = between(parts[one][:2], parts[other][:2]) - parts[one][2] - parts[other][2]
        assert np.interp(travel, own[own.argsort()], approach.passage.gap[own.argsort()]) == pytest.approx(
            gaps, abs=0.02
        )
        wanted = gaps.min() + np.array([-0.2, 0.2])
        assert [(one, other) in {(e.part, e.obstacle) for e in crossings(trace, w, "")} for w in wanted] == [
            False,
            True,
        ]
    assert found["rocker's pivot", "roller"].place(0) == near(135.2 + 66 + 11j)


def test_two_bars_are_as_far_apart_as_their_nearest_points():
    """Short and long, crossed and not. Points along them are up to 1/120 of a length from the nearest."""
    rng = np.random.default_rng(7)
    ends = (rng.normal(size=(4, 60)) + 1j * rng.normal(size=(4, 60))) * np.geomspace(0.03, 3, 60)
    apart, nearest = _between(ends)
    step = (np.abs(ends[1] - ends[0]) + np.abs(ends[3] - ends[2])) / 120
    assert np.all(np.abs(between(ends[:2], ends[2:]) - apart - step / 2) <= step / 2 + 1e-12)
    assert 5 < (apart == 0).sum() < 30
    to_bars = [np.abs(from_bar(nearest, start, end - start)) for start, end in (ends[:2], ends[2:])]
    assert np.max(to_bars, axis=0)[apart > 0] == near(apart[apart > 0])


def approaches(*args, **changes):
    return {(each.part, each.obstacle): each for each in crossings(traced(*args, **changes), math.inf, "")}


def test_centre_lines_that_cross_do_not_only_touch():
    """This link passes over the middle of a flat face, which is 128.2 from the pivot."""
    tool = {"linkage": "slider", "crank": 128.2, "crank_angle": 180, "link": 150, "direction": 90, "offset": 100}
    found = approaches(follower=ARM | FLAT | {"face_width": 60}, tool=tool, segments=STILL)
    assert -1e-3 < found["link", "face"].least[0] < 0


def test_a_face_is_the_line_between_its_ends_and_a_bar_of_no_width_its_centre_line():
    follower, lean = ARM | FLAT | {"face_width": 30}, math.asin(43 / 135.2)
    tool = FOUR_BAR | {"rocker_pivot": [-66, 31], "crank_angle": 80}
    inner = -(math.sqrt(135.2**2 - 43**2) - 15) * np.exp(-1j * lean)
    found = approaches(follower=follower, tool=tool, segments=STILL)
    assert found["rocker's pivot", "face"].least[0] == near(abs(inner + 66 - 31j))
    beyond = approaches(follower=follower, tool=tool | {"rocker_pivot": [-166, 31], "link": 160}, segments=STILL)
    assert beyond["rocker's pivot", "face"].least[0] == near(abs(inner * (1 + 30 / abs(inner)) + 166 - 31j))


def test_a_second_roller_swings_with_the_first():
    """Its gap is that of its own centre at each cam angle."""
    trace = traced("conjugate", follower=ARM, tool=FOUR_BAR)
    found = {(each.part, each.obstacle): each for each in crossings(trace, math.inf, "")}
    second = np.conj(trace.opposite.contact.centre)
    expected = np.abs(second - (135.2 + 66 + 11j)) - 9
    assert found["rocker's pivot", "second roller"].passage.gap == pytest.approx(expected, abs=0.01)


def test_a_rockers_pivot_must_clear_the_cam():
    tool = FOUR_BAR | {"rocker_pivot": [-76, -11], "crank_angle": 230}
    found = {
        (each.part, each.obstacle): each for each in to_linkage(traced(follower=ARM | FLAT, tool=tool, segments=STILL))
    }
    assert found["rocker's pivot", "cam"].least[0] == near(math.hypot(135.2 - 76, 11) - 43)
    assert status("linkage-clearance", "groove", follower=ARM, tool=tool, segments=STILL) == "fail"
    assert not status("linkage-clearance", "groove", follower=ARM, tool=SLOT | {"rocker_pivot": [-76, -11]})
    assert len(to_linkage(traced(follower=ARM, tool=SLOT | {"rocker_pivot": [-126, 0]}))) == 0


def hanging(crank, **changes):
    """A crank and its link, which rise from it, on a pivot 90 above a bar's back."""
    tool = {"linkage": "slider", "crank": crank, "crank_angle": 270, "link": 70, "offset": 20 - crank, "bar_width": 7}
    return {"follower": ARM | {"pivot_height": 90, "pivot_distance": 60}, "tool": tool, "segments": STILL} | changes


@pytest.mark.parametrize(("crank", "expected"), [(37, "pass"), (43.1, "warn"), (47.3, "fail"), (51, "fail")])
def test_a_crank_that_hangs_over_a_bar_stops_short_of_it(crank, expected):
    check = judged("linkage-clearance", "linear", **hanging(crank))
    assert (check.status, check.value) == (expected, pytest.approx(90 - crank - 43 - 3.5, abs=0.15))
    assert clear_of_the_sweep(traced("linear", **hanging(crank))) == near(90 - crank - 43 - 3.5)


@pytest.mark.parametrize(
    ("kind", "crank_angle", "crank"), [("disc", 190, 55), ("disc", 172, 53), ("conjugate", 187, 55)]
)
def test_a_swinging_crank_meets_a_turning_cam_where_both_are_nearest(kind, crank_angle, crank):
    """Against the crank's end and every point of each outline, at every station."""
    tool = {"linkage": "slot", "crank": crank, "crank_angle": crank_angle, "direction": 90, "bar_width": 19}
    trace = traced(kind, follower=ARM, tool=tool)
    pin = 135.2 + crank * np.exp(1j * (math.radians(crank_angle) - trace.follower_motion[0]))
    seen = pin * np.exp(-1j * np.radians(trace.angle))
    found = {each.obstacle: each for each in to_linkage(trace) if each.part == "crank"}
    outlines = [trace.contact.profile, *([np.conj(trace.opposite.contact.profile)] if trace.opposite else [])]
    for approach, outline in zip(found.values(), outlines, strict=True):
        gaps = np.abs(seen[:, None] - outline[::2]).min(axis=1) - 9.5
        assert approach.nearest == (
            pytest.approx(gaps.min(), abs=0.06),
            pytest.approx(trace.angle[gaps.argmin()], abs=8),
        )
        assert abs(approach.place(0) - pin[gaps.argmin()]) - 9.5 == pytest.approx(gaps.min(), abs=0.6)


def test_a_bar_crosses_the_shaft_at_any_place_in_its_swing():
    """The link passes over the axis, and the crank does not."""
    tool = {"linkage": "slider", "crank": 53, "crank_angle": 250, "link": 190, "direction": 160, "offset": 46}
    mechanism = traced(follower=ARM, tool=tool | {"beside_cam": True}, cam={"bore": 37}).mechanism
    assert bar_across_shaft(mechanism) == "link"


@pytest.mark.parametrize("more", [-0.2, 0.2])
def test_the_angle_that_is_further_from_square_is_the_worse(more):
    """The slider's line is put between the pin's highest and lowest places, a little nearer to one."""
    tool = SLIDER | {"crank_angle": 60, "offset": 40}
    for _ in range(3):
        made, travel = swing(tool, 2)
        heights = joints(made, travel)[1]
        tool = tool | {"offset": heights.mean() + more}
    leans = np.abs(np.degrees(np.arcsin((heights - tool["offset"]) / 47)))
    assert abs(judged("transmission-angle", follower=ARM, tool=tool).value - 90) == pytest.approx(leans.max(), abs=0.02)


def test_a_crank_is_as_deep_in_a_lobe_as_its_end_gets_under_the_surface():
    """Towards the axis, from the outline's point in the pin's direction."""
    tool = {"linkage": "slot", "crank": 75, "crank_angle": 190, "direction": 90, "bar_width": 19}
    trace = traced(follower=ARM, tool=tool)
    pin = 135.2 + 75 * np.exp(1j * (math.radians(190) - trace.follower_motion[0]))
    seen, outline = pin * np.exp(-1j * np.radians(trace.angle)), trace.contact.profile
    depth = np.abs(outline[np.abs(np.angle(outline / seen[:, None])).argmin(axis=1)]) - np.abs(pin)
    (approach,) = (each for each in to_linkage(trace) if each.part == "crank")
    assert approach.least[0] == pytest.approx(-depth.max() - 9.5, abs=0.15)
    assert approach.nearest.angle == pytest.approx(trace.angle[depth.argmax()], abs=8)


@pytest.mark.parametrize(("crank_angle", "offset", "lowest"), [(270, -41, 90 - 41), (90, 45, 90)])
def test_the_lowest_end_of_any_bar_counts_over_a_linear_cam(crank_angle, offset, lowest):
    changes = hanging(37)
    changes["tool"] |= {"crank_angle": crank_angle, "offset": offset}
    assert clear_of_the_sweep(traced("linear", **changes)) == near(lowest - 43 - 3.5)


def test_there_is_no_metal_beyond_a_bars_ends():
    body = body_of(traced("linear", **hanging(37)))
    assert (_depth(body, np.array([-900 + 0.3j, 900 + 0.3j])) < 0).all()


def test_a_sector_that_never_turns_its_lobe_to_the_crank_is_judged_by_its_true_gap():
    changes = pin_towards_the_cam(89) | {"cam": {"open": True}, "segments": [("cycloidal", 20, 3)]}
    check = judged("linkage-clearance", **changes)
    assert clear_of_the_sweep(traced(**changes)) < 0
    assert (check.status, check.value) == ("pass", pytest.approx(135.2 - 89 - 43, abs=0.1))


def test_an_idle_tool_loads_no_pin_and_a_ratio_has_none():
    results = camstudio.analyze(cam(follower=ARM, tool=SLOT, speed=700)).results
    assert (results["max_tool_force"], results["max_pin_force"]) == (0, 0)
    assert pin_force(traced(tool={"linkage": "ratio", "ratio": 2.5, "force": 40})) is None


def test_a_depth_in_an_eccentric_is_taken_towards_its_axis():
    turn = np.radians([10, 75, 160, 250])
    radius = np.sqrt(50**2 - (7 * np.cos(turn)) ** 2) - 7 * np.sin(turn)
    assert _depth(body_of(traced(follower=FLAT)), 41 * np.exp(1j * turn)) == near(radius - 41)

"""Numbers that only a message, a note or a mark on the picture gives."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.analysis.analyze import hurried
from camstudio.analysis.assembly import linkage_notes
from camstudio.analysis.check import Check
from camstudio.analysis.checks.strength import Weakest
from camstudio.analysis.criterion import criteria
from tests.analysis.eccentric import (
    ARM,
    FLAT,
    SIDES,
    STILL,
    cam,
    hertz,
    judged,
    near,
    numbers,
    quoted,
    rpm,
    shown,
    traced,
)

SLOT = {"linkage": "slot", "crank": 37, "crank_angle": 64}
FOUR_BAR = {"linkage": "four-bar", "crank": 47, "crank_angle": 100, "link": 67, "rocker": 38, "rocker_pivot": [66, 11]}


@pytest.mark.parametrize(
    ("tool", "sizes", "words"),
    [
        (FOUR_BAR, [47, 100, 67, 38, 66, 11], ["four-bar", "side left", "falls"]),
        (FOUR_BAR | {"side": "right", "rocker_pivot": [66, 71]}, [47, 100, 67, 38, 66, 71], ["side right", "rises"]),
        (
            {"linkage": "slot", "crank": 37.12345, "crank_angle": 64, "link": 9, "rocker_pivot": [6, 7], "mass": 3},
            [37.12345, 64, 0],
            ["rises"],
        ),
    ],
)
def test_a_drawing_notes_the_sizes_that_move_metal(tool, sizes, words):
    notes = " ".join(linkage_notes(traced(follower=ARM, tool=tool).mechanism))
    assert numbers(notes) == [*sizes, 14]
    assert [word for word in words if word not in notes] == []
    assert linkage_notes(traced().mechanism) == []


@pytest.mark.parametrize(("angle", "height"), [(0.0, 52), (None, 52), (115.0, 59), (230.0, 66)])
def test_an_open_cams_ends_are_marked_at_the_rollers_centre(angle, height):
    trace = traced(cam={"open": True}, segments=[("constant-velocity", 230, 14)])
    assert criteria()["open-ends"].place(trace, Check("", "", "fail", "", angle=angle)) == near(1j * height)


@pytest.mark.parametrize(("tables", "pending"), [({}, False), ({"valve": {"lash": 0.3}}, True)])
def test_only_a_fingers_gap_waits_for_the_end_of_a_drag(tables, pending):
    with hurried():
        assert camstudio.analyze(cam(follower=ARM, tool=SLOT, **tables)).check("arm-clearance").pending == pending


@pytest.mark.parametrize(
    ("turns", "expected"),
    [(0.3, [1]), (1.7, [1.7]), (1.36e6, [1.4]), (9.2e8, [920]), (1.26e9, [1.3]), (7.7e9, [7.7])],
)
def test_an_open_cams_life_is_counted_in_strokes(turns, expected):
    words = Weakest("cam", turns).words(traced(cam={"open": True}))
    assert numbers(words) == expected
    assert ("million" in words, "billion" in words) == (1e6 < turns < 1e9, turns > 1e9)


@pytest.mark.parametrize(("turns", "expected"), [(1.4, []), (1.7, [2.83, 1.7]), (8.4e6, [1.4e7, 8.4])])
def test_a_closed_cams_life_is_given_in_hours_and_turns(turns, expected):
    """At a hundredth of a turn a minute."""
    assert numbers(Weakest("cam", turns).words(traced())) == expected


@pytest.mark.parametrize(("limit", "expected"), [(900, "pass"), (9000, "warn")])
def test_an_own_limit_does_not_excuse_a_stress_that_pits_at_once(limit, expected):
    """Grey iron bears 448 MPa for 10⁷ cycles, and life goes as the stress to the power -1/0.056."""
    force = 230 if expected == "pass" else 9000
    iron = {"cam": {"material": "iron-grey-class-30"}, "limits": {"contact_stress": limit}}
    check = judged("contact-stress", force=force, segments=STILL, **iron)
    assert (check.status, check.aim) == (expected, near(448 * 1000**0.056, 1e-7))
    assert (near(check.aim, 1e-3) in quoted(check)) == (expected == "warn")


def test_with_no_material_steel_is_assumed_and_only_an_own_limit_is_named():
    check = judged("contact-stress", segments=STILL, limits={"contact_stress": 900})
    assert quoted(check) == shown(hertz(230, 1 / 9 + 1 / 43), 0, 206, 0.3, 900)
    assert "follower are" in check.message


@pytest.mark.parametrize(("diameter", "expected"), [(13.9, "fail"), (19, "warn"), (19.2, "pass")])
def test_a_round_tappet_must_cover_the_cams_corners(diameter, expected):
    check = judged("face-width", follower=FLAT | {"face_width": diameter}, valve={"lash": 0})
    corners = 2 * math.hypot(7, 6.5)
    assert (check.status, check.value) == (expected, near(14))
    ending = {"fail": [diameter], "warn": [13, diameter, corners], "pass": [diameter, corners]}[expected]
    assert quoted(check)[-len(ending) :] == shown(*ending)


def test_a_drums_engagement_is_given_against_its_whole_depth():
    assert quoted(judged("engagement", "barrel", segments=STILL))[-2:] == [13, 13]


@pytest.mark.parametrize(("radius", "undercut"), [(8.7, False), (9.3, True)])
def test_a_nose_is_sharp_just_before_it_is_undercut(radius, undercut):
    """On a bar of 400, the path's radius at the top is (400/360)² · span² / (7·π²), which this span makes 9."""
    span = math.sqrt(9 * 7) * math.pi * 360 / 400
    lobe = [("harmonic", span, 14), ("harmonic", span, -14), ("dwell", 360 - 2 * span, 0)]
    check = judged("curvature", "linear", follower={"radius": radius}, segments=lobe)
    assert (check.value, "undercut" in check.message, "margin" in check.message) == (near(9 - radius), undercut, True)
    check = judged("undercut", "linear", follower={"radius": radius}, segments=lobe)
    assert (check.status, check.value) == ("fail" if undercut else "pass", near(9 - radius))


def test_a_flat_track_is_nowhere_convex_and_has_no_pressure_angle():
    check = judged("undercut", "linear", segments=STILL)
    assert (check.status, check.value, check.limit, check.angle) == ("pass", None, 0, None)
    assert "all the way round" in judged("pressure-angle", "linear", segments=STILL).message


@pytest.mark.parametrize(
    ("segments", "place"),
    [
        ([("dwell", 40, 0), ("parabolic", 100, 14), ("cycloidal", 220, -14)], "inside segment 2"),
        ([("dwell", 40, 0), ("harmonic", 100, 14), ("harmonic", 220, -14)], "where segment 1 meets segment 2"),
    ],
)
def test_a_step_is_placed_by_its_segments(segments, place):
    assert place in judged("continuity", segments=segments).message


def test_a_lone_segment_meets_itself():
    start = {"conditions": [{"at": 0, "velocity": 3}, {"at": 1, "velocity": -3}]}
    assert "segment 1 meets segment 1" in judged("continuity", segments=[("polynomial", 360, 0, start)]).message


@SIDES
def test_with_no_limit_the_load_may_stray_by_a_share_of_the_stroke(share, broken):
    """A slow train is squeezed by the spring's share of the two rates."""
    tables = {"train": {"stiffness": 870, "damping_ratio": 0.2}, "margins": {"output": 30 / 900 / share}}
    check = judged("output-error", loads={"mass": 0.7, "spring_rate": 30, "preload": 0}, **tables)
    assert (check.status, check.value) == ("warn" if broken else "skipped", near(14 * 30 / 900))
    assert check.aim == (near(check.value / share) if broken else None)
    assert "That counts" not in check.message


def test_the_lowest_frequency_is_given_unless_another_resonates():
    """Two masses in a row, by the roots of their characteristic equation."""
    train = {"stiffness": 900, "mass": 0.2, "contact_stiffness": 7000, "damping_ratio": 0.1}
    squares = np.roots([0.2 * 0.7e-6, -(0.0007 * 7900 + 0.0002 * 900), 7000 * 900])
    check = judged("resonance", loads={"mass": 0.7}, train=train, speed=rpm(900))
    assert quoted(check)[:2] == shown(math.sqrt(squares.min()) / math.tau, math.sqrt(squares.min() / 900))


def test_an_open_cams_ends_have_their_aim_but_no_limit():
    check = judged("open-ends", cam={"open": True}, segments=[("cycloidal", 230, 14)], margins={"gap": 2.3})
    assert (check.status, quoted(check)[2:]) == ("pass", [2.3])


def test_an_overshoot_is_placed_in_its_segment():
    """Leaving at 4 a radian and coming back as fast, over 2 radians, is a parabola 2 high."""
    arch = {"conditions": [{"at": 0, "velocity": 4}]}
    segments = [("dwell", 40, 0), ("polynomial", math.degrees(2), 0, arch), ("dwell", 320 - math.degrees(2), 0)]
    assert quoted(judged("overshoot", segments=segments)) == shown(2, 2, 40 + math.degrees(1))
    assert judged("overshoot", segments=[("polynomial", 360, 0)]).status == "pass"


@pytest.mark.parametrize("id", ["surface-life", "bearing-life", "output-error"])
def test_an_open_cam_has_no_life_in_hours_and_no_steady_error(id):
    tables = {"limits": {"life": 9e9, "output_error": 0.3}, "train": {"stiffness": 900}, "loads": {"mass": 0.7}}
    follower = {"bearing_rating": 300, "material": "steel-nitrided"}
    assert "repeats" in judged(id, cam={"open": True}, follower=follower, **tables).message


def test_a_surface_that_is_never_pressed_is_placed_at_the_start():
    assert judged("surface-life", force=0, cam={"material": "steel-nitrided"}, limits={"life": 9}).angle == 0


def test_without_a_speed_stress_and_contact_are_said_to_be_unchecked():
    assert {each.id for each in camstudio.analyze(cam(speed=None)).unchecked} == {"contact-stress", "contact-loss"}

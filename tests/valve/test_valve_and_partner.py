"""A follower cannot pull its valve, and a machine's valves are timed against each other."""

import math

import pytest
from msgspec.structs import replace

import camstudio
from camstudio.analysis.analyze import recheck
from camstudio.analysis.machine.whole import analyze_machine
from camstudio.design.machine_edits import machine_of, with_axis
from camstudio.pictures.cam_card import float_answer
from tests.valve.by_hand import FALL, HEIGHT, LASH, PRELOAD, RATE, plain
from tests.valve.test_shut_valve import RIGID_AND_ELASTIC, lobes, verdict


@RIGID_AND_ELASTIC
@pytest.mark.parametrize(
    ("train", "load"), [("push rod", {"external_force": 900}), ("finger", {"external_torque": 10})]
)
def test_a_load_on_the_follower_does_not_hold_the_valve_shut(train, load, elastic):
    assert verdict(plain(train, loads=load | {"preload": 0}, train=elastic), "seat-force") == ("warn", 0, 0)
    assert verdict(plain(train, loads=load, tool={"force": -300}, train=elastic), "seat-force") == ("fail", -10, 0)
    assert verdict(plain(train, loads=load, train=elastic), "seat-force") is None


@RIGID_AND_ELASTIC
@pytest.mark.parametrize(("train", "mass"), [("push rod", 0.1e-3), ("finger", 0.06e-3)])
@pytest.mark.parametrize(("factor", "status"), [(1.31, None), (1.29, "warn"), (1.01, "warn"), (0.99, "fail")])
def test_the_valve_must_follow_on_its_own_spring(train, mass, elastic, factor, status):
    """The shorter flank pulls hardest, at the nose."""
    spring = PRELOAD + RATE * (HEIGHT - LASH)
    speed = 30 / math.pi * math.sqrt(spring / factor / (mass * HEIGHT / 2 * (180 / FALL) ** 2))
    load = {"external_force": 3000} if train == "push rod" else {"external_torque": 50}
    cam = plain(train, speed=speed, loads=load, train=elastic)
    assert verdict(cam, "valve-alone") == (status and (status, spring * (1 - 1 / factor), 0))
    assert recheck(plain(train, speed=speed), "valve-alone") is None
    assert elastic or not status or float_answer(camstudio.analyze(cam))[0] == status


@pytest.mark.parametrize(("centreline", "rest"), [(120, 180), (-100, None), (None, None)])
def test_the_long_rest_must_be_the_one_round_firing(centreline, rest):
    """Firing is at 180° of the cam, between lobes at 120° and 210°, or at 290°, in the rest of 140°."""
    rows = [("harmonic", 60, 6), ("harmonic", 60, -6), ("dwell", 90, 0), ("harmonic", 5, 0.3), ("harmonic", 5, -0.3)]
    cam = plain(segments=[*rows, ("dwell", 140, 0)], valve={"lash": 0, "centreline": centreline})
    assert verdict(cam, "valve-timing") == (rest and ("warn", rest, 270))


def engine(centrelines, span=140, stated=True):
    one = machine_of(lobes((span, None), centreline=0 if stated else None))
    axes = (replace(one.axes[0], name=name, delay=(at - span) / 2 % 360) for name, at in centrelines.items())
    return replace(one, axes=tuple(axes))


def warnings(analysis):
    found = [[check for check in each.analysis.checks if check.id == "valve-timing"] for each in analysis.axes]
    assert all(each.status != "pass" for each, checks in zip(analysis.axes, found, strict=True) if checks)
    return [(pytest.approx(checks[0].value, abs=1e-6), checks[0].limit) if checks else None for checks in found]


@pytest.mark.parametrize("stated", [True, False])
@pytest.mark.parametrize(
    ("centrelines", "span", "wanted"),
    [
        ({"intake 1": 108, "exhaust 1": -110, "intake 2": 468, "exhaust 2": 250}, 140, [None] * 4),
        ({"intake 1": 108, "intake 2": 468}, 140, [None] * 2),
        ({"front": 108, "rear": 468}, 140, [None] * 2),
        ({"intake": -110, "exhaust": 108}, 140, [(251, 150)] * 2),
        ({"intake": 108, "exhaust": 108}, 140, [(0, 60)] * 2),
        ({"intake": 60, "exhaust": -60}, 140, [None] * 2),
        ({"intake": 59, "exhaust": -60}, 140, [(59.5, 60)] * 2),
        ({"intake": 150, "exhaust": -150}, 140, [None] * 2),
        ({"intake": 151, "exhaust": -150}, 140, [(150.5, 150)] * 2),
        ({"intake": 130, "exhaust": -130}, 200, [None] * 2),
        ({"intake": 131, "exhaust": -130}, 200, [(59, 60)] * 2),
        ({"front": 108, "rear": 468}, 230, [(260, 270)] * 2),
    ],
)
def test_a_machines_valves_are_judged_in_pairs(centrelines, span, wanted, stated):
    assert warnings(camstudio.analyze(engine(centrelines, span, stated))) == wanted


def test_the_verdict_follows_an_edit_of_the_partner():
    good = analyze_machine(engine({"intake": 468, "exhaust": 250}))
    bad = analyze_machine(with_axis(good.machine, 1, delay=good.machine.axes[0].delay), good)
    assert warnings(bad) == [(0, 60)] * 2
    assert analyze_machine(bad.machine, bad).axes == bad.axes
    assert warnings(analyze_machine(good.machine, bad)) == warnings(good) == [None] * 2
    alone = analyze_machine(replace(good.machine, axes=good.machine.axes[:1]), good)
    assert warnings(alone) == [(0, 30)]

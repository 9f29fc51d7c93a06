"""The figures in the checks of a valve's own spring and of its timing, worked by hand."""

import math

import pytest
from msgspec.structs import replace

import camstudio
from camstudio.analysis.analyze import recheck
from camstudio.analysis.checks.valve_timing import short_rest
from camstudio.analysis.criterion import criteria
from camstudio.design.machine_edits import machine_of
from tests.valve.by_hand import FALL, FLOAT_SPEED, HEIGHT, LASH, PRELOAD, RATE, RISE, plain, traced
from tests.valve.test_shut_valve import lobes, verdict
from tests.valve.test_valve_and_partner import engine, warnings

RATIO, SPEED = 1.6, 4200
NOSE = HEIGHT / 2 * (180 / FALL) ** 2 * (SPEED * math.pi / 30) ** 2  # mm/s², on the shorter flank
SPRING, INERTIA = PRELOAD + RATE * (HEIGHT - LASH), 0.1e-3 * NOSE  # 551.6 N and 509.6 N


def push_rod(speed=SPEED, loads=None, **tables):
    """The check applies however light the load on the lifter is."""
    return plain("push rod", speed=speed, loads={"external_force": 0.5} | (loads or {}), **tables)


def over_the_nose(force):
    return {"work": [{"from": 1, "to": 149, "force": force}]}


AT_THE_NOSE = {
    "the spring alone": ({}, SPRING, INERTIA),
    "a spring at the lifter": (
        {"valve": {"spring_at": "follower"}},
        (PRELOAD + RATE * (HEIGHT - LASH) / RATIO) / RATIO,
        INERTIA,
    ),
    "all the mass at the lifter": ({"tool": {"mass": None}, "loads": {"mass": 0.3}}, SPRING, 0.3e-3 * NOSE / RATIO**2),
    "a force that closes": ({"tool": {"force": 50}}, SPRING + 50, INERTIA),
    "a force that opens": ({"tool": {"force": -50}}, SPRING, INERTIA + 50),
    "work that closes": ({"loads": over_the_nose(70)}, SPRING, INERTIA),
    "work that opens": ({"loads": over_the_nose(-70), "tool": {"force": 50}}, SPRING + 50, INERTIA + 70),
}


@pytest.mark.parametrize("case", AT_THE_NOSE)
def test_what_the_valve_has_and_needs_at_the_nose(case):
    tables, has, needs = AT_THE_NOSE[case]
    check = recheck(push_rod(**tables), "valve-alone")
    assert check.status == ("fail" if needs > has else "warn")
    assert (check.value, check.aim, check.angle) == pytest.approx((has - needs, 0.3 * needs, RISE))
    assert check.message.startswith("The valve floats" if needs > has else "The valve is short of a margin of 1.3")
    assert f"needs {needs:.0f} N to follow, and has {has:.0f} N" in check.message


def test_the_margin_is_the_share_of_the_spring_that_is_spare():
    assert criteria()["valve-alone"].margin(traced(push_rod())).min() == pytest.approx(1 - INERTIA / SPRING)


def two_steps(low, high, scale=1.0):
    """A valve with no mass is pulled open on dwells at 2 mm and 6 mm, where its spring gives 364 N and 512 N."""
    rows = [("harmonic", 30, 2), ("dwell", 30, 0), ("harmonic", 30, 4), ("dwell", 30, 0), ("harmonic", 60, -6)]
    work = [{"from": 40, "to": 50, "force": -low * scale}, {"from": 100, "to": 110, "force": -high * scale}]
    loads = {"mass": 0, "preload": PRELOAD * scale, "spring_rate": RATE * scale, "work": work}
    return push_rod(loads=loads, segments=[*rows, ("dwell", 180, 0)], valve={"lash": 0}, tool={"mass": None})


@pytest.mark.parametrize("scale", [1, 1e-4])
def test_the_worst_place_is_where_the_spring_is_outdone_by_the_greatest_factor(scale):
    """728 N is twice the spring's force. 1,000 N is less than twice, though it exceeds it by more."""
    check = recheck(two_steps(728, 1000, scale), "valve-alone")
    assert (check.status, check.value) == ("fail", pytest.approx(-364 * scale))
    assert 40 <= check.angle <= 50


def test_a_spring_that_is_just_enough_does_not_fail():
    assert verdict(two_steps(364, 100), "valve-alone") == ("warn", 0, 0)


def test_a_valve_that_needs_no_force_follows_with_no_spring():
    assert verdict(two_steps(0, 0, scale=0), "valve-alone") is None


def test_a_load_on_a_bucket_is_a_load_on_its_valve():
    assert verdict(plain(speed=1.1 * FLOAT_SPEED, loads={"external_force": 3000}), "valve-alone") is None


def test_the_rest_round_firing_may_run_through_the_cams_zero():
    """The nose is at 255° of the cam, so firing is at 15°: 60° after the lobe ends, and 30° before the bump."""
    bump = [("dwell", 45, 0), ("harmonic", 5, 0.3), ("harmonic", 5, -0.3), ("dwell", 140, 0)]
    rows = [*bump, ("harmonic", 60, 6), ("harmonic", 60, -6), ("dwell", 45, 0)]
    assert verdict(plain(segments=rows, valve={"lash": 0, "centreline": 120}), "valve-timing") == ("warn", 180, 270)


@pytest.mark.parametrize(("span", "rest"), [(225, None), (225.1, 269.8)])
def test_the_rest_that_every_cylinder_needs(span, rest):
    found = short_rest(traced(lobes((span, None))))
    assert (found and found.value) == (rest and pytest.approx(rest))


@pytest.mark.parametrize(
    ("centrelines", "span", "wanted"),
    [
        ({"intake": 108, "front": 108}, 140, [None, None]),
        ({"intake": 108, "exhaust 1": 68, "exhaust 2": -110}, 140, [None, (20, 60), None]),
        ({"intake": 151, "exhaust": -150}, 140, [(150.5, 150)] * 2),
    ],
)
def test_a_valves_partner_is_the_named_one_nearest_the_usual_separation(centrelines, span, wanted):
    assert warnings(camstudio.analyze(engine(centrelines, span))) == wanted


def test_a_cam_with_no_valve_is_no_partner():
    """So the one valve is judged against firing, at which it is wide open."""
    machine = engine({"intake": 360})
    pump = replace(machine_of(replace(lobes((140, None)), valve=None)).axes[0], name="pump")
    assert warnings(camstudio.analyze(replace(machine, axes=(*machine.axes, pump)))) == [(0, 30), None]


def timing_of_first(machine):
    return next(check for check in camstudio.analyze(machine).axes[0].checks if check.id == "valve-timing")


@pytest.mark.parametrize(
    ("intake", "words", "swapped"), [(250, "180.0° cam after", False), (251, "179.5° cam before", True)]
)
def test_a_separation_is_told_the_shorter_way_round(intake, words, swapped):
    message = timing_of_first(engine({"intake": intake, "exhaust": -110})).message
    assert (f"is {words} that of" in message, "swapped" in message) == (True, swapped)


def test_two_valves_may_never_be_shut_together():
    """Lobes of 220° that are 150° apart cover 370° of the cam."""
    check = timing_of_first(engine({"intake": 150, "exhaust": -150}, 220))
    assert (check.value, check.limit) == (0, 60)
    assert "only 0.0° crank at a stretch, and firing needs at least 60°" in check.message

"""How margins become one check, and how its figures are put into words."""

import numpy as np
import pytest

from camstudio.analysis.analyze import analyze, hurried, pending_words, sketching
from camstudio.analysis.check import Check, digits_apart, listed, over
from camstudio.analysis.criterion import Criterion, Finding
from camstudio.design import units as u
from tests.analysis import eccentric
from tests.valve import by_hand


class Probe(Criterion):
    """With no id of its class, it stays out of the registry."""

    title = "Probe"

    def __init__(self, value, **traits):
        vars(self).update(traits, id="probe", value=value)

    def margin(self, trace):
        return self.value(trace)

    def describe(self, trace, verdict):
        value = self.value(trace)
        return None if value is None else Finding("The room.", value, advice="Mend it.", results={"room": value})


def test_the_worse_of_two_speeds_speaks_with_the_results_of_the_designs():
    probe = Probe(lambda trace: -2.0 if trace.is_idling else 3.0, at_idle_too=True)
    check = probe.check(by_hand.traced(by_hand.plain()))
    assert (check.status, check.value, check.results) == ("fail", -2, {"room": 3})
    assert check.message == "At idle: the room. Mend it."


@pytest.mark.parametrize(("inner", "outer", "worst"), [(2.0, None, 2), (None, 3.0, 3), (2.0, -3.0, -3), (None,) * 3])
def test_the_worst_wall_that_has_anything_to_say_speaks(inner, outer, worst):
    probe = Probe(lambda trace: outer if trace.mechanism.wall.opposes else inner, on_every_surface=True)
    check = probe.check(eccentric.traced("groove"))
    assert (check and check.value) == worst


@pytest.mark.parametrize(("slow", "hurry"), [(False, True), (True, False), (True, True)])
def test_only_a_slow_check_waits_and_only_in_a_hurry(slow, hurry):
    probe = Probe(lambda trace: 1.0, **({"is_slow": lambda trace: True} if slow else {}))
    assert probe.check(eccentric.traced(), hurry).pending == (slow and hurry)
    assert probe.awaited.pending


@pytest.mark.parametrize(("quantity", "unit"), [(u.ANGLE, "deg"), (u.FORCE, "N")])
def test_a_checks_unit_is_plain_text(quantity, unit):
    assert Probe(None, quantity=quantity).unit(eccentric.cam()) == unit


def test_a_completed_sketch_leaves_nothing_pending():
    design = by_hand.plain(train=by_hand.ELASTIC)
    with hurried():
        assert analyze(design).pending
    with sketching():
        sketch = analyze(design)
    assert pending_words(sketch) == "Checking the rest…"
    assert sketch.complete().pending == ()


@pytest.mark.parametrize(
    ("status", "marginal", "refused"), [("fail", False, True), ("warn", True, True), ("warn", False, False)]
)
def test_a_failure_or_a_want_of_margin_is_unacceptable(status, marginal, refused):
    assert Check("id", "Title", status, "", marginal=marginal).unacceptable == refused


@pytest.mark.parametrize(
    ("value", "limit", "text"), [(None, 2, "1.235 N"), (2, None, "1.235 N"), (1.23456, 1.23459, "1.23457 N")]
)
def test_a_value_is_shown_with_the_digits_that_tell_it_from_its_limit(value, limit, text):
    assert Check("id", "Title", "pass", "", value, limit, "N").show(1.234567) == text
    assert [digits_apart(1, each) for each in (2, 1, 1.0001, 1.00000001)] == [4, 4, 5, 9]


def test_a_long_list_counts_the_rest():
    assert listed("abcdefg") == "a, b, c and 4 more"


@pytest.mark.parametrize(
    ("ranges", "text"),
    [
        (((0.0, 360.0),), "all the way round"),
        (((20.1234, 21.1234),), "from 20.1° to 21.1°"),
        (((20.1234, 20.4321),), "from 20.123° to 20.432°"),
        (((20.1234, 20.1234),), "at 20.1°"),
        (((1, 1), (2, 2), (3, 3), (4, 4)), "at 1°, at 2° and 2 more"),
    ],
)
def test_ranges_in_words(ranges, text):
    assert over(ranges) == text


def test_a_check_says_on_which_wall_and_over_which_angles_it_is_broken():
    probe = Probe(lambda trace: 1.0, on_every_surface=True, quantity=u.FORCE)
    probe.margin = lambda trace: np.abs(trace.angle - 100) - (20 if trace.mechanism.wall.opposes else -1)
    check = probe.check(eccentric.traced("groove"))
    assert (check.message, check.unit) == ("On the outer wall: the room. Mend it.", "N")
    assert check.ranges == (pytest.approx((80, 120)),)
    assert probe.check(eccentric.traced()).message == "The room."


def test_a_want_of_margin_on_one_wall_outranks_a_caution_on_the_other():
    probe = Probe(lambda trace: 2.0 if trace.mechanism.wall.opposes else 1.0, on_every_surface=True)
    probe.reserve = lambda trace: -1.0 if trace.mechanism.wall.opposes else 1.0
    probe.caution = lambda trace: -1.0
    check = probe.check(eccentric.traced("groove"))
    assert (check.status, check.marginal, check.value) == ("warn", True, 2)

"""A plastic has a strength, but no rule turns it into a surface's. The checks say what to give."""

import pytest

from tests.support import analysed

ACETAL = {"elastic_modulus": 3000, "poisson_ratio": 0.35, "tensile_strength": 70}
STEEL = "steel-1040-tempered"


def messages(cam, follower, **limits):
    analysis = analysed(
        speed=300,
        loads={"mass": 0.2, "preload": 50},
        cam={"width": 12, "material": cam},
        follower={"material": follower},
        limits={"life": 100, **limits},
    )
    return [analysis.check(name).message for name in ("contact-stress", "surface-life")]


@pytest.mark.parametrize(
    ("cam", "follower", "limits", "whose"),
    [
        (ACETAL, STEEL, {}, "the cam's"),
        (STEEL, ACETAL, {}, "the follower's"),
        (ACETAL, ACETAL, {}, "the cam's and the follower's"),
        (ACETAL, ACETAL, {"contact_stress": 60}, "the cam's and the follower's"),
    ],
)
def test_it_asks_for_an_allowable_stress(cam, follower, limits, whose):
    for message in messages(cam, follower, **limits):
        assert f"To judge {whose} surface, give an allowable stress" in message
        assert "no strength" not in message
        assert "with a strength" not in message


def test_and_no_more_once_that_is_given():
    for message in messages(ACETAL | {"allowable_stress": 60}, STEEL):
        assert "the cam should last" in message or "The cam's surface should last" in message
        assert "to judge" not in message.lower()

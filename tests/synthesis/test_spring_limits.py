"""Less room can only take springs away, so it never leads to a sound one that the free search missed."""

import math
import random

import pytest

import camstudio
from camstudio.synthesis.spring_design import design_spring
from tests.support import design


def cam(speed, mass, lift, stiffness, law="cycloidal"):
    return camstudio.analyze(
        design(
            segments=[(law, 120, lift), ("dwell", 60, 0), (law, 120, -lift), ("dwell", 60, 0)],
            speed=speed,
            loads={"mass": mass},
            train=stiffness and {"stiffness": stiffness, "damping_ratio": 0.05},
        )
    )


def finds_a_sound_spring(analysis, diameter=math.inf, length=math.inf, peened=False):
    try:
        after = camstudio.analyze(design_spring(analysis, "music-wire", diameter, length, peened=peened))
    except camstudio.Refused:
        return False
    return not any(each.broken for each in after.checks if each.id.startswith("spring-") or each.id == "contact-loss")


def drawn(seed):
    draw = random.Random(seed)
    analysis = cam(
        draw.randrange(400, 2000, 50),
        draw.choice([0.1, 0.2, 0.4, 1.0]),
        draw.choice([6, 12, 20]),
        draw.choice([None, 8000, 30000]),
        draw.choice(["cycloidal", "poly-345", "modified-sine"]),
    )
    return analysis, [(draw.uniform(18, 45), math.inf), (math.inf, draw.uniform(40, 110))], draw.random() < 0.5


@pytest.mark.parametrize("peened", [False, True])
def test_a_spring_that_draws_a_caution_on_surge_gives_way_to_one_that_does_not(peened):
    assert finds_a_sound_spring(cam(1200, 0.4, 12, 8000), peened=peened)


@pytest.mark.parametrize("seed", range(6))
def test_a_limit_finds_no_sound_spring_that_the_free_search_missed(seed):
    analysis, rooms, peened = drawn(seed)
    if not finds_a_sound_spring(analysis, peened=peened):
        assert not [room for room in rooms if finds_a_sound_spring(analysis, *room, peened)]

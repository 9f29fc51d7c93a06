"""Where the velocity steps up, the roller leaves a seat in its own shape. That seat alone may cut through a neck."""

import math

import pytest

from camstudio.synthesis.design_map import design_map
from tests.support import analysed

RADIUS, FLANK = 10, 30
FOOT = RADIUS / math.sin(math.radians(FLANK + 1))  # the prime radius at which the seat reaches the lobe's centre line
LOBE = [("H-2", FLANK, 300), ("dwell", 2, 0), ("H-3", FLANK, -300), ("dwell", 358 - 2 * FLANK, 0)]


def lobed(room, first=0, rotation="ccw"):
    cam = {"base_radius": room * FOOT - RADIUS, "bore": 1, "rotation": rotation}
    return analysed(segments=LOBE[first:] + LOBE[:first], cam=cam, follower={"radius": RADIUS})


@pytest.mark.parametrize(("first", "rotation"), [(0, "ccw"), (1, "cw"), (3, "ccw")])
def test_a_neck_is_cut_once_the_seats_at_its_feet_meet(first, rotation):
    assert lobed(1.01, first, rotation).check("undercut").status == "pass"
    check = lobed(0.99, first, rotation).check("undercut")
    assert check.status == "fail"
    assert sum(high - low for low, high in check.ranges) == pytest.approx(2 * FLANK + 2, abs=0.6)


def test_the_map_sees_the_seats_of_every_variant():
    spans = {"base_radius": (FOOT - RADIUS - 0.2, FOOT - RADIUS + 0.2), "radius": (RADIUS - 0.01, RADIUS + 0.01)}
    found = design_map(lobed(1.01), spans, 2)
    assert sorted(found.checks[each] == "undercut" for each in found.failing.ravel()) == [False, False, True, True]

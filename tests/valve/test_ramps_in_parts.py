"""A ramp that is built of several segments is as high as its last."""

import pytest

from camstudio.analysis.analyze import recheck
from tests.valve.trains import ramped


@pytest.mark.parametrize(
    ("opening", "closing", "lash", "height"),
    [
        ([0.1, 0.21], [0.33], 0.31, None),
        ([0.1, 0.21], [0.33], 0.32, 0.31),
        ([0.4], [0.1, 0.13, 0.06], 0.32, 0.29),
        ([0.1], [0.1, 0.21], 0.3, 0.1),
    ],
)
def test_a_lash_beyond_the_last_part_warns(opening, closing, lash, height):
    rows = [("constant-velocity", 11, each) for each in opening] + [("cycloidal", 70, 6 - sum(opening))]
    rows += [("cycloidal", 70, sum(closing) - 6)] + [("constant-velocity", 11, -each) for each in closing[::-1]]
    rows.append(("dwell", 360 - sum(each[1] for each in rows), 0))
    check = recheck(ramped(speed=130, valve={"lash": lash}, segments=rows), "valve-seating")
    assert (check.status, f"ramp's {height} mm" in check.message) == (("warn", True) if height else ("pass", False))

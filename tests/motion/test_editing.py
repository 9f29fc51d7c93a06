from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from camstudio import DesignError
from camstudio.exchange.clipboard import pasted, segment_cells
from camstudio.motion import editing
from camstudio.motion.cycle import gap_of
from camstudio.motion.program import Program
from tests.support import design


@given(
    st.sampled_from(["double-dwell", "feed", "flat-tappet"]),
    st.lists(st.tuples(st.integers(0, 7), st.integers(0, 99), st.floats(-200, 200)), max_size=12),
)
def test_any_run_of_edits_can_be_closed(name, edits):
    segments = design(name).segments
    for kind, place, amount in edits:
        index, amount = place % len(segments), round(amount, 2)
        with suppress(DesignError):
            if kind == 0:
                segments = editing.slid(segments, index, index + place % 2, amount, 1)
            elif kind == 1:
                segments = editing.raised(segments, [index], amount)
            elif kind == 2:
                segments = editing.split(segments, index, segments[index].span / 3)
            elif kind == 3:
                segments = editing.inserted(segments, index)
            elif kind == 4:
                segments = editing.closed(editing.deleted(segments, [index]), 0)
            elif kind == 5:
                typed = replace(segments[index], span=abs(amount) * 1.7 + 1)
                segments = editing.closed(editing.swapped(segments, index, typed), index)
            elif kind == 6:
                segments = editing.closed(
                    editing.swapped(segments, index, editing.with_lift(segments[index], amount)), index
                )
            else:
                segments = editing.reordered(segments, index, 0)
        assert not gap_of(segments)
        assert Program(segments).stroke >= 0


def test_parameters_survive_a_spreadsheet_with_decimal_commas():
    points = {"points": [{"at": 0.25, "displacement": 1.5}]}
    source = design(segments=[("spline", 120.5, 4.25, points), ("scca", 239.5, -4.25, {"b": 0.1, "inflection": 0.4})])
    text = "\n".join("\t".join(cells) for cells in segment_cells(source.segments, ","))
    assert pasted(design(), text, 0, 0) == source.segments


def test_a_column_of_numbers_pastes_into_its_column():
    assert [segment.span for segment in pasted(design(), "100,5\n79,5\n", 0, 2)] == [100.5, 79.5, 120, 60]


def test_a_headings_unit_and_a_column_of_starts():
    found = pasted(
        design(),
        "Law;Start, °;Lift [in]\n"
        + "".join(f"harmonic;{a};{(-1) ** n}\n" for n, a in enumerate((0, 60, 90, 120, 180, 270))),
        0,
        0,
    )
    assert [(segment.span, abs(segment.lift)) for segment in found] == [
        (span, 25.4) for span in (60, 30, 30, 60, 90, 90)
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [("Law\tAngle\tRise\ndwell\t9\t0", '"Angle" is not known'), ("dwell\t90\t10", "a dwell has no lift")],
)
def test_a_paste_is_not_guessed_at(text, words):
    with pytest.raises(DesignError, match=words):
        pasted(design(), text, 0, 0)


def test_splitting_a_rise_does_not_stop_the_follower():
    before = design(segments=[("poly-345", 120, 25), ("poly-345", 240, -25)]).segments
    whole, parts = Program(before), Program(editing.split(before, 0, 30))
    assert parts.at(parts.stations([15, 30, 80]))[:3] == pytest.approx(
        whole.at(whole.stations([15, 30, 80]))[:3], rel=1e-3
    )

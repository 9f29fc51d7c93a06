"""The engine's short cuts, each against the long way round or a closed form."""

import math
from pathlib import Path

import numpy as np
import pytest

import camstudio
from camstudio import arrays
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import sampled, surface_traces
from camstudio.design.model import Segment
from camstudio.design.resources import RESOURCES
from camstudio.geometry.parts import Bar
from camstudio.motion.pieces import Formula, Piece
from camstudio.motion.program import Program, Stations
from camstudio.motion.reach import reach_of
from camstudio.synthesis.survey import Survey

HARMONIC = Segment("harmonic", 180, 10), Segment("harmonic", 180, -10)


def test_the_array_helpers_do_what_numpy_does():
    values = np.random.default_rng(1).normal(size=(2, 7))
    assert (arrays.following(values) == np.roll(values, -1, axis=-1)).all()
    assert (arrays.preceding(values) == np.roll(values, 1, axis=-1)).all()
    assert (arrays.differences(values) == np.diff(values)).all()
    assert (arrays.clipped(values, -0.5, 0.2) == np.clip(values, -0.5, 0.2)).all()
    assert np.isnan(arrays.where_above_zero(np.array([1.0, 0.0, -1.0]))).tolist() == [False, True, True]


def test_a_formula_at_one_place():
    sine, cosine = math.sin(1.1), math.cos(1.1)  # of 1 + u⁴ + 3·sin(2u + 0.1), at ½
    expected = [1.0625 + 3 * sine, 0.5 + 6 * cosine, 3 - 12 * sine, 12 - 24 * cosine]
    assert Formula((1, 0, 0, 0, 1), [(3, 2, 0.1)]).at(0.5) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("way", [1, -1], ids=["in order", "out of order"])
def test_many_stations_in_any_order(way):
    program, angle = Program(HARMONIC), np.linspace(0, 359, 300)[::way]
    sine, cosine = np.sin(np.radians(angle)), np.cos(np.radians(angle))
    expected = 5 * np.array([1 - cosine, sine, cosine, -sine])
    assert program.at(program.stations(angle)) == pytest.approx(expected, abs=1e-12)


def test_a_crossing_is_found_from_a_bracket_whose_end_has_no_slope():
    assert Program(HARMONIC).pieces.crossing(0, 0, 2.5, 0.0, 180.0, (-2.5, 7.5)) == pytest.approx(60, abs=1e-9)


@pytest.mark.parametrize(
    ("powers", "expected"),
    [((0, 0, 0, 10, -15, 6), (0, 1)), ((0, 4, -3, 0, 0), (0, 4 / 3)), ((0, -1, 0, 0, 2), (-3 / 8, 1))],
)
def test_a_polynomials_reach(powers, expected):
    assert reach_of(Segment("blend", 90, 1), (Piece(Formula(powers)),)) == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize("name", ["10-groove", "11-conjugate", "15-barrel-arm"])
def test_surfaces_that_are_sampled_together_each_have_their_own_peaks(name):
    mechanism = Mechanism(camstudio.load(RESOURCES / "examples" / f"{name}.cam.toml"))
    traces = surface_traces(sampled(mechanism))
    assert traces[1:] == [sampled(each) for each in mechanism.others]
    for trace in traces:
        track, top = trace.mechanism.track, np.abs(trace.contact.pressure_angle).argmax()
        around = Stations(trace.stations.piece[[top] * 3], trace.angle[top] + np.array([-1e-3, 0, 1e-3]))
        before, at, after = np.abs(track.contact(around).pressure_angle)
        assert before < at > after
        assert at == pytest.approx(abs(trace.contact.pressure_angle[top]), rel=1e-12)


def test_a_flat_faces_offset_can_be_mapped_though_it_leaves_the_cams_life_alone():
    design = camstudio.load(Path(__file__).parents[1] / "verdicts" / "flat-sliding-no-friction.cam.toml")
    first, second = Survey(camstudio.analyze(design)).run({"offset": np.array([0.0, 4.0])}).margins["surface-life"]
    assert first == pytest.approx(second, rel=1e-5)


def test_what_is_clear_of_a_bars_line():
    points = np.array([2 + 3j, 2 - 3j, 8 + 4j, 8 - 4j, -1 + 0j])
    assert Bar(0j, 5 + 0j, 1.0, 1.0).clear_of_line(points) == pytest.approx([3, 0, 5, 3, 1])

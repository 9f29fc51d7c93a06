"""What the manual's examples import, or are handed, cannot be changed in place. The analysis shares it."""

from dataclasses import FrozenInstanceError, dataclass, fields, replace

import pytest

from camstudio.analysis.check import Subject
from camstudio.analysis.criterion import Finding, Verdict
from camstudio.analysis.remedy_options import less
from camstudio.design.units import LENGTH
from camstudio.exchange.options import Options, Request
from camstudio.geometry.cam_motions import Rotation
from camstudio.geometry.walls import Section
from camstudio.motion.timetable import Timetable
from tests.support import analysed


def test_they_are_frozen_dataclasses():
    analysis = analysed("elastic", speed=3000)
    state, table = analysis.at([10, 50]), Timetable(analysis.design)
    results = [analysis.checks[0], state.forces, state.output, state.starting, state.contact.linkage]
    recipes = [Finding(""), Verdict("pass", (), False), less("cam", "base_radius"), LENGTH, Subject("a", "A", "")]
    for each in [*results, table, table.gap, *recipes, Rotation(1), Section("", 0), Request(Options(), ".xy")]:
        with pytest.raises(FrozenInstanceError):
            setattr(each, fields(each)[0].name, None)


def test_a_new_kind_of_cam_can_derive_a_frozen_motion():
    @dataclass(frozen=True)
    class Geared(Rotation):
        ratio: float = 2.0

    assert replace(Geared(1), sense=-1) == Geared(-1, 2.0)

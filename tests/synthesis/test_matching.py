import json

import pytest
from msgspec.structs import replace

import camstudio
from camstudio.cli import main
from camstudio.design.wording import law_name
from camstudio.motion.laws import LAWS
from camstudio.synthesis.choosing import Fit, candidates
from camstudio.synthesis.matching import matched
from tests.support import design, path_of, printed


def continuity(segments):
    return camstudio.analyze(replace(design(), segments=segments)).check("continuity").status


def test_case_e(tmp_path):
    """Lozano (2007), with lifts of our own."""
    assert continuity(design("feed").segments) == "fail"
    assert main(["match", str(path_of("feed")), "-o", str(tmp_path / "out.cam.toml")]) == 0
    segments = camstudio.load(tmp_path / "out.cam.toml").segments
    assert [segment.span for segment in segments] == [printed(x) for x in ("47.338", "78.897", "61.966", "171.798")]
    assert continuity(segments) == "pass"
    assert matched(segments) == segments


def feed(locked=()):
    rows = [("C-1", 30, 3), ("constant-velocity", 60, 12), ("C-2", 40, 6), ("dwell", 50, 0), ("cycloidal", 180, -21)]
    return design(segments=[(*row, {"locked": index in locked}) for index, row in enumerate(rows)]).segments


def test_dwells_and_locked_spans_stay_put():
    assert [segment.span for segment in matched(feed([1]))] == pytest.approx([30, 60, 60, 50, 160])
    assert [segment.span for segment in matched(feed([4]))] == pytest.approx([26, 52, 52, 50, 180])


def test_two_locks_that_disagree():
    with pytest.raises(camstudio.Refused, match=r"joint at 90°.*both fixed. With blend for segment 3"):
        matched(feed([1, 2]))


def test_no_solution_names_the_joint_and_a_law_that_works(tmp_path, capsys):
    camstudio.save(
        design(segments=[("harmonic", 120, 9), ("P-2", 120, -9), ("dwell", 120, 0)]), tmp_path / "a.cam.toml"
    )
    assert main(["match", str(tmp_path / "a.cam.toml"), "-o", str(tmp_path / "b.cam.toml")]) == 1
    message = capsys.readouterr().err
    assert "joint at 0°" in message
    named = message.split("With ")[1]
    law = max((each for each in LAWS if named.startswith(f"{law_name(each)} ")), key=len)
    assert continuity(matched(design(segments=[(law, 120, 9), ("P-2", 120, -9), ("dwell", 120, 0)]).segments)) == "pass"
    assert not (tmp_path / "b.cam.toml").exists()


@pytest.mark.parametrize("name", ["double-dwell", "flat-tappet"])
def test_the_pickers_verdicts_are_the_continuity_checks(name):
    segments = design(name).segments
    found = candidates(segments, 0)
    assert [each.fit for each in found] == sorted(each.fit for each in found)
    for each in found:
        if each.segment.lift and each.fit != Fit.OTHER_WAY:
            assert (continuity((each.segment, *segments[1:])) == "pass") == (each.fit == Fit.SMOOTH), each


def test_the_laws_command(capsys):
    assert main(["laws", "--json"]) == 0
    laws = {law["name"]: law for law in json.loads(capsys.readouterr().out)}
    assert len(laws) == 38
    assert [laws["C-4"][key] for key in ("cv", "ca", "cj")] == [2, printed("3.1416"), printed("9.870")]
    assert laws["blend"]["cv"] is None

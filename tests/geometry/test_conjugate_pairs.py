"""A conjugate pair that is built from its DXF and its stated setting has the play that was asked for."""

import math
from pathlib import Path

import ezdxf
import numpy as np
import pytest

import camstudio
from camstudio.design.edits import with_values
from tests.support import FOLLOWERS, design, distance, flattened, follower, printed

PLAY = Path(__file__).parent.parent / "verdicts" / "conjugate-play.cam.toml"


def exported(cam, folder):
    """The two outlines, and the notes."""
    camstudio.export(cam, folder / "pair.dxf", extras=["notes"])
    space = ezdxf.readfile(folder / "pair.dxf").modelspace()
    outlines = [flattened(space.query(f'*[layer=="{name}"]')[0], 2e-4) for name in ("PROFILE", "PROFILE_2")]
    return outlines, " ".join(text.dxf.text for text in space.query("TEXT"))


def gaps(cam, outlines, angles):
    """From each tip of one rigid follower to its own cam, with the first tip making the design's motion."""
    analysis, f = camstudio.analyze(cam), cam.follower
    radii = [0.0, 0.0] if f.tip in ("flat", "knife") else [f.radius, f.second_radius or f.radius]
    prime, found = cam.cam.base_radius + radii[0], []
    for angle, lift in zip(angles, analysis.at(angles).motion[0], strict=True):
        turned = [
            each * np.exp(1j * math.radians(angle) * (1 if cam.cam.rotation == "ccw" else -1)) for each in outlines
        ]
        if f.motion == "translating":
            height = lift + (prime if f.tip == "flat" else math.sqrt(prime**2 - f.offset**2))
            tips = f.offset + 1j * np.array([height, height - analysis.results["tip_spacing"]])
            normals = np.array([1j, -1j])
        else:
            pivot, arms = f.pivot_distance, np.array([f.arm_length, f.second_arm_length or f.arm_length])
            if f.tip == "flat":
                rest = math.asin((prime + f.face_offset) / pivot)
            else:
                rest = math.acos((pivot**2 + arms[0] ** 2 - prime**2) / (2 * pivot * arms[0]))
            along = -np.exp(-1j * (rest + np.radians([lift, lift - analysis.results["arm_angle"]])))
            normals, tips = along * [-1j, 1j], pivot + arms * along
            if f.tip == "flat":
                tips = pivot - normals * [f.face_offset, f.second_face_offset or f.face_offset]
        found.append(
            [
                ((tip - outline) * normal.conjugate()).real.min()
                if f.tip == "flat"
                else distance(tip, outline) - radius
                for tip, normal, outline, radius in zip(tips, normals, turned, radii, strict=True)
            ]
        )
    return np.array(found).T


def test_the_angle_between_the_arms_is_stated_and_the_play_is_in_the_parts(tmp_path):
    cam = camstudio.load(PLAY)
    tight = with_values(cam, {("cam", "clearance"): None})
    for each, play in ((tight, 0.0), (cam, 0.1)):
        assert camstudio.analyze(each).results["arm_angle"] == printed("71.124")
        outlines, notes = exported(each, tmp_path)
        first, second = gaps(each, outlines, np.arange(0, 360, 7.0))
        assert first == pytest.approx(0, abs=1.2e-3)
        assert second == pytest.approx(play, abs=1.2e-3)
        assert "Angle between the arms: 71.1237 deg" in notes


@pytest.mark.parametrize(("motion", "tip", "is_open"), [(*each, n % 3 == 1) for n, each in enumerate(FOLLOWERS)])
def test_every_follower_has_its_play_with_a_second_tip_of_its_own_size(motion, tip, is_open, tmp_path):
    sizes = follower(motion, tip, offset=4.0)
    sizes |= {"second_radius": 0.7 * (sizes["radius"] or 1), "second_face_offset": 9.0}
    if motion == "oscillating":
        sizes["second_arm_length"] = 0.9 * sizes["arm_length"]
    cam = design(
        segments=[("cycloidal", 170, 8), ("poly-345", 190, -8)][: 1 if is_open else 2],
        cam={
            "closure": "conjugate",
            "open": is_open,
            "second_base_radius": 46,
            "clearance": 0.25,
            "rotation": "cw" if is_open else "ccw",
        },
        follower=sizes,
    )
    outlines = exported(cam, tmp_path)[0]
    first, second = gaps(cam, outlines, np.linspace(2, 168 if is_open else 358, 17))
    assert first == pytest.approx(0, abs=1.2e-3)
    assert second == pytest.approx(0.25, abs=1.2e-3)
    assert distance(0, outlines[1]) == pytest.approx(46 - 0.25, abs=1.2e-3)


@pytest.mark.parametrize(
    ("path", "value"),
    [(("follower", "second_arm_length"), 20), (("follower", "second_radius"), 400), (("cam", "clearance"), 45)],
)
def test_a_second_cam_that_cannot_work_names_its_field(path, value):
    with pytest.raises(camstudio.DesignError, match=r"\.".join(path)):
        camstudio.analyze(with_values(camstudio.load(PLAY), {path: value}))

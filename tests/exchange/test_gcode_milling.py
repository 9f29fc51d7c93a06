"""Programs run on the simulated mill, against the mesh that camstudio exports for the same design."""

import math
import re

import numpy as np
import pytest

import camstudio
from tests import mill
from tests.solids import stl_triangles
from tests.support import follower_for, of_kind

HUB = {
    "bore": 22,
    "keyway": {"width": 10, "depth": 3.3, "angle": 40},
    "holes": {"count": 2, "diameter": 10, "circle": 50},
}
ONE_WAY = [("dwell", 20, 0), ("cycloidal", 130, 16), ("dwell", 30, 0)]
WEDGE = [("dwell", 60, 0), ("cycloidal", 240, 16), ("dwell", 60, 0)]
RADIUS = 4.0
SLIGHT = 0.06  # the mesh's tolerance, and the ridges between the mill's steps
CORNER = (math.sqrt(2) - 1) * RADIUS + SLIGHT


def made(kind, opened=False, cam=None, **changes):
    segments = (WEDGE if "linear" in kind else ONE_WAY) if opened else None
    return of_kind(kind, {"open": opened} | (cam or {}), segments=segments, **changes)


def exported(cam, folder, **options):
    options = {"cutter_diameter": 2 * RADIUS, "pass_depth": 6, "ramp": 10, "tolerance": 0.01} | options
    camstudio.export(cam, folder / "cam.stl", tolerance=0.01)
    said = camstudio.export(cam, folder / "cam.nc", **options)
    return (folder / "cam.nc").read_text(encoding="ascii"), said


def assert_entered_gently(taken):
    """No rapid cuts, and no move that cuts goes down more steeply than the ramp."""
    assert sum(count for _, count in taken) > 1000
    for move, count in taken:
        if count:
            assert move.code
            poses = move.poses(1, 54)
            run = np.hypot(np.diff(poses[:, 0]), np.diff(poses[:, 1]) - 54 * np.radians(np.diff(poses[:, 3]))).sum()
            assert move.start[2] - move.end[2] <= 1.05 * math.tan(math.radians(10)) * run + 2e-4


def stock_of(said, layers, top):
    """As the program asks for it."""
    x0, y0, x1, y1 = map(float, re.search(r"from X(\S+) Y(\S+) to X(\S+) Y(\S+)\. ", said.summary[1]).groups())
    return mill.Plate(complex(x0, y0), complex(x1, y1), 0.5, layers, top)


CUT_OUT = [
    ("disc", False, HUB, {"holes": True, "stock": 0.3}),
    ("disc", False, {"rotation": "cw", "bore": None}, {"milling": "conventional", "controller": "fanuc"}),
    ("disc", True, HUB, {"holes": True, "lead": 0, "stock": 0.3, "controller": "haas"}),
    ("conjugate", False, {"bore": None}, {"second": True, "depth": 12.5, "controller": "linuxcnc"}),
    ("linear", False, {}, {"stock": 0.3, "controller": "grbl"}),
    ("linear", True, {}, {"stock": 7}),
]


@pytest.mark.parametrize("tabs", [0, 3])
@pytest.mark.parametrize(("kind", "opened", "cam", "options"), CUT_OUT)
def test_a_plate_is_cut_out_and_held_to_the_end(kind, opened, cam, options, tabs, tmp_path):
    text, said = exported(made(kind, opened, cam), tmp_path, tabs=tabs, **options)
    top = 30 if options.get("second") else 12  # the mesh has the second cam half a width above the first
    block, freed = stock_of(said, [-11.95, -11.75, -10.6, -10.4, -7, -3, -0.2], top), []

    def look(move):
        if move.end[2] < -11.9 and not freed and block.pieces().max() > 1:
            freed.append(move)

    taken = block.run(text, RADIUS, look)
    assert_entered_gently(taken)
    part, off = block.designed(tmp_path / "cam.stl")
    assert off[part & ~block.metal].max(initial=0) < SLIGHT
    pieces = block.pieces()
    if tabs:
        assert not freed
        stubs = mill.ndimage.label(block.metal[2] & ~block.metal[3])
        assert (np.bincount(stubs[0].ravel())[1:] * 0.5**2 > 5 * 2 * RADIUS * 0.9).sum() == tabs
        pieces, layers = block.pieces(3), slice(3, None)
    else:
        # Only the move that parts it, and at most the last two cutter radii of that loop, cut anything after that.
        later = taken[[move is freed[0] for move, _ in taken].index(True) + 1 :]
        assert sum(np.linalg.norm(move.end - move.start) for move, count in later if count) <= 2 * RADIUS
        layers = slice(None)
    assert pieces.max() == 2
    left = (block.metal & ~part & (pieces > 0) & (pieces != pieces[0, 0]))[layers]
    has_corners = opened or "keyway" in cam
    assert off[layers][left].max(initial=0) < (CORNER if has_corners else SLIGHT)
    assert (off[layers][left] > SLIGHT).sum() / len(left) * 0.5**2 <= 4 * (1 - math.pi / 4) * RADIUS**2


@pytest.mark.parametrize(
    ("kind", "opened", "options"),
    [
        ("groove", False, {"holes": True, "stock": 0.3}),
        ("groove", True, {"stock": 0.3, "milling": "conventional"}),
        ("linear-groove", False, {"stock": 0.3}),
        ("linear-groove", True, {"cutter_diameter": 20.05, "controller": "haas"}),
    ],
)
def test_a_groove_is_cleared_to_its_floor_and_frees_nothing(kind, opened, options, tmp_path):
    cam = made(kind, opened, {"bore": 22 if options.get("holes") else None} if kind == "groove" else {})
    text, _ = exported(cam, tmp_path, **options)
    corners = stl_triangles(tmp_path / "cam.stl").reshape(-1, 3)
    block = mill.Plate(
        *(complex(*each[:2]) for each in (corners.min(0), corners.max(0))), 0.5, [-17, -12.05, -11.95, -5], 18
    )
    blank = np.hypot(block.u[:, None], block.v) < corners[:, 0].max() if kind == "groove" else True
    block.metal &= blank
    assert_entered_gently(block.run(text, options.get("cutter_diameter", 2 * RADIUS) / 2))
    assert block.designed(tmp_path / "cam.stl")[1].max() < SLIGHT
    assert block.pieces().max() == 1


DRUMS = [
    ("barrel", False, "translating", "ccw", {}),
    ("barrel", False, "translating", "cw", {"stock": 0.3, "reverse_rotary": True, "controller": "haas"}),
    ("barrel", False, "oscillating", "ccw", {"milling": "conventional", "controller": "fanuc"}),
    ("barrel", True, "translating", "cw", {"stock": 0.3}),
    ("barrel", True, "oscillating", "ccw", {"stock": 0.3, "milling": "conventional"}),
    ("face", False, "translating", "cw", {"stock": 0.3}),
    ("face", True, "translating", "ccw", {}),
    ("face", True, "translating", "cw", {"stock": 0.3, "controller": "linuxcnc"}),
]


def drum_cut(kind, opened, motion, rotation, options, folder, a_sense):
    cam = made(kind, opened, {"rotation": rotation}, follower=follower_for(kind, motion, "roller"))
    text, said = exported(cam, folder, **options)
    length = float(re.search(r"132 mm across and (\S+) mm long", said.summary[1])[1])
    block = mill.Drum(66, length, 0.9, [55.5, 60.1, 65.5], a_sense)
    return block, block.run(text, RADIUS)


@pytest.mark.parametrize(("kind", "opened", "motion", "rotation", "options"), DRUMS)
def test_a_drum_is_cut_on_a_standard_rotary_axis(kind, opened, motion, rotation, options, tmp_path):
    block, taken = drum_cut(kind, opened, motion, rotation, options, tmp_path, -1 if "reverse_rotary" in options else 1)
    assert_entered_gently(taken)
    part, off = block.designed(tmp_path / "cam.stl")
    assert off[part].max() < SLIGHT
    assert off.max() < (CORNER if kind == "face" and opened else SLIGHT)
    assert (off > SLIGHT).sum() < 30


def test_and_the_mill_would_show_a_mirror_image(tmp_path):
    block, _ = drum_cut("barrel", False, "translating", "ccw", {}, tmp_path, a_sense=-1)
    assert block.designed(tmp_path / "cam.stl", reach=9)[1].max() > 5

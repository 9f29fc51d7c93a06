"""The files in format-1/ are as a release wrote them. Never edit them: they must always open."""

import tomllib
from pathlib import Path

import pytest

import camstudio
from camstudio.design.edits import value_at


def leaves(data, path=()):
    for key, value in data.items():
        yield from leaves(value, (*path, key)) if isinstance(value, dict) else [((*path, key), value)]


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("format-1/*.toml")), ids=lambda path: path.name)
def test_it_opens_whole_and_saves_whole(path, tmp_path):
    design, data = camstudio.load(path), tomllib.loads(path.read_text(encoding="utf-8"))
    segments = data.pop("segment")
    for key, value in leaves(data):
        assert isinstance(value, list) or value_at(design, key) == value
    for segment, written in zip(design.segments, segments, strict=True):
        for key, value in written.items():
            assert (
                len(getattr(segment, key)) == len(value) if isinstance(value, list) else getattr(segment, key) == value
            )
    camstudio.save(design, tmp_path / "again.cam.toml")
    assert camstudio.load(tmp_path / "again.cam.toml") == design

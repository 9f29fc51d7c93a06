"""Cams in closed form, and the commands run on files of them."""

import contextlib
import io
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import camstudio
from camstudio.cli import main
from tests.support import design

FILES = Path(__file__).parent / "files"
TURN = np.arange(0, 360, 0.5)
LAWS = {
    "cycloidal": lambda x: x - np.sin(2 * np.pi * x) / (2 * np.pi),
    "harmonic": lambda x: (1 - np.cos(np.pi * x)) / 2,
    "poly-345": lambda x: x**3 * (10 - 15 * x + 6 * x**2),
}


@dataclass(frozen=True)
class Lobe:
    """A rise, a dwell and a return, with the base circle for the rest of the turn."""

    lift: float = 8.0
    start: float = 40.0
    rise: float = 100.0
    dwell: float = 30.0
    fall: float = 120.0
    law: str = "cycloidal"

    def __call__(self, angle):
        angle = (np.asarray(angle, float) - self.start) % 360
        up, down = np.clip(angle / self.rise, 0, 1), np.clip((angle - self.rise - self.dwell) / self.fall, 0, 1)
        return self.lift * (LAWS[self.law](up) - LAWS[self.law](down))

    def outline(self, base=30.0, step=2.0):
        """The surface that gives this motion to a knife edge on +y, when it turns anticlockwise."""
        angle = np.arange(0, 360, step)
        return 1j * (base + self(angle)) * np.exp(-1j * np.radians(angle))


@dataclass(frozen=True)
class Result:
    status: int
    said: str
    analysis: camstudio.Analysis | None

    @property
    def size(self):
        """The base radius and the lift."""
        assert self.analysis, self.said
        return self.analysis.design.cam.base_radius, self.analysis.trace.motion[0].max()

    def lift_at(self, angles):
        assert self.analysis, self.said
        return self.analysis.at(np.atleast_1d(angles)).motion[0]

    def stopped_with(self, *words):
        assert self.status == 2, self.said
        assert self.analysis is None
        assert [word for word in words if word not in self.said] == [], self.said
        return True


def command(*words):
    said = io.StringIO()
    with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        status = main([str(word) for word in words])
    return status, said.getvalue()


def imported(folder, data, *options, **changes):
    """Like the double-dwell case with these changes."""
    like, output = folder / "like.cam.toml", folder / "out.cam.toml"
    output.unlink(missing_ok=True)
    camstudio.save(design(**changes), like)
    status, said = command("import", data, "--like", like, "-o", output, *options)
    return Result(status, said, camstudio.analyze(camstudio.load(output)) if output.exists() else None)


def written(folder, content, name="data.csv"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def csv(head, *columns, row=None):
    row = row or ",".join(["{:.9g}"] * len(columns))
    return "".join(f"{line}\n" for line in [*filter(None, [head]), *map(row.format, *columns)])


def pairs(points):
    return [(point.real, point.imag) for point in points]

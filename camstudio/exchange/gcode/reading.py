"""G-code read back as a controller would, for the proof."""

import cmath
import math
import re
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.errors import Refused


@dataclass(frozen=True, eq=False)
class Program:
    cuts: list[Floats]  # each a stretch of cutting as rows of X, Y, Z and A, at the deepest level that it is run at
    arcs: int
    lines: int


def read_program(text: str, chord_tolerance: float) -> Program:
    """Raises Refused for anything that grbl would not take."""
    place, mode, mm = dict.fromkeys("XYZA", 0.0), 0, 1.0
    cuts: list[list[Floats]] = [[]]
    counts = [0, 0]
    for number, line in enumerate(text.splitlines(), 1):
        words = [(letter, float(value)) for letter, value in re.findall(r"([A-Z])(-?[\d.]+)", line.partition("(")[0])]
        codes, given = [value for letter, value in words if letter == "G"], dict(words)
        mm = 25.4 if 20 in codes else mm
        mode = next((int(code) for code in codes if code < 4), mode)
        if len(line) > 79:
            raise Refused(f"Line {number} of the program is too long for grbl.")
        if not given.keys() & place.keys():
            continue
        start, place = place, {axis: given.get(axis, old) for axis, old in place.items()}
        rows = np.array([list(start.values()), list(place.values())])
        if mode == 0 or start["Z"] != place["Z"]:
            if any(start[axis] != place[axis] for axis in "XYA") and min(start["Z"], place["Z"]) <= 0:
                raise Refused(f"Line {number} of the program moves across the work at speed.")
            cuts.append([rows[1:]] if place["Z"] < 0 else [])
            continue
        if mode > 1:
            first, last = complex(*rows[0, :2]), complex(*rows[1, :2])
            centre = first + complex(given["I"], given["J"])
            radii = abs(first - centre), abs(last - centre)
            if abs(radii[0] - radii[1]) * mm > max(0.005, min(0.5, 0.001 * radii[0] * mm)) or first == last:
                raise Refused(f"The arc on line {number} of the program would be refused by grbl.")
            sweep = cmath.phase((last - centre) / (first - centre))
            sweep = sweep % math.tau if mode == 3 else -(-sweep % math.tau)
            share = np.linspace(0, 1, 2 + int(abs(sweep) * math.sqrt(radii[0] / (8 * chord_tolerance))))
            points = centre + (first - centre) * np.exp(1j * sweep * share) * (1 + share * (radii[1] / radii[0] - 1))
            rows = np.column_stack([points.real, points.imag, np.tile(rows[1, 2:], (len(share), 1))])
        counts[mode > 1] += 1
        cuts[-1].append(rows[1:])
    whole = sorted((np.concatenate(cut) for cut in cuts if len(cut) > 1), key=lambda cut: -cut[0, 2])
    return Program(list({cut[:, [0, 1, 3]].tobytes(): cut for cut in whole}.values()), counts[1], counts[0])

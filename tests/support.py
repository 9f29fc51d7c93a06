"""Designs for the tests, and a slow but plain way to ride a follower that shares no code with camstudio."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import camstudio
from camstudio.design.validation import from_data

DESIGNS = Path(__file__).parent / "designs"
FOLLOWERS = [(motion, tip) for motion in ("translating", "oscillating") for tip in ("roller", "flat", "knife", "shoe")]
SMOOTH_LAWS = [
    "cycloidal",
    "modified-trapezoid",
    "modified-sine",
    "poly-345",
    "poly-4567",
    "harmonic",
    "parabolic",
]


def path_of(name):
    return DESIGNS / f"{name}.cam.toml"


def design(case="double-dwell", /, segments=None, **changes):
    """A worked case with some tables merged over it. Segments are (law, span, lift[, parameters])."""
    data = tomllib.loads(path_of(case).read_text(encoding="utf-8"))
    for key, value in changes.items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    if segments:
        data["segment"] = [
            {"law": law, "span": span, "lift": lift, **(more[0] if more else {})} for law, span, lift, *more in segments
        ]
    return from_data(data)


def analysed(*args, **changes):
    return camstudio.analyze(design(*args, **changes))


def printed(text):
    """Equal to a published figure, to half a unit in its last digit."""
    decimals = len(text.partition(".")[2])
    return pytest.approx(float(text), abs=0.5001 * 10**-decimals)


def follower(motion, tip, base=40.0, radius=10.0, offset=0.0):
    radius = {"roller": radius, "shoe": 3 * radius}.get(tip)
    table = {"motion": motion, "tip": tip, "radius": radius}
    if motion == "translating":
        return table | {"offset": offset}
    reach = base + (radius or 0)
    return table | {"pivot_distance": 2.6 * reach, "arm_length": 2.4 * reach, "face_offset": offset}


@st.composite
def random_designs(draw, motion, tip, laws=tuple(SMOOTH_LAWS), steep=1.0):
    def number(low, high):
        return round(draw(st.floats(low, high)), 2)

    inch = draw(st.booleans())
    scale = 1 / 25 if inch else 1
    base = number(30, 80)
    lift = steep * (number(2, 8) if motion == "oscillating" else number(3, 14) * scale)
    rise, top, fall = number(100 / steep, 140), number(1, 40), number(100 / steep, 140)
    segments = [
        (draw(st.sampled_from(laws)), rise, lift),
        ("dwell", top, 0),
        (draw(st.sampled_from(laws)), fall, -lift),
        ("dwell", 360 - rise - top - fall, 0),
    ]
    first = draw(st.integers(0, 3))
    return design(
        segments=segments[first:] + segments[:first],
        units="inch" if inch else "mm",
        cam={
            "base_radius": base * scale,
            "rotation": draw(st.sampled_from(["cw", "ccw"])),
            "bore": 10 * scale,
        },
        follower=follower(motion, tip, base * scale, number(2, 15) * scale, number(-8, 8) * scale),
    )


def ridden(design, outline, angles):
    """Displacement by bisection: back the follower off until it is clear of a fine polygon."""
    f = design.follower
    radius = {"flat": None, "knife": 0.0}.get(f.tip, f.radius)
    prime = design.cam.base_radius + (radius or 0)
    if f.motion == "translating":
        rest = prime if radius is None else math.sqrt(prime**2 - f.offset**2)
    elif radius is None:
        rest = math.asin((prime + f.face_offset) / f.pivot_distance)
    else:
        rest = math.acos((f.pivot_distance**2 + f.arm_length**2 - prime**2) / (2 * f.pivot_distance * f.arm_length))

    def collides(points, place):
        if radius is None and f.motion == "translating":
            return points.imag.max() > place
        if radius is None:
            above = (points.real - f.pivot_distance) * math.sin(place) + points.imag * math.cos(place)
            return above.max() > -f.face_offset
        if f.motion == "translating":
            a = points - complex(f.offset, place)
        else:
            a = points - complex(f.pivot_distance - f.arm_length * math.cos(place), f.arm_length * math.sin(place))
        b = np.roll(a, -1)
        if abs(np.angle(b * a.conj()).sum()) > math.pi:
            return True
        share = np.clip(-(a * (b - a).conj()).real / np.maximum(abs(b - a) ** 2, 1e-300), 0, 1)
        return abs(a + share * (b - a)).min() < radius

    found = []
    for angle in angles:
        points = outline * np.exp(1j * math.radians(angle) * (1 if design.cam.rotation == "ccw" else -1))
        low, high = (rest - 0.01, rest + 1.1) if f.motion == "oscillating" else (0.99 * rest, rest + 3 * prime)
        for _ in range(34):
            middle = (low + high) / 2
            low, high = (middle, high) if collides(points, middle) else (low, middle)
        found.append(math.degrees(low - rest) if f.motion == "oscillating" else low - rest)
    return np.array(found)


def flattened(entity, sag):
    """By ezdxf's own geometry, not camstudio's."""
    if entity.dxftype() == "SPLINE":
        return np.array([complex(p.x, p.y) for p in entity.flattening(sag)])
    first = entity[0] if entity.dxftype() == "LWPOLYLINE" else entity[0].dxf.location
    points = [complex(first[0], first[1])]
    for part in entity.virtual_entities():
        along = list(part.flattening(sag)) if part.dxftype() == "ARC" else [part.dxf.start, part.dxf.end]
        along = [complex(p.x, p.y) for p in along]
        points += (along[::-1] if abs(along[-1] - points[-1]) < abs(along[0] - points[-1]) else along)[1:]
    return np.array(points)


def distance(point, chain):
    a, along = chain[:-1] - point, np.diff(chain)
    return abs(a + along * np.clip(-(a * along.conj()).real / np.maximum(abs(along) ** 2, 1e-300), 0, 1)).min()


KINDS = {
    "disc": {},
    "groove": {"closure": "groove", "clearance": 0.05},
    "conjugate": {"closure": "conjugate"},
    "linear": {"kind": "linear", "length": 400},
    "linear-groove": {"kind": "linear", "length": 400, "closure": "groove", "clearance": 0.05},
    "barrel": {"kind": "barrel", "pitch_radius": 60, "clearance": 0.05},
    "face": {"kind": "face", "pitch_radius": 60},
}


def of_kind(kind, cam=None, **changes):
    """The double-dwell case as another kind of cam."""
    return design(cam=KINDS[kind] | (cam or {}), **changes)


# Every kind of cam, with every follower that it takes.
PAIRINGS = [
    *((kind, *each) for kind in ("disc", "conjugate") for each in FOLLOWERS),
    *(("linear", motion, tip) for motion, tip in FOLLOWERS if tip != "flat"),
    *(
        (kind, motion, "roller")
        for kind in ("groove", "linear-groove", "barrel")
        for motion in ("translating", "oscillating")
    ),
    ("face", "translating", "roller"),
]


def follower_for(kind, motion, tip):
    """An arm over a barrel swings about the drum's axis."""
    return follower(motion, tip) | ({"pivot_distance": 117} if (kind, motion) == ("barrel", "oscillating") else {})

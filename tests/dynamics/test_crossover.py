import math
from pathlib import Path

import numpy as np
import pytest

import camstudio
from camstudio.analysis.crossover import crossovers
from tests.support import of_kind, printed

ECCENTRIC = [("harmonic", 180, 20), ("harmonic", 180, -20)]


def stepped(analysis, turns=1, backwards=False, steps=24_000):
    """Each blow of the last turn as (angle, speed, far wall), for a slide that does not bounce, by plain steps."""
    design, loads = analysis.design, analysis.design.loads
    angles = (np.arange(steps) + 0.5) * analysis.mechanism.program.extent / steps
    at, way = analysis.at(angles[::-1] if backwards else angles), -1 if backwards else 1
    mass, rate, drag = loads.mass / 1000, loads.spring_rate or 0, loads.drag or 0
    standing = (loads.preload or 0) + (loads.external_force or 0)
    load = standing + rate * at.timed[0] + way * drag * at.timed[1] + mass * at.timed[2]
    cosine, step = np.cos(np.radians(at.contact.pressure_angle)), (angles[1] - angles[0]) / 6 / design.speed
    play = design.cam.clearance / cosine
    rows = list(zip(*(each.tolist() for each in (at.angle, load, play, np.gradient(play, step), cosine)), strict=True))
    z, velocity, aloft = 0.0 if load[np.flatnonzero(load)[0]] > 0 else play[0], 0.0, 0
    for _ in range(turns):
        blows = []
        for angle, force, gap, widening, share in rows:
            velocity -= (force + rate * z + drag * velocity) / mass * step
            z += velocity * step
            aloft += 1
            if not 0 <= z <= gap:
                wall = widening if z > 0 else 0.0
                if aloft > 10:
                    blows.append((angle, abs(velocity - wall) * share, z > 0))
                z, velocity, aloft = gap if z > 0 else 0.0, wall, 0
    return blows


def groove(kind="groove", clearance=0.1, segments=ECCENTRIC, opened=False, speed=600, **loads):
    cam, loads = {"clearance": clearance, "open": opened}, {"mass": 1, "spring_rate": None, "preload": None} | loads
    return camstudio.analyze(of_kind(kind, cam, segments=segments, speed=speed, loads=loads))


def test_the_weak_spring():
    """The tip reaches the outer wall at 92°, rides it until the load turns at 102.4°, and is back at 114.6°."""
    analysis = camstudio.analyze(camstudio.load(Path(__file__).parents[1] / "verdicts/crossover-weak-spring.cam.toml"))
    found, check = crossovers(analysis.trace), analysis.check("crossover")
    assert [angle for angle, _ in found] == [printed(x) for x in ("77.6", "102.4", "197.6", "222.4")]
    assert [speed for _, speed in found] == pytest.approx([speed for _, speed, _ in stepped(analysis)], rel=3e-3)
    assert (check.status, check.value, check.angle) == ("warn", printed("92.3"), printed("102.4"))


@pytest.mark.parametrize(
    ("case", "walls"),
    [
        ({"preload": 35, "clearance": 1.5}, [False]),  # it falls back before it gets across
        ({"preload": 35, "clearance": 0.14}, [True, False]),  # it coasts across after the load has turned
        ({"preload": 5, "spring_rate": 1.2, "drag": 0.05, "clearance": 0.3}, [True, False]),
        ({"preload": 10, "kind": "barrel"}, [True, False]),
        ({"preload": 10, "kind": "linear-groove"}, [True, False]),
        ({"external_force": -20, "kind": "linear-groove"}, [False, True]),
    ],
)
def test_every_flight_is_followed_to_its_end(case, walls):
    analysis = groove(**case)
    blows = stepped(analysis, 2)
    assert sorted(far for *_, far in blows) == sorted(walls)
    found = sorted(speed for _, speed in crossovers(analysis.trace) if speed)
    assert found == pytest.approx(sorted(speed for _, speed, _ in blows), rel=5e-3)
    assert analysis.results["crossover_speed"] == max(found)


def test_a_flight_that_outlasts_the_peak_of_the_load():
    analysis = groove("linear-groove", clearance=12, preload=8)
    blows = stepped(analysis, 3)
    assert 0 < blows[0][0] < 90
    assert [speed for _, speed in crossovers(analysis.trace)] == pytest.approx([blows[1][1], blows[0][1]], rel=5e-3)


def test_an_open_cam_crosses_over_both_ways():
    analysis = groove(segments=[("cycloidal", 100, 20)], opened=True, speed=170, preload=3, drag=0.01)
    there, back = stepped(analysis), stepped(analysis, backwards=True)
    found = sorted(speed for _, speed in crossovers(analysis.trace) if speed)
    assert found == pytest.approx(sorted(speed for _, speed, _ in there + back), rel=5e-3)
    angles = np.arange(0, 100, 0.01)
    _, velocity, acceleration, _ = analysis.at(angles).timed
    loads = [3 + acceleration / 1000 + way * 0.01 * velocity for way in (1, -1)]
    zeros = sorted(angle for load in loads for angle in angles[1:][np.diff(np.sign(load)) != 0])
    assert [angle for angle, _ in crossovers(analysis.trace)] == pytest.approx(zeros, abs=0.011)


def test_a_slow_spring_carries_the_tip_across_at_the_cams_own_speed():
    """The spring balances the pull at mid-stroke, so the follower stands there while the groove moves on at 10·ω."""
    analysis = groove("linear-groove", speed=2, spring_rate=50, external_force=-500, drag=0.4)
    assert [speed for _, speed in crossovers(analysis.trace)] == pytest.approx([10 * math.tau / 30] * 2, rel=0.02)


def test_no_blow_without_a_backlash_or_a_change_of_wall():
    assert [speed for _, speed in crossovers(groove(clearance=0).trace)] == [None, None]
    assert groove(clearance=0).check("crossover").status == groove(preload=50).check("crossover").status == "pass"
    assert crossovers(groove(preload=50).trace) == []
    assert groove(preload=50).check("crossover").value == groove(clearance=0).check("crossover").value == 0
    assert groove(preload=50).check("crossover").limit == groove().check("crossover").limit == 0
    assert groove(clearance=None).check("crossover").angle == pytest.approx(90)
    assert groove(speed=None).check("crossover").status == groove(clearance=None).check("crossover").status == "skipped"

"""The engine's speed against the PyPI package `mechanism`, and how its time and memory grow.

pip install mechanism==1.1.10
python benchmarks/engine.py [--json]
"""

import argparse
import itertools
import json
import math
import os
import statistics
import tempfile
import time
import tracemalloc
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program sets it
os.environ.setdefault("MPLBACKEND", "Agg")

DESIGNS = Path(__file__).parents[1] / "tests" / "designs"
POINTS = 3600
_serial = itertools.count(1)


def milliseconds(*jobs, rounds=60):
    """The median of each. They take turns, so that the machine's noise falls on all alike."""
    times = [[] for _ in jobs]
    for _ in range(rounds + 1):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(1000 * (time.perf_counter() - start))
    return [statistics.median(taken[1:]) for taken in times]


def peak_bytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def fresh(design):
    """With lifts that no cache has seen."""
    from msgspec.structs import replace

    scale = 1 + next(_serial) * 2.0**-24
    return replace(design, segments=tuple(replace(each, lift=each.lift * scale) for each in design.segments))


def measure():
    import numpy as np
    from mechanism import Cam
    from msgspec.structs import replace

    import camstudio
    from camstudio.analysis.mechanism import Mechanism
    from camstudio.design.model import Segment

    plain, elastic = (camstudio.load(DESIGNS / f"{name}.cam.toml") for name in ("double-dwell", "elastic"))

    def peer():
        motion = [("rise", 25, 120), ("dwell", 60), ("fall", 25, 120), ("dwell", 60)]
        cam = Cam(motion=motion, degrees=True, omega=10 * math.pi, h=math.tau / POINTS)
        return cam.cycloidal.get_profile(40, cam.thetas_r)

    def curves(points=POINTS):
        trace = Mechanism(fresh(plain)).at(np.arange(points) * (360 / points))
        return trace.timed, trace.contact.profile, trace.contact.pressure_angle, trace.contact.radius_of_curvature

    def lobes(count):
        segments = tuple(Segment("cycloidal", 360 / count, (-1) ** n * 400 / count**2) for n in range(count))
        return lambda: camstudio.analyze(fresh(replace(plain, segments=segments)))

    peer_ms, curves_ms, analyze_ms = milliseconds(peer, curves, lambda: camstudio.analyze(fresh(elastic)), rounds=200)
    figures = {"mechanism_ms": peer_ms, "curves_ms": curves_ms, "curves_ratio": curves_ms / peer_ms}
    figures |= {"analyze_ms": analyze_ms, "analyze_ratio": analyze_ms / peer_ms}
    for name, jobs in {"segments": (lobes(40), lobes(400)), "points": (curves, lambda: curves(10 * POINTS))}.items():
        few, many = milliseconds(*jobs)
        figures |= {f"{name}_x10_time": many / few, f"{name}_x10_memory": peak_bytes(jobs[1]) / peak_bytes(jobs[0])}
    with tempfile.TemporaryDirectory() as folder:
        figures["arcs"] = camstudio.export(plain, Path(folder, "cam.dxf")).arcs
        for suffix in ("dxf", "nc", "stl", "pdf", "gif", "xlsx"):
            path = Path(folder, f"cam.{suffix}")
            figures[f"{suffix}_ms"] = milliseconds(lambda path=path: camstudio.export(fresh(plain), path), rounds=3)[0]
    return figures


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    as_json = parser.parse_args().json
    found = {name: round(value, 2) for name, value in measure().items()}
    print(json.dumps(found) if as_json else "\n".join(f"{name:22}{value}" for name, value in found.items()))

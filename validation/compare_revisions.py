"""Show that a change leaves every result as it was.

    python validation/compare_revisions.py record TREE OUT.json [--only PATTERN] [--parts checks,exports,searches]
    python validation/compare_revisions.py compare BEFORE.json AFTER.json

`record` runs the camstudio in the folder TREE over its examples and test designs, and over every kind of cam with every
follower. It writes down each check, result, export and search. `compare` lists what differs by more than rounding.
"""

import argparse
import hashlib
import itertools
import json
import math
import os
import re
import sys
import tempfile
import tomllib
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

KINDS = {
    "disc": {},
    "groove": {"closure": "groove", "clearance": 0.05},
    "conjugate": {"closure": "conjugate", "second_base_radius": 46, "clearance": 0.03},
    "linear": {"kind": "linear", "length": 400},
    "linear-groove": {"kind": "linear", "length": 400, "closure": "groove", "clearance": 0.05},
    "barrel": {"kind": "barrel", "pitch_radius": 60, "clearance": 0.05},
    "face": {"kind": "face", "pitch_radius": 60},
}
MOTIONS = {
    "gentle": [("modified-sine", 110, 13), ("dwell", 60, 0), ("cycloidal", 120, -13), ("dwell", 70, 0)],
    "steep": [("dwell", 100, 0), ("cycloidal", 35, 16), ("harmonic", 45, -16), ("dwell", 180, 0)],
    "corners": [("constant-velocity", 110, 12), ("dwell", 60, 0), ("blend", 120, -12), ("dwell", 70, 0)],
}
EVERY_STUDY = {
    "cam": {"material": "steel-1040-tempered", "keyway": {"width": 6, "depth": 2.8}, "rotation": "cw"},
    "follower": {"bearing_rating": 5000, "face_width": 45, "pivot_diameter": 40, "material": "steel-1045-cold-rolled"},
    "loads": {"weight": {"mass": 2, "distance": 50}, "guide": {"friction": 0.3, "near": 120, "far": 170}},
    "spring": {"material": "music-wire", "wire_diameter": 3, "mean_diameter": 24, "active_coils": 8}
    | {"free_length": 80, "installed_length": 60},
    "impact": {"drop_height": 0.5, "stiffness": 9000},
    "machining": {"waviness": 0.002, "wavelength": 6},
    "drive": {"speed_fluctuation": 0.02, "balancing": "hole"},
    "limits": {"min_radius": 8, "life": 3000, "clearance": 2, "output_error": 0.1, "dwell_vibration": 0.001},
}
TRAIN = {"train": {"stiffness": 900, "damping_ratio": 0.08}}
STATE = """
    angle motion timed travel wanted friction_share closing_load inertia_load contact_stress load acting_stress
    lift_off forces.drive forces.normal forces.torque acting.normal output.displacement output.error starting.error
    opposite.contact.profile contact.to_cam contact.shift contact.centre contact.point contact.normal
    contact.pressure_angle contact.lever contact.sharpness contact.on_face contact.surface_rate contact.profile
    contact.pitch_curve contact.radius_of_curvature contact.undercut contact.relative_curvature
"""
EXPORTS = [
    (".dxf", {"extras": ["pitch-curve", "base-circle", "timing-mark", "notes"], "force": True}),
    (".nc", {"stock": 0.2, "force": True}),
    (".csv", {"step": 7}),
    (".txt", {"step": 7}),
    (".stl", {"tolerance": 0.01}),
]
MORE_EXPORTS = [
    *((".dxf", {"dxf": style}) for style in ("r12", "lines", "spline")),
    (".dxf", {"allowance": 0.01}),
    (".nc", {"second": True, "milling": "conventional"}),
    *((".csv", {"table": table, "step": 7}) for table in ("fusion", "polar", "cutter", "servo")),
    (".txt", {"second": True, "step": 7}),
    *((suffix, {}) for suffix in (".xlsx", ".step", ".svg", ".pdf", ".gif")),
    (".png", {"picture": "geometry"}),
]
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")


def designs(tree):
    """Names and plain data. Those from files get every export and search."""
    for path in sorted([*tree.glob("resources/examples/*.toml"), *tree.glob("tests/designs/*.toml")]):
        yield f"file/{path.name}", tomllib.loads(path.read_text(encoding="utf-8"))
    plain = tomllib.loads((tree / "tests/designs/double-dwell.cam.toml").read_text(encoding="utf-8"))
    followers = itertools.product(("translating", "oscillating"), ("roller", "flat", "knife", "shoe"))
    studies = {"plain": {}, "studied": EVERY_STUDY, "elastic": EVERY_STUDY | TRAIN}
    for kind, (guide, tip), motion, study in itertools.product(KINDS, followers, MOTIONS, studies):
        data = plain | {key: plain.get(key, {}) | table for key, table in studies[study].items()}
        data["cam"] = data["cam"] | KINDS[kind]
        data["follower"] = data["follower"] | {"motion": guide, "tip": tip, "radius": 30 if tip == "shoe" else 10}
        if guide == "oscillating":
            data["follower"] |= {"pivot_distance": 130, "arm_length": 118, "face_offset": 3}
            data["loads"] = data["loads"] | {"inertia": 0.006, "spring_arm": 70}
        elif "pitch_radius" not in data["cam"]:
            data["follower"]["offset"] = 4
        data["segment"] = [dict(zip(("law", "span", "lift"), row, strict=True)) for row in MOTIONS[motion]]
        yield f"{kind}/{guide}-{tip}/{motion}/{study}", data


def outcome(work, *arguments):
    import camstudio

    try:
        return work(*arguments)
    except (camstudio.DesignError, camstudio.Refused) as error:
        return f"{type(error).__name__}: {error}"


def checks(design):
    import numpy as np

    import camstudio
    from camstudio.exchange.findings import as_json

    analysis = camstudio.analyze(design)
    found, state = json.loads(as_json(analysis)), analysis.at([0, 17.3, 95, 200.1, 301])
    for name in STATE.split():
        value = state
        try:
            for part in name.split("."):
                value = getattr(value, part)
        except (AttributeError, AssertionError):
            value = None
        found[name] = None if value is None else [np.real(value).tolist(), np.imag(value).tolist()]
    return found


def exported(design, suffix, options):
    import numpy as np

    import camstudio

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"cam{suffix}"
        result = camstudio.export(design, path, **options)
        found = {"summary": result.summary, "warnings": result.warnings, "rows": result.rows}
        found["images"] = [hashlib.sha1(image).hexdigest() for image in result.images]
        if suffix == ".stl":
            facets = np.frombuffer(path.read_bytes(), [("data", "<f4", 12), ("spare", "<u2")], offset=84)
            found["file"] = np.abs(facets["data"][:, 3:].astype(float)).sum(axis=0).tolist()
        elif suffix == ".dxf":
            found["file"] = path.read_text(errors="replace").partition("ENTITIES")[2].partition("ENDSEC")[0]
        elif suffix in (".nc", ".csv", ".txt", ".svg"):
            found["file"] = path.read_text(encoding="utf-8")
    return found


def searches(design):
    import camstudio
    from camstudio.design.validation import to_data
    from camstudio.synthesis.dimensions import dimensions_of
    from camstudio.synthesis.matching import matched
    from camstudio.synthesis.optimal import Goal, optimal
    from camstudio.synthesis.polydyne import compensated
    from camstudio.synthesis.sizing import sized

    analysis, moving = camstudio.analyze(design), [each.law != "dwell" for each in design.segments].index(True)
    works = {
        "size": lambda: sized(design).summary,
        "size with another": lambda: sized(design, dimensions_of(design)[1:2]).summary,
        "match": lambda: [each.span for each in matched(design.segments)],
        "optimal": lambda: round(optimal(analysis, moving, Goal()).best.score, 5),
        "compensated": lambda: to_data(compensated(analysis))["segment"],
    }
    return {name: outcome(work) for name, work in works.items()}


def remedied(design):
    import camstudio
    from camstudio.synthesis.remedies import remedies

    return {check: list(map(str, found)) for check, found in remedies(camstudio.analyze(design)).items()}


def record(tree, only, parts):
    sys.path.insert(0, str(tree))
    from camstudio.design.validation import from_data

    found = {}
    for name, data in designs(tree):
        if not re.search(only, name):
            continue
        if isinstance(design := outcome(from_data, data), str):
            found[f"{name}: checks"] = design
            continue
        from_file = name.startswith("file/")
        if "checks" in parts:
            found[f"{name}: checks"] = outcome(checks, design)
        if "exports" in parts and (from_file or name.endswith(("gentle/studied", "corners/plain"))):
            for suffix, options in EXPORTS + (MORE_EXPORTS if from_file else []):
                found[f"{name}: {suffix} {options}"] = outcome(exported, design, suffix, options)
        if "searches" in parts and from_file:
            found[f"{name}: searches"] = outcome(searches, design)
        if "searches" in parts and (from_file or re.search(r"(roller|flat)/steep/studied", name)):
            found[f"{name}: remedies"] = outcome(remedied, design)
    return found


def differences(before, after, place=""):
    if before == after:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from differences(before.get(key, "(absent)"), after.get(key, "(absent)"), f"{place} {key}")
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for index, (one, other) in enumerate(zip(before, after, strict=True)):
            label = one.get("id", index) if isinstance(one, dict) else index
            yield from differences(one, other, f"{place}[{label}]")
    elif isinstance(before, int | float) and isinstance(after, int | float):
        if not (math.isclose(before, after, rel_tol=1e-8, abs_tol=1e-9) or (math.isnan(before) and math.isnan(after))):
            yield f"{place}: {before} -> {after}"
    elif isinstance(before, str) and isinstance(after, str) and NUMBER.split(before) == NUMBER.split(after):
        numbers = ([float(each) for each in NUMBER.findall(text)] for text in (before, after))
        yield from itertools.islice(differences(*numbers, place), 1)
    else:
        yield f"{place}:\n    {str(before)[:400]!r}\n    {str(after)[:400]!r}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", choices=("record", "compare"))
    parser.add_argument("paths", type=Path, nargs=2)
    parser.add_argument("--only", default="", help="the designs whose names match this")
    parser.add_argument("--parts", default="checks,exports,searches")
    options = parser.parse_args()
    if options.task == "record":
        options.paths[1].write_text(json.dumps(record(options.paths[0].resolve(), options.only, options.parts)))
        return 0
    before, after = (json.loads(path.read_text()) for path in options.paths)
    shared = [key for key in before if key in after]
    found = [line for key in shared for line in differences(before[key], after[key], key)]
    print(*found, f"{len(shared)} records compared, {len(found)} differences.", sep="\n")
    return int(bool(found) or not shared)


if __name__ == "__main__":
    raise SystemExit(main())

"""The map judges many sizes at once, and a drag a sketch. Each agrees with a full analysis, or says so."""

import numpy as np
import pytest

import camstudio
from camstudio.analysis.analyze import sketching
from camstudio.analysis.criterion import criteria
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.unbounded import where_bounded
from camstudio.synthesis.dimensions import with_dimensions, with_variants
from camstudio.synthesis.survey import Survey
from tests.analysis.eccentric import ARM, COIL, FLAT, cam, rpm, status

GUIDED = {"mass": 0.7, "guide": {"friction": 0.1, "near": 130, "far": 210}}
SWUNG = {"inertia": 0.011, "spring_arm": 60}
HEAVY = SWUNG | {"weight": {"mass": 2, "distance": 70}}
RATED = {"bearing_rating": 1900, "static_rating": 2300, "speed_limit": 9000}
STEM = {"stem_diameter": 7}
SOFT = {"material": {"base": "steel-4140-through-hardened", "hardness": 200}}
TRAIN = {"stiffness": 900, "damping_ratio": 0.2}
SHAFT = TRAIN | {"mass": 0.1, "contact_stiffness": 9e4, "camshaft_stiffness": 7e4, "camshaft_mass": 0.3}
WAVY = {"machining": {"waviness": 0.003, "wavelength": 11}}
HUB = {"keyway": {"width": 5, "depth": 2.3}, "holes": {"count": 2, "diameter": 2.1, "circle": 37}}
SLOT = {"linkage": "slot", "crank": 37, "crank_angle": 64}
NECK = [("dwell", 100, 0), ("H-2", 14, 1090), ("dwell", 2, 0), ("H-3", 14, -1090), ("dwell", 230, 0)]
WEDGE = [("constant-velocity", 230, 14)]

DESIGNS = {
    "roller": {"cam": SOFT | HUB, "follower": RATED | STEM | SOFT, "limits": {"life": 900}, "spring": COIL, **WAVY},
    "crowned": {"follower": {"crown_radius": 200, "bearing_rating": 1900}, "drawing": {"profile_tolerance": 0.03}},
    "flat": {"cam": SOFT, "follower": FLAT | SOFT | {"face_width": 30}, "limits": {"life": 900}},
    "run-up": {"shaft": {"acceleration": 9e4}, "cam": {"bore": 7}},
    "shaft": {"train": SHAFT, "follower": STEM, "limits": {"output_error": 0.3}},
    "two cams": {"kind": "conjugate", "force": -200, "follower": STEM, "cam": {"clearance": 0.07}, "spring": COIL},
    "pulled": {
        "kind": "conjugate",
        "force": -900,
        "follower": {"offset": 20},
        "cam": {"clearance": 0.7},
        "spring": COIL,
    },
    "groove": {"kind": "groove", "force": 3, "follower": STEM | RATED, "cam": {"backing": 4}},
    "bar": {"kind": "linear-groove", "cam": {"backing": 45}},
    "drum": {"kind": "barrel", "force": 3},
    "open": {"cam": {"open": True}, "segments": WEDGE, "follower": STEM},
    "open groove": {"kind": "groove", "cam": {"open": True}, "segments": WEDGE, "follower": ARM, "loads": HEAVY},
    "arm": {"follower": ARM | {"pivot_diameter": 3}, "loads": SWUNG, "spring": COIL, "train": TRAIN},
    "jamming": {"loads": {"mass": 0.7, "guide": {"friction": 0.17, "near": 130, "far": 133}}},
    "undercut": {"segments": [("harmonic", 24, 14), ("harmonic", 24, -14), ("dwell", 312, 0)], "speed": 7},
    "neck": {"kind": "groove", "segments": NECK, "follower": {"radius": 14.5}, "loads": {}, "speed": None},
    "unbalanced": {"speed": 20_000, "loads": {"mass": 0}},
    "heavy arm": {"cam": {"open": True}, "segments": WEDGE, "follower": ARM, "loads": HEAVY},
    "wavy valve": {"valve": {"lash": 0.3}, **WAVY},
    "valve": {"follower": FLAT | {"face_width": 40}, "valve": {"lash": 0.3}, "spring": COIL},
}


def least(criterion, method, trace, count):
    found = (getattr(criterion, method)(each) for each in criterion.traces(trace))
    rows = [np.broadcast_to(each, (count, np.size(np.atleast_2d(each)[0]))) for each in found if each is not None]
    return np.min([each.min(axis=-1) for each in rows], axis=0).tolist() if rows else [np.nan] * count


@pytest.mark.parametrize("name", DESIGNS)
def test_each_variant_has_the_margins_of_its_size_alone(name):
    design, radii = cam(**{"loads": GUIDED, "speed": 700} | DESIGNS[name]), [49.0, 37.0]
    mechanism = Mechanism(design)
    stations = mechanism.program.grid(6.0, 12)
    varied = with_variants(design, {"base_radius": np.array(radii)[:, None]})
    together = Trace(mechanism.with_variants(varied, mechanism.trains_for_variants()), stations)
    alone = [Trace(Mechanism(with_dimensions(design, {"base_radius": each})), stations) for each in radii]
    for id, criterion in criteria().items():
        cycles = mechanism.cycle.repeats or not criterion.needs_a_cycle
        if cycles and criterion.traces(together) and criterion.can_be_mapped(mechanism):
            for method in ("margin", "reserve"):
                expected = [least(criterion, method, each, 1)[0] for each in alone]
                found = least(criterion, method, together, 2)
                # Variants read an arm's train from a table, and have no stations at another wall's own peaks.
                error = 2e-3 if name == "arm" or (criterion.on_every_surface and mechanism.others) else 1e-9
                assert found == pytest.approx(expected, rel=error, abs=error, nan_ok=True), (id, method)


BLOW = {"impact": {"velocity": 300, "stiffness": 5000}}
LIGHT = {"follower": ARM, "loads": SWUNG, "train": TRAIN | {"damping_ratio": 0.009}}
ON_ARM = {"follower": ARM, "loads": SWUNG, "train": TRAIN | {"damping_ratio": 0.011}}
BY_COILS = {"force": 0, "follower": ARM, "loads": {"inertia": 1e-6, "spring_arm": 60}, "spring": COIL, "speed": 21e3}
EMPTY = {"force": 3, "loads": SWUNG | GUIDED | {"work": [{"from": 60, "to": 300, "force": 900}]}}


@pytest.mark.parametrize(
    ("changes", "left_out"),
    [
        ({"follower": RATED, "train": TRAIN | {"damping_ratio": 0.009}, **WAVY}, set()),
        (
            {"follower": RATED | SOFT, "limits": {"life": 900}, **BLOW},
            {"impact", "contact-stress", "yield", "surface-life", "roller-load", "roller-static-load"},
        ),
        ({"kind": "groove", "train": TRAIN}, {"impact", "contact-stress"}),
        ({"kind": "groove"}, set()),
        ({"kind": "groove", "train": TRAIN, "cam": {"clearance": None}}, set()),
        ({"drive": {"balancing": "hole"}}, {"load-path"}),
        ({"loads": {"mass": 0.003}}, {"roller-mass"}),
        (ON_ARM, {"arm-clearance"}),
        (ON_ARM | WAVY, {"arm-clearance", "waviness"}),
        (ON_ARM | WAVY | {"kind": "conjugate"}, {"arm-clearance"}),
        ({"follower": ARM, "loads": SWUNG, **WAVY}, {"arm-clearance"}),
        (LIGHT, {"arm-clearance", "resonance", "output-error"}),
        ({"follower": ARM, "loads": SWUNG, "tool": SLOT}, {"arm-clearance", "linkage-clearance"}),
        (EMPTY | {"follower": ARM}, {"arm-clearance", "contact-loss"}),
        (EMPTY, set()),
        (EMPTY | {"follower": ARM, "kind": "conjugate"}, {"arm-clearance"}),
        (BY_COILS, {"arm-clearance", "contact-loss", "roller-mass", "spring-surge"}),
        (BY_COILS | {"kind": "conjugate"}, {"arm-clearance", "roller-mass"}),
    ],
)
def test_what_variants_cannot_show_is_said_to_be_left_out(changes, left_out):
    analysis = camstudio.analyze(cam(**{"loads": {"mass": 0.7}, "speed": rpm(5000)} | changes))
    assert {each.id for each in Survey(analysis).left_out} == left_out


OF_SHAPE = {"continuity", "pressure-angle", "undercut", "curvature"}
OF_FORCE = {"contact-loss", "contact-stress"}
CORNER = [("constant-velocity", 180, 14), ("constant-velocity", 180, -14)]
SLIDER = {"linkage": "slider", "crank": 53, "crank_angle": 110, "link": 47, "offset": 21}


@pytest.mark.parametrize(
    ("changes", "live"),
    [
        ({"force": 0.23, "follower": FLAT}, OF_FORCE | {"face-width"}),
        ({"speed": None, "follower": ARM, "tool": SLIDER}, OF_FORCE | {"transmission-angle"}),
        ({"kind": "conjugate", "force": -3}, OF_FORCE),
        ({"kind": "groove"}, {"contact-loss"}),
        ({"force": -0.23}, {"contact-loss"}),
        ({"segments": CORNER}, {"contact-loss"}),
        (BLOW, {"contact-loss"}),
        ({"train": TRAIN}, set()),
    ],
)
def test_a_sketch_judges_no_force_that_a_blow_or_a_train_could_change(changes, live):
    with sketching():
        sketch = camstudio.analyze(cam(**{"loads": {"mass": 0.7}, "speed": 7} | changes))
    assert {each.id for each in sketch.checks if not each.pending} == OF_SHAPE | live


def test_only_a_variant_whose_stress_has_no_bound_loses_its_figures():
    """The path's radius at the top is R² / (R + 394), which is under the roller's 9 for the smaller cam."""
    design = cam(**DESIGNS["undercut"])
    varied = Mechanism(design).with_variants(with_variants(design, {"base_radius": np.array([[49.0], [37.0]])}), None)
    assert np.isnan(where_bounded(Trace(varied, varied.program.grid()), np.ones((2, 1)))).ravel().tolist() == [
        False,
        True,
    ]
    assert status("contact-stress", segments=CORNER, limits={"contact_stress": 9000}) == "fail"

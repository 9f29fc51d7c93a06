"""Drawings as CAD programs and small scripts write them."""

import subprocess
import sys

import ezdxf
import numpy as np
import pytest

import camstudio
from camstudio import DesignError
from camstudio.design.conversion import in_units
from camstudio.exchange.measurement.choices import Settings
from camstudio.exchange.measurement.importing import read_specimen
from camstudio.exchange.measurement.readers.files import read_source
from tests.measurement.bench import FILES, TURN, Lobe, imported, pairs, written
from tests.support import design, follower, path_of, ridden

OUTLINE = Lobe().outline()


@pytest.fixture
def saved(tmp_path):
    def save(*draws, units=4):
        document = ezdxf.new(units=units)
        for draw in draws:
            draw(document, document.modelspace())
        document.saveas(tmp_path / "part.dxf")
        return tmp_path / "part.dxf"

    return save


def radii(path, **given):
    radius = np.abs(read_specimen(path, design(), Settings(**given)).specimen.outline)
    return pytest.approx((radius.min(), radius.max()), abs=0.005)


def polyline(points, close=True, **attributes):
    return lambda _, space: space.add_lwpolyline(pairs(points), close=close, dxfattribs=attributes)


def circle(centre, radius, **attributes):
    return lambda _, space: space.add_circle(*pairs([complex(centre)]), radius, dxfattribs=attributes)


def in_a_block(points, layer, state=None):
    def draw(document, space):
        polyline(points)(document, document.blocks.new(f"INNER{layer}"))
        document.blocks.new(f"OUTER{layer}").add_blockref(f"INNER{layer}", (0, 0))
        space.add_blockref(f"OUTER{layer}", (0, 0), dxfattribs={"layer": layer})
        if state:
            getattr(document.layers.add(layer), state)()

    return draw


def keyed_bore(_, space):
    space.add_lwpolyline([(3, 9.54, 0), (3, 13, 0), (-3, 13, 0), (-3, 9.54, 6.51)], "xyb", close=True)


CAM = polyline(OUTLINE)
CLUTTER = {
    "invisible": [polyline(1.2 * OUTLINE, invisible=1)],
    "a frozen block": [in_a_block(1.2 * OUTLINE, "OLD", "freeze")],
    "a block that is off": [in_a_block(1.2 * OUTLINE, "OLD", "off")],
    "drawn twice": [polyline(OUTLINE[::-1], layer="COPY")],
    "extruded": [polyline(OUTLINE, elevation=12), lambda _, space: space.add_line((0, 30, 0), (0, 30, 12))],
    "a blank and a base circle": [circle(0, 45), circle(0, 30), circle(0, 6)],
    "a keyed bore and holes": [keyed_bore, circle(20, 3), circle(-20, 3)],
    "a roller": [circle(40j, 10), circle(0, 6)],
    "a pitch curve": [polyline(Lobe().outline(40), layer="Pitch curve")],
    "a side view": [polyline(np.array([60 - 38j, 72 - 38j, 72 + 38j, 60 + 38j]))],
}


@pytest.mark.parametrize("clutter", CLUTTER)
def test_what_is_not_the_cam_is_passed_over(clutter, saved):
    assert radii(saved(CAM, *CLUTTER[clutter])) == (30, 38)


def test_a_block_passes_its_layer_on(saved):
    path = saved(in_a_block(OUTLINE, "INTAKE"), in_a_block(1.1 * OUTLINE, "EXHAUST"))
    with pytest.raises(DesignError, match=r'--layer "EXHAUST".*--layer "INTAKE"'):
        radii(path)
    assert radii(path, layer="intake") == (30, 38)


@pytest.mark.parametrize(
    ("code", "mm"),
    {
        1: 25.4,
        2: 304.8,
        3: 1_609_344,
        5: 10,
        6: 1e3,
        7: 1e6,
        8: 25.4e-6,
        9: 0.0254,
        10: 914.4,
        11: 1e-7,
        12: 1e-6,
    }.items()
    | {13: 1e-3, 14: 100, 15: 1e4, 16: 1e5, 17: 1e12, 18: 1.496e14, 19: 9.4607e18, 20: 3.0857e19, 21: 304.8006}.items(),
)
def test_every_unit(code, mm, saved):
    assert radii(saved(polyline(OUTLINE / mm), units=code)) == (30, 38)


def hatch_of_edges(_, space):
    edges = space.add_hatch().paths.add_edge_path()
    edges.add_arc((0, 4), 34, 0, 180)
    edges.add_ellipse((0, 4), (34, 0), 1, 180, 360)


def closed_by_its_flag(_, space):
    """A uniform cubic on a regular polygon has the radius (2 + cos(2π/n))/3 of it."""
    corners = 4j + 34 * 3 / (2 + np.cos(np.radians(6))) * np.exp(1j * np.radians(np.arange(0, 360, 6)))
    spline = space.add_spline()
    spline.control_points, spline.closed = [(*pair, 0) for pair in pairs(corners)], True


@pytest.mark.parametrize("draw", [hatch_of_edges, closed_by_its_flag, circle(4j, 34)])
def test_an_eccentric_disc(draw, saved):
    assert radii(saved(draw)) == (30, 38)


def test_a_bare_file_of_entities(tmp_path):
    vertices = "".join(f"10\n{x}\n20\n{y}\n" for x, y in pairs(OUTLINE))
    text = f"0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n8\n0\n90\n180\n70\n1\n{vertices}0\nENDSEC\n"
    assert radii(written(tmp_path, text.replace("\n", "\r\n").encode("utf-8-sig"), "cam.txt")) == (30, 38)
    with pytest.raises(DesignError, match="ends in the middle"):
        radii(written(tmp_path, text[:2000], "cam.dxf"))


STOPS = {
    "paper space": [lambda document, _: CAM(document, document.paperspace())],
    "XY plane": [polyline(OUTLINE, extrusion=(0, 1, 0))],
    "not in the XY plane": [polyline(OUTLINE, extrusion=(0, 0.3, 1)), circle(0, 6)],
    "frozen or off": [in_a_block(OUTLINE, "OLD", "freeze")],
    "solid or a mesh": [lambda _, space: space.add_3dface([(0, 0), (9, 0), (9, 9)])],
    "not closed: there is a gap of": [polyline(OUTLINE[20:], close=False), circle(0, 6)],
    "gap of 3.14 mm": [polyline(OUTLINE[2:], close=False)],
    "2 loops could be the cam": [CAM, circle(3, 50)],
    "loops could be the cam. Which": [CAM, polyline(OUTLINE * 0.9 + 100)],
    "the centre of its longest arc": [polyline(OUTLINE + 100)],
}


@pytest.mark.parametrize("cause", STOPS)
def test_the_real_cause_is_named(cause, saved):
    with pytest.raises(DesignError, match=cause):
        radii(saved(*STOPS[cause]))


def test_no_log_line_of_a_library_is_shown(tmp_path):
    """In a process of its own, as pytest would catch the log."""
    text = (FILES / "tangent-cam.dxf").read_text().replace("ENTITIES\n  0\n", "ENTITIES\n  0\nPOINT\n  5\n1\n  0\n")
    words = ["inspect", path_of("double-dwell"), written(tmp_path, text, "cam.dxf")]
    done = subprocess.run([sys.executable, "-m", "camstudio", *words], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (1, "")


def svg(body, size='width="100mm" height="100mm" viewBox="-50 -50 100 100"'):
    return f'<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>'


POLYGON = f'<polygon points="{" ".join(f"{x:.5f},{-y:.5f}" for x, y in pairs(OUTLINE))}"/>'


@pytest.mark.parametrize(
    "text",
    [
        svg(POLYGON + '<rect x="-50" y="-50" width="100" height="100"/>'),
        svg(
            f'<g transform="translate(200 100) scale(4)">{POLYGON}<circle r="5"/></g>',
            'width="10cm" height="10cm" viewBox="0 0 400 400"',
        ),
        svg(
            f'<g style="display:none" transform="scale(1.1)">{POLYGON}</g>'
            f'<g visibility="hidden" transform="scale(1.2)">{POLYGON}</g>{POLYGON}'
        ),
        svg(f'<defs><g id="cam">{POLYGON}</g></defs><use href="#cam"/>'),
    ],
    ids=["framed", "transformed", "hidden", "used"],
)
def test_an_svg_is_read_the_right_way_up(text, tmp_path):
    outline = read_specimen(written(tmp_path, text, "cam.svg"), design(), Settings()).specimen.outline
    assert np.abs(outline) == pytest.approx(30 + Lobe()(90 - np.degrees(np.angle(outline))), abs=0.002)


def test_an_svg_of_arcs_and_one_with_no_size(tmp_path):
    arcs = '<path d="M-34,-4 a34,34 0 0 1 68,0 A34 34 0 0 1 -34 -4 z"/>'
    assert radii(written(tmp_path, svg(arcs), "cam.svg")) == (30, 38)
    with pytest.raises(DesignError, match="--unit mm"):
        radii(written(tmp_path, svg(arcs, 'viewBox="-50 -50 100 100"'), "cam.svg"))
    with pytest.raises(DesignError, match="damaged at line 2"):
        read_source(written(tmp_path, svg(arcs)[:-9], "cam.svg"))


def three_arc_cam(lobes):
    """Rows of x, y and bulge for a curve of constant width 40, whose arcs have radii of 35 and 5 by turns."""
    half = np.pi / lobes / 2
    corners = 15 / np.cos(half) * np.exp(2j * np.pi * np.arange(lobes) / lobes) + 3j
    ways = (corners - 3j) / np.abs(corners - 3j)
    ends = [
        corner + 5 * way * np.exp(1j * side * half)
        for corner, way in zip(corners, ways, strict=True)
        for side in (-1, 1)
    ]
    return [(end.real, end.imag, np.tan(half / 2)) for end in ends]


@pytest.mark.parametrize(
    ("lobes", "motion", "tip"), [(3, "translating", "flat"), (11, "oscillating", "flat"), (5, "oscillating", "roller")]
)
def test_arcs_keep_their_radii(lobes, motion, tip, saved, tmp_path):
    path = saved(lambda _, space: space.add_lwpolyline(three_arc_cam(lobes), "xyb", close=True))
    table = follower(motion, tip, offset=2)
    analysis = imported(tmp_path, path, follower=table).analysis
    for each in (analysis.design, in_units(in_units(analysis.design, "inch"), "mm")):
        radius = camstudio.analyze(each).at(TURN + 0.123).contact.radius_of_curvature
        assert radius == pytest.approx(np.where(radius > 20, 35, 5), rel=0.02)
    outline = read_source(path).loops[0].points[::5]
    assert analysis.at(TURN[::20]).motion[0] == pytest.approx(ridden(analysis.design, outline, TURN[::20]), abs=1e-3)


@pytest.mark.parametrize("suffix", ["dxf", "csv"])
def test_a_tangent_cam_in_facets_has_no_undercut(suffix, saved, tmp_path):
    lean = np.arccos(9 / 17)
    nose, base = (
        17 + 6 * np.exp(1j * np.linspace(-lean, lean, 30)),
        15 * np.exp(1j * np.linspace(lean, 2 * np.pi - lean, 90)),
    )
    flanks = [
        np.linspace(a, b, 25)[1:-1] if suffix == "csv" else [] for a, b in ((nose[-1], base[0]), (base[-1], nose[0]))
    ]
    points = np.concatenate([nose, flanks[0], base, flanks[1]]).round(4)
    path = (
        saved(polyline(points))
        if suffix == "dxf"
        else written(tmp_path, "".join(f"{x},{y}\n" for x, y in pairs(points)))
    )
    result = imported(tmp_path, path, follower={"tip": "flat"})
    assert result.lift_at(TURN) == pytest.approx(np.maximum(17 * np.sin(np.radians(TURN)) - 9, 0), abs=0.01)
    assert result.analysis.check("undercut").status == "pass"

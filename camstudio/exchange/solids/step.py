"""A STEP solid with true curved faces, through OpenCASCADE. It is built in millimetres."""

import math
from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats
from camstudio.design.errors import DesignError, Refused
from camstudio.design.units import LENGTH, significant
from camstudio.exchange.edges import rules_for
from camstudio.exchange.options import Exported, Request
from camstudio.exchange.solids.bodies import bodies_of
from camstudio.exchange.solids.meshes import mesh_of
from camstudio.exchange.solids.stl import sketch
from camstudio.exchange.text import plain_ascii
from camstudio.geometry.arcs import Polyline, along_arc, off_arc
from camstudio.geometry.bodies import Drum, Loop, OpenDrum, Plate, RampedDrum, SlottedDrum, in_space
from camstudio.geometry.fitting import FitRules, fit_spline
from camstudio.geometry.hub import Opening
from camstudio.geometry.surface import Run
from camstudio.geometry.walls import Track

_MODULES = (
    "BRepAlgoAPI BRepBuilderAPI BRepCheck BRepClass3d BRepGProp BRepPrimAPI GC GProp Geom IFSelect Interface Message "
    "STEPControl TopAbs TopExp collections gp"
)


class _Kernel:
    """OpenCASCADE's names in one place."""

    def __init__(self) -> None:
        try:
            self.modules = [import_module(f"OCP.{name}") for name in _MODULES.split()]
        except ImportError:
            raise DesignError(
                'STEP needs OpenCASCADE, which is not installed. Install the extra "camstudio[step]" (in a checkout: '
                "python3 packaging/bootstrap.py setup --step), or export an .stl, which needs nothing."
            ) from None

    def __getattr__(self, name: str) -> Any:
        return next(getattr(module, name) for module in self.modules if hasattr(module, name))


def write_step(analysis: Analysis, path: Path, request: Request) -> Exported:
    design, occ = analysis.design, _Kernel()
    tolerance = request.options.tolerance_for(design)
    bodies = bodies_of(analysis, tolerance, request.options.force)
    builder = _Builder(occ, LENGTH.convert(1, design.units, "mm"), rules_for(analysis, tolerance))
    solids = [_BUILDS[type(body)](builder, body) for body in bodies]

    occ.Message.DefaultMessenger_s().ChangePrinters().Clear()  # it would print its statistics
    writer = occ.STEPControl_Writer()
    occ.Interface_Static.SetCVal_s("write.step.product.name", plain_ascii(design.name) or "cam")
    for solid in solids:
        writer.Transfer(solid, occ.STEPControl_AsIs)
    if writer.Write(str(path)) != occ.IFSelect_RetDone:
        raise OSError("OpenCASCADE could not write there")

    reader = occ.STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    read = list(builder.solids_in(reader.OneShape()))
    # The mesh shares none of the kernel's work, so its volume is a check on what the cuts have left.
    coarse = mesh_of(bodies, rules_for(analysis, max(tolerance, design.cam.base_radius / 4000)))
    volume, expected = (
        sum(builder.measured(each).Mass() for each in read),
        np.linalg.det(coarse * builder.scale).sum() / 6,
    )
    valid = len(read) == len(solids) and all(occ.BRepCheck_Analyzer(solid).IsValid() for solid in read)
    if not valid or abs(volume / expected - 1) > 0.003 + 4 * tolerance / design.cam.base_radius:
        raise Refused("The solid did not come out valid. Try another tolerance.")
    what = "One solid" if len(read) == 1 else "Two solids"
    summary = f"{what} with true curved faces, within {design.show(tolerance, LENGTH)} of the true surface."
    return Exported(
        (summary, f"Read back: valid, and it holds {significant(volume / 1000)} cm³."), drawing=sketch(coarse)
    )


class _Builder:
    def __init__(self, occ: _Kernel, scale: float, rules: FitRules) -> None:
        self.occ, self.scale, self.rules = occ, scale, rules

    def point(self, place: complex, z: float) -> Any:
        return self.occ.gp_Pnt(self.scale * place.real, self.scale * place.imag, self.scale * z)

    def solids_in(self, shape: Any) -> Iterator[Any]:
        explorer = self.occ.TopExp_Explorer(shape, self.occ.TopAbs_SOLID)
        while explorer.More():
            yield explorer.Current()
            explorer.Next()

    def measured(self, solid: Any) -> Any:
        properties = self.occ.GProp_GProps()
        self.occ.BRepGProp.VolumeProperties_s(solid, properties, 1e-6)
        return properties

    def plate(self, plate: Plate) -> Any:
        solid = self._prism(self._edges(plate.outline, plate.bottom), plate.top - plate.bottom)
        if plate.groove:
            groove = self._prism(self._edges(plate.groove, plate.floor), plate.top)
            if plate.island:
                groove = self._cut(groove, self._prism(self._edges(plate.island, 0.0), 3 * plate.top))
            solid = self._cut(solid, groove)
        return self._drilled(solid, plate.openings, plate.top)

    def drum(self, drum: Drum) -> Any:
        """The ring that holds the track is cut by each wall's surface, and the pieces that are metal are kept."""
        core, pieces = self._split_ring(drum, [self._wall(drum, each) for each in drum.walls])
        return self._on_core(drum, core, sorted(pieces, key=lambda solid: self.measured(solid).CentreOfMass().Z())[::2])

    def open_drum(self, drum: OpenDrum) -> Any:
        """The track's faces are sewn into one band. The metal is the piece that holds the drum's end."""
        occ, radii, sewing = self.occ, self._radii(drum), self.occ.BRepBuilderAPI_Sewing(1e-5)
        for patch in zip(*map(drum.patches, radii), strict=True):
            sewing.Add(self._face(radii, np.array(list(map(in_space, patch, radii)))))
        sewing.Perform()
        core, pieces = self._split_ring(drum, [sewing.SewedShape()])
        inside = self.point(complex((drum.inner + drum.outer) / 2), drum.height / 1000)
        return self._on_core(
            drum,
            core,
            [each for each in pieces if occ.BRepClass3d_SolidClassifier(each, inside, 1e-7).State() == occ.TopAbs_IN],
        )

    def _split_ring(self, drum: Drum, surfaces: list[Any]) -> tuple[Any, list[Any]]:
        """The core, and the pieces into which the surfaces cut the ring round it."""
        occ, height = self.occ, self.scale * drum.height
        core, whole = (occ.BRepPrimAPI_MakeCylinder(self.scale * r, height).Shape() for r in (drum.inner, drum.outer))
        pieces = list(
            self.solids_in(self._operation(occ.BRepAlgoAPI_Splitter(), self._cut(whole, core), surfaces).Shape())
        )
        if len(pieces) != len(surfaces) + 1:
            raise Refused("The track could not be cut from the drum. Try another tolerance.")
        return core, pieces

    def _on_core(self, drum: Drum, core: Any, pieces: list[Any]) -> Any:
        joined = self._operation(self.occ.BRepAlgoAPI_Fuse(), core, pieces)
        joined.SimplifyResult()
        return self._drilled(joined.Shape(), drum.openings, drum.height)

    def _radii(self, drum: Drum) -> Floats:
        """At which a wall is sampled. They reach a little past the ring, so that the surface cuts it cleanly."""
        spare = min(drum.outer - drum.inner, drum.inner) / 50
        return np.linspace(drum.inner - spare, drum.outer + spare, 6)

    def _wall(self, drum: Drum, wall: Track) -> Any:
        radii, bearing = self._radii(drum), np.linspace(0, math.tau, 5761)
        true = np.array([in_space(bearing + 1j * drum.wall_height(wall, r, bearing), r) for r in radii])
        true[:, -1] = true[:, 0]
        slope = (true[:, 1] - true[:, -2]) / (2 * bearing[1])
        return self._face(radii, true, ([(1, slope)], [(1, slope)]))

    def _face(self, radii: Floats, true: Floats, ends: Any = None) -> Any:
        """A bicubic surface through as few as will do of the points `true`, of shape (radii, along, xyz)."""
        from scipy.interpolate import make_interp_spline

        occ, along = self.occ, np.linspace(0, math.tau, true.shape[1])
        through = np.arange(0, len(along), 96)
        while True:  # halve each span that strays
            around = make_interp_spline(along[through], true[:, through], axis=1, bc_type=ends)
            error = np.abs(around(along) - true).max(axis=(0, 2))
            loose = np.flatnonzero(np.maximum.reduceat(error, through[:-1]) > self.rules.tolerance / 2)
            if len(more := np.union1d(through, (through[loose] + through[loose + 1]) // 2)) == len(through):
                break
            through = more
        across = make_interp_spline(radii, around.c, axis=1)
        poles = occ.Array2_gp_Pnt(1, across.c.shape[0], 1, across.c.shape[1])
        for row, column in np.ndindex(across.c.shape[:2]):
            x, y, z = across.c[row, column]
            poles.SetValue(row + 1, column + 1, self.point(complex(x, y), z))
        (u, u_counts), (v, v_counts) = self._knots(across.t), self._knots(around.t)
        return occ.BRepBuilderAPI_MakeFace(occ.Geom_BSplineSurface(poles, u, v, u_counts, v_counts, 3, 3), 1e-7).Face()

    def _operation(self, operation: Any, solid: Any, tools: list[Any]) -> Any:
        for give, shapes in ((operation.SetArguments, [solid]), (operation.SetTools, tools)):
            made = self.occ.List_TopoDS_Shape()
            for shape in shapes:
                made.Append(shape)
            give(made)
        operation.Build()
        return operation

    def _knots(self, knots: Floats) -> tuple[Any, Any]:
        values, counts = np.unique(knots, return_counts=True)
        made = self.occ.Array1_double(1, len(values)), self.occ.Array1_int(1, len(values))
        for array, numbers in zip(made, (values, counts), strict=True):
            for place, number in enumerate(numbers.tolist(), 1):
                array.SetValue(place, number)
        return made

    def _cut(self, solid: Any, tool: Any) -> Any:
        return self.occ.BRepAlgoAPI_Cut(solid, tool).Shape()

    def _drilled(self, solid: Any, openings: list[Opening], top: float) -> Any:
        for opening in openings:
            solid = self._cut(solid, self._prism(self._arcs(opening.outline, -top), 3 * top))
        return solid

    def _prism(self, edges: list[Any], height: float) -> Any:
        occ, wire = self.occ, self.occ.BRepBuilderAPI_MakeWire()
        for edge in edges:
            wire.Add(edge)
        face = occ.BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()
        return occ.BRepPrimAPI_MakePrism(face, occ.gp_Vec(0, 0, self.scale * height)).Shape()

    def _arcs(self, outline: Polyline, z: float) -> list[Any]:
        ends = pairwise(np.append(outline.vertices, outline.vertices[0]).tolist())
        return [
            self._arc(start, end, 2 * math.atan(bulge), z)
            for (start, end), bulge in zip(ends, outline.bulges, strict=True)
        ]

    def _arc(self, start: complex, end: complex, half_sweep: float, z: float) -> Any:
        occ, first, last = self.occ, self.point(start, z), self.point(end, z)
        if abs(half_sweep) < 1e-9:
            return occ.BRepBuilderAPI_MakeEdge(first, last).Edge()
        middle = self.point(start + complex(along_arc(end - start, half_sweep, 0.5)), z)
        return occ.BRepBuilderAPI_MakeEdge(occ.GC_MakeArcOfCircle(first, middle, last).Value()).Edge()

    def _edges(self, loop: Loop, z: float) -> list[Any]:
        """A line or an arc where a run is one, and otherwise one spline for the whole run."""
        edges = []
        for run, after in zip(loop, [*loop[1:], loop[0]], strict=True):
            points = np.append(run.points[:-1], after.points[0])  # so that the wire has no gaps
            turned = np.append(0, np.cumsum(np.angle(run.tangents[1:] / run.tangents[:-1])))
            if (
                np.abs(off_arc(points, points[0], run.tangents[0], turned[-1] / run.distance[-1])).max()
                < self.rules.tolerance / 10
            ):
                cuts = pairwise([0, len(points) // 2, -1] if abs(turned[-1]) > 5 else [0, -1])
                edges += [
                    self._arc(complex(points[a]), complex(points[b]), (turned[b] - turned[a]) / 2, z) for a, b in cuts
                ]
                continue
            control, knots = fit_spline([Run(points, run.tangents)], self.rules, closed=False)
            poles = self.occ.Array1_gp_Pnt(1, len(control))
            for place, pole in enumerate(control.tolist(), 1):
                poles.SetValue(place, self.point(pole, z))
            edges.append(
                self.occ.BRepBuilderAPI_MakeEdge(self.occ.Geom_BSplineCurve(poles, *self._knots(knots), 3)).Edge()
            )
        return edges


_BUILDS: dict[type, Callable[..., Any]] = {
    Plate: _Builder.plate,
    Drum: _Builder.drum,
    RampedDrum: _Builder.open_drum,
    SlottedDrum: _Builder.open_drum,
}

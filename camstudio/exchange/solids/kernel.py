"""All that is asked of OpenCASCADE: to build shapes in millimetres, write them as STEP, and read that back."""

import re
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from camstudio.arrays import Floats
from camstudio.exchange.solids.assembly import Assembler
from camstudio.exchange.solids.opencascade import OpenCascade
from camstudio.exchange.solids.shapes import PlateShape, Shape
from camstudio.exchange.solids.triangles import FACET, without_collapsed

_NAME_TO_COME = "@name@"


class Order(NamedTuple):
    shapes: list[Shape]
    mm: float  # in the shapes' unit
    name: str  # as a STEP string spells it
    path: Path
    sag: float  # of the triangles that show it, in mm


class ReadBack(NamedTuple):
    solids: int
    valid: bool
    volume: float  # mm³
    mesh: Floats


_INVALID = ReadBack(0, False, 0.0, np.zeros((0, 3, 3)))


def write_and_read(order: Order) -> ReadBack:
    occ = OpenCascade()
    occ.Message.DefaultMessenger_s().ChangePrinters().Clear()  # it would print its statistics
    if not _write(occ, order):
        return _INVALID
    _name_products(order)
    return _read(occ, order)


def _write(occ: OpenCascade, order: Order) -> bool:
    """Whether the solids were valid. They and the writer's model are gone before the reader builds its own."""
    assembler, writer = Assembler(occ, order.mm), occ.STEPControl_Writer()
    occ.Interface_Static.SetCVal_s("write.step.product.name", _NAME_TO_COME)
    occ.Interface_Static.SetIVal_s("write.precision.mode", 1)  # state the widest gap between faces, not the mean
    for shape in order.shapes:
        solid = assembler.plate(shape) if isinstance(shape, PlateShape) else assembler.drum(shape)
        # The reader mends what it can, and would hide a fault that another program might not forgive.
        if not occ.BRepCheck_Analyzer(solid).IsValid():
            return False
        writer.Transfer(solid, occ.STEPControl_AsIs)
    if writer.Write(str(order.path)) != occ.IFSelect_RetDone:
        raise OSError("OpenCASCADE could not write there")
    return True


def _name_products(order: Order) -> None:
    """Given the name itself, OpenCASCADE would write raw UTF-8, which older readers take for Latin-1.

    It also numbers each product, counting on from its last file. Only a pair needs numbers, and those are 1 and 2.
    """
    numbers: dict[bytes, int] = {}

    def named(found: re.Match[bytes]) -> bytes:
        number = numbers.setdefault(found[0], len(numbers) + 1)
        return (f"{order.name} {number}" if order.shapes[1:] else order.name).encode("ascii")

    order.path.write_bytes(re.sub(_NAME_TO_COME.encode() + rb"[ \d.]*", named, order.path.read_bytes()))


def _read(occ: OpenCascade, order: Order) -> ReadBack:
    reader = occ.STEPControl_Reader()
    reader.ReadFile(str(order.path))
    reader.TransferRoots()
    whole = reader.OneShape()
    solids = list(occ.parts(whole, "Solid"))
    valid = bool(solids) and all(occ.BRepCheck_Analyzer(solid).IsValid() for solid in solids)
    if not valid:
        return _INVALID
    return ReadBack(len(solids), True, sum(_volume(occ, solid) for solid in solids), _mesh(occ, whole, order.sag))


def _volume(occ: OpenCascade, solid: Any) -> float:
    """The sum of the columns under its faces, by Gauss–Kronrod on each span of a spline.

    The plain rule runs across the knots, and can be 0.4% out. An upright face has no column, and is slow to integrate.
    """
    volume, upwards = 0.0, occ.gp_Dir(0, 0, 1)
    for face in occ.parts(solid, "Face"):
        surface, column = occ.BRepAdaptor_Surface(face), occ.GProp_GProps()
        if surface.GetType() == occ.GeomAbs_Cylinder:
            upright = surface.Cylinder().Axis().Direction().IsParallel(upwards, 1e-12)
        else:
            upright = surface.GetType() == occ.GeomAbs_SurfaceOfExtrusion and surface.Direction().IsParallel(
                upwards, 1e-12
            )
        if not upright:
            occ.BRepGProp.VolumePropertiesGK_s(face, column, occ.gp_Pln(), 1e-8, False, True)
            volume += column.Mass()
    return volume


def _mesh(occ: OpenCascade, shape: Any, sag: float) -> Floats:
    occ.BRepMesh_IncrementalMesh(shape, sag, False, 0.4, False)
    writer = occ.StlAPI_Writer()
    writer.ASCIIMode = False
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:  # quicker than asking for each triangle
        path = Path(folder, "shown.stl")
        writer.Write(shape, str(path))
        return without_collapsed(np.fromfile(path, FACET, offset=84)["corners"].astype(float))

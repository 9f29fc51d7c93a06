"""Reading exported solids, and holding a cylinder against them. None of it uses camstudio."""

import numpy as np
import pytest


def stl_triangles(path):
    facet = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    return np.frombuffer(path.read_bytes(), facet, offset=84)["corners"].astype(float)


def step_surface(path, deflection=0.0007):
    """By OpenCASCADE's own reader and mesher."""
    pytest.importorskip("OCP")
    from OCP.BRepMesh import BRepMesh_IncrementalMesh
    from OCP.STEPControl import STEPControl_Reader
    from OCP.StlAPI import StlAPI_Writer

    reader, writer = STEPControl_Reader(), StlAPI_Writer()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    shape = reader.OneShape()
    BRepMesh_IncrementalMesh(shape, deflection, False, 0.3, False)
    writer.ASCIIMode = False
    writer.Write(shape, str(path.with_suffix(".meshed")))
    return stl_triangles(path.with_suffix(".meshed"))


def section(triangles, angle, rotation, depth):
    """A drum turned to a cam angle, cut square to the roller at this distance from its axis.

    The roller is on the +y side. The ends of the cut edges come back as across + i·height, seen from there.
    """
    turned = (triangles[..., 0] + 1j * triangles[..., 1]) * np.exp(
        1j * np.radians(angle if rotation == "ccw" else -angle)
    )
    place, beyond = -turned.real + 1j * triangles[..., 2], turned.imag - depth
    next_place, next_beyond = np.roll(place, -1, axis=1), np.roll(beyond, -1, axis=1)
    cut = (beyond > 0) != (next_beyond > 0)
    return (place[cut] + (next_place - place)[cut] * beyond[cut] / (beyond - next_beyond)[cut]).reshape(-1, 2).T


def nearest(edges, centre):
    """The point of each edge that is nearest to the centre, seen from it."""
    start, along = edges[0] - centre, edges[1] - edges[0]
    return start + along * np.clip(-(start * along.conj()).real / np.maximum(abs(along) ** 2, 1e-300), 0, 1)


def cylinder_gap(triangles, angle, rotation, centre, depth):
    """From the roller's axis to the nearest metal below it and above it, in one section of the roller."""
    points = nearest(section(triangles, angle, rotation, depth), centre)
    return tuple(abs(points[side]).min(initial=np.inf) for side in (points.imag < 0, points.imag > 0))

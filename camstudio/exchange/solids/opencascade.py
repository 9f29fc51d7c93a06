"""OpenCASCADE's names in one place, loaded when first asked for."""

import sys
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from camstudio.design.errors import DesignError

_PYTHON = "py" if sys.platform == "win32" else "python3"
MISSING = (
    'STEP needs OpenCASCADE, which is not installed. Install the extra "camstudio[step]" (in a checkout: '
    f"{_PYTHON} packaging/bootstrap.py setup --step), or export an .stl, which needs nothing."
)
_MODULES = (
    "BRep BRepAdaptor BRepBuilderAPI BRepCheck BRepGProp BRepMesh BRepPrimAPI GC GProp Geom Geom2d GeomAbs IFSelect "
    "Interface Message STEPControl ShapeFix StlAPI TopAbs TopExp TopLoc TopoDS collections gp"
)


class OpenCascade:
    def __init__(self) -> None:
        try:
            self.modules = [import_module(f"OCP.{name}") for name in _MODULES.split()]
        except ImportError:
            raise DesignError(MISSING) from None

    def __getattr__(self, name: str) -> Any:
        found = next(getattr(module, name) for module in self.modules if hasattr(module, name))
        setattr(self, name, found)
        return found

    def parts(self, shape: Any, kind: str) -> Iterator[Any]:
        """Each Solid, Face, Edge or Vertex of a shape."""
        explorer = self.TopExp_Explorer(shape, getattr(self, f"TopAbs_{kind.upper()}"))
        while explorer.More():
            yield getattr(self.TopoDS, kind)(explorer.Current())
            explorer.Next()

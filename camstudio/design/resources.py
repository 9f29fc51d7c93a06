"""Where the examples, material tables, icon and manual are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

# A wheel carries resources/, docs/ and the README inside the package. In a checkout they lie beside it.
HOME = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
RESOURCES = HOME / "resources"


def examples() -> list[Path]:
    """The example designs. The window opens on the first."""
    return sorted((RESOURCES / "examples").glob("*.cam.toml"))


def machine_examples() -> list[Path]:
    return sorted((RESOURCES / "machines").glob("*.machine.toml"))

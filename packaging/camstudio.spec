# PyInstaller's recipe. bundle.py runs it, and PyInstaller supplies the names that are not imported here.
import json
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports

root, work = Path(SPECPATH).parent, Path(workpath)

# camstudio imports its own modules by name when first used, where PyInstaller cannot see it. So name them all.
modules = [
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((root / "camstudio").rglob("*.py"))
    if path.stem != "__main__"
]
found = Analysis(
    [str(root / "camstudio" / "__main__.py")],
    pathex=[str(root)],
    hiddenimports=modules,
    datas=[
        (str(root / "resources"), "camstudio/resources"),
        (str(root / "README.md"), "camstudio"),
        (str(root / "docs" / "*.md"), "camstudio/docs"),
        (str(root / "docs" / "images"), "camstudio/docs/images"),
    ],
    # readline is under the GPL, and nothing here has a prompt.
    excludes=["OCP", "readline", "tkinter", "setuptools", "pkg_resources", "_distutils_hack"],
)


def needs(binaries):
    return {Path(name).name for _, source, _ in binaries for name, _ in get_imports(source)}


# Qt's GTK theme would bring the builder's GTK, without its loaders and schemas. Drop it, and what only it needs.
theme = [entry for entry in found.binaries if entry[0].endswith("libqgtk3.so")]
if theme:
    suspects = needs(theme) | {"libqgtk3.so"}
    dropped = suspects - needs(entry for entry in found.binaries if Path(entry[0]).name not in suspects)
    found.binaries = [entry for entry in found.binaries if Path(entry[0]).name not in dropped]

program = EXE(
    PYZ(found.pure),
    found.scripts,
    exclude_binaries=True,
    name="camstudio",
    console=True,  # the same program is the command line
    icon=str(work.parent / "camstudio.png") if sys.platform == "win32" else None,
    upx=False,
)
COLLECT(program, found.binaries, found.datas, name="camstudio", upx=False)

# The notices are written for what really went in.
sources = [source for _, source, kind in [*found.pure, *found.binaries, *found.datas] if source and kind != "SYMLINK"]
(work.parent / "sources.json").write_text(json.dumps(sources), encoding="utf-8")

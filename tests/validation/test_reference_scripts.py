"""The scripts in validation/ give the validation page's reference figures, and owe nothing to camstudio."""

import ast
import re
import runpy
import sys
from pathlib import Path

import pytest

from tests.support import printed

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "validation"
SCRIPTS = sorted(path for path in FOLDER.glob("*.py") if path.name != "compare_revisions.py")
TABLE = re.compile(r"^\|(.*)\|\n\|[-|]+\|\n((?:\|.*\n)+)", re.MULTILINE)
NUMBER = re.compile(r"-?\d+(?:,\d{3})*(?:\.\d+)?")
REFERENCE_COLUMNS = ("Reference", "Exact", "Peak pressure angle", "Smallest convex radius", "Also")

# In the order of the page's tables.
SCRIPTS_OF_TABLE = [
    ("case_a_inch_roller",),
    ("case_b_rocker",),
    ("case_c_eccentric",),
    ("case_d_spring_impact",),
    ("case_e_matched_joints",),
    ("further_cases", "elastic_train"),
    ("exact_sizes",),
]


def numbers_in(cell):
    """As they are printed. In "Profile point at 50°: 51.6, −6.8", the figures are those after the colon."""
    return [number.replace(",", "") for number in NUMBER.findall(cell.rpartition(":")[2].replace("−", "-"))]


def reference_tables():
    """Each table that has reference figures, as those figures by the name of their row."""
    tables = []
    for head, body in TABLE.findall((ROOT / "docs" / "validation.md").read_text(encoding="utf-8")):
        columns = [n for n, title in enumerate(head.split("|")) if title.strip() in REFERENCE_COLUMNS]
        rows = [line[1:-1].replace("`", "").split("|") for line in body.splitlines()]
        if columns:
            tables.append({row[0].strip(): [each for n in columns for each in numbers_in(row[n])] for row in rows})
    return tables


def test_every_table_has_its_scripts():
    assert len(reference_tables()) == len(SCRIPTS_OF_TABLE)


@pytest.mark.parametrize(("table", "scripts"), list(enumerate(SCRIPTS_OF_TABLE)), ids=[s[0] for s in SCRIPTS_OF_TABLE])
def test_the_scripts_give_every_figure_to_its_last_digit(table, scripts, monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    found = {}
    for script in scripts:
        found |= runpy.run_path(str(FOLDER / f"{script}.py"))["figures"]()
    assert found == {name: [printed(each) for each in row] for name, row in reference_tables()[table].items()}


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_a_script_imports_nothing_from_camstudio(script):
    imported = set()
    for node in ast.walk(ast.parse(script.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add((node.module or "").partition(".")[0])
    assert imported <= {"numpy", "scipy", *sys.stdlib_module_names, *(path.stem for path in SCRIPTS)} - {"importlib"}

"""The manual's examples run, its links resolve, and its generated tables are current."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import camstudio
from camstudio.cli import main
from camstudio.design.validation import from_data
from docs.make_tables import refreshed

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def read(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return [text for kind, text in FENCED.findall(read(page)) if kind == language]


def every_block(language):
    found = {f"{page.stem}-{n}": text for page in PAGES for n, text in enumerate(blocks(page, language), 1)}
    return pytest.mark.parametrize("block", found.values(), ids=found)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", read(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture
def pusher(tmp_path, monkeypatch):
    """The tutorial's design, in a folder like the reader's."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "resources" / "examples", tmp_path / "resources" / "examples")
    path = tmp_path / "pusher.cam.toml"
    path.write_text(blocks(ROOT / "docs" / "tutorial.md", "toml")[0], encoding="utf-8")
    return path


@every_block("python")
def test_python_runs(block, pusher):
    exec(block, {})


@every_block("toml")
def test_a_design_or_a_part_of_one_is_sound(block, pusher):
    data = tomllib.loads(block)
    if "format" not in data:
        whole = tomllib.loads(read(pusher))
        data = whole | {key: whole.get(key, {}) | new if isinstance(new, dict) else new for key, new in data.items()}
    assert camstudio.analyze(from_data(data)).status == "pass"


@every_block("console")
def test_commands_print_the_lines_shown(block, pusher, capsys):
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        if program == "camstudio":
            assert main(arguments) == (1 if command.endswith("# exits with 1") else 0)
            assert set(shown) <= {line.strip() for line in capsys.readouterr().out.splitlines()}


@every_page
def test_links_and_pictures_resolve(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", FENCED.sub("", read(page))):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@every_page
def test_generated_tables_are_current(page):
    assert refreshed(read(page)) == read(page), "run docs/make_tables.py"


def test_every_page_and_picture_is_linked():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in read(PAGES[0])] == []
    manual = "".join(map(read, PAGES))
    assert [path.name for path in (ROOT / "docs" / "images").iterdir() if f"images/{path.name})" not in manual] == []

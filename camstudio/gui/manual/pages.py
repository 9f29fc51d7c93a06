"""The manual's pages, their sections and links, and searching them. A page is named by its path from the README."""

import posixpath
import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode as Node

from camstudio.design.resources import HOME

FRONT = "README.md"
_ROW_OF_CONTENTS = re.compile(r"^\| *\[([^]]+)]\((docs/[\w-]+\.md)\)", re.MULTILINE)
_COMMENT = re.compile(r"^<!--.*-->$", re.MULTILINE)
# A key is typed with its underscores or without, and nobody types a real minus sign.
_AS_TYPED = str.maketrans("_-−–’", "    '")


@dataclass
class Section:
    page: str
    anchor: str
    title: str
    level: int
    blocks: list[Node]


class Hit(NamedTuple):
    section: Section
    excerpt: str


@cache
def contents() -> dict[str, str]:
    """Each page's short title, in the order of the README's table."""
    listed = {page: title for title, page in _ROW_OF_CONTENTS.findall(_text_of(FRONT))}
    others = sorted({f"docs/{path.name}" for path in (HOME / "docs").glob("*.md")} - listed.keys())
    return {FRONT: "Overview"} | listed | {page: sections_of(page)[0].title for page in others}


@cache
def heading_of(page: str) -> str:
    """Its full title, found without parsing it."""
    return next((line[2:] for line in _text_of(page).splitlines() if line.startswith("# ")), "")


@cache
def sections_of(page: str) -> list[Section]:
    """Anchors are made as GitHub makes them, so that one link serves both."""
    text = _text_of(page)
    if not page.endswith(".md"):
        text = f"# {posixpath.basename(page)}\n\n````\n{text}````\n"
    # With no HTML, the <name> in a sentence stays text.
    tokens = MarkdownIt("commonmark", {"html": False}).enable("table").parse(_COMMENT.sub("", text))
    sections: list[Section] = []
    seen: Counter[str] = Counter()
    for block in Node(tokens).children:
        if block.type == "heading":
            title = words_of(block).strip()
            anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            numbered = f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
            seen[anchor] += 1
            sections.append(Section(page, numbered, title, int(block.tag[1]), []))
        elif sections:
            sections[-1].blocks.append(block)
    return sections


def target_of(link: str, page: str) -> str | None:
    """A link on `page`, as seen from the README. None for one into the source, which only a checkout has."""
    if is_external(link):
        return link
    name, mark, anchor = unquote(link).partition("#")
    name = posixpath.normpath(posixpath.join(posixpath.dirname(page), name)) if name else page
    shipped = name == FRONT or (name.startswith(("docs/", "resources/")) and name.endswith((".md", ".png", ".toml")))
    return name + mark + anchor if shipped else None


def is_external(link: str) -> bool:
    return link.startswith(("https://", "http://"))


def words_of(node: Node) -> str:
    """Its text, with no markup."""
    if node.children:
        return "".join(map(words_of, node.children)) + (" " if node.type == "inline" else "")
    return " " if node.type.endswith("break") else node.content if node.token else ""


def terms_of(query: str) -> list[str]:
    return folded(query).split()


def folded(text: str) -> str:
    """For matching. It is as long as `text`, so a place in one is that place in the other."""
    return text.replace("İ", "i").lower().translate(_AS_TYPED)


def search(query: str) -> list[Hit]:
    """The sections that have every word: first those named for them, then those that have them together or often."""
    terms = terms_of(query)
    phrase, ranked = " ".join(terms), []
    for section, text in _texts() if terms else ():
        title, body = folded(section.title), folded(text)
        if all(term in title or term in body for term in terms):
            named = title == phrase, all(term in title for term in terms)
            rank = *named, body.count(phrase), sum(map(body.count, terms))
            place = next((body.index(each) for each in (phrase, *terms) if each in body), 0)
            ranked.append((rank, Hit(section, _excerpt(text, place))))
    return [hit for _, hit in sorted(ranked, key=lambda pair: pair[0], reverse=True)]


def _excerpt(text: str, place: int) -> str:
    start, end = text.rfind(" ", 0, max(place - 50, 0)) + 1, text.find(" ", place + 110)
    return ("…" if start else "") + (text[start:] if end < 0 else f"{text[start:end]}…")


@cache
def _texts() -> list[tuple[Section, str]]:
    sections = (section for page in contents() for section in sections_of(page))
    return [(section, " ".join(" ".join(map(words_of, section.blocks)).split())) for section in sections]


def _text_of(page: str) -> str:
    try:
        return (HOME / page).read_text(encoding="utf-8")
    except (OSError, UnicodeDecodeError):
        return f"# This page is missing\n\n`{HOME / page}` cannot be read. Install camstudio again.\n"

"""A page as the HTML that Qt can show, set for one width so that nothing has to be scrolled sideways."""

import re
from html import escape

from markdown_it.tree import SyntaxTreeNode as Node
from PySide6.QtGui import QFont, QFontDatabase, QFontMetrics

from camstudio.gui.manual.pages import Hit, Section, contents, target_of, words_of
from camstudio.pictures import theme

_STYLE = """
h1 {{ font-size: x-large; font-weight: 600; margin: 4px 0 8px 0; }}
h2 {{ font-size: large; font-weight: 600; margin: 22px 0 4px 0; }}
h3, h4 {{ font-size: medium; font-weight: 600; margin: 16px 0 2px 0; }}
p {{ margin: 7px 0; line-height: 115%; }}
p.picture {{ line-height: 100%; }}
ul, ol {{ margin-top: 4px; margin-bottom: 4px; }}
li {{ margin: 3px 0; line-height: 115%; }}
a {{ color: {accent}; text-decoration: none; }}
code {{ font-family: "{fixed}"; font-size: {small}pt; background-color: {grid}; }}
table {{ margin: 6px 2px 6px 0; border-collapse: collapse; }}
th {{ color: {muted}; background-color: {window}; font-weight: 600; padding: 4px {padding}px; }}
td {{ padding: 4px {padding}px; border-bottom: 1px solid {line}; }}
td.code {{ background-color: {window}; padding: 8px; border-bottom: 0; }}
p.code {{ font-family: "{fixed}"; font-size: {small}pt; white-space: pre-wrap; line-height: 100%;
    margin: 0 0 0 28px; text-indent: -28px; }}
p.hit {{ margin: 12px 0 0 0; }}
p.excerpt {{ margin: 1px 0 0 0; }}
.muted {{ color: {muted}; }}
"""
_PADDING = 6
_INDENT = 24  # pixels, for each level of a list
_PROSE = 22  # letters. A column of sentences that is narrower than this is hard to read.
_MOST_HITS = 40


class Typesetter:
    def __init__(self, font: QFont, width: int) -> None:
        self.width = width
        self.fixed = _fixed_font(font)
        self._metrics = QFontMetrics(font), QFontMetrics(self.fixed)
        self._page = ""

    @property
    def style(self) -> str:
        colours = {name: theme.colour(name).name() for name in theme.names()}
        return _STYLE.format(fixed=self.fixed.family(), small=self.fixed.pointSizeF(), padding=_PADDING, **colours)

    def page(self, sections: list[Section]) -> str:
        self._page = sections[0].page
        return "".join(
            f'<h{each.level}><a name="{escape(each.anchor)}"></a>{escape(each.title)}</h{each.level}>'
            + "".join(map(self._html, each.blocks))
            for each in sections
        )

    def picture(self, name: str) -> str:
        """At its full size."""
        return f'<p class="picture"><img src="{escape(name)}"></p>'

    def hits(self, query: str, hits: list[Hit]) -> str:
        if not hits:
            return f'<p class="muted">No section of the manual has “{escape(query)}”. Try fewer or shorter words.</p>'
        count = "1 section" if len(hits) == 1 else f"{len(hits)} sections"
        if len(hits) > _MOST_HITS:
            count = f"The first {_MOST_HITS} of {count}"
        parts = [f'<p class="muted">{count}</p>']
        for section, excerpt in hits[:_MOST_HITS]:
            title = contents()[section.page] + (f" › {section.title}" if section.level > 1 else "")
            parts.append(f'<p class="hit"><a href="{section.page}#{section.anchor}"><b>{escape(title)}</b></a></p>')
            parts.append(f'<p class="excerpt">{escape(excerpt)}</p>')
        return "".join(parts)

    def _html(self, node: Node) -> str:
        match node.type:
            case "text":
                return escape(node.content)
            case "softbreak":
                return " "
            case "code_inline":
                return f"<code>{escape(node.content)}</code>"
            case "fence" | "code_block":
                return _code(node.content)
            case "table":
                return self._table(node)
            case "image":
                name = escape(target_of(str(node.attrs["src"]), self._page) or "")
                tip = escape(f"{words_of(node)}. Click for its full size.")
                return f'<a href="{name}" title="{tip}"><img src="{name}" alt="{escape(words_of(node))}"></a>'
        inner = "".join(map(self._html, node.children))
        if node.type == "link":
            target = target_of(str(node.attrs["href"]), self._page)
            return f'<a href="{escape(target)}">{inner}</a>' if target else inner
        if node.type == "inline" or node.hidden:
            return inner
        if node.type == "paragraph" and "<img " in inner:  # a taller line would put a gap above it
            return f'<p class="picture">{inner}</p>'
        start = f' start="{node.attrs["start"]}"' if "start" in node.attrs else ""
        return f"<{node.tag}{start}>{inner}</{node.tag}>"

    def _table(self, table: Node) -> str:
        """One that is too wide for its columns to stand side by side has each row as a paragraph."""
        head, *rows = (row.children for part in table.children for row in part.children)
        needed = sum(max(map(self._least_width, column)) + 2 * _PADDING for column in zip(head, *rows, strict=True))
        if needed > self.width - (_INDENT if table.level else _PADDING):
            body = "".join(f"<tr><td>{self._stacked(head, row)}</td></tr>" for row in rows)
            return f'<table width="100%" cellspacing="0">{body}</table>'
        body = "".join(f"<tr>{''.join(map(self._cell, row))}</tr>" for row in (head, *rows))
        return f'<table cellspacing="0">{body}</table>'

    def _cell(self, cell: Node) -> str:
        side = str(cell.attrs.get("style", "left")).removeprefix("text-align:")
        return f'<{cell.tag} align="{side}">{self._html(cell.children[0])}</{cell.tag}>'

    def _stacked(self, head: list[Node], row: list[Node]) -> str:
        (first, *cells), names = (self._html(cell.children[0]) for cell in row), map(words_of, head[1:])
        lines = [
            f'<span class="muted">{escape(name.strip())}:</span> {cell}' if name.strip() and len(cells) > 1 else cell
            for name, cell in zip(names, cells, strict=True)
            if cell
        ]
        return "<br>".join([f"<b>{first}</b>", *lines] if first else lines)

    def _least_width(self, cell: Node) -> int:
        """Of its longest word, or of a short line of it."""
        words = [
            self._metrics[part.type == "code_inline"].horizontalAdvance(max(re.split(r"[ -]", part.content), key=len))
            for part in cell.walk()
            if part.type in ("text", "code_inline")
        ]
        text = words_of(cell).strip()
        return max([*words, self._metrics[0].horizontalAdvance(text[: min(len(text) // 3, _PROSE)])])


def _code(text: str) -> str:
    """Code or formulas. A line that is too long goes on below, indented."""
    lines = "".join(f'<p class="code">{escape(line) or " "}</p>' for line in text.rstrip("\n").split("\n"))
    return f'<table width="100%" cellspacing="0"><tr><td class="code">{lines}</td></tr></table>'


def _fixed_font(beside: QFont) -> QFont:
    """Windows' own choice is Courier New, which is thin and lacks the formulas' signs."""
    known = next(filter(QFontDatabase.hasFamily, ("Consolas", "Menlo", "DejaVu Sans Mono")), None)
    font = QFont(known) if known else QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setPointSizeF(beside.pointSizeF() - 1)
    return font

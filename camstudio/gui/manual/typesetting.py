"""A page as the HTML that Qt can show, set for one width so that nothing has to be scrolled sideways."""

from html import escape
from typing import NamedTuple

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
p.code {{ font-family: "{fixed}"; font-size: {small}pt; white-space: pre-wrap; line-height: 100%; margin: 0; }}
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
        bold = QFont(font)
        bold.setWeight(QFont.Weight.DemiBold)
        fonts = {"text": font, "bold": bold, "code": self.fixed}
        self._advance = {name: QFontMetrics(each).horizontalAdvance for name, each in fonts.items()}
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
                return self._code(node.content)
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
        room = self.width - (_INDENT if table.level else 0) - _PADDING
        columns = [list(map(self._widths_of, column)) for column in zip(head, *rows, strict=True)]
        if sum(max(cell.least for cell in column) for column in columns) > room:
            body = "".join(f"<tr><td>{self._stacked(head, row)}</td></tr>" for row in rows)
            return f'<table width="100%" cellspacing="0">{body}</table>'
        widths = _shared_out(columns, room)
        body = "".join(f"<tr>{''.join(map(self._cell, row, widths))}</tr>" for row in (head, *rows))
        return f'<table cellspacing="0">{body}</table>'

    def _cell(self, cell: Node, width: int) -> str:
        side = str(cell.attrs.get("style", "left")).removeprefix("text-align:")
        return f'<{cell.tag} align="{side}" width="{width}">{self._html(cell.children[0])}</{cell.tag}>'

    def _stacked(self, head: list[Node], row: list[Node]) -> str:
        first = self._html(row[0].children[0])
        lines, was_short = [f"<b>{first}</b>"] if first else [], False
        for name, cell in zip(map(words_of, head[1:]), row[1:], strict=True):
            if words := words_of(cell).strip():
                label = f'<span class="muted">{escape(name.strip())}:</span> ' if name.strip() and row[2:] else ""
                is_short = len(name + words) < _PROSE
                lines.append((lines.pop() + "&emsp;" if is_short and was_short else "") + label)
                lines[-1] += self._html(cell.children[0])
                was_short = is_short
        return "<br>".join(lines)

    def _widths_of(self, cell: Node) -> "_Widths":
        longest_word = whole = 0
        for part in cell.walk():
            if part.type in ("text", "code_inline"):
                is_bold = cell.type == "th" or bool(part.parent and part.parent.type == "strong")
                advance = self._advance["code" if part.type == "code_inline" else "bold" if is_bold else "text"]
                longest_word = max(longest_word, advance(max(part.content.split(" "), key=len)))
                whole += advance(part.content) + 1
        short_line = min(whole // 3, self._advance["text"]("n" * _PROSE) * 5 // 6)
        return _Widths(max(longest_word, short_line) + 2 * _PADDING + 2, max(whole, longest_word) + 2 * _PADDING + 4)

    def _code(self, text: str) -> str:
        """Code or formulas. A line that is too long goes on below, further in than it started."""
        lines = []
        for line in text.rstrip("\n").split("\n"):
            hang = self._advance["code"](" " * min(len(line) - len(line.lstrip()) + 4, 16))
            style = f"margin-left: {hang}px; text-indent: -{hang}px"
            lines.append(f'<p class="code" style="{style}">{escape(line) or " "}</p>')
        return f'<table width="100%" cellspacing="0"><tr><td class="code">{"".join(lines)}</td></tr></table>'


class _Widths(NamedTuple):
    """Of a cell, in pixels."""

    least: int  # for its longest word, or a short line of its sentences
    whole: int  # for all of it on one line


def _shared_out(columns: list[list[_Widths]], room: int) -> list[int]:
    """Qt would share the room equally. Here each step of it goes to the column where it saves the most lines."""
    widths = [max(cell.least for cell in column) for column in columns]
    widest = [max(cell.whole for cell in column) for column in columns]

    def saving(index: int) -> float:
        return sum(cell.whole for cell in columns[index] if cell.whole > widths[index]) / widths[index] ** 2

    while widths != widest and (spare := room - sum(widths)) > 0:
        index = max(range(len(columns)), key=saving)
        widths[index] = min(widths[index] + min(spare, 8), widest[index])
    return widths


def _fixed_font(beside: QFont) -> QFont:
    """Windows' own choice is Courier New, which is thin and lacks the formulas' signs."""
    known = next(filter(QFontDatabase.hasFamily, ("Consolas", "Menlo", "DejaVu Sans Mono")), None)
    font = QFont(known) if known else QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setPointSizeF(beside.pointSizeF() - 1)
    return font

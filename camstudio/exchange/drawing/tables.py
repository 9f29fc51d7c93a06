"""The blocks of text: notes, the inspection points and the motion. Each hangs from its origin, at the top left."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from camstudio.design.fields import LIFT
from camstudio.design.wording import law_title
from camstudio.exchange.drawing.lettering import figure, width_of, wrapped
from camstudio.exchange.drawing.part import Gap
from camstudio.exchange.drawing.sheet import LETTERS, SMALL_LETTERS, Block, Item, Text, decimals_for, line, rectangle
from camstudio.exchange.drawing.views import Views
from camstudio.motion.laws import settings_of

COLUMN = 180.0  # the width of the title block, and of the notes over it
LINE_PITCH = 3.8
_ROW, _PADDING, _INDENT = 4.0, 1.3, 6.0
_MOST_SEGMENTS = 12


def paragraph(text: str, top_left: complex, width: float, layer: str = "NOTES") -> list[Item]:
    lines = wrapped(text, width / SMALL_LETTERS)
    first = top_left - 1j * (LINE_PITCH - 1)
    return [Text(layer, first - 1j * LINE_PITCH * n, words, SMALL_LETTERS) for n, words in enumerate(lines)]


def notes_block(notes: list[str], gaps: list[Gap], width: float = COLUMN - 4) -> Block:
    items: list[Item] = []
    y = 0.0
    if gaps:
        items.append(Text("MISSING", 2 - 5j, "NOT GIVEN. DO NOT MAKE THE PART UNTIL THESE ARE SUPPLIED:"))
        lines: list[Item] = []
        for gap in gaps:
            lines += paragraph(gap.on_the_sheet, 2 - 1j * (6.5 + LINE_PITCH * len(lines)), width - 4, "MISSING")
        y = -8.5 - LINE_PITCH * len(lines)
        items += [*lines, rectangle("MISSING", complex(0, y), complex(width, 0))]
        y -= 3
    items.append(Text("NOTES", 1j * (y - LETTERS), "NOTES"))
    y -= LETTERS + 1.5
    for number, note in enumerate(notes, 1):
        indent = max(_INDENT, width_of(f"{len(notes)}.") * SMALL_LETTERS + 1.5)
        if lines := paragraph(note, complex(indent, y), width - indent):
            items += [*paragraph(f"{number}.", 1j * y, indent), *lines]
            y -= LINE_PITCH * len(lines) + 0.5
    return Block(tuple(items))


def _table(title: str, about: str, heads: Sequence[Sequence[str]], rows: list[list[str]], panels: int) -> Block:
    """In so many panels, side by side. Each head is the lines of one column's heading."""
    deep, tall = max(map(len, heads)), -(-len(rows) // panels)
    widths = [
        max(width_of(cell) for cell in (*head, *(row[n] for row in rows))) * SMALL_LETTERS + 2 * _PADDING
        for n, head in enumerate(heads)
    ]
    edges, gap = [0.0, *accumulate(widths)], 1.2
    whole = panels * (edges[-1] + gap) - gap
    lines = paragraph(about, -1j * (LETTERS + 1.2), max(whole, 60))
    items: list[Item] = [Text("NOTES", -1j * LETTERS, title), *lines]
    top = -(LETTERS + 2.5 + LINE_PITCH * len(lines))
    for panel in range(panels):
        shown, corner = rows[panel * tall : (panel + 1) * tall], complex(panel * (edges[-1] + gap), top)
        cells = [[head[n] if n < len(head) else "" for head in heads] for n in range(deep)] + shown
        bottom = -1j * _ROW * len(cells)
        items.append(rectangle("TABLES", corner + bottom, corner + edges[-1]))
        items += [line("TABLES", corner + x, corner + x + bottom) for x in edges[1:-1]]
        rules = (-1j * _ROW * n for n in range(deep, len(cells), 3 if len(rows) > _MOST_SEGMENTS else 1))
        items += [line("TABLES", corner + y, corner + y + edges[-1]) for y in rules]
        items += [
            Text("TABLES", corner + complex(x - _PADDING, 1.0 - _ROW * (n + 1)), cell, SMALL_LETTERS, 1.0)
            for n, row in enumerate(cells)
            for x, cell in zip(edges[1:], row, strict=True)
            if cell
        ]
    return Block(tuple(items))


def _fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}" if np.isfinite(value) else "-"


def inspection_tables(views: Views) -> list[Block]:
    """The same table in several shapes, the most usual first."""
    part, decimals = views.part, decimals_for(views.part.unit)
    angles = part.inspection_angles
    heads, columns = [["P"], views.position_heading.split(), ["Lift"]], [part.analysis.at(angles).motion[0]]
    for name, points in zip(views.wall_names, part.inspection_points, strict=True):
        for heading, values in views.columns(points).items():
            heads.append([name, heading] if name else [heading])
            columns.append(np.where(np.isfinite(points), values, np.nan))
    rows = [
        [str(number), figure(position, decimals), *(_fixed(value, decimals) for value in values)]
        for number, (position, *values) in enumerate(zip(views.positions(angles), *columns, strict=True), 1)
    ]
    about = f"Where the follower touches. {views.frame()}"
    if part.design.tool:
        about += f" Lift is the tool's{', in degrees' if part.design.angular_lift else ''}."
    elif part.design.oscillating:
        about += " Lift is the arm's swing, in degrees."
    about += " A dash is a point that a corner cuts away." if any("-" in row for row in rows) else ""
    shapes = (2, 3, 1, 4) if len(rows) > 12 else (1,)
    return [_table("INSPECTION POINTS", about, heads, rows, panels) for panels in shapes]


def motion_tables(views: Views) -> list[Block]:
    """In several shapes. There is none for a motion of too many segments to be read at a glance."""
    part = views.part
    if len(part.design.segments) > _MOST_SEGMENTS:
        return []
    decimals, program, rows = decimals_for(part.unit), part.mechanism.program, []
    starts, ends = views.positions(program.starts), views.positions(program.ends)
    for number, segment in enumerate(part.design.segments):
        given = (f"{key} {value:g}" for key, value in settings_of(segment).items() if getattr(segment, key) is not None)
        law = ", ".join([law_title(segment.law), *given])
        rows.append([*(figure(each, decimals) for each in (starts[number], ends[number], segment.lift)), law])
    heads = [["From"], ["To"], [f"Lift, {part.design.unit(LIFT)}"], ["Law"]]
    title = f"MOTION, BY {views.position_heading.upper()}"
    return [_table(title, "", heads, rows, panels) for panels in ((1, 2) if rows[3:] else (1,))]

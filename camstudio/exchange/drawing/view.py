"""A view, and the search that finds each of its dimensions and labels a place where no text is touched.

Each is given as many options, each with a cost. An option is out if any text would meet a line or another text. The
rest pay for the lines that they cross or run along, and the cheapest is drawn.
"""

import cmath
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from camstudio.arrays import Points, count_within
from camstudio.caching import cached_property
from camstudio.cancelling import checkpoint
from camstudio.exchange.drawing import dimensions
from camstudio.exchange.drawing.sheet import (
    LARGE_LETTERS,
    Block,
    Dimension,
    Item,
    Scale,
    Stroke,
    Text,
    corners_of,
    primitives,
)

Option = tuple[float, Callable[[], list[Item]]]

_CLEARANCE = 0.3  # round a text
_BORDER = 150  # of paper round the view, in which crowding is counted
# What it costs to come within a millimetre or so of a line, for each millimetre.
_CROWDING = {"CENTRE": 0.4, "HATCH": 0.15, "DIMENSIONS": 1.6, "NOTES": 2.0, "CUTTING_PLANE": 2.0}
_USUAL_CROWDING = 0.8
_REORDERINGS = 4

# Where a label may go on its dimension line, as `dimensions.linear` counts it, and at what cost.
_BETWEEN = [(0.5, 0.0), *((place, 4.0) for place in (0.3, 0.7, 0.2, 0.8))]
_BEYOND = [(side * gap, 4 + gap / 2) for gap in (4, 9, 15, 22, 30, 40, 52, 66, 84, 106) for side in (1, -1)]
_STEPS_OUT = (8, 12, 16, 21, 27, 34, 42)


class _Draft:
    """Items that may go on the paper, with the geometry by which they are judged."""

    def __init__(self, items: list[Item]) -> None:
        self.items = items
        spare = [text for item in items if isinstance(item, Dimension) for text in item.keep_clear]
        texts = [each for each in (*primitives(items), *spare) if isinstance(each, Text)]
        self.boxes = np.array([each.chain for each in texts], complex).reshape(-1, 5)

    @cached_property
    def strokes(self) -> list[Stroke]:
        return [each for each in primitives(self.items) if not isinstance(each, Text)]

    @cached_property
    def lines(self) -> Points:
        return _segments([each.chain for each in self.strokes])

    @cached_property
    def segments(self) -> Points:
        """Of the lines, and of the texts' boxes."""
        return np.concatenate([self.lines, _segments(list(self.boxes))], axis=1)

    @cached_property
    def meets_itself(self) -> bool:
        return _meet(self.boxes, self.lines)


@dataclass(frozen=True)
class _Wish:
    options: list[Option]
    in_words: str
    needed: bool
    drafts: dict[int, _Draft] = field(default_factory=dict)  # of the options that have been looked at

    def draft(self, option: int) -> _Draft:
        if option not in self.drafts:
            self.drafts[option] = _Draft(self.options[option][1]())
        return self.drafts[option]


class _Ink:
    """What is on the paper so far."""

    def __init__(self, items: list[Item]) -> None:
        low, high = Block(tuple(items)).corners
        self.corner, size = low - _BORDER * (1 + 1j), high - low
        self.crowding = np.zeros((int(size.real) + 2 * _BORDER, int(size.imag) + 2 * _BORDER), np.float32)
        self.items: list[Item] = []
        self.segments = np.zeros((2, 0), complex)  # of the lines, and of the texts' boxes
        self.boxes = np.zeros((0, 5), complex)
        self.add(_Draft(items))

    def add(self, draft: _Draft) -> None:
        self.items += draft.items
        self.boxes = np.concatenate([self.boxes, draft.boxes])
        self.segments = np.concatenate([self.segments, draft.segments], axis=1)
        self.left, self.bottom = self.segments.real.min(axis=0), self.segments.imag.min(axis=0)
        self.right, self.top = self.segments.real.max(axis=0), self.segments.imag.max(axis=0)
        for layer in {each.layer for each in draft.strokes}:
            x, y = self._cells(_segments([each.chain for each in draft.strokes if each.layer == layer]), 0.7)
            near = x[:, None, None] + np.arange(-1, 2)[:, None], y[:, None, None] + np.arange(-1, 2)
            self.crowding[near] = np.maximum(self.crowding[near], _CROWDING.get(layer, _USUAL_CROWDING))

    def crowding_of(self, draft: _Draft) -> float:
        return float(self.crowding[self._cells(draft.lines, 1.0)].sum())

    def touches_text_of(self, draft: _Draft) -> bool:
        if not len(draft.boxes):
            return False
        (low, high), spare = corners_of(draft.boxes), 2 * _CLEARANCE
        near = (self.right > low.real - spare) & (self.left < high.real + spare)
        near &= (self.top > low.imag - spare) & (self.bottom < high.imag + spare)
        return bool(near.any()) and _meet(draft.boxes, self.segments.compress(near, axis=1))

    def _cells(self, segments: Points, step: float) -> tuple[np.ndarray, np.ndarray]:
        """Those of the grid under points a `step` apart along the segments."""
        start, run = segments[0], segments[1] - segments[0]
        parts = np.ceil(np.abs(run) / step).astype(int)
        which, place = count_within(parts)
        points = start[which] + run[which] * (place + 0.5) / parts[which] - self.corner
        columns, rows = self.crowding.shape
        return points.real.astype(int).clip(1, columns - 2), points.imag.astype(int).clip(1, rows - 2)


def _segments(chains: list[Points]) -> Points:
    """Their starts and ends, as two rows."""
    none = np.zeros(0, complex)
    return np.array([np.concatenate([none, *(each[ends] for each in chains)]) for ends in (np.s_[:-1], np.s_[1:])])


def _meet(boxes: Points, segments: Points) -> bool:
    """Whether any segment enters any box: whether neither the box's axes nor the segment's normal part them."""
    base, side = boxes[:, 1:2] - boxes[:, :1], boxes[:, 3:4] - boxes[:, :1]
    middle, turn = boxes[:, :1] + (base + side) / 2, np.abs(base) / base
    across, up = np.abs(base) / 2 + _CLEARANCE, np.abs(side) / 2 + _CLEARANCE
    centre, half = ((segments[0] + segments[1]) / 2 - middle) * turn, (segments[1] - segments[0]) / 2 * turn
    x, y = np.abs(half.real), np.abs(half.imag)
    near = (np.abs(centre.real) <= across + x) & (np.abs(centre.imag) <= up + y)
    return bool((near & (np.abs((centre * half.conj()).imag) <= across * y + up * x)).any())


class View:
    """Places are in millimetres of paper, from the view's own origin.

    Nothing is lost if it finds no place: either the notes always say it, or its `in_words` are left for them.
    """

    def __init__(self, scale: Scale, items: Iterable[Item]) -> None:
        self.scale, self.items = scale, list(items)
        self._wishes: list[_Wish] = []

    def wish(self, options: Iterable[Option], in_words: str = "", needed: bool = True) -> None:
        if listed := sorted(options, key=lambda option: option[0]):
            self._wishes.append(_Wish(listed, in_words, needed))

    def linear(
        self,
        template: str,
        ways: Iterable[tuple[complex, complex, complex, complex]],
        in_words: str,
        steps: Iterable[float] = _STEPS_OUT,
    ) -> None:
        """Each way is two features, a point to step out from, and the unit vector of that step."""
        draw = partial(dimensions.linear, self.scale, template)
        self.wish(
            (
                (step + cost + 0.1 * n, partial(draw, first, second, 1j * outwards, start + step * outwards, place))
                for n, (first, second, start, outwards) in enumerate(ways)
                for step in steps
                for place, cost in _BETWEEN + _BEYOND
            ),
            in_words,
        )

    def diameter(self, template: str, circles: Iterable[tuple[complex, complex]], in_words: str) -> None:
        """Each is a centre, and a vector from it to the edge."""
        draw = partial(dimensions.diameter, self.scale, template)
        self.wish(
            (
                (cost + _tilt(to_edge), partial(draw, centre, to_edge, place))
                for centre, to_edge in circles
                for place, cost in _BEYOND[::2]
            ),
            in_words,
        )

    def radius(self, template: str, points: Iterable[complex], in_words: str) -> None:
        places = [(0.65, 0.0), (0.5, 1.0), (0.75, 1.0), *_BEYOND[::2]]
        draw = partial(dimensions.radius, self.scale, template)
        self.wish(
            ((cost + _tilt(point), partial(draw, point, place)) for point in points for place, cost in places), in_words
        )

    def angle(self, template: str, first: complex, second: complex, reach: float, in_words: str) -> None:
        sizes = np.arange(max(min(abs(first), abs(second)) / 2, 14), reach + 50, 3.0).tolist()
        self.wish(((size / 3, partial(dimensions.angle, template, first, second, size)) for size in sizes), in_words)

    def leader(self, lines: tuple[str, ...], tips: Iterable[tuple[complex, complex]], in_words: str = "") -> None:
        """Each is a point, and the unit vector along which the leader had best leave it."""
        ways = [(tip, normal * cmath.rect(1, turn), abs(turn)) for tip, normal in tips for turn in (0, 0.6, -0.6)]
        self.wish(
            (
                (length / 2 + 3 * turn, partial(dimensions.leader, lines, tip, length * way))
                for tip, way, turn in ways
                if min(abs(way.real), abs(way.imag)) > 0.25  # a leader is never taken for a dimension line
                for length in (9, 15, 22, 30, 40, 55)
            ),
            in_words,
        )

    def label(self, words: str, point: complex, towards: complex, height: float, layer: str = "NOTES") -> None:
        """Close by a point, or not at all."""
        options = (
            (
                gap + 2 * abs(turn),
                partial(dimensions.beside, words, point, towards * cmath.rect(gap, turn), height, layer),
            )
            for gap in (1.2, 2.5)
            for turn in (0, 0.8, -0.8, 1.4, -1.4)
        )
        self.wish(options, needed=False)

    def finished(self, title: str = "") -> tuple[Block, list[str]]:
        """With the `in_words` of each thing that found no place, even when it was allowed to choose first."""
        wishes, tries = self._wishes, []
        for _ in range(_REORDERINGS):
            ink = _Ink(self.items)
            unplaced = [wish for wish in wishes if not _grant(wish, ink) and wish.needed]
            tries.append((ink.items, unplaced))
            if not unplaced:
                break
            wishes = unplaced + [wish for wish in wishes if all(wish is not each for each in unplaced)]
        items, unplaced = min(tries, key=lambda each: len(each[1]))
        if title:
            middle = sum(Block(tuple(self.items)).corners).real / 2
            items += dimensions.caption(title, complex(middle, Block(tuple(items)).corners[0].imag - 6), LARGE_LETTERS)
        return Block(tuple(items)), [wish.in_words for wish in unplaced]


def _tilt(direction: complex) -> float:
    """The cost of text along it. It reads best at about 30° from level."""
    return 6 * abs(abs(direction.imag) / abs(direction) - 0.5)


def _grant(wish: _Wish, ink: _Ink) -> bool:
    best, least = None, math.inf
    checkpoint()
    for option, (cost, _) in enumerate(wish.options):
        if cost >= least:
            break
        draft = wish.draft(option)
        if ink.touches_text_of(draft):
            continue
        total = cost + ink.crowding_of(draft)
        if total < least and not (draft.meets_itself or _meet(ink.boxes, draft.segments)):
            best, least = draft, total
    if best:
        ink.add(best)
    return best is not None


def side_by_side(left: Block, right: Block) -> Block:
    """With their origins level, as projection has them."""
    return Block(left.items + right.moved(left.corners[1].real + 8 - right.corners[0].real).items)

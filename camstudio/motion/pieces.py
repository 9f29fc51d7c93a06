"""The parts from which every law is built.

A `Shape` is a function on [0, 1] made of smooth `Piece`s, each a stretch of a `Formula`. Keeping formulas as
coefficients lets a whole cam be evaluated in one numpy pass, with exact derivatives.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import add
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Indices
from camstudio.caching import bare_copy, cached_property

ORDERS = 4  # displacement, velocity, acceleration, jerk
_EXPONENTS = np.arange(float(ORDERS))[:, None]


@dataclass(frozen=True, eq=False)
class Formula:
    """Σ powers[k]·u^k + Σ amplitude·sin(frequency·u + phase) + curve(u)."""

    powers: Sequence[float] = (0.0,)
    waves: Sequence[tuple[float, float, float]] = ()  # amplitude, frequency, phase
    curve: Callable[[Floats], Floats] | None = None  # from u (n,), the value and three derivatives (4, n)

    def at(self, u: float) -> list[float]:
        """The value and its three derivatives at one place, where numpy's overhead would be all of the cost."""
        value = slope = bend = twist = 0.0
        for each in reversed(self.powers):  # Horner's rule, for the terms of Taylor's series
            value, slope, bend, twist = value * u + each, slope * u + value, bend * u + slope, twist * u + bend
        found = [value, slope, 2 * bend, 6 * twist]
        for amplitude, rate, phase in self.waves:
            sine, cosine = amplitude * math.sin(rate * u + phase), amplitude * rate * math.cos(rate * u + phase)
            found = list(map(add, found, (sine, cosine, -rate * rate * sine, -rate * rate * cosine)))
        return list(map(add, found, self.curve(np.array([u]))[:, 0].tolist())) if self.curve else found


def _derived(powers: Floats) -> Floats:
    """From columns of coefficients, lowest power first, those of each derivative too: (powers, 4, columns)."""
    rows, exponents = np.zeros((len(powers), ORDERS, powers.shape[1])), np.arange(1.0, len(powers))[:, None]
    rows[:, 0] = powers
    for order in range(1, min(ORDERS, len(powers))):
        rows[:-1, order] = rows[1:, order - 1] * exponents
    return rows


class Piece(NamedTuple):
    """From x0 to x1 the value is offset + gain·formula(u), while u runs from u0 to u1."""

    formula: Formula
    x0: float = 0.0
    x1: float = 1.0
    u0: float = 0.0
    u1: float = 1.0
    gain: float = 1.0
    offset: float = 0.0

    def at_end(self, side: int) -> list[float]:
        """The value and its three derivatives in x, at the start (0) or the end (1)."""
        rate, own = (self.u1 - self.u0) / (self.x1 - self.x0), self.formula.at(self.u1 if side else self.u0)
        found = [each * (self.gain * rate**order) for order, each in enumerate(own)]
        return [self.offset + found[0], *found[1:]]


Shape = tuple[Piece, ...]


def placed(shape: Shape, start: float, width: float, offset: float, gain: float) -> Shape:
    """offset + gain·f((x − start) / width): the shape moved and stretched along both axes."""
    return tuple(
        Piece(f, start + width * x0, start + width * x1, u0, u1, gain * own_gain, offset + gain * own_offset)
        for f, x0, x1, u0, u1, own_gain, own_offset in shape
    )


def backwards(shape: Shape) -> Shape:
    """f(1 − x)."""
    return tuple(Piece(f, 1 - x1, 1 - x0, u1, u0, gain, offset) for f, x0, x1, u0, u1, gain, offset in reversed(shape))


def first_half(shape: Shape) -> Shape:
    """The part with x ≤ ½."""
    *whole, last = (piece for piece in shape if piece.x0 < 0.5 - 1e-12)
    share = (0.5 - last.x0) / (last.x1 - last.x0)
    return (*whole, last._replace(x1=0.5, u1=last.u0 + share * (last.u1 - last.u0)))


def from_half(half: Shape, inflection: float = 0.5) -> Shape:
    """A rise from its accelerating half, which runs from (0, 0) to (½, ½). The halves meet at x = `inflection`.

    Each half is scaled alike in x and f, so their velocities meet.
    """
    early, late = 2 * inflection, 2 * (1 - inflection)
    return placed(half, 0, early, 0, early) + placed(backwards(half), 1 - late, late, 1, -late)


class FormulaTable:
    """Formulas as arrays with a column for each, padded with zeros.

    `rows` has the coefficients for Horner's rule, highest power first. Each power has a row for every derivative that
    it is left in, and `orders` says how many those are. Then come four rows for each wave: its frequency, its phase,
    its amplitude, and that of its slope.
    """

    def __init__(self, formulas: tuple[Formula, ...]) -> None:
        terms, most_waves = max(len(f.powers) for f in formulas), max(len(f.waves) for f in formulas)
        powers = _derived(np.array([[*f.powers, *[0.0] * (terms - len(f.powers))] for f in formulas], float).T)
        self.size: Floats = np.abs(powers).sum(axis=(0, 1)) + 1  # which the rounding noise is in proportion to
        self.orders = [min(left, ORDERS) for left in range(1, terms + 1)]
        rows = [each[:orders] for each, orders in zip(powers[::-1], self.orders, strict=True)]
        for number in range(most_waves):
            waves = (f.waves[number] if number < len(f.waves) else (0.0, 0.0, 0.0) for f in formulas)
            rows.append(np.array([(rate, phase, size, size * rate) for size, rate, phase in waves]).T)
        self.rows: Floats = np.concatenate(rows)
        self.each = formulas
        self.curves = [(number, f.curve) for number, f in enumerate(formulas) if f.curve]


_formula_table = lru_cache(maxsize=32)(FormulaTable)  # a drag of standard laws leaves their formulas alone


class PieceTable:
    """Pieces as arrays, ready to evaluate. They must be in order of x.

    `x0`, `x1`, `u0`, `u1`, `offset`, `rate` (du/dx) and `formula` (its column in `formulas`) are (pieces,), and
    `scale` is (4, pieces). Once it has been evaluated, change only a `bare_copy`.
    """

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.x0, self.x1, self.u0, self.u1, gain, self.offset = np.array([p[1:] for p in pieces], float).T
        self.rate = (self.u1 - self.u0) / (self.x1 - self.x0)
        self.scale = gain * self.rate**_EXPONENTS

        numbers: dict[Formula, int] = {}
        self.formula = np.array([numbers.setdefault(p.formula, len(numbers)) for p in pieces])
        self.formulas = _formula_table(tuple(numbers))

    def __len__(self) -> int:
        return len(self.x0)

    def rolled(self, by: float, period: float) -> tuple["PieceTable", Indices]:
        """A table from 0 to `period` moved on `by` less than that, with what passes the end brought round to 0.

        The piece that then runs through the end becomes two, the last and the first. Both keep its own rate, so they
        agree where they meet however short one is. Also returns the piece of this table that each one came from.
        """
        cut, hair = period - by, 1e-12 * period
        first = int(self.piece_at(np.array([cut + hair]))[0])
        source = np.roll(np.arange(len(self)), -first)
        is_split = cut - self.x0[first] > hair
        source = np.append(source, first) if is_split else source
        table = bare_copy(self)
        table.u0, table.u1, table.offset = self.u0[source], self.u1[source], self.offset[source]
        table.rate, table.scale, table.formula = self.rate[source], self.scale[:, source], self.formula[source]
        table.x0 = self.x0[source] + np.where(np.arange(len(source)) < len(self) - first, -cut, by)
        table.x0[0] = 0.0
        table.x1 = np.append(table.x0[1:], period)
        if is_split:
            table.u0[0] = table.u1[-1] = self.u0[first] + self.rate[first] * (cut - self.x0[first])
        return table, source

    def piece_at(self, x: Floats) -> Indices:
        """The piece that holds each x. At a boundary, the piece that starts there."""
        return self.x0[1:].searchsorted(x, side="right")

    @cached_property
    def _columns(self) -> Floats:
        """All that `evaluate` needs of each piece, so that it is fetched at one stroke."""
        own = [self.u0, self.rate, self.x0, self.offset]
        return np.concatenate([own, self.scale, self.formulas.rows.take(self.formula, axis=1)])

    def evaluate(self, piece: Indices, x: Floats) -> Floats:
        """The value and its first three derivatives in x, (4, n), where `piece` (n,) is the piece to use at each x."""
        if len(piece) > 200 and (piece[1:] >= piece[:-1]).all():  # repeating is three times as quick as picking
            columns = self._columns.repeat(np.bincount(piece, minlength=len(self.x0)), axis=1)
        else:
            columns = self._columns.take(piece, axis=1)
        u = columns[0] + columns[1] * (x - columns[2])
        rows, place = np.zeros((ORDERS, len(u))), 4 + ORDERS
        for orders in self.formulas.orders:  # Horner's rule
            if orders > 1:
                rows[:orders] *= u
            rows[:orders] += columns[place : place + orders]
            place += orders
        for wave in range(place, len(columns), 4):
            frequency, swing = columns[wave], columns[wave + 2 : wave + 4]
            angle = frequency * u + columns[wave + 1]
            swing[0] *= np.sin(angle)
            swing[1] *= np.cos(angle)
            rows[:2] += swing
            rows[2:] -= frequency * frequency * swing
        for number, curve in self.formulas.curves:
            here = self.formula[piece] == number
            rows[:, here] += curve(u[here])
        rows *= columns[4 : 4 + ORDERS]
        rows[0] += columns[3]
        return rows

    def crossing(self, piece: int, order: int, level: float, low: float, high: float, misses: Sequence[float]) -> float:
        """The x from `low` to `high` at which a derivative passes `level`, which it `misses` by so much at those two.

        It is Newton's method, kept within the bracket by bisection.
        """
        formula, (before, after) = self.formulas.each[self.formula[piece]], misses
        u0, rate, x0, offset, *scale = self._columns[: 4 + ORDERS, piece].tolist()
        x = low + (high - low) * min(max(before / (before - after), 0.0), 1.0) if before != after else low
        for _ in range(40):
            value, slope = formula.at(u0 + rate * (x - x0))[order : order + 2]
            miss, slope = value * scale[order] + (0.0 if order else offset) - level, slope * scale[order + 1]
            low, high = (x, high) if miss * (after - before) < 0 else (low, x)
            newton = x - miss / slope if slope else math.nan
            x, earlier = newton if low <= newton <= high else (low + high) / 2, x
            if abs(x - earlier) < 1e-9:
                break
        return x

    def ends(self) -> tuple[Floats, Floats]:
        """The value and its derivatives at the start of each piece, and at its end. Each is (4, pieces)."""
        every = np.arange(len(self))
        rows = self.evaluate(np.concatenate([every, every]), np.concatenate([self.x0, self.x1]))
        return rows[:, : len(self)], rows[:, len(self) :]

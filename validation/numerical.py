"""Finite differences, a search for a peak, and the printing of figures."""

from collections.abc import Callable
from typing import Any

import numpy as np

Values = Any  # a number or an array, real or complex. A point in the plane is x + iy.
Function = Callable[[Values], Values]
Figures = dict[str, list[float]]  # by the name that the validation page gives them

STEP = 0.01  # degrees: the differences lose about as much to rounding as to truncation


def first_difference(function: Function, x: Values, step: float = STEP) -> Values:
    return (function(x + step) - function(x - step)) / (2 * step)


def second_difference(function: Function, x: Values, step: float = STEP) -> Values:
    return (function(x + step) - 2 * function(x) + function(x - step)) / step**2


def dot(a: Values, b: Values) -> Values:
    return (np.conj(a) * b).real


def cross(a: Values, b: Values) -> Values:
    return (np.conj(a) * b).imag


def greatest(function: Function) -> float:
    """Over a turn of the cam: on a grid of 0.25°, and then on a fine one about the best of those angles."""
    coarse = np.arange(0, 360, 0.25)
    best = coarse[np.argmax(function(coarse))]
    return float(np.max(function(best + np.linspace(-0.25, 0.25, 501))))


def least(function: Function) -> float:
    return -greatest(lambda angle: -function(angle))


def show(figures: Figures) -> None:
    width = max(map(len, figures))
    for name, values in figures.items():
        print(f"{name:{width}}  " + ", ".join(f"{value:.7g}" for value in values))

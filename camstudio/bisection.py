"""Where something begins to happen, for questions that have a yes or no and no value to interpolate."""

from collections.abc import Callable


def onset_between(low: float, high: float, happens: Callable[[float], bool], halvings: int) -> float:
    """The least value at which it is seen to. It does not at `low`, and does at `high`."""
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (low, middle) if happens(middle) else (middle, high)
    return high

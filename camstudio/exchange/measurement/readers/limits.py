"""How much is read."""

from camstudio.design.errors import DesignError

MOST_POINTS = 1_000_000
MOST_BYTES = 100 * 10**6


def require_small(size: int) -> None:
    if size > MOST_BYTES:
        raise DesignError(
            f"it holds {size / 1e6:.0f} MB, and the limit is {MOST_BYTES // 10**6} MB. Thin the data out."
        )


def require_few(count: int) -> None:
    if count > MOST_POINTS:
        raise DesignError(f"it holds more than {MOST_POINTS:,} points, which is the limit. Thin the data out.")

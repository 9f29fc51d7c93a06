"""Angles in degrees, brought into one turn."""

from typing import Any


def within_a_turn(angle: float, decimals: int = 10) -> float:
    """The same angle from 0° up to but not including 360°, without the noise of the sum that gave it."""
    return round(angle % 360, decimals) % 360


def signed(angle: Any) -> Any:
    """The same angle, or array of them, from −180° up to 180°. Of a difference, it is the short way round."""
    return (angle + 180) % 360 - 180


def signed_crank(angle: Any) -> Any:
    """The same crank angle, or array of them, in a four-stroke cycle from −360° up to 360°."""
    return (angle + 360) % 720 - 360

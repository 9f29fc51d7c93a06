"""Filling a design in from its keyway's standard and its roller, and taking that out again.

Validation fills in, so every design that is loaded, edited or analysed has all its sizes. Plain data, and so the file,
holds only what the designer gave.
"""

import math
from typing import Any, TypeVar

from msgspec.structs import replace

from camstudio.design.errors import DesignError, FieldPath, MissingValue
from camstudio.design.fields import Table, fields_of
from camstudio.design.keyways import keyway_sizes
from camstudio.design.model import Cam, Design, Follower, Keyway
from camstudio.design.rollers import SUPPLIES, roller_of
from camstudio.design.supplied import StatedWord, Supplied, SuppliedWord, is_supplied

T = TypeVar("T", bound=Table)

_KEY_SIZES = "width", "depth"


def filled_in(design: Design, bearing_given: bool) -> Design:
    """For a design just made from plain data. Only that can tell whether the default bearing was asked for."""
    if design.follower.part is not None or design.follower.diameter is not None:
        design = replace(design, follower=_follower(design, bearing_given))
    if key := design.cam.keyway:
        design = replace(design, cam=replace(design.cam, keyway=_keyway(design, key)))
    return design


def has_its_tables(design: Design) -> bool:
    """A script may have put anything in their place."""
    cam = design.cam
    return isinstance(design.follower, Follower) and isinstance(cam, Cam) and isinstance(cam.keyway, Keyway | None)


def as_given(design: Design) -> Design:
    """A supplied value stays, as the designer's own, where a script has taken away what supplied it."""
    if not has_its_tables(design):  # which validation will report
        return design
    follower, key = design.follower, design.cam.keyway
    if follower.tip == "roller" and (follower.part or follower.diameter):
        design = replace(design, follower=_without_supplied(follower, SUPPLIES if follower.part else ("radius",)))
    if key and key.standard:
        design = replace(design, cam=replace(design.cam, keyway=_without_supplied(key, _KEY_SIZES)))
    return design


def supplied_paths(design: Design) -> set[FieldPath]:
    """Two designs that are equal may still differ in these, and so in what a later edit does."""
    tables = ((("follower",), design.follower, SUPPLIES), (("cam", "keyway"), design.cam.keyway, _KEY_SIZES))
    return {(*path, key) for path, table, keys in tables for key in keys if is_supplied(getattr(table, key, None))}


def _without_supplied(table: T, keys: tuple[str, ...]) -> T:
    specs = fields_of(type(table))
    return replace(table, **{key: specs[key].default for key in keys if is_supplied(getattr(table, key))})


def _follower(design: Design, bearing_given: bool) -> Follower:
    follower, part = design.follower, roller_of(design)
    if follower.tip != "roller":
        return follower
    found: dict[str, Any] = {}
    if part:
        found = {key: part.diameter / 2 if key == "radius" else getattr(part, key) for key in SUPPLIES}
    if follower.diameter is not None:
        if not follower.diameter:
            raise DesignError("a roller needs a diameter above 0.", ("follower", "diameter"))
        if follower.radius is not None and not math.isclose(2 * follower.radius, follower.diameter):
            raise DesignError(
                f"it is not twice the radius, {follower.radius:g}. Give only one of the two.", ("follower", "diameter")
            )
        found["radius"] = follower.diameter / 2
    changes: dict[str, Any] = {
        key: Supplied(value) for key, value in found.items() if value and getattr(follower, key) is None
    }
    if part:
        changes["bearing"] = StatedWord(follower.bearing) if bearing_given else SuppliedWord(part.bearing)
    return replace(follower, **changes)


def _keyway(design: Design, key: Keyway) -> Keyway:
    lacking = [name for name in _KEY_SIZES if getattr(key, name) is None]
    if not lacking:
        return key
    if not key.standard:
        reason = "a value is needed. Give the width and depth, or a standard that supplies them."
        raise MissingValue(reason, ("cam", "keyway", lacking[0]))
    if not fields_of(Cam)["keyway"].applies(design.traits):
        return key  # left over from another kind of cam
    sizes = dict(zip(_KEY_SIZES, keyway_sizes(key.standard, design.cam.bore, design.units), strict=True))
    return replace(key, **{name: Supplied(sizes[name]) for name in lacking})

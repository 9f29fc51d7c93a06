"""Kinds of cam, checks and formats register themselves, so that adding one touches no list."""

import pkgutil
from functools import cache
from importlib import import_module


@cache
def load_plugins(package: str) -> None:
    """Import every module of a package, once."""
    for module in pkgutil.iter_modules(import_module(package).__path__):
        import_module(f"{package}.{module.name}")

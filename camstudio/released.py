"""Names that earlier releases had. Users' scripts may still use them; camstudio itself does not."""

from operator import attrgetter
from typing import Any


def released(present: str) -> Any:
    """A read-only attribute that stands for `present`, which may be a dotted path."""
    return property(attrgetter(present), doc=f"The released name of `{present}`.")

"""The cam angles that a script asks for."""

from collections.abc import Sequence

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError


def as_angles(given: Floats | Sequence[float] | float) -> Floats:
    try:
        angles = np.atleast_1d(np.asarray(given, float))
    except (TypeError, ValueError):
        raise DesignError("give a number of degrees, or a list or an array of them.", ("angles",)) from None
    if angles.ndim > 1:
        raise DesignError(f"they have the shape {angles.shape}. Give them in one row, as `ravel` does.", ("angles",))
    if not np.isfinite(angles).all():
        raise DesignError("each must be a finite number of degrees.", ("angles",))
    return angles

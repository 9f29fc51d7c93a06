"""From what a file holds to a specimen, with a question wherever a guess could be wrong."""

from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.exchange.measurement.choices import Interpretation, Settings
from camstudio.exchange.measurement.drawing_reading import read_drawing
from camstudio.exchange.measurement.readers.files import Source
from camstudio.exchange.measurement.readers.loops import Drawing
from camstudio.exchange.measurement.table_reading import read_table


def interpret(source: Source, like: Design, given: Settings, into: Interpretation | None = None) -> Interpretation:
    """`into` keeps what was detected, for a caller that wants it even if this raises."""
    for name in ("probe_radius", "base_radius", "resolution"):
        if (value := getattr(given, name)) is not None and not 0 < value <= 1e5:
            raise DesignError(f"the {name.replace('_', ' ')} must be more than 0.")
    if given.turn is not None and not 1e-9 <= given.turn <= 1e15:
        raise DesignError("one turn must be more than 0 (--turn VALUE).")
    is_drawing = isinstance(source, Drawing)
    if given.sheet is not None and is_drawing:
        raise DesignError("it is a drawing, so it has no sheets to choose from (--sheet).")
    if given.layer is not None and not is_drawing:
        raise DesignError("it is a table, so it has no layers to choose from (--layer).")
    found = into or Interpretation(like, given)
    try:
        if isinstance(source, Drawing):
            read_drawing(found, source)
        else:
            read_table(found, source)
    except DesignError:
        if not found.questions:  # otherwise a wrong guess is the likely cause, and the question comes first
            raise
    return found

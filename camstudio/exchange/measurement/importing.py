"""From a file on disk to a specimen, for callers that cannot ask questions."""

from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike
from camstudio.design.model import Design
from camstudio.exchange.measurement.interpretation import Interpretation, Settings, interpret, read_source


def read_specimen(path: PathLike, like: Design, settings: Settings) -> Interpretation:
    """Raises DesignError, naming the option to give, wherever a guess could be wrong."""
    source = read_source(path)
    try:
        found = interpret(source, like, settings)
    except DesignError as error:
        raise DesignError(error.reason, error.field, str(path)) from None
    if found.questions:
        raise DesignError(" ".join([*found.notes[:1], *found.questions.values()]), file=str(path))
    return found

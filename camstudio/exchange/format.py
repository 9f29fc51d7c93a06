"""What a file format is, and the registry of them."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from camstudio.analysis.analyze import Analysis
from camstudio.design.errors import DesignError
from camstudio.exchange.options import Exported, Request

# It is given a scratch path, which takes the real file's place only if it returns.
Writer = Callable[[Analysis, Path, Request], Exported]


class Format(NamedTuple):
    title: str
    write: Writer
    advice: str
    options: tuple[str, ...] = ()  # fields of `Options` that it takes, besides those whose `when` names it
    order: int = 100  # in lists


FORMATS: dict[str, Format] = {}  # by suffix, in order


def register_format(suffix: str, format: Format) -> None:
    FORMATS[suffix] = format
    for each in sorted(FORMATS, key=lambda each: FORMATS[each].order):
        FORMATS[each] = FORMATS.pop(each)


def on_first_use(place: str) -> Writer:
    """The writer at `module.function` under camstudio.exchange. Its libraries are loaded only when it is called."""

    def write(analysis: Analysis, path: Path, request: Request) -> Exported:
        module, _, function = place.rpartition(".")
        try:
            writer: Writer = getattr(import_module(f"camstudio.exchange.{module}"), function)
        except ImportError as error:
            raise DesignError(f"this format needs Qt, which cannot start ({error}). Install that library.") from None
        return writer(analysis, path, request)

    return write

"""Naming the files of a set of cams, and putting them all in place or none."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from camstudio.cancelling import checkpoint
from camstudio.design.files import replacing_together

_MOST_BYTES = 60  # of an axis's part of a name, as file systems allow 255 in all


def file_labels(names: Sequence[str]) -> list[str]:
    """For each name, letters, digits and hyphens that no file system takes for another's, whatever it does to case."""
    words = [_safe(name) or f"cam-{number}" for number, name in enumerate(names, 1)]
    labels: list[str] = []
    for word in words:
        # A number is not added if it would take the name that a later cam has of its own.
        taken, spoken_for = {_folded(each) for each in labels}, {_folded(each) for each in words}
        label, count = word, 1
        while _folded(label) in taken or (count > 1 and _folded(label) in spoken_for):
            count += 1
            label = f"{word}-{count}"
        labels.append(label)
    return labels


def _safe(name: str) -> str:
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else "-" for c in unicodedata.normalize("NFC", name))
    return re.sub("-+", "-", kept).strip("-").encode()[:_MOST_BYTES].decode(errors="ignore").rstrip("-")


def _folded(label: str) -> str:
    return unicodedata.normalize("NFKC", label).casefold()


def labelled(path: Path, label: str) -> Path:
    """`cams.dxf` becomes `cams-label.dxf`. With no label it stays."""
    return path.with_name(f"{path.stem}-{label}{path.suffix}") if label else path


@contextmanager
def replacing_all(paths: Sequence[Path]) -> Iterator[list[Path]]:
    """Yield a scratch path beside each. None takes its file's place unless the whole block succeeds."""
    with replacing_together(paths) as scratches:
        yield scratches
        checkpoint()

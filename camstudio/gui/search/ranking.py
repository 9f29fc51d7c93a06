"""What can be found, and which of it best answers what was typed."""

import difflib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

# What a word is worth, by where it is found.
_TITLE, _KEY, _SYNONYM, _PLACE, _ABOUT = 10.0, 8.0, 7.0, 5.0, 1.5
_BEGUN = 0.8  # the share that is left if only its start was typed
_OUT_OF_REACH = 0.6  # and if the entry has an obstacle
_SPELLINGS = {"center": "centre", "gage": "gauge", "counterclock": "anticlock", "α": "alpha", "λ": "lambda"}
_FILLERS = frozenset(("a", "an", "the", "of", "to", "for"))


def words_of(text: str) -> tuple[str, ...]:
    text = re.sub(r"['’]s\b", "", text.casefold())
    for other, ours in _SPELLINGS.items():
        text = text.replace(other, ours)
    words = re.findall(r"[^\W_]+", text)
    return tuple(word for word in words if word not in _FILLERS) or tuple(words)


@dataclass(frozen=True)
class Entry:
    title: str
    place: str  # its section or menu
    go: Callable[[], object]
    about: str = ""
    key: str = ""  # its dotted key in the file, or its id
    synonyms: tuple[str, ...] = ()
    shortcut: str = ""
    obstacle: str = ""  # what must change before it applies
    weight: float = 1.0

    @cached_property
    def worth(self) -> dict[str, float]:
        """Of each of its words."""
        table, _, key = self.key.rpartition(".")
        texts = {
            _ABOUT: self.about,
            _PLACE: f"{self.place} {table} {self.shortcut}",
            _SYNONYM: " ".join(self.synonyms),
            _KEY: key,
            _TITLE: self.title,
        }
        return {word: worth for worth, text in texts.items() for word in words_of(text)}

    @cached_property
    def names(self) -> dict[tuple[str, ...], float]:
        """What it earns if the whole query is one of these."""
        names = dict.fromkeys(map(words_of, (*self.synonyms, self.shortcut)), _SYNONYM)
        if "_" in (key := self.key.rpartition(".")[2]):
            names[words_of(key)] = _SYNONYM
        return names | dict.fromkeys(map(words_of, (self.title, self.key, f"{self.place} {self.title}")), _TITLE)

    @cached_property
    def _words(self) -> str:
        return " " + " ".join(self.worth)

    def score(self, query: tuple[str, ...]) -> float:
        """Zero unless it has every word."""
        for typed in query:
            if f" {typed}" not in self._words:
                return 0.0
        total = self.names.get(query, 0.0) + sum(map(self._worth_of, query))
        return total * self.weight * (_OUT_OF_REACH if self.obstacle else 1)

    def _worth_of(self, typed: str) -> float:
        begun = max(worth for word, worth in self.worth.items() if word.startswith(typed))
        return max(self.worth.get(typed, 0.0), _BEGUN * begun)


def ranked(entries: Sequence[Entry], text: str) -> list[Entry]:
    """The best first. If nothing has the words as they were typed, the nearest that anything has are tried."""
    query = words_of(text)
    if found := _scoring(entries, query):
        return found
    known = sorted({word for entry in entries for word in entry.worth})
    mended = [
        [typed] if any(word.startswith(typed) for word in known) else difflib.get_close_matches(typed, known, 1, 0.75)
        for typed in query
    ]
    return _scoring(entries, tuple(each[0] for each in mended)) if all(mended) else []


def _scoring(entries: Sequence[Entry], query: tuple[str, ...]) -> list[Entry]:
    scored = [(score, entry) for entry in entries if query and (score := entry.score(query))]
    return [entry for _, entry in sorted(scored, key=lambda each: -each[0])]

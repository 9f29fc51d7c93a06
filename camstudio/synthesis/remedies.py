"""Concrete changes that clear a failing check. Each is proved by analysing the changed design."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from camstudio.analysis.analyze import Analysis, analyze, recheck
from camstudio.analysis.check import Check, listed
from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import Design
from camstudio.synthesis.remedy_searches import Change, RemedySearch, searches_for

MOST = 3


@dataclass(frozen=True)
class Remedy:
    check: str
    text: str
    design: Design
    breaks: tuple[str, ...]  # the titles of checks that did not fail before, and would

    def __str__(self) -> str:
        return (
            f"{self.text}, but then {listed([title.lower() for title in self.breaks])} would fail"
            if self.breaks
            else self.text
        )


def remedies(analysis: Analysis, progress: Callable[[float], None] | None = None) -> dict[str, list[Remedy]]:
    """For each failing check, up to three. Those that break nothing else come first."""
    failing = [check for check in analysis.checks if check.status == "fail"]
    found = {}
    for number, check in enumerate(failing):

        def clears(design: Design, check: Check = check, share: float = number / len(failing)) -> bool:
            if progress:
                progress(share)
            after = recheck(design, check.id)
            # A check that can no longer be made has not been cleared, unless its cause has gone with it.
            return (
                after is None
                or after.status in ("pass", "warn")
                or (after.status == "skipped" and after.value is not None)
            )

        offered: list[Remedy] = []
        for search in searches_for(analysis, check):
            with suppress(DesignError, Refused):
                offered += _least_harmful(analysis, check, _changes(search, clears))
            if sum(not each.breaks for each in offered) >= MOST:
                break
        found[check.id] = sorted(offered, key=lambda each: len(each.breaks))[:MOST]
    return found


def _least_harmful(analysis: Analysis, check: Check, changes: Iterator[Change]) -> list[Remedy]:
    """One remedy from a search: its first change that breaks nothing, or else its first."""
    failed = {each.id for each in analysis.checks if each.status == "fail"}
    tried = []
    for text, design in changes:
        breaks = tuple(each.title for each in analyze(design).checks if each.status == "fail" and each.id not in failed)
        tried.append(Remedy(check.id, text, design, breaks))
        if not breaks:
            return tried[-1:]
    return tried[:1]


def _changes(search: RemedySearch, clears: Callable[[Design], bool]) -> Iterator[Change]:
    def works(step: int) -> bool | None:
        """None where the design cannot be built."""
        try:
            return clears(search.change(step)[1])
        except DesignError:
            return None

    if not search.graded:
        yield from (search.change(step) for step in range(1, search.steps + 1) if works(step))
        return
    # Stride out until it works, shortening the stride at a wall, and then close in on the least that does.
    low, most, step = 0, search.steps, max(search.steps // 64, 1)
    while low < most:
        outcome = works(step)
        if outcome:
            while step - low > 1:
                middle = (low + step) // 2
                low, step = (low, middle) if works(middle) else (middle, step)
            yield search.change(step)
            return
        if outcome is None:
            most, step = step - 1, (low + step) // 2
        else:
            low, step = step, min(math.ceil(1.6 * step), most)

"""The checks as text and as JSON."""

import json
import math
import textwrap
from typing import TYPE_CHECKING, Any, Protocol

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import Check, listed, worst_first
from camstudio.design.validation import to_data, unused_fields

if TYPE_CHECKING:
    from camstudio.synthesis.remedies import Remedy

Remedies = dict[str, list["Remedy"]]


def as_json(analysis: Analysis, remedies: Remedies | None = None) -> str:
    return json.dumps(as_data(analysis, remedies), indent=2, allow_nan=False)


def as_data(analysis: Analysis, remedies: Remedies | None = None) -> dict[str, Any]:
    checks = [
        check_data(check)
        | ({} if remedies is None else {"remedies": [_remedy(each) for each in remedies.get(check.id, [])]})
        for check in analysis.checks
    ]
    design = analysis.design
    whole = {"name": design.name, "units": design.units, "status": analysis.status, "checks": checks}
    whole["unchecked"] = [check.id for check in analysis.unchecked]
    return whole | {"results": analysis.results, "notes": unused_fields(design)}


def check_data(check: Check) -> dict[str, Any]:
    def finite(value: float | None) -> float | None:
        return value if value is not None and math.isfinite(value) else None

    return {
        "id": check.id,
        "title": check.title,
        "status": check.status,
        "value": finite(check.value),
        "limit": finite(check.limit),
        "aim": finite(check.aim),
        "unit": check.unit,
        "angle": finite(check.angle),
        "ranges": check.ranges,
        "message": check.message,
    }


def _remedy(remedy: "Remedy") -> dict[str, object]:
    return {"text": remedy.text, "breaks": remedy.breaks, "strains": remedy.strains, "design": to_data(remedy.design)}


def as_text(analysis: Analysis, remedies: Remedies | None = None) -> str:
    lines = []
    for check in worst_first(analysis.checks):
        offers = [str(each) for each in remedies[check.id]] if remedies and check.id in remedies else None
        lines += check_lines(check, offers)
    lines += [f"{'NOTE':8}{note}" for note in unused_fields(analysis.design)]
    lines += ["", tally(analysis)]
    if analysis.unchecked:
        lines.append(f"Not checked: {listed([check.title.lower() for check in analysis.unchecked])}.")
    return "\n".join(lines)


def check_lines(check: Check, offers: list[str] | None = None) -> list[str]:
    """`offers` are its remedies, if any were looked for."""
    lines = [f"{check.status.upper():8}{check.title} ({check.id})"]
    lines += textwrap.wrap(check.message, 100, initial_indent=" " * 8, subsequent_indent=" " * 8)
    if offers is not None:
        lines += [f"{'':8}-> {offer}" for offer in offers or ["No single change was found that clears it."]]
    return lines


class _Checked(Protocol):
    @property
    def checks(self) -> tuple[Check, ...]: ...


def tally(analysis: _Checked) -> str:
    words = {"fail": "failed", "warn": "warned", "pass": "passed", "skipped": "skipped"}
    counts = {word: sum(check.status == status for check in analysis.checks) for status, word in words.items()}
    return ", ".join(f"{count} {word}" for word, count in counts.items() if count)

"""A machine's verdicts and errors, in the window's words."""

from collections.abc import Collection, Iterable

from camstudio.analysis.check import SEVERITY, Status, listed
from camstudio.analysis.machine import AxisAnalysis, InterlockAnalysis, MachineAnalysis
from camstudio.design.errors import DesignError
from camstudio.design.machine import Machine
from camstudio.design.machine_terms import degrees_of
from camstudio.design.units import with_unit
from camstudio.gui.checks.status import Badge
from camstudio.gui.widgets.controls import sentence

_COLOURS = {"fail": "fail", "warn": "warn", "unchecked": "warn", "pass": "pass"}  # by icon, the worst first
_VERBS = {"fail": ("is broken", "are broken"), "warn": ("warns", "warn"), "pass": ("holds", "hold")}


def machine_sentence(error: Exception, machine: Machine) -> str:
    """With an axis's name or an interlock's number in the place of its path."""
    if not isinstance(error, DesignError) or len(error.field) < 2 or not isinstance(row := error.field[1], int):
        return sentence(error)
    table, rest = error.field[0], sentence(DesignError(error.reason, error.field[2:]))
    if table == "axis":
        return f'Axis "{short(machine.names[row])}". {rest}' if row < len(machine.axes) else rest
    return f"Interlock {row + 1}. {rest}" if table == "interlock" else sentence(error)


def short(name: str, most: int = 40) -> str:
    """On one line."""
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most - 1]}…"


def axis_icon(axis: AxisAnalysis, drafts: Collection[str]) -> str:
    """A tick only if all that was typed has been judged, by every check that matters."""
    if axis.status != "pass":
        return axis.status
    return "unchecked" if axis.axis.name in drafts or (axis.analysis and axis.analysis.unchecked) else "pass"


def colour_of(icon: str) -> str:
    return _COLOURS[icon]


def margin_text(interlock: InterlockAnalysis) -> str:
    """In degrees and milliseconds. Where no delay matters, a gap's is its length."""
    degrees, seconds = interlock.margin_degrees, interlock.margin_seconds
    if degrees is None:
        return length_margin_text(interlock) if interlock.interlock.is_gap else ""
    time = "" if seconds is None else f", {with_unit(round(1000 * seconds, 3), 'ms', 3)}"
    return (with_unit(round(degrees, 3), degrees_of(interlock.machine), 3) + time).replace("-", "−")


def length_margin_text(interlock: InterlockAnalysis) -> str:
    length = interlock.margin_length
    if length is None:
        return ""
    return interlock.machine.show(round(length, 7), interlock.second.axis.lift, 3).replace("-", "−")


def machine_badge(analysis: MachineAnalysis, drafts: Collection[str], but: int | None, hurried: bool) -> Badge:
    """The interlocks, and every axis that is not sound, `but` one whose own verdict stands beside this."""
    others = [each for index, each in enumerate(analysis.axes) if index != but]
    icons = {each.axis.name: axis_icon(each, drafts) for each in others}
    text, status = _interlocks_verdict(analysis, hurried)
    if drafts and analysis.interlocks:
        text, status = "Interlocks out of date", "warn"
    waiting = [each.axis.name for each in others if each.analysis and each.analysis.pending]
    waiting = [name for name in waiting if icons[name] == "unchecked"]
    parts = [text]
    for icon, heading in (("fail", "Failing"), ("warn", "Warned"), ("unchecked", "Not fully checked")):
        parts.append(
            _named(
                heading, (name for name, found in icons.items() if found == icon and name not in (*drafts, *waiting))
            )
        )
    parts.append(_named("Checking", waiting))
    parts.append(_named("Unfinished", (name for name in icons if name in drafts)))
    found = {*icons.values(), status}
    worst = next((icon for icon in _COLOURS if icon in found), "pass")
    if but is None and set(icons.values()) == {"pass"}:
        parts.append("Every axis passes")
    colour = _COLOURS[worst]
    return Badge(". ".join(filter(None, parts)), worst, colour, "muted" if worst == "pass" else colour)


def _named(heading: str, names: Iterable[str]) -> str:
    found = [short(name, 16) for name in names]
    return f"{heading}: {listed(found, 3)}" if found else ""


def _standing(each: InterlockAnalysis, hurried: bool) -> tuple[Status, float | None]:
    """With its margin in degrees. A gap's costs as much as a cam's whole analysis, and its verdict seldom needs it."""
    return each.status, None if hurried and each.interlock.is_gap else each.margin_degrees


def _interlocks_verdict(analysis: MachineAnalysis, hurried: bool) -> tuple[str, Status]:
    """How many stand worst, and the least margin among those."""
    if not analysis.interlocks:
        return "No interlocks", "pass"
    standings = {each: _standing(each, hurried) for each in analysis.interlocks}
    status = min((status for status, _ in standings.values()), key=SEVERITY.__getitem__)
    alike = {each: degrees for each, (found, degrees) in standings.items() if found == status}
    timed = {each: degrees for each, degrees in alike.items() if degrees is not None}
    if timed:
        margin = margin_text(min(timed, key=timed.__getitem__))
    else:
        margin = next((length_margin_text(each) for each in alike if each.interlock.is_gap), "")
    one, many = _VERBS[status]
    subject = f"1 interlock {one}" if len(alike) == 1 else f"{len(alike)} interlocks {many}"
    return f"{subject} ({margin})" if margin else subject, status

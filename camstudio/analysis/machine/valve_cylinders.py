"""Valve timing among several valves. No key says when a cylinder fires, so each is judged against its partner."""

from collections.abc import Iterable
from dataclasses import replace

from camstudio.analysis.check import Check
from camstudio.analysis.checks.valve_timing import ROUND_FIRING, short_rest, timing_warning
from camstudio.analysis.criterion import Finding, criteria
from camstudio.analysis.machine.arcs import complement, united
from camstudio.analysis.machine.axes import AxisAnalysis
from camstudio.analysis.machine.valve_pair import USUAL_SEPARATION, said_to_be_exhaust
from camstudio.analysis.valve.card import CRANK_PER_CAM, card_of, lobe_spans

_ID = "valve-timing"
_SEPARATIONS = 60.0, 150.0  # cam degrees. Our own figures, wide enough for a cam phaser's travel


def with_timing_judged(axes: Iterable[AxisAnalysis]) -> list[AxisAnalysis]:
    """Each axis is the same object unless its `valve-timing` changes."""
    axes = list(axes)
    valves = [each for each in axes if each.analysis and each.analysis.mechanism.lash]
    return [_with_check(each, _timing(each, valves)) if each in valves else each for each in axes]


def _timing(own: AxisAnalysis, valves: list[AxisAnalysis]) -> Check | None:
    assert own.analysis
    trace = own.analysis.trace
    if len(valves) == 1:
        return criteria()[_ID].check(trace)
    finding = short_rest(trace) or _against_partner(own, valves)
    return timing_warning(trace, finding) if finding else None


def _against_partner(own: AxisAnalysis, valves: list[AxisAnalysis]) -> Finding | None:
    """Only names tell an intake from an exhaust here, as two unnamed valves may be those of two cylinders."""
    named = [each for each in valves if each.axis.turns == 1 and said_to_be_exhaust(each.axis.name) is not None]
    if own not in named:
        return None
    is_exhaust = said_to_be_exhaust(own.axis.name)
    others = [each for each in named if said_to_be_exhaust(each.axis.name) != is_exhaust]
    pairs = [(each, own) if is_exhaust else (own, each) for each in others]
    if not pairs:
        return None
    intake, exhaust = min(pairs, key=lambda pair: abs(_separation(*pair) - USUAL_SEPARATION))
    after, (least, most) = _separation(intake, exhaust), _SEPARATIONS
    first, second = f'"{intake.axis.name}"', f'"{exhaust.axis.name}"'
    if not least - 1e-6 <= after <= most + 1e-6:
        where = f"{360 - after:.1f}° cam before" if after > 180 else f"{after:.1f}° cam after"
        message = f"The centreline of {first} is {where} that of {second}, and should be {least:g}° to {most:g}° after."
        advice = "Correct their delays or centrelines" + (", which may be swapped." if after > 180 else ".")
        return Finding(message, after, least if after < least else most, advice=advice)
    if (shut := _shut_together(intake, exhaust)) < 2 * ROUND_FIRING - 1e-6:
        message = (
            f"{first} and {second} are on their seats together for only {shut:.1f}° crank at a stretch, and firing "
            f"needs at least {2 * ROUND_FIRING:g}°."
        )
        return Finding(message, shut, 2 * ROUND_FIRING, advice="Shorten the lobes, or bring their centrelines closer.")
    return None


def _separation(intake: AxisAnalysis, exhaust: AxisAnalysis) -> float:
    """The cam degrees by which the intake follows, from 0° up to 360°."""
    return round((_centreline(intake) - _centreline(exhaust)) / CRANK_PER_CAM, 9) % 360


def _centreline(valve: AxisAnalysis) -> float:
    card = card_of(valve.analysis.mechanism) if valve.analysis else None
    assert card
    return card.on_shaft(valve.axis.delay).centreline


def _shut_together(*valves: AxisAnalysis) -> float:
    """The longest stretch, in crank degrees."""
    lifted = united(
        (leaves + each.axis.delay, meets + each.axis.delay)
        for each in valves
        if each.analysis
        for leaves, meets in lobe_spans(each.analysis.mechanism)[0]
    )
    return CRANK_PER_CAM * max((end - start for start, end in complement(lifted)), default=0.0)


def _with_check(axis: AxisAnalysis, check: Check | None) -> AxisAnalysis:
    assert axis.analysis
    checks: dict[str, Check | None] = {each.id: each for each in axis.checks}
    if checks.get(_ID) == check:
        return axis
    checks[_ID] = check
    analysis = replace(axis.analysis, checks=tuple(filter(None, map(checks.get, criteria()))))
    return AxisAnalysis(axis.axis, replace(axis.travel, analysis=analysis))

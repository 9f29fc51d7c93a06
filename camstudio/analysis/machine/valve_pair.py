"""Intakes and exhausts in one machine: their overlap, and the separation of their lobes."""

import dataclasses
import re
from collections.abc import Iterable
from typing import NamedTuple

from camstudio.analysis.figures import Figure
from camstudio.analysis.machine.axes import AxisAnalysis
from camstudio.analysis.valve.card import CRANK_PER_CAM, CamCard, card_of, lobe_separation, overlap
from camstudio.design.model import Design
from camstudio.design.units import LENGTH

USUAL_SEPARATION = 110.0  # cam degrees, by which an intake is matched to the exhaust of its own cylinder
_NO_OVERLAP = 1e-3  # crank degrees: a lobe is not made to its duration much more closely
_ROLES = {"exhaust": True, "exh": True, "ex": True, "intake": False, "inlet": False, "int": False, "in": False}


def said_to_be_exhaust(name: str) -> bool | None:
    """By a valve's name, as its centreline only follows its delay. None if that does not say."""
    roles = {_ROLES[word] for word in re.findall("[a-z]+", name.lower()) if word in _ROLES}
    return roles.pop() if len(roles) == 1 else None


class _Valve(NamedTuple):
    name: str
    design: Design
    card: CamCard  # on the shaft

    @property
    def said_to_be_exhaust(self) -> bool | None:
        return said_to_be_exhaust(self.name)

    @property
    def exhaust(self) -> bool:
        return self.card.exhaust if self.said_to_be_exhaust is None else self.said_to_be_exhaust

    def after(self, other: "_Valve") -> float:
        """In cam degrees, between the centrelines."""
        return (self.card.centreline - other.card.centreline) / CRANK_PER_CAM % 360


def pair_figures(axes: Iterable[AxisAnalysis]) -> list[Figure]:
    """By the delays, for valves that turn once a cycle. An overlap is negative if the exhaust closes first.

    Of more than two, each intake is paired with an exhaust. The titles name them, and later pairs' keys are numbered.
    """
    valves = [
        _Valve(each.axis.name, each.analysis.design, card.on_shaft(each.axis.delay))
        for each in axes
        if each.analysis and each.axis.turns == 1 and (card := card_of(each.analysis.mechanism))
    ]
    if len(valves) == 2:
        return _figures(*sorted(valves, key=lambda each: each.exhaust))
    exhausts, figures = [each for each in valves if each.exhaust], []
    for number, intake in enumerate((each for each in valves if exhausts and not each.exhaust), 1):
        exhaust = min(exhausts, key=lambda each: abs(intake.after(each) - USUAL_SEPARATION))
        suffix, names = f"_{number}" if number > 1 else "", f"{intake.name} and {exhaust.name}"
        figures += [
            dataclasses.replace(each, key=each.key + suffix, title=f"{each.title}, of {names}")
            for each in _figures(intake, exhaust)
        ]
    return figures


def _figures(intake: _Valve, exhaust: _Valve) -> list[Figure]:
    first, second = intake.card, exhaust.card
    separation = lobe_separation(first, second)
    if (intake.said_to_be_exhaust, exhaust.said_to_be_exhaust) == (False, True) and intake.after(exhaust) > 180:
        # The overlap would be that at bottom centre, where none is wanted.
        return [Figure("intake_leads", "Delays swapped? The intake leads the exhaust by", separation, "° cam")]
    figures = [Figure("lobe_separation", "Lobe separation", separation, "° cam")]
    if first.reaches_checking_lift and second.reaches_checking_lift:
        lifts = {f"{intake.design.show(card.checking_lift, LENGTH)} ({card.checked_at})" for card in (first, second)}
        at = lifts.pop() if len(lifts) == 1 else "the checking lifts"
        figures.append(Figure("overlap", f"Overlap at {at}", _or_zero(overlap(first, second)), "° crank"))
    at_seats = _or_zero(overlap(first, second, seat_to_seat=True))
    return [*figures, Figure("seat_overlap", "Overlap, seat to seat", at_seats, "° crank")]


def _or_zero(degrees: float) -> float:
    return float(degrees) if abs(degrees) > _NO_OVERLAP else 0.0

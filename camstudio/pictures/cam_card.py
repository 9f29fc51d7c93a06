"""A valve cam's card in words, for the window and the report: its figures, and whether the valve floats."""

from typing import NamedTuple

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import Status, listed
from camstudio.analysis.terms import terms_of
from camstudio.analysis.valve.card import CRANK_PER_CAM, card_of
from camstudio.analysis.valve.speeds import onsets_of, top_speed
from camstudio.design.units import LENGTH, VELOCITY, significant
from camstudio.dynamics.loading import missing_loads


class Entry(NamedTuple):
    key: str
    title: str
    text: str
    status: Status | None = None  # of the check that judges it, if that is broken


class Answer(NamedTuple):
    status: Status
    text: str


def card_entries(analysis: Analysis) -> list[Entry]:
    """These cost a drag next to nothing. A lobe with no centreline has its events on the plots' own scale."""
    design, card, terms = analysis.design, card_of(analysis.mechanism), terms_of(analysis.mechanism)
    if card is None:
        return []
    timed, checked = bool(terms.dead_centres()), card.reaches_checking_lift
    opens, closes = card.opening_text, card.closing_text
    if not timed:
        opens, closes = (terms.angle(float(card.cam_angle(each))) for each in (card.opens, card.closes))
    at = f"{design.show(card.checking_lift, LENGTH)} ({card.checked_at})"
    return [
        Entry("lift", "Lift", design.show(card.lift, LENGTH)),
        Entry("duration", f"Duration at {at}", _crank(card.duration) if checked else "never reached"),
        Entry("seat_duration", "Seat to seat", _crank(card.seat_duration)),
        Entry("opens", "Opens", opens if checked else "–"),
        Entry("closes", "Closes", closes if checked else "–"),
        Entry("centreline", "Centreline", card.centreline_text if timed else "not timed"),
        Entry("area", "Area", f"{significant(card.area)} {design.unit(LENGTH)}·°"),
        _seating(analysis),
    ]


def _crank(degrees: float) -> str:
    return f"{significant(round(degrees, 1), 4)}° crank"


def _seating(analysis: Analysis) -> Entry:
    check = analysis.check("valve-seating")
    text = "…" if check.pending else "–" if check.value is None else analysis.design.show(check.value, VELOCITY, 3)
    return Entry("seating", "Seats at", text, check.status if check.broken else None)


def float_answer(analysis: Analysis) -> Answer:
    """It gives the checks' verdicts, so the two cannot disagree."""
    if needs := missing_loads(analysis.design):
        return Answer("skipped", f"Will it float? That needs {listed(needs)}.")
    floating, bounce, shaft = analysis.check("contact-loss"), analysis.check("valve-bounce"), analysis.mechanism.shaft
    assert shaft
    speed = terms_of(analysis.mechanism).speed(shaft.mean_speed, 5)
    if floating.pending:
        return Answer("skipped", f"Checking float at {speed}…")
    if floating.status == "skipped":
        return Answer("skipped", f"Float is not checked at {speed}.")
    if floating.status == "fail":
        return Answer("fail", f"It floats{' and bounces' if bounce.status == 'fail' else ''} at {speed}.")
    if bounce.status == "fail":
        return Answer("fail", f"No float at {speed}, but it bounces.")
    broken = {check.id: check.status for check in analysis.checks if check.broken}
    if broken.get("valve-alone") == "fail":
        return Answer("fail", f"The valve floats at {speed}, though its follower does not.")
    if "lower-speeds" in broken:
        return Answer("fail", f"No float at {speed}, but lower speeds fail.")
    if "seat-force" in broken:
        return Answer(broken["seat-force"], f"No float at {speed}, but it is not held shut.")
    if floating.marginal or "valve-alone" in broken:
        return Answer("warn", f"No float at {speed}, but it is close.")
    sound: Status = "skipped" if analysis.pending else "pass"
    return Answer("warn" if floating.broken or bounce.broken else sound, f"No float at {speed}.")


def onsets_text(analysis: Analysis) -> str:
    """The speeds at which float and bounce begin. It takes a sweep, so it is too slow for a drag."""
    if not analysis.mechanism.valve_train:
        return ""
    floating, bounce = onsets_of(analysis.trace)
    top = _engine_rpm(top_speed(analysis.trace))
    if floating is None:
        then = f"Bounce begins at {_engine_rpm(bounce)}" if bounce is not None else "No bounce"
        return f"{then}, and no float up to {top} engine rpm."
    then = f"bounce at {_engine_rpm(bounce)}" if bounce is not None else f"no bounce up to {top}"
    return f"Float begins at {_engine_rpm(floating)}, {then} engine rpm."


def _engine_rpm(cam_rpm: float) -> str:
    """To the nearest ten, as the sweep finds them no closer."""
    return significant(round(CRANK_PER_CAM * cam_rpm, -1))

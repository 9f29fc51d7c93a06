"""Checks that a valve is shut when a four-stroke engine needs it to be. Angles are crank degrees unless named."""

from itertools import pairwise

from camstudio.analysis.check import Check
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, criteria
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.valve.card import CRANK_PER_CAM, Span, card_of, lobe_spans
from camstudio.design import units as u

_TWO_STROKES = _FIRING = 360.0
# Our own figures. A racing lobe of 400° from seat to seat, on a centreline of 120°, keeps both.
ROUND_FIRING, _LEAST_REST = 30.0, 270.0


@once_per_trace
def _spans(trace: Trace) -> tuple[list[Span], list[Span]]:
    return lobe_spans(trace.mechanism)


def _duration(trace: Trace) -> float:
    return CRANK_PER_CAM * sum(closes - opens for opens, closes in _spans(trace)[1])


def _longest_rest(trace: Trace) -> float:
    lifted = _spans(trace)[0]
    twice = lifted + [(leaves + 360, meets + 360) for leaves, meets in lifted]
    return CRANK_PER_CAM * max((after[0] - before[1] for before, after in pairwise(twice)), default=360.0)


def _rest(trace: Trace) -> float:
    """The stretch on the seat that has firing top centre in it, or the longest if the valve is not timed."""
    card, valve, lifted = card_of(trace.mechanism), trace.mechanism.design.valve, _spans(trace)[0]
    if not (card and valve and lifted) or valve.centreline is None:
        return _longest_rest(trace)
    firing = float(card.cam_angle(_FIRING))
    since, until = min((firing - meets) % 360 for _, meets in lifted), min((at - firing) % 360 for at, _ in lifted)
    return CRANK_PER_CAM * (since + until)


def _nearest_to_firing(trace: Trace) -> tuple[float, float] | None:
    """How near firing top centre the valve is off its seat, and at what cam angle. None if it is not timed."""
    card, valve = card_of(trace.mechanism), trace.mechanism.design.valve
    if not (card and valve) or valve.centreline is None:
        return None
    firing, lifted = float(card.cam_angle(_FIRING)), _spans(trace)[0]
    if any((firing - leaves) % 360 <= meets - leaves for leaves, meets in lifted):
        return 0.0, firing
    ends = (end % 360 for span in lifted for end in span)
    return min(((CRANK_PER_CAM * abs((end - firing + 180) % 360 - 180), end) for end in ends), default=None)


class ValveDuration(Criterion):
    id, title, order = "valve-duration", "Valve duration", 87
    explanation = """
        A four-stroke engine's valves are shut for compression and for the power stroke. So one that is open beyond its
        checking lift for more than 360° of the crank's 720° warns, and only then is this check listed. Every lobe on
        the cam counts.

        **To mend it,** shorten the lobe. The segments' spans are cam degrees, which are half the crank's.
    """
    quantity = u.ANGLE

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.lash is not None

    def caution(self, trace: Trace) -> Margin | None:
        return 1 + 1e-9 - _duration(trace) / _TWO_STROKES

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not verdict.broken:
            return None
        duration, lobes = _duration(trace), len(_spans(trace)[1])
        over, advice = "", "Shorten the lobe: its spans are cam degrees."
        if lobes > 1:
            over, advice = f" over its {lobes} lobes", "Shorten the lobes, or remove one that is not meant."
        message = f"The valve is open for {duration:.1f}° crank{over}, which is more than two of the four strokes."
        return Finding(message, duration, _TWO_STROKES, advice=advice)


class ValveTiming(Criterion):
    id, title, order = "valve-timing", "Valve timing", 87
    explanation = f"""
        A valve that is off its seat at all, even on a ramp, lets the charge out and burns. With a `valve.centreline`,
        the check warns if it is off its seat within {ROUND_FIRING:g}° of the crank from firing top centre, or
        unless it stays on its seat for {_LEAST_REST:g}° round firing. With no centreline, that stretch may lie
        anywhere. Both figures are our own, and leave room for a racing lobe of 400° from seat to seat. Every lobe
        counts, with no deflection. It never fails, as an engine brake opens a valve there on purpose, and it is listed
        only when it warns. In a machine of several valves, each is judged against its partner and not against firing.

        **To mend it,** move the centreline, shorten the lobe, or make its ramps lower or faster.
    """
    quantity = u.ANGLE

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.lash is not None

    def caution(self, trace: Trace) -> Margin | None:
        return -1.0 if _open_for_firing(trace) else _rest(trace) / _LEAST_REST - 1 + 1e-9

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not verdict.broken:
            return None
        if nearest := _open_for_firing(trace):
            apart, angle = nearest
            where = f"only {apart:.1f}° crank from" if apart else "at"
            message = (
                f"The valve is off its seat {where} firing top centre, and should be shut for {ROUND_FIRING:g}° on "
                "each side of it."
            )
            advice = _advice(trace) if short_rest(trace) else "Move the centreline."
            return Finding(message, apart, ROUND_FIRING, angle, advice)
        return _too_short(trace, _rest(trace), "round firing" if _nearest_to_firing(trace) else "at a stretch")


def short_rest(trace: Trace) -> Finding | None:
    """The part of the check that holds whenever the cylinder fires."""
    rest = _longest_rest(trace)
    return _too_short(trace, rest, "at a stretch") if rest / _LEAST_REST - 1 + 1e-9 < 0 else None


def timing_warning(trace: Trace, found: Finding) -> Check:
    """The check, for what a machine finds."""
    source, message = criteria()[ValveTiming.id], f"{found.message} {found.advice}"
    unit = source.unit(trace.mechanism.design)
    return Check(source.id, source.title, "warn", message, found.value, found.limit, unit, finding=found.message)


def _too_short(trace: Trace, rest: float, where: str) -> Finding:
    message = (
        f"The valve stays on its seat for only {rest:.1f}° crank {where}, and compression and the power "
        f"stroke need about {_LEAST_REST:g}°."
    )
    return Finding(message, rest, _LEAST_REST, advice=_advice(trace))


def _advice(trace: Trace) -> str:
    if len(_spans(trace)[0]) > 1:
        return "Move or remove a second lobe, unless it is meant, as for an engine brake."
    return "Shorten the lobe, or make its ramps lower or faster."


def _open_for_firing(trace: Trace) -> tuple[float, float] | None:
    nearest = _nearest_to_firing(trace)
    return nearest if nearest and nearest[0] < ROUND_FIRING - 1e-6 else None

"""Checks on the oil film, and on a roller's grip."""

import numpy as np

from camstudio.analysis.check import at_angles, digits_apart, listed
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.crossover import crossovers
from camstudio.analysis.lubrication import CARRIED_OVER, judged_film, reversal_angles, traction_needed
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.sampling import highest, lowest
from camstudio.analysis.unbounded import why_unbounded
from camstudio.design import units as u
from camstudio.design.terms import untimed_terms
from camstudio.design.units import degrees, significant
from camstudio.dynamics.loading import missing_loads

_WEAR, _FULL_FILM = 1.0, 3.0  # the λ under which the surfaces rub, and over which they are wholly apart


def _lacking(mechanism: Mechanism, *keys: str) -> list[str]:
    design = mechanism.design
    needs = missing_loads(design)
    if not (design.cam.width or design.follower.crown_radius):
        needs.append("the cam's width")
    return needs + [f"the {key} under Lubrication" for key in keys if getattr(design.lubrication, key) is None]


def _at_lowest_speed(trace: Trace) -> Trace | None:
    """Only one that the design gives. A valve's range otherwise starts from rest, where there is no film."""
    return trace.idling if trace.mechanism.slowest_share else None


class OilFilm(Criterion):
    id, title, order = "oil-film", "Oil film", 245
    explanation = f"""
        λ is the least thickness of the oil film over the surfaces' roughness. Under 1 they rub and wear, and the check
        warns. Over 3 they are wholly apart. Many engine cams run under 1 and rely on the oil's additives, so it fails
        only below a `lubrication.least_ratio` that you give.

        Where the oil's entrainment reverses, the formula gives no film, though some survives. Those angles are
        reported, and {CARRIED_OVER:g}° on each side is left out, but for the thickest film between two reversals.

        A valve's film thins as its engine slows, and real tappets rub at idle, so the warning is for the design's speed
        alone. With a `valve.lowest_engine_speed`, λ is given there too, and a `least_ratio` must be kept there.

        **To mend it,** polish the surfaces, use a thicker oil, or enlarge the cam.
    """
    remedies = less("lubrication", "roughness"), more("lubrication", "viscosity"), Measure.ENLARGE

    def applies(self, mechanism: Mechanism) -> bool:
        given = mechanism.design.lubrication
        return any(each is not None for each in (given.viscosity, given.roughness, given.least_ratio))

    def limit(self, mechanism: Mechanism) -> float:
        return mechanism.design.lubrication.least_ratio or _WEAR

    def asked_for(self, trace: Trace) -> bool:
        return True

    def _above_limit(self, trace: Trace) -> Margin | None:
        film, roughness = judged_film(trace), trace.mechanism.design.lubrication.roughness
        if film is None or roughness is None:
            return None
        return np.nan_to_num(film / roughness / self.limit(trace.mechanism) - 1, nan=1.0)

    def margin(self, trace: Trace) -> Margin | None:
        if not trace.mechanism.design.lubrication.least_ratio or (own := self._above_limit(trace)) is None:
            return None
        slow = self._above_limit(slowest) if (slowest := _at_lowest_speed(trace)) else None
        return own if slow is None else np.minimum(own, slow)

    def caution(self, trace: Trace) -> Margin | None:
        return self._above_limit(trace) if trace.mechanism.tip.has_breadth else -1.0

    def can_be_mapped(self, mechanism: Mechanism) -> bool:
        """Only a sliding tip has reversals, and the map's few stations cannot place them."""
        return mechanism.tip.rolls

    def cautions_by_size(self, trace: Trace) -> bool:
        return not trace.mechanism.design.lubrication.least_ratio

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism, film = trace.mechanism, judged_film(trace)
        if not mechanism.tip.has_breadth:
            return Finding("A knife edge scrapes the oil off, and carries no film.", advice="Use a shoe or a roller.")
        if needs := _lacking(mechanism, "viscosity", "roughness"):
            return not_judged(f"It needs {listed(needs)}.")
        if unbounded := why_unbounded(trace):
            return not_judged(unbounded.sentence)
        if film is None or np.isnan(film).all():
            return not_judged("Nothing presses the follower on the cam, so there is no film to judge.")
        (least, angle), limit = lowest(trace.angle, film), self.limit(mechanism)
        roughness = mechanism.design.lubrication.roughness or 1.0
        ratio = least / roughness
        meaning = (
            "the surfaces rub and wear"
            if ratio < _WEAR
            else "their peaks touch"
            if ratio < _FULL_FILM
            else "the surfaces are wholly apart"
        )
        message = (
            f"The film thins to {mechanism.design.show(least, u.MICROMETRES, 3)} at {degrees(angle)}, so λ is "
            f"{significant(ratio, digits_apart(ratio, limit) - 1)}: {meaning}."
        )
        if mechanism.design.valve and mechanism.shaft:
            rpm, top = untimed_terms(mechanism.design).speed, mechanism.shaft.mean_speed
            message += f" That is at {rpm(top)}."
            slow = judged_film(slowest) if (slowest := _at_lowest_speed(trace)) else None
            if slow is not None and not np.isnan(slow).all():
                slow_ratio, slow_angle = lowest(trace.angle, slow / roughness)
                message += f" At {rpm(mechanism.slowest_share * top)}, the lowest speed, λ is "
                message += f"{significant(slow_ratio, digits_apart(slow_ratio, limit) - 1)}."
                if mechanism.design.lubrication.least_ratio and slow_ratio < ratio:
                    ratio, angle = slow_ratio, slow_angle
            elif not mechanism.slowest_share:
                message += " It is thinner at lower speeds: give the valve's lowest speed to see by how much."
        if mechanism.design.lubrication.least_ratio:
            message += f" The least allowed is {significant(limit)}."
        if reversals := reversal_angles(trace):
            message += f" The oil's flow reverses at {listed([degrees(each) for each in reversals])}, where it is"
            message += " thinner for a moment."
        return Finding(message, ratio, limit, angle, "Polish the surfaces, or use a thicker oil.")


def _spin_reversals(trace: Trace) -> list[float]:
    """A groove's two walls turn its one roller in opposite ways."""
    return [angle for angle, _ in crossovers(trace)] if trace.mechanism.kind.grooved else []


def _meeting_words(trace: Trace) -> str:
    if angles := [degrees(angle) for angle, _ in crossovers(trace)]:
        if _spin_reversals(trace):
            return f" At {listed(angles, 6)} it changes walls, and skids until it has reversed its spin."
        return f" At {listed(angles, 6)} the load changes rollers, and one that has run free skids for a moment."
    valve = trace.mechanism.design.valve
    return " It runs free in the lash, and skids for a moment as the cam takes that up." if valve and valve.lash else ""


class Traction(Criterion):
    id, title, order = "roller-traction", "Roller's grip", 246
    explanation = """
        Only friction on the cam turns a roller against its bearing, and speeds it up and slows it down. It skids where
        that takes more than `lubrication.friction` gives, which is where it is lightly loaded and the cam is steep.
        The roller is taken as solid. It also skids as it meets a wall, after lash or a crossover. The check
        warns where a crossover in a groove makes it reverse its spin.

        **To mend it,** use a smaller roller, raise the preload, or slow down.
    """
    remedies = more("loads", "preload"), less("follower", "radius"), less("speed")

    def applies(self, mechanism: Mechanism) -> bool:
        given = mechanism.design.lubrication
        return mechanism.tip.rolls and (given.friction is not None or given.viscosity is not None)

    def limit(self, mechanism: Mechanism) -> float | None:
        return mechanism.design.lubrication.friction

    def asked_for(self, trace: Trace) -> bool:
        return self.limit(trace.mechanism) is not None

    def caution(self, trace: Trace) -> Margin | None:
        needed, grip = traction_needed(trace), self.limit(trace.mechanism)
        if needed is None or grip is None:
            return None
        margin = 1 - np.nan_to_num(needed) / max(grip, 1e-9)
        return -1.0 if margin.min() >= 0 and _spin_reversals(trace) else margin

    def cautions_by_size(self, trace: Trace) -> bool:
        return self.asked_for(trace)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        needed, grip = traction_needed(trace), self.limit(trace.mechanism)
        if needed is None or np.isnan(needed).all():
            needs = missing_loads(trace.mechanism.design) or ["the roller's width, and a load on it"]
            return not_judged(f"It needs {listed(needs)}.")
        value, angle = highest(trace.angle, needed)
        # At a crossover the load passes through zero, and the figure would only tell how near a sample fell.
        need = f"a coefficient of friction of {significant(value, 3) if value < 1 else 'over 1'} at {degrees(angle)}"
        if grip is None:
            return not_judged(f"Rolling takes {need}. To judge it, give the friction under Lubrication.", value, angle)
        meeting, rolls = _meeting_words(trace), value <= max(grip, 1e-9)
        outcome = ("rolls while it is pressed on the cam" if meeting else "rolls") if rolls else "skids"
        message = f"The roller {outcome}: it needs {need}, and has {significant(grip)}.{meeting}"
        if rolls and (reversals := _spin_reversals(trace)):
            advice = "Hold the follower on one wall with a spring, or give each wall its own roller."
            return Finding(message, value, grip, reversals[0], advice, at_angles(reversals))
        return Finding(message, value, grip, angle, "Use a smaller roller, raise the preload, or slow down.")

"""The changes that each of a check's remedies stands for, step by step."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from msgspec.structs import replace

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import Check, listed
from camstudio.analysis.checks.ignored import all_ignored
from camstudio.analysis.criterion import criteria
from camstudio.analysis.remedy_options import Adjustment, Measure
from camstudio.design.edits import RADIUS, value_at, with_values
from camstudio.design.errors import DesignError, FieldPath, Refused, field_name
from camstudio.design.fields import field_at
from camstudio.design.materials import library
from camstudio.design.model import Design, Roller
from camstudio.design.rollers import sizing_roller
from camstudio.design.terms import untimed_terms
from camstudio.design.units import LENGTH, round_step, significant, tidy
from camstudio.design.wording import law_name
from camstudio.kinds.kind import kind_of
from camstudio.motion import editing
from camstudio.motion.laws import LAWS
from camstudio.strength.contact import allowable_stress
from camstudio.synthesis.dimensions import rounding_step_of, usual_range
from camstudio.synthesis.lobe.alternatives import Alternative, with_other_flanks, with_other_ramps
from camstudio.synthesis.lobe.remaking import can_be_remade, remade
from camstudio.synthesis.matching import matched
from camstudio.synthesis.polydyne import compensated
from camstudio.synthesis.roller_choices import RollerChoices
from camstudio.synthesis.spring_design import design_spring

Change = tuple[str, Design]


@dataclass(frozen=True)
class RemedySearch:
    """Steps count from 1. In a graded search each goes further than the last; otherwise they are alternatives."""

    steps: int
    change: Callable[[int], Change]
    graded: bool = True


_SPRING_GROWTH = 2.0  # a spring that is wider or longer than this times the old one is another machine
_LAWS = "modified-sine", "modified-trapezoid", "poly-345", "cycloidal", "modified-constant-velocity", "poly-4567"


def searches_for(analysis: Analysis, check: Check, own_rollers: Sequence[Roller] = ()) -> Iterator[RemedySearch]:
    """One for each of the check's remedies that suits this design."""
    builder = _Searches(analysis, check, own_rollers)
    for option in criteria()[check.id].remedies:
        if isinstance(option, Adjustment):
            search = builder.field(option.path, option.sign)
        elif analysis.mechanism.wanted and option in _EDIT_THE_MOTION:
            continue  # that would leave the wanted motion behind
        else:
            search = _MEASURES[option](builder)
        if search and search.steps:
            yield search


class _Searches:
    def __init__(self, analysis: Analysis, check: Check, own_rollers: Sequence[Roller]) -> None:
        self.analysis, self.design, self.check = analysis, analysis.design, check
        self.rollers = RollerChoices(self.design, own_rollers)
        program = analysis.mechanism.program
        ranges = check.ranges or (() if check.angle is None else ((check.angle, check.angle),))
        # A dwell rings for what came before it, so a check that names only dwells blames every segment.
        moving = [index for index, segment in enumerate(program.segments) if segment.law != "dwell"]
        self.culprits = [
            index
            for index in moving
            if any(start <= last and end >= first for first, last in program.ranges_of(index) for start, end in ranges)
        ] or moving

    def field(self, path: FieldPath, sign: int) -> RemedySearch | None:
        design, spec = self.design, field_at(Design, path)
        if path == RADIUS and sizing_roller(design):
            return self._one_of(self.rollers.in_series(sign))
        if self.rollers.belongs_to_part(path):
            return None
        old = value_at(design, path)
        if path == ("loads", "preload") and old is None and self.analysis.mechanism.loading:
            old = 0.0
        if spec.key == "pivot_height" and old is None:
            old = tidy(round(float(self.analysis.mechanism.kinematics.guide.anchor.imag), 4))
        overruled = (path == ("speed",) and design.shaft.speeds) or (
            spec.key in ("preload", "spring_rate") and design.spring
        )
        if old is None or overruled or not spec.applies(design.traits):
            return None
        size, end = old, 20 * old if sign > 0 else old / 20
        if path[0] == "tool":
            return self._tool_field(path, old, sign)
        if spec.key in ("offset", "face_offset"):
            size = end = usual_range(design, spec.key)[sign > 0]
        elif spec.key == "pivot_height":
            size = design.cam.base_radius
            end = old + sign * self.analysis.mechanism.kinematics.guide.reach
        elif spec.key == "preload" and sign > 0:
            shortfall = -(self.check.value or 0.0) if self.check.id == "contact-loss" else 0.0
            size = max(old, shortfall, 1e-3)
            end = old + 50 * size
        if not size:
            return None
        rounding_step = round_step(abs(size) / 60)
        if spec.key in ("base_radius", "length", "pitch_radius", "offset", "face_offset"):
            rounding_step = rounding_step_of(design)
        origin = math.floor(old / rounding_step + 1e-9) if sign > 0 else math.ceil(old / rounding_step - 1e-9)

        def change(step: int) -> Change:
            new = tidy((origin + sign * step) * rounding_step)
            shown = design.show(new, spec.quantity, 7)
            title = f"{design.follower.tip} radius".capitalize() if spec.key == "radius" else spec.title
            title = (
                f"{path[0]} {title}".capitalize()
                if path[0] in ("train", "impact", "cam") and " " not in title
                else title
            )
            title = kind_of(design).base_title if path == ("cam", "base_radius") else title
            text = f"{title} {significant(old, 6)} → {shown}"
            if path == ("speed",):  # below a resonance there may be another
                text = f"Run at {untimed_terms(design).speed(new, 7)}" + ("" if design.train else " or below")
            return text, with_values(design, {path: new})

        return RemedySearch(int(sign * (end / rounding_step - origin)), change)

    def _tool_field(self, path: FieldPath, old: float, sign: int) -> RemedySearch | None:
        """A linkage stays about its size, as it has its place in the machine. More of a ratio is further from 0."""
        design, spec = self.design, field_at(Design, path)
        assert design.tool
        sign = -sign if spec.key == "ratio" and old < 0 else sign
        spans = {"crank_angle": 60.0, "offset": design.tool.link or 0.0}
        span = spans.get(spec.key, abs(old) * (2 if sign * old > 0 else 0.75))
        if not span:
            return None
        rounding_step = round_step(span / 100)
        origin = math.floor(old / rounding_step + 1e-9) if sign > 0 else math.ceil(old / rounding_step - 1e-9)

        def change(step: int) -> Change:
            new = tidy((origin + sign * step) * rounding_step)
            text = f"{spec.title} {significant(old, 6)} → {design.show(new, spec.quantity, 7)}"
            return text, with_values(design, {path: new})

        return RemedySearch(int(span / rounding_step), change)

    def enlarge(self) -> RemedySearch | None:
        return self.field(("cam", self.analysis.mechanism.kind.size_field_of(self.design, self.check.wall)), 1)

    def lengthen(self) -> RemedySearch | None:
        """At the cost of the dwells, each in proportion. No dwell loses more than nine tenths."""
        segments = self.design.segments
        chosen = [index for index in self.culprits if not segments[index].locked]
        dwells = [index for index, each in enumerate(segments) if each.law == "dwell" and not each.locked]
        if not chosen or not dwells or len(chosen) > 12:
            return None
        longest, room = max(segments[index].span for index in chosen), sum(segments[index].span for index in dwells)

        def change(step: int) -> Change:
            spans = {
                i: float(math.ceil(segments[i].span * (math.floor(longest) + step) / longest - 1e-9)) for i in chosen
            }
            taken = sum(spans[index] - segments[index].span for index in chosen)
            if taken > 0.9 * room:
                raise DesignError("the dwells are used up.")
            text = listed(
                [f"segment {index + 1} to {untimed_terms(self.design).span(span)}" for index, span in spans.items()]
            )
            spans |= {index: round(segments[index].span * (1 - taken / room), 1) for index in dwells}
            changed = [replace(each, span=spans.get(index, each.span)) for index, each in enumerate(segments)]
            last = max(dwells, key=spans.__getitem__)
            changed[last] = replace(
                changed[last],
                span=tidy(
                    spans[last] + self.analysis.mechanism.program.extent - math.fsum(each.span for each in changed)
                ),
            )
            return f"Lengthen {text}", replace(self.design, segments=tuple(changed))

        return RemedySearch(int(room), change)

    def shorten(self) -> RemedySearch | None:
        """A sector, by whole degrees, with its free spans in proportion."""
        segments, extent = self.design.segments, self.analysis.mechanism.program.extent
        free = math.fsum(each.span for each in segments if not each.locked)

        def change(step: int) -> Change:
            shorter = math.ceil(extent) - step
            factor = 1 - (extent - shorter) / free
            changed = tuple(each if each.locked else replace(each, span=tidy(each.span * factor)) for each in segments)
            return f"Shorten the spans to {shorter}° in all", replace(self.design, segments=changed)

        return RemedySearch(int(free / 2), change)

    def law(self) -> RemedySearch | None:
        chosen = [index for index in self.culprits if LAWS[self.design.segments[index].law].symmetric]
        return (
            RemedySearch(len(_LAWS), lambda step: self._with_law(chosen, _LAWS[step - 1]), graded=False)
            if chosen
            else None
        )

    def blend(self) -> RemedySearch | None:
        """Of the segments at a jump, first without the steady feeds, which are usually what is wanted."""
        segments, program = self.design.segments, self.analysis.mechanism.program
        pieces = [step.piece - side for step in program.velocity_steps for side in (0, 1)]
        beside = sorted(
            {int(program.segment_of[piece]) for piece in pieces}
            - {i for i, s in enumerate(segments) if s.law == "dwell"}
        )
        choices = [each for each in ([i for i in beside if segments[i].law != "constant-velocity"], beside) if each]
        return RemedySearch(len(choices), lambda step: self._with_law(choices[step - 1], "blend"), graded=False)

    def _with_law(self, chosen: Sequence[int], law: str) -> Change:
        segments = self.design.segments
        chosen = [index for index in chosen if segments[index].law != law]
        changed = tuple(editing.with_law(each, law) if index in chosen else each for index, each in enumerate(segments))
        where = f"{'segments' if len(chosen) > 1 else 'segment'} {listed([str(index + 1) for index in chosen])}"
        return f"Use {law_name(law)} for {where}", replace(self.design, segments=changed)

    def harder(self) -> RemedySearch | None:
        """The weakest library material that will do, for each part that is weaker than it."""
        design, pair = self.design, self.analysis.mechanism.pair
        if pair is None or not pair.allowable:
            return None
        strengths = {key: allowable_stress(design, each) or 0.0 for key, each in library(design.units).items()}
        weakest = min(pair.allowable.values())
        names = sorted(
            (key for key in strengths if strengths[key] > weakest and key.startswith("steel")),
            key=strengths.__getitem__,
        )
        if self.check.id == "yield":
            names = [key for key in names if library()[key].yield_strength]

        def change(step: int) -> Change:
            name = names[step - 1]
            parts = [part for part, stress in pair.allowable.items() if stress < strengths[name]]
            return f"{listed(parts).capitalize()} material → {library()[name].name}", with_values(
                design, {(part, "material"): name for part in parts}
            )

        return RemedySearch(len(names), change, graded=False)

    def match(self) -> RemedySearch | None:
        return self._once(
            lambda: (
                "Match the joints",
                replace(self.design, segments=matched(self.design.segments, self.analysis.mechanism.cycle)),
            )
        )

    def polydyne(self) -> RemedySearch | None:
        return self._once(lambda: ("Compensate the cam for the train", compensated(self.analysis)))

    def spring(self) -> RemedySearch | None:
        def change() -> Change:
            old = self.design.spring
            assert old
            room = _SPRING_GROWTH * (old.mean_diameter + old.wire_diameter), _SPRING_GROWTH * old.installed_length
            design = design_spring(self.analysis, old.material, *room, endurance=old.endurance_limit)
            new = design.spring
            assert new
            wire, coil, length = (
                design.show(each, LENGTH) for each in (new.wire_diameter, new.mean_diameter, new.installed_length)
            )
            return f"Use a spring of {new.active_coils:g} coils, {wire} wire on {coil}, {length} long as fitted", design

        return self._once(change) if self.design.spring else None

    def lobe(self, alternatives_to: Callable[[Analysis], list[Alternative]]) -> RemedySearch | None:
        try:
            alternatives = alternatives_to(self.analysis) if can_be_remade(self.analysis.mechanism) else []
        except DesignError:
            return None

        @cache
        def change(step: int) -> Change:
            text, request = alternatives[step - 1]
            if (design := remade(self.analysis, request)) is None:
                raise DesignError("no such lobe keeps within the limits.")
            return text, design

        return RemedySearch(len(alternatives), change, graded=False)

    def other_plane(self) -> RemedySearch | None:
        beside: dict[FieldPath, bool] = {("tool", "beside_cam"): True}
        return self._once(lambda: ("Put the linkage in another plane", with_values(self.design, beside)))

    def remove_ignored(self) -> RemedySearch | None:
        paths = [each.path for each in all_ignored(self.design)]
        work = tuple(each for row, each in enumerate(self.design.loads.work) if ("loads", "work", row) not in paths)
        rest = replace(self.design, loads=replace(self.design.loads, work=work))
        fields: dict[FieldPath, None] = {path: None for path in paths if path[:2] != ("loads", "work")}
        return self._once(lambda: (f"Remove {listed([field_name(each) for each in paths])}", with_values(rest, fields)))

    def next_roller(self) -> RemedySearch | None:
        return self._one_of(self.rollers.in_series(1) + self.rollers.in_series(-1))

    def other_roller(self) -> RemedySearch | None:
        return self._one_of(self.rollers.outside_series())

    def _one_of(self, rollers: list[Roller]) -> RemedySearch:
        return RemedySearch(len(rollers), lambda step: self.rollers.change_to(rollers[step - 1]), graded=False)

    def _once(self, make: Callable[[], Change]) -> RemedySearch | None:
        try:
            made = make()
        except (DesignError, Refused):
            return None
        return RemedySearch(1, lambda _: made, graded=False)


_MEASURES: dict[Measure, Callable[[_Searches], RemedySearch | None]] = {
    Measure.ENLARGE: _Searches.enlarge,
    Measure.LENGTHEN: _Searches.lengthen,
    Measure.SHORTEN: _Searches.shorten,
    Measure.OTHER_LAW: _Searches.law,
    Measure.BLEND: _Searches.blend,
    Measure.MATCH: _Searches.match,
    Measure.HARDEN: _Searches.harder,
    Measure.COMPENSATE: _Searches.polydyne,
    Measure.NEW_SPRING: _Searches.spring,
    Measure.NEW_FLANKS: lambda searches: searches.lobe(with_other_flanks),
    Measure.NEW_RAMPS: lambda searches: searches.lobe(with_other_ramps),
    Measure.NEXT_ROLLER: _Searches.next_roller,
    Measure.OTHER_ROLLER: _Searches.other_roller,
    Measure.OTHER_PLANE: _Searches.other_plane,
    Measure.REMOVE_IGNORED: _Searches.remove_ignored,
}
_EDIT_THE_MOTION = Measure.LENGTHEN, Measure.SHORTEN, Measure.OTHER_LAW, Measure.BLEND, Measure.MATCH

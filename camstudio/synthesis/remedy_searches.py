"""The changes that may clear each check, the most usual first."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import Check, listed
from camstudio.design.edits import value_at, with_values
from camstudio.design.errors import DesignError, FieldPath, Refused
from camstudio.design.fields import field_at
from camstudio.design.materials import library
from camstudio.design.model import Design
from camstudio.design.units import LENGTH, round_step, significant, tidy
from camstudio.motion import editing
from camstudio.motion.laws import LAWS
from camstudio.strength.contact import allowable_stress
from camstudio.synthesis.dimensions import dimensions_of, rounding_step_of, usual_range
from camstudio.synthesis.matching import matched
from camstudio.synthesis.polydyne import compensated
from camstudio.synthesis.spring_design import design_spring

Change = tuple[str, Design]


@dataclass(frozen=True)
class RemedySearch:
    """Steps count from 1. On a graded lever each goes further than the last; otherwise they are alternatives."""

    steps: int
    change: Callable[[int], Change]
    graded: bool = True


_SHAPE = "base+ lengthen law"
_STRESS = "cam.width+ harder base+ follower.crown_radius+ follower.radius+ follower.radius- lengthen speed-"
_TRAIN = "train.stiffness+ speed- lengthen law"
# A field's path with + or − moves that field. The other words are methods of _Levers.
_BY_CHECK = {
    "continuity": "match blend",
    "pressure-angle": f"{_SHAPE} follower.offset+ follower.offset- follower.arm_length+ follower.arm_length- "
    "follower.pivot_distance+ follower.pivot_distance- follower.face_offset+ follower.face_offset-",
    "undercut": f"follower.radius- {_SHAPE} match blend",
    "curvature": f"{_SHAPE} follower.radius- cam.second_base_radius+ match blend",
    "face-width": "follower.face_width+ lengthen law",
    "contact-stress": _STRESS,
    "yield": _STRESS,
    "surface-life": _STRESS,
    "contact-loss": "loads.preload+ spring.free_length+ speed- lengthen law loads.spring_rate+ loads.mass- "
    "loads.inertia- spring match blend",
    "jamming": "loads.guide.far+ base+ loads.guide.friction- lengthen",
    "bore-clearance": "base+ cam.bore-",
    "pivot-clearance": "follower.pivot_distance+ cam.base_radius- follower.pivot_diameter-",
    "guide-clearance": "loads.guide.near+ cam.base_radius- follower.radius-",
    "resonance": "speed- train.stiffness+",
    "output-error": f"polydyne {_TRAIN}",
    "dwell-vibration": f"{_TRAIN} polydyne",
    "impact": "cam.width+ impact.stiffness- impact.velocity- impact.drop_height- loads.preload+ speed-",
    "spring-fatigue": "spring spring.active_coils+ spring.free_length-",
    "spring-solid": "spring spring.installed_length+ spring.active_coils-",
    "spring-buckling": "spring spring.mean_diameter+ spring.free_length-",
    "spring-surge": "spring speed- spring.active_coils-",
    "bearing-life": "follower.bearing_rating+ follower.radius+ speed-",
    "waviness": "machining.waviness- loads.preload+ speed-",
}
_LAWS = "modified-sine", "modified-trapezoid", "poly-345", "cycloidal", "modified-constant-velocity", "poly-4567"


def levers_for(analysis: Analysis, check: Check) -> Iterator[RemedySearch]:
    levers = _Levers(analysis, check)
    for word in _BY_CHECK.get(check.id, "").replace("base+", f"cam.{dimensions_of(analysis.design)[0]}+").split():
        if analysis.mechanism.wanted and word in ("lengthen", "law", "blend", "match"):
            continue  # these would leave the wanted motion behind
        lever = (
            levers.field(tuple(word[:-1].split(".")), 1 if word[-1] == "+" else -1)
            if word[-1] in "+-"
            else getattr(levers, word)()
        )
        if lever:
            yield lever


class _Levers:
    def __init__(self, analysis: Analysis, check: Check) -> None:
        self.analysis, self.design, self.check = analysis, analysis.design, check
        program = analysis.mechanism.program
        ranges = check.ranges or (() if check.angle is None else ((check.angle, check.angle),))
        # A dwell rings for what came before it, so a check that names only dwells blames every segment.
        moving = [index for index, segment in enumerate(program.segments) if segment.law != "dwell"]
        self.culprits = [
            index
            for index in moving
            if any(start <= program.joints[index + 1] and end >= program.joints[index] for start, end in ranges)
        ] or moving

    def field(self, path: FieldPath, sign: int) -> RemedySearch | None:
        design, spec = self.design, field_at(Design, path)
        old = value_at(design, path)
        if path == ("loads", "preload") and old is None and self.analysis.mechanism.loading:
            old = 0.0
        overruled = (path == ("speed",) and design.shaft.speeds) or (
            spec.key in ("preload", "spring_rate") and design.spring
        )
        if old is None or overruled or not spec.applies(design.traits):
            return None
        size, end = old, 20 * old if sign > 0 else old / 20
        if spec.key in ("offset", "face_offset"):
            size = end = usual_range(design, spec.key)[sign > 0]
        elif spec.key == "preload":
            size = max(old, -(self.check.value or 0.0) * (self.check.id == "contact-loss"), 1e-3)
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
            text = f"{title} {significant(old, 6)} → {shown}"
            if path == ("speed",):  # below a resonance there may be another
                text = f"Run at {shown}" + ("" if design.train else " or below")
            return text, with_values(design, {path: new})

        return RemedySearch(int(sign * (end / rounding_step - origin)), change)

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
            text = listed([f"segment {index + 1} to {span:g}°" for index, span in spans.items()])
            spans |= {index: round(segments[index].span * (1 - taken / room), 1) for index in dwells}
            changed = [replace(each, span=spans.get(index, each.span)) for index, each in enumerate(segments)]
            last = max(dwells, key=spans.__getitem__)
            changed[last] = replace(
                changed[last], span=tidy(spans[last] + 360 - math.fsum(each.span for each in changed))
            )
            return f"Lengthen {text}", replace(self.design, segments=tuple(changed))

        return RemedySearch(int(room), change)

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
        pieces = [jump.piece - side for jump in program.velocity_jumps for side in (0, 1)]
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
        where = f"segment{'s' * (len(chosen) > 1)} {listed([str(index + 1) for index in chosen])}"
        return f"Use {law} for {where}", replace(self.design, segments=changed)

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
        return self._once(lambda: ("Match the joints", replace(self.design, segments=matched(self.design.segments))))

    def polydyne(self) -> RemedySearch | None:
        return self._once(lambda: ("Compensate the cam for the train", compensated(self.analysis)))

    def spring(self) -> RemedySearch | None:
        def change() -> Change:
            assert self.design.spring
            design = design_spring(self.analysis, self.design.spring.material, math.inf, math.inf)
            assert design.spring
            wire, coil = (
                design.show(each, LENGTH) for each in (design.spring.wire_diameter, design.spring.mean_diameter)
            )
            return f"Use a spring of {design.spring.active_coils:g} coils, {wire} wire on {coil}", design

        return self._once(change) if self.design.spring else None

    def _once(self, make: Callable[[], Change]) -> RemedySearch | None:
        try:
            made = make()
        except (DesignError, Refused):
            return None
        return RemedySearch(1, lambda _: made, graded=False)

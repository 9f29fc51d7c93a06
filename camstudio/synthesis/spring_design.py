"""A coil spring, from standard wire, that holds the follower on and fails no check of its own."""

import dataclasses
import math
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from camstudio.analysis import working_spring as rules
from camstudio.analysis.analyze import Analysis, analyze, hurried
from camstudio.analysis.check import listed
from camstudio.analysis.closing_force import holding_load, lifting_load, pressing_work
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.valve_surge import resonance_below
from camstudio.arrays import Floats, Indices
from camstudio.design import units as u
from camstudio.design.errors import DesignError, Refused
from camstudio.design.materials import wires
from camstudio.design.model import Design, Spring
from camstudio.dynamics.loading import missing_loads
from camstudio.dynamics.spring import Coil, coil

# The R20 preferred numbers, and the usual American gauges.
_R20 = (1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.6, 6.3, 7, 8, 9)
_GAUGES = (
    "12 14 16 18 20 22 24 26 28 30 35 38 42 45 48 51 55 59 63 67 72 76 81 85 92 98 105 112 125 135 148 162 177 192 "
    "207 225 250 281 312 343 375 437 500"
)
WIRE_SIZES = {
    "mm": [u.tidy(size * decade) for decade in (0.1, 1, 10) for size in _R20 if 0.3 <= size * decade <= 12.5],
    "inch": [int(thousandths) / 1000 for thousandths in _GAUGES.split()],
}
_SPARE = 0.1  # beyond the margin on the closing force: with the default, the middle of the usual 30 to 50%
_SPARES_FOR_A_VALVE = _SPARE, 0.3, 0.6, 1.0, 1.6, 2.5
_SPARES_AGAINST_SURGE = _SPARE, 0.3, 0.6  # more is given only to stop float, as it all bears on the cam's nose
# A fast valve's single spring seldom keeps the margin on surge. These shares of its least force are then tried in turn.
_SURGES_FOR_A_VALVE = 0.25, 0.3, 0.4, 0.5
_OVERSHOOT = 0.02  # of the stroke: room that is left for such a train, which is then checked
_FATIGUE_AIMS = rules.GOOD_FATIGUE, 1.6, 1.3  # at speed, fatigue and surge pull against each other, so this gives way
_LOTS = 30, 150, 750, 4000  # where the springs, from the gentlest up, are split for working out their surge
# Places among the likely springs, from the gentlest up. They spread out, as neighbours tend to share a fault.
_SPREAD = 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048
_JUDGES = "contact-loss", "spring-fatigue", "spring-solid", "spring-buckling", "spring-surge"
_LEAST_PRELOAD = 0.2  # of the greatest force, so that the spring never rattles in its seat
# Zimmerli's shot-peened springs last under this alternating and mean shear, in MPa, whatever their steel, in wire of
# under 10 mm. docs/lobes.md has the source.
_PEENED_ALTERNATING, _PEENED_MEAN, _THICKEST_PEENED = 398.0, 534.0, 10.0


class _Wanted(NamedTuple):
    """As `design_spring` takes them."""

    material: str
    diameter: float
    length: float
    least_force: float
    peened: bool
    endurance: float | None


class _Candidates(NamedTuple):
    """An entry for each spring, in the design's length unit."""

    springs: Coil
    fitted: Floats  # the deflection at the follower's lowest position
    installed: Floats  # the length there
    to_spare: Floats  # nearly the force that it could lose before the follower lifts off

    @property
    def outside(self) -> Floats:
        return np.asarray(self.springs.diameter + self.springs.wire)


def with_spring(design: Design, spring: Spring) -> Design:
    return replace(design, spring=spring, loads=replace(design.loads, spring_rate=None, preload=None))


def design_spring(
    analysis: Analysis,
    material: str,
    diameter: float,
    length: float,
    least_force: float = 0.0,
    *,
    peened: bool = False,
    endurance: float | None = None,
) -> Design:
    """The gentlest on the cam, within an outside diameter and an installed length. Raises Refused if none fits.

    One that draws no warning comes before any that does. The wire is unpeened, unless it is `peened` or has your
    own `endurance` limit in shear, which comes first. Either is kept in the spring's `endurance_limit`. Where no valve
    spring keeps the margin on surge, this gives one that surges by under half of its least force, and that check warns.
    """
    if endurance is not None and not 0 < endurance < math.inf:
        raise DesignError("it must be more than 0.", ("endurance",))
    wanted = _Wanted(material, diameter, length, least_force, peened and not endurance, endurance)
    probe = replace(analysis.design, spring=None, loads=replace(analysis.design.loads, spring_rate=0.0, preload=1e-9))
    if needs := missing_loads(probe):
        raise Refused(f"To design a spring, give {listed(needs)}.")
    # A valve's train has no steady state without its spring. So it is taken as rigid, and then given more to spare.
    simulated = bool(probe.valve and probe.train)
    bare = analyze(replace(probe, train=None) if simulated else probe).trace
    search = _Search(analysis.design, bare, Mechanism(probe) if simulated else bare.mechanism, wanted)
    keeps_margin = 1 / analysis.design.margins.surge
    found = search.gentlest(allowed := keeps_margin)
    if found in search.warned or (found is None and search.some_fit):
        found = search.unwarned(allowed) or found
    if found:
        return found
    for allowed in (each for each in _SURGES_FOR_A_VALVE if probe.valve and each > keeps_margin):
        if found := search.gentlest(allowed):
            return found
    raise Refused(search.refusal(allowed))


class _Search:
    """`driven` has the train that shakes the spring, which a valve's `bare` trace lacks."""

    def __init__(self, design: Design, bare: Trace, driven: Mechanism, wanted: _Wanted) -> None:
        stroke = rules.spring_stroke(bare.mechanism)
        if not stroke or not bare.governing_forces or not bare.mechanism.shaft:
            raise Refused(
                "There is nothing to size a spring for: the follower does not move, or it resonates without bound."
            )
        self.design, self.wanted, self.rounding_step = design, wanted, 0.1 if design.units == "mm" else 0.005
        overshoots = bool(design.valve and design.train)
        self.family = cache(partial(_candidates, bare, wanted, stroke, self.rounding_step, overshoots=overshoots))
        self.stroke, self.waves = stroke, _Waves(driven, self.family(_SPARE).springs.surge_frequency)
        aims = (*_FATIGUE_AIMS, 0.0) if design.valve else _FATIGUE_AIMS
        self.aims = [max(each, design.margins.strength) for each in aims]
        self.floated: set[float] = set()  # the spares that have proved too little
        self.warned: list[Design] = []  # the proposals whose spring draws a warning, if only a caution
        self.some_fit = False

    def gentlest(self, allowed: float) -> Design | None:
        """Of those whose surge is under this share of their least force."""
        for spare in _SPARES_FOR_A_VALVE if self.design.valve else (_SPARE,):
            if spare in self.floated:
                continue
            family, broken = self.family(spare), []
            for index in self._worth_trying(family, allowed):
                proposal = self._proposal(family, index)
                broken.append(self._broken(proposal, allowed))
                if not broken[-1]:
                    return proposal
            self.some_fit |= bool(broken)
            if broken and all("contact-loss" in each for each in broken):
                self.floated.add(spare)
            elif spare >= _SPARES_AGAINST_SURGE[-1]:
                break
        return None

    def unwarned(self, allowed: float) -> Design | None:
        """One that also has the usual fatigue factor, and whose surge takes under half of its force to spare."""
        for spare in (each for each in _SPARES_AGAINST_SURGE if each not in self.floated):
            family = self.family(spare)
            likely = self._likely(family, self.aims[0], allowed, family.to_spare / 2)
            places = _SPREAD[::3] if self.design.valve else _SPREAD  # a valve's trial is a simulation
            for index in (each for place, each in enumerate(islice(likely, places[-1] + 1)) if place in places):
                proposal = self._proposal(family, index)
                if not self._broken(proposal, allowed) and proposal not in self.warned:
                    return proposal
        return None

    def _worth_trying(self, family: _Candidates, allowed: float) -> Iterator[int]:
        """The gentlest few that fit and stay clear of surge, for each aim in fatigue."""
        tried: set[int] = set()
        for aim in self.aims:
            for index in islice(self._likely(family, aim, allowed), 4 if self.design.valve else 15):
                if index not in tried:
                    tried.add(index)
                    yield index

    def _likely(self, family: _Candidates, aim: float, allowed: float, swing: Floats | None = None) -> Iterator[int]:
        """From the gentlest up: those that fit, last, and surge by under that share, and under any force in `swing`."""
        least, greatest = (family.springs.rate * (family.fitted + lift) for lift in (0.0, self.stroke))
        fits = (family.outside <= self.wanted.diameter) & (family.installed <= self.wanted.length)
        lasting = np.flatnonzero(fits & (self._fatigue(family) >= aim))
        for lot in np.split(lasting[np.argsort(greatest[lasting], kind="stable")], _LOTS):
            most = allowed if swing is None else np.minimum(allowed, swing[lot] / least[lot])
            yield from lot[self._surge(family, lot) < most].tolist()

    def _fatigue(self, family: _Candidates) -> Floats:
        springs, fitted, *_ = family
        return springs.fatigue_factor(springs.rate * fitted, springs.rate * (fitted + self.stroke))

    def _surge(self, family: _Candidates, which: Indices) -> Floats:
        """These springs' surge as a share. That is infinite for one that may buckle."""
        springs, fitted, installed, _ = family
        stands = springs.buckling_deflection(installed + fitted) > self.design.margins.strength * (fitted + self.stroke)
        share, standing = np.full(len(which), np.inf), which[stands[which]]
        share[stands[which]] = rules.surge_share(self.waves.of(standing), fitted[standing], self.stroke)
        return share

    def _proposal(self, family: _Candidates, index: int) -> Design:
        (springs, fitted, installed, _), wanted = family, self.wanted
        numbers = springs.wire, springs.diameter, springs.active_coils, installed + fitted, installed
        own = u.tidy(float(np.asarray(springs.endurance_limit)[index])) if wanted.peened else wanted.endurance
        spring = Spring(wanted.material, *(u.tidy(float(each[index])) for each in numbers))
        return with_spring(self.design, replace(spring, endurance_limit=own))

    def _broken(self, proposal: Design, allowed: float) -> set[str]:
        may_surge = allowed > 1 / self.design.margins.surge
        with hurried():
            analysis = analyze(proposal)
        if any(check.broken for check in analysis.checks if check.id.startswith("spring-")):
            self.warned.append(proposal)
        broken = {
            check.id
            for check in analysis.checks
            if check.id in _JUDGES
            and check.unacceptable
            and not (may_surge and check.id == "spring-surge" and check.marginal)
        }
        floats_lower_down = not broken and analysis.complete().check_results.get("min_floating_speed")
        return {"contact-loss"} if floats_lower_down else broken

    def refusal(self, allowed: float) -> str:
        design, wanted, step = self.design, self.wanted, self.rounding_step
        if self.some_fit and design.valve:
            return "The valve floats with every spring that lasts and fits. Lower the speed, or stiffen the train."
        if self.some_fit:
            return "No spring keeps this follower on the cam. Mend the jumps in velocity or the resonance first."
        family = self.family(_SPARE)
        fatigue, surge = self._fatigue(family), self._surge(family, np.arange(len(family.fitted)))
        if not (sound := (surge < allowed) & (fatigue >= self.aims[-1])).any():
            return _what_governs(wanted, fatigue, surge, self.aims[-1], allowed)
        sizes = family.outside, family.installed
        nearest = np.where(sound, np.maximum(sizes[0] / wanted.diameter, sizes[1] / wanted.length), math.inf).argmin()
        wide, long = (design.show(math.ceil(each[nearest] / step - 1e-9) * step, u.LENGTH) for each in sizes)
        peening = " Shot-peened wire needs less." if design.valve and not (wanted.peened or wanted.endurance) else ""
        return (
            f"No spring that passes fits that space. The nearest needs a diameter of {wide} and a length of {long}."
            + peening
        )


def _what_governs(wanted: _Wanted, fatigue: Floats, surge: Floats, least_fatigue: float, allowed: float) -> str:
    """With how near the best springs come to each of the two margins while they keep the other."""
    words = ["No single spring of standard wire lasts and stays clear of surge."]
    if (quiet := surge < allowed).any():
        best = math.floor(100 * fatigue[quiet].max()) / 100
        words.append(f"Those clear of surge have a fatigue factor of {best:g} at most, and need {least_fatigue:g}.")
    if math.isfinite(least := surge[fatigue >= least_fatigue].min(initial=np.inf)):
        words.append(
            f"Those that last surge by {math.ceil(100 * least)}% of their least force or more, and {allowed:.0%} "
            "is the most accepted."
        )
    peening = "Lower" if wanted.peened or wanted.endurance else "Use shot-peened wire, or lower"
    return " ".join([*words, f"{peening} the speed, mass or lift."])


def _with_endurance(design: Design, springs: Coil, wanted: _Wanted) -> Coil:
    """A peened wire's is where Goodman's line through Zimmerli's point meets the axis, rounded down."""
    if not wanted.peened:
        return dataclasses.replace(springs, endurance_limit=wanted.endurance or springs.endurance_limit)
    alternating, mean, step = (design.from_metric(each, u.STRESS) for each in (_PEENED_ALTERNATING, _PEENED_MEAN, 1.0))
    # In a wire so weak that the mean is over half of its strength, the line would be too steep to trust.
    endurance = alternating / (1 - np.minimum(mean / (0.67 * springs.tensile_strength), 0.5))
    return dataclasses.replace(springs, endurance_limit=np.floor(endurance / u.round_step(step)) * u.round_step(step))


def _candidates(
    bare: Trace, wanted: _Wanted, stroke: float, rounding_step: float, spare: float, overshoots: bool
) -> _Candidates:
    """Every standard wire, index and count of coils, each with the least preload and length that keep the margins.

    `bare` is the design without a spring. It is rigid if the design is a valve's whose train `overshoots`.
    """
    design, wire = bare.mechanism.design, wires()[wanted.material]

    def rounded_up(length: Floats) -> Floats:
        return np.ceil(length / rounding_step) * rounding_step

    arm = rules.spring_arm(bare)
    when_empty = holding_load(bare) - pressing_work(bare)
    rates = np.geomspace(1e-4, 1e6, 400)
    gained = rates[:, None] * rules.squeeze(bare.mechanism, bare.travel[0])

    def least_preload(rate: Floats, margin: float) -> Floats:
        return np.interp(rate, rates, ((margin * lifting_load(bare) - when_empty) / arm - gained).max(axis=1))

    thickest = u.LENGTH.convert(wire.thickest or math.inf, "inch", design.units)
    sizes = [each for each in WIRE_SIZES[design.units] if each <= thickest]
    if wanted.peened:
        sizes = [each for each in sizes if each < design.from_metric(_THICKEST_PEENED)]
    size, index, coils = (
        axis.ravel() for axis in np.meshgrid(sizes, np.arange(4, 14.1, 0.25), np.arange(3, 30.1, 0.5))
    )
    springs = coil(design, wire, size, np.round(size * index / rounding_step) * rounding_step, coils)
    springs = _with_endurance(design, springs, wanted)
    rate = springs.rate
    preload = least_preload(rate, design.margins.closing_force + spare)
    preload = np.maximum(preload, rate * stroke * _LEAST_PRELOAD / (1 - _LEAST_PRELOAD))
    # The forces leave a slide's weight out, so the spring must be able to carry it whichever way up the cam is.
    weight = design.from_metric(u.MASS.convert(design.loads.mass or 0.0, design.units, "mm") * u.GRAVITY, u.FORCE)
    fitted = rounded_up(np.maximum(preload, max(wanted.least_force, design.margins.closing_force * weight)) / rate)
    travel_left = max(1.05 * design.margins.spring_travel, 0.01) * (fitted + stroke) + rules.overtravel(bare)
    travel_left += _OVERSHOOT * stroke if overshoots else 0.0
    to_spare = np.full(len(rate), np.inf) if bare.mechanism.opposite else rate * fitted - least_preload(rate, 1.0)
    return _Candidates(springs, fitted, rounded_up(springs.solid_length + stroke + travel_left), to_spare)


class _Waves:
    """The check's equivalent deflection for each spring's surge frequency: the worse of its two neighbours in a table.

    The whole table would take most of a search's time, so an entry waits until a spring needs it.
    """

    def __init__(self, mechanism: Mechanism, frequencies: Floats) -> None:
        self.mechanism, self.table = mechanism, np.geomspace(frequencies.min(), frequencies.max(), 1500)
        self.above = np.searchsorted(self.table, frequencies).clip(1, len(self.table) - 1)
        self.deflections = np.full(len(self.table), np.nan if mechanism.cycle.repeats else 0.0)

    def of(self, springs: Indices) -> Floats:
        above = self.above[springs]
        needed = np.union1d(above - 1, above)
        if len(new := needed[np.isnan(self.deflections[needed])]):
            found = rules.surge_wave(self.mechanism, self.table[new]).deflection
            if self.mechanism.design.valve:
                found = np.maximum(found, resonance_below(self.mechanism, self.table[new]))
            self.deflections[new] = found
        return np.maximum(self.deflections[above - 1], self.deflections[above])

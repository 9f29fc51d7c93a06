"""A design assembled into a mechanism."""

import dataclasses
from collections.abc import Sequence

from msgspec.structs import replace

from camstudio.analysis.elastic import Elastic, TrainsByReach
from camstudio.analysis.seated_train import SeatedTrain
from camstudio.analysis.trace import Trace as Trace
from camstudio.analysis.trace import once_per_trace as once_per_trace
from camstudio.arrays import Floats
from camstudio.caching import bare_copy, cached_property
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.terms import EngineTerms
from camstudio.dynamics.loading import Loading, loading_of, mounting_of
from camstudio.dynamics.tool_loading import middle_square_gain, tool_loading_of
from camstudio.dynamics.train import Chain, chain_of
from camstudio.dynamics.valve.faults import valve_faults
from camstudio.dynamics.valve.lash import Lash, lash_of
from camstudio.dynamics.valve.parts import seat_of
from camstudio.dynamics.valve.train import ValveTrain, valve_train_of
from camstudio.dynamics.working_loads import cut_at_loads
from camstudio.geometry.tips import tip_of
from camstudio.geometry.walls import Section, Track, Wall
from camstudio.kinds.kind import kind_of
from camstudio.motion.cycle import cycle_of, require_closed
from camstudio.motion.program import Discontinuity, Program, program_of
from camstudio.motion.shaft import shaft_of
from camstudio.released import released
from camstudio.strength.contact import pair_of
from camstudio.strength.rubbing import friction_at_rim


class Mechanism:
    """Raises DesignError if the segments leave a gap, or the parts cannot go together."""

    def __init__(self, design: Design) -> None:
        require_closed(design)
        self.kind, self.cycle, self.varied = kind_of(design), cycle_of(design), False
        self.program = program_of(design.segments, self.cycle)
        if design.loads.work:
            self.program = cut_at_loads(self.program, design.loads.work)
        self.lash: Lash | None = None
        if design.valve:
            for fault in valve_faults(design, self.program.stroke):
                raise fault
            self.lash = lash_of(self.program, design.valve.lash)
            self.program = self.lash.program
        tracks = self._assemble(design)
        if not self.buildable:
            raise self.kind.refusal(design, self.program.stroke)
        self.shaft = shaft_of(design)
        self.pair = pair_of(design)  # of materials
        self.bearings = mounting_of(design).bearings
        self.wanted = _wanted(design)
        self.valve_train: ValveTrain | None = None  # of a valve with loads and some mass, rigid or not
        self.elastic = self._train()
        self._original: Mechanism | None = None
        self.trains_by_reach: TrainsByReach | None = None
        self._add_others(tracks)

    def with_variants(self, design: Design, trains: TrainsByReach | None) -> "Mechanism":
        """For this design with some dimensions replaced by columns of variants, of shape (variants, 1).

        What depends on those then has a row for each variant, which is NaN or nonsense unless it is `buildable`.
        `trains` comes from `trains_for_variants`, and is shared by all of a survey's calls.
        """
        varied = bare_copy(self)
        varied.varied, varied.trains_by_reach, varied._original = True, trains, self
        varied._add_others(varied._assemble(design))
        return varied

    def _assemble(self, design: Design) -> list[Track]:
        tracks = self.kind.tracks(design, self.program)
        self.design, self.track = design, tracks[0]
        self.wall, self.kinematics = tracks[0].wall, tracks[0].kinematics
        self.tip = self.kinematics.tip  # as it is made; a wall with backlash is cut for a larger one
        self.buildable = self.kind.buildable(design, [each.kinematics for each in tracks], self.program.stroke)
        guide = self.kinematics.guide
        self.tool_loading = tool_loading_of(design, self.kinematics.transmission, self.program.stroke, guide.reach)
        self.closed_travel = float(self.kinematics.transmission.travel(self.lash.size)) if self.lash else 0.0
        self.loading = loading_of(design, guide.rest, guide.reach, self.tool_loading, self.closed_travel)
        return tracks

    def trains_for_variants(self) -> TrainsByReach | None:
        design, loading, elastic = self.design, self.loading, self.elastic
        if not loading or not elastic:
            return None

        def train_at(reach: float) -> Elastic:
            tool = tool_loading_of(design, elastic.transmission, self.program.stroke, reach)
            return dataclasses.replace(elastic, chain=self._chain(loading, reach) or elastic.chain, tool=tool)

        return TrainsByReach(train_at)

    def _train(self) -> Elastic | None:
        """It also sets any `valve_train`. A steady state needs a cycle that repeats."""
        loading, shaft, transmission = self.loading, self.shaft, self.kinematics.transmission
        if not (loading and loading.has_mass and shaft and self.cycle.repeats):
            return None
        chain = self._chain(loading, self.kinematics.guide.reach)
        if self.lash is None:
            return Elastic(chain, self.program, shaft, transmission, self.wanted, self.tool_loading) if chain else None
        self.valve_train = valve = valve_train_of(self.lash, shaft, transmission, loading, seat_of(self.design), chain)
        if chain is None:
            return None
        return SeatedTrain(chain, self.program, shaft, transmission, None, self.tool_loading, valve=valve)

    def _chain(self, loading: Loading, reach: float) -> Chain | None:
        gain = middle_square_gain(self.kinematics.transmission, self.program.stroke) if loading.valve_spring else 1.0
        return chain_of(self.design, loading, reach, gain)

    def _add_others(self, tracks: list[Track]) -> None:
        """The other walls and sections, each as a mechanism. They carry no loads: those are worked out here."""
        self.first: Mechanism | None = None  # of which this is one of the `others`
        self.ends_of_contact: list[Mechanism] = []  # of a wall whose stress differs across its width
        self.others: list[Mechanism] = [self._on(track) for track in tracks[1:]]
        self.opposite: Mechanism | None = next((each for each in self.others if each.wall.opposes), None)
        if ends := self.kind.ends_of_contact(self.design):
            for each in self.walls:
                each.ends_of_contact = [self._across(each.wall, end) for end in ends]

    def _across(self, wall: Wall, section: Section) -> "Mechanism":
        known = (each for each in self.others if each.wall is wall and each.track.section is section)
        return next(known, None) or self._on(self.kind.track_beside(self.design, self.track, wall, section))

    def _on(self, track: Track) -> "Mechanism":
        other = bare_copy(self)
        other.first, other.others, other.opposite, other.ends_of_contact = self, [], None, []
        other.loading, other.elastic = None, None
        other.track, other.wall, other.program, other.kinematics = track, track.wall, track.program, track.kinematics
        other.tip = track.kinematics.tip
        if track.wall.opposes and self.design.cam.clearance:
            other.tip = tip_of(self.kind.as_seen_by(self.design, track.wall).follower)
        if track.wall.mirrored and self.bearings:
            other.bearings = replace(self.bearings, near=-self.bearings.far, far=-self.bearings.near)
        return other

    @property
    def original(self) -> "Mechanism":
        """The one of which this holds variants, or else itself."""
        return self._original or self

    @property
    def walls(self) -> list["Mechanism"]:
        """This one, and the one that opposes it."""
        return [self, self.opposite] if self.opposite else [self]

    @property
    def is_simulated(self) -> bool:
        """Whether its forces come from following a train through the cycle."""
        return bool(self.elastic or self.valve_train)

    @property
    def slowest_share(self) -> float:
        """The lowest speed at which it must be sound, over the design's. Only an engine has a range."""
        valve = self.design.valve
        if not (valve and self.shaft):
            return 1.0
        share = (valve.lowest_engine_speed or 0.0) / EngineTerms.per_cam / self.shaft.mean_speed
        return 0.0 if share > 1 + 1e-9 else min(share, 1.0)  # above the design's own it is a slip, and excuses nothing

    @cached_property
    def felt_steps(self) -> list[Discontinuity]:
        """The motion's steps in any derivative, but for those that a valve's lash spares the follower."""
        return [step for step in self.program.discontinuities if not (self.lash and self.lash.spares(step))]

    @property
    def felt_velocity_steps(self) -> list[Discontinuity]:
        return [step for step in self.felt_steps if step.order == 1]

    @property
    def sliding_friction(self) -> float | None:
        """The coefficient between tip and cam. None for a roller, or if the design gives none."""
        return None if self.tip.rolls else self.design.lubrication.friction

    @property
    def tip_friction(self) -> Floats | float | None:
        """The force along the cam's surface for each unit of normal force. None unless the design gives some.

        A roller drags as a shoe does, with the coefficient that turns it on its pin.
        """
        given = self.design.lubrication
        if self.tip.rolls and given.bearing_friction:
            return friction_at_rim(given.bearing_friction, given.pin_diameter, self.tip.radius)
        return self.sliding_friction or None

    @property
    def stem_is_outboard(self) -> bool:
        """Whether the design has a plain stem, which over a groove is pushed from one side."""
        return self.kind.grooved and bool(self.design.follower.stem_diameter)

    @property
    def stem_outboard(self) -> float:
        """From the middle of the contact to the axis of a stem that just passes beside the cam and the roller."""
        return self.roller_root + (self.design.follower.stem_diameter or 0.0) / 2

    @property
    def roller_root(self) -> float:
        """From the middle of the contact to the side of the cam, or of a roller that stands out of its groove."""
        depth = self.design.cam.width or 0.0
        roller = self.design.follower.width or depth
        return roller - min(depth, roller) / 2 if self.kind.grooved else max(depth, roller) / 2

    def at(self, angles: Floats | Sequence[float]) -> "Trace":
        """At these cam angles, in degrees."""
        return Trace(self, self.program.stations(angles))

    def evenly_in_time(self, count: int) -> "Trace":
        assert self.shaft
        return self.at(self.shaft.even_angles(count))

    @cached_property
    def fine(self) -> "Trace":
        """Close enough together for integrals round the turn."""
        return Trace(self, self.program.grid(step=0.1))

    linkage = released("kinematics")
    guide = released("bearings")
    datum = property(lambda self: self.elastic.datum if self.elastic else 0.0)


def _wanted(design: Design) -> Program | None:
    if not design.train or not design.train.wanted or design.cam.open:
        return None
    try:
        require_closed(replace(design, segments=design.train.wanted))
        return program_of(design.train.wanted, cycle_of(design))
    except DesignError as error:
        raise DesignError(error.reason, ("train", "wanted", *error.field[1:])) from None

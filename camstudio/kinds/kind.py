"""What every kind of cam answers. The defaults are those of a plate with one wall."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, ClassVar, cast

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.kind_rules import KindRules, all_rules
from camstudio.design.model import Design
from camstudio.geometry.bodies import Body, Loop, Plate
from camstudio.geometry.cam_motions import CamMotion
from camstudio.geometry.edges import Edge, bare_edge
from camstudio.geometry.envelope import Contact
from camstudio.geometry.followers import CamFollowerPair, Setting
from camstudio.geometry.guides import FollowerGuide
from camstudio.geometry.hub import Opening, openings_of
from camstudio.geometry.round_tappet import has_round_tappet, width_on_tappet
from camstudio.geometry.seating import Seating, Seatings
from camstudio.geometry.silhouettes import Silhouette
from camstudio.geometry.surface import surface
from camstudio.geometry.tips import tip_of
from camstudio.geometry.transmissions import Transmission, follower_stroke, transmission_of
from camstudio.geometry.walls import FIRST, MIDDLE, Section, Track, Wall
from camstudio.motion.program import Program

PLATE_PITCH = 1.5  # widths, from one cam of a pair to the other


class Kind(KindRules):
    """Lengths are in the design's unit. Where a method is given a design whose dimensions are columns of variants,
    what it returns has a row for each."""

    about: ClassVar[str]  # a sentence, for choosing one
    # Code above this layer that must differ by kind looks these two up in a table.
    blank: ClassVar[str]  # what it is cut from: "disc", "bar" or "drum"
    picture: ClassVar[str]  # the scene that animates it

    walls: ClassVar[tuple[Wall, ...]] = (FIRST,)  # a second one opposes the first
    seatings: ClassVar[Seatings]
    size_field: ClassVar[str]  # the key of [cam] that makes it larger or smaller
    grooved: ClassVar[bool] = False  # its walls are the two sides of one cut
    developed: ClassVar[bool] = False  # its outline is that of a drum's surface, laid flat
    has_hub: ClassVar[bool] = True
    can_be_trimmed: ClassVar[bool] = True  # of the loops of an undercut
    can_be_balanced: ClassVar[bool] = False

    # Words for sentences and forms.
    size_noun: ClassVar[str]
    base_title: ClassVar[str] = "Base height"
    direction_title: ClassVar[str] = "Rotation"
    direction_names: ClassVar[Mapping[str, str]] = {"ccw": "Anticlockwise", "cw": "Clockwise"}  # by `cam.rotation`
    wall_noun: ClassVar[str] = "wall"
    holder_noun: ClassVar[str] = "spring"

    # How it moves, and what the follower touches.

    def cam_motion(self, design: Design, section: Section) -> CamMotion:
        raise NotImplementedError

    def travel_per_radian(self, design: Design) -> float | None:
        """Of a cam that is pushed, and not turned."""
        return None

    def sections(self, design: Design) -> tuple[Section, ...]:
        """Where across its width the contact differs, the middle first."""
        return (MIDDLE,)

    def ends_of_contact(self, design: Design) -> tuple[Section, ...]:
        """The two ends of the line of contact, if the stress there is not that at the middle."""
        return ()

    def contact_width(self, design: Design, contact: Contact) -> Any:
        """The length of the line of contact, or None if the design gives no width."""
        cam, own = design.cam.width, design.follower.width
        width: Any = width_on_tappet(design, contact.on_face) if has_round_tappet(design) else cam
        if not (cam and own):
            return width
        return np.minimum(width, own) if np.ndim(width) else min(width, own)

    def engaged_depth(self, design: Design, contact: Contact) -> Floats:
        """For a `developed` kind that has a width: how much of the wall the roller bears on."""
        raise NotImplementedError

    def as_seen_by(self, design: Design, wall: Wall) -> Design:
        """With this wall's own base radius, tip and arm in the place of the first's."""
        return design

    def setting(self, tracks: list[Track]) -> Setting | None:
        """How the follower's two tips stand to each other, if it has two."""
        return None

    def base_of(self, design: Design, wall: Wall) -> Any:
        """The least radius or height of a wall."""
        return design.cam.base_radius

    def kinematics(
        self, design: Design, stroke: float, wall: Wall = FIRST, section: Section = MIDDLE
    ) -> CamFollowerPair:
        """For a `stroke` in lift units. The guide's `rest` is NaN where the follower cannot work.

        Raises DesignError for a linkage that cannot.
        """
        design = self.as_seen_by(design, wall)
        prime = design.cam.base_radius + tip_of(design.follower).radius
        guide = self._seating(design).guide(design, prime, follower_stroke(design, stroke))
        return self._pair(design, guide, transmission_of(design, stroke, wall.mirrored), wall, section)

    def _pair(
        self, design: Design, guide: FollowerGuide, transmission: Transmission, wall: Wall, section: Section
    ) -> CamFollowerPair:
        """For the design as that wall sees it."""
        tip, cam = tip_of(design.follower), self.cam_motion(design, section)
        if wall.mirrored:
            cam = replace(cam, sense=-cam.sense)
        if wall.opposes:
            tip = tip.with_play(design.cam.clearance or 0.0)
        return CamFollowerPair(cam, guide, tip, transmission, -1 if wall.outer else 1)

    def tracks(self, design: Design, program: Program) -> list[Track]:
        """Every wall at the middle, and then at each other section."""
        first = Track(self.walls[0], MIDDLE, program, self.kinematics(design, program.stroke, self.walls[0]))
        places = [(wall, section) for section in self.sections(design) for wall in self.walls]
        return [first, *(self.track_beside(design, first, *place) for place in places[1:])]

    def track_beside(self, design: Design, first: Track, wall: Wall, section: Section) -> Track:
        """Another wall or section. It has the first's own guide if it can, and so shares the path of the tip."""
        program, pair = first.program, first.kinematics
        if wall.mirrored or self.as_seen_by(design, wall) is not design:
            pair = self.kinematics(design, program.stroke, wall, section)
        else:
            pair = self._pair(design, pair.guide, pair.transmission, wall, section)
        return Track(wall, section, program.inverted if wall.mirrored else program, pair)

    def buildable(self, design: Design, pairs: list[CamFollowerPair], stroke: float) -> Any:
        """Whether the parts go together, given the pair of each track."""
        return ~np.isnan(sum(pair.guide.rest for pair in pairs))

    def refusal(self, design: Design, stroke: float) -> DesignError:
        """Why they do not."""
        prime = design.cam.base_radius + tip_of(design.follower).radius
        return self._seating(design).refusal(design, prime, follower_stroke(design, stroke))

    def assembled(self, design: Design, stroke: float) -> CamFollowerPair:
        """The first wall's pair. Raises DesignError if the follower cannot reach the cam or make its stroke."""
        pair = self.kinematics(design, stroke)
        if not self.buildable(design, [pair], stroke):
            raise self.refusal(design, stroke)
        return pair

    def _seating(self, design: Design) -> Seating:
        return self.seatings[design.follower.motion, tip_of(design.follower).shape]

    # Its body.

    def openings(self, design: Design, allowance: float = 0.0) -> list[Opening]:
        """The bore and the holes, each made smaller all round by the allowance."""
        return openings_of(design, allowance) if self.has_hub else []

    def wall_round_hub(self, design: Design, track: Track, contact: Contact) -> Floats:
        """The metal between the openings and the surface, at each station."""
        raise NotImplementedError

    def end_gap(self, design: Design, track: Track, contact: Contact) -> Floats:
        """For a sector, as `geometry.open_ends` gives it."""
        raise NotImplementedError

    def silhouette(self, design: Design, track: Track, contact: Contact) -> Silhouette | None:
        """The body whose edge this wall sets. None if it sets none."""
        raise NotImplementedError

    def known_backing(self, design: Design) -> tuple[Any, str]:
        """The metal round a groove that the design really gives, and a sentence if it gives none."""
        if design.cam.backing or design.cam.width:
            return self.backing(design), ""
        return 0.0, "Give the cam's width or backing to judge the metal round its groove."

    def groove_width(self, design: Design) -> Any:
        return 2 * tip_of(design.follower).radius + (design.cam.clearance or 0.0)

    def backing(self, design: Design) -> Any:
        return design.cam.backing or (design.cam.width or self.groove_width(design)) / 2

    def backing_walls(self, design: Design) -> dict[str, str]:
        """The metal that stands behind the track: a noun for each key of [cam] that is its thickness."""
        return {}

    def core_beside_roller(self, design: Design, top_of_track: Any) -> tuple[Any, Any] | None:
        """What rises beside the follower: how far it is from the middle of the track, and its height."""
        return None

    def cut_depth(self, design: Design) -> float | None:
        """How deep a cutter must go."""
        return design.cam.width

    def in_space(self, design: Design, profile: Points) -> Floats:
        """Points of an outline as rows of x, y and z, with z along the shaft."""
        return np.array([profile.real, profile.imag, np.zeros(len(profile))])

    def edges(self, design: Design, tracks: list[Track], chord_tolerance: float) -> list[Edge]:
        """What is cut, from the middle section of each wall."""
        edges = [bare_edge(track, surface(track, chord_tolerance, design.from_metric(0.01))) for track in tracks]
        return self.closed(design, edges, chord_tolerance)

    def closed(self, design: Design, edges: list[Edge], chord_tolerance: float) -> list[Edge]:
        """The bare walls, with what makes closed outlines of them."""
        raise NotImplementedError

    def plate_round(self, design: Design, edges: list[Edge], chord_tolerance: float) -> Loop:
        """The outline of the plate that a groove is cut in. It is empty where there is none."""
        return []

    def bodies(self, design: Design, edges: list[Edge], openings: list[Opening], chord_tolerance: float) -> list[Body]:
        """The design has a width. Several plates stand half a width apart."""
        width = design.cam.width or 0.0
        starts = [PLATE_PITCH * n * width for n in range(len(edges))]
        return [Plate(edge.outline, openings, z, z + width) for z, edge in zip(starts, edges, strict=True)]

    # Changing it.

    def size_field_of(self, design: Design, wall: Wall) -> str:
        """The key of [cam] that makes this wall larger."""
        return self.size_field

    def idle_dimensions(self, design: Design) -> tuple[str, ...]:
        """Those that only move the track, and so are no use to sizing or the map."""
        return ()

    def refitted(self, design: Design, mean_radius: float) -> Iterator[tuple[FieldPath, Any]]:
        """What a design needs to become one of these, as steep as a disc whose pitch curve has that mean radius."""
        return iter(())

    def clear_mounting(self, design: Design, stroke: float) -> Iterator[tuple[FieldPath, Any]]:
        """What keeps a new design's arm out of the cam's way. A straight one with no roller would lie on it."""
        if design.oscillating and not tip_of(design.follower).has_breadth:
            yield ("follower", "cranked"), True

    def pivot_distance_for(self, arm_length: float, mean_radius: float, swing: float) -> float:
        """Where an arm that swings so many degrees keeps the pressure angle low.

        On a disc, the tip then moves straight away from the axis at mid-stroke.
        """
        return float(np.hypot(arm_length, mean_radius))


def kind_of(design: Design) -> Kind:
    return cast(Kind, design.rules)


def all_kinds() -> list[Kind]:
    return cast(list[Kind], all_rules())


def sense_of(design: Design) -> int:
    return 1 if design.cam.rotation == "ccw" else -1


def keyway_faults(design: Design) -> Iterator[DesignError]:
    if design.cam.keyway and design.cam.keyway.width >= (design.cam.bore or 0):
        yield DesignError("it needs a bore that is wider. Give one.", ("cam", "keyway", "width"))


NO_SECOND_CAM = {(("cam", "closure"), "conjugate"): "only disc cams make a conjugate pair. Use spring or groove."}
ROLLER_ONLY = {
    (("follower", "tip"), tip): "a groove or a drum takes a roller. Use one." for tip in ("flat", "knife", "shoe")
}

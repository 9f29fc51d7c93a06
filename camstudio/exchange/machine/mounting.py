"""How a machine's cams go on their shafts, in words for the shop. `design.shafts` has the rule."""

from camstudio.analysis.check import listed
from camstudio.design.machine import Axis, Machine
from camstudio.design.model import Design
from camstudio.design.shafts import TOP, Mounting, key_angle_of, mountings
from camstudio.design.units import LENGTH, degrees
from camstudio.design.wording import plural
from camstudio.exchange.placing import Placing
from camstudio.exchange.text import one_line
from camstudio.kinds.kind import kind_of

_WAYS = {1: "anticlockwise", -1: "clockwise"}


def quoted(name: str) -> str:
    text = one_line(name)
    return f'"{text if len(text) <= 60 else text[:59] + "…"}"'


def angle_shown(angle: float) -> str:
    return degrees(angle, 3)


def placing_of(machine: Machine, index: int) -> Placing:
    axis, mounting = machine.axes[index], mountings(machine)[index]
    assert axis.design
    of = f"the machine {quoted(machine.name)}" if machine.name.strip() else "a machine"
    turns = f"{axis.turns:g} {plural('turn' if mounting else 'stroke', axis.turns)}"
    first = f"This is {quoted(axis.name)} of {of}.", f"It has a delay of {angle_shown(axis.delay)} and {turns} a cycle."
    if mounting is None:
        return Placing((*first, _start_of_bar(axis, axis.design)))
    face, side = ("end", "away from its base") if kind_of(axis.design).developed else ("face", "+z")
    turned = "as drawn" if not mounting.turned_over else "as drawn but turned over about the upright"
    if direction := _turn_shown(axis.direction):
        turned += f", {'and then ' if mounting.turned_over else 'but '}turned {direction}, seen from the front"
    notes = (
        *first,
        f"It goes on {_shaft_name(axis.turns)} with its marked {face} ({side}) to the "
        f"{'BACK' if mounting.turned_over else 'front'}. Seen from the front, that shaft {_shaft_at_zero(mounting)}.",
        f"Its follower stands {turned}.",
        _key_in_cam(axis.design, mounting),
    )
    return Placing(notes, mounting.key_angle)


def _shaft_name(turns: float) -> str:
    return "the main shaft" if turns == 1 else f"the shaft of {turns:g} turns a cycle"


def _shaft_at_zero(mounting: Mounting) -> str:
    off_top = _turn_shown(mounting.key_at_zero - TOP)
    where = f"{off_top} from the top" if off_top else "at the top"
    return f"turns {_WAYS[mounting.shaft_sense]}, and at machine 0° its key is {where}"


def _turn_shown(angle: float) -> str:
    """The shorter way round. Empty for none."""
    turn = round(180 - (180 - angle) % 360, 3)
    return f"{angle_shown(abs(turn))} {_WAYS[1 if turn > 0 else -1]}" if turn else ""


def _key_in_cam(design: Design, mounting: Mounting) -> str:
    """A drum's G-code has axes of its own, so its angle is not given from +x."""
    where = f"{angle_shown(round(mounting.key_angle, 3) % 360)} anticlockwise from +x"
    if kind_of(design).developed:
        turn = _turn_shown(mounting.key_angle - TOP)
        where = f"{f'{turn} from' if turn else 'on'} the side that meets the roller at cam angle 0"
    where = f"on the marked {'end' if kind_of(design).developed else 'face'} is {where}"
    if design.cam.keyway:
        return f"The keyway {where}. It is right for this timing only."
    return f"The shaft mark {where}. Set it in line with the key. It is right for this timing only."


def _start_of_bar(axis: Axis, design: Design) -> str:
    length = design.cam.length or 0.0
    travel = design.show(length * (-axis.turns * axis.delay % 360) / 360, LENGTH, 6)
    way = "left" if design.cam.rotation == "ccw" else "right"
    return f"It is on no shaft. At machine 0° it has moved {travel} to the {way} from its own start, as drawn."


def shaft_sentences(machine: Machine) -> list[str]:
    """How each shaft stands at machine 0°, and each cam that is on none."""
    sentences = [
        f"Seen from the front, {_shaft_name(turns)} {_shaft_at_zero(next(iter(cams.values())))}."
        for turns, cams in _shafts(machine).items()
    ]
    if sentences:
        sentences.append("A cam's marked face is the one that its files show, towards +z. Mark it as it is cut.")
    return sentences + [
        f"{quoted(axis.name)} slides. {_start_of_bar(axis, axis.design)}"
        for axis in machine.axes
        if axis.design and not kind_of(axis.design).has_hub
    ]


def _shafts(machine: Machine) -> dict[float, dict[int, Mounting]]:
    """By its turns, the cams on each shaft, by their places."""
    shafts: dict[float, dict[int, Mounting]] = {}
    for index, mounting in enumerate(mountings(machine)):
        if mounting:
            shafts.setdefault(machine.axes[index].turns, {})[index] = mounting
    return shafts


def keyway_table(machine: Machine) -> list[list[str]]:
    """Its heading, and a row for each cam that is on a shaft."""
    rows = [["Cam", "Turns", "Delay", "Follower at", "Marked face", "Bore", "Timed by", "At, from +x"]]
    for axis, mounting in zip(machine.axes, mountings(machine), strict=True):
        if mounting and (design := axis.design):
            cam, face = design.cam, "to the BACK" if mounting.turned_over else "to the front"
            means = f"keyway, {design.show(cam.keyway.width, LENGTH)}" if cam.keyway else "shaft mark"
            bore = design.show(cam.bore, LENGTH, 6) if cam.bore else "none"
            angles = (angle_shown(each) for each in (axis.delay, axis.direction))
            rows.append(
                [one_line(axis.name), f"{axis.turns:g}", *angles, face, bore, means, angle_shown(mounting.key_angle)]
            )
    return rows


def mounting_warnings(machine: Machine, chosen: list[int]) -> list[str]:
    """What could keep these cams from sliding onto their shafts in time."""
    on_shafts = {index: each for cams in _shafts(machine).values() for index, each in cams.items() if index in chosen}
    designs = {index: axis.design for index, axis in enumerate(machine.axes) if axis.design}
    loose = [index for index in on_shafts if key_angle_of(designs[index]) is None]
    screwed = [index for index in on_shafts if index not in loose and not designs[index].cam.keyway]
    scribe = "Scribe the shaft mark, which is not to be cut, and set it in line with the shaft's key."
    templates = (
        (f"No keyway holds {{}} in time. {scribe} Or give a keyway (cam.keyway).", loose),
        (f"Only screws hold {{}} in time: the holes are turned to suit a keyed hub. {scribe}", screwed),
        ("There is no bore in {}.", [index for index in on_shafts if not designs[index].cam.bore]),
        (
            "Put {} on with the marked face to the BACK, as the shaft's first cam is of the other hand. "
            "That cam's hand says which way the shaft turns, so changing it can move every keyway.",
            [index for index, each in on_shafts.items() if each.turned_over],
        ),
    )
    warnings = [text.format(names_of(machine, places)) for text, places in templates if places]
    for turns, cams in _shafts(machine).items():
        if not on_shafts.keys().isdisjoint(cams):
            warnings += _differences(machine, _shaft_name(turns), [designs[index] for index in cams])
    return warnings


def left_behind(machine: Machine, index: int) -> list[str]:
    """What an axis that is saved as a design no longer knows. The last sentence says how to keep it."""
    axis, mounting = machine.axes[index], mountings(machine)[index]
    assert axis.design
    lost = ["The design does not hold its delay or direction, so its files will not say how it is mounted."]
    if mounting and not axis.design.cam.keyway:
        lost.append(
            f"It has no keyway, and they will have no shaft mark, which belongs at {angle_shown(mounting.key_angle)}."
        )
    elif mounting:
        lost.append(f"Its keyway, at {angle_shown(mounting.key_angle)}, is right for this timing only.")
    if mounting and mounting.turned_over:
        lost.append("It goes on with its marked face to the BACK, and they will not say so.")
    return [*lost, "For the shop, export the cam from the machine."]


def _differences(machine: Machine, shaft: str, designs: list[Design]) -> list[str]:
    bores = {design.cam.bore for design in designs if design.cam.bore}
    keys = {design.cam.keyway.width for design in designs if design.cam.keyway}
    found = []
    for noun, sizes, remedy in (
        ("bores", bores, "It must be stepped, with its keyseats in one line."),
        ("keyways", keys, "Each cam needs a key of its own width, and their keyseats must be in one line."),
    ):
        shown = list(dict.fromkeys(machine.show(size, LENGTH, 5) for size in sorted(sizes)))
        if shown[1:]:
            found.append(f"The {noun} on {shaft} differ: {listed(shown)}. {remedy}")
    return found


def names_of(machine: Machine, places: list[int]) -> str:
    return listed([quoted(machine.axes[index].name) for index in places])

"""Giving a design a linkage or a valve train, with a follower that can drive it and sizes that work."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from msgspec.structs import replace

from camstudio.analysis.analyze import analyze
from camstudio.design import units as u
from camstudio.design.conversion import rescaled
from camstudio.design.edits import with_values
from camstudio.design.errors import DesignError, FieldPath, suggestion
from camstudio.design.fields import LIFT, fields_of
from camstudio.design.model import Cam, Design, Follower, Loads, Tool, Train, Valve
from camstudio.design.tool_table import DRIVEN_BY
from camstudio.design.tool_table import LINKAGES as LINKAGES
from camstudio.design.units import to_digits
from camstudio.design.validation import to_data, validated
from camstudio.geometry.tips import tip_of
from camstudio.geometry.transmissions import follower_stroke
from camstudio.kinds.kind import Kind, kind_of
from camstudio.motion.cycle import cycle_of
from camstudio.motion.program import program_of
from camstudio.synthesis.follower_fitting import fitted_follower

_SHARES_OF_TRAVEL = (1.0, 0.7, 0.5, 0.35, 0.25, 0.15)  # each makes the cam gentler, and the linkage larger
_MOST_SWING = 60.0  # degrees, of a rocker whose lifts were lengths
_KEPT = ("mass", "inertia", "force", "torque", "bar_width", "beside_cam")


class ValveTrain(NamedTuple):
    """Sizes to start from, in millimetres, for about 9 mm of lift. They are plausible, and from no real engine."""

    title: str
    about: str
    cam: Cam
    follower: Follower
    tool: Tool | None
    loads: Loads  # with the valve spring's own rate and preload
    train: Train


_HARD = "steel-case-hardened"
_SLIDING = 0.8  # of the allowable stress, left to a flat tappet: a placeholder, like the sizes

# fmt: off
VALVE_TRAINS = {
    "bucket": ValveTrain(
        "Bucket tappet", "An overhead cam presses on a bucket, directly over the valve.",
        Cam(base_radius=20, width=14, material=_HARD),
        Follower(tip="flat", face_width=35, material=_HARD),
        None,
        Loads(mass=0.08, spring_rate=40, preload=300),
        Train(stiffness=30000, damping_ratio=0.1),
    ),
    "push-rod": ValveTrain(
        "Push rod and rocker", "A flat lifter and a push rod work the valve through a rocker.",
        Cam(base_radius=18, width=14, material=_HARD),
        Follower(tip="flat", face_width=24, material=_HARD),
        Tool(linkage="ratio", ratio=1.5, mass=0.11),
        Loads(mass=0.2, spring_rate=45, preload=320),
        Train(stiffness=12000, damping_ratio=0.1),
    ),
    "roller-lifter": ValveTrain(
        "Push rod, roller lifter", "A roller lifter and a push rod work the valve through a rocker.",
        Cam(base_radius=18, width=14, material=_HARD),
        Follower(tip="roller", radius=9.5, material=_HARD),
        Tool(linkage="ratio", ratio=1.5, mass=0.11),
        Loads(mass=0.22, spring_rate=45, preload=340),
        Train(stiffness=12000, damping_ratio=0.1),
    ),
    "finger": ValveTrain(
        "Finger follower", "An overhead cam presses on a roller in a finger, between its pivot and the valve.",
        Cam(base_radius=19, width=12, material=_HARD),
        Follower(
            motion="oscillating", tip="roller", radius=8.5, pivot_distance=37, arm_length=22, pivot_diameter=9,
            arm_width=7, material=_HARD),
        Tool(linkage="slot", crank=38, crank_angle=128, direction=31, mass=0.06, bar_width=7),
        Loads(inertia=0.00002, spring_rate=35, preload=260),
        Train(stiffness=25000, damping_ratio=0.1),
    ),
}
# fmt: on


def with_valve_train(design: Design, name: str) -> Design:
    """The same speed, `[valve]` and segments, on a disc that works one of `VALVE_TRAINS`, in the design's units.

    The segments' lifts must be lengths. They become the valve's, whatever stands between it and the cam.
    """
    if name not in VALVE_TRAINS:
        raise DesignError(f'"{name}" is not a valve train. {suggestion(name, VALVE_TRAINS)}')

    tables = {key: getattr(VALVE_TRAINS[name], key) for key in ("cam", "follower", "tool", "loads", "train")}
    parts: dict[str, Any] = {key: _in_units_of(design, table) for key, table in tables.items()}
    valve = replace(design.valve or Valve(), spring_at="valve" if parts["tool"] else "follower")
    slides = not tip_of(parts["follower"]).rolls
    limits = replace(design.limits, sliding_factor=design.limits.sliding_factor or (_SLIDING if slides else None))
    return validated(replace(design, spring=None, valve=valve, limits=limits, **parts))


def example_parts(design: Design) -> list[str]:
    """Which of a valve's "mass" and "spring" are still just those of one of `VALVE_TRAINS`, from no real engine."""
    found: set[str] = set()
    for train in VALVE_TRAINS.values() if design.valve else ():
        loads, tool = _in_units_of(design, train.loads), _in_units_of(design, train.tool)
        if _masses(design.loads, design.tool) == _masses(loads, tool):
            found.add("mass")
        if (design.loads.spring_rate, design.loads.preload) == (loads.spring_rate, loads.preload):
            found.add("spring")
    return sorted(found)


def _in_units_of(design: Design, table: Any) -> Any:
    """A starting train's table, or None, in round figures."""
    return table and rescaled(table, lambda quantity, value: _round(design.from_metric(value, quantity), 3))


def _masses(loads: Loads, tool: Tool | None) -> tuple[float | None, ...]:
    return loads.mass, loads.inertia, tool.mass if tool else None


def linkages_for(kind: Kind) -> list[str]:
    """The values of `tool.linkage` that this kind of cam has a follower for."""
    return [name for name, motion in DRIVEN_BY.items() if (("follower", "motion"), motion) not in kind.refused]


def with_linkage(design: Design, linkage: str | None, stroke: float | None = None) -> Design:
    """The same cam and timing, driving a tool through this linkage. None takes the tool away.

    The segments' lifts become the tool's. They are kept as they are, unless they change between lengths and degrees,
    or are scaled to a `stroke` that is given. The follower becomes a slide or an arm as the linkage needs, with its
    loads referred to it. Of several sizes, the most compact with the fewest failing and warning checks is chosen.
    Without the tool, lifts are scaled to the follower's own stroke, so that the cam stays about as it is.

    Raises DesignError if the kind of cam has no follower for the linkage, or the design cannot be built.
    """
    present = _stroke_of(design)
    bare = _scaled(replace(design, tool=None), follower_stroke(design, present) / present if present else 1.0)
    if linkage is None:
        return _checked(bare, design)
    if linkage not in DRIVEN_BY:
        raise DesignError(f'"{linkage}" is not available. {suggestion(linkage, DRIVEN_BY)}', ("tool", "linkage"))
    if reason := design.rules.refused.get((("follower", "motion"), DRIVEN_BY[linkage])):
        raise DesignError(reason, ("tool", "linkage"))
    bare = replace(bare, loads=replace(bare.loads, work=()))
    tip_travel = _tip_travel(bare) or design.cam.base_radius / 2
    if stroke is None:
        stroke = present if design.angular_lift == (linkage == "four-bar") else _in_other_unit(design, tip_travel)
    moved = _scaled(design, stroke / present if present else 1.0)

    best: tuple[tuple[int, int], Design] | None = None
    refusal = None
    for travel in _travels(design, tip_travel, None if linkage == "four-bar" else stroke):
        try:
            trial = _checked(_assembled(moved, _driver(bare, DRIVEN_BY[linkage], travel), linkage, travel), design)
            statuses = [check.status for check in analyze(trial).checks]
        except DesignError as error:
            refusal = refusal or error
            continue
        harm = statuses.count("fail"), statuses.count("warn")
        if best is None or harm < best[0]:
            best = harm, trial
        if not any(harm):
            break
    if best is None:
        assert refusal
        raise refusal
    return best[1]


def _stroke_of(design: Design) -> float:
    return program_of(design.segments, cycle_of(design)).stroke


def _scaled(design: Design, factor: float) -> Design:
    if math.isclose(factor, 1, rel_tol=1e-12):
        return design
    return rescaled(design, lambda quantity, value: u.tidy(value * factor) if quantity is LIFT else value)


def _tip_travel(bare: Design) -> float:
    return _stroke_of(bare) * _reach(bare) * (math.radians(1) if bare.oscillating else 1)


def _reach(design: Design) -> float:
    """How far the tip moves per unit of travel."""
    return float(kind_of(design).assembled(replace(design, tool=None), 0.0).guide.reach)


def _round(value: float, digits: int = 2) -> float:
    return to_digits(value, digits)


def _in_other_unit(design: Design, tip_travel: float) -> float:
    """The stroke as a length if it was an angle, and else at a degree for each millimetre."""
    if design.angular_lift:
        return _round(tip_travel)
    return min(_round(_stroke_of(design) / design.from_metric(1.0)), _MOST_SWING)


def _travels(design: Design, present: float, stroke: float | None) -> Iterator[float]:
    """For the tip to try. A tool that slides is never geared down."""
    first = min(present, stroke or math.inf)
    yield first
    gentle = min(first, 0.7 * design.cam.base_radius)
    yield from (gentle * share for share in _SHARES_OF_TRAVEL if gentle * share < 0.99 * first)


def _driver(bare: Design, motion: str, travel: float) -> Design:
    """The design without a tool, on a follower of this `motion` whose tip travels about so far."""
    before = _scaled(bare, travel / (_tip_travel(bare) or travel))
    after = fitted_follower(before, motion, bare.follower.tip)
    if motion == bare.follower.motion:
        return after
    mounting = dict(kind_of(after).clear_mounting(after, _stroke_of(after)))
    return with_values(after, mounting | _referred_loads(before, after))


def _referred_loads(before: Design, after: Design) -> dict[FieldPath, Any]:
    """A slide's loads as an arm's, or an arm's as a slide's, so that the tip feels the same."""
    loads, units = before.loads, before.units
    reach = _reach(after if after.oscillating else before)
    per_mass, per_force = (
        reach**2 * u.MASS.coherent(units) / u.INERTIA.coherent(units),
        reach / u.TORQUE.coherent(units),
    )

    def times(value: float | None, factor: float) -> float | None:
        return value and _round(value * factor, 3)

    found: dict[str, Any]
    if after.oscillating:
        sprung = before.spring or loads.spring_rate or loads.preload
        found = {"inertia": times(loads.mass, per_mass), "external_torque": times(loads.external_force, per_force)}
        found |= {"spring_arm": _round(reach, 3) if sprung else None, "mass": None, "external_force": None}
        found |= {"guide": None}
    else:
        lever = (loads.spring_arm or reach) / reach
        found = {"mass": times(loads.inertia, 1 / per_mass), "inertia": None, "spring_arm": None, "weight": None}
        found |= {"external_force": times(loads.external_torque, 1 / per_force), "external_torque": None}
        found |= {"spring_rate": times(loads.spring_rate, lever**2), "preload": times(loads.preload, lever)}
    return {("loads", key): value for key, value in found.items()}


def _assembled(moved: Design, driver: Design, linkage: str, travel: float) -> Design:
    """The tool's motion from the one design, and the follower from the other."""
    base, reach = moved.cam.base_radius, _reach(driver)
    stroke = _stroke_of(moved) or (_MOST_SWING / 2 if linkage == "four-bar" else travel)
    sizes = {"ratio": _round(stroke / travel)} if linkage == "ratio" else _bars(linkage, stroke, travel / reach, base)
    old = to_data(moved.tool) if moved.tool else {}
    kept = {key: old[key] for key in _KEPT if key in old and linkage in fields_of(Tool)[key].when}
    tool = Tool(linkage=linkage, **sizes, **kept)  # type: ignore[arg-type]
    return replace(moved, follower=driver.follower, loads=replace(driver.loads, work=moved.loads.work), tool=tool)


def _bars(linkage: str, stroke: float, swing: float, base_radius: float) -> dict[str, Any]:
    """The crank stands upright at mid-stroke, and pushes to the right, away from the cam. `swing` is in radians."""
    swing = min(swing, math.radians(_MOST_SWING))
    chord = stroke
    if linkage == "four-bar":
        half = math.radians(min(stroke, 170)) / 2
        rocker = _round(max(base_radius, 1.5 * base_radius * math.sin(swing / 2) / math.sin(half)))
        chord = 2 * rocker * math.sin(half)
    crank = _round(chord / (2 * math.sin(swing / 2)))
    lean, step = math.asin(chord / (2 * crank)), u.round_step(crank / 100)

    def neat(length: float) -> float:
        return u.tidy(step * round(length / step))

    sizes: dict[str, Any] = {"crank": crank, "crank_angle": 90 + round(2 * math.degrees(lean)) / 2}
    link, height = _round(max(2 * crank / 3, 2 * chord)), crank * (1 + math.cos(lean)) / 2
    if linkage == "slider":
        sizes |= {"link": link, "offset": neat(height)}
    elif linkage == "four-bar":  # the rocker hangs from above, so that it turns anticlockwise as the follower lifts
        pivot = {"x": neat(link), "y": neat(height + rocker * (1 + math.cos(half)) / 2)}
        sizes |= {"link": link, "rocker": rocker, "rocker_pivot": pivot, "side": "right"}
    return sizes


def _checked(changed: Design, before: Design) -> Design:
    """Validated, without the working loads' torques if lift is no longer an angle."""
    if before.angular_lift and not changed.angular_lift:
        work = tuple(replace(each, torque=None) for each in changed.loads.work if each.force is not None)
        changed = replace(changed, loads=replace(changed.loads, work=work))
    return validated(changed)

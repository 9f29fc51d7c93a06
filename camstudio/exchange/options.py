"""What an export is asked for, and what it answers. The command line and the dialog are made from these fields."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.drive import openings_with_balance
from camstudio.arrays import Floats, Points
from camstudio.design import units as u
from camstudio.design.errors import DesignError, suggestion
from camstudio.design.fields import Table, field, fields_of
from camstudio.design.model import Design
from camstudio.design.rates import Rates
from camstudio.design.validation import convert, pruned
from camstudio.exchange.controllers import CONTROLLERS
from camstudio.exchange.placing import Placing
from camstudio.exchange.proof import Proof
from camstudio.exchange.toolpath import Toolpath
from camstudio.kinds.kind import kind_of

Style = Literal["arcs", "r12", "lines", "spline"]
DXF_STYLES = get_args(Style)
DXF_EXTRAS = ("pitch-curve", "base-circle", "timing-mark", "notes")
_CUT = (".dxf", ".nc", ".step", ".stl")
_TABLE = (".csv", ".txt", ".xlsx")
_SIZE: dict[str, Any] = {"ge": 1e-4, "le": 1e5}
# In millimetres and in inches.
_USUAL_SIZES = {
    "cutter_diameter": (6.0, 0.25),
    "feed": (200.0, 8.0),
    "safe_height": (5.0, 0.2),
    "skin": (0.3, 0.012),
    "tab_width": (5.0, 0.2),
    "tab_height": (1.5, 0.06),
}

# fmt: off


class Options(Table, frozen=True):
    drawing: Annotated[bool, field(
        "Manufacturing drawing", "Write a dimensioned sheet for the shop, and not the bare outline or the report.",
        when=(".dxf", ".pdf"))] = False
    dxf: Annotated[Style, field(
        "Outline", "How the outline is written.", when=(".dxf",))] = "arcs"
    table: Annotated[Literal["full", "xyz", "fusion", "polar", "cutter", "servo", "grinder"], field(
        "Table", "Which table. The default is xyz for a .txt file, and otherwise the full one.",
        when=_TABLE)] | None = None
    follower: Annotated[Literal["flat", "roller", "knife"], field(
        "Follower", "What a grinder's lifts are for, in line with the cam's axis. The default is the design's own tip.",
        when=("grinder",))] | None = None
    follower_radius: Annotated[float, field(
        "Roller radius", "Of the roller that a grinder's lifts are for. The default is the design's own.", u.LENGTH,
        when=("grinder",), **_SIZE)] | None = None
    picture: Annotated[Literal["outline", "motion", "geometry", "forces", "displacement", "velocity", "acceleration",
                               "jerk", "pressure-angle", "curvature", "force", "torque", "stress"], field(
        "Picture", "The outline at true scale, a tab of plots, or one plot.", when=(".svg", ".png"))] = "outline"
    rates: Annotated[Rates, field(
        "Plot units", "Of velocity, acceleration and jerk: per second in metres, inches or radians; with g; per second "
        "in the lift's own unit; or per degree or radian of cam angle.", when=(".svg", ".png", ".pdf"))] = "second"
    in_time: Annotated[bool, field(
        "Against time", "Draw a machine's timing chart and torque against time, and not degrees. It needs the speed.",
        when=(".svg", ".png", ".pdf"))] = False
    tolerance: Annotated[float, field(
        "Tolerance", "The furthest that what is written may be from the true surface.", u.LENGTH, when=_CUT,
        gt=0, le=1e5)] | None = None
    step: Annotated[float, field(
        "Step", "The cam angle between rows.", u.ANGLE, when=_TABLE, ge=0.001, le=360)] = 1.0
    allowance: Annotated[float, field(
        "Allowance", "Metal left all round, in the holes too: finishing stock, or half a kerf.", u.LENGTH,
        when=(".dxf",), ge=-1e3, le=1e3)] = 0.0
    controller: Annotated[Literal["generic", "grbl", "linuxcnc", "fanuc", "haas"], field(
        "Controller", "The generic program runs on both grbl and LinuxCNC.", when=(".nc",))] = "generic"
    cutter_diameter: Annotated[float, field(
        "Cutter diameter", "The end mill's diameter. The default is 6 mm or ¼ in, or in G-code less if that does not "
        "fit.", u.LENGTH, when=(".nc", "cutter"), **_SIZE)] | None = None
    milling: Annotated[Literal["climb", "conventional"], field(
        "Milling", "The direction of the cut, with the spindle turning clockwise.", when=(".nc",))] = "climb"
    depth: Annotated[float, field(
        "Depth", "The whole depth of the cut. The default is the cam's width, or on a barrel under an arm a little "
        "more.", u.LENGTH, when=(".nc",), **_SIZE)] | None = None
    pass_depth: Annotated[float, field(
        "Depth per pass", "The default is half the cutter's diameter.", u.LENGTH, when=(".nc",), **_SIZE)] | None = None
    stock: Annotated[float, field(
        "Finishing stock", "What the roughing passes leave for one last pass at full depth.", u.LENGTH,
        when=(".nc",), ge=0, le=1e3)] = 0.0
    lead: Annotated[float, field(
        "Lead radius", "Of the arcs that enter and leave the cut. The default is half the cutter's diameter.",
        u.LENGTH, when=(".nc",), ge=0, le=1e4)] | None = None
    feed: Annotated[float, field(
        "Feed", "Along the cut, per minute.", u.LENGTH, when=(".nc",), per="/min", ge=0.01, le=1e5)] | None = None
    plunge_feed: Annotated[float, field(
        "Plunge feed", "The fastest that the cutter goes down. The default is a third of the feed.", u.LENGTH,
        when=(".nc",), per="/min", ge=0.01, le=1e5)] | None = None
    spindle: Annotated[float, field(
        "Spindle", "The spindle's speed.", u.SPEED, when=(".nc",), ge=1, le=1e6)] | None = None
    safe_height: Annotated[float, field(
        "Safe height", "Above the top of the work, for rapid moves.", u.LENGTH, when=(".nc",), **_SIZE)] | None = None
    ramp: Annotated[float, field(
        "Ramp angle", "The steepest slope on which the cutter goes down into metal.", u.ANGLE, when=(".nc",),
        ge=0.5, le=45)] = 3.0
    tabs: Annotated[float, field(
        "Tabs", "How many tabs keep the cam in its stock. With none, a skin does until the last pass.", when=(".nc",),
        ge=0, le=24, multiple_of=1)] = 0
    tab_width: Annotated[float, field(
        "Tab width", "At its narrowest. The default is 5 mm or 0.2 in.", u.LENGTH, when=(".nc",),
        **_SIZE)] | None = None
    tab_height: Annotated[float, field(
        "Tab height", "The default is 1.5 mm or 0.06 in, or a quarter of a thin plate.", u.LENGTH, when=(".nc",),
        **_SIZE)] | None = None
    skin: Annotated[float, field(
        "Skin", "What the last pass takes. The default is 0.3 mm or 0.012 in, or a tenth of a thin plate.", u.LENGTH,
        when=(".nc",), **_SIZE)] | None = None
    holes: Annotated[bool, field(
        "Cut the bore and holes first", "Mill a plate's bore, keyway and holes before its outline.",
        when=(".nc",))] = False
    reverse_rotary: Annotated[bool, field(
        "Reverse the rotary axis", "For a machine whose A axis turns against the standard, so that A+ moves the top "
        "of the drum towards −Y.", when=(".nc",))] = False
    coolant: Annotated[bool, field(
        "Coolant", "Turn on the flood coolant, with M8.", when=(".nc",))] = False
    tool: Annotated[float, field(
        "Tool number", "And that of its length offset, for a controller that changes tools.", when=(".nc",),
        ge=1, le=200, multiple_of=1)] = 1
    work_offset: Annotated[Literal["G54", "G55", "G56", "G57", "G58", "G59"], field(
        "Work offset", "The default is G54, but the generic program stays in the one that is selected.",
        when=(".nc",))] | None = None
    program_number: Annotated[float, field(
        "Program number", "The O number, on a Fanuc or a Haas.", when=(".nc",), ge=1, le=7999, multiple_of=1)] = 1000
    second: Annotated[bool, field(
        "The second surface", "A conjugate pair's second cam, or in a table a groove's outer wall.",
        when=(".nc", *_TABLE))] = False
    force: Annotated[bool, field(
        "Trim the undercut and export anyway", "Write an undercut cam, with its loops trimmed.", when=_CUT)] = False

    # fmt: on

    def tolerance_for(self, design: Design) -> float:
        if self.tolerance is None:
            return default_tolerance(design)
        cam, default = design.cam, default_tolerance(design)
        # An export's time and memory go as the root of size over tolerance. This binds only beyond a metre.
        size = max(cam.base_radius, cam.pitch_radius or 0.0, (cam.length or 0.0) / 6)
        finest, coarsest = min(max(default / 100, size / 1e8), default), cam.base_radius / 20
        if not finest * (1 - 1e-9) <= self.tolerance <= coarsest:
            allowed = f"{design.show(finest, u.LENGTH)} to {design.show(coarsest, u.LENGTH)}"
            raise DesignError(f"{self.tolerance:g} is out of range. Give from {allowed}.", ("tolerance",))
        return self.tolerance


# The dialog folds these away under "More options".
LESS_USUAL: tuple[str, ...] = (
    *("milling", "depth", "lead", "plunge_feed", "safe_height", "ramp", "tab_width", "tab_height", "skin"),
    *("coolant", "work_offset", "program_number"),
)

# Left empty, these take a value that depends on the format, the cam and the other options. The writer says which.
WORKED_OUT = (
    *("tolerance", "cutter_diameter", "pass_depth", "lead", "plunge_feed", "tab_height", "skin"),
    "follower_radius",
)

# How the dialog names a choice, and the order in which it lists them. Any other is named as it is spelled.
TITLES = {
    "arcs": "Tangent arcs",
    "r12": "R12 arcs, for old CAM",
    "lines": "Straight lines",
    "spline": "Spline, for CAD",
    "full": "Motion, outline and forces",
    "xyz": "x y z, for SolidWorks",
    "fusion": "x y z, for Fusion",
    "polar": "Polar coordinates",
    "cutter": "Cutter centre",
    "servo": "Master and slave, for a servo",
    "grinder": "Lifts, for a cam grinder",
    "flat": "Flat face",
    "roller": "Roller",
    "knife": "Knife edge",
    "outline": "Outline at true scale",
    "motion": "The four motion plots",
    "geometry": "The geometry plots",
    "forces": "The force plots",
    "second": "m/s², in/s² or rad/s²",
    "g": "g",
    "lift": "mm/s², in/s² or °/s²",
    "degree": "Per degree",
    "radian": "Per radian",
    "generic": "grbl or LinuxCNC",
    "grbl": "grbl",
    "linuxcnc": "LinuxCNC",
    "fanuc": "Fanuc",
    "haas": "Haas",
}

Chosen = Mapping[str, Any]  # the options as they stand, by name; any may be missing


def applies(name: str, analysis: Analysis, suffix: str, chosen: Chosen, also_taken: tuple[str, ...] = ()) -> bool:
    """Whether an option has any effect on this export. `also_taken` is the format's own list of options."""
    if chosen.get("drawing"):
        also_taken = ("force",)  # a drawing shows the part that would be cut
    taken = name in also_taken or fields_of(Options)[name].applies(_traits(analysis, suffix, chosen))
    return taken and (name not in _ONLY_IF or _ONLY_IF[name](analysis, suffix, chosen))


def _traits(analysis: Analysis, suffix: str, chosen: Chosen) -> frozenset[str]:
    """The words that an option's `when` may name."""
    if chosen.get("drawing"):
        return frozenset(["drawing"])
    traits = {suffix}
    if suffix in _TABLE:
        traits.add(table_for(suffix, chosen.get("table")))
    return frozenset(traits)


def table_for(suffix: str, table: str | None) -> str:
    return table or ("xyz" if suffix == ".txt" else "full")


def _can_be_forced(analysis: Analysis, suffix: str, chosen: Chosen) -> bool:
    return analysis.check("undercut").status == "fail" and analysis.mechanism.kind.can_be_trimmed


def _has_second_surface(analysis: Analysis, suffix: str, chosen: Chosen) -> bool:
    if suffix in _TABLE:
        return bool(analysis.mechanism.opposite) and table_for(suffix, chosen.get("table")) not in ("full", "servo")
    return any(wall.mirrored for wall in analysis.mechanism.kind.walls)


def _is_cut_free(analysis: Analysis, suffix: str, chosen: Chosen) -> bool:
    return not (analysis.mechanism.kind.grooved or analysis.mechanism.kind.developed)


def _has_tabs(analysis: Analysis, suffix: str, chosen: Chosen) -> bool:
    return _is_cut_free(analysis, suffix, chosen) and bool(chosen.get("tabs"))


def _has_holes_to_mill(analysis: Analysis, suffix: str, chosen: Chosen) -> bool:
    return not analysis.mechanism.kind.developed and bool(openings_with_balance(analysis.trace))


# Options that need more of the design, or of the other options, than their `when` can say.
_ONLY_IF: dict[str, Callable[[Analysis, str, Chosen], bool]] = {
    "in_time": lambda analysis, suffix, chosen: False,  # only a machine's own formats take it
    "force": _can_be_forced,
    "second": _has_second_surface,
    "rates": lambda analysis, suffix, chosen: (
        suffix == ".pdf" or chosen.get("picture") in ("motion", "velocity", "acceleration", "jerk")
    ),
    "follower_radius": lambda analysis, suffix, chosen: (
        (chosen.get("follower") or analysis.design.follower.tip) in ("roller", "shoe")
    ),
    "tabs": _is_cut_free,
    "tab_width": _has_tabs,
    "tab_height": _has_tabs,
    "skin": lambda analysis, suffix, chosen: _is_cut_free(analysis, suffix, chosen) and not chosen.get("tabs"),
    "holes": _has_holes_to_mill,
    "reverse_rotary": lambda analysis, suffix, chosen: analysis.mechanism.kind.developed,
    "tool": lambda analysis, suffix, chosen: CONTROLLERS[chosen.get("controller") or "generic"].changes_tools,
    "program_number": lambda analysis, suffix, chosen: CONTROLLERS[chosen.get("controller") or "generic"].numbered,
}


@dataclass(frozen=True)
class Request:
    options: Options
    suffix: str
    extras: tuple[str, ...] = ()  # a DXF's further layers
    placing: Placing = dataclass_field(default_factory=Placing)
    with_both_cams: bool = False  # a conjugate pair's other program is being written too


def request_of(suffix: str, given: Mapping[str, Any]) -> Request:
    extras = tuple(given.get("extras") or ())
    for extra in extras:
        if extra not in DXF_EXTRAS:
            raise DesignError(f'"{extra}" is not a layer. {suggestion(extra, DXF_EXTRAS)}', ("extras",))
    return Request(convert(pruned({**given, "extras": None}), Options), suffix, extras)


def default_tolerance(design: Design) -> float:
    return 0.001 if design.units == "mm" else 0.00004


def usual_values(design: Design) -> dict[str, float]:
    """What stands in for an option that is not given. The feed and spindle are placeholders, and are said to be."""
    usual = {name: sizes[design.units != "mm"] for name, sizes in _USUAL_SIZES.items()}
    if depth := kind_of(design).cut_depth(design):
        usual["depth"] = depth
    return {"tolerance": default_tolerance(design), "spindle": 3000.0, **usual}


@dataclass(frozen=True)
class Drawing:
    """What a file was found to hold, for a preview."""

    layers: dict[str, list[Points]]  # open chains of points
    joints: Points
    texts: tuple[tuple[str, complex, float], ...] = ()  # each with the start of its baseline, and its height


@dataclass(frozen=True)
class Exported:
    """The outcome of an export. `summary` says it in sentences."""

    summary: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    arcs: int = 0
    lines: int = 0
    proof: Proof | None = None
    drawing: Drawing | None = dataclass_field(default=None, repr=False)
    mesh: Floats | None = dataclass_field(default=None, repr=False)  # a solid's triangles, in millimetres
    toolpath: Toolpath | None = dataclass_field(default=None, repr=False)
    rows: tuple[tuple[str, ...], ...] = dataclass_field(default=(), repr=False)  # the first of a table
    images: Sequence[bytes] = dataclass_field(default=(), repr=False)  # pages or frames, as PNG
    files: tuple[Path, ...] = ()  # what `export` wrote
    worked_out: Mapping[str, float] = dataclass_field(default_factory=dict, repr=False)  # values of `WORKED_OUT`

    def ready_to_show(self) -> "Exported":
        """A drawing's picture is painted when it is first asked for. A worker asks, so that the window need not."""
        _ = self.images[:1]
        return self

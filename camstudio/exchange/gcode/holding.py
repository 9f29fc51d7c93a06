"""What keeps a plate in its stock until it is finished: a skin that the last pass takes, or tabs."""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.units import LENGTH
from camstudio.exchange.gcode.cutting import Cutting, require_at_least
from camstudio.exchange.gcode.paths import Path
from camstudio.exchange.options import Options, usual_values
from camstudio.geometry.edges import Edge
from camstudio.geometry.nearness import distance_to, subdivided
from camstudio.geometry.outlines import points_of

_MOST_TURN_AT_A_TAB = math.radians(50)  # round a sharper bend, a tab would narrow to nothing at the part
_STATIONS = 2000


@dataclass(frozen=True)
class Holding:
    thickness: float  # of the stock
    level: float  # the top of the skin or of the tabs, as a negative height
    tabs: int
    tab_width: float


def holding_of(design: Design, cutting: Cutting, options: Options) -> Holding | None:
    """None if the cut stops short of the plate's back, and so frees nothing."""
    width, usual = design.cam.width or cutting.depth, usual_values(design)
    if cutting.depth < width - cutting.tolerance:
        return None
    require_at_least(design, options, tab_width=0.5, tab_height=0.2, skin=0.02)
    name, share = ("tab_height", 0.25) if options.tabs else ("skin", 0.1)
    height = getattr(options, name) or min(usual[name], share * width, cutting.pass_depth if name == "skin" else width)
    if height >= width:
        raise DesignError(f"it must be less than the plate's {design.show(width, LENGTH)}.", (name,))
    if not options.tabs and height > cutting.pass_depth:
        deepest = design.show(cutting.pass_depth, LENGTH)
        raise DesignError(f"one pass takes it, so it must be no more than a pass's {deepest}.", (name,))
    # A little more than the width goes into the board beneath. Much more can only mean that the stock is thicker.
    thickness = width if cutting.depth - width <= cutting.pass_depth / 2 else cutting.depth
    return Holding(thickness, height - thickness, int(options.tabs), options.tab_width or usual["tab_width"])


def tab_places(loop: Path, edge: Edge, holding: Holding, cutting: Cutting) -> Points:
    """Their middles on a closed path, evenly spread. They keep off the working surface if the rest has the room."""
    along = np.arange(_STATIONS) * loop.length / _STATIONS
    points, reach = loop.at(along), holding.tab_width / 2 + cutting.radius + cutting.stock
    window = math.ceil(reach / along[1])
    heading = loop.heading(along)

    def within_reach(values: Floats) -> Floats:
        return np.convolve(
            np.take(values, np.arange(-window, _STATIONS + window), mode="wrap"), np.ones(2 * window + 1), "valid"
        )

    choices = [within_reach(np.abs(np.angle(np.roll(heading, -1) / heading))) < _MOST_TURN_AT_A_TAB]
    if edge.closing:
        surface = points_of(edge.runs)
        from_surface = distance_to(points, subdivided(np.append(surface, surface[::-1])))
        spare = within_reach(1.0 * (from_surface < 1.01 * (cutting.radius + cutting.stock))) == 0
        if spare.mean() > 0.25:
            choices.insert(0, choices[0] & spare)
    for allowed in (points[each] for each in choices if each.any()):
        places = allowed[((np.arange(holding.tabs) + 0.5) * len(allowed) / holding.tabs).astype(int)]
        apart = np.abs(places[:, None] - places) + np.diag(np.full(holding.tabs, np.inf))
        if apart.min() > 2 * (reach + cutting.radius):
            return places
    raise DesignError("there is no room for so many. Give fewer, narrow them, or use a smaller cutter.", ("tabs",))


def starts_between(loop: Path, tabs: Points) -> Floats:
    """The place on a closed path that is furthest from the tabs, between each two of them."""
    along = np.arange(_STATIONS) * loop.length / _STATIONS
    room = np.abs(loop.at(along)[:, None] - tabs).min(axis=1)
    peaks = np.flatnonzero((room >= np.roll(room, 1)) & (room > np.roll(room, -1)))
    return along[peaks[np.argsort(-room[peaks].round(1), kind="stable")]]


def lifts_over(path: Path, tabs: Points, holding: Holding, cutting: Cutting) -> tuple[tuple[float, float], ...]:
    """The stretches of a path on which the cutter would take metal from a tab."""
    reach = holding.tab_width / 2 + cutting.radius
    along = np.linspace(0, path.length, 2 + min(int(50 * path.length / reach), 100_000))
    points = path.at(along)[:, None]
    # A finishing path passes to one side of the tabs' middles, and must keep as far from them along its own way.
    near = np.abs(points - points[np.abs(points - tabs).argmin(axis=0), 0]).min(axis=1) < reach
    ends = np.flatnonzero(np.diff(np.concatenate([[False], near, [False]]))).reshape(-1, 2)
    return tuple((float(along[first]), float(along[last - 1])) for first, last in ends)

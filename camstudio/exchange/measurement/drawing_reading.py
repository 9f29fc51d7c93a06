"""Which loop of a drawing is the cam."""

import re
from dataclasses import replace

import numpy as np

from camstudio.analysis.check import listed
from camstudio.design.errors import DesignError, suggestion
from camstudio.design.units import significant
from camstudio.exchange.measurement.axis_choice import centre_of, is_centred, is_keyed, place_text
from camstudio.exchange.measurement.choices import Interpretation, Option, plan
from camstudio.exchange.measurement.columns import may_be_a_path, says
from camstudio.exchange.measurement.outline_reading import choose_curve, read_loop
from camstudio.exchange.measurement.readers.loops import Chain, Drawing, Loop
from camstudio.exchange.measurement.statements import ask_about_offset

_MOST_LOOPS = 200  # the largest, among which the cam and its bore are looked for
_ELSEWHERE = {
    "tilted": "its outline is not in the XY plane. Turn it to lie flat in that plane, and export it again.",
    "paper": "its geometry is in paper space, on a layout whose scale is not the part's. Export the model space.",
    "solid": "it holds a solid or a mesh, and no outline. Export the cam's face as curves.",
    "hidden": "its outline is invisible, or on a layer that is frozen or off. Show it, and save the file again.",
}


def loops_on(drawing: Drawing, layer: str | None) -> list[Loop]:
    """The loops that `--loop` counts, the largest first."""
    return [loop for loop in drawing.loops if layer is None or loop.layer.lower() == layer.lower()][:_MOST_LOOPS]


def read_drawing(found: Interpretation, drawing: Drawing) -> None:
    given = found.settings
    loops = loops_on(drawing, given.layer)
    if not loops:
        raise DesignError(_why_no_outline(drawing, given.layer, 0) or _NO_OUTLINE)
    found.raw = plan(*(loop.points for loop in loops[:30]))
    if given.loop is None:
        axis = given.axis.conjugate() if given.axis is not None and drawing.y_down else given.axis
        _choose(found, drawing, loops, _candidates(loops, drawing, axis))
    chosen = found.settings.loop or 0
    if not 0 <= chosen < len(loops):
        raise DesignError(f"there is no loop {chosen + 1}. The drawing has {len(loops)}.")
    outline = loops[chosen]
    layer = f', on layer "{outline.layer}"' if outline.layer else ""
    if len(loops) > 1:
        found.notes.append(f"Found {len(loops)} closed loops, and took loop {chosen + 1} from the largest{layer}.")
    else:
        found.notes.append(f"Found 1 closed loop{layer}.")
    if hidden := sorted({f'"{chain.layer}"' for chain in drawing.left_out.get("hidden", ())}):
        found.notes.append(f"What is frozen, off or invisible was left out, on layer {listed(hidden)}.")
    ask_about_offset(found, outline.layer, [])
    noted_as_pitch = not says("surface", outline.layer) and any(says("pitch", text) for text in drawing.texts)
    choose_curve(found, says("pitch", outline.layer), may_be_a_path(outline.layer) or noted_as_pitch)
    _warn_of_scale(found, drawing)
    read_loop(found, drawing, outline, _holes(outline, drawing))


def _warn_of_scale(found: Interpretation, drawing: Drawing) -> None:
    """A title block's scale is usually that of the print alone, so it is no reason to stop."""
    scales = (
        re.search(r"(?i)(scale|ma(ß|ss)stab|[eé]chelle|escala)\W*([\d.]+) *: *([\d.]+)", t) for t in drawing.texts
    )
    noted = next((f'Its note says "{each[0]}"' for each in scales if each and each[3] != each[4]), "")
    if noted or drawing.scale != 1:
        clue = noted or f"Its dimensions are for a scale of {significant(drawing.scale, 4)}:1"
        found.warn(
            "scale", f"{clue}, but the drawing was read at full size. If it is not, scale it in the CAD program."
        )


_NO_OUTLINE = "it holds no closed outline. Draw the cam with lines, arcs or splines, and join their ends."


def _holes(outline: Loop, drawing: Drawing) -> list[Loop]:
    return [
        loop
        for loop in drawing.loops[:_MOST_LOOPS]
        if loop.area < outline.area and loop.layer.upper() != "BALANCE" and _encloses(outline, loop)
    ]


def _encloses(outer: Loop, inner: Loop) -> bool:
    return abs(inner.centroid - outer.centroid) < outer.size and outer.holds(inner.centroid)


def _choose(found: Interpretation, drawing: Drawing, loops: list[Loop], candidates: list[int]) -> None:
    size = loops[candidates[0]].size if candidates else 0.0
    if reason := _why_no_outline(drawing, found.settings.layer, size):
        raise DesignError(reason)
    if not candidates:  # only a circle on its own centre, or a rectangle
        text = "No loop looks like a cam: there are only rectangles, and circles about the axis. Is it the largest?"
        found.ask("loop", text, Option(described(loops[0]), "--loop 1", {"loop": 0}, found.raw))
        return
    found.take(loop=candidates[0])
    if len(candidates) > 1:
        layers = [loops[n].layer for n in candidates]
        options = [
            Option(
                described(loops[n]),
                f'--layer "{layer}"' if layer and layers.count(layer) == 1 else f"--loop {n + 1}",
                {"loop": n},
                plan(loops[n].points, *(each.points for each in loops[:30])),
            )
            for n, layer in zip(candidates[:8], layers, strict=False)
        ]
        found.ask("loop", f"{len(candidates)} loops could be the cam. Which is its surface?", *options)


def described(loop: Loop) -> str:
    return f"{significant(loop.size, 3)} across" + (f", on layer {loop.layer}" if loop.layer else "")


def _candidates(loops: list[Loop], drawing: Drawing, axis: complex | None) -> list[int]:
    """The loops that are no frame, blank or hole. A layer that is named as camstudio's own export names it decides."""
    named = [n for n, loop in enumerate(loops) if loop.layer.upper() == "PROFILE"]
    found = [n for n in named or range(len(loops)) if not _is_plain(loops[n], drawing, axis)]
    if named and not found:
        return _candidates([replace(loop, layer="") for loop in loops], drawing, axis) or named[:1]
    if not found:
        return []
    largest = loops[found[0]]
    found = [n for n in found if n == found[0] or _is_rival(loops[n], largest, drawing, axis)]
    if not named and (largest.is_circle or is_keyed(largest)) and not _holes(largest, drawing):
        # It may be the bore of a disc that was passed over as a blank.
        found = [n for n in range(found[0]) if loops[n].is_circle and _encloses(loops[n], largest)] + found
    surfaces = [n for n in found if not says("pitch", loops[n].layer)] or found
    # Stock and construction lines are asked about, but last.
    return sorted(surfaces, key=lambda n: bool(re.search(r"(?i)stock|blank|constr|ref|old", loops[n].layer)))


def _is_plain(loop: Loop, drawing: Drawing, axis: complex | None) -> bool:
    """Whether it is a rectangle, or a circle that could lift nothing."""
    if not loop.is_circle:
        corners = np.abs(loop.turns[np.abs(loop.turns) > 1e-3])
        return len(corners) == 4 and bool(np.allclose(corners, np.pi / 2, atol=0.01))
    bores = [hole for hole in _holes(loop, drawing) if hole.area < 0.9 * loop.area]
    # A bore that merely covers the origin does not put the axis there. A cam drawn round the origin does.
    about_origin = (
        is_centred(hole, 0j, loop) or not (hole.is_circle or is_keyed(hole)) for hole in bores if hole.holds(0)
    )
    if axis is None and loop.holds(0) and (not bores or any(about_origin)):
        axis = 0j
    axes = [axis] if axis is not None else [centre_of(hole) for hole in bores]
    if not axes:  # with no axis in it, it is a hole, unless it is all that there is
        return len(drawing.loops) > 1
    return any(abs(each - loop.centroid) < 1e-3 * loop.size or not loop.holds(each) for each in axes)


def _is_rival(loop: Loop, largest: Loop, drawing: Drawing, axis: complex | None) -> bool:
    """Whether it could be a cam too, and not a hole or a detail of the largest."""
    share = loop.area / largest.area
    if share > 0.6 or (not loop.is_circle and share > 0.01 and _holes(loop, drawing) and not is_keyed(loop)):
        return True
    if not _encloses(largest, loop):
        return share > 0.2 or (share > 0.01 and loop.holds(axis or 0j))
    # Round the axis, it is a bore, or else a cam inside its pitch curve or its blank. A bore is round or has corners.
    round_axis = loop.holds(axis or 0j) or loop.holds(largest.centroid)
    least = 0.3 if loop.is_circle else 0.12 if np.abs(loop.turns).max() > 0.4 else 0.002
    return round_axis and not is_keyed(loop) and share > least


def _why_no_outline(drawing: Drawing, layer: str | None, size: float) -> str:
    """Why the cam is not among the loops, if something else in the file is larger than `size` and could be it."""

    def wanted(chains: tuple[Chain, ...] | list[Chain]) -> list[Chain]:
        return [chain for chain in chains if layer is None or chain.layer.lower() == layer.lower()]

    bent = [chain for chain in wanted(drawing.unclosed) if _is_most_of_a_loop(chain)]
    largest = max(bent, key=lambda chain: chain.size, default=None)
    if largest and largest.size > 1.6 * size:
        start, end = largest.points[[0, -1]].conj() if drawing.y_down else largest.points[[0, -1]]
        return (
            f"its outline is not closed: there is a gap of {significant(abs(end - start), 3)} from {place_text(end)} "
            f"to {place_text(start)}. Join the ends in the CAD program."
        )
    for why, reason in _ELSEWHERE.items():
        chains = wanted(drawing.left_out.get(why, []))
        largest_size = max((chain.size for chain in chains), default=0.0)
        if size == 0 and (chains or (why == "solid" and why in drawing.left_out and layer is None)):
            return reason
        if why == "tilted" and any(len(chain.points) > 12 for chain in chains) and largest_size > 1.6 * size > 0:
            return reason
    layers = {loop.layer for loop in drawing.loops}
    if layer is not None and layer.lower() not in {name.lower() for name in layers}:
        return f'it has no closed outline on a layer "{layer}". {suggestion(layer, sorted(layers)) if layers else ""}'
    return ""


def _is_most_of_a_loop(chain: Chain) -> bool:
    """Unlike a centre line, a leader or the arc of a dimension."""
    edges = np.diff(chain.points)
    return len(edges) > 8 and abs(float(np.angle(edges[1:] * edges[:-1].conj()).sum())) > 0.9 * np.pi

"""SVG, PNG and GIF."""

from html import escape
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.terms import terms_of
from camstudio.arrays import Points
from camstudio.cancelling import checkpoint
from camstudio.design.errors import Refused
from camstudio.design.units import LENGTH, MM_PER_INCH
from camstudio.exchange.edges import blank_of, distinct_outlines, edges_of, rules_for
from camstudio.exchange.options import Exported, Request, default_tolerance
from camstudio.exchange.paper.canvas import image_of, png_of, start_qt, svg_of
from camstudio.exchange.text import one_line
from camstudio.geometry.fitting import fit_lines
from camstudio.pictures import theme
from camstudio.pictures.painting import write
from camstudio.pictures.paths import path_of
from camstudio.pictures.printed import draw_plots, plottable
from camstudio.pictures.scene import AIDS
from camstudio.pictures.scenes import scene_of
from camstudio.pictures.series import TABS

_FRAMES, _FRAME_SIZE = 72, 480
_DOTS_PER_INCH = 300


def outlines_of(analysis: Analysis) -> list[Points]:
    tolerance = default_tolerance(analysis.design)
    edges = edges_of(analysis, tolerance, True)
    loops = [*(edge.outline for edge in distinct_outlines(edges)), blank_of(analysis, edges, tolerance)]
    return [fit_lines(loop, rules_for(analysis, tolerance)).vertices for loop in loops if loop]


def write_picture(analysis: Analysis, path: Path, request: Request) -> Exported:
    start_qt()
    name = request.options.picture
    if name == "outline":
        return _template(analysis, path, request)
    by_key = {each.key.replace("_", "-"): each for tab in TABS.values() for each in tab.panes}
    panes = TABS[name].panes if name in TABS else (by_key[name],)
    if not (shown := plottable(analysis, panes)):
        raise Refused(f"There is nothing to plot. {analysis.check(panes[0].checks[0]).message}")
    width, height = 800, 40 + max(170 * len(shown), 340)

    def draw(painter: QPainter) -> None:
        draw_plots(painter, QRectF(8, 8, width - 16, height - 16), analysis, shown, request.options.rates)

    image = png_of(image_of(width, height, 2, draw))
    path.write_bytes(image if request.suffix == ".png" else svg_of(width, height, draw))
    return Exported((f"A plot of {', '.join(each.title.lower() for each in shown)}.",), images=(image,))


def _template(analysis: Analysis, path: Path, request: Request) -> Exported:
    """At true scale, with a bar by which to check the print."""
    design, mm = analysis.design, LENGTH.convert(1, analysis.design.units, "mm")
    kind = analysis.mechanism.kind
    loops = outlines_of(analysis) + [each.points for each in kind.openings(design) if not kind.developed]
    loops = [np.append(loop, loop[0]).conj() * mm for loop in loops]  # y runs down a page
    everything = np.concatenate(loops)
    corner = complex(everything.real.min(), everything.imag.min()) - 10 - 10j
    width, height = max(np.ptp(everything.real) + 20, 125), np.ptp(everything.imag) + 38
    bar, bar_text = (50.0, "50 mm") if design.units == "mm" else (50.8, "2 in")
    marks = [np.array([-arm, arm], complex) for arm in (3, 3j) if analysis.mechanism.kinematics.cam.turns_in_plane]
    if (shaft_mark := request.placing.mark_on_outline(analysis)) is not None:
        marks.append(shaft_mark.conj() * mm)
    chains = [each - corner for each in loops + marks] + [10 + 1j * (height - 18) + np.array([-2j, 0, bar, bar - 2j])]
    captions = [
        (12 + bar, height - 18, f"{bar_text} when printed at 100%"),
        (10, height - 9, one_line(design.name)[:60]),
    ]
    if kind.developed:
        diameter = design.show(2 * (design.cam.pitch_radius or 0.0), LENGTH, 6)
        captions.append((10, height - 4, f"Developed at the pitch diameter, {diameter}."))
    per_mm = 96 / MM_PER_INCH

    def draw(painter: QPainter) -> None:
        for chain in chains:
            # Every point is drawn, as thinning them out could lose a corner.
            line = path_of(per_mm * chain)
            painter.strokePath(line, theme.pen("text", 0.7))
        for x, y, text in captions:
            write(painter, x * per_mm, (y - 1) * per_mm, text, theme.font(), "text")

    size = width * per_mm, height * per_mm
    if request.suffix == ".png":
        dots = max(int(min(_DOTS_PER_INCH, 96 * 7000 / max(size))), 1)
        image = image_of(*size, dots / 96, draw)
        image.setDotsPerMeterX(round(dots / 0.0254))
        image.setDotsPerMeterY(round(dots / 0.0254))
        path.write_bytes(png_of(image))
    else:
        page = f'width="{width:.4f}mm" height="{height:.4f}mm" viewBox="0 0 {width:.4f} {height:.4f}"'
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {page}>',
            '<g fill="none" stroke="black" stroke-width="0.18">',
        ]
        parts += [
            '<polyline points="' + " ".join(f"{z.real:.4f},{z.imag:.4f}" for z in chain) + '"/>' for chain in chains
        ]
        parts.append('</g>\n<g font-family="sans-serif" font-size="3.2">')
        parts += [f'<text x="{x:.2f}" y="{y:.2f}">{escape(text, False)}</text>' for x, y, text in captions]
        path.write_text("\n".join([*parts, "</g>\n</svg>\n"]), encoding="utf-8")
    summary = f"The outline at true scale, on a sheet of {width:.0f} × {height:.0f} mm. Check the bar on the print."
    return Exported((summary,), images=(png_of(image_of(*size, min(2, 1200 / max(size)), draw)),))


def write_gif(analysis: Analysis, path: Path, request: Request) -> Exported:
    from PIL import Image

    start_qt()
    scene, size = scene_of(analysis), _FRAME_SIZE
    view = scene.fitted(QRectF(16, 16, size - 32, size - 32))

    def frame(angle: float) -> QImage:
        checkpoint()

        def draw(painter: QPainter) -> None:
            write(painter, 10, 16, terms_of(analysis.mechanism).angle(angle, 0), theme.font(), "muted")
            painter.setTransform(view)
            scene.draw(painter, analysis.at([angle]), AIDS)

        return image_of(size, size, 1, draw)

    share, extent = np.arange(_FRAMES) / _FRAMES, analysis.mechanism.program.extent
    there_and_back, repeats = 1 - np.abs(1 - 2 * share), analysis.mechanism.cycle.repeats
    frames = [frame(angle) for angle in (extent * (share if repeats else there_and_back)).tolist()]
    pictures = (Image.frombytes("RGB", (size, size), bytes(each.constBits()), "raw", "BGRX") for each in frames)
    first, *rest = (each.quantize(255, Image.Quantize.FASTOCTREE) for each in pictures)
    first.save(path, "GIF", save_all=True, append_images=rest, duration=50, loop=0, optimize=False)
    what = "One cycle" if repeats else "There and back"
    return Exported(
        (f"{what} in {_FRAMES} frames of {size} × {size}, looping.",), images=tuple(map(png_of, frames[::12]))
    )

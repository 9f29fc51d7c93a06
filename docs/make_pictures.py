"""Make the manual's pictures from the real window.

    xvfb-run -a -s "-screen 0 1920x1200x24" python3 packaging/bootstrap.py python docs/make_pictures.py

The tutorial's pictures come from typing its steps, and the script stops if they do not give the tutorial's design.
"""

import io
import math
import re
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import QRectF, QSettings, Qt
from PySide6.QtGui import QPainter, QPixmap, QTransform
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

import camstudio
from camstudio.design.format import loads
from camstudio.design.model import Segment
from camstudio.design.resources import examples
from camstudio.gui.segments.span_units import CRANK
from camstudio.gui.segments.table import END, LIFT_COLUMN
from camstudio.gui.valve.lobe_dialog import LobeDialog
from camstudio.gui.window import MainWindow
from camstudio.motion.laws import LAWS
from camstudio.motion.program import Program
from camstudio.pictures import theme
from camstudio.pictures.painting import stroke, write
from camstudio.pictures.paths import path_through
from tests.gui import hands, machine_tutorial, pusher_tutorial, valve_tutorial
from tests.gui.hands import fill, type_cell, type_into

DOCS = Path(__file__).resolve().parent
SIZE = 1366, 800
PATIENCE = 120.0


def wait(until: Callable[[], object] = lambda: True) -> None:
    """Sleep between events: QTest.qWait would starve the worker threads."""
    start = time.monotonic()
    while time.monotonic() < start + 0.3 or not until():
        if time.monotonic() > start + PATIENCE:
            raise TimeoutError("the window did not finish")
        QApplication.processEvents()
        time.sleep(0.02)
    QApplication.processEvents()


def pixels(source: QWidget | QPixmap) -> Image.Image:
    wait()
    return Image.fromqpixmap(source if isinstance(source, QPixmap) else source.grab()).convert("RGB")


def keep(name: str, source: QWidget | QPixmap | Image.Image) -> None:
    """With a palette, which takes a third of the room."""
    picture = source if isinstance(source, Image.Image) else pixels(source)
    small = picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    small.save(DOCS / "images" / f"{name}.png", optimize=True)


def open_example(window: MainWindow, word: str) -> None:
    hands.open_example(window, word)
    window.plots.show_tab("motion")


def first_screen(window: MainWindow) -> None:
    open_example(window, "roller-slide")
    window.document.move_cursor(42)
    keep("window", window)


def tutorial(window: MainWindow) -> None:
    document, table = window.document, window.segments.table
    window.files.new()
    assert window.files.new_dialog
    keep("new", window.files.new_dialog)
    window.files.new_dialog.create_button.click()
    window.activateWindow()
    wait()
    fill(window, "name", "Pusher")
    fill(window, "speed", "300")
    type_cell(table, 0, END, "80")
    type_cell(table, 0, LIFT_COLUMN, "30")
    document.select(0)
    window.segments.choose.trigger()
    wait()
    assert window.segments.picker
    keep("picker", window.segments.picker)
    type_into(window.segments.picker.focusWidget(), "modified-sine")
    typed = {
        "cam.width": "12",
        "cam.bore": "20",
        "cam.material": "steel-1045-cold-rolled",
        "follower.material": "steel-case-hardened",
        "loads.mass": "0.8",
        "loads.spring_rate": "4",
        "loads.preload": "60",
    }
    for path, text in typed.items():
        fill(window, path, text)
    window.plots.show_tab("geometry").setFocus()
    window.forms.verticalScrollBar().setValue(0)
    document.move_cursor(document.analysis.check("pressure-angle").angle or 0)
    wait(lambda: window.checks.remedies)
    keep("remedies", window)

    chart = window.plots.show_tab("map")
    wait(lambda: chart.result)
    keep("map", window.plots)
    window.plots.show_tab("motion")

    window.tools.size.trigger()
    size = window.tools.dialog
    assert size
    wait(size.apply.isEnabled)
    keep("size", size)
    size.apply.click()

    window.files.export()
    export = window.files.export_dialog
    assert export
    wait(export.save.isEnabled)
    keep("export", export)
    export.reject()
    printed = re.search(r"```toml\n(.*?)```", (DOCS / "tutorial.md").read_text(encoding="utf-8"), re.DOTALL)
    assert printed
    assert document.design == loads(printed[1]), "the tutorial's steps no longer give its design"


def pusher(window: MainWindow) -> None:
    pusher_tutorial.enter_the_motion(window)
    pusher_tutorial.give_the_loads(window)
    window.plots.show_tab("motion").setFocus()
    window.document.move_cursor(50)
    wait()
    window.forms.verticalScrollBar().setValue(window.forms.sections["loads"].y())
    keep("pusher", window)


def valve(window: MainWindow) -> None:
    valve_tutorial.ask_the_question(window)
    window.segments.table.units.choose(CRANK)
    window.plots.show_tab("motion").setFocus()
    window.forms.verticalScrollBar().setValue(0)
    window.document.move_cursor(70)
    wait(lambda: window.plots.card and window.plots.card.onsets)
    keep("valve", window)


def machine(window: MainWindow) -> None:
    machine_tutorial.design_the_stop(window)
    machine_tutorial.add_the_pusher(window)
    machine_tutorial.interlock_them(window)
    machine_tutorial.time_them(window)
    assert window.machine_mode
    window.machine_mode.document.select_interlock(0)
    window.machine_mode.document.move_cursor(90)
    wait()
    keep("machine", window)


def tools(window: MainWindow, folder: Path) -> None:
    open_example(window, "roller-slide")
    window.tools.optimal.trigger()
    optimal = window.tools.dialog
    assert optimal
    wait(optimal.apply.isEnabled)
    keep("optimal", optimal)
    optimal.reject()

    angles = np.arange(0, 360, 2.0)
    lifts = window.document.analysis.at(angles).motion[0]
    readings = folder / "readings.csv"
    rows = (f"{angle:g},{lift:.2f}\n" for angle, lift in zip(angles, lifts, strict=True))
    readings.write_text("angle [deg],lift [mm]\n" + "".join(rows))
    window.measurement.import_file(readings)
    wait(lambda: window.measurement.dialog and window.measurement.dialog.take.isEnabled())
    window.measurement.dialog.fit.click()
    wait(window.measurement.dialog.take.isEnabled)
    keep("import", window.measurement.dialog)
    window.measurement.dialog.reject()

    lifts[30] *= 10
    rows = (f"{angle:g},{lift:.2f}\n" for angle, lift in zip(angles, lifts, strict=True))
    readings.write_text("angle [deg],lift [mm]\n" + "".join(rows))
    window.measurement.dialog = None
    window.measurement.import_file(readings)
    wait(lambda: window.measurement.dialog and window.measurement.dialog.asking.answers)
    keep("import-question", window.measurement.dialog)
    window.measurement.dialog.reject()

    open_example(window, "high-speed")
    window.plots.show_tab("dynamics").open("vibration")
    keep("dynamics", window)


def kinds(window: MainWindow) -> None:
    views = []
    for word in (
        "roller-rocker",
        "groove",
        "conjugate",
        "linear",
        "barrel",
        "14-face",
        "barrel-arm",
        "sector",
        "bayonet",
    ):
        open_example(window, word)
        window.document.move_cursor(50)
        views.append(pixels(window.animation.view))
    width, height = views[0].size
    sheet = Image.new("RGB", (3 * width, math.ceil(len(views) / 3) * height))
    for number, view in enumerate(views):
        sheet.paste(view, (number % 3 * width, number // 3 * height))
    keep("kinds", sheet)


def lobe() -> None:
    dialog = LobeDialog(None, "mm")
    dialog.show()
    for path, value in {("lift",): 9, ("duration",): 240, ("valve", "lash"): 0.2, ("speed",): 10000}.items():
        dialog.form.enter(path, value)
    wait(lambda: not dialog.busy)
    keep("lobe", dialog)
    dialog.reject()


def laws() -> None:
    """Each law's rise. Accelerations share one scale, but for those too tall for it."""
    names = [name for name, law in LAWS.items() if law.rise and law.direction >= 0 and name != "dwell"]
    names = [name for name in names if name not in ("C-5", "H-5", "constant-velocity")]
    columns, width, height = 5, 200, 150
    sheet = QPixmap(columns * width, math.ceil(len(names) / columns) * height)
    sheet.fill(theme.colour("paper"))
    x = np.linspace(0, 1, 401)[1:-1]
    with QPainter(sheet) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for number, name in enumerate(names):
            program = Program([Segment(name, 180, 1), Segment("cycloidal", 180, -1)])
            motion = program.at(program.stations(180 * x))
            left, top = number % columns * width + 14, number // columns * height
            acceleration = np.pad(motion[2] * math.pi**2, 1)
            curves = {
                "displacement": np.pad(2 * motion[0] - 1, 1, "edge"),
                "acceleration": acceleration / max(10, np.abs(acceleration).max()),
            }
            frame = QTransform(width - 28, 0, 0, -52, left, top + 86)
            painter.fillRect(QRectF(left, top + 86, width - 28, 1), theme.colour("line"))
            for colour, y in curves.items():
                stroke(painter, frame.map(path_through(np.pad(x, 1, "edge") + 1j * y)), colour, 2)
            write(painter, left, top + 18, name, theme.font(), "text")
    keep("laws", sheet)


def drawing(folder: Path) -> None:
    """The groove example, with the table that docs/drawing.md shows."""
    example = next(path for path in examples() if "10-groove" in path.name).read_text(encoding="utf-8")
    table = re.search(r"```toml\n(.*?)```", (DOCS / "drawing.md").read_text(encoding="utf-8"), re.DOTALL)
    assert table
    exported = camstudio.export(loads(f"{example}\n{table[1]}"), folder / "drawing.pdf", drawing=True)
    sheet = Image.open(io.BytesIO(exported.images[0])).convert("RGB")
    keep("drawing", sheet.resize((1800, 1800 * sheet.height // sheet.width), Image.Resampling.LANCZOS))


def main() -> None:
    app = QApplication([])
    (DOCS / "images").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        settings = QSettings(str(Path(folder, "settings.ini")), QSettings.Format.IniFormat)
        settings.setValue("theme", "light")
        window = MainWindow(camstudio.load(examples()[0]), None, settings)
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(*SIZE)
        window.show()
        window.activateWindow()
        QTest.qWaitForWindowActive(window)
        first_screen(window)
        laws()
        lobe()
        drawing(Path(folder))
        kinds(window)
        tools(window, Path(folder))
        tutorial(window)
        window.document.history.setClean()
        pusher(window)
        window.document.history.setClean()
        valve(window)
        window.document.history.setClean()
        machine(window)
        window.document.history.setClean()
        window.close()
    app.quit()


if __name__ == "__main__":
    main()

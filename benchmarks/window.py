"""The window's speed against a bare pyqtgraph window, in the same run. Needs a display (xvfb-run will do).

python benchmarks/window.py [--json] [--design FILE]
python benchmarks/window.py --drags [FILE...]    with none, every example and a design with every study filled in
"""

import argparse
import compileall
import gc
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZE = 1920, 1080
FRAMES = 60
ROUNDS = 5
STRIDES = random.Random(0)


def application():
    from PySide6.QtWidgets import QApplication

    return QApplication.instance() or QApplication([])


def shown(window):
    from PySide6.QtTest import QTest

    window.resize(*SIZE)
    window.show()
    QTest.qWaitForWindowExposed(window)
    application().processEvents()
    return window


def studio(path=None):
    application()
    from PySide6.QtCore import QSettings

    import camstudio
    from camstudio.design.resources import examples
    from camstudio.gui.window import MainWindow

    settings = QSettings(str(Path(tempfile.mkdtemp(), "settings.ini")), QSettings.Format.IniFormat)
    return shown(MainWindow(camstudio.load(path or examples()[0]), None, settings))


def bare():
    """Four plots and a cam, tuned as pyqtgraph allows: fixed ranges, no segmented lines, a major grid only."""
    application()
    import numpy as np
    import pyqtgraph as pg

    window, curves = pg.GraphicsLayoutWidget(), []
    window.setBackground("w")
    for place in range(5):
        plot = window.addPlot(place, 0) if place < 4 else window.addPlot(0, 1, rowspan=4)
        plot.setRange(xRange=(0, 360) if place < 4 else (-2, 2), yRange=(-2, 2))
        plot.showGrid(x=True, y=True)
        for side in ("left", "bottom"):
            plot.getAxis(side).setStyle(maxTickLevel=0)
        curves.append(pg.PlotCurveItem(pen=pg.mkPen("b", width=2), antialias=True))
        curves[-1].setSegmentedLineMode("off")
        plot.addItem(curves[-1])
    turn = np.linspace(0, 2 * np.pi, 720)

    def redraw(frame):
        for order, curve in enumerate(curves[:4], 1):
            curve.setData(np.degrees(turn), 1.7 * np.sin(order * turn + frame / 50))
        radius = 1.4 + 0.3 * np.sin(turn + frame / 50)
        curves[4].setData(radius * np.cos(turn), radius * np.sin(turn))

    redraw(0)
    return shown(window), redraw


def frame_times(step, clock=time.perf_counter):
    """Milliseconds from each event to the end of its painting."""
    times = []
    for frame in range(FRAMES):
        start = clock()
        step(frame)
        application().processEvents()
        application().processEvents()
        times.append(1000 * (clock() - start))
    return times[10:]


def drag_times(window, point=False, clock=time.perf_counter, upwards=False):
    """Drag the second joint, or the first spline point, to and fro.

    It snaps finely, and no two drags take the same steps, so that no cache has met a frame's figures before.
    """
    from PySide6.QtCore import QEvent, QPointF, Qt
    from PySide6.QtGui import QMouseEvent
    from PySide6.QtTest import QTest

    stack = window.plots.show_tab("Motion")
    pane, program = stack.panes[0], window.document.analysis.mechanism.program
    angle, level = program.joints[1], program.levels[1]
    if point:
        index, segment = next((i, s) for i, s in enumerate(program.segments) if s.points)
        angle = program.joints[index] + segment.points[0].at * segment.span
        level = program.levels[index] + segment.points[0].displacement
    elif upwards:
        angle, level = max(zip(program.joints[1:], program.levels[1:], strict=False), key=lambda each: each[1])
    start = (pane.box.scenePos() + QPointF(pane.pixel_of(angle), pane.pixel_y(level))).toPoint()
    left, shift, stride = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier, STRIDES.uniform(2, 3)

    def move(frame):
        by = abs(stride * frame % 100 - 50) - 22  # pixels
        at = start.toPointF() + (QPointF(0, by / 2 + 11) if upwards else QPointF(by, 0))
        application().sendEvent(stack, QMouseEvent(QEvent.Type.MouseMove, at, at, Qt.MouseButton.NoButton, left, shift))

    edits = []
    connection = window.document.changed.connect(lambda: edits.append(None))
    QTest.mousePress(stack, left, pos=start)
    times = frame_times(move, clock)
    QTest.mouseRelease(stack, left, pos=start)
    window.document.disconnect(connection)
    window.document.history.setIndex(0)
    assert len(edits) > 0.9 * FRAMES, "the drag did not take hold"
    return times


def playing(window, seconds=3):
    """Frames painted a second, and the share of a core that is used."""
    from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer

    class Counter(QObject):
        frames = 0

        def eventFilter(self, _, event):
            self.frames += event.type() == QEvent.Type.Paint
            return False

    counter, loop = Counter(), QEventLoop()
    window.animation.view.installEventFilter(counter)
    start, used = time.perf_counter(), time.process_time()
    QTimer.singleShot(1000 * seconds, loop.quit)
    loop.exec()
    passed = time.perf_counter() - start
    return counter.frames / passed, (time.process_time() - used) / passed


def start_program():
    """Through the program's own entry, as far as its first painted window."""
    from PySide6.QtWidgets import QApplication

    from camstudio.__main__ import main

    def first_frame(_):
        shown(next(each for each in QApplication.topLevelWidgets() if each.inherits("QMainWindow")))
        os._exit(0)

    QApplication.exec, sys.argv = first_frame, sys.argv[:1]
    main()


def startup(which):
    with tempfile.TemporaryDirectory() as settings:
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, __file__, "--start", which], check=True, env=os.environ | {"XDG_CONFIG_HOME": settings}
        )
        return time.perf_counter() - start


def measure(path):
    import camstudio
    from camstudio.design.resources import examples

    # Installing compiles a package, and pyqtgraph has had that. A checkout may not have.
    compileall.compile_dir(Path(camstudio.__file__).parent, quiet=2)
    starts = [(startup("studio"), startup("bare")) for _ in range(9)]
    window, redraw = bare()
    main, splined = studio(path), studio(next(each for each in examples() if "spline" in each.name))
    gc.freeze()  # as the program does once it has started
    jobs = {
        window: lambda: frame_times(redraw),
        main: lambda: drag_times(main),
        splined: lambda: drag_times(splined, True),
    }
    times = {each: [] for each in jobs}
    for _ in range(ROUNDS):  # in turns, so that the machine's changes of pace fall on all alike
        for each, job in jobs.items():
            for other in jobs:
                other.hide()
            stop_workers()
            shown(each)
            times[each] += job()
    baseline, drag, spline = statistics.median(times[window]), times[main], times[splined]
    splined.hide()
    shown(main)
    animation = frame_times(lambda frame: main.document.move_cursor(1.7 * frame))
    main.animation.toggle()
    rate = playing(main)[0]
    main.animation.pause()
    playing(main, 1)
    idle = playing(main)[1]
    ours, theirs = (statistics.median(column) for column in zip(*starts, strict=True))
    return {
        "drag_ms": statistics.median(drag),
        "drag_95_ms": statistics.quantiles(drag, n=20)[-1],
        "drag_slowest_ms": max(drag),
        "bare_ms": baseline,
        "drag_ratio": statistics.median(drag) / baseline,
        "spline_drag_ratio": statistics.median(spline) / baseline,
        "animation_ms": statistics.median(animation),
        "animation_fps": rate,
        "paused_cpu_percent": 100 * idle,
        "startup_s": ours,
        "bare_startup_s": theirs,
        "startup_ratio": ours / theirs,
    }


def stop_workers():
    """A drag leaves slow checks and remedies to be worked out, which would slow the baseline and flatter the ratio."""
    from camstudio.gui.widgets.background import Job

    while True:
        used, end = time.process_time(), time.perf_counter() + 0.5
        while time.perf_counter() < end:
            application().processEvents()
            for window in application().topLevelWidgets():
                for job in window.findChildren(Job) if window.inherits("QMainWindow") else ():
                    job.cancel()
            time.sleep(0.1)
        if time.process_time() - used < 0.1:
            return


def every_design():
    from camstudio.design.resources import examples

    return [*examples(), Path(__file__).with_name("every-study.cam.toml")]


def drags(paths):
    """Each design's drags, in turns with the bare window, and their ratios to it in the same round."""
    baseline, redraw = bare()
    figures = {}
    for path in paths:
        window, rounds = studio(path), []
        gc.freeze()  # as the program does once it has started
        for _ in range(ROUNDS):
            window.hide()
            stop_workers()
            shown(baseline)
            theirs = statistics.median(frame_times(redraw))
            baseline.hide()
            sideways, upwards = drag_times(shown(window)), drag_times(window, upwards=True)
            ours = statistics.median(sideways)
            rounds.append((ours, ours / theirs, statistics.median(upwards) / theirs, max(sideways) / ours))
        window.hide()
        name, (ms, ratio, lift_ratio, slowest) = Path(path).name.split(".")[0], zip(*rounds, strict=True)
        figures[f"{name}_ms"], figures[f"{name}_ratio"] = statistics.median(ms), statistics.median(ratio)
        figures[f"{name}_lift_ratio"], figures[f"{name}_slowest"] = statistics.median(lift_ratio), max(slowest)
    return figures


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program sets it; for the baseline too
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--design")
    parser.add_argument("--drags", nargs="*", metavar="FILE")
    parser.add_argument("--start", choices=["studio", "bare"], help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.start:
        kept = start_program() if options.start == "studio" else bare()
    else:
        measured = measure(options.design) if options.drags is None else drags(options.drags or every_design())
        figures = {name: round(value, 2) for name, value in measured.items()}
        print(json.dumps(figures) if options.json else "\n".join(f"{k:40}{v}" for k, v in figures.items()), flush=True)
    os._exit(0)  # tearing the windows down is no part of the time

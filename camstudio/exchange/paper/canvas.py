"""Things to paint on."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cache

from PySide6.QtCore import QBuffer, QMarginsF, QRect, QSize
from PySide6.QtGui import QGuiApplication, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter

from camstudio.exchange.paper.fonts import require_fonts
from camstudio.pictures import theme

Draw = Callable[[QPainter], object]


@cache
def start_qt() -> object:
    # Offscreen needs no display and puts nothing in a Mac's Dock. On Windows only the native platform has the fonts.
    platform = "windows" if sys.platform == "win32" else "offscreen"
    application = QGuiApplication.instance() or QGuiApplication(["camstudio", "-platform", platform])
    require_fonts()
    return application


@contextmanager
def painting(device: QPaintDevice, scale: float = 1.0, paper: bool = True) -> Iterator[QPainter]:
    with theme.on_paper(scale) if paper else nullcontext(), QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        yield painter


def image_of(width: float, height: float, scale: float, draw: Draw, paper: bool = True) -> QImage:
    image = QImage(round(width * scale), round(height * scale), QImage.Format.Format_RGB32)
    image.fill("white")
    with painting(image, scale, paper) as painter:
        draw(painter)
    return image


def png_of(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def svg_of(width: int, height: int, draw: Draw, paper: bool = True) -> bytes:
    from PySide6.QtSvg import QSvgGenerator

    buffer, generator = QBuffer(), QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(QSize(width, height))
    generator.setViewBox(QRect(0, 0, width, height))
    with painting(generator, 1, paper) as painter:
        painter.fillRect(0, 0, width, height, theme.colour("paper"))
        draw(painter)
    return bytes(buffer.data().data())


def pdf_of(title: str, size: QPageSize, dots_per_inch: int, pages: Sequence[Draw]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    document = QPdfWriter(buffer)
    document.setPageSize(size)
    document.setPageMargins(QMarginsF())
    document.setResolution(dots_per_inch)
    document.setTitle(title)
    with painting(document) as painter:
        for number, draw in enumerate(pages):
            if number:
                document.newPage()
            draw(painter)
    return bytes(buffer.data().data())

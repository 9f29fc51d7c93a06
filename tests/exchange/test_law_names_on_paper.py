"""What people read names a law as the window does. What programs read keeps its identifier."""

import unicodedata

import pytest
from pypdf import PdfReader

import camstudio
from camstudio.exchange.machine.chart_table import events_of
from tests.drawings import drawn, words_of
from tests.shafts import machine as machine_of
from tests.shafts import motion
from tests.support import design

pytestmark = pytest.mark.usefixtures("qapp")

SEGMENTS = [("poly-345", 180, 10), ("modified-sine", 180, -10)]


def pdf_words(subject, path):
    camstudio.export(subject, path)
    text = " ".join(word for page in PdfReader(path).pages for word in page.extract_text().split())
    return unicodedata.normalize("NFKC", text)  # "fi" is set as one letter


def test_the_report_and_the_drawing(tmp_path):
    cam = design(segments=SEGMENTS)
    for words in (pdf_words(cam, tmp_path / "report.pdf"), words_of(drawn(cam, tmp_path)[1])):
        assert "Polynomial 3-4-5" in words
        assert "Modified sine" in words
        assert "poly-345" not in words
        assert "modified-sine" not in words


def test_a_machines_report_but_not_its_table_of_events(tmp_path):
    machine = machine_of(
        motion("servo", segment=[{"law": law, "span": span, "lift": lift} for law, span, lift in SEGMENTS])
    )
    words = pdf_words(machine, tmp_path / "report.pdf")
    assert "Polynomial 3-4-5" in words
    assert "poly-345" not in words
    assert "poly-345" in {cell for row in events_of(camstudio.analyze(machine)) for cell in row}

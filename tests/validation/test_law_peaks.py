"""The published peaks of |f′|, |f″| and |f‴|, to their last digit."""

import pytest

from camstudio.design.model import Segment
from camstudio.motion.peaks import peaks_of
from tests.support import printed

TABLE = """
parabolic 2.0000 4.0000 0.0000
harmonic 1.5708 4.9348 15.503
double-harmonic 2.0405 9.8696 42.414
cycloidal 2.0000 6.2832 39.478
modified-trapezoid 2.0000 4.8881 61.426
modified-sine 1.7596 5.5280 69.466
modified-constant-velocity 1.2753 8.0127 201.38
poly-345 1.8750 5.7735 60.000
poly-4567 2.1875 7.5132 52.500
gutman-13 2.0000 5.1302 59.218
freudenstein-13 2.0000 5.3856 50.758
freudenstein-135 2.0000 5.0603 59.615
P-1 1.7767 5.2683 36.585
C-1 2.0000 3.1416 9.870
H-1 1.5708 2.4674 3.876
"""


@pytest.mark.parametrize(("law", "cv", "ca", "cj"), [row.split() for row in TABLE.strip().splitlines()])
def test_peaks(law, cv, ca, cj):
    assert tuple(peaks_of(Segment(law, 90, 1))) == (printed(cv), printed(ca), printed(cj))

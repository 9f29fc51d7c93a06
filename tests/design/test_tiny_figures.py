import pytest
from hypothesis import given
from hypothesis import strategies as st

from camstudio.design.units import FORCE, LENGTH, plain_degrees, significant


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.0001234, "0.0001234"),
        (0.00005, "0.00005"),
        (0.00001234, "1.234e-5"),
        (-0.0000002, "-2e-7"),
        (0.000099999, "0.0001"),
        (2.5e-14, "2.5e-14"),
    ],
)
def test_a_tiny_figure_has_an_exponent_and_no_row_of_zeros(value, text):
    assert significant(value) == text


@given(st.floats(1, 10), st.integers(-30, 12), st.sampled_from([-1, 1]), st.integers(2, 9))
def test_the_digits_are_kept_at_any_size(mantissa, exponent, sign, digits):
    value = sign * mantissa * 10.0**exponent
    text = significant(value, digits)
    assert float(text) == pytest.approx(value, rel=5.001 * 10.0**-digits, abs=0)
    assert not text.lstrip("-").startswith("0.00000")


def test_rounding_noise_is_zero_and_a_small_figure_is_not():
    assert [FORCE.show(9.446e-8, "mm"), LENGTH.show(-2.748e-14, "mm"), plain_degrees(-1e-12)] == ["0 N", "0 mm", "0°"]
    small = FORCE.show(2.5e-5, "mm"), LENGTH.show(3.125e-8, "mm"), LENGTH.show(4e-10, "inch")
    assert small == ("2.5e-5 N", "3.125e-8 mm", "4e-10 in")

"""Case E: the spans at which a feed's four segments join smoothly, by finding the root of the mismatches."""

from disc_cam import LAWS, read_design
from numerical import Figures, Function, Values, first_difference, second_difference, show
from scipy.optimize import root


def mismatches(spans: Values, segments: list[dict[str, Values]]) -> list[float]:
    """The jumps at the joints, per degree. All others are zero whatever the spans, by the choice of laws."""

    def motion(index: int) -> Function:
        return lambda angle: segments[index]["lift"] * LAWS[segments[index]["law"]](angle / spans[index])

    return [
        first_difference(motion(0), spans[0]) - first_difference(motion(1), 0),
        first_difference(motion(1), spans[1]) - first_difference(motion(2), 0),
        second_difference(motion(2), spans[2], 0.02) - second_difference(motion(3), 0, 0.02),
        sum(spans) - 360,
    ]


def figures() -> Figures:
    segments = read_design("feed")["segment"]
    # The solver's own differences must be long enough to stand clear of the rounding in ours.
    found = root(mismatches, [each["span"] for each in segments], (segments,), tol=1e-7, options={"eps": 1e-8})
    assert found.success, found.message
    return {"Matched spans, degrees": found.x.tolist()}


if __name__ == "__main__":
    show(figures())

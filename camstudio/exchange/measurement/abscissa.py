"""What the first column measures, and so the cam angle of each reading."""

import math
import re

import numpy as np

from camstudio.arrays import Floats, Mask
from camstudio.design.units import degrees, significant, to_digits
from camstudio.exchange.measurement.choices import Interpretation, Option, graph
from camstudio.exchange.measurement.readers.unit_names import fine_angle_unit_in, length_unit_in, plain
from camstudio.motion.smoothing import rounding_step

# In the order in which they count: "crank angle (rad)" is in radians, and "angle (counts)" is no angle yet.
_MEASURES = {
    "radians": r"\brad(ian)?s?\b",
    "degrees": r"deg|°|\bgrad(os?|i)?\b",
    "per cent": r"%|per ?cent|prozent",
    "gons": r"\bgons?\b|gradians?",
    "turns": r"\b(revs?|revolutions?|turns?|fraction)\b",
    "time": r"time|zeit|tiempo|temps|^t\b|\b[mμu]?s\b|\bsec",
    "counts": r"count|\bcts\b|step|puls|encod|incre|tick|index|^n[or]?\b|point|sample|division",
    "angle": r"ang|theta|θ|phi\b|φ|winkel|crank|\bcad?\b|\bkw\b",
}
_CRANK = r"crank|kurbel|\bkw\b|ciguenal|vilebrequin"
_ENGINE = r"(deg\w*|°)\W*c\.?a\b|engine\W*(deg|ang|°)"  # the crank's too, unless the heading also says "cam"
_PERHAPS_CRANK = r"\bc\.?a\.?d?\b|engine|\b[ab]?[tb]dc\b"  # CA may be the cam angle
_HALF_TURNS = r"(?<!\d)(?<!\d )([x×*/(\[]|\bof|\bin) ?(pi\b|π)|(?<![\d*])(?<!\d )(\bpi|π)\W?rad"
_STEP = (
    r"(?:every|each|steps?|intervals?|increments?|spacing)(?: of)?[ :=]*(\d*[.,]?\d+)? ?(?:cam |crank )?(?:deg|°)|"
    r"(\d*[.,]?\d+)[ -]?(?:deg\w*|°) (?:steps|intervals|increments|apart)"
)
_USUAL_STEPS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.25, 0.5, 1, 2, 2.5, 3, 4, 5, 6, 7.5, 10, 15, 20, 30)


def cam_angles(
    found: Interpretation, column: Floats, value: Floats, astray: Mask, heading: str, remarks: str
) -> Floats:
    """In degrees and not wrapped. The rows that are `astray` have no say in what the column measures."""
    if found.settings.turn is None:
        _Scale(found, column[~astray], value[~astray], plain(heading), plain(remarks)).find_turn()
    elif found.settings.turn != 360:
        found.notes.append(f"One turn is taken to be {significant(found.settings.turn, 6)} in the first column.")
    assert found.settings.turn
    angle = (column if found.settings.turn in (360, 720) else _evened(column)) * (360 / found.settings.turn)
    return -angle if found.settings.reverse else angle


def even_angles(found: Interpretation, value: Floats, words: str) -> Floats:
    """For readings with no angles: the step that `words` state, or even steps round a turn that the last may close."""
    count, rows = len(value), np.arange(float(len(value)))
    closes = abs(value[-1] - value[0]) <= 0.01 * np.ptp(value)
    turns = [n for n in (count, count - 1 if closes else 0) if n and np.isclose(360 / n, _USUAL_STEPS).any()]
    options = [
        _turn_option(f"{degrees(360 / n, 3)} apart", n, rows, value) for n in dict.fromkeys([*turns, count, 360])
    ]
    if found.settings.turn is None and (stated := _stated_step(plain(words))):
        crank = found.settings.crank
        if crank is None and re.search(f"{_CRANK}|{_PERHAPS_CRANK}", plain(words)):
            found.ask(
                "turn",
                f"The readings are {degrees(stated, 3)} apart. Are those degrees of the crank, or of the cam?",
                _turn_option("crank degrees", 720 / stated, rows, value),
                _turn_option("cam degrees", 360 / stated, rows, value),
            )
        else:
            found.take(turn=(720 if crank else 360) / stated)
    if found.settings.turn is None:
        # One lobe alone, read at each degree, would show no base circle.
        rests = np.mean(value <= value.min() + 0.002 * np.ptp(value)) > 0.15
        if turns and (turns[0] % 360 == 0 or rests):
            found.take(turn=turns[0])
        else:
            found.ask("turn", f"There are {count} readings and no angles. How many of them make one turn?", *options)
    assert found.settings.turn
    step = 360 / found.settings.turn
    found.notes.append(f"There are no angles, so the readings are taken to be {degrees(step, 3)} apart, from 0°.")
    return rows * (-step if found.settings.reverse else step)


def _stated_step(words: str) -> float | None:
    """In degrees, as in "every 2 degrees". A longer one is the period of some repeat."""
    steps = (float((one or other or "1").replace(",", ".")) for one, other in re.findall(_STEP, words))
    return next((step for step in steps if 0 < step <= _USUAL_STEPS[-1]), None)


def _evened(column: Floats) -> Floats:
    """Even steps that were rounded when they were written, such as times or radians, are made even again."""
    line = np.polyval(np.polyfit(np.arange(len(column)), column, 1), np.arange(len(column)))
    rounding = rounding_step(column)
    is_even = np.abs(column - line).max() <= 0.6 * rounding and abs(line[1] - line[0]) > 1.5 * rounding
    return line.round(12) if is_even else column


def _turn_option(label: str, turn: float, column: Floats, value: Floats, flag: str = "") -> Option:
    turn = turn if turn == math.tau else to_digits(turn, 7)
    sketch = graph(column * 360 / turn, value, 360)
    return Option(label, flag or f"--turn {turn:.7g}", {"turn": turn}, sketch)


class _Scale:
    """The evidence of a first column: its heading, and how far it runs."""

    def __init__(self, found: Interpretation, column: Floats, value: Floats, heading: str, remarks: str) -> None:
        self.found, self.column, self.value, self.heading, self.remarks = found, column, value, heading, remarks
        self.measure = next((name for name, words in _MEASURES.items() if re.search(words, heading)), None)
        if self.measure is None and length_unit_in(heading):
            self.measure = "a length"
        steps = np.diff(np.unique(column))
        self.span, self.step = float(np.ptp(column)), float(np.median(steps)) if len(steps) else 0.0
        self.runs = f"from {significant(column.min(), 6)} to {significant(column.max(), 6)}"

    def find_turn(self) -> None:
        found, measure = self.found, self.measure
        fractions = not np.array_equal(self.column, self.column.round())
        says_crank = re.search(_CRANK, self.heading) or ("cam" not in self.heading and re.search(_ENGINE, self.heading))
        crank = bool(says_crank) if found.settings.crank is None else found.settings.crank
        in_radians = self.covers(math.tau * (2 if crank else 1)) and fractions
        turns = 2 if crank else 1
        if re.search(_HALF_TURNS, self.heading) and self.span < 4.5:
            self.take(2 * turns, f"The angles are taken to be in multiples of π radians{self.of(crank)}.")
        elif fine := fine_angle_unit_in(self.heading):
            self.take(360 * turns / fine[1], f"The angles are taken to be in {fine[0]}{self.of(crank)}.")
        elif measure == "radians" and found.settings.crank is None and not crank and self.may_be_crank():
            found.ask(
                "turn",
                f"The angles run {self.runs}, in radians. Are they those of the crank?",
                _turn_option("radians of the crank", 2 * math.tau, self.column, self.value),
                _turn_option("radians of the cam", math.tau, self.column, self.value),
            )
        elif measure == "radians" or (measure in ("angle", None) and in_radians and not self.is_time_remarked()):
            self.take(math.tau * (2 if crank else 1), f"The angles are taken to be in radians{self.of(crank)}.")
        elif found.settings.crank is not None:
            self.take_degrees(crank)
        elif measure == "per cent":
            self.take(1 if self.span <= 1.1 else 100, "The first column is taken to be per cent of a turn.")
        elif measure == "gons":
            self.take(400, "The angles are taken to be in gons, 400 to a turn.")
        elif measure == "turns" and self.span <= 4:
            self.take(1, "The first column is taken to be in turns.")
        elif measure == "degrees" or (measure == "angle" and 15 < self.span < 800):
            self.cam_or_crank(bool(says_crank))
        elif measure is None and (self.covers(360) or self.covers(720)) and not self.is_time_remarked():
            self.cam_or_crank(False)
        else:
            self.ask()

    def may_be_crank(self) -> bool:
        return "cam" not in self.heading and bool(re.search(_PERHAPS_CRANK, self.heading))

    def is_time_remarked(self) -> bool:
        return not self.heading and bool(re.search(r"\btime\b.*\b(m?s|sec\w*)\b", self.remarks))

    def covers(self, turn: float) -> bool:
        """Whether the column makes one such turn, give or take a few readings."""
        return -min(3.01 * self.step, 0.1 * turn) - 0.004 * turn <= self.span - turn <= 3.01 * self.step + 0.004 * turn

    @staticmethod
    def of(crank: bool) -> str:
        return " of the crank, and were halved" if crank else ""

    def take(self, turn: float, note: str) -> None:
        self.found.take(turn=turn)
        self.found.notes.append(note)

    def take_degrees(self, crank: bool) -> None:
        if crank:
            self.take(720, "The angles are crank degrees, and were halved.")
        elif self.measure in ("degrees", "angle"):
            self.found.take(turn=360)
        else:
            self.take(360, "The first column is taken to be cam degrees.")

    def degree_options(self) -> list[Option]:
        return [
            _turn_option("cam degrees", 360, self.column, self.value, "--cam-degrees"),
            _turn_option("crank degrees", 720, self.column, self.value, "--crank-degrees"),
        ]

    def cam_or_crank(self, says_crank: bool) -> None:
        beyond = not self.covers(360) and max(self.span, float(np.abs(self.column).max())) > 360.5
        says_cam = re.search(r"\bcam|nocken|leva", self.heading) and not re.search(_ENGINE, self.heading)
        remarked = re.search(f"{_CRANK}|{_ENGINE}", self.remarks)
        if not (says_crank or says_cam) and (word := re.search(_PERHAPS_CRANK, self.heading)):
            text = f'The angles run {self.runs}, and are headed "{word[0].upper()}". Are they crank degrees?'
            self.found.ask("turn", text, *self.degree_options()[::-1])
        elif says_crank or says_cam or not (beyond or remarked):
            self.take_degrees(says_crank)
        else:
            text = f"The angles run {self.runs}. Are they crank degrees, 720 to a turn of the cam?"
            self.found.ask("turn", text, *self.degree_options()[:: -1 if beyond else 1])

    def whole_column(self) -> float:
        """Its span, with or without one more step: a power of two if either is, or else the rounder number."""
        if self.column.min() == self.step:  # counted from 1
            return float(self.column.max())
        turns = self.span, self.span + self.step
        binary = (turn for turn in turns if turn >= 64 and math.log2(turn).is_integer())
        rounded = (to_digits(turn, digits) for digits in range(1, 8) for turn in turns)
        near = (each for each in rounded if min(abs(each - turn) for turn in turns) <= 0.01 * self.step)
        return next(binary, next(near, self.span))

    def ask(self) -> None:
        whole = self.whole_column()
        options = [_turn_option("the whole column is one turn", whole or 1.0, self.column, self.value)]
        if self.measure == "time":
            text = f"The first column is time, {self.runs}. What is the period of one turn, in the same unit?"
        elif self.measure in ("counts", "a length", "turns"):
            text = f"The first column is {self.measure}, {self.runs}, and not an angle. How much of it makes one turn?"
        else:
            text = (
                f"The first column runs {self.runs}, which is not one turn in degrees. Is it an angle, a time, "
                "or a count? How much of it makes one turn?"
            )
            angles = self.degree_options()[1:] if self.column.max() > 360.5 else self.degree_options()
            if self.span < 6.5:
                options.append(_turn_option("radians", math.tau, self.column, self.value))
            elif self.span < 730:
                options = options + angles if whole in (100, 128, 256, 400, 500, 512) else angles + options
        self.found.ask("turn", text, *options)

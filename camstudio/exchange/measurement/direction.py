"""Which way a table's angles and readings run, where its words say."""

import re

from camstudio.arrays import Floats
from camstudio.exchange.measurement.choices import Interpretation, Option, Sketch
from camstudio.exchange.measurement.readers.unit_names import plain

_SENSES = {
    "anticlockwise": r"(anti|counter)\W?(clock|horar|horaire|orari)|\b[ac]cw\b|gegen\W*(den )?uhrz|linksdreh|↺",
    "clockwise": r"clock\W?wise|\bcw\b|uhrzeiger|\buzs\b|horari|horaire|\borario|rechtsdreh|↻",
}
_BACKWARDS = r"revers|backward|against|opposite|ruckwart"
_TURNING = (
    r"\bcam|rota|shaft|spindle|table|\bturn(ed|ing)|master|encod|time|crank|engine|\bca\b|\bkw\b|nocken|dreh|"
    r"kurbel|leva|giro"
)
_DOWNWARDS = (
    r"towards? (the )?(cam\W*s? ?)?(cent|axis|shaft)|into the cam|remov|\bstock\b|infeed|"
    r"depth|\bdrop|below|\bdown|\bfall\b|inward|\bgap\b|invert|from (the )?(top|nose|peak|max|tip)|"
    r"dist\w* (to|from) (the )?(sensor|probe|gau?ge)|tiefe|profond|profund"
)


def _sense(text: str) -> str | None:
    return next((sense for sense, words in _SENSES.items() if re.search(words, plain(text))), None)


def choose_direction(found: Interpretation, heading: str, remarks: str, of_radii: bool) -> None:
    """Polar angles run anticlockwise round the cam, and those of lifts run as the design turns."""
    if of_radii:
        _ask_if_turning(found, heading, remarks)
        of_radii = found.settings.angles != "rotation"
    if found.settings.reverse is None:
        usual = "clockwise" if not of_radii and found.like.cam.rotation == "cw" else "anticlockwise"
        headed = _sense(heading)
        sense = headed or _sense(remarks)
        # A cam that is turned one way is read round the other way.
        of_turning = not headed or re.search(r"rota|turn|dreh|\bcam\b|table|spindle", plain(heading))
        if sense and of_radii and not of_turning:
            found.take(reverse=sense != usual)
        elif sense and (sense != usual or (of_radii and headed)):
            what = "polar angles run" if of_radii else "the design turns"
            _ask_direction(found, f"The file says {sense}, and {what} {usual}.")
        elif re.search(_BACKWARDS, plain(heading)):
            _ask_direction(found, f'The angles are headed "{heading}".')
    if found.settings.reverse:
        found.notes.append(f"The angles are taken to run {'clockwise' if of_radii else 'against the rotation'}.")


def _ask_if_turning(found: Interpretation, heading: str, remarks: str) -> None:
    """A cam that turns anticlockwise shows its radii to a fixed probe in clockwise order."""
    given, words, raw = found.settings, plain(heading), found.raw
    if given.angles or given.reverse is not None or "polar" in words or _sense(heading):
        return
    if re.search(_TURNING, words) or re.search(r"angle of rotation|rotation angle|cam angle", plain(remarks)):
        turned = raw and Sketch(1j * (raw.curve if found.like.cam.rotation == "cw" else raw.curve.conj()), (), True)
        found.ask(
            "angles",
            f'The radii stand against "{heading or "the cam angle"}". Is that how far the cam has turned under a fixed '
            "probe, or the polar angle, anticlockwise from +x? The wrong one mirrors the cam or turns it.",
            Option("how far the cam has turned", "--angles rotation", {"angles": "rotation"}, turned),
            Option("polar angles", "--angles polar", {"angles": "polar"}, raw),
        )


def polar_angles(found: Interpretation, angle: Floats) -> Floats:
    """From the (n,) angles that stand beside radii, in degrees."""
    if found.settings.angles != "rotation":
        return angle
    like = found.like
    found.notes.append("The angles are taken as the cam's rotation, under a probe on +y in line with the axis.")
    if found.settings.curve == "pitch" and (like.oscillating or like.follower.offset):
        found.warn(
            "angles",
            "The design's follower does not move in line with the axis. If the radii are those of its own roller, "
            "the cam is distorted: import the follower's lift instead.",
        )
    return 90 + (angle if like.cam.rotation == "cw" else -angle)


def _ask_direction(found: Interpretation, why: str) -> None:
    raw = found.raw
    mirrored = raw and Sketch(-raw.curve.conj(), to_scale=raw.to_scale)
    found.ask(
        "reverse",
        f"{why} Do the angles run the other way round?",
        Option("as they stand", "--no-reverse", {"reverse": False}, raw),
        Option("the other way round", "--reverse", {"reverse": True}, mirrored),
    )


def ask_if_downwards(found: Interpretation, heading: str) -> None:
    """A depth or a gap shrinks as the cam rises."""
    if found.settings.base_at is None and re.search(_DOWNWARDS, plain(heading)):
        raw = found.raw
        found.ask(
            "base_at",
            f'The readings are headed "{heading}", so they may fall as the cam rises. Which are on the base circle?',
            Option("the highest", "--base-at highest", {"base_at": "highest"}, raw and Sketch(raw.curve.conj())),
            Option("the lowest", "--base-at lowest", {"base_at": "lowest"}, raw),
        )

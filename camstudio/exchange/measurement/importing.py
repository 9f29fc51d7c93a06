"""From a file to a specimen, and from a specimen to a design that has been proved against it."""

from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.files import PathLike
from camstudio.design.model import Design
from camstudio.design.units import LENGTH, degrees
from camstudio.exchange.measurement.choices import Interpretation, Settings
from camstudio.exchange.measurement.interpretation import interpret
from camstudio.exchange.measurement.readers.files import read_source
from camstudio.exchange.measurement.screening import lines_text
from camstudio.synthesis.measurement.motion_recovery import Recovered, recover
from camstudio.synthesis.measurement.proof import prove


def read_specimen(path: PathLike, like: Design, settings: Settings, inspecting: bool = False) -> Interpretation:
    """For a caller that cannot ask. Raises DesignError, naming the option to give, wherever a guess could be wrong."""
    source = read_source(path, settings.drop)
    try:
        found = interpret(source, like, settings, Interpretation(like, settings, inspecting))
    except DesignError as error:
        raise DesignError(error.reason, error.field, str(path)) from None
    require_answers(found, path)
    return found


def require_answers(found: Interpretation, path: PathLike) -> None:
    if found.questions:
        raise DesignError("\n".join([*found.notes[:1], *map(str, found.questions.values())]), file=str(path))


def proved_design(found: Interpretation, smoothing: float = 1.0, remove_run_out: bool = False) -> Recovered:
    """The specimen's motion as a design. If that is not true to the data, `found` gains a question."""
    assert found.specimen
    recovered = recover(found.like, found.specimen, smoothing, remove_run_out)
    kept = [each.line for each in found.suspects if not each.dropped]
    proof, design = prove(recovered, found.specimen, smoothing, kept), recovered.design
    quantity = LIFT if proof.of_motion else LENGTH
    residual, allowed = (design.show(value, quantity, 2) for value in (proof.residual, proof.allowed))
    if proof.residual > proof.allowed:
        lines = f" ({lines_text(found, proof.lines)})" if proof.lines else ""
        text = (
            f"The cam misses the data by {residual} at {degrees(proof.angle)}{lines}, where the resolution allows "
            f"{allowed}. Look there for bad readings, a step or a sharp corner."
        )
        found.doubt("residual", text, "take the cam as it is")
    elif proof.overshoot and not (kept or found.settings.accept & {"gap", "step"}):
        text = (
            f"Between the readings, the curve swings {design.show(proof.overshoot, LIFT, 2)} beyond them all. They are "
            "too far apart for this motion, or one is wrong."
        )
        found.doubt("residual", text, "take the cam as it is")
    else:
        data = "the data that the follower reaches" if "hollows" in recovered.warnings else "the data"
        found.notes.append(f"Proved against {data}: the largest residual is {residual}, and {allowed} is allowed.")
    for id, text in recovered.warnings.items():
        found.warn(id, text)
    return recovered

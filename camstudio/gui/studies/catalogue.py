"""The studies: for each, its form, its checks, its figures and what it plots."""

from collections.abc import Callable

import numpy as np

from camstudio.analysis.criterion import NEEDS_A_CYCLE
from camstudio.analysis.drive import duty_of, mass_per_area
from camstudio.analysis.elastic import Output
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.ripple import ripple_of
from camstudio.analysis.sampling import sampled
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.fields import LIFT
from camstudio.dynamics.loading import spring_is_at_valve
from camstudio.gui.studies.contact import ContactChart
from camstudio.gui.studies.harmonics import HarmonicsChart
from camstudio.gui.studies.lubrication import OIL_FILM, ROLLING_FRICTION, SLIDING_FRICTION
from camstudio.gui.studies.seat import SEAT
from camstudio.gui.studies.study import Study, Values
from camstudio.gui.studies.sweep import SweepChart
from camstudio.pictures.series import NEEDS_LOADS, TORQUE, Series, normal_force

NEEDS_TRAIN = "Give the elastic train's stiffness and damping, with the speed and the loads."


def vibration_panes(source: Callable[[Trace], Output | None]) -> tuple[Series, ...]:
    def of(name: str) -> Values:
        return lambda trace: getattr(output, name) if (output := source(trace)) else None

    def force(trace: Trace) -> Floats | None:
        return trace.forces_under(output.load).normal if (output := source(trace)) else None

    commanded: Values = lambda trace: None if trace.timed is None else trace.timed[2]  # noqa: E731
    rigid: Values = lambda trace: trace.forces.normal if trace.forces else None  # noqa: E731
    wanted = (("wanted", lambda trace: trace.wanted[0]),)
    return (
        Series("displacement", "Output", LIFT, of("displacement"), beside=wanted, needs=NEEDS_TRAIN),
        Series(
            "error",
            "Output error",
            LIFT,
            of("error"),
            checks=("output-error", "dwell-vibration"),
            limit_of="output-error",
            both_signs=True,
            needs=" ",
        ),
        Series(
            "acceleration",
            "Load's acceleration",
            LIFT,
            of("acceleration"),
            rate=2,
            beside=(("commanded", commanded),),
            needs=" ",
        ),
        Series(
            "force",
            "Normal force",
            u.FORCE,
            force,
            checks=("contact-loss",),
            limit_of="contact-loss",
            beside=(("rigid", rigid),),
            needs=" ",
        ),
    )


def _gap(trace: Trace) -> Floats | None:
    jump = lift_off_of(sampled(trace.mechanism))
    return jump.gap_at(trace.angle) if jump else np.zeros_like(trace.angle) if trace.governing_forces else None


def _flown(trace: Trace) -> Floats | None:
    return None if (gap := _gap(trace)) is None else trace.motion[0] + gap


def _at_tip(values: Callable[[Trace], Floats]) -> Values:
    return lambda trace: values(trace) / trace.mechanism.kinematics.guide.reach if trace.governing_forces else None


def _spring_note(trace: Trace) -> str:
    design = trace.mechanism.design
    if not trace.governing_forces or not (spring_is_at_valve(design) or design.oscillating):
        return ""
    return "The plots give forces at the follower's tip, on the cam. The figures are the spring's own, where it acts."


def _energy(trace: Trace) -> Floats | None:
    duty = duty_of(sampled(trace.mechanism))
    return (
        np.interp(trace.angle, duty.angle, duty.energy) / u.ENERGY.coherent(trace.mechanism.design.units)
        if duty and duty.energy is not None
        else None
    )


def _power(trace: Trace) -> Floats | None:
    shaft, units = trace.mechanism.shaft, trace.mechanism.design.units
    return (
        trace.governing_forces.torque * shaft.rates(trace.angle)[0] / u.POWER.coherent(units)
        if shaft and trace.governing_forces
        else None
    )


def _rippled(true: Values, name: str, sign: int) -> Values:
    def values(trace: Trace) -> Floats | None:
        middle, ripple = true(trace), ripple_of(trace)
        return None if middle is None or ripple is None else middle + sign * getattr(ripple, name)

    return values


def _band(key: str, title: str, quantity: u.Quantity, true: Values, rate: int = 0) -> Series:
    edges = tuple(("with the ripple", _rippled(true, key, sign)) for sign in (1, -1))
    needs = "Give the height and length of the ripple, with the speed and the loads."
    limit = "contact-loss" if key == "force" else ""
    return Series(
        key,
        title,
        quantity,
        _rippled(true, key, 0),
        checks=("waviness",),
        limit_of=limit,
        beside=edges,
        needs=needs,
        rate=rate,
        tool_title=f"Tool {title.lower()}" if rate else "",
    )


def _jump_note(trace: Trace) -> str:
    if not trace.mechanism.cycle.repeats:
        return "Contact loss has a check of its own. To judge a blow, give its velocity or drop height."
    if lift_off_of(trace):
        return "The bands show where it is thrown off. This is its third turn, and a bouncing follower need not repeat."
    return (
        "The follower stays on the cam. The Sweep finds the speed at which it would jump."
        if trace.governing_forces
        else ""
    )


def _contact_note(trace: Trace) -> str:
    return "" if trace.mechanism.cycle.repeats else f"No life in hours is given. {NEEDS_A_CYCLE}"


def _sweep_note(trace: Trace) -> str:
    if trace.mechanism.design.train and not trace.mechanism.cycle.repeats:
        return f"This is a rigid follower: the elastic train is left out. {NEEDS_A_CYCLE}"
    return ""


def _drive_note(trace: Trace) -> str:
    if not trace.mechanism.cycle.repeats:
        return f"There is no flywheel, mean torque or balance to work out. {NEEDS_A_CYCLE}"
    needs = []
    if trace.mechanism.design.drive.speed_fluctuation is None:
        needs.append("For a flywheel, give the speed fluctuation.")
    if (duty := duty_of(trace)) and duty.leaves_out_sliding:
        needs.append("For the power lost in sliding, give the friction under Lubrication.")
    if not mass_per_area(trace):
        needs.append("For the mass and unbalance, give the cam's width and material.")
    return " ".join(needs)


STUDIES = (
    SEAT,
    Study(
        "vibration",
        "Vibration",
        "train",
        "vibration",
        ("resonance", "output-error", "dwell-vibration"),
        vibration_panes(lambda trace: trace.output),
        from_rest=vibration_panes(lambda trace: trace.starting),
        on_open_cam="The vibration cannot be worked out.",
    ),
    Study(
        "harmonics",
        "Harmonics",
        "train",
        chart=HarmonicsChart,
        on_open_cam="The motion cannot be split into harmonics.",
    ),
    Study("sweep", "Sweep", "train", note=_sweep_note, chart=SweepChart),
    Study(
        "jump",
        "Jump",
        "impact",
        "impact",
        ("impact",),
        (
            Series(
                "displacement",
                "Follower",
                LIFT,
                _flown,
                tool_title="Tool",
                checks=("impact",),
                beside=(("cam", lambda trace: trace.motion[0]),),
                needs=NEEDS_LOADS,
            ),
            Series("error", "Gap", LIFT, _gap, checks=("contact-loss",), needs=" "),
        ),
        _jump_note,
        on_open_cam="The follower's flight cannot be followed.",
    ),
    Study(
        "spring",
        "Spring",
        "spring",
        "spring",
        ("spring-fatigue", "spring-solid", "spring-buckling", "spring-surge", "spring-margin"),
        (
            Series(
                "force",
                "Holding force",
                u.FORCE,
                _at_tip(lambda trace: trace.closing_load),
                checks=("spring-margin",),
                beside=(("lifting it off", _at_tip(lambda trace: trace.closing_load - trace.load)),),
                needs=NEEDS_LOADS,
            ),
            Series(
                "force",
                "Margin",
                u.FORCE,
                _at_tip(lambda trace: trace.load),
                checks=("contact-loss",),
                limit_of="contact-loss",
                needs=" ",
            ),
        ),
        _spring_note,
    ),
    Study(
        "contact",
        "Contact",
        "bearing",
        "contact",
        ("yield", "surface-life", "bearing-life", "roller-load", "roller-static-load", "roller-speed"),
        note=_contact_note,
        chart=ContactChart,
    ),
    OIL_FILM,
    SLIDING_FRICTION,
    ROLLING_FRICTION,
    Study(
        "drive",
        "Drive",
        "drive",
        "drive",
        ("balance",),
        (
            TORQUE,
            Series("power", "Power", u.POWER, _power, needs=" "),
            Series("power", "Energy from the flywheel", u.ENERGY, _energy, needs=" ", needs_a_cycle=True),
        ),
        _drive_note,
    ),
    Study(
        "machining",
        "Machining",
        "machining",
        "machining",
        ("waviness",),
        (
            _band(
                "acceleration",
                "Acceleration",
                LIFT,
                lambda trace: None if trace.timed is None else trace.timed[2],
                rate=2,
            ),
            _band("force", "Normal force", u.FORCE, normal_force),
        ),
    ),
)

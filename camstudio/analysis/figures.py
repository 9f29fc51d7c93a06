"""The figures of each study, as the window lists them and `check --json` gives them."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from camstudio.analysis import drive, hertz_contact
from camstudio.analysis.assembly import setting_of
from camstudio.analysis.dynamic_figures import Row, cam_degrees, lift_off_rows, spring_rows, vibration_rows
from camstudio.analysis.impact import impact_of
from camstudio.analysis.life import hours_of, surface_turns
from camstudio.analysis.linkage_forces import linkage_rows
from camstudio.analysis.lubrication import lubrication_rows
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.ripple import ripple_of
from camstudio.analysis.terms import terms_of
from camstudio.analysis.valve.figures import card_rows, onset_results, seat_rows
from camstudio.design import units as u
from camstudio.design.fields import LIFT
from camstudio.design.terms import EngineTerms
from camstudio.records import record
from camstudio.strength.contact import PARTS
from camstudio.strength.life import LONGEST

_PLACES = ("landing_angle", "max_contact_stress_angle")  # the figures that are a point in the cycle


@record
class Figure:
    key: str
    title: str
    value: float
    unit: str


def _impact(trace: Trace) -> Iterator[Row]:
    yield from lift_off_rows(trace)
    if impact := impact_of(trace):
        yield "impact_speed", "Impact speed", impact.speed, u.VELOCITY
        yield "impact_factor", "Force over weight", impact.factor, u.NUMBER
        yield "impact_force", "Impact force", impact.force, u.FORCE
        yield "impact_stress", "Impact stress", impact.stress, u.STRESS
        yield "impact_shear", "Shear below surface", impact.shear, u.STRESS
        yield "impact_shear_depth", "At a depth of", impact.shear_depth, u.LENGTH
        if impact.contact:
            yield "total_impact_stress", "Stress with standing load", impact.contact.pressure, u.STRESS
        yield "total_impact_fatigue_factor", "Fatigue factor", impact.fatigue_factor, u.NUMBER


def _contact(trace: Trace) -> Iterator[Row]:
    if (contact := hertz_contact.hardest_contact(trace)) is None:
        return
    below, pressure, half_width = contact.subsurface, contact.pressure, contact.half_width
    yield "max_contact_stress_angle", "Highest stress at", contact.angle, cam_degrees(trace)
    yield "contact_half_width", "Half-width", half_width, u.LENGTH
    yield "contact_half_length", "Half-width across", half_width * contact.shape, u.LENGTH
    yield "max_shear_stress", "Peak shear", below.shear * pressure, u.STRESS
    yield "max_shear_depth", "At a depth of", below.shear_depth * half_width, u.LENGTH
    yield "max_von_mises_stress", "Peak von Mises", below.von_mises * pressure, u.STRESS
    yield "load_stress_factor", "Load-stress factor", math.pi * pressure**2 / contact.pair.modulus, u.STRESS
    lives = {part: float(turns[0]) for part, turns in surface_turns(trace).items()}
    for part, turns in lives.items() if trace.mechanism.cycle.repeats else ():
        title = f"{part.capitalize()}'s life, over" if turns >= LONGEST else f"{part.capitalize()}'s life"
        yield f"{part}_surface_life", title, hours_of(trace, turns), u.HOURS


def _drive(trace: Trace) -> Iterator[Row]:
    design, shaft = trace.mechanism.design, trace.mechanism.shaft
    if duty := drive.duty_of(trace):
        yield "max_torque", "Peak torque", duty.peak_torque, u.TORQUE
        if travel := trace.mechanism.kind.travel_per_radian(design):
            yield "max_drive_force", "Peak push on the cam", duty.peak_torque / travel, u.FORCE
        yield "rms_torque", "RMS torque", duty.rms_torque, u.TORQUE
        proviso = ", without sliding" if duty.leaves_out_sliding else ""
        yield "mean_torque", f"Mean torque{proviso}", duty.mean_torque, u.TORQUE
        yield "max_power", "Peak power", duty.peak_power, u.POWER
        yield "mean_power", f"Mean power{proviso}", duty.mean_power, u.POWER
        yield "sliding_power", "Lost in sliding", duty.sliding_power, u.POWER
        yield "max_sliding_power", "Peak loss in sliding", duty.peak_sliding_power, u.POWER
        yield "flywheel_inertia", "Flywheel", duty.flywheel, u.INERTIA
    hole = drive.balancing_hole(trace)
    if per_area := drive.mass_per_area(trace):
        area, moment = drive.plate_of(trace)
        area -= math.pi * hole.radius**2 if hole else 0.0
        left = round(abs(moment - hole.moment) / abs(moment), 9) * abs(moment) if hole else abs(moment)
        yield "cam_mass", "Cam's mass", max(area, 0.0) * per_area, u.MASS
        yield "unbalance", "Unbalance", left * per_area, u.UNBALANCE
        yield (
            "unbalance_force",
            "Its force",
            left * per_area * (math.tau / shaft.period) ** 2 if shaft else None,
            u.FORCE,
        )
    if hole:
        yield "balancing_hole_diameter", "Hole diameter", 2 * hole.radius, u.LENGTH
        yield "balancing_hole_x", "Hole at x", hole.centre.real, u.LENGTH
        yield "balancing_hole_y", "Hole at y", hole.centre.imag, u.LENGTH


def _machining(trace: Trace) -> Iterator[Row]:
    if ripple := ripple_of(trace):
        per_second = trace.mechanism.design.unit(LIFT) + "/s²"
        yield "waviness_acceleration", "Added acceleration", ripple.acceleration.max(), per_second
        yield "waviness_force", "Added force", None if ripple.force is None else ripple.force.max(), u.FORCE


def _assembly(trace: Trace) -> Iterator[Row]:
    if setting := setting_of(trace.mechanism):
        yield setting.key, setting.title, setting.value, trace.mechanism.design.unit(setting.quantity)


STUDIES: dict[str, Callable[[Trace], Iterator[Row]]] = {
    "assembly": _assembly,
    "linkage": linkage_rows,
    "vibration": vibration_rows,
    "card": card_rows,
    "seat": seat_rows,
    "impact": _impact,
    "spring": spring_rows,
    "contact": _contact,
    "lubrication": lubrication_rows,
    "drive": _drive,
    "machining": _machining,
}


def figures_of(trace: Trace, study: str) -> list[Figure]:
    """In the design's units, without those that the design gives no finite value for."""
    design = trace.mechanism.design
    return [
        Figure(key, title, float(value), kind)
        if isinstance(kind, str)
        else Figure(key, title, float(value) / kind.coherent(design.units), design.unit(kind))
        for key, title, value, kind in STUDIES[study](trace)
        if value is not None and math.isfinite(value)
    ]


def shown_figures(trace: Trace, study: str) -> list[Figure]:
    """For people to read. A valve's points in the cycle are in crank degrees, as its plots and checks are."""
    figures, terms = figures_of(trace, study), terms_of(trace.mechanism)
    if not isinstance(terms, EngineTerms):
        return figures
    return [
        replace(each, value=round(terms.crank_angle(each.value), 1), unit="° crank") if each.key in _PLACES else each
        for each in figures
    ]


def results_of(trace: Trace) -> dict[str, float | None]:
    """Every study's figures by key, and those that scripts read but no study lists."""
    results: dict[str, float | None] = {}
    if (duty := drive.duty_of(trace)) and duty.leaves_out_sliding:
        results |= dict.fromkeys(("mean_torque", "mean_power", "sliding_power"))
    results |= {each.key: each.value for study in STUDIES for each in figures_of(trace, study)}
    if lives := [hours for part in PARTS if (hours := results.get(f"{part}_surface_life"))]:
        results["surface_life"] = min(lives)
    if (impact := impact_of(trace)) and impact.fatigue_factor_alone:
        results["impact_fatigue_factor"] = impact.fatigue_factor_alone
    return results | onset_results(trace)

"""The cycle as a CSV table."""

import math
from pathlib import Path

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats
from camstudio.design.fields import LIFT
from camstudio.design.units import FORCE, LENGTH, STRESS, TORQUE
from camstudio.exchange.options import Exported, Options


def columns(analysis: Analysis, step: float) -> dict[str, Floats]:
    """Each column by its heading. The headings are ASCII, which every spreadsheet reads alike."""
    design = analysis.design
    trace = analysis.at(step * np.arange(math.ceil(360 / step - 1e-9)))
    touch, length = trace.contact, design.unit(LENGTH)
    lift = "deg" if design.oscillating else design.unit(LIFT)
    motion, per = (trace.motion, "rad") if trace.timed is None else (trace.timed, "s")
    table = {
        "angle [deg]": trace.angle,
        f"displacement [{lift}]": motion[0],
        f"velocity [{lift}/{per}]": motion[1],
        f"acceleration [{lift}/{per}^2]": motion[2],
        f"jerk [{lift}/{per}^3]": motion[3],
        "pressure_angle [deg]": touch.pressure_angle,
        f"pitch_x [{length}]": touch.pitch_curve.real,
        f"pitch_y [{length}]": touch.pitch_curve.imag,
        f"profile_x [{length}]": touch.profile.real,
        f"profile_y [{length}]": touch.profile.imag,
        f"radius_of_curvature [{length}]": touch.radius_of_curvature,
    }
    if trace.forces:
        table[f"normal_force [{design.unit(FORCE)}]"] = trace.forces.normal
        torque = trace.forces.torque / TORQUE.coherent(design.units)
        table[f"torque [{design.unit(TORQUE).replace('·', '*')}]"] = torque
    if trace.contact_stress is not None:
        table[f"contact_stress [{design.unit(STRESS)}]"] = trace.contact_stress
    if trace.output and trace.acting:
        table[f"output_displacement [{lift}]"] = trace.output.displacement
        table[f"dynamic_force [{design.unit(FORCE)}]"] = trace.acting.normal
    shaft = analysis.mechanism.shaft
    if shaft and not shaft.steady:
        table["time [s]"] = shaft.time(trace.angle)
    return table


def write_csv(analysis: Analysis, path: Path, options: Options) -> Exported:
    table = columns(analysis, options.step)
    rows = np.column_stack([_without_noise(column) for column in table.values()])
    with path.open("w", encoding="ascii", newline="\n") as stream:
        stream.write(",".join(table) + "\n")
        for row in rows:
            stream.write(",".join(f"{value:.10g}" if math.isfinite(value) else "" for value in row.tolist()) + "\n")
    warnings = []
    if not np.isfinite(rows).all():
        warnings.append("Cells are left empty where the value has no bound, as at an undercut or a jam.")
    if analysis.mechanism.shaft is None:
        warnings.append("The design has no speed, so velocity, acceleration and jerk are per radian.")
    return Exported((f"{len(rows)} rows of {len(table)} columns, every {options.step:g}°.",), tuple(warnings))


def _without_noise(column: Floats) -> Floats:
    size = np.abs(column[np.isfinite(column)]).mean() if np.isfinite(column).any() else 0.0
    return np.where(np.abs(column) <= 1e-13 * size, 0.0, column)

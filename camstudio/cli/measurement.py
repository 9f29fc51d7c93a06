"""The commands that start from an existing cam: `import` and `inspect`."""

import argparse
from pathlib import Path

from msgspec.structs import replace

from camstudio import DesignError, analyze, load, save
from camstudio.design.units import significant
from camstudio.exchange.measurement.importing import read_specimen
from camstudio.exchange.measurement.interpretation import KINDS, MM_PER, PROBES, Settings
from camstudio.synthesis.measurement.inspection import inspect, require_inspectable
from camstudio.synthesis.measurement.law_fitting import fit_laws
from camstudio.synthesis.measurement.motion_recovery import recover
from camstudio.synthesis.measurement.specimen import Specimen, eccentric


def _pair(text: str) -> tuple[float, float]:
    try:
        first, second = map(float, text.split(","))
        if not abs(first) + abs(second) < 1e15:
            raise ValueError
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" is not two numbers with a comma between them') from None
    return first, second


def add_import_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", nargs="?", help="a table (CSV, text or .xlsx) or a DXF outline")
    parser.add_argument(
        "--eccentric", type=_pair, metavar="R,E", help="in the place of DATA: a disc of radius R, E off its axis"
    )
    parser.add_argument("--like", metavar="FILE", required=True, help="the design that gives the follower and the rest")
    parser.add_argument("--fit", action="store_true", help="fit standard laws")
    parser.add_argument("--fit-tolerance", type=float, metavar="T", help="how closely a law must fit")
    parser.add_argument("--smoothing", type=float, default=1.0, metavar="N", help="times the resolution (default: 1)")
    parser.add_argument("--remove-run-out", action="store_true", help="take off the wobble that the dwells show")
    _add_reading_options(parser)


def add_inspect_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", help="the measured points")
    parser.add_argument("--tolerance", type=float, help="either side (default: 0.013 mm or 0.0005 in)")
    _add_reading_options(parser)


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("how to read DATA, where it is not plain")
    group.add_argument("--kind", choices=KINDS)
    group.add_argument("--unit", choices=MM_PER)
    group.add_argument("--columns", type=_pair, metavar="A,B", help="angle and value, or x and y, counted from 1")
    group.add_argument("--crank-degrees", dest="crank", action="store_true", default=None, help="720 to a turn")
    group.add_argument("--cam-degrees", dest="crank", action="store_false", default=None, help="360 to a turn")
    group.add_argument(
        "--reverse", action="store_true", help="the angles run the other way, or the outline is mirrored"
    )
    group.add_argument("--axis", type=_pair, metavar="X,Y", help="in the file's coordinates")
    group.add_argument("--loop", type=int, metavar="N", help="which loop of a drawing, counted from the largest")
    group.add_argument("--probe", choices=PROBES, help="what lifts were read with (default: the design's follower)")
    group.add_argument("--probe-radius", type=float, metavar="R")
    group.add_argument("--base-radius", type=float, metavar="R", help="of the cam that lifts were read on")
    group.add_argument("--resolution", type=float, metavar="STEP", help="of the instrument, in the design's unit")


def _settings(options: argparse.Namespace) -> Settings:
    return Settings(
        options.kind,
        options.columns and (int(options.columns[0]) - 1, int(options.columns[1]) - 1),
        options.unit,
        options.crank,
        options.reverse,
        options.axis and complex(*options.axis),
        None if options.loop is None else options.loop - 1,
        options.probe or ("ball" if options.probe_radius else "follower"),
        options.probe_radius,
        options.base_radius,
        options.resolution,
    )


def run_import(options: argparse.Namespace) -> int:
    like = load(options.like)
    if bool(options.data) == bool(options.eccentric):
        raise DesignError("give either DATA or --eccentric.")
    if not 0.01 <= options.smoothing <= 1000 or not 0 < (options.fit_tolerance or 1) < 1e5:
        raise DesignError("--smoothing must be from 0.01 to 1000, and --fit-tolerance more than 0.")
    specimen: Specimen | None
    if options.eccentric:
        specimen, notes, name = eccentric(*options.eccentric), [], "Eccentric circle"
    else:
        found = read_specimen(options.data, like, _settings(options))
        like, specimen, notes, name = found.like, found.specimen, found.notes, Path(options.data).stem
    assert specimen
    recovered = recover(replace(like, name=name), specimen, options.smoothing, options.remove_run_out)
    design, notes = recovered.design, [*notes, *recovered.notes]
    if options.fit:
        fitted = fit_laws(design, options.fit_tolerance)
        design = fitted.design
        notes += [
            f"  {each.law} {each.span:g}°" + f", lift {significant(each.lift, 6)}" * bool(each.lift)
            for each in design.segments
        ]
        notes += fitted.notes
    save(design, options.output)
    print(f"Wrote {options.output}.", *notes, sep="\n")
    return 0


def run_inspect(options: argparse.Namespace) -> int:
    analysis = analyze(load(options.file))
    require_inspectable(analysis)
    found = read_specimen(options.data, analysis.design, _settings(options))
    assert found.specimen
    inspection = inspect(analysis, found.specimen, options.tolerance)
    print(*found.notes, inspection.verdict, sep="\n")
    return 0 if inspection.passed else 1

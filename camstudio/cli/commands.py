"""The commands and their options."""

import argparse
from collections.abc import Callable
from typing import Any, NoReturn

from msgspec.structs import replace

from camstudio import DesignError, __version__, export
from camstudio.analysis import cam_or_machine
from camstudio.analysis.analyze import analyze, load, save
from camstudio.cli import machine
from camstudio.design.fields import fields_of
from camstudio.design.files import require_apart
from camstudio.design.format import require_replaceable
from camstudio.design.model import Design
from camstudio.exchange.export import FORMATS, MACHINE_OPTIONS
from camstudio.exchange.options import DXF_EXTRAS, Options
from camstudio.motion.cycle import cycle_of


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See `{self.prog} --help`.\n")


class _Command(_Parser):
    """It takes on its options when it is chosen, so that no command waits for another's modules to load."""

    set_up: Callable[[argparse.ArgumentParser], None] | None = None

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if set_up := self.set_up:
            self.set_up = None
            set_up(self)
        return super().parse_known_args(args, namespace)


def parser_and_commands() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = _Parser(
        prog="camstudio",
        usage="camstudio [FILE]\n       camstudio COMMAND ...",
        description="Design cams. Without a command, the window opens on FILE or on an example.",
        epilog="Exit status: 0 done; 1 a check failed or the job was refused; 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"camstudio {__version__}")
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True, prog="camstudio", parser_class=_Command
    )

    def command(
        name: str, set_up: Callable[[argparse.ArgumentParser], None], help: str, reads: bool = True, writes: str = ""
    ) -> None:
        added = commands.add_parser(name, help=help, description=help)
        added.set_up = set_up
        if reads:
            machines = ", or a machine, NAME.machine.toml" if name in ("check", "export") else ""
            added.add_argument("file", metavar="FILE", help=f"a design, NAME.cam.toml{machines}")
        if writes:
            added.add_argument("-o", "--output", metavar="OUT", required=True, help=writes)

    command("check", _set_up_check, "print every check")
    command("size", _set_up_size, "find the smallest cam that passes, with its margins", writes="the sized design")
    command("export", _set_up_export, "write the cam for the shop, or a report on it", writes=" ".join(FORMATS))
    command("laws", _set_up_laws, "list the motion laws, with their coefficients", reads=False)
    command("match", _set_up_match, "solve the spans so that the joints are smooth", writes="the matched design")
    command("lobe", _set_up_lobe, "make a valve lobe from its lift and duration", False, "the new design")
    command("import", _set_up_import, "make a design from measured data", False, "the new design")
    command("inspect", _set_up_inspect, "lay measured points over a design")
    command("retime", _set_up_retime, "find the timing that runs a machine fastest", False, "the new machine")
    command("axis", _set_up_axis, "save one axis of a machine", False, "its design")
    return parser, list(commands.choices)


def _set_up_check(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=_check)
    parser.add_argument("--json", action="store_true", help="print JSON, with the results")
    parser.add_argument(
        "--remedies", action="store_true", help="offer changes that clear each check that fails or lacks its margin"
    )


def _set_up_size(parser: argparse.ArgumentParser) -> None:
    from camstudio.synthesis.dimensions import PATHS

    parser.set_defaults(run=_size)
    add = parser.add_argument
    add("--vary", default="base_radius", metavar="NAMES", help=f"a list with commas, of {', '.join(PATHS)}")
    add("--bound", action="append", default=[], metavar="NAME=LOW:HIGH", help="either end may be left out")


def _set_up_export(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=_export)
    add = parser.add_argument
    for name, spec in fields_of(Options).items():
        kinds: dict[str, Any] = {"flag": {"action": "store_true"}, "number": {"type": float, "metavar": "N"}}
        about = f"{' '.join(spec.when)}: {spec.help}"
        add(f"--{name.replace('_', '-')}", help=about, **kinds.get(spec.kind, {"choices": spec.choices}))
    add("--with", dest="extras", action="append", choices=DXF_EXTRAS, help=".dxf: add a layer")
    add("--cam", metavar="NAME", help="of a machine: this axis alone, and not a file for each cam")
    add("--each-cam", action="store_true", help="of a machine: each cam's report, picture or table")
    add("--events", action="store_true", help="of a machine, .csv: when each segment starts and ends")


def _set_up_laws(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=_laws)
    parser.add_argument("--json", action="store_true", help="print JSON")


def _set_up_match(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=_match)


def _set_up_lobe(parser: argparse.ArgumentParser) -> None:
    from camstudio.cli import lobe

    parser.set_defaults(run=lobe.run)
    lobe.add_options(parser)


def _set_up_import(parser: argparse.ArgumentParser) -> None:
    from camstudio.cli import measurement

    parser.set_defaults(run=measurement.run_import)
    measurement.add_import_options(parser)


def _set_up_inspect(parser: argparse.ArgumentParser) -> None:
    from camstudio.cli import measurement

    parser.set_defaults(run=measurement.run_inspect)
    measurement.add_inspect_options(parser)


def _set_up_retime(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=machine.run_retime)
    machine.add_retime_options(parser)


def _set_up_axis(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=machine.run_axis)
    machine.add_axis_options(parser)


def _check(options: argparse.Namespace) -> int:
    from camstudio.exchange import findings
    from camstudio.synthesis.remedies import remedies

    loaded = cam_or_machine.load(options.file)
    if not isinstance(loaded, Design):
        return machine.run_check(loaded, options)
    analysis = analyze(loaded)
    offered = remedies(analysis) if options.remedies else None
    print((findings.as_json if options.json else findings.as_text)(analysis, offered))
    return 1 if analysis.status == "fail" else 0


def _export(options: argparse.Namespace) -> int:
    given = {name: getattr(options, name) for name in (*fields_of(Options), "extras", *MACHINE_OPTIONS)}
    require_apart(options.output, options.file)
    loaded = cam_or_machine.load(options.file)
    exported = export(loaded, options.output, **given)
    notes = [] if isinstance(loaded, Design) else machine.notes_on(options.file, loaded)
    print(
        f"Wrote {', '.join(map(str, exported.files))}.",
        *exported.summary,
        *(f"Warning: {text}" for text in (*exported.warnings, *notes)),
        sep="\n",
    )
    return 0


def _laws(options: argparse.Namespace) -> int:
    from camstudio.exchange import catalogue

    print(catalogue.as_json() if options.json else catalogue.as_text())
    return 0


def _match(options: argparse.Namespace) -> int:
    from camstudio.synthesis.matching import matched

    require_replaceable(options.output)
    design = load(options.file)
    segments = matched(design.segments, cycle_of(design))
    save(replace(design, segments=segments), options.output, like=options.file)
    print(f"Wrote {options.output}.")
    for number, (old, new) in enumerate(zip(design.segments, segments, strict=True), 1):
        print(f"{number:3} {old.law:28}{old.span:9.3f}° ->{new.span:9.3f}°")
    return 0


def _size(options: argparse.Namespace) -> int:
    from camstudio.synthesis.sizing import sized

    def named(word: str) -> str:
        word = word.strip().replace("-", "_")
        return "radius" if word in ("roller_radius", "tip_radius") else word

    bounds = {}
    for text in options.bound:
        try:
            name, ends = text.split("=")
            low, high = (float(end) if end.strip() else None for end in ends.split(":"))
        except ValueError:
            raise DesignError(f'"{text}" cannot be read. Write it like offset=-5:5.', ("bound",)) from None
        bounds[named(name)] = low, high
    require_replaceable(options.output)
    result = sized(load(options.file), [named(word) for word in options.vary.split(",") if word.strip()], bounds)
    save(result.design, options.output, like=options.file)
    print(f"Wrote {options.output}.", result.summary, sep="\n")
    return 0

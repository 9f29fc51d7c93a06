"""What each controller needs round the moves. docs/gcode.md names the manuals that these come from."""

from camstudio.design.model import Design
from camstudio.records import record

# Fanuc's limit, and so the lowest of them. A move that would need more is made more slowly.
MOST_INVERSE_TIME = 9999.999


@record
class Controller:
    """Each line is a template, filled in by `Speller`. One that comes out empty is left out."""

    title: str
    opening: tuple[str, ...]  # before the comments
    preamble: tuple[str, ...]  # it leaves the spindle turning, and the cutter at the safe height over the first cut
    ending: tuple[str, ...]
    decimals: int  # of a millimetre or a degree. Inches get one more
    changes_tools: bool = True
    has_rotary_axis: bool = True
    has_arc_tolerance: bool = False  # it cuts an arc as chords, by a setting that no program can change
    # LinuxCNC turns an inverse time into a rate along X, Y and Z, and raises any lower rate to this, in lengths per
    # minute. A long turn of A with a slight step in X would then be made many times too fast.
    least_timed_rate: float = 0.0
    capitals: bool = False  # in comments
    remarks: tuple[str, ...] = ()  # for the operator

    @property
    def rotary_title(self) -> str:
        """What runs a drum's program, whose slow moves are written for LinuxCNC if it may be that."""
        return f"{'LinuxCNC' if self.least_timed_rate else self.title}, with an A axis"

    @property
    def numbered(self) -> bool:
        """Whether a program has an O number."""
        return any("{number" in line for line in self.opening)

    def decimals_for(self, design: Design) -> int:
        return self.decimals + (design.units != "mm")

    def rounding_step(self, design: Design) -> float:
        return 10.0 ** -self.decimals_for(design)


def _without_tool_change(title: str, work_offset: str, has_rotary_axis: bool) -> Controller:
    """grbl refuses %, O, M6, G43 H and G64, and may have no home position to go to."""
    return Controller(
        title,
        (),
        ("{units} G17 G40 G90 G91.1 G94", work_offset, "G61", "G0 {safe}", "M3 {speed}", "{coolant}", "G0 {start}"),
        ("{coolant_off}", "M5", "M2"),
        4,  # with fewer, the two radii of many arcs would differ by more than grbl allows
        changes_tools=False,
        has_rotary_axis=has_rotary_axis,
        has_arc_tolerance=True,
        least_timed_rate=0.1,
        remarks=("Fit the cutter and set Z0 with it. Start with it over the work.",),
    )


_APPROACH = ("M3 {speed}", "G0 {start}", "G43 H{tool} {safe}", "{coolant}")

CONTROLLERS = {
    # It stays in the work offset that the operator has selected, unless one is asked for.
    "generic": _without_tool_change("grbl or LinuxCNC", "{asked_offset}", has_rotary_axis=True),
    "grbl": _without_tool_change("grbl", "{offset}", has_rotary_axis=False),
    "linuxcnc": Controller(
        "LinuxCNC",
        ("%",),
        (
            "{units} G17 G40 G80 G90 G91.1 G94",
            "G64 P{blending} Q0",  # Q0 stops it from merging moves
            "G53 G0 Z0",
            "T{tool} M6",
            "{offset}",
            *_APPROACH,
        ),
        ("{coolant_off}", "M5", "G53 G0 Z0", "M30", "%"),
        4,
        least_timed_rate=0.1,
    ),
    # G91.1 is not theirs, and their G61 would stop the cutter on the wall after every arc.
    "fanuc": Controller(
        "Fanuc",
        ("%", "O{number:04}"),
        ("{units}", "G17 G40 G49 G80 G94", "G64", "G91 G28 Z0.", "T{tool} M6", "G90 {offset}", *_APPROACH),
        ("{coolant_off}", "M5", "G91 G28 Z0.", "G90", "M30", "%"),
        3,
        capitals=True,
        remarks=("G64 rounds the path more as the feed rises. Add your contour control code for a high feed.",),
    ),
    "haas": Controller(
        "Haas",
        ("%", "O{number:05}"),
        (
            "{units}",
            "G17 G40 G49 G80 G90 G94",
            "G53 G0 Z0.",
            "T{tool} M6",
            "G64",
            "G187 P3 E{blending}",
            "{offset}",
            *_APPROACH,
        ),
        ("{coolant_off}", "M5", "G53 G0 Z0.", "M30", "%"),
        3,
        capitals=True,
    ),
}

"""What a check may name as its remedies. `synthesis.remedy_searches` tries them."""

from dataclasses import dataclass
from enum import Enum, auto

from camstudio.design.errors import FieldPath


@dataclass(frozen=True)
class Adjustment:
    path: FieldPath
    sign: int


class Measure(Enum):
    ENLARGE = auto()  # whichever dimension sizes this kind of cam
    LENGTHEN = auto()  # the segments at fault, at the cost of the dwells
    SHORTEN = auto()  # a sector as a whole
    OTHER_LAW = auto()
    BLEND = auto()
    MATCH = auto()
    HARDEN = auto()
    COMPENSATE = auto()
    NEW_SPRING = auto()
    NEW_FLANKS = auto()  # a valve's lobe, remade to the same cam card
    NEW_RAMPS = auto()  # the same, with a closing ramp that seats the valve gently
    NEXT_ROLLER = auto()  # the nearest size in the part's series, larger before smaller
    OTHER_ROLLER = auto()  # from another series, or from any if the design names no part
    OTHER_PLANE = auto()  # for the linkage
    REMOVE_IGNORED = auto()  # the loads and limits that no verdict uses


RemedyOption = Adjustment | Measure


def more(*path: str) -> Adjustment:
    """Raise a field of the design, as in `more("cam", "width")`."""
    return Adjustment(path, 1)


def less(*path: str) -> Adjustment:
    return Adjustment(path, -1)


def either_way(*path: str) -> tuple[Adjustment, Adjustment]:
    return more(*path), less(*path)

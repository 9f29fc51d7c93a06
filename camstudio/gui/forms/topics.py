"""Which forms there are, and which of the design's fields each one holds."""

from collections.abc import Iterator
from functools import cached_property

from camstudio.design.edits import value_at
from camstudio.design.errors import FieldPath
from camstudio.design.fields import Table, field_at, fields_of
from camstudio.design.model import Design
from camstudio.records import record

# These are edited in the table of segments or on the plots, or have a form of their own.
_ELSEWHERE = ("wanted", "segment", "start_angle", "work")


@record
class Topic:
    id: str
    title: str
    table: FieldPath
    group: str = ""  # the caption over it. Those that every design needs come first, and have none
    first: tuple[str, ...] = ()  # the keys that come before the rest
    whole: bool = False  # it holds the fields of its inner tables too
    own_designs: bool = False  # it is seen only in a design that has its table

    @property
    def optional(self) -> bool:
        """Whether it stays folded until it is asked for, or a design that uses it is opened."""
        return bool(self.group) or self.own_designs

    @cached_property
    def paths(self) -> list[FieldPath]:
        """Its own fields, without those that offer no choice."""
        table = field_at(Design, self.table).table if self.table else Design
        assert table
        paths = [(*self.table, key) for key in self.first]
        for key, spec in fields_of(table).items():
            if spec.kind == "table" and spec.table:
                paths += [(*self.table, key, inner) for inner in fields_of(spec.table) if self.whole]
            elif len(spec.choices) != 1 and key not in _ELSEWHERE:
                paths.append((*self.table, key))
        return list(dict.fromkeys(paths))

    def is_used(self, design: Design) -> bool:
        return value_at(design, self.table) != field_at(Design, self.table).default

    def applies(self, design: Design) -> bool:
        traits = design.traits
        if self.own_designs and value_at(design, self.table) is None:
            return False
        if self.table and not field_at(Design, self.table).applies(traits):
            return False
        return any(field_at(Design, path).applies(traits) for path in self.paths)


_PLACED = (
    Topic("design", "Design", ()),
    Topic("valve", "Valve", ("valve",), own_designs=True),
    Topic("cam", "Cam", ("cam",)),
    Topic("follower", "Follower", ("follower",)),
    Topic("loads", "Loads", ("loads",)),
    Topic("tool", "Tool and linkage", ("tool",), "Mechanism", whole=True),
    Topic("work", "Working loads", ("loads", "work"), "Mechanism"),
    Topic("guide", "Guide friction", ("loads", "guide"), "Mechanism"),
    Topic("weight", "Arm's weight", ("loads", "weight"), "Mechanism"),
    Topic("train", "Elastic train", ("train",), "Dynamics"),
    Topic("spring", "Coil spring", ("spring",), "Dynamics"),
    Topic("impact", "Impact", ("impact",), "Dynamics"),
    Topic("lubrication", "Lubrication", ("lubrication",), "Dynamics"),
    Topic("drive", "Drive", ("drive",), "Dynamics"),
    Topic("shaft", "Varying speed", ("shaft",), "Dynamics"),
    Topic("limits", "Limits", ("limits",), "Checks"),
    Topic("margins", "Margins", ("margins",), "Checks"),
    Topic("keyway", "Keyway", ("cam", "keyway"), "Manufacture", first=("standard",)),
    Topic("holes", "Hub holes", ("cam", "holes"), "Manufacture"),
    Topic("machining", "Machining error", ("machining",), "Manufacture"),
    Topic("drawing", "Drawing", ("drawing",), "Manufacture"),
)


def _unplaced(table: type[Table], path: FieldPath) -> Iterator[Topic]:
    """A table that is added to the design gets a folded form at the end, until it is given a place above."""
    for key, spec in fields_of(table).items():
        if spec.kind == "table" and spec.table:
            if not any(topic.table == (path if topic.whole and path else (*path, key)) for topic in _PLACED):
                yield Topic(".".join(map(str, (*path, key))), spec.title, (*path, key), "Other")
            yield from _unplaced(spec.table, (*path, key))


TOPICS = (*_PLACED, *_unplaced(Design, ()))


def topic_of(path: FieldPath) -> Topic:
    return next(topic for topic in TOPICS if path in topic.paths)

from dataclasses import dataclass, field, replace

import pytest

from camstudio.records import record


def family(decorator):
    @decorator
    class Tip:
        radius: float
        width: float = 2.0
        note: str = field(default="", compare=False, repr=False)

    @decorator
    class Shoe(Tip):
        pass

    @decorator
    class Knife:
        pass

    return [Tip(1), Tip(1, 2.0, "noted"), replace(Tip(1), width=3), Shoe(1), Knife(), Knife(), (1, 2.0)]


@pytest.mark.parametrize("eq", [True, False])
def test_a_record_compares_hashes_and_prints_as_a_frozen_dataclass(eq):
    def behaviour(made):
        return [[one == other for other in made] for one in made], len(set(made)), list(map(repr, made))

    ours = family(record if eq else record(eq=False))
    assert behaviour(ours) == behaviour(family(dataclass(frozen=True, eq=eq)))


def test_a_records_own_methods_are_kept():
    @record
    class Angle:
        degrees: float

        def __repr__(self):
            return f"{self.degrees}°"

    assert repr(Angle(40)) == "40°"

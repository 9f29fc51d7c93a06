"""Any file is either analysed, with finite figures, or refused in words."""

import copy
import json
import math
import random
import re
import tomllib

import pytest

import camstudio
from camstudio.design.fields import fields_of
from camstudio.design.model import Design
from camstudio.design.resources import examples
from camstudio.exchange import findings
from camstudio.motion.laws import LAWS


def value_for(spec, dice):
    if spec.kind == "choice":
        return dice.choice(spec.choices)
    if spec.kind == "table":
        return {key: value_for(each, dice) for key, each in fields_of(spec.table).items() if each.kind == "number"}
    if spec.kind == "number":
        return dice.choice([round(10 ** dice.uniform(-1, 2.3), 2)] * 6 + [10 ** dice.uniform(-6, 7), 0, -2, math.nan])
    return dice.choice(["", "steel-case-hardened", *LAWS, *LAWS])


def as_toml(value):
    """On one line. A library that keeps a file's layout takes longer to write it than camstudio does to analyse it."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {as_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def change(data, table, dice):
    """Set or remove one value, at any depth."""
    key, spec = dice.choice(list(fields_of(table).items()))
    if isinstance(inner := data.get(key), list | dict) and inner and spec.table and key != "rocker_pivot":
        change(dice.choice(inner) if isinstance(inner, list) else inner, spec.table, dice)
    elif dice.random() < 0.15:
        data.pop(key, None)
    elif key not in ("span", "lift", "format") or dice.random() < 0.2:
        data[key] = value_for(spec, dice)


@pytest.mark.parametrize("example", examples(), ids=lambda path: path.name)
def test_a_generated_file_is_analysed_or_clearly_refused(example, tmp_path):
    dice, refusals = random.Random(example.name), []
    original = tomllib.loads(example.read_text(encoding="utf-8"))
    for number in range(120):
        data, path = copy.deepcopy(original), tmp_path / f"{number}.cam.toml"
        for _ in range(dice.randint(1, 5)):
            change(data, Design, dice)
        path.write_text("".join(f"{key} = {as_toml(value)}\n" for key, value in data.items()), encoding="utf-8")
        try:
            analysis = camstudio.analyze(camstudio.load(path))
        except camstudio.DesignError as error:
            refusals.append(error)
            continue
        json.loads(findings.as_json(analysis, None), parse_constant=pytest.fail)
        assert not re.search(r"\b(nan|inf)\b", findings.as_text(analysis, None)), data
    assert 10 < len(refusals) < 110
    assert [str(error) for error in refusals if not error.field] == []

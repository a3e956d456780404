from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from types import NoneType, UnionType
from typing import NamedTuple, get_args, get_origin, get_type_hints

import pytest

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.weekly import VOLUME_GWH
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Daily, Source
from cnd_cli.publish.archive import input_snapshot
from cnd_cli.publish.archive.changes import figure_changes
from cnd_cli.settings.rule_sets import load_rules

DAY = date(2026, 2, 8)
SAMPLES = {
    str: 'Ñ "<script>"\n',
    int: 19,
    bool: True,
    Decimal: Decimal("12345678901234567890.10"),
    date: DAY,
    datetime: datetime(2026, 2, 8, 6, 30),
    Source: Source("a/b.csv", 4, 2),
}
ROW = Daily(DAY, Decimal("10087.5"), Source("v.csv", 2))


def sample(hint, blank):
    parts = [part for part in get_args(hint) if part not in (NoneType, Ellipsis)]
    if get_origin(hint) is UnionType:
        return None if blank else sample(parts[0], blank)
    if get_origin(hint) is tuple:
        return tuple(sample(part, blank) for part in parts)
    return next(iter(hint)) if issubclass(hint, Enum) else SAMPLES[hint]


def test_every_extract_of_the_catalogue_comes_back_with_its_types():
    tables = {
        extract: [
            extract.record(*(sample(h, blank) for h in get_type_hints(extract.record).values()))
            for blank in (False, True)
        ]
        for extract in CATALOGUE.values()
    }
    restored = input_snapshot.read_inputs(input_snapshot.inputs_bytes(tables))
    assert repr(list(restored.values())) == repr(list(tables.values()))


def test_a_file_with_no_rows_stays_apart_from_no_file():
    assert input_snapshot.read_inputs(input_snapshot.inputs_bytes({VOLUME_GWH: []})) == {
        VOLUME_GWH: []
    }
    assert input_snapshot.read_inputs(input_snapshot.inputs_bytes({})) == {}


def read_by_a_release_with(record, monkeypatch):
    later = replace(VOLUME_GWH, record=record)
    monkeypatch.setitem(CATALOGUE, VOLUME_GWH.name, later)
    return input_snapshot.read_inputs(input_snapshot.inputs_bytes({VOLUME_GWH: [ROW]}))[later]


def test_kept_rows_survive_fields_that_are_added_moved_or_dropped(monkeypatch):
    class Later(NamedTuple):
        region: str | None
        value: Decimal
        source: Source
        estimated: bool = False

    assert read_by_a_release_with(Later, monkeypatch) == [(None, ROW.value, ROW.source, False)]


def test_a_new_required_field_is_not_guessed(monkeypatch):
    class Later(NamedTuple):
        day: date
        region: str

    with pytest.raises(InputError, match="lack region"):
        read_by_a_release_with(Later, monkeypatch)


def test_the_hash_of_an_input_follows_its_values_and_not_its_file():
    def hashed(row):
        return input_snapshot.input_hashes({VOLUME_GWH: [row]})

    assert hashed(ROW) == hashed(Daily(DAY, Decimal("10087.500"), Source("v.parquet")))
    assert hashed(ROW) != hashed(ROW._replace(value=Decimal("10087.6")))


@pytest.mark.parametrize("name", ["default", "amended"])
def test_rules_come_back_whole(name):
    rules = load_rules(name)
    assert input_snapshot.read_rules(input_snapshot.rules_bytes(rules)) == rules


def test_kept_rules_outrank_todays_and_a_new_parameter_takes_its_default(rules):
    then = rules.with_value("hsin.threshold_pct", Decimal("85.5"))
    del then.parameters["pbp.window_days"]
    restored = input_snapshot.read_rules(input_snapshot.rules_bytes(then))
    assert restored.decimal("hsin.threshold_pct", DAY) == Decimal("85.5")
    assert restored.integer("pbp.window_days", DAY) == 7


def test_figures_are_compared_by_date_and_not_by_position():
    before = {"days": [{"date": "b", "gwh": 2.0}], "pct": 0.3, "hours": [1, 2], "ne": None}
    after = {
        "days": [{"date": "a", "gwh": 0}, {"date": "b", "gwh": 2}],
        "pct": 0.1 + 0.2,
        "hours": [1, 3],
        "ne": {"level": "alerta"},
    }
    assert [(c.name, c.before, c.after) for c in figure_changes(before, after)] == [
        ("days[a].date", None, "a"),
        ("days[a].gwh", None, 0),
        ("hours[2]", 2, 3),
        ("ne.level", None, "alerta"),
    ]

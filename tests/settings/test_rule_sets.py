from datetime import date

import pytest

from cnd_cli.core.errors import InputError
from cnd_cli.settings.rule_sets import load_rules


def rules_from(tmp_path, text):
    (tmp_path / "mine.yaml").write_text(text, encoding="utf-8")
    return load_rules(tmp_path / "mine.yaml")


def test_every_parameter_is_described_cited_and_dated(rules):
    assert all(p.description and p.reference and p.values for p in rules.parameters.values())


def test_a_dated_change_holds_from_its_day(tmp_path):
    rules = rules_from(tmp_path, "parameters:\n  hsin.threshold_pct: {2026-07-01: 85}\n")
    days = (date(2026, 6, 30), date(2026, 7, 1))
    assert [rules.decimal("hsin.threshold_pct", day) for day in days] == [90, 85]


def test_a_file_may_extend_a_named_set(tmp_path):
    rules = rules_from(tmp_path, "extends: amended\nparameters: {pbp.days_for_low: 5}\n")
    day = date(2024, 1, 1)
    assert rules.value("ne.always_superior_pct", day) == 70
    assert rules.integer("pbp.days_for_low", day) == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("parameters: {hsin.treshold_pct: 1}", "Did you mean hsin.threshold_pct"),
        ("parameters:\n  hsin.threshold_pct: 8,5", "line 2.*'8,5'"),
        ("parameters: {pbp.peak_periods: [19, 25]}", "at most 24"),
        ("parameters: {hsin.threshold_pct: {pronto: 1}}", "'pronto' is not a date"),
        ("version: 2\nparameters: {}", "Upgrade cnd"),
        ("- a list", "needs `parameters:`"),
    ],
)
def test_a_bad_rule_file_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"mine.yaml.*{message}"):
        rules_from(tmp_path, text)


def test_the_rules_command_shows_the_value_of_a_date(cnd):
    run = cnd("rules", "--rules", "amended", "--date", "2024-01-01", "--format", "json")
    values = {row["name"]: row["value"] for row in run.json["parameters"]}
    assert values["ne.always_superior_pct"] == "70"

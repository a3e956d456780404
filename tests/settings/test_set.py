"""`--set`, and the dict that Python gives for `rules`."""

import json
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli import api
from tests.released import surface

TUESDAY = "2026-02-10"


def values_of(listing):
    return {row["name"]: row["value"] for row in listing["parameters"]}


def test_every_command_that_takes_rules_takes_set():
    commands = surface.parameters()
    assert [c for c, flags in commands.items() if ("--rules" in flags) != ("--set" in flags)] == []


def test_values_of_each_type_are_set_alike_from_both(cnd):
    typed = ("hsin.threshold_pct=85.5", "pbp.peak_periods=18, 19", "ne.always_superior_pct=null")
    flags = [word for change in (*typed, "statute.suspended = no") for word in ("--set", change)]
    run = cnd("rules", "--date", "2026-09-01", "--rules", "amended", *flags, "--format", "json")
    given = {
        "extends": "amended",
        "hsin.threshold_pct": Decimal("85.5"),
        "pbp.peak_periods": [18, 19],
        "ne.always_superior_pct": None,
        "statute.suspended": False,
    }
    assert run.json == api.rules("2026-09-01", rules=given)
    plain, changed = values_of(api.rules("2026-09-01", rules="amended")), values_of(run.json)
    assert {name: value for name, value in changed.items() if value != plain[name]} == {
        "hsin.threshold_pct": "85.5",
        "pbp.peak_periods": "[18, 19]",
        "statute.suspended": "false",
    }
    assert values_of(api.rules("2023-01-01", rules=given))["ne.always_superior_pct"] == "null"


def test_a_set_value_reaches_the_result(cnd, season):
    """NE is in alerta, which article 3 makes vigilancia only while HSIN is under its threshold."""
    call = ("evaluate", season, "--date", "2026-02-03", "--format", "json")
    assert cnd(*call).json["condition"] == "vigilancia"
    assert cnd(*call, "--set", "hsin.threshold_pct=1").json["condition"] == "normal"


def test_set_goes_over_a_rule_file_and_the_last_one_wins(cnd, tmp_path):
    file = tmp_path / "mine.yaml"
    file.write_text("parameters: {study.weeks: 10, study.tail_weeks: 3}")
    flags = ("--set", "study.weeks=11", "--rules", file, "--set", "study.weeks=12")
    found = cnd("rules", *flags, "--format", "json").json
    assert [values_of(found)[f"study.{name}"] for name in ("weeks", "tail_weeks")] == ["12", "3"]
    assert found["rules"] == "mine + study.weeks=12"


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("study.facter_pct=100", "Did you mean study.factor_pct?"),
        ("tail_weeks=1", "Did you mean study.tail_weeks?"),
        ("study.factor_pct", "is not NAME=VALUE"),
        ("ne.always_superior_pct=", "is not NAME=VALUE"),
        ("study.factor_pct=101", "at most 100"),
        ("study.factor_pct=92,5", "a number with a decimal point"),
        ("study.factor_pct=nan", "a number with a decimal point"),
        ("study.weeks=1.5", "a whole number"),
        ("study.weeks=null", "a whole number"),
        ("pbp.peak_periods=[19,19]", "distinct whole numbers"),
        ("statute.suspended=maybe", "true or false"),
    ],
)
def test_a_wrong_change_is_wrong_usage(cnd, change, said):
    run = cnd("rules", "--set", change)
    assert (run.code, run.out) == (2, "")
    assert said in run.err


def test_a_wrong_dict_is_refused_with_the_nearest_name():
    with pytest.raises(api.UsageError, match=r"Did you mean study\.weeks"):
        api.rules(rules={"study.week": 3})


def test_two_rule_sets_are_refused_and_one_repeated_is_not(cnd):
    run = cnd("rules", "--rules", "amended", "--rules=default")
    assert run.code == 2
    assert "'amended', 'default'" in run.err
    assert cnd("rules", "--rules", "amended", "--rules", "amended").code == 0


def test_a_publication_keeps_its_changes_and_says_so(cnd, season, tmp_path):
    change = ("--set", "hsin.threshold_pct=1")
    where = (season, "--out", tmp_path, "--date", TUESDAY)
    assert cnd("run", *where, *change, "--files", "json,html", "--lang", "en").code == 0
    page = next(path for path in tmp_path.rglob("*.html") if "informe-martes" in str(path))
    assert "with some of its values set by the issuer" in page.read_text("utf-8")
    assert "default + hsin.threshold_pct=1" in page.with_name("manifest.json").read_text("utf-8")
    assert cnd("verify", tmp_path, "--recompute").code == 0
    # Under the usual rules, it is still judged by its own.
    assert not api.run(season, tmp_path, TUESDAY, files="json")["drift"]


def test_advice_repeats_the_changes(cnd, season, tmp_path):
    out, day = tmp_path / "archive", date(2026, 2, 3)
    run = cnd("status", season, "--out", out, "--date", day, "--set", "hsin.threshold_pct=1")
    assert "--set hsin.threshold_pct=1" in run.out
    found = api.status(season, out, day, rules={"hsin.threshold_pct": 1})
    assert "hsin.threshold_pct=1" in json.dumps(found["next"])

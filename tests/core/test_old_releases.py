"""Old arithmetic repeats old publications, and never makes a new result."""

from datetime import date

import pytest

from cnd_cli import api
from cnd_cli.core.old_releases import (
    repeats_first_release,
    repeats_release_before,
    rules_of_release,
)

SWITCH = "storage.first_release_arithmetic"
DAY = date(2026, 2, 20)


@pytest.fixture
def switched_on(tmp_path):
    path = tmp_path / "old.yaml"
    path.write_text(f"parameters:\n  {SWITCH}: true\n", encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("release", "before"),
    [("0.1.0", [True, True]), ("0.2.0", [False, True]), ("0.3.0", [False, False])],
)
def test_a_release_is_before_the_later_ones_only(rules, release, before):
    old = rules_of_release(rules, release).with_value(SWITCH, False)
    assert [repeats_release_before(old, version) for version in ("0.2", "0.3")] == before
    assert not repeats_release_before(rules, "0.3")
    assert repeats_release_before(old, "0.10")


def test_only_the_second_releases_publications_obey_the_switch(rules):
    on = rules.with_value(SWITCH, True)
    assert repeats_first_release(rules_of_release(on, "0.2.0"), DAY)
    assert not repeats_first_release(rules_of_release(rules, "0.2.0"), DAY)
    assert not repeats_first_release(rules_of_release(on, "0.3.0"), DAY)
    assert not repeats_first_release(on, DAY)


def test_a_rule_file_with_the_switch_warns_and_changes_no_table(cnd, season, switched_on):
    ask = ("thermal", season, "--date", "2026-02-20", "--format", "json")
    plain, switched = cnd(*ask), cnd(*ask, "--rules", switched_on)
    assert switched.json["days"] == plain.json["days"]
    assert SWITCH in switched.err and SWITCH not in plain.err
    called = api.thermal(season, "2026-02-20", rules=switched_on)
    assert called["days"] == plain.json["days"] and SWITCH in called["warnings"][0]

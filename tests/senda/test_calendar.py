"""Article 5's seasons and deadlines."""

import pytest

from cnd_cli.core.calendar import parse_day
from cnd_cli.senda import season_of, senda_expiry_warning
from cnd_cli.senda.deadlines import coming_deadlines
from tests.programme.helpers import bare


@pytest.mark.parametrize(
    ("day", "label", "first", "last"),
    [
        ("2026-04-30", "verano 2025-2026", "2025-12-01", "2026-04-30"),
        ("2026-05-01", "invierno 2026", "2026-05-01", "2026-11-30"),
        ("2026-11-30", "invierno 2026", "2026-05-01", "2026-11-30"),
        ("2026-12-01", "verano 2026-2027", "2026-12-01", "2027-04-30"),
        ("2028-02-29", "verano 2027-2028", "2027-12-01", "2028-04-30"),
    ],
)
def test_the_season_of_a_date(rules, day, label, first, last):
    season = season_of(rules, parse_day(day))
    assert (season.label, str(season.first_day), str(season.last_day)) == (label, first, last)


@pytest.mark.parametrize(
    ("arguments", "deadlines"),
    [
        (("2026-01-20",), ["2026-04-15", "2026-04-25", "2026-04-29"]),
        (("2026-11-30",), ["2026-11-15", "2026-11-25", "2026-11-29"]),
        (("2026-11-12", "--sent", "2026-11-10"), ["2026-11-15", "2026-11-20", "2026-11-29"]),
    ],
)
def test_the_deadlines_of_the_next_season(cnd, arguments, deadlines):
    found = cnd("senda", "calendar", "--format", "json", "--date", *arguments).json
    assert [found[f"{k}_due"] for k in ("proposals", "assumptions", "publication")] == deadlines
    assert all(day in cnd("senda", "calendar", "--date", *arguments).out for day in deadlines)


def test_proposals_sent_late_or_in_another_season(cnd):
    arguments = ("senda", "calendar", "--date", "2026-04-20", "--sent")
    assert "were late" in cnd(*arguments, "2026-04-16").err
    assert cnd(*arguments, "2025-04-16").code == 2


def test_the_senda_is_about_to_run_out(tmp_path, rules):
    data = bare(tmp_path).data
    assert senda_expiry_warning(data, rules, parse_day("2026-03-31")) is None
    warning = senda_expiry_warning(data, rules, parse_day("2026-04-01")).en
    assert "runs out on 2026-04-30" in warning
    assert "invierno 2026: proposals by 2026-04-15" in warning
    assert "ran out" in senda_expiry_warning(data, rules, parse_day("2026-05-01")).en


def test_a_senda_cut_short_asks_for_the_rest(tmp_path, rules):
    data = bare(tmp_path).senda(50, parse_day("2026-03-20")).data
    assert "rest of verano" in senda_expiry_warning(data, rules, parse_day("2026-03-06")).en


@pytest.mark.parametrize(
    ("day", "told"),
    [
        ("2026-03-31", []),
        ("2026-04-01", [("5.c", 14)]),
        ("2026-04-15", [("5.c", 0), ("5.e", 14)]),
        ("2026-04-29", [("5.e", 0)]),
        ("2026-04-30", []),
    ],
)
def test_deadlines_are_told_ahead_until_the_senda_is_there(tmp_path, rules, day, told):
    folder = bare(tmp_path)
    found = coming_deadlines(folder.data, rules, parse_day(day))
    assert [(deadline.article, deadline.days_left) for deadline in found] == told
    folder.senda(50, last=parse_day("2026-11-30"))
    assert coming_deadlines(folder.data, rules, parse_day(day)) == ()

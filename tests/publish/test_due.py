from datetime import date

import pytest

from cnd_cli.core.calendar import days
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.documents import build
from cnd_cli.publish.due import Schedule
from cnd_cli.publish.kinds import DocumentKind
from tests.publish.archive.helpers import decide, names, paste_confirmations, set_level

MONTHLY, TUESDAY, NOTICE, ASSUMPTIONS, FRIDAY, TABLE, DAILY = DocumentKind


def due(data, rules, day):
    return [item.kind for item in Schedule(data, rules).on(date.fromisoformat(day))]


@pytest.mark.parametrize(
    ("day", "kinds"),
    [
        ("2026-01-01", [MONTHLY]),
        ("2026-01-02", []),
        ("2026-01-20", []),  # a normal Tuesday
        ("2026-02-03", [TUESDAY]),  # vigilancia
        ("2026-02-06", []),
        ("2026-02-10", [TUESDAY, NOTICE, ASSUMPTIONS]),
        ("2026-02-13", [FRIDAY, TABLE]),
        ("2026-02-14", []),
        ("2026-02-15", [DAILY]),  # for the storage of the period's Monday
        ("2026-02-16", [DAILY]),
        ("2026-02-17", [TUESDAY, ASSUMPTIONS, DAILY]),  # confirmed, so no notice
        ("2026-03-01", [DAILY]),  # no monthly report in riesgo
        ("2026-03-03", [TUESDAY, ASSUMPTIONS, DAILY]),  # no_aplica does not end the period
        ("2026-03-06", [FRIDAY, TABLE, DAILY]),
        ("2026-03-16", [DAILY]),
        (
            "2026-03-17",
            [TUESDAY, DAILY],
        ),  # the return to normal; its storage was ordered on the eve
        ("2026-03-18", [DAILY]),  # the closing follow-up
        ("2026-03-19", []),
        ("2026-03-20", []),
        ("2026-03-24", []),
        ("2026-04-01", [MONTHLY]),
    ],
)
def test_what_is_due_through_a_season(season_data, rules, day, kinds):
    assert due(season_data, rules, day) == kinds


def test_the_notice_is_repeated_until_creg_confirms(data, rules):
    decide(data)
    unconfirmed = open_folder(data)
    assert due(unconfirmed, rules, "2026-02-17") == [TUESDAY, NOTICE, ASSUMPTIONS]
    assert due(unconfirmed, rules, "2026-03-03") == [TUESDAY]
    assert due(unconfirmed, rules, "2026-03-06") == []


def test_a_friday_back_to_normal_has_no_table_unless_confirmed(data, rules):
    set_level(data, "2026-02-12", 70)
    assert due(open_folder(data), rules, "2026-02-13") == [FRIDAY, TABLE]
    decide(data)
    assert due(open_folder(data), rules, "2026-02-13") == [FRIDAY]


def test_the_monthly_report_waits_for_a_normal_state_within_its_term(data, rules):
    set_level(data, "2026-01-25", 64.4)
    set_level(data, "2026-02-01", 70)
    schedule = Schedule(open_folder(data), rules)
    week = [item for day in days(date(2026, 2, 1), date(2026, 2, 7)) for item in schedule.on(day)]
    assert [(item.day.day, item.kind, item.deadline.day) for item in week] == [
        (3, MONTHLY, 5),
        (3, TUESDAY, 3),
    ]


def test_nothing_is_due_during_rationing(data, rules):
    decide(data, ("2026-02-12", "confirmacion_riesgo"), ("2026-02-19", "inicio_racionamiento"))
    rationed = open_folder(data)
    assert [due(rationed, rules, f"2026-02-{day}") for day in (18, 19, 20, 24)] == [
        [DAILY],
        [],
        [],
        [],
    ]


def test_a_switch_drops_the_daily_report_of_the_eve(season_data, rules):
    switched = rules.with_value("publication.daily_report_on_eve", False)
    assert due(season_data, switched, "2026-02-15") == []


@pytest.mark.parametrize(
    ("confirmed", "expected"),
    [
        (5, {5: [ASSUMPTIONS], 6: [TABLE], 8: [DAILY]}),
        (7, {7: [ASSUMPTIONS, TABLE], 8: [DAILY]}),
        (8, {8: [ASSUMPTIONS, TABLE, DAILY]}),
    ],
)
def test_a_confirmation_in_a_week_of_vigilancia_makes_them_due(data, rules, confirmed, expected):
    decide(data, (f"2026-02-0{confirmed}", "confirmacion_riesgo"))
    opened = open_folder(data)
    found = {day: due(opened, rules, f"2026-02-0{day}") for day in range(4, 9)}
    assert {day: kinds for day, kinds in found.items() if kinds} == expected


@pytest.mark.parametrize(
    ("ended", "tables"), [(21, [21, 27]), (23, [23, 27]), (25, [25, 27]), (27, [26, 27])]
)
def test_the_week_in_which_rationing_ends_gets_one_table(data, rules, ended, tables):
    rationing = ("2026-02-19", "inicio_racionamiento"), (f"2026-02-{ended}", "fin_racionamiento")
    decide(data, ("2026-02-12", "confirmacion_riesgo"), *rationing)
    opened = open_folder(data)
    assert [d for d in range(19, 29) if TABLE in due(opened, rules, f"2026-02-{d}")] == tables


def test_a_friday_that_first_finds_the_risk_notifies_creg(data, rules):
    set_level(data, "2026-02-05", 58.8)  # Under the senda's 61.06 % by more than X, 2.19 points.
    season_data = open_folder(data)
    switched = rules.with_value("check.friday_after_vigilancia", True)
    assert due(season_data, switched, "2026-02-06") == [NOTICE, ASSUMPTIONS, FRIDAY, TABLE]
    notice = build(NOTICE, date(2026, 2, 6), season_data, switched).as_json()
    assert notice["confirmation_due"] is None
    assert notice["risk_period_start_if_confirmed"] == date(2026, 2, 9)


def test_a_run_publishes_the_notice_of_that_friday(run, data, out, tmp_path):
    set_level(data, "2026-02-05", 58.8)
    switched = tmp_path / "rules.yaml"
    switched.write_text("parameters:\n  check.friday_after_vigilancia: true\n", encoding="utf-8")
    # So sharp a fall is doubted first.
    paste_confirmations(data, run("2026-02-06", "--rules", switched))
    assert run("2026-02-06", "--rules", switched).code == 0
    assert [name for name in names(out) if "aviso" in name] == ["2026-02-06-aviso-creg"]

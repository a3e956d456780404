"""Which supuestos.csv a table uses, and which it refuses."""

import pytest

from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.core.errors import InputError
from cnd_cli.core.old_releases import rules_of_release
from cnd_cli.programme import thermal_table
from tests.programme.helpers import (
    FRIDAY,
    MONDAY,
    SUNDAY,
    THURSDAY,
    TUESDAY,
    bare,
    said,
    steady,
    thermal,
)
from tests.programme.helpers import WEEK as WEEK_DAYS


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({MONDAY: None}, "no assumptions for 2026-03-09"),
        ({FRIDAY + DAY: None}, "no assumptions for 2026-03-07"),
        ({FRIDAY: None, SUNDAY: None}, "no assumptions for 2026-03-06, 2026-03-15"),
        (dict.fromkeys(WEEK_DAYS), "no assumptions for 2026-03-09 to 2026-03-15"),
        ({FRIDAY: (100, 200, 20, 10, "")}, "line 2: Termica_GWh of 2026-03-06 is empty"),
        ({MONDAY: (-7.5, 200, 20, 10, "")}, r"line 5(?=.*2026-03-09)(?=.*Aportes_GWh).*-7\.5"),
        ({FRIDAY: (100, 200, 20, 10, -3)}, r"line 2(?=.*2026-03-06)(?=.*Termica_GWh).*-3"),
        ({MONDAY: (100, 200, 230, 10, "")}, r"2026-03-09, Otras_GWh is 30\.000 GWh above"),
        ({FRIDAY: (100, 200, 20, 10, 185)}, r"2026-03-06, .* are 5\.000 GWh above"),
    ],
)
def test_bad_assumptions_name_the_day_and_the_amount(tmp_path, rules, changes, message):
    with pytest.raises(InputError, match=message):
        thermal_table(steady(tmp_path, 30).supuestos(changes).data, rules, FRIDAY)


@pytest.mark.parametrize("weeks_off", [-5, -1, 1, 5])
def test_a_file_for_another_week_is_passed_over(tmp_path, rules, weeks_off):
    shift = WEEK * weeks_off
    folder = steady(tmp_path).supuestos(first=TUESDAY + shift, monday=MONDAY + shift)
    table = thermal_table(folder.data, rules, FRIDAY)
    assert not table.assumptions.approved
    assert "not for the week of 2026-03-09" in said(table)


def test_last_weeks_file_with_zeros_for_empty_cells_is_passed_over(tmp_path, rules):
    zeros = {day - WEEK: (100, 200, 20, 10, 0) for day in WEEK_DAYS}
    folder = steady(tmp_path).supuestos(zeros, TUESDAY - WEEK, MONDAY - WEEK)
    assert not thermal_table(folder.data, rules, FRIDAY).assumptions.approved
    table = thermal_table(folder.supuestos(name="supuestos_2.csv").data, rules, FRIDAY)
    assert (thermal(table.days), table.assumptions.files) == ([50] * 7, ("supuestos_2.csv",))


def test_the_files_of_consecutive_weeks_live_together(tmp_path, rules):
    folder = bare(tmp_path).supuestos(first=TUESDAY)
    before, after = {FRIDAY: (1, 300, 0, 0, "")}, {SUNDAY: (1, 300, 0, 0, 77)}
    folder.supuestos(before, TUESDAY - WEEK, MONDAY - WEEK, "supuestos_antes.csv")
    folder.supuestos(after, TUESDAY + WEEK, MONDAY + WEEK, "supuestos_luego.csv")
    table = thermal_table(folder.data, rules, FRIDAY)
    assert (thermal(table.days), table.assumptions.files) == ([50] * 7, ("supuestos.csv",))


def test_two_versions_of_one_week_are_refused(tmp_path, rules):
    folder = bare(tmp_path).supuestos()
    folder.supuestos({FRIDAY + DAY: (100, 200, 20, 10, 60)}, name="supuestos_2.csv")
    with pytest.raises(InputError, match=r"(?=.*supuestos\.csv)(?=.*supuestos_2).*2026-03-07"):
        thermal_table(folder.data, rules, FRIDAY)


def test_thermal_within_the_week_is_ignored_aloud(tmp_path, rules):
    folder = bare(tmp_path).supuestos(dict.fromkeys(WEEK_DAYS, (100, 200, 20, 10, 99)))
    table = thermal_table(folder.data, rules, FRIDAY)
    assert thermal(table.days) == [50] * 7
    assert "ignored on 2026-03-09 to 2026-03-15" in said(table)


APPROVAL = "- {fecha: 2026-03-05, tipo: aprobacion_supuestos, referencia: Acta 7}"


def test_an_approval_with_no_file_is_of_tuesdays_proposal(tmp_path, rules):
    # Inflows leap after Tuesday, which only a new proposal would see.
    history = days(THURSDAY - 99 * DAY, THURSDAY)
    inflows = {day: 100 if day < TUESDAY else 300 for day in history}
    folder = steady(tmp_path).series("AporEner", inflows)
    assert thermal(thermal_table(folder.data, rules, FRIDAY).days) != [50] * 7
    table = thermal_table(folder.decisions(APPROVAL).data, rules, FRIDAY)
    assert (thermal(table.days), table.start.day) == ([50] * 7, THURSDAY)
    assert table.assumptions.approved and table.assumptions_approval.reference == "Acta 7"
    assert "proposed on 2026-03-03" in said(table)
    old = thermal_table(folder.data, rules_of_release(rules, "0.2.0"), FRIDAY)
    assert thermal(old.days) != [50] * 7 and "no supuestos.csv holds them" in said(old)


def test_an_edited_file_is_what_an_approval_approves(tmp_path, rules):
    folder = steady(tmp_path).supuestos(dict.fromkeys(WEEK_DAYS, (110, 200, 20, 10, "")))
    table = thermal_table(folder.decisions(APPROVAL).data, rules, FRIDAY)
    assert (thermal(table.days), table.assumptions_approval.reference) == ([40] * 7, "Acta 7")


def test_a_day_measured_since_the_proposal_takes_its_real_values(tmp_path, rules):
    # Thursday's volume is late, and its inflows were 70 GWh above those approved.
    history = days(THURSDAY - 99 * DAY, THURSDAY - DAY)
    folder = steady(tmp_path).decisions(APPROVAL)
    folder.series("VoluUtilDiarEner", {d: 6000 + 40 * (THURSDAY - d).days for d in history})
    folder.series("AporEner", dict.fromkeys(history, 100) | {THURSDAY: 170})
    assert thermal(thermal_table(folder.data, rules, FRIDAY).days) == [40] * 7


@pytest.mark.parametrize("in_week", ["", 0, 99])
@pytest.mark.parametrize("first", [FRIDAY + DAY, MONDAY])
def test_the_days_before_a_file_starts_are_proposed_aloud(tmp_path, rules, first, in_week):
    wetter = dict.fromkeys(WEEK_DAYS, (110, 200, 20, 10, in_week))
    table = thermal_table(steady(tmp_path).supuestos(wetter, first).data, rules, FRIDAY)
    assert (thermal(table.days), table.assumptions.files) == ([40] * 7, ("supuestos.csv",))
    assert table.warnings[0].en.startswith("The assumptions of 2026-03-06")


def test_with_no_history_the_error_says_what_the_file_lacks(tmp_path, rules):
    folder = bare(tmp_path)
    with pytest.raises(InputError, match="no assumptions for 2026-03-06 to 2026-03-08"):
        thermal_table(folder.supuestos(first=MONDAY).data, rules, FRIDAY)
    with pytest.raises(InputError, match="not for the week of 2026-03-09"):
        thermal_table(folder.supuestos(None, MONDAY + DAY, MONDAY + WEEK).data, rules, FRIDAY)


def test_next_weeks_file_may_start_before_this_weeks_monday(tmp_path, rules):
    """As it does when Tuesday's last volume is Saturday's."""
    measured = {MONDAY - DAY: (90, 190, 20, 10, 61)}
    folder = bare(tmp_path).supuestos()
    folder.supuestos(measured, MONDAY - DAY, MONDAY + WEEK, "supuestos_luego.csv")
    table = thermal_table(folder.data, rules, FRIDAY)
    assert (thermal(table.days), table.assumptions.files) == ([50] * 7, ("supuestos.csv",))


def test_one_long_file_with_thermal_on_every_day_serves(tmp_path, rules):
    folder = bare(tmp_path).supuestos(first=TUESDAY - WEEK, monday=MONDAY + 3 * WEEK)
    assert thermal(thermal_table(folder.data, rules, FRIDAY).days) == [50] * 7

"""Rivers and reservoirs that are renamed, join, retire or run dry."""

from datetime import date, timedelta

import pytest

from cnd_cli.core.catalogue.weekly import INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.errors import InputError
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.xm import waters
from tests.extracts.xm.helpers import csv_bytes, july, values, warnings, workbook_bytes, write_table

HEADER = ["Fecha", "Nombre Río", "Aportes Caudal m3/s", "Aportes Energía kWh"]
# 60 GWh in all.
LARGEST = {"A. SAN LORENZO": 10, "BATA": 10, "GRANDE": 10, "GUAVIO": 10, "NARE": 20}
FIRST = july(1)
IN_2003 = date(2003, 3, 1)


def rows_of(*stretches, first=FIRST):
    """Each stretch is a number of days and its rivers' GWh, or their flow and GWh."""
    days = [rivers for count, rivers in stretches for _ in range(count)]
    return [
        [first + timedelta(days=n), name, flow, gwh and gwh * 10**6]
        for n, rivers in enumerate(days)
        for name, value in rivers.items()
        for flow, gwh in [value if isinstance(value, tuple) else (5, value)]
    ]


def summed(folder, *stretches, first=FIRST):
    write_table(folder / "aportes.csv", HEADER, rows_of(*stretches, first=first))
    data = open_folder(folder)
    return list(values(data, INFLOWS_GWH).values()), warnings(data)


def without(rivers, name):
    return {other: gwh for other, gwh in rivers.items() if other != name}


@pytest.mark.parametrize("days_before", [1, 20])
def test_a_renaming_that_no_list_knows_loses_no_day(tmp_path, days_before):
    old, new = {"UNO": 70, "VIEJO": 30}, {"UNO": 70, "NUEVO": 30}
    totals, told = summed(tmp_path, (days_before, old), (2, new))
    assert totals == [100] * (days_before + 2)
    assert "NUEVO 30.0 GWh (30.0 % of the total) and VIEJO 30.0 GWh" in told


def test_a_trickle_does_not_pass_for_a_large_river_renamed(tmp_path):
    totals, told = summed(tmp_path, (3, {"UNO": 70, "DOS": 30}), (2, {"UNO": 70, "HILO": 1}))
    assert 71 not in totals
    assert "DOS 30.0 GWh" in told


def test_a_known_renaming_is_one_river(tmp_path):
    both = {"PORCE II": 0, "PORCE2 CP": 7}
    stretches = [
        (2, LARGEST | {"PORCE II": 6}),
        (1, LARGEST | both),
        (2, LARGEST | {"Porce2 CP": 7}),
    ]
    totals, told = summed(tmp_path, *stretches, first=IN_2003)
    assert totals == [66, 66, 67, 67, 67]
    assert "PORCE" not in told


@pytest.mark.parametrize(("days", "totals"), [(7, []), (8, [65] * 8)])
def test_two_names_side_by_side_are_two_rivers_after_a_week(tmp_path, days, totals):
    found, told = summed(tmp_path, (days, LARGEST | {"NARE CP": 5}), first=IN_2003)
    assert found == totals
    assert "NARE" in told


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(("days_without", "are_summed"), [(7, False), (8, True)])
def test_a_week_away_at_an_end_is_a_gap_and_more_is_a_change(
    tmp_path, step, days_without, are_summed
):
    rest = {"UNO": 50, "DOS": 30}
    totals, told = summed(tmp_path, *[(3, rest | {"TRES": 5}), (days_without, rest)][::step])
    assert totals[::step] == [85] * 3 + [80] * days_without * are_summed
    assert "TRES 5.0 GWh (6.1 % of the total)" in told


def test_months_away_between_two_rows_have_no_sum(tmp_path):
    rest = {"UNO": 50, "DOS": 30}
    whole = (1, rest | {"TRES": 5})
    assert summed(tmp_path, whole, (90, rest), whole)[0] == [85, 85]


def test_a_main_river_does_not_retire(tmp_path):
    totals, told = summed(tmp_path, (2, LARGEST), (30, without(LARGEST, "NARE")), first=IN_2003)
    assert totals == [60, 60]
    assert "Usual weight: NARE 20.0 GWh" in told


def test_a_main_river_may_go_by_a_name_that_is_not_known(tmp_path):
    totals, told = summed(tmp_path, (2, without(LARGEST, "NARE") | {"ALTO": 20}), first=IN_2003)
    assert totals == [60, 60]
    assert "ALTO 20.0 GWh (33.3 % of the total) and NARE" in told


def test_a_river_only_presumed_for_its_year_is_told_and_voids_nothing(tmp_path):
    totals, told = summed(tmp_path, (1, LARGEST), first=IN_2003)
    assert totals == [60]
    assert "the sums are low by about BOGOTA N.R." in told
    assert summed(tmp_path, (1, LARGEST), first=date(2010, 1, 1))[0] == []


def test_a_river_that_is_not_known_is_added_and_weighed(tmp_path):
    rivers = {
        name.replace(",", " "): 1
        for name, water in waters.roster(False).waters.items()
        if water.gwh
    }
    totals, told = summed(tmp_path, (1, rivers | {"OTRO MAS": 2}))
    assert totals == [len(rivers) + 2]
    assert "cnd does not know OTRO MAS 2.0 GWh" in told


@pytest.mark.parametrize(
    ("name", "flow", "is_zero"),
    [("TRES", 0, True), ("TRES", 0.5, False), ("DESV. X", 0.5, True), ("DESV. X", 40, False)],
)
def test_an_empty_energy_is_zero_only_with_no_flow(tmp_path, name, flow, is_zero):
    rest = {"UNO": 50, "DOS": 30}
    totals, _ = summed(tmp_path, (1, rest | {name: 5}), (1, rest | {name: (flow, None)}))
    assert totals == [85] + [80] * is_zero


def test_a_river_in_dispute_on_every_day_leaves_no_sum_and_one_warning(tmp_path):
    write_table(tmp_path / "otra.csv", HEADER, rows_of((20, {"TRES": 6})))
    totals, told = summed(tmp_path, (20, {"UNO": 50, "DOS": 30, "TRES": 5}))
    assert (totals, told.count("two values for TRES")) == ([], 1)


def test_a_bad_row_stops_only_a_day_that_needs_the_sum(tmp_path):
    rows = rows_of((3, {"UNO": 50, "DOS": 30}))
    rows[0][3] = rows[2][3] = "#REF!"
    write_table(tmp_path / "aportes.csv", HEADER, rows)
    write_table(tmp_path / "AporEner.csv", ["Value", "Date"], [[9e7, july(1)]])
    data = open_folder(tmp_path)
    assert [data.one(INFLOWS_GWH, july(day)).value for day in (1, 3)] == [90, 80]
    with pytest.raises(InputError, match=r"aportes.csv, line 4: .*#REF!"):
        data.one(INFLOWS_GWH, july(2))


def test_each_sheet_of_a_workbook_is_read(tmp_path):
    halves = {
        f"SEM{n}": [HEADER, *rows_of((1, {"UNO": 50, "DOS": n}), first=july(n))] for n in (1, 2)
    }
    (tmp_path / "aportes.xlsx").write_bytes(workbook_bytes(halves))
    assert values(open_folder(tmp_path), INFLOWS_GWH) == {july(1): 51, july(2): 52}


def test_reservoirs_whose_accents_are_lost(tmp_path):
    names = [name for basin in waters.basins() for name in basin.reservoirs]
    header = ["Fecha", "Nombre Embalse", "Volumen ?til Diario Energ?a kWh"]
    rows = [[july(1), name.replace("Ñ", "?"), 10**8] for name in names]
    (tmp_path / "reservas.csv").write_bytes(csv_bytes(header, rows))
    data = open_folder(tmp_path)
    assert values(data, VOLUME_GWH) == {july(1): 100 * len(names)}
    assert len(data.warnings) == 1


def test_the_basins_and_groups_name_the_listed_reservoirs():
    roster = waters.roster(are_reservoirs=True)
    drawn_on = sorted(name for basin in waters.basins() for name in basin.reservoirs)
    assert drawn_on == sorted(name for name, water in roster.waters.items() if water.gwh)
    assert {name for members in roster.groups.values() for name in members} <= set(drawn_on)

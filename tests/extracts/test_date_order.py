"""No single row decides whether the day or the month comes first."""

from datetime import date, timedelta

import pytest

from cnd_cli.core.catalogue.weekly import MAINTENANCE, SENDA
from cnd_cli.core.errors import InputError
from cnd_cli.core.read_options import DateOrder, ReadOptions
from cnd_cli.core.schema import Column, Kind
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.tabular.origin import TableOrigin
from cnd_cli.extracts.tabular.table import TypedTable
from tests.extracts.helpers import read, save, workbook

HEADER = "Recurso,Inicio,Fin,MW\n"
AMBIGUOUS = "A,02/01/2026,09/01/2026,10\nB,07/03/2026,10/03/2026,10\n"
SHOWN = "A,15/01/2026,19/01/2026,10\nB,07/03/2026,10/03/2026,10\nD,20/04/2026,21/04/2026,10\n"
MARCH_7, FEBRUARY_18 = date(2026, 3, 7), date(2026, 2, 18)


@pytest.mark.parametrize("given", [None, DateOrder.DMY])
@pytest.mark.parametrize("others", [AMBIGUOUS, SHOWN])
@pytest.mark.parametrize("end", ["02/20/2026", "2026-02-20"])
def test_one_row_in_the_other_order_is_refused_alone(tmp_path, others, end, given):
    files = {"m.csv": f"{HEADER}C,02/18/2026,{end},10\n{others}"}
    data = open_folder(save(tmp_path, files), ReadOptions(date_order=given))
    assert data.rows_for(MAINTENANCE, MARCH_7, MARCH_7)[1].start.date() == MARCH_7
    with pytest.raises(InputError, match="line 2: Inicio is '02/18/2026', with the month first"):
        data.rows_for(MAINTENANCE, FEBRUARY_18, FEBRUARY_18)


def test_one_row_does_not_turn_a_month_first_file(tmp_path):
    lines = "A,03/02/2026,03/06/2026,10\nB,03/07/2026,03/10/2026,10\nC,18/03/2026,2026-03-20,10\n"
    with pytest.raises(InputError, match=r"line 4: Inicio is '18/03/2026'.*--date-order"):
        read(tmp_path, MAINTENANCE, {"m.csv": HEADER + lines})


@pytest.mark.parametrize(
    ("order", "form"),
    [(DateOrder.DMY, "{1:02}/{0:02}/2026"), (DateOrder.MDY, "{0:02}/{1:02}/2026")],
)
@pytest.mark.parametrize(
    ("odd", "problem"),
    [((13, 3), "but the file is read with"), ((2, 30), "not a date"), ((0, 0), "not a date")],
)
def test_an_odd_date_under_the_option_stops_only_its_own_day(tmp_path, order, form, odd, problem):
    cells = [form.format(*pair) for pair in [(3, 10), (3, 11), odd, (3, 13), (3, 14)]]
    files = {"s.csv": "Fecha,Senda_pct\n" + "".join(f"{cell},70\n" for cell in cells)}
    data = open_folder(save(tmp_path, files), ReadOptions(date_order=order))
    assert [data.one(SENDA, date(2026, 3, day)).source.line for day in (10, 11, 14)] == [2, 3, 6]
    with pytest.raises(InputError, match=f"line 4: Fecha is '{cells[2]}', .*{problem}"):
        data.one(SENDA, date(2026, 3, 12))


def test_the_option_is_never_overruled(tmp_path):
    files = {"s.csv": "Fecha,Senda_pct\n03/12/2026,70\n03/13/2026,70\n03/14/2026,70\n"}
    assert read(tmp_path, SENDA, files)[0][0][0] == date(2026, 3, 12)
    with pytest.raises(InputError, match=r"line 3.*but --date-order is dmy"):
        open_folder(tmp_path, ReadOptions(date_order=DateOrder.DMY)).has(SENDA)


@pytest.mark.parametrize("cells", [["01/02/2024", "01/03/2024"], ["02/01/2024", "03/01/2024"]])
def test_months_are_read_in_the_order_that_gives_their_first_days(cells):
    table = TypedTable(TableOrigin("f"), ["Mes"], [cells], [2, 3])
    assert table.values(Column("Mes", Kind.MONTH)) == [date(2024, 2, 1), date(2024, 3, 1)]


@pytest.mark.parametrize("count", [20, 365])
@pytest.mark.parametrize("kind", ["dates", "sorted", "text"])
def test_dates_that_a_spreadsheet_half_swapped_are_refused(tmp_path, count, kind):
    days = [date(2025, 3, 1) + timedelta(n) for n in range(count)]
    cells = [f"{d:%d/%m/%Y}" if d.day > 12 else date(d.year, d.day, d.month) for d in days]
    if kind == "sorted":
        cells.sort(key=lambda cell: (isinstance(cell, str), str(cell)))
    rows = [[str(cell) if kind == "text" else cell, 70] for cell in cells]
    with pytest.raises(InputError, match=r"s\.xlsx.*swaps the day and month"):
        read(tmp_path, SENDA, {"s.xlsx": workbook([["Fecha", "Senda_pct"], *rows])})


@pytest.mark.parametrize("last_converted", [12, 14])
def test_dates_may_go_on_as_text(tmp_path, last_converted):
    days = [date(2025, 3, n) for n in range(1, 18)]
    rows = [[day if day.day <= last_converted else f"{day:%d/%m/%Y}", 70] for day in days]
    found, _ = read(tmp_path, SENDA, {"s.xlsx": workbook([["Fecha", "Senda_pct"], *rows])})
    assert [row[0] for row in found] == days

"""The same table, as people and programs save it."""

import io
from datetime import date, datetime
from decimal import Decimal

import pandas
import pytest

from cnd_cli.core.catalogue.weekly import (
    INFLOWS_GWH,
    MAINTENANCE,
    SENDA,
    THERMAL_PLANTS,
    VOLUME_GWH,
)
from cnd_cli.core.errors import InputError
from cnd_cli.core.read_options import DateOrder, DecimalMark
from tests.extracts.helpers import read, workbook

HEADER = "Fecha,Senda_pct,GT_Senda_GWh"
CLEAN = f"{HEADER}\n2026-08-12,74.52,43.765\n2026-08-13,74.6,43.765\n"
DAYS = (date(2026, 8, 12), date(2026, 8, 13))
CELLS = [HEADER.split(","), [DAYS[0], 74.52, 43.765], [DAYS[1], 74.6, 43.765]]
EXPECTED = [
    (DAYS[0], Decimal("74.52"), Decimal("43.765")),
    (DAYS[1], Decimal("74.6"), Decimal("43.765")),
]
COLOMBIAN = CLEAN.replace(",", ";").replace(".", ",")


def dated(first, second):
    return CLEAN.replace("2026-08-13", second).replace("2026-08-12", first)


def parquet(**types):
    frame = pandas.read_csv(io.StringIO(CLEAN), parse_dates=["Fecha"]).astype(types)
    return frame.set_axis([7, 9]).to_parquet()


FORMS = {
    "BOM.csv": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs.txt": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark.csv": CLEAN.encode("utf-16-le"),
    "Windows-1252 title.CSV": ("Estación de invierno\n\n" + CLEAN).encode("cp1252"),
    "decimal commas.csv": COLOMBIAN,
    "sep line.csv": "sep=;\n" + COLOMBIAN,
    "percent signs.csv": CLEAN.replace("74.52", "74.52 %").replace("74.6", "74.6%"),
    "day first.csv": dated("12/08/2026", "13/08/2026"),
    "month first.csv": dated("8/12/26", "8/13/26"),
    "Spanish months.csv": dated("miércoles 12 de agosto de 2026", "13-ago.-26"),
    "Excel serials.csv": dated("46246", "46247"),
    "times.csv": dated("2026-08-12T00:00:00.0000000Z", "13/08/2026 12:00:00 a. m."),
    "instants.csv": dated("2026-08-13T02:00:00Z", "2026-08-13T05:00:00+00:00"),
    "loose headers.csv": CLEAN.replace(HEADER, " FECHA , Sénda (%),gt senda [GWh]"),
    "blank rows.csv": CLEAN.replace("\n", "\n,,\n \n"),
    "pandas index.csv": pandas.read_csv(io.StringIO(CLEAN)).to_csv(),
    "units row.csv": CLEAN.replace(HEADER, HEADER + "\nfecha,%,GWh"),
    "two pasted together.csv": CLEAN + CLEAN,
    "comments.csv": "# a, b\n" + CLEAN + "# 2026-08-14,1,1\n",
    "plain.xlsx": workbook(CELLS),
    "offset under a title.xlsx": workbook([["Senda"], [], *CELLS], top=3, left=2),
    "cells formatted as percent.xlsx": workbook(
        [CELLS[0], [DAYS[0], 0.7452, 43.765], [DAYS[1], 0.746, 43.765]]
    ),
    "a workbook renamed.csv": workbook(CELLS),
    "timestamps.parquet": parquet(Fecha="datetime64[ns]"),
    "single precision.parquet": parquet(Senda_pct="float32", GT_Senda_GWh="float32"),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_clean_result(tmp_path, name):
    assert read(tmp_path, SENDA, {name: FORMS[name]}) == (EXPECTED, [])


@pytest.mark.parametrize(
    "value", ['"190,123,456.5"', '"190.123.456,5"', "190 123 456.5", "1.901234565E+08"]
)
def test_thousands_separators(tmp_path, value):
    rows, _ = read(tmp_path, INFLOWS_GWH, {"AporEner.csv": f"Id,Value,Date\n,{value},2026-08-12"})
    assert rows == [(DAYS[0], Decimal("190.1234565"))]


def test_one_cell_settles_its_whole_column(tmp_path):
    rows, _ = read(tmp_path, THERMAL_PLANTS, {"t.csv": "Recurso;CEN_MW\nA;1.234\nB;450,5\n"})
    assert [row[1] for row in rows] == [1234, Decimal("450.5")]


def test_an_ambiguous_number_names_the_option_that_settles_it(tmp_path):
    files = {"t.csv": "Recurso;CEN_MW\nA;1.234\nB;450\n"}
    with pytest.raises(InputError, match=r"t.csv, line 2: CEN_MW is '1.234'.*--decimal"):
        read(tmp_path, THERMAL_PLANTS, files)
    for mark, expected in ((DecimalMark.COMMA, 1234), (DecimalMark.POINT, Decimal("1.234"))):
        assert read(tmp_path, THERMAL_PLANTS, files, decimal=mark)[0][0][1] == expected


def test_between_commas_a_lone_point_is_decimal_with_a_warning(tmp_path):
    rows, warnings = read(tmp_path, THERMAL_PLANTS, {"t.csv": "Recurso,CEN_MW\nA,1.234\n"})
    assert rows[0][1] == Decimal("1.234")
    assert "--decimal" in warnings[0]


def test_an_ambiguous_date_names_the_option_that_settles_it(tmp_path):
    files = {"senda.csv": dated("03/04/2026", "03/05/2026")}
    with pytest.raises(InputError, match=r"line 2: Fecha is '03/04/2026'.*--date-order"):
        read(tmp_path, SENDA, files)
    for order, expected in ((DateOrder.DMY, date(2026, 4, 3)), (DateOrder.MDY, date(2026, 3, 4))):
        assert read(tmp_path, SENDA, files, date_order=order)[0][0][0] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (COLOMBIAN.replace("74,6", "74.6"), "line 3: Senda_pct is '74.6'.*other decimal mark"),
        (dated("13/08/2026", "08/14/2026"), "line 3: Fecha is '08/14/2026'.*one order"),
        (dated("2026-02-30", "2026-03-01"), "line 2: Fecha is '2026-02-30', which is not a date"),
        (dated("0026-08-12", "2026-08-13"), "line 2.*outside the years 1900 to 2199"),
        (CLEAN.replace("74.6", "74,6"), "line 3: 4 values under a header of 3"),
        (
            CLEAN.replace("74.6", "inf"),
            "line 3: Senda_pct is 'inf' on 2026-08-13, which is not a number",
        ),
        (CLEAN.replace("74.52", '"74.52'), "line 2: a quote is never closed"),
        (CLEAN.replace("74.", "0.74"), "look like fractions"),
        (CLEAN.replace("43.765", "43765000"), "line 2.*another unit"),
        (CLEAN.replace(HEADER, HEADER + "\nfecha,%,MWh"), "line 2"),
        (CLEAN.replace("Senda_pct", "Nivel"), "has no column Senda_pct"),
        (CLEAN.replace("GT_Senda_GWh", "senda %"), "two columns are called"),
        ("", "no header of senda"),
        ("\0\1\2\xff" * 9 + "a" * 99, "not text"),
    ],
)
def test_a_bad_file_is_named_with_its_line_and_value(tmp_path, text, message):
    with pytest.raises(InputError, match=f"senda.csv.*{message}"):
        read(tmp_path, SENDA, {"senda.csv": text})


@pytest.mark.parametrize(
    ("text", "warning", "count"),
    [
        (CLEAN.replace("74.6", ""), "line 3: Senda_pct is empty", 1),
        (CLEAN + "Total,149.12,87.53\n", "line 4: a row of totals", 2),
        (CLEAN + "Fuente: XM\n", "line 4: 'Fuente: XM' is taken for a note", 2),
        ("2026-08-11,74.4,43.765\n" + CLEAN, "line 1: this looks like data", 2),
        (CLEAN.replace("GT_Senda_GWh", "GT"), "If it is GT_Senda_GWh, rename it", 2),
    ],
)
def test_nothing_is_left_out_in_silence(tmp_path, text, warning, count):
    rows, warnings = read(tmp_path, SENDA, {"senda.csv": text})
    assert len(rows) == count
    assert warning in warnings[0]


def test_names_keep_their_accents_and_signs(tmp_path):
    text = b"Recurso,CEN_MW\n#panic(),1\nNA,2\n" + "CAÑÓN,3\n".encode("cp1252")
    rows, _ = read(tmp_path, THERMAL_PLANTS, {"t.csv": text + "PEÑÓN,4\n'=1+1,5\n".encode()})
    assert {row[0] for row in rows} == {"#panic()", "NA", "CAÑÓN", "PEÑÓN", "=1+1"}


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (date(2026, 7, 20), date(2026, 7, 21), datetime(2026, 7, 22)),
        (datetime(2026, 7, 20, 6), datetime(2026, 7, 20, 18), datetime(2026, 7, 20, 18)),
        ("20/07/2026 6:00 a. m.", "20/07/2026 6:30 p. m.", datetime(2026, 7, 20, 18, 30)),
        ("2026-07-20 00:00", "2026-07-21 00:00", datetime(2026, 7, 21)),
        ("2026-07-20 08:00", "2026-07-20 24:00", datetime(2026, 7, 21)),
    ],
)
def test_the_end_of_a_maintenance(tmp_path, start, end, expected):
    book = workbook([["Recurso", "Inicio", "Fin", "MW"], ["A", start, end, 10]])
    assert read(tmp_path, MAINTENANCE, {"m.xlsx": book})[0][0][2] == expected


@pytest.mark.parametrize(("hour", "last_day"), [(0, 22), (6, 21)])
def test_midnight_in_parquet_is_a_time_where_other_rows_have_times(tmp_path, hour, last_day):
    starts = [datetime(2026, 7, 20), datetime(2026, 8, 20, hour)]
    ends = [datetime(2026, 7, 21), datetime(2026, 8, 21, hour)]
    table = pandas.DataFrame({"Recurso": ["A", "B"], "Inicio": starts, "Fin": ends, "MW": 10})
    table.to_parquet(tmp_path / "m.parquet")
    assert read(tmp_path, MAINTENANCE, {})[0][0][2] == datetime(2026, 7, last_day)


def test_a_csv_that_excel_saved_from_one_column(tmp_path):
    text = '"Recurso,CEN_MW"\n"""UNO, S.A."",450"\n'
    assert read(tmp_path, THERMAL_PLANTS, {"t.csv": text}) == ([("UNO, S.A.", 450, None, None)], [])


def test_a_number_that_excel_shortened_is_doubted(tmp_path):
    text = "Id;Value;Date\nSistema;1,38E+10;2026-07-19\n"
    rows, (warning,) = read(tmp_path, VOLUME_GWH, {"VoluUtilDiarEnerSistema.csv": text})
    assert rows == [(date(2026, 7, 19), 13_800)]
    assert "line 2: Value is '1,38E+10'" in warning
    assert "Digits may be lost" in warning


@pytest.mark.parametrize("row", ["2026-07-19;80,4;43,7", "2026-07-19\t80.4\t43.7"])
def test_rows_pasted_under_a_header_with_commas(tmp_path, row):
    with pytest.raises(InputError, match=r"line 2: this row has \w+ between its values"):
        read(tmp_path, SENDA, {"senda.csv": f"Fecha,Senda_pct,GT_Senda_GWh\n{row}\n"})


def test_a_row_with_empty_cells_above_the_header_is_not_lost_in_silence(tmp_path):
    text = "UNO,450,,\nRecurso,CEN_MW,Desde,Hasta\nDOS,160,,\n"
    _, (warning,) = read(tmp_path, THERMAL_PLANTS, {"t.csv": text})
    assert "line 1: this looks like data" in warning


def test_a_row_of_units_may_have_dashes(tmp_path):
    text = "Fecha,Senda_pct,GT_Senda_GWh\n-,%,-\n2026-07-19,80,43\n"
    assert read(tmp_path, SENDA, {"senda.csv": text}) == ([(date(2026, 7, 19), 80, 43)], [])

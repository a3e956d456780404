"""What a file knows beyond its cells' values."""

import io
import zipfile
from datetime import UTC, date, datetime

import pyarrow
import pyarrow.parquet
import pytest

from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.weekly import INFLOWS_GWH, MAINTENANCE, SENDA, THERMAL_PLANTS
from cnd_cli.core.errors import InputError
from tests.extracts.helpers import read, workbook

PLANTS = [["Recurso", "CEN_MW", "Desde", "Hasta"], ["A", 100], ["B", 50], ["C", 20]]


def plants(tmp_path, edit):
    return read(tmp_path, THERMAL_PLANTS, {"t.xlsx": workbook(PLANTS, edit=edit)})


def test_a_workbook_that_counts_from_1904(tmp_path):
    # 1904-01-01 is day 0, and 122 years with 31 leap days lead to 2026-01-01.
    rows = [["Fecha", "Senda_pct"], [122 * 365 + 31, 70], [date(2026, 1, 2), 70]]
    found, _ = read(tmp_path, SENDA, {"s.xlsx": workbook(rows, date_1904=True)})
    assert [row[0] for row in found] == [date(2026, 1, 1), date(2026, 1, 2)]


def test_a_date_merged_downwards_is_each_rows(tmp_path):
    rows, _ = plants(tmp_path, lambda _, page: page.merge_range("C3:C4", "2027-01-01"))
    assert [row[2] for row in rows] == [None, date(2027, 1, 1), date(2027, 1, 1)]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda _, page: page.merge_range("B3:B4", 70), "line 4: CEN_MW.*merged"),
        (lambda _, page: page.merge_range("C3:D3", "2027-01-01"), "line 3: Hasta.*merged"),
        (lambda _, page: page.write_formula("D3", "=X1", None, "#REF!"), "line 3: Hasta.*#REF!"),
        (lambda _, page: page.write_formula("A3", "=X1", None, "#NAME?"), "formula's error"),
        (lambda _, page: page.write_formula("D3", "=X1", None, ""), "no stored result"),
    ],
)
def test_a_cell_with_no_value_of_its_own_is_refused(tmp_path, edit, message):
    with pytest.raises(InputError, match=f"t.xlsx.*{message}"):
        plants(tmp_path, edit)


def test_a_formula_that_gives_empty_text_is_an_empty_cell(tmp_path):
    book = workbook(PLANTS, edit=lambda _, page: page.write_formula("D3", '=""', None, "gone"))
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as given, zipfile.ZipFile(out, "w") as edited:
        for name in given.namelist():
            edited.writestr(name, given.read(name).replace(b"gone", b""))
    assert read(tmp_path, THERMAL_PLANTS, {"t.xlsx": out.getvalue()})[0][1] == ("B", 50, None, None)


def hide_a_sheet(book, _):
    old = book.add_worksheet("antes")
    old.write_row(0, 0, PLANTS[0])
    old.write_row(1, 0, ["D", 900])
    old.hide()


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (hide_a_sheet, "sheet 'antes' is hidden, and was not read"),
        (lambda _, page: page.set_row(2, options={"hidden": True}), "rows are hidden"),
        (lambda _, page: page.write_formula("D3", "=NA()", None, "#N/A"), "read as no date"),
        (lambda _, page: page.merge_range("A5:D6", "Fuente: XM"), "taken for a note"),
    ],
)
def test_what_a_reader_of_the_sheet_may_not_expect_is_told(tmp_path, edit, words):
    rows, (warning,) = plants(tmp_path, edit)
    assert [row[0] for row in rows] == ["A", "B", "C"]
    assert words in warning


@pytest.mark.parametrize(
    ("hour", "start", "end"),
    [
        (0, datetime(2026, 8, 3), datetime(2026, 8, 6)),
        (11, datetime(2026, 8, 3, 6), datetime(2026, 8, 5, 6)),
    ],
)
def test_midnights_in_utc_are_dates_and_other_times_are_instants(tmp_path, hour, start, end):
    first, last = ([datetime(2026, 8, day, hour, tzinfo=UTC)] for day in (3, 5))
    table = pyarrow.table({"Recurso": [b"A"], "Inicio": first, "Fin": last, "MW": [10]})
    pyarrow.parquet.write_table(table, tmp_path / "m.parquet")
    rows, warnings = read(tmp_path, MAINTENANCE, {})
    assert rows == [("A", start, end, 10)]
    assert any("foreign zone" in warning for warning in warnings) == (hour == 0)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Станция", "cp1251"),
        ("Станция", "koi8_r"),
        ("电厂", "gbk"),
        ("発電所", "shift_jis"),
        ("발전소", "euc_kr"),
        ("電廠", "big5"),
        ("CAÑON", "cp850"),
        ("CAÑON", "mac_roman"),
    ],
)
def test_another_code_page_is_refused(tmp_path, name, encoding):
    with pytest.raises(InputError, match=r"termicas\.csv.*Save it again as UTF-8"):
        read(
            tmp_path, THERMAL_PLANTS, {"termicas.csv": f"Recurso,CEN_MW\n{name},1".encode(encoding)}
        )


@pytest.mark.parametrize("name", ["«PEÑÓN» Nº 2", "SÃO JOÃO – AÇÚCAR", "¿Él?"])
def test_western_text_is_not_taken_for_another_code_page(tmp_path, name):
    files = {"t.csv": f"Recurso,CEN_MW\n{name},1\n".encode("cp1252")}
    assert read(tmp_path, THERMAL_PLANTS, files) == ([(name, 1, None, None)], [])


def test_lost_accents_are_told(tmp_path):
    _, (warning,) = read(tmp_path, THERMAL_PLANTS, {"t.csv": "Recurso,CEN_MW\nCA\ufffdON,1\n"})
    assert "t.csv, line 2: its accents were lost" in warning


@pytest.mark.parametrize("units", [",-,kWh", ",kWh,-", "-,[kWh],fecha"])
def test_a_row_of_units(tmp_path, units):
    files = {"AporEner.csv": f"Id,Value,Date\n{units}\nSistema,2e8,2026-07-01\n"}
    assert read(tmp_path, INFLOWS_GWH, files) == ([(date(2026, 7, 1), 200)], [])


def test_a_row_of_other_units_refuses_the_whole_file(tmp_path):
    text = "Recurso,CEN_MW\n,kW\nA,1\nB,2\nC,3\n"
    with pytest.raises(InputError, match="'kW' under CEN_MW, which takes MW"):
        read(tmp_path, THERMAL_PLANTS, {"t.csv": text})


def test_a_huge_name_is_refused_in_few_words(tmp_path):
    with pytest.raises(InputError, match="100,000 characters long") as refused:
        read(tmp_path, THERMAL_PLANTS, {"t.csv": f"Recurso,CEN_MW\n{'A' * 100_000},1\n"})
    assert len(str(refused.value)) < 200


def test_too_many_title_rows_name_the_limit(tmp_path):
    with pytest.raises(InputError, match="first 60 rows"):
        read(tmp_path, SENDA, {"senda.csv": "Title\n" * 70 + "Fecha,Senda_pct\n2026-07-01,70\n"})


def test_another_yaml_file_is_not_called_decisions(tmp_path):
    rows, (warning,) = read(tmp_path, DECISIONS, {"plantas.yaml": "- tipo: carbon\n"})
    assert rows == []
    assert "plantas.yaml: not recognised" in warning

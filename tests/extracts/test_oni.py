"""The ONI in NOAA's layouts and in people's. The values are made up."""

from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.outlook import ONI
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.catalogue.xm import OFFICIAL_CONDITION
from tests.extracts.helpers import read, workbook
from tests.extracts.xm.helpers import workbook_bytes

SEASONS = "DJF,JFM,FMA,MAM,AMJ,MJJ,JJA,JAS,ASO,SON,OND,NDJ"
TRIMESTRES = "DEF;EFM;FMA;MAM;AMJ;MJJ;JJA;JAS;ASO;SON;OND;NDE"
MESES = "Ene;Feb;Mar;Abr;May;Jun;Jul;Ago;Sep;Oct;Nov;Dic"
MEANT = [(date(2020, 12, 1), Decimal("-1.2")), (date(2021, 1, 1), Decimal("0.7"))]
NOAA = " SEAS  YR   TOTAL   ANOM\n  NDJ 2020  25.40  -1.20\n  DJF 2021  27.30   0.70\n"
PSL = f" 2020  2021\n 2020 {' -99.90' * 11} -1.20\n 2021 0.70{' -99.90' * 11}\n  -99.9\n Made up\n"
WIDE = [[2020, *[""] * 11, -1.2], [2021, 0.7, -99.9]]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("oni.ascii.txt", NOAA),
        ("descarga.txt", NOAA.replace("\n", "\r\n")),
        ("oni.data.txt", PSL),
        ("oni.data", PSL),
        ("pegado.txt", f"Year {SEASONS.replace(',', ' ')}\n2020{' -99.9' * 11} -1.2\n2021 0.7\n"),
        ("a.csv", f"Year,{SEASONS}\n2020{',' * 12}-1.2\nYear,{SEASONS}\n2021,0.7\n"),
        ("a.csv", f"Año;{TRIMESTRES}\n2020{';' * 12}-1,2\n2021;0,7;-99,9\n"),
        ("Índice ONI.csv", f"Año;{MESES}\n2020{';' * 12}-1,2\n2021;0,7\n"),
        ("a.csv", "Año;Trimestre;ONI\n2020;NDE;-1,2\n2021;Dic-Ene-Feb;0,7\n"),
        ("a.csv", "Year,Month,RONI,ONI\n2020,12,-1.6,-1.2\n2021,January,0.3,0.7\n"),
        ("oni.csv", "Date,Value\n2020-12-01,-1.2\n2021-01-01,0.7\n2021-02-01,-9999.000\n"),
        ("oni.csv", "Mes,ONI\n2020-12,-1.2\n2021-01,0.7\n2021-02,-99.9\n"),
        ("oni.csv", "Date, ONI from CPC missing value -9999\n2020-12-01,-1.2\n2021-01-01,0.7\n"),
        ("oni.data", PSL + " 2021 is preliminary\n"),
        ("oni.csv", f"Año/Mes;{MESES}\n2020{';' * 12}-1,2\n2021;0,7\n"),
        ("a.csv", f"Relative to 1991-2020\n,{SEASONS}\n2020{',' * 12}-1.2\n2021,0.7\n"),
        ("oni.csv", "Año;Trimestre móvil;Anomalía TSM\n2020;NDE;-1,2\n2021;DEF;0,7\n"),
        ("a.csv", "Año,Mes,ONI\n2020,11,\n,12,-1.2\n2021.0,1.0,0.7\n"),
        ("a.csv", "Season,ONI\nNDJ 2020,-1.2\n2021 DJF,0.7\n"),
        ("a.csv", "Periodo,ONI\n202012,-1.2\n2021-1-1,0.7\n"),
        ("ONI.xlsx", workbook([["Un título"], ["Year", *SEASONS.split(",")], *WIDE], left=1)),
    ],
    ids=lambda value: value if len(value) < 16 else "",
)
def test_each_layout_gives_the_middle_months(tmp_path, name, content):
    assert read(tmp_path, ONI, {name: content}) == (MEANT, [])


def test_a_row_of_means_is_a_note(tmp_path):
    content = f"Año;{TRIMESTRES}\n2020{';' * 12}-1,2\n2021;0,7\nPromedio{';0,1' * 12}\n"
    rows, (warning,) = read(tmp_path, ONI, {"oni.csv": content})
    assert rows == MEANT
    assert "'Promedio' is taken for a note" in str(warning)


def test_a_sheet_of_it_leaves_the_others_to_be_read(tmp_path):
    senda = [["Fecha", "Senda_pct"], ["2026-07-01", 70]]
    files = {"a.xlsx": workbook_bytes({"b": [["Year", *SEASONS.split(",")], *WIDE], "c": senda})}
    assert read(tmp_path, ONI, files) == (MEANT, [])
    assert read(tmp_path, SENDA, files)[0][0][:2] == (date(2026, 7, 1), 70)


def test_another_monthly_table_is_not_taken_for_it(tmp_path):
    assert read(tmp_path, ONI, {"lluvia.csv": f"Año;{MESES}\n2021;1;2\n"})[0] == []


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("RONI.ascii.txt", "SEAS YR ANOM\nDJF 2021 0.3\n"),
        ("descarga.txt", "SEAS YR ANOM\nDJF 2021 0.3\n"),
        ("roni.csv", "Mes,ONI\n2021-01,0.3\n"),
        ("oni.csv", "Mes,RONI\n2021-01,0.3\n"),
        ("oni.csv", f"Relative Oceanic Niño Index\nYear,{SEASONS}\n2021,0.3\n"),
        ("oni.csv", "Mes,Tipo,ONI\n2021-01,RONI,0.3\n"),
    ],
)
def test_the_relative_index_is_named_and_left_out(tmp_path, name, content):
    rows, (warning,) = read(tmp_path, ONI, {"oni.ascii.txt": NOAA, name: content})
    assert rows == MEANT and "RONI" in warning


def test_a_mix_is_noticed_and_neither_is_used(cnd, tmp_path):
    files = {
        "a.csv": f"Year,{SEASONS}\n2021,1,1,1,1\n",
        "b.csv": f"Year,{SEASONS}\n2021,0.5,0.5,0.6\n",
    }
    rows, (warning,) = read(tmp_path, ONI, files)
    assert rows == [] and "3 months" in warning and "RONI" in warning
    assert cnd("check", tmp_path).code == 3


@pytest.mark.parametrize(
    ("extract", "name", "content"),
    [
        (ONI, "oni.csv", "a,b\n1,2\n"),
        (ONI, "ONI.xlsx", b"PK\x03\x04 cut short"),
        (ONI, "oni.csv", "Mes,ONI\n2021-01,26\n2021-02,27\n2021-03,28\n"),
        (
            OFFICIAL_CONDITION,
            "ebc2d1.csv",
            "Fecha,ResultadoEvaluacionEstatuto\n" + "x,Normal\n" * 3,
        ),
    ],
)
def test_an_unreadable_optional_file_is_a_warning(tmp_path, extract, name, content):
    rows, (warning,) = read(tmp_path, extract, {name: content})
    assert rows == [] and name in warning and f"do without {extract.name}" in warning

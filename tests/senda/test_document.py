"""The support document, as a commissioner reads it."""

import html
import re
import zipfile
from decimal import Decimal

import pytest
from python_calamine import CalamineWorkbook

from cnd_cli.core.calendar import DAY, days
from tests.programme.helpers import FRIDAY, THURSDAY, steady
from tests.senda.helpers import MONDAY, propose

# An option, a command, a key or parameter, a file, a table or series, or a long decimal.
FOR_THE_OPERATOR = re.compile(
    r"--\w|\bcnd\b|`|\w_\w|\w\.(csv|yaml|json|parquet|xlsx)|\bDATA\b|\b(termicas|rios)\b"
    r"|AporEner|DemaSIN|\d[.,]\d{5}"
)
SPANISH_TABLES = re.compile(r"\b(escenario|caudales|reservas|cadenas|niveles|mantenimientos)\b")


def words(folder):
    page = (folder / "propuesta_senda_soporte.html").read_text(encoding="utf-8")
    text = re.sub(r"<(style|script).*?</\1>|<[^>]+>", " ", page, flags=re.DOTALL)
    return " ".join(html.unescape(text).split())


def sheets(folder):
    book = CalamineWorkbook.from_path(folder / "propuesta_senda_soporte.xlsx")
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def assert_it_is_for_creg(folder, lang):
    cells = (cell for rows in sheets(folder).values() for row in rows for cell in row)
    text = " ".join([words(folder), *(cell for cell in cells if isinstance(cell, str))])
    assert not FOR_THE_OPERATOR.search(text)
    assert not (SPANISH_TABLES if lang == "en" else re.compile(r"\b(the|of|and)\b")).search(text)
    assert (folder / "propuesta_senda_soporte.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("lang", ["es", "en"])
def test_the_studys_document_has_no_word_for_the_operator(cnd, season, tmp_path, lang):
    small = ("--weeks", 6, "--series", 3, "--set", "study.max_iterations=2")
    rules = ("--set", "study.tail_weeks=4", "--set", "study.deficit_cop_kwh=9000")
    arguments = (season.parent / "study", "--date", MONDAY, *small, *rules, "--lang", lang)
    assert cnd("senda", "propose", *arguments, "--output", tmp_path).code == 0
    assert_it_is_for_creg(tmp_path, lang)
    text = words(tmp_path)
    assert all(f" {item}. " in text for item in ("i", "ii", "iii", "iv", "v", "vi"))
    if lang == "en":
        assert "has not converged" in text
        assert "short of the 18 months" in text
        assert "9,000.00 COP/kWh Set for this proposal" in text


@pytest.mark.parametrize("lang", ["es", "en"])
def test_nor_has_the_balance_models(cnd, season, tmp_path, lang):
    short = ("--set", "senda.horizon_months=8")
    arguments = (season, "--date", "2026-04-10", *short, "--lang", lang, "--output", tmp_path)
    assert cnd("senda", "propose", *arguments).code == 0
    assert_it_is_for_creg(tmp_path, lang)
    assert "invierno 2026, " in words(tmp_path)
    assert ("no CAR was supplied" if lang == "en" else "no se suministró la CAR") in words(tmp_path)
    assert cnd("senda", "verify", tmp_path, "--format", "json").json["ok"]


@pytest.mark.parametrize("lang", ["es", "en"])
def test_the_reader_is_told_what_the_study_lacked_or_doubted(cnd, system, tmp_path, lang):
    system.remove("mantenimientos.csv")
    header = "Recurso,CEN_MW,Combustible,HeatRate_MBTU_MWh,Hasta"
    system.write("termicas.csv", header, [("TERMO", 500, "GAS", 80, "2026-05-20")])
    before = [("2026-04-15", name, "PRESA", 500, 1000) for name in ("LAGO", "POZO")]
    header = "Fecha,Embalse,Planta,Volumen_GWh,Capacidad_GWh"
    system.write("reservas.csv", header, [*before, ("2026-04-16", "LAGO", "PRESA", 500, 1000)])
    header = "Mes,Aportes_pct,Demanda_GWh_dia,Otras_GWh_dia"
    system.write("escenario.csv", header, [("2026-04", "", 20, 21), ("2026-05", 100, 20, 4)])
    system.write("niveles.csv", "Embalse,Mes,Minimo_pct", [("LAGUNA", 1, 10)])
    system.write("combustibles.csv", "Combustible,Desde,Precio_COP_MBTU", [("GAS", FRIDAY, 900)])
    assert propose(cnd, system, "--output", "out", "--lang", lang).code == 0
    assert_it_is_for_creg(tmp_path / "out", lang)
    told = (
        "There is a volume for POZO on 2026-04-15 but not on 2026-04-16",
        "No thermal plant is listed after 2026-05-20",
        "so the study has no maintenance",
        "The unavailability index (ICP) is not given for TERMO",
        "The figure for 'TERMO' is 80 MBTU/MWh, outside the usual",
    )
    if lang == "en":
        assert [each for each in told if each not in words(tmp_path / "out")] == []


def test_it_warns_of_the_necessary_level_and_compares_with_the_senda_in_force(
    cnd, system, tmp_path
):
    # The level falls 0.88 points a day: 45.60 on 1 May, and 44.72 on the 2nd.
    system.write("senda.csv", "Fecha,Senda_pct", [("2026-05-01", 46), ("2026-05-02", 46)])
    cited = ("--source", "demand=UPME <b>2025</b>", "--issuer", "Centro")
    propose(cnd, system, "--inflow-pct", 40, "--output", "out", "--lang", "en", *cited)
    text = words(tmp_path / "out")
    assert "goes from 45.60 % on 2026-05-01 to 19.20 % on 2026-05-31" in text
    assert "On 31 days it is under the level necessary" in text
    assert "0.84 points below the senda in force, over the 2 days" in text
    assert "They differ most on 2026-05-02, by 1.28 points" in text
    assert "They are 40 % of the historical mean" in text
    assert "UPME <b>2025</b>" in text
    assert "neither XM nor CREG has approved" in text
    daily = sheets(tmp_path / "out")["Daily senda"]
    assert (daily[4][1], daily[4][-1], len(daily)) == (45.6, 4.8, 4 + 31)
    with zipfile.ZipFile(tmp_path / "out" / "propuesta_senda_soporte.xlsx") as book:
        number = list(sheets(tmp_path / "out")).index("Assumptions") + 1
        rows = book.read(f"xl/worksheets/sheet{number}.xml").decode()
    # The hydrology takes three lines of its cell, which would be drawn over the next row.
    assert re.search('<row r="5"[^>]* ht="45"', rows)
    assert propose(cnd, system, "--source", "weather=IDEAM").code == 2


def test_a_senda_in_force_that_ends_before_the_season_is_met_on_its_last_day(cnd, system, tmp_path):
    system.write("senda.csv", "Fecha,Senda_pct", [("2026-04-29", 51), ("2026-04-30", 50)])
    propose(cnd, system, "--output", "out", "--lang", "en")
    text = words(tmp_path / "out")
    assert "ends on 2026-04-30 at 50.00 %, when this calculation gives 47.92 %" in text
    assert "to the end of the summer with the assumed inflows" in text


def test_the_balance_models_necessary_level_rises_in_a_drought(cnd, tmp_path):
    year = days(THURSDAY - 365 * DAY, THURSDAY)
    folder = steady(tmp_path, 30).series("AporEnerMediHist", dict.fromkeys(year, 200))

    def necessary_pct(inflow_pct):
        options = ("--date", FRIDAY, "--inflow-pct", inflow_pct, "--loss-pct", 0)
        found = cnd("senda", "propose", folder.path, *options, "--format", "json").json
        return {row["date"]: row["necessary_pct"] for row in found["days"]}

    assert set(necessary_pct(70).values()) == {0, None}
    # 50 GWh of inflows and 120 thermal leave a day 10 short, which is a tenth of a point.
    dry = necessary_pct(Decimal(25))
    ends = ("2026-03-06", "2026-04-29", "2026-04-30", "2027-04-30")
    assert [dry[day] for day in ends] == [5.5, 0.1, 36.5, None]

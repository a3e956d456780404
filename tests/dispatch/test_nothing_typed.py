"""A day from XM's files alone: PRON_SIN, PrId and the table of units that comes with cnd."""

import shutil
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import MONDAY, week_days, weekday_of
from cnd_cli.core.catalogue.market import HOURLY_DEMAND, KNOWN_UNITS, PUBLISHED_PRICES
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.names import fold
from cnd_cli.dispatch.offers import market_day
from cnd_cli.dispatch.predispatch import predispatch
from cnd_cli.dispatch.published import xm_thermal
from cnd_cli.dispatch.result import compare_with_xm
from cnd_cli.dispatch.units import Owners
from cnd_cli.extracts.daily_files.known_units import known_units
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.archive.input_snapshot import inputs_bytes, read_inputs, tables_used
from tests.dispatch.helpers import DAY, day_folder, demand_csv, hourly, hydro, ofei, row, thermal
from tests.extracts.helpers import save

# DAY is a Wednesday.
PRON_SIN, PRID = "2024-03/PRON_SIN0304.txt", "2024-03/PrId0306_NAL.txt"
FORECAST = [
    f"MC-SIN,{period}," + ",".join(f"{weekday}{period:02}.5" for weekday in range(1, 8))
    for period in range(1, 25)
]


def prid(**mw):
    return "\n".join(f'"{name}"' + f", {value:.2f}" * 24 for name, value in mw.items())


def demand(data, day):
    return [row.demand_mw for row in data.on(HOURLY_DEMAND, day)]


def test_a_forecast_gives_each_day_of_its_week_across_a_new_year(tmp_path):
    data = open_folder(save(tmp_path, {"2024-12/pron_sin1230.TXT": "\r\n".join(FORECAST[::-1])}))
    assert demand(data, date(2024, 12, 30))[0] == Decimal("101.5")
    assert demand(data, date(2025, 1, 5))[23] == Decimal("724.5")
    assert len(data.rows(HOURLY_DEMAND)) == 7 * 24


def test_a_typed_demand_wins_on_its_own_days(tmp_path):
    files = {PRON_SIN: "\n".join(FORECAST), "demanda_horaria.csv": demand_csv(40)}
    data = open_folder(save(tmp_path, files))
    assert (demand(data, DAY)[0], demand(data, date(2024, 3, 7))[0]) == (40, Decimal("401.5"))


@pytest.mark.parametrize(
    ("name", "rows", "words"),
    [
        (PRON_SIN, FORECAST[:-1], "no MC-SIN row for periods 24"),
        (PRON_SIN, [*FORECAST, "MC-SIN,3,1,1,1,1,1,1,1"], "line 25: a second row of period 3"),
        (PRON_SIN, ["MC-SIN,25,1,1,1,1,1,1,1"], "the period is '25'"),
        (PRON_SIN, ["MC-SIN,1,1,1,x,1,1,1,1"], "is 'x' on Wednesday"),
        (PRON_SIN, ["MC-SIN,1,1,1,7000000,1,1,1,1"], "is '7000000' on Wednesday"),
        (PRON_SIN, ["MC-SIN,1,1,1"], "has 2 values, and should have 7"),
        ("2023-03/PRON_SIN0304.txt", FORECAST, "2023-03-04 is a Saturday"),
        ("PRON_SIN0304.txt", FORECAST, "year comes from its folder"),
        ("pronostico.txt", FORECAST, "Save it as YYYY-MM/PRON_SINmmdd.txt"),
    ],
)
def test_a_forecast_that_cannot_be_used_says_why(cnd, tmp_path, name, rows, words):
    save(tmp_path, {name: "\n".join(rows), "OFEI0306.txt": ofei(hydro("RIO", 100, 900))})
    run = cnd("dispatch", tmp_path, "--date", DAY)
    assert run.code == 3
    assert words in " ".join(run.err.split())


def test_a_missing_forecast_is_named(tmp_path, rules):
    data = open_folder(save(tmp_path, {"OFEI0306.txt": ofei(hydro("RIO", 100, 900))}))
    with pytest.raises(MissingDataError, match=PRON_SIN):
        market_day(data, rules, DAY)


@pytest.mark.parametrize("label", ['"Costo Marginal"', '"Costo Marginal" ', "Costo Marginal "])
def test_an_imar_may_lack_the_comma_after_a_label(tmp_path, label):
    text = label + ",".join(str(1000 * period) for period in range(1, 25))
    rows = open_folder(save(tmp_path, {"2024-03/iMAR0306.txt": text})).on(PUBLISHED_PRICES, DAY)
    assert [row.mpo_cop_mwh for row in rows] == list(range(1000, 25_000, 1000))


@pytest.mark.parametrize(
    ("unit", "priced", "resource"),
    [
        ("GUADALUPE44", ["GUATRON"], "GUATRON"),
        ("Paraíso 4", ["PAGUA"], "PAGUA"),
        ("PARAISO1", ["PAGUA", "PARAISO"], "PARAISO"),
        ("PARAISO1", ["OTRO"], None),
        ("FLORES1VAPOR", ["FLORESICC", "FLORES4CC"], "FLORESICC"),
        ("FLORES1GAS", ["FLORES1", "FLORES4B"], "FLORES1"),
        ("FLORES3", ["FLORES1", "FLORES4B"], "FLORES4B"),
        ("TEBSA24", ["TEBSABCC"], "TEBSABCC"),
        ("ITUANGO4", ["ITUANGO"], "ITUANGO"),
        ("TERMOCANDELARIA3", ["TERMOCANDELARIACC"], "TERMOCANDELARIACC"),
        ("GECELCA32", ["GECELCA3"], "GECELCA32"),
        ("GUAVIOMENOR", ["GUAVIO"], None),
    ],
)
def test_the_resource_of_a_known_unit(unit, priced, resource):
    owners = Owners([fold(name) for name in priced], (), known_units())
    assert owners.of(unit) == (resource and fold(resource))


def chain_folder(folder, files=None):
    extra = ["PAGUA , P, 50", row("LAGUACA1", "D", 30), row("PARAISO1", "D", 25)]
    return day_folder(folder, 100, hydro("RIO", 100, 90), extra=extra, files=files)


def test_unidades_overrides_the_known_units(tmp_path, rules):
    folder = chain_folder(tmp_path, {"unidades.csv": "Unidad,Recurso\nPARAISO1,RIO\n"})
    offers = market_day(open_folder(folder), rules, DAY).offers
    assert [offer.availability_mw for offer in offers] == [hourly(30), hourly(115)]


def test_the_known_units_are_kept_with_what_a_result_read(tmp_path, rules):
    data, usage = open_folder(chain_folder(tmp_path)).recording()
    day = market_day(data, rules, DAY)
    kept = read_inputs(inputs_bytes(tables_used(usage)))
    assert day.offers[0].availability_mw == hourly(55)
    assert market_day(Dataset.of(kept), rules, DAY) == day
    # As in a publication made before the table existed.
    del kept[KNOWN_UNITS]
    (unknown, _) = market_day(Dataset.of(kept), rules, DAY).warnings
    assert "LAGUACA1 (30 MW), PARAISO1 (25 MW). They serve 55.0 % of" in unknown.en


def with_prid(folder, text):
    offers = hydro("RIO", 100, 50), thermal("ZIPAEMG2", 200, 40), thermal("TEBSABCC", 300, 40)
    return open_folder(day_folder(folder, 60, *offers, files={PRID: text}))


def test_xms_thermal_is_that_of_the_days_thermal_resources(tmp_path):
    text = prid(RIO=50, **{"ZIPAEMG 2": 10, "TEBSAB CC": 2.5, "SOL": 7, "Total": 69.5})
    found = xm_thermal(with_prid(tmp_path, text), DAY)
    assert (found.thermal_gwh, found.file, found.warnings) == (Decimal("0.3"), PRID, ())
    assert "untried" in found.as_json()["note"]
    assert xm_thermal(open_folder(tmp_path), date(2024, 3, 7)) is None


def test_the_command_shows_xms_thermal_as_untried(cnd, tmp_path):
    with_prid(tmp_path, prid(ZIPAEMG2=10))
    result = cnd("dispatch", tmp_path, "--date", DAY, "--format", "json").json
    assert result["xm_thermal"]["thermal_gwh"] == 0.24
    assert "TEBSABCC" in result["warnings"][0]
    assert "untried" in cnd("dispatch", tmp_path, "--date", DAY).out


def test_a_prid_saved_from_a_spreadsheet_may_have_a_title_and_an_empty_column(tmp_path):
    text = ";Predespacho\n;ZIPAEMG 2" + ";12,5" * 24
    assert xm_thermal(with_prid(tmp_path, text), DAY).thermal_gwh == Decimal("0.3")


def test_without_offers_termicas_tells_which_rows_are_thermal(tmp_path):
    files = {PRID: prid(RIO=50, TERMO=10), "termicas.csv": "Recurso,CEN_MW\nTermo,40\n"}
    assert xm_thermal(open_folder(save(tmp_path, files)), DAY).thermal_gwh == Decimal("0.24")


@pytest.mark.parametrize(
    ("text", "thermal_gwh", "words"),
    [
        (prid(ZIPAEMG2=10), Decimal("0.24"), "may be too low: TEBSABCC"),
        (prid(RIO=10), None, "names no thermal resource"),
        ('"RIO", 1, 2', None, "line 1: 'RIO' has 2 values"),
    ],
)
def test_a_doubtful_prid_warns_and_stops_nothing(tmp_path, text, thermal_gwh, words):
    found = xm_thermal(with_prid(tmp_path, text), DAY)
    assert found.thermal_gwh == thermal_gwh
    assert words in found.warnings[0].en


def test_the_real_forecast_is_the_typed_one(real_data):
    forecast, typed = (open_folder(real_data / name) for name in ("forecast", "dispatch"))
    for day in (date(2021, 6, 14), date(2021, 6, 15)):
        assert demand(forecast, day) == demand(typed, day)


def test_real_days_match_xm_from_its_files_alone(real_data, tmp_path, rules):
    typed = open_folder(real_data / "dispatch")
    days = sorted({row.day for row in typed.rows(PUBLISHED_PRICES)})
    shutil.copytree(real_data / "dispatch", tmp_path / "xm", ignore=shutil.ignore_patterns("*.csv"))
    for monday in {weekday_of(day, MONDAY) for day in days}:
        week = [demand(typed, day) or [1] * 24 for day in week_days(monday)]
        hours = enumerate(zip(*week, strict=True), 1)
        text = "\n".join(f"MC-SIN,{period},{','.join(map(str, mw))}" for period, mw in hours)
        save(tmp_path, {f"{monday:%Y-%m}/PRON_SIN{monday:%m%d}.txt": text})
    data = open_folder(tmp_path)
    results = [predispatch(market_day(data, rules, day)) for day in days]
    assert sum(compare_with_xm(data, rules, r).exact_periods for r in results) >= 215

"""XM's real files."""

import shutil
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import days
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.errors import InputError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import Folder, open_folder
from tests.extracts.xm.helpers import values, warnings

WORKBOOK = "samples/senda/Supuestos_Resultados_SendaReferencia_Invierno_2026.xlsx"


def test_every_sample_is_read_or_named(cnd, real_data):
    files = cnd("check", real_data / "samples", "--format", "json").json["files"]
    assert [file["file"] for file in files if not file["read_as"]] == ["SOURCES.tsv"]
    assert [f["file"] for f in files if f["errors"] and not f["file"].startswith("ofei/")] == []


def test_the_rivers_add_up_to_the_system_until_the_month_that_xm_later_revised(real_data):
    rivers = open_folder(real_data / "samples/sinergox-xlsx/Aportes_Diario_2022.xlsx")
    summed = values(rivers, weekly.INFLOWS_GWH)
    system = values(open_folder(real_data / "history/AporEner.csv"), weekly.INFLOWS_GWH)
    assert (len(summed), summed[date(2022, 1, 1)]) == (209, Decimal("109.6094"))
    differing = [day for day in summed if summed[day] != system[day]]
    assert differing == [date(2022, 7, day) for day in range(1, 29)]


def test_the_senda_workbook_gives_the_results_of_the_csv(cnd, real_data, tmp_path):
    winter = real_data / "invierno-2026"
    for path in (*winter.iterdir(), real_data / WORKBOOK):
        if path.name != "senda.csv":
            shutil.copyfile(path, tmp_path / path.name)

    def results(folder):
        span = ("--from", "2026-05-12", "--to", "2026-08-18")
        checks = cnd("replay", folder, *span, "--format", "json").json
        return [(c["date"], c["condition"], c["ne"]["path_pct"], c["ne"]["x_pp"]) for c in checks]

    assert results(tmp_path) == results(winter)
    shutil.copyfile(winter / "senda.csv", tmp_path / "senda.csv")
    assert len(open_folder(tmp_path).rows(weekly.SENDA)) == 214


def test_reserves_without_the_aggregates_are_not_passed_off_as_the_system(real_data):
    data = open_folder(real_data / "samples/simem-csv")
    assert values(data, weekly.VOLUME_GWH) == {}
    assert "lack AGREGADO_BOGOTA," in warnings(data)


def test_the_dashboard_agrees_with_sinergox(real_data):
    dashboard = values(open_folder(real_data / "samples/dashboard-csv"), weekly.VOLUME_GWH)
    system = values(open_folder(real_data / "history"), weekly.VOLUME_GWH)
    shared = dashboard.keys() & system.keys()
    assert len(shared) == 1826
    assert [day for day in shared if dashboard[day] != system[day]] == []


def test_paratecs_factors(real_data):
    chains = {row.resource: row for row in open_folder(real_data / "samples/paratec").rows(CHAINS)}
    assert chains["GUATAPE"].factor_gwh_mm3 == Decimal("3.9723") - Decimal("1.969")
    assert (chains["PAGUA"].factor_gwh_mm3, chains["PAGUA"].downstream) == (Decimal("4.453"), None)


def test_every_spot_sample_is_refused_as_the_predispatch(real_data, tmp_path):
    samples = Folder(real_data / "samples", ReadOptions()).files
    spot = [f.file.path for f in samples if f.reading and "spot" in str(f.reading.label)]
    assert len(spot) == 7
    for number, path in enumerate(spot):
        copy = tmp_path / f"predespacho_{number}{path.suffix}"
        shutil.copyfile(path, copy)
        with pytest.raises(InputError, match="spot price, which cannot stand in"):
            open_folder(copy).rows(weekly.PREDISPATCH)


@pytest.mark.parametrize(("year", "equal_days"), [(2010, 365), (2018, 176), (2021, 365)])
def test_a_years_inflow_workbook_against_the_systems_series(real_data, year, equal_days):
    rivers = open_folder(real_data / f"workbooks/Aportes_Diario_{year}.xlsx")
    system = values(open_folder(real_data / "2010-2026/AporEner.csv"), weekly.INFLOWS_GWH)
    short = [system[day] - gwh for day, gwh in values(rivers, weekly.INFLOWS_GWH).items()]
    assert (len(short), short.count(0)) == (365, equal_days)
    assert 0 <= min(short) <= max(short) < Decimal("2.3")
    assert ("no rows for DESV. GUARINO" in warnings(rivers)) == (year == 2018)


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [
        ("2016SEM1", date(2016, 1, 1), date(2016, 6, 30)),
        ("2022", date(2022, 1, 1), date(2022, 7, 29)),
    ],
)
def test_a_capacity_workbook_alone_gives_each_days_fleet(real_data, name, first, last):
    def fleets(path):
        plants = open_folder(real_data / path).rows(weekly.THERMAL_PLANTS)
        return [
            {p.resource: p.cen_mw for p in plants if p.first_day <= day <= (p.last_day or day)}
            for day in days(first, last)
        ]

    ours = fleets(f"workbooks/Capacidad_Efectiva_Neta_(kW)_{name}.xlsx")
    assert ours == fleets("2010-2026/termicas.csv")
    assert min(map(len, ours)) > 30

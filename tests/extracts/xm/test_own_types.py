"""Tables by plant that state their own types, and plants that are renamed, join or retire."""

from datetime import date, timedelta

import pytest

from cnd_cli.core.catalogue.weekly import GENERATION, THERMAL_PLANTS
from cnd_cli.core.errors import InputError
from cnd_cli.extracts.folder import open_folder
from tests.extracts.xm import helpers
from tests.extracts.xm.helpers import CENTRAL, NOT_CENTRAL, july, warnings, write_table
from tests.extracts.xm.test_plants import BY_TYPE, KWH, WIDE, by_type, plants, wide, write_capacity

CEN = ["Fecha", "Recurso", "Tipo de Generación", "Tipo de Despacho", "Capacidad Efectiva Neta kW"]
BY_FUEL = ["Fecha", "Recurso", "Tipo Generación", "Combustible", "Tipo Despacho", "Version"]
HOURS = list(map(str, range(24)))
FIRST = july(1)
BASE = ("BASE", "TERMICA", CENTRAL, 3000)


def thermal(name, mw, dispatch=CENTRAL):
    return (name, "TERMICA", dispatch, mw)


def write_cen(folder, *stretches, suffix="csv", first=FIRST):
    """Each stretch is a number of days and its plants, beside one that never changes."""
    days = [fleet for count, *fleet in stretches for _ in range(count)]
    rows = [
        [first + timedelta(days=n), *plant, mw and mw * 1000]
        for n, fleet in enumerate(days)
        for *plant, mw in (BASE, *fleet)
    ]
    write_table(folder / f"Capacidad_{first}.{suffix}", CEN, rows)


def changing(folder):
    data = open_folder(folder)
    return [p[:4] for p in data.rows(THERMAL_PLANTS) if p.resource != "BASE"], warnings(data)


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
def test_a_days_own_dispatch_beats_the_list(tmp_path, suffix):
    helpers.write_resource_list(tmp_path)
    fleet = thermal("TERMO MENOR", 150), thermal("TERMO UNO", 19, NOT_CENTRAL)
    write_cen(tmp_path, (1, *fleet, ("PRESA", "HIDRAULICA", CENTRAL, 500)), suffix=suffix)
    assert changing(tmp_path) == ([("TERMO MENOR", 150, july(1), None)], "")


@pytest.mark.parametrize("step", [1, -1])
def test_a_plant_listed_twice_counts_once_and_only_while_central(tmp_path, step):
    minor, central = thermal("A", 19, NOT_CENTRAL), thermal("A", 20)
    write_cen(
        tmp_path, (1, minor), (1, *[minor, central][::step]), (1, central, central), (1, minor)
    )
    assert changing(tmp_path) == ([("A", 20, july(2), july(3))], "")


def test_a_plant_renamed_on_the_last_day_does_not_count_twice(tmp_path):
    write_cen(tmp_path, (3, thermal("A", 450)), (1, thermal("A CC", 445)))
    assert changing(tmp_path)[0] == [("A", 450, july(1), july(3)), ("A CC", 445, july(4), None)]


@pytest.mark.parametrize("meanwhile", [(), (thermal("A", None),)])
def test_a_week_away_is_out_of_the_fleet_and_six_days_are_not(tmp_path, meanwhile):
    there = (1, thermal("A", 1000))
    write_cen(tmp_path, there, (6, *meanwhile), there, (7, *meanwhile), there)
    spans, told = changing(tmp_path)
    assert spans == [("A", 1000, july(1), july(8)), ("A", 1000, july(16), None)]
    assert "out of the fleet meanwhile: A 1,000.0 MW (25.0 % of the total)" in told


def test_a_plant_long_unrated_voids_nothing(tmp_path):
    write_cen(tmp_path, (10, thermal("A", None)), (1, thermal("A", 160)))
    assert plants(tmp_path) == [("A", 160, july(11), None), ("BASE", 3000, july(1), None)]


def test_years_between_two_files_are_told(tmp_path):
    write_cen(tmp_path, (1, thermal("A", 100)), first=date(2020, 1, 1))
    write_cen(tmp_path, (1,))
    spans, told = changing(tmp_path)
    assert spans == [("A", 100, date(2020, 1, 1), date(2026, 6, 30))]
    assert "no rows between 2020-01-01 and 2026-07-01" in told


@pytest.mark.parametrize(
    ("mw", "last_day", "told"),
    [
        (30, None, "left out, since nothing gives their type: X 30.0 MW (1.0 % of the total)"),
        (1000, july(1), "for 2026-07-02: nothing gives the type of X 1,000.0 MW (25.0 % of"),
    ],
)
def test_a_plant_of_unknown_type_is_weighed(tmp_path, mw, last_day, told):
    write_cen(tmp_path, (1,), (1, ("X", None, None, mw)))
    assert plants(tmp_path) == [("BASE", 3000, july(1), last_day)]
    assert told in changing(tmp_path)[1]


def test_an_empty_type_is_that_of_the_plants_other_days(tmp_path):
    write_cen(tmp_path, (1, ("A", None, None, 300)), (1, thermal("A", 300)))
    assert changing(tmp_path) == ([("A", 300, july(1), None)], "")


def test_a_later_list_types_a_plant_under_its_former_name(tmp_path):
    helpers.write_resource_list(tmp_path, [("T1", "TEBSAB CC", "TERMICA", CENTRAL)])
    write_cen(tmp_path, (1, ("Tebsab", None, None, 790)))
    assert changing(tmp_path) == ([("TEBSAB", 790, july(1), None)], "")


def test_two_capacities_void_only_their_day_and_only_for_a_thermal_plant(tmp_path):
    dams = [("PRESA", "HIDRAULICA", CENTRAL, mw) for mw in (500, 510)]
    write_cen(tmp_path, (1, *dams), (1, thermal("BASE", 2900)), (1,))
    data = open_folder(tmp_path)
    spans = [plant[1:4] for plant in data.rows_for(THERMAL_PLANTS, july(3), july(9))]
    assert spans == [(3000, july(1), july(1)), (3000, july(3), None)]
    with pytest.raises(InputError, match="'BASE' has two values for 2026-07-02"):
        data.rows_for(THERMAL_PLANTS, july(1), july(2))


def test_a_layout_with_only_the_fuel_and_whether_a_plant_is_minor(tmp_path):
    header = ["Fecha", "Nombre Recurso", "Combustible por defecto", "Es Menor"]
    fleet = [("A", "CARBON", "NO", 3e5), ("B", "GAS", "SI", 9e3), ("C", "AGUA", "NO", 5e5)]
    rows = [[july(1), *plant] for plant in fleet]
    write_table(tmp_path / "CEN_(kW).xlsx", [*header, "Capacidad Efectiva Neta"], rows)
    spans, told = changing(tmp_path)
    assert spans == [("A", 300, july(1), None)]
    assert "taken as centrally dispatched" in told


def write_simem_plants(folder, kw=300_000):
    header = ["Fecha", "CodigoPlanta", "NombrePlanta", "TipoGeneracion", "TipoDespachoRecurso"]
    rows = [[july(1), "MEN1", "TERMO MENOR", "Termica", "Despachado Centralmente", kw]]
    write_table(folder / "0bfc9d.json", [*header, "CapEfectivaNeta"], rows)


def test_simems_plants_give_capacity_and_type_other_files_on_their_day(tmp_path):
    write_simem_plants(tmp_path)
    assert plants(tmp_path) == [("TERMO MENOR", 300, july(1), None)]
    helpers.write_resource_list(tmp_path)
    write_table(tmp_path / "Gene.csv", WIDE, wide(july(1)) + wide(july(31)))
    data = open_folder(tmp_path)
    # MEN1 makes 1.2 GWh a day. The list, of 31 July, has it as minor.
    assert [float(by_type(data, july(day))["Termica"]) for day in (1, 31)] == [49.2, 48]


def test_capacities_in_mw_are_not_taken_for_kw(tmp_path):
    write_simem_plants(tmp_path, 300)
    spans, told = changing(tmp_path)
    assert spans == [] and "must be in kW" in told


def test_a_list_that_lost_its_accents(tmp_path):
    header = ["C?digo SIC", "Nombre Recurso", "Capacidad Efectiva Neta [MW]", "Tipo Generaci?n"]
    write_table(tmp_path / "lista.csv", header, [["T1", "UNO", 120, "T?RMICA"]])
    assert plants(tmp_path) == [("UNO", 120, None, None)]


def burning(name, fuel, kwh, version="TX2", dispatch=CENTRAL):
    kind = "HIDRAULICA" if fuel == "AGUA" else "TERMICA"
    return [july(1), name, kind, fuel, dispatch, version, *[kwh] * 24]


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
def test_a_plants_fuels_add_up_within_its_latest_version(tmp_path, suffix):
    rows = [
        burning("PRESA", "AGUA", 5e6),
        *(burning("A", fuel, 1e6) for fuel in ("GAS", "ACPM")),
        burning("B", "GAS", 9e6),
        burning("B", "CARBON", 5e5, "TXF"),
        burning("C", "GAS", 2.5e5, dispatch=NOT_CENTRAL),
    ]
    write_table(tmp_path / f"Generacion_(kWh)_2026.{suffix}", BY_FUEL + HOURS, rows)
    expected = {"Hidraulica": 120, "Termica": 60, "Otras plantas": 6}
    assert by_type(open_folder(tmp_path), july(1)) == expected


def test_typed_rows_of_thermal_plants_alone_are_not_the_system(tmp_path):
    write_table(tmp_path / "Generacion.csv", BY_FUEL + HOURS, [burning("A", "GAS", 1e6)])
    assert by_type(open_folder(tmp_path), july(1)) == {}


def test_the_daily_estimate_needs_no_list(tmp_path):
    header = ["Fecha", "CodigoPlanta", "TipoGeneracion", "TipoDespachoRecurso"]
    rows = [[july(1), code, kind, how, KWH[code] * 24] for code, _, kind, how in helpers.PLANTS]
    write_table(tmp_path / "x.csv", [*header, "GeneracionRealEstimada"], rows)
    assert by_type(open_folder(tmp_path), july(1)) == BY_TYPE


@pytest.mark.parametrize(
    ("changes", "days", "thermal_gwh"),
    [
        # MEN1 is 0.6 % of a day, and TER1 18 %.
        ({"MEN1": None}, 7, 48),
        ({"MEN1": None}, 6, None),
        ({"TER1": None}, 7, None),
        ({"TER1": None, "TER9": [1.5e6] * 24}, 1, 48),
    ],
)
def test_a_plant_that_stops_generating_is_retired_renamed_or_missing(
    tmp_path, changes, days, thermal_gwh
):
    helpers.write_resource_list(tmp_path, [*helpers.PLANTS, ("TER9", "NUEVE", "TERMICA", CENTRAL)])
    rows = wide(july(1)) + [row for n in range(days) for row in wide(july(2 + n), **changes)]
    write_table(tmp_path / "Gene.csv", WIDE, rows)
    data = open_folder(tmp_path)
    assert {by_type(data, july(2 + n)).get("Termica") for n in range(days)} == {thermal_gwh}
    assert warnings(data).count(f"On 2026-07-02: {next(iter(changes))} ") == 1


@pytest.mark.parametrize("bad", ["-5", "#REF!"])
def test_a_bad_value_stops_only_its_day(tmp_path, bad):
    helpers.write_resource_list(tmp_path)
    write_table(tmp_path / "Gene.csv", WIDE, wide(july(1), TER1=[bad] * 24) + wide(july(2)))
    write_capacity(tmp_path, {1: {"TER1": bad}, 2: {"TER1": 450_000}})
    data = open_folder(tmp_path)
    assert by_type(data, july(2)) == BY_TYPE
    assert data.rows_for(THERMAL_PLANTS, july(2), july(2))[0][:3] == ("TERMO UNO", 450, july(2))
    with pytest.raises(InputError, match=f"Gene.csv, line 3: .*{bad}"):
        data.on(GENERATION, july(1))

"""Generation and capacity by plant, joined to the resource list."""

import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal

import pyarrow.parquet as pq
import pytest

from benchmarks import plants_data
from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.core.catalogue.weekly import GENERATION, THERMAL_PLANTS
from cnd_cli.core.errors import InputError
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.xm.plants import day_index
from cnd_cli.statute.availability import thermal_availability
from tests.extracts.xm import helpers
from tests.extracts.xm.helpers import CENTRAL, NOT_CENTRAL, july, warnings, write_table

WIDE = ["Id", "Values_code", *helpers.HOURS, "Date"]
LONG = ["FechaHora", "CodigoPlanta", "Version", "Valor"]
KWH = {"HID1": 6e6, "TER1": 1.5e6, "TER2": 5e5, "MEN1": 5e4, "SOL1": 2e5}
# 24 hours of each.
BY_TYPE = {"Hidraulica": 144, "Termica": 48, "Otras plantas": 6}


def wide(day, **changes):
    hours = {code: [kwh] * 24 for code, kwh in KWH.items()} | changes
    return [["Recurso", code, *kwh, day] for code, kwh in hours.items() if kwh]


def long(day, version="TX2", kwh=KWH, stamp=str):
    times = [stamp(datetime(day.year, day.month, day.day, hour)) for hour in range(24)]
    return [[time, code, version, value] for code, value in kwh.items() for time in times]


def by_type(data, day):
    return {row.kind: row.energy_gwh for row in data.on(GENERATION, day)}


def plants(folder):
    return [plant[:4] for plant in open_folder(folder).rows(THERMAL_PLANTS)]


@pytest.fixture
def folder(tmp_path):
    helpers.write_resource_list(tmp_path)
    return tmp_path


@pytest.fixture(params=["csv", "long csv", "parquet"])
def suffix(request, monkeypatch):
    if request.param == "long csv":
        monkeypatch.setattr(day_index, "_LARGE_TEXT_BYTES", 0)
    return request.param.split()[-1]


def test_a_pydataxm_dump(folder, suffix):
    rows = wide(july(2), TER2=[5e5] * 12 + [None] * 12, Sistema=[9e6] * 24) + wide(july(1))
    write_table(folder / f"Gene_Recurso.{suffix}", WIDE, rows)
    data = open_folder(folder)
    assert by_type(data, july(1)) == BY_TYPE
    assert by_type(data, july(2)) == BY_TYPE | {"Termica": 42}
    assert "an empty hour, or a plant with no row, counts as no generation" in warnings(data)


def test_a_sinergox_reply(folder):
    entities = [(july(1), helpers.hourly_entity(code, [kwh] * 24)) for code, kwh in KWH.items()]
    helpers.write_json(folder / "x.json", helpers.sinergox_reply("Gene", entities, "Hourly"))
    assert by_type(open_folder(folder), july(1)) == BY_TYPE


def test_the_latest_settlement_wins_across_files(folder, suffix):
    first = long(july(1), "TXF") + long(july(1), "TX1", dict.fromkeys(KWH, 1.0))
    write_table(folder / f"055A4D_a.{suffix}", LONG, first)
    write_table(folder / f"055A4D_b.{suffix}", LONG, long(july(1), "TX3", {"TER2": 1e6}))
    assert by_type(open_folder(folder), july(1)) == BY_TYPE | {"Termica": 60}


@pytest.mark.parametrize(
    "stamp",
    [str, lambda t: t, lambda t: t.replace(tzinfo=COLOMBIA), lambda t: f"{t:%d/%m/%Y %H:%M}"],
)
@pytest.mark.parametrize("options", [{}, {"use_dictionary": False}, {"write_statistics": False}])
def test_parquet_times_of_any_kind(folder, stamp, options):
    rows = long(july(20), stamp=stamp) + long(july(21), kwh=KWH | {"TER2": 0.0}, stamp=stamp)
    write_table(folder / "055A4D.parquet", LONG, rows, row_group_size=100, **options)
    data = open_folder(folder)
    assert (data.first_day(GENERATION), data.last_day(GENERATION)) == (july(20), july(21))
    assert [by_type(data, july(day))["Termica"] for day in (20, 21)] == [48, 36]


def test_two_values_for_one_hour_name_both_files(folder, suffix):
    write_table(folder / f"Gene_a.{suffix}", WIDE, wide(july(1)))
    write_table(folder / f"Gene_b.{suffix}", WIDE, wide(july(1)))
    assert by_type(open_folder(folder), july(1)) == BY_TYPE
    write_table(folder / f"Gene_b.{suffix}", WIDE, wide(july(1), TER1=[7.0] * 24))
    with pytest.raises(InputError, match=r"'TER1' has two .* in Gene_a.*, and 7 in Gene_b"):
        by_type(open_folder(folder), july(1))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"TER2": None}, "there are no rows for TER2"),
        ({"XXXX": [1e5] * 24}, "the resource list lacks XXXX"),
        ({code: [kwh] * 20 + [None] * 4 for code, kwh in KWH.items()}, "the day is not whole"),
    ],
)
def test_a_day_with_a_part_missing_has_no_sums(folder, changes, reason):
    write_table(folder / "Gene.csv", WIDE, wide(july(1)) + wide(july(2), **changes))
    data = open_folder(folder)
    assert (by_type(data, july(1)), by_type(data, july(2))) == (BY_TYPE, {})
    assert reason in warnings(data)


def test_a_download_of_thermal_plants_alone_is_not_the_system(folder):
    write_table(folder / "Gene.csv", WIDE, wide(july(1), HID1=None))
    assert by_type(open_folder(folder), july(1)) == {}


def test_without_the_list_there_are_no_types(tmp_path):
    write_table(tmp_path / "Gene.csv", WIDE, wide(july(1)))
    data = open_folder(tmp_path)
    assert by_type(data, july(1)) == {}
    assert "ListadoRecursos" in warnings(data)


@pytest.mark.parametrize("name", ["DispoDeclarada.csv", "GeneIdea.csv", "Gene_ideal.csv", "x.csv"])
def test_other_hourly_series_are_not_taken_for_generation(folder, name):
    write_table(folder / name, WIDE, wide(july(1)))
    assert not open_folder(folder).has(GENERATION)


def test_simems_variable_tells_generation_from_the_rest(folder):
    rows = [["GReal", *row] for row in long(july(1))]
    rows += [["GIdeal", *row] for row in long(july(1), kwh=dict.fromkeys(KWH, 1.0))]
    write_table(folder / "datos.json", ["CodigoVariable", *LONG], rows)
    assert by_type(open_folder(folder), july(1)) == BY_TYPE


def test_the_daily_estimate_serves_where_nothing_is_metered(folder):
    rows = [[july(day), code, kwh * 12] for day in (1, 2) for code, kwh in KWH.items()]
    write_table(folder / "E17D25.csv", ["Fecha", "CodigoPlanta", "GeneracionRealEstimada"], rows)
    write_table(folder / "Gene.csv", WIDE, wide(july(1)))
    data = open_folder(folder)
    assert [by_type(data, july(day))["Termica"] for day in (1, 2)] == [48, 24]


def test_a_bad_value_is_placed(folder, suffix):
    write_table(folder / f"Gene.{suffix}", WIDE, wide(july(1), TER1=[-5.0] * 24))
    with pytest.raises(InputError, match=rf"Gene.{suffix}, line {2 + (suffix == 'csv')}: .*-5"):
        by_type(open_folder(folder), july(1))


def test_only_the_blocks_near_the_day_are_read(folder):
    rows = wide(date(2020, 1, 1), TER1=[-5.0] * 24) + wide(july(1))
    write_table(folder / "Gene.parquet", WIDE, rows, row_group_size=len(KWH))
    assert by_type(open_folder(folder), july(1)) == BY_TYPE


@pytest.mark.parametrize("layout", ["wide", "long"])
def test_the_benchmarks_files_add_up_as_pyarrow_adds_them(tmp_path, layout):
    plants_data.write(tmp_path, july(1), july(1), plants=10, layout=layout)
    table = pq.read_table(next(tmp_path.glob("*.parquet"))).to_pydict()
    kwh = sum(sum(table[name]) for name in table if "Hour" in name or name == "Valor")
    total_gwh = sum(by_type(open_folder(tmp_path), july(1)).values())
    assert float(total_gwh) == pytest.approx(kwh / 1e6, abs=1e-8)


def test_generation_is_read_without_pandas(tmp_path):
    plants_data.write(tmp_path, july(1), july(2), plants=10, layout="long")
    code = (
        "import sys, pathlib; from cnd_cli.extracts.folder import open_folder;"
        "from cnd_cli.core.catalogue.weekly import GENERATION as G;"
        "print(len(open_folder(pathlib.Path(sys.argv[1])).rows(G)), 'pandas' in sys.modules)"
    )
    shown = subprocess.check_output([sys.executable, "-c", code, tmp_path], encoding="utf-8")
    assert shown.split() == ["6", "False"]


def write_capacity(folder, by_day):
    rows = [
        ["Recurso", c, kw, july(day)] for day, fleet in by_day.items() for c, kw in fleet.items()
    ]
    write_table(folder / "CapEfecNeta.csv", ["Id", "Code", "Value", "Date"], rows)


def test_capacity_becomes_spans_of_the_centrally_dispatched_thermal_plants(folder):
    fleet = {"HID1": 1_200_000, "TER1": 450_000, "TER2": 160_500, "MEN1": 19_900}
    write_capacity(folder, {1: fleet, 2: fleet, 3: fleet | {"TER1": 470_000}})
    assert plants(folder) == [
        ("TERMO DOS", Decimal("160.5"), july(1), None),
        ("TERMO UNO", 450, july(1), july(2)),
        ("TERMO UNO", 470, july(3), None),
    ]


def test_a_plant_missing_for_a_day_stays_and_one_gone_for_a_week_retires(folder):
    by_day = {day: {"TER1": 450_000} for day in range(1, 12)}
    by_day[1]["TER2"] = by_day[3]["TER2"] = 160_000
    write_capacity(folder, by_day)
    data = open_folder(folder)
    assert data.rows(THERMAL_PLANTS)[0][:4] == ("TERMO DOS", 160, july(1), july(3))
    assert "TERMO DOS skip days" in warnings(data) and "TERMO DOS stop early" in warnings(data)


def test_an_empty_first_capacity_voids_its_day(folder):
    write_capacity(folder, {1: {"TER1": 450_000, "TER2": None}, 2: {"TER1": 450_000, "TER2": 1000}})
    assert [plant[2] for plant in plants(folder)] == [july(2), july(2)]


def test_a_large_plant_of_unknown_type_voids_its_days(folder):
    write_capacity(folder, {1: {"TER1": 450_000}, 2: {"TER1": 450_000, "XXXX": 300_000}})
    assert plants(folder) == [("TERMO UNO", 450, july(1), july(1))]


def test_an_own_list_of_plants_is_not_added_to(folder):
    write_capacity(folder, {1: {"TER1": 450_000}})
    write_table(folder / "termicas.csv", ["Recurso", "CEN_MW"], [["PARQUE", 5000]])
    assert plants(folder) == [("PARQUE", 5000, None, None)]


def test_the_capacity_workbook_is_joined_by_name(folder):
    header = ["Fecha", "Recurso", "Código Agente", "", "Capacidad Efectiva Neta kW"]
    rows = [[july(1), name, "AGEN", None, 450_000] for name in ("Termo Uno", "HIDRO UNO")]
    write_table(folder / "Capacidad_Efectiva_Neta_(kW)_2026.xlsx", header, rows)
    assert plants(folder) == [("TERMO UNO", 450, july(1), None)]


def test_the_list_workbook_gives_types_and_undated_capacities(tmp_path):
    header = ["Código SIC", "Nombre Recurso", "Capacidad Efectiva Neta [MW]", "Tipo Despacho"]
    rows = [
        ["TER1", "TERMO UNO", 450, CENTRAL, "TERMICA"],
        ["MEN1", "TERMO MENOR", 19.9, NOT_CENTRAL, "TERMICA"],
    ]
    write_table(tmp_path / "Listado_Recursos_Generacion.xlsx", [*header, "Tipo Generación"], rows)
    assert plants(tmp_path) == [("TERMO UNO", 450, None, None)]


@pytest.mark.parametrize("called", ["TER1", "Termo Uno"])
def test_maintenance_may_name_a_plant_by_its_code(tmp_path, called):
    helpers.write_resource_list(tmp_path, [("TER1", "TERMO UNO", "TERMICA", helpers.CENTRAL)])
    rows = [["Recurso", "TER1", 500_000, july(1)]]
    write_table(tmp_path / "CapEfecNeta.csv", ["Id", "Code", "Value", "Date"], rows)
    rows = [[called, july(1), july(1), 100]]
    write_table(tmp_path / "mantenimientos.csv", ["Recurso", "Inicio", "Fin", "MW"], rows)
    # (500 - 100) MW × 24 h
    assert thermal_availability(open_folder(tmp_path), july(1)).energy_gwh == Decimal("9.6")

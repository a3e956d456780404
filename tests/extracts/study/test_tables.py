"""The energy study's tables as typed, and the released tables that gained columns for it."""

import hashlib
import json
import pickle
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.market import ChainPlant, Reservoir
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO, ScenarioMonth
from cnd_cli.core.catalogue.study import FUELS, OPERATING_LEVELS
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Source
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.archive import input_snapshot
from cnd_cli.statute.availability import thermal_availability
from tests.extracts.helpers import read, save

DAY, SOURCE = date(2026, 7, 20), Source("a.csv", 2)


@pytest.mark.parametrize(
    ("record", "released"),
    [
        (ThermalPlant, ("A", 100, None, DAY)),
        (ChainPlant, ("A", "A", 2, None, "B", True)),
        (ScenarioMonth, (DAY, 75, 230, 20, None)),
        (Reservoir, (DAY, "A", 900, 400, 1200, None)),
        (Reservoir, (DAY, "A", 900, 400, 1200, None, True)),
    ],
)
def test_a_record_that_gained_fields_is_built_as_released(record, released):
    row = record(*released, SOURCE)
    assert row == (*released, *[None] * (len(row) - len(released) - 1), SOURCE)
    assert row == record(*released, source=SOURCE) == record(*row)
    assert row == pickle.loads(pickle.dumps(row))


def test_rows_that_leave_the_added_columns_empty_are_kept_as_before():
    plain = {THERMAL_PLANTS: [ThermalPlant("A", Decimal(125), None, None, SOURCE)]}
    fields = json.loads(input_snapshot.inputs_bytes(plain))["tables"]["termicas"]["fields"]
    assert fields == ["resource", "cen_mw", "first_day", "last_day", "source"]
    digest = hashlib.sha256(b'[["A","125",null,null]]').hexdigest()
    assert input_snapshot.input_hashes(plain)["termicas"].sha256 == digest
    with_icp = {THERMAL_PLANTS: [plain[THERMAL_PLANTS][0]._replace(icp_pct=Decimal(5))]}
    assert input_snapshot.input_hashes(with_icp) != input_snapshot.input_hashes(plain)
    for tables in (plain, with_icp):
        assert input_snapshot.read_inputs(input_snapshot.inputs_bytes(tables)) == tables


@pytest.mark.parametrize(("header", "warned"), [("Agente", False), ("ICP", True)])
def test_only_a_column_that_resembles_an_added_one_gets_a_warning(tmp_path, header, warned):
    files = {"termicas.csv": f"Recurso,CEN_MW,Desde,Hasta,{header}\nA,100,,,5\n"}
    _, warnings = read(tmp_path, THERMAL_PLANTS, files)
    assert ["If it is ICP_pct, rename it" in warning for warning in warnings] == [True] * warned


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Mes,Demanda_GWh_dia\n2026-07,230\n", "no column Aportes_pct or Aportes_GWh_dia"),
        ("Mes,Aportes_pct,Aportes_GWh_dia\n2026-07,80,200\n", "line 2: 2026-07 has both"),
    ],
)
def test_a_scenario_gives_its_inflows_one_way(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        read(tmp_path, SENDA_SCENARIO, {"escenario.csv": text})


def test_a_fuel_price_is_in_pesos(tmp_path):
    header = "Combustible;Desde;Precio_COP_MBTU\n"
    rows, _ = read(tmp_path, FUELS, {"combustibles.csv": header + "GAS;2026-01-01;46.000\n"})
    assert rows[0][2] == 46_000
    with pytest.raises(InputError, match="COP/MBTU"):
        read(tmp_path, FUELS, {"combustibles.csv": header + "GAS;2026-01-01;12,5\n"})


def test_a_reservoir_may_have_only_an_alert_level(tmp_path):
    files = {"niveles.csv": "Embalse,Mes,Minimo_pct,Alerta_pct,Maximo_pct\nA,1,,19,\n"}
    assert read(tmp_path, OPERATING_LEVELS, files) == ([("A", 1, None, 19, None)], [])


def test_a_hydro_outage_is_no_thermal_one_and_raises_no_doubt(tmp_path, cnd):
    files = {
        "termicas.csv": "Recurso,CEN_MW\nTERMO,100\n",
        "cadenas.csv": "Planta,Recurso,Factor_MW_m3s\nCASA,HIDRO,2\n",
        "mantenimientos.csv": "Recurso,Inicio,Fin,MW\nHidro,2026-07-20,2026-07-20,50\n"
        "NADIE,2026-07-20,2026-07-20,50\n",
    }
    found = thermal_availability(open_folder(save(tmp_path, files)), DAY)
    assert found.energy_gwh == Decimal("2.4")
    assert ["'NADIE'" in warning.en for warning in found.warnings] == [True]
    doubts = cnd("check", tmp_path, "--format", "json").json["doubts"]
    assert ["NADIE" in str(doubt) for doubt in doubts] == [True]


def test_the_real_system_reads_whole(real_data, cnd):
    checked = cnd("check", real_data / "estudio-2026", "--format", "json").json
    assert checked["errors"] == checked["warnings"] == []
    assert len(checked["series"]) == len(checked["files"]) == 11

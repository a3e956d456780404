import csv
from datetime import date

import pytest

from tests.dispatch.helpers import DAY, day_folder, demand_csv, hydro, ofei, thermal
from tests.extracts.helpers import save
from tests.storage.maximum.helpers import HEADER


@pytest.fixture
def folder(tmp_path):
    offers = hydro("R", 100, 300), hydro("S", 120, 700), thermal("T", 300, 500, start=50_000)
    levels = HEADER + "2024-03-05,R,500,100,300\n2024-03-05,S,500,100,700\n"
    return day_folder(tmp_path, 1000, *offers, files={"embalses.csv": levels})


def storage(cnd, folder, *options):
    return cnd("storage", folder, "--date", DAY, "--thermal-gwh", 5, *options)


def test_three_files_and_a_total_give_a_what_if(cnd, folder):
    run = storage(cnd, folder, "--format", "json")
    expected = {
        "base_thermal_gwh": 0,
        "thermal_gwh": 7.2,
        "max_storage_gwh": 7.2,
        "equivalent_gwh": 7.2,
        "reached": True,
        "adjusted_offer_cop_mwh": 400,
        "risk_period": False,
    }
    assert {key: run.json[key] for key in expected} == expected
    assert [(r["name"], r["withheld_gwh"]) for r in run.json["resources"]] == [("R", 7.2)]
    assert "this is a what-if" in run.err


def test_a_chain_raises_the_equivalent_energy(cnd, folder):
    save(folder, {"cadenas.csv": "Planta,Recurso,Factor_GWh_Mm3,Aguas_Abajo\nR,R,2,S\nS,S,1,\n"})
    (row,) = csv.DictReader(storage(cnd, folder, "--format", "csv").out.splitlines())
    assert (float(row["water_mm3"]), float(row["sin_equivalent_gwh"])) == (3.6, 10.8)


def test_explain_shows_each_step_and_owns_the_order(cnd, folder):
    shown = storage(cnd, folder, "--explain").out
    assert "300 + 50,000 / (500.00 MW × 1 h) = 400.00" in shown
    assert "R: max(0, 500.000 - 100.000 - 0.000) = 400.000 GWh  (embalses.csv, line 2)" in shown
    assert "k = 1, adds R (100 COP/MWh, 1,333 h of reserve): thermal 7.200 GWh, enough" in shown
    assert "The order of the plants is our reading" in shown


@pytest.mark.parametrize("options", [("--format", "json"), ("--format", "csv"), ("--explain",)])
def test_no_storage_is_ordered_during_rationing(cnd, folder, options):
    decision = "- {fecha: 2024-03-01, tipo: inicio_racionamiento, referencia: x}\n"
    save(folder, {"decisiones.yaml": decision})
    run = storage(cnd, folder, *options)
    assert (run.code, "rationing is in force" in run.err) == (0, True)
    assert storage(cnd, folder, "--format", "json").json["max_storage_gwh"] == 0


def test_with_no_total_and_no_table_the_option_is_named(cnd, folder):
    run = cnd("storage", folder, "--date", DAY)
    assert run.code == 3
    assert "--thermal-gwh" in run.err


def test_the_total_is_the_thermal_tables_or_its_adjustment(cnd, season):
    def total(day):
        run = cnd("storage", season, "--date", day, "--format", "json")
        return run.json["required_thermal_gwh"]

    table = cnd("thermal", season, "--date", "2026-02-20", "--format", "json").json
    assert total("2026-02-24") == table["days"][1]["thermal_gwh"]
    assert total("2026-02-28") == 115


def test_storage_starts_from_the_capped_offers(cnd, tmp_path):
    day = date(2025, 10, 12)
    offers = hydro("R", 100_000, 300), thermal("T", 2_000_000, 500, start=50_000_000)
    files = {
        "OFEI1012.txt": ofei(*offers, day=day),
        "demanda_horaria.csv": demand_csv(300, [day]),
        "embalses.csv": HEADER + "2025-10-11,R,500,100,300\n",
        "cro1.csv": "Mes,CRO1_COP_kWh\n2025-10,1500\n",
        "eficiencias.csv": "Recurso,Eficiencia_MBTU_MWh\nT,8\n",
    }
    run = cnd(
        "storage", save(tmp_path, files), "--date", day, "--thermal-gwh", 5, "--format", "json"
    )
    assert (run.json["adjusted_offer_cop_mwh"], run.json["max_storage_gwh"]) == (1_500_000, 7.2)
    assert "101 083/2025" in run.json["measures"][0]

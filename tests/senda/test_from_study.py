"""The senda from the energy study, on the system of `helpers`."""

import json
import zipfile

import pytest

from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.core.catalogue.xm import INFLOW_SCENARIOS, InflowRange
from cnd_cli.core.schema import NO_SOURCE
from cnd_cli.energy.options import Inflows, StudyOptions
from cnd_cli.senda.choices import Choices, HydrologyChoice
from cnd_cli.senda.from_study import propose_from_study
from tests.programme.helpers import said
from tests.senda.helpers import MONDAY, MONTHS, PAPER, propose


def test_the_senda_is_the_studys_level_with_its_thermal(cnd, system):
    system.write("senda.csv", "Fecha,Senda_pct", [("2026-05-06", 45)])
    found = propose(cnd, system).json
    assert (found["model_name"], len(found["days"]), found["reached"]) == ("study", 35, True)
    assert found["days"][9] == {
        "date": "2026-05-06",
        **{"inflows_gwh": 6, "demand_gwh": 20, "other_gwh": 4, "losses_gwh": 0},
        **{"thermal_gwh": 4.8, "hydro_gwh": 11.2, "overflow_gwh": 0, "volume_gwh": 448},
        **{"path_pct": 44.8, "floor_pct": 0, "available_gwh": 12, "necessary_pct": 0},
        **{"p10_pct": None, "p90_pct": None, "deficit_gwh": 0, "in_force_pct": 45},
    }
    assert found["start"] == {
        "date": "2026-04-26",
        "volume_gwh": 500,
        "capacity_gwh": 1000,
        "volume_pct": 50,
    }


@pytest.mark.parametrize(
    ("options", "last_pct"),
    [
        ((), 50 - 3.5 * 5.2),
        (("--inflow-pct", 50), 50 - 3.5 * 8.2),
        (("--loss-pct", 25), 50 - 3.5 * 6.7),
        (("--demand-gwh", 21), 50 - 3.5 * 6.2),
        (("--other-gwh", 6), 50 - 3.5 * 3.2),
        (("--thermal-max-gwh", 3), 50 - 3.5 * 7),
        (("--floor-pct", 40), 40),
    ],
)
def test_each_option_of_the_balance_model_changes_the_study(cnd, system, options, last_pct):
    assert propose(cnd, system, *options).json["days"][-1]["path_pct"] == pytest.approx(last_pct)


def test_what_is_available_is_what_the_fuel_allows(cnd, system):
    header = "Combustible,Desde,Precio_COP_MBTU,Maximo_GBTU_dia"
    system.write("combustibles.csv", header, [("GAS", MONDAY, 50000, 56)])
    # At 8 GBTU a GWh, where the plant could give 12.
    assert {day["available_gwh"] for day in propose(cnd, system).json["days"]} == {7}


def test_with_no_reservoir_there_is_no_senda(cnd, system):
    system.write("reservas.csv", "Fecha,Embalse,Planta,Volumen_GWh,Capacidad_GWh")
    run = propose(cnd, system)
    assert run.code == 3 and "no reservoir with any capacity" in run.err


def test_a_recorded_year_loses_nothing_and_says_so(cnd, system):
    past = days(MONDAY - 400 * DAY, MONDAY - DAY)
    system.write("caudales.csv", "Fecha,Rio,Caudal_m3s", [(day, "RIO", 100) for day in past])
    run = propose(cnd, system, "--inflows", "history", "--series", 2, "--loss-pct", 25)
    assert (run.json["days"][0]["inflows_gwh"], run.json["days"][0]["losses_gwh"]) == (6, 0)
    assert "shape only the operating policy" in run.err


def test_growth_is_of_a_given_demand_or_is_said_to_change_nothing(cnd, system):
    assert "changes nothing" in propose(cnd, system, "--demand-growth-pct", 10).err
    found = propose(cnd, system, "--demand-growth-pct", 10, "--demand-gwh", 20).json
    # May takes the demand of its 15th, 18 days on.
    assert found["days"][-1]["demand_gwh"] == round(20 * 1.1 ** (18 / 365.25), 3)


def test_a_named_hydrology_outranks_the_scenarios_gwh(cnd, system, rules):
    header = "Mes,Aportes_GWh_dia,Demanda_GWh_dia,Otras_GWh_dia"
    system.write("escenario.csv", header, [(month, 9, 20, 4) for month in MONTHS])
    asked = ((), ("--inflow-pct", 50), ("--hydrology", "historical"))
    inflows = [propose(cnd, system, *each).json["days"][0]["inflows_gwh"] for each in asked]
    assert inflows == [9, 4.5, 6]
    assert propose(cnd, system, "--hydrology", "study-min").code == 3
    weeks = [InflowRange(MONDAY + n * WEEK, 3, 7, 11, NO_SOURCE) for n in range(5)]
    data = system.data.with_tables({INFLOW_SCENARIOS: weeks})
    options = StudyOptions(weeks=9, inflows=Inflows.MEAN)
    found = propose_from_study(data, rules, MONDAY, Choices(HydrologyChoice.STUDY_MIN), options)
    assert [found.days[n].balance.assumed.inflows_gwh for n in (0, 34, 35)] == [3, 3, 6]
    assert "do not cover 2026-06: the historical mean stands in" in said(found)


def test_a_drought_lowers_the_senda_and_raises_the_necessary_level(cnd, system):
    # With 2.4 GWh of inflows and all 12 thermal, a day lacks 1.6. Summer ends in the week to
    # 2 May 2027, 336 days after the last Sunday.
    run = propose(cnd, system, "--inflow-pct", 40)
    last = run.json["days"][-1]
    assert (last["path_pct"], last["necessary_pct"]) == pytest.approx((50 - 3.5 * 8.8, 53.76))
    assert run.json["first_below_necessary"] == "2026-04-27"
    assert "by 34.56 points at worst, on 2026-05-31" in run.err


def test_data_chooses_the_model_unless_an_option_does(cnd, system):
    system.series("VoluUtilDiarEner", {MONDAY - DAY: 5000})
    system.series("CapaUtilDiarEner", {MONDAY - DAY: 10000})
    system.series("AporEnerMediHist", {MONDAY - DAY: 10})
    short = ("--set", "study.weeks=1", "--set", "senda.horizon_months=1", "--format", "json")

    def run(*options):
        return cnd("senda", "propose", system.path, "--date", MONDAY, *short, *options)

    # Only the study asks for the rivers' history.
    assert "There are no caudales" in run().err
    assert run("--model", "balance").json["model_name"] == "balance"
    assert run("--model", "balance", "--seed", 0).code == 2
    system.remove("rios.csv")
    assert run().json["model_name"] == "balance"
    assert "lacks these tables of the energy study: rios" in run().err
    assert "There is no rios table" in run("--seed", 1).err


def test_nothing_is_solved_for_files_that_cannot_be_written(cnd, system, monkeypatch):
    assert propose(cnd, system, "--output", "out").code == 0
    monkeypatch.setattr("cnd_cli.senda.from_study.energy_study", None)
    assert "exists already" in propose(cnd, system, "--output", "out").err
    assert "leave no day" in propose(cnd, system, "--from", "2026-07-01").err


def test_the_whole_proposal_can_be_put_in_data(cnd, system):
    assert propose(cnd, system, "--output", system.path, "--from", "2026-05-01").code == 0
    found = cnd("check", system.path, "--format", "json")
    assert "soporte" not in found.out + found.err
    senda = cnd("study", system.path, *PAPER, "--format", "json").json["weeks"][0]["path_pct"]
    assert senda == 46.36


def rewrite(record, name, change):
    with zipfile.ZipFile(record) as kept:
        parts = {each: kept.read(each).decode() for each in kept.namelist()}
    with zipfile.ZipFile(record, "w") as kept:
        for each, text in parts.items():
            kept.writestr(each, change(text) if each == name else text)


def test_a_seeded_proposal_is_computed_again_from_what_it_kept(cnd, season, tmp_path):
    small = ("--weeks", 4, "--series", 5, "--seed", 7, "--inflow-pct", 60, "--floor-pct", 58)
    rules = ("--set", "study.tail_weeks=4", "--set", "study.max_iterations=3")
    arguments = (season.parent / "study", "--date", MONDAY, *small, *rules, "--output", tmp_path)
    days = cnd("senda", "propose", *arguments, "--format", "json").json["days"]
    assert days[-1]["p10_pct"] < days[-1]["p90_pct"]
    found = cnd("senda", "verify", tmp_path, "--format", "json").json
    assert (found["ok"], found["model_name"], found["recomputed_days"]) == (True, "study", 28)
    record = tmp_path / "propuesta_senda_registro.zip"
    rewrite(record, "proposal.json", lambda text: text.replace('"seed": 7', '"seed": 8'))
    assert cnd("senda", "verify", record).code == 3


def test_verify_names_what_differs(cnd, system, tmp_path):
    propose(cnd, system, "--output", "out")
    record = tmp_path / "out" / "propuesta_senda_registro.zip"
    rewrite(record, "inputs.json", lambda text: text.replace('"PRESA","500"', '"PRESA","510"'))
    (tmp_path / "out" / "senda.csv").write_text("Fecha,Senda_pct\n")
    run = cnd("senda", "verify", "out", "--format", "json")
    assert (run.code, json.loads(run.out)["changed_files"]) == (3, ["senda.csv"])
    assert "the level by up to 1.00 points" in run.err
    rewrite(record, "proposal.json", lambda text: text.replace('version": 1', 'version": 2'))
    assert "format version 2" in cnd("senda", "verify", "out").err
    record.write_bytes(record.read_bytes()[:200])
    assert "is damaged" in cnd("senda", "verify", "out").err
    record.unlink()
    assert "before cnd 0.3 kept no inputs" in cnd("senda", "verify", "out").err

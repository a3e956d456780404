"""Each rule of the model on one lake, with figures worked on paper."""

import json
from datetime import date, timedelta

import pytest
from pytest import approx

from cnd_cli.core.serialise import json_text
from tests.energy.helpers import MONTHS, each_month, history, scenario, study, write

EMPTY = ["2026-04-26,LAGO,PRESA,0,1000"]


def weekly(found, name):
    return getattr(found.series, name)[0].tolist()


def by_plant(found):
    plants = found.as_json()["plants"]
    return {p["name"]: p["generation_gwh"][0] for p in plants if p["kind"] == "hydro"}


def said(found):
    return " ".join(warning.en for warning in found.warnings)


def test_thermal_gives_what_the_water_cannot(tmp_path):
    found = study(write(tmp_path))
    # 28 days × (30 − 12) GWh, less the 100 stored.
    assert found.cost_mcop == approx({"thermal": 404 * 300, "deficit": 0, "penalties": 0})
    assert weekly(found, "marginal_cop_kwh") == approx([300] * 4, abs=0.01)
    assert (found.start_level_pct, weekly(found, "level_pct")[-1]) == (10, 0)
    assert found.warnings == ()


def test_the_tail_gives_the_last_water_a_value(tmp_path):
    data = write(tmp_path, combustibles=["GAS,2026-01-01,25000,", "GAS,2026-05-25,50000,"])
    # Gas doubles in the tail, so the plant runs at 24 a day until then: 100 + 28 × 6 are left.
    assert weekly(study(data, values={"tail_weeks": 4}), "level_pct")[-1] == approx(26.8)


@pytest.mark.parametrize("days", range(1, 8))
def test_the_first_week_runs_from_the_start_to_sunday(tmp_path, days):
    start = date(2026, 5, 3) - timedelta(days)
    months = ["2026-04,50,35,5,,", *scenario("100,45,5,,")[1:]]
    data = write(tmp_path, reservas=[f"{start},LAGO,PRESA,100,1000"], escenario=months)
    found, in_april = study(data, 2, day=start + timedelta(1)), max(0, days - 3)
    assert [week[:2] for week in found.weeks] == [
        (start + timedelta(1), date(2026, 5, 3)),
        (date(2026, 5, 4), date(2026, 5, 10)),
    ]
    assert found.weeks[0].net_demand_gwh == 40 * days - 10 * in_april
    assert weekly(found, "inflow_gwh")[0] == approx(12 * days - 6 * in_april)


def test_volumes_from_the_date_on_are_not_seen(tmp_path):
    rows = ["2026-04-12,LAGO,PRESA,300,1000", "2026-04-27,LAGO,PRESA,900,1000"]
    found = study(write(tmp_path, reservas=rows))
    assert (found.start_day, found.start_level_pct) == (date(2026, 4, 12), 30)
    assert "starts from the volumes of 2026-04-12" in said(found)


def test_spilled_water_still_serves_the_plant_below(tmp_path):
    plants = ["PRESA,PRESA,3,BAJA,150,0", "BAJA,BAJA,2,,2000,0"]
    found = study(write(tmp_path, cadenas=plants, reservas=[]), 1)
    # PRESA can pass half of the 100 m³/s. BAJA takes them all: 200 MW.
    assert by_plant(found) == approx({"PRESA": 7 * 3.6, "BAJA": 7 * 4.8})
    assert weekly(found, "spill_gwh") == approx([7 * 3.6])


def test_inflows_in_gwh_count_whole_factors_and_yield_less(tmp_path):
    data = write(tmp_path, escenario=scenario(",35,5,,20"), reservas=EMPTY)
    assert weekly(study(data, 1, values={"factor_pct": 95}), "hydro_gwh") == approx([7 * 19])


@pytest.mark.parametrize(
    ("tables", "thermal_gwh"),
    [
        ({}, 168),
        ({"termicas": ["TERMO,1000,,,GAS,10,50,25,"]}, 126),
        ({"termicas": ["TERMO,1000,2026-05-02,,GAS,10,50,0,"]}, 48),
        ({"mantenimientos": ["Termo,2026-04-28 06:00,2026-04-28 18:00,500"]}, 162),
        ({"mantenimientos": [f"TERMO,2026-04-28,2026-04-28,{mw}" for mw in (700, 800)]}, 144),
        ({"combustibles": ["GAS,2026-01-01,25000,100", "GAS,2026-05-01,25000,200"]}, 100),
        ({"termicas": [f"TERMO,1000,{day},,GAS,10,50,0," for day in ("", "2026-04-29")]}, 168),
        ({"escenario": scenario("100,45,5,11,")}, 77),
        ({"termicas": [], "combustibles": None}, 0),
    ],
)
def test_what_thermal_cannot_give_is_a_deficit(tmp_path, tables, thermal_gwh):
    tables = {"reservas": EMPTY, "escenario": scenario("100,45,5,,")} | tables
    (week,) = study(write(tmp_path, **tables), 1).as_json()["weeks"]
    assert week["thermal_gwh"]["mean"] == approx(thermal_gwh)
    assert week["deficit_gwh"]["mean"] == approx(7 * 28 - thermal_gwh)
    assert (week["p_deficit"], week["marginal_cop_kwh"]["p50"]) == (1, approx(15191.83))


def test_the_plants_of_a_resource_share_its_outage(tmp_path):
    data = write(
        tmp_path,
        cadenas=["PRESA,CADENA,2.5,BAJA,150,0", "BAJA,CADENA,2.5,,50,0"],
        mantenimientos=["CADENA,2026-04-01,2026-06-01,100"],
    )
    assert by_plant(study(data, 1)) == approx({"PRESA": 75 * 0.168, "BAJA": 25 * 0.168})


@pytest.mark.parametrize(
    ("tables", "thermal_gwh"),
    [
        ({}, 84),
        ({"mantenimientos": ["TERMO,2026-04-27,2026-04-27,1000"]}, 72),
        ({"combustibles": ["GAS,2026-01-01,25000,50"]}, 35),
        ({"escenario": scenario("100,8,5,,")}, 21),
        ({"escenario": scenario("100,3,5,,")}, 0),
    ],
)
def test_a_minimum_is_generated_where_it_can_be(tmp_path, tables, thermal_gwh):
    full = ["2026-04-26,LAGO,PRESA,900,1000"]
    data = write(tmp_path, termicas=["TERMO,1000,,,GAS,10,50,0,500"], reservas=full, **tables)
    assert weekly(study(data, 1), "thermal_gwh") == approx([thermal_gwh])


def test_a_maximum_level_is_hard_and_caps_the_alert_level(tmp_path):
    full = ["2026-04-26,LAGO,PRESA,1000,1000"]
    found = study(write(tmp_path, reservas=full, niveles=each_month("LAGO,{},,80,50")), 1)
    assert weekly(found, "level_pct") == approx([50])
    assert weekly(found, "spill_gwh") == approx([500 - 7 * 18])
    assert found.cost_mcop["penalties"] == 0


@pytest.mark.parametrize(
    ("tables", "price", "below_car"),
    [
        ({"niveles": each_month("LAGO,{},20,,")}, 2413, 0),
        ({"niveles": each_month("LAGO,{},,20,")}, 1300, 0),
        ({"car": [f"{week},20" for week in range(1, 53)]}, 2413, 1),
    ],
)
def test_a_level_that_cannot_be_reached_is_a_penalty(tmp_path, tables, price, below_car):
    found = study(write(tmp_path, **tables), 1).as_json()
    # With all its thermal the lake gains 6 a day, and ends at 142 of the 200 asked for.
    assert found["cost_mcop"]["penalties"] == approx(58 * price)
    assert found["weeks"][0]["p_below_car"] == below_car


def test_the_tail_repeats_the_scenarios_last_twelve_months(tmp_path):
    months = [f"{month},100,{45 if month == '2026-06' else 17},5,," for month in MONTHS[:14]]
    data = write(tmp_path, escenario=months, reservas=[], termicas=[])
    # Only June is short, by 28 GWh a day. The tail reaches that of 2027.
    found = study(data, 4, values={"tail_weeks": 60})
    assert found.policy.lower_bound_mcop == approx(2 * 30 * 28 * 15191.83)


def necessary(tmp_path, **tables):
    """From Sunday 2027-04-04, four weeks remain of the summer."""
    tables = {"reservas": ["2027-03-28,LAGO,PRESA,500,1000"]} | tables
    found = study(
        write(tmp_path, **{"escenario": scenario("100,45,5,,")} | tables), 2, day=date(2027, 3, 29)
    )
    return [week.necessary_pct for week in found.weeks], said(found)


def test_the_necessary_level_covers_what_thermal_and_inflows_cannot(tmp_path):
    # 40 − 12 − 24 GWh a day, for 28 and 21 days.
    assert necessary(tmp_path)[0] == approx([11.2, 8.4])
    assert necessary(tmp_path, niveles=each_month("LAGO,{},10,50,"))[0] == approx([21.2, 18.4])


def test_the_last_days_of_a_summer_do_not_answer_for_the_next(tmp_path):
    tables = {"reservas": ["2027-04-11,LAGO,PRESA,500,1000"], "escenario": scenario("100,43,5,,")}
    found = study(write(tmp_path, **tables), 3, day=date(2027, 4, 12))
    need_pct = {row.day: row.necessary_pct for row in found.daily()}
    # A day lacks 2 GWh. Summers end in the weeks to 2 May 2027 and 30 April 2028.
    assert [need_pct[date(2027, 4, day)] for day in (22, 29, 30)] == approx([2, 1.4, 72.8])


def test_the_necessary_level_burns_scarce_fuel_in_the_best_plant(tmp_path):
    plants = ["MALA,1000,,,GAS,20,0,0,", "BUENA,500,,,GAS,10,900,0,"]
    # 200 GBTU give 12 GWh in BUENA and 4 in MALA, which leaves 12 a day.
    levels, _ = necessary(tmp_path, termicas=plants, combustibles=["GAS,2026-01-01,25000,200"])
    assert levels == approx([33.6, 25.2])


def test_where_no_level_is_enough_it_says_so(tmp_path):
    levels, warnings = necessary(
        tmp_path,
        escenario=scenario("100,81,5,,"),
        termicas=["TERMO,1250,,,GAS,10,50,0,"],
        niveles=each_month("LAGO,{},10,,"),
    )
    # 76 − 12 − 30 GWh a day: 952 and 714, above a minimum of 100.
    assert levels == approx([100, 81.4])
    assert "Sundays of 2027-04-04, not even full reservoirs" in warnings


@pytest.mark.parametrize("inflows", ["mean", "synthetic", "history"])
@pytest.mark.parametrize(
    "tables",
    [
        {"reservas": []},
        {"termicas": [], "combustibles": None},
        {"reservas": ["2026-04-26,LAGO,PRESA,0,0"], "mantenimientos": None},
        {"caudales_medios": None},
        {"escenario": ["2026-04,0,35,5,,", "2026-05,,0,0,,"]},
        {"caudales_medios": each_month("RIO,{},0")},
    ],
)
def test_the_barest_systems_give_a_whole_result(tmp_path, tables, inflows):
    flows = history(lambda day: day.toordinal() % 40 * 5, last=date(2020, 12, 31))
    found = study(write(tmp_path, caudales=flows, **tables), 2, inflows, series=1)
    assert found.policy.converged
    for week in json.loads(json_text(found.as_json()))["weeks"]:
        supply = sum(week[f"{name}_gwh"]["mean"] for name in ("hydro", "thermal", "deficit"))
        assert supply == approx(week["net_demand_gwh"], abs=1e-4)


def test_the_daily_level_is_a_straight_line_between_sundays(tmp_path):
    found = study(write(tmp_path, termicas=[], reservas=["2026-04-26,LAGO,PRESA,500,1000"]), 2)
    assert [row.level_pct for row in found.daily()] == approx([50 - 1.8 * n for n in range(1, 15)])


def test_each_reservoir_and_plant_is_reported(tmp_path):
    lakes = ["2026-04-26,LAGO,PRESA,0,600", "2026-04-26,LAGUNA,PRESA,14,400"]
    plants = ["TERMO,1000,,2026-04-29,GAS,10,50,0,", "TERMO,900,2026-04-30,,GAS,10,50,0,"]
    found = study(write(tmp_path, reservas=lakes, termicas=plants), 1).as_json()
    (pool,) = found["reservoirs"]
    assert (pool["name"], pool["capacity_gwh"], pool["start_gwh"]) == ("LAGO + LAGUNA", 1000, 14)
    assert [(p["name"], p["generation_gwh"]) for p in found["plants"]] == [
        ("PRESA", [98]),
        ("TERMO", [112]),
    ]
    sources = {each["name"]: each["source"].en for each in found["assumptions"]}
    assert sources["start"] == "reservas.csv"
    assert {"network", "feasibility", "horizon_end", "study.factor_pct"} <= sources.keys()

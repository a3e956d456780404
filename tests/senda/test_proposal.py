"""The screening model on cases worked on paper.

From 6,000 of 10,000 GWh on 5 March 2026, the 549 days to 5 September 2027 each have inflows of
140 GWh and 180 of demand for hydro and thermal plants: 40 GWh a day short.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import senda_distance
from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.catalogue.xm import INFLOW_SCENARIOS, InflowRange
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import NO_SOURCE
from cnd_cli.senda.assumptions import climatology
from cnd_cli.senda.choices import Choices, HydrologyChoice
from cnd_cli.senda.model import ModelDay, steadiest_thermal
from cnd_cli.senda.proposal import propose_senda
from tests.programme.helpers import FRIDAY, THURSDAY, bare, said, steady

PAPER = Choices(
    inflow_pct=Decimal(70),
    demand_gwh=Decimal(200),
    other_gwh=Decimal(20),
    loss_pct=Decimal(0),
    floor_pct=Decimal("5.1"),
)
OPTIONS = ("--date", FRIDAY, "--inflow-pct", 70, "--floor-pct", "5.1", "--loss-pct", 0)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    year = days(THURSDAY - 365 * DAY, THURSDAY)
    return steady(tmp_path, 30).series("AporEnerMediHist", dict.fromkeys(year, 200))


def thermal(proposal):
    return [row.balance.thermal_gwh for row in proposal.days]


def test_thermal_is_the_least_and_is_level(folder, rules):
    # 5,490 GWh may be drawn down: 10 a day, and thermal gives the other 30.
    proposal = propose_senda(folder.data, rules, FRIDAY, PAPER)
    assert [row.day for row in proposal.days] == days(FRIDAY, date(2027, 9, 5))
    assert thermal(proposal) == [30] * 549
    assert (proposal.days[0].path_pct, proposal.days[-1].path_pct) == (
        Decimal("59.9"),
        PAPER.floor_pct,
    )
    assert "not XM's model" in said(proposal)


def test_the_cen_that_stands_in_for_later_days_bears_no_maintenance(folder, rules):
    # The list ends on a day with 4,000 of its 5,000 MW out: 24 GWh that day, and 120 after it.
    last = FRIDAY + DAY
    folder.write("termicas.csv", "Recurso,CEN_MW,Desde,Hasta", [("TERMO", 5000, "", last)])
    outage = ("TERMO", f"{last} 00:00", f"{last + DAY} 00:00", 4000)
    folder.write("mantenimientos.csv", "Recurso,Inicio,Fin,MW", [outage])
    proposal = propose_senda(folder.data, rules, FRIDAY, replace(PAPER, inflow_pct=Decimal(50)))
    # Each day is 80 GWh short, so thermal gives 70, and a little more for the day that gave 24.
    assert thermal(proposal)[1] == 24
    assert all(70 < gwh < 71 for gwh in thermal(proposal)[2:])


def test_no_thermal_where_inflows_are_enough(folder, rules):
    proposal = propose_senda(folder.data, rules, FRIDAY, replace(PAPER, inflow_pct=Decimal(100)))
    assert (proposal.thermal_gwh, proposal.days[-1].path_pct) == (0, 100)


@pytest.mark.parametrize(
    ("changes", "floors", "expected"),
    [
        # The dry days come first, so later inflows cannot help them.
        ([-30, -30, 20, 0], [10] * 4, [10, 10, 0, 0]),
        # Thermal starts early for a floor that rises late.
        ([0, 0, 0, 0], [0, 0, 0, 90], [10, 10, 10, 10]),
        # But not before a flood, which would spill what it saved.
        ([0, 500, -40, -40], [0, 0, 0, 60], [0, 0, 20, 20]),
    ],
)
def test_the_steadiest_of_the_least(changes, floors, expected):
    model = [ModelDay(change, 0, 50, floor) for change, floor in zip(changes, floors, strict=True)]
    assert steadiest_thermal(50, 100, model) == pytest.approx(expected, abs=1e-4)


@settings(max_examples=80)
@given(st.lists(st.tuples(st.integers(-40, 40), st.integers(0, 100)), min_size=1, max_size=40))
def test_the_solver_keeps_the_floor_with_no_more_than_a_greedy_plan(steps):
    # With no bound on thermal, waiting until the floor is touched uses the least.
    volume = greedy = 50
    least = 0
    solved = steadiest_thermal(
        50, 100, [ModelDay(change, 0, 999, floor) for change, floor in steps]
    )
    for (change, floor), gwh in zip(steps, solved, strict=True):
        least += max(0, floor - greedy - change)
        greedy = min(100, max(floor, greedy + change))
        volume = min(100, volume + change + gwh)
        assert volume >= floor - 1e-4
    assert sum(solved) == pytest.approx(least, abs=1e-3)


def test_a_floor_out_of_reach_is_reported(folder, rules):
    # At 120 GWh a day the reservoir gains 80, so 62 % takes three days.
    proposal = propose_senda(folder.data, rules, FRIDAY, replace(PAPER, floor_pct=Decimal(62)))
    assert thermal(proposal)[:4] == [120, 120, 80, 40]
    assert (proposal.shortfall_gwh, proposal.as_json()["reached"]) == (120, False)
    assert "below the floor on 2026-03-06 to 2026-03-07" in said(proposal)


def test_demand_that_cannot_be_met_names_the_day_and_the_amount(folder, rules):
    # Losing 35 a day, 6,000 GWh last 171 days, and the next lacks 20.
    with pytest.raises(InputError, match=r"On 2026-08-24 .* 20\.000 GWh"):
        propose_senda(folder.data, rules, FRIDAY, replace(PAPER, thermal_max_gwh=Decimal(5)))


def test_the_scenario_gives_months_and_the_data_the_rest(folder, rules):
    header = "Mes,Aportes_pct,Demanda_GWh_dia"
    folder.write("escenario.csv", header, [("2026-03", 60, 210), ("2026-04", 80, "")])
    proposal = propose_senda(folder.data, rules, FRIDAY, Choices())
    march, april, may = (proposal.days[n].balance.assumed for n in (0, 30, 60))
    assert [(row.inflows_gwh, row.demand_gwh) for row in (march, april, may)] == [
        (120, 210),
        (160, 200),
        (200, 200),
    ]
    assert (march.losses_gwh, march.other_gwh) == (12, 20)
    assert "escenario leaves out" in said(proposal)
    assert "flat 30 %" in said(proposal)


def test_demand_grows_by_the_year(folder, rules):
    proposal = propose_senda(
        folder.data, rules, FRIDAY, replace(PAPER, demand_growth_pct=Decimal(10))
    )
    assert float(proposal.days[365].balance.assumed.demand_gwh) == pytest.approx(220, abs=0.02)


def test_the_car_is_the_floor_of_each_week(folder, rules):
    weeks = [(week, 70 if week == 20 else 10) for week in range(1, 53)]
    folder.write("car.csv", "Semana,CAR_pct", weeks)
    proposal = propose_senda(folder.data, rules, FRIDAY, replace(PAPER, floor_pct=None))
    # Week 20 starts on 11 May, the 67th day: 40 + 1,000 / 67 = 54.925 a day until then.
    assert thermal(proposal)[0] == Decimal("54.926")
    assert all(row.path_pct >= row.floor_pct - Decimal("0.0001") for row in proposal.days)
    folder.write("car.csv", "Semana,CAR_pct", weeks[1:])
    with pytest.raises(InputError, match="lacks week 1"):
        propose_senda(folder.data, rules, FRIDAY, replace(PAPER, floor_pct=None))


def test_dates_without_a_historical_mean_lie_on_a_line_and_are_named(tmp_path):
    means = {date(2025, 12, 22): 100, date(2026, 1, 11): 200}
    data = bare(tmp_path).series("AporEnerMediHist", means).data
    found = climatology(data, [date(2027, 1, 1), date(2027, 1, 11)])
    assert list(found.gwh.values()) == [150, 200]
    assert "2027-01-01" in said(found)


@pytest.mark.parametrize("mark", ["point", "comma"])
def test_the_other_commands_read_the_written_senda(cnd, folder, mark):
    folder.remove("senda.csv")
    run = cnd("senda", "propose", folder.path, *OPTIONS, "--out", folder.path, "--decimal", mark)
    assert run.code == 0
    rows = folder.data.rows(SENDA)
    assert (len(rows), rows[0].path_pct, rows[0].thermal_gwh) == (549, Decimal("59.9"), 30)
    table = cnd("thermal", folder.path, "--date", FRIDAY, "--format", "json").json
    assert (table["target"]["path_pct"], table["assumptions"]["source"]) == (59, "proposed")


@pytest.mark.parametrize(("days_old", "dated"), [(14, "2026-03-19"), (15, "2026-03-06")])
def test_with_no_date_an_old_folder_starts_from_its_last_level(
    cnd, folder, monkeypatch, days_old, dated
):
    monkeypatch.setattr("cnd_cli.operations.senda.today", lambda: THURSDAY + days_old * DAY)
    run = cnd("senda", "propose", folder.path, "--format", "json")
    assert (run.json["date"], run.json["start"]["date"]) == (dated, "2026-03-05")
    assert ("not today" in run.err) == (days_old == 15)


def test_a_users_files_are_neither_replaced_nor_contradicted(cnd, folder, tmp_path):
    arguments = ("senda", "propose", folder.path, *OPTIONS, "--set", "senda.horizon_months=2")
    before = (folder.path / "senda.csv").read_bytes()
    assert cnd(*arguments, "--output", folder.path).code == 2
    assert (
        "already gives the senda" in cnd(*arguments, "--output", folder.path / "x", "--force").err
    )
    assert (folder.path / "senda.csv").read_bytes() == before
    assert cnd(*arguments, "--output", folder.path / "x", "--from", "2026-05-01").code == 0
    assert [cnd(*arguments).code, cnd(*arguments).code] == [0, 0]
    assert cnd(*arguments, "--demand-gwh", 210).code == 2
    assert len(list((tmp_path / "senda-propuesta-2026-03-06").iterdir())) == 7


def test_past_xms_scenarios_the_historical_mean_stands_in(folder, rules):
    weeks = [InflowRange(FRIDAY + n * 7 * DAY, 100, 150, 300, NO_SOURCE) for n in range(40)]
    data = folder.data.with_tables({INFLOW_SCENARIOS: weeks})
    choices = replace(PAPER, hydrology=HydrologyChoice.STUDY_MEAN, inflow_pct=Decimal(100))
    proposal = propose_senda(data, rules, FRIDAY, choices)
    assert [row.balance.assumed.inflows_gwh for row in proposal.days] == [150] * 280 + [200] * 269
    assert "do not cover 2026-12-11 to 2027-09-05: the historical mean stands in" in said(proposal)


def test_xms_workbook_supplies_the_floor_and_the_inflows(real_data, tmp_path, rules):
    data = senda_distance.study_folder(real_data, tmp_path)
    proposal = propose_senda(
        data, rules, senda_distance.STUDY_DAY, Choices(HydrologyChoice.STUDY_MEAN)
    )
    first = proposal.days[0]
    assert (float(first.floor_pct), float(first.balance.assumed.inflows_gwh)) == pytest.approx(
        (31.2, 208.8), abs=0.06
    )
    assert all(row.path_pct >= row.floor_pct - Decimal("0.0001") for row in proposal.days)

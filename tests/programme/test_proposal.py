"""The proposed assumptions."""

from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.errors import MissingDataError
from cnd_cli.forecast.demand import forecast_demand
from cnd_cli.forecast.inflows import forecast_inflows, historical_means
from cnd_cli.forecast.losses import forecast_losses
from cnd_cli.programme import propose_assumptions, thermal_table
from tests.programme.helpers import (
    CONFIRMED,
    FRIDAY,
    MONDAY,
    SUNDAY,
    THURSDAY,
    TUESDAY,
    bare,
    said,
    steady,
    thermal,
    usual_generation,
)

HISTORY = days(THURSDAY - 99 * DAY, THURSDAY)


def figures(proposal):
    return {(r.inflows_gwh, r.demand_gwh, r.other_gwh, r.losses_gwh) for r in proposal.days}


def test_a_steady_history_is_proposed_as_it_is(tmp_path, rules):
    data = steady(tmp_path).data
    proposal = propose_assumptions(data, rules, TUESDAY)
    assert [row.day for row in proposal.days] == days(TUESDAY, SUNDAY)
    assert figures(proposal) == {(100, 200, 20, 10)}
    assert thermal(proposal.days) == [50] * 6 + [None] * 7
    assert proposal.warnings == ()
    assert thermal(thermal_table(data, rules, FRIDAY).days) == [50] * 7


def test_a_short_history_degrades_and_says_so(tmp_path, rules):
    proposal = propose_assumptions(steady(tmp_path, 14).data, rules, FRIDAY)
    assert figures(proposal) == {(100, 200, 20, 10)}
    assert "inflows rests on 14 of its 56 days" in said(proposal)
    assert "losses are a plain mean" in said(proposal)


def test_an_inflow_anomaly_fades(tmp_path, rules):
    # The last 3 days are at 106 % of the mean; the 56 at (53 × 50 + 3 × 106) / 56 = 53 %.
    folder = steady(tmp_path)
    folder.series("AporEner", dict.fromkeys(HISTORY, 100) | dict.fromkeys(HISTORY[-3:], 212))
    halving = rules.with_value("forecast.inflow_first_weight", Decimal("0.5"))
    halving = halving.with_value("forecast.inflow_daily_fade", Decimal("0.5"))
    found = forecast_inflows(folder.data, halving, FRIDAY, days(FRIDAY, FRIDAY + 2 * DAY))
    assert [float(gwh) for gwh in found.gwh.values()] == pytest.approx([159, 132.5, 119.25])


def test_the_mean_ahead_is_a_year_earlier_else_the_last_known(tmp_path):
    means = {date(2025, 3, 7): 150, THURSDAY: 200, FRIDAY: 999}
    data = bare(tmp_path).series("AporEnerMediHist", means).data.as_of(FRIDAY)
    assert list(historical_means(data, [FRIDAY, FRIDAY + DAY]).values()) == [200, 150]


def test_without_a_historical_mean_inflows_persist(tmp_path, rules):
    proposal = propose_assumptions(
        steady(tmp_path).remove("AporEnerMediHist.csv").data, rules, FRIDAY
    )
    assert figures(proposal) == {(100, 200, 20, 10)}
    assert "ignores the season" in said(proposal)


def test_spills_grow_with_inflows(tmp_path, rules):
    # Inflows alternate between 100 and 140, and lose 10 and 20: a quarter of the difference.
    inflows = {day: 100 + 40 * (n % 2) for n, day in enumerate(HISTORY)}
    volumes, volume = {}, 8000
    for day, gwh in inflows.items():
        volume = volumes[day] = volume + gwh - 130 - {100: 10, 140: 20}[gwh]
    data = steady(tmp_path).series("AporEner", inflows).series("VoluUtilDiarEner", volumes).data
    ahead = {FRIDAY: Decimal(200), MONDAY: Decimal(120), SUNDAY: Decimal(20)}
    assert list(forecast_losses(data, rules, FRIDAY, ahead).gwh.values()) == [35, 15, 0]


@pytest.mark.parametrize("gap", [False, True])
def test_a_jump_in_capacity_is_no_loss(tmp_path, rules, gap):
    jump = THURSDAY - 3 * DAY
    volumes = {d: 6000 + 40 * (THURSDAY - d).days - 500 * (d < jump) for d in HISTORY}
    capacities = {d: 10000 - 500 * (d < jump) for d in HISTORY if not (gap and d == jump)}
    folder = steady(tmp_path).series("VoluUtilDiarEner", volumes)
    data = folder.series("CapaUtilDiarEner", capacities).data
    assert figures(propose_assumptions(data, rules, FRIDAY)) == {(100, 200, 20, 10)}


def test_a_holiday_is_a_sunday(tmp_path, rules):
    # Saint Joseph's day moves to Monday 23 March 2026.
    demand = {day: {5: 190, 6: 170}.get(day.weekday(), 210) for day in HISTORY}
    data = steady(tmp_path).series("DemaSIN", demand).data
    found = forecast_demand(data, rules, FRIDAY, days(date(2026, 3, 20), date(2026, 3, 24)))
    assert list(found.gwh.values()) == [210, 190, 170, 170, 210]


@pytest.mark.parametrize("kind", ["Hidráulica", "TERMICA", "Solar"])
def test_a_day_that_lacks_a_type_is_not_that_days_total(tmp_path, rules, kind):
    generation = usual_generation(HISTORY)
    del generation[TUESDAY][kind]
    proposal = propose_assumptions(steady(tmp_path).generation(generation).data, rules, FRIDAY)
    assert figures(proposal) == {(100, 200, 20, 10)}
    assert thermal(proposal.days)[:3] == [50] * 3
    assert "demand rests on 27 of its 28 days. Data is missing for 2026-03-03" in said(proposal)


def test_days_summed_from_plants_follow_a_users_own_types(tmp_path, rules):
    fetched = {"Hidraulica": 130, "Termica": 50, "Otras plantas": 20}
    folder = steady(tmp_path).generation(
        usual_generation(HISTORY) | dict.fromkeys(HISTORY[-10:], fetched)
    )
    proposal = propose_assumptions(folder.data, rules, FRIDAY)
    assert (figures(proposal), proposal.warnings) == ({(100, 200, 20, 10)}, ())


def test_days_measured_since_the_last_volume_are_taken_as_measured(tmp_path, rules):
    folder = steady(tmp_path)
    folder.series("VoluUtilDiarEner", {d: 6000 + 40 * (THURSDAY - d).days for d in HISTORY[:-1]})
    folder.series("AporEner", dict.fromkeys(HISTORY, 100) | {THURSDAY: 123})
    folder.generation(
        usual_generation(HISTORY) | {THURSDAY: {"Hidráulica": 130, "TERMICA": 64, "Solar": 21}}
    )
    first, second, *_ = propose_assumptions(folder.data, rules, FRIDAY).days
    assert (first.day, first.inflows_gwh, first.demand_gwh) == (THURSDAY, 123, 215)
    assert (first.thermal_gwh, second.thermal_gwh) == (64, 52)


def test_thermal_until_monday_is_as_programmed_in_a_risk_period(tmp_path, rules):
    # The table of 6 March needs 490 GWh, 70 a day; CREG then raises Sunday.
    folder = steady(tmp_path, last=SUNDAY).senda_falling_to("57.4")
    next_friday = FRIDAY + 7 * DAY
    assert thermal(propose_assumptions(folder.data, rules, next_friday).days)[:3] == [50] * 3
    folder.decisions(
        CONFIRMED + "- {fecha: 2026-03-11, tipo: ajuste_tabla, termica_gwh: {2026-03-15: 90}}"
    )
    assert thermal(propose_assumptions(folder.data, rules, next_friday).days)[:3] == [70, 70, 90]


@pytest.mark.parametrize("name", ["AporEner", "generacion"])
def test_no_proposal_without_a_history(tmp_path, rules, name):
    with pytest.raises(MissingDataError, match=name):
        propose_assumptions(steady(tmp_path).remove(f"{name}.csv").data, rules, FRIDAY)


def test_later_observations_change_nothing(tmp_path, rules):
    before = thermal_table(steady(tmp_path).data, rules, FRIDAY).as_json()
    folder = steady(tmp_path, last=SUNDAY)
    for name, gwh in (("AporEner", 100), ("AporEnerMediHist", 200)):
        folder.series(name, dict.fromkeys(HISTORY, gwh) | dict.fromkeys(days(FRIDAY, SUNDAY), 400))
    assert thermal_table(folder.data, rules, FRIDAY).as_json() == before

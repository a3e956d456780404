"""Slips in the inputs of a thermal table, its assumptions and a storage order."""

from datetime import date

import pytest

from cnd_cli.dispatch.offers import market_day

# The week after this Friday needs part of the fleet, so its table moves with any input.
FRIDAY = date(2026, 3, 6)
ORDERED = date(2026, 3, 10)


def test_the_clean_season_holds_nothing(data):
    screen = data.screen()
    found = screen.table(FRIDAY) | screen.assumptions(FRIDAY) | screen.order(ORDERED, market_day)
    assert (found | screen.tracking(FRIDAY)).notes == ()


@pytest.mark.parametrize(
    ("file", "having", "column", "change"),
    [
        ("VoluUtilDiarEner", "2026-03-05", 1, lambda kwh: kwh + 300 * 10**6),
        ("CapaUtilDiarEner", "2026-03-05", 1, lambda kwh: kwh - 1000 * 10**6),
        ("AporEner", "2026-03-05", 1, lambda kwh: kwh * 10),
        ("DemaSIN", "2026-03-04", 1, lambda kwh: kwh * 10),
        ("generacion", "2026-03-04,Hidraulica", 2, lambda gwh: gwh * 10),
        ("senda", "2026-03-15", 1, lambda pct: pct - 10),
    ],
)
def test_a_slip_that_moves_the_table_holds_it_until_it_is_confirmed(
    data, file, having, column, change
):
    data.change(f"{file}.csv", having, column, change)
    held = data.screen().table(FRIDAY)
    assert [doubt.series for doubt in held.decisive] == [file]
    assert "thermal table" in held.decisive[0].outcomes.en
    data.confirm(held)
    assert not data.screen().table(FRIDAY).decisive


def test_an_old_slip_that_leaves_the_table_as_it_is_is_only_told(data):
    data.add_gwh("CapaUtilDiarEner", "2026-01-07", 1000)
    (doubt,) = data.screen().table(FRIDAY).doubts
    assert doubt.decisive is False


def test_proposed_assumptions_tell_of_a_slip_and_are_not_held(data):
    data.change("DemaSIN.csv", "2026-02-28", 1, lambda kwh: kwh * 10)
    (doubt,) = data.screen().assumptions(date(2026, 3, 3)).doubts
    assert (doubt.series, doubt.decisive) == ("DemaSIN", False)


def test_approved_assumptions_are_judged_on_each_other(data):
    rows = [f"2026-03-{n:02},120,230,19,9,{'115' if n < 9 else ''}" for n in range(6, 16)]
    rows[6] = rows[6].replace("120", "1200")
    header = "Fecha,Aportes_GWh,Demanda_GWh,Otras_GWh,Perdidas_GWh,Termica_GWh"
    data.write("supuestos.csv", "\n".join([header, *rows, ""]))
    (doubt,) = data.screen().table(FRIDAY).decisive
    assert (doubt.series, doubt.value, doubt.expected) == ("supuestos", 1200, 120)


def test_a_reservoir_that_loses_a_digit_holds_the_order(data):
    data.change("mercado/embalses.csv", "2026-03-09", 2, lambda gwh: round(gwh / 10, 3))
    held = data.screen().order(ORDERED, market_day)
    assert {doubt.series for doubt in held.decisive} == {"embalses"}
    data.confirm(held)
    assert not data.screen().order(ORDERED, market_day).decisive


def test_a_period_of_demand_that_loses_a_digit_holds_the_order(data):
    data.change("mercado/demanda_horaria.csv", "2026-03-10,19,", 2, lambda mw: round(mw / 10))
    (doubt,) = data.screen().order(ORDERED, market_day).doubts
    assert doubt.series == "demanda_horaria"


def test_a_day_of_an_adjustment_that_loses_a_digit_holds_its_order(data):
    data.replace("decisiones.yaml", "2026-02-28: 115", "2026-02-28: 15")
    (doubt,) = data.screen().order(date(2026, 2, 28), market_day).decisive
    assert (doubt.series, doubt.value) == ("decisiones", 15)


def test_the_follow_up_tells_of_a_slip_and_is_not_held(data):
    data.change("generacion.csv", "2026-03-04,Termica", 2, lambda gwh: gwh * 10)
    (doubt,) = data.screen().tracking(date(2026, 3, 5)).doubts
    assert doubt.decisive is False

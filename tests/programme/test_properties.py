"""What holds for any assumptions, checked with a balance written out again here."""

from dataclasses import replace
from decimal import Decimal
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from cnd_cli.core.calendar import days
from cnd_cli.core.schema import Source
from cnd_cli.forecast.observed import ReservoirState
from cnd_cli.programme.balance import AssumedDay
from cnd_cli.programme.plan import ThermalProblem, least_thermal
from tests.programme.helpers import FRIDAY, MONDAY, SUNDAY, THURSDAY, WEEK, thermal

CAPACITY_GWH = Decimal(10000)


@cache
def gwh(low, high):
    return st.integers(low * 10**4, high * 10**4).map(lambda n: Decimal(n).scaleb(-4))


@st.composite
def problems(draw):
    volume = draw(st.one_of(gwh(4000, 9000), gwh(9800, 10000)))
    assumed = [
        AssumedDay(
            day,
            *(draw(gwh(*span)) for span in ((0, 320), (120, 250), (0, 40), (0, 40))),
            draw(gwh(0, 80)) if day < MONDAY else None,
        )
        for day in days(FRIDAY, SUNDAY)
    ]
    unaided = sum(row.change_without_thermal_gwh + (row.thermal_gwh or 0) for row in assumed)
    return ThermalProblem(
        ReservoirState(THURSDAY, volume, CAPACITY_GWH, Source("v"), Source("c")),
        assumed,
        {day: draw(gwh(0, 140)) for day in WEEK},
        min(CAPACITY_GWH, volume + unaided + draw(gwh(-100, 600))),
        draw(gwh(0, 90)),
        3,
    )


def sunday_volume(problem, table):
    volume = problem.start.volume_gwh
    for row, value in zip(problem.assumed, [*thermal(problem.assumed[:3]), *table], strict=True):
        volume += row.inflows_gwh - row.losses_gwh - (row.demand_gwh - row.other_gwh - value)
        volume = min(CAPACITY_GWH, max(0, volume))
    return volume


@settings(max_examples=150)
@given(problems())
def test_the_rounded_table_reaches_the_senda_whenever_it_says_so(problem):
    plan = least_thermal(problem)
    table = thermal(plan.days)
    volume = sunday_volume(problem, table)
    assert plan.reached == (volume >= problem.target_gwh)
    assert plan.shortfall_gwh == max(0, problem.target_gwh - volume)
    for row, value in zip(problem.assumed[3:], table, strict=True):
        room = max(0, row.demand_gwh - row.other_gwh - problem.hydro_min_gwh)
        bound = min(problem.available_gwh[row.day], room)
        assert 0 <= value <= bound
        assert value == round(value, 3)
        assert plan.reached or bound - value < Decimal("0.001")


@settings(max_examples=100)
@given(problems())
def test_a_smaller_table_would_not_reach_it(problem):
    table = thermal(least_thermal(problem).days)
    smaller = [max(0, value - Decimal("0.01")) for value in table]
    assert not any(table) or sunday_volume(problem, smaller) < problem.target_gwh


@settings(max_examples=100)
@given(problems(), st.integers(0, 9), st.integers(0, 99))
def test_less_inflow_never_means_less_thermal(problem, which, kept_pct):
    assumed = list(problem.assumed)
    assumed[which] = replace(
        assumed[which], inflows_gwh=assumed[which].inflows_gwh * kept_pct / 100
    )
    drier = thermal(least_thermal(replace(problem, assumed=assumed)).days)
    assert all(a >= b for a, b in zip(drier, thermal(least_thermal(problem).days), strict=True))

import pickle
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.errors import ServiceError
from cnd_cli.dispatch import model
from cnd_cli.dispatch.predispatch import predispatch
from tests.dispatch.helpers import brute_force_cop, hourly, hydro, market, thermal, tiny_days


def test_the_price_is_the_dearest_offer_that_generates():
    result = predispatch(market([80, 100, 101], hydro("A", 10, 100), hydro("B", 30, 100)))
    assert result.mpo_cop_mwh[:3] == (10, 10, 30)
    assert result.marginal[:3] == ("A", "A", "B")
    assert result.cost_cop == 280 * 10 + 1 * 30


@pytest.mark.parametrize(
    ("start", "price", "thermal_gwh", "cost"),
    [
        # 50 MW for 24 h at 20 in place of 30 saves 12,000.
        (11_999, 20, "1.2", 24_000 + 24_000 + 11_999),
        (12_001, 30, "0", 24_000 + 36_000),
    ],
)
def test_a_plant_starts_only_if_it_saves_its_start(start, price, thermal_gwh, cost):
    offers = hydro("A", 10, 100), thermal("T", 20, 60, start), hydro("B", 30, 100)
    result = predispatch(market(150, *offers))
    assert result.mpo_cop_mwh == hourly(price)
    assert (result.thermal_gwh, result.cost_cop) == (Decimal(thermal_gwh), cost)


def test_two_peaks_take_one_start():
    result = predispatch(market([120, 90, 120], hydro("A", 10, 100), thermal("T", 20, 50, 700)))
    assert result.generation_mw["T"][:3] == (20, 0, 20)
    assert result.mpo_cop_mwh[:3] == (20, 10, 20)
    assert result.cost_cop == 290 * 10 + 40 * 20 + 700


def test_units_with_no_price_run_first_and_free():
    result = predispatch(market(100, hydro("A", 10, 100), unpriced=30))
    assert result.generation_mw["A"] == hourly(70)
    assert result.cost_cop == 70 * 24 * 10


def test_unpriced_units_above_demand_are_cut_back_with_a_warning():
    result = predispatch(market([20, *[50] * 23], hydro("A", 10, 100), unpriced=30))
    assert (result.unpriced_mw[0], result.mpo_cop_mwh[0], result.marginal[0]) == (20, 0, None)
    assert "periods 1:" in result.warnings[0].en


def test_unmet_demand_is_reported_by_period():
    demand = [100] * 18 + [170, 160] + [100] * 4
    result = predispatch(market(demand, hydro("A", 10, 100), thermal("T", 20, 50, 10**9)))
    assert result.unserved_mw == hourly([0] * 18 + [20, 10])
    assert result.generation_mw["T"][18:20] == (50, 50)
    assert "period 19, 20.00 MW; period 20, 10.00 MW" in result.warnings[0].en


def test_a_day_with_nothing_available_is_all_unserved():
    assert predispatch(market(5, hydro("A", 10, 0))).unserved_mw == hourly(5)


def test_a_sliver_of_demand_still_pays_a_whole_start():
    result = predispatch(market(["100.001"], hydro("A", 10, 100), thermal("T", 20, 900, 10**8)))
    assert result.cost_cop == Decimal("100001000.02")


def test_equal_prices_go_by_rank_then_hydro_then_name():
    offers = hydro("B", 10, 10), hydro("A", 10, 10), thermal("0", 10, 10), hydro("Z", 10, 10, -1)
    assert predispatch(market([5, 15, 25, 35], *offers)).marginal[:4] == ("Z", "A", "B", "0")


@pytest.mark.parametrize("first", "ABC")
def test_of_identical_plants_the_first_in_order_starts(first):
    twins = [thermal(name, 20, 50, 100, tie_rank=name != first) for name in "ABC"]
    assert [offer.resource for offer in predispatch(market(40, *twins)).running] == [first]


def test_a_solver_that_stops_short_gives_no_result(monkeypatch):
    monkeypatch.setitem(model.SOLVER_OPTIONS, "time_limit", 0.0)
    with pytest.raises(ServiceError, match=r"did not prove an optimum.*Time limit"):
        predispatch(market(150, hydro("A", 10, 100), thermal("T", 20, 60, 5), hydro("B", 30, 99)))


@given(tiny_days())
def test_the_cost_is_that_of_brute_force(day):
    assert predispatch(day).cost_cop == brute_force_cop(day, periods=3)


@given(tiny_days())
def test_the_way_of_a_large_day_costs_the_same(day):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(model, "MOST_USUAL_STARTS", 0)
        assert predispatch(day).cost_cop == brute_force_cop(day, periods=3)


def test_a_large_day_starts_the_cheapest_of_plants_that_are_nearly_alike():
    """150 plants of 10 MW: 995 MW takes the 100 cheapest."""
    plants = [thermal(f"T{n:03}", 1000 + n, 10, 50_000) for n in range(150)]
    generation_mw = predispatch(market(995, *plants)).generation_mw
    assert [name for name, mw in generation_mw.items() if any(mw)] == [
        f"T{n:03}" for n in range(100)
    ]


@given(tiny_days(periods=24, most_thermal=5))
def test_supply_equals_demand_within_availability(day):
    result = predispatch(day)
    for t, demand_mw in enumerate(day.demand_mw):
        available_mw = sum(offer.availability_mw[t] for offer in day.offers)
        assert sum(mw[t] for mw in result.generation_mw.values()) == min(demand_mw, available_mw)
        assert result.unserved_mw[t] == max(0, demand_mw - available_mw)
        assert all(
            0 <= result.generation_mw[o.resource][t] <= o.availability_mw[t] for o in day.offers
        )


@given(tiny_days(most_thermal=5), st.data())
def test_the_order_of_offers_changes_nothing(day, data):
    shuffled = replace(day, offers=tuple(data.draw(st.permutations(day.offers))))
    assert pickle.loads(pickle.dumps(predispatch(shuffled))).as_json() == predispatch(day).as_json()

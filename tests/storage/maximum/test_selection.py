from decimal import Decimal
from itertools import chain, combinations

import highspy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.errors import InputError
from cnd_cli.core.old_releases import rules_of_release
from cnd_cli.dispatch import branching
from cnd_cli.storage.maximum.adjusted_price import adjusted_price
from cnd_cli.storage.maximum.selection import Trial, Trials, least_that_suffices, select
from tests.dispatch.helpers import hydro, market, thermal, tiny_days
from tests.storage.maximum.helpers import level, plant, store, withheld

# 1,000 MW all day: A, B and C run in full, 7.2 + 7.2 + 9.6 GWh, and T could give 12 GWh.
A, B, C = hydro("A", 100, 300), hydro("B", 120, 300), hydro("C", 140, 400)
DAY = market(1000, A, B, C, thermal("T", 300, 500, start=50_000))
AMPLE = [level(name, 1000) for name in "ABC"]


def test_the_adjusted_price_spreads_the_dearest_plants_start():
    offers = [
        thermal("CHEAP", 300, 10, start=9_000_000),
        thermal("DEAR", 500, [0, 40, 25, 80], start=10_000),
        thermal("OUT", 900, 0, start=1),
        hydro("HYDRO", 2000, 50),
    ]
    assert adjusted_price(offers, hours=1).cop_mwh == 500 + 400
    assert adjusted_price(offers, hours=4).cop_mwh == 500 + 100
    assert adjusted_price([*offers, thermal("TIED", 500, 10, 5000)], 1).cop_mwh == 500 + 500


def test_nothing_is_stored_where_thermal_already_reaches_the_total(rules):
    result = store(rules, market(1100, *DAY.offers), 2.4, AMPLE)
    assert (result.max_storage_gwh, result.reached, result.resources) == (0, True, ())


@pytest.mark.parametrize(
    ("total_gwh", "thermal_gwh", "expected"),
    [
        (0.001, "7.2", {"A": 7.2}),
        (7.2, "7.2", {"A": 7.2}),
        (7.201, "12", {"A": 7.2, "B": 4.8}),
    ],
)
def test_the_cheapest_are_selected_until_thermal_reaches_the_total(
    rules, total_gwh, thermal_gwh, expected
):
    result = store(rules, DAY, total_gwh, AMPLE)
    assert result.thermal_gwh == result.max_storage_gwh == Decimal(thermal_gwh)
    assert (withheld(result), result.reached) == (expected, True)
    assert result.adjusted_offer_cop_mwh == 300 + 50_000 // 500


def test_remaining_energy_is_volume_less_nep_less_undelivered_eve(rules):
    levels = [level("A", 105, nep_gwh=100), level("B", 90, nep_gwh=100), level("C", 1000)]
    result = store(rules, DAY, 5, levels, undelivered_gwh={"a": Decimal(2)})
    assert withheld(result) == {"A": 3, "C": 9}
    assert [(r.name, r.remaining_gwh) for r in result.exhausted] == [("B", 0)]


def holding(name, capacity_gwh):
    return level(name, 1000)._replace(capacity_gwh=Decimal(capacity_gwh))


def test_nothing_is_stored_past_a_reservoirs_capacity(rules):
    # A has room for 2 of its 7.2 GWh. B is over its capacity, so C gives the rest.
    result = store(rules, DAY, 5, [holding("A", 1002), holding("B", 999), holding("C", 2000)])
    assert {r.name: r.stored_gwh for r in result.resources} == {"A": 2, "C": Decimal("9.6")}
    assert result.resources[0].remaining_gwh == 1000
    full = [warning.en for warning in result.warnings if "Capacidad_GWh" in warning.en]
    assert len(full) == 2 and "A can store only 2.000" in full[0] and "B can store" in full[1]


def test_a_total_that_full_reservoirs_put_out_of_reach_is_not_claimed(rules):
    result = store(rules, DAY, 5, [holding(name, 1000) for name in "ABC"])
    assert (result.max_storage_gwh, result.reached, result.shortfall_gwh) == (0, False, 5)


def test_room_stated_for_a_whole_chain_is_converted_to_the_plant(rules):
    # A gives a quarter of its chain's energy, so room for 8 GWh is room for 2 of its own.
    chain = [plant("A", "A", 1, "BELOW"), plant("BELOW", "OTHER", 3)]
    result = store(rules, DAY, 1, [holding("A", 1008)._replace(at_chain_factor=True)], chain)
    assert withheld(result) == {"A": 2}


def test_storage_is_net_of_what_other_hydro_takes_up(rules):
    day = market(1000, A, B, hydro("C", 140, 500), DAY.offers[-1])
    result = store(rules, day, 1, AMPLE)
    assert withheld(result) == {"A": 7.2, "C": -2.4}
    assert result.max_storage_gwh == result.equivalent_gwh == Decimal("4.8")
    assert [resource.stored_gwh for resource in result.resources] == [Decimal("4.8"), 0]


def test_no_selected_resource_rises_to_let_another_withhold(rules):
    day = market(600, hydro("A", 100, 500), hydro("B", 120, 500), thermal("T", 300, 300))
    assert withheld(store(rules, day, 3, AMPLE[:2])) == {"A": 7.2, "B": 0}


def test_where_no_k_is_enough_the_most_is_given_with_the_shortfall(rules):
    result = store(rules, DAY, 20, AMPLE)
    assert (result.reached, result.thermal_gwh, result.shortfall_gwh) == (False, 12, 8)
    assert result.selection.chosen.count == 2
    assert "8.000 GWh short" in result.warnings[-1].en


def test_with_no_thermal_available_nothing_is_stored(rules):
    result = store(rules, market(900, A, B, C, thermal("T", 300, 0)), 5, AMPLE)
    assert (result.adjusted_offer_cop_mwh, result.max_storage_gwh, result.reached) == (
        None,
        0,
        False,
    )


def test_equal_offers_go_by_the_larger_reserve(rules):
    day = market(1000, A, hydro("B", 100, 300), C, DAY.offers[-1])
    levels = [level("A", 900, 300, cen_mw=600), level("B", 500, 100, cen_mw=300)]
    assert withheld(store(rules, day, 1, levels)) == {"B": 7.2}


@pytest.mark.parametrize(
    ("order", "first"), [("dearest_first", "C"), ("largest_reserve_first", "B")]
)
def test_the_order_is_a_switch(rules, order, first):
    levels = [level("A", 100), level("B", 900), level("C", 500)]
    result = store(rules.with_value("storage.selection_order", order), DAY, 1, levels)
    assert list(withheld(result)) == [first]


def test_the_level_is_the_latest_before_the_day(rules):
    levels = [level("A", n + 2, days_before=n) for n in (3, 1, 0, -1)]
    result = store(rules, DAY, 1, levels, [plant(name, name, 1) for name in "ABC"])
    assert (withheld(result), result.warnings) == ({"A": 3}, ())


@pytest.mark.parametrize(("days_before", "words"), [(0, "taken as declared"), (30, "as old as")])
def test_a_level_of_another_day_serves_with_a_warning(rules, days_before, words):
    result = store(rules, DAY, 1, [level("A", 2, days_before=days_before)])
    assert withheld(result) == {"A": 2}
    assert words in result.warnings[0].en


@pytest.mark.parametrize("days_before", [0, 10])
def test_a_resource_dated_apart_from_the_others_is_not_dropped(rules, days_before):
    result = store(rules, DAY, 1, [level("A", 2, days_before=days_before), level("B", 1000)])
    assert withheld(result) == {"A": 2}
    assert " for A" in result.warnings[0].en


def test_reservoirs_that_match_no_hydro_offer_are_named(rules):
    assert "cannot store: X" in store(rules, DAY, 1, [*AMPLE, level("X", 9)]).warnings[0].en
    with pytest.raises(InputError, match="'T' made a thermal offer"):
        store(rules, DAY, 1, [level("T", 9)])
    with pytest.raises(InputError, match="No reservoir levels"):
        store(rules, DAY, 1, [level("A", 9, days_before=-1)])


def test_no_levels_are_needed_where_thermal_already_reaches_the_total(rules):
    result = store(rules, market(1000, A, thermal("T", 300, 700)), "16.8", [])
    assert (result.reached, result.max_storage_gwh) == (True, 0)


@pytest.mark.parametrize("most_nodes", [1, 200])
@pytest.mark.parametrize("mw", [30, 45, 50])
def test_a_plant_that_breaks_even_at_the_adjusted_price_starts(rules, monkeypatch, mw, most_nodes):
    """Run for one hour, T costs just what A does at the adjusted price."""
    monkeypatch.setattr(branching, "MOST_NODES", most_nodes)
    select.cache_clear()
    day = market([100], hydro("A", 100, 100), thermal("T", 300_000, mw, start=56_047_391))
    assert store(rules, day, "0.01", [level("A", 9)]).thermal_gwh == Decimal(mw) / 1000


@pytest.mark.parametrize("most_nodes", [1, 200])
def test_little_remaining_energy_starts_the_plant_that_suits_it(rules, monkeypatch, most_nodes):
    """For 1 GWh, BIG costs 200,000 + 150,000 and SMALL 300,000 + 20,000. A part of BIG is less."""
    monkeypatch.setattr(branching, "MOST_NODES", most_nodes)
    select.cache_clear()
    plants = thermal("BIG", 200, 500, 150_000), thermal("SMALL", 300, 50, 20_000)
    day = market(1000, hydro("A", 100, 1000), *plants)
    generation_gwh = store(rules, day, 1, [level("A", 1)]).selection.chosen.generation_gwh
    assert generation_gwh == {"A": 23, "BIG": 0, "SMALL": 1}


@st.composite
def tiny_cases(draw):
    day = draw(tiny_days(most_hydro=4, most_thermal=2))
    volumes = st.sampled_from(["0", "0.005", "0.02", "9"])
    levels = [level(offer.resource, draw(volumes)) for offer in day.offers if not offer.thermal]
    return day, Decimal(draw(st.integers(0, 150))) / 1000, levels


@given(tiny_cases())
def test_k_is_the_least_that_suffices(rules, case):
    result = store(rules, *case)
    if result.adjusted:
        trials = Trials(case[0], result.candidates, result.adjusted.cop_mwh)
        by_k = [trials.solved(k).thermal_gwh for k in range(len(result.candidates) + 1)]
        goal_gwh = min(case[1], max(by_k))
        assert result.selection.chosen.count == [gwh >= goal_gwh for gwh in by_k].index(True)
        assert all(trials.ceiling_gwh(k) >= gwh for k, gwh in enumerate(by_k))


@given(tiny_cases())
def test_no_resource_withholds_more_than_its_remaining_energy(rules, case):
    result = store(rules, *case)
    base, chosen = result.selection.base, result.selection.chosen
    selected = {reserve.name for reserve in result.candidates[: chosen.count]}
    for row in (row for row in case[2] if row.resource in selected):
        assert (
            base.energy_mwh(row.resource) / 1000 - chosen.generation_gwh[row.resource]
            <= row.volume_gwh
        )
    assert 0 <= result.max_storage_gwh <= chosen.thermal_gwh - base.thermal_gwh
    assert {r.name for r in result.resources if r.stored_gwh} <= selected
    assert sum(r.stored_gwh for r in result.resources) == pytest.approx(result.max_storage_gwh)


def linear_cost(day, prices, floors_mwh, started):
    """The day with these plants on, written term by term. None if it cannot be met."""
    highs = highspy.Highs()
    highs.silent()
    mw = {
        o.resource: [
            highs.addVariable(
                0,
                float(o.availability_mw[t]) * (not o.thermal or o in started),
                float(prices[o.resource]),
            )
            for t in range(3)
        ]
        for o in day.offers
    }
    for t in range(3):
        served = min(day.demand_mw[t], sum(o.availability_mw[t] for o in day.offers))
        highs.addConstr(sum(hours[t] for hours in mw.values()) == float(served))
    for name, floor in floors_mwh.items():
        highs.addConstr(sum(mw[name]) >= float(floor))
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return highs.getObjectiveValue() + sum(float(o.start_stop_cop) for o in started)


@given(tiny_cases())
def test_the_chosen_dispatch_costs_what_brute_force_finds(rules, case):
    day, result = case[0], store(rules, *case)
    base, chosen = result.selection.base, result.selection.chosen
    prices = {offer.resource: offer.offer_cop_mwh for offer in day.offers}
    for reserve in result.candidates[: chosen.count]:
        prices[reserve.name] = max(prices[reserve.name], result.adjusted.cop_mwh)
    floors = {
        reserve.name: base.energy_mwh(reserve.name) - reserve.remaining_gwh * 1000
        for reserve in result.candidates[: chosen.count]
    }
    plants = [offer for offer in day.offers if offer.thermal]
    subsets = chain.from_iterable(combinations(plants, n) for n in range(len(plants) + 1))
    costs = [linear_cost(day, prices, floors, started) for started in subsets]
    ours = sum(prices[name] * gwh * 1000 for name, gwh in chosen.generation_gwh.items())
    ours += sum(plant.start_stop_cop for plant in plants if chosen.generation_gwh[plant.resource])
    assert float(ours) == pytest.approx(min(cost for cost in costs if cost is not None))


class Scripted:
    """Trials in which thermal falls back as k grows, as a change of started plants can cause."""

    def __init__(self, thermal_gwh):
        self.thermal_gwh = thermal_gwh

    def solved(self, count):
        return Trial(count, self.thermal_gwh[count], {})

    def ceiling_gwh(self, count):
        return max(self.thermal_gwh[: count + 1]) + 2


@pytest.mark.parametrize(("total_gwh", "count"), [(5, 1), (6, 4), (7, 4), (99, 4)])
def test_the_search_does_not_assume_that_thermal_only_rises(total_gwh, count):
    assert least_that_suffices(Scripted([0, 5, 4, 4, 6, 5, 6]), 6, total_gwh).count == count


# A and C share 600 MW. T is cheaper than C, but worth its start only once A is dear.
DISPLACING = market(
    600,
    hydro("A", 100, 400),
    hydro("C", 400, 200),
    thermal("T", 300, 600, start=900_000),
    thermal("U", 800, 50),
)


@pytest.mark.parametrize("levels", [[level("A", 90)], [level("A", 90), level("C", 90)]])
def test_a_resource_that_is_not_selected_may_fall_and_sells_nothing(rules, levels):
    result = store(rules, DISPLACING, 12, levels)
    assert (result.reached, result.thermal_gwh) == (True, Decimal("14.4"))
    assert (result.max_storage_gwh, result.overshoot_gwh) == (Decimal("9.6"), Decimal("2.4"))
    shares = [(r.name, float(r.stored_gwh), float(r.displaced_gwh)) for r in result.resources]
    assert shares == [("A", 9.6, 0), ("C", 0, 4.8)]


def test_the_first_releases_selection_can_be_repeated(rules):
    old = rules_of_release(rules)
    assert store(old, DISPLACING, 12, [level("A", 90)]).thermal_gwh == Decimal("9.6")
    both = store(old, DISPLACING, 12, [level("A", 90), level("C", 90)])
    assert withheld(both) == {"A": 9.6, "C": 4.8}


@pytest.mark.parametrize(("volume_gwh", "warned"), [(0, True), (2.3, True), (2.4, False)])
def test_an_empty_reservoir_that_takes_up_the_rest_is_named(rules, volume_gwh, warned):
    day = market(1000, A, B, hydro("C", 140, 500), DAY.offers[-1])
    result = store(rules, day, 1, [*AMPLE[:2], level("C", volume_gwh)])
    assert any("C would take up 2.400 GWh" in w.en for w in result.warnings) == warned


@pytest.mark.parametrize(("at_chain_factor", "stored_gwh"), [(True, 3), (None, 5)])
def test_a_level_of_the_whole_chain_is_converted(rules, at_chain_factor, stored_gwh):
    """6 GWh at 2 + 1 GWh/Mm³ are 2 Mm³, or 4 GWh at A, which has 1 undelivered."""
    levels = [level("A", 106, 100)._replace(at_chain_factor=at_chain_factor)]
    chains = [plant("A", "A", 2, "B"), plant("B", "B", 1)]
    assert store(rules, DAY, 7, levels, chains, {"A": Decimal(1)}).max_storage_gwh == stored_gwh
    unconverted = [w for w in store(rules, DAY, 1, levels).warnings if "overstated" in w.en]
    assert bool(unconverted) == bool(at_chain_factor)

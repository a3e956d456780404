"""The cap at CRO1. The limit is 1,500,000 COP/MWh throughout."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.measures.gas.cap import price_limit_cop_mwh
from cnd_cli.measures.gas.day import gas_rationing
from tests.measures.helpers import GAS_2024, GAS_2025, column, dataset, warned

LIMIT = 1_500_000
BOTH = pytest.mark.parametrize("day", [GAS_2024, GAS_2025])


def capped(rules, day, offers, seed=0, **tables):
    base = {"cro1": [f"{day:%Y-%m},1500.0009"], "eficiencias": ["T,8,100", "U,7,100", "V,9,100"]}
    return gas_rationing(dataset(day, ofertas=offers, **base | tables), rules, day, seed=seed)


def order(result):
    ranks = {name: rank for name, rank in column(result.offers, "tie_rank").items() if rank}
    return "".join(sorted(ranks, key=ranks.get))


@pytest.mark.parametrize(
    ("cro1", "limit"), [("1850.4567", 1_850_456), ("1850.456999", 1_850_456), ("1500", LIMIT)]
)
def test_the_limit_is_truncated_in_cop_per_mwh(cro1, limit):
    assert price_limit_cop_mwh(Decimal(cro1)) == limit


# 24,000,000 COP / 100 MW / 24 = 10,000 COP/MWh.
@BOTH
@pytest.mark.parametrize(
    ("offer", "price", "start_stop", "rule"),
    [
        ("H,1500001", LIMIT, 0, "capped"),
        ("H,1500000", LIMIT, 0, "unchanged"),
        ("T,1500001,24000000", LIMIT, 0, "capped"),
        ("T,1500000,24000000", 1_490_000, 24_000_000, "lowered_for_start_stop"),
        ("T,1490001,24000000", 1_490_000, 24_000_000, "lowered_for_start_stop"),
        ("T,1490000,24000000", 1_490_000, 24_000_000, "unchanged"),
        ("T,1500000,0", LIMIT, 0, "unchanged"),
    ],
)
def test_the_cap_and_both_start_stop_rules(rules, day, offer, price, start_stop, rule):
    (after,) = capped(rules, day, [offer]).offers
    assert (after.offer_cop_mwh, after.start_stop_cop, after.rule) == (price, start_stop, rule)


def test_an_offer_never_goes_below_zero(rules):
    result = capped(rules, GAS_2025, ["T,100,4800000000"])
    assert result.offers[0].offer_cop_mwh == 0
    assert warned(result, "stop at zero: T")


def test_the_last_cen_declared_by_the_day_counts(rules):
    declared = ["T,8,200,2025-10-11", "T,8,50,2025-10-01", "T,8,100,", "T,9,,2025-10-05"]
    result = capped(rules, GAS_2025, ["T,1500000,24000000"], eficiencias=declared)
    assert result.offers[0].offer_cop_mwh == 1_480_000


def test_the_cen_may_come_from_the_thermal_fleet(rules):
    fleet = ["t,100,,2025-09-30", "t,400,2025-10-01"]
    result = capped(rules, GAS_2025, ["T,1500000,24000000"], eficiencias=["T,8"], termicas=fleet)
    assert result.offers[0].offer_cop_mwh == 1_497_500


TIED = [
    "T,1600000,5",
    "U,1900000,5",
    "V,1550000,5",
    "A,3000000",
    "B,2000000",
    "C,2500000",
    "Z,1510000",
]
# Reserve factors: A 500 h, B 250 h and C 1,000 h. Z has no reservoir.
LEVELS = ["A,900,400,1000", "B,125,100,100", "C,300,100,200"]


@pytest.mark.parametrize(("day", "expected"), [(GAS_2024, "UTVCABZ"), (GAS_2025, "UTVBCAZ")])
def test_each_version_orders_the_tie_its_own_way(rules, day, expected):
    assert order(capped(rules, day, TIED, embalses=LEVELS)) == expected


@pytest.mark.parametrize(("day", "expected"), [(GAS_2024, "TAU"), (GAS_2025, "UTA")])
def test_an_offer_of_exactly_the_limit_joins_the_tie_only_in_2025(rules, day, expected):
    offers = ["U,1500000,0", "T,1600000,0", "A,1600000"]
    assert order(capped(rules, day, offers, embalses=LEVELS)) == expected


def test_a_three_way_tie_is_drawn_by_the_seed_alone(rules):
    offers, equal = [f"{name},1600000,0" for name in "TUV"], [f"{name},8,100" for name in "TUV"]

    def drawn(seed, rows):
        result = capped(rules, GAS_2025, rows, seed, eficiencias=equal)
        assert result.seed == seed
        return order(result)

    assert len({drawn(seed, offers) for seed in range(60)}) == 6
    assert all(drawn(seed, offers) == drawn(seed, offers[::-1]) for seed in range(6))


def test_a_tie_with_no_reservoir_levels_is_flagged(rules):
    assert warned(capped(rules, GAS_2024, TIED), "not ordered as reservoirs: A, B, C, Z.")
    assert warned(capped(rules, GAS_2024, TIED, embalses=LEVELS[1:]), "as reservoirs: A, Z.")


@pytest.mark.parametrize(("day", "expected"), [(GAS_2024, "UTVCABZ"), (GAS_2025, "UTVBCAZ")])
def test_a_reservoir_with_an_old_level_keeps_its_place(rules, day, expected):
    result = capped(rules, day, TIED, embalses=[*LEVELS[:2], f"2024-10-01,{LEVELS[2]}"])
    assert order(result) == expected
    assert warned(result, "old reservoir levels: C (2024-10-01)") == (day == GAS_2024)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"cro1": ["2025-09,1500"]}, "No CRO1 for 2025-10"),
        ({"eficiencias": []}, "heat rates, needs the table eficiencias"),
        ({"eficiencias": None}, "heat rates, needs the table eficiencias"),
        ({"eficiencias": ["U,7,100"]}, "ofertas.csv, line 2: 'T' has no CEN"),
        ({"eficiencias": ["T,7,100"]}, "ofertas.csv, line 3: 'U' is missing from eficiencias"),
    ],
)
def test_missing_inputs_are_errors(rules, tables, message):
    with pytest.raises(MissingDataError, match=message):
        capped(rules, GAS_2025, ["T,100,5", "U,1600000,5", "A,1600000"], **tables)


def test_every_plant_that_lacks_a_cen_is_named_at_once(rules):
    offers = ["T,100,5", "U,100,5", "V,100,5", "W,1600000,5", "X,100,0"]
    with pytest.raises(MissingDataError, match=r"'T' has no CEN.* same goes for 'U', 'V'\.$"):
        capped(rules, GAS_2025, offers, eficiencias=["T,8"])


def test_a_zero_cen_names_its_row(rules):
    with pytest.raises(InputError, match=r"termicas\.csv, line 2: CEN_MW of 'T' is 0"):
        capped(rules, GAS_2025, ["T,100,5"], eficiencias=["T,8"], termicas=["T,0"])


@given(
    st.sampled_from([GAS_2024, GAS_2025]),
    st.lists(
        st.tuples(st.integers(1_400_000, 1_600_000), st.integers(0, 10**9)), min_size=3, max_size=3
    ),
)
def test_the_cap_never_raises_an_offer_nor_leaves_one_above_the_limit(rules, day, prices):
    offers = [f"{name},{price},{start}" for name, (price, start) in zip("TUV", prices, strict=True)]
    for offer in capped(rules, day, offers).offers:
        assert 0 <= offer.offer_cop_mwh <= offer.declared_cop_mwh
        assert offer.offer_cop_mwh + offer.start_stop_cop / 2400 <= LIMIT + Decimal("1e-15")

from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue.market import Delivery, RestrictionsMonth
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Source
from cnd_cli.storage.eve.allocation import allocate
from cnd_cli.storage.eve.ledger import Commitment, Ledger
from cnd_cli.storage.eve.net import net_stored

START, SOURCE = date(2024, 1, 1), Source("entregas_eve.csv", 4)


def stored(offset, gwh, cop_mwh, name="R"):
    return Commitment(START + timedelta(offset), name, Decimal(gwh), Decimal(cop_mwh))


def delivered(offset, gwh, cop_kwh, name="R"):
    return Delivery(START + timedelta(offset), name, None, Decimal(gwh), Decimal(cop_kwh), SOURCE)


def allocation(rules, deltas_cop, figures):
    """`figures` are each month's restrictions in COP and demand in kWh, or None."""
    deltas = {month_start(START, n): Decimal(cop) for n, cop in enumerate(deltas_cop)}
    months = {
        month_start(START, n): RestrictionsMonth(month_start(START, n), *map(Decimal, pair), SOURCE)
        for n, pair in enumerate(figures)
        if pair
    }
    return allocate(deltas, months, rules)


def amounts(months):
    return [(month.allocated_cop, month.carried_out_cop) for month in months]


def test_deliveries_draw_on_the_oldest_commitment_at_its_own_price():
    ledger = Ledger()
    ledger.commit([stored(0, 10, 300_000), stored(1, 10, 500_000), stored(1, 5, 1, "S")])
    ledger.deliver(delivered(5, 12, 350, "r"))
    ledger.deliver(delivered(6, 8, 600))
    assert [settlement.delta_peve_cop for settlement in ledger.settlements] == [
        10_000 * 300_000 + 2_000 * 500_000 - 12_000_000 * 350,
        8_000 * 500_000 - 8_000_000 * 600,
    ]
    assert ledger.undelivered_gwh() == {"r": 0, "s": 5}


def test_money_is_exact():
    ledger = Ledger()
    ledger.commit([stored(0, "0.1", "100000.1"), stored(1, "0.2", "100000.1")])
    ledger.deliver(delivered(2, "0.3", "100.00010005"))
    (settlement,) = ledger.settlements
    assert settlement.commitment_value_cop == Decimal("30000030.00")
    # 30,000,030.015 goes half up.
    assert settlement.delta_peve_cop == Decimal("-0.02")


@pytest.mark.parametrize(("name", "balance"), [("R", "10"), ("S", "0")])
def test_a_delivery_above_the_balance_is_an_error(name, balance):
    ledger = Ledger()
    ledger.commit([stored(0, 10, 1)])
    with pytest.raises(InputError, match=rf"line 4: .* 10\.000001 GWh .* balance of {balance} GWh"):
        ledger.deliver(delivered(1, "10.000001", 1, name))


def test_relief_is_limited_to_the_restrictions_and_carried(rules):
    months = allocation(rules, [-250], [(100, 1)] * 5)
    assert amounts(months) == [(-100, -150), (-100, -50), (-50, 0)]


def test_a_charge_is_limited_to_five_pesos_a_kwh_and_carried(rules):
    months = allocation(rules, [1200], [(0, 100)] * 5)
    assert amounts(months) == [(500, 700), (500, 200), (200, 0)]
    assert [month.unit_cop_kwh for month in months] == [5, 5, 2]


def test_carried_amounts_of_opposite_sign_net_out(rules):
    assert amounts(allocation(rules, [800, -340], [(1000, 100)] * 2)) == [(500, 300), (-40, 0)]


def test_nothing_is_allocated_from_a_month_without_figures(rules):
    months = allocation(rules, [800, 0, 10], [(0, 100), None, (0, 100)])
    assert amounts(months) == [(500, 300), (None, 300), (None, 310)]


GWH = st.decimals("0.001", "50", places=3)


@given(st.lists(st.tuples(st.sampled_from("RS"), GWH, st.integers(0, 100)), max_size=12))
def test_stored_equals_delivered_plus_net(steps):
    ledger, balance = Ledger(), {"R": 0, "S": 0}
    for offset, (name, gwh, delivered_pct) in enumerate(steps):
        ledger.commit([stored(offset, gwh, 1000 + offset, name)])
        out_gwh = (balance[name] + gwh) * delivered_pct / 100
        out_gwh = out_gwh.quantize(Decimal("0.000001"), "ROUND_DOWN")
        ledger.deliver(delivered(offset, out_gwh, 1, name))
        balance[name] += gwh - out_gwh
    net = net_stored(Dataset.of({}), ledger, date.max)
    assert net.stored_gwh == sum(gwh for _, gwh, _ in steps)
    assert net.stored_gwh == net.delivered_gwh + sum(ledger.undelivered_gwh().values())
    assert all(resource.net_gwh == balance[resource.name] for resource in net.resources)


@given(
    st.lists(st.decimals(-2000, 2000, places=2), min_size=1, max_size=6),
    st.lists(st.none() | st.tuples(st.integers(0, 900), st.decimals(0, 200, places=3)), max_size=9),
)
def test_allocated_plus_carried_equals_delta_peve(rules, deltas_cop, figures):
    months = allocation(rules, deltas_cop, figures)
    assert sum(m.allocated_cop or 0 for m in months) + months[-1].carried_out_cop == sum(deltas_cop)
    for month, pair in zip(months, figures, strict=False):
        assert not month.allocated_cop or -pair[0] <= month.allocated_cop <= 5 * pair[1]

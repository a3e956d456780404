"""Obligations, refunds, uncovered demand and the IHF, against cases worked on paper."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.measures.gas.day import gas_rationing
from tests.measures.helpers import GAS_2024, GAS_2025, amounts, column, dataset, warned

BOTH = pytest.mark.parametrize("day", [GAS_2024, GAS_2025])
# (500 + 250 + 750) MBTU / 7.5 MBTU/MWh = 200 MWh.
GIVER = {
    "gas_racionado": ["1,G,500", "2,G,250", "24,G,750"],
    "eficiencias": ["G,7.5"],
    "obligaciones": ["G,1000"],
}
# 60 of its 100 MWh are in merit. The reconciliation price is 700, of which 50 is start-stop.
TAKER = {
    "generacion_forzada": ["19,R,100,1200,900,700,50"],
    "generacion_ideal": ["19,R,60"],
    "obligaciones": ["R,500"],
    "demanda_comercial": [",A,100", ",B,300"],
}
UNCOVERED = GIVER | {
    "demanda_no_cubierta": ["1000000,10500,10000,300"],
    "desviaciones_regasificacion": ["X,10", "Y,30", "Z,0"],
}


def settled(rules, day, tables, **changes):
    return gas_rationing(dataset(day, **tables | changes), rules, day)


@BOTH
@pytest.mark.parametrize(("odef", "odefr"), [(1000, 800), (200, 0), (150, 0)])
def test_egr_lowers_the_obligation_to_zero_at_most(rules, day, odef, odefr):
    (plant,) = settled(rules, day, GIVER, obligaciones=[f"g,{odef}"]).obligations
    assert (plant.egr_mwh, plant.odefr_mwh, plant.obligation_mwh) == (200, odefr, odefr)


@pytest.mark.parametrize(
    ("rows", "discounts"),
    [
        (["G,750,900", "G,250,650"], {650: 50, 900: 150}),
        (["G,75,900", "G,25,650"], {650: 25, 900: 75}),
        (["G,0,900", "G,0,650"], {650: 0, 900: 0}),
    ],
)
def test_2025_splits_the_discount_over_scarcity_prices(rules, rows, discounts):
    split = settled(rules, GAS_2025, GIVER, obligaciones=rows).scarcity_split
    assert column(split, "discount_mwh", "scarcity_cop_kwh") == discounts
    assert settled(rules, GAS_2024, GIVER, obligaciones=rows).scarcity_split == ()


def test_an_early_end_of_the_rationing_stops_article_1_alone(rules):
    ended = rules.with_value("gas_rationing.rationing_last_day", date(2025, 10, 9))
    result = settled(ended, GAS_2025, GIVER | TAKER, obligaciones=["G,1000", "R,500"])
    assert column(result.obligations, "obligation_mwh") == {"G": 1000, "R": 460}
    assert warned(result, "no EGR is discounted")


@pytest.mark.parametrize(
    ("day", "mpo", "refund"),
    [
        (GAS_2024, 1200, 60_000 * (900 - 700)),
        (GAS_2025, 1200, 60_000 * (900 - 650)),
        (GAS_2024, 800, 60_000 * (800 - 700)),
        (GAS_2024, 680, 0),
        (GAS_2025, 680, 60_000 * (680 - 650)),
        (GAS_2025, 650, 0),
    ],
)
def test_the_refund_on_forced_generation_in_merit(rules, day, mpo, refund):
    result = settled(rules, day, TAKER, generacion_forzada=[f"19,R,100,{mpo},900,700,50"])
    assert result.refund_cop == refund
    expected = {"A": refund / 4, "B": refund * 3 / 4} if refund else {}
    assert column(result.refund_shares, "amount_cop", "name") == expected


def test_only_real_generation_is_refunded_and_half_a_centavo_goes_up(rules):
    # 1 kWh × 0.005 COP/kWh.
    forced = ["19,R,0.001,700.005,900,700"]
    result = settled(rules, GAS_2024, TAKER, generacion_forzada=forced)
    assert result.refund_cop == Decimal("0.01")
    assert column(result.refund_shares, "amount_cop", "name") == {"A": 0, "B": Decimal("0.01")}


@pytest.mark.parametrize(("odef", "owed"), [(500, 360), (140, 0), (100, 0)])
def test_2025_takes_mreco_off_the_obligation(rules, odef, owed):
    forced = [*TAKER["generacion_forzada"], "20,R,100,500,900,700"]
    changes = {"generacion_forzada": forced, "obligaciones": [f"R,{odef}"]}
    (plant,) = settled(rules, GAS_2025, TAKER, **changes).obligations
    assert (plant.mreco_mwh, plant.obligation_mwh, plant.counted_mwh) == (140, owed, 60)


def test_2024_counts_it_toward_the_obligation_and_keeps_the_balance(rules):
    ideal, owed = ["19,R,60", "19,H,400", "19,J,200"], ["R,500", "H,100", "J,100"]
    result = settled(rules, GAS_2024, TAKER, generacion_ideal=ideal, obligaciones=owed)
    assert column(result.obligations, "obligation_mwh") == {"R": 500, "H": 100, "J": 100}
    # The 40 MWh credited come off excesses of 300 and 100.
    assert column(result.obligations, "counted_mwh") == {"R": 100, "H": 370, "J": 190}
    assert column(result.obligations, "deviation_mwh") == {"R": -400, "H": 270, "J": 90}
    assert not result.warnings


def test_2024_says_when_the_balance_cannot_be_kept(rules):
    result = settled(rules, GAS_2024, TAKER, generacion_ideal=["19,R,60", "19,H,400"])
    assert warned(result, "40.000 MWh are left")
    assert warned(result, "no row in obligaciones: H")


@pytest.mark.parametrize(
    ("demand", "causes"), [(10_500, [500_000, 300_000, 200_000]), (9_000, [0, 600_000, 400_000])]
)
def test_uncovered_demand_is_split_three_ways_then_by_deviation(rules, demand, causes):
    result = settled(
        rules, GAS_2024, UNCOVERED, demanda_no_cubierta=[f"1000000,{demand},10000,300"]
    )
    assert [cause.amount_cop for cause in result.uncovered_causes] == causes
    by_plant = column(result.uncovered_shares, "amount_cop", "name")
    assert by_plant == {"X": causes[2] / 4, "Y": causes[2] * 3 / 4, "Z": 0}


def test_a_split_with_no_gas_on_its_day_is_flagged(rules):
    result = settled(rules, GAS_2024, UNCOVERED, gas_racionado=["2024-11-02,1,G,75"])
    assert [cause.amount_cop for cause in result.uncovered_causes] == [625_000, 375_000, 0]
    assert warned(result, "gas_racionado has no rows")


def test_2025_has_no_such_split(rules):
    result = settled(rules, GAS_2025, UNCOVERED)
    assert result.uncovered_causes == ()
    assert warned(result, "demanda_no_cubierta.csv, line 2 is not used")


MEETS_ALL = ["si", "si", "si", "si", "si", "no", "si", "si"]


@pytest.mark.parametrize(
    ("flipped", "why"),
    list(
        enumerate(
            ["main fuel", "did not cause", "Caribe 2", "supply", "transport", "b)", "c)", "d)"]
        )
    ),
)
def test_an_event_stays_in_the_ihf_for_the_condition_that_fails(rules, flipped, why):
    flags = list(MEETS_ALL)
    flags[flipped] = "no" if flags[flipped] == "si" else "si"
    events = [f"1,G,{','.join(MEETS_ALL)}", f"2,G,{','.join(flags)}"]
    leaves, stays = settled(rules, GAS_2025, {"eventos_ihf": events}).ihf_events
    assert (leaves.excluded, leaves.failed, stays.excluded) == (True, (), False)
    assert [why in failure for failure in stays.failed] == [True]


def test_no_event_leaves_the_ihf_in_2024(rules):
    (event,) = settled(rules, GAS_2024, {"eventos_ihf": [f"1,G,{','.join(MEETS_ALL)}"]}).ihf_events
    assert not event.excluded


@pytest.mark.parametrize("text", ["2024-10-31", "2024-11-04", "2025-10-10", "2025-10-14"])
def test_the_first_and_last_days_are_inside(rules, text):
    measure = settled(rules, date.fromisoformat(text), GIVER).measure
    assert text[:4] in measure.resolution
    assert not measure.what_if


@pytest.mark.parametrize("text", ["2024-10-30", "2024-11-05", "2025-10-09", "2025-10-15"])
def test_any_other_day_needs_a_what_if(rules, text):
    day = date.fromisoformat(text)
    with pytest.raises(InputError, match=f"{text} is outside the dates"):
        settled(rules, day, GIVER)
    result = gas_rationing(dataset(day, **GIVER), rules, day, what_if=True)
    assert result.obligations[0].odefr_mwh == 800
    assert "what-if" in result.measure.label.en


def test_a_what_if_may_pick_the_other_version(rules):
    result = gas_rationing(dataset(GAS_2025, **TAKER), rules, GAS_2025, what_if=True, year=2024)
    assert (result.refund_cop, result.measure.what_if) == (12_000_000, True)


def test_a_row_dated_outside_the_measure_is_named(rules):
    result = settled(rules, GAS_2025, GIVER, gas_racionado=["1,G,75", "2025-10-15,1,G,75"])
    assert result.egr[0].egr_mwh == 10
    assert warned(result, "gas_racionado.csv, line 3: gas_racionado has rows dated 2025-10-15")


@pytest.mark.parametrize(
    ("day", "tables", "message"),
    [
        (GAS_2025, GIVER | {"eficiencias": ["G,0"]}, "line 2: Eficiencia_MBTU_MWh of 'G' is 0"),
        (GAS_2025, GIVER | {"gas_racionado": ["1,G,5", "2,G,-1"]}, "line 3: Gas_MBTU is -1"),
        (GAS_2025, GIVER | {"eficiencias": []}, "line 2: 'G' is missing from eficiencias"),
        (GAS_2025, GIVER | {"obligaciones": ["F,1"]}, "line 2: 'G' is missing from obligaciones"),
        (GAS_2025, GIVER | {"obligaciones": ["G,1,900", "G,2"]}, "line 3: 'G' has several"),
        (GAS_2025, TAKER | {"generacion_ideal": []}, "'R' is missing from generacion_ideal"),
        (GAS_2025, TAKER | {"obligaciones": []}, "'R' is missing from obligaciones"),
        (GAS_2025, TAKER | {"demanda_comercial": [",A,0"]}, "No commercial demand"),
        (GAS_2025, TAKER | {"demanda_comercial": [",A,5", "1,A,5"]}, "would count twice"),
        (GAS_2025, TAKER | {"generacion_forzada": ["19,R,9,9,9,9"]}, "no Arranque_Parada"),
        (GAS_2025, TAKER | {"generacion_forzada": ["19,R,9,9,9,9,10"]}, "above the reconcil"),
        (GAS_2024, UNCOVERED | {"desviaciones_regasificacion": ["X,0"]}, "none above zero"),
        (GAS_2024, UNCOVERED | {"gas_racionado": None}, "needs the table gas_racionado"),
        (GAS_2024, {"demanda_no_cubierta": ["5,1,1,0"], "gas_racionado": []}, "nothing causes"),
    ],
)
def test_bad_input_names_the_row_and_the_cause(rules, day, tables, message):
    with pytest.raises(InputError, match=message):
        settled(rules, day, tables)


def test_a_day_with_no_rows_is_an_error(rules):
    with pytest.raises(MissingDataError, match="Nothing to compute"):
        settled(rules, GAS_2025, {})


WEIGHTS = st.lists(amounts(9999, 3, least=1), min_size=1, max_size=6)


@given(amounts(10**9), amounts(999, 3), WEIGHTS, WEIGHTS)
def test_shares_of_money_add_up(rules, cost, forced, deviations, demands):
    result = settled(
        rules,
        GAS_2024,
        UNCOVERED | TAKER,
        obligaciones=["G,1000", "R,500"],
        generacion_forzada=[f"19,R,{forced},833.3333,900,700"],
        demanda_no_cubierta=[f"{cost},10007,10000,13"],
        desviaciones_regasificacion=[f"P{n},{mwh}" for n, mwh in enumerate(deviations)],
        demanda_comercial=[f",C{n},{mwh}" for n, mwh in enumerate(demands)],
    )
    assert sum(cause.amount_cop for cause in result.uncovered_causes) == cost
    egr_cop = result.uncovered_causes[2].amount_cop
    assert sum(plant.amount_cop for plant in result.uncovered_shares) == egr_cop
    assert sum(share.amount_cop for share in result.refund_shares) == result.refund_cop


@given(WEIGHTS)
def test_the_split_over_scarcity_prices_adds_up(rules, parts):
    rows = [f"G,{mwh},{500 + n}" for n, mwh in enumerate(parts)]
    result = settled(rules, GAS_2025, GIVER, obligaciones=rows)
    assert sum(part.discount_mwh for part in result.scarcity_split) == min(200, sum(parts))
    assert sum(p.odefr_mwh for p in result.scarcity_split) == result.obligations[0].odefr_mwh

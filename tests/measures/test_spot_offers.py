"""Article 4 of the draft spot cap, against cases worked on paper."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.errors import InputError
from cnd_cli.measures.spot.day import spot_cap
from tests.measures.helpers import SPOT_DAY, column, dataset, warned

# (10,000 + 20,000 + 150,000 + 20,000) × 1.05 = 210,000.
COST = "T,10000,20000,150000,20000"
CYCLE = ["T,1,10", "T,2,7"]
# NEM - NEP: A 100, B 300 and C -50 GWh.
LEVELS = ["A,900,800,10", "B,400,100,900", "C,50,100,10"]


def adjusted(rules, offers, costs=(COST,), seed=0, day=SPOT_DAY, **tables):
    data = dataset(day, ofertas=offers, costos_termicos=costs, **tables)
    return spot_cap(data, rules, day, seed=seed)


def prices(result):
    return column(result.offers, "offer_cop_mwh")


@pytest.mark.parametrize(
    ("cost", "case", "price"),
    [
        (COST, "reconciled", 210_000),
        # 200,010 × 1.05 = 210,010.5, which rounding to even would take down.
        ("T,10010,20000,150000,20000", "reconciled", 210_011),
        ("T,10009,20000,150000,20000", "reconciled", 210_009),
        (f"{COST},99000,1000,900,100", "reconciled", 210_000),
        # (30,000 + 5,000) × 900 / 100 = 315,000; with 30,000 more, × 1.05 = 362,250.
        ("T,10000,20000,,,30000,5000,900,100", "operating_data", 362_250),
        # 100 × 10 / 3 × 1.05 is exactly 350, and 10 × 1.05 adds the half.
        ("T,10,0,,,100,0,10,3", "operating_data", 361),
        ("T,10000,20000", "no_declared_cost", 900_000),
        ("OTHER,1,1,1,1", "no_declared_cost", 900_000),
    ],
)
def test_a_thermal_offer_is_held_to_its_cvpt(rules, cost, case, price):
    (offer,) = adjusted(rules, ["T,900000,5"], [cost]).offers
    assert (offer.case, offer.offer_cop_mwh, offer.start_stop_cop) == (case, price, 5)


@pytest.mark.parametrize(
    ("offer", "price"), [(209_999, 209_999), (210_000,) * 2, (210_001, 210_000)]
)
def test_an_offer_at_or_below_its_cvpt_stands(rules, offer, price):
    assert prices(adjusted(rules, [f"T,{offer},0"])) == {"T": price}


def test_a_combined_cycle_has_a_cvpt_for_each_configuration(rules):
    costs = ["T,10000,20000,1,1,30000,10000,,,2"]
    result = adjusted(rules, ["T,900000,5", "A,900000"], costs, configuraciones=CYCLE)
    # (40,000 × 10 + 30,000) × 1.05 and (40,000 × 7 + 30,000) × 1.05.
    assert column(result.costs, "cvpt_cop_mwh", "configuration") == {1: 451_500, 2: 325_500}
    assert prices(result) == {"T": 325_500, "A": 325_501}


def test_the_last_declaration_by_the_day_holds(rules):
    costs = ["2024-02-06,T,0,0,300000,0", "2024-01-20,t,0,0,200000,0", "2024-01-02,T,0,0,100000,0"]
    assert prices(adjusted(rules, ["T,900000,0"], costs)) == {"T": 210_000}


def test_cvpv_is_the_highest_cvpt_plus_one_whatever_that_plant_offered(rules):
    offers = ["T,1000,0", "U,900000,0", "N,990000,0", "A,210002", "S,210000"]
    result = adjusted(rules, offers, [COST, "U,0,0,100000,0"])
    assert result.cvpv_cop_mwh == 210_001
    assert prices(result) == {"T": 1000, "U": 105_000, "N": 990_000, "A": 210_001, "S": 210_000}
    assert warned(result, "keep their offers: N")


def test_three_tied_reservoirs_go_by_nem_less_nep(rules):
    offers = ["T,1,0", "A,500000", "B,900000", "C,210001", "SUN,800000"]
    result = adjusted(rules, offers, embalses=LEVELS)
    assert prices(result) == {"T": 1, "B": 210_001, "A": 210_002, "C": 210_003, "SUN": 210_001}
    assert warned(result, "not ordered as reservoirs: SUN.")


def test_each_reservoir_has_its_last_level_by_the_day(rules):
    levels = [
        "2024-02-04,A,900,0,1",
        "2024-02-01,A,1,0,1",
        "2024-01-02,B,500,0,1",
        "2024-02-06,B,999,0,1",
    ]
    result = adjusted(rules, ["T,1,0", "A,90000", "B,90000"], embalses=levels)
    assert prices(result) == {"T": 1, "A": 90_000, "B": 90_001}
    assert warned(result, "old reservoir levels: B (2024-01-02).")


def test_reservoirs_tied_below_the_cap_are_ordered_too(rules):
    result = adjusted(rules, ["T,1,0", "A,90000", "B,90000", "C,80000"], embalses=LEVELS)
    assert prices(result) == {"T": 1, "B": 90_000, "A": 90_001, "C": 80_000}


def test_the_seed_draws_the_ties_that_are_left(rules):
    offers = ["T,1,0", "X,900000", "Y,900000", "Z,900000"]
    results = [adjusted(rules, offers, seed=seed) for seed in range(60)]
    assert len({tuple(offer.resource for offer in result.offers) for result in results}) == 6
    assert {offer.offer_cop_mwh for offer in results[0].offers[1:]} == {210_001}
    assert warned(results[0], "not ordered as reservoirs: X, Y, Z")


def test_with_no_cvpt_variable_offers_stand(rules):
    result = adjusted(rules, ["T,5,0", "A,900000"], ["TT,1,1,1,1"])
    assert (result.cvpv_cop_mwh, prices(result)["A"]) == (None, 900_000)
    assert warned(result, "no CVPV")
    assert warned(result, "TT (costos_termicos.csv, line 2)")


def test_the_draft_has_its_dates_and_its_label(rules):
    last = adjusted(rules, ["T,1,0"], day=date(2024, 4, 30))
    assert last.measure.draft
    assert "DRAFT" in last.measure.label.en
    assert "PROYECTO" in last.measure.label.es
    assert last.implementation_due == date(2023, 12, 26)
    for day in (date(2024, 5, 1), date(2023, 12, 17)):
        with pytest.raises(InputError, match=f"{day} is outside the dates"):
            adjusted(rules, ["T,1,0"], day=day)


@pytest.mark.parametrize(
    ("costs", "configurations", "message"),
    [
        (None, [], "needs the table costos_termicos"),
        ([], [], "needs the table costos_termicos"),
        (["T,1,1,5"], [], "line 2: the CVPT of 'T' needs both CSC_COP_MWh and CTC_COP_MWh"),
        (["T,1,1,,,5,5"], [], "needs Combustible_MBTU and Generacion_MWh"),
        (["T,1,1,,,5,5,9,0"], [], "line 2: Generacion_MWh of 'T' is 0"),
        (["T,1,1,,,5,5,0,9"], [], "line 2: Combustible_MBTU of 'T' is 0"),
        (["T,1,1,5,5,,,,,1"], CYCLE, "needs CSC_COP_MBTU"),
        (["T,1,1,,,5,5"], CYCLE, "needs the Configuracion that it offers"),
        (["T,1,1,,,5,5,,,3"], CYCLE, "heat rate in configuraciones for Configuracion 3"),
        (["T,1,1,,,5,5,,,1"], None, "heat rate in configuraciones for Configuracion 1"),
    ],
)
def test_bad_costs_name_the_row_and_the_cause(rules, costs, configurations, message):
    with pytest.raises(InputError, match=message):
        adjusted(rules, ["T,1,0"], costs, configuraciones=configurations)


@given(st.lists(st.integers(209_998, 210_004), min_size=5, max_size=5))
def test_the_cap_never_raises_an_offer_by_more_than_its_tie_steps(rules, declared):
    offers = [f"{name},{price}" for name, price in zip("ABCST", declared, strict=True)]
    result = adjusted(rules, [*offers[:-1], f"{offers[-1]},0"], embalses=LEVELS)
    for offer in result.offers:
        assert offer.tie_steps_cop_mwh <= (2 if offer.resource in "ABC" else 0)
        assert offer.offer_cop_mwh <= min(offer.declared_cop_mwh, 210_001) + offer.tie_steps_cop_mwh
    assert list(prices(result).values()) == sorted(prices(result).values())


@pytest.mark.parametrize(
    ("latest", "cvpt"),
    [
        # Each with COM and OCV of 30,000 together, × 1.05, after 100,000 + 20,000 of fuel.
        (",,,,,", 157_500),
        ("150000,,,,,", 210_000),
        # Another unit: 8,000 COP/MBTU, at the 900 MBTU for 100 MWh last declared.
        (",,7000,1000,,", 107_100),
    ],
)
def test_the_last_declared_fuel_cost_stands(cnd, tmp_path, latest, cvpt):
    header = (
        "Fecha,Recurso,COM_COP_MWh,OCV_COP_MWh,CSC_COP_MWh,CTC_COP_MWh,CSC_COP_MBTU,CTC_COP_MBTU,"
        "Combustible_MBTU,Generacion_MWh"
    )
    rows = f"2024-02-01,T,1,1,100000,20000,,,900,100\n2024-02-05,T,10000,20000,{latest}\n"
    (tmp_path / "costos_termicos.csv").write_text(f"{header}\n{rows}")
    offer = "Fecha,Recurso,Oferta_COP_MWh,Arranque_COP\n2024-02-05,T,900000,0\n"
    (tmp_path / "ofertas.csv").write_text(offer)
    result = cnd("spot-cap", tmp_path, "--date", "2024-02-05", "--format", "json").json
    assert result["offers"][0]["offer_cop_mwh"] == cvpt

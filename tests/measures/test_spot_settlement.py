"""Articles 5 to 10 of the draft spot cap, against cases worked on paper."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.catalogue.market import KNOWN_UNITS
from cnd_cli.core.errors import InputError
from cnd_cli.extracts.daily_files.known_units import known_units
from cnd_cli.measures.spot.day import spot_cap
from cnd_cli.measures.spot.unavailable import unavailable_plants
from cnd_cli.measures.spot.week import weekly_report
from tests.measures.helpers import SPOT_DAY, amounts, column, dataset, warned

# Adjusted, in COP/kWh: RIO 100, COAL 315, GAS 630 and LAKE 630.001. One hour, of 400 MWh.
MARKET = {
    "ofertas": ["RIO,100000", "COAL,400000,7", "GAS,900000,5000000", "LAKE,2000000"],
    "costos_termicos": ["COAL,0,0,300000,0", "GAS,0,0,600000,0"],
    "plantas": [
        "RIO,G1,hidraulica",
        "LAKE,G1,hidraulica",
        "COAL,G2,termica",
        "GAS,G2,termica",
        "MINI,G2,menor",
    ],
    "generacion_ideal": ["1,RIO,100", "1,COAL,100", "1,GAS,100", "1,LAKE,100"],
    "contratos": ["1,G2,130,0", "1,A,0,130"],
    "demanda_comercial": ["1,A,300", "1,B,100"],
    "arranques": [],
    "reconciliacion_negativa": [],
    "PrecEscaAct": ["2024-02-29,1000"],
    "pep": ["800"],
}


def settled(rules, **changes):
    return spot_cap(dataset(SPOT_DAY, **MARKET | changes), rules, SPOT_DAY)


@pytest.mark.parametrize(
    ("ideal", "pbn", "pbna", "flagged"),
    [
        (["1,RIO,9", "1,GAS,9"], "630", "532", False),
        (["1,RIO,9", "1,COAL,9"], "315", "532", True),
        (["1,RIO,9", "1,COAL,0", "1,MINI,9"], "100", "100", False),
        (["1,LAKE,9"], "630.001", "630.001", False),
    ],
)
def test_thermal_in_merit_sets_pbna_to_532(rules, ideal, pbn, pbna, flagged):
    result = settled(rules, generacion_ideal=ideal)
    (hour,) = result.hours
    assert (hour.pbn_cop_kwh, hour.pbna_cop_kwh) == (Decimal(pbn), Decimal(pbna))
    assert hour.pbna_above_pbn == warned(result, "PBNA is above PBN in periods 1,") == flagged


def test_a_pbn_that_is_given_is_used(rules):
    result = settled(rules, pbn=["1,655.5"])
    assert result.hours[0].pbn_cop_kwh == Decimal("655.5")
    assert not warned(result, "with no Delta")
    assert warned(settled(rules), "with no Delta")
    assert warned(result, "periods 2-24 have no ideal generation")


@pytest.mark.parametrize(
    ("contracts", "covered"),
    [
        (["1,G2,130,0"], {"MINI": 10, "COAL": 100, "GAS": 20}),
        (["1,g2,150,100"], {"MINI": 10, "COAL": 40, "GAS": 0}),
        (["1,G2,900,0"], {"MINI": 10, "COAL": 100, "GAS": 100}),
        (["1,G2,0,50", "1,G1,500,0", "2,G2,500,0"], {"MINI": 0, "COAL": 0, "GAS": 0}),
    ],
)
def test_contracts_take_an_agents_plants_in_merit_order(rules, contracts, covered):
    ideal = ["1,GAS,100", "1,COAL,100", "1,MINI,10"]
    result = settled(rules, generacion_ideal=ideal, contratos=contracts)
    assert column(result.plant_hours, "contract_mwh") == covered


def test_thermal_above_pbna_is_paid_its_costs_and_demand_pays_the_difference(rules):
    result = settled(rules)
    pay = {"RIO": 53_200_000, "COAL": 0, "GAS": 70_000 * 630, "LAKE": 53_200_000}
    assert column(result.plants, "energy_cop") == pay
    assert result.restrictions.net_cop == 70_000 * (630 - 532)
    assert column(result.retailers, "net_cop", "agent") == {"A": 5_145_000, "B": 1_715_000}


@pytest.mark.parametrize(
    ("offer", "costs", "paid_at", "price"),
    [
        (532_000, ["GAS,0,0,600000,0"], "PBNA", "532"),
        (532_001, ["GAS,0,0,600000,0"], "cost", "630"),
        (900_000, ["GAS,10,0,600000,0"], "cost", "630.0105"),
        (900_000, ["GAS,0,0"], "offer", "900"),
    ],
)
def test_the_price_that_a_thermal_plant_gets(rules, offer, costs, paid_at, price):
    changes = {"ofertas": [f"GAS,{offer},0"], "generacion_ideal": ["1,GAS,9"]}
    (hour,) = settled(rules, costos_termicos=costs, **changes).plant_hours
    assert (hour.paid_at, hour.price_cop_kwh) == (paid_at, Decimal(price))


@pytest.mark.parametrize(
    ("starts", "paid"),
    [([], 0), (["1,GAS,si"], 0), (["1,GAS,no", "1,COAL,no"], 1), (["1,GAS,no", "9,GAS,no"], 2)],
)
def test_a_real_start_is_paid_unless_reconciliation_paid_it(rules, starts, paid):
    result = settled(rules, arranques=starts)
    assert column(result.plants, "start_stop_cop")["GAS"] == 5_000_000 * paid
    assert result.restrictions.net_cop == 6_860_000 + 5_000_000 * paid


@pytest.mark.parametrize(
    ("row", "refund"),
    [("GAS,50", 50_000 * 630), ("GAS,100", 70_000 * 630 + 30_000 * 532), ("RIO,10", 5_320_000)],
)
def test_negative_reconciliation_gives_the_pay_back(rules, row, refund):
    result = settled(rules, reconciliacion_negativa=[f"1,{row}"])
    assert result.restrictions.refund_cop == refund
    assert result.restrictions.net_cop == 6_860_000 - refund
    assert column(result.retailers, "refund_cop", "agent")["B"] == refund / 4


def test_pbn_exactly_at_pea_stays_under_article_7(rules):
    result = settled(rules, pbn=["1,1000"], pep=None)
    assert not result.hours[0].oef_called
    assert result.restrictions.scarcity_cop == 0


@pytest.mark.parametrize(("bought_by_b", "spot_mwh"), [(0, 270), (120, 170)])
def test_above_pea_spot_energy_is_paid_pep(rules, bought_by_b, spot_mwh):
    # With 120 MWh bought for a demand of 100, B resells 20.
    contracts = [*MARKET["contratos"], f"1,G1,{bought_by_b},0", f"1,B,0,{bought_by_b}"]
    result = settled(rules, pbn=["1,1000.001"], contratos=contracts, arranques=["1,GAS,no"])
    assert (result.hours[0].oef_called, result.hours[0].pbna_cop_kwh) == (True, 532)
    assert column(result.plants, "energy_cop")["GAS"] == 70_000 * 800
    assert result.restrictions.scarcity_cop == spot_mwh * 1000 * (800 - 532)
    assert result.restrictions.net_cop == result.restrictions.scarcity_cop


def test_above_pea_with_no_thermal_the_difference_is_a_credit(rules):
    changes = {"generacion_ideal": ["1,LAKE,400"], "contratos": [], "pbn": ["1,1100"]}
    assert settled(rules, **changes).restrictions.net_cop == 400_000 * (800 - 1100)


def test_purchases_are_what_contracts_and_own_plants_leave(rules):
    result = settled(rules, contratos=["1,G2,250,0", "1,A,0,250"])
    assert column(result.agents, "purchases_mwh", "agent") == {"A": 50, "B": 100, "G1": 0, "G2": 50}
    assert column(result.agents, "purchases_cop", "agent")["B"] == 53_200_000
    assert not warned(result, "purchases and sales differ")


def test_doubtful_contracts_are_flagged(rules):
    result = settled(rules, contratos=["1,G22,130,0"])
    assert warned(result, "pure traders: G22")
    assert warned(result, "purchases and sales differ in periods 1.")
    assert warned(settled(rules, contratos=[]), "has no contracts")


def test_with_no_ideal_generation_only_the_offers_are_given(rules):
    result = settled(rules, generacion_ideal=None)
    assert (len(result.offers), result.restrictions) == (4, None)
    assert "generacion_ideal" in result.not_computed[0].en


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"generacion_ideal": ["1,X,5"]}, "line 2: 'X' is missing from plantas"),
        ({"ofertas": ["RIO,1"]}, "line 3: 'COAL' is in merit on 2024-02-05 but has no offer"),
        ({"plantas": ["RIO,G,termica"]}, "plantas.csv, line 2: 'RIO' is termica"),
        ({"generacion_ideal": ["1,MINI,5"]}, "none sets PBN"),
        ({"contratos": None}, "needs the table contratos"),
        ({"arranques": None}, "needs the table arranques"),
        ({"arranques": ["1,X,no"]}, "arranques.csv, line 2: 'X' is missing from plantas"),
        ({"reconciliacion_negativa": None}, "needs the table reconciliacion_negativa"),
        ({"reconciliacion_negativa": ["1,GAS,101"]}, "above its ideal generation of 100"),
        ({"demanda_comercial": [",A,400"]}, "has no Periodo"),
        ({"demanda_comercial": None}, "No commercial demand"),
        ({"PrecEscaAct": ["2024-01-31,900"]}, r"\(PEA\) for 2024-02"),
        ({"PrecEscaAct": ["2024-02-01,900", "2024-02-02,901"]}, "two values for 2024-02"),
        ({"pbn": ["1,2000"], "pep": None}, "weighted scarcity price"),
    ],
)
def test_bad_input_names_the_row_and_the_cause(rules, changes, message):
    with pytest.raises(InputError, match=message):
        settled(rules, **changes)


@given(
    st.lists(amounts(500, 3, least=1), min_size=4, max_size=4),
    amounts(1500, 3),
    amounts(1500, 4, least=500),
)
def test_what_demand_pays_is_what_the_plants_get(rules, energies, sold, pbn):
    plants = zip(("RIO", "COAL", "GAS", "LAKE"), energies, strict=True)
    result = settled(
        rules,
        generacion_ideal=[f"1,{name},{mwh}" for name, mwh in plants],
        contratos=[
            f"1,G2,{min(sold, sum(energies[:3]))},0",
            f"1,A,0,{min(sold, sum(energies[:3]))}",
        ],
        demanda_comercial=[f"1,A,{sum(energies[:3])}", f"1,B,{energies[3]}"],
        arranques=["1,GAS,no"],
        reconciliacion_negativa=["1,GAS,0.777"],
        pbn=[f"1,{pbn}"],
    )
    shared = sum(retailer.net_cop for retailer in result.retailers)
    assert shared == result.restrictions.net_cop
    bought = sum(agent.purchases_cop for agent in result.agents)
    assert bought + shared == sum(plant.net_cop for plant in result.plants)


def two_days(**changes):
    """The same hour on Monday and on Tuesday."""
    tables = MARKET | {"disponibilidad": [f"{n},,100" for n in ("RIO", "COAL", "GAS", "LAKE")]}
    tables |= {"consignaciones": []} | changes
    for name in ("ofertas", "generacion_ideal", "contratos", "demanda_comercial", "disponibilidad"):
        tables[name] = [*tables[name], *(f"2024-02-06,{row}" for row in tables[name])]
    return dataset(SPOT_DAY, **tables)


def test_the_weekly_report_sums_its_days_and_names_those_missing(rules):
    report = weekly_report(two_days(), rules, date(2024, 2, 11))
    assert (report.first_day, len(report.offers), len(report.missing_days)) == (SPOT_DAY, 8, 5)
    assert column(report.agents, "purchases_mwh", "agent") == {"A": 340, "B": 200, "G1": 0, "G2": 0}
    assert report.restrictions.net_cop == 2 * 6_860_000
    assert column(report.retailers, "net_cop", "agent") == {"A": 10_290_000, "B": 3_430_000}
    assert warned(report, "partial: no offers or no ideal generation for 2024-02-07 to 2024-02-11")
    assert warned(report, "2024-02-05 to 2024-02-06: periods 2-24 have no ideal generation")


def test_the_report_lists_plants_unavailable_with_no_consignment(rules):
    by_daylight = [f"SUN,{period},{5 * (7 <= period <= 18)}" for period in range(1, 25)]
    data = two_days(
        ofertas=[*MARKET["ofertas"], "SUN,1"],
        plantas=[*MARKET["plantas"], "SUN,G1,solar"],
        disponibilidad=["RIO,,1", "COAL,,0", "GAS,,0", "LAKE,,1", *by_daylight],
        consignaciones=["gas,C1,2024-02-05 06:30,2024-02-05 18:00"],
        mantenimientos=["COAL,2024-02-01 00:00,2024-02-09 00:00,100"],
    )
    found = weekly_report(data, rules, SPOT_DAY).unavailable
    assert [(row.date.day, row.resource, row.periods) for row in found] == [
        (5, "GAS", "1-6, 19-24"),
        (6, "GAS", "1-24"),
    ]


def test_a_plant_whose_units_are_unknown_is_not_reported_as_unavailable(rules):
    data = two_days(disponibilidad=["RIO,,1", "COAL,,1", "GAS,,1", "DAM 1,,100"])
    report = weekly_report(data, rules, SPOT_DAY)
    assert report.unavailable == ()
    assert warned(report, "item ii cannot judge them: LAKE.")


def test_the_report_finds_a_plants_units_in_the_bundled_table(rules):
    # config/units.yaml gives PARAISO and LAGUACA to PAGUA, whose name neither repeats.
    units = ["RIO,,1", "COAL,,1", "GAS,,1", "LAKE,,1", "PARAISO1,,0", "LAGUACA2,,0"]
    data = two_days(ofertas=[*MARKET["ofertas"], "PAGUA,1"], disponibilidad=units)
    found, unjudged = unavailable_plants(data.with_tables({KNOWN_UNITS: known_units()}), SPOT_DAY)
    assert ([(row.resource, row.hours) for row in found], unjudged) == ([("PAGUA", 24)], ())


def test_a_plant_that_is_out_and_makes_no_offer_is_reported(rules):
    data = two_days(
        plantas=[*MARKET["plantas"], "OUT,G1,termica", "RETIRED,G1,termica"],
        disponibilidad=["RIO,,1", "COAL,,1", "GAS,,1", "LAKE,,1", "OUT 1,,0", "MINI,,0"],
    )
    found = weekly_report(data, rules, SPOT_DAY).unavailable
    assert [(row.resource, row.hours) for row in found] == [("OUT", 24)] * 2


def test_the_marginal_scarcity_price_stands_in_for_pea_from_march_2025(rules):
    day = date(2025, 3, 3)
    data = dataset(day, **MARKET | {"PrecEscaMarg": ["2025-03-01,600"]})
    result = spot_cap(data, rules, day, what_if=True)
    assert (result.hours[0].pea_cop_kwh, result.hours[0].oef_called) == (600, True)
    assert warned(result, "PrecEscaMarg stands in for PEA")


def test_the_report_needs_to_know_the_consignments(rules):
    with pytest.raises(InputError, match="needs the table consignaciones"):
        weekly_report(two_days(consignaciones=None), rules, SPOT_DAY)


def test_the_last_report_ends_with_the_draft(rules):
    shortened = rules.with_value("spot_cap.last_day", SPOT_DAY)
    report = weekly_report(two_days(), shortened, date(2024, 2, 9))
    assert (report.last_day, report.missing_days) == (SPOT_DAY, ())
    assert report.restrictions.net_cop == 6_860_000
    with pytest.raises(InputError, match="outside the dates"):
        weekly_report(two_days(), shortened, date(2024, 2, 12))

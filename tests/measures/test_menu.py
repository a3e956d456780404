"""The draft transition menu, against closed forms and the calendar."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.errors import InputError
from cnd_cli.measures.menu.election import business_days_after
from cnd_cli.measures.menu.periods import Menu
from cnd_cli.measures.menu.quote import Calculation, charge_only, transition_menu
from tests.measures.helpers import amounts, records, warned

MONTHS = ["2025-12", *(f"2026-{month:02}" for month in range(1, 12))]
V = 1 / 1.008165
IN_FORCE, LATER = date(2026, 3, 18), date(2026, 6, 1)


def months(values):
    return records("oef_mensual", [f"{m},,{v}" for m, v in zip(MONTHS, values, strict=True)])


def quoted(rules, oef=None, charge="18.2", scarcity="830.34", trm=3700):
    given = Calculation(LATER, Decimal(359), Decimal(trm), oef)
    return charge_only(rules, given, Decimal(charge), Decimal(scarcity)).assignments[0]


def table(rules, periods="2025-2026,", replies=(), day=LATER, more=(), **dates):
    given = Calculation(day, Decimal(359), Decimal(3700), **{"in_force": IN_FORCE} | dates)
    rows = records("asignaciones", [f"P,G,{periods},18.2,830.34,si", *more])
    known = None if replies is None else records("respuestas_menu", replies)
    return transition_menu(rules, given, rows, known)


def test_equal_months_give_the_charge_of_the_annuity_formula(rules):
    quote = quoted(rules)
    whole, critical = (1 - V**60) / 0.008165, (V**54 - V**60) / 0.008165
    assert round(quote.charge_usd_mwh, 6) == Decimal("19.719197")
    original_usd = 18.2 * whole + 830_340 / 3700 * 0.15 * critical
    assert float(quote.original_value_usd) == pytest.approx(original_usd, rel=1e-11)


def test_only_oef_from_june_to_november_meet_the_critical_months(rules):
    assert quoted(rules, months([5] * 6 + [0] * 6)).charge_usd_mwh == Decimal("18.2")
    # June alone is months 7, 19, 31, 43 and 55, of which the last is critical.
    june = quoted(rules, months([0] * 6 + [5] + [0] * 5)[::-1])
    share = V**55 / sum(V**month for month in (7, 19, 31, 43, 55))
    assert float(june.charge_usd_mwh) == pytest.approx(18.2 + 471_340 / 3700 * 0.15 * share)


def test_with_no_discount_a_tenth_of_the_months_is_critical(rules):
    flat = rules.with_value("menu.discount_rate_pct", Decimal(0))
    # (759 - 359) COP/kWh at 4,000 is 100 USD/MWh; × 0.15 × 6 / 60 = 1.5.
    assert quoted(flat, scarcity=759, trm=4000).charge_usd_mwh == Decimal("19.7")


def test_the_plants_of_a_month_are_summed(rules):
    rows = records(
        "oef_mensual", [f"{m},{plant},{mwh}" for m in MONTHS for plant, mwh in ("A1", "B2")]
    )
    assert (
        quoted(rules, rows).original_value_usd == quoted(rules, months([3] * 12)).original_value_usd
    )


@given(
    st.lists(amounts(10**10, 3, least=1), min_size=12, max_size=12),
    amounts(50, 4),
    amounts(5000, 4, least=359),
    amounts(6000, least=2000),
)
def test_the_two_present_values_agree(rules, oef, charge, scarcity, trm):
    quote = quoted(rules, months(oef), charge, scarcity, trm)
    assert abs(quote.original_value_usd - quote.menu_value_usd) <= Decimal("0.001")
    assert quote.charge_usd_mwh >= charge
    lower = 359_000 / float(trm) * 0.15
    payments = (
        float(oef[(m - 1) % 12]) * (float(quote.charge_usd_mwh) + lower * (m > 54)) * V**m
        for m in range(1, 61)
    )
    assert sum(payments) == pytest.approx(float(quote.original_value_usd), rel=1e-11)


@pytest.mark.parametrize(
    ("oef", "trm", "message"),
    [
        (None, 0, "The TRM is 0"),
        (months([0] * 12), 3700, "Every month's OEF_MWh is zero"),
        (months([1] * 12)[1:], 3700, "oef_mensual.csv: the OEF lack 2025-12"),
        ([], 3700, "the OEF lack 2025-12, 2026-01"),
        (records("oef_mensual", ["2026-12,,1"]), 3700, "line 2: Mes is 2026-12, outside"),
        (records("oef_mensual", ["2026-01,,1", "2026-01,A,1"]), 3700, "line 3: some rows name"),
    ],
)
def test_bad_input_names_the_cause(rules, oef, trm, message):
    with pytest.raises(InputError, match=message):
        quoted(rules, oef, trm=trm)


@pytest.mark.parametrize(
    ("periods", "menu"),
    [
        ("2024-2025,", None),
        ("2025-2026,", "corto"),
        ("2027/28,", "corto"),
        ("2028-2029,", "largo"),
        ("2019-2020,2038-2039", "corto"),
        ("2030-2031,2040-2041", "largo"),
    ],
)
def test_the_period_decides_the_menu(rules, periods, menu):
    (quote,) = table(rules, periods).assignments
    assert (quote.menu, quote.eligible) == (menu, menu is not None)
    assert (quote.charge_usd_mwh is None) == (menu is None)


def test_a_plant_outside_the_lower_group_is_not_eligible(rules):
    result = table(rules, more=["Q,G,2025-2026,,18.2,900,no"], replies=["Q,corto,2026-04-01,si,si"])
    quote = result.assignments[1]
    assert (quote.eligible, quote.charge_usd_mwh, result.accepted) == (False, None, ())
    assert "lower group" in quote.reason
    assert warned(result, "this reply has no effect")


def test_business_days_skip_weekends_and_colombian_holidays(rules):
    # San José moves to Monday 23 March; Holy Thursday and Friday are 2 and 3 April.
    short, long = table(rules).deadlines
    assert (short.notice_due, short.reply_due) == (date(2026, 3, 26), date(2026, 4, 13))
    assert (long.notice_due, long.reply_due) == (date(2026, 4, 6), date(2026, 4, 20))
    assert business_days_after(date(2026, 3, 21), 1) == date(2026, 3, 24)


def test_the_reply_runs_from_the_day_of_the_notice(rules):
    result = table(rules, notice_on={Menu.SHORT: date(2026, 3, 19)})
    assert result.deadlines[0].reply_due == date(2026, 4, 7)
    assert not result.warnings
    assert warned(table(rules), "--short-notice")


@pytest.mark.parametrize(
    ("periods", "reply", "start"),
    [
        ("2025-2026,", "corto,2026-03-31", date(2026, 4, 1)),
        ("2025-2026,", "corto,2026-04-01", date(2026, 5, 1)),
        ("2019-2020,2038-2039", "corto,2026-04-13", date(2026, 5, 1)),
        ("2026-2027,", "corto,2026-04-01", date(2026, 12, 1)),
        ("2027-2028,", "corto,2026-04-01", date(2027, 12, 1)),
        ("2029-2030,", "largo,2026-04-20", date(2029, 12, 1)),
    ],
)
def test_when_the_menu_starts_for_a_plant_that_accepts(rules, periods, reply, start):
    result = table(rules, periods, [f"p,{reply},si,si"])
    assert (result.assignments[0].status, result.assignments[0].starts_on) == ("accepted", start)
    assert [(plant.resource, plant.agent) for plant in result.accepted] == [("P", "G")]


def test_an_acceptance_in_the_last_month_of_the_oef_never_starts(rules):
    dates = {"in_force": date(2026, 11, 3), "day": date(2026, 12, 20)}
    (quote,) = table(rules, replies=["P,corto,2026-11-20,si,si"], **dates).assignments
    assert (quote.status, quote.starts_on) == ("accepted", None)


@pytest.mark.parametrize(
    ("replies", "day", "status"),
    [
        ([], date(2026, 4, 13), "pending"),
        ([], date(2026, 4, 14), "refused_by_silence"),
        (["P,largo,2026-04-01,si,si"], LATER, "refused_by_silence"),
        (["P,corto,2026-04-14,si,si"], LATER, "refused_as_late"),
        (["P,corto,2026-04-01,si,no"], LATER, "refused_as_unsigned"),
        (["P,corto,2026-04-08,no,si", "P,corto,2026-04-01,si,si"], LATER, "declined"),
        (["P,corto,2026-04-08,si,si"], date(2026, 4, 7), "pending"),
        (None, LATER, None),
    ],
)
def test_silence_is_refusal_once_the_deadline_has_passed(rules, replies, day, status):
    result = table(rules, replies=replies, day=day)
    assert (result.assignments[0].status, result.assignments[0].starts_on) == (status, None)
    assert result.accepted == ()


def test_replies_are_not_judged_without_the_entry_into_force(rules):
    result = table(rules, replies=["P,corto,2026-04-01,si,si"], in_force=None)
    assert (result.assignments[0].status, result.deadlines) == (None, ())
    assert warned(result, "--in-force")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"periods": "2025-2027,"}, "line 2: '2025-2027' is not a period"),
        ({"periods": "2027-2028,2025-2026"}, "line 2: Periodo_Final 2025-2026 is before"),
        ({"more": ["P,G,2026-2027,,1,900,no"]}, "line 3: Grupo_Inferior of 'P' differs"),
        ({"replies": ["X,corto,2026-04-01,si,si"]}, "line 2: 'X' is missing from asignaciones"),
        ({"replies": ["P,corto,2026-03-17,si,si"]}, "line 2: the reply is dated 2026-03-17"),
        ({"notice_on": {Menu.LONG: date(2026, 3, 1)}}, "before the entry into force"),
    ],
)
def test_a_bad_table_names_the_row(rules, changes, message):
    with pytest.raises(InputError, match=message):
        table(rules, **changes)


def test_a_reply_before_the_notice_counts_from_the_notice(rules):
    notice = {Menu.SHORT: date(2026, 4, 6)}
    result = table(rules, replies=["P,corto,2026-03-25,si,si"], notice_on=notice)
    assert result.assignments[0].starts_on == date(2026, 5, 1)
    assert warned(result, "before ASIC's notice")

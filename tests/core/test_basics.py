from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from cnd_cli.core.calendar import is_holiday, monday_after
from cnd_cli.core.money import share_out
from cnd_cli.core.serialise import csv_text
from cnd_cli.translation.messages import month_text
from cnd_cli.translation.text import number


def test_numbers_round_half_up_in_both_languages():
    assert number(Decimal("1234.5665")) == "1,234.567"
    assert number(Decimal("1234.5665"), language="es") == "1.234,567"
    assert number(Decimal("-0.0001")) == "0.000"


def test_a_moved_holiday_falls_on_monday():
    assert (is_holiday(date(2026, 1, 6)), is_holiday(date(2026, 1, 12))) == (False, True)


def test_the_monday_after_a_monday_is_a_week_on():
    assert monday_after(date(2026, 7, 20)) == monday_after(date(2026, 7, 26)) == date(2026, 7, 27)


def test_a_month_takes_each_languages_form():
    assert tuple(month_text(date(2026, 2, 10))) == ("2026-02", "02/2026")


def test_csv_guards_text_but_not_numbers():
    assert csv_text([{"a": "=1+1", "b": Decimal(-2)}]) == "a,b\n'=1+1,-2\n"


@given(
    st.decimals(-(10**9), 10**9, places=2),
    st.dictionaries(
        st.text(st.characters(), max_size=2), st.decimals(1, 10**6, places=3), min_size=1
    ),
)
def test_shares_add_up_to_their_total(total, weights):
    assert sum(share_out(total, weights).values()) == total

from datetime import date

from cnd_cli.core.calendar import is_holiday


def test_the_installed_calendar_has_the_holiday_of_ley_2578_of_2026():
    """9 July, moved to the next Monday, from 2026 on."""
    assert is_holiday(date(2026, 7, 13)) and is_holiday(date(2027, 7, 12))
    assert not is_holiday(date(2026, 7, 9)) and not is_holiday(date(2025, 7, 14))

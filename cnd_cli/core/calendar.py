"""Colombian days and weeks. Weeks run Monday to Sunday; period 1 is 00:00-01:00."""

import re
from datetime import date, datetime, timedelta, timezone
from functools import cache, lru_cache

from cnd_cli.core.errors import UsageError
from cnd_cli.translation.messages import tr

COLOMBIA = timezone(timedelta(hours=-5), "America/Bogota")
DAY = timedelta(days=1)
WEEK = timedelta(days=7)
MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY = range(7)
PERIODS = range(1, 25)
# Far outside real use, and far enough inside `date` that no arithmetic overflows.
FIRST_DAY, LAST_DAY = date(1900, 1, 1), date(2199, 12, 31)


def today() -> date:
    """Today in Colombia, whatever the machine's zone."""
    return datetime.now(COLOMBIA).date()


def weekday_of(day: date, weekday: int) -> date:
    """The given weekday of the week that holds `day`."""
    return date.fromordinal(day.toordinal() + weekday - day.weekday())


def friday_before(day: date) -> date:
    """The day on which the table of `day`'s week is computed."""
    return weekday_of(day, FRIDAY) - WEEK


def monday_after(day: date) -> date:
    return weekday_of(day, MONDAY) + WEEK


def days(first: date, last: date) -> list[date]:
    """Every day from `first` to `last`, both included."""
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


def week_days(day: date) -> list[date]:
    return days(weekday_of(day, MONDAY), weekday_of(day, SUNDAY))


@lru_cache(maxsize=1024)
def month_start(day: date, months_on: int = 0) -> date:
    """The first day of `day`'s month, or of one that many months later."""
    year, month = divmod(day.year * 12 + day.month - 1 + months_on, 12)
    return date(year, month + 1, 1)


def month_end(day: date) -> date:
    return month_start(day, 1) - DAY


@cache
def _holidays(year: int) -> frozenset[date]:
    from holidays import country_holidays

    return frozenset(country_holidays("CO", years=year))


def is_holiday(day: date) -> bool:
    return day in _holidays(day.year)


def check_span(first: date | None, last: date | None) -> None:
    """Refuse a --from that is after its --to. Either may be left open."""
    if first and last and first > last:
        raise UsageError(
            "--from {first} is after --to {last}. Swap them.", first=str(first), last=str(last)
        )


def parse_day(text: str) -> date:
    """A date as typed on the command line: ISO or dd/mm/aaaa. Raises ValueError."""
    if found := re.fullmatch(r"(\d{1,2})/(\d{1,2})/(\d{4})", text.strip()):
        day, month, year = map(int, found.groups())
    elif found := re.fullmatch(r"(\d{4})-(\d{1,2})-(\d{1,2})", text.strip()):
        year, month, day = map(int, found.groups())
    else:
        raise ValueError(tr("write it as 2026-07-21 or 21/07/2026"))
    if not FIRST_DAY.year <= year <= LAST_DAY.year:
        raise ValueError(
            tr("the year must be from {first} to {last}", first=FIRST_DAY.year, last=LAST_DAY.year)
        )
    if not 1 <= month <= 12:
        raise ValueError(tr("month must be in 1..12"))
    if not 1 <= day <= month_end(date(year, month, 1)).day:
        raise ValueError(tr("day is out of range for month"))
    return date(year, month, day)

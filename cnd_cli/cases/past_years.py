"""Which recorded day stands for each day ahead, when inflows are a past year's."""

from calendar import isleap
from collections.abc import Collection, Sequence
from datetime import date, timedelta

from cnd_cli.cases.changes import PastInflows
from cnd_cli.core.calendar import FIRST_DAY
from cnd_cli.translation.messages import days_text, joined, tr
from cnd_cli.translation.text import Text, day_runs

# A longer gap in the record would leave a month of the case like any other year's.
_LONGEST_GAP_DAYS = 14


def like_days(change: PastInflows, ahead: Sequence[date], day: date) -> dict[date, date]:
    """For those of `ahead` that it covers. Its `desde`, or else `day`, falls in its year."""
    start = change.first_day if change.first_day > FIRST_DAY else day
    is_lost = (start.month, start.day) == (2, 29) and not isleap(change.year)
    back = start - date(max(change.year, FIRST_DAY.year), start.month, start.day - is_lost)
    return {each: each - back for each in ahead if change.covers(each)}


def unrecorded(
    change: PastInflows, ahead: Sequence[date], day: date, recorded: Collection[date]
) -> list[date]:
    return [past for past in like_days(change, ahead, day).values() if past not in recorded]


def year_problem(
    change: PastInflows, ahead: Sequence[date], day: date, recorded: Collection[date], table: str
) -> Text | None:
    """A year is wrong if its record has a long gap, or lacks most of the days that it must give."""

    def serves(year: int) -> bool:
        tried = PastInflows(change.source, change.first_day, change.last_day, year)
        lacking = unrecorded(tried, ahead, day, recorded)
        longest = max((last - first for first, last in day_runs(lacking)), default=timedelta())
        return longest.days < _LONGEST_GAP_DAYS and 2 * len(lacking) <= len(needed)

    needed = like_days(change, ahead, day)
    if serves(change.year):
        return None
    years = sorted({each.year for each in recorded}, key=lambda y: (abs(y - change.year), y))
    near = next(filter(serves, years), None)
    return joined(
        [
            tr(
                "como is {year}, and {table} lacks {days}.",
                year=change.year,
                table=table,
                days=days_text(unrecorded(change, ahead, day, recorded), 3),
            ),
            tr("The nearest year that it holds is {year}.", year=near)
            if near
            else tr("No year has all the days that are needed. Add history, or give hasta."),
        ]
    )

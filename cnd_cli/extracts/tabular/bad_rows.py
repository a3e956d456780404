"""The days on which a row that cannot be read may bear."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.fault import NO_DAYS, Fault
from cnd_cli.core.schema import Extract
from cnd_cli.translation.text import Text

_SPAN = ("start", "end", "first_day", "last_day")


class BadRow(NamedTuple):
    message: Text
    # Its cells may have slid into other columns.
    is_shifted: bool = False
    # Its dates in both orders, where one of them does not have the table's.
    odd_days: tuple[date, ...] = ()
    # Its one fault is a figure between zero and the least accepted.
    is_low: bool = False
    # The most that its figure can be from zero, if it is shifted or the figure is negative.
    size: Decimal | None = None


def faults(
    extract: Extract[Any], rows: Sequence[Any], bad: Mapping[int, BadRow]
) -> Iterator[Fault]:
    """`rows` are in the file's order, with None in each field that could not be read."""
    sequence = _Days(extract, rows) if extract.dated else None
    for place, row in bad.items():
        known = _known(rows[place], row)
        if sequence is None:
            yield Fault(row.message, known=known)
        elif day := known["day"]:
            yield Fault(row.message, day, day, known, row.is_low)
        else:
            spans = [*sequence.around(place), *((day, day) for day in row.odd_days)]
            yield from (Fault(row.message, *span, known) for span in spans or [NO_DAYS])


def _known(record: Any, row: BadRow) -> dict[str, Any]:
    known: dict[str, Any] = record._asdict() | {"size": row.size}
    if row.is_shifted:
        return {name: known.get(name) for name in ("day", "start", "source", "size")}
    if row.odd_days:
        known |= {name: None for name in _SPAN if name in known}
        if "start" in known:
            known["start"] = datetime.combine(min(row.odd_days), time.min)
            known["end"] = datetime.combine(max(row.odd_days), time.max)
    return known


class _Days:
    """Places a row with no readable date by the rows around it."""

    def __init__(self, extract: Extract[Any], rows: Sequence[Any]) -> None:
        self._extract = extract
        self._places = [n for n, row in enumerate(rows) if row.day]
        self._days = [rows[n].day for n in self._places]

    def around(self, place: int) -> list[tuple[date, date]]:
        first, last = self._bounds(place)
        if self._extract.key != ("day",) or (first, last) == (date.min, date.max):
            return [(first, last)]
        if self._extract.daily:
            return [(day, day) for day in sorted(set(days(first, last)) - set(self._days))]
        return [(first + DAY, last - DAY)] if (last - first).days > 1 else []

    def _bounds(self, place: int) -> tuple[date, date]:
        known, daily = self._days, self._extract.daily
        rising = known == sorted(known)
        if not known or not (daily or rising or known == sorted(known, reverse=True)):
            return date.min, date.max
        if not (rising or known == sorted(known, reverse=True)):
            return min(known) - DAY, max(known) + DAY
        after = bisect_left(self._places, place)
        if 0 < after < len(known):
            return min(known[after - 1 : after + 1]), max(known[after - 1 : after + 1])
        edge = -1 if after else 0
        beyond = DAY * abs(place - self._places[edge])
        if rising == bool(after):
            return known[edge], known[edge] + beyond if daily else date.max
        return known[edge] - beyond if daily else date.min, known[edge]

"""What the detectors read: each series day by day, the thresholds, and the confirmed values."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import filterfalse
from typing import Any, Generic, TypeVar

from cnd_cli.core.calendar import DAY, days, month_start
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.decisions import CONFIRMED_VALUES, ConfirmedValue
from cnd_cli.core.dataset import Dataset, FileFacts
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import name_key
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily, Extract, R, Source
from cnd_cli.translation.messages import tr

T = TypeVar("T")
WEEK_DAYS, MONTH_DAYS = 7, 28
# The median of fewer values can be a slip's own.
FEWEST = 3


def months(first: date, last: date) -> list[date]:
    """The first day of each month that these days touch."""
    count = (last.year - first.year) * 12 + last.month - first.month + 1
    return [month_start(first, n) for n in range(count)]


class DailySeries(Generic[T]):
    """A value a day, read when first asked for.

    Floats will do, since they never reach a result, and a replay judges thousands of days.
    """

    def __init__(self, read: Callable[[date, date], Iterable[tuple[date, T | None]]]) -> None:
        self._read = read
        # By the day's ordinal. None is a gap.
        self._values: dict[int, T | None] = {}

    @classmethod
    def by_day(cls, read: Callable[[date], T | None]) -> "DailySeries[T]":
        return cls(lambda first, last: ((day, read(day)) for day in days(first, last)))

    def _load(self, unread: Sequence[int]) -> None:
        self._values.update(dict.fromkeys(unread))
        for day, value in self._read(date.fromordinal(unread[0]), date.fromordinal(unread[-1])):
            self._values[day.toordinal()] = value

    def _present(self, ordinals: range) -> list[T]:
        values = self._values
        try:
            return [value for n in ordinals if (value := values[n]) is not None]
        except KeyError:
            self._load(list(filterfalse(values.__contains__, ordinals)))
            return self._present(ordinals)

    def on(self, day: date) -> T | None:
        ordinal = day.toordinal()
        if ordinal not in self._values:
            self._load([ordinal])
        return self._values[ordinal]

    def between(self, first: date, last: date) -> list[T]:
        """The values that there are, oldest first."""
        return self._present(range(first.toordinal(), last.toordinal() + 1))

    def before(self, day: date, length_days: int) -> list[T]:
        return self._present(range(day.toordinal() - length_days, day.toordinal()))

    def latest(self, day: date, length_days: int) -> tuple[date, T] | None:
        """The last value before `day`, if it is that recent."""
        for _ in range(length_days):
            day -= DAY
            if (value := self.on(day)) is not None:
                return day, value
        return None


class ScreeningInputs:
    """A row or a file that cannot be read is absent here. The result that needs it says so."""

    def __init__(self, data: Dataset, rules: Rules) -> None:
        self.data = data.tolerant()
        self.rules = rules
        self.has = cache(self._has)
        self.files = cache(self._files)
        self.series = cache(self._series)

    def limit(self, name: str, day: date) -> float:
        return float(self.rules.decimal(f"screening.{name}", day))

    def count(self, name: str, day: date) -> int:
        return self.rules.integer(f"screening.{name}", day)

    def _has(self, extract: Extract[Any]) -> bool:
        try:
            return self.data.has(extract)
        except InputError:
            return False

    def on(self, extract: Extract[R], day: date) -> Sequence[R]:
        try:
            return self.data.on(extract, day) if self.has(extract) else ()
        except InputError:
            return ()

    def between(self, extract: Extract[R], first: date, last: date) -> Sequence[R]:
        try:
            return self.data.between(extract, first, last) if self.has(extract) else ()
        except InputError:
            return [row for day in days(first, last) for row in self.on(extract, day)]

    def rows(self, extract: Extract[R]) -> Sequence[R]:
        return self.data.rows(extract) if self.has(extract) else ()

    def _files(self, extract: Extract[Any]) -> Sequence[FileFacts]:
        return self.data.files(extract) if self.has(extract) else ()

    def _series(self, extract: Extract[Daily]) -> DailySeries[float]:
        def read(first: date, last: date) -> list[tuple[date, float]]:
            return [(row.day, float(row.value)) for row in self.between(extract, first, last)]

        return DailySeries(read)

    def confirmation(self, doubt: Doubt) -> Source | None:
        """The dato_confirmado of this very value, whenever it was written down."""
        return self.confirmed(doubt.series, doubt.day, doubt.value)

    def with_confirmation(self, doubt: Doubt) -> Doubt:
        """The doubt as confirmed; or saying why not, where an entry has rounded its value."""
        if entry := self.confirmation(doubt):
            return replace(doubt, confirmed_by=entry)
        for near in self._entries(doubt.series, doubt.day):
            if isinstance(doubt.value, Decimal) and _rounds(near, doubt.value):
                why = tr(
                    "{why}[[ The dato_confirmado in {source} does not count, since it is rounded: "
                    "its valor must be {value}.]]",
                    why=doubt.why,
                    source=near.source,
                    value=f"{doubt.value:f}",
                )
                return replace(doubt, why=why)
        return doubt

    def _entries(self, series: str, day: date | None) -> list[ConfirmedValue]:
        entries = self.on(CONFIRMED_VALUES, day) if day else self.rows(CONFIRMED_VALUES)
        return [entry for entry in entries if entry.series == series]

    def confirmed(self, series: str, day: date | None, value: Decimal | str) -> Source | None:
        return next((e.source for e in self._entries(series, day) if _names(e, value)), None)

    def is_confirmed(self, extract: Extract[Daily], day: date) -> bool:
        scale = extract.columns[1].scale
        rows = self.on(extract, day)
        return any(self.confirmed(extract.name, day, row.value.scaleb(-scale)) for row in rows)


def _names(entry: ConfirmedValue, value: Decimal | str) -> bool:
    """Every digit must agree. A series kept in kWh may be confirmed in GWh."""
    if isinstance(value, str):
        return name_key(entry.text) == name_key(value)
    return entry.value in _in_each_unit(entry.series, value)


def _rounds(entry: ConfirmedValue, value: Decimal) -> bool:
    if entry.value is None:
        return False
    half_digit = Decimal("0.5").scaleb(int(entry.value.as_tuple().exponent))
    return any(abs(entry.value - v) <= half_digit for v in _in_each_unit(entry.series, value))


def _in_each_unit(series: str, value: Decimal) -> list[Decimal]:
    scales = {0, *(column.scale for column in CATALOGUE[series].columns)}
    return [value.scaleb(scale) for scale in scales]

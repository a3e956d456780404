"""What the judges read: each series day by day, the thresholds, and the confirmed values."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.decisions import CONFIRMED_VALUES, ConfirmedValue
from cnd_cli.core.dataset import Dataset, FileFacts
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily, Extract, R, Source
from cnd_cli.core.text import name_key

WEEK_DAYS, MONTH_DAYS = 7, 28
# The median of fewer values can be a slip's own.
FEWEST = 3


class Series(dict[int, float | None]):
    """A number a day, by the day's ordinal, read when first asked for. None is a gap.

    Floats will do, since they never reach a result, and a replay judges thousands of days.
    """

    def __init__(self, read: Callable[[date], float | None]) -> None:
        self._read = read

    def __missing__(self, ordinal: int) -> float | None:
        value = self[ordinal] = self._read(date.fromordinal(ordinal))
        return value

    def on(self, day: date) -> float | None:
        return self[day.toordinal()]

    def before(self, day: date, length_days: int) -> list[float]:
        """The values of the days before `day`, oldest first."""
        end = day.toordinal()
        return [v for v in map(self.__getitem__, range(end - length_days, end)) if v is not None]

    def latest(self, day: date, length_days: int) -> tuple[date, float] | None:
        """The last value before `day`, if it is that recent."""
        end = day.toordinal()
        for ordinal in range(end - 1, end - 1 - length_days, -1):
            if (value := self[ordinal]) is not None:
                return date.fromordinal(ordinal), value
        return None


class Past:
    """A row or a file that cannot be read is absent here. The result that needs it says so."""

    def __init__(self, data: Dataset, rules: Rules) -> None:
        self.data = data.tolerant()
        self.rules = rules
        self._readable: dict[Extract[Any], bool] = {}
        self._series: dict[Extract[Daily], Series] = {}

    def limit(self, name: str, day: date) -> float:
        return float(self.rules.decimal(f"screening.{name}", day))

    def days(self, name: str, day: date) -> int:
        return self.rules.integer(f"screening.{name}", day)

    def has(self, extract: Extract[Any]) -> bool:
        if extract not in self._readable:
            try:
                self._readable[extract] = self.data.has(extract)
            except InputError:
                self._readable[extract] = False
        return self._readable[extract]

    def on(self, extract: Extract[R], day: date) -> Sequence[R]:
        try:
            return self.data.on(extract, day) if self.has(extract) else ()
        except InputError:
            return ()

    def between(self, extract: Extract[R], first: date, last: date) -> Sequence[R]:
        return self.data.between(extract, first, last) if self.has(extract) else ()

    def rows(self, extract: Extract[R]) -> Sequence[R]:
        return self.data.rows(extract) if self.has(extract) else ()

    def files(self, extract: Extract[Any]) -> Sequence[FileFacts]:
        return self.data.files(extract) if self.has(extract) else ()

    def series(self, extract: Extract[Daily]) -> Series:
        def read(day: date) -> float | None:
            rows = self.on(extract, day)
            return float(rows[0].value) if rows else None

        if extract not in self._series:
            self._series[extract] = Series(read)
        return self._series[extract]

    def confirmation(self, doubt: Doubt) -> Source | None:
        """The dato_confirmado of this very value, whenever it was written down."""
        return self.confirmed(doubt.series, doubt.day, doubt.value)

    def confirmed(self, series: str, day: date | None, value: Decimal | str) -> Source | None:
        entries = self.on(CONFIRMED_VALUES, day) if day else self.rows(CONFIRMED_VALUES)
        return next((e.source for e in entries if e.series == series and _names(e, value)), None)

    def is_confirmed(self, extract: Extract[Daily], day: date) -> bool:
        scale = extract.columns[1].scale
        rows = self.on(extract, day)
        return any(self.confirmed(extract.name, day, row.value.scaleb(-scale)) for row in rows)


def _names(entry: ConfirmedValue, value: Decimal | str) -> bool:
    """Every digit must agree. A series kept in kWh may be confirmed in GWh."""
    if isinstance(value, str):
        return name_key(entry.text) == name_key(value)
    scales = {0, *(column.scale for column in CATALOGUE[entry.series].columns)}
    return any(entry.value == value.scaleb(scale) for scale in scales)

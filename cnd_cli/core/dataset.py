"""The tidy tables of one DATA folder, as the rules see them."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import groupby
from operator import itemgetter
from typing import Any, Protocol

from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Extract, R
from cnd_cli.core.text import Text

# What a result read: for each extract that has a file, its rows by day (None where undated).
Usage = dict[Extract[Any], dict[date | None, Sequence[Any]]]


@dataclass(frozen=True)
class ByDay:
    """A table too long to read whole: the days that may have rows, and how to read one."""

    days: Iterable[date]
    read: Callable[[date], Sequence[Any]]


@dataclass(frozen=True, order=True)
class Fault:
    """An observation that cannot be right. It stops every result dated after its day."""

    day: date
    message: str


class Provider(Protocol):
    """Where rows come from. Each extract is asked for once, when a rule first needs it."""

    def load(self, extract: Extract[R]) -> Sequence[R] | ByDay | None:
        """The rows in key order, or None where no file holds the extract."""

    def first_fault(self, extract: Extract[Any]) -> Fault | None:
        """The earliest among the rows loaded."""

    def warnings(self) -> Sequence[Text]:
        """What was doubtful in the files met so far."""


@dataclass(frozen=True)
class InMemory:
    """Rows given directly: those kept with a publication, or a test's."""

    tables: Mapping[Extract[Any], Iterable[Any]]

    def load(self, extract: Extract[R]) -> Sequence[R] | None:
        return list(self.tables[extract]) if extract in self.tables else None

    def first_fault(self, extract: Extract[Any]) -> Fault | None:
        return None

    def warnings(self) -> Sequence[Text]:
        return ()


class _Table:
    def __init__(self, extract: Extract[Any], rows: Sequence[Any] | ByDay) -> None:
        self.rows: Sequence[Any] = ()
        self._by_day: dict[date, list[Any]] = {}
        self._unread: dict[date, Callable[[date], Sequence[Any]]] = {}
        if isinstance(rows, ByDay):
            self._unread = dict.fromkeys(rows.days, rows.read)
        elif extract.dated:
            for day, run in groupby(rows, itemgetter(extract.fields.index("day"))):
                self._by_day.setdefault(day, []).extend(run)
        else:
            self.rows = rows
        self.days = sorted(self._by_day or self._unread)

    def on(self, day: date) -> Sequence[Any]:
        if day in self._unread:
            self._by_day[day] = list(self._unread[day](day))
            del self._unread[day]
        return self._by_day.get(day, ())


@dataclass(frozen=True)
class Dataset:
    """Read-only queries over the extracts. `as_of` and `recording` give views of the same rows."""

    provider: Provider
    _cutoff: date | None = None
    _on_use: Callable[[Extract[Any], date | None, Sequence[Any]], None] | None = None
    _tables: dict[Extract[Any], _Table | None] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, tables: Mapping[Extract[Any], Iterable[Any]]) -> "Dataset":
        return cls(InMemory(tables))

    def as_of(self, day: date) -> "Dataset":
        """The view of a result dated `day`: no observation dated that day or later."""
        cutoff = min(day, self._cutoff or day)
        return Dataset(self.provider, cutoff, self._on_use, self._tables)

    def before_fault(self, extract: Extract[Any]) -> "Dataset":
        """The view in which `extract` can be read: up to its first fault, if it has one."""
        self._loaded(extract)
        fault = self.provider.first_fault(extract)
        return self.as_of(fault.day) if fault else self

    def recording(self) -> tuple["Dataset", Usage]:
        """A view that notes each row it hands out. Those rows alone answer the same queries."""
        usage: Usage = {}

        def note(extract: Extract[Any], day: date | None, rows: Sequence[Any]) -> None:
            used = usage.setdefault(extract, {})
            if rows:
                used[day] = rows
            if self._on_use:
                self._on_use(extract, day, rows)

        return replace(self, _on_use=note), usage

    @property
    def warnings(self) -> Sequence[Text]:
        return self.provider.warnings()

    def has(self, extract: Extract[Any]) -> bool:
        """Whether a file holds the extract, even with no rows."""
        return self._table(extract) is not None

    def rows(self, extract: Extract[R]) -> Sequence[R]:
        """Every row. For a long dated series, ask for the days that matter instead."""
        if extract.dated:
            return self.between(extract, date.min, date.max)
        table = self._table(extract)
        if table and self._on_use:
            self._on_use(extract, None, table.rows)
        return table.rows if table else ()

    def on(self, extract: Extract[R], day: date) -> Sequence[R]:
        """The rows of one day."""
        table = self._table(extract)
        if table is None or (extract.observed and self._cutoff and day >= self._cutoff):
            return ()
        rows = table.on(day)
        if self._on_use:
            self._on_use(extract, day, rows)
        return rows

    def one(self, extract: Extract[R], day: date) -> R | None:
        """The row of one day, for a series with one a day."""
        rows = self.on(extract, day)
        return rows[0] if rows else None

    def between(self, extract: Extract[R], first: date, last: date) -> list[R]:
        """The rows from `first` to `last`, both included, by day."""
        days, end = self._visible(extract)
        chosen = days[bisect_left(days, first) : min(end, bisect_right(days, last))]
        table = self._tables[extract]
        if table is None or self._on_use:
            return [row for day in chosen for row in self.on(extract, day)]
        return [row for day in chosen for row in table.on(day)]

    def last_day(self, extract: Extract[Any], until: date = date.max) -> date | None:
        """The latest day with rows, on or before `until`."""
        days, end = self._visible(extract)
        end = min(end, bisect_right(days, until))
        return next((days[n] for n in reversed(range(end)) if self.on(extract, days[n])), None)

    def first_day(self, extract: Extract[Any]) -> date | None:
        days, end = self._visible(extract)
        return next((days[n] for n in range(end) if self.on(extract, days[n])), None)

    def _visible(self, extract: Extract[Any]) -> tuple[list[date], int]:
        table = self._table(extract)
        days = table.days if table else []
        if extract.observed and self._cutoff:
            return days, bisect_left(days, self._cutoff)
        return days, len(days)

    def _loaded(self, extract: Extract[Any]) -> _Table | None:
        if extract not in self._tables:
            rows = self.provider.load(extract)
            self._tables[extract] = None if rows is None else _Table(extract, rows)
        return self._tables[extract]

    def _table(self, extract: Extract[Any]) -> _Table | None:
        table = self._loaded(extract)
        fault = self.provider.first_fault(extract)
        if fault and (self._cutoff is None or fault.day < self._cutoff):
            raise InputError(fault.message)
        if table and self._on_use:
            self._on_use(extract, None, ())
        return table

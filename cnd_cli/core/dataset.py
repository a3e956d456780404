"""The tidy tables of one DATA folder, as the rules see them."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import chain, groupby
from operator import itemgetter
from typing import Any, NamedTuple, Protocol, TypeVar

from cnd_cli.core.calendar import DAY
from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import Fault, Faults
from cnd_cli.core.schema import Extract, R
from cnd_cli.core.titles import table_name
from cnd_cli.translation.messages import by_audience, tr
from cnd_cli.translation.text import Text

T = TypeVar("T")
# What a result read: for each extract that has a file, its rows by day (None where undated).
Usage = dict[Extract[Any], dict[date | None, Sequence[Any]]]
# The spans of days for which a result took rows of each extract.
Reads = dict[Extract[Any], set[tuple[date, date]]]


def joined_spans(spans: Iterable[tuple[date, date]]) -> list[tuple[date, date]]:
    """The same days in order, in spans that neither overlap nor touch."""
    joined: list[tuple[date, date]] = []
    for first, last in sorted(spans):
        if not joined or first - joined[-1][1] > DAY:
            joined.append((first, last))
        elif last > joined[-1][1]:
            joined[-1] = joined[-1][0], last
    return joined


@dataclass(frozen=True)
class ByDay:
    """A table too long to read whole: the days that may have rows, and how to read one."""

    days: Iterable[date]
    read: Callable[[date], Sequence[Any]]


class FileFacts(NamedTuple):
    """What only the reader knows of a file that feeds a table."""

    name: str
    # Its own rows, before repeats are dropped, and whatever their day.
    rows: Sequence[Any]
    # The last line's number, if it has no line end and is shorter than those above. Else 0.
    cut_line: int = 0
    # It holds no text at all, not even a template's comments.
    is_empty: bool = False


class Provider(Protocol):
    """Where rows come from. Each extract is asked for once, when a rule first needs it."""

    def load(self, extract: Extract[R]) -> Sequence[R] | ByDay | None:
        """The sound rows in key order, or None where no file holds the extract."""

    def faults(self, extract: Extract[Any]) -> Sequence[Fault]:
        """The rows that `load` left out."""

    def facts(self, extract: Extract[Any]) -> Sequence[FileFacts]:
        """The files that `load` read whole."""

    def warnings(self) -> Sequence[Text]:
        """What was doubtful in the files met so far."""


@dataclass(frozen=True)
class InMemory:
    """Rows given directly: those kept with a publication, or a test's."""

    tables: Mapping[Extract[Any], Iterable[Any]]

    def load(self, extract: Extract[R]) -> Sequence[R] | None:
        return list(self.tables[extract]) if extract in self.tables else None

    def faults(self, extract: Extract[Any]) -> Sequence[Fault]:
        return ()

    def facts(self, extract: Extract[Any]) -> Sequence[FileFacts]:
        return ()

    def warnings(self) -> Sequence[Text]:
        return ()


class _Table:
    def __init__(
        self, extract: Extract[Any], rows: Sequence[Any] | ByDay, faults: Sequence[Fault]
    ) -> None:
        self.rows: Sequence[Any] = ()
        self.faults = Faults(faults) if faults else None
        self.by_day: dict[date, list[Any]] = {}
        self._unread: dict[date, Callable[[date], Sequence[Any]]] = {}
        self.is_lazy = isinstance(rows, ByDay)
        if isinstance(rows, ByDay):
            self._unread = dict.fromkeys(rows.days, rows.read)
        elif extract.dated:
            for day, run in groupby(rows, itemgetter(extract.fields.index("day"))):
                self.by_day.setdefault(day, []).extend(run)
        else:
            self.rows = rows
        spoilt = self.faults.by_day if self.faults and extract.dated else ()
        self.days = sorted({**self.by_day, **self._unread, **dict.fromkeys(spoilt)})

    def on(self, day: date) -> Sequence[Any]:
        if day in self._unread:
            self.by_day[day] = list(self._unread[day](day))
            del self._unread[day]
        return self.by_day.get(day, ())


def _unusable(why: Text, extract: Extract[Any], day: date | None) -> Text:
    """What is wrong in a file is for the operator. A document's reader learns which data it is."""
    table = table_name(extract.name)
    told = tr("The data on {table} is faulty or incomplete, and cannot be used.", table=table)
    if day:
        told = tr(
            "The data on {table} for {day} is faulty or incomplete, and cannot be used.",
            table=table,
            day=day,
        )
    return by_audience(why, told)


class _RowChange:
    """Gives the same list for the same rows, since rules cache by a table's identity."""

    def __init__(
        self, change: Callable[[Sequence[Any]], Sequence[Any]], before: "_RowChange | None"
    ) -> None:
        self._change, self._before = change, before
        self._last: tuple[Sequence[Any], Sequence[Any]] | None = None

    def __call__(self, rows: Sequence[Any]) -> Sequence[Any]:
        last = self._last
        if last is None or last[0] is not rows:
            last = self._last = rows, self._change(self._before(rows) if self._before else rows)
        return last[1]


@dataclass(frozen=True)
class Dataset:
    """Read-only queries over the extracts. One that would meet a bad row raises its error."""

    provider: Provider
    _cutoff: date | None = None
    _on_use: Callable[[Extract[Any], date | None, Sequence[Any]], None] | None = None
    _tables: dict[Extract[Any], _Table | None] = field(default_factory=dict, repr=False)
    _tolerant: bool = False
    _swaps: Usage = field(default_factory=dict, repr=False)
    _laid: Mapping[Extract[Any], _Table] = field(default_factory=dict, repr=False)
    _reads: Reads | None = field(default=None, repr=False)
    _asked: Reads | None = field(default=None, repr=False)
    _row_changes: Mapping[tuple[Extract[Any], date | None], _RowChange] = field(
        default_factory=dict, repr=False
    )
    _forecast_changes: Mapping[type, Callable[[Any], Any]] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, tables: Mapping[Extract[Any], Iterable[Any]]) -> "Dataset":
        return cls(InMemory(tables))

    def as_of(self, day: date) -> "Dataset":
        """The view of a result dated `day`: no observation dated that day or later."""
        return self if self._cutoff and self._cutoff <= day else replace(self, _cutoff=day)

    def tolerant(self) -> "Dataset":
        """A view for scanning history, in which a day with a bad row is a missing day.

        What it reads is no input of a figure, so `watching` does not note it.
        """
        return replace(self, _tolerant=True, _reads=None)

    def unscreened(self) -> "Dataset":
        """A view for what a result only prints. `watching` does not note it."""
        return replace(self, _reads=None)

    def replacing(self, rows: Usage) -> "Dataset":
        """A what-if in which these days hold these rows instead. They are never recorded."""
        swaps = {extract: self._swaps.get(extract, {}) | days for extract, days in rows.items()}
        return replace(self, _swaps=self._swaps | swaps)

    def with_tables(self, tables: Mapping[Extract[Any], Sequence[Any] | ByDay]) -> "Dataset":
        """A view that also holds these tables, which come from no file."""
        laid = {extract: _Table(extract, rows, ()) for extract, rows in tables.items()}
        return replace(self, _laid={**self._laid, **laid})

    def changing(
        self, extract: Extract[R], change: Callable[[Sequence[R]], Sequence[R]], day: date | None
    ) -> "Dataset":
        """A view that passes one day's rows, or an undated table's, through `change`.

        That is its last step, so bad rows still stop a query and a replaced row is changed too.
        """
        chained = _RowChange(change, self._row_changes.get((extract, day)))
        return replace(self, _row_changes={**self._row_changes, (extract, day): chained})

    def changing_forecast(self, kind: type[T], change: Callable[[T], T]) -> "Dataset":
        """A view whose `forecast` passes those of this type through `change`."""
        return replace(self, _forecast_changes={**self._forecast_changes, kind: change})

    def forecast(self, made: T) -> T:
        """A forecast that a rule made from the rows, as this view has it."""
        change = self._forecast_changes.get(type(made))
        return change(made) if change else made

    def unchanged(self) -> "Dataset":
        """The same view without what `changing` and `changing_forecast` gave it."""
        is_changed = self._row_changes or self._forecast_changes
        return replace(self, _row_changes={}, _forecast_changes={}) if is_changed else self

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

    def watching(self) -> tuple["Dataset", Reads]:
        """A view that notes the days whose rows it hands out, so that they can be screened."""
        reads: Reads = {}
        return replace(self, _reads=reads), reads

    def tracing(self) -> tuple["Dataset", Reads]:
        """A view that notes every table and day that is asked for, whether or not it has rows.

        While `contents` is the same for those days, so is the answer to each query.
        """
        asked: Reads = {}
        return replace(self, _asked=asked), asked

    def contents(
        self, extract: Extract[Any], first: date, last: date
    ) -> Iterator[Sequence[Any] | Fault]:
        """What the table holds for these days, whatever the view: its rows by day, and faults."""
        table = self._table(extract)
        if table is None:
            return
        yield from table.faults.within(first, last) if table.faults else ()
        if not extract.dated:
            yield table.rows
        for day in table.days[bisect_left(table.days, first) : bisect_right(table.days, last)]:
            try:
                yield table.on(day)
            except InputError as error:
                yield Fault(error.text, day, day)

    def _ask(self, extract: Extract[Any], first: date, last: date) -> None:
        if self._asked is not None:
            if extract.observed and extract.dated and self._cutoff and last >= self._cutoff:
                last = self._cutoff - DAY
            if first <= last:
                self._asked.setdefault(extract, set()).add((first, last))

    def _note(self, extract: Extract[Any], first: date, last: date) -> None:
        if self._reads is not None and first <= last:
            self._reads.setdefault(extract, set()).add((first, last))

    @property
    def warnings(self) -> Sequence[Text]:
        return self.provider.warnings()

    def has(self, extract: Extract[Any]) -> bool:
        """Whether a file holds the extract, even with no rows."""
        return self._table(extract) is not None or extract in self._swaps

    def files(self, extract: Extract[Any]) -> Sequence[FileFacts]:
        """The files that feed the extract. Rows kept with a publication have none."""
        is_read = extract not in self._laid and self._table(extract)
        return self.provider.facts(extract) if is_read else ()

    def rows(self, extract: Extract[R]) -> Sequence[R]:
        """Every row. For a long dated series, ask for the days that matter instead."""
        if extract.dated:
            return self.between(extract, date.min, date.max)
        return self.rows_for(extract, date.min, date.max)

    def rows_for(self, extract: Extract[R], first: date, last: date) -> Sequence[R]:
        """Every row of an undated table, for use on these days. A bad row of others passes."""
        if self._row_changes and (change := self._row_changes.get((extract, None))):
            return change(self.unchanged().rows_for(extract, first, last))
        self._note(extract, first, last)
        self._ask(extract, min(first, last), max(first, last))
        if None in self._swaps.get(extract, ()):
            return self._swaps[extract][None]
        table = self._table(extract)
        if table is None:
            return ()
        if table.faults:
            self._stop(extract, table.faults.within(first, last))
        if self._on_use:
            self._on_use(extract, None, table.rows)
        return table.rows

    def on(self, extract: Extract[R], day: date, **used: Collection[Any]) -> Sequence[R]:
        """The rows of one day. With `period=(19, 20, 21)`, a bad row of another period passes."""
        if self._row_changes and (change := self._row_changes.get((extract, day))):
            return change(self.unchanged().on(extract, day, **used))
        table = self._table(extract)
        if extract.observed and self._cutoff and day >= self._cutoff:
            return ()
        if self._reads is not None:
            self._note(extract, day, day)
        if self._asked is not None:
            self._asked[extract].add((day, day))
        if self._swaps and day in self._swaps.get(extract, ()):
            return self._swaps[extract][day]
        if table is None:
            return ()
        if table.faults:
            faults = [fault for fault in table.faults.within(day, day) if fault.may_be(used)]
            self._stop(extract, faults)
            if faults:
                return ()
        try:
            rows = table.on(day)
        except InputError as error:
            if not self._tolerant:
                error.text = _unusable(error.text, extract, day)
                raise
            return ()
        if self._on_use:
            self._on_use(extract, day, rows)
        return rows

    def one(self, extract: Extract[R], day: date) -> R | None:
        """The row of one day, for a series with one a day."""
        rows = self.on(extract, day)
        return rows[0] if rows else None

    def between(self, extract: Extract[R], first: date, last: date) -> list[R]:
        """The rows from `first` to `last`, both included, by day."""
        table = self._table(extract)
        self._ask(extract, first, last)
        if table is None and extract not in self._swaps:
            return []
        days, end = self._visible(extract)
        chosen = days[bisect_left(days, first) : bisect_right(days, last, 0, end)]
        if chosen:
            self._note(extract, chosen[0], chosen[-1])
        if table and table.faults:
            if extract.observed and self._cutoff:
                last = min(last, self._cutoff - DAY)
            self._stop(extract, table.faults.within(first, last) if first <= last else ())
        is_altered = extract in self._swaps or (self._row_changes and not extract.observed)
        if table is None or table.faults or table.is_lazy or is_altered:
            return [row for day in chosen for row in self.on(extract, day)]
        if self._on_use:
            for day in chosen:
                self._on_use(extract, day, table.by_day[day])
        return list(chain.from_iterable(map(table.by_day.__getitem__, chosen)))

    def last_day(self, extract: Extract[Any], until: date = date.max) -> date | None:
        """The latest day with rows, on or before `until`."""
        days, end = self._visible(extract)
        end = min(end, bisect_right(days, until))
        found = next((days[n] for n in reversed(range(end)) if self._holds(extract, days[n])), None)
        self._ask(extract, found or date.min, until)
        return found

    def first_day(self, extract: Extract[Any]) -> date | None:
        days, end = self._visible(extract)
        found = next((days[n] for n in range(end) if self._holds(extract, days[n])), None)
        self._ask(extract, date.min, found or date.max)
        return found

    def _holds(self, extract: Extract[Any], day: date) -> bool:
        """A bad row counts, so that a result meets its error and does not fall back in silence."""
        table = self._table(extract)
        if table and table.faults and any(table.faults.within(day, day)):
            return not self._tolerant
        try:
            return bool(self.on(extract, day))
        except InputError:
            return True

    def _stop(self, extract: Extract[Any], faults: Iterable[Fault]) -> None:
        for fault in () if self._tolerant else faults:
            raise InputError(_unusable(fault.message, extract, fault.day))

    def _visible(self, extract: Extract[Any]) -> tuple[list[date], int]:
        table = self._table(extract)
        days = table.days if table else []
        if extract in self._swaps:
            days = sorted({*days, *filter(None, self._swaps[extract])})
        if extract.observed and self._cutoff:
            return days, bisect_left(days, self._cutoff)
        return days, len(days)

    def _table(self, extract: Extract[Any]) -> _Table | None:
        if self._asked is not None and extract not in self._asked:
            self._asked[extract] = set()
        if extract not in self._tables and extract not in self._laid:
            try:
                rows = self.provider.load(extract)
            except InputError as error:
                error.text = _unusable(error.text, extract, None)
                raise
            self._tables[extract] = (
                None if rows is None else _Table(extract, rows, self.provider.faults(extract))
            )
        table = self._laid.get(extract) or self._tables[extract]
        if table and self._on_use:
            self._on_use(extract, None, ())
        return table

"""A table's raw cells, and their typed values column by column."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from itertools import compress, repeat
from operator import is_
from typing import Any

from cnd_cli.core.calendar import DAY, month_start
from cnd_cli.core.errors import InputError
from cnd_cli.core.options import ReadOptions
from cnd_cli.core.schema import Blank, Column, Extract, Kind, R, Source
from cnd_cli.core.text import quoted
from cnd_cli.extracts.tabular import cells, styles
from cnd_cli.extracts.tabular.cells import BadCellError
from cnd_cli.extracts.tabular.dates import DateColumn, day_of, in_colombia
from cnd_cli.extracts.tabular.header import Names, header_key, keys_of
from cnd_cli.extracts.tabular.numbers import NumberColumn, are_plain
from cnd_cli.extracts.tabular.ranks import PUBLISHED, VERSION, rank

_NUMBERS = (Kind.NUMBER, Kind.MONEY, Kind.INTEGER)
_DATES = (Kind.DATE, Kind.MONTH, Kind.START, Kind.END)
_SHORTENED = (
    "which is how Excel rounds a number that is too wide for its cell. Digits may be lost: "
    "format the column as a number, and save it again from the original."
)


@dataclass
class Origin:
    """The file that a table came from, and what was found to say about it."""

    file: str
    options: ReadOptions = field(default_factory=ReadOptions)
    doubts: dict[str, None] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    # The last line, where it seems to have been cut short.
    cut_line: int = 0

    def doubt(self, message: str) -> None:
        self.doubts[message] = None

    def note(self, message: str) -> None:
        self.notes[message] = None


@dataclass(frozen=True)
class Table:
    """Cells are text, or the numbers and dates of a workbook, Parquet or JSON."""

    origin: Origin
    names: Sequence[str]
    columns: Sequence[Sequence[Any]]
    lines: Sequence[int]
    delimiter: str = ""

    @classmethod
    def of_objects(cls, origin: Origin, objects: Sequence[Mapping[str, Any]]) -> "Table":
        """Flat JSON objects. Their numbers have a decimal point, and "line" counts objects."""
        names = list(dict.fromkeys(name for item in objects for name in item))
        columns = [[_flat(item.get(name)) for item in objects] for name in names]
        return cls(origin, names, columns, range(1, len(objects) + 1), delimiter="json")

    def has(self, names: Names) -> bool:
        return self._position(names) is not None

    def cells(self, names: Names) -> Sequence[Any]:
        """One column as it is in the file; all None if the file lacks it."""
        position = self._position(names)
        return [None] * len(self.lines) if position is None else self.columns[position]

    def where(self, keep: Sequence[bool]) -> "Table":
        columns = [list(compress(column, keep)) for column in self.columns]
        return replace(self, columns=columns, lines=list(compress(self.lines, keep)))

    def values(self, column: Column) -> list[Any]:
        """One column, typed, checked and scaled. An empty cell that is allowed is None."""
        return self.read(column)[0]

    def read(self, *columns: Column, daily: bool = False) -> list[list[Any]]:
        """Several columns. One whose style is in doubt takes that of the others."""
        sorted_out = [self._blaming(column, self._distinct, column) for column in columns]
        evidence = styles.Evidence(self.origin.options, self.delimiter, daily, sorted_out)
        typed = []
        for column, distinct in zip(columns, sorted_out, strict=True):
            values = self._blaming(column, self._typed, column, distinct, evidence)
            typed.append(list(map(values.get, self.cells(column.names))))
        self._close_spans(columns, typed)
        return typed

    def sources(self) -> list[Source]:
        """Each row's place, ranked by its version and publication date where it has them."""
        ranks: Iterable[int] = repeat(0)
        if self.has(VERSION.names) or self.has(PUBLISHED.names):
            pairs = list(zip(*self.read(VERSION, PUBLISHED), strict=True))
            ranks = map({pair: rank(*pair) for pair in set(pairs)}.__getitem__, pairs)
        return _tuples(Source, zip(repeat(self.origin.file), self.lines, ranks))

    def records(self, extract: Extract[R], columns: Sequence[Column] | None = None) -> list[R]:
        """The rows as records, from the extract's own columns or from others in their order."""
        columns = columns or extract.columns
        typed = self.read(*columns, daily=extract.dated)
        rows = _tuples(extract.record, zip(*typed, self.sources(), strict=True))
        for position, column in enumerate(columns):
            if column.blank is Blank.GAP and any(map(is_, typed[position], repeat(None))):
                gaps = [row.source.line for row in rows if row[position] is None]
                rows = [row for row in rows if row[position] is not None]
                self._report_gaps(column, gaps)
        return rows

    def _report_gaps(self, column: Column, lines: list[int]) -> None:
        if lines:
            more = f" and {len(lines) - 1} more" if lines[1:] else ""
            self.origin.doubt(
                f"{self.origin.file}, line {lines[0]}{more}: {column.header} is empty, "
                "and counts as missing."
            )

    def _position(self, names: Names) -> int | None:
        keys = list(map(header_key, self.names))
        for key in keys_of(names):
            found = [n for n, other in enumerate(keys) if other == key]
            if any(self.columns[n] != self.columns[found[0]] for n in found[1:]):
                raise InputError(
                    f"{self.origin.file}: two columns are called {quoted(self.names[found[0]])}, "
                    "with different values. Keep one."
                )
            if found:
                return found[0]
        return None

    def _blaming(self, column: Column, work: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return work(*arguments)
        except BadCellError as error:
            raise InputError(self._about(column, error.cell, str(error))) from None

    def _about(self, column: Column, cell: Any, problem: str) -> str:
        row = list(self.cells(column.names)).index(cell)
        shown = "empty" if cells.is_empty(cell) else quoted(cell)
        day = cells.as_text(self.cells(("Fecha", "Date"))[row]) if column.kind in _NUMBERS else ""
        place = f"{self.origin.file}, line {self.lines[row]}"
        return f"{place}: {column.header} is {shown}{f' on {day[:30]}' if day else ''}, {problem}"

    def _distinct(self, column: Column) -> NumberColumn | DateColumn | list[Any]:
        """Parsing each distinct cell once is what makes long files quick."""
        is_blank = cells.is_empty if column.kind is Kind.TEXT else cells.has_no_value
        if column.blank is not Blank.NONE and self.lines and not self.has(column.names):
            raise InputError(f"{self.origin.file}: there is no column {column.header}. Add it.")
        distinct = dict.fromkeys(self.cells(column.names))
        if column.kind in _NUMBERS and are_plain(distinct):
            return NumberColumn(distinct, column, plain=True)
        filled = []
        for cell in distinct:
            if not is_blank(cell):
                filled.append(cell)
            elif column.blank is Blank.ERROR:
                raise BadCellError(cell, "and needs a value. Fill it in, or remove the row.")
        if column.kind in _NUMBERS:
            return NumberColumn(filled, column)
        return DateColumn(filled, column.kind is Kind.MONTH) if column.kind in _DATES else filled

    def _typed(self, column: Column, distinct: Any, evidence: styles.Evidence) -> Mapping[Any, Any]:
        if isinstance(distinct, NumberColumn):
            mark, doubt = evidence.decimal_mark(distinct)
            if doubt:
                self.origin.doubt(self._about(column, distinct.doubtful, doubt))
            if cell := distinct.shortened:
                self.origin.doubt(self._about(column, cell, _SHORTENED))
            return distinct.values(mark)
        if isinstance(distinct, DateColumn):
            moments = distinct.values(evidence.date_order(distinct))
            if column.kind in (Kind.START, Kind.END):
                return moments
            days = {cell: day_of(moment) for cell, moment in moments.items()}
            if column.kind is Kind.MONTH:
                return {cell: month_start(day) for cell, day in days.items()}
            return days
        if column.kind is Kind.FLAG:
            return {cell: cells.as_flag(cell) for cell in distinct}
        if column.choices:
            return {cell: cells.as_choice(cell, column.choices) for cell in distinct}
        return {cell: cells.as_text(cell) for cell in distinct}

    def _close_spans(self, columns: Sequence[Column], typed: list[list[Any]]) -> None:
        """Turn starts and ends into instants: an end that is a bare date includes its day."""
        starts: Sequence[Any] = [None] * len(self.lines)
        for position, column in enumerate(columns):
            if column.kind is Kind.START:
                starts = typed[position] = [_instant(moment) for moment in typed[position]]
            elif column.kind is Kind.END:
                instants = filter(None, (*starts, *map(_instant, typed[position])))
                has_times = any(instant.time() != time() for instant in instants)
                ends = zip(self.cells(column.names), starts, typed[position], strict=True)
                typed[position] = [self._end(column, has_times, *row) for row in ends]

    def _end(
        self, column: Column, has_times: bool, cell: Any, start: datetime | None, end: date | None
    ) -> datetime | None:
        instant = _instant(end)
        if instant is None or instant.time() != time():
            return instant
        starts_at_midnight = start is None or start.time() == time()
        if isinstance(cell, str):
            whole_day = not isinstance(end, datetime) or instant == start
            in_doubt = isinstance(end, datetime) and starts_at_midnight and "24:" not in cell
        elif isinstance(cell, datetime) and has_times:
            # Among timestamps that hold times of day, midnight is one more.
            whole_day, in_doubt = instant == start, starts_at_midnight
        else:
            # A workbook or a timestamp stores a date and its midnight alike.
            whole_day = starts_at_midnight
            in_doubt = isinstance(cell, datetime) or not starts_at_midnight
        if in_doubt:
            self.origin.doubt(
                f"{self.origin.file}: {column.header} at 00:00 is read as "
                + ("that whole day. " if whole_day else "the start of that day. ")
                + "To leave no doubt, write a bare date as text, or a time such as 23:59."
            )
        return instant + DAY if whole_day else instant


def _instant(moment: date | None) -> datetime | None:
    if moment is None or isinstance(moment, datetime):
        return moment and in_colombia(moment)
    return datetime.combine(moment, time())


def _flat(value: Any) -> Any:
    return str(value) if isinstance(value, list | dict) else value


def _tuples(record: Any, rows: Iterable[tuple[Any, ...]]) -> list[Any]:
    """As `record(*row)` for a NamedTuple, at a third of the cost."""
    return list(map(tuple.__new__, repeat(record), rows))

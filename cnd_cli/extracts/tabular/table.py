"""A table's raw cells, and their typed values column by column."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import compress, repeat
from operator import is_
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import Fault
from cnd_cli.core.options import DateOrder, ReadOptions
from cnd_cli.core.schema import Blank, Column, Extract, Kind, R, Source
from cnd_cli.core.text import quoted
from cnd_cli.extracts.tabular import bad_rows, cells, spans, styles
from cnd_cli.extracts.tabular.bad_rows import BadRow
from cnd_cli.extracts.tabular.cells import BadCellError, TooLowError
from cnd_cli.extracts.tabular.columns import Cells, odd_days
from cnd_cli.extracts.tabular.date_order import date_order
from cnd_cli.extracts.tabular.dates import DateColumn
from cnd_cli.extracts.tabular.names import Names, header_key, keys_of
from cnd_cli.extracts.tabular.numbers import NumberColumn
from cnd_cli.extracts.tabular.ranks import PUBLISHED, VERSION, rank

# So few rows cannot show that a whole file is in another unit.
_FEW_ROWS = 2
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
    # A workbook whose serial dates count from 1904.
    from_1904: bool = False
    # Takes each bad row. Without it, the first is an error.
    set_aside: Callable[[Extract[Any], Fault], None] | None = None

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
    # The error of each line that has more cells than the header.
    overlong: Mapping[int, str] = field(default_factory=dict)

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
        typed, bad = self._read(columns, daily)
        _refuse(bad)
        return typed

    def sound(
        self, *columns: Column, daily: bool = False
    ) -> "tuple[Table, list[tuple[date | None, str]]]":
        """The rows that `read` accepts; and of each other row, its day if known, and its error."""
        typed, bad = self._read(columns, daily)
        dated = (values for c, values in zip(columns, typed, strict=True) if c.kind is Kind.DATE)
        days = next(dated, None)
        left_out = [(days[n] if days else None, row.message) for n, row in bad.items()]
        return self.where([n not in bad for n in range(len(self.lines))]) if bad else self, left_out

    def sources(self) -> list[Source]:
        """Each row's place, ranked by its version and publication date where it has them."""
        sources, bad = self._sources()
        _refuse(bad)
        return sources

    def records(
        self,
        extract: Extract[R],
        columns: Sequence[Column] | None = None,
        checked: Sequence[Column] = (),
    ) -> list[R]:
        """The sound rows, from the extract's own columns or from others in their order.

        `checked` columns give no field, but must be sound too.
        """
        columns = columns or extract.columns
        typed, bad = self._read([*columns, *checked], extract.dated)
        sources, badly_ranked = self._sources()
        rows = _tuples(extract.record, zip(*typed[: len(columns)], sources, strict=True))
        if bad := badly_ranked | bad:
            if self.origin.set_aside is None:
                _refuse(bad)
            else:
                for fault in bad_rows.faults(extract, rows, bad):
                    self.origin.set_aside(extract, fault)
            rows = [row for n, row in enumerate(rows) if n not in bad]
        for position, column in enumerate(columns):
            if column.blank is Blank.GAP and any(map(is_, typed[position], repeat(None))):
                gaps = [row.source.line for row in rows if row[position] is None]
                rows = [row for row in rows if row[position] is not None]
                self._report_gaps(column, gaps)
        return rows

    def _sources(self) -> tuple[list[Source], dict[int, BadRow]]:
        ranks: Iterable[int] = repeat(0)
        bad: dict[int, BadRow] = {}
        if self.has(VERSION.names) or self.has(PUBLISHED.names):
            typed, bad = self._read((VERSION, PUBLISHED), daily=False)
            pairs = list(zip(*typed, strict=True))
            ranks = map({pair: rank(*pair) for pair in set(pairs)}.__getitem__, pairs)
        return _tuples(Source, zip(repeat(self.origin.file), self.lines, ranks)), bad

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

    def _read(
        self, columns: Sequence[Column], daily: bool
    ) -> tuple[list[list[Any]], dict[int, BadRow]]:
        """The columns, with None for each bad cell; and the bad rows, by their place."""
        read = [self._column(column) for column in columns]
        order = self._date_order(read, daily)
        evidence = styles.Evidence(self.origin.options, self.delimiter, [c.distinct for c in read])
        typed = []
        for column in read:
            with self._blaming(column):
                typed.append(list(map(self._typed(column, evidence, order).get, column.cells)))
        self._close_spans(read, typed)
        return typed, self._bad_rows(read)

    def _column(self, column: Column) -> Cells:
        if column.blank is not Blank.NONE and self.lines and not self.has(column.names):
            raise InputError(f"{self.origin.file}: there is no column {column.header}. Add it.")
        found = Cells(column, self.cells(column.names))
        with self._blaming(found):
            found.sort_out(self.origin.from_1904)
        return found

    def _date_order(self, read: Sequence[Cells], daily: bool) -> DateOrder:
        dated = [(c.distinct, c.cells) for c in read if isinstance(c.distinct, DateColumn)]
        with self._blaming(*(c for c in read if isinstance(c.distinct, DateColumn))):
            return date_order(dated, self.origin.options.date_order, daily)

    def _typed(self, found: Cells, evidence: styles.Evidence, order: DateOrder) -> dict[Any, Any]:
        if not isinstance(found.distinct, NumberColumn):
            if cell := found.failed_lookup:
                self.origin.doubt(self._about_cell(found, cell, "and is read as no date."))
            return found.values(order)
        mark, doubt = evidence.decimal_mark(found.distinct)
        if doubt:
            self.origin.doubt(self._about_cell(found, found.distinct.doubtful, doubt))
        if cell := found.distinct.shortened:
            self.origin.doubt(self._about_cell(found, cell, _SHORTENED))
        return found.distinct.values(mark, found.refused)

    def _close_spans(self, read: Sequence[Cells], typed: list[list[Any]]) -> None:
        at = {found.column.kind: n for n, found in enumerate(read)}
        if Kind.START in at and Kind.END in at:
            start, end = at[Kind.START], at[Kind.END]
            about = f"{self.origin.file}: {read[end].column.header}"
            typed[start], typed[end] = spans.closed(
                typed[start],
                typed[end],
                read[end].cells,
                lambda s: self.origin.doubt(f"{about} {s}"),
            )
        for n, found in enumerate(read):
            if found.column.kind in (Kind.START, Kind.END):
                typed[n] = list(map(spans.instant, typed[n]))

    def _bad_rows(self, read: Sequence[Cells]) -> dict[int, BadRow]:
        bad: dict[int, BadRow] = {}
        if self.overlong:
            lines = ((n, line) for n, line in enumerate(self.lines) if line in self.overlong)
            bad = {n: BadRow(self.overlong[line], is_shifted=True) for n, line in lines}
            if self._is_most(bad):
                _refuse(bad)
        for found in (found for found in read if found.refused):
            places = [n for n, cell in enumerate(found.cells) if cell in found.refused]
            for n in places:
                error = found.refused[found.cells[n]]
                message = bad[n].message if n in bad else self._about(found, n, str(error))
                if self._is_most(places):
                    raise InputError(message)
                is_low = isinstance(error, TooLowError)
                bad.setdefault(n, BadRow(message, odd_days=odd_days(read, n), is_low=is_low))
        return dict(sorted(bad.items()))

    def _is_most(self, places: Sized) -> bool:
        """Then the fault is the file's, such as its unit, and the other rows are no safer."""
        return len(self.lines) > _FEW_ROWS and 2 * len(places) > len(self.lines)

    @contextmanager
    def _blaming(self, *read: Cells) -> Iterator[None]:
        """A cell that leaves its whole column unreadable."""
        try:
            yield
        except BadCellError as error:
            found = next(found for found in read if error.cell in found.cells)
            raise InputError(self._about_cell(found, error.cell, str(error))) from None

    def _about_cell(self, found: Cells, cell: Any, problem: str) -> str:
        return self._about(found, list(found.cells).index(cell), problem)

    def _about(self, found: Cells, row: int, problem: str) -> str:
        cell, dated = found.cells[row], self._position(("Fecha", "Date"))
        shown = "empty" if cells.is_empty(cell) else quoted(cell)
        if dated is not None and isinstance(found.distinct, NumberColumn):
            day = cells.as_text(self.columns[dated][row])
            shown += f" on {day[:30]}" if day else ""
        place = f"{self.origin.file}, line {self.lines[row]}"
        return f"{place}: {found.column.header} is {shown}, {problem}"


def _refuse(bad: Mapping[int, BadRow]) -> None:
    for row in bad.values():
        raise InputError(row.message)


def _flat(value: Any) -> Any:
    return str(value) if isinstance(value, list | dict) else value


def _tuples(record: Any, rows: Iterable[tuple[Any, ...]]) -> list[Any]:
    """As `record(*row)` for a NamedTuple, at a third of the cost."""
    return list(map(tuple.__new__, repeat(record), rows))

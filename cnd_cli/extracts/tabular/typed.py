"""Several columns of one table, typed together since they share a style."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import is_most
from cnd_cli.core.read_options import DateOrder, DecimalMark, ReadOptions
from cnd_cli.core.schema import Blank, Column, Kind
from cnd_cli.extracts.tabular import cells
from cnd_cli.extracts.tabular.bad_rows import BadRow
from cnd_cli.extracts.tabular.cells import BadCellError, TooLowError
from cnd_cli.extracts.tabular.columns import Cells, odd_days
from cnd_cli.extracts.tabular.date_order import date_order
from cnd_cli.extracts.tabular.dates import DMY, DateColumn, in_colombia
from cnd_cli.extracts.tabular.grid import Grid
from cnd_cli.extracts.tabular.numbers import COMMA, POINT, NumberColumn, largest_size
from cnd_cli.translation.messages import formula, joined, place, tr
from cnd_cli.translation.text import Text, quoted

_SHORTENED = tr(
    "which is how Excel rounds a number that is too wide for its cell. Digits may be lost: format "
    "the column as a number, and save it again from the original."
)

Moments = Sequence[date | None]


def instant(moment: date | None) -> datetime | None:
    if moment is None or isinstance(moment, datetime):
        return moment and in_colombia(moment)
    return datetime.combine(moment, time())


def closed(
    starts: Moments, ends: Moments, end_cells: Sequence[Any], doubt: Callable[[Text], None]
) -> tuple[list[datetime | None], list[datetime | None]]:
    """`doubt` is given what to say of the column of ends."""
    timed = [moment for moment in (*starts, *ends) if isinstance(moment, datetime)]
    if all(m.time() == time() for m in timed) and any(instant(m) != _label(m) for m in timed):
        # Programs put dates in UTC. Moved to Colombia, each would fall on its eve.
        starts, ends = list(map(_label, starts)), list(map(_label, ends))
        doubt(tr("and the start are all at 00:00 in a foreign zone, and are read as local dates."))
    firsts = list(map(instant, starts))
    has_times = any(i.time() != time() for i in (*firsts, *map(instant, ends)) if i)
    rows = zip(end_cells, firsts, ends, strict=True)
    return firsts, [_end(has_times, cell, start, end, doubt) for cell, start, end in rows]


def _label(moment: date | None) -> date | None:
    return moment.replace(tzinfo=None) if isinstance(moment, datetime) else moment


def _end(
    has_times: bool,
    cell: Any,
    start: datetime | None,
    end: date | None,
    doubt: Callable[[Text], None],
) -> datetime | None:
    last = instant(end)
    if last is None or last.time() != time():
        return last
    starts_at_midnight = start is None or start.time() == time()
    if isinstance(cell, str):
        whole_day = not isinstance(end, datetime) or last == start
        in_doubt = isinstance(end, datetime) and starts_at_midnight and "24:" not in cell
    elif isinstance(cell, datetime) and has_times:
        # Among timestamps that hold times of day, midnight is one more.
        whole_day, in_doubt = last == start, starts_at_midnight
    else:
        # A workbook or a timestamp stores a date and its midnight alike.
        whole_day = starts_at_midnight
        in_doubt = isinstance(cell, datetime) or not starts_at_midnight
    if in_doubt:
        reading = tr("that whole day") if whole_day else tr("the start of that day")
        doubt(
            tr(
                "at 00:00 is read as {reading}. To leave no doubt, write a bare date as text, or "
                "a time such as 23:59.",
                reading=reading,
            )
        )
    return last + DAY if whole_day else last


@dataclass(frozen=True)
class Evidence:
    """What the user said, and what the rest of the file shows."""

    options: ReadOptions
    delimiter: str
    columns: Sequence[object]

    def decimal_mark(self, column: NumberColumn) -> tuple[DecimalMark, Text | None]:
        """The column's mark, and a warning where it rests on custom alone."""
        cell = column.doubtful
        if cell is None or self.delimiter == "json":
            return column.marks[0], None
        if self.options.decimal and column.is_plausible(self.options.decimal):
            return self.options.decimal, None
        numbers = [other for other in self.columns if isinstance(other, NumberColumn)]
        shown = {other.marks[0] for other in numbers if len(other.marks) == 1}
        if len(shown) == 1:
            return shown.pop(), None
        plausible = [
            mark
            for mark in (POINT, COMMA)
            if all(other.is_plausible(mark) for other in numbers if other.doubtful)
        ]
        if self.delimiter == "," and "." in cell:
            return POINT, _READ_AS_POINT if COMMA in plausible else None
        if len(plausible) == 2:
            raise BadCellError(
                cell,
                "which is ambiguous: its mark could be decimal or for thousands, and nothing "
                "else in the file tells. Give the decimal mark with --decimal point or "
                "--decimal comma.",
            )
        return (plausible or [POINT])[0], None


_READ_AS_POINT = tr(
    "which is ambiguous. It is read with a decimal point, as is usual between commas. Settle it "
    "with --decimal point or --decimal comma."
)


def _scaled_size(column: Column, texts: Sequence[str]) -> Decimal | None:
    size = largest_size(texts)
    return size and size.scaleb(column.scale)


class Typed:
    """`values` has None for each bad cell, and `bad` the rows that hold one, by their place."""

    def __init__(self, grid: Grid, columns: Sequence[Column], daily: bool) -> None:
        self._grid, self._origin = grid, grid.origin
        read = [self._column(column) for column in columns]
        self.order = grid.date_order or self._date_order(read, daily)
        evidence = Evidence(grid.origin.options, grid.delimiter, [c.distinct for c in read])
        self.values: list[list[Any]] = []
        for column in read:
            with self._blaming(column):
                self.values.append(list(map(self._typed(column, evidence).get, column.cells)))
        self._close_spans(read, self.values)
        self.bad = self._bad_rows(read)

    def _column(self, column: Column) -> Cells:
        if column.blank is not Blank.NONE and self._grid.lines and not self._grid.has(column.names):
            raise InputError(
                "{file}: there is no column {column}. Add it.",
                file=self._origin.file,
                column=column.header,
            )
        found = Cells(column, self._grid.cells(column.names))
        with self._blaming(found):
            found.sort_out(self._origin.from_1904)
        return found

    def _date_order(self, read: Sequence[Cells], daily: bool) -> DateOrder | None:
        dated = [(c.distinct, c.cells) for c in read if isinstance(c.distinct, DateColumn)]
        with self._blaming(*(c for c in read if isinstance(c.distinct, DateColumn))):
            return date_order(dated, self._origin.options.date_order, daily)

    def _typed(self, found: Cells, evidence: Evidence) -> dict[Any, Any]:
        if not isinstance(found.distinct, NumberColumn):
            if cell := found.failed_lookup:
                self._origin.doubt(self._about_cell(found, cell, tr("and is read as no date.")))
            return found.values(self.order or DMY)
        mark, doubt = evidence.decimal_mark(found.distinct)
        if doubt:
            self._origin.doubt(self._about_cell(found, found.distinct.doubtful, doubt))
        if cell := found.distinct.shortened:
            self._origin.doubt(self._about_cell(found, cell, _SHORTENED))
        return found.distinct.values(mark, found.refused)

    def _close_spans(self, read: Sequence[Cells], typed: list[list[Any]]) -> None:
        at = {found.column.kind: n for n, found in enumerate(read)}
        if Kind.START in at and Kind.END in at:
            start, end = at[Kind.START], at[Kind.END]
            subject = f"{self._origin.file}: {read[end].column.header}"
            typed[start], typed[end] = closed(
                typed[start],
                typed[end],
                read[end].cells,
                lambda said: self._origin.doubt(joined((subject, said))),
            )
        for n, found in enumerate(read):
            if found.column.kind in (Kind.START, Kind.END):
                typed[n] = list(map(instant, typed[n]))

    def _bad_rows(self, read: Sequence[Cells]) -> dict[int, BadRow]:
        bad: dict[int, BadRow] = {}
        if shifted := self._grid.shifted:
            bad = {
                n: BadRow(shifted[line].error, is_shifted=True, size=self._size(read, line))
                for n, line in enumerate(self._grid.lines)
                if line in shifted
            }
            if is_most(len(bad), len(self._grid.lines)):
                raise InputError(bad[min(bad)].message)
        for found in (found for found in read if found.refused):
            places = [n for n, cell in enumerate(found.cells) if cell in found.refused]
            for n in places:
                error = found.refused[found.cells[n]]
                message = bad[n].message if n in bad else self._about(found, n, error.problem)
                if is_most(len(places), len(self._grid.lines)):
                    raise InputError(message)
                is_low = isinstance(error, TooLowError)
                text = cells.as_text(found.cells[n])
                size = _scaled_size(found.column, [text]) if text.startswith("-") else None
                bad.setdefault(n, BadRow(message, False, odd_days(read, n), is_low, size))
        return dict(sorted(bad.items()))

    def _size(self, read: Sequence[Cells], line: int) -> Decimal | None:
        figures = (found.column for found in read if isinstance(found.distinct, NumberColumn))
        sizes = (_scaled_size(c, self._grid.readings(line, c.names)) for c in figures)
        return max((size for size in sizes if size is not None), default=None)

    @contextmanager
    def _blaming(self, *read: Cells) -> Iterator[None]:
        """A cell that leaves its whole column unreadable."""
        try:
            yield
        except BadCellError as error:
            found = next(found for found in read if error.cell in found.cells)
            raise InputError(self._about_cell(found, error.cell, error.problem)) from None

    def _about_cell(self, found: Cells, cell: Any, problem: Text) -> Text:
        return self._about(found, list(found.cells).index(cell), problem)

    def _about(self, found: Cells, row: int, problem: Text) -> Text:
        cell, dated = found.cells[row], self._grid.position(("Fecha", "Date"))
        shown = tr("is empty") if cells.is_empty(cell) else tr("is {value}", value=quoted(cell))
        if dated is not None and isinstance(found.distinct, NumberColumn):
            day = cells.as_text(self._grid.columns[dated][row])
            shown = tr("{value} on {day}", value=shown, day=day[:30]) if day else shown
        return formula(
            "{where}: {column} {shown}, {problem}",
            where=place(self._origin.file, self._grid.lines[row]),
            column=found.column.header or found.column.meaning,
            shown=shown,
            problem=problem,
        )

"""Several columns of one table, typed together since they share a style."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import is_most
from cnd_cli.core.messages import formula, joined, place, tr
from cnd_cli.core.options import DateOrder
from cnd_cli.core.schema import Blank, Column, Kind
from cnd_cli.core.text import Text, quoted
from cnd_cli.extracts.tabular import cells, spans, styles
from cnd_cli.extracts.tabular.bad_rows import BadRow
from cnd_cli.extracts.tabular.cells import BadCellError, TooLowError
from cnd_cli.extracts.tabular.columns import Cells, odd_days
from cnd_cli.extracts.tabular.date_order import date_order
from cnd_cli.extracts.tabular.dates import DMY, DateColumn
from cnd_cli.extracts.tabular.grid import Grid
from cnd_cli.extracts.tabular.numbers import NumberColumn

_SHORTENED = tr(
    "which is how Excel rounds a number that is too wide for its cell. Digits may be lost: format "
    "the column as a number, and save it again from the original."
)


class Typed:
    """`values` has None for each bad cell, and `bad` the rows that hold one, by their place."""

    def __init__(self, grid: Grid, columns: Sequence[Column], daily: bool) -> None:
        self._grid, self._origin = grid, grid.origin
        read = [self._column(column) for column in columns]
        self.order = grid.date_order or self._date_order(read, daily)
        evidence = styles.Evidence(grid.origin.options, grid.delimiter, [c.distinct for c in read])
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

    def _typed(self, found: Cells, evidence: styles.Evidence) -> dict[Any, Any]:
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
            typed[start], typed[end] = spans.closed(
                typed[start],
                typed[end],
                read[end].cells,
                lambda said: self._origin.doubt(joined((subject, said))),
            )
        for n, found in enumerate(read):
            if found.column.kind in (Kind.START, Kind.END):
                typed[n] = list(map(spans.instant, typed[n]))

    def _bad_rows(self, read: Sequence[Cells]) -> dict[int, BadRow]:
        bad: dict[int, BadRow] = {}
        if self._grid.overlong:
            lines = (
                (n, line) for n, line in enumerate(self._grid.lines) if line in self._grid.overlong
            )
            bad = {n: BadRow(self._grid.overlong[line], is_shifted=True) for n, line in lines}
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
                bad.setdefault(n, BadRow(message, odd_days=odd_days(read, n), is_low=is_low))
        return dict(sorted(bad.items()))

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

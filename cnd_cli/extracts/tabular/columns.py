"""A column's distinct cells as typed values. Parsing each once is what makes long files quick."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import Any

from cnd_cli.core.calendar import month_start
from cnd_cli.core.read_options import DateOrder
from cnd_cli.core.schema import Blank, Column, Kind
from cnd_cli.extracts.tabular import cells
from cnd_cli.extracts.tabular.cells import BadCellError, Refused
from cnd_cli.extracts.tabular.dates import DateColumn, day_of, plain_days
from cnd_cli.extracts.tabular.numbers import NumberColumn, are_plain
from cnd_cli.translation.messages import tr

_NUMBERS = (Kind.NUMBER, Kind.MONEY, Kind.INTEGER)
_DATES = (Kind.DATE, Kind.MONTH, Kind.START, Kind.END)
_NEEDED = tr("and needs a value. Fill it in, or remove the row.")


class Cells:
    """One column of one table."""

    def __init__(self, column: Column, given: Sequence[Any]) -> None:
        self.column = column
        self.cells = given
        self.distinct: NumberColumn | DateColumn | list[Any] = []
        self.refused: Refused = {}
        self._days: dict[Any, date] = {}

    def sort_out(self, from_1904: bool) -> None:
        """Finds the filled cells, ready to be typed."""
        column, found = self.column, dict.fromkeys(self.cells)
        if column.kind in _NUMBERS and are_plain(found):
            self.distinct = NumberColumn(found, column, plain=True)
            return
        if column.kind is Kind.DATE and (days := plain_days(found)):
            self.distinct, self._days = DateColumn.of(days), days
            return
        is_blank = cells.is_empty if column.kind is Kind.TEXT else cells.has_no_value
        filled = []
        for cell in found:
            if is_blank(cell):
                if column.blank is Blank.ERROR:
                    self.refused[cell] = BadCellError(cell, _NEEDED)
            elif cell in cells.STAND_INS:
                self.refused[cell] = BadCellError(cell, cells.STAND_INS[cell])
            else:
                filled.append(cell)
        if column.kind in _NUMBERS:
            self.distinct = NumberColumn(filled, column)
        elif column.kind in _DATES:
            self.distinct = DateColumn(filled, column.kind is Kind.MONTH, from_1904)
        else:
            self.distinct = filled

    @property
    def failed_lookup(self) -> str | None:
        """In an optional date, #N/A would pass for no limit."""
        if self.column.kind in _DATES and self.column.blank is Blank.NONE:
            return next((cell for cell in ("#N/A", "#N/D") if cell in self.cells), None)
        return None

    def values(self, order: DateOrder) -> dict[Any, Any]:
        """Of a column of dates or words."""
        if self._days:
            return self._days
        kind = self.column.kind
        if isinstance(self.distinct, DateColumn):
            moments = self.distinct.values(order, self.refused)
            if kind in (Kind.START, Kind.END):
                return moments
            days = {cell: day_of(moment) for cell, moment in moments.items()}
            return {c: month_start(day) for c, day in days.items()} if kind is Kind.MONTH else days
        assert isinstance(self.distinct, list)
        convert: Callable[[Any], Any] = cells.as_flag if kind is Kind.FLAG else cells.as_name
        if self.column.choices:
            convert = partial(cells.as_choice, choices=self.column.choices)
        return cells.converted(self.distinct, convert, self.refused)


def odd_days(columns: Sequence[Cells], row: int) -> tuple[date, ...]:
    """Every day that a row may mean, if one of its dates fits only the other order."""
    readings = [
        (found.cells[row] in found.refused, found.distinct.readings(found.cells[row]))
        for found in columns
        if isinstance(found.distinct, DateColumn)
    ]
    if not any(is_refused and len(moments) == 1 for is_refused, moments in readings):
        return ()
    if any(is_refused and len(moments) != 1 for is_refused, moments in readings):
        return ()
    return tuple(day_of(moment) for _, moments in readings for moment in moments.values())

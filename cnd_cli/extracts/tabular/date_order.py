"""Whether a table's dates have the day or the month first. No single row decides for the rest."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from cnd_cli.core.read_options import DateOrder
from cnd_cli.extracts.tabular.cells import BadCellError
from cnd_cli.extracts.tabular.dates import DMY, FIRST_PART, MDY, DateColumn, day_of
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

_OTHER = {DMY: MDY, MDY: DMY}
_OPTIONS = tr("Pass --date-order dmy (dd/mm/aaaa) or --date-order mdy.")
_MONTHS = 12
# Three dates in five show their order. Where far fewer do, those few may be the slips.
_FEW_WITNESSES = 4


class _Date(NamedTuple):
    cell: Any
    # Its day in each order that reads it.
    days: dict[DateOrder, date]

    def day(self, order: DateOrder) -> date:
        return self.days.get(order) or self.days[_OTHER[order]]

    @property
    def is_ambiguous(self) -> bool:
        return self.day(DMY) != self.day(MDY)


def date_order(
    columns: Sequence[tuple[DateColumn, Sequence[Any]]], given: DateOrder | None, daily: bool
) -> DateOrder | None:
    """None where it makes no difference. Rows that do not fit are left for the table to refuse."""
    if not any(column.depends_on_order for column, _ in columns):
        return None
    rows = [
        [
            _Date(cell, {order: day_of(moment) for order, moment in moments.items()})
            for (column, _), cell in zip(columns, row, strict=True)
            if (moments := column.readings(cell))
        ]
        for row in dict.fromkeys(zip(*(cells for _, cells in columns), strict=True))
    ]
    dates = [found for row in rows for found in row]
    # For each order, a cell of each row that fits it alone.
    shown = {
        order: [
            cells[0] for row in rows if (cells := [d.cell for d in row if [*d.days] == [order]])
        ]
        for order in (DMY, MDY)
    }
    ambiguous = [found for found in dates if found.is_ambiguous]
    if not ambiguous:
        _refuse_half_swapped(dates)
    if given:
        return _as_given(given, shown)
    if shown[DMY] or shown[MDY]:
        return _as_shown(shown, dates, len(ambiguous))
    if all(column.holds_months for column, _ in columns):
        for order in (DMY, MDY):
            if all(found.day(order).day == 1 for found in dates):
                return order
    days = {found.day(DMY) for found in dates}
    if daily and len(days) > 2 and (max(days) - min(days)).days == len(days) - 1:
        return DMY
    raise BadCellError(
        ambiguous[0].cell,
        "which is ambiguous: the day or the month could come first, and nothing else in the "
        "file tells. {advice}",
        advice=_OPTIONS,
    )


def _as_given(given: DateOrder, shown: dict[DateOrder, list[Any]]) -> DateOrder:
    against = shown[_OTHER[given]]
    if len(against) > max(1, len(shown[given])):
        raise BadCellError(
            against[0],
            "with the {part} first like {more:,} more, but --date-order is {given}. Change "
            "the option, or write the dates as 2026-07-21.",
            part=FIRST_PART[_OTHER[given]],
            more=len(against) - 1,
            given=given,
        )
    return given


def _as_shown(shown: dict[DateOrder, list[Any]], dates: list[_Date], ambiguous: int) -> DateOrder:
    most = max(shown, key=lambda order: len(shown[order]))
    witnesses, against = shown[most], shown[_OTHER[most]]
    if len(witnesses) < 2 * len(against):
        raise BadCellError(
            shown[MDY][0],
            "with the month first, but the file also has {value}, with the day first. Use one "
            "order in the whole file.",
            value=quoted(shown[DMY][0]),
        )
    if not ambiguous or (len(witnesses) > 1 and len(witnesses) * _FEW_WITNESSES > ambiguous):
        return most
    day_first, month_first = ([found.day(order) for found in dates] for order in (DMY, MDY))
    if _is_closer(day_first, month_first):
        return DMY
    # Day first is the custom, so it needs only the absence of a sign against it.
    if (most is MDY) == _is_closer(month_first, day_first):
        return most
    raise BadCellError(
        witnesses[0],
        "with the {part} first, but the other dates do not bear that order out, and may have "
        "the other. Correct it if it is a slip. {advice}",
        part=FIRST_PART[most],
        advice=_OPTIONS,
    )


def _is_closer(days: Sequence[date], others: Sequence[date]) -> bool:
    """Read in the wrong order, the days of a table scatter over the months."""
    own, other = (sum(abs((b - a).days) for a, b in pairwise(run)) for run in (days, others))
    return 2 * own < other


def _refuse_half_swapped(dates: list[_Date]) -> None:
    """A spreadsheet set to the other order swaps days 1 to 12, and leaves the rest as text."""
    converted = [found for found in dates if len(found.days) == 2]
    days = [found.day(DMY) for found in converted]
    if any(day.day > _MONTHS for day in days) or all(day.day == day.month for day in days):
        return
    as_read = [found.day(DMY) for found in dates]
    swapped = [
        date(day.year, day.day, day.month) if len(found.days) == 2 else day
        for found, day in zip(dates, as_read, strict=True)
    ]
    if all(isinstance(found.cell, str) for found in converted):
        # Text in two forms is more often typed by two people.
        if not _is_closer(swapped, as_read):
            return
    elif len({day.month for day in days}) == 1 and _is_closer(as_read, swapped):
        return
    raise BadCellError(
        next(found.cell for found in dates if len(found.days) == 1),
        "left as text, while every date that was converted has a day of 12 or less. A "
        "spreadsheet set to the other date order does that, and swaps the day and month of "
        "those it converts. Use the original file, or type the dates again as 2026-07-21.",
    )

"""Dates and times as people write them."""

import re
from collections.abc import Collection, Mapping
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import COLOMBIA, FIRST_DAY, LAST_DAY
from cnd_cli.core.names import fold
from cnd_cli.core.read_options import DateOrder
from cnd_cli.extracts.tabular.cells import BadCellError, Refused, tidy
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

DMY, MDY = DateOrder.DMY, DateOrder.MDY
FIRST_PART = {DMY: tr("day"), MDY: tr("month")}
_SPANISH = (
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
)
_ENGLISH = "january february march april may june july august september october november december"
_MONTHS = {
    spelling: number
    for names in (_SPANISH, _ENGLISH)
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3], name[:4])
} | {"setiembre": 9, "set": 9}
_WEEKDAYS = (
    "lunes martes miercoles jueves viernes sabado domingo "
    "monday tuesday wednesday thursday friday saturday sunday"
)
_FILLERS = {"de", "del", "of", "st", "nd", "rd", "th"} | {
    spelling for name in _WEEKDAYS.split() for spelling in (name, name[:3])
}
_TIME = re.compile(
    r"[\sT,]{1,3}(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?"
    r"\s?(?:([ap])\.?\s?m\.?)?\s?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_EXCEL_EPOCH = datetime(1899, 12, 30)
# A workbook may count its days from 1904 instead.
_LATER_EPOCH = datetime(1904, 1, 1) - _EXCEL_EPOCH
# 1954 to 2199. A smaller number is more likely a year or a mistake than a date.
_EXCEL_SERIALS = (20_000, 109_575)
_LONGEST = 80
_PLAIN_LINES = re.compile(r"(?:(?:19|20)\d\d-\d\d-\d\d\n)++")


def _year(digits: str) -> int:
    if len(digits) == 2:
        return datetime.strptime(digits, "%y").year
    if len(digits) != 4:
        raise ValueError(digits)
    return int(digits)


def _from_number(number: float) -> date:
    if number.is_integer() and 10**7 <= number < 10**8:
        return date(int(number) // 10_000, int(number) // 100 % 100, int(number) % 100)
    if not _EXCEL_SERIALS[0] <= number < _EXCEL_SERIALS[1]:
        raise ValueError(number)
    moment = _EXCEL_EPOCH + timedelta(minutes=round(number * 1440))
    return moment.date() if number.is_integer() else moment


def _day(text: str, order: DateOrder, month_ok: bool) -> date:
    words = [fold(word) for word in re.findall(r"\d+|[^\W\d_]+", text)]
    numbers = [word for word in words if word.isdigit()]
    # "mar" is also Tuesday, which comes before the month.
    months = [_MONTHS[word] for word in words if word in _MONTHS][-1:]
    if any(not (word.isdigit() or word in _MONTHS or word in _FILLERS) for word in words):
        raise ValueError(text)
    if numbers and len(numbers[0]) == 4:
        year, rest = int(numbers[0]), [*months, *map(int, numbers[1:])]
    elif numbers:
        year, rest = _year(numbers[-1]), [*months, *map(int, numbers[:-1])]
        if not months and order is DMY:
            rest.reverse()
    else:
        raise ValueError(text)
    if month_ok and len(rest) == 1:
        rest.append(1)
    month, day = rest
    return date(year, month, day)


def _timed(day: date, found: re.Match[str]) -> datetime:
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4] and hour <= 12:
        hour = hour % 12 + 12 * (found[4].lower() == "p")
    if (hour, minute, second) > (24, 0, 0) or max(minute, second) > 59:
        raise ValueError(found[0])
    moment = datetime(day.year, day.month, day.day) + timedelta(0, second, 0, 0, minute, hour)
    if not found[5]:
        return moment
    digits = re.sub(r"\D", "", found[5]).ljust(4, "0")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return moment.replace(tzinfo=timezone(-offset if found[5][0] == "-" else offset))


def _parse(cell: Any, order: DateOrder, month_ok: bool) -> date:
    if isinstance(cell, date):
        return cell
    if isinstance(cell, int | float | Decimal):
        return _from_number(float(cell))
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        raise ValueError(cell)
    if len(cell) == 10 and cell[4] == cell[7] == "-" and cell[8:].isdigit():
        return date.fromisoformat(cell)
    text = tidy(cell).replace("\u202f", " ").removeprefix("'")
    if re.fullmatch(r"\d{5,8}([.,]\d+)?", text):
        return _from_number(float(text.replace(",", ".")))
    if found := _TIME.search(text):
        return _timed(_day(text[: found.start()], order, month_ok), found)
    return _day(text, order, month_ok)


def read_moment(cell: Any, order: DateOrder, month_ok: bool = False) -> date | None:
    """A date, or a datetime where the cell has a time; None where it is neither."""
    try:
        return _parse(cell, order, month_ok)
    except (ValueError, OverflowError):
        return None


def in_colombia(moment: datetime) -> datetime:
    return moment.astimezone(COLOMBIA).replace(tzinfo=None) if moment.tzinfo else moment


def day_of(moment: date) -> date:
    """Midnight in any zone only labels its day; another time is an instant, placed in Colombia."""
    if not isinstance(moment, datetime):
        return moment
    return (in_colombia(moment) if moment.hour or moment.minute else moment).date()


def plain_days(cells: Collection[Any]) -> dict[Any, date] | None:
    """If all are days such as 2026-07-21: the usual case, which needs no look at each cell."""
    try:
        is_plain = _PLAIN_LINES.fullmatch("\n".join(cells) + "\n")
        return dict(zip(cells, map(date.fromisoformat, cells), strict=True)) if is_plain else None
    except (TypeError, ValueError):
        return None


class DateColumn:
    """A column's distinct cells, read in both orders."""

    def __init__(
        self, cells: Collection[Any], month_ok: bool = False, from_1904: bool = False
    ) -> None:
        day_first = {cell: read_moment(cell, DMY, month_ok) for cell in cells}
        if from_1904:
            day_first |= {c: m + _LATER_EPOCH for c, m in day_first.items() if m and _is_serial(c)}
        month_first = {
            cell: moment if _is_iso(cell) else read_moment(cell, MDY, month_ok)
            for cell, moment in day_first.items()
        }
        self.holds_months = month_ok
        self._read: dict[DateOrder, Mapping[Any, date | None]] = {DMY: day_first, MDY: month_first}
        self.depends_on_order = day_first != month_first

    @classmethod
    def of(cls, days: Mapping[Any, date]) -> "DateColumn":
        """Of cells that are already read, and alike in both orders."""
        column = cls(())
        column._read = {DMY: days, MDY: days}
        return column

    def readings(self, cell: Any) -> dict[DateOrder, date]:
        """The cell in each order that reads it."""
        return {order: moment for order in (DMY, MDY) if (moment := self._read[order].get(cell))}

    def values(self, order: DateOrder, refused: Refused) -> dict[Any, date]:
        values = {}
        for cell, moment in self._read[order].items():
            if moment and FIRST_DAY.year <= moment.year <= LAST_DAY.year:
                values[cell] = moment
            else:
                refused[cell] = BadCellError(cell, self._problem(cell, order))
        return values

    def _problem(self, cell: Any, order: DateOrder) -> Text:
        if order in self.readings(cell):
            return tr(
                "outside the years {first} to {last}. Correct it.",
                first=FIRST_DAY.year,
                last=LAST_DAY.year,
            )
        if not self.readings(cell):
            forms = ("2026-07", "07/2026") if self.holds_months else ("2026-07-21", "21/07/2026")
            return tr("which is not a date. Write {iso} or {local}.", iso=forms[0], local=forms[1])
        own, other = FIRST_PART[MDY if order is DMY else DMY], FIRST_PART[order]
        return tr(
            "with the {own} first, but the file is read with the {other} first. Use one order.",
            own=own,
            other=other,
        )


def _is_serial(cell: Any) -> bool:
    return not isinstance(cell, date) and bool(re.fullmatch(r"\d{5,6}([.,]\d+)?", tidy(str(cell))))


def _is_iso(cell: Any) -> bool:
    return not isinstance(cell, str) or cell[:4].isdigit()

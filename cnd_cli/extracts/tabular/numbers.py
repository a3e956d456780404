"""Numbers in either style, 1,234.5 or 1.234,5. A whole column takes one style."""

import re
from collections.abc import Collection, Iterable, Iterator
from decimal import Context, Decimal
from functools import cached_property, partial
from itertools import repeat
from math import inf
from typing import Any

from cnd_cli.core.read_options import DecimalMark
from cnd_cli.core.schema import Column, Kind
from cnd_cli.extracts.tabular.cells import BadCellError, Refused, TooLowError, converted, tidy
from cnd_cli.extracts.tabular.names import unit_words
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

POINT, COMMA = DecimalMark.POINT, DecimalMark.COMMA
_SPREADSHEET_DIGITS = Context(prec=15)
_MOST_DIGITS = 20


def _style(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} '\u2019]\d{{3}})+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d{{1,3}})?", re.ASCII
    )


_STYLES = {POINT: _style(".", ","), COMMA: _style(",", ".")}
_PLAIN_LINES = re.compile(r"(?:[0-9]{1,15}+(?:\.[0-9]++)?+\n)++")
_SHORTENED = re.compile(r"\d[.,]\d{1,5}E\+(0[6-9]|1\d)")
_TO_PLAIN = {POINT: str.maketrans("", "", ", '\u2019"), COMMA: str.maketrans(",", ".", ". '\u2019")}
_SIGNS = str.maketrans("\u2212\u2013\u202f\u2009", "--  ")
_CURRENCY = re.compile(r"^(-?)\s*(?:COP|USD|US)?\s*\$?\s*|\s*(?:\$|COP|USD)$")


def _bare(cell: str, column: Column) -> str:
    """The cell without the signs that only repeat its column's unit."""
    if cell[:1].isdigit() and cell[-1].isdigit() and cell.isascii():
        return cell
    text = tidy(cell).translate(_SIGNS).removeprefix("'")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    if column.unit.startswith("%"):
        text = text.removesuffix("%")
    elif column.unit:
        text = text.removesuffix(column.unit)
    if "COP" in column.unit or "USD" in column.unit:
        text = _CURRENCY.sub(r"\1", text)
    return text.strip()


def read_number(text: str) -> Decimal | None:
    """A lone number in either style. One that fits both has a decimal point."""
    mark = next((mark for mark, style in _STYLES.items() if style.fullmatch(text)), None)
    return next(_canonical([Decimal(text.translate(_TO_PLAIN[mark]))])) if mark else None


def largest_size(texts: Iterable[str]) -> Decimal | None:
    """The furthest from zero that any of these can be, in either style."""
    sizes = (
        abs(Decimal(text.translate(_TO_PLAIN[mark])))
        for text in map(tidy, texts)
        for mark, style in _STYLES.items()
        if style.fullmatch(text)
    )
    return max(sizes, default=None)


def are_plain(cells: Collection[Any]) -> bool:
    """Whether all are text such as 74.52: the usual case, which needs no look at each cell."""
    try:
        joined = "\n".join(cells) + "\n"
    except TypeError:
        return False
    return joined.count("\n") == len(cells) and _PLAIN_LINES.fullmatch(joined) is not None


class NumberColumn:
    """A column's distinct cells, and the styles that fit them best."""

    def __init__(self, cells: Collection[Any], column: Column, plain: bool = False) -> None:
        self._cells = cells
        self._column = column
        self._plain = plain
        if plain:
            self._texts = dict(zip(cells, cells, strict=True))
            self.marks = [POINT, COMMA] if all(map(_STYLES[COMMA].fullmatch, cells)) else [POINT]
            return
        self._texts = {cell: _bare(cell, column) for cell in cells if isinstance(cell, str)}
        misfits = {
            mark: [cell for cell, text in self._texts.items() if not style.fullmatch(text)]
            for mark, style in _STYLES.items()
        }
        fewest = min(map(len, misfits.values()))
        self.marks = [mark for mark, misfit in misfits.items() if len(misfit) == fewest]
        if all(misfits.values()):
            self._refuse_two_styles(set(misfits[POINT]), set(misfits[COMMA]))

    def _refuse_two_styles(self, not_point: set[str], not_comma: set[str]) -> None:
        """A few cells with the other mark are slips. With more, neither mark can be trusted."""
        points, commas = (
            [cell for cell in self._texts if cell in others and cell not in own]
            for own, others in ((not_point, not_comma), (not_comma, not_point))
        )
        fewer, more = sorted((len(points), len(commas)))
        if more < 2 * fewer:
            first, second = sorted((points[0], commas[0]), key=list(self._texts).index)
            raise BadCellError(
                second,
                "but the column also has {value}, with the other decimal mark. Use one mark "
                "in the whole column.",
                value=quoted(first),
            )

    @property
    def doubtful(self) -> str | None:
        """A cell such as 1.234, where both styles fit the column and give different numbers."""
        if len(self.marks) == 1:
            return None
        marked = (c for c, text in self._texts.items() if "." in text or "," in text)
        return next((c for c in marked if _STYLES[POINT].fullmatch(self._texts[c])), None)

    @property
    def shortened(self) -> str | None:
        """A cell such as 1.38E+10, which is all that Excel saves of what it shows that way."""
        return None if self._plain else next(filter(_SHORTENED.fullmatch, self._texts), None)

    def is_plausible(self, mark: DecimalMark) -> bool:
        """Whether most cells are within bounds, and no fewer than with the other mark."""
        counts = self._counts_in_bounds
        return counts[mark] == max(counts.values()) and 2 * counts[mark] > len(self._cells)

    @cached_property
    def _counts_in_bounds(self) -> dict[DecimalMark, int]:
        column = self._column
        if not (self._plain and column.kind is Kind.NUMBER and COMMA in self.marks):
            return {mark: len(self.values(mark, {})) for mark in _STYLES}
        # One of the two readings is usually all wrong, and its errors would be worded for no one.
        low, high = column.low or 0, inf if column.high is None else column.high
        return {
            mark: sum(
                low <= value <= high or (column.zero_ok and value == 0)
                for value in (float(cell.translate(_TO_PLAIN[mark])) for cell in self._cells)
            )
            for mark in _STYLES
        }

    def values(self, mark: DecimalMark, refused: Refused) -> dict[Any, Decimal | int]:
        """Each cell's number, checked against the column's bounds, in the record's unit."""
        column = self._column
        low, high = (None if b is None else Decimal(str(b)) for b in (column.low, column.high))
        if self._plain and mark is POINT and column.kind is Kind.NUMBER:
            numbers = list(map(Decimal, self._cells))
            if (low is None or low <= min(numbers)) and (high is None or max(numbers) <= high):
                scaled = map(Decimal.scaleb, numbers, repeat(column.scale))
                return dict(zip(self._cells, _canonical(scaled), strict=True))
        return converted(self._cells, partial(self._value, mark, low, high), refused)

    def _value(
        self, mark: DecimalMark, low: Decimal | None, high: Decimal | None, cell: Any
    ) -> Decimal | int:
        column, text = self._column, self._texts.get(cell)
        if text is not None and not _STYLES[mark].fullmatch(text):
            raise _misfit(cell, text, column)
        value = _native(cell) if text is None else Decimal(text.translate(_TO_PLAIN[mark]))
        if not value.is_finite() or (value and value.adjusted() > _MOST_DIGITS):
            raise BadCellError(cell, "which is too large to be real. Correct it.")
        if low is not None and value < low and not (column.zero_ok and value == 0):
            bound = tr("below the least accepted, {least:,f}", least=low.normalize())
            error = TooLowError if value >= 0 else BadCellError
            raise error(cell, _out_of_bounds(value, column, bound))
        if high is not None and value > high:
            bound = tr("above the most accepted, {most:,f}", most=high.normalize())
            raise BadCellError(cell, _out_of_bounds(value, column, bound))
        if column.kind is Kind.INTEGER:
            if value != value.to_integral_value():
                raise BadCellError(cell, "and must be a whole number.")
            return int(value)
        value = value.scaleb(column.scale) if column.scale else value
        exact = column.kind is Kind.MONEY and not isinstance(cell, float)
        return value if exact else next(_canonical([value]))


def _canonical(values: Iterable[Decimal]) -> Iterator[Decimal]:
    """Without a float's last digits or trailing zeros, which would tell Parquet from CSV."""
    # Adding zero writes 7.4E+2 as 740.
    return map(Decimal(0).__add__, map(_SPREADSHEET_DIGITS.normalize, values))


def _native(cell: Any) -> Decimal:
    if isinstance(cell, bool) or not isinstance(cell, int | float | Decimal):
        raise BadCellError(cell, "which is not a number. Format the cell as a number.")
    return Decimal(str(cell))


def _misfit(cell: str, text: str, column: Column) -> BadCellError:
    if read_number(text) is not None:
        return BadCellError(
            cell, "but the rest of the column has the other decimal mark. Use one mark."
        )
    if not column.unit:
        return BadCellError(cell, "which is not a number. Write a plain number.")
    unit = unit_words(column.unit)
    return BadCellError(cell, "which is not a number. Write a plain number of {unit}.", unit=unit)


def _out_of_bounds(value: Decimal, column: Column, bound: Text) -> Text:
    if not column.unit:
        if column.meaning:
            return tr("{bound} ({meaning}). Correct it.", bound=bound, meaning=column.meaning)
        return tr("{bound}. Correct it.", bound=bound)
    unit = unit_words(column.unit)
    if value <= 0:
        return tr("{bound} {unit}. Correct it, or remove the row.", bound=bound, unit=unit)
    return tr(
        "{bound} {unit}. Is it in another unit? This column takes {unit}.", bound=bound, unit=unit
    )

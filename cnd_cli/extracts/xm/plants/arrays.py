"""Columns as arrays: straight from Arrow where a file is tidy, else through the common reader."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnd_cli.core.calendar import FIRST_DAY, LAST_DAY
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Column
from cnd_cli.extracts.tabular.names import header_key, keys_of
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.tabular.typed import Typed
from cnd_cli.translation.text import Text

EPOCH_HOURS = date(1970, 1, 1).toordinal() * 24
# The hour, and so the day, of a row whose time cannot be read.
UNDATED = 0

# By line. Given one, a reader notes each bad cell there and gives None for it. Else it raises.
Errors = dict[int, Text] | None


@dataclass(frozen=True)
class Frame:
    """Rows of any table. Times are hours: 24 × the day's ordinal, plus the hour."""

    table: TypedTable

    def has(self, column: Column) -> bool:
        return self.table.has(column.names)

    def coded(self, column: Column, errors: Errors = None) -> tuple[list[Any], NDArray[Any]]:
        """The distinct values, and each row's place among them."""
        places: dict[Any, int] = {}
        codes = [places.setdefault(value, len(places)) for value in self._values(column, errors)]
        return list(places), np.array(codes, np.int32)

    def _values(self, column: Column, errors: Errors = None) -> list[Any]:
        if errors is None:
            return self.table.read(column, daily=True)[0]
        typed = Typed(self.table, [column], daily=True)
        for place, row in typed.bad.items():
            errors.setdefault(self.table.lines[place], row.message)
        return typed.values[0]

    def hours(self, column: Column, errors: Errors = None) -> NDArray[Any]:
        moments, codes = self.coded(column, errors)
        hours = [m.toordinal() * 24 + getattr(m, "hour", 0) if m else UNDATED for m in moments]
        return np.array(hours, np.int64).take(codes)

    def numbers(self, column: Column, errors: dict[int, Text]) -> NDArray[Any]:
        """A cell that is no number becomes infinite, and its error goes to `errors`, by line."""
        typed = Typed(self.table, [column], daily=True)
        numbers = _floats(typed.values[0])
        for place, row in typed.bad.items():
            errors[self.table.lines[place]] = row.message
            # A shifted row has the largest figure that it can, to be weighed by.
            numbers[place] = row.size if row.is_shifted and row.size is not None else np.inf
        return numbers

    def lines(self, rows: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(self.table.lines, np.int32).take(rows)

    def has_line_in(self, lines: Collection[int]) -> NDArray[Any]:
        """For each row."""
        if not lines:
            return np.zeros(len(self.table.lines), bool)
        return np.isin(self.table.lines, list(lines))


@dataclass(frozen=True)
class ArrowFrame(Frame):
    """`table` has only the names and the lines; the cells stay in `batch`."""

    batch: Any

    def has(self, column: Column) -> bool:
        return name_of(column, self.table.names) is not None

    def _array(self, column: Column) -> Any:
        name = name_of(column, self.table.names)
        if name is None:
            raise InputError(
                "{file}: there is no column {column}.",
                file=self.table.origin.file,
                column=column.header,
            )
        return self.batch.column(self.table.names.index(name))

    def _encoded(self, column: Column) -> tuple[Any, NDArray[Any]]:
        """An empty cell's place is one past the end of the dictionary."""
        array = self._array(column)
        array = array if hasattr(array, "dictionary") else array.dictionary_encode()
        return array.dictionary, as_numpy(array.indices, "int32", len(array.dictionary))

    def coded(self, column: Column, errors: Errors = None) -> tuple[list[Any], NDArray[Any]]:
        import pyarrow as pa

        dictionary, codes = self._encoded(column)
        if getattr(dictionary.type, "unit", "") == "ns":
            # Nanoseconds would bring in pandas.
            dictionary = dictionary.cast(pa.timestamp("us", dictionary.type.tz), safe=False)
        cells = [*dictionary.to_pylist(), *[None] * bool(self._array(column).null_count)]
        lines = _FirstLines(self, codes, cells)
        small = TypedTable(self.table.origin, [column.header], [cells], lines, delimiter=",")
        if errors is None:
            return small.read(column, daily=True)[0], codes
        typed = Typed(small, [column], daily=True)
        for place, bad in typed.bad.items():
            for line in self.lines(np.flatnonzero(codes == place)).tolist():
                # Read again alone, for an error that names this line and not the first like it.
                alone = replace(small, columns=[[cells[place]]], lines=[line])
                errors.setdefault(line, _error(alone, column) or bad.message)
        return typed.values[0], codes

    def hours(self, column: Column, errors: Errors = None) -> NDArray[Any]:
        import pyarrow as pa

        array = self._array(column)
        encoded = hasattr(array, "dictionary")
        values = array.dictionary if encoded else array
        is_number = pa.types.is_integer(values.type) or pa.types.is_floating(values.type)
        if array.null_count or is_number or getattr(values.type, "tz", None):
            return super().hours(column, errors)
        try:
            seconds = as_numpy(values.cast(pa.timestamp("s")), "int64")
        except pa.ArrowException:
            return super().hours(column, errors)
        hours: NDArray[Any] = seconds // 3600 + EPOCH_HOURS
        if not is_sane_span(hours.min() // 24, hours.max() // 24):
            return super().hours(column, errors)
        return hours[as_numpy(array.indices, "int32")] if encoded else hours

    def numbers(self, column: Column, errors: dict[int, Text]) -> NDArray[Any]:
        import pyarrow as pa

        array = self._array(column)
        if pa.types.is_floating(array.type) or pa.types.is_integer(array.type):
            return as_numpy(array, "float64", np.nan)
        if array.null_count == len(array):
            return np.full(len(array), np.nan)
        unread: dict[int, Text] = {}
        values, codes = self.coded(column, unread)
        errors.update(unread)
        return np.where(self.has_line_in(unread), np.inf, _floats(values).take(codes))


def _error(table: TypedTable, column: Column) -> Text | None:
    try:
        table.read(column, daily=True)
    except InputError as error:
        return error.text
    return None


def _floats(values: Sequence[Any]) -> NDArray[Any]:
    return np.array([np.nan if value is None else float(value) for value in values])


def as_numpy(array: Any, kind: str, empty: float = 0) -> NDArray[Any]:
    """Arrow's own conversion imports pandas, which takes longer than all of the reading."""
    array = array.cast(kind, safe=False)
    validity, data = array.buffers()
    rows = slice(array.offset, array.offset + len(array))
    values = np.frombuffer(data, kind, rows.stop)[rows]
    if not array.null_count:
        return values
    return np.where(
        np.unpackbits(np.frombuffer(validity, np.uint8), bitorder="little")[rows], values, empty
    )


class _FirstLines(Sequence[int]):
    """Where each distinct cell first occurs, worked out only for an error message."""

    def __init__(self, frame: Frame, codes: NDArray[Any], cells: Sequence[Any]) -> None:
        self._lines, self._codes, self._count = frame.table.lines, codes, len(cells)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, place: Any) -> Any:
        return int(self._lines[int(np.argmax(self._codes == place))])


def name_of(column: Column, names: Sequence[str]) -> str | None:
    by_key = {header_key(name): name for name in reversed(names)}
    return next((by_key[key] for key in keys_of(column.names) if key in by_key), None)


def is_sane_span(first_ordinal: int, last_ordinal: int) -> bool:
    return FIRST_DAY.toordinal() <= first_ordinal <= last_ordinal <= LAST_DAY.toordinal()

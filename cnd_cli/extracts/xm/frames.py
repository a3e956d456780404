"""Columns as arrays: straight from Arrow where a file is tidy, else through the common reader."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnd_cli.core.calendar import FIRST_DAY, LAST_DAY
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Column
from cnd_cli.extracts import limits
from cnd_cli.extracts.tabular import parquet
from cnd_cli.extracts.tabular.header import header_key, keys_of
from cnd_cli.extracts.tabular.table import Origin, Table
from cnd_cli.extracts.xm import stored
from cnd_cli.extracts.xm.download import Download

_BATCH_CELLS = 4_000_000
_EPOCH_HOURS = date(1970, 1, 1).toordinal() * 24
_FIRST, _LAST = FIRST_DAY.toordinal(), LAST_DAY.toordinal()
_PER_SECOND = {"milliseconds": 10**3, "microseconds": 10**6, "nanoseconds": 10**9}
_HOLDS_NUMBERS = re.compile(r"Values_Hour|Value$|Valor$|Generacion")
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d")
# Below this, the common reader is quick enough, and it forgives more.
_LARGE_TEXT_BYTES = limits.MIB // 2


@dataclass(frozen=True)
class Frame:
    """Rows of any table. Times are hours: 24 × the day's ordinal, plus the hour."""

    table: Table

    def has(self, column: Column) -> bool:
        return self.table.has(column.names)

    def coded(self, column: Column) -> tuple[list[Any], NDArray[Any]]:
        """The distinct values, and each row's place among them."""
        places: dict[Any, int] = {}
        codes = [places.setdefault(value, len(places)) for value in self._values(column)]
        return list(places), np.array(codes, np.int32)

    def _values(self, column: Column) -> list[Any]:
        return self.table.read(column, daily=True)[0]

    def hours(self, column: Column) -> NDArray[Any]:
        moments, codes = self.coded(column)
        hours = [moment.toordinal() * 24 + getattr(moment, "hour", 0) for moment in moments]
        return np.array(hours, np.int64).take(codes)

    def numbers(self, column: Column) -> NDArray[Any]:
        return np.array([np.nan if v is None else float(v) for v in self._values(column)])

    def lines(self, rows: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(self.table.lines, np.int32).take(rows)


@dataclass(frozen=True)
class _ArrowFrame(Frame):
    """`table` has only the names and the lines; the cells stay in `batch`."""

    batch: Any

    def has(self, column: Column) -> bool:
        return _name_of(column, self.table.names) is not None

    def _array(self, column: Column) -> Any:
        name = _name_of(column, self.table.names)
        if name is None:
            raise InputError(f"{self.table.origin.file}: there is no column {column.header}.")
        return self.batch.column(self.table.names.index(name))

    def _encoded(self, column: Column) -> tuple[Any, NDArray[Any]]:
        """An empty cell's place is one past the end of the dictionary."""
        array = self._array(column)
        array = array if hasattr(array, "dictionary") else array.dictionary_encode()
        codes = array.indices.to_numpy(zero_copy_only=False)
        if array.null_count:
            codes = np.nan_to_num(codes, nan=len(array.dictionary)).astype(np.int64)
        return array.dictionary, codes

    def coded(self, column: Column) -> tuple[list[Any], NDArray[Any]]:
        import pyarrow as pa

        dictionary, codes = self._encoded(column)
        if getattr(dictionary.type, "unit", "") == "ns":
            # Nanoseconds would bring in pandas.
            dictionary = dictionary.cast(pa.timestamp("us", dictionary.type.tz), safe=False)
        cells = [*dictionary.to_pylist(), *[None] * bool(self._array(column).null_count)]
        small = Table(self.table.origin, [column.header], [cells], _FirstLines(self, codes, cells))
        return replace(small, delimiter=",").read(column, daily=True)[0], codes

    def hours(self, column: Column) -> NDArray[Any]:
        import pyarrow as pa

        array = self._array(column)
        encoded = hasattr(array, "dictionary")
        values = array.dictionary if encoded else array
        is_number = pa.types.is_integer(values.type) or pa.types.is_floating(values.type)
        if array.null_count or is_number or getattr(values.type, "tz", None):
            return super().hours(column)
        try:
            seconds = values.cast(pa.timestamp("s")).cast(pa.int64()).to_numpy()
        except pa.ArrowException:
            return super().hours(column)
        hours: NDArray[Any] = seconds // 3600 + _EPOCH_HOURS
        if not _FIRST <= hours.min() // 24 <= hours.max() // 24 <= _LAST:
            return super().hours(column)
        return hours[array.indices.to_numpy()] if encoded else hours

    def numbers(self, column: Column) -> NDArray[Any]:
        import pyarrow as pa

        array = self._array(column)
        if pa.types.is_floating(array.type) or pa.types.is_integer(array.type):
            return np.asarray(array.to_numpy(zero_copy_only=False), np.float64)
        if array.null_count == len(array):
            return np.full(len(array), np.nan)
        values, codes = self.coded(column)
        return np.array([np.nan if value is None else float(value) for value in values]).take(codes)

    def lines(self, rows: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(rows + self.table.lines[0], np.int32)


class _FirstLines(Sequence[int]):
    """Where each distinct cell first occurs, worked out only for an error message."""

    def __init__(self, frame: Frame, codes: NDArray[Any], cells: Sequence[Any]) -> None:
        self._start, self._codes, self._count = frame.table.lines[0], codes, len(cells)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, place: Any) -> Any:
        return self._start + int(np.argmax(self._codes == place))


class Block(NamedTuple):
    """Rows that can be read apart from the others, and the ordinals of the days they may hold."""

    days: set[int]
    frames: Callable[[], Iterable[Frame]]


def blocks(found: Download, time: Column, columns: Sequence[Column]) -> list[Block]:
    names = [name for column in columns if (name := _name_of(column, found.header.names))]
    if found.file.kind == "parquet":
        return _row_groups(found, time, names)
    frames = _tidy_text(found, names) or [Frame(found.table)] * bool(found.table.lines)
    return [Block(_days_in([frame], time), partial(list, [frame])) for frame in frames]


def _name_of(column: Column, names: Sequence[str]) -> str | None:
    by_key = {header_key(name): name for name in reversed(names)}
    return next((by_key[key] for key in keys_of(column.names) if key in by_key), None)


def _days_in(frames: Iterable[Frame], time: Column) -> set[int]:
    return {day for frame in frames for day in np.unique(frame.hours(time) // 24).tolist()}


def _frames(origin: Origin, batches: Iterable[Any], line: int) -> Iterator[Frame]:
    for batch in batches:
        if len(batch):
            lines = range(line, line := line + len(batch))
            yield _ArrowFrame(Table(origin, batch.schema.names, [], lines), batch)


def _tidy_text(found: Download, names: list[str]) -> list[Frame] | None:
    """A long CSV just as pandas writes it. Anything else is left to the common reader."""
    file = found.file
    if file.kind != "text" or found.header.line != 1:
        return None
    if file.path.stat().st_size < _LARGE_TEXT_BYTES:
        return None
    import pyarrow as pa
    from pyarrow import csv

    file.check_size(limits.MAX_FILE_BYTES, "any file")
    text = pa.dictionary(pa.int32(), pa.string())
    kinds = {name: pa.float64() if _HOLDS_NUMBERS.match(name) else text for name in names}
    options = csv.ConvertOptions(include_columns=names, column_types=kinds)
    try:
        with file.path.open("rb") as source:
            reader = csv.open_csv(source, csv.ReadOptions(block_size=2**24), None, options)
            return list(_frames(file.origin, reader, 2))
    except (pa.ArrowException, OSError, UnicodeError):
        return None


def _row_groups(found: Download, time: Column, names: list[str]) -> list[Block]:
    name = _name_of(time, names)
    with parquet.opened(found.file.path, found.file.name) as file:
        about = file.metadata
        if stored.FORMAT_COLUMN in found.header.names:
            marks = file.read([stored.FORMAT_COLUMN]).column(0).unique().to_pylist()
            for mark in marks:
                stored.check_format(found.file.name, mark)
        position = [about.schema.column(n).path for n in range(about.num_columns)].index(name)
        found_blocks, line = [], 1
        for number in range(about.num_row_groups):
            group = about.row_group(number)
            read = partial(_read_group, found, about, number, line)
            days = _stated_days(group.column(position).statistics)
            found_blocks.append(Block(days or _days_in(read([name]), time), partial(read, names)))
            line += group.num_rows
    return found_blocks


def _stated_days(statistics: Any) -> set[int] | None:
    """A row group's days by its footer, where that holds real dates or ISO text."""
    if statistics is None or not statistics.has_min_max or statistics.null_count:
        return None
    kind = statistics.logical_type
    if kind.type == "TIMESTAMP":
        per_day = 86_400 * next(n for unit, n in _PER_SECOND.items() if unit in str(kind))
        raws = (statistics.min_raw, statistics.max_raw)
        ends = [raw // per_day + _EPOCH_HOURS // 24 for raw in raws]
        # A zone can move an hour to the day before.
        ends[0] -= "isAdjustedToUTC=true" in str(kind)
    else:
        texts = [_ISO_DAY.match(str(end)) for end in (statistics.min, statistics.max)]
        try:
            ends = [date.fromisoformat(text[0] if text else "").toordinal() for text in texts]
        except ValueError:
            return None
    is_sane = _FIRST <= ends[0] <= ends[1] <= _LAST and ends[1] - ends[0] < 15_000
    return set(range(ends[0], ends[1] + 1)) if is_sane else None


def _read_group(
    found: Download, about: Any, number: int, line: int, names: list[Any]
) -> Iterator[Frame]:
    import pyarrow.parquet

    path = found.file.path
    with parquet.opened(path, found.file.name), path.open("rb") as source:
        file = pyarrow.parquet.ParquetFile(source, metadata=about, read_dictionary=names)
        batches = file.iter_batches(_BATCH_CELLS // len(names), [number], names)
        yield from _frames(found.file.origin, batches, line)

"""A long table as blocks of known days, so that only those asked for need be read."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial, reduce
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cnd_cli.core.schema import Column
from cnd_cli.extracts import limits
from cnd_cli.extracts.tabular import parquet
from cnd_cli.extracts.tabular.origin import TableOrigin
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.xm import fetched_files
from cnd_cli.extracts.xm.plants.arrays import (
    EPOCH_HOURS,
    UNDATED,
    ArrowFrame,
    Frame,
    as_numpy,
    is_sane_span,
    name_of,
)
from cnd_cli.extracts.xm.table import XmTable
from cnd_cli.translation.messages import tr

_BATCH_CELLS = 2_000_000
_PER_SECOND = {"milliseconds": 10**3, "microseconds": 10**6, "nanoseconds": 10**9}
_HOLDS_NUMBERS = re.compile(r"Values_Hour|Value$|Valor$|Generacion|CapEfectiva")
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d")
# A footer that claims more days than this has a stray date, and the column itself is read.
_MOST_STATED_DAYS = 15_000
# Below this, the common reader is quick enough, and it forgives more.
_LARGE_TEXT_BYTES = limits.MIB // 2


class Block(NamedTuple):
    """Days are ordinals. `frames` gives at least the rows of the days that it is asked for."""

    days: set[int]
    frames: Callable[[range], Iterable[Frame]]


def blocks(found: XmTable, time: Column, columns: Sequence[Column]) -> list[Block]:
    """A row with no date may be of any day, so its block is read for all of them."""
    listed = _blocks(found, time, columns)
    if undated := [block for block in listed if UNDATED in block.days]:
        every_day = set[int]().union(*(block.days for block in listed)) - {UNDATED}
        if not every_day:
            for frame in undated[0].frames(range(0)):
                # Raises the row's error.
                frame.hours(time)
        return [b._replace(days=every_day) if UNDATED in b.days else b for b in listed]
    return listed


def _blocks(found: XmTable, time: Column, columns: Sequence[Column]) -> list[Block]:
    names = [name for column in columns if (name := name_of(column, found.header.names))]
    if found.file.kind == "parquet":
        return list(_row_groups(found, time, names))
    frames = _tidy_text(found, names) or [Frame(found.table)] * bool(found.table.lines)
    return [Block(_days_in([frame], time), partial(_whole, frame)) for frame in frames]


def _whole(frame: Frame, wanted: range) -> list[Frame]:
    return [frame]


def _days_in(frames: Iterable[Frame], time: Column) -> set[int]:
    return {day for frame in frames for day in np.unique(frame.hours(time, {}) // 24).tolist()}


def _frames(
    origin: TableOrigin,
    batches: Iterable[Any],
    line: int,
    choose: Callable[[Any], Any] | None = None,
) -> Iterator[Frame]:
    for batch in batches:
        lines: Any = np.arange(line, line := line + len(batch), dtype=np.int32)
        if choose:
            rows = choose(batch)
            batch, lines = batch.take(rows), lines[as_numpy(rows, "int64") if len(rows) else []]
        if len(batch):
            batch.validate(full=True)
            yield ArrowFrame(TypedTable(origin, batch.schema.names, [], lines), batch)


def _tidy_text(found: XmTable, names: list[str]) -> list[Frame] | None:
    """A long CSV just as pandas writes it. Anything else is left to the common reader."""
    file = found.file
    is_plain = file.kind == "text" and found.header.line == 1
    if not is_plain or file.path.stat().st_size < _LARGE_TEXT_BYTES:
        return None
    import pyarrow as pa
    from pyarrow import csv

    file.check_size(limits.MAX_FILE_BYTES, tr("any file"))
    text = pa.dictionary(pa.int32(), pa.string())
    kinds = {name: pa.float64() if _HOLDS_NUMBERS.match(name) else text for name in names}
    options = csv.ConvertOptions(include_columns=names, column_types=kinds)
    try:
        if _leaves_a_quote_open(file.path):
            return None
        with file.path.open("rb") as source:
            reader = csv.open_csv(source, csv.ReadOptions(block_size=2**24), None, options)
            return list(_frames(file.origin, reader, 2))
    except (pa.ArrowException, OSError, UnicodeError):
        return None


def _leaves_a_quote_open(path: Path) -> bool:
    """Arrow would take the rows after it for one cell, and say nothing."""
    with path.open("rb") as source:
        has_quotes = any(b'"' in block for block in iter(partial(source.read, limits.MIB), b""))
        source.seek(0)
        return has_quotes and any(line.count(b'"') % 2 for line in source)


@dataclass(frozen=True)
class _RowGroup:
    found: XmTable
    footer: Any
    number: int
    first_line: int

    def frames(self, names: list[str], text_time: str | None, wanted: range) -> Iterator[Frame]:
        """`text_time` is a column of ISO text too varied for a dictionary, to be sifted first."""
        import pyarrow.parquet

        file = self.found.file
        coded = [name for name in names if name != text_time]
        choose = partial(_rows_of_years, text_time, wanted) if text_time else None
        with parquet.opened(file.path, file.name), file.path.open("rb") as source:
            reader = pyarrow.parquet.ParquetFile(
                source, metadata=self.footer, read_dictionary=coded
            )
            batches = reader.iter_batches(_BATCH_CELLS // len(names), [self.number], names)
            yield from _frames(file.origin, batches, self.first_line, choose)


def _rows_of_years(name: str, wanted: range, batch: Any) -> Any:
    from pyarrow import compute

    years = range(date.fromordinal(wanted[0]).year, date.fromordinal(wanted[-1]).year + 1)
    masks = (compute.starts_with(batch.column(name), str(year)) for year in years)
    return compute.indices_nonzero(reduce(compute.or_, masks))


def _row_groups(found: XmTable, time: Column, names: list[str]) -> Iterator[Block]:
    name = name_of(time, names)
    assert name
    with parquet.opened(found.file.path, found.file.name) as file:
        footer, line = file.metadata, 1
        if fetched_files.FORMAT_COLUMN in found.header.names:
            for mark in file.read([fetched_files.FORMAT_COLUMN]).column(0).unique().to_pylist():
                fetched_files.check_format(found.file.name, mark)
        position = [footer.schema.column(n).path for n in range(footer.num_columns)].index(name)
        is_text = "string" in str(file.schema_arrow.field(name).type).split("<")[0]
        for number in range(footer.num_row_groups):
            group = _RowGroup(found, footer, number, line)
            chunk = footer.row_group(number).column(position)
            line += chunk.num_values
            days = _stated_days(chunk.statistics)
            # A dictionary takes a byte or two for each row; the text itself, ten or more.
            sift = days and is_text and chunk.total_uncompressed_size > 5 * chunk.num_values
            yield Block(
                days or _days_in(group.frames([name], None, range(0)), time),
                partial(group.frames, names, name if sift else None),
            )


def _stated_days(statistics: Any) -> set[int] | None:
    """A row group's days by its footer, where that holds real dates or ISO text."""
    if statistics is None or not statistics.has_min_max or statistics.null_count:
        return None
    kind = statistics.logical_type
    if kind.type == "TIMESTAMP":
        per_day = 86_400 * next(n for unit, n in _PER_SECOND.items() if unit in str(kind))
        raws = (statistics.min_raw, statistics.max_raw)
        first, last = (raw // per_day + EPOCH_HOURS // 24 for raw in raws)
        # A zone can move an hour to the day before.
        first -= "isAdjustedToUTC=true" in str(kind)
    else:
        texts = [_ISO_DAY.match(str(end)) for end in (statistics.min, statistics.max)]
        try:
            first, last = (date.fromisoformat(t[0] if t else "").toordinal() for t in texts)
        except ValueError:
            return None
    is_sane = is_sane_span(first, last) and last - first < _MOST_STATED_DAYS
    return set(range(first, last + 1)) if is_sane else None

"""Parquet files. pyarrow is imported only when DATA has one."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.extracts import limits
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.origin import TableOrigin, damage
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.messages import tr


@contextmanager
def opened(path: Path, name: str) -> Iterator[Any]:
    """A `pyarrow.parquet.ParquetFile`. Damage met inside the block becomes our own error."""
    import pyarrow
    import pyarrow.parquet

    try:
        with path.open("rb") as file:
            yield pyarrow.parquet.ParquetFile(file)
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError, KeyError) as error:
        raise InputError(
            "{name}: not a readable Parquet file ({why}). Save it again.",
            name=name,
            why=damage(error),
        ) from None


def header(path: Path, origin: TableOrigin) -> Header:
    with opened(path, origin.file) as file:
        names = list(file.schema_arrow.names)
    return Header(names, lambda: _table(path, origin))


def _table(path: Path, origin: TableOrigin) -> TypedTable:
    with opened(path, origin.file) as file:
        footer = file.metadata
        limits.check_shape(origin.file, footer.num_rows, footer.num_columns)
        unpacked = sum(footer.row_group(n).total_byte_size for n in range(footer.num_row_groups))
        limits.check_bytes(
            origin.file, unpacked, limits.MAX_UNPACKED_BYTES, tr("an unpacked table")
        )
        table = file.read(use_threads=False)
        columns = [_cells(column) for column in table.columns]
    return TypedTable(origin, table.column_names, columns, range(1, table.num_rows + 1), ",")


def _cells(column: Any) -> list[Any]:
    import pyarrow
    from pyarrow import types

    if types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if types.is_binary(column.type) or types.is_large_binary(column.type):
        # Older writers do not mark their text as text.
        column = column.cast(pyarrow.large_string())
    elif types.is_float32(column.type):
        # Through its shortest text, so that 74.52 does not become 74.519997.
        column = column.cast(pyarrow.string()).cast(pyarrow.float64())
    elif types.is_timestamp(column.type) and column.type.unit == "ns":
        # Nanoseconds would bring in pandas.
        column = column.cast(pyarrow.timestamp("us", column.type.tz), safe=False)
    cells: list[Any] = column.to_pylist()
    if types.is_floating(column.type):
        return [cell if cell == cell else None for cell in cells]
    return list(map(str, cells)) if types.is_nested(column.type) else cells

"""Sizes past which a file is refused. They stand far above real use."""

from cnd_cli.core.errors import InputError
from cnd_cli.translation.text import Text

MIB = 2**20
MAX_FILE_BYTES = 2048 * MIB
MAX_TEXT_BYTES = 128 * MIB
MAX_WORKBOOK_BYTES = 64 * MIB
MAX_UNPACKED_BYTES = 256 * MIB
MAX_ROWS = 3_000_000
MAX_CELLS = 20_000_000
MAX_NAME_LETTERS = 300
# A header is looked for in this many rows, within this many bytes.
HEAD_ROWS = 60
HEAD_BYTES = 64 * 1024


def check_bytes(name: str, size: int, limit: int, what: Text) -> None:
    if size > limit:
        raise InputError(
            "{name}: {mib:,.0f} MiB is over the limit of {most:,} MiB for {what}. Split it by "
            "year, or save it as Parquet.",
            name=name,
            mib=size / MIB,
            most=limit // MIB,
            what=what,
        )


def check_shape(name: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            "{name}: {rows:,} rows by {columns:,} columns is over the limit of {most:,} rows or "
            "{other_most:,} cells for a table. Remove stray cells, or split it by year.",
            name=name,
            rows=rows,
            columns=columns,
            most=MAX_ROWS,
            other_most=MAX_CELLS,
        )

"""Sizes past which a file is refused. They stand far above real use."""

from cnd_cli.core.errors import InputError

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


def check_bytes(name: str, size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(
            f"{name}: {size / MIB:,.0f} MiB is over the limit of {limit // MIB:,} MiB for {what}. "
            "Split it by year, or save it as Parquet."
        )


def check_shape(name: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{name}: {rows:,} rows by {columns:,} columns is over the limit of {MAX_ROWS:,} rows "
            f"or {MAX_CELLS:,} cells for a table. Remove stray cells, or split it by year."
        )

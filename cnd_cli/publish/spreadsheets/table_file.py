"""Flat rows as a CSV, Parquet or XLSX file, chosen by the file's extension."""

import io
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from cnd_cli.core.errors import UsageError
from cnd_cli.core.files import write_atomically
from cnd_cli.core.serialise import csv_text, json_text
from cnd_cli.publish.spreadsheets.workbook import flat_xlsx

Rows = Sequence[Mapping[str, Any]]


def plain_columns(rows: Rows) -> dict[str, list[Any]]:
    """By column, with floats for decimals and plain text for levels."""

    def plain(value: Any) -> Any:
        if isinstance(value, Decimal):
            return float(value)
        return str(value) if isinstance(value, str) else value

    return {key: [plain(row[key]) for row in rows] for key in (rows[0] if rows else ())}


def _parquet(rows: Rows) -> bytes:
    import pyarrow
    import pyarrow.parquet

    out = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table(plain_columns(rows)), out)
    return out.getvalue()


_ENCODERS: dict[str, Callable[[Rows], bytes]] = {
    ".csv": lambda rows: csv_text(rows).encode(),
    ".parquet": _parquet,
    ".xlsx": flat_xlsx,
    ".json": lambda rows: json_text(rows).encode(),
}


def table_writer(path: Path) -> Callable[[Rows], None]:
    """Checks the name at once, so that a wrong one fails before the work."""
    encode = _ENCODERS.get(path.suffix.lower())
    if encode is None:
        raise UsageError(
            "--output {path}: end its name with {endings}.", path=path, endings=", ".join(_ENCODERS)
        )
    return lambda rows: write_atomically(path, encode(rows))

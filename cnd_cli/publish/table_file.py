"""Flat rows as a CSV, Parquet or XLSX file, chosen by the file's extension."""

import io
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from cnd_cli.core.errors import UsageError
from cnd_cli.core.files import write_atomically
from cnd_cli.core.serial import csv_text, json_text

Rows = Sequence[Mapping[str, Any]]
# A fixed date, so that the same rows give the same bytes.
_CREATED = datetime(2000, 1, 1)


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


def _xlsx(rows: Rows) -> bytes:
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        sheet = book.add_worksheet()
        bold, as_date = (
            book.add_format({"bold": True}),
            book.add_format({"num_format": "dd/mm/yyyy"}),
        )
        sheet.freeze_panes(1, 1)
        for column, (name, values) in enumerate(plain_columns(rows).items()):
            sheet.set_column(column, column, max(13, len(name) + 2))
            sheet.write_string(0, column, name, bold)
            for line, value in enumerate(values, 1):
                if isinstance(value, str):
                    sheet.write_string(line, column, value)
                elif value is not None:
                    sheet.write(line, column, value, as_date if isinstance(value, date) else None)
    return out.getvalue()


_ENCODERS: dict[str, Callable[[Rows], bytes]] = {
    ".csv": lambda rows: csv_text(rows).encode(),
    ".parquet": _parquet,
    ".xlsx": _xlsx,
    ".json": lambda rows: json_text(rows).encode(),
}


def table_writer(path: Path) -> Callable[[Rows], None]:
    """Checks the name at once, so that a wrong one fails before the work."""
    encode = _ENCODERS.get(path.suffix.lower())
    if encode is None:
        raise UsageError(f"--output {path}: end its name with {', '.join(_ENCODERS)}.")
    return lambda rows: write_atomically(path, encode(rows))

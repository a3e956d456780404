"""Tables that a user edits in a spreadsheet and puts back in DATA."""

import csv
import io
import locale
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from cnd_cli.core.errors import UsageError
from cnd_cli.core.read_options import DecimalMark
from cnd_cli.core.serialise import csv_cell
from cnd_cli.publish.spreadsheets.workbook import flat_xlsx

Rows = Sequence[Mapping[str, Any]]


def regional_mark() -> DecimalMark:
    """The decimal mark of the user's regional settings, which Excel follows when it opens a CSV."""
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        locale.setlocale(locale.LC_NUMERIC, "")
        comma = locale.localeconv()["decimal_point"] == ","
    except locale.Error:
        comma = False
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)
    return DecimalMark.COMMA if comma else DecimalMark.POINT


def _csv(rows: Rows, mark: DecimalMark) -> bytes:
    comma = mark is DecimalMark.COMMA

    def cell(value: object) -> str:
        text = csv_cell(value)
        return text.replace(".", ",") if comma and isinstance(value, Decimal) else text

    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if comma else ",")
    writer.writerow(rows[0])
    writer.writerows([cell(value) for value in row.values()] for row in rows)
    # ASCII reads the same in every code page, and needs no byte-order mark.
    return out.getvalue().encode("ascii")


def table_bytes(rows: Rows, path: Path, sheet_name: str, mark: DecimalMark | None) -> bytes:
    """Dates and numbers, as the CSV or the workbook that `path` names."""
    if path.suffix.lower() == ".xlsx":
        return flat_xlsx(rows, sheet_name)
    if path.suffix.lower() != ".csv":
        raise UsageError(
            "Cannot tell what to write as {path}. End its name in .csv or .xlsx.", path=path
        )
    return _csv(rows, mark or regional_mark())


def is_taken(path: Path, content: bytes) -> bool:
    """Whether writing there would lose something."""
    return path.is_dir() or (path.exists() and path.read_bytes() not in (b"", content))


def refuse_to_replace(files: Mapping[Path, bytes], force: bool) -> None:
    for path, content in files.items():
        if path.is_dir():
            raise UsageError("{path} is a folder. Give another --output.", path=path)
        if not force and is_taken(path, content):
            raise UsageError(
                "{path} exists, with other content, so nothing was written. "
                "Give another --output, or --force to replace it.",
                path=path,
            )


def is_inside(path: Path, folder: Path) -> bool:
    return path.resolve().is_relative_to(folder.resolve())

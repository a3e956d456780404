"""Results as JSON and CSV text, the same for the terminal and for the archive."""

import csv
import io
import json
from collections.abc import Iterable, Mapping
from dataclasses import fields
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.translation.messages import as_text
from cnd_cli.translation.text import Text, printable

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\n")


class _English(str):
    """A plain string to programs, from which the terminal can still get the Spanish."""

    text: Text


def english(warnings: Iterable[Text]) -> list[str]:
    """The `warnings` list of a JSON object."""
    listed: list[str] = []
    for warning in warnings:
        words = _English(warning.en)
        words.text = warning
        listed.append(words)
    return listed


def message_of(warning: Text | str) -> Text:
    """An item of a `warnings` list, in both languages again."""
    return warning.text if isinstance(warning, _English) else as_text(warning)


def dated_json(row: Any) -> dict[str, Any]:
    """A dataclass whose fields are its JSON keys, but for `day`, which is `date`."""
    return {"date" if f.name == "day" else f.name: getattr(row, f.name) for f in fields(row)}


def _json_value(value: object) -> object:
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, Text):
        return value.en
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} has no JSON form")


def json_text(payload: object, ascii_only: bool = False) -> str:
    """JSON in which decimals are numbers, dates are ISO text and messages are in English."""
    text = json.dumps(
        payload, default=_json_value, indent=2, ensure_ascii=ascii_only, allow_nan=False
    )
    return text + "\n"


def csv_cell(value: object) -> str:
    """One cell. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, str | Text):
        text = printable(str(value))
        return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
    return str(value)


def csv_text(rows: Iterable[Mapping[str, Any]]) -> str:
    """Rows as CSV, under a header of every key that any of them has."""
    listed = list(rows)
    header = list(dict.fromkeys(key for row in listed for key in row))
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    if header:
        writer.writerow(map(csv_cell, header))
    writer.writerows([csv_cell(row.get(key)) for key in header] for row in listed)
    return out.getvalue()

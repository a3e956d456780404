"""The rows and rules that a publication used, in a form that later releases can read.

Values are stored under their fields' names, and take their types from the reader's catalogue.
"""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.sent import SENT
from cnd_cli.core.dataset import Usage
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Parameter, Rules, Value
from cnd_cli.core.schema import Extract
from cnd_cli.outlook.result import KEPT_OUTLOOK
from cnd_cli.publish.archive.records import ARCHIVE_FORMAT_VERSION, InputTable, sha256
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.translation.text import Text

Tables = dict[Extract[Any], list[Any]]
# Many times what one document keeps, and a few megabytes.
_MOST_ENCODED_ROWS = 20_000


def tables_used(usage: Usage) -> Tables:
    """In one order, whatever the order of reading."""
    return {
        extract: [
            row
            for day in sorted(usage[extract], key=lambda day: day or date.min)
            for row in usage[extract][day]
        ]
        for extract in sorted(usage, key=lambda extract: extract.name)
    }


def _as_text(value: object) -> object:
    if isinstance(value, (Decimal, date)):
        return str(value)
    if isinstance(value, Text):
        return value._asdict()
    raise TypeError(f"{type(value).__name__} cannot be kept")


_line = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode


def _by_lines(opening: str, items: list[str], closing: str) -> str:
    """JSON with an item to a line: small, and easy to search and compare."""
    return "\n".join([opening, *([",\n".join(items)] if items else []), closing])


def _without(row: Sequence[Any], unused: Collection[int]) -> Sequence[Any]:
    """Less the added columns that no row of its table fills."""
    return [value for n, value in enumerate(row) if n not in unused] if unused else row


def _plain(row: Sequence[Any]) -> str:
    return _line([v.normalize() if isinstance(v, Decimal) else v for v in row[:-1]])


class RowEncoder:
    """Encodes a row once, since the documents of one command keep mostly the same rows."""

    def __init__(self) -> None:
        # By a row's identity, as equal rows can be written differently: 1.0 and 1.00.
        self._known: dict[tuple[int, frozenset[int]], tuple[str, str, Any]] = {}

    def lines(self, extract: Extract[Any], rows: list[Any]) -> list[tuple[str, str, Any]]:
        """Each row as it is kept, its values as they are hashed, and the row itself."""
        if len(self._known) > _MOST_ENCODED_ROWS:
            self._known.clear()
        unused, known = frozenset(extract.unused(rows)), self._known
        for row in rows:
            if (id(row), unused) not in known:
                cells = _without(row, unused)
                known[id(row), unused] = _line(cells), _plain(cells), row
        return [known[id(row), unused] for row in rows]


def inputs_bytes(tables: Tables, encoder: RowEncoder | None = None) -> bytes:
    lines = (encoder or RowEncoder()).lines

    def part(extract: Extract[Any]) -> str:
        fields = _line(_without(extract.fields, extract.unused(tables[extract])))
        rows = [kept for kept, _, _ in lines(extract, tables[extract])]
        return _by_lines(f'{_line(extract.name)}:{{"fields":{fields},"rows":[', rows, "]}")

    parts = list(map(part, tables))
    opening = f'{{"format_version":{ARCHIVE_FORMAT_VERSION},"tables":{{'
    return _by_lines(opening, parts, "}}\n").encode()


def input_hashes(tables: Tables, encoder: RowEncoder | None = None) -> dict[str, InputTable]:
    lines = (encoder or RowEncoder()).lines

    def digest(extract: Extract[Any]) -> str:
        values = ",".join(plain for _, plain, _ in lines(extract, tables[extract]))
        return sha256(f"[{values}]".encode())

    return {e.name: InputTable(rows=len(rows), sha256=digest(e)) for e, rows in tables.items()}


@cache
def _reader(hint: Any) -> Callable[[Any], Any]:
    """From a value's JSON form to the type that a record declares."""
    origin, parts = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        inner = _reader(next(part for part in parts if part is not NoneType))
        return lambda raw: None if raw is None else inner(raw)
    if origin is tuple and parts[-1] is Ellipsis:
        return lambda raw: tuple(map(_reader(parts[0]), raw))
    if origin is tuple:
        return lambda raw: tuple(_reader(p)(item) for p, item in zip(parts, raw, strict=True))
    if hint is Text:
        return lambda raw: Text(**raw)
    if hint in (date, datetime):
        return lambda raw: hint.fromisoformat(raw)
    if hasattr(hint, "_fields"):
        readers = [_reader(part) for part in get_type_hints(hint).values()]
        return lambda raw: hint(*(read(item) for read, item in zip(readers, raw, strict=False)))
    if hint is Decimal or issubclass(hint, Enum):
        return lambda raw: hint(raw)
    return lambda raw: raw


def _records(extract: Extract[Any], table: Mapping[str, Any]) -> list[Any]:
    hints = get_type_hints(extract.record)
    kept = {
        name: (n, _reader(hints[name])) for n, name in enumerate(table["fields"]) if name in hints
    }
    # A field that a later release added takes its default, or None where that is allowed.
    added = {name: None for name, hint in hints.items() if NoneType in get_args(hint)}
    added |= extract.record._field_defaults
    if lacking := [name for name in hints if name not in kept and name not in added]:
        raise InputError(
            "The kept rows of {table} lack {fields}, which this cnd needs.",
            table=extract.name,
            fields=", ".join(lacking),
        )
    return [
        extract.record(**added | {name: read(row[n]) for name, (n, read) in kept.items()})
        for row in table["rows"]
    ]


def read_inputs(content: bytes) -> Tables:
    """A table that the catalogue no longer has is one that no rule reads."""
    known = CATALOGUE | SENT | {KEPT_OUTLOOK.name: KEPT_OUTLOOK}
    return {
        known[name]: _records(known[name], table)
        for name, table in json.loads(content)["tables"].items()
        if name in known
    }


def _rule_set(rules: Rules, base: Rules | None) -> str:
    parameters = [
        f"{_line(name)}:{_line({'reference': own.reference, 'values': own.values})}"
        for name, own in sorted(rules.parameters.items())
        if base is None or base.parameters[name] != own
    ]
    return _by_lines(f'{{"name":{_line(rules.name)},"parameters":{{', parameters, "}}")


def rules_bytes(rules: Rules) -> bytes:
    other = _rule_set(rules.compare_with, rules) if rules.compare_with else "null"
    return (
        f'{{"format_version":{ARCHIVE_FORMAT_VERSION},\n"rules":{_rule_set(rules, None)},\n'
        f'"compare_with":{other}}}\n'
    ).encode()


def _rule_value(parameter: Parameter, raw: Any) -> Value:
    value: Value = raw
    if isinstance(raw, list):
        value = tuple(raw)
    elif raw is not None and parameter.type.startswith("decimal"):
        value = Decimal(raw)
    elif parameter.type == "date":
        value = date.fromisoformat(raw)
    return value


def _restored(kept: Mapping[str, Any], base: Rules) -> Rules:
    parameters = dict(base.parameters)
    for name in parameters.keys() & kept["parameters"].keys():
        entry, parameter = kept["parameters"][name], parameters[name]
        values = tuple(
            (date.fromisoformat(start), _rule_value(parameter, raw))
            for start, raw in entry["values"]
        )
        parameters[name] = replace(parameter, values=values, reference=entry["reference"])
    return Rules(kept["name"], parameters)


def read_rules(content: bytes) -> Rules:
    """A parameter that a later release added takes that release's default."""
    kept = json.loads(content)
    rules = _restored(kept["rules"], load_rules())
    other = _restored(kept["compare_with"], rules) if kept["compare_with"] else None
    return replace(rules, compare_with=other)

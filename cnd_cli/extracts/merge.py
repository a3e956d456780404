"""One table from many files: equal repeats dropped, later versions kept, conflicts refused."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache
from operator import itemgetter, lt
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import Fault
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Blank, Extract, Kind, Source
from cnd_cli.extracts.tabular.ranks import outranks
from cnd_cli.translation.messages import formula, joined, tr
from cnd_cli.translation.text import Text, quoted

_TYPED_KINDS = set(Kind) - {Kind.TEXT}


def _comparable(value: Any) -> Any:
    return name_key(value) if isinstance(value, str) else value


def _key_of(extract: Extract[Any]) -> Callable[[Any], Any]:
    positions = [extract.fields.index(name) for name in extract.key]
    columns = [extract.columns[n] for n in positions if n < len(extract.columns)]
    if columns and all(c.kind in _TYPED_KINDS and c.blank is not Blank.NONE for c in columns):
        return itemgetter(*positions)
    comparable = cache(_comparable)
    # Paired with a flag, so that None sorts first without being compared.
    return lambda row: tuple((row[n] is not None, comparable(row[n])) for n in positions)


def merged(
    extract: Extract[Any], rows: list[Any], set_aside: Callable[[Fault], None] | None = None
) -> list[Any]:
    """The rows in key order, one for each key. A conflict is set aside, or else is an error."""
    key_of = _key_of(extract)
    keys = list(map(key_of, rows))
    if all(map(lt, keys, keys[1:])):
        return rows
    chosen: dict[Any, Any] = {}
    repeats: dict[Any, list[Any]] = {}
    for key, row in zip(keys, rows, strict=True):
        first = chosen.setdefault(key, row)
        if first is not row:
            repeats.setdefault(key, [first]).append(row)
    for key, rivals in repeats.items():
        try:
            chosen[key] = _settled(extract, rivals)
        except InputError as error:
            if set_aside is None:
                raise
            # The fault is of no one file.
            fault = Fault.of_row(error.text, chosen.pop(key)._replace(source=Source("")))
            set_aside(replace(fault, known={**fault.known, "rivals": _latest(rivals)}))
    return [chosen[key] for key in sorted(chosen)]


def is_superseded(extract: Extract[Any], fault: Fault, rivals: Sequence[Any]) -> bool:
    """Whether one of these rows is a later version of the bad one."""
    source = fault.known.get("source")
    key = [_comparable(fault.known.get(name)) for name in extract.key]
    return source is not None and any(
        key == [_comparable(getattr(row, name)) for name in extract.key]
        and outranks(row.source.rank, source.rank)
        for row in rivals
    )


def _original_first(row: Any) -> tuple[int, Source]:
    """A backup copy has its original's name and more, and must not be credited with its rows."""
    return len(row.source.file), row.source


def _latest(rivals: list[Any]) -> list[Any]:
    ranks = {row.source.rank for row in rivals}
    latest = {rank for rank in ranks if not any(outranks(other, rank) for other in ranks)}
    return sorted((row for row in rivals if row.source.rank in latest), key=_original_first)


def _settled(extract: Extract[Any], rivals: list[Any]) -> Any:
    standing = _latest(rivals)
    kept = standing[0]
    for row in standing[1:]:
        for name, ours, theirs in zip(extract.fields[:-1], kept, row, strict=False):
            if ours is None and theirs is not None:
                kept = row._replace(**{k: v for k, v in kept._asdict().items() if v is not None})
            elif theirs is not None and _comparable(ours) != _comparable(theirs):
                raise _conflict(extract, name, kept, row)
    return kept


def _conflict(extract: Extract[Any], name: str, first: Any, second: Any) -> InputError:
    position = extract.fields.index(name)
    column = extract.columns[position] if position < len(extract.columns) else None

    def shown(value: Any) -> object:
        if isinstance(value, Decimal):
            return formula("{n:f}", n=value.scaleb(-column.scale if column else 0).normalize())
        return value if isinstance(value, date | int) else quoted(value)

    def key_part(field: str) -> object:
        value = getattr(first, field)
        if not isinstance(value, int):
            return None if value is None else shown(value)
        header = extract.columns[extract.fields.index(field)].header
        return Text.of(lambda language: f"{header if language == 'es' else field} {value}")

    header = column.header if column else name
    what = tr("two values") if header == "Value" else tr("two values of {column}", column=header)
    key, one, other = joined(map(key_part, extract.key), ", "), first[position], second[position]
    return InputError(
        "{table} has {what} for {key}: {one} in {first}, and {other} in {second}. Remove one, "
        "or give both files a Version or FechaPublicacion column.",
        table=extract.name,
        what=what,
        key=key,
        one=shown(one),
        first=first.source,
        other=shown(other),
        second=second.source,
    )

"""What differs between two revisions of a document: its figures, its inputs and its rules."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from cnd_cli.core.catalogue.decisions import (
    DOCUMENT_NOTES,
)
from cnd_cli.core.catalogue.sent import ARCHIVED, SENT_ASSUMPTIONS, SENT_ORDERS, SENT_TABLES
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Parameter, Rules, Value, value_text
from cnd_cli.core.schema import Extract
from cnd_cli.publish.archive.input_snapshot import Tables
from cnd_cli.publish.documents.model import NOTE_KEY
from cnd_cli.translation.messages import as_text, joined, tr
from cnd_cli.translation.text import Text

# Far below any digit that is shown, and above what a solver's last bits can move.
_TOLERANCE = 1e-9
_ITEM_KEYS = ("date", "name", "resource", "month")


@dataclass(frozen=True)
class Change:
    """None on one side is a value that was not there."""

    name: str
    before: Any
    after: Any

    @property
    def is_wording(self) -> bool:
        """A sentence, such as a warning, and not a figure or a level."""
        sides = [side for side in (self.before, self.after) if side is not None]
        return all(isinstance(side, str) and " " in side and side[-1] == "." for side in sides)

    @property
    def is_figure(self) -> bool:
        return not (
            self.is_wording or self.is_note or self.name.startswith(("warnings", "problems"))
        )

    @property
    def is_note(self) -> bool:
        """The operator's filing number, signer or comment."""
        return self.name.startswith(f"{NOTE_KEY}.")

    def as_json(self) -> dict[str, Any]:
        return {"name": self.name, "before": self.before, "after": self.after}


@dataclass(frozen=True)
class InputChange:
    extract: str
    day: date | None
    # The rest of the row's key: a period, a plant.
    row: str
    # `added` is a row that was absent or not read the first time.
    how: Literal["revised", "added", "removed"]
    before: Any
    after: Any
    source: Text

    def as_json(self) -> dict[str, Any]:
        return {
            "series": self.extract,
            "date": self.day,
            "row": self.row,
            "how": self.how,
            "before": self.before,
            "after": self.after,
            "source": self.source.en,
        }

    def as_row(self) -> dict[str, Any]:
        name, whole = f"{self.extract} {self.row}".strip(), self.as_json()
        values = {key: whole[key] for key in ("before", "after", "source")}
        return {"name": name, "input_date": self.day, **values}


def _labelled(items: list[Any]) -> dict[str, Any]:
    """By date or name where the items have one, so that a new item does not shift the rest."""
    for key in _ITEM_KEYS:
        labels = [str(item[key]) for item in items if isinstance(item, dict) and key in item]
        if len(set(labels)) == len(items):
            return dict(zip(labels, items, strict=True))
    return {str(number): item for number, item in enumerate(items, 1)}


def _same(before: Any, after: Any) -> bool:
    if isinstance(before, int | float) and isinstance(after, int | float):
        return math.isclose(before, after, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)
    return bool(before == after)


def figure_changes(
    before: Any, after: Any, name: str = "", new_keys: bool = True
) -> Iterator[Change]:
    """Between two JSON values. Without `new_keys`, a key that only `after` has is no change."""
    sides = [side for side in (before, after) if side is not None]
    if sides and all(isinstance(side, dict) for side in sides):
        old, new = before or {}, after or {}
        for key in old | new if new_keys or not old else old:
            inner = f"{name}.{key}" if name else key
            yield from figure_changes(old.get(key), new.get(key), inner, new_keys)
    elif sides and all(isinstance(side, list) for side in sides):
        yield from _list_changes(before or [], after or [], name, new_keys)
    elif not _same(before, after):
        yield Change(name, before, after)


def _list_changes(old: list[Any], new: list[Any], name: str, new_keys: bool) -> Iterator[Change]:
    if all(isinstance(item, str) for item in (*old, *new)):
        yield from (Change(name, item, None) for item in old if item not in new)
        yield from (Change(name, None, item) for item in new if item not in old)
        return
    before, after = _labelled(old), _labelled(new)
    for label in before | after:
        yield from figure_changes(before.get(label), after.get(label), f"{name}[{label}]", new_keys)


def _by_key(extract: Extract[Any], rows: Any) -> dict[tuple[Any, ...], Any]:
    def key(row: Any) -> tuple[Any, ...]:
        parts = (getattr(row, name) for name in extract.key)
        return tuple(fold(part) if isinstance(part, str) else part for part in parts)

    return {key(row): row for row in rows}


def _values(extract: Extract[Any], row: Any) -> Any:
    """The row's one value, or its several as text."""
    if row is None:
        return None
    if extract is SENT_TABLES:
        return sum(day.thermal_gwh for day in row.days if day.day >= row.day)
    fields = [name for name in extract.fields[:-1] if name not in extract.key]
    values = {name: getattr(row, name) for name in fields}
    if len(values) == 1 and isinstance(only := values[fields[0]], Decimal):
        return only
    given = [f"{name} {_plain(value)}" for name, value in values.items() if value not in (None, ())]
    return ", ".join(given) or tr("a row")


def _plain(value: Any) -> str:
    if isinstance(value, tuple):
        return " ".join(map(_plain, value))
    return f"{value.normalize():f}" if isinstance(value, Decimal) else str(value)


def _held(data: Dataset, extract: Extract[Any], row: Any, key: tuple[Any, ...]) -> Any:
    """What DATA holds now for a row that the new revision did not read."""
    try:
        rows = data.on(extract, row.day) if extract.dated else data.rows(extract)
    except InputError:
        return None
    return _by_key(extract, rows).get(key)


def _compared(extract: Extract[Any], row: Any) -> Any:
    return row.days if extract is SENT_TABLES else row[:-1]


def input_changes(before: Tables, after: Tables, data: Dataset) -> Iterator[InputChange]:
    for extract in sorted(before | after, key=lambda extract: extract.name):
        # What was sent comes in as rows, but only a revised table changes.
        is_new_table = extract is SENT_TABLES and extract not in before
        if extract in (ARCHIVED, SENT_ASSUMPTIONS, SENT_ORDERS, DOCUMENT_NOTES) or is_new_table:
            continue
        old, new = (_by_key(extract, tables.get(extract, ())) for tables in (before, after))
        for key in old | new:
            was = old.get(key)
            now = new.get(key) or _held(data, extract, was, key)
            if was and now and _compared(extract, was) == _compared(extract, now):
                continue
            row: Any = now or was
            parts = [getattr(row, name) for name in extract.key if name != "day"]
            yield InputChange(
                extract.name,
                row.day if extract.dated else None,
                " ".join(_plain(part) for part in parts if part is not None),
                "revised" if was and now else "added" if now else "removed",
                _values(extract, was),
                _values(extract, now),
                as_text(row.source) if now else tr("formerly {source}", source=row.source),
            )


def _history(parameter: Parameter) -> Text:
    first, *later = parameter.values
    steps = (tr("{value} from {day}", value=value_text(v), day=day) for day, v in later)
    return joined([value_text(first[1]), *steps], ", ")


@dataclass(frozen=True)
class WatchedRules(Rules):
    """Rules that note each parameter asked for, and for which day."""

    asked: set[tuple[str, date]] = field(default_factory=set)

    def value(self, name: str, day: date) -> Value:
        self.asked.add((name, day))
        return super().value(name, day)


def rule_changes(before: Rules, after: WatchedRules) -> Iterator[Change]:
    """Only the parameters that gave the document another value."""
    differing = {
        name
        for name, day in after.asked
        if before.parameters[name].on(day) != after.parameters[name].on(day)
    }
    for name in sorted(differing):
        yield Change(name, _history(before.parameters[name]), _history(after.parameters[name]))

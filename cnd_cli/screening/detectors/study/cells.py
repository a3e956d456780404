"""The tests that the study's tables share, and how a doubt about one cell is worded."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from statistics import median
from typing import Any

from cnd_cli.core.doubt import Doubt
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Column, Extract
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import FEWEST
from cnd_cli.screening.suspect import Suspect, amount, plain
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text

# What a row is called in a sentence.
Naming = Callable[[Any], object]
_ROWS_EACH_SIDE = 2


def column_of(extract: Extract[Any], field: str) -> Column:
    return extract.columns[extract.fields.index(field)]


def odd_cell(
    extract: Extract[Any],
    row: Any,
    field: str,
    name: object,
    but: Text,
    likely: float | None = None,
) -> Suspect:
    """`but` ends the sentence that gives the cell's value."""
    column, value = column_of(extract, field), plain(getattr(row, field))
    why = tr(
        "[[{column} of|The figure for]] {name} is {value}, {but}.",
        column=column.header,
        name=name,
        value=formula("{} {}", value, column.unit),
        but=but,
    )
    expected = None if likely is None else plain(Decimal(f"{likely:.2f}"))
    day = row.day if extract.dated else None
    return Suspect(Doubt(extract.name, day, value, expected, row.source, why, column.unit))


def grouped_by(rows: Iterable[Any], field: str) -> dict[str, list[Any]]:
    """By the key of the name in `field`."""
    groups: dict[str, list[Any]] = {}
    for row in rows:
        groups.setdefault(name_key(getattr(row, field)), []).append(row)
    return groups


def filled(rows: Iterable[Any], field: str) -> list[Any]:
    return [row for row in rows if getattr(row, field, None) is not None]


def typed_as_shares(
    extract: Extract[Any], rows: Iterable[Any], field: str, name: Naming
) -> Iterator[Suspect]:
    """A column of percentages that holds 0.85 for 85 throughout."""
    given = [row for row in rows if getattr(row, field, None)]
    top = max(given, key=lambda row: getattr(row, field), default=None)
    most = column_of(extract, field).high or 100
    if top and len(given) >= FEWEST and (value := float(getattr(top, field))) * 100 <= most:
        but = tr(
            "and no [[row|other]] has more, as if [[the column held|they were]] shares in place "
            "of percentages"
        )
        yield odd_cell(extract, top, field, name(top), but, value * 100)


def off_nearby(
    extract: Extract[Any],
    rows: Sequence[Any],
    field: str,
    name: Naming,
    factor: float,
    least: float = 0,
) -> Iterator[Suspect]:
    """Of rows in order, those `factor` times off most of their neighbours, and by over `least`."""
    given = filled(rows, field)
    values = [float(getattr(row, field)) for row in given]
    for n, (row, value) in enumerate(zip(given, values, strict=True)):
        near = neighbours(values, n)
        off = [v for v in near if is_off(value, v, factor) and abs(value - v) > least]
        if 2 * len(off) > len(near):
            usual = amount(median(off), column_of(extract, field).unit)
            but = tr("and [[the rows|those]] around it have about {usual}", usual=usual)
            yield odd_cell(extract, row, field, name(row), but, median(off))


def neighbours(items: Sequence[Any], n: int) -> list[Any]:
    """The nearest on each side of the one at `n`."""
    return [*items[max(0, n - _ROWS_EACH_SIDE) : n], *items[n + 1 : n + 1 + _ROWS_EACH_SIDE]]


def spikes(
    extract: Extract[Any], cycle: Sequence[Any], field: str, name: Naming, most_pp: float
) -> Iterator[Suspect]:
    """Of the rows of a year, which ends where it begins, those far outside both neighbours."""
    given = filled(cycle, field)
    values = [float(getattr(row, field)) for row in given]
    for n, row in enumerate(given if len(given) >= FEWEST else ()):
        before, after = values[n - 1], values[(n + 1) % len(values)]
        if not min(before, after) - most_pp <= values[n] <= max(before, after) + most_pp:
            but = tr("between {a} and {b}", a=amount(before, "%"), b=amount(after, "%"))
            yield odd_cell(extract, row, field, name(row), but, (before + after) / 2)

"""A system series on the days that no file of the user's gives outright.

In order: what `cnd fetch` stored, the sum of the parts, and a figure that is only near.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from typing import Any

from cnd_cli.core.calendar import days, month_end, month_start
from cnd_cli.core.schema import Daily, Extract
from cnd_cli.extracts.layout import Context, Supply
from cnd_cli.extracts.xm.system import sums
from cnd_cli.translation.messages import Figure, days_text
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Fetched:
    extract: Extract[Any]
    read: Callable[[Context], Iterable[Daily]]


@dataclass(frozen=True)
class Near:
    extract: Extract[Any]
    read: Callable[[Context], Iterable[Daily]]
    # Why it is not exact, to finish "the value of these days ...".
    caveat: Text


@cache
def supply(extract: Extract[Daily]) -> Supply:
    """One object for all files, so that it runs once."""
    return Supply(extract, partial(_rows, extract), derived=True)


def _rows(extract: Extract[Daily], context: Context) -> list[Daily]:
    own = context.direct(extract)
    stored = (piece for piece in context.pieces(Fetched) if piece.extract is extract)
    fetched = context.merged(extract, [row for piece in stored for row in piece.read(context)])
    _report_differences(context, extract, own, fetched)
    held = _days_served(extract, own)
    rows: list[Daily] = [row for row in fetched if row.day not in held]
    for naming in sums.Naming:
        held |= _days_served(extract, rows)
        rows += _within_bounds(context, extract, sums.sums(context, extract, naming, held))
    for piece in (piece for piece in context.pieces(Near) if piece.extract is extract):
        held |= _days_served(extract, rows)
        near = context.merged(extract, [row for row in piece.read(context) if row.day not in held])
        if near:
            context.doubt(
                "{file}: {table} of {days} {caveat}",
                file=near[0].source.file,
                table=extract.name,
                days=days_text(row.day for row in near),
                caveat=piece.caveat,
            )
        rows += near
    return rows


def _days_served(extract: Extract[Daily], rows: Iterable[Daily]) -> set[date]:
    """A scarcity price serves its whole month, in which a second figure would be an error."""
    if extract.observed:
        return {row.day for row in rows}
    months = {month_start(row.day) for row in rows}
    return {day for month in months for day in days(month, month_end(month))}


def _report_differences(
    context: Context, extract: Extract[Daily], own: list[Daily], fetched: list[Daily]
) -> None:
    """The user's files win, so that a correction by hand stands. A revision must not go unseen."""
    latest = {row.day: row for row in fetched}
    mine = context.merged(extract, own) if latest else []
    differing = [row for row in mine if row.day in latest and latest[row.day].value != row.value]
    if differing:
        last = differing[-1]
        context.doubt(
            "{table}: XM now gives other values for {days} ({theirs} on {day}, against "
            "{yours} in {where}). Yours are used; remove those rows to use XM's.",
            table=extract.name,
            days=days_text(row.day for row in differing),
            theirs=Figure(latest[last.day].value),
            day=last.day,
            yours=Figure(last.value),
            where=last.source,
        )


def _within_bounds(context: Context, extract: Extract[Daily], rows: list[Daily]) -> list[Daily]:
    column = extract.columns[1]
    assert column.low is not None and column.high is not None
    odd = {
        row.day: row
        for row in rows
        if not column.low <= row.value.scaleb(-column.scale) <= column.high
    }
    if odd:
        first = odd[min(odd)]
        context.doubt(
            "{file}: the parts of {table} add up to {value:f} GWh on {day}, which cannot be "
            "the system's. Is the unit right? Not used: {days}.",
            file=first.source.file,
            table=extract.name,
            value=first.value,
            day=first.day,
            days=days_text(odd),
        )
    return [row for row in rows if row.day not in odd]

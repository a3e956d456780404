"""A large change from the last table or order, with its causes, as the journal keeps it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.sent import SentTable
from cnd_cli.core.money import ZERO
from cnd_cli.core.schema import Extract
from cnd_cli.publish.archive.records import Amounts, ChangeCause, LargeChange, Words
from cnd_cli.publish.revision.builder import RevisionBuilder
from cnd_cli.publish.run.causes.results import TOTAL, SentResult
from cnd_cli.publish.run.causes.search import (
    Cause,
    Gwh,
    Number,
    RowChange,
    Search,
    difference,
    largest,
)
from cnd_cli.translation.messages import Figure, days_text, formula, joined, tr, trn
from cnd_cli.translation.text import Text

# Any further causes are added up by table.
_MOST_CAUSES = 6
_MOST_NAMED = 3
# Each trial solves the table or the order again. This many find a few rows among hundreds.
_MOST_TRIALS = 40
# A cause is named if it moves a figure by this part of the least change that is explained.
_LEAST_PART = Decimal("0.2")


def large_change(now: SentResult, last: SentResult, builder: RevisionBuilder) -> LargeChange | None:
    """None where the two are alike."""
    rules, day, is_table = builder.schedule.rules, now.sent.day, isinstance(now.sent, SentTable)
    total_gwh, share_gwh = (
        rules.decimal(f"publication.large_{name}_change_gwh", day)
        for name in (("table", "table") if is_table else ("order", "share"))
    )
    moved = difference(now.gwh, last.gwh)
    shares = [name for name in moved if name != TOTAL and abs(moved[name]) >= share_gwh]
    if abs(moved[TOTAL]) < total_gwh and not shares:
        return None
    least_gwh, failure = min(total_gwh, share_gwh) * _LEAST_PART, None
    try:
        causes = _causes(now, last, builder, least_gwh)
    # It only informs, so whatever stops it must not stop the run.
    except Exception as error:
        causes, failure = [], tr("The causes could not be computed. {error}", error=error)
    rest: Gwh = moved
    for cause in causes:
        rest = difference(rest, cause.effect_gwh)
    shares.sort(key=lambda name: -abs(moved[name]))
    unexplained = tr(
        "{effect}: not explained. Small changes, the calendar and the rules count here.",
        effect=_effect(rest, least_gwh),
    )
    return LargeChange(
        previous=str(last.publication.name),
        before=_amounts(last.gwh),
        after=_amounts(now.gwh),
        causes=tuple(_kept(cause, least_gwh) for cause in causes),
        unexplained=_amounts(rest),
        headline=Words.of(_headline(now, last, shares[:_MOST_NAMED])),
        remark=Words.of(failure or unexplained),
    )


def _causes(
    now: SentResult, last: SentResult, builder: RevisionBuilder, least_gwh: Decimal
) -> list[Cause]:
    data, compute = last.function(builder)
    watched, read_before = data.recording()
    compute(watched)
    search = Search(*now.function(builder), least_gwh, _MOST_TRIALS)
    found = search.causes(read_before, last.gwh, now.sent.day - last.sent.day)
    by_table: dict[Extract[Any], Cause] = {}
    for cause in found[_MOST_CAUSES:]:
        extract = cause.changes[0].extract
        by_table[extract] = by_table[extract].plus(cause) if extract in by_table else cause
    lesser = sorted(by_table.values(), key=lambda cause: -largest(cause.effect_gwh))
    return [*found[:_MOST_CAUSES], *(c for c in lesser if largest(c.effect_gwh) >= least_gwh)]


def _amounts(gwh: Gwh) -> Amounts:
    rounded = {name: float(round(value, 3)) + 0.0 for name, value in sorted(gwh.items())}
    total_gwh = rounded.pop(TOTAL, 0.0)
    return Amounts(total_gwh=total_gwh, shares_gwh={k: v for k, v in rounded.items() if v})


def _headline(now: SentResult, last: SentResult, shares: Sequence[str]) -> Text:
    def figures(name: str) -> dict[str, Figure]:
        return {
            "now": Figure(now.gwh.get(name, ZERO), 1),
            "was": Figure(last.gwh.get(name, ZERO), 1),
        }

    values = {"day": now.sent.day, "last": last.sent.day, **figures(TOTAL)}
    if isinstance(now.sent, SentTable):
        return tr(
            "The thermal table for the week of {day} is {now} GWh, against {was} for that of "
            "{last}.",
            **values,
        )
    order = tr("The order for {day} stores {now} GWh, against {was} for {last}.", **values)
    each = (
        tr("{name} goes from {was} to {now} GWh.", name=name, **figures(name)) for name in shares
    )
    return joined([order, *each])


def _effect(gwh: Gwh, least_gwh: Decimal) -> Text:
    """On the total, and on the shares that it moves most."""
    shares = sorted((name for name in gwh if name != TOTAL), key=lambda name: -abs(gwh[name]))
    named = [formula("{} {:+.1f}", n, gwh[n]) for n in shares[:2] if abs(gwh[n]) >= least_gwh]
    whole = formula("{:+z.1f} GWh", gwh[TOTAL])
    return formula("{} ({})", whole, joined(named, ", ")) if named else whole


def _kept(cause: Cause, least_gwh: Decimal) -> ChangeCause:
    first, count = cause.changes[0], sum(len(c.now or c.before) for c in cause.changes)
    extract = first.extract
    table = extract.name if extract.name in CATALOGUE else extract.meaning
    is_narrow = not cause.changes[1:]
    row, how = _row(first)
    if is_narrow:
        more = trn("and {n} more row", "and {n} more rows", count - 1) if count > 1 else None
        where = joined([row.source if first.now and row.source.file else None, more], ", ")
        what = joined([table, _name(first, row), first.day], ", ")
        words = joined([formula("{}: {}", what, how), formula("({})", where) if where.en else None])
    else:
        days = {change.day for change in cause.changes if change.day}
        rows = trn("{n} row together", "{n} rows together", count)
        words = joined([table, days_text(days, 2) if days else None, rows], ", ")
    is_placed = is_narrow and first.now
    return ChangeCause(
        table=extract.name,
        name=_name(first, row) if is_narrow else None,
        date=first.day if is_narrow else None,
        file=row.source.file or None if is_placed else None,
        line=row.source.line or None if is_placed else None,
        rows=count,
        effect=_amounts(cause.effect_gwh),
        words=Words.of(formula("{}: {}.", _effect(cause.effect_gwh, least_gwh), words)),
    )


def _name(change: RowChange, row: Any) -> str | None:
    values = (getattr(row, field) for field in change.extract.key)
    return " ".join(value for value in values if isinstance(value, str)) or None


def _row(change: RowChange) -> tuple[Any, Text]:
    """The row that changed most, and how."""
    earlier = trn("{n} day earlier", "{n} days earlier", change.gap.days)
    if not change.now:
        return change.before[0], tr("it has no row, and had one {earlier}", earlier=earlier)
    if not change.before:
        return change.now[0], tr("it had no row {earlier}", earlier=earlier)
    if not change.numbers:
        return change.now[0], tr("it is not as it was {earlier}", earlier=earlier)
    row = change.numbers[0].row
    # One for each field: the most changed, where a row is set against several.
    own = {n.place: n for n in reversed(change.numbers) if n.row is row}
    moves = joined((_move(change.extract, own[place]) for place in sorted(own)), ", ")
    return row, trn("{moves} in {n} day", "{moves} in {n} days", change.gap.days, moves=moves)


def _move(extract: Extract[Any], number: Number) -> Text:
    was, now = (
        Figure(value, 0 if value == int(value) else 3)
        for value in (number.was, number.row[number.place])
    )
    move = tr("from {was} to {now}", was=was, now=now)
    if number.place >= len(extract.columns):
        return joined([extract.fields[number.place], move])
    column = extract.columns[number.place]
    # A scaled field is in GWh, whatever the file's unit.
    unit = column.unit.replace("kWh", "GWh") if column.scale else column.unit
    return joined([move, unit] if column.header == "Value" else [column.header, move])

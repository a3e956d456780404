"""The system's figure as a sum over reservoirs or rivers, on the days when none is missing."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from typing import Any, NamedTuple

from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, INFLOWS_GWH, MEAN_INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.fault import NO_DAYS, Fault
from cnd_cli.core.schema import Daily, Extract, Source
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.tabular.origin import about
from cnd_cli.extracts.tabular.ranks import outranks
from cnd_cli.extracts.xm import waters
from cnd_cli.extracts.xm.names import listed_names
from cnd_cli.extracts.xm.system.absences import Absences, Absent
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text

STOCKS = (VOLUME_GWH, CAPACITY_GWH)
# Each is divided by the other, so a part that one of them has is missing if the other lacks it.
_TWINS = {
    VOLUME_GWH: CAPACITY_GWH,
    CAPACITY_GWH: VOLUME_GWH,
    INFLOWS_GWH: MEAN_INFLOWS_GWH,
    MEAN_INFLOWS_GWH: INFLOWS_GWH,
}


class Naming(Enum):
    """Parts named in different ways may be the same water, and are never added together."""

    NAMES = auto()
    RIVER_CODES = auto()
    REGIONS = auto()


class SeriesPart(NamedTuple):
    day: date
    name: str
    value_gwh: Decimal
    source: Source


# A row that cannot be read: its day, if that can, and its error.
BadPart = tuple[date | None, Text]


@dataclass(frozen=True)
class SeriesParts:
    """One file's rows by reservoir or by river, without its totals."""

    extract: Extract[Any]
    read: Callable[[], Iterable[SeriesPart]]
    bad_rows: Callable[[], Iterable[BadPart]]
    naming: Naming
    # What fetch stored is only for `reservas`: it brings the system's own series as well.
    is_stored: bool = False

    def is_of(self, extract: Extract[Any], naming: Naming, stored: bool = False) -> bool:
        return (self.extract, self.naming, self.is_stored) == (extract, naming, stored)


def parts_by_day(
    context: Context, extract: Extract[Any], naming: Naming = Naming.NAMES, stored: bool = False
) -> tuple[dict[date, dict[str, SeriesPart]], set[date]]:
    """The latest value of each part, and the days on which one has two that nothing ranks."""
    by_day: dict[date, dict[str, SeriesPart]] = {}
    clashes: dict[tuple[date, str], tuple[SeriesPart, SeriesPart]] = {}
    for piece in context.pieces(SeriesParts):
        for part in piece.read() if piece.is_of(extract, naming, stored) else ():
            held = by_day.setdefault(part.day, {}).setdefault(part.name, part)
            if held is part or outranks(held.source.rank, part.source.rank):
                continue
            if outranks(part.source.rank, held.source.rank):
                by_day[part.day][part.name] = part
                clashes.pop((part.day, part.name), None)
            elif part.value_gwh != held.value_gwh:
                clashes[part.day, part.name] = (held, part)
    for day, name in clashes:
        del by_day[day][name]
    if clashes:
        first, second = clashes[min(clashes)]
        context.doubt(
            "{table} has two values for {names} on {days}, such as {one} GWh in {where} and "
            "{other} in {other_where}. Neither is used: remove one.",
            table=extract.name,
            names=listed_names({name for _, name in clashes}),
            days=days_text(day for day, _ in clashes),
            one=Figure(first.value_gwh),
            where=first.source,
            other=Figure(second.value_gwh),
            other_where=second.source,
        )
    return by_day, {day for day, _ in clashes}


def sums(
    context: Context, extract: Extract[Daily], naming: Naming, held: Collection[date]
) -> list[Daily]:
    """A row for each day, beyond those `held`, that has every part."""
    by_day, in_dispute = parts_by_day(context, extract, naming)
    spoilt = _set_bad_rows_aside(context, extract, naming, held)
    wanted = sorted(by_day.keys() - in_dispute - spoilt - set(held))
    if not wanted:
        return []
    roster = waters.roster(extract in STOCKS)
    gwh = {day: by_member(parts, roster) for day, parts in by_day.items()}
    absences = Absences(gwh, roster)
    twin = parts_by_day(context, _TWINS[extract], naming)[0] if extract in _TWINS else {}
    rows: list[Daily] = []
    summed: dict[date, Absent] = {}
    lacking: dict[date, set[str]] = {}
    for day in wanted:
        absent = absences.on(day)
        twins = {name for name, value in by_member(twin.get(day, {}), roster).items() if value}
        if not twins.isdisjoint(gwh[day]):
            absent.missing.update(twins - gwh[day].keys())
        if absent.missing or len(gwh[day]) < 2:
            lacking[day] = absent.missing
        else:
            parts = [by_day[day][name] for name in roster.without_overlap(by_day[day])]
            total = sum((part.value_gwh for part in parts), Decimal(0))
            rows.append(Daily(day, total, min(part.source for part in parts)))
            summed[day] = absent
    if rows:
        context.doubt(
            "{files}: {table} of {days} is the sum of the {noun} there, since no file has the "
            "system's own figure.",
            files=listed_names({row.source.file for row in rows}),
            table=extract.name,
            days=days_text(summed),
            noun=roster.noun,
        )
        for caveat in _caveats(absences, summed.values()):
            context.doubt(about(extract.name, caveat))
    if lacking:
        missing = set[str]().union(*lacking.values())
        names = listed_names(absences.grouped(missing)) if missing else tr("all but one")
        weights = absences.weigh(missing)
        usual = tr(" Usual weight: {weights}.", weights=weights) if weights else ""
        context.doubt(
            "{table} has no system total for {days}: the {noun} given lack {names}, and a "
            "partial sum is not used.{usual} Add what is missing, or the system's own series.",
            table=extract.name,
            days=days_text(lacking),
            noun=roster.noun,
            names=names,
            usual=usual,
        )
    return rows


def _set_bad_rows_aside(
    context: Context, extract: Extract[Daily], naming: Naming, held: Collection[date]
) -> set[date]:
    """One stops its day only if that needs the sum. With no date, it leaves its part absent."""
    pieces = (p for p in context.pieces(SeriesParts) if p.is_of(extract, naming))
    bad = [row for piece in pieces for row in piece.bad_rows()]
    for day, error in bad:
        if day in held:
            context.doubt("{error} The system's own figure serves for that day.", error=error)
        else:
            context.set_aside(extract, Fault(error, *((day, day) if day else NO_DAYS)))
    return {day for day, _ in bad if day}


def by_member(parts: dict[str, SeriesPart], roster: waters.Roster) -> dict[str, float]:
    """A group's water is split evenly, which is close enough to weigh an absence."""
    return {
        member: float(parts[name].value_gwh) / len(members)
        for name, members in roster.without_overlap(parts).items()
        for member in members
    }


def _caveats(absences: Absences, days: Collection[Absent]) -> Iterator[Text]:
    let_pass = set[str]().union(*(absent.let_pass for absent in days))
    pairs = {frozenset(pair) for absent in days for pair in absent.renamed.items()}
    for pair in sorted(map(sorted, pairs)):
        one, other = (absences.weigh([name]) for name in pair)
        yield tr(
            "{one} and {other} are never given together, and are taken to be one under two names. "
            "If they are two, the sums lack one.",
            one=one,
            other=other,
        )
    if changed := set(filter(absences.has_rows, let_pass)):
        yield tr(
            "{names} start or stop partway through the data, and are taken as new or retired. If "
            "they are only missing, the sums without them are low by about {weights}.",
            names=listed_names(absences.grouped(changed)),
            weights=absences.weigh(changed),
        )
    if unseen := let_pass - changed:
        yield tr(
            "the files have no rows for {names}, which XM counts in other years. If it did in "
            "these, the sums are low by about {weights}.",
            names=listed_names(absences.grouped(unseen)),
            weights=absences.weigh(unseen),
        )
    if unknown := absences.unknown.difference(*pairs):
        yield tr(
            "cnd does not know {weights}, which the sums include.", weights=absences.weigh(unknown)
        )

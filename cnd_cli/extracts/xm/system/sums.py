"""The system's figure as a sum over reservoirs or rivers, on the days when none is missing."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, INFLOWS_GWH, MEAN_INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.fault import NO_DAYS, Fault
from cnd_cli.core.schema import Daily, Extract, Source
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.tabular.origin import about
from cnd_cli.extracts.tabular.ranks import outranks
from cnd_cli.extracts.xm import small_rows, waters
from cnd_cli.extracts.xm.names import listed_names
from cnd_cli.extracts.xm.system.absences import Absences, Absent
from cnd_cli.extracts.xm.system.faulty_parts import BadPart, weight_gwh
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


_ByDay = dict[date, dict[str, SeriesPart]]
# By day and name, the lowest and the highest of the values that nothing ranks.
_Clashes = dict[tuple[date, str], tuple[SeriesPart, SeriesPart]]


@dataclass(frozen=True)
class SeriesParts:
    """One file's rows by reservoir or by river, without its totals."""

    extract: Extract[Any]
    read: Callable[[], Iterable[SeriesPart]]
    bad_rows: Callable[[], Iterable[BadPart]]
    empty_rows: Callable[[], Iterable[BadPart]]
    naming: Naming
    # What fetch stored is only for `reservas`: it brings the system's own series as well.
    is_stored: bool = False

    def is_of(self, extract: Extract[Any], naming: Naming, stored: bool = False) -> bool:
        return (self.extract, self.naming, self.is_stored) == (extract, naming, stored)


def parts_by_day(
    context: Context, extract: Extract[Any], naming: Naming = Naming.NAMES, stored: bool = False
) -> tuple[_ByDay, set[date], list[BadPart]]:
    """The latest value of each part, the days on which one is in dispute, and the bad rows.

    Each part is used alone, so a fault is too small to matter only beside the part's own value.
    """
    by_day, clashes = _latest(context, extract, naming, stored)
    pieces = (p for p in context.pieces(SeriesParts) if p.is_of(extract, naming, stored))
    bad = [row for piece in pieces for row in piece.bad_rows()]
    small = {
        key: (low, high)
        for key, (low, high) in clashes.items()
        if small_rows.is_negligible(float(high.value_gwh - low.value_gwh), float(low.value_gwh))
    }
    # Should a nameless row be that of a part which counts, the caller finds that part missing.
    faults = _Faults(extract, by_day, small, [row for row in bad if not row.name])
    admitted = {
        day
        for day, parts in by_day.items()
        if faults.are_on(day)
        and faults.admit(day, set(), sum(float(part.value_gwh) for part in parts.values()))
    }
    faults.report_admitted(context)
    clashes = {k: pair for k, pair in clashes.items() if not (k in small and k[0] in admitted)}
    for day, name in clashes:
        del by_day[day][name]
    _report_clashes(context, extract, clashes)
    standing = [row for row in bad if row.name or row.day not in admitted]
    return by_day, {day for day, _ in clashes}, standing


def _latest(
    context: Context, extract: Extract[Any], naming: Naming, stored: bool = False
) -> tuple[_ByDay, _Clashes]:
    """Of values that clash, the lowest stands."""
    by_day: _ByDay = {}
    clashes: _Clashes = {}
    for piece in context.pieces(SeriesParts):
        for part in piece.read() if piece.is_of(extract, naming, stored) else ():
            held = by_day.setdefault(part.day, {}).setdefault(part.name, part)
            if held is part or outranks(held.source.rank, part.source.rank):
                continue
            if outranks(part.source.rank, held.source.rank):
                by_day[part.day][part.name] = part
                clashes.pop((part.day, part.name), None)
            elif part.value_gwh != held.value_gwh:
                rivals = (part, *clashes.get((part.day, part.name), (held,)))
                low, *_, high = sorted(rivals, key=lambda rival: rival.value_gwh)
                clashes[part.day, part.name] = (low, high)
    for (day, name), (low, _high) in clashes.items():
        by_day[day][name] = low
    return by_day, clashes


def _report_clashes(context: Context, extract: Extract[Any], clashes: _Clashes) -> None:
    if clashes:
        first, second = sorted(clashes[min(clashes)], key=lambda part: part.source)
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


def sums(
    context: Context, extract: Extract[Daily], naming: Naming, held: Collection[date]
) -> list[Daily]:
    """A row for each day, beyond those `held`, that has every part that could matter."""
    by_day, clashes = _latest(context, extract, naming)
    pieces = [p for p in context.pieces(SeriesParts) if p.is_of(extract, naming)]
    faults = _Faults(extract, by_day, clashes, [row for p in pieces for row in p.bad_rows()])
    faults.empty = {(row.day, row.name): row for p in pieces for row in p.empty_rows()}
    wanted = sorted(by_day.keys() - set(held))
    rows = _sums(context, extract, naming, wanted, faults) if wanted else []
    faults.report(context, held)
    return rows


class _Faults:
    """The clashes and the bad rows of one series, and the days that can do without theirs."""

    def __init__(
        self, extract: Extract[Any], by_day: _ByDay, clashes: _Clashes, bad: list[BadPart]
    ) -> None:
        self._extract, self.by_day, self._clashes = extract, by_day, clashes
        self._bad: dict[date | None, list[BadPart]] = {}
        for row in bad:
            self._bad.setdefault(row.day, []).append(row)
        self._pairs: dict[date, list[tuple[SeriesPart, SeriesPart]]] = {}
        for (day, _), pair in clashes.items():
            self._pairs.setdefault(day, []).append(pair)
        # By day and name. Such a row is a fault only where its part is then missing.
        self.empty: dict[tuple[date | None, str | None], BadPart] = {}
        # By day: the weight left out, its share of the sum, and the errors.
        self._admitted: dict[date, tuple[float, float, list[Text]]] = {}

    def are_on(self, day: date) -> bool:
        return day in self._bad or day in self._pairs

    def admit(self, day: date, missing: set[str], total_gwh: float) -> bool:
        """Whether the day has faults that explain what it lacks, and are too small to matter."""
        undated = (row for row in self._bad.get(None, ()) if row.name in missing)
        rows, pairs = [*self._bad.get(day, ()), *undated], self._pairs.get(day, [])
        rows += [self.empty[day, name] for name in sorted(missing) if (day, name) in self.empty]
        if not (rows or pairs):
            return False
        gwh = weight_gwh(rows, missing, partial(self._peak_gwh, day))
        gwh += sum(float(high.value_gwh - low.value_gwh) for low, high in pairs)
        if not small_rows.is_negligible(gwh, total_gwh, self._extract in STOCKS):
            return False
        errors = [row.error for row in rows] + [
            tr(
                "{name} has a lower value in {where} than in {other_where}, and the lower is used.",
                name=listed_names([low.name]),
                where=low.source,
                other_where=high.source,
            )
            for low, high in pairs
        ]
        self._admitted[day] = (gwh, gwh and gwh / total_gwh, errors)
        return True

    def _peak_gwh(self, day: date, name: str) -> float | None:
        reach = DAY * small_rows.nearby_days()
        nearby = (self.by_day.get(other, {}).get(name) for other in days(day - reach, day + reach))
        return max((abs(float(part.value_gwh)) for part in nearby if part), default=None)

    def report(self, context: Context, held: Collection[date]) -> None:
        """A bad row stops its day only if that needs the sum. With no date, it stops none."""
        admitted, extract = self._admitted, self._extract
        clashes = {key: pair for key, pair in self._clashes.items() if key[0] not in admitted}
        _report_clashes(context, extract, clashes)
        told = dict.fromkeys(error for _, _, errors in admitted.values() for error in errors)
        for day, _, _, error in (row for rows in self._bad.values() for row in rows):
            if day in held:
                context.doubt("{error} The system's own figure serves for that day.", error=error)
            elif error not in told:
                context.set_aside(extract, Fault(error, *((day, day) if day else NO_DAYS)))
        self.report_admitted(context)

    def report_admitted(self, context: Context) -> None:
        if self._admitted:
            gwh, shares, errors = zip(*self._admitted.values(), strict=True)
            name, weight = self._extract.name, Figure(max(gwh), 6, "GWh")
            context.doubt(
                small_rows.left_out(name, self._admitted, weight, max(shares), chain(*errors))
            )


def _sums(
    context: Context, extract: Extract[Daily], naming: Naming, wanted: list[date], faults: _Faults
) -> list[Daily]:
    by_day = faults.by_day
    roster = waters.roster(extract in STOCKS)
    gwh = {day: by_member(parts, roster) for day, parts in by_day.items()}
    absences = Absences(gwh, roster)
    twin = _latest(context, _TWINS[extract], naming)[0] if extract in _TWINS else {}
    rows: list[Daily] = []
    summed: dict[date, Absent] = {}
    lacking: dict[date, set[str]] = {}
    for day in wanted:
        absent = absences.on(day)
        twins = {name for name, value in by_member(twin.get(day, {}), roster).items() if value}
        if not twins.isdisjoint(gwh[day]):
            absent.missing.update(twins - gwh[day].keys())
        is_a_sum = len(gwh[day]) > 1
        is_admitted = is_a_sum and faults.admit(day, absent.missing, sum(gwh[day].values()))
        if faults.are_on(day) and not is_admitted:
            continue
        if not is_a_sum or (absent.missing and not is_admitted):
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

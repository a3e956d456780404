"""The system's figure as a sum over reservoirs or rivers, on the days when none is missing."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from enum import Enum, auto
from typing import Any, NamedTuple

from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, INFLOWS_GWH, MEAN_INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.schema import Daily, Extract, Source
from cnd_cli.core.text import days_text
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.tabular.ranks import outranks
from cnd_cli.extracts.xm.pieces import pieces
from cnd_cli.extracts.xm.reservoirs import waters

# A part absent for longer than this, at either end of the data, is taken as new or as retired.
_GRACE = timedelta(days=60)
_MOST_NAMED = 6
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


class Part(NamedTuple):
    day: date
    name: str
    value_gwh: Decimal
    source: Source


@dataclass(frozen=True)
class Parts:
    """One file's rows by reservoir or by river, without its totals."""

    extract: Extract[Any]
    read: Callable[[], Iterable[Part]]
    naming: Naming


def parts_by_day(
    context: Context, extract: Extract[Any], naming: Naming = Naming.NAMES
) -> dict[date, dict[str, Part]]:
    """The latest value of each part. One with two values that nothing ranks is left out."""
    by_day: dict[date, dict[str, Part]] = {}
    clashes: dict[tuple[date, str], tuple[Part, Part]] = {}
    for piece in pieces(context, Parts):
        for part in piece.read() if (piece.extract, piece.naming) == (extract, naming) else ():
            held = by_day.setdefault(part.day, {}).setdefault(part.name, part)
            if outranks(part.source.rank, held.source.rank):
                by_day[part.day][part.name] = part
                clashes.pop((part.day, part.name), None)
            elif part.value_gwh != held.value_gwh and not outranks(
                held.source.rank, part.source.rank
            ):
                clashes[part.day, part.name] = (held, part)
    for (day, name), (first, second) in clashes.items():
        del by_day[day][name]
        context.doubt(
            f"{extract.name} has two values for {name} on {day}, in {first.source} and "
            f"{second.source}. Neither is used: remove one."
        )
    return by_day


def sums(
    context: Context, extract: Extract[Daily], naming: Naming, held: Collection[date]
) -> list[Daily]:
    """A row for each day, beyond those `held`, that has every part."""
    by_day = parts_by_day(context, extract, naming)
    are_reservoirs = extract in (VOLUME_GWH, CAPACITY_GWH)
    counted = {day: _counted(parts, are_reservoirs) for day, parts in by_day.items()}
    spans = _spans(by_day, counted)
    roster = waters.RESERVOIRS_SINCE if are_reservoirs else waters.RIVERS_SINCE
    # Made-up or unknown names cannot be held against the SIN's own list.
    known = roster if any(name in roster for name in spans) else {}
    wanted = sorted(by_day.keys() - held)
    twin = parts_by_day(context, _TWINS[extract], naming) if wanted and extract in _TWINS else {}
    rows: list[Daily] = []
    lacking: dict[date, set[str]] = {}
    for day in wanted:
        expected = {name for name, (first, last) in spans.items() if first <= day <= last}
        expected |= {name for name, since in known.items() if since <= day}
        present = {member for members in counted[day].values() for member in members}
        twins = _covered(twin.get(day, {}), are_reservoirs)
        if not twins.isdisjoint(present):
            expected |= twins
        if missing := expected - present or ({"all but one"} if len(present) < 2 else set()):
            lacking[day] = missing
        else:
            parts = [by_day[day][name] for name in counted[day]]
            total = sum((part.value_gwh for part in parts), Decimal(0))
            rows.append(Daily(day, total, min(part.source for part in parts)))
    noun = "reservoirs" if are_reservoirs else "rivers"
    _report(context, extract, noun, rows, lacking)
    _report_changes(context, extract, rows, {n: s for n, s in spans.items() if n not in known})
    return rows


def _counted(names: Iterable[str], are_reservoirs: bool) -> dict[str, tuple[str, ...]]:
    """The parts to add up, each with those that it covers."""
    return waters.without_overlap(set(names)) if are_reservoirs else {n: (n,) for n in names}


def _covered(parts: dict[str, Part], are_reservoirs: bool) -> set[str]:
    counted = _counted((name for name, part in parts.items() if part.value_gwh), are_reservoirs)
    return {member for members in counted.values() for member in members}


def _spans(
    by_day: dict[date, dict[str, Part]], counted: dict[date, dict[str, tuple[str, ...]]]
) -> dict[str, tuple[date, date]]:
    """The days on which each part is expected. One that is always zero is never missed."""
    seen: dict[str, tuple[date, date]] = {}
    for day in sorted(by_day):
        for name, members in counted[day].items():
            for member in members if by_day[day][name].value_gwh else ():
                seen[member] = (seen.get(member, (day,))[0], day)
    start = min(by_day, default=date.min)
    return {
        name: (start if first - start <= _GRACE else first, last + _GRACE)
        for name, (first, last) in seen.items()
    }


def listed_names(names: Iterable[str]) -> str:
    ordered = sorted(names)
    more = f" and {len(ordered) - _MOST_NAMED} more" if len(ordered) > _MOST_NAMED else ""
    return ", ".join(ordered[:_MOST_NAMED]) + more


def _report(
    context: Context,
    extract: Extract[Daily],
    noun: str,
    rows: Sequence[Daily],
    lacking: dict[date, set[str]],
) -> None:
    if rows:
        context.doubt(
            f"{listed_names({row.source.file for row in rows})}: {extract.name} of "
            f"{days_text(row.day for row in rows).en} is the sum of the {noun} there, since no "
            "file has the system's own figure."
        )
    if lacking:
        missing = set[str]().union(*lacking.values())
        if missing >= set(waters.BOGOTA):
            missing = missing - set(waters.BOGOTA) | {"AGREGADO_BOGOTA"}
        context.doubt(
            f"{extract.name} has no system total for {days_text(lacking).en}: the {noun} given "
            f"lack {listed_names(missing)}, and a partial sum is not used. Add what is missing, "
            "or the system's own series."
        )


def _report_changes(
    context: Context,
    extract: Extract[Daily],
    rows: Sequence[Daily],
    spans: dict[str, tuple[date, date]],
) -> None:
    changed = [
        name
        for name, (first, last) in spans.items()
        if rows and (rows[0].day < first or last < rows[-1].day)
    ]
    if changed:
        context.doubt(
            f"{extract.name}: {listed_names(changed)} start or stop partway through the data, "
            "and are taken as new or retired. If they are only missing, the sums without them "
            "are low."
        )

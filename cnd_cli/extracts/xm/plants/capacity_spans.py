"""Daily fleets as each plant's spans of days, across its renaming, absences and retirement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby, pairwise

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import ThermalPlant
from cnd_cli.core.schema import Source
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.xm.names import listed_names, weighed
from cnd_cli.translation.messages import days_text, tr
from cnd_cli.translation.text import Text

# A plant with no value for this long is out of the fleet; for less, its last capacity stands.
_WEEK = timedelta(days=7)
# One that stops as another starts, within this share of its capacity, has been renamed.
_SAME_SIZE = 0.05
_LONG_WITHOUT_DATA = timedelta(days=62)
_MOST_REASONS = 5
_NEW = tr("start late, and count as new")
_RETIRED = tr("stop early, and count as retired")
_AWAY = tr("have no value for a week or more, and count as out of the fleet meanwhile")
_SKIPPING = tr("skip days, on which the last capacity stands")


@dataclass(eq=False)
class DailyFleet:
    """The plants of a run of equal days. Capacities are in MW, by the plant's name."""

    source: Source
    days: list[date] = field(default_factory=list)
    mw: dict[str, float] = field(default_factory=dict)
    blank: set[str] = field(default_factory=set)
    # Those of another type or dispatch than the one wanted.
    others: set[str] = field(default_factory=set)
    untyped: dict[str, float] = field(default_factory=dict)
    assumed_central: dict[str, float] = field(default_factory=dict)
    # The errors of faulty rows too small to matter, and their weight.
    left_out: dict[Text, float] = field(default_factory=dict)
    # Why these days have no capacities.
    void: Text | None = None
    # The same, where the cause is a bad row.
    error: Text | None = None


def spans(context: Context, fleets: Sequence[DailyFleet]) -> list[ThermalPlant]:
    names = sorted({name for fleet in fleets for name in (*fleet.mw, *fleet.blank)})
    for name in names:
        _void_first_blanks(name, fleets)
    _report_days(context, fleets)
    changes: dict[Text, dict[str, float]] = {_NEW: {}, _RETIRED: {}, _AWAY: {}, _SKIPPING: {}}
    plants = [span for name in names for span in _spans(name, fleets, changes)]
    total_mw = max((sum(fleet.mw.values()) for fleet in fleets), default=0)
    for what, mw in changes.items():
        if mw:
            context.doubt(
                "CapEfecNeta: the rows of {names} {what}: {weights}.",
                names=listed_names(mw),
                what=what,
                weights=weighed(mw, "MW", total_mw),
            )
    if unrated := [name for name in names if not any(name in f.mw or f.void for f in fleets)]:
        context.doubt(
            "CapEfecNeta: left out, for lack of any value: {names}.",
            names=listed_names(unrated),
        )
    return plants


def _void_first_blanks(name: str, fleets: Sequence[DailyFleet]) -> None:
    """A few empty cells before a plant's first value are a gap. More are a plant not yet rated."""
    first = next((n for n, fleet in enumerate(fleets) if name in fleet.mw), len(fleets))
    blank = [fleet for fleet in fleets[:first] if name in fleet.blank]
    if blank and blank[-1].days[-1] + DAY - blank[0].days[0] < _WEEK:
        later: Text | str = ""
        if fleets[first:]:
            later = tr(" (later {rated})", rated=weighed({name: fleets[first].mw[name]}, "MW", 0))
        for fleet in blank:
            fleet.void = fleet.void or tr(
                "{names} has no value{later}. Fill it in.", names=listed_names([name]), later=later
            )


def _report_days(context: Context, fleets: Sequence[DailyFleet]) -> None:
    runs = [list(run) for is_void, run in groupby(fleets, lambda f: bool(f.void)) if is_void]
    if runs[_MOST_REASONS:]:
        runs[_MOST_REASONS - 1 :] = [[f for run in runs[_MOST_REASONS - 1 :] for f in run]]
    for run in runs:
        days, why = days_text(day for fleet in run for day in fleet.days), run[0].void
        if len({fleet.void for fleet in run}) > 1:
            why = tr("on {day}, {why}", day=run[0].days[0], why=why)
        context.doubt(
            "{file}: no capacities for {days}: {why}",
            file=run[0].source.file,
            days=days,
            why=why,
        )
    for before, after in pairwise(day for fleet in fleets for day in fleet.days):
        if after - before > _LONG_WITHOUT_DATA:
            context.doubt(
                "CapEfecNeta has no rows between {before} and {after}, so the plants of "
                "{before} stand for those days. Add the days between.",
                before=before,
                after=after,
            )


def _spans(
    name: str, fleets: Sequence[DailyFleet], changes: dict[Text, dict[str, float]]
) -> Iterator[ThermalPlant]:
    current: ThermalPlant | None = None
    for fleet, mw in _capacities(name, fleets, changes):
        cen_mw = None if mw is None or fleet.void else Decimal(f"{mw:.6f}")
        if current and cen_mw != current.cen_mw:
            yield current._replace(last_day=fleet.days[0] - DAY)
            current = None
        if current is None and cen_mw is not None:
            current = ThermalPlant(name, cen_mw, fleet.days[0], None, source=fleet.source)
    if current:
        yield current


def _capacities(
    name: str, fleets: Sequence[DailyFleet], changes: dict[Text, dict[str, float]]
) -> Iterator[tuple[DailyFleet, float | None]]:
    """The plant's MW in each fleet. What its rows leave unsaid is noted in `changes`."""
    before: DailyFleet | None = None
    for is_stated, group in groupby(fleets, lambda f: name in f.mw or name in f.others):
        run = list(group)
        standing = before.mw.get(name) if before else None
        if is_stated:
            if before is None and run[0] is not fleets[0] and name in run[0].mw:
                changes[_NEW][name] = run[0].mw[name]
            before = run[-1]
        elif before and standing is not None:
            is_out = run[-1].days[-1] - before.days[-1] >= _WEEK or _is_renamed(
                name, before, run[0]
            )
            what = (_RETIRED if run[-1] is fleets[-1] else _AWAY) if is_out else _SKIPPING
            if not all(fleet.void for fleet in run):
                changes[what][name] = standing
            standing = None if is_out else standing
        yield from ((fleet, fleet.mw.get(name) if is_stated else standing) for fleet in run)


def _is_renamed(name: str, before: DailyFleet, after: DailyFleet) -> bool:
    """Else the plant would count twice, under both names, for up to a week."""
    new = after.mw.keys() - before.mw.keys() - before.blank
    sizes = [*(after.mw[other] for other in new), sum(after.mw[other] for other in new)]
    gone = before.mw.keys() - after.mw.keys() - after.blank
    olds = (before.mw[name], sum(before.mw[other] for other in gone))
    return name in gone and any(abs(mw - old) <= old * _SAME_SIZE for mw in sizes for old in olds)

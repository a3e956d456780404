"""`reservas`, from XM's volumes and capacities by reservoir."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.study import RESERVES, Reserve
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, VOLUME_GWH
from cnd_cli.core.fault import NO_DAYS, Fault
from cnd_cli.extracts.layout import Context, Supply
from cnd_cli.extracts.xm import waters
from cnd_cli.extracts.xm.names import listed_names
from cnd_cli.extracts.xm.system.absences import Absences
from cnd_cli.extracts.xm.system.sums import (
    STOCKS,
    SeriesPart,
    by_member,
    parts_by_day,
)
from cnd_cli.translation.messages import days_text

_ByDay = dict[date, dict[str, SeriesPart]]


def _reserves(context: Context) -> list[Reserve]:
    roster = waters.roster(are_reservoirs=True)
    typed = context.direct(RESERVES)
    # A row of your own, of any day, says how a reservoir is spelt and which plant it feeds.
    plants = waters.plant_of_reservoir() | {roster.name(r.reservoir): r.plant for r in typed}
    spelt = {roster.name(row.reservoir): row.reservoir for row in typed}
    rows: list[Reserve] = []
    unplaced: set[str] = set()
    for day, volume, capacity in _whole_days(context, {row.day for row in typed}):
        if plant := plants.get(volume.name):
            gwh = (volume.value_gwh, capacity.value_gwh)
            rows.append(
                Reserve(day, spelt.get(volume.name, volume.name), plant, *gwh, volume.source)
            )
        elif volume.value_gwh or capacity.value_gwh:
            unplaced.add(volume.name)
    if unplaced:
        context.doubt(
            "reservas leaves out {names}, whose plant cnd does not know. To name it, type one "
            "row of reservas for an earlier day.",
            names=listed_names(unplaced),
        )
    if negative := [row for row in rows if row.volume_gwh < 0]:
        context.doubt(
            "reservas: {names} is under its useful range on {days}, and counts as empty.",
            names=listed_names({row.reservoir for row in negative}),
            days=days_text({row.day for row in negative}),
        )
    return [row._replace(volume_gwh=Decimal(0)) if row.volume_gwh < 0 else row for row in rows]


def _whole_days(context: Context, held: set[date]) -> Iterator[tuple[date, SeriesPart, SeriesPart]]:
    """Each reservoir's volume and capacity. A study must not start from a day that lacks one."""
    roster = waters.roster(are_reservoirs=True)
    volumes, capacities, spoilt = _parts(context)
    gwh = {day: by_member(parts, roster) for day, parts in volumes.items()}
    absences = Absences(gwh, roster)
    lacking: dict[date, set[str]] = {}
    never_given: set[str] = set()
    for day in sorted(volumes.keys() - held - spoilt):
        useful, counted = capacities.get(day, {}), roster.without_overlap(volumes[day])
        absent = absences.on(day).missing
        missing = set(filter(absences.has_rows, absent))
        missing |= {n for n, value in by_member(useful, roster).items() if value} - gwh[day].keys()
        missing |= {name for name in counted if name not in useful}
        if missing:
            lacking[day] = missing
        else:
            never_given |= absent
            yield from ((day, volumes[day][name], useful[name]) for name in counted)
    if lacking:
        context.doubt(
            "reservas has no rows for {days}, which lack the volume or the capacity of {names}.",
            days=days_text(lacking),
            names=listed_names(absences.grouped(set[str]().union(*lacking.values()))),
        )
    if never_given:
        context.doubt(
            "reservas lacks {weights}, which no file gives. A study would leave that water out: "
            "download the reservoirs again, with their aggregates.",
            weights=absences.weigh(never_given),
        )


def _parts(context: Context) -> tuple[_ByDay, _ByDay, set[date]]:
    """Volumes, capacities, and the days that a bad row spoils. Your downloads beat fetched ones."""
    found: dict[object, _ByDay] = {VOLUME_GWH: {}, CAPACITY_GWH: {}}
    spoilt: set[date] = set()
    for extract in STOCKS:
        for is_stored in (False, True):
            held = set(found[extract])
            by_day, in_dispute, bad = parts_by_day(context, extract, stored=is_stored)
            found[extract] = by_day | found[extract]
            spoilt |= in_dispute - held
            for day, _, _, error in bad:
                if day not in held:
                    context.set_aside(RESERVES, Fault(error, *((day, day) if day else NO_DAYS)))
                    spoilt.update([day] if day else [])
    return found[VOLUME_GWH], found[CAPACITY_GWH], spoilt


SUPPLY = Supply(RESERVES, _reserves, derived=True)

"""Each plant's net effective capacity over time, from XM's daily values and the resource list."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal

import numpy as np

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.schema import Source
from cnd_cli.core.text import days_text, fold
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.xm import resources
from cnd_cli.extracts.xm.bulk import Cells, PlantTable, latest
from cnd_cli.extracts.xm.parts import listed_names
from cnd_cli.extracts.xm.pieces import direct_rows
from cnd_cli.extracts.xm.resources import Resource

# A smaller plant need not be centrally dispatched, so one that is not listed is let pass.
_LEAST_CENTRAL_KW = 20_000
# A plant absent from this many of the last days given is taken as retired.
_RETIRED_AFTER_DAYS = 7

# By the plant's name: its capacity in kW, and where that was read.
Fleet = dict[str, tuple[float, Source]]


def thermal_plants(context: Context, tables: Sequence[PlantTable]) -> list[ThermalPlant]:
    if direct_rows(context, THERMAL_PLANTS):
        return []
    return capacities(context, tables, lambda resource: resource.is_thermal)


def capacities(
    context: Context, tables: Sequence[PlantTable], wanted: Callable[[Resource], bool]
) -> list[ThermalPlant]:
    """A capacity stands until XM gives another, so the latest has no last day."""
    listed = resources.listed(context)
    if not tables:
        return _from_the_list(context, [r for r in listed if wanted(r) and r.is_operating])
    known = resources.by_code_or_name(listed)
    fleets, unlisted = _fleets(tables, known, wanted)
    if unlisted:
        names = set[str]().union(*unlisted.values())
        context.doubt(
            f"{tables[0].found.file.name}: no capacities for {days_text(unlisted).en}, since "
            f"nothing gives the type of {listed_names(names)}. {resources.ADVICE}"
        )
    names = {name for fleet in fleets.values() for name in fleet}
    return [span for name in sorted(names) for span in _spans(context, name, fleets, unlisted)]


def _from_the_list(context: Context, plants: Sequence[Resource]) -> list[ThermalPlant]:
    rated = {fold(plant.name): plant for plant in plants if plant.cen_mw is not None}
    files = {plant.source.file for plant in rated.values()}
    if lacking := {p.name for p in plants if p.source.file in files and fold(p.name) not in rated}:
        context.doubt(
            f"{listed_names(files)}: its capacities are not used, since {listed_names(lacking)} "
            "has none. Fill it in, or add CapEfecNeta."
        )
        return []
    if rated:
        context.doubt(
            f"{listed_names(files)}: its capacities carry no date, and are applied to every day. "
            "For past dates, add CapEfecNeta."
        )
    return [
        ThermalPlant(p.name, p.cen_mw or Decimal(0), None, None, p.source) for p in rated.values()
    ]


def _fleets(
    tables: Sequence[PlantTable], known: dict[str, Resource], wanted: Callable[[Resource], bool]
) -> tuple[dict[date, Fleet], dict[date, set[str]]]:
    """The wanted plants of each day, and the days on which a large plant has no known type."""
    fleets: dict[date, Fleet] = {}
    unlisted: dict[date, set[str]] = {}
    holding: dict[date, list[PlantTable]] = {}
    for table in tables:
        for day in table.days:
            holding.setdefault(day, []).append(table)
    for day in sorted(holding):
        own = [table for table in holding[day] if not table.found.is_stored]
        parts = [cells for table in own or holding[day] for cells in table.on(day)]
        for table in tables:
            table.release_unless_near(day)
        for code, kw, source in _values(parts, day):
            resource = known.get(fold(code))
            if resource is None and kw >= _LEAST_CENTRAL_KW:
                unlisted.setdefault(day, set()).add(code)
            elif resource and wanted(resource):
                fleets.setdefault(day, {})[resource.name] = (kw, source)
    return {day: fleet for day, fleet in fleets.items() if day not in unlisted}, unlisted


def _values(parts: Sequence[Cells], day: date) -> Iterator[tuple[str, float, Source]]:
    if parts:
        cells = latest(parts, day)
        cells = cells.take(~np.isnan(cells.value))
        source = Source(cells.file)
        for plant, kw in zip(cells.plant.tolist(), cells.value.tolist(), strict=True):
            yield cells.names[plant], kw, source


def _spans(
    context: Context, name: str, fleets: dict[date, Fleet], unlisted: dict[date, set[str]]
) -> Iterator[ThermalPlant]:
    given = sorted({*fleets, *unlisted})
    seen = [day for day in given if name in fleets.get(day, ())]
    is_retired = len(given) - 1 - given.index(seen[-1]) >= _RETIRED_AFTER_DAYS
    end = given[given.index(seen[-1]) + 1] if is_retired else date.max
    if is_retired and end not in unlisted:
        context.doubt(f"CapEfecNeta has no {name} after {seen[-1]}: it is taken as retired.")
    if skipped := [d for d in fleets if seen[0] < d < end and name not in fleets[d]]:
        context.doubt(
            f"CapEfecNeta has no {name} on {days_text(skipped).en}: its last capacity stands."
        )
    current: ThermalPlant | None = None
    for day in (day for day in given if day >= seen[0]):
        kw, source = fleets.get(day, {}).get(name, (None, None))
        cen_mw = None if kw is None else Decimal(f"{kw:.3f}").scaleb(-3)
        if current and (day >= end or day in unlisted or cen_mw not in (None, current.cen_mw)):
            yield current._replace(last_day=day - DAY)
            current = None
        if current is None and cen_mw is not None and source:
            current = ThermalPlant(name, cen_mw, day, None, source)
    if current:
        yield current

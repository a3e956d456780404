"""Each plant's net effective capacity over time, from XM's daily values and the resource list."""

import math
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal

import numpy as np

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import MAINTENANCE, THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.schema import Source
from cnd_cli.core.text import days_text, fold
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.xm.names import listed_names
from cnd_cli.extracts.xm.pieces import direct_rows
from cnd_cli.extracts.xm.plants import resource_list
from cnd_cli.extracts.xm.plants.resource_list import Resource
from cnd_cli.extracts.xm.plants.values import Cells, PlantTable, latest

# A smaller plant need not be centrally dispatched, so one that is not listed is let pass.
_LEAST_CENTRAL_KW = 20_000
# A plant absent from this many of the last days given is taken as retired.
_RETIRED_AFTER_DAYS = 7

# By the plant's name: its capacity in kW, and where that was read.
Fleet = dict[str, tuple[float, Source]]


def thermal_plants(context: Context, tables: Sequence[PlantTable]) -> list[ThermalPlant]:
    if direct_rows(context, THERMAL_PLANTS):
        return []
    plants = capacities(context, tables, lambda resource: resource.is_thermal)
    # A plant goes by its name, or by its SIC code where the maintenance calls it so.
    in_maintenance = {fold(entry.resource) for entry in context.data.rows(MAINTENANCE)}
    codes = {
        resource.name: resource.code
        for resource in resource_list.listed(context)
        if fold(resource.code) in in_maintenance and fold(resource.name) not in in_maintenance
    }
    return [plant._replace(resource=codes.get(plant.resource, plant.resource)) for plant in plants]


def capacities(
    context: Context, tables: Sequence[PlantTable], wanted: Callable[[Resource], bool]
) -> list[ThermalPlant]:
    """A capacity stands until XM gives another, so the latest has no last day."""
    listed = resource_list.listed(context)
    if not tables:
        return _from_the_list(context, [r for r in listed if wanted(r) and r.is_operating])
    known = resource_list.by_code_or_name(listed)
    fleets, void = _fleets(tables, known, wanted)
    if void:
        names = set[str]().union(*void.values())
        context.doubt(
            f"{tables[0].found.file.name}: no capacities for {days_text(void).en}, since "
            f"the type or the value of {listed_names(names)} is unknown. {resource_list.ADVICE}"
        )
    given = sorted({*fleets, *void})
    names = {name for fleet in fleets.values() for name in fleet}
    ends = {name: _end(name, fleets, given) for name in sorted(names)}
    _report_changes(context, fleets, ends)
    return [span for name, end in ends.items() for span in _spans(name, fleets, given, end)]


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
    """Each day's wanted plants, and the days that a plant of unknown type or size makes void."""
    fleets: dict[date, Fleet] = {}
    void: dict[date, set[str]] = {}
    rated: set[str] = set()
    before: list[Cells] = []
    fleet: Fleet = {}
    unknown: set[str] = set()
    for day, parts in _days(tables):
        # Most days repeat the one before.
        if len(parts) != len(before) or not all(map(_is_repeat, parts, before)):
            fleet, unknown = _fleet(latest(parts, day), known, wanted, rated)
            rated.update(fleet)
        before = parts
        if unknown:
            void[day] = unknown
        elif fleet:
            fleets[day] = fleet
    return fleets, void


def _days(tables: Sequence[PlantTable]) -> Iterator[tuple[date, list[Cells]]]:
    holding: dict[date, list[PlantTable]] = {}
    for table in tables:
        for day in table.days:
            holding.setdefault(day, []).append(table)
    for day in sorted(holding):
        own = [table for table in holding[day] if not table.found.is_stored]
        if parts := [cells for table in own or holding[day] for cells in table.on(day)]:
            yield day, parts
        for table in tables:
            table.release_unless_near(day)


def _is_repeat(cells: Cells, before: Cells) -> bool:
    pairs = ((cells.plant, before.plant), (cells.rank, before.rank), (cells.value, before.value))
    return cells.names is before.names and all(np.array_equal(*pair, True) for pair in pairs)


def _fleet(
    cells: Cells, known: dict[str, Resource], wanted: Callable[[Resource], bool], rated: set[str]
) -> tuple[Fleet, set[str]]:
    fleet: Fleet = {}
    unknown = set()
    for plant, kw in zip(cells.plant.tolist(), cells.value.tolist(), strict=True):
        resource = known.get(fold(cells.names[plant]))
        if resource is None:
            if kw >= _LEAST_CENTRAL_KW:
                unknown.add(cells.names[plant])
        elif wanted(resource) and not math.isnan(kw):
            fleet[resource.name] = (kw, Source(cells.file))
        elif wanted(resource) and resource.name not in rated:
            unknown.add(resource.name)
    return fleet, unknown


def _end(name: str, fleets: dict[date, Fleet], given: Sequence[date]) -> date:
    """The first day without a plant that has retired, else the end of time."""
    last = max(n for n, day in enumerate(given) if name in fleets.get(day, ()))
    return given[last + 1] if len(given) - last > _RETIRED_AFTER_DAYS else date.max


def _report_changes(context: Context, fleets: dict[date, Fleet], ends: dict[str, date]) -> None:
    starts = {name: min(day for day in fleets if name in fleets[day]) for name in ends}
    skipping = (
        name
        for name in ends
        if any(starts[name] < day < ends[name] and name not in fleets[day] for day in fleets)
    )
    for names, what in (
        ([name for name in ends if starts[name] > min(fleets)], "start late, and count as new"),
        ([name for name in ends if ends[name] in fleets], "stop early, and count as retired"),
        (list(skipping), "skip days, on which the last capacity stands"),
    ):
        if names:
            context.doubt(f"CapEfecNeta: the rows of {listed_names(names)} {what}.")


def _spans(
    name: str, fleets: dict[date, Fleet], given: Sequence[date], end: date
) -> Iterator[ThermalPlant]:
    """A day that is given, but has no fleet, is void and ends every span."""
    current: ThermalPlant | None = None
    for day in given:
        kw, source = fleets.get(day, {}).get(name, (None, None))
        cen_mw = None if kw is None else Decimal(f"{kw:.3f}").scaleb(-3)
        if current and (day >= end or day not in fleets or cen_mw not in (None, current.cen_mw)):
            yield current._replace(last_day=day - DAY)
            current = None
        if current is None and cen_mw is not None and source:
            current = ThermalPlant(name, cen_mw, day, None, source)
    if current:
        yield current

"""Each day's plants and their net effective capacity, from XM's daily values or its list."""

import math
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal

import numpy as np

from cnd_cli.core.catalogue.weekly import MAINTENANCE, THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import Fault
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Source
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.xm import small_rows
from cnd_cli.extracts.xm.names import listed_names, weighed
from cnd_cli.extracts.xm.plants import traits
from cnd_cli.extracts.xm.plants.capacity_spans import DailyFleet, spans
from cnd_cli.extracts.xm.plants.faulty_rows import FaultyRow
from cnd_cli.extracts.xm.plants.resource_list import ADVICE, Register, Resource
from cnd_cli.extracts.xm.plants.values import DayValues, PlantTable, latest, peaks
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text

# A smaller plant need not be centrally dispatched, so one of unknown type voids no day.
_LEAST_CENTRAL_MW = 20
# Nor do larger ones, up to this share of the capacity that is known.
_NEGLIGIBLE = 0.01
# Where no plant is larger, the values are not in kW.
_LEAST_LARGEST_MW = 5

Wanted = Callable[[int], bool]


def thermal_plants(context: Context, tables: Sequence[PlantTable]) -> list[ThermalPlant]:
    if context.direct(THERMAL_PLANTS):
        return []
    register = Register(context)
    plants = capacities(context, tables, register, traits.is_thermal)
    # A plant goes by its name, or by its SIC code where the maintenance calls it so.
    in_maintenance = {fold(entry.resource) for entry in context.data.tolerant().rows(MAINTENANCE)}
    codes = {
        resource.name: resource.code
        for resource in register.resources
        if resource.code
        and fold(resource.code) in in_maintenance
        and fold(resource.name) not in in_maintenance
    }
    return [plant._replace(resource=codes.get(plant.resource, plant.resource)) for plant in plants]


def capacities(
    context: Context, tables: Sequence[PlantTable], register: Register, wanted: Wanted
) -> list[ThermalPlant]:
    """A capacity stands until XM gives another, so the latest has no last day."""
    if not tables:
        listed = [r for r in register.resources if wanted(r.traits) and r.is_operating]
        counting: dict[Text, float] = {}
        for row, error in register.faulty:
            mw = math.inf if row.cen_mw is None else float(row.cen_mw)
            if row.is_operating and _could_count(row.traits, mw, wanted):
                counting[error] = mw
        total_mw = float(sum({r.name: r.cen_mw or 0 for r in listed}.values()))
        if not small_rows.is_negligible(sum(counting.values()), total_mw):
            raise InputError(max(counting, key=counting.__getitem__))
        if counting:
            context.doubt(
                "termicas: faulty rows too small to matter are left out. They weigh up to "
                "{mw}.[[ {errors}]]",
                mw=Figure(sum(counting.values()), 3, "MW"),
                errors=small_rows.listed(counting),
            )
        return _from_the_list(context, listed[::-1])
    fleets = list(_fleets(tables, register, wanted))
    _report_unknown(context, fleets)
    _report_left_out(context, fleets)
    for fleet in fleets:
        if fleet.error and wanted is traits.is_thermal:
            span = {"first_day": fleet.days[0], "last_day": fleet.days[-1]}
            context.set_aside(THERMAL_PLANTS, Fault(fleet.error, known=span))
    return spans(context, [fleet for fleet in fleets if fleet.mw or fleet.blank or fleet.void])


def _could_count(found: int, mw: float, wanted: Wanted) -> bool:
    """Whether a plant with these traits, as far as they are known, may be one of the fleet."""
    if found & traits.TYPED:
        return wanted(found)
    return not found & traits.MINOR and bool(mw >= _LEAST_CENTRAL_MW or found & traits.CENTRAL)


def _from_the_list(context: Context, plants: Sequence[Resource]) -> list[ThermalPlant]:
    rated = {fold(plant.name): plant for plant in plants if plant.cen_mw is not None}
    files = {plant.source.file for plant in rated.values()}
    if lacking := {p.name for p in plants if p.source.file in files and fold(p.name) not in rated}:
        context.doubt(
            "{files}: its capacities are not used, since {names} has none. Fill it in, or add "
            "CapEfecNeta.",
            files=listed_names(files),
            names=listed_names(lacking),
        )
        return []
    if rated:
        context.doubt(
            "{files}: its capacities carry no date, and are applied to every day. For past "
            "dates, add CapEfecNeta.",
            files=listed_names(files),
        )
    return [
        ThermalPlant(p.name, p.cen_mw or Decimal(0), None, None, source=p.source)
        for p in rated.values()
    ]


def _fleets(
    tables: Sequence[PlantTable], register: Register, wanted: Wanted
) -> Iterator[DailyFleet]:
    """Most days repeat the one before, and join its fleet."""
    fleet: DailyFleet | None = None
    before: list[DayValues] = []
    state_before = None
    last_kw: dict[str, float] = {}
    for day, parts, unplaced in _days(tables):
        state = register.state_on(day), unplaced
        is_same = len(parts) == len(before) and all(map(_is_repeat, parts, before))
        if not (fleet and is_same and state == state_before):
            fleet, faulty = DailyFleet(Source(tables[0].found.file.name)), unplaced
            if parts:
                cells, of_values = latest(parts, day)
                fleet, faulty = _fleet(cells, day, register, wanted), of_values + unplaced
                last_kw |= peaks(cells)
            typed = [(row, register.traits_of(row.plant, day, row.traits)) for row in faulty]
            _weigh_faults(fleet, typed, last_kw, wanted)
            yield fleet
        fleet.days.append(day)
        before, state_before = parts, state


def _days(tables: Sequence[PlantTable]) -> Iterator[tuple[date, list[DayValues], list[FaultyRow]]]:
    holding: dict[date, list[PlantTable]] = {}
    for table in tables:
        for day in table.days:
            holding.setdefault(day, []).append(table)
    for day in sorted(holding):
        used = [table for table in holding[day] if not table.found.is_stored] or holding[day]
        parts = [cells for table in used for cells in table.on(day)]
        unplaced = [row for table in used for row in table.unplaced_on(day)]
        if parts or unplaced:
            yield day, parts, unplaced
        for table in tables:
            table.release_unless_near(day)


def _is_repeat(cells: DayValues, before: DayValues) -> bool:
    return cells.names is before.names and all(
        np.array_equal(getattr(cells, name), getattr(before, name), name == "value")
        for name in ("plant", "rank", "value", "traits")
    )


def _fleet(cells: DayValues, day: date, register: Register, wanted: Wanted) -> DailyFleet:
    fleet = DailyFleet(Source(cells.file))
    large = {}
    columns = (cells.plant.tolist(), cells.value.tolist(), cells.traits.tolist())
    for number, kw, own in zip(*columns, strict=True):
        written, mw = cells.names[number], kw / 1000 if 0 <= kw <= cells.column.high else math.nan
        listed = register.find(written, day)
        name = listed.name if listed else written
        found = register.traits_of(written, day, own)
        if found & traits.TYPED and not wanted(found):
            fleet.others.add(name)
        elif not found & traits.TYPED:
            if mw > 0 and not found & traits.MINOR:
                fleet.untyped[name] = mw
                if _could_count(found, mw, wanted):
                    large[name] = mw
        elif math.isnan(mw):
            fleet.blank.add(name)
        else:
            fleet.mw[name] = mw
            if found == traits.THERMAL:
                fleet.assumed_central[name] = mw
    known_mw = sum(fleet.mw.values())
    if sum(large.values()) > known_mw * _NEGLIGIBLE:
        weights = weighed(large, "MW", known_mw + sum(large.values()))
        fleet.void = tr(
            "nothing gives the type of {weights}. {advice}", weights=weights, advice=ADVICE
        )
    elif 0 < np.nan_to_num(cells.value).max() < _LEAST_LARGEST_MW * 1000:
        fleet.void = tr(
            "no plant reaches {least} MW. The values must be in kW.", least=_LEAST_LARGEST_MW
        )
    return fleet


def _weigh_faults(
    fleet: DailyFleet,
    faulty: Sequence[tuple[FaultyRow, int]],
    last_kw: dict[str, float],
    wanted: Wanted,
) -> None:
    """Each row comes with its plant's traits. An unread value weighs the plant's last one."""
    counting: dict[Text, float] = {}
    for row, found in faulty:
        mw = (row.size + (last_kw.get(row.plant, math.inf) if row.lacks_values else 0)) / 1000
        if _could_count(found, mw, wanted):
            counting[row.error] = mw
        # A plant of another kind takes nothing from this fleet.
        fleet.left_out[row.error] = 0 if found & traits.TYPED and not wanted(found) else mw
    if not small_rows.is_negligible(sum(counting.values()), sum(fleet.mw.values())):
        fleet.void = fleet.error = max(counting, key=counting.__getitem__)


def _report_left_out(context: Context, fleets: Sequence[DailyFleet]) -> None:
    if used := [fleet for fleet in fleets if fleet.left_out and not fleet.void]:
        weights = [sum(mw for mw in fleet.left_out.values() if mw < math.inf) for fleet in used]
        context.doubt(
            "CapEfecNeta: faulty values too small to matter are left out on {days}. They could "
            "change the capacity that is used by up to {mw}.[[ {errors}]]",
            days=days_text(day for fleet in used for day in fleet.days),
            mw=Figure(max(weights), 3, "MW"),
            errors=small_rows.listed(error for fleet in used for error in fleet.left_out),
        )


def _report_unknown(context: Context, fleets: Sequence[DailyFleet]) -> None:
    used = [fleet for fleet in fleets if not fleet.void]
    total_mw = max((sum(fleet.mw.values()) for fleet in used), default=0)
    if untyped := {name: mw for fleet in used for name, mw in fleet.untyped.items()}:
        context.doubt(
            "CapEfecNeta: left out, since nothing gives their type: {weights}. {advice}",
            weights=weighed(untyped, "MW", total_mw + sum(untyped.values())),
            advice=ADVICE,
        )
    if assumed := {name: mw for fleet in used for name, mw in fleet.assumed_central.items()}:
        context.doubt(
            "CapEfecNeta: taken as centrally dispatched, since nothing says whether they are: "
            "{weights}. {advice}",
            weights=weighed(assumed, "MW", total_mw),
            advice=ADVICE,
        )

"""Rows that can be parsed, but cannot be right beside their neighbours or another series."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO, ScenarioMonth
from cnd_cli.core.catalogue.weekly import Maintenance, ThermalPlant
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.fault import Fault
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Daily, Extract
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text, quoted

_MONTHLY = (weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH)
_SMOOTH = (weekly.SENDA, weekly.VOLUME_GWH, weekly.CAPACITY_GWH)


class Thresholds(NamedTuple):
    """As in config/impossible.yaml, which gives the origin of each."""

    slip_factor: Decimal
    neighbour_days: Decimal
    most_full_pct: Decimal
    least_full_pct: Decimal
    least_outage_reach_days: Decimal


Found = Iterator[tuple[Any, Text]]


def impossible_rows(
    extract: Extract[Any], rows: Sequence[Any], data: Dataset, limits: Thresholds
) -> list[tuple[Any, Fault]]:
    """Each row to leave out, if any, with its fault.

    `rows` are in key order, and `data` gives the other series.
    """
    if extract is weekly.THERMAL_PLANTS:
        return list(_plant_faults(rows))
    found: dict[Any, Text] = {}
    if extract is weekly.VOLUME_GWH and rows:
        found.update(_volumes_unlike_capacity(rows, data.tolerant(), limits))
    if extract in _SMOOTH:
        found.update(_slips(extract, rows, limits))
    if extract is weekly.MAINTENANCE:
        found.update(_ends_before_start(rows))
    if extract is SENDA_SCENARIO:
        found.update(_two_hydrologies(rows))
    return [(row, Fault.of_row(message, row)) for row, message in found.items()]


def is_unmetered(extract: Extract[Any], fault: Fault) -> bool:
    """Until a day is metered, XM gives as its demand only the little that went unserved."""
    return extract is weekly.DEMAND_GWH and fault.is_low


def two_prices(extract: Extract[Any], rows: Sequence[Daily]) -> Iterator[Text]:
    """Warnings only: the rule that reads such a month refuses it."""
    for before, after in pairwise(rows if extract in _MONTHLY else ()):
        if before.value != after.value and month_start(before.day) == month_start(after.day):
            yield tr(
                "{extract} has two values for {day:%Y-%m}: {before} in {source}, and {after} in "
                "{after_source}. It holds for a whole month, so a check that needs that month is "
                "refused. Keep one.",
                extract=extract.name,
                day=after.day,
                before=before.value,
                source=before.source,
                after=after.value,
                after_source=after.source,
            )


def placer(
    extract: Extract[Any], rows: Sequence[Any], limits: Thresholds
) -> Callable[[Fault], Fault]:
    """What narrows a fault in a list of plants or outages to the days that its row may cover."""
    if extract is weekly.THERMAL_PLANTS:
        return _within_plants_life
    if "start" not in extract.fields or "end" not in extract.fields:
        return lambda fault: fault
    least = timedelta(days=int(limits.least_outage_reach_days))
    reach = max([least, *(row.end - row.start for row in rows)])

    def within_outage(fault: Fault) -> Fault:
        start, end = fault.known.get("start"), fault.known.get("end")
        if start and end and start < end:
            return replace(fault, first=start.date(), last=(end - timedelta.resolution).date())
        if edges := [edge.date() for edge in (start, end) if edge]:
            return replace(fault, first=min(edges) - reach, last=max(edges) + reach)
        return fault

    return within_outage


def _within_plants_life(fault: Fault) -> Fault:
    first, last = fault.known.get("first_day") or date.min, fault.known.get("last_day") or date.max
    # Where they are crossed either may be the wrong one, so the plant may run on any day.
    return replace(fault, first=first, last=last) if first <= last else fault


def _slips(extract: Extract[Any], rows: Sequence[Any], limits: Thresholds) -> Found:
    column, factor = extract.columns[1], float(limits.slip_factor)
    values = [float(row[1]) for row in rows]
    jumps = (n for n, (a, b) in enumerate(pairwise(values)) if a > b * factor or b > a * factor)
    for n in sorted({side for jump in jumps for side in (jump, jump + 1)}):
        # At either end, the two nearest rows stand in for one on each side.
        start = max(0, min(n - 1, len(rows) - 3))
        row, near = rows[n], [m for m in range(len(rows))[start : start + 3] if m != n]
        stands_out = all(values[n] > values[m] * factor > 0 for m in near) or all(
            values[n] * factor < values[m] for m in near
        )
        are_close = all(abs((rows[m].day - row.day).days) <= limits.neighbour_days for m in near)
        if len(near) == 2 and stands_out and are_close:
            own, before, after = (rows[m][1].scaleb(-column.scale).normalize() for m in (n, *near))
            message = tr(
                "{source}: {header} is {own:f}, beside {before:f} and {after:f}. Is the decimal "
                "point misplaced?",
                source=row.source,
                header=column.header,
                own=own,
                before=before,
                after=after,
            )
            yield row, message


def _volumes_unlike_capacity(rows: Sequence[Daily], data: Dataset, limits: Thresholds) -> Found:
    capacities = {row.day: row for row in data.rows(weekly.CAPACITY_GWH)}
    for volume in rows:
        capacity = capacities.get(volume.day)
        if capacity is None:
            continue
        share_pct = volume.value * 100 / capacity.value
        if not limits.least_full_pct <= share_pct <= limits.most_full_pct:
            message = tr(
                "{source}: the volume of {day} is {volume} GWh, {share} % of the capacity of "
                "{capacity} GWh ({capacity_source}). Is one of them in another unit? Both files "
                "take kWh.",
                source=volume.source,
                day=volume.day,
                volume=Figure(volume.value),
                share=Figure(share_pct, 1),
                capacity=Figure(capacity.value),
                capacity_source=capacity.source,
            )
            yield volume, message


def _plant_faults(rows: Sequence[ThermalPlant]) -> Iterator[tuple[ThermalPlant | None, Fault]]:
    latest: dict[str, ThermalPlant] = {}
    # Rows come by plant, and then by first day.
    for plant in rows:
        if plant.first_day and plant.last_day and plant.last_day < plant.first_day:
            message = tr(
                "{source}: Hasta is {last_day}, before Desde, {first_day}. Correct one of them.",
                source=plant.source,
                last_day=plant.last_day,
                first_day=plant.first_day,
            )
            yield plant, Fault.of_row(message, plant)
            continue
        name = name_key(plant.resource)
        other = latest.get(name)
        if other and not (other.last_day and plant.first_day and other.last_day < plant.first_day):
            outlasts = other.last_day and (plant.last_day or date.max) > other.last_day
            if other.cen_mw != plant.cen_mw:
                message = tr(
                    "{resource} has two capacities on the same days: {cen} MW in {source}, and "
                    "{plant_cen} MW in {plant_source}. End the earlier one with Hasta.",
                    resource=quoted(plant.resource),
                    cen=other.cen_mw,
                    source=other.source,
                    plant_cen=plant.cen_mw,
                    plant_source=plant.source,
                )
                # Both rows stay, since each is sound on the days that they do not share.
                shared = plant._replace(last_day=other.last_day) if outlasts else plant
                yield None, Fault.of_row(message, shared)
            if not outlasts:
                continue
        latest[name] = plant


def _two_hydrologies(rows: Sequence[ScenarioMonth]) -> Found:
    for row in rows:
        if row.inflow_pct is not None and row.inflows_gwh is not None:
            message = tr(
                "{source}: {month:%Y-%m} has both Aportes_pct and Aportes_GWh_dia. Keep one.",
                source=row.source,
                month=row.month,
            )
            yield row, message


def _ends_before_start(rows: Sequence[Maintenance]) -> Found:
    for entry in rows:
        if entry.end <= entry.start:
            message = tr(
                "{source}: the maintenance of {resource} starts on {start}, and Fin is not after "
                "that. Correct one of them.",
                source=entry.source,
                resource=quoted(entry.resource),
                start=entry.start,
            )
            yield entry, message

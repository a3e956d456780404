"""Rows that can be parsed, but cannot be right beside their neighbours or another series."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.weekly import Maintenance, ThermalPlant
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.fault import Fault
from cnd_cli.core.schema import Daily, Extract
from cnd_cli.core.text import name_key, number, quoted

_MONTHLY = (weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH)
_SMOOTH = (weekly.SENDA, weekly.VOLUME_GWH, weekly.CAPACITY_GWH)


class Thresholds(NamedTuple):
    """As in config/impossible.yaml, which gives the origin of each."""

    slip_factor: Decimal
    neighbour_days: Decimal
    most_full_pct: Decimal
    least_full_pct: Decimal
    least_outage_reach_days: Decimal


Found = Iterator[tuple[Any, str]]


def impossible_rows(
    extract: Extract[Any], rows: Sequence[Any], data: Dataset, limits: Thresholds
) -> list[tuple[Any, Fault]]:
    """Each row to leave out, if any, with its fault.

    `rows` are in key order, and `data` gives the other series.
    """
    if extract is weekly.THERMAL_PLANTS:
        return list(_plant_faults(rows))
    found: dict[Any, str] = {}
    if extract is weekly.VOLUME_GWH and rows:
        found.update(_volumes_unlike_capacity(rows, data.tolerant(), limits))
    if extract in _SMOOTH:
        found.update(_slips(extract, rows, limits))
    if extract is weekly.MAINTENANCE:
        found.update(_ends_before_start(rows))
    return [(row, Fault.of_row(message, row)) for row, message in found.items()]


def is_unmetered(extract: Extract[Any], fault: Fault) -> bool:
    """Until a day is metered, XM gives as its demand only the little that went unserved."""
    return extract is weekly.DEMAND_GWH and fault.is_low


def two_prices(extract: Extract[Any], rows: Sequence[Daily]) -> Iterator[str]:
    """Warnings only: the rule that reads such a month refuses it."""
    for before, after in pairwise(rows if extract in _MONTHLY else ()):
        if before.value != after.value and month_start(before.day) == month_start(after.day):
            yield (
                f"{extract.name} has two values for {after.day:%Y-%m}: {before.value} in "
                f"{before.source}, and {after.value} in {after.source}. It holds for a whole "
                "month, so a check that needs that month is refused. Keep one."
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
    jumps = (n for n, (a, b) in enumerate(pairwise(values)) if max(a, b) > min(a, b) * factor)
    for n in sorted({side for jump in jumps for side in (jump, jump + 1)}):
        # At either end, the two nearest rows stand in for one on each side.
        start = max(0, min(n - 1, len(rows) - 3))
        row, near = rows[n], [m for m in range(len(rows))[start : start + 3] if m != n]
        stands_out = all(values[n] > values[m] * factor > 0 for m in near) or all(
            values[n] * factor < values[m] for m in near
        )
        are_close = all(abs((rows[m].day - row.day).days) <= limits.neighbour_days for m in near)
        if len(near) == 2 and stands_out and are_close:
            own, before, after = (
                f"{rows[m][1].scaleb(-column.scale).normalize():f}" for m in (n, *near)
            )
            message = f"{row.source}: {column.header} is {own}, beside {before} and {after}."
            yield row, f"{message} Is the decimal point misplaced?"


def _volumes_unlike_capacity(rows: Sequence[Daily], data: Dataset, limits: Thresholds) -> Found:
    capacities = {row.day: row for row in data.rows(weekly.CAPACITY_GWH)}
    for volume in rows:
        capacity = capacities.get(volume.day)
        if capacity is None:
            continue
        share_pct = volume.value * 100 / capacity.value
        if not limits.least_full_pct <= share_pct <= limits.most_full_pct:
            message = (
                f"{volume.source}: the volume of {volume.day} is {number(volume.value)} GWh, "
                f"{number(share_pct, 1)} % of the capacity of {number(capacity.value)} GWh "
                f"({capacity.source}). Is one of them in another unit? Both files take kWh."
            )
            yield volume, message


def _plant_faults(rows: Sequence[ThermalPlant]) -> Iterator[tuple[ThermalPlant | None, Fault]]:
    latest: dict[str, ThermalPlant] = {}
    # Rows come by plant, and then by first day.
    for plant in rows:
        if plant.first_day and plant.last_day and plant.last_day < plant.first_day:
            message = (
                f"{plant.source}: Hasta is {plant.last_day}, before Desde, {plant.first_day}. "
                "Correct one of them."
            )
            yield plant, Fault.of_row(message, plant)
            continue
        name = name_key(plant.resource)
        other = latest.get(name)
        if other and not (other.last_day and plant.first_day and other.last_day < plant.first_day):
            outlasts = other.last_day and (plant.last_day or date.max) > other.last_day
            if other.cen_mw != plant.cen_mw:
                message = (
                    f"{quoted(plant.resource)} has two capacities on the same days: "
                    f"{other.cen_mw} MW in {other.source}, and {plant.cen_mw} MW in "
                    f"{plant.source}. End the earlier one with Hasta."
                )
                # Both rows stay, since each is sound on the days that they do not share.
                shared = plant._replace(last_day=other.last_day) if outlasts else plant
                yield None, Fault.of_row(message, shared)
            if not outlasts:
                continue
        latest[name] = plant


def _ends_before_start(rows: Sequence[Maintenance]) -> Found:
    for entry in rows:
        if entry.end <= entry.start:
            message = (
                f"{entry.source}: the maintenance of {quoted(entry.resource)} starts on "
                f"{entry.start:%Y-%m-%d %H:%M}, and Fin is not after that. Correct one of them."
            )
            yield entry, message

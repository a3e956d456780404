"""Values that are possible one by one, but not beside their neighbours or another series."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import islice, pairwise
from typing import Any

from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.weekly import Maintenance, ThermalPlant
from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import Fault
from cnd_cli.core.schema import Daily, Extract
from cnd_cli.core.text import name_key, number, quoted
from cnd_cli.extracts.layout import Context

# A misplaced point is a factor of ten; no reservoir or demand moves a fraction of that in a day.
_SLIP_FACTOR = 7
_NEIGHBOUR_DAYS = 3
# Reservoirs do run a little over their useful capacity while they spill.
_MOST_FULL, _LEAST_FULL = Decimal("1.10"), Decimal("0.005")
# XM's dumps all look alike, and a day's inflows are a few percent of the capacity.
_DOUBTFULLY_LOW = Decimal("0.05")


def _slips(extract: Extract[Any], rows: Sequence[Any]) -> list[Fault]:
    column = extract.columns[1]
    found = []
    values = [float(row[1]) for row in rows]
    jumps = (n for n, (a, b) in enumerate(pairwise(values)) if max(a, b) > min(a, b) * _SLIP_FACTOR)
    for n in sorted({side for jump in jumps for side in (jump, jump + 1)}):
        row = rows[n]
        # At either end, the two nearest rows stand in for one on each side.
        start = max(0, min(n - 1, len(rows) - 3))
        value, near = row[1], [other for other in rows[start : start + 3] if other is not row]
        if len(near) < 2 or not (
            all(value > other[1] * _SLIP_FACTOR > 0 for other in near)
            or all(value * _SLIP_FACTOR < other[1] for other in near)
        ):
            continue
        if all(abs((other.day - row.day).days) <= _NEIGHBOUR_DAYS for other in near):
            own, before, after = (
                f"{r[1].scaleb(-column.scale).normalize():f}" for r in (row, *near)
            )
            message = f"{row.source}: {column.header} is {own}, beside {before} and {after}."
            found.append(Fault.of_row(f"{message} Is the decimal point misplaced?", row))
    return found


def _refuse_slips(extract: Extract[Any], rows: Sequence[Any], context: Context) -> None:
    for slip in _slips(extract, rows):
        raise InputError(slip.message)


def _doubt_slips(extract: Extract[Any], rows: Sequence[Any], context: Context) -> None:
    for slip in _slips(extract, rows):
        context.doubt(slip.message)


def _volumes_unlike_capacity(rows: Sequence[Daily], context: Context) -> Iterator[Fault]:
    if not rows:
        return
    # A fault in the capacity is that series' own to report.
    sound = context.data.tolerant()
    for volume in rows:
        capacity = sound.one(weekly.CAPACITY_GWH, volume.day)
        if capacity is None:
            continue
        share = volume.value / capacity.value
        if _LEAST_FULL <= share < _DOUBTFULLY_LOW:
            context.doubt(
                f"{volume.source.file}: some volumes are under {_DOUBTFULLY_LOW:.0%} of capacity. "
                "Does it hold another series, such as inflows, or only one reservoir?"
            )
        elif not _LEAST_FULL <= share <= _MOST_FULL:
            yield Fault.of_row(
                f"{volume.source}: the volume of {volume.day} is {number(volume.value)} GWh, "
                f"{number(share * 100, 1)} % of the capacity of "
                f"{number(capacity.value)} GWh ({capacity.source}). "
                "Is one of them in another unit? Both files take kWh.",
                volume,
            )


def _one_price_a_month(extract: Extract[Any], rows: Sequence[Daily], context: Context) -> None:
    for before, after in pairwise(rows):
        if before.value != after.value and month_start(before.day) == month_start(after.day):
            context.doubt(
                f"{extract.name} has two values for {after.day:%Y-%m}: {before.value} in "
                f"{before.source}, and {after.value} in {after.source}. It holds for a whole "
                "month, so a check that needs that month is refused. Keep one."
            )


def _one_capacity_a_day(
    extract: Extract[Any], rows: Sequence[ThermalPlant], context: Context
) -> None:
    latest: dict[str, ThermalPlant] = {}
    # Rows come by plant, and then by first day.
    for plant in rows:
        if plant.first_day and plant.last_day and plant.last_day < plant.first_day:
            raise InputError(
                f"{plant.source}: Hasta is {plant.last_day}, before Desde, {plant.first_day}. "
                "Correct one of them."
            )
        name = name_key(plant.resource)
        other = latest.get(name)
        if other and not (other.last_day and plant.first_day and other.last_day < plant.first_day):
            if other.cen_mw != plant.cen_mw:
                raise InputError(
                    f"{quoted(plant.resource)} has two capacities on the same days: "
                    f"{other.cen_mw} MW in {other.source}, and {plant.cen_mw} MW in "
                    f"{plant.source}. End the earlier one with Hasta."
                )
            if other.last_day is None or (plant.last_day and plant.last_day <= other.last_day):
                continue
        latest[name] = plant


def _ends_after_start(extract: Extract[Any], rows: Sequence[Maintenance], context: Context) -> None:
    for entry in rows:
        if entry.end <= entry.start:
            raise InputError(
                f"{entry.source}: the maintenance of {quoted(entry.resource)} starts on "
                f"{entry.start:%Y-%m-%d %H:%M}, and Fin is not after that. Correct one of them."
            )


_Check = Callable[[Extract[Any], Sequence[Any], Context], None]
_CHECKS: dict[Extract[Any], tuple[_Check, ...]] = {
    weekly.SENDA: (_refuse_slips,),
    weekly.INFLOWS_GWH: (_doubt_slips,),
    weekly.MEAN_INFLOWS_GWH: (_doubt_slips,),
    weekly.DEMAND_GWH: (_doubt_slips,),
    weekly.ACTIVATION_PRICE_COP_KWH: (_one_price_a_month,),
    weekly.MARGINAL_SCARCITY_PRICE_COP_KWH: (_one_price_a_month,),
    weekly.THERMAL_PLANTS: (_one_capacity_a_day,),
    weekly.MAINTENANCE: (_ends_after_start,),
}


def check_plausible(extract: Extract[Any], rows: Sequence[Any], context: Context) -> Fault | None:
    """Warn of what may be wrong, and raise for a plan that cannot be right. Rows are in key order.

    A wrong observation is returned instead, since it must not stop results dated before it.
    """
    for check in _CHECKS.get(extract, ()):
        check(extract, rows, context)
    faults = _slips(extract, rows) if extract in (weekly.VOLUME_GWH, weekly.CAPACITY_GWH) else []
    if extract is weekly.VOLUME_GWH:
        faults += islice(_volumes_unlike_capacity(rows, context), 1)
    return min(faults, key=lambda fault: fault.first, default=None)

"""What a case does to the rows of DATA's plans: outages, fuels, and a day's availability."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.cases.changes import FuelChange, Outage, ScaledDemand
from cnd_cli.core.calendar import DAY, PERIODS
from cnd_cli.core.catalogue.market import (
    CHAINS,
    KNOWN_UNITS,
    OFFER_PRICES,
    UNITS,
    HourlyDemand,
    UnitAvailability,
)
from cnd_cli.core.catalogue.study import FuelPrice
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS, Maintenance
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import ZERO
from cnd_cli.core.names import fold, name_key
from cnd_cli.dispatch.offers import is_thermal
from cnd_cli.dispatch.units import Owners, declared_units, total_mw


class NamedPlant(NamedTuple):
    """What a name stands for in DATA."""

    name: str
    is_thermal: bool
    # Whether termicas or cadenas has it, and not only the day's offers.
    is_listed: bool
    cen_mw: Decimal | None
    # The resource that makes its offers: itself, or the chain that it is a plant of.
    resource: str


def named_plants(data: Dataset, offers_day: date | None) -> dict[str, NamedPlant]:
    """By the key of each name that an outage may give. Where two tables have it, the later wins."""
    offers = data.on(OFFER_PRICES, offers_day) if offers_day else ()
    found = [NamedPlant(o.resource, is_thermal(o), False, None, o.resource) for o in offers]
    hydro = data.rows(CHAINS)
    found += [NamedPlant(p.plant, False, True, p.cen_mw, p.resource) for p in hydro]
    for name in {plant.resource for plant in hydro}:
        sizes = [p.cen_mw for p in hydro if name_key(p.resource) == name_key(name)]
        cen_mw = None if None in sizes else sum(filter(None, sizes), ZERO)
        found.append(NamedPlant(name, False, True, cen_mw, name))
    for plant in sorted(data.rows(THERMAL_PLANTS), key=lambda plant: plant.cen_mw):
        found.append(NamedPlant(plant.resource, True, True, plant.cen_mw, plant.resource))
    return {name_key(plant.name): plant for plant in found}


def maintenance_of(outage: Outage, plant: NamedPlant, since: date) -> Maintenance:
    """It adds to the plant's own maintenance, and together they never pass its capacity."""
    start, end = max(outage.first_day, since), outage.last_day + DAY
    out_mw = plant.cen_mw or ZERO if outage.out_mw is None else outage.out_mw
    moments = (datetime.combine(day, time()) for day in (start, end))
    return Maintenance(plant.name, next(moments), next(moments), out_mw, outage.source)


def offer_out_mw(outage: Outage, plant: NamedPlant) -> Decimal | None:
    """What an outage takes from its resource's offer. None where that is not known."""
    if name_key(plant.name) == name_key(plant.resource):
        return Decimal("Infinity") if outage.out_mw is None else outage.out_mw
    return min((mw for mw in (outage.out_mw, plant.cen_mw) if mw is not None), default=None)


def less_available(
    rows: Sequence[UnitAvailability], data: Dataset, resource: str, out_mw: Decimal
) -> Sequence[UnitAvailability]:
    """One day's declarations, with that much taken from a resource's units, one after another."""
    if not rows:
        return rows
    day = rows[0].day
    offered = {fold(offer.resource) for offer in data.on(OFFER_PRICES, day)}
    owners = Owners(offered, data.rows(UNITS), data.rows(KNOWN_UNITS))
    names = {unit for unit in {row.unit for row in rows} if owners.of(unit) == fold(resource)}
    own = [row for row in rows if row.unit in names]
    changed, units = [row for row in rows if row.unit not in names], declared_units(own)
    for n, unit in enumerate(units):
        for period, mw, before_mw in zip(
            PERIODS, unit.available_mw, total_mw(units[:n]), strict=True
        ):
            left_mw = max(ZERO, mw - max(ZERO, out_mw - before_mw))
            changed.append(UnitAvailability(day, unit.name, period, left_mw, own[0].source))
    return changed


def scaled_demand(rows: Sequence[HourlyDemand], change: ScaledDemand) -> list[HourlyDemand]:
    return [row._replace(demand_mw=row.demand_mw * change.pct / 100) for row in rows]


def changed_fuels(rows: Sequence[FuelPrice], change: FuelChange) -> Iterator[FuelPrice]:
    """A row holds until its fuel's next, so the change's first day and its morrow each need one."""
    key = name_key(change.fuel)
    yield from (row for row in rows if name_key(row.fuel) != key)
    own = {row.first_day: row for row in rows if name_key(row.fuel) == key}
    for day in sorted({*own, change.first_day, change.last_day + DAY}):
        since = max((first for first in own if first <= day), default=None)
        if since is None:
            continue
        row = own[since]._replace(first_day=day)
        if change.covers(day) and change.max_gbtu_day is not None:
            row = row._replace(max_gbtu_day=change.max_gbtu_day)
        if change.covers(day) and change.price_pct is not None:
            row = row._replace(price_cop_mbtu=row.price_cop_mbtu * change.price_pct / 100)
        yield row

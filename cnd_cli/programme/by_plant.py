"""A least-cost way for the plants to meet a table. It informs, and orders nothing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.sent import PlantWeek
from cnd_cli.core.catalogue.study import FUELS, FuelPrice
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError, MissingDataError, ServiceError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.names import name_key
from cnd_cli.programme.plan import TableDay
from cnd_cli.programme.simulation import availabilities
from cnd_cli.programme.table import ThermalTable
from cnd_cli.statute.availability import Availability
from cnd_cli.translation.messages import Figure, days_text, joined, tr
from cnd_cli.translation.text import Text

_KWH_PER_MWH = 1000
_KWH_IN_GWH = Decimal("0.000001")
# Half the last digit that is published.
_VISIBLE_GWH = Decimal("0.0005")
# Of two plants that cost the same, the first by name runs, whatever the solver's version.
_TIE_COP_KWH = 1e-6


class _Offer(NamedTuple):
    """What one plant can give on one day."""

    plant: ThermalPlant
    fuel: FuelPrice
    # A heat rate in MBTU/MWh is also one in GBTU/GWh.
    gbtu_gwh: Decimal
    most_gwh: Decimal

    @property
    def cop_kwh(self) -> Decimal:
        fuel_cop_kwh = self.fuel.price_cop_mbtu * self.gbtu_gwh / _KWH_PER_MWH
        return fuel_cop_kwh + (self.plant.other_cop_kwh or ZERO)


def with_plants(data: Dataset, table: ThermalTable) -> ThermalTable:
    """The table with `by_plant`, where DATA has costs. Bad costs give only a warning."""
    week = table.monday, table.days[-1].day
    try:
        plants = data.rows_for(THERMAL_PLANTS, *week)
        # Asked first, so that a folder with no costs looks for no other file.
        if not any(plant.fuel for plant in plants) or not (prices := data.rows_for(FUELS, *week)):
            return table
        fleet = availabilities(data, [row.day for row in table.days])
        offers = [list(_offers(available, prices)) for available in fleet]
        given = list(map(_least_cost, table.days, offers))
    except CndError as error:
        unpriced = tr("The table stands, but it has no cost by plant. {error}", error=error.text)
        return table.with_warnings(*table.warnings, unpriced)
    table = replace(table, by_plant=_by_plant(given))
    return table.with_warnings(*table.warnings, *_fuel_warning(table.days, given))


def _offers(available: Availability, prices: Sequence[FuelPrice]) -> Iterator[_Offer]:
    by_date = sorted(prices, key=lambda row: row.first_day)
    in_force = {name_key(row.fuel): row for row in by_date if row.first_day <= available.day}
    for plant in sorted(available.plants, key=lambda plant: name_key(plant.resource)):
        if not (most_gwh := available.usable_gwh(plant)):
            continue
        if not plant.fuel or plant.heat_rate_mbtu_mwh is None:
            raise MissingDataError(
                "{source}: '{plant}' lacks its fuel or its heat rate.",
                source=plant.source,
                plant=plant.resource,
            )
        if name_key(plant.fuel) not in in_force:
            raise MissingDataError(
                "{source}: the fuel of '{plant}', '{fuel}', has no price on {day}.",
                source=plant.source,
                plant=plant.resource,
                fuel=plant.fuel,
                day=available.day,
            )
        yield _Offer(plant, in_force[name_key(plant.fuel)], plant.heat_rate_mbtu_mwh, most_gwh)


def _least_cost(row: TableDay, offers: Sequence[_Offer]) -> dict[_Offer, Decimal]:
    """As much of the day's value as the fuel allows, and that at the least cost."""
    if not (row.thermal_gwh and offers):
        return dict.fromkeys(offers, ZERO)
    import numpy as np

    from cnd_cli.core.solver import failure, new_solver

    highs, count = new_solver({}), len(offers)
    every = np.arange(count)

    def minimise(costs: Sequence[float]) -> list[float]:
        highs.changeColsCost(count, every, np.array(costs))
        highs.run()
        if status := failure(highs):
            raise ServiceError(
                "[[HiGHS|The solver]] found no least cost[[: {status}]].", status=status
            )
        return list(highs.getSolution().col_value)

    highs.addVars(count, np.zeros(count), np.array([float(offer.most_gwh) for offer in offers]))
    highs.addRow(0, float(row.thermal_gwh), count, every, np.ones(count))
    for fuel in dict.fromkeys(offer.fuel for offer in offers):
        if fuel.max_gbtu_day is not None:
            burnt = np.array([float(offer.gbtu_gwh) * (offer.fuel == fuel) for offer in offers])
            highs.addRow(0, float(fuel.max_gbtu_day), count, every, burnt)
    possible_gwh = sum(minimise([-1.0] * count))
    highs.changeRowBounds(0, possible_gwh, possible_gwh)
    found = minimise([float(offer.cop_kwh) + n * _TIE_COP_KWH for n, offer in enumerate(offers)])
    return {
        offer: max(ZERO, Decimal(gwh).quantize(_KWH_IN_GWH))
        for offer, gwh in zip(offers, found, strict=True)
    }


def _by_plant(given: Sequence[Mapping[_Offer, Decimal]]) -> tuple[PlantWeek, ...]:
    """The cheapest first. A plant that changes fuel within the week is listed with each."""
    found: dict[tuple[str, str], dict[int, _Offer]] = {}
    for n, of_day in enumerate(given):
        for offer in of_day:
            key = name_key(offer.plant.resource), name_key(offer.fuel.fuel)
            found.setdefault(key, {})[n] = offer
    weeks = []
    for offers in sorted(found.values(), key=lambda offers: offers[min(offers)].cop_kwh):
        gwh = tuple(given[n][offers[n]] if n in offers else ZERO for n in range(len(given)))
        # GWh times COP/kWh are millions of pesos.
        cost_mcop = total(gwh[n] * offer.cop_kwh for n, offer in offers.items())
        first = offers[min(offers)]
        weeks.append(
            PlantWeek(first.plant.resource, first.fuel.fuel, gwh, cost_mcop.quantize(_KWH_IN_GWH))
        )
    return tuple(weeks)


def _fuel_warning(
    days: Sequence[TableDay], given: Sequence[Mapping[_Offer, Decimal]]
) -> Iterator[Text]:
    lacking_gwh: dict[date, Decimal] = {}
    fuels: set[str] = set()
    for row, of_day in zip(days, given, strict=True):
        if (gwh := row.thermal_gwh - total(of_day.values())) >= _VISIBLE_GWH:
            lacking_gwh[row.day] = gwh
            fuels |= {o.fuel.fuel for o in of_day if o.most_gwh - of_day[o] > _KWH_IN_GWH}
    if lacking_gwh:
        yield tr(
            "The fuel cannot meet this table on {days}: with the daily limit of {fuels}, the "
            "plants fall {lacking} GWh short in all. The table stands, and its cost is that of "
            "what they can give.",
            days=days_text(lacking_gwh),
            fuels=joined(sorted(fuels), ", "),
            lacking=Figure(total(lacking_gwh.values())),
        )

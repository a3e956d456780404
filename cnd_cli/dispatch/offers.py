"""A day's offers and demand, as the pre-dispatch takes them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.catalogue.market import (
    AVAILABILITY,
    HOURLY_DEMAND,
    KNOWN_UNITS,
    OFFER_PRICES,
    UNITS,
    OfferPrice,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Source
from cnd_cli.dispatch.missing_inputs import check_market_inputs
from cnd_cli.dispatch.units import DeclaredUnit, Hourly, declared_units, total_mw, units_by_resource
from cnd_cli.translation.messages import Figure, formula, joined, tr
from cnd_cli.translation.text import Text, quoted


@dataclass(frozen=True)
class Offer:
    """One resource's price and its availability in periods 1 to 24."""

    resource: str
    offer_cop_mwh: Decimal
    availability_mw: Hourly
    thermal: bool = False
    start_stop_cop: Decimal = ZERO
    # Among equal prices the lower rank generates first. It never changes a price or the cost.
    tie_rank: int = 0
    source: Source | None = None


@dataclass(frozen=True)
class MarketDay:
    """All that a day's pre-dispatch depends on."""

    day: date
    offers: tuple[Offer, ...]
    demand_mw: Hourly
    # The units with no priced resource, together. They run first.
    unpriced_mw: Hourly = (ZERO,) * len(PERIODS)
    warnings: tuple[Text, ...] = ()
    # A line for each transitional measure applied to the offers. That of a draft says so.
    measures: tuple[Text, ...] = ()


# `market_day`, or a loader that also applies the transitional measures.
LoadDay = Callable[[Dataset, Rules, date], MarketDay]


def market_day(data: Dataset, rules: Rules, day: date) -> MarketDay:
    """The offers of `day` as declared, by resource name, and its demand forecast."""
    data = data.as_of(day)
    check_market_inputs(data, day)
    prices = {fold(row.resource): row for row in data.on(OFFER_PRICES, day)}
    units = declared_units(data.on(AVAILABILITY, day))
    priced, unpriced = units_by_resource(units, prices, data.rows(UNITS), data.rows(KNOWN_UNITS))
    by_period = {row.period: row.demand_mw for row in data.on(HOURLY_DEMAND, day)}
    demand_mw = tuple(by_period[period] for period in PERIODS)
    largest_mw = rules.decimal("dispatch.largest_unpriced_mw", day)
    return MarketDay(
        day,
        tuple(offer_of(prices[key], priced[key]) for key in sorted(prices)),
        demand_mw,
        total_mw(unpriced),
        (
            *_large_unpriced(day, unpriced, largest_mw, demand_mw),
            *_without_units(day, [prices[key] for key in sorted(prices) if not priced[key]]),
        ),
    )


def is_thermal(row: OfferPrice) -> bool:
    return row.start_stop_cop is not None if row.thermal is None else row.thermal


def offer_of(row: OfferPrice, units: Sequence[DeclaredUnit]) -> Offer:
    if row.thermal is False and row.start_stop_cop:
        raise InputError(
            "{source}: {resource} has a start-stop price of {start_stop} but is not thermal.[[ "
            "Empty Arranque_COP, or set Termica to si.]]",
            source=row.source,
            resource=quoted(row.resource),
            start_stop=row.start_stop_cop,
        )
    thermal = is_thermal(row)
    if thermal and row.start_stop_cop is None:
        raise InputError(
            "{source}: {resource} is thermal but has no start-stop price.[[ Fill in Arranque_COP, "
            "with 0 if it offered none.]]",
            source=row.source,
            resource=quoted(row.resource),
        )
    return Offer(
        row.resource,
        row.offer_cop_mwh,
        total_mw(units),
        thermal,
        row.start_stop_cop or ZERO,
        source=row.source,
    )


def _large_unpriced(
    day: date, units: Sequence[DeclaredUnit], largest_mw: Decimal, demand_mw: Hourly
) -> list[Text]:
    large = [unit for unit in units if unit.in_doubt and max(unit.available_mw) > largest_mw]
    if not large:
        return []
    names = [formula("{} ({} MW)", unit.name, Figure(max(unit.available_mw), 0)) for unit in large]
    share_pct = 100 * total(map(min, total_mw(large), demand_mw)) / (sum(demand_mw) or 1)
    warning = tr(
        "On {day} these units over {largest} MW match no priced resource, so they run in full at "
        "no cost: {names}. They serve {share} % of the day's demand.[[ If they have a resource, "
        "give it in unidades (Unidad,Recurso).]]",
        day=day,
        largest=largest_mw,
        names=joined(names, ", "),
        share=Figure(share_pct, 1),
    )
    return [warning]


def _without_units(day: date, prices: Sequence[OfferPrice]) -> list[Text]:
    warning = tr(
        "On {day} these resources have a price but no unit, so they cannot generate: {names}.[[ "
        "List their units in unidades (Unidad,Recurso).]]",
        day=day,
        names=", ".join(row.resource for row in prices),
    )
    return [warning] if prices else []

"""How much is stored, and by whom, for the pre-dispatch to reach the Generación Térmica Total."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.old_releases import repeats_first_release
from cnd_cli.core.rules import Rules
from cnd_cli.core.units import MWH_PER_GWH
from cnd_cli.dispatch.offers import MarketDay, Offer
from cnd_cli.dispatch.predispatch import predispatch
from cnd_cli.storage.maximum.adjusted_price import adjusted_price
from cnd_cli.storage.maximum.chains import Conversion, conversions
from cnd_cli.storage.maximum.reserves import HydroReserve, hydro_reserves, in_selection_order
from cnd_cli.storage.maximum.result import MaximumStorage, ResourceStorage
from cnd_cli.storage.maximum.selection import Selection, select
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text


def maximum_storage(
    data: Dataset,
    rules: Rules,
    market: MarketDay,
    total_gwh: Decimal,
    undelivered_gwh: Mapping[str, Decimal],
) -> MaximumStorage:
    """The storage that reaches `total_gwh`, given each resource's EVE not yet delivered."""
    day, data = market.day, data.as_of(market.day)
    try:
        reserves, about_levels = hydro_reserves(data, market, undelivered_gwh)
    except MissingDataError:
        # Levels matter only where something has to be stored.
        if predispatch(market).thermal_gwh < total_gwh:
            raise
        reserves, about_levels = (), []
    candidates = tuple(in_selection_order(reserves, rules.text("storage.selection_order", day)))
    adjusted = adjusted_price(market.offers, rules.integer("storage.start_stop_hours", day))
    # With no thermal resource available there is no adjusted price, and nothing to select for.
    usable, price_cop_mwh = (candidates, adjusted.cop_mwh) if adjusted else ((), ZERO)
    all_sell = repeats_first_release(rules, day)
    selection = select(market, usable, price_cop_mwh, total_gwh, all_sell)
    resources, about_chains = _resources(data, selection, candidates, reserves, all_sell)
    exhausted = tuple(reserve for reserve in reserves if not reserve.storable_gwh)
    result = MaximumStorage(day, total_gwh, selection, adjusted, candidates, exhausted, resources)
    own = (*_drawn_below_nep(result, reserves), *_full(result, reserves), *_shortfall(result))
    return replace(result, warnings=(*selection.base.warnings, *about_levels, *about_chains, *own))


def shares_gwh(
    withheld_gwh: Mapping[str, Decimal], most_gwh: Decimal | None = None
) -> dict[str, Decimal]:
    """The net energy withheld, shared in proportion among those that withhold."""
    gross = {name: max(ZERO, gwh) for name, gwh in withheld_gwh.items()}
    net_gwh, gross_gwh = total(withheld_gwh.values()), total(gross.values())
    if most_gwh is not None:
        net_gwh = max(ZERO, min(net_gwh, most_gwh))
    return {name: gwh * net_gwh / gross_gwh if gwh else ZERO for name, gwh in gross.items()}


def _resources(
    data: Dataset,
    selection: Selection,
    candidates: Sequence[HydroReserve],
    reserves: Sequence[HydroReserve],
    all_sell: bool,
) -> tuple[tuple[ResourceStorage, ...], list[Text]]:
    base, chosen = selection.base, selection.chosen
    remaining = {r.name: r.remaining_gwh for r in reserves if r.remaining_gwh}
    storable = {candidate.name: candidate.storable_gwh for candidate in candidates}
    selected = list(storable)[: chosen.count]
    offers: dict[str, Offer] = {candidate.name: candidate.offer for candidate in candidates}
    offers |= {offer.resource: offer for offer in base.market.offers if not offer.thermal}
    fall = {
        name: base.energy_mwh(name) / MWH_PER_GWH - chosen.generation_gwh[name] for name in offers
    }
    sellers = list(offers) if all_sell else selected
    limits = {name: storable.get(name, ZERO) for name in sellers}
    withheld = {name: min(gwh, limits.get(name, ZERO)) for name, gwh in fall.items()}
    listed = [name for name in offers if fall[name] or name in selected]
    rise_gwh = chosen.thermal_gwh - base.thermal_gwh
    stored = shares_gwh({name: withheld[name] for name in sellers}, rise_gwh)
    factors, warnings = conversions(data, [name for name in listed if name in remaining])
    resources = tuple(
        ResourceStorage(
            name,
            offers[name].offer_cop_mwh,
            name in selected,
            remaining.get(name, ZERO),
            withheld[name],
            stored.get(name, ZERO),
            factors.get(name, Conversion()),
            ZERO if name in sellers else max(ZERO, fall[name]),
        )
        for name in listed
    )
    return resources, warnings


def _drawn_below_nep(result: MaximumStorage, reserves: Sequence[HydroReserve]) -> list[Text]:
    """The pre-dispatch knows offers and not water, so an empty reservoir may fill the gap."""
    listed = {reserve.name for reserve in reserves}
    return [
        tr(
            "On {day}, {name} would take up {withheld} GWh of what others withhold, though its "
            "reservoir has {remaining} GWh of remaining energy: it is empty, or would be, down to "
            "its NEP.",
            day=result.day,
            name=r.name,
            withheld=Figure(-r.withheld_gwh),
            remaining=Figure(r.remaining_gwh),
        )
        for r in result.resources
        if r.name in listed and -r.withheld_gwh > r.remaining_gwh
    ]


def _full(result: MaximumStorage, reserves: Sequence[HydroReserve]) -> list[Text]:
    """The reservoirs whose capacity limited a day on which water is wanted."""
    if (result.base_thermal_gwh or ZERO) >= (result.total_gwh or ZERO):
        return []
    withheld = {r.name: r.withheld_gwh for r in result.resources}
    return [
        tr(
            "On {day}, {name} can store only {room} GWh before its reservoir is full[[ "
            "(Capacidad_GWh in embalses)]].",
            day=result.day,
            name=r.name,
            room=Figure(r.storable_gwh),
        )
        for r in reserves
        if r.storable_gwh < r.remaining_gwh
        and (not r.storable_gwh or round(r.storable_gwh - withheld.get(r.name, ZERO), 6) <= 0)
    ]


def _shortfall(result: MaximumStorage) -> list[Text]:
    warning = tr(
        "The Generación Térmica Total of {day} cannot be reached: thermal comes to {most} GWh at "
        "most, {short} GWh short.",
        day=result.day,
        most=Figure(result.thermal_gwh or ZERO),
        short=Figure(result.shortfall_gwh),
    )
    return [] if result.reached else [warning]

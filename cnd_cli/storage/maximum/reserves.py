"""Energía remanente: what each hydro resource can still sell and store."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from cnd_cli.core.calendar import DAY, WEEK
from cnd_cli.core.catalogue.market import RESERVOIRS, Reservoir
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO
from cnd_cli.core.names import fold
from cnd_cli.core.units import MWH_PER_GWH
from cnd_cli.dispatch.missing_inputs import unfilled_levels
from cnd_cli.dispatch.offers import MarketDay, Offer
from cnd_cli.storage.maximum.chains import Conversion, conversions
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

# The day's storage is computed on its eve, when the latest level may be the day before's.
_FRESH = timedelta(days=2)
# A resource with no level for this long before the table's last one has left the table.
_LISTED = timedelta(days=31)
_UNCONVERTED = Conversion()
_INFERRED = tr(
    "Reservoir levels by resource are inferred, not declared by the agents, and are unconfirmed."
)


@dataclass(frozen=True)
class HydroReserve:
    offer: Offer
    level: Reservoir
    undelivered_gwh: Decimal
    # That of a level stated at the factor of the whole chain. Any other needs none.
    conversion: Conversion = _UNCONVERTED

    @property
    def name(self) -> str:
        return self.offer.resource

    @property
    def above_nep_gwh(self) -> Decimal:
        return self.conversion.at_plant_gwh(self.level.volume_gwh - self.level.nep_gwh)

    @property
    def remaining_gwh(self) -> Decimal:
        """Above the NEP and free of EVE (CREG 026/2014 art. 1, as set by 209/2020)."""
        return max(ZERO, self.above_nep_gwh - self.undelivered_gwh)

    @property
    def storable_gwh(self) -> Decimal:
        """Its remaining energy, or the room left in its reservoir if that is less."""
        if self.level.capacity_gwh is None:
            return self.remaining_gwh
        room_gwh = self.conversion.at_plant_gwh(self.level.capacity_gwh - self.level.volume_gwh)
        return min(self.remaining_gwh, max(ZERO, room_gwh))

    @property
    def reserve_hours(self) -> Decimal:
        """(volume - NEP) / CEN."""
        return self.above_nep_gwh * MWH_PER_GWH / self.level.cen_mw


def in_selection_order(reserves: Sequence[HydroReserve], order: str) -> list[HydroReserve]:
    """Those that can store, in the order in which they are given the adjusted price."""
    sign = {"cheapest_first": 1, "dearest_first": -1, "largest_reserve_first": 0}[order]
    return sorted(
        (reserve for reserve in reserves if reserve.storable_gwh),
        key=lambda r: (sign * r.offer.offer_cop_mwh, -r.reserve_hours, fold(r.name)),
    )


def hydro_reserves(
    data: Dataset, market: MarketDay, undelivered_gwh: Mapping[str, Decimal]
) -> tuple[tuple[HydroReserve, ...], list[Text]]:
    """The resources of `embalses` that made an offer, by name."""
    offers = {fold(offer.resource): offer for offer in market.offers}
    undelivered = {fold(name): gwh for name, gwh in undelivered_gwh.items()}
    if unfilled := unfilled_levels(data, market.day):
        raise MissingDataError(unfilled.text)
    levels = latest_levels(data, market.day)
    for key, level in levels.items():
        if key in offers and offers[key].thermal:
            raise InputError(
                "{source}: {resource} made a thermal offer for {day}. [[Only hydro resources "
                "belong in embalses|It is also listed as a reservoir]].",
                source=level.source,
                resource=quoted(level.resource),
                day=market.day,
            )
    factors, unconverted = level_conversions(data, [v for k, v in levels.items() if k in offers])
    reserves = tuple(
        HydroReserve(offers[key], level, undelivered.get(key, ZERO), factors[level.resource])
        for key, level in levels.items()
        if key in offers
    )
    unmatched = [level.resource for key, level in levels.items() if key not in offers]
    used = [reserve.level for reserve in reserves]
    warnings = [*_without_offer(market.day, unmatched), *_off_date(market.day, used), *unconverted]
    return reserves, warnings + [_INFERRED] * any(level.inferred for level in used)


def level_conversions(
    data: Dataset, levels: Sequence[Reservoir]
) -> tuple[dict[str, Conversion], list[Text]]:
    """What takes each level to its resource's own GWh. XM states them for the whole chain."""
    chained = [level.resource for level in levels if level.at_chain_factor]
    factors = conversions(data, chained)[0] if chained else {}
    names = ", ".join(name for name in chained if factors[name].own_mw_m3s is None)
    warning = tr(
        "The levels of {names} count the whole chain, and [[cadenas has no factor|no factor is "
        "known]] to convert them: with plants downstream, their remaining energy is overstated.",
        names=names,
    )
    return {level.resource: _UNCONVERTED for level in levels} | factors, [warning] * bool(names)


def latest_levels(data: Dataset, day: date) -> dict[str, Reservoir]:
    """Each resource's latest level of the week before `day`, by folded name.

    With none in that week, its row dated `day` itself serves, or else its latest.
    """
    last = data.last_day(RESERVOIRS, day)
    if last is None:
        raise MissingDataError(
            "No reservoir levels for {day}.[[ Supply embalses "
            "(Fecha,Recurso,Volumen_GWh,NEP_GWh,CEN_MW) with rows dated {eve}.]]",
            day=day,
            eve=day - DAY,
        )
    rows = data.between(RESERVOIRS, last - _LISTED, last)
    rows.sort(key=lambda row: (day - WEEK <= row.day < day, row.day))
    return dict(sorted({fold(row.resource): row for row in rows}.items()))


def _without_offer(day: date, resources: Sequence[str]) -> list[Text]:
    warning = tr(
        "These resources [[of embalses|with a reservoir]] made no offer for {day}, so they cannot "
        "store: {names}.",
        day=day,
        names=", ".join(resources),
    )
    return [warning] if resources else []


def _off_date(day: date, levels: Sequence[Reservoir]) -> list[Text]:
    dates = sorted({level.day for level in levels if not DAY <= day - level.day <= _FRESH})
    return [
        _dated(day, dated, ", ".join(level.resource for level in levels if level.day == dated))
        for dated in dates
    ]


def _dated(day: date, dated: date, names: str) -> Text:
    if dated == day:
        return tr(
            "[[embalses has no level|No reservoir level is known]] in the week before {day} for "
            "{names}, so that day's own is taken as declared with the offers.",
            day=day,
            names=names,
        )
    return tr(
        "The storage of {day} rests on levels as old as {dated} for {names}.",
        day=day,
        dated=dated,
        names=names,
    )

"""How much is stored, and by whom, for the pre-dispatch to reach the Generación Térmica Total."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.serial import english
from cnd_cli.core.text import Text, number
from cnd_cli.dispatch.offers import ZERO, MarketDay, Offer
from cnd_cli.dispatch.predispatch import MWH_PER_GWH, predispatch
from cnd_cli.storage.maximum.adjusted_price import AdjustedPrice, adjusted_price
from cnd_cli.storage.maximum.chains import Conversion, conversions
from cnd_cli.storage.maximum.reserves import Reserve, hydro_reserves, in_selection_order
from cnd_cli.storage.maximum.selection import Selection, select

ORDER_NOTE = Text(
    "The order of the plants is our reading: the text of CREG 026/2014 art. 8 was not available.",
    "El orden de las plantas es una interpretación propia: no se dispuso del texto del artículo 8 "
    "de la Resolución CREG 026 de 2014.",
)


@dataclass(frozen=True)
class ResourceStorage:
    """A resource that was selected, or whose generation changed, other than a thermal one."""

    name: str
    offer_cop_mwh: Decimal
    selected: bool
    remaining_gwh: Decimal
    # Against the first pre-dispatch. Below zero for one that takes up what others withhold.
    withheld_gwh: Decimal
    # Its share of the maximum storage, which is what it commits as EVE.
    stored_gwh: Decimal
    conversion: Conversion

    @property
    def water_mm3(self) -> Decimal | None:
        return self.conversion.water_mm3(self.stored_gwh)

    @property
    def equivalent_gwh(self) -> Decimal:
        return self.conversion.equivalent_gwh(self.stored_gwh)

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "selected": self.selected,
            "offer_cop_mwh": self.offer_cop_mwh,
            "remaining_gwh": self.remaining_gwh,
            "withheld_gwh": self.withheld_gwh,
            "stored_gwh": self.stored_gwh,
            "case": self.conversion.case,
            "water_mm3": self.water_mm3,
            "equivalent_gwh": self.equivalent_gwh,
        }


@dataclass(frozen=True)
class MaximumStorage:
    """During rationing nothing is computed: there is no selection, and the storage is zero."""

    day: date
    total_gwh: Decimal | None = None
    selection: Selection | None = None
    adjusted: AdjustedPrice | None = None
    # The hydro resources with remaining energy, in the order of selection; then those without.
    candidates: tuple[Reserve, ...] = ()
    exhausted: tuple[Reserve, ...] = ()
    resources: tuple[ResourceStorage, ...] = ()
    risk_period: bool = False
    rationing: bool = False
    warnings: tuple[Text, ...] = ()

    @property
    def base_thermal_gwh(self) -> Decimal | None:
        return self.selection.base.thermal_gwh if self.selection else None

    @property
    def thermal_gwh(self) -> Decimal | None:
        return self.selection.chosen.thermal_gwh if self.selection else None

    @property
    def max_storage_gwh(self) -> Decimal:
        """Demand is fixed, so what thermal gains is what hydro gives up."""
        return (self.thermal_gwh or ZERO) - (self.base_thermal_gwh or ZERO)

    @property
    def equivalent_gwh(self) -> Decimal:
        gained = (resource.equivalent_gwh - resource.stored_gwh for resource in self.resources)
        return sum(gained, self.max_storage_gwh)

    @property
    def shortfall_gwh(self) -> Decimal:
        return max(ZERO, (self.total_gwh or ZERO) - (self.thermal_gwh or ZERO))

    @property
    def reached(self) -> bool:
        return self.selection is not None and not self.shortfall_gwh

    @property
    def adjusted_offer_cop_mwh(self) -> Decimal | None:
        return self.adjusted.cop_mwh if self.adjusted else None

    @property
    def measures(self) -> tuple[Text, ...]:
        return self.selection.base.market.measures if self.selection else ()

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "risk_period": self.risk_period,
            "rationing": self.rationing,
            "required_thermal_gwh": self.total_gwh,
            "base_thermal_gwh": self.base_thermal_gwh,
            "thermal_gwh": self.thermal_gwh,
            "max_storage_gwh": self.max_storage_gwh,
            "equivalent_gwh": self.equivalent_gwh,
            "reached": self.reached,
            "shortfall_gwh": self.shortfall_gwh,
            "adjusted_offer_cop_mwh": self.adjusted_offer_cop_mwh,
            "selected_count": self.selection.chosen.count if self.selection else 0,
            "resources": [resource.as_json() for resource in self.resources],
            "measures": english(self.measures),
            "note": ORDER_NOTE.en,
            "warnings": english(self.warnings),
        }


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
    selection = select(market, usable, price_cop_mwh, total_gwh)
    resources, about_chains = _resources(data, selection, candidates)
    exhausted = tuple(reserve for reserve in reserves if not reserve.remaining_gwh)
    result = MaximumStorage(day, total_gwh, selection, adjusted, candidates, exhausted, resources)
    warnings = (*selection.base.warnings, *about_levels, *about_chains, *_shortfall(result))
    return replace(result, warnings=warnings)


def shares_gwh(withheld_gwh: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """The net energy withheld, shared in proportion among those that withhold."""
    gross = {name: max(ZERO, gwh) for name, gwh in withheld_gwh.items()}
    net_gwh, gross_gwh = sum(withheld_gwh.values(), ZERO), sum(gross.values(), ZERO)
    return {name: gwh * net_gwh / gross_gwh if gwh else ZERO for name, gwh in gross.items()}


def _resources(
    data: Dataset, selection: Selection, candidates: Sequence[Reserve]
) -> tuple[tuple[ResourceStorage, ...], list[Text]]:
    base, chosen = selection.base, selection.chosen
    remaining = {candidate.name: candidate.remaining_gwh for candidate in candidates}
    selected = list(remaining)[: chosen.count]
    offers: dict[str, Offer] = {candidate.name: candidate.offer for candidate in candidates}
    offers |= {offer.resource: offer for offer in base.market.offers if not offer.thermal}
    withheld = {
        name: min(
            base.energy_mwh(name) / MWH_PER_GWH - chosen.generation_gwh[name],
            remaining.get(name, ZERO),
        )
        for name in offers
    }
    listed = [name for name in offers if withheld[name] or name in selected]
    stored = shares_gwh(withheld)
    factors, warnings = conversions(data, [name for name in listed if name in remaining])
    resources = tuple(
        ResourceStorage(
            name,
            offers[name].offer_cop_mwh,
            name in selected,
            remaining.get(name, ZERO),
            withheld[name],
            stored[name],
            factors.get(name, Conversion()),
        )
        for name in listed
    )
    return resources, warnings


def _shortfall(result: MaximumStorage) -> list[Text]:
    most, short = result.thermal_gwh or ZERO, result.shortfall_gwh
    warning = Text(
        f"The Generación Térmica Total of {result.day} cannot be reached: thermal comes to "
        f"{number(most)} GWh at most, {number(short)} GWh short.",
        f"La Generación Térmica Total del {result.day:%d/%m/%Y} no se alcanza: la térmica llega "
        f"como máximo a {number(most, 3, 'es')} GWh y faltan {number(short, 3, 'es')} GWh.",
    )
    return [] if result.reached else [warning]

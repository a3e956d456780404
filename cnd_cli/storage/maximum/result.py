"""A day's maximum storage, as computed or as it was sent."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.sent import SentOrder, SentShare
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.serialise import english
from cnd_cli.energy.chains import MW_M3S_PER_GWH_MM3
from cnd_cli.storage.maximum.adjusted_price import AdjustedPrice
from cnd_cli.storage.maximum.chains import Conversion
from cnd_cli.storage.maximum.reserves import HydroReserve
from cnd_cli.storage.maximum.selection import Selection
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_TOTALS = (
    "required_thermal_gwh",
    "base_thermal_gwh",
    "thermal_gwh",
    "max_storage_gwh",
    "reached",
    "shortfall_gwh",
    "adjusted_offer_cop_mwh",
    "overshoot_gwh",
)
ORDER_NOTE = tr(
    "The order of the plants is our reading: the text of CREG 026/2014 art. 8 was not available."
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
    # What one that was not selected loses to the thermal plants that start. It is not EVE.
    displaced_gwh: Decimal = ZERO
    sent: SentShare | None = None

    @classmethod
    def as_sent(cls, share: SentShare) -> "ResourceStorage":
        conversion = Conversion(share.case)
        if share.water_mm3:
            own, chain = (
                gwh * MW_M3S_PER_GWH_MM3 / share.water_mm3
                for gwh in (share.stored_gwh, share.equivalent_gwh)
            )
            conversion = Conversion(share.case, own, chain)
        return cls(
            share.resource,
            share.offer_cop_mwh,
            share.selected,
            share.remaining_gwh,
            share.withheld_gwh,
            share.stored_gwh,
            conversion,
            share.displaced_gwh,
            share,
        )

    @property
    def water_mm3(self) -> Decimal | None:
        return self.sent.water_mm3 if self.sent else self.conversion.water_mm3(self.stored_gwh)

    @property
    def equivalent_gwh(self) -> Decimal:
        if self.sent:
            return self.sent.equivalent_gwh
        return self.conversion.equivalent_gwh(self.stored_gwh)

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "selected": self.selected,
            "offer_cop_mwh": self.offer_cop_mwh,
            "remaining_gwh": self.remaining_gwh,
            "withheld_gwh": self.withheld_gwh,
            "displaced_gwh": self.displaced_gwh,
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
    # The hydro resources that can store, in the order of selection; then those that cannot.
    candidates: tuple[HydroReserve, ...] = ()
    exhausted: tuple[HydroReserve, ...] = ()
    resources: tuple[ResourceStorage, ...] = ()
    risk_period: bool = False
    rationing: bool = False
    warnings: tuple[Text, ...] = ()
    # The order as published, which has figures and no selection.
    sent: SentOrder | None = None

    @classmethod
    def as_sent(cls, order: SentOrder) -> "MaximumStorage":
        resources = tuple(map(ResourceStorage.as_sent, order.shares))
        return cls(order.day, order.total_gwh, resources=resources, risk_period=True, sent=order)

    @property
    def base_thermal_gwh(self) -> Decimal | None:
        if self.sent:
            return self.sent.base_thermal_gwh
        return self.selection.base.thermal_gwh if self.selection else None

    @property
    def thermal_gwh(self) -> Decimal | None:
        if self.sent:
            return self.sent.thermal_gwh
        return self.selection.chosen.thermal_gwh if self.selection else None

    @property
    def max_storage_gwh(self) -> Decimal:
        """The rise in thermal, or what those that sell withhold if that is less."""
        if self.sent:
            return self.sent.max_storage_gwh
        rise_gwh = (self.thermal_gwh or ZERO) - (self.base_thermal_gwh or ZERO)
        sold = (r.withheld_gwh for r in self.resources if r.selected or r.withheld_gwh > 0)
        return max(ZERO, min(rise_gwh, total(sold)))

    @property
    def selected_count(self) -> int:
        return sum(resource.selected for resource in self.resources)

    @property
    def overshoot_gwh(self) -> Decimal:
        """How far thermal passes the total because resources are selected whole."""
        over_gwh = (self.thermal_gwh or ZERO) - (self.total_gwh or ZERO)
        return max(ZERO, over_gwh) if self.selected_count else ZERO

    @property
    def equivalent_gwh(self) -> Decimal:
        if self.sent:
            return self.sent.equivalent_gwh
        gained = (resource.equivalent_gwh - resource.stored_gwh for resource in self.resources)
        return sum(gained, self.max_storage_gwh)

    @property
    def shortfall_gwh(self) -> Decimal:
        return max(ZERO, (self.total_gwh or ZERO) - (self.thermal_gwh or ZERO))

    @property
    def reached(self) -> bool:
        return self.thermal_gwh is not None and not self.shortfall_gwh

    @property
    def adjusted_offer_cop_mwh(self) -> Decimal | None:
        if self.sent:
            return self.sent.adjusted_offer_cop_mwh
        return self.adjusted.cop_mwh if self.adjusted else None

    @property
    def measures(self) -> tuple[Text, ...]:
        return self.selection.base.market.measures if self.selection else ()

    def totals_json(self) -> dict[str, Any]:
        whole = self.as_json()
        return {key: whole[key] for key in _TOTALS}

    def base_json(self) -> dict[str, Any]:
        return {"base_dispatch": self.selection.base.summary_json() if self.selection else None}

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
            "overshoot_gwh": self.overshoot_gwh,
            "adjusted_offer_cop_mwh": self.adjusted_offer_cop_mwh,
            "selected_count": self.selected_count,
            "resources": [resource.as_json() for resource in self.resources],
            "measures": english(self.measures),
            "note": ORDER_NOTE.en,
            "warnings": english(self.warnings),
        }

"""Cantidad Neta Embalsada: stored less delivered (annex 3, section 5)."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.text import Text, fold
from cnd_cli.dispatch.offers import ZERO
from cnd_cli.storage.eve.ledger import Ledger
from cnd_cli.storage.maximum.chains import Conversion, conversions


@dataclass(frozen=True)
class ResourceBalance:
    name: str
    stored_gwh: Decimal
    delivered_gwh: Decimal
    conversion: Conversion

    @property
    def net_gwh(self) -> Decimal:
        return self.stored_gwh - self.delivered_gwh

    @property
    def equivalent_gwh(self) -> Decimal:
        return self.conversion.equivalent_gwh(self.net_gwh)

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "stored_gwh": self.stored_gwh,
            "delivered_gwh": self.delivered_gwh,
            "net_gwh": self.net_gwh,
            "case": self.conversion.case,
            "water_mm3": self.conversion.water_mm3(self.net_gwh),
            "equivalent_gwh": self.equivalent_gwh,
        }


@dataclass(frozen=True)
class NetStored:
    """The balances at the end of `through`, by resource and for the SIN."""

    through: date
    resources: tuple[ResourceBalance, ...]
    warnings: tuple[Text, ...]

    @property
    def stored_gwh(self) -> Decimal:
        return sum((resource.stored_gwh for resource in self.resources), ZERO)

    @property
    def delivered_gwh(self) -> Decimal:
        return sum((resource.delivered_gwh for resource in self.resources), ZERO)

    @property
    def net_gwh(self) -> Decimal:
        return self.stored_gwh - self.delivered_gwh

    @property
    def equivalent_gwh(self) -> Decimal:
        return sum((resource.equivalent_gwh for resource in self.resources), ZERO)

    def as_json(self) -> dict[str, Any]:
        return {
            "through": self.through,
            "stored_gwh": self.stored_gwh,
            "delivered_gwh": self.delivered_gwh,
            "net_gwh": self.net_gwh,
            "equivalent_gwh": self.equivalent_gwh,
            "resources": [resource.as_json() for resource in self.resources],
        }


def net_stored(data: Dataset, ledger: Ledger, through: date) -> NetStored:
    names: dict[str, str] = {}
    stored: dict[str, Decimal] = defaultdict(Decimal)
    delivered: dict[str, Decimal] = defaultdict(Decimal)
    for commitment in ledger.commitments:
        if commitment.day <= through:
            names.setdefault(fold(commitment.resource), commitment.resource)
            stored[fold(commitment.resource)] += commitment.stored_gwh
    for delivery in (settlement.delivery for settlement in ledger.settlements):
        if delivery.day <= through:
            delivered[fold(delivery.resource)] += delivery.delivered_gwh
    factors, warnings = conversions(data, names.values())
    balances = (
        ResourceBalance(name, stored[key], delivered[key], factors[name])
        for key, name in sorted(names.items())
    )
    return NetStored(through, tuple(balances), tuple(warnings))

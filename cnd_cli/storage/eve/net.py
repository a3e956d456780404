"""Cantidad Neta Embalsada: stored less delivered (annex 3, section 5)."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import total
from cnd_cli.core.names import fold
from cnd_cli.storage.eve.ledger import Commitment, Ledger
from cnd_cli.storage.maximum.chains import Conversion, conversions
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class ResourceBalance:
    name: str
    stored_gwh: Decimal
    delivered_gwh: Decimal
    conversion: Conversion
    # The part of the net that was published with factors of its own, which a revision of
    # `cadenas` does not move.
    as_sent: tuple[tuple[Conversion, Decimal], ...] = ()

    @property
    def _parts_gwh(self) -> list[tuple[Conversion, Decimal]]:
        rest_gwh = self.net_gwh - total(gwh for _, gwh in self.as_sent)
        return [*self.as_sent, (self.conversion, rest_gwh)]

    @property
    def water_mm3(self) -> Decimal | None:
        parts = [(factors, gwh) for factors, gwh in self._parts_gwh if gwh]
        waters = [factors.water_mm3(gwh) for factors, gwh in parts or self._parts_gwh]
        return None if None in waters else total(filter(None, waters))

    @property
    def net_gwh(self) -> Decimal:
        return self.stored_gwh - self.delivered_gwh

    @property
    def equivalent_gwh(self) -> Decimal:
        return total(factors.equivalent_gwh(gwh) for factors, gwh in self._parts_gwh)

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "stored_gwh": self.stored_gwh,
            "delivered_gwh": self.delivered_gwh,
            "net_gwh": self.net_gwh,
            "case": self.conversion.case,
            "water_mm3": self.water_mm3,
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
        return total(resource.stored_gwh for resource in self.resources)

    @property
    def delivered_gwh(self) -> Decimal:
        return total(resource.delivered_gwh for resource in self.resources)

    @property
    def net_gwh(self) -> Decimal:
        return self.stored_gwh - self.delivered_gwh

    @property
    def equivalent_gwh(self) -> Decimal:
        return total(resource.equivalent_gwh for resource in self.resources)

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
    left: dict[Commitment, Decimal] = {}
    for commitment in ledger.commitments:
        if commitment.day <= through:
            names.setdefault(fold(commitment.resource), commitment.resource)
            stored[fold(commitment.resource)] += commitment.stored_gwh
            left[commitment] = commitment.stored_gwh
    for settlement in ledger.settlements:
        if settlement.delivery.day <= through:
            delivered[fold(settlement.delivery.resource)] += settlement.delivery.delivered_gwh
            for commitment, gwh in settlement.drawn_gwh:
                left[commitment] -= gwh
    as_sent: dict[str, list[tuple[Conversion, Decimal]]] = defaultdict(list)
    for commitment, gwh in left.items():
        if commitment.conversion:
            as_sent[fold(commitment.resource)].append((commitment.conversion, gwh))
    factors, warnings = conversions(data, names.values())
    balances = (
        ResourceBalance(name, stored[key], delivered[key], factors[name], tuple(as_sent[key]))
        for key, name in sorted(names.items())
    )
    return NetStored(through, tuple(balances), tuple(warnings))

"""Commitments and their deliveries (CREG 026/2014 art. 7.e and 7.g, as set by 209/2020)."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.market import Delivery
from cnd_cli.core.errors import InputError
from cnd_cli.core.money import to_centavo, total
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Source
from cnd_cli.core.trace import Step
from cnd_cli.core.units import KWH_PER_GWH, MWH_PER_GWH
from cnd_cli.storage.maximum.chains import Conversion
from cnd_cli.translation.messages import Figure, formula, tr, trc
from cnd_cli.translation.text import quoted

ORIGINS = {
    "sent": trc("commitment", "sent"),
    "recorded": trc("commitment", "recorded"),
    "computed": trc("commitment", "computed"),
}


@dataclass(frozen=True)
class Commitment:
    """Its price is what the resource offered that day. The adjusted price is never paid."""

    day: date
    resource: str
    stored_gwh: Decimal
    offer_cop_mwh: Decimal
    recorded: bool = False
    # The row of compromisos_eve or the published order; None for one that was computed.
    source: Source | None = None
    # The factors with which it was published. Any other commitment takes today's.
    conversion: Conversion | None = None

    @property
    def origin(self) -> str:
        return "recorded" if self.recorded else "sent" if self.source else "computed"

    def value_cop(self, energy_gwh: Decimal) -> Decimal:
        return energy_gwh * MWH_PER_GWH * self.offer_cop_mwh

    def explain(self) -> Step:
        return Step(
            tr(
                "{day}, {resource}: {stored} GWh at {offer} COP/MWh, {origin}",
                day=self.day,
                resource=self.resource,
                stored=Figure(self.stored_gwh, 6),
                offer=Figure(self.offer_cop_mwh, 0),
                origin=ORIGINS[self.origin],
            ),
            source=self.source,
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "name": self.resource,
            "stored_gwh": self.stored_gwh,
            "offer_cop_mwh": self.offer_cop_mwh,
            "value_cop": to_centavo(self.value_cop(self.stored_gwh)),
            "recorded": self.recorded,
            "origin": self.origin,
        }


@dataclass(frozen=True)
class Settlement:
    """A delivery, and the energy that it took from each commitment."""

    delivery: Delivery
    drawn_gwh: tuple[tuple[Commitment, Decimal], ...]

    @property
    def commitment_value_cop(self) -> Decimal:
        return to_centavo(total(lot.value_cop(gwh) for lot, gwh in self.drawn_gwh))

    @property
    def delivery_value_cop(self) -> Decimal:
        return to_centavo(self.delivery.delivered_gwh * KWH_PER_GWH * self.delivery.price_cop_kwh)

    @property
    def delta_peve_cop(self) -> Decimal:
        return self.commitment_value_cop - self.delivery_value_cop

    def explain(self) -> Step:
        row, gwh = self.delivery, Figure(self.delivery.delivered_gwh, 6)
        label = formula("{day}, {name}: {gwh} GWh", day=row.day, name=row.resource, gwh=gwh)
        return Step(label, source=row.source)

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.delivery.day,
            "period": self.delivery.period,
            "name": self.delivery.resource,
            "delivered_gwh": self.delivery.delivered_gwh,
            "price_cop_kwh": self.delivery.price_cop_kwh,
            "commitment_value_cop": self.commitment_value_cop,
            "delivery_value_cop": self.delivery_value_cop,
            "delta_peve_cop": self.delta_peve_cop,
            "drawn_from": [{"date": lot.day, "energy_gwh": gwh} for lot, gwh in self.drawn_gwh],
        }


class Ledger:
    """Filled in date order. A delivery draws on the resource's oldest commitment first."""

    def __init__(self) -> None:
        self.commitments: list[Commitment] = []
        self.settlements: list[Settlement] = []
        self._open: dict[str, deque[tuple[Commitment, Decimal]]] = {}

    def undelivered_gwh(self) -> dict[str, Decimal]:
        """By folded name."""
        return {key: total(gwh for _, gwh in lots) for key, lots in self._open.items()}

    def commit(self, commitments: Iterable[Commitment]) -> None:
        for commitment in commitments:
            self.commitments.append(commitment)
            lots = self._open.setdefault(fold(commitment.resource), deque())
            lots.append((commitment, commitment.stored_gwh))

    def deliver(self, delivery: Delivery) -> None:
        lots = self._open.get(fold(delivery.resource), deque())
        balance_gwh = total(gwh for _, gwh in lots)
        if delivery.delivered_gwh > balance_gwh:
            raise InputError(
                "{source}: {resource} delivers {delivered:f} GWh on {day}, above its balance of "
                "{balance:f} GWh.[[ Correct the delivery, or record what was stored in "
                "compromisos_eve.]]",
                source=delivery.source,
                resource=quoted(delivery.resource),
                delivered=delivery.delivered_gwh,
                day=delivery.day,
                balance=balance_gwh.normalize(),
            )
        drawn, owed_gwh = [], delivery.delivered_gwh
        while owed_gwh:
            commitment, left_gwh = lots.popleft()
            taken_gwh = min(left_gwh, owed_gwh)
            drawn.append((commitment, taken_gwh))
            owed_gwh -= taken_gwh
            if left_gwh > taken_gwh:
                lots.appendleft((commitment, left_gwh - taken_gwh))
        self.settlements.append(Settlement(delivery, tuple(drawn)))

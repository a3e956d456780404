"""Precio de Oferta Ajustado (CREG 026/2014 art. 1, as set by 209/2020)."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.names import fold
from cnd_cli.dispatch.offers import Offer


@dataclass(frozen=True)
class AdjustedPrice:
    """A thermal offer, with its start-stop price spread over its lowest availability."""

    offer: Offer
    hours: int

    @property
    def lowest_mw(self) -> Decimal:
        return min(mw for mw in self.offer.availability_mw if mw)

    @property
    def cop_mwh(self) -> Decimal:
        return self.offer.offer_cop_mwh + self.offer.start_stop_cop / (self.lowest_mw * self.hours)


def adjusted_price(offers: Iterable[Offer], hours: int) -> AdjustedPrice | None:
    """That of the highest thermal offer with any availability; of equal ones, the higher result."""
    return max(
        (AdjustedPrice(o, hours) for o in offers if o.thermal and any(o.availability_mw)),
        key=lambda price: (price.offer.offer_cop_mwh, price.cop_mwh, fold(price.offer.resource)),
        default=None,
    )

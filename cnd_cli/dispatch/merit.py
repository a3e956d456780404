"""The merit order: exact generation once it is known which thermal resources are on."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from cnd_cli.core.money import ZERO
from cnd_cli.core.names import fold
from cnd_cli.dispatch.offers import MarketDay, Offer
from cnd_cli.dispatch.units import Hourly


def merit_key(offer: Offer) -> tuple[Decimal, int, bool, str]:
    """Cheapest first; equal prices by tie rank, then thermal last, then by name."""
    return offer.offer_cop_mwh, offer.tie_rank, offer.thermal, fold(offer.resource)


def merit_order(offers: Iterable[Offer]) -> list[Offer]:
    return sorted(offers, key=merit_key)


def net_demand_mw(market: MarketDay) -> Hourly:
    """What the units with no price leave to the priced resources."""
    pairs = zip(market.demand_mw, market.unpriced_mw, strict=True)
    return tuple(max(ZERO, demand - unpriced) for demand, unpriced in pairs)


def load_in_order(offers: Sequence[Offer], demand_mw: Hourly) -> tuple[dict[str, Hourly], Hourly]:
    """Each offer's generation when they are taken in the order given, and the demand left."""
    generation_mw = {}
    for offer in offers:
        taken = tuple(map(min, offer.availability_mw, demand_mw))
        generation_mw[offer.resource] = taken
        demand_mw = tuple(left - mw for left, mw in zip(demand_mw, taken, strict=True))
    return generation_mw, demand_mw

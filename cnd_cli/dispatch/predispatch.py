"""The ideal pre-dispatch of a day: who generates, at what cost, and each hour's price."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.serialise import english
from cnd_cli.core.units import MWH_PER_GWH
from cnd_cli.dispatch.merit import load_in_order, merit_order
from cnd_cli.dispatch.offers import MarketDay, Offer
from cnd_cli.dispatch.units import Hourly
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.dispatch.model import CommitmentModel

DELTA_NOTE = tr(
    "A computed price is the MPO alone. XM's Costo Marginal adds a Delta, whose formula is "
    "unchecked and which is not computed here."
)


@dataclass(frozen=True)
class Predispatch:
    """A proven optimum. Where no priced resource runs, the MPO is 0 and nothing is marginal."""

    market: MarketDay
    generation_mw: Mapping[str, Hourly]
    mpo_cop_mwh: Hourly
    marginal: tuple[str | None, ...]
    unserved_mw: Hourly
    warnings: tuple[Text, ...]

    @property
    def day(self) -> date:
        return self.market.day

    def energy_mwh(self, resource: str) -> Decimal:
        return total(self.generation_mw[resource])

    @property
    def running(self) -> list[Offer]:
        """The offers that generate, in merit order."""
        return merit_order(o for o in self.market.offers if any(self.generation_mw[o.resource]))

    @property
    def unpriced_mw(self) -> Hourly:
        return tuple(map(min, self.market.unpriced_mw, self.market.demand_mw))

    @property
    def thermal_mw(self) -> Hourly:
        thermal = [self.generation_mw[offer.resource] for offer in self.running if offer.thermal]
        return tuple(total(mw[period - 1] for mw in thermal) for period in PERIODS)

    @property
    def thermal_gwh(self) -> Decimal:
        return total(self.thermal_mw) / MWH_PER_GWH

    @property
    def start_stop_cop(self) -> Decimal:
        return total(offer.start_stop_cop for offer in self.running if offer.thermal)

    @property
    def cost_cop(self) -> Decimal:
        energy_cop = (o.offer_cop_mwh * self.energy_mwh(o.resource) for o in self.running)
        return sum(energy_cop, self.start_stop_cop)

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "mpo_cop_mwh": list(self.mpo_cop_mwh),
            "marginal_resource": list(self.marginal),
            "thermal_gwh": self.thermal_gwh,
            "cost_cop": self.cost_cop,
            "start_stop_cop": self.start_stop_cop,
            "demand_mw": list(self.market.demand_mw),
            "unpriced_mw": list(self.unpriced_mw),
            "unserved_mw": list(self.unserved_mw),
            "resources": [self._resource_json(o) for o in merit_order(self.market.offers)],
            "measures": english(self.market.measures),
            "note": DELTA_NOTE.en,
            "warnings": english(self.warnings),
        }

    def summary_json(self) -> dict[str, Any]:
        """What another result shows of the dispatch that it is set against."""
        whole = self.as_json()
        return {key: whole[key] for key in ("mpo_cop_mwh", "thermal_gwh", "cost_cop", "note")}

    def _resource_json(self, offer: Offer) -> dict[str, Any]:
        return {
            "name": offer.resource,
            "thermal": offer.thermal,
            "offer_cop_mwh": offer.offer_cop_mwh,
            "start_stop_cop": offer.start_stop_cop,
            "generation_gwh": self.energy_mwh(offer.resource) / MWH_PER_GWH,
            "generation_mw": list(self.generation_mw[offer.resource]),
        }


def predispatch(market: MarketDay, model: "CommitmentModel | None" = None) -> Predispatch:
    """The day's least-cost dispatch. `model` is for a caller that will solve the day again."""
    # The solver is slow to import, and most runs solve nothing.
    from cnd_cli.dispatch.model import CommitmentModel

    model = model or CommitmentModel(market)
    off = model.stays_off(model.offers)
    on = [offer for offer in model.offers if offer.resource not in off]
    generation_mw, _ = load_in_order(on, model.served_mw)
    marginal = [marginal_offer(on, generation_mw, period) for period in PERIODS]
    idle = (ZERO,) * len(PERIODS)
    return Predispatch(
        market,
        {o.resource: generation_mw.get(o.resource, idle) for o in merit_order(market.offers)},
        tuple(offer.offer_cop_mwh if offer else ZERO for offer in marginal),
        tuple(offer.resource if offer else None for offer in marginal),
        model.unserved_mw,
        (*market.warnings, *_unserved(market.day, model.unserved_mw), *_no_price(market)),
    )


def marginal_offer(
    in_merit_order: Sequence[Offer], generation_mw: Mapping[str, Hourly], period: int
) -> Offer | None:
    """The dearest offer that generates in the period."""
    generating = (o for o in reversed(in_merit_order) if generation_mw[o.resource][period - 1])
    return next(generating, None)


def _unserved(day: date, unserved_mw: Hourly) -> list[Text]:
    hours = zip(PERIODS, unserved_mw, strict=True)
    short = [tr("period {period}, {mw} MW", period=n, mw=Figure(mw, 2)) for n, mw in hours if mw]
    warning = tr(
        "Demand cannot be met on {day}. Short in {short}. Those periods show the dearest offer, "
        "not a rationing price, and the cost leaves the shortfall out.",
        day=day,
        short=joined(short, "; "),
    )
    return [warning] if short else []


def _no_price(market: MarketDay) -> list[Text]:
    hours = zip(PERIODS, market.demand_mw, market.unpriced_mw, strict=True)
    periods = ", ".join(str(period) for period, demand, free in hours if free >= demand)
    warning = tr(
        "On {day} no priced resource is needed in periods {periods}: units with no price are cut "
        "back to the demand, and the MPO shows as 0.[[ Check that demand is in MW.]]",
        day=market.day,
        periods=periods,
    )
    return [warning] if periods else []

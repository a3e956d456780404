"""What each plant is paid for its spot energy, and what it gives back (arts. 7 to 9)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.catalogue.measures.spot import RealStart
from cnd_cli.core.money import to_centavo, total
from cnd_cli.core.names import fold
from cnd_cli.core.trace import Step
from cnd_cli.core.units import KWH_PER_MWH
from cnd_cli.measures.results import figure, in_words
from cnd_cli.measures.spot.costs import ThermalCost
from cnd_cli.measures.spot.merit import InMerit
from cnd_cli.measures.spot.offers import AdjustedOffer
from cnd_cli.measures.spot.prices import HourPrice
from cnd_cli.translation.messages import formula, tr

AT_PBNA, AT_COST, AT_OFFER, AT_PEP = "PBNA", "cost", "offer", "PEp"


@dataclass(frozen=True)
class PlantHour:
    resource: str
    agent: str
    period: int
    ideal_mwh: Decimal
    contract_mwh: Decimal
    spot_mwh: Decimal
    paid_at: str
    price_cop_kwh: Decimal
    pay_cop: Decimal
    # The pay less the same energy at PBNA. It goes to restrictions.
    above_pbna_cop: Decimal
    negative_reconciliation_mwh: Decimal
    refund_cop: Decimal
    step: Step

    @property
    def under_article_7(self) -> bool:
        return self.paid_at in (AT_COST, AT_OFFER)


@dataclass(frozen=True)
class PlantDay:
    resource: str
    agent: str
    ideal_mwh: Decimal
    contract_mwh: Decimal
    spot_mwh: Decimal
    energy_cop: Decimal
    start_stop_cop: Decimal
    refund_cop: Decimal
    net_cop: Decimal
    step: Step


def worth_cop(energy_mwh: Decimal, price_cop_kwh: Decimal) -> Decimal:
    return to_centavo(energy_mwh * KWH_PER_MWH * price_cop_kwh)


def spot_price(
    offer: AdjustedOffer | None, cost: ThermalCost | None, hour: HourPrice
) -> tuple[str, Decimal]:
    """PEp when the OEF are called (art. 9.iv); costs for a thermal plant above PBNA (7.i.b)."""
    if hour.pep_cop_kwh is not None:
        return AT_PEP, hour.pep_cop_kwh
    if offer and offer.thermal and offer.offer_cop_mwh > hour.pbna_cop_kwh * KWH_PER_MWH:
        if cost is None:
            return AT_OFFER, offer.offer_cop_mwh / KWH_PER_MWH
        return AT_COST, cost.marked_up_cop_mwh / KWH_PER_MWH
    return AT_PBNA, hour.pbna_cop_kwh


def negative_reconciliation_cop(
    undelivered_mwh: Decimal, spot_mwh: Decimal, price_cop_kwh: Decimal, pbna_cop_kwh: Decimal
) -> Decimal:
    """Spot energy goes back first, at the price paid; energy in contracts, at PBNA (art. 8)."""
    from_spot_mwh = min(undelivered_mwh, spot_mwh)
    in_contracts_mwh = undelivered_mwh - from_spot_mwh
    return worth_cop(from_spot_mwh, price_cop_kwh) + worth_cop(in_contracts_mwh, pbna_cop_kwh)


def plant_hour(
    plant: InMerit,
    contract_mwh: Decimal,
    undelivered_mwh: Decimal,
    hour: HourPrice,
    costs: Mapping[str, ThermalCost],
) -> PlantHour:
    spot_mwh = plant.ideal_mwh - contract_mwh
    paid_at, price = spot_price(plant.offer, costs.get(fold(plant.resource)), hour)
    pay = worth_cop(spot_mwh, price)
    refund = negative_reconciliation_cop(undelivered_mwh, spot_mwh, price, hour.pbna_cop_kwh)
    says = tr(
        "period {period}: ({ideal} - {contract} in contracts) MWh × {paid_at} {price} COP/kWh = "
        "{pay} COP",
        period=hour.period,
        ideal=figure(plant.ideal_mwh),
        contract=figure(contract_mwh),
        paid_at=in_words(paid_at),
        price=figure(price),
        pay=figure(pay),
    )
    if undelivered_mwh:
        says = tr(
            "{says}; it gives back {refund} COP for {undelivered} MWh",
            says=says,
            refund=figure(refund),
            undelivered=figure(undelivered_mwh),
        )
    return PlantHour(
        plant.resource,
        plant.agent,
        hour.period,
        plant.ideal_mwh,
        contract_mwh,
        spot_mwh,
        paid_at,
        price,
        pay,
        pay - worth_cop(spot_mwh, hour.pbna_cop_kwh),
        undelivered_mwh,
        refund,
        Step(says, source=plant.source),
    )


def plant_day(
    hours: Sequence[PlantHour], starts: Sequence[RealStart], per_start_cop: Decimal
) -> PlantDay:
    """A plant under article 7.i.b is also paid each real start that reconciliation has not paid."""
    eligible = any(hour.under_article_7 for hour in hours)
    paid = [start for start in starts if eligible and not start.reconciled]
    start_stop = to_centavo(per_start_cop) * len(paid)
    energy, refund = total(h.pay_cop for h in hours), total(h.refund_cop for h in hours)
    net = energy + start_stop - refund
    steps, each = [hour.step for hour in hours], figure(per_start_cop)
    for start in paid:
        says = tr("start in period {period}: {per_start} COP", period=start.period, per_start=each)
        steps.append(Step(says, source=start.source))
    return PlantDay(
        hours[0].resource,
        hours[0].agent,
        total(hour.ideal_mwh for hour in hours),
        total(hour.contract_mwh for hour in hours),
        total(hour.spot_mwh for hour in hours),
        energy,
        start_stop,
        refund,
        net,
        Step(formula("{}: {} COP", hours[0].resource, figure(net)), steps),
    )

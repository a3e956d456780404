"""What the draft adds to the restrictions, and who pays it (arts. 7.ii, 8 and 9.iv)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.money import ZERO, total
from cnd_cli.core.trace import Step
from cnd_cli.measures.results import figure
from cnd_cli.measures.retailers import Share, shares
from cnd_cli.measures.spot.pay import AT_PEP, PlantDay, PlantHour
from cnd_cli.translation.messages import tr


@dataclass(frozen=True)
class Restrictions:
    thermal_above_pbna_cop: Decimal = ZERO
    start_stop_cop: Decimal = ZERO
    # PEp less PBNA, on the spot energy of the hours when PBN is above PEA.
    scarcity_cop: Decimal = ZERO
    refund_cop: Decimal = ZERO
    charge_cop: Decimal = ZERO
    net_cop: Decimal = ZERO


@dataclass(frozen=True)
class RetailerCharge:
    agent: str
    demand_mwh: Decimal
    charge_cop: Decimal
    refund_cop: Decimal
    net_cop: Decimal
    step: Step


def restrictions(
    hours: Iterable[PlantHour], plants: Sequence[PlantDay], resold_above_pbna_cop: Decimal
) -> Restrictions:
    """`resold_above_pbna_cop` is article 9.iv's difference on contracts resold in the spot."""
    thermal, scarcity = ZERO, resold_above_pbna_cop
    for hour in hours:
        if hour.paid_at == AT_PEP:
            scarcity += hour.above_pbna_cop
        else:
            thermal += hour.above_pbna_cop
    start_stop = total(plant.start_stop_cop for plant in plants)
    refund = total(plant.refund_cop for plant in plants)
    charge = thermal + start_stop + scarcity
    return Restrictions(thermal, start_stop, scarcity, refund, charge, charge - refund)


def retailer_charges(
    amounts: Restrictions, demand_mwh: Mapping[str, Decimal]
) -> tuple[RetailerCharge, ...]:
    def net(charge: Share, refund: Share) -> RetailerCharge:
        paid, back = charge.amount_cop, refund.amount_cop
        says = tr(
            "{label}, less {amount} of the refund", label=charge.step.label, amount=figure(back)
        )
        return RetailerCharge(charge.name, charge.basis_mwh, paid, back, paid - back, Step(says))

    charges = shares(amounts.charge_cop, demand_mwh)
    return tuple(map(net, charges, shares(amounts.refund_cop, demand_mwh)))

"""The adjusted offers (art. 4)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.market import Reservoir
from cnd_cli.core.catalogue.measures.spot import CONFIGURATIONS, DECLARED_COSTS, DeclaredCost
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import ZERO
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Rules
from cnd_cli.core.trace import Step
from cnd_cli.dispatch.offers import Offer
from cnd_cli.measures.inputs import (
    by_plant,
    lot,
    need_table,
    old_levels,
    reservoir_levels,
    unknown_levels,
)
from cnd_cli.measures.results import figure, naming
from cnd_cli.measures.spot.costs import Case, ThermalCost, last_declared, thermal_costs
from cnd_cli.measures.spot.terms import spot_measure
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class AdjustedOffer:
    resource: str
    thermal: bool
    case: Case
    declared_cop_mwh: Decimal
    # CVPT or CVPV. None where there is no cost to hold the offer to.
    ceiling_cop_mwh: Decimal | None
    tie_steps_cop_mwh: Decimal
    offer_cop_mwh: Decimal
    start_stop_cop: Decimal
    # The place in the day's merit order, from 1, with every tie settled.
    merit_rank: int
    step: Step


@dataclass(frozen=True)
class AdjustedOffers:
    cvpv_cop_mwh: Decimal | None
    costs: tuple[ThermalCost, ...]
    offers: tuple[AdjustedOffer, ...]
    warnings: tuple[Text, ...]
    step: Step


def held_to(offer: Offer, case: Case, ceiling: Decimal | None, *basis: Step) -> AdjustedOffer:
    """The lesser of the offer and its variable costs."""
    declared = offer.offer_cop_mwh
    if ceiling is None:
        price = declared
        says = tr("keeps {declared}, with no cost to hold it to", declared=figure(declared))
    else:
        price = min(declared, ceiling)
        says = tr(
            "min({declared}, {ceiling}) = {price}",
            declared=figure(declared),
            ceiling=figure(ceiling),
            price=figure(price),
        )
    step = Step(formula("{}: {}", offer.resource, says), basis, source=offer.source)
    return AdjustedOffer(
        offer.resource,
        offer.thermal,
        case,
        declared,
        ceiling,
        ZERO,
        price,
        offer.start_stop_cop,
        0,
        step,
    )


def order_reservoirs(
    offers: Sequence[AdjustedOffer],
    reservoirs: Mapping[str, Reservoir],
    step_cop_mwh: Decimal,
    lots: Mapping[str, bytes],
) -> list[AdjustedOffer]:
    """Tied reservoirs go by NEM - NEP, largest first, each a step above the one before."""
    levels = {o.resource: reservoirs.get(fold(o.resource)) for o in offers if not o.thermal}
    spare_gwh = {name: row.volume_gwh - row.nep_gwh for name, row in levels.items() if row}
    prices = {offer.resource: offer.offer_cop_mwh for offer in offers}
    ties: dict[Decimal, list[str]] = {}
    for name in sorted(spare_gwh, key=lambda name: (-spare_gwh[name], lots[name])):
        ties.setdefault(prices[name], []).append(name)

    def stepped(offer: AdjustedOffer) -> AdjustedOffer:
        tied, level = ties.get(offer.offer_cop_mwh, []), levels.get(offer.resource)
        if level is None or len(tied) < 2:
            return offer
        place = tied.index(offer.resource)
        added = place * step_cop_mwh
        why = Step(
            tr(
                "NEM - NEP = {spare} GWh is place {place} of {count} tied: + {added} = {price}",
                spare=figure(spare_gwh[offer.resource]),
                place=place + 1,
                count=len(tied),
                added=figure(added),
                price=figure(offer.offer_cop_mwh + added),
            ),
            source=level.source,
        )
        return replace(
            offer,
            tie_steps_cop_mwh=added,
            offer_cop_mwh=offer.offer_cop_mwh + added,
            step=replace(offer.step, children=(why,)),
        )

    return [stepped(offer) for offer in offers]


def adjust_offers(
    data: Dataset, rules: Rules, day: date, offers: Sequence[Offer], seed: int
) -> AdjustedOffers:
    """The day's offers, in the order given, held to their variable costs."""
    need_table(data, DECLARED_COSTS, tr("The draft spot cap"))
    declared, carried = last_declared(data, day)
    levels = reservoir_levels(data, day)
    costs = _costs(data, declared, offers, rules.decimal("spot_cap.cost_factor", day))
    offered = {fold(cost.resource): cost for cost in costs if cost.offered}
    highest = max((cost.cvpt_cop_mwh for cost in offered.values()), default=None)
    margin = rules.decimal("spot_cap.variable_margin_cop_mwh", day)
    cvpv = None if highest is None else highest + margin

    def held(offer: Offer) -> AdjustedOffer:
        if not offer.thermal:
            return held_to(offer, Case.VARIABLE, cvpv)
        if cost := offered.get(fold(offer.resource)):
            return held_to(offer, cost.case, cost.cvpt_cop_mwh, cost.step)
        return held_to(offer, Case.NO_DECLARED_COST, None)

    lots = {offer.resource: lot(seed, day, offer.resource) for offer in offers}
    adjusted = order_reservoirs(
        [held(offer) for offer in offers],
        levels,
        rules.decimal("spot_cap.tie_step_cop_mwh", day),
        lots,
    )
    merit = sorted(adjusted, key=lambda offer: (offer.offer_cop_mwh, lots[offer.resource]))
    ranks = {offer.resource: rank for rank, offer in enumerate(merit, 1)}
    article = spot_measure(rules, day).article
    variable = tr("Variable plants")
    if highest is not None:
        variable = formula(
            "{}: CVPV = {} + {} = {}", variable, figure(highest), margin, figure(highest + margin)
        )
    steps = (
        Step(tr("Thermal plants"), [o.step for o in merit if o.thermal], article("4.i")),
        Step(variable, [o.step for o in merit if not o.thermal], article("4.ii")),
    )
    return AdjustedOffers(
        cvpv,
        costs,
        tuple(replace(offer, merit_rank=ranks[offer.resource]) for offer in adjusted),
        (*carried, *_warnings(day, adjusted, declared, levels)),
        Step(tr("Adjusted offers in COP/MWh; seed {seed} draws the last ties", seed=seed), steps),
    )


def _costs(
    data: Dataset, declared: Mapping[str, DeclaredCost], offers: Sequence[Offer], factor: Decimal
) -> tuple[ThermalCost, ...]:
    configurations = by_plant(data.rows(CONFIGURATIONS))
    return tuple(
        cost
        for offer in offers
        if offer.thermal and (key := fold(offer.resource)) in declared
        for cost in thermal_costs(declared[key], configurations.get(key, ()), factor)
    )


def _warnings(
    day: date,
    offers: Sequence[AdjustedOffer],
    declared: Mapping[str, DeclaredCost],
    levels: Mapping[str, Reservoir],
) -> tuple[Text, ...]:
    thermal = {fold(offer.resource) for offer in offers if offer.thermal}
    variable = [offer for offer in offers if not offer.thermal]
    prices = {o.resource: o.offer_cop_mwh - o.tie_steps_cop_mwh for o in variable}
    at_price = Counter(prices.values())
    tied = [name for name, price in prices.items() if at_price[price] > 1]
    return (
        *naming(
            "these thermal plants have declared no fuel cost, so they keep their offers: {names}.",
            day,
            [offer.resource for offer in offers if offer.case is Case.NO_DECLARED_COST],
        ),
        *naming(
            "these declared costs match no thermal offer, and are not used: {names}.",
            day,
            [
                formula("{} ({})", row.resource, row.source)
                for k, row in declared.items()
                if k not in thermal
            ],
        ),
        *naming(
            "no plant has a CVPT, so there is no CVPV to hold these offers to: {names}.",
            day,
            [offer.resource for offer in variable if offer.ceiling_cop_mwh is None],
        ),
        *unknown_levels(day, levels, tied),
        *old_levels(day, levels, tied),
    )

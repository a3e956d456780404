"""The cap on offers at CRO1 (2024 art. 3; CREG 101 083/2025 art. 4)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Decimal
from enum import StrEnum

from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue.market import Reservoir
from cnd_cli.core.catalogue.measures.gas import EFFICIENCIES, RATIONING_COST, RationingCost
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import ZERO
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Source
from cnd_cli.core.trace import Step
from cnd_cli.core.units import KWH_PER_MWH, MWH_PER_GWH
from cnd_cli.dispatch.offers import Offer
from cnd_cli.measures.gas.plants import Declarations
from cnd_cli.measures.gas.version import Version
from cnd_cli.measures.inputs import (
    divisor,
    lot,
    need_table,
    old_levels,
    reservoir_levels,
    table_text,
    unknown_levels,
)
from cnd_cli.measures.results import figure, naming
from cnd_cli.translation.messages import formula, tr, trc
from cnd_cli.translation.text import Text

_THERMAL, _RESERVOIR, _OTHER = range(3)


class CapRule(StrEnum):
    UNCHANGED = "unchanged"
    CAPPED = "capped"
    LOWERED_FOR_START_STOP = "lowered_for_start_stop"


@dataclass(frozen=True)
class CappedOffer:
    resource: str
    thermal: bool
    declared_cop_mwh: Decimal
    offer_cop_mwh: Decimal
    declared_start_stop_cop: Decimal
    start_stop_cop: Decimal
    rule: CapRule
    # The place among the offers at the limit, from 1.
    tie_rank: int | None
    step: Step


@dataclass(frozen=True)
class OfferCap:
    limit_cop_mwh: Decimal
    offers: tuple[CappedOffer, ...]
    warnings: tuple[Text, ...]
    step: Step


def price_limit_cop_mwh(cro1_cop_kwh: Decimal) -> Decimal:
    """CRO1 in COP/MWh, truncated to no decimals."""
    return (cro1_cop_kwh * KWH_PER_MWH).quantize(Decimal(1), ROUND_DOWN)


def reserve_factor_hours(reservoir: Reservoir) -> Decimal:
    """ΔE = (VUD - NEP) / CEN."""
    above_nep_mwh = (reservoir.volume_gwh - reservoir.nep_gwh) * MWH_PER_GWH
    return above_nep_mwh / divisor(reservoir.cen_mw, reservoir, "CEN_MW")


def cap_offer(
    offer: Offer, limit: Decimal, cens: Mapping[str, tuple[Decimal, Source]], hours: int
) -> CappedOffer:
    """One offer under the limit and the two start-stop rules."""
    declared, start_stop = offer.offer_cop_mwh, offer.start_stop_cop
    price, rule, says = declared, CapRule.UNCHANGED, trc("offer", "stands")
    basis: tuple[Step, ...] = ()
    if declared > limit:
        price, start_stop, rule = limit, ZERO, CapRule.CAPPED
        says = (
            tr("becomes the limit, and its start-stop price 0")
            if offer.thermal
            else tr("becomes the limit")
        )
    elif start_stop:
        cen_mw, source = cens[offer.resource]
        spread = start_stop / (cen_mw * hours)
        terms = formula(
            "{} COP / {} MW / {} = {}", figure(start_stop), figure(cen_mw), hours, figure(spread)
        )
        basis = (Step(tr("start-stop: {terms} COP/MWh", terms=terms), source=source),)
        if declared + spread > limit:
            price, rule = max(ZERO, limit - spread), CapRule.LOWERED_FOR_START_STOP
            says = tr(
                "becomes max(0, {limit} - {spread}) = {price}",
                limit=figure(limit),
                spread=figure(spread),
                price=figure(price),
            )
    step = Step(
        formula("{}: {} COP/MWh {}", offer.resource, figure(declared), says),
        basis,
        source=offer.source,
    )
    return CappedOffer(
        offer.resource,
        offer.thermal,
        declared,
        price,
        offer.start_stop_cop,
        start_stop,
        rule,
        None,
        step,
    )


def tie_order(
    tied: Sequence[Offer],
    limit: Decimal,
    plants: Declarations,
    reservoirs: Mapping[str, Reservoir],
    version: Version,
    seed: int,
) -> list[tuple[Offer, Step]]:
    """Thermal plants by heat rate, then reservoirs, then the rest. A draw settles any tie left."""

    def place(offer: Offer) -> tuple[int, Decimal, Step]:
        reservoir = reservoirs.get(fold(offer.resource))
        if offer.offer_cop_mwh == limit and not version.has("tie_covers_offers_at_limit"):
            return _OTHER, ZERO, Step(tr("offered the limit itself, so by the draw"))
        if offer.thermal:
            rate, source = plants.heat_rate_mbtu_mwh(offer, tr("the tie-break needs its heat rate"))
            return (
                _THERMAL,
                rate,
                Step(tr("heat rate {rate} MBTU/MWh", rate=figure(rate)), source=source),
            )
        if reservoir is None:
            return _OTHER, ZERO, Step(tr("no reservoir, so by the draw"))
        if version.has("tie_by_reserve_factor"):
            factor = reserve_factor_hours(reservoir)
            says = tr("reserve factor {factor} h", factor=figure(factor))
            return _RESERVOIR, -factor, Step(says, source=reservoir.source)
        says = tr("reservoir that offered {offer} COP/MWh", offer=figure(offer.offer_cop_mwh))
        return _RESERVOIR, offer.offer_cop_mwh, Step(says, source=offer.source)

    placed = [(offer, *place(offer)) for offer in tied]
    placed.sort(key=lambda p: (p[1], p[2], lot(seed, version.day, p[0].resource)))
    return [
        (offer, replace(why, label=formula("{}. {}: {}", rank, offer.resource, why.label)))
        for rank, (offer, _, _, why) in enumerate(placed, 1)
    ]


def cap_offers(data: Dataset, version: Version, offers: Sequence[Offer], seed: int) -> OfferCap:
    """The day's offers, in the order given, as CND must modify them."""
    cro1 = _cro1(data, version)
    if any(offer.thermal for offer in offers):
        need_table(
            data, EFFICIENCIES, tr("The offer cap of {day}, for its heat rates,", day=version.day)
        )
    limit = price_limit_cop_mwh(cro1.cro1_cop_kwh)
    plants, hours = Declarations(data, version.day), version.integer("start_stop_hours")
    cens = plants.cen_mw([o for o in offers if o.start_stop_cop and o.offer_cop_mwh <= limit])
    capped = [cap_offer(offer, limit, cens, hours) for offer in offers]
    tied = [o for o, after in zip(offers, capped, strict=True) if after.offer_cop_mwh == limit]
    levels = reservoir_levels(data, version.day)
    order = tie_order(tied, limit, plants, levels, version, seed) if len(tied) > 1 else []
    ranks = {offer.resource: rank for rank, (offer, _) in enumerate(order, 1)}
    truncated = tr(
        "limit = CRO1 of {cro1} COP/kWh, truncated = {limit} COP/MWh",
        cro1=cro1.cro1_cop_kwh,
        limit=figure(limit),
    )
    steps = [Step(truncated, source=cro1.source), *(offer.step for offer in capped)]
    if order:
        steps.append(
            Step(tr("order at the limit, with seed {seed}", seed=seed), [why for _, why in order])
        )
    return OfferCap(
        limit,
        tuple(replace(offer, tie_rank=ranks.get(offer.resource)) for offer in capped),
        _warnings(version, capped, tied, levels),
        Step(tr("Offer cap"), steps, version.article(version.integer("cap_article"))),
    )


def _cro1(data: Dataset, version: Version) -> RationingCost:
    for row in data.rows(RATIONING_COST):
        if row.month == month_start(version.day):
            return row
    raise MissingDataError(
        "No CRO1 for {day:%Y-%m}, and {resolution} caps the offers of {day} at it.[[ Supply "
        "UPME's figure in {table}.]]",
        day=version.day,
        resolution=version.measure.cited,
        table=table_text(RATIONING_COST),
    )


def _warnings(
    version: Version,
    capped: Sequence[CappedOffer],
    tied: Sequence[Offer],
    levels: Mapping[str, Reservoir],
) -> tuple[Text, ...]:
    floored = [
        offer.resource
        for offer in capped
        if offer.rule is CapRule.LOWERED_FOR_START_STOP and not offer.offer_cop_mwh
    ]
    not_thermal = [offer.resource for offer in tied if not offer.thermal]
    # Alone, a resource that is not thermal goes last whatever its level.
    compared = not_thermal if len(not_thermal) > 1 else []
    return (
        *naming(
            "the start-stop price alone reaches the limit, so these offers stop at zero: {names}.",
            version.day,
            floored,
        ),
        *unknown_levels(version.day, levels, compared),
        *old_levels(version.day, levels, compared if version.has("tie_by_reserve_factor") else ()),
    )

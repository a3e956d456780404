"""One day under the draft spot cap: its adjusted offers, and their settlement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.measures.spot import NEGATIVE_RECONCILIATION, PLANTS, REAL_STARTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Rules
from cnd_cli.core.trace import Step
from cnd_cli.measures.inputs import (
    DEFAULT_SEED,
    by_name,
    by_plant,
    declared_offers,
    last_by_plant,
    need_table,
    row_for,
)
from cnd_cli.measures.results import Measure, MeasureResult, figure, naming
from cnd_cli.measures.retailers import commercial_demand_mwh
from cnd_cli.measures.spot.agents import AgentTrade, Book
from cnd_cli.measures.spot.costs import ThermalCost
from cnd_cli.measures.spot.merit import InMerit, contract_cover_mwh, merit_order
from cnd_cli.measures.spot.offers import AdjustedOffer, AdjustedOffers, adjust_offers
from cnd_cli.measures.spot.pay import (
    AT_OFFER,
    PlantDay,
    PlantHour,
    plant_day,
    plant_hour,
    worth_cop,
)
from cnd_cli.measures.spot.prices import HourPrice, hour_prices
from cnd_cli.measures.spot.restrictions import (
    Restrictions,
    RetailerCharge,
    restrictions,
    retailer_charges,
)
from cnd_cli.measures.spot.terms import check_covers, implementation_due, spot_measure
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text, quoted

_UNSETTLED = tr("prices and settlement: no energy in generacion_ideal")


@dataclass(frozen=True)
class SpotSettlement:
    hours: tuple[HourPrice, ...] = ()
    plant_hours: tuple[PlantHour, ...] = ()
    plants: tuple[PlantDay, ...] = ()
    agents: tuple[AgentTrade, ...] = ()
    restrictions: Restrictions | None = None
    retailers: tuple[RetailerCharge, ...] = ()
    warnings: tuple[Text, ...] = ()
    steps: tuple[Step, ...] = ()


def settle(data: Dataset, rules: Rules, day: date, adjusted: AdjustedOffers) -> SpotSettlement:
    """Empty for a day with no ideal generation."""
    merit = merit_order(data, day, adjusted.offers)
    if not merit:
        return SpotSettlement()
    hours, price_warnings = hour_prices(data, rules, day, merit)
    book, undelivered = Book(data, day), _undelivered_mwh(data, day, merit)
    costs = {fold(cost.resource): cost for cost in adjusted.costs if cost.offered}

    def paid(hour: HourPrice) -> list[PlantHour]:
        plants = merit[hour.period]
        cover = contract_cover_mwh(plants, book.net_sold_mwh[hour.period])
        return [
            plant_hour(p, mwh, undelivered.get((hour.period, fold(p.resource)), ZERO), hour, costs)
            for p, mwh in zip(plants, cover, strict=True)
        ]

    by_period = {hour.period: paid(hour) for hour in hours}
    plant_hours = tuple(plant for plants in by_period.values() for plant in plants)
    plants = _plant_days(data, day, plant_hours, adjusted)
    resold_cop = total(
        worth_cop(book.resold_mwh(h.period, by_period[h.period]), h.pep_cop_kwh - h.pbna_cop_kwh)
        for h in hours
        if h.pep_cop_kwh is not None
    )
    amounts = restrictions(plant_hours, plants, resold_cop)
    retailers = retailer_charges(amounts, commercial_demand_mwh(data, day))
    article = spot_measure(rules, day).article
    return SpotSettlement(
        hours,
        plant_hours,
        plants,
        book.trades(hours, by_period),
        amounts,
        retailers,
        (*price_warnings, *book.warnings(by_period), *_paid_at_offer(day, plant_hours)),
        (
            Step(tr("Prices in COP/kWh"), [hour.step for hour in hours], article(tr("6 and 9"))),
            Step(
                tr("Pay for spot energy"),
                [plant.step for plant in plants],
                article(tr("7.i and 8")),
            ),
            Step(_sum_text(amounts), [r.step for r in retailers], article(tr("7.ii, 8 and 9.iv"))),
        ),
    )


def _undelivered_mwh(
    data: Dataset, day: date, merit: Mapping[int, Sequence[InMerit]]
) -> dict[tuple[int, str], Decimal]:
    need_table(
        data, NEGATIVE_RECONCILIATION, tr("Article 8 of the draft spot cap"), may_be_empty=True
    )
    ideal = {(n, fold(p.resource)): p.ideal_mwh for n, plants in merit.items() for p in plants}
    undelivered = {}
    for row in data.on(NEGATIVE_RECONCILIATION, day):
        key = row.period, fold(row.resource)
        if row.energy_mwh > ideal.get(key, ZERO):
            raise InputError(
                "{source}: {resource} reconciles {energy} MWh negatively in period {period}, above "
                "its ideal generation of {ideal}. Mend the figure or the name.",
                source=row.source,
                resource=quoted(row.resource),
                energy=row.energy_mwh,
                period=row.period,
                ideal=ideal.get(key, ZERO),
            )
        undelivered[key] = row.energy_mwh
    return undelivered


def _plant_days(
    data: Dataset, day: date, hours: Sequence[PlantHour], adjusted: AdjustedOffers
) -> tuple[PlantDay, ...]:
    if any(hour.under_article_7 for hour in hours):
        need_table(data, REAL_STARTS, tr("The pay for start-stop costs"), may_be_empty=True)
    starts, known = by_plant(data.on(REAL_STARTS, day)), last_by_plant(data.rows(PLANTS))
    for rows in starts.values():
        row_for(rows[0], known, PLANTS, tr("so its start cannot be paid"))
    per_start_cop = {offer.resource: offer.start_stop_cop for offer in adjusted.offers}
    return tuple(
        plant_day(rows, starts.get(key, ()), per_start_cop.get(rows[0].resource, ZERO))
        for key, rows in by_name(hours, lambda hour: hour.resource).items()
    )


def _paid_at_offer(day: date, hours: Sequence[PlantHour]) -> tuple[Text, ...]:
    return naming(
        "these thermal plants above PBNA have no costs to be paid at, so they get their offer: "
        "{names}.",
        day,
        sorted({hour.resource for hour in hours if hour.paid_at == AT_OFFER}),
    )


def _sum_text(amounts: Restrictions) -> Text:
    return tr(
        "Restrictions: {thermal_above_pbna} thermal above PBNA + {start_stop} start-stop + "
        "{scarcity} PEp above PBNA - {refund} refunded = {net} COP",
        thermal_above_pbna=figure(amounts.thermal_above_pbna_cop),
        start_stop=figure(amounts.start_stop_cop),
        scarcity=figure(amounts.scarcity_cop),
        refund=figure(amounts.refund_cop),
        net=figure(amounts.net_cop),
    )


@dataclass(frozen=True)
class SpotCapDay(MeasureResult):
    measure: Measure
    implementation_due: date
    date: date
    seed: int
    cvpv_cop_mwh: Decimal | None
    costs: tuple[ThermalCost, ...]
    offers: tuple[AdjustedOffer, ...]
    hours: tuple[HourPrice, ...]
    plant_hours: tuple[PlantHour, ...]
    plants: tuple[PlantDay, ...]
    agents: tuple[AgentTrade, ...]
    restrictions: Restrictions | None
    retailers: tuple[RetailerCharge, ...]
    not_computed: tuple[Text, ...]
    warnings: tuple[Text, ...]
    step: Step


def spot_cap(
    data: Dataset, rules: Rules, day: date, what_if: bool = False, seed: int = DEFAULT_SEED
) -> SpotCapDay:
    """The adjusted offers of `day`, and its settlement once there is ideal generation."""
    if not what_if:
        check_covers(rules, day)
    data = data.as_of(day)
    offers = declared_offers(data, day)
    if not offers:
        raise MissingDataError(
            "No offers for {day}. Supply OFEI{day:%m%d}.txt, or that day's rows in ofertas.",
            day=day,
        )
    adjusted = adjust_offers(data, rules, day, offers, seed)
    settled = settle(data, rules, day, adjusted)
    measure = spot_measure(rules, day)
    return SpotCapDay(
        measure,
        implementation_due(rules, day),
        day,
        seed,
        adjusted.cvpv_cop_mwh,
        adjusted.costs,
        tuple(sorted(adjusted.offers, key=lambda offer: offer.merit_rank)),
        settled.hours,
        settled.plant_hours,
        settled.plants,
        settled.agents,
        settled.restrictions,
        settled.retailers,
        () if settled.hours else (_UNSETTLED,),
        (*adjusted.warnings, *settled.warnings),
        Step(formula("{}, {}", measure.label, day), (adjusted.step, *settled.steps)),
    )

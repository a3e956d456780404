"""The weekly report to SSPD, MME and CREG (art. 10)."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import week_days
from cnd_cli.core.catalogue.market import OFFER_PRICES
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import mean, total
from cnd_cli.core.rules import Rules
from cnd_cli.core.trace import Step
from cnd_cli.measures.inputs import DEFAULT_SEED, by_name
from cnd_cli.measures.results import Measure, MeasureResult, figure, over_days, plain
from cnd_cli.measures.spot.agents import AgentTrade, summed_trades
from cnd_cli.measures.spot.day import SpotCapDay, spot_cap
from cnd_cli.measures.spot.offers import AdjustedOffer
from cnd_cli.measures.spot.restrictions import Restrictions, RetailerCharge
from cnd_cli.measures.spot.terms import check_covers, covers, spot_measure
from cnd_cli.measures.spot.unavailable import Unavailable, unavailable_plants
from cnd_cli.translation.messages import as_text, days_text, formula, tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class DaySummary:
    """Item v: what else CND and ASIC would point out. None on a day not yet settled."""

    date: date
    offers_lowered: int
    hours_settled: int
    hours_oef_called: int
    hours_pbna_above_pbn: int
    mean_pbn_cop_kwh: Decimal | None
    mean_pbna_cop_kwh: Decimal | None
    restrictions_cop: Decimal | None


@dataclass(frozen=True)
class SpotCapWeek(MeasureResult):
    measure: Measure
    first_day: date
    last_day: date
    seed: int
    # Days with no offers or no ideal generation: the totals do not cover them.
    missing_days: tuple[date, ...]
    offers: tuple[tuple[date, AdjustedOffer], ...]
    unavailable: tuple[Unavailable, ...]
    agents: tuple[AgentTrade, ...]
    restrictions: Restrictions | None
    retailers: tuple[RetailerCharge, ...]
    days: tuple[DaySummary, ...]
    warnings: tuple[Text, ...]
    step: Step

    def as_json(self) -> dict[str, Any]:
        offers = [{"date": day, **plain(offer)} for day, offer in self.offers]
        return super().as_json() | {"offers": offers}


def weekly_report(
    data: Dataset, rules: Rules, day: date, what_if: bool = False, seed: int = DEFAULT_SEED
) -> SpotCapWeek:
    """Monday to Sunday of `day`'s week, as far as the draft's dates cover it."""
    week = [each for each in week_days(day) if what_if or covers(rules, each)]
    if not week:
        check_covers(rules, day)
    results = [spot_cap(data, rules, d, what_if, seed) for d in week if data.on(OFFER_PRICES, d)]
    if not results:
        raise MissingDataError(
            "No offers for {week}. Supply the OFEI files, or rows in ofertas.", week=days_text(week)
        )
    settled = {result.date: result.restrictions for result in results if result.restrictions}
    missing = tuple(each for each in week if each not in settled)
    unavailable, warnings = [], []
    for result in results:
        plants, not_judged = unavailable_plants(data, result.date)
        unavailable += plants
        warnings += [(result.date, text) for text in (*result.warnings, *not_judged)]
    measure = spot_measure(rules, next((d for d in week if not covers(rules, d)), week[0]))
    out = Step(tr("Unavailable with no consignment"), [plant.step for plant in unavailable])
    return SpotCapWeek(
        measure,
        week[0],
        week[-1],
        seed,
        missing,
        tuple((result.date, offer) for result in results for offer in result.offers),
        tuple(unavailable),
        summed_trades(trade for result in results for trade in result.agents),
        _summed(list(settled.values())),
        _retailers(results),
        tuple(_summary(result) for result in results),
        (*_partial(missing), *over_days(warnings)),
        Step(
            tr("{label}, {first} to {last}", label=measure.label, first=week[0], last=week[-1]),
            [*(replace(result.step, label=as_text(result.date)) for result in results), out],
            measure.article(10),
        ),
    )


def _summed(days: Sequence[Restrictions]) -> Restrictions | None:
    return Restrictions(*map(total, zip(*map(astuple, days), strict=True))) if days else None


def _retailers(results: Sequence[SpotCapDay]) -> tuple[RetailerCharge, ...]:
    charges = (charge for result in results for charge in result.retailers)
    return tuple(
        RetailerCharge(
            days[0].agent,
            total(day.demand_mwh for day in days),
            total(day.charge_cop for day in days),
            total(day.refund_cop for day in days),
            net_cop := total(day.net_cop for day in days),
            Step(formula("{}: {} COP", days[0].agent, figure(net_cop)), [day.step for day in days]),
        )
        for days in by_name(charges, lambda charge: charge.agent).values()
    )


def _summary(result: SpotCapDay) -> DaySummary:
    hours = result.hours
    return DaySummary(
        result.date,
        sum(offer.offer_cop_mwh < offer.declared_cop_mwh for offer in result.offers),
        len(hours),
        sum(hour.oef_called for hour in hours),
        sum(hour.pbna_above_pbn for hour in hours),
        mean([hour.pbn_cop_kwh for hour in hours]) if hours else None,
        mean([hour.pbna_cop_kwh for hour in hours]) if hours else None,
        result.restrictions.net_cop if result.restrictions else None,
    )


def _partial(missing: Sequence[date]) -> tuple[Text, ...]:
    days = days_text(missing)
    warning = tr("The report is partial: no offers or no ideal generation for {days}.", days=days)
    return (warning,) if missing else ()

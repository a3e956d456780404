"""One day under the draft spot cap."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.trace import Step
from cnd_cli.measures.inputs import DEFAULT_SEED, declared_offers
from cnd_cli.measures.results import Measure, MeasureResult
from cnd_cli.measures.spot.agents import AgentTrade
from cnd_cli.measures.spot.costs import ThermalCost
from cnd_cli.measures.spot.offers import AdjustedOffer, adjust_offers
from cnd_cli.measures.spot.pay import PlantDay, PlantHour
from cnd_cli.measures.spot.prices import HourPrice
from cnd_cli.measures.spot.restrictions import Restrictions, RetailerCharge
from cnd_cli.measures.spot.settlement import settle
from cnd_cli.measures.spot.terms import check_covers, implementation_due, spot_measure
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text

_UNSETTLED = tr("prices and settlement: no energy in generacion_ideal")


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

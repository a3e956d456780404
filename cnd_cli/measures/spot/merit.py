"""The plants in merit in each hour, and the part of their energy that contracts cover."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.measures import IDEAL_GENERATION, PLANTS
from cnd_cli.core.catalogue.measures.spot import Technology
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.schema import Source
from cnd_cli.core.text import fold, quoted
from cnd_cli.measures.inputs import last_by_plant, row_for
from cnd_cli.measures.results import ZERO
from cnd_cli.measures.spot.offers import AdjustedOffer


@dataclass(frozen=True)
class InMerit:
    """One plant in one hour of the ideal dispatch."""

    resource: str
    agent: str
    # None for a plant outside the central dispatch.
    offer: AdjustedOffer | None
    ideal_mwh: Decimal
    source: Source


def merit_order(
    data: Dataset, day: date, offers: Sequence[AdjustedOffer]
) -> dict[int, list[InMerit]]:
    """By period: the plants that make no offer, then the rest by adjusted offer."""
    plants = last_by_plant(data.rows(PLANTS))
    offered = {fold(offer.resource): offer for offer in offers}
    hours: dict[int, list[InMerit]] = {}
    for row in data.on(IDEAL_GENERATION, day):
        if not row.energy_mwh:
            continue
        plant = row_for(row, plants, PLANTS, "contract cover needs its agent")
        offer = offered.get(fold(row.resource))
        if offer is None and plant.technology != Technology.MINOR:
            raise MissingDataError(
                f"{row.source}: {quoted(row.resource)} is in merit on {day} but has no offer. "
                "Add its offer, or set its Tecnologia to menor in plantas."
            )
        if offer and offer.thermal != (plant.technology == Technology.THERMAL):
            raise InputError(
                f"{plant.source}: {quoted(plant.resource)} is {plant.technology}, but its offer "
                f"of {day} is {'' if offer.thermal else 'not '}thermal. Mend either."
            )
        name = offer.resource if offer else plant.resource
        entry = InMerit(name, plant.agent, offer, row.energy_mwh, row.source)
        hours.setdefault(row.period, []).append(entry)
    for entries in hours.values():
        entries.sort(key=lambda p: (p.offer.merit_rank if p.offer else 0, fold(p.resource)))
    return dict(sorted(hours.items()))


def contract_cover_mwh(
    in_merit: Iterable[InMerit], net_sold_mwh: Mapping[str, Decimal]
) -> list[Decimal]:
    """Each agent's contracts take its cheapest plants first (art. 7.i.c). Agents are folded."""
    left_mwh = {agent: max(ZERO, sold) for agent, sold in net_sold_mwh.items()}
    covered = []
    for plant in in_merit:
        agent = fold(plant.agent)
        covered.append(min(plant.ideal_mwh, left_mwh.get(agent, ZERO)))
        left_mwh[agent] = left_mwh.get(agent, ZERO) - covered[-1]
    return covered

"""The plants in merit in each hour, and the part of their energy that contracts cover."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.measures.settlement import IDEAL_GENERATION
from cnd_cli.core.catalogue.measures.spot import PLANTS, Technology
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Source
from cnd_cli.measures.inputs import last_by_plant, row_for
from cnd_cli.measures.spot.offers import AdjustedOffer
from cnd_cli.translation.messages import tr, trc
from cnd_cli.translation.text import quoted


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
        plant = row_for(row, plants, PLANTS, tr("contract cover needs its agent"))
        offer = offered.get(fold(row.resource))
        if offer is None and plant.technology != Technology.MINOR:
            raise MissingDataError(
                "{source}: {resource} is in merit on {day} but has no offer. Add its offer, or set "
                "its Tecnologia to menor in plantas.",
                source=row.source,
                resource=quoted(row.resource),
                day=day,
            )
        if offer and offer.thermal != (plant.technology == Technology.THERMAL):
            kind = trc("offer", "thermal") if offer.thermal else tr("not thermal")
            raise InputError(
                "{source}: {resource} is {technology}, but its offer of {day} is {kind}. Mend "
                "either.",
                source=plant.source,
                resource=quoted(plant.resource),
                technology=plant.technology,
                day=day,
                kind=kind,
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

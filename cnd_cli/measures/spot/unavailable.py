"""Plants declared unavailable with no consignment for maintenance (art. 10.ii)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.catalogue.market import AVAILABILITY
from cnd_cli.core.catalogue.measures import CONSIGNMENTS, PLANTS
from cnd_cli.core.catalogue.measures.spot import Consignment, Technology
from cnd_cli.core.catalogue.weekly import MAINTENANCE, Maintenance
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.text import fold
from cnd_cli.core.trace import Step
from cnd_cli.dispatch.offers import Offer
from cnd_cli.measures.inputs import by_plant, declared_offers, last_by_plant, need_table
from cnd_cli.measures.results import periods_text

_HOUR = timedelta(hours=1)
Work = Consignment | Maintenance


@dataclass(frozen=True)
class Unavailable:
    date: date
    resource: str
    hours: int
    periods: str
    step: Step


def unexplained_periods(
    offer: Offer, day: date, works: Sequence[Work], follows_weather: bool
) -> list[int]:
    """Hours at zero that no consignment touches. Sun and wind count only for a whole day out."""
    if follows_weather and any(offer.availability_mw):
        return []
    midnight = datetime.combine(day, time())

    def consigned(period: int) -> bool:
        end = midnight + period * _HOUR
        return any(work.start < end and work.end > end - _HOUR for work in works)

    hours = zip(PERIODS, offer.availability_mw, strict=True)
    return [period for period, mw in hours if not mw and not consigned(period)]


def unavailable_plants(data: Dataset, day: date) -> list[Unavailable]:
    if not data.on(AVAILABILITY, day):
        raise MissingDataError(
            f"No declared availability for {day}, which the weekly report needs. "
            f"Supply OFEI{day:%m%d}.txt, or that day's rows in disponibilidad."
        )
    if not data.has(MAINTENANCE):
        need_table(data, CONSIGNMENTS, "The weekly report", may_be_empty=True)
    listed: list[Work] = [*data.rows(CONSIGNMENTS), *data.rows(MAINTENANCE)]
    works, plants = by_plant(listed), last_by_plant(data.rows(PLANTS))
    found = []
    for offer in declared_offers(data, day, with_units=True):
        plant = plants.get(fold(offer.resource))
        weather = plant is not None and plant.technology in (Technology.SOLAR, Technology.WIND)
        if periods := unexplained_periods(offer, day, works.get(fold(offer.resource), ()), weather):
            runs = ", ".join(periods_text(periods))
            step = Step(f"{offer.resource} on {day}: 0 MW in periods {runs}", source=offer.source)
            found.append(Unavailable(day, offer.resource, len(periods), runs, step))
    return found

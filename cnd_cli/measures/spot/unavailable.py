"""Plants declared unavailable with no consignment for maintenance (art. 10.ii)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.catalogue.market import AVAILABILITY, KNOWN_UNITS, OFFER_PRICES, UNITS
from cnd_cli.core.catalogue.measures.spot import CONSIGNMENTS, PLANTS, Consignment, Technology
from cnd_cli.core.catalogue.weekly import MAINTENANCE, Maintenance
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.trace import Step
from cnd_cli.dispatch.units import Hourly, declared_units, total_mw, units_by_resource
from cnd_cli.measures.inputs import OfPlant, by_plant, last_by_plant, need_table
from cnd_cli.measures.results import naming, periods_text
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_HOUR = timedelta(hours=1)
_WEATHER = (Technology.SOLAR, Technology.WIND)
Work = Consignment | Maintenance


@dataclass(frozen=True)
class Unavailable:
    date: date
    resource: str
    hours: int
    periods: str
    step: Step


def unexplained_periods(
    available_mw: Hourly, day: date, works: Sequence[Work], follows_weather: bool
) -> list[int]:
    """Hours at zero that no consignment touches. Sun and wind count only for a whole day out."""
    if follows_weather and any(available_mw):
        return []
    midnight = datetime.combine(day, time())

    def consigned(period: int) -> bool:
        end = midnight + period * _HOUR
        return any(work.start < end and work.end > end - _HOUR for work in works)

    hours = zip(PERIODS, available_mw, strict=True)
    return [period for period, mw in hours if not mw and not consigned(period)]


def unavailable_plants(data: Dataset, day: date) -> tuple[list[Unavailable], tuple[Text, ...]]:
    """Among the centrally dispatched plants, since one that is out may not have made an offer."""
    declared = declared_units(data.on(AVAILABILITY, day))
    if not declared:
        raise MissingDataError(
            "No declared availability for {day}, which the weekly report needs. Supply "
            "OFEI{day:%m%d}.txt, or that day's rows in disponibilidad.",
            day=day,
        )
    works = _works(data, day)
    central = last_by_plant(p for p in data.rows(PLANTS) if p.technology != Technology.MINOR)
    by_weather = {key for key, plant in central.items() if plant.technology in _WEATHER}
    offered = last_by_plant(data.on(OFFER_PRICES, day))
    plants: dict[str, OfPlant] = {**central, **offered}
    units, _ = units_by_resource(declared, plants.keys(), data.rows(UNITS), data.rows(KNOWN_UNITS))
    found = []
    for key in sorted(key for key in plants if units[key]):
        name, available_mw = plants[key].resource, total_mw(units[key])
        if periods := unexplained_periods(available_mw, day, works.get(key, ()), key in by_weather):
            runs = ", ".join(periods_text(periods))
            step = Step(
                tr("{name} on {day}: 0 MW in periods {runs}", name=name, day=day, runs=runs),
                source=plants[key].source,
            )
            found.append(Unavailable(day, name, len(periods), runs, step))
    return found, naming(
        "these plants have an offer but no declared availability, so item ii cannot judge "
        "them: {names}. List their units in unidades (Unidad,Recurso).",
        day,
        [offered[key].resource for key in sorted(offered) if not units[key]],
    )


def _works(data: Dataset, day: date) -> dict[str, list[Work]]:
    if not data.has(MAINTENANCE):
        need_table(data, CONSIGNMENTS, tr("The weekly report"), may_be_empty=True)
    listed: list[Work] = [*data.rows(CONSIGNMENTS), *data.rows_for(MAINTENANCE, day, day)]
    return by_plant(listed)

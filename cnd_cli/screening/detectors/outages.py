"""Scheduled maintenance against the plants that it names."""

from datetime import date
from difflib import get_close_matches

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import MAINTENANCE, THERMAL_PLANTS, Maintenance, ThermalPlant
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.names import name_key
from cnd_cli.screening.detectors.fleet import FleetSuspect, by_name, in_service
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap, amount, plain
from cnd_cli.statute.availability import hydro_resources
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import quoted

_MW_PER_GW = 1000


def outage_suspects(inputs: ScreeningInputs) -> list[FleetSuspect]:
    plants, outages = by_name(inputs.rows(THERMAL_PLANTS)), inputs.rows(MAINTENANCE)
    if unlisted := {name_key(outage.resource) for outage in outages} - plants.keys():
        hydro = unlisted & hydro_resources(inputs.data)
        outages = [outage for outage in outages if name_key(outage.resource) not in hydro]
    return [
        *(found for outage in outages if plants and (found := _misfit(outage, plants))),
        *(_endless(outage) for outage in outages if outage.end - outage.start > 366 * DAY),
    ]


def _misfit(outage: Maintenance, plants: dict[str, list[ThermalPlant]]) -> FleetSuspect | None:
    first, last = _days_out(outage)
    key = name_key(outage.resource)
    if key not in plants:
        near = [plants[name][0].resource for name in get_close_matches(key, plants, 1, 0.75)]
        return FleetSuspect(first, last, _unknown(outage, near[0] if near else None))
    sizes = [
        p.cen_mw for p in plants[key] if in_service(p)[0] <= last and first <= in_service(p)[1]
    ]
    if not sizes:
        return None
    cen_mw = max(sizes)
    if 0 < outage.out_mw * _MW_PER_GW <= cen_mw:
        likely_mw = outage.out_mw * _MW_PER_GW
    elif outage.out_mw > cen_mw:
        # Twice the plant or more is a stray digit; less is the whole plant, misstated.
        likely_mw = outage.out_mw if outage.out_mw >= 2 * cen_mw > 0 else cen_mw
        while likely_mw > cen_mw:
            likely_mw /= 10
    else:
        return None
    why = tr(
        "The maintenance of {name} from {day} takes {value} out of a plant of {cen}.",
        name=quoted(outage.resource),
        day=first,
        value=amount(outage.out_mw, "MW", 3 if outage.out_mw < 1 else 1),
        cen=amount(cen_mw, "MW"),
    )
    value, expected = plain(outage.out_mw), plain(likely_mw)
    doubt = Doubt(MAINTENANCE.name, first, value, expected, outage.source, why, "MW")
    swap = Swap(MAINTENANCE, outage, outage._replace(out_mw=likely_mw), "out_mw")
    return FleetSuspect(first, last, Suspect(doubt, (swap,)))


def _unknown(outage: Maintenance, likely: str | None) -> Suspect:
    day = outage.start.date()
    hint = tr("[[Is it {name}?|It may be {name}.]]", name=quoted(likely)) if likely else None
    uncounted = tr(
        "The maintenance of {name} from {day} is not counted: [[termicas has no such plant|no "
        "thermal plant has that name]].",
        name=quoted(outage.resource),
        day=day,
    )
    why = joined([uncounted, hint])
    doubt = Doubt(MAINTENANCE.name, day, outage.resource, likely, outage.source, why)
    swap = Swap(MAINTENANCE, outage, outage._replace(resource=likely or ""), "resource")
    return Suspect(doubt, (swap,) if likely else ())


def _endless(outage: Maintenance) -> FleetSuspect:
    """The likely slip is the year in which it ends."""
    first, last = _days_out(outage)
    end = outage.start + (outage.end - outage.start) % (365 * DAY)
    why = tr(
        "The maintenance of {name} from {day} lasts until {last}, over a year.",
        name=quoted(outage.resource),
        day=first,
        last=last,
    )
    doubt = Doubt(MAINTENANCE.name, first, str(last), None, outage.source, why)
    swap = Swap(MAINTENANCE, outage, outage._replace(end=end), "end")
    return FleetSuspect(first, last, Suspect(doubt, (swap,)))


def _days_out(outage: Maintenance) -> tuple[date, date]:
    return outage.start.date(), (outage.end - outage.end.resolution).date()

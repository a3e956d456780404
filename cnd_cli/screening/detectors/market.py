"""A day's offers and demand forecast, against the days before and the other tables."""

from collections.abc import Iterator, Sequence
from datetime import date
from statistics import median
from typing import Any

from cnd_cli.core.calendar import PERIODS, WEEK, days
from cnd_cli.core.catalogue.market import HOURLY_DEMAND, OFFER_PRICES, OfferPrice
from cnd_cli.core.catalogue.weekly import DEMAND_GWH
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.titles import column_name
from cnd_cli.dispatch.offers import is_thermal
from cnd_cli.screening.detectors.names import DailyNames
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import FEWEST, WEEK_DAYS, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap, grouped, unlikely
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

_PRICES = {"offer_cop_mwh": "Oferta_COP_MWh", "start_stop_cop": "Arranque_COP"}


def offer_suspects(inputs: ScreeningInputs, roster: DailyNames, day: date) -> list[Suspect]:
    week = [roster.on(earlier) for earlier in roster.before(day)]
    found: list[Suspect] = []
    for key, (row, *_) in roster.on(day).items():
        before = [listed[key][0] for listed in week if key in listed]
        found += [*_prices(inputs, row, before), *_changed_kind(row, before)]
    return grouped(roster.changes(day)) + grouped(found)


def _prices(
    inputs: ScreeningInputs, row: OfferPrice, before: Sequence[OfferPrice]
) -> Iterator[Suspect]:
    for field, header in _PRICES.items():
        value = getattr(row, field)
        values = [float(v) for earlier in before if (v := getattr(earlier, field))]
        if value is None or len(values) < FEWEST:
            continue
        if is_off(float(value), median(values), inputs.limit("offer_factor", row.day)):
            yield _off_its_week(OFFER_PRICES, row, field, median(values), header, row.resource)


def _off_its_week(
    extract: Any, row: Any, field: str, level: float, column: str, subject: str
) -> Suspect:
    return unlikely(
        "{column} of {subject} on {day} is {value}, after about {expected} on the days before.",
        extract,
        [row],
        field,
        level,
        column=column_name(column),
        subject=subject,
    )


def _changed_kind(row: OfferPrice, before: Sequence[OfferPrice]) -> Iterator[Suspect]:
    """A lost start-stop price makes a thermal resource count as hydro."""
    others = [earlier for earlier in before if is_thermal(earlier) != is_thermal(row)]
    if len(others) * 2 > len(before):
        why = tr(
            "{name} counts as thermal on only one of {earlier} and {day}.[[ Check Arranque_COP "
            "and Termica.]]",
            name=quoted(row.resource),
            earlier=others[0].day,
            day=row.day,
        )
        likely = row._replace(start_stop_cop=others[0].start_stop_cop, thermal=others[0].thermal)
        doubt = Doubt(OFFER_PRICES.name, row.day, row.resource, None, row.source, why)
        yield Suspect(doubt, (Swap(OFFER_PRICES, row, likely),))


def demand_suspects(inputs: ScreeningInputs, day: date) -> list[Suspect]:
    """A period against its own of the week before, or else DemaSIN; then its neighbours."""
    today = {row.period: row for row in inputs.on(HOURLY_DEMAND, day)}
    week = [inputs.on(HOURLY_DEMAND, earlier) for earlier in days(day - WEEK, day)[:-1] if today]
    measured_gwh = inputs.series(DEMAND_GWH).before(day, 2 * WEEK_DAYS) if today else []
    factor, found = inputs.limit("hourly_demand_factor", day), []
    for period, row in today.items():
        value, subject = float(row.demand_mw), f"Periodo {period}"
        own = [float(r.demand_mw) for rows in week for r in rows if r.period == period]
        around = [today.get((period + step - 1) % len(PERIODS) + 1) for step in (-1, 1)]
        sides = [float(side.demand_mw) for side in around if side]
        if len(own) >= FEWEST:
            level, room = median(own), factor
        else:
            # A period is also away from its day's mean.
            level, room = median(measured_gwh or [0]) * 1000 / len(PERIODS), factor**2
        if level and is_off(value, level, room):
            found.append(
                _off_its_week(HOURLY_DEMAND, row, "demand_mw", level, "Demanda_MW", subject)
            )
        elif len(sides) == 2 and _is_spike(value, sides, inputs.limit("hourly_spike_factor", day)):
            found.append(
                unlikely(
                    "The demand of period {period} on {day} is {value}, between periods of about "
                    "{expected}.",
                    HOURLY_DEMAND,
                    [row],
                    "demand_mw",
                    median(sides),
                    period=period,
                )
            )
    return grouped(found)


def _is_spike(value: float, sides: Sequence[float], factor: float) -> bool:
    return value > max(sides) * factor or value * factor < min(sides)

"""The inputs of a storage order against the same resource's, or period's, of the days before."""

from collections.abc import Callable, Hashable
from datetime import date
from statistics import median
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.market import AVAILABILITY, HOURLY_DEMAND, OFFER_PRICES, RESERVOIRS
from cnd_cli.core.schema import Extract
from cnd_cli.core.text import name_key
from cnd_cli.screening.past import FEWEST, WEEK_DAYS, Past
from cnd_cli.screening.suspect import Suspect, unlikely
from cnd_cli.screening.usual import is_off


class Quantity(NamedTuple):
    field: str
    # The name of its threshold, a factor.
    limit: str
    # A plant may be out of service on any day, so only a rise past its best is odd.
    rises_only: bool = False


class Table(NamedTuple):
    subject: Callable[[Any], str]
    quantities: tuple[Quantity, ...]


TABLES: dict[Extract[Any], Table] = {
    OFFER_PRICES: Table(
        lambda row: row.resource,
        (Quantity("offer_cop_mwh", "offer_factor"), Quantity("start_stop_cop", "offer_factor")),
    ),
    AVAILABILITY: Table(
        lambda row: row.unit, (Quantity("available_mw", "point_factor", rises_only=True),)
    ),
    HOURLY_DEMAND: Table(
        lambda row: f"Periodo {row.period}", (Quantity("demand_mw", "hourly_demand_factor"),)
    ),
    RESERVOIRS: Table(
        lambda row: row.resource,
        (
            Quantity("volume_gwh", "reservoir_factor"),
            Quantity("nep_gwh", "reservoir_factor"),
            Quantity("cen_mw", "reservoir_factor"),
        ),
    ),
}


def market_suspects(past: Past, extract: Extract[Any], day: date) -> list[Suspect]:
    subject, quantities = TABLES[extract]
    today = past.on(extract, day)
    history: dict[str, list[Any]] = {}
    for earlier in days(day - DAY * WEEK_DAYS, day - DAY) if today else ():
        for row in past.on(extract, earlier):
            history.setdefault(name_key(subject(row)), []).append(row)
    found = []
    for field, limit, rises_only in quantities:
        factor = past.limit(limit, day)
        repeats: dict[tuple[str, Hashable], list[Any]] = {}
        for row in today:
            repeats.setdefault((subject(row), getattr(row, field)), []).append(row)
        for (name, _), rows in repeats.items():
            before = [row for row in history.get(name_key(name), ()) if getattr(row, field)]
            if getattr(rows[0], field) is None or len({row.day for row in before}) < FEWEST:
                continue
            value = float(getattr(rows[0], field))
            values = [float(getattr(row, field)) for row in before]
            level = median(values)
            if value > max(values) * factor if rises_only else is_off(value, level, factor):
                column = extract.columns[extract.fields.index(field)].header
                found.append(
                    unlikely(
                        "{column} of {subject} on {day} is {value}, after about {expected} on the "
                        "days before.",
                        extract,
                        rows,
                        field,
                        level,
                        column=column,
                        subject=name,
                    )
                )
    return found

"""Whether the plants have ever given what a table asks of them. It only warns."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import GENERATION
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.messages import Figure, tr
from cnd_cli.core.text import Text, days_text
from cnd_cli.storage.programme.observed import RealGeneration, real_generation
from cnd_cli.storage.programme.plan import Plan

# History is read backwards in steps, since a recent day nearly always settles it.
_STEP = timedelta(days=27)
# Summing years of XM's plants would take most of a minute, for one warning.
_MOST_SUMMED_DAYS = 84


def _beyond_record(
    data: Dataset,
    day: date,
    asked_gwh: Mapping[date, Decimal],
    of_kind: Callable[[RealGeneration], Mapping[date, Decimal]],
) -> dict[str, Any] | None:
    """The terms of a warning, where a day asks for more than any day before `day` gave."""
    peak_gwh = max(asked_gwh.values())
    data = data.as_of(day).tolerant()
    seen: dict[date, Decimal] = {}
    until, summed = day, set[date]()
    while (last := data.last_day(GENERATION, until)) and len(summed) < _MOST_SUMMED_DAYS:
        # A sum of plants comes from no one line.
        summed |= {r.day for r in data.between(GENERATION, last - _STEP, last) if not r.source.line}
        seen.update(of_kind(real_generation(data, last - _STEP, last)))
        if any(gwh >= peak_gwh for gwh in seen.values()):
            return None
        until = last - _STEP - DAY
    if not seen:
        return None
    record_gwh, record_day = max((gwh, when) for when, gwh in seen.items())
    what = tr("the recent high (older days unread)") if last else tr("the data has ever seen")
    return {
        "peak": Figure(peak_gwh),
        "above": days_text(when for when, gwh in asked_gwh.items() if gwh > record_gwh),
        "what": what,
        "record": Figure(record_gwh),
        "record_day": record_day,
        "seen": len(seen),
    }


def beyond_hydro_record(data: Dataset, plan: Plan, day: date) -> Text | None:
    asked_gwh = {row.day: row.hydro_gwh for row in plan.balance[-len(plan.days) :]}
    if terms := _beyond_record(data, day, asked_gwh, lambda real: real.hydro_gwh):
        return tr(
            "The table implies up to {peak} GWh of hydro generation on {above}, more than {what}: "
            "{record} on {record_day}, in {seen} days. If hydro plants cannot give it, thermal "
            "will run above the table.",
            **terms,
        )
    return None


def beyond_thermal_record(data: Dataset, plan: Plan, day: date) -> Text | None:
    asked_gwh = {row.day: row.thermal_gwh for row in plan.days}
    if terms := _beyond_record(data, day, asked_gwh, lambda real: real.thermal_gwh):
        return tr(
            "Thermal plants may not be able to meet this table. It asks for up to {peak} GWh a day "
            "on {above}, more than {what}: the highest thermal generation is {record} GWh, on "
            "{record_day}, in {seen} days.",
            **terms,
        )
    return None

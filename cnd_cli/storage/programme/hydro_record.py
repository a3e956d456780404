"""Whether hydro plants have ever given what a table leaves to them."""

from datetime import date, timedelta

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import GENERATION
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.messages import Figure, tr
from cnd_cli.core.text import Text, days_text
from cnd_cli.storage.programme.observed import real_generation
from cnd_cli.storage.programme.plan import Plan

# History is read backwards in steps, since a recent day nearly always settles it.
_STEP = timedelta(days=27)
# Summing years of XM's plants would take most of a minute, for one warning.
_MOST_SUMMED_DAYS = 84


def beyond_hydro_record(data: Dataset, plan: Plan, day: date) -> list[Text]:
    week = plan.balance[-len(plan.days) :]
    peak_gwh = max(row.hydro_gwh for row in week)
    data = data.as_of(day).tolerant()
    seen = {}
    until, summed = day, set[date]()
    while (last := data.last_day(GENERATION, until)) and len(summed) < _MOST_SUMMED_DAYS:
        # A sum of plants comes from no one line.
        summed |= {r.day for r in data.between(GENERATION, last - _STEP, last) if not r.source.line}
        seen.update(real_generation(data, last - _STEP, last).hydro_gwh)
        if any(gwh >= peak_gwh for gwh in seen.values()):
            return []
        until = last - _STEP - DAY
    if not seen:
        return []
    record_gwh, record_day = max((gwh, when) for when, gwh in seen.items())
    what = tr("the recent high (older days unread)") if last else tr("the data has ever seen")
    return [
        tr(
            "The table implies up to {peak} GWh of hydro generation on {above}, more than {what}: "
            "{record} on {record_day}, in {seen} days. If hydro plants cannot give it, thermal "
            "will run above the table.",
            peak=Figure(peak_gwh),
            above=days_text(row.day for row in week if row.hydro_gwh > record_gwh),
            what=what,
            record=Figure(record_gwh),
            record_day=record_day,
            seen=len(seen),
        )
    ]

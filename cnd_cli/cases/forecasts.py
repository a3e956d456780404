"""What a case does to inflows and demand, in a table's assumptions and in the study's scenario."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from cnd_cli.cases.changes import PastInflows, ScaledDemand, ScaledInflows
from cnd_cli.cases.past_years import like_days
from cnd_cli.programme.assumptions import HEADERS, Assumptions, ColumnOrigin
from cnd_cli.programme.balance import AssumedDay
from cnd_cli.translation.messages import joined, tr

if TYPE_CHECKING:
    from cnd_cli.energy.assembly import DailyForecast
    from cnd_cli.energy.stage import Floats

ForecastChange = ScaledInflows | PastInflows | ScaledDemand
_INFLOWS, _DEMAND = HEADERS[1:3]


def changed_assumptions(
    assumptions: Assumptions,
    changes: Sequence[ForecastChange],
    table_day: date,
    recorded_gwh: Mapping[date, Decimal],
) -> Assumptions:
    """Those of the table of `table_day`, from that day on. An earlier table stays as it was."""
    if assumptions.day != table_day:
        return assumptions
    rows = {row.day: row for row in assumptions.days}
    ahead, origins = [day for day in rows if day >= table_day], dict(assumptions.origins)
    for change in changes:
        like = like_days(change, ahead, table_day) if isinstance(change, PastInflows) else {}
        for day in filter(change.covers, ahead):
            row = rows[day]
            if isinstance(change, ScaledDemand):
                rows[day] = _with_demand(row, row.demand_gwh * change.pct / 100)
            elif isinstance(change, ScaledInflows):
                rows[day] = replace(row, inflows_gwh=row.inflows_gwh * change.pct / 100)
            else:
                rows[day] = replace(row, inflows_gwh=recorded_gwh.get(like[day], row.inflows_gwh))
        column = _DEMAND if isinstance(change, ScaledDemand) else _INFLOWS
        origins[column] = joined(
            [origins[column], tr("In this case: {change}", change=change.text)]
        )
    return replace(
        assumptions,
        days=tuple(rows.values()),
        origins=tuple(map(ColumnOrigin._make, origins.items())),
    )


def _with_demand(row: AssumedDay, demand_gwh: Decimal) -> AssumedDay:
    """As in a proposal, other and thermal generation give way to a demand that is under them."""
    other_gwh = min(row.other_gwh, demand_gwh)
    thermal_gwh = row.thermal_gwh and min(row.thermal_gwh, demand_gwh - other_gwh)
    return replace(row, demand_gwh=demand_gwh, other_gwh=other_gwh, thermal_gwh=thermal_gwh)


def changed_scenario(
    forecast: "DailyForecast",
    changes: Sequence[ForecastChange],
    day: date,
    recorded_gwh: Mapping[date, "Floats"],
) -> "DailyForecast":
    """For a study dated `day`. `recorded_gwh` is what reached each hydro plant."""
    demand_gwh, inflows_gwh = forecast.demand_gwh.copy(), forecast.inflows_gwh.copy()
    for change in changes:
        covered = list(map(change.covers, forecast.days))
        if isinstance(change, ScaledDemand):
            demand_gwh[covered] *= float(change.pct) / 100
        elif isinstance(change, ScaledInflows):
            inflows_gwh[covered] *= float(change.pct) / 100
        else:
            for ahead, past in like_days(change, forecast.days, day).items():
                if past in recorded_gwh:
                    inflows_gwh[(ahead - forecast.days[0]).days] = recorded_gwh[past]
    return replace(forecast, demand_gwh=demand_gwh, inflows_gwh=inflows_gwh)

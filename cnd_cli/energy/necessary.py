"""The necessary level: the least storage that serves the driest series to the summer's end."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from cnd_cli.energy.model import most_thermal_gwh, supply_meets_demand, water_balance
from cnd_cli.energy.stage import Floats, JoinedStages, Stage, StageBuilder
from cnd_cli.energy.system import Period, System
from cnd_cli.energy.tables import Horizon
from cnd_cli.energy.workers import Workers


def _served_week(system: System, week: Period) -> Stage:
    """A week with no costs, in which nothing is rationed and the minimum levels are hard."""
    cascades, builder = system.cascades, StageBuilder()
    stored = builder.columns(week.max_gwh, lower=week.min_gwh)
    turbined = builder.columns(week.hydro_max_gwh / cascades.yields)
    spilled = builder.columns(np.full(len(cascades.plants), np.inf))
    thermal = builder.columns([most_thermal_gwh(system, week)])
    water_balance(builder, cascades, stored, turbined, spilled)
    supply_meets_demand(builder, (cascades.yields, turbined), thermal, week.demand_gwh)
    return builder.stage(stored, cascades.reservoir_plants, 1)


def necessary_gwh(
    system: System, horizon: Horizon, inflows_gwh: Floats, workers: Workers
) -> Iterator[list[float]]:
    """For the reported Sundays, a summer at a time. NaN where no level is enough.

    `inflows_gwh` is by series, week and plant. A Sunday's driest series is the one with the least
    inflows from then to the end of the summer.
    """

    def until_summer_end(sundays: Sequence[int]) -> list[float]:
        first, end = sundays[0], horizon.summer_end(sundays[0]) + 1
        joined = JoinedStages([_served_week(system, week) for week in system.weeks[first:end]])
        levels = []
        # From the last Sunday back, so that each solve starts from the answer of the one after.
        for sunday in reversed(sundays):
            workers.check()
            ahead = inflows_gwh[:, sunday + 1 : end]
            driest = ahead[ahead.sum(axis=(1, 2)).argmin()]
            levels.append(joined.least_stored(sunday - first, driest))
        return levels[::-1]

    summers = groupby(range(horizon.reported_weeks), horizon.summer_end)
    return workers.map(until_summer_end, [list(sundays) for _, sundays in summers])

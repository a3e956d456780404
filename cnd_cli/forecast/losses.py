"""The forecast of losses: water that came in, and neither generated nor stayed."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import ZERO, mean
from cnd_cli.core.rules import Rules
from cnd_cli.forecast.observed import GenerationOf, daily_values, generation_before, real_generation
from cnd_cli.forecast.result import Forecast, gaps_warning, window
from cnd_cli.translation.messages import Figure, days_text, joined, tr

_NO_RESIDUALS = tr(
    "Losses are taken as zero, which overstates the projected volume: no recent day has its "
    "volume, that of the day before, its inflows and its hydro generation."
)


class Residual(NamedTuple):
    """Inflows, less hydro generation, less the rise in volume."""

    day: date
    inflows_gwh: Decimal
    losses_gwh: Decimal


def capacity_jumps(data: Dataset, first: date, last: date, jump_pct: Decimal) -> set[date]:
    """The days on which capacity jumped. Across a gap, it may have been any of them."""
    rows = data.between(CAPACITY_GWH, data.last_day(CAPACITY_GWH, first - DAY) or first, last)
    jumps: set[date] = set()
    for before, after in pairwise(rows):
        if abs(after.value - before.value) * 100 > jump_pct * before.value:
            jumps.update(days(before.day + DAY, after.day))
    return jumps


def residuals(
    data: Dataset, first: date, last: date, generation: GenerationOf | None = None
) -> list[Residual]:
    """The residual of each day that has all of its terms."""
    volumes = daily_values(data, VOLUME_GWH, first - DAY, last)
    hydro = (generation or partial(real_generation, data))(first, last).hydro_gwh
    return [
        Residual(day, inflows, inflows - hydro[day] - (volumes[day] - volumes[day - DAY]))
        for day, inflows in daily_values(data, INFLOWS_GWH, first, last).items()
        if day in hydro and day in volumes and day - DAY in volumes
    ]


def spill_slope(sample: Sequence[Residual]) -> Decimal:
    """The part of each further GWh of inflows that is lost: least squares, kept from 0 to 1."""
    centre_gwh = mean([row.inflows_gwh for row in sample])
    spread = mean([(row.inflows_gwh - centre_gwh) ** 2 for row in sample])
    joint = mean([(row.inflows_gwh - centre_gwh) * row.losses_gwh for row in sample])
    return min(Decimal(1), max(ZERO, joint / spread)) if spread else ZERO


def forecast_losses(
    data: Dataset,
    rules: Rules,
    day: date,
    inflows_gwh: Mapping[date, Decimal],
    generation: GenerationOf | None = None,
) -> Forecast:
    """Losses on the days of `inflows_gwh`, from what was known before `day`."""
    data = data.as_of(day)
    level_days = rules.integer("forecast.loss_level_days", day)
    slope_days = rules.integer("forecast.loss_slope_days", day)
    span = window(day, max(level_days, slope_days))
    jumps = capacity_jumps(data, *span, rules.decimal("forecast.capacity_jump_pct", day))
    measured = residuals(data, *span, generation or generation_before(data, rules, day))
    sample = [row for row in measured if row.day not in jumps]
    if not sample:
        return Forecast(dict.fromkeys(inflows_gwh, ZERO), _NO_RESIDUALS, (_NO_RESIDUALS,))
    warnings = gaps_warning(tr("losses"), span, {row.day for row in measured})
    fitted = slope_days and len(sample) >= rules.integer("forecast.loss_slope_least_days", day)
    slope = spill_slope(sample) if fitted else ZERO
    if slope_days and not fitted:
        few = tr(
            "{count} days are too few to tell how spills grow with inflows: losses are a plain "
            "mean.",
            count=len(sample),
        )
        warnings += (few,)
    recent = sample[-level_days:]
    level_gwh = mean([row.losses_gwh for row in recent])
    centre_gwh = mean([row.inflows_gwh for row in recent])
    if level_gwh < 0:
        gain = tr(
            "Lately the volume gained {level} GWh a day more than inflows and hydro generation "
            "explain. Proposed losses stop at zero.",
            level=Figure(-level_gwh, 2),
        )
        warnings += (gain,)
    origin = tr(
        "{level} + {slope} × (inflows − {centre}), never below zero: the mean residual of the last "
        "{recent} days, and its slope on inflows over {sample}.",
        level=Figure(level_gwh, 2),
        slope=Figure(slope),
        centre=Figure(centre_gwh, 2),
        recent=len(recent),
        sample=len(sample),
    )
    if left_out := [row.day for row in measured if row.day in jumps]:
        note = tr("Left out for a jump in capacity: {days}.", days=days_text(left_out))
        origin = joined([origin, note])
    losses = {
        ahead: max(ZERO, level_gwh + slope * (gwh - centre_gwh))
        for ahead, gwh in inflows_gwh.items()
    }
    return Forecast(losses, origin, warnings)

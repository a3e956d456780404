"""The past that an outlook is fitted on: daily arrays, with unlikely values set aside."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from cnd_cli.core.calendar import DAY, month_start
from cnd_cli.core.catalogue.outlook import ONI
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily, Extract
from cnd_cli.outlook.series import Flags, Floats, bridged, carried, local_median, shifted

SERIES = (VOLUME_GWH, CAPACITY_GWH, INFLOWS_GWH)
_NEIGHBOUR_DAYS = 3
_ONI_LAG_MONTHS = 2
# No level is this many times over or under the median of its quarter.
_OFF_SCALE = 3
# The largest since 2010 is 7 %.
_LARGEST_RESIZE_PCT = 25


@dataclass(frozen=True)
class Observed:
    """The series as read, one value a day from `first_day`."""

    first_day: date
    volume_gwh: Floats
    capacity_gwh: Floats
    inflows_gwh: Floats
    oni_by_month: dict[date, float]

    def before(self, day: date) -> "Observed":
        end = max(0, (day - self.first_day).days)
        arrays = (self.volume_gwh[:end], self.capacity_gwh[:end], self.inflows_gwh[:end])
        return Observed(self.first_day, *arrays, self.oni_by_month)


@dataclass(frozen=True)
class OutlookHistory:
    """Its last day is the one that the forecast starts from."""

    first_day: date
    level_pct: Floats
    # The level without the steps that changes of capacity put in it.
    steady_pct: Floats
    # The logarithm of inflows over capacity.
    log_inflows: Floats
    # The last ONI that was out on each day, and the one of two months before it.
    oni_c: Floats
    earlier_oni_c: Floats
    set_aside: tuple[date, ...]
    bridged: tuple[date, ...]

    @property
    def last_day(self) -> date:
        return self.first_day + DAY * (len(self.level_pct) - 1)

    @property
    def first_level_day(self) -> date:
        return self.first_day + DAY * int(np.isfinite(self.level_pct).argmax())

    @property
    def known_days(self) -> int:
        return int(np.isfinite(self.level_pct + self.log_inflows).sum())


def observed(data: Dataset, day: date) -> Observed:
    """The days before `day`. One with a bad row is a gap."""
    data = data.as_of(day).tolerant()
    first = min(data.first_day(VOLUME_GWH) or day, day - DAY)

    def array(extract: Extract[Daily]) -> Floats:
        rows = data.between(extract, first, day)
        values = np.full((day - first).days, np.nan)
        values[[(row.day - first).days for row in rows]] = [float(row.value) for row in rows]
        return values

    volume, capacity, inflows = map(array, SERIES)
    oni = {row.month: float(row.oni_c) for row in data.rows(ONI)}
    return Observed(first, volume, capacity, inflows, oni)


def cleaned(seen: Observed, rules: Rules, day: date) -> OutlookHistory:
    """Empty where no level is known."""
    longest_gap = rules.integer("outlook.bridged_gap_days", day)
    limit_pp = float(rules.decimal("outlook.unlikely_level_pp", day))
    capacity = carried(seen.capacity_gwh)
    level = seen.volume_gwh / capacity * 100
    resize_pct = np.abs(capacity / shifted(capacity, -1) - 1) * 100
    resized = resize_pct > float(rules.decimal("outlook.capacity_jump_pct", day))
    odd_level = np.abs(level - local_median(level, _NEIGHBOUR_DAYS)) > limit_pp
    # Among the last days a step cannot be told from a slip, unless the capacity explains it.
    last_days = np.flatnonzero(np.isfinite(level))[-_NEIGHBOUR_DAYS:]
    explained = resized & (resize_pct <= _LARGEST_RESIZE_PCT)
    odd_level[last_days] &= np.cumsum(explained[last_days]) == 0
    seasonal = _seasonal_median(level)
    odd_level |= (level > seasonal * _OFF_SCALE) | (level < seasonal / _OFF_SCALE)
    level[odd_level] = np.nan

    inflows = np.log(np.where(seen.inflows_gwh > 0, seen.inflows_gwh, np.nan))
    limit = np.log(float(rules.decimal("outlook.unlikely_inflow_ratio", day)))
    weekly = local_median(inflows, _NEIGHBOUR_DAYS)
    odd_inflows = np.abs(inflows - weekly) > limit
    odd_inflows |= (np.abs(weekly - _seasonal_median(inflows)) > limit) | (seen.inflows_gwh == 0)
    inflows[odd_inflows] = np.nan
    # A level that was set aside may owe it to the capacity.
    inflows -= np.log(local_median(carried(np.where(odd_level, np.nan, capacity)), _NEIGHBOUR_DAYS))

    end = np.flatnonzero(np.isfinite(level)).max(initial=-1) + 1
    odd, lacking = odd_level | odd_inflows, np.isnan(level + inflows)[:end]
    steady = _without_steps(level[:end], resized[:end], limit_pp)
    level, steady, inflows = (bridged(a[:end], longest_gap) for a in (level, steady, inflows))
    oni, earlier_oni = _published_oni(seen, int(end), rules, day)
    aside, mended = (
        tuple(seen.first_day + DAY * int(n) for n in np.flatnonzero(flags))
        for flags in (odd, lacking & ~odd[:end] & np.isfinite(level + inflows))
    )
    return OutlookHistory(seen.first_day, level, steady, inflows, oni, earlier_oni, aside, mended)


def _seasonal_median(values: Floats) -> Floats:
    """Of the quarter around each day. It shows up a run of wrong values, which a week's hides."""
    return np.repeat(local_median(values[::3], 15), 3)[: len(values)]


def _without_steps(level: Floats, resized: Flags, limit_pp: float) -> Floats:
    """On a step the level is taken to have moved as it did on the days around."""
    known = np.flatnonzero(np.isfinite(level))
    if len(known) < 2:
        return level
    apart_days = np.diff(known)
    pace = np.diff(level[known]) / apart_days
    step = (np.diff(np.cumsum(resized)[known]) > 0) | (np.abs(pace) > limit_pp)
    usual = np.nan_to_num(local_median(np.where(step, np.nan, pace), _NEIGHBOUR_DAYS))
    steady = level.copy()
    steady[known[1:]] -= np.cumsum(np.where(step, (pace - usual) * apart_days, 0))
    return steady


def _published_oni(seen: Observed, length: int, rules: Rules, day: date) -> tuple[Floats, Floats]:
    """Where the file is some months behind, the whole past is read as far behind."""
    days = np.datetime64(seen.first_day) + np.arange(length).astype("timedelta64[D]")
    late_days = np.timedelta64(rules.integer("outlook.oni_published_day", day) - 1, "D")
    months, of_day = np.unique((days - late_days).astype("datetime64[M]"), return_inverse=True)

    def lagged(lag: int) -> Floats:
        found = [seen.oni_by_month.get(month_start(m, -lag), np.nan) for m in months.tolist()]
        return np.array(found, dtype=float)[of_day]

    for behind in range(rules.integer("outlook.oni_behind_months", day) + 1):
        latest = lagged(_ONI_LAG_MONTHS + behind)
        if np.isfinite(latest[-1:]).all():
            break
    return latest, lagged(_ONI_LAG_MONTHS + behind + 2)

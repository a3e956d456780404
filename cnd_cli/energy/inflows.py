"""Synthetic inflows, from a periodic autoregression fitted to the history; and recorded years.

A plant's wetness is its inflows over their mean for the month. In each week it is expected to be

    (1 − a − b) + a × its own recent wetness + b × the whole system's wetness of past months

and it turns out as that times a noise of mean 1. With a, b ≥ 0 and a + b < 1, inflows are never
negative and their mean is the scenario's. The weights and the noise are those of the same time of
year in the history, and a noise is one recorded week's, for all plants at once.
"""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from cnd_cli.core.errors import MissingDataError
from cnd_cli.energy.rivers import InflowRecord, monthly_means, ratio
from cnd_cli.energy.sddp import InflowStep
from cnd_cli.energy.stage import Floats
from cnd_cli.energy.system import Period

# What each memory keeps of itself from one week to the next.
_RECENT_KEEPS, _SEASON_KEEPS = 0.6, 0.85
_MOST_WEIGHT = 0.98
# A time of year takes in this many weeks on each side, in every recorded year.
_NEAR_WEEKS = 4
# With fewer, the weeks of the whole year stand in.
_FEWEST_SAMPLES = 18
_LEAST_RECORDED_DAYS = 330
_SPREAD_ROUNDS = 4


def _same_day(day: date, year: int) -> date:
    return date(year, day.month, 1) + timedelta(day.day - 1)


class _Sums:
    """Means of a daily table over any runs of days. A run that is mostly gaps has none."""

    def __init__(self, daily: Floats) -> None:
        self._known = np.append(0, np.cumsum(~np.isnan(daily[:, 0])))
        self._sums = np.vstack([np.zeros(daily.shape[1]), np.nancumsum(daily, axis=0)])

    def means(self, firsts: np.typing.NDArray[np.int_], length: int) -> Floats:
        since, until = (
            np.clip(edge, 0, len(self._known) - 1) for edge in (firsts, firsts + length)
        )
        known = self._known[until] - self._known[since]
        enough = np.where(2 * known > length, known, 0.0)
        return ratio((self._sums[until] - self._sums[since]).clip(0), enough[:, None], np.nan)


class InflowModel:
    """Its memory is [1, each plant's recent wetness, the system's wetness of past months]."""

    def __init__(self, record: InflowRecord) -> None:
        recorded = int(record.is_recorded.sum())
        if recorded < _LEAST_RECORDED_DAYS:
            raise MissingDataError(
                "caudales covers most of the rivers' energy on only {days} days, and the study "
                "needs a year of them. Add history, or give --inflows mean.",
                days=recorded,
            )
        self._first_day = record.first_day
        usual_gwh = monthly_means(record.daily_gwh, record.months)[record.months]
        wetness = ratio(record.daily_gwh, usual_gwh, 1)
        wetness[~record.is_recorded] = np.nan
        self._wetness = _Sums(wetness)
        self._shares = ratio(record.mean_gwh.sum(axis=0), record.mean_gwh.sum(), 0)
        self.start = np.ones(len(self._shares) + 2)

        # The memory on the morning of each day. A gap leaves it to fade.
        past_week = self._wetness.means(np.arange(len(wetness)) - 7, 7)
        past_week = np.nan_to_num(past_week, nan=1)
        keep, absorb = self._memory_after(7)
        self._memory = np.ones((len(wetness), len(self.start)))
        for first in range(7, len(wetness), 7):
            week = past_week[first : first + 7]
            before = self._memory[first - 7 : first - 7 + len(week)]
            self._memory[first : first + 7] = before @ keep.T + week @ absorb.T

    def _memory_after(self, days: int) -> tuple[Floats, Floats]:
        sites = len(self._shares)
        keeps = np.array([1, *[_RECENT_KEEPS] * sites, _SEASON_KEEPS]) ** (days / 7)
        sources = np.vstack([np.zeros(sites), np.eye(sites), self._shares])
        return np.diag(keeps), sources * (1 - keeps[:, None])

    def _samples(self, first: date, days: int) -> tuple[Floats, Floats]:
        """The memory before, and the wetness of, each recorded period at that time of year."""
        count = len(self._memory)
        years = range(self._first_day.year - 1, self._first_day.year + count // 365 + 3)
        same = [(_same_day(first, year) - self._first_day).days for year in years]
        near = np.add.outer(same, 7 * np.arange(-_NEAR_WEEKS, _NEAR_WEEKS + 1)).ravel()
        for firsts in (near[(near >= 0) & (near < count)], np.arange(count)):
            wetness = self._wetness.means(firsts, days)
            is_known = ~np.isnan(wetness[:, 0])
            if is_known.sum() >= _FEWEST_SAMPLES:
                return self._memory[firsts[is_known]], wetness[is_known]
        raise MissingDataError(
            "caudales has too few runs of consecutive days to fit the inflows. Add daily "
            "history, or give --inflows mean."
        )

    def step(
        self, first: date, days: int, mean_gwh: Floats, openings: int, random: np.random.Generator
    ) -> InflowStep:
        """For the days from `first` on, whose inflows are to have that mean."""
        memory, wetness = self._samples(first, days)
        own, common = _weights(memory[:, 1:-1] - 1, memory[:, -1:] - 1, wetness - 1)
        expect = np.column_stack([1 - own - common, np.diag(own), common])
        expected = memory @ expect.T
        noise = _openings(wetness / expected, expected, self._shares, openings, random)
        return InflowStep(mean_gwh, expect, *self._memory_after(days), noise)


def _weights(own: Floats, common: Floats, outcome: Floats) -> tuple[Floats, Floats]:
    """Least squares for each plant's a and b, within their limits, by taking each in turn."""
    a, b = np.zeros((2, own.shape[1]))
    cross, own_square, common_square = (own * common).sum(0), (own**2).sum(0), (common**2).sum(0)
    with_own, with_common = (own * outcome).sum(0), (common * outcome).sum(0)
    for _ in range(20):
        a = ratio(with_own - b * cross, own_square + 1e-9, 0).clip(0, _MOST_WEIGHT)
        b = ratio(with_common - a * cross, common_square + 1e-9, 0).clip(0, _MOST_WEIGHT)
    within = _MOST_WEIGHT / np.maximum(a + b, _MOST_WEIGHT)
    return a * within, b * within


def _openings(
    noise: Floats, expected: Floats, shares: Floats, count: int, random: np.random.Generator
) -> Floats:
    """One recorded noise from each stratum, dry to wet, with the mean and spread of them all."""
    # Weighted so that a small flood after a drought, a huge ratio, does not set the spread.
    mean = (noise * expected).sum(axis=0) / expected.sum(axis=0)
    noise = ratio(noise, mean, 1)
    spread = np.sqrt((((noise - 1) * expected) ** 2).sum(axis=0) / (expected**2).sum(axis=0))
    order = np.argsort(noise @ shares, kind="stable")
    strata = (np.arange(count) + random.random(count)) / count
    chosen = noise[order[(strata * len(order)).astype(int)]]
    for _ in range(_SPREAD_ROUNDS):
        chosen = ratio(chosen, chosen.mean(axis=0), 1)
        chosen **= ratio(spread, chosen.std(axis=0), 1).clip(0.7, 1.4)
    return ratio(chosen, chosen.mean(axis=0), 1)


def draw_series(
    steps: Sequence[InflowStep], memory: Floats, count: int, seed: np.random.SeedSequence
) -> Floats:
    """Wetness by series, stage and plant. Each stage deals its openings out evenly.

    The same seed gives the same draws to the stages that two lists begin with.
    """
    random, memories, draws = np.random.default_rng(seed), np.tile(memory, (count, 1)), []
    for step in steps:
        strata = (random.permutation(count) + random.random(count)) / count
        noise = step.openings[(strata * len(step.openings)).astype(int)]
        draws.append(noise * (memories @ step.expect.T))
        memories = step.after(memories, draws[-1])
    return np.stack(draws, axis=1)


def recorded_years(record: InflowRecord, weeks: Sequence[Period]) -> dict[int, Floats]:
    """GWh by week and plant, from the same day of each year on. NaN where it is not recorded."""
    sums, start = _Sums(record.daily_gwh), weeks[0].first_day
    first_year = record.first_day.year
    years = range(first_year, (record.first_day + timedelta(len(record.months) - 1)).year + 1)
    firsts = np.array([(_same_day(start, year) - record.first_day).days for year in years])
    by_week = [
        sums.means(firsts + (week.first_day - start).days, week.days) * week.days for week in weeks
    ]
    return dict(zip(years, np.stack(by_week, axis=1), strict=True))

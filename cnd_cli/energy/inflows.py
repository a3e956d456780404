"""Synthetic inflows, from a periodic autoregression fitted to the history; and recorded years.

A plant's wetness is its inflows over their mean for the month. In each week it is expected to be

    (1 − a − b) + a × its own recent wetness + b × the whole system's wetness of past months

and it turns out as that times a noise of mean 1. With a, b ≥ 0 and a + b < 1, inflows are never
negative and their mean is the scenario's. The weights and the noise are those of the same time of
year in the history. A noise is one recorded week's, for all plants at once, stretched so that each
plant's wetness and the system's have the spread that they had then.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from cnd_cli.core.errors import MissingDataError
from cnd_cli.energy.rivers import InflowRecord, monthly_means, ratio
from cnd_cli.energy.sddp import InflowStep
from cnd_cli.energy.stage import Floats
from cnd_cli.energy.system import Period

# What each memory keeps of itself from one week to the next. Of the first, the one that best
# foresees the history's next four weeks is taken.
_RECENT_KEEPS, _SEASON_KEEPS = (0.0, 0.3, 0.6), 0.85
_MOST_WEIGHT = 0.98
# A time of year takes in this many weeks on each side, in every recorded year.
_NEAR_WEEKS = 4
# With fewer, the weeks of the whole year stand in.
_FEWEST_SAMPLES = 18
_LEAST_RECORDED_DAYS = 330
_SPREAD_ROUNDS = 8


class Span(NamedTuple):
    """A stage's days, and the mean that its inflows are to have at each plant."""

    first_day: date
    days: int
    mean_gwh: Floats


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

        firsts = np.arange(len(wetness))
        past_week = np.nan_to_num(self._wetness.means(firsts - 7, 7), nan=1)
        next_month = self._wetness.means(firsts, 28)
        memories = {keeps: self._memories(past_week, keeps) for keeps in _RECENT_KEEPS}
        self._keeps = min(memories, key=lambda keeps: self._error(memories[keeps], next_month))
        self._memory = memories[self._keeps]

    def _memory_after(self, days: int, recent_keeps: float) -> tuple[Floats, Floats]:
        sites = len(self._shares)
        keeps = np.array([1, *[recent_keeps] * sites, _SEASON_KEEPS]) ** (days / 7)
        sources = np.vstack([np.zeros(sites), np.eye(sites), self._shares])
        return np.diag(keeps), sources * (1 - keeps[:, None])

    def _memories(self, past_week: Floats, recent_keeps: float) -> Floats:
        """The memory on the morning of each day of the history. A gap leaves it to fade."""
        keep, absorb = self._memory_after(7, recent_keeps)
        memory = np.ones((len(past_week), len(self.start)))
        for first in range(7, len(memory), 7):
            week = past_week[first : first + 7]
            before = memory[first - 7 : first - 7 + len(week)]
            memory[first : first + 7] = before @ keep.T + week @ absorb.T
        return memory

    def _error(self, memory: Floats, wetness: Floats) -> float:
        is_known = ~np.isnan(wetness[:, 0])
        memory, wetness = memory[is_known], wetness[is_known]
        errors = wetness - memory @ _expectation(memory, wetness).T
        return float((errors**2).sum(axis=0) @ self._shares)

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

    def steps(
        self, spans: Iterable[Span], openings: int, seed: np.random.SeedSequence
    ) -> Iterator[InflowStep]:
        """For consecutive stages. Two lists that begin alike get the same first steps."""
        random = np.random.default_rng(seed)
        # The mean of memory × memoryᵀ over all series, as each stage begins.
        moments = np.outer(self.start, self.start)
        for first_day, days, mean_gwh in spans:
            memory, wetness = self._samples(first_day, days)
            expect = _expectation(memory, wetness)
            recorded = _by_strata(wetness / (memory @ expect.T), self._shares, openings, random)
            wetness = ratio(wetness, wetness.mean(axis=0), 1)
            foreseen = expect @ moments @ expect.T
            noise = _stretched(recorded, foreseen, _moments(wetness), self._shares)
            keep, absorb = self._memory_after(days, self._keeps)
            yield InflowStep(mean_gwh, expect, keep, absorb, noise)
            carried = keep + absorb @ expect
            added = absorb @ (foreseen * (_moments(noise) - 1)) @ absorb.T
            moments = carried @ moments @ carried.T + added


def _moments(rows: Floats) -> Floats:
    return rows.T @ rows / len(rows)


def _expectation(memory: Floats, wetness: Floats) -> Floats:
    """Least squares for each plant's a and b, within their limits, by taking each in turn."""
    own, common, outcome = memory[:, 1:-1] - 1, memory[:, -1:] - 1, wetness - 1
    a, b = np.zeros((2, own.shape[1]))
    cross, own_square, common_square = (own * common).sum(0), (own**2).sum(0), (common**2).sum(0)
    with_own, with_common = (own * outcome).sum(0), (common * outcome).sum(0)
    for _ in range(20):
        a = ((with_own - b * cross) / (own_square + 1e-9)).clip(0, _MOST_WEIGHT)
        b = ((with_common - a * cross) / (common_square + 1e-9)).clip(0, _MOST_WEIGHT)
    within = _MOST_WEIGHT / np.maximum(a + b, _MOST_WEIGHT)
    return np.column_stack([1 - (a + b) * within, np.diag(a * within), b * within])


def _by_strata(noise: Floats, shares: Floats, count: int, random: np.random.Generator) -> Floats:
    """One from each stratum, dry to wet, so that no seed draws a wet sample."""
    order = np.argsort(noise @ shares, kind="stable")
    strata = (np.arange(count) + random.random(count)) / count
    return np.asarray(noise[order[(strata * len(order)).astype(int)]])


def _stretched(noise: Floats, foreseen: Floats, recorded: Floats, shares: Floats) -> Floats:
    """Powers of the noise, of mean 1, that add to the foreseen moments what the recorded have more.

    What all plants share is stretched for the system's spread, and each plant's for its own.
    """
    weights = np.vstack([shares, np.eye(len(shares))])

    def variances(moments: Floats) -> Floats:
        return np.asarray(((weights @ moments) * weights).sum(axis=1).clip(0))

    def powers(noise: Floats) -> Floats:
        added = variances(foreseen * (_moments(noise) - 1))
        return np.asarray(np.sqrt(ratio(wanted, added, 1)).clip(0.8, 1.25))

    def of_mean_one(noise: Floats) -> Floats:
        return ratio(noise, noise.mean(axis=0), 1)

    wanted, noise = variances(recorded - foreseen), of_mean_one(noise)
    for _ in range(_SPREAD_ROUNDS):
        shared = (noise @ shares).clip(1e-9)[:, None]
        noise = of_mean_one(noise * shared ** (powers(noise)[0] - 1))
        noise = of_mean_one(noise ** powers(noise)[1:])
    return noise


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

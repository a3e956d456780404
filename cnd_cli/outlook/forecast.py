"""The outlook of a date: each coming Tuesday's check, as odds."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
from numpy.typing import NDArray

from cnd_cli.core.calendar import DAY, TUESDAY, WEEK, weekday_of
from cnd_cli.core.catalogue.outlook import ONI
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily
from cnd_cli.outlook import caveats, model
from cnd_cli.outlook.history import OutlookHistory, cleaned, observed
from cnd_cli.outlook.result import MOST_WEEKS, TESTED_WEEKS, Outlook, OutlookWeek
from cnd_cli.outlook.series import Floats
from cnd_cli.statute.levels import ReservoirLevel, after_two_checks, possible_levels
from cnd_cli.statute.reservoir_index import period_end, previous_check, raw_level
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.statute.threshold import Threshold, threshold
from cnd_cli.translation.text import unique

Possible = frozenset[ReservoirLevel]


@dataclass(frozen=True)
class RawLevels:
    """What one check makes of each path, before the two-checks rule."""

    kinds: tuple[Possible, ...]
    # For each path, its place in `kinds`.
    of_path: NDArray[np.intp]

    @classmethod
    def all_alike(cls, possible: Possible, count: int) -> "RawLevels":
        return cls((possible,), np.zeros(count, dtype=np.intp))

    @classmethod
    def judged(cls, level_pct: Floats, judge: Callable[[Fraction], Possible]) -> "RawLevels":
        """Each verdict holds over one span of levels, so bisection spares asking of every path."""
        ordered = np.sort(level_pct)
        kinds: list[Possible] = []
        tops, start = [], 0
        while start < len(ordered):
            kinds.append(judge(Fraction(ordered[start])))
            start = bisect_left(ordered, True, start, key=lambda p: judge(Fraction(p)) != kinds[-1])
            tops.append(ordered[start - 1])
        return cls(tuple(kinds), np.searchsorted(tops, level_pct))


def share(paths: NDArray[np.bool_]) -> Decimal:
    return round(Decimal(int(paths.sum())) / len(paths), 4)


def inferior_range(
    raw: RawLevels, previous: RawLevels, inferior_counts: bool
) -> tuple[Decimal, Decimal]:
    """The shares of paths on which NE must count as inferior, and on which it may."""
    outcomes = [
        [
            {after_two_checks(a, b, inferior_counts) for a in now for b in before}
            for before in previous.kinds
        ]
        for now in raw.kinds
    ]
    must = np.array([[found == {ReservoirLevel.INFERIOR} for found in row] for row in outcomes])
    may = np.array([[ReservoirLevel.INFERIOR in found for found in row] for row in outcomes])
    pairs = (raw.of_path, previous.of_path)
    return share(must[pairs]), share(may[pairs])


@dataclass(frozen=True)
class _Check:
    """One Tuesday, on every path."""

    day: date
    level_pct: Floats
    path_pct: Decimal | None
    x: Threshold
    raw: RawLevels


def outlook(data: Dataset, rules: Rules, day: date, weeks: int = TESTED_WEEKS) -> Outlook:
    """From the days before `day` alone. Raises MissingDataError where they are too few."""
    if isinstance(weeks, bool) or not isinstance(weeks, int) or not 1 <= weeks <= MOST_WEEKS:
        raise UsageError(
            "weeks is {weeks}, and must be a whole number from 1 to {most_weeks}.",
            weeks=repr(weeks),
            most_weeks=MOST_WEEKS,
        )
    data = data.as_of(day)
    history = cleaned(observed(data, day), rules, day)
    caveats.refuse_if_lacking(history, rules, day)

    # The last check made comes first, since the two-checks rule looks back at it.
    last_made = previous_check(day) if day.weekday() < TUESDAY else weekday_of(day, TUESDAY)
    # A shorter outlook is the start of the usual one, so it is fitted alike.
    tuesdays = [last_made + WEEK * n for n in range(max(weeks, TESTED_WEEKS) + 1)]
    ahead = [n for t in tuesdays if (n := (period_end(t) - history.last_day).days) > 0]
    try:
        paths = model.paths(history, ahead, rules, day)
    except model.TooFewPathsError:
        raise caveats.too_little_history(history, rules, day) from None
    columns = dict(zip(tuesdays[-len(ahead) :], paths.level_pct.T, strict=True))

    sound = data.tolerant()
    capacity = sound.one(CAPACITY_GWH, sound.last_day(CAPACITY_GWH, history.last_day) or day)
    checks = [
        _forecast_check(data, rules, tuesday, columns[tuesday], capacity)
        if tuesday in columns
        else _past_check(sound, rules, tuesday, history, capacity, len(paths.level_pct))
        for tuesday in tuesdays[: weeks + 1]
    ]
    found = tuple(_week(checks[n + 1], checks[n], history, rules) for n in range(weeks))
    x_gaps = [gap for check in checks if check.path_pct is not None for gap in check.x.gaps]
    warnings = (
        *(text for when in (day, found[-1].day) for text in standing_warnings(rules, when)),
        *caveats.about_history(history, paths, data.has(ONI), day),
        *caveats.about_capacity(capacity, history),
        *caveats.about_weeks(found, x_gaps),
        *(text for check in checks[1:] if check.path_pct is not None for text in check.x.notes),
    )
    return Outlook(
        day,
        history.last_day,
        _rounded(history.level_pct[-1]),
        history.first_level_day,
        history.known_days,
        paths.uses_oni,
        found,
        caveats.assumptions(found, capacity),
        unique(warnings),
    )


def _forecast_check(
    data: Dataset, rules: Rules, tuesday: date, level_pct: Floats, capacity: Daily | None
) -> _Check:
    sunday = period_end(tuesday)
    senda, x = data.one(SENDA, sunday), threshold(data, sunday, capacity)
    path_pct = senda.path_pct if senda else None
    always_pct = rules.optional_decimal("ne.always_superior_pct", tuesday)
    judge = partial(
        possible_levels,
        path_pct=None if path_pct is None else Fraction(path_pct),
        x_range_pp=x.bounds_pp,
        always_superior_pct=None if always_pct is None else Fraction(always_pct),
    )
    return _Check(tuesday, level_pct, path_pct, x, RawLevels.judged(level_pct, judge))


def _past_check(
    data: Dataset,
    rules: Rules,
    tuesday: date,
    history: OutlookHistory,
    capacity: Daily | None,
    count: int,
) -> _Check:
    """Its Sunday is in the history: the real check, or the history's level where that is a gap."""
    real = raw_level(data, rules, tuesday)
    known_pct = history.level_pct[(real.day - history.first_day).days]
    if real.volume_pct is None and np.isfinite(known_pct):
        return _forecast_check(data, rules, tuesday, np.full(count, known_pct), capacity)
    level_pct = np.full(count, known_pct if real.volume_pct is None else float(real.volume_pct))
    raw = RawLevels.all_alike(real.possible, count)
    return _Check(tuesday, level_pct, real.path_pct, real.x, raw)


def _week(check: _Check, previous: _Check, history: OutlookHistory, rules: Rules) -> OutlookWeek:
    sunday = period_end(check.day)
    p10, p50, p90 = map(_rounded, np.quantile(check.level_pct, (0.1, 0.5, 0.9)))
    x_pp, x_source, under, inferior, bounds = None, None, None, None, None
    if check.path_pct is not None:
        x_pp, x_source = check.x.x_pp, check.x.source.value
        under = share(check.level_pct <= float(check.path_pct))
        counts = rules.flag("ne.inferior_counts_as_alert", check.day)
        bounds = inferior_range(check.raw, previous.raw, counts)
        inferior = bounds[0] if x_pp is not None and bounds[0] == bounds[1] else None
    ahead = (sunday - history.last_day) // DAY
    odds = (under, inferior, bounds)
    return OutlookWeek(
        check.day, sunday, ahead, p10, p50, p90, check.path_pct, x_pp, x_source, *odds
    )


def _rounded(level_pct: float) -> Decimal:
    return Decimal(f"{level_pct:.3f}")

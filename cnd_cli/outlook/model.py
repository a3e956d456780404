"""Paths that the level may take: a regression's forecast, plus each of its past errors."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from cnd_cli.core.calendar import MONDAY, SATURDAY, SUNDAY
from cnd_cli.core.rules import Rules
from cnd_cli.outlook import regression
from cnd_cli.outlook.history import OutlookHistory
from cnd_cli.outlook.result import TESTED_WEEKS
from cnd_cli.outlook.series import Floats, shifted, trailing_mean

_YEAR_DAYS = 365.25
_BLOCK_DAYS = 91
# A predictor that most of the history lacks would cost more days than it is worth.
_LEAST_SHARE_KNOWN = 0.75
_NO_PENALTY = 1e-8
# Past this a level is in the wrong unit, and its sinh may overflow.
_MOST_STRETCHED_PCT = 150


class TooFewPathsError(Exception):
    """The history is so broken that few of its days have a whole path after them."""


@dataclass(frozen=True)
class Paths:
    # Paths by horizons, each path as likely as another.
    level_pct: Floats
    uses_oni: bool
    uses_inflows: bool


@dataclass(frozen=True)
class _Scale:
    """Stretched at both ends, where the level moves less: thermal plants step in, or dams spill."""

    middle_pct: float
    # None leaves the level as it is.
    width_pp: float | None

    def stretched(self, level_pct: Floats) -> Floats:
        if self.width_pp is None:
            return level_pct
        return self.width_pp * np.sinh((level_pct - self.middle_pct) / self.width_pp)

    def level_pct(self, stretched: Floats) -> Floats:
        if self.width_pp is None:
            return stretched
        return self.middle_pct + self.width_pp * np.arcsinh(stretched / self.width_pp)


def _predictors(history: OutlookHistory, rules: Rules, day: date) -> dict[str, Floats]:
    level, steady = history.level_pct, history.steady_pct
    ordinal = history.first_day.toordinal() + np.arange(len(level))
    found = {"level": level}
    for n in range(1, rules.integer("outlook.season_waves", day) + 1):
        angle = 2 * np.pi * n * ordinal / _YEAR_DAYS
        found |= {f"season sin {n}": np.sin(angle), f"season cos {n}": np.cos(angle)}
    # Demand is lower at weekends, which shows in the last days' change.
    for weekday in (SATURDAY, SUNDAY, MONDAY):
        found[f"weekday {weekday}"] = ((ordinal - 1) % 7 == weekday).astype(float)
    for n in rules.integers("outlook.change_days", day):
        found[f"change {n}"] = steady - shifted(steady, -n)
    # A rise lasts less when the reservoirs are near full, and a fall when they are near empty.
    found["level by change"] = (level - np.nanmean(level)) * (steady - shifted(steady, -3))
    for n in rules.integers("outlook.inflow_days", day):
        found[f"inflows {n}"] = trailing_mean(history.log_inflows, n)
    limit_c = float(rules.decimal("outlook.oni_limit_c", day))
    found["oni"] = np.clip(history.oni_c, -limit_c, limit_c)
    found["oni change"] = history.oni_c - history.earlier_oni_c
    return found


def _usable(predictors: dict[str, Floats], history: OutlookHistory) -> dict[str, Floats]:
    """Those known on the last day, and on most others. The fit does without the rest."""
    known = np.isfinite(history.level_pct + history.log_inflows)
    return {
        name: values
        for name, values in predictors.items()
        if np.isfinite(values[-1]) and np.isfinite(values[known]).mean() >= _LEAST_SHARE_KNOWN
    }


def _calibration(
    ahead_days: Sequence[int], count: int, uses_oni: bool, rules: Rules, day: date
) -> Floats:
    """A short past holds too few surprises. Leaving out a rare El Niño makes too many."""
    ahead = np.array(ahead_days, dtype=float)
    widening = float(rules.decimal("outlook.widening", day)) * ahead / count
    weekly = float(rules.decimal("outlook.oni_narrowing_pct", day)) / 100 * uses_oni
    factors: Floats = (1 + widening) * (1 - weekly * np.minimum(ahead / 7, TESTED_WEEKS))
    return factors


def paths(history: OutlookHistory, ahead_days: Sequence[int], rules: Rules, day: date) -> Paths:
    """The level at each of `ahead_days` after the history's last day."""
    predictors = _usable(_predictors(history, rules, day), history)
    uses_oni = "oni" in predictors
    level, steady = history.level_pct, history.steady_pct
    # With the ONI, stretching left the band too narrow.
    plain = uses_oni or np.nanmax(level) > _MOST_STRETCHED_PCT
    scale = _Scale(
        float(rules.decimal("outlook.middle_level_pct", day)),
        None if plain else float(rules.decimal("outlook.stretch_width_pp", day)),
    )
    start = predictors["level"] = scale.stretched(level)
    table = np.column_stack(list(predictors.values()))
    later_pct = [level + shifted(steady, n) - steady for n in ahead_days]
    changes = scale.stretched(np.column_stack(later_pct)) - start[:, None]
    days = np.flatnonzero(np.isfinite(table).all(axis=1))
    whole = np.isfinite(changes[days]).all(axis=1)
    if whole.sum() < rules.integer("outlook.least_history_days", day) / 2:
        raise TooFewPathsError

    table = table[days]
    scores = (table - table.mean(axis=0)) / (table.std(axis=0) + _NO_PENALTY)
    x = np.column_stack([np.ones(len(days)), scores])
    names = ["constant", *predictors]
    free = np.array([name.startswith(("constant", "season")) for name in names])
    penalty = np.where(free, _NO_PENALTY, float(rules.decimal("outlook.ridge", day)))
    block = ((days[-1] - days) // -max(_BLOCK_DAYS, *ahead_days)).astype(float)
    fit = regression.fit(x, changes[days], block, penalty)
    centre = start[-1] + x[-1] @ fit.coefficients

    # Errors are larger in the rains than in the dry months, so each is rescaled to today's.
    sizing = np.array([name.startswith(("constant", "season", "inflows")) for name in names])
    shrink = np.full(sizing.sum(), float(rules.decimal("outlook.spread_ridge", day)))
    shrink[0] = _NO_PENALTY
    errors = fit.errors[whole]
    then, now = regression.error_sizes(x[whole][:, sizing], errors, x[-1, sizing], shrink)
    errors = errors / then * now
    errors -= np.median(errors, axis=0)
    errors *= _calibration(ahead_days, len(errors), uses_oni, rules, day)
    return Paths(
        # XM's useful volume can pass 100 %, but a forecast does so only from there.
        np.clip(scale.level_pct(centre + errors), 0, max(100, level[-1])),
        uses_oni=uses_oni,
        uses_inflows=any(name.startswith("inflows") for name in predictors),
    )

"""The outlook from every Sunday since 2015, each fitted on its own past, against what came."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from benchmarks.common import markdown_table, real_data
from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.extracts.folder import open_folder
from cnd_cli.outlook import model
from cnd_cli.outlook.forecast import outlook
from cnd_cli.outlook.history import Observed, cleaned, observed
from cnd_cli.outlook.result import TESTED_WEEKS
from cnd_cli.outlook.series import Floats, carried, shifted, trailing_mean
from cnd_cli.settings.rule_sets import load_rules

FIRST_SUNDAY, LAST_DAY = date(2015, 1, 4), date(2026, 8, 18)
LAST_CHOSEN_YEAR = 2022
VIGILANCIA_2024 = date(2024, 9, 24)
AHEAD_DAYS = 7 * np.arange(1, TESTED_WEEKS + 1)
SHOWN_WEEKS = (1, 4, 12)


@dataclass(frozen=True)
class Record:
    """What came, by Sunday and by week ahead. NaN where it is not known."""

    seen: Observed
    sundays: list[date]
    level_pct: Floats
    path_pct: Floats

    def place(self, sunday: date) -> int:
        return (sunday - self.seen.first_day).days


def daily_level(seen: Observed) -> Floats:
    return seen.volume_gwh / carried(seen.capacity_gwh) * 100


def record(data: Dataset, sundays: list[date]) -> Record:
    seen = observed(data, LAST_DAY + DAY)
    senda = {row.day: float(row.path_pct) for row in data.rows(SENDA)}
    level = np.pad(daily_level(seen), (0, AHEAD_DAYS[-1]), constant_values=np.nan)
    real = [level[(sunday - seen.first_day).days + AHEAD_DAYS] for sunday in sundays]
    path = [[senda.get(s + DAY * int(n), np.nan) for n in AHEAD_DAYS] for s in sundays]
    return Record(seen, sundays, np.array(real), np.array(path))


def outlook_paths(past: Record, rules: Rules, later_days: int = 0) -> Iterable[Floats]:
    """Made on the Monday after each Sunday, or `later_days` after that."""
    for sunday in past.sundays:
        day = sunday + DAY * (1 + later_days)
        history = cleaned(past.seen.before(day), rules, day)
        ahead = AHEAD_DAYS + (sunday - history.last_day).days
        yield model.paths(history, ahead.tolist(), rules, day).level_pct


def baseline_paths(past: Record, waves: int | None, regress: bool = False) -> Iterable[Floats]:
    """Least squares on `waves` of the season, or no change; spread by its own past errors."""
    level = daily_level(past.seen)
    angle = 2 * np.pi * np.arange(len(level)) / 365.25
    columns = [np.full(len(level), float(waves is not None))]
    columns += [wave(n * angle) for n in range(1, (waves or 0) + 1) for wave in (np.sin, np.cos)]
    if regress:
        inflows = past.seen.inflows_gwh / carried(past.seen.capacity_gwh)
        columns += [level, *(level - shifted(level, -n) for n in (7, 28))]
        columns += [trailing_mean(inflows, n) for n in (3, 14, 90)]
    x = np.column_stack(columns)
    changes = np.column_stack([shifted(level, n) - level for n in AHEAD_DAYS.tolist()])
    known = np.flatnonzero(np.isfinite(np.hstack([x, changes])).all(axis=1))
    for now in map(past.place, past.sundays):
        rows = known[known <= now - AHEAD_DAYS[-1]]
        found = np.linalg.pinv(x[rows].T @ x[rows]) @ (x[rows].T @ changes[rows])
        errors = changes[rows] - x[rows] @ found
        yield level[now] + x[now] @ found + errors - np.median(errors, axis=0)


@dataclass(frozen=True)
class Scores:
    """By Sunday and by week ahead; NaN where the outcome is not known."""

    error_pp: Floats
    in_band: Floats
    brier: Floats


def scored(past: Record, forecasts: Iterable[Floats]) -> Scores:
    quantiles, chances = [], []
    for paths, path_pct in zip(forecasts, past.path_pct, strict=True):
        quantiles.append(np.quantile(paths, (0.1, 0.5, 0.9), axis=0))
        chances.append((paths <= path_pct).mean(axis=0))
    low, middle, high = np.moveaxis(np.array(quantiles), 1, 0)
    real = past.level_pct
    under = np.where(np.isnan(real + past.path_pct), np.nan, real <= past.path_pct)
    return Scores(
        np.abs(middle - real),
        np.where(np.isnan(real), np.nan, (low <= real) & (real <= high)),
        (np.array(chances) - under) ** 2,
    )


def with_oni(past: Record) -> Record:
    """The index lies beside the folders of series, in a file of its own."""
    lines = (real_data() / "oni.csv").read_text(encoding="utf-8").split()[1:]
    oni = {date.fromisoformat(line[:10]): float(line[11:]) for line in lines}
    return replace(past, seen=replace(past.seen, oni_by_month=oni))


def _shown(values: Floats, places: int) -> str:
    means = np.nanmean(values, axis=0)
    return " / ".join(f"{means[week - 1]:.{places}f}" for week in SHOWN_WEEKS)


def _before_vigilancia(data: Dataset, rules: Rules) -> str:
    rows = []
    for weeks in (12, 8, 6, 5, 4, 3, 2, 1):
        made = outlook(data, rules, VIGILANCIA_2024 - WEEK * weeks, weeks)
        week = made.weeks[-1]
        assert week.p_at_or_below_path is not None
        band = (f"{value:.1f}" for value in (week.p10_pct, week.p50_pct, week.p90_pct))
        rows.append([made.day, weeks, " / ".join(band), week.percent(week.p_at_or_below_path)])
    real = outlook(data, rules, VIGILANCIA_2024 - DAY, 1).weeks[0]
    table = markdown_table(("Made on", "Weeks", "p10 / p50 / p90", "At or under senda, %"), rows)
    return (
        f"What it would have said, without `oni`, of the check of {VIGILANCIA_2024}, which found "
        f"{real.p50_pct:.1f} % against a senda of {real.path_pct:.1f} %:\n\n{table}"
    )


def _least_to_most(values: Floats) -> str:
    return f"{values.min():.0f} to {values.max():.0f}"


def report() -> str:
    data, rules = open_folder(real_data() / "2010-2026"), load_rules()
    past = record(data, days(FIRST_SUNDAY, LAST_DAY - WEEK)[::7])
    ours = {
        "Outlook": scored(past, outlook_paths(past, rules)),
        "With `oni`": scored(past, outlook_paths(with_oni(past), rules)),
    }
    everything = {
        "No change": scored(past, baseline_paths(past, None)),
        "The season's usual change": scored(past, baseline_paths(past, 3)),
        "A plain regression": scored(past, baseline_paths(past, 3, regress=True)),
        **ours,
        "Made on Tuesday, no `oni`": scored(past, outlook_paths(past, rules, later_days=1)),
    }
    chosen = np.array([sunday.year <= LAST_CHOSEN_YEAR for sunday in past.sundays])
    spans = {"All": np.ones_like(chosen), "2015-2022": chosen, "From 2023": ~chosen}
    errors = [
        [name, *(_shown(s.error_pp[span], 2) for span in spans.values()), _shown(s.brier, 3)]
        for name, s in everything.items()
    ]
    errors.append(["Target", "0.85 / 2.65 / 5.4 (4.8 with `oni`)", "", "", ""])
    held = [
        [name, *(_least_to_most(np.nanmean(s.in_band[span], 0) * 100) for span in spans.values())]
        for name, s in ours.items()
    ]
    with_senda = int(np.isfinite(ours["Outlook"].brier[:, 3]).sum())
    return "\n\n".join(
        [
            markdown_table(("1 / 4 / 12 weeks on", *spans, "Brier"), errors),
            f"Mean absolute error of the median in points, from the {len(past.sundays)} Sundays "
            f"from {FIRST_SUNDAY} to {past.sundays[-1]}. Made on Tuesday, it starts from Monday's "
            "level, a day nearer. The Brier score is that of being at or under the senda, on the "
            f"weeks that have one ({with_senda} at 4 weeks, all from 2023). The baselines take "
            "their spread from their own past errors. The method was chosen on the years to "
            f"{LAST_CHOSEN_YEAR}, but for leaving the scale unstretched with `oni`: stretched, the "
            "band held under 75 % over all the years.",
            markdown_table((f"% inside the 80 % band, weeks 1 to {TESTED_WEEKS}", *spans), held),
            _before_vigilancia(data, rules),
        ]
    )


if __name__ == "__main__":
    print(report())

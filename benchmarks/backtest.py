"""How far the projected volume lands from the real one, ten days after each Friday's start."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from itertools import product
from pathlib import Path
from statistics import fmean, quantiles

import numpy as np

from benchmarks.common import markdown_table, real_data
from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import ZERO
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.core.rules import Rules
from cnd_cli.extracts.folder import open_folder
from cnd_cli.forecast.losses import forecast_losses
from cnd_cli.forecast.observed import daily_values, last_reservoir, real_generation
from cnd_cli.programme import propose_assumptions
from cnd_cli.programme.balance import AssumedDay, run_balance
from cnd_cli.programme.table import BACKTEST_DAYS
from cnd_cli.settings.rule_sets import load_rules

FRIDAYS = days(date(2025, 8, 22), date(2026, 7, 10))[::7]
# The Fridays after those whose outcome the data holds. No choice of method was scored on them.
LATER_FRIDAYS = days(date(2026, 7, 17), date(2026, 8, 7))[::7]
# The years before, as far as generation by type is known. They played no part in the design.
EARLIER_FRIDAYS = days(date(2016, 1, 8), date(2019, 12, 20))[::7]
FIT_LAST_DAY = date(2025, 7, 14)

# From the data, the rules and a Friday: the ten days' assumptions, thermal included.
Case = Callable[[Dataset, Rules, date], Sequence[AssumedDay]]


def _last_day(friday: date) -> date:
    return friday + DAY * (BACKTEST_DAYS - 1)


def true_inflows_and_hydro(data: Dataset, rules: Rules, friday: date) -> list[AssumedDay]:
    inflows = daily_values(data, weekly.INFLOWS_GWH, friday, _last_day(friday))
    hydro = real_generation(data, friday, _last_day(friday)).hydro_gwh
    losses = forecast_losses(data, rules, friday, inflows).gwh
    return [AssumedDay(d, inflows[d], hydro[d], ZERO, losses[d], ZERO) for d in inflows]


def true_hydro(data: Dataset, rules: Rules, friday: date) -> list[AssumedDay]:
    hydro = real_generation(data, friday, _last_day(friday)).hydro_gwh
    return [
        AssumedDay(row.day, row.inflows_gwh, hydro[row.day], ZERO, row.losses_gwh, ZERO)
        for row in propose_assumptions(data, rules, friday).days
    ]


def true_thermal(data: Dataset, rules: Rules, friday: date) -> list[AssumedDay]:
    thermal = real_generation(data, friday, _last_day(friday)).thermal_gwh
    return [
        AssumedDay(r.day, r.inflows_gwh, r.demand_gwh, r.other_gwh, r.losses_gwh, thermal[r.day])
        for r in propose_assumptions(data, rules, friday).days
    ]


def level_stays_put(data: Dataset, rules: Rules, friday: date) -> list[AssumedDay]:
    return [AssumedDay(d, ZERO, ZERO, ZERO, ZERO, ZERO) for d in days(friday, _last_day(friday))]


def errors_pp(
    case: Case, data: Dataset, rules: Rules, fridays: Sequence[date] = FRIDAYS
) -> list[float]:
    """Projected less real volume, in points of Thursday's capacity. Jumps in capacity count."""
    errors = []
    for friday in fridays:
        start = last_reservoir(data.as_of(friday), rules, friday)
        assumed = case(data, rules, friday)
        if [row.day for row in assumed] == days(friday, _last_day(friday)):
            programme = [(row, row.thermal_gwh or ZERO) for row in assumed]
            end = run_balance(start.volume_gwh, start.capacity_gwh, programme)[-1]
            real = daily_values(data, weekly.VOLUME_GWH, end.day, end.day)[end.day]
            errors.append(float(start.pct(end.volume_gwh - real)))
    return errors


def mean_error_pp(errors: Sequence[float]) -> float:
    return fmean(map(abs, errors))


def band_pp(errors: Sequence[float]) -> float:
    """The error that four Fridays in five stay within."""
    return quantiles(map(abs, errors), n=5, method="inclusive")[-1]


def share_in_band(errors: Sequence[float], rules: Rules) -> float:
    """Inside the band that `cnd thermal` shows."""
    band = float(rules.decimal("thermal.error_band_pp", FRIDAYS[-1]))
    return fmean(abs(error) <= band for error in errors)


def changed(rules: Rules, **values: int | Decimal) -> Rules:
    for name, value in values.items():
        rules = rules.with_value(f"forecast.{name}", value)
    return rules


def plain_means(rules: Rules) -> Rules:
    """The baseline: the last 28 days' share of the mean, and their mean residual."""
    return changed(
        rules,
        inflow_base_days=28,
        inflow_first_weight=ZERO,
        mean_smoothing_days=0,
        loss_level_days=28,
        loss_slope_days=0,
        capacity_jump_pct=Decimal(100),
    )


def fit_fade(history: Dataset, rules: Rules) -> tuple[float, float]:
    """The first weight and the daily fade of least squared error, on the days before the test."""
    recent, base, side = (
        rules.integer(f"forecast.{name}_days", FIT_LAST_DAY)
        for name in ("inflow_recent", "inflow_base", "mean_smoothing")
    )
    series = daily_values(history, weekly.INFLOWS_GWH, date.min, FIT_LAST_DAY)
    # The history has no AporEnerMediHist, so its own monthly means stand in.
    monthly = {m: fmean(v for d, v in series.items() if d.month == m) for m in range(1, 13)}
    steps = [monthly[d.month] for d in days(min(series) - DAY * side, max(series) + DAY * side)]
    means = np.convolve(steps, np.full(2 * side + 1, 1 / (2 * side + 1)), "valid")
    inflows = np.array([float(series[day]) for day in days(min(series), max(series))])
    starts = np.arange(base, len(inflows) - BACKTEST_DAYS)
    leads = np.arange(BACKTEST_DAYS)[:, None]

    def share(length: int) -> np.ndarray:
        before = starts - np.arange(1, length + 1)[:, None]
        return inflows[before].sum(0) / means[before].sum(0)

    missed = inflows[starts + leads] - means[starts + leads] * share(base)
    anomaly = means[starts + leads] * (share(recent) - share(base))
    return min(
        product(np.arange(50, 101) / 100, repeat=2),
        key=lambda pair: ((missed - pair[0] * pair[1] ** leads * anomaly) ** 2).sum(),
    )


def open_real(root: Path, name: str) -> Dataset:
    return open_folder(root / name, ReadOptions())


def _spread(case: Case, data: Dataset, rules: Rules, **options: Sequence[int]) -> str:
    means = [
        mean_error_pp(errors_pp(case, data, changed(rules, **dict(zip(options, v, strict=True)))))
        for v in product(*options.values())
    ]
    return f"{min(means):.2f} to {max(means):.2f}"


def _figures(errors: Sequence[float]) -> list[str]:
    figures = (mean_error_pp(errors), band_pp(errors), max(map(abs, errors)), fmean(errors))
    return [f"{figure:.2f}" for figure in figures]


def report() -> str:
    data, rules = open_real(real_data(), "invierno-2026"), load_rules()
    cases = (
        ("True inflows and hydro generation", true_inflows_and_hydro, "0.60"),
        ("True hydro generation, forecast inflows", true_hydro, "1.45"),
        ("True thermal generation, all else forecast", true_thermal, "-"),
    )
    rows = []
    for label, case, target in cases:
        errors = errors_pp(case, data, rules)
        later = errors_pp(case, data, rules, LATER_FRIDAYS)
        baseline = mean_error_pp(errors_pp(case, data, plain_means(rules)))
        shown = [*_figures(errors), f"{mean_error_pp(later):.2f} ({len(later)})"]
        rows.append([label, len(errors), f"{baseline:.2f}", target, *shown])
    long = open_real(real_data(), "2010-2026")
    earlier = errors_pp(true_thermal, long, rules, EARLIER_FRIDAYS)
    baseline = mean_error_pp(errors_pp(true_thermal, long, plain_means(rules), EARLIER_FRIDAYS))
    label = "The same in 2016-2019, out of sample"
    rows.append([label, len(earlier), f"{baseline:.2f}", "-", *_figures(earlier), "-"])
    headers = ("Given", "Fridays", "Baseline", "Target", "Mean error", "4 in 5 within", "Worst")
    still = mean_error_pp(errors_pp(level_stays_put, data, rules))
    weight, fade = fit_fade(open_real(real_data(), "history"), rules)
    losses = _spread(
        true_inflows_and_hydro,
        data,
        rules,
        loss_level_days=(7, 14, 28),
        loss_slope_days=(28, 90, 365),
    )
    inflows = _spread(
        true_hydro, data, rules, inflow_recent_days=(1, 3, 7), inflow_base_days=(28, 56, 90)
    )
    return "\n\n".join(
        [
            markdown_table((*headers, "Bias", "Later Fridays"), rows),
            f"Absolute error of the volume {BACKTEST_DAYS} days on, in points of capacity, on the "
            f"Fridays from {FRIDAYS[0]} to {FRIDAYS[-1]}, with the default forecasts, each made "
            "from the days before its Friday. Weeks in which capacity jumped are counted. The "
            "baseline is the last 28 days' mean residual and share of the historical mean; "
            f"taking the level to stay put misses by {still:.2f}. The third row is the band that "
            f"`cnd thermal` shows. It held {share_in_band(earlier, rules) * 100:.0f} % of the "
            f"Fridays from {EARLIER_FRIDAYS[0]} to {EARLIER_FRIDAYS[-1]}, which played no part in "
            "the design.",
            f"The fade is fitted on inflows up to {FIT_LAST_DAY} (first weight {weight:.2f}, daily "
            f"fade {fade:.2f}). The windows' lengths were chosen with these Fridays in view, which "
            f"flatters the result: nine neighbouring choices give {losses} in the first row and "
            f"{inflows} in the second. The last column is the mean error on the few Fridays from "
            f"{LATER_FRIDAYS[0]}, on which no choice was scored.",
        ]
    )


if __name__ == "__main__":
    print(report())

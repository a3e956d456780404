"""The inflow forecast: the last days' anomaly fades toward that of the last weeks."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal

from cnd_cli.core.calendar import days
from cnd_cli.core.catalogue.weekly import INFLOWS_GWH, MEAN_INFLOWS_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import mean
from cnd_cli.core.rules import Rules
from cnd_cli.forecast.observed import daily_values, latest
from cnd_cli.forecast.result import Forecast, gaps_warning, window
from cnd_cli.translation.messages import Figure, tr

_NO_MEAN = tr(
    "There are no historical mean inflows[[ (AporEnerMediHist)]], so the forecast of inflows "
    "ignores the season."
)


def year_earlier(day: date) -> date:
    leap_day = (day.month, day.day) == (2, 29)
    return day.replace(year=day.year - 1, day=28 if leap_day else day.day)


def historical_means(data: Dataset, wanted: Sequence[date]) -> dict[date, Decimal]:
    """Each day's mean: its own, else (for days ahead) a year earlier's, else the last known."""
    last_known = data.last_day(MEAN_INFLOWS_GWH)
    means = {}
    for day in wanted if last_known else ():
        row = data.one(MEAN_INFLOWS_GWH, day)
        if row is None and last_known and day > last_known:
            row = data.one(MEAN_INFLOWS_GWH, year_earlier(day))
        if row := row or latest(data, MEAN_INFLOWS_GWH, day):
            means[day] = row.value
    return means


def smoothed_means(data: Dataset, wanted: Sequence[date], side_days: int) -> dict[date, Decimal]:
    """The historical mean without its monthly steps, or nothing if the data has none."""
    side = timedelta(days=side_days)
    span = days(min(wanted) - side, max(wanted) + side)
    means = historical_means(data, span)
    if not means:
        return {}
    # Only the days before the series starts can be absent.
    earliest = means[min(means)]
    series = [means.get(day, earliest) for day in span]
    starts = {day: (day - span[0]).days - side_days for day in wanted}
    return {day: mean(series[at : at + 2 * side_days + 1]) for day, at in starts.items()}


def _share(
    inflows: Mapping[date, Decimal], means: Mapping[date, Decimal], over: Iterable[date]
) -> Decimal:
    chosen = list(over)
    return mean([inflows[day] for day in chosen]) / mean([means[day] for day in chosen])


def forecast_inflows(data: Dataset, rules: Rules, day: date, wanted: Sequence[date]) -> Forecast:
    """Inflows of the `wanted` days, from what was known before `day`."""
    data = data.as_of(day)
    span = window(day, rules.integer("forecast.inflow_base_days", day))
    inflows = daily_values(data, INFLOWS_GWH, *span)
    if not inflows:
        raise MissingDataError(
            "There are no inflows[[ (AporEner)]] from {first} to {last} to propose assumptions "
            "from.[[ Add them, or an approved supuestos.csv.]]",
            first=span[0],
            last=span[1],
        )
    needed = [*inflows, *wanted]
    seasonal = smoothed_means(data, needed, rules.integer("forecast.mean_smoothing_days", day))
    means = seasonal or dict.fromkeys(needed, mean(inflows.values()) or Decimal(1))
    last = max(inflows)
    recent_days = list(inflows)[-rules.integer("forecast.inflow_recent_days", day) :]
    recent, base = _share(inflows, means, recent_days), _share(inflows, means, inflows)
    weight = rules.decimal("forecast.inflow_first_weight", day)
    fade = rules.decimal("forecast.inflow_daily_fade", day)

    def on(ahead: date) -> Decimal:
        faded_days = (ahead - last).days - 1
        left = weight * fade**faded_days if faded_days > 0 else weight
        return inflows.get(ahead, means[ahead] * (base + left * (recent - base)))

    origin = tr(
        "Historical mean ({start} to {end} GWh) × ({base} % + {weight} × {fade}^(n−1) × ({recent} "
        "% − {base} %)), n days after {last}: the share of the last {recent_days} days fades to "
        "that of the last {base_days}.",
        start=Figure(means[wanted[0]], 2),
        end=Figure(means[wanted[-1]], 2),
        base=Figure(base * 100, 2),
        weight=Figure(weight, 2),
        fade=Figure(fade, 2),
        recent=Figure(recent * 100, 2),
        last=last,
        recent_days=len(recent_days),
        base_days=len(inflows),
    )
    warnings = gaps_warning(tr("inflows"), span, inflows)
    return Forecast(
        {ahead: on(ahead) for ahead in wanted}, origin, warnings + (() if seasonal else (_NO_MEAN,))
    )

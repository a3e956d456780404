"""The inflow forecast: the last days' anomaly fades toward that of the last weeks."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal

from cnd_cli.core.calendar import days
from cnd_cli.core.catalogue.weekly import INFLOWS_GWH, MEAN_INFLOWS_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.messages import tr
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Language, Text, day_text, number
from cnd_cli.storage.programme.forecast import Forecast, gaps_warning, mean, window
from cnd_cli.storage.programme.observed import daily_values, latest

_NO_MEAN = tr(
    "There are no historical mean inflows (AporEnerMediHist), so the forecast of inflows "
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
            f"There are no inflows (AporEner) from {span[0]} to {span[1]} to propose assumptions "
            "from. Add them, or an approved supuestos.csv."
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

    def formula(language: Language) -> str:
        base_pct, recent_pct = (number(share * 100, 2, language) for share in (base, recent))
        return (
            f"({base_pct} % + {number(weight, 2, language)} × {number(fade, 2, language)}^(n−1) "
            f"× ({recent_pct} % − {base_pct} %))"
        )

    ends = means[wanted[0]], means[wanted[-1]]
    origin = Text(
        f"Historical mean ({number(ends[0], 2)} to {number(ends[1], 2)} GWh) × {formula('en')}, "
        f"n days after {last}: the share of the last {len(recent_days)} days fades to that of "
        f"the last {len(inflows)}.",
        f"Media histórica ({number(ends[0], 2, 'es')} a {number(ends[1], 2, 'es')} GWh) × "
        f"{formula('es')}, n días después del {day_text(last)}: el porcentaje de los últimos "
        f"{len(recent_days)} días tiende al de los últimos {len(inflows)}.",
    )
    warnings = gaps_warning(tr("inflows"), span, inflows)
    return Forecast(
        {ahead: on(ahead) for ahead in wanted}, origin, warnings + (() if seasonal else (_NO_MEAN,))
    )

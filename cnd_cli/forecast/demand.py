"""Forecasts by type of day: demand, and generation that is neither hydro nor thermal."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import SATURDAY, SUNDAY, is_holiday
from cnd_cli.core.catalogue.weekly import DEMAND_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import mean
from cnd_cli.core.rules import Rules
from cnd_cli.forecast.observed import GenerationOf, daily_values, generation_before
from cnd_cli.forecast.result import Forecast, gaps_warning, window
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text

WORKING_DAY = tr("working day")
SATURDAYS = tr("Saturday")
REST_DAY = tr("Sunday or holiday")
# Exports and imports move the two apart by less than this.
_DEMAND_MISMATCH = Decimal("0.05")


def day_type(day: date) -> Text:
    if day.weekday() == SUNDAY or is_holiday(day):
        return REST_DAY
    return SATURDAYS if day.weekday() == SATURDAY else WORKING_DAY


def _by_day_type(
    subject: Text,
    series: Text,
    known: Mapping[date, Decimal],
    span: tuple[date, date],
    wanted: Sequence[date],
) -> Forecast:
    warnings = list(gaps_warning(subject, span, known))
    means: dict[Text, Decimal] = {}
    for kind in (WORKING_DAY, SATURDAYS, REST_DAY):
        alike = [gwh for day, gwh in known.items() if day_type(day) == kind]
        means[kind] = mean(alike or known.values())
        if not alike:
            warnings.append(
                tr(
                    "The history of {subject} has no {kind}: the mean of all its days stands in.",
                    subject=subject,
                    kind=kind,
                )
            )
    listed = joined([joined([kind, Figure(gwh, 2)]) for kind, gwh in means.items()], "; ")
    origin = tr(
        "Mean of {series} by type of day, {first} to {last}: {listed}.",
        series=series,
        first=min(known),
        last=max(known),
        listed=listed,
    )
    values = {day: known.get(day, means[day_type(day)]) for day in wanted}
    return Forecast(values, origin, tuple(warnings))


def _mismatch(demand: Mapping[date, Decimal], total: Mapping[date, Decimal]) -> tuple[Text, ...]:
    gaps = [demand[day] - total[day] for day in demand if day in total]
    if not gaps or abs(mean(gaps)) <= _DEMAND_MISMATCH * mean(demand.values()):
        return ()
    return (
        tr(
            "[[DemaSIN|Demand]] and the sum of [[generacion|real generation]] differ by {gap} GWh "
            "a day, which the balance puts on hydro generation.[[ Does generacion lack a type?]]",
            gap=Figure(abs(mean(gaps)), 2),
        ),
    )


def forecast_demand(
    data: Dataset,
    rules: Rules,
    day: date,
    wanted: Sequence[date],
    generation: GenerationOf | None = None,
) -> Forecast:
    """From DemaSIN, or from the sum of `generacion` on the days that DemaSIN lacks."""
    data = data.as_of(day)
    span = window(day, rules.integer("forecast.demand_days", day))
    demand = daily_values(data, DEMAND_GWH, *span)
    total = (generation or generation_before(data, rules, day))(*span).total_gwh
    if not demand and not total:
        raise MissingDataError(
            "There is no demand from {first} to {last} to propose assumptions from.[[ Add "
            "DemaSIN, or generacion with Hidraulica, Termica and its other types on the same "
            "days, or an approved supuestos.csv.]]",
            first=span[0],
            last=span[1],
        )
    if not demand:
        series = tr("the sum of [[generacion (no DemaSIN)|real generation (for lack of demand)]]")
    elif total.keys() - demand.keys():
        series = tr("[[DemaSIN|demand]], else the sum of [[generacion|real generation]],")
    else:
        series = tr("[[DemaSIN|demand]]")
    found = _by_day_type(tr("demand"), series, total | demand, span, wanted)
    return Forecast(found.gwh, found.origin, found.warnings + _mismatch(demand, total))


def forecast_other(
    data: Dataset,
    rules: Rules,
    day: date,
    wanted: Sequence[date],
    generation: GenerationOf | None = None,
) -> Forecast:
    span = window(day, rules.integer("forecast.demand_days", day))
    other = (generation or generation_before(data, rules, day))(*span).other_gwh
    if not other:
        raise MissingDataError(
            "No day from {first} to {last} has [[generacion|real generation]] with all of its "
            "types, so other generation cannot be proposed.[[ Add it, or an approved "
            "supuestos.csv.]]",
            first=span[0],
            last=span[1],
        )
    return _by_day_type(
        tr("other generation"),
        tr("the other types [[in generacion|of real generation]]"),
        other,
        span,
        wanted,
    )

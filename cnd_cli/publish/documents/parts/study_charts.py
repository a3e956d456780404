"""An energy study's charts, each with a point for every Sunday."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal

import numpy as np

from cnd_cli.energy.result import EnergyStudy, share_pct
from cnd_cli.energy.stage import Floats
from cnd_cli.publish.blocks import Chart, ChartMark, ChartSeries
from cnd_cli.translation.messages import Figure, as_text, formula, tr
from cnd_cli.translation.text import Text

# The senda's level in %, on the days that it covers.
Senda = Mapping[date, Decimal]

OF_CAPACITY = tr("% of useful capacity")
GWH_A_DAY = tr("GWh a day")
NECESSARY = tr("Necessary level")
_MEAN = tr("Mean")
_BAND = tr("P10 to P90")


def points(values: Iterable[float | Decimal | None]) -> tuple[Decimal | None, ...]:
    return tuple(None if value is None else Decimal(f"{value:.3f}") for value in values)


def sundays(study: EnergyStudy) -> tuple[date, ...]:
    return tuple(week.last_day for week in study.weeks)


def a_day(study: EnergyStudy, weekly_gwh: Floats) -> Floats:
    """The last axis is the weeks. A short first week would look like a dip in weekly figures."""
    return np.asarray(weekly_gwh / [(w.last_day - w.first_day).days + 1 for w in study.weeks])


def banded(values: Floats) -> tuple[ChartSeries, ...]:
    """Of values by series and week: the mean, and a band where there are several series."""
    mean = ChartSeries(_MEAN, ChartMark.LINE, points(values.mean(axis=0)))
    low, high = map(points, np.percentile(values, (10, 90), axis=0))
    return (
        (mean, ChartSeries(_BAND, ChartMark.ERROR_BAND, low, high)) if len(values) > 1 else (mean,)
    )


def below_senda(study: EnergyStudy, senda: Senda) -> list[float | None]:
    """For each Sunday that the senda covers, the share of the series under it."""
    return [
        float((levels < float(senda[day])).mean()) if day in senda else None
        for day, levels in zip(sundays(study), study.series.level_pct.T, strict=True)
    ]


def reference_levels(study: EnergyStudy, senda: Senda) -> tuple[ChartSeries, ...]:
    """The senda and the CAR, where DATA has them."""
    return _drawn(
        ChartSeries(tr("Senda"), ChartMark.REFERENCE, points(map(senda.get, sundays(study)))),
        ChartSeries(as_text("CAR"), ChartMark.LIMIT, points(week.car_pct for week in study.weeks)),
    )


def _drawn(*series: ChartSeries) -> tuple[ChartSeries, ...]:
    return tuple(each for each in series if any(value is not None for value in each.values))


def level_chart(study: EnergyStudy, senda: Senda) -> Chart:
    need = ChartSeries(
        NECESSARY, ChartMark.FLOOR, points(week.necessary_pct for week in study.weeks)
    )
    return Chart(
        tr("Aggregate reservoir level"),
        OF_CAPACITY,
        sundays(study),
        (*banded(study.series.level_pct), *reference_levels(study, senda), need),
        tr("Level chart"),
        tr(
            "Each Sunday's level. From under the necessary level, the driest series cannot be "
            "served to the end of the next summer, even with all the thermal generation possible."
        ),
        wide=True,
        most=100,
    )


def operation_charts(study: EnergyStudy, senda: Senda) -> Iterator[Chart]:
    """Generation, its cost and the odds. Spills and rationing are drawn where there are any."""
    series, days = study.series, sundays(study)

    def energy(title: Text, weekly_gwh: Floats, caption: Text) -> Chart:
        return Chart(title, GWH_A_DAY, days, banded(a_day(study, weekly_gwh)), title, caption)

    yield energy(tr("Thermal generation"), series.thermal_gwh, tr("The mean of each week's days."))
    marginal = tr("Marginal cost")
    yield Chart(
        marginal,
        as_text("COP/kWh"),
        days,
        banded(series.marginal_cop_kwh),
        marginal,
        tr("What one more kWh of demand would cost, penalties included. It is not a price."),
    )
    if len(study.series_names) > 1:
        yield from _odds_charts(study, senda)
    yield energy(
        tr("Inflows"), series.inflow_gwh, tr("Counted through every plant down the river.")
    )
    if series.is_rationed.any():
        yield energy(tr("Rationing"), series.deficit_gwh, tr("Demand that is not served."))
    if series.spill_gwh.round(3).any():
        yield energy(
            tr("Spills"), series.spill_gwh, tr("What the spilled water would have generated.")
        )


def _odds_charts(study: EnergyStudy, senda: Senda) -> Iterator[Chart]:
    """The senda's are apart: near one half, they would flatten the others."""

    def line(label: Text, mark: ChartMark, shares: Iterable[float | None]) -> ChartSeries:
        return ChartSeries(label, mark, points(None if s is None else 100 * s for s in shares))

    below_car = study.is_below_car.mean(axis=0) if study.weeks[0].car_pct is not None else ()
    charts = {
        tr("Odds of a shortage"): _drawn(
            line(tr("Under the CAR"), ChartMark.LIMIT, below_car),
            line(tr("Rationing"), ChartMark.LINE, study.series.is_rationed.mean(axis=0)),
        ),
        tr("Odds of being under the senda"): _drawn(
            line(tr("Under the senda"), ChartMark.REFERENCE, below_senda(study, senda))
        ),
    }
    caption = tr("Each week's share of the {count} series.", count=len(study.series_names))
    for title, lines in charts.items():
        if lines:
            unit = tr("% of the series")
            yield Chart(title, unit, sundays(study), lines, title, caption, most=100)


def reservoir_charts(study: EnergyStudy) -> Iterator[Chart]:
    """The largest first."""
    pools = zip(study.reservoirs, np.moveaxis(study.series.stored_gwh, 2, 0), strict=True)
    for pool, stored_gwh in sorted(pools, key=lambda each: -each[0].capacity_gwh):
        caption = tr(
            "{capacity}, above {plant}.",
            capacity=Figure(pool.capacity_gwh, 0, "GWh"),
            plant=pool.plant,
        )
        levels, name = banded(share_pct(stored_gwh, pool.capacity_gwh)), as_text(pool.name)
        yield Chart(name, OF_CAPACITY, sundays(study), levels, name, caption, most=100)


def plant_charts(study: EnergyStudy, kind: str) -> Iterator[Chart]:
    """Of the hydro or the thermal plants that generate, the largest first."""
    plants = zip(study.plants, np.moveaxis(study.series.generation_gwh, 2, 0), strict=True)
    for plant, weekly_gwh in sorted(plants, key=lambda each: -each[1].sum()):
        if plant.kind == kind and weekly_gwh.round(3).any():
            total = Figure(float(weekly_gwh.sum(axis=1).mean()), 1, "GWh")
            name = formula("{} ({})", plant.name, plant.fuel) if plant.fuel else as_text(plant.name)
            daily = banded(a_day(study, weekly_gwh))
            caption = tr("{total} in all, on average.", total=total)
            yield Chart(name, GWH_A_DAY, sundays(study), daily, name, caption)

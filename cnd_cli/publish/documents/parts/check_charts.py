"""The weeks before a check: the reservoir, the peak price and the inflows."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import ParamSpec

from cnd_cli.core.calendar import DAY, SUNDAY, WEEK, days, weekday_of
from cnd_cli.core.catalogue.weekly import (
    CAPACITY_GWH,
    INFLOWS_GWH,
    MEAN_INFLOWS_GWH,
    SENDA,
    VOLUME_GWH,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily, Extract
from cnd_cli.publish.blocks import Block, Chart, ChartMark, ChartSeries, Paragraph
from cnd_cli.publish.documents.figures import capitalised, span
from cnd_cli.publish.documents.names import GWH_A_DAY, OF_CAPACITY
from cnd_cli.publish.documents.parts.check_figures import hsin_pct
from cnd_cli.publish.documents.parts.check_summary import price_count
from cnd_cli.statute.check import Check
from cnd_cli.statute.price_index import peak_days
from cnd_cli.statute.threshold import threshold
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

P = ParamSpec("P")
Values = tuple[Decimal | None, ...]
REAL_LEVEL = tr("Real level")
SENDA_LABEL = tr("Senda")
INFLOWS = tr("Inflows")
MEAN_INFLOWS = tr("Historical mean")
_RESERVOIR_WEEKS, _PRICE_WEEKS, _INFLOW_WEEKS = 6, 4, 8


def daily(data: Dataset, series: Extract[Daily], wanted: Sequence[date]) -> Values:
    return tuple(row.value if (row := data.one(series, day)) else None for day in wanted)


def levels_pct(data: Dataset, wanted: Sequence[date], until: date) -> Values:
    seen = data.as_of(until + DAY)
    pairs = zip(daily(seen, VOLUME_GWH, wanted), daily(seen, CAPACITY_GWH, wanted), strict=True)
    return tuple(
        volume * 100 / capacity if volume is not None and capacity else None
        for volume, capacity in pairs
    )


def senda_pct(data: Dataset, wanted: Sequence[date]) -> Values:
    return tuple(row.path_pct if (row := data.one(SENDA, day)) else None for day in wanted)


def _window(label: Text, wanted: Sequence[date], first: date, last: date) -> ChartSeries:
    inside = tuple(Decimal(1) if first <= day <= last else None for day in wanted)
    return ChartSeries(label, ChartMark.WINDOW, inside)


def floors_pct(data: Dataset, wanted: Sequence[date], senda: Values, until: date) -> Values:
    """The senda less X, each week's X as on its last day evaluated."""
    sundays = [weekday_of(day, SUNDAY) for day in wanted]
    x_pp = {
        sunday: threshold(data, min(sunday, until)).x_pp
        for sunday in dict.fromkeys(sundays)
        if sunday - WEEK < until
    }
    return tuple(
        path - x if path is not None and (x := x_pp.get(sunday)) is not None else None
        for path, sunday in zip(senda, sundays, strict=True)
    )


def level_series(levels: Values, senda: Values, floors: Values) -> tuple[ChartSeries, ...]:
    return (
        ChartSeries(REAL_LEVEL, ChartMark.LINE, levels),
        ChartSeries(SENDA_LABEL, ChartMark.REFERENCE, senda),
        ChartSeries(tr("Alert band (X)"), ChartMark.BAND, floors, senda),
    )


def if_drawable(make: Callable[P, Chart]) -> Callable[P, Block]:
    """A chart looks further back than its result, and a fault there must not stop the result."""

    def chart_or_why(*args: P.args, **kwargs: P.kwargs) -> Block:
        try:
            chart = make(*args, **kwargs)
        except InputError as error:
            return Paragraph(
                tr("A chart is left out, for a fault in earlier data. {error}", error=error)
            )
        return Paragraph(tr("{chart}: no data.", chart=chart.title)) if chart.is_empty else chart

    return chart_or_why


@if_drawable
def reservoir_chart(data: Dataset, check: Check, first: date) -> Chart:
    end = check.period_end
    wanted = days(first, end + WEEK)
    senda = senda_pct(data, wanted)
    floors = floors_pct(data, wanted, senda, end)
    caption = tr("NE is superior above the senda, alerta within the band, and inferior below it.")
    if check.ne.raw.x.x_pp is None:
        undrawn = tr("The band is not drawn where X is not known.")
        caption = joined([caption, undrawn])
    return Chart(
        tr("Reservoir against the senda"),
        OF_CAPACITY,
        tuple(wanted),
        level_series(levels_pct(data, wanted, end), senda, floors),
        tr("Reservoir chart"),
        caption,
        from_zero=False,
    )


@if_drawable
def price_chart(data: Dataset, rules: Rules, check: Check, first: date) -> Chart:
    window = check.pbp.days
    peaks = peak_days(data, rules, min(first, window[0].day), check.day)
    wanted = tuple(peak.day for peak in peaks)
    scarcity = tuple(peak.scarcity.price_cop_kwh if peak.scarcity else None for peak in peaks)
    return Chart(
        tr("PBP against the scarcity price"),
        tr("COP/kWh"),
        wanted,
        (
            ChartSeries(tr("PBP"), ChartMark.DOTS, tuple(peak.pbp_cop_kwh for peak in peaks)),
            ChartSeries(tr("Scarcity price"), ChartMark.LIMIT, scarcity),
            _window(tr("Days counted"), wanted, window[0].day, window[-1].day),
        ),
        tr("PBP chart"),
        joined([capitalised(price_count(check.pbp)), "."], ""),
    )


@if_drawable
def inflow_chart(data: Dataset, check: Check, first: date) -> Chart:
    hsin = check.hsin
    wanted = days(min(first, hsin.first_day), check.period_end)
    caption = tr(
        "From {days}, inflows were {hsin} of their historical mean.",
        days=span(hsin.first_day, hsin.last_day),
        hsin=hsin_pct(hsin),
    )
    if hsin.pct is None:
        caption = tr("HSIN lacks data for some days.")
    return Chart(
        tr("Inflows against the mean"),
        GWH_A_DAY,
        tuple(wanted),
        (
            ChartSeries(INFLOWS, ChartMark.LINE, daily(data, INFLOWS_GWH, wanted)),
            ChartSeries(MEAN_INFLOWS, ChartMark.REFERENCE, daily(data, MEAN_INFLOWS_GWH, wanted)),
            _window(tr("Days of HSIN"), wanted, hsin.first_day, hsin.last_day),
        ),
        tr("Inflows chart"),
        caption,
    )


def check_charts(
    data: Dataset, rules: Rules, check: Check, since: date = date.max
) -> tuple[Block, ...]:
    """The three charts, going back at least to `since`."""
    data = data.as_of(check.day)

    def first(weeks: int) -> date:
        return min(since, check.period_end - WEEK * weeks + DAY)

    return (
        reservoir_chart(data, check, first(_RESERVOIR_WEEKS)),
        price_chart(data, rules, check, first(_PRICE_WEEKS)),
        inflow_chart(data, check, first(_INFLOW_WEEKS)),
    )

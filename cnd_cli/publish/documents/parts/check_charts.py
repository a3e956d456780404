"""The weeks before a check: the reservoir, the peak price and the inflows."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal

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
from cnd_cli.core.text import Text
from cnd_cli.publish.documents.model import Block, Chart, Mark, Paragraph, Series
from cnd_cli.publish.documents.parts.check_figures import hsin_pct
from cnd_cli.publish.documents.parts.check_summary import price_count
from cnd_cli.publish.documents.parts.figures import capitalised, joined, say, span
from cnd_cli.publish.documents.parts.names import GWH_A_DAY, OF_CAPACITY
from cnd_cli.statute.check import Check
from cnd_cli.statute.price_index import peak_days
from cnd_cli.statute.threshold import threshold

Values = tuple[Decimal | None, ...]
REAL_LEVEL = Text("Real level", "Nivel real")
SENDA_LABEL = Text("Senda", "Senda de referencia")
INFLOWS = Text("Inflows", "Aportes")
MEAN_INFLOWS = Text("Historical mean", "Media histórica")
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


def _window(label: Text, wanted: Sequence[date], first: date, last: date) -> Series:
    inside = tuple(Decimal(1) if first <= day <= last else None for day in wanted)
    return Series(label, Mark.WINDOW, inside)


def _floors_pct(data: Dataset, wanted: Sequence[date], senda: Values, until: date) -> Values:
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


def reservoir_chart(data: Dataset, check: Check, first: date) -> Chart:
    end = check.period_end
    wanted = days(first, end + WEEK)
    senda = senda_pct(data, wanted)
    floors = _floors_pct(data, wanted, senda, end)
    caption = Text(
        "NE is superior above the senda, alerta within the band, and inferior below it.",
        "Nivel superior por encima de la senda, de alerta en la franja e inferior por debajo.",
    )
    if check.ne.raw.x.x_pp is None:
        undrawn = Text(
            "The band is not drawn where X is not known.",
            "La franja no se dibuja donde no se conoce X.",
        )
        caption = joined([caption, undrawn])
    return Chart(
        Text("Reservoir against the senda", "Embalse frente a la senda"),
        OF_CAPACITY,
        tuple(wanted),
        (
            Series(REAL_LEVEL, Mark.LINE, levels_pct(data, wanted, end)),
            Series(SENDA_LABEL, Mark.REFERENCE, senda),
            Series(Text("Alert band (X)", "Franja de alerta (X)"), Mark.BAND, floors, senda),
        ),
        Text("Reservoir chart", "Gráfica embalse"),
        caption,
        from_zero=False,
    )


def price_chart(data: Dataset, rules: Rules, check: Check, first: date) -> Chart:
    window = check.pbp.days
    peaks = peak_days(data, rules, min(first, window[0].day), check.day)
    wanted = tuple(peak.day for peak in peaks)
    scarcity = tuple(peak.scarcity.price_cop_kwh if peak.scarcity else None for peak in peaks)
    return Chart(
        Text("PBP against the scarcity price", "PBP frente al precio de escasez"),
        Text("COP/kWh", "COP/kWh"),
        wanted,
        (
            Series(Text("PBP", "PBP"), Mark.DOTS, tuple(peak.pbp_cop_kwh for peak in peaks)),
            Series(Text("Scarcity price", "Precio de escasez"), Mark.LIMIT, scarcity),
            _window(Text("Days counted", "Días evaluados"), wanted, window[0].day, window[-1].day),
        ),
        Text("PBP chart", "Gráfica PBP"),
        joined([capitalised(price_count(check.pbp)), "."], ""),
    )


def inflow_chart(data: Dataset, check: Check, first: date) -> Chart:
    hsin = check.hsin
    wanted = days(min(first, hsin.first_day), check.period_end)
    caption = say(
        "From {days}, inflows were {hsin} of their historical mean.",
        "Del {days}, los aportes fueron el {hsin} de su media histórica.",
        days=span(hsin.first_day, hsin.last_day),
        hsin=hsin_pct(hsin),
    )
    if hsin.pct is None:
        caption = Text("HSIN lacks data for some days.", "Faltan datos de algunos días del HSIN.")
    return Chart(
        Text("Inflows against the mean", "Aportes frente a la media"),
        GWH_A_DAY,
        tuple(wanted),
        (
            Series(INFLOWS, Mark.LINE, daily(data, INFLOWS_GWH, wanted)),
            Series(MEAN_INFLOWS, Mark.REFERENCE, daily(data, MEAN_INFLOWS_GWH, wanted)),
            _window(Text("Days of HSIN", "Días del HSIN"), wanted, hsin.first_day, hsin.last_day),
        ),
        Text("Inflows chart", "Gráfica aportes"),
        caption,
    )


def if_drawable(make: Callable[[], Chart]) -> Block:
    """A chart looks further back than its result, and a fault there must not stop the result."""
    try:
        chart = make()
    except InputError as error:
        return Paragraph(
            say(
                "A chart is left out, for a fault in earlier data. {error}",
                "Se omite una gráfica por un error en datos anteriores. Detalle en inglés: {error}",
                error=str(error),
            )
        )
    if chart.is_empty:
        return Paragraph(say("{chart}: no data.", "{chart}: sin datos.", chart=chart.title))
    return chart


def check_charts(
    data: Dataset, rules: Rules, check: Check, since: date = date.max
) -> tuple[Block, ...]:
    """The three charts, going back at least to `since`."""
    data = data.as_of(check.day)

    def first(weeks: int) -> date:
        return min(since, check.period_end - WEEK * weeks + DAY)

    return (
        if_drawable(lambda: reservoir_chart(data, check, first(_RESERVOIR_WEEKS))),
        if_drawable(lambda: price_chart(data, rules, check, first(_PRICE_WEEKS))),
        if_drawable(lambda: inflow_chart(data, check, first(_INFLOW_WEEKS))),
    )

"""The thermal table against availability, and the reservoir that it projects."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.core.dataset import Dataset
from cnd_cli.programme import ThermalTable
from cnd_cli.publish.blocks import Chart, ChartMark, ChartSeries
from cnd_cli.publish.documents.figures import gwh, pct
from cnd_cli.publish.documents.names import GWH_A_DAY, OF_CAPACITY
from cnd_cli.publish.documents.parts.check_charts import (
    REAL_LEVEL,
    SENDA_LABEL,
    if_drawable,
    levels_pct,
    senda_pct,
)
from cnd_cli.publish.documents.parts.thermal_summary import usual_error
from cnd_cli.translation.messages import tr

_REAL_WEEKS_SHOWN = 3


def thermal_chart(table: ThermalTable) -> Chart:
    rows = table.days
    series = (
        ChartSeries(tr("Total thermal"), ChartMark.BARS, tuple(r.thermal_gwh for r in rows)),
        ChartSeries(tr("Availability"), ChartMark.LIMIT, tuple(r.available_gwh for r in rows)),
    )
    available_gwh = sum(row.available_gwh for row in rows)
    share_pct = table.plan.total_gwh * 100 / available_gwh if available_gwh else None
    return Chart(
        tr("Thermal table against availability"),
        GWH_A_DAY,
        tuple(row.day for row in rows),
        series,
        tr("Thermal chart"),
        tr(
            "The week takes {total}, {share} of the thermal CEN less maintenance.",
            total=gwh(table.plan.total_gwh),
            share=pct(share_pct, 1),
        ),
    )


@if_drawable
def projection_chart(data: Dataset, table: ThermalTable) -> Chart:
    start = table.start
    wanted = days(start.day - WEEK * _REAL_WEEKS_SHOWN + DAY, table.target.day)

    def from_start(levels: Mapping[date, Decimal]) -> tuple[Decimal | None, ...]:
        return tuple(map({start.day: start.pct(start.volume_gwh), **levels}.get, wanted))

    projected = table.projection
    return Chart(
        tr("Projected reservoir"),
        OF_CAPACITY,
        tuple(wanted),
        (
            ChartSeries(REAL_LEVEL, ChartMark.LINE, levels_pct(data, wanted, start.day)),
            ChartSeries(SENDA_LABEL, ChartMark.REFERENCE, senda_pct(data, wanted)),
            ChartSeries(
                tr("Projection"),
                ChartMark.FORECAST,
                from_start({row.day: row.volume_pct for row in projected}),
            ),
            ChartSeries(
                tr("Usual error"),
                ChartMark.ERROR_BAND,
                from_start({row.day: row.low_pct for row in projected}),
                from_start({row.day: row.high_pct for row in projected}),
            ),
        ),
        tr("Projection chart"),
        usual_error(table),
        from_zero=False,
    )

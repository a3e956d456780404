"""The season's chart, from the rows that the standing reports kept."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError
from cnd_cli.core.rules import Rules
from cnd_cli.outlook.result import KEPT_OUTLOOK, Outlook
from cnd_cli.publish.archive import input_snapshot, layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.result import StoredResult
from cnd_cli.publish.blocks import Chart
from cnd_cli.publish.documents.names import OF_CAPACITY
from cnd_cli.publish.documents.parts.check_charts import (
    floors_pct,
    level_series,
    levels_pct,
    senda_pct,
)
from cnd_cli.publish.documents.parts.outlook import fan_series
from cnd_cli.publish.site.view import View, last_check
from cnd_cli.senda.seasons import season_of
from cnd_cli.translation.messages import joined, tr

# At a season's start, the chart reaches back into the one before.
_SHORTEST = WEEK * 6

Values = dict[date, Decimal | None]


@dataclass
class _Curves:
    level_pct: Values = field(default_factory=dict)
    senda_pct: Values = field(default_factory=dict)
    floor_pct: Values = field(default_factory=dict)

    def fill(self, data: Dataset, wanted: list[date], until: date) -> None:
        """What a later report gave stays."""
        wanted = [day for day in wanted if day not in self.floor_pct or day not in self.level_pct]
        senda = senda_pct(data, wanted)
        for curve, values in (
            (self.level_pct, levels_pct(data, wanted, until)),
            (self.senda_pct, senda),
            (self.floor_pct, floors_pct(data, wanted, senda, until)),
        ):
            for day, value in zip(wanted, values, strict=True):
                if value is not None:
                    curve.setdefault(day, value)

    @property
    def first_day(self) -> date:
        return min(self.level_pct.keys() & self.senda_pct.keys(), default=date.max)


def _read(publication: Publication) -> tuple[input_snapshot.Tables, date]:
    """Its rows, and the day of its check's level."""
    check = last_check(StoredResult.read(publication.read(layout.KEPT_RESULT)))
    tables = input_snapshot.read_inputs(publication.read(layout.KEPT_INPUTS))
    return tables, date.fromisoformat(check["period_end"])


def _chart(reports: list[Publication], rules: Rules) -> tuple[Chart, Outlook | None]:
    newest, *older = reports
    tables, end = _read(newest)
    first = min(season_of(rules, end).first_day, end - _SHORTEST + DAY)
    outlook: Outlook | None = next(iter(tables.get(KEPT_OUTLOOK, ())), None)
    weeks = {w.period_end: w for w in (outlook.weeks if outlook else ()) if w.period_end > end}
    curves = _Curves()
    curves.fill(Dataset.of(tables), days(first, end if weeks else end + WEEK), end)
    for report, before in zip(older, [*older[1:], None], strict=False):
        if curves.first_day <= first or report.name.day <= first:
            break
        # Reports overlap by weeks, so most need not be read.
        if before is None or before.name.day - WEEK < curves.first_day:
            tables, until = _read(report)
            curves.fill(Dataset.of(tables), days(first, until), until)
    curves.senda_pct |= {day: week.path_pct for day, week in weeks.items()}
    curves.floor_pct |= {day: week.floor_pct for day, week in weeks.items()}
    known = {end, *curves.level_pct, *curves.senda_pct}
    start = curves.first_day if curves.first_day < end else min(known)
    wanted = (*days(start, end), *sorted(day for day in known if day > end))

    def of(curve: Values) -> tuple[Decimal | None, ...]:
        return tuple(map(curve.get, wanted))

    series = [*level_series(of(curves.level_pct), of(curves.senda_pct), of(curves.floor_pct))]
    if outlook and (level_pct := curves.level_pct.get(end)):
        # The fan opens where the line ends, though it was fitted on a day or two more.
        median, band = fan_series(outlook._replace(level_day=end, level_pct=level_pct), wanted)
        series += [replace(median, label=tr("Outlook (median)")), band]
    caption = [
        tr(
            "From the report of {day}, with the reservoir as of {end}.",
            day=newest.name.day,
            end=end,
        ),
        tr("Above the senda is good. Within the band is an alert, and under it is worse."),
        None if curves.floor_pct.get(end) else tr("The band is not drawn where X is not known."),
        tr("The outlook is an estimate, and no part of the statute's result.") if weeks else None,
    ]
    title = tr("The reservoir through the season")
    return Chart(title, OF_CAPACITY, wanted, tuple(series), title, joined(caption), False), outlook


def season_chart(view: View) -> tuple[Chart, Outlook | None] | None:
    """A report that cannot be read takes the chart away, and stops nothing."""
    if not view.sound_reports:
        return None
    try:
        chart, outlook = _chart(view.sound_reports, view.rules)
    except CndError:
        view.is_whole = False
        return None
    return None if chart.is_empty else (chart, outlook)

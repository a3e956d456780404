"""Adds the outlook to a report, in a section of its own.

It is no part of the document's figures, so a revision of the years that it is fitted on
corrects nothing.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.core.catalogue.weekly import VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError
from cnd_cli.core.rules import Rules
from cnd_cli.outlook.result import KEPT_OUTLOOK, Outlook
from cnd_cli.publish.blocks import Bullets, Chart, ChartMark, ChartSeries, Paragraph, Section
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.names import OF_CAPACITY
from cnd_cli.publish.documents.parts import check_charts
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text

_REPORTS = (DocumentKind.MONTHLY, DocumentKind.TUESDAY, DocumentKind.FRIDAY)
_REAL_WEEKS_SHOWN = 4


def outlook_for(document: Document, data: Dataset, rules: Rules) -> Outlook | None:
    """The one kept with a publication, or else a new one. None where the history will not do."""
    day = document.day
    if document.kind not in _REPORTS:
        return None
    if data.has(KEPT_OUTLOOK):
        return data.one(KEPT_OUTLOOK, day)
    # A forecast that cannot be read or fitted must not stop a legal result.
    with suppress(CndError, ArithmeticError, ValueError):
        first = data.tolerant().first_day(VOLUME_GWH) or day
        if (day - first).days >= rules.integer("outlook.least_history_days", day):
            from cnd_cli.outlook.forecast import outlook

            return outlook(data, rules, day)
    return None


def fan_series(outlook: Outlook, wanted: Sequence[date]) -> tuple[ChartSeries, ChartSeries]:
    """The median and the 80 % band, from the last level known."""

    def values(field: str) -> tuple[Decimal | None, ...]:
        ahead = {w.period_end: getattr(w, field) for w in outlook.weeks if w.days_ahead > 0}
        return tuple(map({outlook.level_day: outlook.level_pct, **ahead}.get, wanted))

    return (
        ChartSeries(tr("Median"), ChartMark.FORECAST, values("p50_pct")),
        ChartSeries(
            tr("4 chances in 5"), ChartMark.ERROR_BAND, values("p10_pct"), values("p90_pct")
        ),
    )


@check_charts.if_drawable
def _chart(data: Dataset, outlook: Outlook) -> Chart:
    """The last weeks day by day, and then each Sunday."""
    last = outlook.level_day
    past = days(last - WEEK * _REAL_WEEKS_SHOWN + DAY, last)
    weeks = [week for week in outlook.weeks if week.period_end > last]
    wanted = (*past, *(week.period_end for week in weeks))
    known = check_charts.senda_pct(data, past)
    senda = (*known, *(week.path_pct for week in weeks))
    floors = (*check_charts.floors_pct(data, past, known, last), *(w.floor_pct for w in weeks))
    return Chart(
        tr("Where the reservoir may go"),
        OF_CAPACITY,
        wanted,
        (
            *check_charts.level_series(check_charts.levels_pct(data, wanted, last), senda, floors),
            *fan_series(outlook, wanted),
        ),
        tr("Outlook chart"),
        tr(
            "It starts from the level of {day}, and is fitted on {count} days since {first}.",
            day=last,
            count=Figure(outlook.history_days, 0),
            first=outlook.history_start,
        ),
        from_zero=False,
    )


def why_no_outlook(rules: Rules, day: date) -> Text:
    return tr(
        "There is no outlook for the next weeks. It takes sound data on reservoirs and inflows "
        "for at least {days} days, up to the last few, and this report did not have them.",
        days=Figure(rules.integer("outlook.least_history_days", day), 0),
    )


def without_outlook(document: Document, rules: Rules) -> Document:
    """A report says why it has none."""
    if document.kind not in _REPORTS:
        return document
    why = Paragraph(why_no_outlook(rules, document.day))
    return document.with_section(Section(None, (why,)))


def with_outlook(document: Document, outlook: Outlook, data: Dataset) -> Document:
    chart = _chart(data.as_of(document.day).tolerant(), outlook)
    own_warnings = (text for text in outlook.warnings if text not in document.warnings)
    section = Section(
        tr("Outlook (a forecast, not a legal finding)"),
        (chart, Bullets((outlook.detail, *outlook.assumptions, *own_warnings))),
        side_by_side=True,
        lead=outlook.sentence,
    )
    doubts = {"doubts": document.figures["doubts"]} if "doubts" in document.figures else {}
    figures = {**document.figures, "outlook": outlook.as_json() | doubts}
    return replace(document.with_section(section), figures=figures)

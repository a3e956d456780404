"""The site's web pages: the front page, each year's, each risk period's, and the glossary."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from cnd_cli.core.calendar import month_start
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.check_history import ArchivedCheck, archived_checks, state_of
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.records import CheckState, Manifest
from cnd_cli.publish.documents.figures import long_date, month_name, pct, weekday_name
from cnd_cli.publish.documents.names import CONDITIONS, MARKS
from cnd_cli.publish.documents.parts.outlook import why_no_outlook
from cnd_cli.publish.render.charts import chart_svg
from cnd_cli.publish.render.html import SKIP_LINK, stylesheet
from cnd_cli.publish.site import glossary, links
from cnd_cli.publish.site.current import CurrentState
from cnd_cli.publish.site.history import KeptCheck, absent_checks, kept_check
from cnd_cli.publish.site.periods import ReportedPeriod
from cnd_cli.publish.site.season import season_chart
from cnd_cli.publish.site.view import (
    FLAGS,
    GENERATOR,
    SUBTITLE,
    TITLE,
    UNOFFICIAL,
    View,
)
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

# What the front page reaches back to.
_MONTHS_OF_CHECKS, _MONTHS_OF_DOCUMENTS = 6, 3
# A report's own come last among those that it keeps.
_KEY_FIGURES = 4
_WORDS = FLAGS | {
    "title": TITLE,
    "subtitle": SUBTITLE,
    "unofficial": UNOFFICIAL,
    "skip": SKIP_LINK,
    "about": tr("Each week, a check of whether the reservoirs hold enough water for electricity."),
    "why": tr("Why this condition"),
    "absent": tr("No report on this site"),
    "downloads": tr("Data to download"),
    "csv": tr("All the checks (CSV)"),
    "xlsx": tr("All the checks (Excel)"),
    "published_on": tr("Published on"),
    "no_periods": tr("No report on this site tells of a risk period."),
    "this_period": tr("See the risk period"),
    "period_gone": tr("After a correction, no report that stands tells of this risk period."),
    "period_checks": tr("The period's checks"),
    "not_public": tr(
        "The notices, assumptions, thermal tables and daily reports go to CREG or the ministry, "
        "and are not listed here. Each Friday report repeats its thermal table."
    ),
    "read": tr("Read the report"),
    "empty": tr("Nothing has been published yet."),
    "timeline": tr("Timeline of conditions"),
    "timeline_note": tr(
        "Each box is a check, with its day of the month. Normal weeks appear once their monthly "
        "report is out."
    ),
    "risk_period": tr("In a risk period"),
    "publications": tr("Publications"),
    "recent": tr("Recent publications"),
    "years": tr("Publications by year"),
    "feed": tr("Subscribe (Atom)"),
    "data": tr("Latest data (JSON)"),
    "manifest": tr("Manifest"),
    "revision": tr("Revision"),
    "late": tr("Late"),
    "reprocessed": tr("Reprocessed"),
    "incomplete": tr("Incomplete"),
    "pending": tr("Pending"),
    "held": tr("Pending while an input is checked"),
}
_PERIODS = tr("Risk periods")
_MENU = links.MENU | {links.PERIODS: _PERIODS}
_HEADERS = (tr("Date"), tr("Condition"), tr("Reservoir"), tr("Senda"), tr("Report"))
_STATUS = {
    "published": tr("Latest check"),
    "unreported": tr("Latest check, for which no report is due"),
    "held": _WORDS["held"],
    "pending": _WORDS["pending"],
    "under_review": FLAGS["drifted"],
    "unavailable": FLAGS["damaged"],
}


def _drift(was: CheckState, now: CheckState | None) -> Text:
    if now is None or now.condition is None:
        return tr(
            "It was published as {was}. An input has since changed, and is being checked.",
            was=state_of(was),
        )
    return tr(
        "It was published as {was}. The data now gives {now}, and a correction is pending.",
        was=state_of(was),
        now=state_of(now),
    )


def _flags(manifest: Manifest | None) -> Iterator[str]:
    if manifest is None:
        yield "damaged"
        return
    if manifest.written_by == "reprocess" and manifest.supersedes is None:
        yield "reprocessed"
    elif manifest.late:
        yield "late"
    if manifest.problems:
        yield "incomplete"


def _dated_title(name: layout.Name) -> Text:
    return tr("{document} of {day}", document=name.kind.heading, day=name.day)


def _period_title(start: date) -> Text:
    return tr("Risk period of {day}", day=start)


class _Page:
    def __init__(self, view: View) -> None:
        self._view = view
        self._say = view.say

    def render(self, template: str, title: Text, **values: Any) -> bytes:
        common = {
            "locale": self._view.locale,
            "author": self._view.author,
            "issuer": self._say(self._view.style.issuer),
            "words": {name: self._say(text) for name, text in _WORDS.items()},
            "menu": {href: self._say(label) for href, label in _MENU.items()},
            "title": self._say(title),
            "say": self._say,
        }
        return _templates().get_template(template).render(common | values).encode()

    def listing(self, shown: list[ArchivedCheck], keys: Iterable[layout.Key]) -> dict[str, Any]:
        """The timeline of these checks, and the list of these documents."""
        present = {archived.shown.condition for archived in shown}
        kept = [kept_check(self._view, archived) for archived in shown]
        absent = {day: {"day": day, "is_absent": True} for day in absent_checks(kept)}
        boxes = absent | {archived.check.date: self._check(archived) for archived in shown}
        span = boxes and tr(
            "These are the checks from {first} to {last}. The download has them all.",
            first=min(boxes),
            last=max(boxes),
        )
        return {
            "legend": [self._condition(c) for c in CONDITIONS if c in present],
            "any_risk_period": any(archived.shown.risk_period for archived in shown),
            "any_absent": bool(absent),
            "timeline": self._by_month(sorted(boxes.items())),
            "timeline_span": span,
            "months": self._by_month(self._days(keys)),
        }

    def _by_month(self, dated: Iterable[tuple[date, Any]]) -> list[dict[str, Any]]:
        """The latest month first; within it, in the order given."""
        return [
            {
                "name": f"{self._say(month_name(month)).capitalize()} {month.year}",
                "entries": [entry for _, entry in entries],
            }
            for month, entries in groupby(dated, lambda item: month_start(item[0]))
        ][::-1]

    def _condition(self, condition: Condition | None) -> dict[str, str]:
        name = self._say(CONDITIONS[condition])
        return {"tone": condition or "none", "mark": MARKS[condition], "name": name}

    def _check(self, archived: ArchivedCheck) -> dict[str, Any]:
        places = self._view.files(archived.publication) if archived.publication else {}
        return self._condition(archived.shown.condition) | {
            "day": archived.check.date,
            "is_absent": False,
            "risk_period": archived.shown.risk_period,
            "links": places,
            "href": next(iter(places.values()), None),
        }

    def latest(self, state: CurrentState) -> dict[str, Any]:
        archived, start = state.check.archived, state.check.period_start
        drift, said, figures = None, list[Text](), list[tuple[Text, Text]]()
        if archived.note and archived.status == "under_review":
            drift = _drift(archived.check, archived.note.check)
        elif archived.publication and (manifest := self._view.manifest(archived.publication)):
            said = [words.text for words in (manifest.summary, *manifest.status)]
            if result := self._view.result(archived.publication):
                figures = list(result.key_figures.items())[-_KEY_FIGURES:]
        alerts = list(state.alerts)
        return self._check(archived) | {
            "date": long_date(archived.check.date),
            "status": _STATUS[archived.status],
            "alerts": alerts,
            "plain": filter(None, [drift or state.meaning, state.level]),
            "next": state.next_steps,
            "period_href": start and links.period_page(start),
            "said": [line for line in said if line not in alerts],
            "figures": figures,
        }

    def chart(self, state: CurrentState | None) -> dict[str, Any] | None:
        if state is None or (found := season_chart(self._view)) is None:
            return None
        (chart, outlook), view = found, self._view
        manifest = view.manifest(view.sound_reports[0])
        # Else its odds for a check that is now held could be read as that check's result.
        is_current = state.check.archived.status == "published" and not state.is_out_of_date
        if outlook:
            old = tr("The chart's outlook is no longer current. The next report will renew it.")
            ahead = outlook.sentence if is_current else old
        elif manifest and manifest.is_earlier_format:
            ahead = tr("There is no outlook: this report was written before reports had one.")
        else:
            ahead = why_no_outlook(view.rules, state.check.day)
        return {
            "title": chart.title,
            "caption": chart.caption,
            "outlook": ahead,
            "narrow": Markup(chart_svg(chart, view.style.language)),
            "wide": Markup(chart_svg(chart, view.style.language, wide=True)),
        }

    def _reported(self, check: KeptCheck) -> dict[str, Any]:
        ne, archived = check.standing_figures.get("ne", {}), check.archived
        levels = (ne.get(key) for key in ("volume_pct", "path_pct"))
        return self._check(archived) | {
            "title": archived.publication and _dated_title(archived.publication.name),
            "flag": None if archived.status == "published" else _STATUS[archived.status],
            "levels": [pct(None if level is None else Decimal(str(level))) for level in levels],
        }

    def period(self, period: ReportedPeriod) -> dict[str, Any]:
        checks = {check.day: check for check in (*period.checks, period.closing) if check}
        # Where the end is not known, the next check may be years later.
        within = period.checks if period.end is None else checks.values()
        absent = absent_checks(list(within))
        rows = {day: {"day": day, "is_absent": True} for day in absent}
        rows |= {day: self._reported(check) for day, check in checks.items()}
        return {
            "milestones": [
                (title, text, [rows[check.day] for check in of_it if check.archived.publication])
                for title, text, of_it in period.milestones
            ],
            "headers": _HEADERS,
            "rows": [rows[day] for day in sorted(rows)],
        }

    def _days(self, keys: Iterable[layout.Key]) -> Iterator[tuple[date, dict[str, Any]]]:
        for day, of_day in groupby(keys, lambda key: key[0]):
            values = {
                "iso": day.isoformat(),
                "date": self._say(day),
                "weekday": self._say(weekday_name(day)),
                "documents": list(map(self._document, of_day)),
            }
            yield day, values

    def _document(self, key: layout.Key) -> dict[str, Any]:
        kind, archive = key[1], self._view.archive
        note = archive.notes.get(key)
        return {
            "title": self._say(kind.heading if kind else tr("The day's publications")),
            "state": note.state if note else None,
            "revisions": [self._revision(p) for p in archive.revisions.get(key, ())][::-1],
        }

    def _revision(self, publication: Publication) -> dict[str, Any]:
        manifest = self._view.manifest(publication)
        has_manifest = manifest and not self._view.is_export
        published_on = self._view.published_on(publication)
        return {
            "published_on": published_on != publication.name.day and published_on,
            "number": publication.name.revision,
            "links": self._view.files(publication),
            "manifest": f"{publication.name.folder}/{layout.MANIFEST}" if has_manifest else None,
            "flags": list(_flags(manifest)),
            "corrects": manifest and manifest.corrects and self._say(manifest.corrects[0].text),
        }


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals |= {
        "stylesheet": Markup(stylesheet()),
        "generator": GENERATOR,
        "places": {
            "feed": links.FEED,
            "data": links.LATEST,
            "csv": links.CHECKS_CSV,
            "xlsx": links.CHECKS_XLSX,
        },
    }
    return environment


def front_page(view: View) -> bytes:
    page, state = _Page(view), CurrentState.of(view)
    last_check = state.check.day if state else date.max
    last_document = view.keys[-1][0] if view.keys else date.max
    since = month_start(last_document, 1 - _MONTHS_OF_DOCUMENTS)
    shown = archived_checks(view.archive, month_start(last_check, 1 - _MONTHS_OF_CHECKS))
    return page.render(
        "front.html",
        TITLE,
        latest=state and page.latest(state),
        chart=page.chart(state),
        years={year: links.year_page(year) for year in reversed(view.years)},
        **page.listing(shown, (key for key in view.keys if key[0] >= since)),
    )


def page_of_year(view: View, year: int) -> bytes:
    """It links to no other year, so that a new year leaves it as it is."""
    page, shown = _Page(view), archived_checks(view.archive, date(year, 1, 1), date(year, 12, 31))
    listing = page.listing(shown, (key for key in view.keys if key[0].year == year))
    return page.render("year.html", joined([TITLE, str(year)], " · "), **listing)


def page_of_period(view: View, start: date, period: ReportedPeriod | None) -> bytes:
    page = _Page(view)
    return page.render("period.html", _period_title(start), period=period and page.period(period))


def page_of_periods(view: View, periods: Sequence[ReportedPeriod]) -> bytes:
    listed = [(links.period_page(p.start), _period_title(p.start), p.outcome) for p in periods]
    return _Page(view).render("periods.html", _PERIODS, periods=listed[::-1])


def glossary_page(view: View) -> bytes:
    title, lead = links.MENU[links.GLOSSARY], glossary.INTRODUCTION
    return _Page(view).render("glossary.html", title, lead=lead, terms=glossary.TERMS)

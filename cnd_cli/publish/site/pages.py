"""The front page, with the latest condition and what is recent, and the page of each year."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import Any

from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup

from cnd_cli.core.calendar import month_start
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.check_history import (
    ArchivedCheck,
    archived_checks,
    latest_check,
    state_of,
)
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.records import CheckState, Manifest
from cnd_cli.publish.documents.figures import long_date, month_name, weekday_name
from cnd_cli.publish.documents.names import CONDITIONS, MARKS
from cnd_cli.publish.render.charts import chart_svg
from cnd_cli.publish.render.html import stylesheet
from cnd_cli.publish.render.palette import TONES
from cnd_cli.publish.site.season import season_chart
from cnd_cli.publish.site.view import (
    FEED,
    FLAGS,
    GENERATOR,
    LATEST,
    SUBTITLE,
    TITLE,
    UNOFFICIAL,
    View,
    year_page,
)
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# What the front page reaches back to.
_MONTHS_OF_CHECKS, _MONTHS_OF_DOCUMENTS = 6, 3
# A report's own come last among those that it keeps.
_KEY_FIGURES = 4
_WORDS = FLAGS | {
    "title": TITLE,
    "subtitle": SUBTITLE,
    "unofficial": UNOFFICIAL,
    "read": tr("Read the report"),
    "empty": tr("Nothing has been published yet."),
    "timeline": tr("Timeline of conditions"),
    "timeline_note": tr(
        "Each box is a check, with its day of the month. Normal weeks appear with their monthly "
        "report."
    ),
    "risk_period": tr("In a risk period"),
    "publications": tr("Publications"),
    "recent": tr("Recent publications"),
    "years": tr("Publications by year"),
    "front": tr("Current condition"),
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
_STATUS = {
    "published": tr("Latest check published"),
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


class _Page:
    def __init__(self, view: View) -> None:
        self._view = view
        self._say = view.say

    def render(self, shown: list[ArchivedCheck], keys: Iterable[layout.Key], **own: Any) -> bytes:
        present = {archived.shown.condition for archived in shown}
        values = {
            "locale": self._view.locale,
            "author": self._view.author,
            "issuer": self._say(self._view.style.issuer),
            "words": {name: self._say(text) for name, text in _WORDS.items()},
            "legend": [self._condition(c) for c in CONDITIONS if c in present],
            "any_risk_period": any(archived.shown.risk_period for archived in shown),
            "timeline": self._by_month(
                (archived.check.date, self._check(archived)) for archived in shown
            ),
            "months": self._by_month(self._days(keys)),
        }
        return _template().render(values | own).encode()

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
            "day": archived.check.date.day,
            "date": self._say(archived.check.date),
            "risk_period": archived.shown.risk_period,
            "href": next(iter(places.values()), None),
        }

    def latest(self, archived: ArchivedCheck) -> dict[str, Any]:
        said, figures = list[Text](), list[tuple[Text, Text]]()
        if archived.note and archived.status == "under_review":
            said = [_drift(archived.check, archived.note.check)]
        elif archived.publication and (manifest := self._view.manifest(archived.publication)):
            said = [words.text for words in (manifest.summary, *manifest.status)]
            if result := self._view.result(archived.publication):
                figures = list(result.key_figures.items())[-_KEY_FIGURES:]
        return self._check(archived) | {
            "date": self._say(long_date(archived.check.date)),
            "status": self._say(_STATUS[archived.status]),
            "said": list(map(self._say, said)),
            "figures": [tuple(map(self._say, figure)) for figure in figures],
        }

    def chart(self, archived: ArchivedCheck | None) -> dict[str, Any] | None:
        if (found := season_chart(self._view)) is None:
            return None
        (chart, outlook), language = found, self._view.style.language
        # Else its odds for a check that is now held could be read as that check's result.
        is_latest = archived and archived.status == "published"
        return {
            "title": self._say(chart.title),
            "caption": self._say(chart.caption),
            "outlook": is_latest and outlook and self._say(outlook.sentence),
            "narrow": Markup(chart_svg(chart, language)),
            "wide": Markup(chart_svg(chart, language, wide=True)),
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
        return {
            "number": publication.name.revision,
            "links": self._view.files(publication),
            "manifest": f"{publication.name.folder}/{layout.MANIFEST}" if has_manifest else None,
            "flags": list(_flags(manifest)),
            "corrects": manifest and manifest.corrects and self._say(manifest.corrects[0].text),
        }


@cache
def _template() -> Template:
    folder = files(__package__) / "templates"
    source, css = ((folder / name).read_text("utf-8") for name in ("page.html", "site.css"))
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    constants = {
        "stylesheet": Markup(stylesheet() + css),
        "tones": {condition or "none": tones for condition, tones in TONES.items()},
        "generator": GENERATOR,
        "places": {"front": layout.INDEX, "feed": FEED, "data": LATEST},
    }
    return environment.from_string(source, constants)


def front_page(view: View) -> bytes:
    page, archived = _Page(view), latest_check(view.archive)
    last_check = archived.check.date if archived else date.max
    last_document = view.keys[-1][0] if view.keys else date.max
    since = month_start(last_document, 1 - _MONTHS_OF_DOCUMENTS)
    return page.render(
        archived_checks(view.archive, month_start(last_check, 1 - _MONTHS_OF_CHECKS)),
        (key for key in view.keys if key[0] >= since),
        year=None,
        latest=archived and page.latest(archived),
        chart=page.chart(archived),
        years={year: year_page(year) for year in reversed(view.years)},
    )


def page_of_year(view: View, year: int) -> bytes:
    """It links to no other year, so that a new year leaves it as it is."""
    shown = archived_checks(view.archive, date(year, 1, 1), date(year, 12, 31))
    keys = (key for key in view.keys if key[0].year == year)
    return _Page(view).render(shown, keys, year=year, latest=None, chart=None, years={})

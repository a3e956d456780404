"""index.html: the latest condition, the timeline of conditions, and every publication."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import Any

from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup

from cnd_cli.core.calendar import month_start
from cnd_cli.core.messages import joined, shown, tr
from cnd_cli.core.text import Text
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.layout import Key
from cnd_cli.publish.archive.marks import Mark
from cnd_cli.publish.archive.marks import marks as all_marks
from cnd_cli.publish.archive.records import CheckMark
from cnd_cli.publish.documents.parts import figures as phrases
from cnd_cli.publish.documents.parts import names as wording
from cnd_cli.publish.kinds import Style
from cnd_cli.publish.render.html import stylesheet
from cnd_cli.publish.render.palette import TONES
from cnd_cli.statute.levels import Condition

_WORDS = {
    "title": tr("Condition of the system"),
    "subtitle": tr("Alert levels under Resolución CREG 209 de 2020"),
    "no_issuer": tr("Unofficial publications"),
    "unofficial": tr("These are computed results, and no official declaration by CND, XM or CREG."),
    "latest": tr("Latest check published"),
    "read": tr("Read the report"),
    "empty": tr("Nothing has been published yet."),
    "timeline": tr("Timeline of conditions"),
    "timeline_note": tr(
        "Each box is a check, with its day of the month. Normal weeks appear with their monthly "
        "report."
    ),
    "risk_period": tr("In a risk period"),
    "publications": tr("Publications"),
    "manifest": tr("Manifest"),
    "revision": tr("Revision"),
    "replaced": tr("Replaced"),
    "late": tr("Late"),
    "reprocessed": tr("Reprocessed"),
    "incomplete": tr("Incomplete"),
    "withdrawn": tr("Withdrawn: no longer due"),
    "damaged": tr("Not available"),
    "pending": tr("Pending"),
    "held": tr("Pending while an input is checked"),
    "drifted": tr("Under review, as its data changed"),
    "checked": tr("Latest check, for which no report is due"),
    "undetermined": tr("The day's publications"),
}


def _shown(mark: Mark) -> CheckMark:
    """A condition that DATA no longer gives is not shown as standing."""
    is_drifted = mark.note and mark.note.state == "drifted"
    return CheckMark(date=mark.check.date, condition=None) if is_drifted else mark.check


def _state(check: CheckMark) -> Text:
    period = tr("in a risk period") if check.risk_period else None
    return joined([wording.CONDITIONS[check.condition], period], ", ")


def _drift(was: CheckMark, now: CheckMark | None) -> Text:
    if now is None or now.condition is None:
        return tr(
            "It was published as {was}. An input has since changed, and is being checked.",
            was=_state(was),
        )
    return tr(
        "It was published as {was}. The data now gives {now}, and a correction is pending.",
        was=_state(was),
        now=_state(now),
    )


def _links(publication: Publication) -> list[dict[str, str]]:
    name, manifest = publication.name, publication.manifest
    return [
        {"label": form.upper(), "href": f"{name.folder}/{name}.{form}"}
        for form in (manifest.formats if manifest else ())
    ]


def _flags(publication: Publication) -> Iterator[str]:
    manifest = publication.manifest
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
    def __init__(self, archive: Archive, style: Style) -> None:
        self._archive = archive
        self._style = style

    def _say(self, value: phrases.Value) -> str:
        return shown(value, self._style.language)

    def values(self) -> dict[str, Any]:
        marks = all_marks(self._archive)
        present = {_shown(mark).condition for mark in marks}
        pending = (key for key, note in self._archive.notes.items() if note.is_pending)
        keys = sorted({*self._archive.revisions, *pending}, key=layout.key_order)
        return {
            "language": self._style.language,
            "issuer": self._say(self._style.issuer),
            "words": {name: self._say(text) for name, text in _WORDS.items()},
            "tones": {condition or "none": tones for condition, tones in TONES.items()},
            "latest": self._latest(marks[-1]) if marks else None,
            "legend": [self._condition(c) for c in wording.CONDITIONS if c in present],
            "any_risk_period": any(mark.check.risk_period for mark in marks),
            "timeline": self._by_month((mark.check.date, self._mark(mark)) for mark in marks),
            "months": self._by_month(self._days(keys)),
        }

    def _by_month(self, dated: Iterable[tuple[date, Any]]) -> list[dict[str, Any]]:
        """The latest month first; within it, in the order given."""
        return [
            {
                "name": f"{self._say(phrases.month_name(month)).capitalize()} {month.year}",
                "entries": [entry for _, entry in entries],
            }
            for month, entries in groupby(dated, lambda item: month_start(item[0]))
        ][::-1]

    def _condition(self, condition: Condition | None) -> dict[str, str]:
        return {
            "tone": condition or "none",
            "mark": wording.MARKS[condition],
            "name": self._say(wording.CONDITIONS[condition]),
        }

    def _mark(self, mark: Mark) -> dict[str, Any]:
        links = _links(mark.publication) if mark.publication else []
        return self._condition(_shown(mark).condition) | {
            "day": mark.check.date.day,
            "date": self._say(mark.check.date),
            "risk_period": _shown(mark).risk_period,
            "href": links[0]["href"] if links else None,
        }

    def _latest(self, mark: Mark) -> dict[str, Any]:
        manifest = mark.publication.manifest if mark.publication else None
        said = [words.text for words in (manifest.summary, *manifest.status)] if manifest else []
        if mark.note and mark.note.state == "drifted":
            said = [_drift(mark.check, mark.note.check)]
        state = mark.note.state if mark.note else "latest"
        return self._mark(mark) | {
            "date": self._say(phrases.long_date(mark.check.date)),
            "state": "pending" if state == "failed" else state,
            "said": list(map(self._say, said)),
        }

    def _days(self, keys: list[Key]) -> Iterator[tuple[date, dict[str, Any]]]:
        for day, of_day in groupby(keys, lambda key: key[0]):
            yield (
                day,
                {
                    "iso": day.isoformat(),
                    "date": self._say(day),
                    "weekday": self._say(phrases.weekday_name(day)),
                    "documents": list(map(self._document, of_day)),
                },
            )

    def _document(self, key: Key) -> dict[str, Any]:
        kind, note = key[1], self._archive.notes.get(key)
        return {
            "title": self._say(kind.heading if kind else _WORDS["undetermined"]),
            "state": note.state if note else None,
            "revisions": [self._revision(p) for p in self._archive.revisions.get(key, ())][::-1],
        }

    def _revision(self, publication: Publication) -> dict[str, Any]:
        manifest = publication.manifest
        return {
            "number": publication.name.revision,
            "links": _links(publication),
            "manifest": f"{publication.name.folder}/{layout.MANIFEST}" if manifest else None,
            "flags": list(_flags(publication)),
            "corrects": [
                self._say(words.text) for words in (manifest.corrects if manifest else ())
            ],
        }


@cache
def _template() -> Template:
    source = (files(__package__) / "templates" / "index.html").read_text(encoding="utf-8")
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    return environment.from_string(source, {"stylesheet": Markup(stylesheet())})


def index_page(archive: Archive, style: Style) -> bytes:
    return _template().render(_Page(archive, style).values()).encode()

"""feed.xml: what the journal says of the public documents, as Atom (RFC 4287).

An entry is dated by the day on which its report was published, and its seconds give the order
within the day. Where that day is not known, the entry has no `published`.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import Literal, NamedTuple
from uuid import UUID, uuid5
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.records import JournalEntry
from cnd_cli.publish.documents.names import CONDITIONS
from cnd_cli.publish.kinds import PUBLIC_KINDS, FileFormat
from cnd_cli.publish.site.links import FEED, year_page
from cnd_cli.publish.site.view import (
    FLAGS,
    GENERATOR,
    SUBTITLE,
    TITLE,
    UNOFFICIAL,
    View,
)
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

MOST_ENTRIES = 50
# Readers know an entry by an id that follows from this. It must never change.
_IDS = UUID("6f0f7a3c-5d1e-4c0b-9a57-20920200a4e1")
_NEVER = datetime(1970, 1, 1, tzinfo=COLOMBIA)
_NOT_XML = re.compile("[\ufffe\uffff]")


class _Event(NamedTuple):
    what: Literal["published", "corrected", "withdrawn", "reinstated", "reviewed"]
    key: layout.Key
    revision: int
    # With the rest, it tells the event from any other, in any archive.
    token: str
    reason: Text | None = None

    def publication(self, view: View) -> Publication:
        revisions = view.archive.revisions[self.key]
        return next(found for found in revisions if found.name.revision == self.revision)

    def published_on(self, view: View) -> date | None:
        is_new = self.what in ("published", "corrected")
        return view.published_on(self.publication(view)) if is_new else None


def _events(view: View, journal: Sequence[JournalEntry]) -> Iterator[tuple[date, _Event]]:
    """Oldest first, each with its day, or else the earliest that it can have been."""
    rehearsed = {found.name for of_key in view.archive.rehearsals.values() for found in of_key}
    reached = date.min
    latest: dict[layout.Key, _Event] = {}
    states: dict[layout.Key, str] = {}
    for entry in journal:
        if entry.span and not entry.span.ahead:
            reached = max(reached, entry.span.last)
        new: dict[layout.Key, _Event] = {}
        found = []
        for text, digest in entry.published.items():
            name = layout.parse_name(text)
            if name and name.kind in PUBLIC_KINDS and name not in rehearsed:
                earlier = (name._replace(revision=n) for n in range(1, name.revision))
                is_first = all(other in rehearsed for other in earlier)
                new[name.key] = _Event(
                    "published" if is_first else "corrected", name.key, name.revision, digest
                )
                found.append(new[name.key])
        latest |= new
        for note in (note for note in entry.notes if note.key in latest):
            was, states[note.key] = states.get(note.key), note.state
            event = latest[note.key]._replace(token=f"{latest[note.key].token}/{entry.number}")
            if note.state == "withdrawn":
                found.append(event._replace(what="withdrawn", reason=note.text))
            elif note.key not in new:
                found.append(
                    event._replace(what="reinstated" if was == "withdrawn" else "reviewed")
                )
        for event in sorted(found, key=lambda event: layout.key_order(event.key)):
            # A first revision that fills an old gap must not take the date of the newest.
            earliest = event.key[0] if event.what == "published" else max(reached, event.key[0])
            day = event.published_on(view) or earliest
            reached = reached if entry.span and entry.span.ahead else max(reached, day)
            yield day, event


def _timed(view: View, journal: Sequence[JournalEntry]) -> Iterator[tuple[datetime, _Event]]:
    earlier = Counter[date]()
    for day, event in _events(view, journal):
        yield datetime.combine(day, time(), COLOMBIA) + timedelta(seconds=earlier[day]), event
        earlier[day] += 1


def _words(view: View, event: _Event, publication: Publication) -> tuple[Text, Text]:
    """Its title and summary. What no longer stands says so, and gives no result."""
    name, manifest = publication.name, view.manifest(publication)
    document = tr("{document} of {day}", document=name.kind.heading, day=name.day)
    is_withdrawn = view.archive.note(name.key, "withdrawn")
    if event.what == "withdrawn":
        over = None if is_withdrawn else tr("It has since been published again.")
        return tr("Withdrawal: {document}", document=document), joined([event.reason, over])
    if is_withdrawn:
        flag = FLAGS["withdrawn"]
    elif not view.stands(publication):
        flag = FLAGS["replaced"]
    elif view.archive.note(name.key, "drifted"):
        flag = FLAGS["drifted"]
    elif manifest is None:
        flag = FLAGS["damaged"]
    else:
        title = joined([document, CONDITIONS[manifest.condition]], ": ")
        said = [manifest.summary, *manifest.status]
        if event.what == "corrected":
            title = tr("Correction (revision {n}): {title}", n=name.revision, title=title)
            said = [*manifest.corrects, *said]
        elif event.what == "reinstated":
            title = tr("Due again: {title}", title=title)
        return title, joined(words.text for words in said)
    return joined([flag, document], " · "), tr("Do not take this report as current.")


def _add(parent: Element, tag: str, text: str | None = None, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = text and _NOT_XML.sub("\ufffd", text)
    return element


def _add_links(parent: Element, view: View, event: _Event, found: Publication, base: str) -> None:
    day = found.name.day
    is_current = event.what != "withdrawn" and view.stands(found)
    is_sound = is_current and not view.archive.note(event.key, "drifted")
    files = (is_sound and view.files(found)) or {FileFormat.HTML: f"{year_page(day.year)}#d{day}"}
    for form, place in files.items():
        _add(parent, "link", rel="alternate", type=layout.MEDIA_TYPES[form], href=base + place)


def atom_feed(view: View, journal: Sequence[JournalEntry], base_url: str = "") -> bytes:
    """With no `base_url`, links are relative to the feed."""
    timed = list(_timed(view, journal))
    updated: dict[layout.Key, datetime] = {}
    for moment, event in timed:
        updated[event.key] = max(moment, updated.get(event.key, moment))
    # The first issuer, as a feed keeps its id whatever becomes of its author's name.
    founder = next((entry.issuer for entry in journal if entry.index_sha256), view.style.issuer)
    feed = Element("feed", {"xmlns": "http://www.w3.org/2005/Atom", "xml:lang": view.locale})
    _add(feed, "id", uuid5(_IDS, view.say(founder)).urn)
    _add(feed, "title", view.say(TITLE))
    _add(feed, "subtitle", view.say(joined([SUBTITLE, view.style.issuer or UNOFFICIAL], ". ")))
    _add(feed, "updated", max(updated.values(), default=_NEVER).isoformat())
    _add(_add(feed, "author"), "name", view.author)
    _add(feed, "generator", GENERATOR)
    _add(feed, "link", rel="self", type="application/atom+xml", href=base_url + FEED)
    _add(feed, "link", rel="alternate", type="text/html", href=base_url + layout.INDEX)
    news = [(moment, event) for moment, event in timed if event.what != "reviewed"]
    for moment, event in reversed(news[-MOST_ENTRIES:]):
        publication = event.publication(view)
        title, summary = _words(view, event, publication)
        item = _add(feed, "entry")
        _add(item, "id", uuid5(_IDS, f"{publication.name}/{event.what}/{event.token}").urn)
        _add(item, "title", view.say(title))
        if event.published_on(view):
            _add(item, "published", moment.isoformat())
        _add(item, "updated", updated[event.key].isoformat())
        _add(item, "category", term=event.what)
        _add_links(item, view, event, publication, base_url)
        _add(item, "summary", view.say(summary))
    indent(feed)
    return b'<?xml version="1.0" encoding="utf-8"?>\n' + tostring(feed, "unicode").encode() + b"\n"

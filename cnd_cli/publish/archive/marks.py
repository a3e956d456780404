"""The checks that an archive shows: as published, pending, or known and not reported."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from cnd_cli.core.calendar import TUESDAY
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import CheckMark, Note
from cnd_cli.publish.kinds import DocumentKind

_REPORTS = (DocumentKind.TUESDAY, DocumentKind.FRIDAY)


class Mark(NamedTuple):
    check: CheckMark
    publication: Publication | None = None
    # Why it has no publication, or that DATA no longer bears its publication out.
    note: Note | None = None


def _unpublished(archive: Archive) -> Iterator[Mark]:
    for note in archive.notes.values():
        is_check = note.kind in _REPORTS or (note.kind is None and note.date.weekday() == TUESDAY)
        if note.state == "checked" and note.check:
            yield Mark(note.check, None, note)
        elif note.is_pending and is_check:
            yield Mark(CheckMark(date=note.date, condition=None), None, note)


def _published(archive: Archive, publication: Publication) -> Iterator[Mark]:
    manifest, drift = publication.manifest, archive.note(publication.name.key, "drifted")
    for check in manifest.checks if manifest else ():
        if publication.name.kind is DocumentKind.MONTHLY or check.date == publication.name.day:
            is_drifted = drift and drift.check and drift.check.date == check.date
            yield Mark(check, publication, drift if is_drifted else None)


def _with_checks(archive: Archive) -> list[Publication]:
    """By date."""
    keys = (key for key in archive.revisions if key[1] in (*_REPORTS, DocumentKind.MONTHLY))
    return [found for key in sorted(keys, key=layout.key_order) if (found := archive.standing(key))]


def _merged(archive: Archive, publications: list[Publication]) -> list[Mark]:
    """A check's own report has the last word on it."""
    found: dict[date, Mark] = {mark.check.date: mark for mark in _unpublished(archive)}
    for publication in sorted(publications, key=lambda p: p.name.kind in _REPORTS):
        found |= {mark.check.date: mark for mark in _published(archive, publication)}
    return [found[day] for day in sorted(found)]


def marks(archive: Archive) -> list[Mark]:
    """Oldest first."""
    return _merged(archive, _with_checks(archive))


def headline(archive: Archive) -> Mark | None:
    """The last of `marks`, from the last report and the monthly one that may follow it."""
    found = _merged(archive, _with_checks(archive)[-2:])
    return found[-1] if found else None

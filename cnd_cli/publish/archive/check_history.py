"""The checks that an archive shows: as published, pending, or known and not reported."""

from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple

from cnd_cli.core.calendar import TUESDAY
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import CheckState, Note
from cnd_cli.publish.documents.names import CONDITIONS
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

_REPORTS = (DocumentKind.TUESDAY, DocumentKind.FRIDAY)

Status = Literal["published", "unreported", "held", "pending", "under_review", "unavailable"]
_STATUS: dict[str, Status] = {
    "checked": "unreported",
    "held": "held",
    "failed": "pending",
    "drifted": "under_review",
}


def state_of(check: CheckState) -> Text:
    period = tr("in a risk period") if check.risk_period else None
    return joined([CONDITIONS[check.condition], period], ", ")


class ArchivedCheck(NamedTuple):
    check: CheckState
    publication: Publication | None = None
    # Why it has no publication, or that DATA no longer bears its publication out.
    note: Note | None = None

    @property
    def status(self) -> Status:
        if self.note:
            return _STATUS[self.note.state]
        return "published" if self.publication and self.publication.manifest else "unavailable"

    @property
    def shown(self) -> CheckState:
        """A condition that DATA no longer gives is not shown as standing."""
        is_drifted = self.status == "under_review"
        return CheckState(date=self.check.date, condition=None) if is_drifted else self.check


def _unpublished(archive: Archive) -> Iterator[ArchivedCheck]:
    for note in archive.notes.values():
        is_check = note.kind in _REPORTS or (note.kind is None and note.date.weekday() == TUESDAY)
        if note.state == "checked" and note.check:
            yield ArchivedCheck(note.check, None, note)
        elif note.is_pending and is_check:
            yield ArchivedCheck(CheckState(date=note.date, condition=None), None, note)


def _published(archive: Archive, publication: Publication) -> Iterator[ArchivedCheck]:
    manifest, drift = publication.manifest, archive.note(publication.name.key, "drifted")
    # The check before a damaged report must not pass for the latest.
    if manifest is None and publication.name.kind in _REPORTS:
        yield ArchivedCheck(CheckState(date=publication.name.day, condition=None), publication)
    for check in manifest.checks if manifest else ():
        if publication.name.kind is DocumentKind.MONTHLY or check.date == publication.name.day:
            is_drifted = drift and drift.check and drift.check.date == check.date
            yield ArchivedCheck(check, publication, drift if is_drifted else None)


def reports(archive: Archive) -> list[Publication]:
    """The standing publications that give checks, by date."""
    keys = (key for key in archive.revisions if key[1] in (*_REPORTS, DocumentKind.MONTHLY))
    in_order = sorted(keys, key=lambda key: (key[0], key[1] in _REPORTS))
    return list(filter(None, map(archive.standing, in_order)))


def _merged(archive: Archive, publications: list[Publication]) -> list[ArchivedCheck]:
    """A check's own report has the last word on it."""
    found: dict[date, ArchivedCheck] = {
        archived.check.date: archived for archived in _unpublished(archive)
    }
    for publication in sorted(publications, key=lambda p: p.name.kind in _REPORTS):
        found |= {archived.check.date: archived for archived in _published(archive, publication)}
    return [found[day] for day in sorted(found)]


def archived_checks(
    archive: Archive, first: date = date.min, last: date = date.max
) -> list[ArchivedCheck]:
    """Oldest first. Of later publications, only the monthly reports may give these checks."""
    near = [
        found
        for found in reports(archive)
        if first <= found.name.day and (found.name.day <= last or found.name.kind not in _REPORTS)
    ]
    return [archived for archived in _merged(archive, near) if first <= archived.check.date <= last]


def latest_check(archive: Archive) -> ArchivedCheck | None:
    """The newest of them, from the last report and the monthly one that may follow it."""
    found = _merged(archive, reports(archive)[-2:])
    return found[-1] if found else None

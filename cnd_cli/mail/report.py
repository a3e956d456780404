"""What a call mailed, what it left out and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.core.errors import CndError, ServiceError
from cnd_cli.core.serialise import english
from cnd_cli.mail.outbox import Item
from cnd_cli.mail.record import MailStatus
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

_MOST_NAMED = 5
RETRY_ADVICE = tr(
    "What was refused for good is not tried again. Correct the address in cnd.yaml and the next "
    "call sends it; after mending anything else, run `cnd send --retry`."
)


def _names(items: Sequence[Item]) -> Text:
    names = list(dict.fromkeys(item.name for item in items))
    if len(names) <= _MOST_NAMED:
        return joined(names, ", ")
    return tr("{n} messages, from {first} to {last}", n=len(names), first=names[0], last=names[-1])


def _to(items: Sequence[Item]) -> str:
    return ", ".join(dict.fromkeys(address for item in items for address in item.to))


def failures(items: Sequence[Item]) -> Iterator[Text]:
    """Each cause once."""
    failed = [item for item in items if item.status in (MailStatus.FAILED, MailStatus.UNKNOWN)]
    for status, reason in dict.fromkeys((item.status, item.reason) for item in failed):
        alike = [item for item in failed if (item.status, item.reason) == (status, reason)]
        what = tr("{names} did not go to {to}.", names=_names(alike), to=_to(alike))
        again = None
        if status is MailStatus.UNKNOWN:
            what = tr(
                "It is not known whether the server took {names} for {to}.",
                names=_names(alike),
                to=_to(alike),
            )
            if not alike[0].is_permanent:
                again = tr("The next call sends it again, with the same Message-ID.")
        yield joined((what, again, reason))


def still_refused(items: Sequence[Item]) -> Iterator[Text]:
    if items:
        yield tr(
            "Refused before, and not tried again without --retry: {names}, for {to}.",
            names=_names(items),
            to=_to(items),
        )


@dataclass(frozen=True)
class Mailing:
    day: date
    dry_run: bool
    drafts: Path | None
    items: tuple[Item, ...] = ()
    remarks: tuple[Text, ...] = ()
    # What kept the mail of a run from being tried at all.
    stopped_by: CndError | None = None
    for_the_public: tuple[Item, ...] = ()
    has_drafted_there: bool = False

    @property
    def error(self) -> CndError | None:
        if not (lines := list(failures(self.items))):
            return self.stopped_by
        first = tr("Some mail was not sent. Nothing is lost: the next call tries what is left.")
        if any(item.is_permanent for item in self.items):
            first, lines = tr("Some mail was not sent."), [*lines, RETRY_ADVICE]
        return ServiceError(joined([first, *lines], "\n  "))

    @property
    def listed(self) -> list[Item]:
        """The rest may be years of documents, which a warning sums up."""
        return [
            item for item in self.items if item.status not in (MailStatus.HISTORY, MailStatus.DEMO)
        ]

    @property
    def reasons(self) -> Iterator[Text]:
        """Why someone who asked for mail may get less than they expect, though nothing is wrong."""
        if self.for_the_public and (self.drafts or not self.listed):
            yield tr(
                "The public reports need only be on the web, and have no addressee: {names}. For "
                "their messages, put an address in cnd.yaml, under `mail:`, `to:` and `publico:`.",
                names=_names(self.for_the_public),
            )
        if self.has_drafted_there and not self.listed:
            yield tr("A message is drafted once for each folder. To get it again, name another.")

    @property
    def omissions(self) -> list[Text]:
        """What will not go unless someone acts, which even --quiet says."""
        return list(self._omissions())

    @property
    def warnings(self) -> list[Text]:
        warnings = [*self.omissions, *self.remarks]
        if items := [item for item in self.items if item.lacks_pdf]:
            warnings.append(
                tr("Published with no PDF, so another format goes: {names}.", names=_names(items))
            )
        return warnings

    def _omissions(self) -> Iterator[Text]:
        def having(status: MailStatus) -> list[Item]:
            return [item for item in self.items if item.status is status]

        if items := having(MailStatus.HISTORY):
            yield tr(
                "Not mailed, as history: {names}. To mail from a date on: --since {day}.",
                names=_names(items),
                day=items[-1].name[:10],
            )
        if items := having(MailStatus.NO_RECIPIENT):
            yield tr(
                "cnd.yaml has no address under `to:` for {roles}, who should get {names}.",
                roles=_to(items),
                names=_names(items),
            )
        if items := having(MailStatus.WITHDRAWN):
            yield tr(
                "Not mailed, as the document never was: {names}. If it went by hand, withdraw it "
                "by hand.",
                names=_names(items),
            )
        if items := having(MailStatus.HELD):
            yield tr(
                "Not mailed while DATA contradicts it: {names}. `cnd run` says what to do.",
                names=_names(items),
            )
        if having(MailStatus.DEMO):
            yield tr("The demo's documents are never mailed or drafted.")

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "dry_run": self.dry_run,
            "drafts": str(self.drafts) if self.drafts else None,
            "messages": [item.as_json() for item in self.items],
            "error": str(self.error) if self.error else None,
            "warnings": english(self.warnings),
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        return (item.as_json() | {"to": " ".join(item.to)} for item in self.items)

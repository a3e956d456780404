"""What was mailed to whom: one sealed file of the archive, replaced whole under its lock."""

import datetime as dt
from collections.abc import Collection
from enum import StrEnum
from pathlib import Path
from typing import Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from cnd_cli.core.errors import InputError
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.records import (
    CheckState,
    DamagedError,
    StoredMail,
    Words,
    read_bytes,
    sha256,
    unsealed,
)
from cnd_cli.translation.messages import trc
from cnd_cli.translation.text import Text

WITHDRAWAL_SUFFIX = "-retiro"

Fault = Literal["address", "message"]


class Topic(StrEnum):
    DOCUMENT = "document"
    CORRECTION = "correction"
    WITHDRAWAL = "withdrawal"
    REINSTATEMENT = "reinstatement"
    ALERT = "alert"


class MailStatus(StrEnum):
    WAITING = "waiting"
    FAILED = "failed"
    # Written before the message is handed over, so it is what a crash leaves.
    UNKNOWN = "unknown"
    SENT = "sent"
    DRAFTED = "drafted"
    SUPERSEDED = "superseded"
    # Its address left cnd.yaml first.
    REMOVED = "removed"
    # The rest are of a document that has no letter.
    NO_RECIPIENT = "no_recipient"
    HISTORY = "history"
    WITHDRAWN = "withdrawn"
    HELD = "held"
    DEMO = "demo"

    @property
    def label(self) -> Text:
        return _LABELS[self]

    @property
    def is_owed(self) -> bool:
        return self in (MailStatus.WAITING, MailStatus.FAILED, MailStatus.UNKNOWN)


_LABELS = {
    MailStatus.WAITING: trc("mail", "to be sent"),
    MailStatus.FAILED: trc("mail", "failed"),
    MailStatus.UNKNOWN: trc("mail", "unknown"),
    MailStatus.SENT: trc("mail", "sent"),
    MailStatus.DRAFTED: trc("mail", "drafted"),
    MailStatus.SUPERSEDED: trc("mail", "superseded"),
    MailStatus.REMOVED: trc("mail", "address removed"),
    MailStatus.NO_RECIPIENT: trc("mail", "no recipient"),
    MailStatus.HISTORY: trc("mail", "history"),
    MailStatus.WITHDRAWN: trc("mail", "never mailed"),
    MailStatus.HELD: trc("mail", "held"),
    MailStatus.DEMO: trc("mail", "demo"),
}


class Refusal(BaseModel):
    """Why a server that took other mail did not take this."""

    about: Fault
    reason: Words
    # The date of the first call that met it.
    since: dt.date
    # Whether the tries have ended.
    is_permanent: bool


class MailDelivery(BaseModel):
    roles: tuple[str, ...]
    status: MailStatus = MailStatus.WAITING
    # Whether the addressee may have it, and must then hear of its correction.
    reached: bool = False
    at: AwareDatetime | None = None
    # A digest of the folder that holds its draft.
    drafted_in: str = ""
    refusal: Refusal | None = None

    @property
    def is_given_up(self) -> bool:
        return bool(self.refusal and self.refusal.is_permanent)


class Letter(BaseModel):
    """One message, whatever the number of tries."""

    # A revision's, or an alert's own.
    name: str
    topic: Topic
    message_id: str
    queued_on: dt.date
    # Its Date header, which the first try sets.
    dated: AwareDatetime | None = None
    to: dict[str, MailDelivery] = {}
    # An alert's subject, and then its paragraphs. A document's words are in the archive.
    words: tuple[Words, ...] = ()

    @property
    def label(self) -> str:
        """Its name among the others, and that of its draft."""
        suffixes = {Topic.WITHDRAWAL: WITHDRAWAL_SUFFIX, Topic.REINSTATEMENT: "-restitucion"}
        return self.name + suffixes.get(self.topic, "")

    @property
    def reached(self) -> bool:
        return any(delivery.reached for delivery in self.to.values())

    def says(self, name: str, withdrawn: bool) -> bool:
        """Whether it gives this revision as it now stands."""
        return self.name == name and (self.topic is Topic.WITHDRAWAL) == withdrawn


class MailRecord(StoredMail):
    model_config = ConfigDict(frozen=False)

    # The date of the first call.
    opened_on: dt.date | None = None
    letters: list[Letter] = Field(default_factory=list)
    # What was left unsent, so that it is said once and never taken for news.
    passed: list[str] = Field(default_factory=list)
    # The last check that was looked at for the operator, and the standing troubles told.
    check: CheckState | None = None
    told: list[str] = Field(default_factory=list)

    def add(self, name: str, topic: Topic, day: dt.date, content: str, domain: str) -> Letter:
        """The Message-ID follows from `content`, so a lost record gives the same one again."""
        turn = sum(letter.name == name for letter in self.letters)
        unique = sha256(f"{name} {topic} {turn} {content}".encode())[:32]
        letter = Letter(name=name, topic=topic, message_id=f"<{unique}@{domain}>", queued_on=day)
        self.letters.append(letter)
        return letter

    def respell(self, listed: Collection[str]) -> None:
        """An address whose capitals alone have changed is the same one, and worth another try.

        Version 2 kept every address in lower case.
        """
        typed = {address.lower(): address for address in listed}
        for letter in self.letters:
            for old in [address for address in letter.to if address not in listed]:
                if (new := typed.get(old.lower())) and new not in letter.to:
                    letter.to = {new if a == old else a: d for a, d in letter.to.items()}
                    letter.to[new].refusal = None

    def forget_refusals(self) -> None:
        for letter in self.letters:
            for delivery in letter.to.values():
                delivery.refusal = None


def read_record(root: Path) -> MailRecord:
    path = root / layout.MAIL
    if not path.exists():
        return MailRecord()
    try:
        record = unsealed(read_bytes(path), MailRecord, path)
    except DamagedError as error:
        raise InputError(
            "{path} is {problem}, so what was mailed cannot be told. Restore it from a backup, or "
            "move it away to start again with the current documents.",
            path=path,
            problem=error,
        ) from error
    return record.model_copy(update={"format_version": MailRecord().format_version})

"""Which documents are owed to whom, from the archive and the record. It writes nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.core.calendar import DAY, MONDAY, today, weekday_of
from cnd_cli.mail.record import (
    WITHDRAWAL_SUFFIX,
    Letter,
    MailDelivery,
    MailRecord,
    MailStatus,
    Topic,
    read_record,
)
from cnd_cli.mail.settings import (
    OPERATOR,
    PUBLIC,
    MailSettings,
    draft_settings,
    is_role,
    mail_settings,
    roles_for,
)
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.layout import Key
from cnd_cli.publish.kinds import DEMO_ISSUER, DocumentKind, week_of_table
from cnd_cli.publish.run.catch_up import GAP_RETRIED_FOR, LOOK_BACK
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Item:
    """What becomes of a message for some of its addressees."""

    name: str
    status: MailStatus
    # Addresses; or, where cnd.yaml has none, roles.
    to: tuple[str, ...] = ()
    letter: Letter | None = None
    subject: str | None = None
    reason: Text | None = None
    file: Path | None = None
    lacks_pdf: bool = False
    # Whether it failed, and no call will try it again unasked.
    is_permanent: bool = False

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "topic": self.letter.topic if self.letter else None,
            "status": self.status,
            "to": list(self.to),
            "subject": self.subject,
            "message_id": self.letter.message_id if self.letter else None,
            "reason": self.reason.en if self.reason else None,
            "file": str(self.file) if self.file else None,
            "permanent": self.is_permanent,
        }


def unsent(archive: Archive, settings: Settings, day: date) -> list[Item] | None:
    """What `cnd send` would try, has given up, or has no address for. None with no `mail:`."""
    if settings.mail is None:
        return None
    mail = mail_settings(settings) if settings.mail.get("host") else draft_settings(settings)
    outbox = Outbox(archive, read_record(archive.root), mail, day)
    left = [
        Item(letter.label, status, tuple(a for a in to if letter.to[a].status is status), letter)
        for letter, to in outbox.due
        for status in dict.fromkeys(letter.to[address].status for address in to)
    ]
    unaddressed = [item for item in outbox.skipped if item.status is MailStatus.NO_RECIPIENT]
    return [*left, *outbox.given_up, *unaddressed]


def is_demo(publication: Publication) -> bool:
    return bool(publication.manifest and publication.manifest.issuer == DEMO_ISSUER)


def _audience(letters: Sequence[Letter]) -> dict[str, tuple[str, ...]]:
    """The addresses that a document was ever meant for and that remain, with their roles."""
    last = {address: delivery for letter in letters for address, delivery in letter.to.items()}
    return {
        a: delivery.roles for a, delivery in last.items() if delivery.status != MailStatus.REMOVED
    }


def _is_told(address: str, letters: Sequence[Letter], name: str, withdrawn: bool) -> bool:
    """Whether what the address last got is how the document stands."""
    got = [letter for letter in letters if address in letter.to and letter.to[address].reached]
    if not got:
        return withdrawn
    last = got[-1]
    return last.says(name, withdrawn) and last.to[address].status is MailStatus.SENT


class Outbox:
    """Brings `record` up to date in memory. Documents from `since` on are never history.

    `drafts` is the digest of the folder, where drafts are written in place of mail.
    """

    def __init__(
        self,
        archive: Archive,
        record: MailRecord,
        mail: MailSettings,
        day: date,
        since: date | None = None,
        drafts: str | None = None,
    ) -> None:
        self.archive, self.record, self.mail, self.day = archive, record, mail, day
        self._since, self._drafts = since or date.max, drafts
        # Each letter to try, with the addresses that still lack it.
        self.due: list[tuple[Letter, list[str]]] = []
        self.skipped: list[Item] = []
        # What earlier calls stopped trying, while it is recent.
        self.given_up: list[Item] = []
        # The reports that would go, if the optional role of the public had an address.
        self.for_the_public: list[Item] = []
        record.respell({address for addresses in mail.to.values() for address in addresses})
        self._letters: dict[Key, list[Letter]] = defaultdict(list)
        self.is_demo = bool(archive.style and archive.style.issuer == DEMO_ISSUER)
        self._passed = set(record.passed)
        for letter in record.letters:
            if name := layout.parse_name(letter.name):
                self._letters[name.key].append(letter)
        until = min(day, today())
        keys = sorted((key for key in archive.revisions if key[0] <= until), key=layout.key_order)
        self._last_of_kind = {kind: dated for dated, kind in keys}
        for key in keys:
            self._document(archive.revisions[key])
        for letter in record.letters:
            if letter.topic is Topic.ALERT:
                self.queue(letter, [letter], (OPERATOR,))
        # What has been refused goes last, so that it cannot hold up the rest.
        self.due.sort(key=lambda due: all(due[0].to[address].refusal for address in due[1]))

    def before(self, letter: Letter) -> list[Letter]:
        """The other letters about its document that someone may have."""
        name = layout.parse_name(letter.name)
        thread = self._letters[name.key] if name else []
        return [other for other in thread if other is not letter and other.reached]

    def queue(
        self, letter: Letter, thread: Sequence[Letter], roles: Sequence[str], current: bool = False
    ) -> None:
        """A new address gets what one that left was owed, and what is `current` and nobody's."""
        listed = {address for role in roles for address in self.mail.to[role]}
        if self.mail.is_unaddressed:
            # Settings that name nobody remove nobody.
            listed |= letter.to.keys()
        # A draft is not a sent mail, but an older one is taken to have gone by hand.
        is_fresh = current or self.day - letter.queued_on <= DAY
        gone = [
            address
            for address, d in letter.to.items()
            if address not in listed
            and (
                d.status.is_owed
                or (is_fresh and is_role(address) and d.status is MailStatus.DRAFTED)
            )
        ]
        self._give_up(letter, gone, MailStatus.REMOVED)
        audience = _audience(thread)
        served = {role for of_address in audience.values() for role in of_address}
        vacant = {role for address in gone for role in letter.to[address].roles}
        vacant |= {*roles} - served if current else set()
        for address in (a for role in roles if role in vacant for a in self.mail.to[role]):
            if address not in audience:
                of_address = tuple(role for role in roles if address in self.mail.to[role])
                letter.to[address] = MailDelivery(roles=of_address)
        if nobody := [r for r in roles if r in vacant - served - {PUBLIC} and not self.mail.to[r]]:
            self.skipped.append(Item(letter.label, MailStatus.NO_RECIPIENT, tuple(nobody)))
        left = [
            address
            for address, d in letter.to.items()
            if address in listed
            and (
                d.status.is_owed
                or (d.status is MailStatus.DRAFTED and is_fresh and d.drafted_in != self._drafts)
            )
        ]
        # What the server will not take may still be drafted, and sent by hand.
        if not self._drafts:
            left = [address for address in left if not self._is_given_up(letter, address)]
        if left:
            self.due.append((letter, left))

    def _is_given_up(self, letter: Letter, address: str) -> bool:
        delivery = letter.to[address]
        if not (delivery.refusal and delivery.is_given_up):
            return False
        if delivery.status.is_owed and self.day - delivery.refusal.since <= LOOK_BACK:
            why = delivery.refusal.reason.text
            self.given_up.append(
                Item(
                    letter.label,
                    delivery.status,
                    (address,),
                    letter,
                    reason=why,
                    is_permanent=True,
                )
            )
        return True

    def _document(self, revisions: Sequence[Publication]) -> None:
        latest = revisions[-1]
        name, key, thread = str(latest.name), latest.name.key, self._letters[latest.name.key]
        withdrawn, current = bool(self.archive.note(key, "withdrawn")), self._is_current(latest)
        roles, last = roles_for(latest.name.kind, key[0]), thread[-1] if thread else None
        is_doubted = bool(self.archive.note(key, "drifted"))
        if last is None:
            if self._is_to_go(revisions, roles, current):
                self.queue(self._add(latest, Topic.DOCUMENT), thread, roles, current=True)
            return
        letter = (
            last
            if last.says(name, withdrawn)
            else self._sequel(revisions, thread, withdrawn, current)
        )
        if letter and not is_doubted:
            self.queue(letter, thread, roles, current and not withdrawn)
        elif letter and any(delivery.status.is_owed for delivery in letter.to.values()):
            self.skipped.append(Item(name, MailStatus.HELD))

    def _is_current(self, publication: Publication) -> bool:
        """Of this week or ruling it, and either the last of its kind or published today."""
        day, kind = publication.name.day, publication.name.kind
        week = week_of_table(day) if kind is DocumentKind.THERMAL_TABLE else day
        return day >= self._since or (
            week >= weekday_of(self.day, MONDAY)
            and (day == self._last_of_kind[kind] or _run_date(publication) == self.day)
        )

    def _is_to_go(
        self, revisions: Sequence[Publication], roles: Sequence[str], current: bool
    ) -> bool:
        """Of a document that has had no letter. Where it is not, it says why."""
        latest = revisions[-1]
        name, key = str(latest.name), latest.name.key
        withdrawn = self.archive.note(key, "withdrawn")
        is_news = current or (
            self.record.opened_on
            and self.day - key[0] <= LOOK_BACK
            and _run_date(revisions[0])
            and not any(str(revision.name) in self._passed for revision in revisions)
        )
        if self.is_demo or (is_news and any(map(is_demo, revisions))):
            self.skipped.append(Item(name, MailStatus.DEMO))
        elif not any(self.mail.to[role] for role in roles):
            self._pass(name, None)
            if is_news and not withdrawn:
                nobody = tuple(role for role in roles if role != PUBLIC)
                item = Item(name, MailStatus.NO_RECIPIENT, nobody)
                (self.skipped if nobody else self.for_the_public).append(item)
        elif withdrawn:
            is_said = current or self.record.opened_on
            self._pass(f"{name}{WITHDRAWAL_SUFFIX}", MailStatus.WITHDRAWN if is_said else None)
        elif not is_news:
            self._pass(name, MailStatus.HISTORY)
        elif self.archive.note(key, "drifted"):
            self.skipped.append(Item(name, MailStatus.HELD))
        else:
            for earlier in revisions[:-1]:
                self._pass(str(earlier.name), MailStatus.SUPERSEDED)
            return True
        return False

    def _sequel(
        self, revisions: Sequence[Publication], thread: list[Letter], withdrawn: bool, current: bool
    ) -> Letter | None:
        """A document that has changed since its last letter."""
        latest, last = revisions[-1], thread[-1]
        name = str(latest.name)
        # What the archive has lost, a revision or the entry of a withdrawal, is no news.
        if all(last.name != str(revision.name) for revision in revisions) or (
            last.name == name and not withdrawn and _has_lost_entries(self.archive)
        ):
            return None
        owed = [address for address, delivery in last.to.items() if delivery.status.is_owed]
        self._give_up(last, owed, MailStatus.SUPERSEDED)
        is_old = self.day - latest.name.day > GAP_RETRIED_FOR
        is_idle = not (withdrawn or owed) and _is_reissue(revisions, last)
        if not current and (is_old or is_idle):
            self._pass(f"{name}{WITHDRAWAL_SUFFIX}" if withdrawn else name, MailStatus.HISTORY)
            return None
        to = {
            address: MailDelivery(roles=roles)
            for address, roles in _audience(thread).items()
            if not _is_told(address, thread, name, withdrawn)
        }
        topic = Topic.DOCUMENT
        if withdrawn:
            topic = Topic.WITHDRAWAL
        elif reached := [letter for letter in thread if letter.reached]:
            topic = Topic.REINSTATEMENT if reached[-1].name == name else Topic.CORRECTION
        letter = self._add(latest, topic)
        letter.to = to
        return letter

    def _add(self, publication: Publication, topic: Topic) -> Letter:
        name = publication.name
        letter = self.record.add(str(name), topic, self.day, publication.digest, self.mail.domain)
        self._letters[name.key].append(letter)
        return letter

    def _give_up(self, letter: Letter, addresses: Sequence[str], status: MailStatus) -> None:
        for address in addresses:
            letter.to[address].status = status
        if addresses:
            self.skipped.append(Item(letter.label, status, tuple(addresses), letter))

    def _pass(self, name: str, status: MailStatus | None) -> None:
        if name not in self._passed:
            self._passed.add(name)
            self.record.passed.append(name)
            if status:
                self.skipped.append(Item(name, status))


def _run_date(publication: Publication) -> date | None:
    """None for what reprocessing wrote."""
    manifest = publication.manifest
    return manifest.run_date if manifest and manifest.written_by == "run" else None


def _is_reissue(revisions: Sequence[Publication], last: Letter) -> bool:
    """Whether the latest revision has the very figures that `last` carried."""
    sent = next(
        (revision.manifest for revision in revisions if str(revision.name) == last.name), None
    )
    now = revisions[-1].manifest
    if last.topic is Topic.WITHDRAWAL or not (sent and now):
        return False
    return sent.kept[layout.KEPT_RESULT] == now.kept[layout.KEPT_RESULT]


def _has_lost_entries(archive: Archive) -> bool:
    return len(archive.entries) < archive.last_entry_number

"""Sends or drafts an outbox's letters, and records each step before and after it is taken."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.core.files import write_atomically
from cnd_cli.mail import alerts
from cnd_cli.mail.message import content_of, message_bytes
from cnd_cli.mail.outbox import Item, Outbox
from cnd_cli.mail.record import Letter, MailDelivery, MailStatus, Refusal, Topic
from cnd_cli.mail.report import RETRY_ADVICE, failures
from cnd_cli.mail.settings import is_role
from cnd_cli.mail.smtp import Server, SmtpAnswer
from cnd_cli.publish.archive.records import DamagedError, Words, sha256
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Language, Text

# RFC 5321, 4.5.4.1: a sender gives up after four or five days at the least.
_TRIED_FOR = timedelta(days=5)


def folder_digest(folder: Path) -> str:
    return sha256(ascii(folder.resolve()).encode())[:16]


class Sender:
    """`via` is the server, or the folder for drafts; with None, letters are only listed."""

    def __init__(
        self,
        outbox: Outbox,
        via: Server | Path | None,
        save: Callable[[], None],
        language: Language,
    ) -> None:
        self._outbox, self._via, self._save, self._language = outbox, via, save, language
        self.items: list[Item] = []
        self.warnings: list[Text] = []

    def empty_outbox(self) -> None:
        self._save()
        while self._outbox.due:
            self.items += self._deliver(*self._outbox.due.pop(0))
            self._save()

    def tell_of_failures(self) -> None:
        # By address, so that one that gets through does not make news of the others. The tuple is
        # as earlier records have it.
        passing = {
            f"{item.name} {(address,)}": why
            for item in self.items
            if item.letter and item.letter.topic is not Topic.ALERT and not item.is_permanent
            for why in failures([item])
            for address in item.to
        }
        advice = tr("Each `cnd send` tries again, until it goes or the server refuses it for good.")
        self._tell("correo", tr("Mail could not be sent"), passing, advice)
        self._tell(
            "rechazo", tr("Mail was refused for good"), _given_up(self._outbox), RETRY_ADVICE
        )

    def _tell(self, group: str, subject: Text, troubles: alerts.Troubles, advice: Text) -> None:
        """If this cannot go for now either, it is dropped: by the next call it may be untrue."""
        record, count = self._outbox.record, len(self.items)
        told = record.told
        alerts.tell(self._outbox, group, subject, troubles, advice)
        self.empty_outbox()
        tried = self.items[count:]
        if not all(item.is_permanent for item in tried) and not record.letters[-1].reached:
            del record.letters[-1], self.items[count:]
            record.told = told
            self._save()

    def _deliver(self, letter: Letter, to: Sequence[str]) -> Iterator[Item]:
        try:
            content = content_of(letter, self._outbox, self._language)
        except DamagedError as error:
            why = tr("In the archive, {damage}. Restore it from a backup.", damage=error)
            yield Item(letter.label, MailStatus.FAILED, tuple(to), letter, reason=why)
            return
        if doubted := [
            address for address in to if letter.to[address].status is MailStatus.UNKNOWN
        ]:
            self.warnings.append(
                tr(
                    "It is not known whether {name} reached {to} before. It keeps its Message-ID, "
                    "so that a second copy can be told for what it is.",
                    name=letter.label,
                    to=", ".join(doubted),
                )
            )
        answers: dict[str, SmtpAnswer] = dict.fromkeys(to, SmtpAnswer(MailStatus.WAITING))
        file = None
        if isinstance(self._via, Server):
            letter.dated = letter.dated or _now()
            answers = self._send(
                self._via, letter, message_bytes(letter, content, self._outbox.mail), to
            )
        elif self._via:
            file = self._via / f"{letter.label}.eml"
            write_atomically(file, message_bytes(letter, content, self._outbox.mail, to))
            answers = dict.fromkeys(to, SmtpAnswer(MailStatus.DRAFTED))
            for address in to:
                _set_status(letter, address, MailStatus.DRAFTED)
                letter.to[address].drafted_in = folder_digest(self._via)
            self.warnings += self._stale_drafts(letter, self._via)
            if roles := ", ".join(filter(is_role, to)):
                self.warnings.append(
                    tr("{file} is for {roles}: fill in the address.", file=file.name, roles=roles)
                )
        groups = defaultdict(list)
        for address, answer in answers.items():
            groups[answer].append(address)
        for answer, addresses in groups.items():
            yield Item(
                letter.label,
                answer.status,
                tuple(addresses),
                letter,
                content.subject_line,
                answer.reason,
                file,
                content.lacks_pdf,
                answer.is_permanent,
            )

    def _stale_drafts(self, letter: Letter, folder: Path) -> Iterator[Text]:
        """They are the user's files by now, so they are not deleted."""
        for earlier in self._outbox.before(letter):
            if earlier.label != letter.label and (file := folder / f"{earlier.label}.eml").exists():
                yield tr("{file} is out of date. If you have not sent it, do not.", file=file)

    def _send(
        self, server: Server, letter: Letter, message: bytes, to: Sequence[str]
    ) -> dict[str, SmtpAnswer]:
        before = {address: letter.to[address].model_copy() for address in to}

        def intend(accepted: Sequence[str]) -> None:
            for address in accepted:
                _set_status(letter, address, MailStatus.UNKNOWN)
            self._save()

        answers: dict[str, SmtpAnswer] = {}
        # Those that failed before go last, since they may make this call give the server up.
        in_turn = sorted(to, key=lambda address: bool(before[address].refusal))
        for settled in server.deliver(message, in_turn, intend):
            for address, answer in settled.items():
                answers[address] = _recorded(
                    letter, address, answer, before[address], self._outbox.day
                )
            self._save()
        return {address: answers[address] for address in to}


def _recorded(
    letter: Letter, address: str, answer: SmtpAnswer, was: MailDelivery, day: date
) -> SmtpAnswer:
    """Writes the answer down. One that has been put off for too long becomes permanent."""
    if answer.status is not MailStatus.FAILED:
        _set_status(letter, address, answer.status)
    else:
        # A refusal does not settle the doubt about an earlier try.
        is_doubted = was.status is MailStatus.UNKNOWN
        _set_status(letter, address, was.status if is_doubted else answer.status, was.reached)
    if answer.status is MailStatus.SENT:
        letter.to[address].refusal = None
    elif (about := answer.about) and (why := answer.reason):
        since = was.refusal.since if was.refusal else day
        if not answer.is_permanent and day - since >= _TRIED_FOR:
            why = tr("{why} It has failed since {day}.", why=why, day=since)
            answer = answer._replace(reason=why, is_permanent=True)
        letter.to[address].refusal = Refusal(
            about=about, reason=Words.of(why), since=since, is_permanent=answer.is_permanent
        )
    return answer


def _given_up(outbox: Outbox) -> alerts.Troubles:
    """A dead address is one trouble, however many documents it misses, until one reaches it."""
    lost: dict[str, list[Item]] = defaultdict(list)
    # The last letter that reached each address, which parts one spell of refusals from the next.
    last_sent: dict[str, str] = {}
    for letter in outbox.record.letters:
        for address, delivery in letter.to.items():
            refusal = delivery.refusal if delivery.status.is_owed else None
            if delivery.status is MailStatus.SENT:
                last_sent[address] = letter.label
            elif refusal and refusal.is_permanent and letter.topic is not Topic.ALERT:
                which = last_sent.get(address) if refusal.about == "address" else letter.label
                item = Item(
                    letter.label,
                    delivery.status,
                    (address,),
                    reason=refusal.reason.text,
                    is_permanent=True,
                )
                lost[f"{address} {which}"].append(item)
    return {key: joined(failures(items)) for key, items in lost.items()}


def _now() -> datetime:
    return datetime.now(COLOMBIA).replace(microsecond=0)


def _set_status(letter: Letter, address: str, status: MailStatus, reached: bool = True) -> None:
    delivery = letter.to[address]
    delivery.status, delivery.reached = status, reached
    delivery.at = _now()

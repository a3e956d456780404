"""Sends or drafts an outbox's letters, and records each step before and after it is taken."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from pathlib import Path

from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.core.files import write_atomically
from cnd_cli.mail import alerts
from cnd_cli.mail.message import content_of, message_bytes
from cnd_cli.mail.outbox import Item, Outbox
from cnd_cli.mail.record import Letter, MailStatus, Topic
from cnd_cli.mail.report import failures
from cnd_cli.mail.smtp import Answer, Server
from cnd_cli.publish.archive.records import DamagedError, sha256
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Language, Text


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
        """If this cannot go either, it is dropped: by the next call it may be untrue."""
        record, count = self._outbox.record, len(self.items)
        told = record.told
        troubles = {
            f"{item.name} {item.to}": next(failures([item]))
            for item in self.items
            if item.status is MailStatus.FAILED
            and item.letter
            and item.letter.topic is not Topic.ALERT
        }
        advice = tr("Each `cnd send` tries again, until it goes or the address leaves cnd.yaml.")
        alerts.tell(self._outbox, "correo", tr("Mail could not be sent"), troubles, advice)
        self.empty_outbox()
        if self.items[count:] and not record.letters[-1].reached:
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
        answers: dict[str, Answer] = dict.fromkeys(to, (MailStatus.WAITING, None))
        file = None
        if isinstance(self._via, Server):
            answers = self._send(
                self._via, letter, message_bytes(letter, content, self._outbox.mail), to
            )
        elif self._via:
            file = self._via / f"{letter.label}.eml"
            write_atomically(file, message_bytes(letter, content, self._outbox.mail, to))
            answers = dict.fromkeys(to, (MailStatus.DRAFTED, None))
            for address in to:
                _set_status(letter, address, MailStatus.DRAFTED)
                letter.to[address].drafted_in = folder_digest(self._via)
            self.warnings += self._stale_drafts(letter, self._via)
        groups = defaultdict(list)
        for address, answer in answers.items():
            groups[answer].append(address)
        for (status, why_not), addresses in groups.items():
            subject = content.subject_line
            yield Item(
                letter.label,
                status,
                tuple(addresses),
                letter,
                subject,
                why_not,
                file,
                content.lacks_pdf,
            )

    def _stale_drafts(self, letter: Letter, folder: Path) -> Iterator[Text]:
        """They are the user's files by now, so they are not deleted."""
        for earlier in self._outbox.before(letter):
            if earlier.label != letter.label and (file := folder / f"{earlier.label}.eml").exists():
                yield tr("{file} is out of date. If you have not sent it, do not.", file=file)

    def _send(
        self, server: Server, letter: Letter, message: bytes, to: Sequence[str]
    ) -> dict[str, Answer]:
        before = {address: letter.to[address].model_copy() for address in to}

        def intend(accepted: Sequence[str]) -> None:
            for address in accepted:
                _set_status(letter, address, MailStatus.UNKNOWN)
            self._save()

        answers = server.deliver(message, to, intend)
        for address, (status, _) in answers.items():
            was = before[address]
            if status is not MailStatus.FAILED:
                _set_status(letter, address, status)
            else:
                # A refusal does not settle the doubt about an earlier try.
                is_doubted = was.status is MailStatus.UNKNOWN
                _set_status(letter, address, was.status if is_doubted else status, was.reached)
        return answers


def _set_status(letter: Letter, address: str, status: MailStatus, reached: bool = True) -> None:
    delivery = letter.to[address]
    delivery.status, delivery.reached = status, reached
    delivery.at = datetime.now(COLOMBIA).replace(microsecond=0)

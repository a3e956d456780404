"""`send`: mails what is published and not yet sent, and tells the operator what is new."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from datetime import date
from pathlib import Path

from cnd_cli.core.calendar import today
from cnd_cli.core.errors import CndError, ServiceError, UsageError
from cnd_cli.core.files import clear_partial_files, write_atomically
from cnd_cli.core.os_errors import cause
from cnd_cli.mail import alerts
from cnd_cli.mail.message import alert_content, message_bytes
from cnd_cli.mail.outbox import Outbox
from cnd_cli.mail.record import MailDelivery, MailRecord, Topic, read_record
from cnd_cli.mail.report import Mailing, still_refused
from cnd_cli.mail.sender import Sender, folder_digest
from cnd_cli.mail.settings import OPERATOR, draft_settings, mail_settings
from cnd_cli.mail.smtp import Server
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, existing_archive, read_marker
from cnd_cli.publish.archive.lock import locked
from cnd_cli.publish.archive.records import sealed
from cnd_cli.publish.archive.writer import flush_names
from cnd_cli.publish.kinds import Style
from cnd_cli.publish.outcome import Status as Published
from cnd_cli.publish.run.catch_up import gaps
from cnd_cli.publish.run.report import RunReport
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.translation.messages import as_text, joined, tr
from cnd_cli.translation.text import Text

_RUN_FAILED = tr("`cnd run` failed")
_RUN_ADVICE = tr("Nothing is lost: mend it, and the next run publishes what is due.")


def send(
    out: Path,
    settings: Settings,
    day: date,
    *,
    drafts: Path | None = None,
    dry_run: bool = False,
    wait_s: float = layout.LOCK_WAIT_S,
    since: date | None = None,
    retry: bool = False,
    of_run: Callable[[Archive], alerts.Troubles] | None = None,
) -> Mailing:
    """What fails on its way is in the result's `error`. Nothing from `since` on is history.

    With `retry`, what the server has refused for good is tried again.
    """
    mail = draft_settings(settings) if drafts else mail_settings(settings)
    if since and since > day:
        raise UsageError("--since {since} is after {day}.", since=since, day=day)
    # A future date would mark the days until then as past, in the mail's record.
    day = min(day, today())
    if drafts and out.resolve() in (drafts.resolve(), *drafts.resolve().parents):
        raise UsageError("--drafts {folder} is in the archive. Give another.", folder=drafts)
    with ExitStack() as stack:
        via = None
        if not dry_run:
            via = drafts or stack.enter_context(closing(Server(mail)))
            _lock(out, wait_s, stack)
        archive, record = existing_archive(out), read_record(out)
        for folder in () if dry_run else filter(None, (out, drafts)):
            clear_partial_files(folder)
        save = (lambda: None) if dry_run else _saver(record, out)
        if retry:
            record.forget_refusals()
        folder_key = folder_digest(drafts) if drafts else None
        outbox = Outbox(archive, record, mail, day, since, folder_key)
        alerts.tell_of_the_archive(outbox)
        if of_run:
            alerts.tell(outbox, "ejecucion", _RUN_FAILED, of_run(archive), _RUN_ADVICE)
        if not outbox.is_demo:
            record.opened_on = record.opened_on or day
        language = settings.lang or (archive.style or Style).language
        sender = Sender(outbox, via, save, language)
        sender.empty_outbox()
        # A server that cannot be reached cannot carry the news of it.
        if isinstance(via, Server) and not via.failure:
            sender.tell_of_failures()
    items = (*outbox.skipped, *sender.items)
    remarks = (*sender.warnings, *still_refused(outbox.given_up), *archive.warnings())
    return Mailing(
        day,
        dry_run,
        drafts,
        items,
        remarks,
        for_the_public=tuple(outbox.for_the_public),
        has_drafted_there=any(
            d.drafted_in == folder_key for letter in record.letters for d in letter.to.values()
        ),
    )


def send_after_run(
    out: Path,
    settings: Settings,
    day: date,
    report: RunReport | None,
    errors: Sequence[Exception],
    dry_run: bool = False,
    wait_s: float = layout.LOCK_WAIT_S,
) -> Mailing:
    """`errors` are those that no outcome of the run tells. Its own are in the result."""
    troubles = {as_text(error).en: as_text(error) for error in errors}

    def of_run(archive: Archive) -> alerts.Troubles:
        noted = dict(gaps(archive))
        return troubles | {
            str(o.key): alerts.about(o.key, joined(o.problems))
            for o in (report.outcomes if report else ())
            if o.status is Published.FAILED and o.exit_code and o.key not in noted
        }

    try:
        if dry_run:
            remark = tr("Under --dry-run, the mail listed is that of what is already published.")
            found = send(out, settings, day, dry_run=True).items if read_marker(out) else ()
            return Mailing(day, True, None, found, (remark,))
        if report or read_marker(out):
            return send(out, settings, day, wait_s=wait_s, of_run=of_run)
        stop = None
    except CndError as error:
        stop = error
    if not dry_run:
        with suppress(CndError):
            _tell_unrecorded(settings, day, [*troubles.values()] or [as_text(stop)])
    return Mailing(day, dry_run, None, stopped_by=stop)


def _lock(out: Path, wait_s: float, stack: ExitStack) -> None:
    # A mistyped folder must get no lock file.
    if read_marker(out) is None:
        return
    try:
        stack.enter_context(locked(out, wait_s))
    except OSError as error:
        raise ServiceError(
            "Nothing was mailed, since {folder} cannot record it: {cause}.",
            folder=out,
            cause=cause(error),
        ) from error


def _saver(record: MailRecord, out: Path) -> Callable[[], None]:
    saved = sealed(record)

    def save() -> None:
        nonlocal saved
        if (content := sealed(record)) != saved:
            write_atomically(out / layout.MAIL, content)
            flush_names(out)
            saved = content

    return save


def _tell_unrecorded(settings: Settings, day: date, troubles: Sequence[Text]) -> None:
    """With no archive that can remember it, the operator hears of a failure at every run."""
    mail, words = mail_settings(settings), [_RUN_FAILED, *troubles, _RUN_ADVICE]
    letter = MailRecord().add(str(day), Topic.ALERT, day, joined(words).en, mail.domain)
    letter.to = {address: MailDelivery(roles=(OPERATOR,)) for address in mail.to[OPERATOR]}
    message = message_bytes(letter, alert_content(words, settings.lang or Style.language), mail)
    if letter.to:
        with closing(Server(mail)) as server:
            list(server.deliver(message, [*letter.to], lambda accepted: None))

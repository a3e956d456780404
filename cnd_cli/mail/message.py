"""A letter as a message: its words, in its document's language, its headers and attachments."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from email.header import Header
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, formataddr
from typing import Any

from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.mail.outbox import Outbox
from cnd_cli.mail.record import Letter, MailStatus, Topic
from cnd_cli.mail.settings import MailSettings, is_role
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.records import DamagedError, Manifest, sha256
from cnd_cli.publish.documents.model import NOTE_KEY
from cnd_cli.publish.documents.names import CONDITIONS
from cnd_cli.publish.kinds import DocumentKind, FileFormat
from cnd_cli.translation.messages import Figure, as_text, formula, joined, shown, tr
from cnd_cli.translation.text import Language, Text

# Seven bits pass any server. Headers are folded here, as the library refolds some wrongly.
_POLICY = SMTP.clone(cte_type="7bit", refold_source="none")
# RFC 2047, 2: a line with an encoded word has 76 characters at most, and so the word has 75.
_LONGEST_LINE = 76
_USUAL = (FileFormat.PDF, FileFormat.XLSX)


@dataclass(frozen=True)
class Content:
    language: Language
    subject: Text
    paragraphs: Sequence[object]
    files: Sequence[tuple[str, FileFormat, bytes]] = ()
    # The Message-IDs of the earlier letters about the same document.
    follows: Sequence[str] = ()

    @property
    def subject_line(self) -> str:
        return " ".join(shown(self.subject, self.language).split())

    @property
    def lacks_pdf(self) -> bool:
        return bool(self.files) and self.files[0][1] is not FileFormat.PDF


def alert_content(words: Sequence[Text], language: Language) -> Content:
    return Content(language, formula("[cnd] {subject}", subject=words[0]), words[1:])


def content_of(letter: Letter, outbox: Outbox, language: Language) -> Content:
    """`language` is the operator's. Raises DamagedError unless each file is as it was written."""
    name = layout.parse_name(letter.name)
    if name is None:
        return alert_content([words.text for words in letter.words], language)
    revisions = outbox.archive.revisions[name.key]
    publication, manifest = revisions[-1], revisions[-1].manifest
    if manifest is None:
        place = name.folder / layout.MANIFEST
        raise DamagedError("{file} is missing or changed", file=place)
    earlier = outbox.before(letter)
    follows = [other.message_id for other in earlier]
    title = formula("{title}, {day}", title=name.kind.heading, day=name.day)
    if len(revisions) > 1:
        title = tr("{title} (revision {n})", title=title, n=name.revision)
    signature = as_text(
        manifest.issuer or tr("A computed result, not an official declaration by CND, XM or CREG.")
    )
    if note := outbox.archive.note(name.key, "withdrawn"):
        opening = tr("This document is withdrawn, with any earlier revision: {title}.", title=title)
        subject = tr("Withdrawal: {title}", title=title)
        return Content(
            manifest.language, subject, [opening, note.text.public, signature], (), follows
        )
    kept = json.loads(_read(publication, layout.KEPT_RESULT))
    subject = formula("{title}: {result}", title=title, result=_result(manifest, kept["figures"]))
    forms = [form for form in _USUAL if form in manifest.formats]
    if FileFormat.PDF not in forms:
        # The page stands in for the PDF; with no workbook either, whatever was published does.
        others = [form for form in manifest.formats if form not in _USUAL]
        forms += [form for form in others if form is FileFormat.HTML or not forms][:1]
    files = [(f"{name}.{form}", form, _read(publication, f"{name}.{form}")) for form in forms]
    filed = (kept["figures"].get(NOTE_KEY) or {}).get("filing_number")
    body = [
        subject,
        tr("Filing number: {number}", number=filed) if filed else None,
        *_changes(letter, earlier, revisions),
        manifest.summary.text,
        *(words.text for words in manifest.status),
        _list(tr("This document is incomplete"), [words.text for words in manifest.problems]),
        *_figures(manifest, kept),
        _list(tr("Attached"), [file for file, _, _ in files]),
        signature,
    ]
    if letter.topic is Topic.CORRECTION:
        subject = tr("Correction: {subject}", subject=subject)
    elif letter.topic is Topic.REINSTATEMENT:
        subject = tr("Reinstated: {subject}", subject=subject)
    return Content(
        manifest.language, subject, [part.public for part in body if part], files, follows
    )


def _read(publication: Publication, file: str) -> bytes:
    try:
        return publication.read(file)
    except DamagedError as error:
        place = publication.name.folder / file
        raise DamagedError("{file} is {problem}", file=place, problem=error) from error


def _result(manifest: Manifest, figures: dict[str, Any]) -> Text:
    figure = None
    if manifest.kind is DocumentKind.THERMAL_TABLE and figures.get("total_gwh") is not None:
        figure = tr("{total} in the week", total=Figure(figures["total_gwh"], 3, "GWh"))
    elif storage := figures.get("storage"):
        amount, day = (
            Figure(storage["equivalent_gwh"], 3, "GWh"),
            date.fromisoformat(storage["date"]),
        )
        figure = tr("{amount} to store on {day}", amount=amount, day=day)
    condition = CONDITIONS[manifest.condition] if manifest.condition or not figure else None
    return joined([condition, figure, tr("incomplete") if manifest.problems else None], ", ")


def _list(heading: Text, lines: Sequence[object]) -> Text | None:
    return joined([formula("{heading}:", heading=heading), *lines], "\n- ") if lines else None


def _changes(
    letter: Letter, earlier: Sequence[Letter], revisions: Sequence[Publication]
) -> Iterator[Text | None]:
    """Since the revision that was last mailed, which need not be the one before."""
    if earlier and earlier[-1].topic is Topic.WITHDRAWAL:
        yield tr("This document was withdrawn, and now stands again.")
    mailed = layout.parse_name(earlier[-1].name) if earlier else None
    previous = max((found.name.revision for found in revisions[:-1]), default=0)
    before = mailed.revision if mailed else previous
    if before and (later := [p.manifest for p in revisions if p.name.revision > before]):
        name = revisions[-1].name._replace(revision=before)
        heading = tr("It replaces revision {n}, {name}", n=before, name=str(name))
        yield _list(heading, [w.text for manifest in later if manifest for w in manifest.corrects])


def _figures(manifest: Manifest, kept: dict[str, Any]) -> Iterator[Text | None]:
    pairs = ((Text(**item["label"]), Text(**item["value"])) for item in kept["key_figures"])
    yield _list(tr("Main figures"), [joined(pair, ": ") for pair in pairs])
    if manifest.kind is DocumentKind.THERMAL_TABLE:
        days = [
            joined([date.fromisoformat(day["date"]), Figure(day["thermal_gwh"], 3, "GWh")], ": ")
            for day in kept["figures"].get("days") or ()
        ]
        yield _list(manifest.kind.heading, days)


def message_bytes(
    letter: Letter, content: Content, mail: MailSettings, draft_to: Sequence[str] = ()
) -> bytes:
    """A draft names only those who lack it, since its header is all that addresses it."""
    message = EmailMessage(_POLICY)
    to = draft_to or [a for a, d in letter.to.items() if d.status is not MailStatus.REMOVED]
    # Addresses were checked on reading, and the two free texts are encoded: none can break a line.
    headers = {
        "From": _sender(mail),
        "To": ",\n ".join(address for address in to if not is_role(address)),
        "Subject": _encoded("Subject", content.subject_line),
        "Date": format_datetime(letter.dated or datetime.now(COLOMBIA)),
        "Message-ID": letter.message_id,
        "In-Reply-To": "".join(content.follows[-1:]),
        "References": "\n ".join(content.follows),
        # With the first, Outlook opens a file ready to send. The second stops automatic replies.
        **({"X-Unsent": "1"} if draft_to else {"Auto-Submitted": "auto-generated"}),
    }
    for header, value in headers.items():
        if value:
            message.set_raw(header, value)
    body = shown(joined(content.paragraphs, "\n\n"), content.language)
    message.set_content(body, cte="quoted-printable")
    for file, form, data in content.files:
        maintype, subtype = layout.MEDIA_TYPES[form].split("/")
        params = {"charset": "utf-8"} if maintype == "text" else {}
        message.add_attachment(data, maintype, subtype, filename=file, params=params)
    message["Content-Language"] = content.language
    if content.files:
        # The library's own is random, and a retry must be the same bytes. No encoded text has "=_".
        message.set_boundary(f"=_{sha256(letter.message_id.encode())[:24]}")
    return message.as_bytes()


def _encoded(header: str, text: str) -> str:
    return Header(text, "utf-8", _LONGEST_LINE, header).encode()


def _sender(mail: MailSettings) -> str:
    """The library would make one encoded word of a name, however long."""
    name = mail.sender_name
    if name.isascii() and "=?" not in name:
        return formataddr((name, mail.sender))
    return f"{_encoded('From', name)}\n <{mail.sender}>"

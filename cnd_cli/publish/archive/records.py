"""The archive's own files: its marker, the manifests and the journal's entries.

Each is JSON with a format version, and a seal that shows any later change to it.
"""

import datetime as dt
import hashlib
import json
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AwareDatetime, BaseModel, ConfigDict, StringConstraints, model_serializer

from cnd_cli import __version__
from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.core.errors import InputError
from cnd_cli.core.os_errors import cause
from cnd_cli.core.serialise import json_text
from cnd_cli.publish.archive.layout import INDEX, Key, Name
from cnd_cli.publish.kinds import DocumentKind, FileFormat, Style
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import trc
from cnd_cli.translation.text import Language, Text

# Version 2 adds holds, drift and what was told to the journal, and sent rows to the kept inputs.
ARCHIVE_FORMAT_VERSION = 2
# What depends on the clock. It stays out of the journal, whose bytes then follow from the inputs.
_OF_THE_MOMENT = ("written_at", "run_date", "late", "seal")

FileName = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9.-]*$")]


class DamagedError(InputError):
    """A file of the archive is missing, or is not as it was written."""


MISSING, CHANGED = trc("file", "missing"), trc("file", "changed")


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Words(Model):
    en: str
    es: str
    # What the reader of a document is told, by language, where that differs.
    public: dict[str, str] | None = None

    @model_serializer
    def _stored(self) -> dict[str, Any]:
        return self.text._asdict()

    @classmethod
    def of(cls, text: Text) -> "Words":
        return cls(**text._asdict())

    @property
    def text(self) -> Text:
        return Text(self.en, self.es, self.public)


class Stored(Model):
    format_version: int = ARCHIVE_FORMAT_VERSION


class StoredMail(Stored):
    # Version 3 keeps addresses as typed, each message's date, and refusals that end the tries.
    format_version: int = 3


class Marker(Stored):
    # What the folder held before it became an archive. It is never touched or verified.
    foreign: tuple[str, ...] = ()


class CheckState(Model):
    """A check as the index's timeline shows it."""

    date: dt.date
    condition: Condition | None
    risk_period: bool = False


class InputTable(Model):
    rows: int
    # Of the values alone: it does not change when a file is renamed or saved in another form.
    sha256: str


class Program(Model):
    version: str
    libraries: dict[str, str] = {}


class Manifest(Stored):
    kind: DocumentKind
    date: dt.date
    revision: int
    deadline: dt.date
    written_by: Literal["run", "reprocess"]
    written_at: AwareDatetime
    run_date: dt.date
    late: bool
    condition: Condition | None
    summary: Words
    # What a reader must know beside the summary: the risk period, a suspension.
    status: tuple[Words, ...] = ()
    checks: tuple[CheckState, ...] = ()
    problems: tuple[Words, ...] = ()
    warnings: tuple[Words, ...] = ()
    # The days from before the archive began whose orders it took into the ledger.
    opening_orders: tuple[dt.date, ...] = ()
    supersedes: str | None = None
    corrects: tuple[Words, ...] = ()
    language: Language
    issuer: str
    program: Program
    rules: str
    inputs: dict[str, InputTable]
    input_files: dict[str, str] = {}
    outputs: dict[FileName, str]
    kept: dict[FileName, str]

    @property
    def name(self) -> Name:
        return Name(self.date, self.kind, self.revision)

    @property
    def style(self) -> Style:
        return Style(self.language, self.issuer)

    @property
    def formats(self) -> tuple[FileFormat, ...]:
        return tuple(form for form in FileFormat if f"{self.name}.{form}" in self.outputs)

    @property
    def hashes(self) -> dict[str, str]:
        return self.outputs | self.kept

    @property
    def is_earlier_format(self) -> bool:
        return self.format_version < ARCHIVE_FORMAT_VERSION

    @property
    def is_earlier_release(self) -> bool:
        return self.is_earlier_format or self.program.version != __version__

    @property
    def is_rehearsal(self) -> bool:
        """Written for a future date, or by a run given one. Releases before 0.3 let it stand."""
        is_early = self.written_at.astimezone(COLOMBIA).date() < max(self.date, self.run_date)
        return is_early and self.program.version not in ("0.1.0", "0.2.0")

    @property
    def is_provisional(self) -> bool:
        """Whether a later run may replace it with no correction being asked for."""
        return self.is_rehearsal or self.written_ahead

    @property
    def written_ahead(self) -> bool:
        """Whether it was written before its own date, when its data could not all exist."""
        return self.written_at.astimezone(COLOMBIA).date() < self.date


class Note(Model):
    """How a document stands, where no manifest can say it. A later note replaces it."""

    date: dt.date
    kind: DocumentKind | None
    # `checked` is a check with no report, which has left the condition that was last published.
    state: Literal["failed", "held", "drifted", "checked", "withdrawn", "cleared"]
    reason: str = ""
    reason_es: str = ""
    # What a reader is told of a withdrawal, by language, where that differs.
    public: dict[str, str] | None = None
    # The date of the first run that met it. A withdrawal has one only if made by its own date.
    since: dt.date | None = None
    # What DATA gave, for `drifted` and `checked`.
    check: CheckState | None = None

    @property
    def text(self) -> Text:
        return Text(self.reason, self.reason_es or self.reason, self.public)

    @property
    def is_pending(self) -> bool:
        """Whether it stands for a document that is still to be published."""
        return self.state in ("failed", "held")

    @property
    def key(self) -> Key:
        return self.date, self.kind


class Amounts(Model):
    total_gwh: float
    # Of an order, by resource.
    shares_gwh: dict[str, float] = {}


class ChangeCause(Model):
    """Rows of one table. Where they are one name's on one day, it says which and where."""

    table: str
    name: str | None
    date: dt.date | None
    file: str | None
    line: int | None
    rows: int
    effect: Amounts
    words: Words


class LargeChange(Model):
    """`after` less `before` is the causes' effects and what is unexplained."""

    previous: str
    before: Amounts
    after: Amounts
    causes: tuple[ChangeCause, ...]
    unexplained: Amounts
    headline: Words
    remark: Words


class OrderNotice(Model):
    """What the operator is told of a table or a daily report."""

    date: dt.date
    kind: DocumentKind
    revision: int
    # Those that no recent notice has.
    warnings: tuple[Words, ...] = ()
    change: LargeChange | None = None

    @property
    def name(self) -> Name:
        return Name(self.date, self.kind, self.revision)


class Computation(Model):
    """How a publication was last computed. While the fingerprint holds, so does what was found."""

    # Where it looked, as `table:first/last,first/last table:…`, with or without finding rows.
    asked: str
    # Of what was there, the rules, what had been sent before it, and the program.
    fingerprint: str
    # Whether it gave other figures than those published; and whether it had fewer gaps.
    has_other_figures: bool = False
    has_fewer_problems: bool = False


class RunSpan(Model):
    """The days that a run went through. `last` is before `first` in the one that opens."""

    first: dt.date
    last: dt.date
    # Its date was in the future, so runs at the true date take no account of it.
    ahead: bool = False


class JournalEntry(Stored):
    """What one command added to the archive."""

    number: int
    span: RunSpan | None = None
    # Each publication's name, with the digest of its manifest.
    published: dict[FileName, str] = {}
    # Of those published since the last entry that has this key, the ones whose manifests every
    # run reads: the incomplete, the damaged, and those with opening orders.
    notable: tuple[FileName, ...] | None = None
    notes: tuple[Note, ...] = ()
    # The doubts and deadlines that the operator was told of, so that none is told twice.
    told: tuple[str, ...] = ()
    notices: tuple[OrderNotice, ...] = ()
    computed: dict[FileName, Computation] = {}
    language: Language = "es"
    issuer: str = ""
    index_sha256: str | None = None
    # The hashes of the site's other files, such as the feed and each year's page.
    site: dict[FileName, str] = {}
    # The cnd that drew them. Empty where the next run must draw them all again.
    site_version: str = ""

    @property
    def pages(self) -> dict[str, str]:
        """The hash of each file of the site, by its name."""
        return {INDEX: self.index_sha256, **self.site} if self.index_sha256 else {}


S = TypeVar("S", bound=Stored)


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _hash_without(fields: dict[str, Any], *left_out: str) -> str:
    kept = {name: value for name, value in fields.items() if name not in left_out}
    return sha256(json.dumps(kept, sort_keys=True, separators=(",", ":")).encode())


def _with_seal(fields: dict[str, Any]) -> bytes:
    return json_text(fields | {"seal": _hash_without(fields, "seal")}).encode()


def sealed(record: Stored) -> bytes:
    return _with_seal(record.model_dump(mode="json"))


def digest(manifest: bytes) -> str:
    """What the journal knows a manifest by."""
    return _hash_without(json.loads(manifest), *_OF_THE_MOMENT)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        raise DamagedError(MISSING) from None
    except OSError as error:
        raise DamagedError("unreadable ({cause})", cause=cause(error)) from error


def refuse_newer(path: Path, found: int, known: int) -> None:
    if found > known:
        raise InputError(
            "{path} has format version {found}, and this cnd reads up to {known}. Upgrade cnd; "
            "nothing was changed.",
            path=path,
            found=found,
            known=known,
        )


def unsealed(content: bytes, model: type[S], path: Path, exact: bool = True) -> S:
    """Unless `exact`, which is slow, its spacing may have changed."""
    try:
        fields = json.loads(content)
        refuse_newer(path, fields["format_version"], model.model_fields["format_version"].default)
        is_sealed = fields["seal"] == _hash_without(fields, "seal")
        if is_sealed and (not exact or json_text(fields).encode() == content):
            return model.model_validate(fields)
    except (KeyError, TypeError, ValueError, RecursionError):
        pass
    raise DamagedError(CHANGED)

"""From a due document to its next revision. Runs and reprocessing share this one path."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from pathlib import Path
from typing import Literal

from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.core.catalogue.sent import SentOrder
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import InputError
from cnd_cli.publish import correction
from cnd_cli.publish.archive import input_snapshot, layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.layout import Key, Name
from cnd_cli.publish.archive.records import DamagedError, Manifest, Words, sha256
from cnd_cli.publish.archive.sent import Sent
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.documents.parts.doubts import with_doubts
from cnd_cli.publish.due import Due, Schedule
from cnd_cli.publish.kinds import DEMO_ISSUER, DocumentKind, FileFormat, Style, default_issuer
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.publish.revision.computations import Computations, this_program
from cnd_cli.publish.revision.draft import Draft, draft_of
from cnd_cli.publish.revision.holds import Holds
from cnd_cli.publish.revision.pending import PendingRevision
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.translation.text import Language, Text


@dataclass(frozen=True)
class PublishOptions:
    """What is None follows the revision before, or else the default."""

    language: Language | None = None
    issuer: str | None = None
    formats: tuple[FileFormat, ...] | None = None
    dry_run: bool = False
    wait_s: float = layout.LOCK_WAIT_S
    # The call's options that a `cnd reprocess` must repeat to read DATA in the same way.
    repeated: tuple[str, ...] = ()
    # What such a command need not repeat.
    settings: Settings = field(default_factory=Settings, compare=False)
    # For a document with no revision before it. Unlike those above, they reissue nothing.
    default_language: Language | None = None
    default_issuer: str | None = None
    default_formats: tuple[FileFormat, ...] | None = None
    # With `none`, a run does not warn of other figures. The other two now mean the same.
    recheck: Literal["all", "revised", "none"] = "all"
    # For a quick dry run: once so many documents are made, other past ones are only counted.
    most_made: int | None = None

    def style(self, before: Style | None = None) -> Style:
        before = before or Style(
            self.default_language or Style.language, self.default_issuer or default_issuer()
        )
        issuer = before.issuer if self.issuer is None else self.issuer
        return Style(self.language or before.language, issuer)

    def asks_more_than(self, manifest: Manifest) -> bool:
        """Whether a publication lacks the language, issuer or a format that was asked for."""
        lacks_format = not set(self.formats or ()) <= set(manifest.formats)
        return lacks_format or self.style(manifest.style) != manifest.style


# Whether a draft, which differs from a publication in this way, should replace it.
ShouldReplace = Callable[[Manifest, Draft, Differences], bool]


class RevisionBuilder:
    """`folder` is where `data` came from, so that the manifests can name its files' hashes."""

    def __init__(
        self,
        archive: Archive,
        data: Dataset,
        folder: Path | None,
        schedule: Schedule,
        options: PublishOptions,
        command: Literal["run", "reprocess"],
        run_date: date,
        first: date = date.max,
    ) -> None:
        # What is added to the demo's archive is marked as the demo's own documents are.
        if archive.style and archive.style.issuer == DEMO_ISSUER:
            options = replace(options, default_issuer=DEMO_ISSUER)
        self.data = data
        self.folder = folder
        self.schedule = schedule
        self.options = options
        self.sent = Sent(archive, first)
        self.computations = Computations(archive, data, self.sent)
        self.holds = Holds(data, schedule.rules, schedule.timeline, run_date)
        self._archive = archive
        self._command = command
        self.run_date = run_date
        self._made_so_far = 0
        self._kept_rules = input_snapshot.rules_bytes(schedule.rules)
        self._encoder = input_snapshot.RowEncoder()
        self._file_hashes: dict[str, str] = {}

    def next_revision(
        self, due: Due, previous: Publication | None, should_replace: ShouldReplace
    ) -> PendingRevision | Outcome:
        """The document's next revision; or, where there is to be none, why."""
        try:
            return self._next_revision(due, previous, should_replace)
        # Whatever stops one document must not stop the others.
        except Exception as error:
            return Outcome.failure(due.key, error)

    def send(self, revision: PendingRevision) -> bool:
        """Let it bind the documents that follow. False for a kind that binds none."""
        return self.sent.add(revision.manifest, revision.kept[layout.KEPT_RESULT])

    def order_sent(self, key: Key) -> SentOrder | None:
        with suppress(InputError):
            return self.sent.order_of(key[0]) if key[1] is DocumentKind.DAILY else None
        return None

    def cannot_complete(self, due: Due, previous: Publication) -> bool:
        """Whether an incomplete publication is known to have as many gaps, and no doubt to tell."""
        known = self.computations.known(previous.name, self.schedule.rules, self._reads_up_to(due))
        if known is None or known.has_fewer_problems:
            return False
        return not (due.problem or self.holds.of_state(due.day).decisive)

    def _reads_up_to(self, due: Due) -> Key:
        """A Friday report that comes after its table repeats it. Only reprocessing recomputes."""
        repeats = due.kind is DocumentKind.FRIDAY and self._command == "run"
        return (due.day, DocumentKind.DAILY) if repeats else due.key

    def _next_revision(
        self, due: Due, previous: Publication | None, should_replace: ShouldReplace
    ) -> PendingRevision | Outcome:
        data = self.sent.before(self.data, self._reads_up_to(due))
        name = Name(due.day, due.kind, self._archive.next_revision(due.key))
        most = self.options.most_made
        is_spared = most and self._made_so_far >= most and not previous and due.day < self.run_date
        if is_spared and not (due.problem or self.holds.of_state(due.day).decisive):
            return Outcome(
                *due.key, Status.WRITTEN, name.revision, late=self.run_date > due.deadline
            )
        rules = self.schedule.rules
        found = self.holds.draft(
            due, data, lambda view: draft_of(name, view, rules), bool(previous)
        )
        screened = found.screened
        if screened.decisive:
            return Outcome.held(due.key, screened, previous.name.revision if previous else None)
        if due.problem:
            return Outcome.undecided(due.key, self.schedule.timeline.check(due.day))
        draft = found.required()
        if previous is None:
            self._made_so_far += 1
            return self._made(due, draft, screened, None, Differences(), ())
        try:
            sent = self.order_sent(due.key)
            differences = draft.differences(previous, sent)
            assert previous.manifest is not None
            if not should_replace(previous.manifest, draft, differences):
                self.computations.compare(previous, draft, rules, self._reads_up_to(due))
                return Outcome.of(previous, Status.UNCHANGED)
            corrects = tuple(draft.corrects(previous, differences, sent, self.run_date))
        except DamagedError:
            differences, corrects = Differences(), (correction.REPLACED,)
        return self._made(due, draft, screened, previous, differences, corrects)

    def _made(
        self,
        due: Due,
        draft: Draft,
        screened: Screened,
        previous: Publication | None,
        differences: Differences,
        corrects: tuple[Text, ...],
    ) -> PendingRevision:
        document, dry_run = (
            with_doubts(draft.document, screened, self.holds.of_check),
            self.options.dry_run,
        )
        # A dry run draws and keeps nothing, so it is spared the outlook and the rows.
        document, tables = (document, {}) if dry_run else draft.with_outlook(document)
        if not dry_run:
            self.computations.add(draft, self.schedule.rules, self._reads_up_to(due))
        before = previous.manifest if previous else None
        style = self.options.style(before.style if before else None)
        usual = before.formats if before else self.options.default_formats
        formats = self.options.formats or usual or tuple(FileFormat)
        kept_files = {
            layout.KEPT_INPUTS: input_snapshot.inputs_bytes(tables, self._encoder),
            layout.KEPT_RULES: self._kept_rules,
            layout.KEPT_RESULT: draft.result.as_bytes(),
        }
        manifest = Manifest(
            kind=due.kind,
            date=due.day,
            revision=draft.name.revision,
            deadline=due.deadline,
            written_by=self._command,
            written_at=datetime.now(COLOMBIA).replace(microsecond=0),
            run_date=self.run_date,
            late=previous is None and self.run_date > due.deadline,
            condition=document.condition,
            summary=Words.of(document.summary),
            status=tuple(map(Words.of, draft.document.status)),
            checks=draft.result.checks,
            problems=tuple(map(Words.of, document.problems)),
            warnings=tuple(map(Words.of, draft.document.warnings)),
            opening_orders=draft.opening_orders,
            supersedes=str(previous.name) if previous else None,
            corrects=tuple(map(Words.of, corrects)),
            language=style.language,
            issuer=style.issuer,
            program=this_program(),
            rules=self.schedule.rules.name,
            inputs=input_snapshot.input_hashes(tables, self._encoder),
            input_files=self._input_files(tables),
            outputs={},
            kept={file: sha256(content) for file, content in kept_files.items()},
        )
        return PendingRevision(
            manifest, document, formats, kept_files, differences, screened, dry_run
        )

    def _input_files(self, tables: input_snapshot.Tables) -> dict[str, str]:
        if self.folder is None:
            return {}
        names = sorted({row.source.file for rows in tables.values() for row in rows})
        for name in names:
            if name not in self._file_hashes and (self.folder / name).is_file():
                self._file_hashes[name] = sha256((self.folder / name).read_bytes())
        return {name: self._file_hashes[name] for name in names if name in self._file_hashes}

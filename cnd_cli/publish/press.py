"""From a due document to its files and manifest. Runs and reprocessing share this one path."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Literal

from cnd_cli import __version__
from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Language, Text
from cnd_cli.publish import changes, correction, documents
from cnd_cli.publish.archive import kept, layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.layout import Name
from cnd_cli.publish.archive.records import DamagedError, Manifest, Program, Words, sha256
from cnd_cli.publish.archive.result import Result
from cnd_cli.publish.archive.writer import Bundle, Writer
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.due import Due
from cnd_cli.publish.kinds import Correction, FileFormat, Style, default_issuer
from cnd_cli.publish.outcome import Outcome, Status

# Those whose release can change a file's bytes, or a solver's choice among equals.
_LIBRARIES = ("highspy", "matplotlib", "typst", "xlsxwriter")


@dataclass(frozen=True)
class Options:
    """What is None follows the revision before, or else the default."""

    language: Language | None = None
    issuer: str | None = None
    formats: tuple[FileFormat, ...] | None = None
    dry_run: bool = False
    wait_s: float = layout.LOCK_WAIT_S

    def style(self, before: Style | None = None) -> Style:
        before = before or Style(issuer=default_issuer())
        issuer = before.issuer if self.issuer is None else self.issuer
        return Style(self.language or before.language, issuer)

    def asks_more_than(self, manifest: Manifest) -> bool:
        """Whether a publication lacks the language, issuer or a format that was asked for."""
        lacks_format = not set(self.formats or ()) <= set(manifest.formats)
        return lacks_format or self.style(manifest.style) != manifest.style


@dataclass(frozen=True)
class Draft:
    due: Due
    document: documents.Document
    result: Result
    tables: kept.Tables
    rules: changes.WatchedRules


@dataclass(frozen=True)
class Edition:
    """A publication that has yet to be stored."""

    bundle: Bundle
    differences: Differences

    def store(self, writer: Writer) -> Outcome:
        manifest = self.bundle.manifest
        status = Status.REVISED if manifest.supersedes else Status.WRITTEN
        outcome = Outcome.of(writer.add(self.bundle), status)
        reason = " ".join(sentence.en for sentence in manifest.corrects)
        return replace(outcome, differences=self.differences, reason=reason)


# Whether a draft, which differs from a publication in this way, should replace it.
Worth = Callable[[Manifest, Draft, Differences], bool]


@cache
def _program() -> Program:
    return Program(version=__version__, libraries={n: metadata.version(n) for n in _LIBRARIES})


class Press:
    """`folder` is where `data` came from, so that the manifests can name its files' hashes."""

    def __init__(
        self,
        data: Dataset,
        folder: Path | None,
        rules: Rules,
        options: Options,
        command: Literal["run", "reprocess"],
        run_date: date,
    ) -> None:
        self._data = data
        self._folder = folder
        self._rules = rules
        self._options = options
        self._command = command
        self._run_date = run_date
        self._kept_rules = kept.rules_bytes(rules)
        self._file_hashes: dict[str, str] = {}

    def edition(
        self, due: Due, revision: int, previous: Publication | None, worth: Worth
    ) -> Edition | Outcome:
        """The document's next revision; or, where there is to be none, why."""
        try:
            draft = self._draft(due)
            if previous is None:
                return Edition(self._bundle(draft, revision, None, ()), Differences())
            return self._revision(draft, revision, previous, worth)
        # Whatever stops one document must not stop the others.
        except Exception as error:
            return Outcome.failure((due.day, due.kind), error)

    def _draft(self, due: Due) -> Draft:
        if due.problem:
            raise MissingDataError(due.problem)
        watched, usage = self._data.recording()
        given = self._rules
        rules = changes.WatchedRules(given.name, given.parameters, given.compare_with)
        document = documents.build(due.kind, due.day, watched, rules)
        return Draft(due, document, Result.of(document), kept.tables_used(usage), rules)

    def _revision(
        self, draft: Draft, revision: int, previous: Publication, worth: Worth
    ) -> Edition | Outcome:
        try:
            before = Result.read(previous.read(layout.KEPT_RESULT))
            differences = self._differences(previous, before, draft)
        except DamagedError:
            bundle = self._bundle(draft, revision, previous, (correction.REPLACED,))
            return Edition(bundle, Differences())
        assert previous.manifest is not None
        if not worth(previous.manifest, draft, differences):
            return Outcome.of(previous, Status.UNCHANGED)
        corrects = tuple(_corrects(previous.manifest, before, draft, differences))
        return Edition(self._bundle(draft, revision, previous, corrects), differences)

    def _differences(self, previous: Publication, before: Result, draft: Draft) -> Differences:
        figures = tuple(changes.figure_changes(before.figures, draft.result.figures))
        if not figures:
            return Differences()
        tables = kept.read_inputs(previous.read(layout.KEPT_INPUTS))
        rules = kept.read_rules(previous.read(layout.KEPT_RULES))
        return Differences(
            figures,
            tuple(changes.input_changes(tables, draft.tables, self._data.as_of(draft.due.day))),
            tuple(changes.rule_changes(rules, draft.rules)),
        )

    def _bundle(
        self, draft: Draft, revision: int, previous: Publication | None, corrects: tuple[Text, ...]
    ) -> Bundle:
        due, document = draft.due, draft.document
        before = previous.manifest if previous else None
        name = Name(due.day, due.kind, revision)
        style = self._options.style(before.style if before else None)
        formats = self._options.formats or (before.formats if before else tuple(FileFormat))
        says = Correction(revision, corrects) if previous else None
        outputs = {f"{name}.{form}": self._render(document, form, style, says) for form in formats}
        kept_files = {
            layout.KEPT_INPUTS: kept.inputs_bytes(draft.tables),
            layout.KEPT_RULES: self._kept_rules,
            layout.KEPT_RESULT: draft.result.as_bytes(),
        }
        manifest = Manifest(
            kind=due.kind,
            date=due.day,
            revision=revision,
            deadline=due.deadline,
            written_by=self._command,
            written_at=datetime.now(COLOMBIA).replace(microsecond=0),
            run_date=self._run_date,
            late=previous is None and self._run_date > due.deadline,
            condition=document.condition,
            summary=Words.of(document.summary),
            status=tuple(map(Words.of, document.status)),
            checks=draft.result.checks,
            problems=tuple(map(Words.of, document.problems)),
            supersedes=str(previous.name) if previous else None,
            corrects=tuple(map(Words.of, corrects)),
            language=style.language,
            issuer=style.issuer,
            program=_program(),
            rules=self._rules.name,
            inputs=kept.input_hashes(draft.tables),
            input_files=self._input_files(draft.tables),
            outputs={file: sha256(content) for file, content in outputs.items()},
            kept={file: sha256(content) for file, content in kept_files.items()},
        )
        return Bundle(manifest, outputs | kept_files)

    def _render(
        self, document: documents.Document, form: FileFormat, style: Style, says: Correction | None
    ) -> bytes:
        from cnd_cli.publish.render import render

        return b"" if self._options.dry_run else render(document, form, style, says)

    def _input_files(self, tables: kept.Tables) -> dict[str, str]:
        if self._folder is None:
            return {}
        names = sorted({row.source.file for rows in tables.values() for row in rows})
        for name in names:
            if name not in self._file_hashes and (self._folder / name).is_file():
                self._file_hashes[name] = sha256((self._folder / name).read_bytes())
        return {name: self._file_hashes[name] for name in names if name in self._file_hashes}


def _corrects(
    manifest: Manifest, before: Result, draft: Draft, differences: Differences
) -> Iterator[Text]:
    if not differences.figures:
        yield correction.REISSUED
        return
    if len(draft.document.problems) < len(manifest.problems):
        yield correction.COMPLETED
    yield from correction.condition_changed(manifest.condition, draft.document.condition)
    yield from correction.key_figures_changed(before.key_figures, draft.result.key_figures)
    yield from correction.causes(differences)

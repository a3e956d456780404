"""Does a span again, under corrected data or other rules, and says what changed."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path

from cnd_cli.core.calendar import check_span, days, today
from cnd_cli.core.errors import CndError, MissingDataError
from cnd_cli.core.options import ReadOptions
from cnd_cli.core.rules import Rules
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import Manifest, Note
from cnd_cli.publish.archive.writer import Writer, check_destination, writing
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.due import Due, Schedule
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome, Report, Status
from cnd_cli.publish.press import Draft, Edition, Options, Press
from cnd_cli.publish.workers import in_order


@dataclass(frozen=True)
class Task:
    """A day, and what the archive holds of it."""

    day: date
    previous: Mapping[DocumentKind, Publication]
    next_revision: Mapping[DocumentKind, int]


@dataclass(frozen=True)
class Redone:
    day: date
    made: list[Edition | Outcome]
    file_warnings: list[str]


Progress = Callable[[Iterable[Redone], int], Iterable[Redone]]


def reprocess(
    folder: Path,
    rules: Rules,
    out: Path,
    first: date,
    last: date,
    options: Options | None = None,
    read_options: ReadOptions | None = None,
    jobs: int = 1,
    progress: Progress = lambda redone, total: redone,
) -> Report:
    """It takes DATA's folder and not a Dataset, since each job reads for itself."""
    check_span(first, last)
    options, outcomes, warnings = options or Options(), list[Outcome](), list[str]()
    # A folder that cannot be read at all fails here, before an archive is started.
    Schedule(open_folder(folder, read_options), rules)
    check_destination(out, folder)
    with writing(out, options.dry_run, options.wait_s) as writer:
        tasks = [_task(writer.archive, day) for day in days(first, last)]
        start = partial(_Redoer, folder, read_options, rules, options, today())
        with in_order(start, tasks, jobs) as results:
            for redone in progress(results, len(tasks)):
                outcomes += _store(writer, redone)
                warnings += redone.file_warnings
        writer.finish(options.style(writer.archive.style))
    warnings += writer.archive.warnings()
    return Report(
        tuple(outcomes), tuple(dict.fromkeys(warnings)), options.dry_run, out / layout.INDEX
    )


def _task(archive: Archive, day: date) -> Task:
    return Task(
        day,
        {kind: found for kind in DocumentKind if (found := archive.latest((day, kind)))},
        {kind: archive.next_revision((day, kind)) for kind in DocumentKind},
    )


class _Redoer:
    """Computes and renders, in any process. It writes nothing."""

    def __init__(
        self,
        folder: Path,
        read_options: ReadOptions | None,
        rules: Rules,
        options: Options,
        run_date: date,
    ) -> None:
        self._data = open_folder(folder, read_options)
        self._options = options
        self._schedule = Schedule(self._data, rules)
        self._press = Press(self._data, folder, rules, options, "reprocess", run_date)

    def __call__(self, task: Task) -> Redone:
        try:
            made = list(self._redo(task))
        except CndError as error:
            made = [Outcome.failure((task.day, None), error)]
        return Redone(task.day, made, [warning.en for warning in self._data.warnings])

    def _redo(self, task: Task) -> Iterator[Edition | Outcome]:
        due = {item.kind: item for item in self._schedule.on(task.day)}
        if DocumentKind.TUESDAY in task.previous:
            # A check that turns out normal needs no report, but readers need the correction.
            due.setdefault(DocumentKind.TUESDAY, Due(task.day, DocumentKind.TUESDAY, task.day))
        for kind in DocumentKind:
            previous = task.previous.get(kind)
            if kind in due:
                revision = task.next_revision[kind]
                yield self._press.edition(due[kind], revision, previous, self._is_worth_it)
            elif previous:
                yield self._not_due(previous)

    def _is_worth_it(self, manifest: Manifest, draft: Draft, differences: Differences) -> bool:
        problems = draft.document.problems
        if len(problems) > len(manifest.problems):
            raise MissingDataError(" ".join(problem.en for problem in problems))
        return bool(differences.figures) or self._options.asks_more_than(manifest)

    def _not_due(self, publication: Publication) -> Outcome:
        """Missing data is no ground for withdrawing what was published."""
        day = publication.name.day
        if doubt := self._schedule.doubt(day):
            return Outcome.failure(publication.name.key, MissingDataError(doubt))
        check = self._schedule.timeline.latest(day)
        reason = f"It is no longer due: the check of {check.day} gives {check.condition}"
        if self._schedule.timeline.in_risk_period(day):
            reason += ", in a risk period"
        elif publication.name.kind is DocumentKind.DAILY:
            reason += ", and no risk period is running"
        return replace(Outcome.of(publication, Status.WITHDRAWN), reason=f"{reason}.")


def _store(writer: Writer, redone: Redone) -> list[Outcome]:
    outcomes = [
        _noted(writer, made.store(writer) if isinstance(made, Edition) else made)
        for made in redone.made
    ]
    kinds = {outcome.kind for outcome in outcomes}
    if None not in kinds:
        for kind in (None, *DocumentKind):
            if kind not in kinds:
                writer.note(Note(date=redone.day, kind=kind, state="cleared"))
    return outcomes


def _noted(writer: Writer, outcome: Outcome) -> Outcome:
    """A failure is not noted: a mistyped span must leave no trace in an archive that only grows."""
    archive, day, kind = writer.archive, outcome.day, outcome.kind
    was_withdrawn = archive.note(outcome.key, "withdrawn") is not None
    if outcome.status is Status.WITHDRAWN:
        writer.note(Note(date=day, kind=kind, state="withdrawn", reason=outcome.reason))
        return replace(outcome, status=Status.UNCHANGED) if was_withdrawn else outcome
    if outcome.status is not Status.FAILED:
        writer.note(Note(date=day, kind=kind, state="cleared"))
        if was_withdrawn and outcome.status is Status.UNCHANGED:
            return replace(outcome, status=Status.REINSTATED, reason="It is due again.")
    elif standing := archive.latest(outcome.key):
        return replace(outcome, reason=f"Revision {standing.name.revision} stands.")
    return outcome

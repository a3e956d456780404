"""Does a span again, under corrected data or other rules, and says what changed.

Each day rests on the tables and orders before it, so one process computes the days in order.
The jobs draw the files, which is most of the work.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from cnd_cli.core.calendar import check_span, days, today
from cnd_cli.core.errors import CndError, MissingDataError, ServiceError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.core.rules import Rules
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish import correction
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.records import Manifest, Note, Words
from cnd_cli.publish.archive.writer import Writer, check_destination, writing
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.due import Due, Schedule
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.publish.report import Reprocessing
from cnd_cli.publish.revision.builder import PublishOptions, RevisionBuilder
from cnd_cli.publish.revision.draft import Draft
from cnd_cli.publish.revision.pending import PendingRevision, RenderedRevision, renderer
from cnd_cli.publish.site.update import draw_site
from cnd_cli.publish.unprinted_notes import unprinted_notes
from cnd_cli.translation.messages import joined, tr

Progress = Callable[[Iterable[date], int], Iterable[date]]


def reprocess(
    folder: Path,
    rules: Rules,
    out: Path,
    first: date,
    last: date,
    options: PublishOptions | None = None,
    read_options: ReadOptions | None = None,
    jobs: int = 1,
    progress: Progress = lambda span, total: span,
) -> Reprocessing:
    from cnd_cli.publish.processes import in_order

    check_span(first, last)
    options, span, outcomes = options or PublishOptions(), days(first, last), list[Outcome]()
    # A folder that cannot be read at all fails here, before an archive is started.
    data = open_folder(folder, read_options)
    schedule = Schedule(data, rules)
    check_destination(out, folder)
    with writing(out, options.dry_run, options.wait_s) as writer:
        builder = RevisionBuilder(
            writer.archive, data, folder, schedule, options, "reprocess", today(), first
        )
        reprocessor = _Reprocessor(writer, builder)
        made = (item for day in progress(span, len(span)) for item in reprocessor.redo(day))
        with in_order(renderer, made, 1 if options.dry_run else jobs) as results:
            for drawn in results:
                outcomes.append(
                    drawn.store(writer) if isinstance(drawn, RenderedRevision) else drawn
                )
                if outcomes[-1].key in reprocessor.sending and not outcomes[-1].is_new:
                    raise _not_sent(outcomes[-1])
        writer.remember(builder.computations.new)
        writer.finish(draw_site, options.style(writer.archive.style))
    notes = list(unprinted_notes(data, writer.archive, outcomes, (first, last)))
    warnings = (*data.warnings, *notes, *writer.archive.warnings(), *writer.warnings)
    return Reprocessing(tuple(outcomes), warnings, options.dry_run, out / layout.INDEX, first, last)


def _not_sent(outcome: Outcome) -> ServiceError:
    return ServiceError(
        "{document} could not be drawn, and the days after it rest on it. What was written "
        "stands. {problems}",
        document=outcome.label,
        problems=joined(outcome.problems),
    )


def _standing(outcome: Outcome, publication: Publication) -> Outcome:
    return replace(outcome, reason=tr("Revision {n} stands.", n=publication.name.revision))


class _Reprocessor:
    """Decides what becomes of each document. Its notes do not wait for the files."""

    def __init__(self, writer: Writer, builder: RevisionBuilder) -> None:
        self._writer = writer
        self._archive = writer.archive
        self._builder = builder
        self._schedule = builder.schedule
        # The new tables and orders, which later days are already computed from.
        self.sending: set[layout.Key] = set()

    def redo(self, day: date) -> list[PendingRevision | Outcome]:
        made: list[PendingRevision | Outcome] = []
        try:
            # What comes before an error is kept: later days may already rest on it.
            made.extend(self._of_day(day))
        except CndError as error:
            return [*made, Outcome.failure((day, None), error)]
        kinds = {
            item.manifest.kind if isinstance(item, PendingRevision) else item.kind for item in made
        }
        for key in ((day, kind) for kind in (None, *DocumentKind) if kind not in kinds):
            if not self._archive.note(key, "checked"):
                self._writer.clear(key)
        return made

    def _of_day(self, day: date) -> Iterator[PendingRevision | Outcome]:
        due = {item.kind: item for item in self._schedule.on(day)}
        previous = {kind: p for kind in DocumentKind if (p := self._archive.latest((day, kind)))}
        if DocumentKind.TUESDAY in previous:
            # A check that turns out normal needs no report, but readers need the correction.
            due.setdefault(DocumentKind.TUESDAY, Due(day, DocumentKind.TUESDAY, day))
        for kind in DocumentKind:
            if kind in due:
                made = self._builder.next_revision(
                    due[kind], previous.get(kind), self._should_replace
                )
                yield self._noted(made)
            elif kind in previous:
                yield self._not_due(previous[kind])
        if held := self._builder.holds.undue(day, [*due, *previous]):
            yield self._noted(held)

    def _should_replace(self, manifest: Manifest, draft: Draft, differences: Differences) -> bool:
        problems = draft.document.problems
        if len(problems) > len(manifest.problems):
            raise MissingDataError(joined(problems))
        return bool(differences.figures) or self._builder.options.asks_more_than(manifest)

    def _not_due(self, publication: Publication) -> Outcome:
        """Neither missing nor doubtful data is a ground for withdrawing what was published."""
        name, timeline = publication.name, self._schedule.timeline
        if (screened := self._builder.holds.of_state(name.day)).decisive:
            return _standing(Outcome.held(name.key, screened, name.revision), publication)
        if check := self._schedule.undecided(name.day):
            return _standing(Outcome.undecided(name.key, check), publication)
        reason = correction.no_longer_due(timeline, name.day, name.kind)
        if name.day < today() and (order := self._builder.order_sent(name.key)):
            reason = joined([reason, correction.order_stands(order)])
        outcome = replace(Outcome.of(publication, Status.WITHDRAWN), reason=reason)
        if self._archive.note(name.key, "withdrawn"):
            return replace(outcome, status=Status.UNCHANGED)
        self._writer.note(
            Note(
                date=name.day,
                kind=name.kind,
                state="withdrawn",
                reason=reason.en,
                reason_es=reason.es,
                public=Words.of(reason).public,
                since=today() if today() <= name.day else None,
            )
        )
        return outcome

    def _noted(self, made: PendingRevision | Outcome) -> PendingRevision | Outcome:
        """A failure is not noted: a mistyped span must leave no trace in the archive."""
        if isinstance(made, PendingRevision):
            self._writer.clear(made.manifest.name.key)
            if self._builder.send(made):
                self.sending.add(made.manifest.name.key)
            return made
        key, withdrawal = made.key, self._archive.note(made.key, "withdrawn")
        if made.status is Status.UNCHANGED:
            self._writer.clear(key)
            if withdrawal:
                return replace(made, status=Status.REINSTATED, reason=tr("It is due again."))
        elif standing := self._archive.latest(key):
            return _standing(made, standing)
        elif made.status is Status.HELD and made.day <= today():
            self._writer.note(self._archive.note(key, "held") or made.as_note(made.day))
        return made

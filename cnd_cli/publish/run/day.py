"""One day of a run: what is due and absent is published, or noted for later runs to try again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from cnd_cli.core.calendar import MONDAY, today, weekday_of
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import CndError, MissingDataError
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.records import Manifest
from cnd_cli.publish.archive.writer import Writer
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.due import Due
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import GAP_FAILS_FOR, Drift, Outcome, Status, lapsed
from cnd_cli.publish.revision.builder import RevisionBuilder
from cnd_cli.publish.revision.draft import Draft
from cnd_cli.publish.revision.pending import PendingRevision, render_revision
from cnd_cli.publish.run import catch_up
from cnd_cli.publish.run.drift import contradicted


def _is_provisional(publication: Publication) -> bool:
    manifest = publication.manifest
    if manifest is None:
        return False
    is_due = manifest.written_ahead and manifest.date <= today()
    return bool(manifest.problems) or manifest.is_rehearsal or is_due


def _is_better(manifest: Manifest, draft: Draft, differences: Differences) -> bool:
    if manifest.is_provisional and len(draft.document.problems) <= len(manifest.problems):
        return bool(differences.figures)
    if len(draft.document.problems) >= len(manifest.problems):
        return False
    if differences.moves_an_order:
        raise MissingDataError(
            "It can now be completed, but DATA no longer gives the order that it sent. Only "
            "`cnd reprocess` corrects: give it --from {day} --to {day}.",
            day=str(manifest.date),
        )
    return True


class DayPublisher:
    """Publishes one day after another for a run."""

    def __init__(
        self, writer: Writer, builder: RevisionBuilder, drifts: Sequence[Drift] = ()
    ) -> None:
        self._writer = writer
        self._archive = writer.archive
        self._builder = builder
        self._run_date = builder.run_date
        self._drifts = drifts
        self._gaps = dict(catch_up.gaps(writer.archive))
        # The doubts of the days gone through, whether or not anything was due.
        self.screened = Screened()

    def publish(self, day: date, is_new: bool, table_only: bool = False) -> list[Outcome]:
        """`is_new` is false for a day that an earlier run went through."""
        keys = [(day, kind) for kind in (None, *DocumentKind)]
        pending = [
            key for key in keys if (note := self._archive.notes.get(key)) and note.is_pending
        ]
        due: list[Due] = []
        try:
            due = [d for d in self._builder.schedule.on(day) if not d.is_second(self._archive)]
            found = list(self._outcomes(day, due, table_only))
        except CndError as error:
            found = [Outcome.failure((day, None), error)]
        else:
            for key in pending:
                if key not in [outcome.key for outcome in found]:
                    self._writer.clear(key)
        # A day that was settled is not made a gap by data that has since been taken away.
        doubted = {None, *(item.kind for item in due if item.problem)}
        known = pending or any(key in self._gaps for key in keys)
        settled = not (is_new or known or day == self._run_date)
        outcomes = [
            self._noted(outcome)
            for outcome in found
            if not (settled and outcome.status is Status.FAILED and outcome.kind in doubted)
        ]
        this_week = day >= weekday_of(self._run_date, MONDAY)
        return [outcome for outcome in outcomes if this_week or outcome.is_new or outcome.problems]

    def _outcomes(self, day: date, due: list[Due], table_only: bool) -> Iterator[Outcome]:
        if table_only:
            yield from (self._publish(d) for d in due if d.kind is DocumentKind.THERMAL_TABLE)
            return
        holds = self._builder.holds
        self.screened |= holds.of_day(day)
        yield from map(self._publish, due)
        held = holds.undue(day, [item.kind for item in due])
        if held and not self._archive.latest(held.key):
            yield held

    def _publish(self, due: Due) -> Outcome:
        rehearsed = self._archive.rehearsed(due.key) if self._run_date > today() else None
        previous = rehearsed or self._archive.latest(due.key)
        if previous and self._archive.note(due.key, "withdrawn"):
            return Outcome.of(previous, Status.WITHDRAWN)
        if previous and not _is_provisional(previous):
            return Outcome.of(previous, Status.UNCHANGED)
        is_final = previous and previous.manifest and not previous.manifest.is_provisional
        if previous and is_final and self._builder.cannot_complete(due, previous):
            return Outcome.of(previous, Status.UNCHANGED)
        made = self._builder.next_revision(due, previous, _is_better)
        if not isinstance(made, PendingRevision):
            return made
        if drift := contradicted(self._drifts, due, self._builder.schedule.timeline):
            self._gaps[due.key] = min(drift.since, self._gaps.get(due.key, drift.since))
            return Outcome.contradicting(due.key, drift)
        rendered = render_revision(made)
        if isinstance(rendered, Outcome):
            return rendered
        self._writer.clear(due.key)
        self._gaps.pop(due.key, None)
        self._builder.send(made)
        return rendered.store(self._writer)

    def _noted(self, outcome: Outcome) -> Outcome:
        """Remember what is pending, so that later runs try again. A gap lapses; a hold does not."""
        is_held = outcome.status is Status.HELD
        note = self._archive.note(outcome.key, "held") if is_held else None
        since = (note and note.since) or self._gaps.get(outcome.key, self._run_date)
        is_pending = is_held or outcome.status is Status.FAILED
        if is_pending and not self._archive.latest(outcome.key) and outcome.day <= today():
            self._writer.note(outcome.as_note(min(since, self._run_date, today())))
        if outcome.problems and not is_held and self._run_date - since >= GAP_FAILS_FOR:
            return replace(outcome, exit_code=0, reason=lapsed(since))
        return outcome

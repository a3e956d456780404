"""Publishes all that is due and absent. Correcting a whole publication is for reprocessing."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from cnd_cli.core.calendar import DAY, MONDAY, days, today, weekday_of
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError
from cnd_cli.core.rules import Rules
from cnd_cli.publish import catch_up
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import Manifest, Note, Span
from cnd_cli.publish.archive.writer import Writer, check_destination, writing
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.due import Due, Schedule
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome, Report, Status
from cnd_cli.publish.press import Draft, Edition, Options, Press
from cnd_cli.statute.check import Check
from cnd_cli.statute.timeline import Timeline

Progress = Callable[[Sequence[date]], Iterable[date]]


def run(
    data: Dataset,
    rules: Rules,
    out: Path,
    day: date,
    options: Options | None = None,
    folder: Path | None = None,
    progress: Progress = iter,
) -> Report:
    """The run of `day`, with the days missed since the last one. `folder` is that of `data`."""
    options, schedule, ahead = options or Options(), Schedule(data, rules), day > today()
    check_destination(out, folder)
    with writing(out, options.dry_run, options.wait_s) as writer:
        archive = writer.archive
        if not catch_up.earlier_spans(archive, day, ahead):
            first = _opening_day(schedule, day)
            writer.open_span(Span(first=first, last=first - DAY, ahead=ahead))
        spans = catch_up.earlier_spans(archive, day, ahead)
        span = catch_up.new_span(spans, day, ahead)
        new = set(days(span.first, span.last))
        visited = new | catch_up.days_to_revisit(archive, spans, day)
        desk = _Desk(writer, schedule, Press(data, folder, rules, options, "run", day), day)
        outcomes = [o for d in progress(sorted(visited)) for o in desk.settle(d, d in new)]
        writer.finish(options.style(archive.style), span if new else None)
    warnings = [*_run_warnings(archive, outcomes, options, day, visited), *archive.warnings()]
    return Report(tuple(outcomes), tuple(warnings), options.dry_run, out / layout.INDEX)


def publish_days(
    data: Dataset,
    rules: Rules,
    out: Path,
    chosen: Iterable[date],
    options: Options | None = None,
    folder: Path | None = None,
    progress: Progress = iter,
) -> Report:
    """What is due on these days and no others, each as if on its own day, so that none is late."""
    options, schedule, outcomes = options or Options(), Schedule(data, rules), list[Outcome]()
    check_destination(out, folder)
    with writing(out, options.dry_run, options.wait_s) as writer:
        for day in progress(sorted(set(chosen))):
            desk = _Desk(writer, schedule, Press(data, folder, rules, options, "run", day), day)
            outcomes += desk.settle(day, is_new=True)
        writer.finish(options.style(writer.archive.style))
    warnings = tuple(writer.archive.warnings())
    return Report(tuple(outcomes), warnings, options.dry_run, out / layout.INDEX)


def latest_check(data: Dataset, rules: Rules, day: date) -> Check | None:
    """For a run's summary. None where an input is bad, which the run's outcomes tell."""
    with suppress(CndError):
        return Timeline(data, rules).latest(day)
    return None


def _opening_day(schedule: Schedule, day: date) -> date:
    """The week's Monday, or the date of a monthly report whose term reaches into the week."""
    monday = weekday_of(day, MONDAY)
    # The run itself meets any such error again, and reports it.
    with suppress(CndError):
        if monday <= schedule.monthly_deadline(monday):
            return min(monday, schedule.monthly_day(monday) or monday)
    return monday


def _is_better(manifest: Manifest, draft: Draft, differences: Differences) -> bool:
    if manifest.written_ahead and len(draft.document.problems) <= len(manifest.problems):
        return bool(differences.figures)
    return len(draft.document.problems) < len(manifest.problems)


class _Desk:
    """Settles one day after another for the run dated `run_date`."""

    def __init__(self, writer: Writer, schedule: Schedule, press: Press, run_date: date) -> None:
        self._writer = writer
        self._archive = writer.archive
        self._schedule = schedule
        self._press = press
        self._run_date = run_date
        self._gaps = dict(catch_up.gaps(writer.archive))

    def settle(self, day: date, is_new: bool) -> list[Outcome]:
        """`is_new` is false for a day that an earlier run went through."""
        known = [key for key in self._gaps if key[0] == day]
        try:
            due = [item for item in self._schedule.on(day) if not self._is_second_monthly(item)]
        except CndError as error:
            due, found = [], [Outcome.failure((day, None), error)]
        else:
            found = [self._publish(item) for item in due]
            for key in set(known) - {(day, item.kind) for item in due}:
                if self._archive.note(key, "failed"):
                    self._writer.note(Note(date=day, kind=key[1], state="cleared"))
        # A day that was settled is not made a gap by data that has since been taken away.
        doubted = {None, *(item.kind for item in due if item.problem)}
        settled = not (is_new or known or day == self._run_date)
        outcomes = [
            self._noted(outcome)
            for outcome in found
            if not (settled and outcome.status is Status.FAILED and outcome.kind in doubted)
        ]
        this_week = day >= weekday_of(self._run_date, MONDAY)
        return [outcome for outcome in outcomes if this_week or outcome.is_new or outcome.problems]

    def _is_second_monthly(self, due: Due) -> bool:
        """Revised data can move the date of a month's report that is already out."""
        return due.kind is DocumentKind.MONTHLY and any(
            self._archive.latest(key) and not self._archive.note(key, "withdrawn")
            for other in days(due.day.replace(day=1), due.deadline)
            if other != due.day
            for key in [(other, due.kind)]
        )

    def _publish(self, due: Due) -> Outcome:
        key = (due.day, due.kind)
        previous = self._archive.latest(key)
        if previous and self._archive.note(key, "withdrawn"):
            return Outcome.of(previous, Status.WITHDRAWN)
        if previous and not _is_provisional(previous):
            return Outcome.of(previous, Status.UNCHANGED)
        made = self._press.edition(due, self._archive.next_revision(key), previous, _is_better)
        if isinstance(made, Edition):
            self._writer.note(Note(date=due.day, kind=due.kind, state="cleared"))
            self._gaps.pop(key, None)
            return made.store(self._writer)
        return made

    def _noted(self, outcome: Outcome) -> Outcome:
        """Remember a failure, so that later runs try again, and let an old gap pass."""
        since = self._gaps.get(outcome.key, self._run_date)
        unpublished = outcome.status is Status.FAILED and not self._archive.latest(outcome.key)
        if unpublished and outcome.day <= today():
            self._writer.note(outcome.as_note(min(since, self._run_date, today())))
        if outcome.problems and self._run_date - since >= catch_up.GAP_FAILS_FOR:
            reason = f"Known since {since}, so it no longer fails the run."
            return replace(outcome, exit_code=0, reason=reason)
        return outcome


def _is_provisional(publication: Publication) -> bool:
    manifest = publication.manifest
    if manifest is None:
        return False
    return bool(manifest.problems) or (manifest.written_ahead and manifest.date <= today())


def _run_warnings(
    archive: Archive, outcomes: Sequence[Outcome], options: Options, day: date, visited: set[date]
) -> Iterator[str]:
    if day > today():
        yield f"{day} is in the future. Runs at the true date will go through these days again."
    standing = (archive.latest(o.key) for o in outcomes if o.status is Status.UNCHANGED)
    if any(p and p.manifest and options.asks_more_than(p.manifest) for p in standing):
        yield (
            "What is already published keeps its language, issuer and formats. "
            "`cnd reprocess` with the same options issues it again."
        )
    left = sorted(gap for (gap, _), _ in catch_up.gaps(archive) if gap < day and gap not in visited)
    if left:
        yield (
            f"Old gaps, no longer retried: {len(left)}. Once DATA has what they lack, run "
            f"`cnd reprocess` with --from {left[0]} --to {left[-1]}."
        )

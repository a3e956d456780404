"""Publishes all that is due and absent. Correcting a whole publication is for reprocessing."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from cnd_cli.core.calendar import DAY, MONDAY, days, today, weekday_of
from cnd_cli.core.catalogue.weekly import VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError, InputError
from cnd_cli.core.rules import Rules
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.records import RunSpan
from cnd_cli.publish.archive.writer import Writer, check_destination, writing
from cnd_cli.publish.due import Schedule
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.publish.report import PublishReport
from cnd_cli.publish.revision.builder import PublishOptions, RevisionBuilder
from cnd_cli.publish.run import catch_up, drift_check, notices
from cnd_cli.publish.run.day import DayPublisher
from cnd_cli.publish.run.order_notices import note_orders
from cnd_cli.publish.run.report import RunReport
from cnd_cli.publish.site.update import draw_site
from cnd_cli.publish.unprinted_notes import unprinted_notes
from cnd_cli.statute.check import Check
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

Progress = Callable[[Sequence[date]], Iterable[date]]


def run(
    data: Dataset,
    rules: Rules,
    out: Path,
    day: date,
    options: PublishOptions | None = None,
    folder: Path | None = None,
    progress: Progress = iter,
) -> RunReport:
    """The run of `day`, with the days missed since the last one. `folder` is that of `data`."""
    options, schedule = options or PublishOptions(), Schedule(data, rules, day)
    check_destination(out, folder)
    with writing(out, options.dry_run, options.wait_s) as writer:
        builder = RevisionBuilder(writer.archive, data, folder, schedule, options, "run", day)
        return run_with(writer, builder, progress)


def run_with(writer: Writer, builder: RevisionBuilder, progress: Progress = iter) -> RunReport:
    """The same, on an archive that is already open."""
    archive, data, schedule, options = (
        writer.archive,
        builder.data,
        builder.schedule,
        builder.options,
    )
    day, ahead = builder.run_date, builder.run_date > today()
    writer.is_rehearsing = ahead and not writer.dry_run
    if ahead:
        builder.sent.add_rehearsals()
    if not catch_up.earlier_spans(archive, day, ahead):
        first = _opening_day(schedule, day)
        writer.open_span(RunSpan(first=first, last=first - DAY, ahead=ahead))
    spans = catch_up.earlier_spans(archive, day, ahead)
    span = catch_up.new_span(spans, day, ahead)
    new = set(days(span.first, span.last))
    visited = new | catch_up.days_to_revisit(archive, spans, day)
    opened_on = min(earlier.first for earlier in spans)
    tables = _lone_tables(archive, schedule, opened_on, visited, opened_on in new)
    drift = drift_check.check_drift(writer, builder, day, visited)
    publisher = DayPublisher(writer, builder, drift.drifts)
    outcomes = [
        outcome
        for d in progress(sorted(visited | tables))
        for outcome in publisher.publish(d, d in new or d in tables, d in tables)
    ]
    outcomes = drift.joined(outcomes)
    drift_check.note_latest_check(writer, builder, day)
    screened = builder.holds.of_state(day)
    told, news = notices.tell(writer, builder, screened | publisher.screened, outcomes)
    check = _latest_check(schedule, day)
    standing = notices.standing_notes(writer, check, day)
    orders = note_orders(writer, builder)
    writer.remember(builder.computations.new)
    writer.finish(draw_site, options.style(archive.style), span if new else None)
    warnings = (
        *filter(None, [drift.moved_warning]),
        *_run_warnings(archive, outcomes, options, day, visited),
        *unprinted_notes(
            data,
            archive,
            outcomes,
            (date.min, day),
            lambda dated: drift_check.reprocess_command(builder, archive, dated, dated),
        ),
        *archive.warnings(),
        *writer.warnings,
        *told,
    )
    report = RunReport(
        tuple(outcomes),
        warnings,
        options.dry_run,
        archive.root / layout.INDEX,
        day=day,
        check=check,
        drifts=drift.drifts,
        remedy=drift.remedy,
        screened=screened,
        moved=drift.moved,
        moved_warning=drift.moved_warning,
        news=news,
        orders=orders,
        standing=standing,
    )
    # Else a DATA that was emptied or not mounted would pass until the next Tuesday.
    if not report.exit_code and report.check and report.check.problem and not data.has(VOLUME_GWH):
        error = InputError(
            "{folder} has no {series}. `cnd check` shows what it holds.",
            folder=builder.folder or "DATA",
            series=VOLUME_GWH.name,
        )
        return replace(report, error=error)
    return report


def publish_days(
    data: Dataset,
    rules: Rules,
    out: Path,
    chosen: Iterable[date],
    options: PublishOptions | None = None,
    folder: Path | None = None,
    progress: Progress = iter,
) -> PublishReport:
    """What is due on these days, with the tables that their orders follow. None is late."""
    options, schedule, outcomes = (
        options or PublishOptions(),
        Schedule(data, rules),
        list[Outcome](),
    )
    whole = set(chosen)
    tables = {dated for day in whole if (dated := schedule.ruling_table(day))}
    check_destination(out, folder)
    with writing(out, options.dry_run, options.wait_s) as writer:
        for day in progress(sorted(whole | tables)):
            builder = RevisionBuilder(writer.archive, data, folder, schedule, options, "run", day)
            outcomes += DayPublisher(writer, builder).publish(day, True, day not in whole)
            writer.remember(builder.computations.new)
        writer.finish(draw_site, options.style(writer.archive.style))
    warnings = (*writer.archive.warnings(), *writer.warnings)
    return PublishReport(tuple(outcomes), warnings, options.dry_run, out / layout.INDEX)


def _latest_check(schedule: Schedule, day: date) -> Check | None:
    with suppress(CndError):
        return schedule.timeline.latest(day)
    return None


def _opening_day(schedule: Schedule, day: date) -> date:
    """The week's Monday, or the date of a monthly report whose term reaches into the week."""
    monday = weekday_of(day, MONDAY)
    # The run itself meets any such error again, and reports it.
    with suppress(CndError):
        if monday <= schedule.monthly_deadline(monday):
            return min(monday, schedule.monthly_day(monday) or monday)
    return monday


def _lone_tables(
    archive: Archive, schedule: Schedule, opened_on: date, visited: set[date], is_first: bool
) -> set[date]:
    """The date of the table that rules the first run's week. Nothing else of that day is owed."""
    pending = (key for key, _ in (*catch_up.gaps(archive), *catch_up.holds(archive)))
    found = set(visited)
    with suppress(CndError):
        if is_first and (dated := schedule.ruling_table(opened_on)):
            found.add(dated)
    owed = {day for day, kind in pending if kind is not DocumentKind.THERMAL_TABLE}
    return {day for day in found if day < opened_on and day not in owed}


def _run_warnings(
    archive: Archive,
    outcomes: Sequence[Outcome],
    options: PublishOptions,
    day: date,
    visited: set[date],
) -> Iterator[Text]:
    if day > today():
        yield tr(
            "{day} is in the future, so this run is a rehearsal. What it writes binds nothing and "
            "is not mailed: runs at the true date will publish these days.",
            day=day,
        )
    standing = (archive.latest(o.key) for o in outcomes if o.status is Status.UNCHANGED)
    if any(p and p.manifest and options.asks_more_than(p.manifest) for p in standing):
        yield tr(
            "What is already published keeps its language, issuer and formats. "
            "`cnd reprocess` with the same options issues it again."
        )
    left = sorted(gap for (gap, _), _ in catch_up.gaps(archive) if gap < day and gap not in visited)
    if left:
        yield tr(
            "Old gaps, no longer retried: {count}. Once DATA has what they lack, run "
            "`cnd reprocess` with --from {first} --to {last}.",
            count=len(left),
            first=str(left[0]),
            last=str(left[-1]),
        )

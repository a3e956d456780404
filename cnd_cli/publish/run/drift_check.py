"""Whether DATA still gives what was published. A run notes drift, and says how to correct it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from cnd_cli.core.calendar import DAY, WEEK, days, today
from cnd_cli.core.errors import CndError
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.check_history import latest_check
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import Note
from cnd_cli.publish.archive.writer import Writer
from cnd_cli.publish.due import report_kind
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Drift, Outcome
from cnd_cli.publish.revision.builder import RevisionBuilder
from cnd_cli.publish.run.catch_up import LOOK_BACK
from cnd_cli.publish.run.drift import DriftFinder, check_state
from cnd_cli.publish.run.suggested_commands import Commands, command_line
from cnd_cli.translation.messages import days_text, tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class DriftCheck:
    drifts: tuple[Drift, ...]
    # Publications that only a doubted value contradicts: there is nothing to correct yet.
    held: tuple[Outcome, ...]
    # The command that corrects them all, if DATA is right.
    remedy: str
    # The dates of those with the same conditions, and other figures.
    moved: tuple[date, ...]
    moved_warning: Text | None

    def joined(self, outcomes: Sequence[Outcome]) -> list[Outcome]:
        by_key = {outcome.key: outcome for outcome in (*outcomes, *self.held)}
        return [by_key[key] for key in sorted(by_key, key=layout.key_order)]


def _watched(archive: Archive, dated: Iterable[date], day: date) -> list[Publication]:
    """The publications of these days, the latest check's, and those that have drifted before."""
    keys: set[layout.Key] = {(d, kind) for d in dated for kind in DocumentKind}
    keys |= {note.key for note in archive.noted("drifted")}
    if (archived := latest_check(archive)) and archived.publication:
        keys.add(archived.publication.name.key)
    standing = (archive.standing(key) for key in sorted(keys, key=layout.key_order))
    return [
        found
        for found in standing
        if found and found.manifest and found.name.day <= day and not found.manifest.written_ahead
    ]


def reprocess_command(builder: RevisionBuilder, archive: Archive, first: date, last: date) -> str:
    given = builder.options
    commands = Commands(last, builder.folder, archive.root, given.settings, given.repeated)
    return command_line(commands.reprocess(first, last))


def check_drift(
    writer: Writer, builder: RevisionBuilder, day: date, visited: set[date]
) -> DriftCheck:
    archive, recent = writer.archive, days(day - LOOK_BACK, day)
    # A document that is still to be written may contradict one of the week before it.
    near = {d - DAY * back for d in visited for back in range(WEEK.days + 1)}
    comparer = DriftFinder(archive, builder.data, builder.schedule.rules, builder.schedule)
    compared = comparer.conditions(_watched(archive, {*recent, *near}, day), day)
    drifts, held = [], []
    for drift in compared.drifts:
        screened = builder.holds.of_state(drift.was.date)
        if screened.decisive:
            held.append(Outcome.held(drift.name.key, screened, drift.name.revision))
        else:
            drifts.append(drift)
        if day <= today():
            writer.note(drift.as_note(is_doubted=bool(screened.decisive)))
    moved = tuple(
        found.name.day
        for found in _watched(archive, recent, day)
        if found in compared.agreeing
        and builder.options.recheck != "none"
        and comparer.figures_changed(found, builder.computations)
    )
    for found in compared.agreeing:
        if archive.note(found.name.key, "drifted"):
            writer.clear(found.name.key)
    warning = tr(
        "DATA now gives other figures for {count} of the publications of {days}, and the same "
        "conditions. What was sent stands. To correct them: {command}",
        count=len(moved),
        days=days_text(moved),
        command=reprocess_command(
            builder, archive, min(moved, default=day), max(moved, default=day)
        ),
    )
    first = min((drift.name.day for drift in compared.drifts), default=None)
    remedy = reprocess_command(builder, archive, first, day) if first else ""
    return DriftCheck(tuple(drifts), tuple(held), remedy, moved, warning if moved else None)


def note_latest_check(writer: Writer, builder: RevisionBuilder, day: date) -> None:
    """A check with no report, such as one under rationing, must not leave the front page stale."""
    timeline, shown = builder.schedule.timeline, latest_check(writer.archive)
    if shown is None or day > today():
        return
    with suppress(CndError):
        now, was = check_state(timeline, timeline.latest(day).day), shown.check
        is_later = now.date > was.date or (
            now.date == was.date and shown.note is not None and shown.note.state == "checked"
        )
        has_left = (now.condition, now.risk_period) != (was.condition, was.risk_period)
        is_unreported = writer.archive.latest((now.date, report_kind(now.date))) is None
        is_sure = now.condition and not builder.holds.of_state(day).decisive
        if is_later and has_left and is_unreported and is_sure:
            writer.note(Note(date=now.date, kind=None, state="checked", check=now))

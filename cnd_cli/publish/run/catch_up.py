"""Which days a run goes through, from what the archive remembers of earlier runs."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.layout import Key
from cnd_cli.publish.archive.records import RunSpan

# A decision is often recorded after its date, and makes documents due on days already passed.
LOOK_BACK = timedelta(days=14)
GAP_RETRIED_FOR = timedelta(days=92)
# A mistyped year must not be taken for decades of missed runs.
LONGEST_CATCH_UP_AHEAD = timedelta(days=35)


def earlier_spans(archive: Archive, day: date, ahead: bool) -> list[RunSpan]:
    """Those that count for a run dated `day`. `ahead` is true where that is a future date."""
    return [span for span in archive.spans if span.first <= day and (ahead or not span.ahead)]


def new_span(spans: Sequence[RunSpan], day: date, ahead: bool) -> RunSpan:
    """The days since the last run, up to `day`: none, if a run has been there."""
    first = min(day, max(span.last for span in spans)) + DAY
    if ahead:
        first = max(first, day - LONGEST_CATCH_UP_AHEAD)
    return RunSpan(first=first, last=day, ahead=ahead)


def gaps(archive: Archive) -> Iterator[tuple[Key, date]]:
    """Each document that failed or is incomplete, and the date of the run that first found so."""
    for note in archive.notes.values():
        if note.state == "failed":
            yield note.key, note.since or note.date
    for found in archive.notable:
        key, manifest = found.name.key, found.manifest
        if manifest and manifest.problems and archive.standing(key) is found:
            yield key, manifest.run_date if manifest.written_by == "run" else manifest.date


def holds(archive: Archive) -> Iterator[tuple[Key, date]]:
    """Each document that a doubt holds back, and since when. However old, it is tried again."""
    return ((note.key, note.since or note.date) for note in archive.noted("held"))


def days_to_revisit(archive: Archive, spans: Sequence[RunSpan], day: date) -> set[date]:
    recent = set(days(day - LOOK_BACK, day))
    retried = {gap for (gap, _), since in gaps(archive) if day - since <= GAP_RETRIED_FOR}
    if held := {dated for (dated, _), _ in holds(archive)}:
        # The true value may make anything due, from the eve of a risk period on.
        recent |= set(days(min(held) - WEEK, day))
        retried |= held
    # Once a check is decided, more may turn out to have been due in the week after it.
    following = {later for gap in retried for later in days(gap, gap + WEEK)}
    passed = {d for d in recent | following if any(s.first <= d <= s.last for s in spans)}
    return {revisited for revisited in passed | retried if revisited <= day}

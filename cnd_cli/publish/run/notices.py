"""What the operator of a scheduled run must hear once, even under --quiet."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from cnd_cli.core.calendar import WEEK, days, today
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.fault import Fault, first_few
from cnd_cli.publish.archive.records import sha256
from cnd_cli.publish.archive.writer import Writer
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.publish.revision.builder import RevisionBuilder
from cnd_cli.senda.deadlines import coming_deadlines
from cnd_cli.statute.check import Check
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, unique

# A deadline is told when it comes into view, and once more when it is this near.
_LAST_CALL_DAYS = 2
_MOST_BAD_ROWS = 5
_LINE = re.compile(r"lines? \d+")


def _doubts(screened: Screened, outcomes: Sequence[Outcome]) -> Iterator[tuple[str, Text]]:
    """A doubt that holds something back is in the error of every run."""
    holding = {d.key for o in outcomes if o.status is Status.HELD for d in o.screened.decisive}
    every = Screened.of([*screened.doubts, *(d for o in outcomes for d in o.screened.doubts)])
    for doubt in every.doubts:
        if doubt.key not in holding:
            value = doubt.value if isinstance(doubt.value, str) else f"{doubt.value.normalize():f}"
            # A value may be a user's text of any length, and the journal may be served.
            yield f"{doubt.series} {doubt.day} {sha256(ascii(value).encode())[:12]}", doubt.text


def _deadlines(builder: RevisionBuilder, day: date) -> Iterator[tuple[str, Text]]:
    for deadline in coming_deadlines(builder.data, builder.schedule.rules, day):
        call = "last" if deadline.days_left <= _LAST_CALL_DAYS else "first"
        yield f"senda {deadline.article} {deadline.day} {call}", deadline.text


def bad_rows(data: Dataset) -> list[Fault]:
    """Of the tables that have been read so far."""
    return [fault for table in CATALOGUE.values() for fault in data.provider.faults(table)]


def standing_notes(writer: Writer, check: Check | None, day: date) -> tuple[Text, ...]:
    """The check's notes that were told for it or the week before. One that returns is news."""
    if check is None:
        return ()
    standing = []
    for note in check.notes:
        subject = "note " + sha256(ascii(note.en).encode())[:12]
        if any(f"{subject} {d}" in writer.archive.told for d in days(check.day - WEEK, check.day)):
            standing.append(note)
        if day <= today():
            writer.tell(f"{subject} {check.day}")
    return tuple(standing)


def tell(
    writer: Writer, builder: RevisionBuilder, screened: Screened, outcomes: Sequence[Outcome]
) -> tuple[tuple[Text, ...], tuple[Text, ...]]:
    """The doubts and deadlines; and those of them, and of the bad rows, that are news."""

    def is_news(subject: str) -> bool:
        is_told = subject in writer.archive.told
        if builder.run_date <= today():
            writer.tell(subject)
        return not is_told

    notices = dict([*_doubts(screened, outcomes), *_deadlines(builder, builder.run_date)])
    news = [text for subject, text in notices.items() if is_news(subject)]
    # A bad row is the same one after lines are added above it.
    rows = [
        fault
        for fault in bad_rows(builder.data)
        if is_news("row " + sha256(_LINE.sub("", ascii(fault.message)).encode())[:12])
    ]
    # A run that fails prints all the warnings about files.
    if not any(outcome.exit_code for outcome in outcomes):
        news += (
            tr("{error} Only a result that reads it is stopped.", error=error)
            for error in first_few(rows, _MOST_BAD_ROWS)
        )
    return unique(notices.values()), unique(news)

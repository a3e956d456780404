"""What the operator of a scheduled run must hear once, even under --quiet."""

from collections.abc import Iterator, Sequence
from datetime import date

from cnd_cli.core.calendar import today
from cnd_cli.core.doubt import Screened
from cnd_cli.core.text import Text
from cnd_cli.publish.archive.records import sha256
from cnd_cli.publish.archive.writer import Writer
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.publish.press import Press
from cnd_cli.storage.senda.deadlines import coming_deadlines

# A deadline is told when it comes into view, and once more when it is this near.
_LAST_CALL_DAYS = 2


def _doubts(screened: Screened, outcomes: Sequence[Outcome]) -> Iterator[tuple[str, Text]]:
    """A doubt that holds something back is in the error of every run."""
    holding = {d.key for o in outcomes if o.status is Status.HELD for d in o.screened.decisive}
    every = Screened.of([*screened.doubts, *(d for o in outcomes for d in o.screened.doubts)])
    for doubt in every.doubts:
        if doubt.key not in holding:
            value = doubt.value if isinstance(doubt.value, str) else f"{doubt.value.normalize():f}"
            # A value may be a user's text of any length, and the journal may be served.
            yield f"{doubt.series} {doubt.day} {sha256(ascii(value).encode())[:12]}", doubt.text


def _deadlines(press: Press, day: date) -> Iterator[tuple[str, Text]]:
    for deadline in coming_deadlines(press.data, press.schedule.rules, day):
        call = "last" if deadline.days_left <= _LAST_CALL_DAYS else "first"
        yield f"senda {deadline.article} {deadline.day} {call}", deadline.text


def tell(
    writer: Writer, press: Press, day: date, screened: Screened, outcomes: Sequence[Outcome]
) -> dict[Text, bool]:
    """Each notice, and whether it is news. The journal remembers those that are."""
    notices = {}
    for subject, text in (*_doubts(screened, outcomes), *_deadlines(press, day)):
        notices[text] = subject not in writer.archive.told
        if day <= today():
            writer.tell(subject)
    return notices

"""Starts and ends as instants. An end that is a bare date includes its day."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.messages import tr
from cnd_cli.core.text import Text
from cnd_cli.extracts.tabular.dates import in_colombia

Moments = Sequence[date | None]


def instant(moment: date | None) -> datetime | None:
    if moment is None or isinstance(moment, datetime):
        return moment and in_colombia(moment)
    return datetime.combine(moment, time())


def closed(
    starts: Moments, ends: Moments, end_cells: Sequence[Any], doubt: Callable[[Text], None]
) -> tuple[list[datetime | None], list[datetime | None]]:
    """`doubt` is given what to say of the column of ends."""
    timed = [moment for moment in (*starts, *ends) if isinstance(moment, datetime)]
    if all(m.time() == time() for m in timed) and any(instant(m) != _label(m) for m in timed):
        # Programs put dates in UTC. Moved to Colombia, each would fall on its eve.
        starts, ends = list(map(_label, starts)), list(map(_label, ends))
        doubt(tr("and the start are all at 00:00 in a foreign zone, and are read as local dates."))
    firsts = list(map(instant, starts))
    has_times = any(i.time() != time() for i in (*firsts, *map(instant, ends)) if i)
    rows = zip(end_cells, firsts, ends, strict=True)
    return firsts, [_end(has_times, cell, start, end, doubt) for cell, start, end in rows]


def _label(moment: date | None) -> date | None:
    return moment.replace(tzinfo=None) if isinstance(moment, datetime) else moment


def _end(
    has_times: bool,
    cell: Any,
    start: datetime | None,
    end: date | None,
    doubt: Callable[[Text], None],
) -> datetime | None:
    last = instant(end)
    if last is None or last.time() != time():
        return last
    starts_at_midnight = start is None or start.time() == time()
    if isinstance(cell, str):
        whole_day = not isinstance(end, datetime) or last == start
        in_doubt = isinstance(end, datetime) and starts_at_midnight and "24:" not in cell
    elif isinstance(cell, datetime) and has_times:
        # Among timestamps that hold times of day, midnight is one more.
        whole_day, in_doubt = last == start, starts_at_midnight
    else:
        # A workbook or a timestamp stores a date and its midnight alike.
        whole_day = starts_at_midnight
        in_doubt = isinstance(cell, datetime) or not starts_at_midnight
    if in_doubt:
        reading = tr("that whole day") if whole_day else tr("the start of that day")
        doubt(
            tr(
                "at 00:00 is read as {reading}. To leave no doubt, write a bare date as text, or "
                "a time such as 23:59.",
                reading=reading,
            )
        )
    return last + DAY if whole_day else last

"""The checks that DATA reaches."""

from collections.abc import Sequence
from datetime import date

from cnd_cli.core.calendar import DAY, FRIDAY, MONDAY, TUESDAY, WEEK, days, weekday_of
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, SENDA, VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.statute.check import Check
from cnd_cli.statute.reservoir_index import period_end, previous_check
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

_LEVEL_SERIES = (VOLUME_GWH, CAPACITY_GWH, SENDA)


def covered_span(data: Dataset) -> tuple[date, date]:
    """The first and last check days whose level the volume, capacity and senda all reach."""
    firsts, lasts = [], []
    for series in _LEVEL_SERIES:
        first, last = data.first_day(series), data.last_day(series)
        if first is None or last is None:
            raise MissingDataError(
                "DATA has no rows of {series}, which every check needs. `cnd check DATA` shows "
                "what was read.",
                series=series.name,
            )
        firsts.append(first)
        lasts.append(last)
    start, end = max(firsts), min(lasts)
    weekdays = (TUESDAY, FRIDAY)
    near = [day for day in days(start, end + WEEK) if day.weekday() in weekdays]
    covered = [day for day in near if start <= period_end(day) <= end]
    tuesdays = [day for day in covered if day.weekday() == TUESDAY]
    if not tuesdays:
        raise MissingDataError(
            "{volume}, {capacity} and {senda} share no Sunday, so there is no check to make. `cnd "
            "check DATA` shows the dates of each.",
            volume=VOLUME_GWH.name,
            capacity=CAPACITY_GWH.name,
            senda=SENDA.name,
        )
    return tuesdays[0], covered[-1]


def coverage_advice(data: Dataset, check_day: date) -> Text | None:
    """For a check that lacks data: whether it is the date, or the folder, that is wrong."""
    try:
        first, last = covered_span(data)
    except InputError as error:
        return error.text
    if first <= check_day <= last:
        return None
    return tr(
        "DATA covers the checks from {first} to {last}. Choose one with --date, or add data.",
        first=first,
        last=last,
    )


def left_out(
    data: Dataset, found: Sequence[Check], kept: Sequence[Check], open_start: bool, open_end: bool
) -> tuple[Text, ...]:
    """The days with a volume that a replay's default start and end pass over."""
    if not kept:
        return ()
    texts = []
    first, last = kept[0].day, kept[-1].day
    if (
        open_start
        and (earliest := data.first_day(VOLUME_GWH))
        and earliest <= period_end(previous_check(first))
    ):
        starts = {series.name: data.first_day(series) or earliest for series in _LEVEL_SERIES}
        why = [
            tr("{name} starts on {day}", name=name, day=day)
            for name, day in starts.items()
            if day > earliest
        ]
        why += _undecided([check for check in found if check.day < first])
        texts.append(_left_out(earliest, first - DAY, why, f"--from {earliest}"))
    if open_end and (latest := data.last_day(VOLUME_GWH)):
        ends = {series.name: data.last_day(series) or latest for series in _LEVEL_SERIES}
        why = [
            tr("{name} ends on {day}", name=name, day=day)
            for name, day in ends.items()
            if day < weekday_of(latest + DAY, MONDAY) - DAY
        ]
        why += _undecided([check for check in found if check.day > last])
        end = max(found[-1].day, weekday_of(latest + DAY, TUESDAY))
        texts += [_left_out(last + DAY, end, why, f"--to {end}")] if why else []
    return tuple(texts)


def _undecided(checks: Sequence[Check]) -> list[Text]:
    names = ", ".join(dict.fromkeys(gap.label for check in checks for gap in check.missing))
    text = tr("the checks next to the span lack {names}", names=names)
    return [text] if checks else []


def _left_out(first: date, last: date, why: Sequence[Text], option: str) -> Text:
    return tr(
        "{first} to {last} is left out, since {causes}. Give {option} to include it.",
        first=first,
        last=last,
        causes=joined(why, tr(" and ")),
        option=option,
    )

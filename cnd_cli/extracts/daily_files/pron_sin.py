"""PRON_SIN, a week's demand forecast: rows of `MC-SIN`, the period, and Monday to Sunday in MW."""

import re
from datetime import date
from decimal import Decimal
from functools import lru_cache

from cnd_cli.core.calendar import MONDAY, PERIODS, week_days
from cnd_cli.core.catalogue.market import HOURLY_DEMAND, HourlyDemand
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.extracts.daily_files.lines import Line, lines, report_unread, start_of
from cnd_cli.extracts.daily_files.names import day_of, is_text, name_pattern
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import DailySupply, Reading
from cnd_cli.translation.messages import tr, trc
from cnd_cli.translation.text import quoted

NAME = name_pattern("PRON[_ -]?SIN")
_FIRST_ROW = re.compile(r'\s*"?MC-SIN"?\s*[,;\t|]\s*"?\d')
_SYSTEM = "mcsin"
_WEEKDAYS = (
    trc("weekday", "Monday"),
    trc("weekday", "Tuesday"),
    trc("weekday", "Wednesday"),
    trc("weekday", "Thursday"),
    trc("weekday", "Friday"),
    trc("weekday", "Saturday"),
    trc("weekday", "Sunday"),
)
_MOST_MW = 1e5


def recognise(file: DataFile) -> Reading | None:
    """By its name and folder, which are those of its Monday."""
    named = NAME.match(file.path.stem)
    if named is None:
        if _FIRST_ROW.match(start_of(file)):
            raise InputError(
                "{file}: this is a PRON_SIN, which has no date inside. Save it as "
                "YYYY-MM/PRON_SINmmdd.txt, by its Monday.",
                file=file.name,
            )
        return None
    if not is_text(file):
        return None
    monday = day_of(file, named, tr("a PRON_SIN"))
    if monday.weekday() != MONDAY:
        raise InputError(
            "{file}: a PRON_SIN is named for its Monday, but {monday} is a {weekday}. Check its "
            "name, and its folder's year.",
            file=file.name,
            monday=monday,
            weekday=_WEEKDAYS[monday.weekday()],
        )
    week = week_days(monday)
    # Second best, so that a forecast that the user typed in demanda_horaria stands.
    supply = DailySupply(HOURLY_DEMAND, lambda _: week, lambda _, day: _demand(file, day), True)
    return Reading(
        tr("XM's demand forecast (PRON_SIN) for {first} to {last}", first=week[0], last=week[-1]),
        [supply],
    )


@lru_cache(maxsize=2)
def _periods(file: DataFile) -> dict[int, tuple[list[Decimal], Line]]:
    rows: dict[int, tuple[list[Decimal], Line]] = {}
    for line in lines(file):
        if fold(line.cells[0]) != _SYSTEM:
            report_unread(file, line)
            continue
        period, week_mw = _period(line), line.numbers(2, len(_WEEKDAYS), _MOST_MW, 1, _WEEKDAYS)
        first_mw, first = rows.setdefault(period, (week_mw, line))
        if first_mw != week_mw:
            raise InputError(
                "{where}: a second row of period {period}, which differs from that of line "
                "{line}. Keep one week to a file.",
                where=line.source,
                period=period,
                line=first.source.line,
            )
    if missing := [str(period) for period in PERIODS if period not in rows]:
        raise InputError(
            "{file}: this PRON_SIN has no MC-SIN row for periods {names}. The file may be cut "
            "short or edited: download it again.",
            file=file.name,
            names=", ".join(missing),
        )
    return rows


def _demand(file: DataFile, day: date) -> list[HourlyDemand]:
    return [
        HourlyDemand(day, period, week_mw[day.weekday()], line.source)
        for period, (week_mw, line) in sorted(_periods(file).items())
    ]


def _period(line: Line) -> int:
    cell = "".join(line.cells[1:2])
    found = re.fullmatch(r"(\d\d?)([.,]0+)?", cell, re.ASCII)
    if found is None or int(found[1]) not in PERIODS:
        raise InputError(
            "{where}: the period is {value}, and must be from 1 to 24. Mend it, or download the "
            "file again.",
            where=line.source,
            value=quoted(cell),
        )
    return int(found[1])

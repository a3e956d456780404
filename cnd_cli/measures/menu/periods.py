"""Which menu an assignment can take, and from when (arts. 1 and 2)."""

import re
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from cnd_cli.core.calendar import FIRST_DAY, LAST_DAY, month_start
from cnd_cli.core.catalogue.measures.menu import Assignment
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

MONTHS = 12


class Menu(StrEnum):
    SHORT = "corto"
    LONG = "largo"


MENU_NAMES = {Menu.SHORT: tr("short menu"), Menu.LONG: tr("long menu")}


class AssignmentSpan(NamedTuple):
    """An assignment's first and last periods, each by the year in which it starts."""

    first: int
    last: int


def period_year(text: str) -> int:
    """2025 from '2025-2026' or '2025/26'. Raises ValueError."""
    found = re.fullmatch(r"([0-9]{4})\s*[-/–]\s*([0-9]{4}|[0-9]{2})", text.strip())
    if not found or not str(int(found[1]) + 1).endswith(found[2]):
        raise ValueError(tr("write two years in a row, such as 2025-2026"))
    if not FIRST_DAY.year <= int(found[1]) < LAST_DAY.year:
        raise ValueError(
            tr(
                "the year must be from {first} to {last}",
                first=FIRST_DAY.year,
                last=LAST_DAY.year - 1,
            )
        )
    return int(found[1])


def span_of(row: Assignment) -> AssignmentSpan:
    years = []
    for text in (row.first_period, row.last_period or row.first_period):
        try:
            years.append(period_year(text))
        except ValueError as error:
            raise InputError(
                "{source}: {text} is not a period: {error}.",
                source=row.source,
                text=quoted(text),
                error=error,
            ) from None
    if years[1] < years[0]:
        raise InputError(
            "{source}: Periodo_Final {last_period} is before Periodo_Inicial {first_period}. Swap "
            "them.",
            source=row.source,
            last_period=row.last_period,
            first_period=row.first_period,
        )
    return AssignmentSpan(*years)


def period_start(rules: Rules, day: date, year: int) -> date:
    return date(year, rules.integer("menu.period_first_month", day), 1)


def oef_months(rules: Rules, day: date) -> list[date]:
    """The months whose OEF weigh the payments of article 3."""
    first = period_start(rules, day, rules.integer("menu.oef_period", day))
    return [month_start(first, n) for n in range(MONTHS)]


def menu_for(span: AssignmentSpan, rules: Rules, day: date) -> Menu | None:
    """Long for OEF that start late enough; short for any others that reach its periods."""
    if span.first >= rules.integer("menu.long_first_period", day):
        return Menu.LONG
    return Menu.SHORT if span.last >= rules.integer("menu.short_first_period", day) else None


def start_date(span: AssignmentSpan, accepted_on: date, rules: Rules, day: date) -> date | None:
    """The month after the confirmation, or the OEF's own start if later. None if they are over."""
    start = max(month_start(accepted_on, 1), period_start(rules, day, span.first))
    return start if start < period_start(rules, day, span.last + 1) else None

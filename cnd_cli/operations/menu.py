"""`menu`: the transition menu, for one assignment or a table of them."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from cnd_cli.core.catalogue.measures.menu import (
    ASSIGNMENTS,
    MONTHLY_OEF,
    REPLIES,
    Assignment,
    Reply,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Source
from cnd_cli.extracts.folder import read_table
from cnd_cli.extracts.monthly_oef import read_monthly_oef
from cnd_cli.measures.menu.periods import AssignmentSpan, Menu, menu_for, oef_months, period_year
from cnd_cli.measures.menu.quote import Calculation, MenuResult, charge_only, transition_menu
from cnd_cli.operations.measures import Measured
from cnd_cli.translation.text import quoted


class SingleAssignment(NamedTuple):
    """One assignment, given by options in place of DATA."""

    charge_usd_mwh: Decimal | None = None
    scarcity_cop_kwh: Decimal | None = None
    period: str | None = None
    accepted_on: date | None = None

    @property
    def is_given(self) -> bool:
        return self != SingleAssignment()


def menu(
    data: Dataset | Path | None,
    rules: Rules,
    day: date,
    single: SingleAssignment,
    *,
    lower_cop_kwh: Decimal,
    trm: Decimal,
    oef: Path | None,
    in_force: date | None,
    short_notice: date | None,
    long_notice: date | None,
    read_options: ReadOptions,
    explain: bool,
) -> Measured[MenuResult]:
    """A path is one file of assignments."""
    if not trm:
        raise UsageError("--trm is 0, and must be above zero: prices in COP are divided by it.")
    if in_force is None and (single.accepted_on or short_notice or long_notice):
        raise UsageError("The deadlines run from the entry into force. Give it with --in-force.")
    if data and single.is_given:
        raise UsageError(
            "DATA has its own assignments and replies. Leave out either DATA, or "
            "--charge-usd-mwh, --scarcity-cop-kwh, --period and --accepted-on."
        )
    months, doubts = (
        read_monthly_oef(oef, oef_months(rules, day), read_options) if oef else (None, [])
    )
    notices = {Menu.SHORT: short_notice, Menu.LONG: long_notice}
    given = Calculation(day, lower_cop_kwh, trm, months, in_force, notices)
    if data is None:
        result = _one(rules, given, single)
    elif isinstance(data, Path):
        result = transition_menu(rules, given, read_table(data, ASSIGNMENTS, read_options), None)
    else:
        if months is None:
            given = replace(given, oef=data.rows(MONTHLY_OEF) or None)
        replies = data.rows(REPLIES) if data.has(REPLIES) else None
        result = transition_menu(rules, given, data.rows(ASSIGNMENTS), replies)
    return Measured(replace(result, warnings=(*doubts, *result.warnings)), explain)


def _one(rules: Rules, given: Calculation, single: SingleAssignment) -> MenuResult:
    charge, scarcity, period, accepted = single
    if charge is None or scarcity is None:
        raise UsageError("Give both --charge-usd-mwh and --scarcity-cop-kwh, or else DATA.")
    if period is None:
        if accepted:
            raise UsageError("--accepted-on needs the assignment's --period, such as 2025-2026.")
        return charge_only(rules, given, charge, scarcity)
    try:
        year = period_year(period)
    except ValueError as error:
        raise UsageError(
            "--period {value} is not a period: {why}.", value=quoted(period), why=error
        ) from None
    row = Assignment("", None, period, None, charge, scarcity, True, Source("--period"))
    if accepted is None:
        return transition_menu(rules, given, [row], None)
    if accepted > given.day:
        raise UsageError(
            "--accepted-on {accepted} is after {day}. Give a later --date.",
            accepted=accepted,
            day=given.day,
        )
    kind = menu_for(AssignmentSpan(year, year), rules, given.day) or Menu.SHORT
    reply = Reply("", kind, accepted, True, True, Source("--accepted-on"))
    return transition_menu(rules, given, [row], [reply])

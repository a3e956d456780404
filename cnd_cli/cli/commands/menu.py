"""`cnd menu`: the transition menu, for one assignment or a table of them."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import Call, DateOption, ExplainOption, amount_option, command, date_option
from cnd_cli.cli.views.measure_tables import MENU_TABLES
from cnd_cli.cli.views.measures import TableOption, chosen_tables, show
from cnd_cli.core.calendar import today
from cnd_cli.core.errors import UsageError
from cnd_cli.core.text import number, quoted

if TYPE_CHECKING:
    from cnd_cli.measures.menu.quote import Calculation, MenuResult

Amount = Decimal | None
Day = date | None


@command()
def menu(
    call: Call,
    lower: Annotated[Decimal, amount_option("--lower-cop-kwh", "PEI, the lower scarcity price.")],
    trm: Annotated[Decimal, amount_option("--trm", "COP per USD on the day of calculation.")],
    data: Annotated[
        Path | None,
        typer.Argument(metavar="DATA", help="A table of assignments, or a folder with one."),
    ] = None,
    charge: Annotated[Amount, amount_option("--charge-usd-mwh", "The original charge.")] = None,
    scarcity: Annotated[Amount, amount_option("--scarcity-cop-kwh", "Its scarcity price.")] = None,
    oef: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Monthly OEF (Mes,OEF_MWh). By default, equal months."),
    ] = None,
    period: Annotated[
        str | None, typer.Option(metavar="YYYY-YYYY", help="The one assignment's period.")
    ] = None,
    accepted: Annotated[Day, date_option("--accepted-on", "When its agent accepted.")] = None,
    in_force: Annotated[
        Day, date_option("--in-force", "The entry into force, for deadlines.")
    ] = None,
    short: Annotated[Day, date_option("--short-notice", "When ASIC gave the short menu.")] = None,
    long: Annotated[Day, date_option("--long-notice", "When ASIC gave the long menu.")] = None,
    day: DateOption = None,
    table: TableOption = None,
    explain: ExplainOption = False,
) -> None:
    """The transition menu of DRAFT CREG 701 118/2026.

    For one assignment, give --charge-usd-mwh and --scarcity-cop-kwh. For many, give DATA.
    """
    from cnd_cli.extracts.monthly_oef import read_monthly_oef
    from cnd_cli.measures.menu.periods import Menu, oef_months
    from cnd_cli.measures.menu.quote import Calculation

    tables = chosen_tables(MENU_TABLES, table)
    if not trm:
        raise UsageError("--trm is 0, and must be above zero: prices in COP are divided by it.")
    if in_force is None and (accepted or short or long):
        raise UsageError("The deadlines run from the entry into force. Give it with --in-force.")
    day = day or today()
    months, doubts = (
        read_monthly_oef(oef, oef_months(call.rules, day), call.read_options) if oef else (None, ())
    )
    notices = {Menu.SHORT: short, Menu.LONG: long}
    given = Calculation(day, lower, trm, months, in_force, notices)
    if (charge, scarcity, period, accepted) == (None,) * 4:
        data = data or call.settings.data
    if data is None:
        result = _one(call, given, charge, scarcity, period, accepted)
    elif (charge, scarcity, period, accepted) == (None,) * 4:
        result = _many(call, given, data)
    else:
        raise UsageError(
            "DATA has its own assignments and replies. Leave out either DATA, or "
            "--charge-usd-mwh, --scarcity-cop-kwh, --period and --accepted-on."
        )
    lines = [f"On {result.date}: PEI {lower} COP/kWh, TRM {trm} COP/USD"]
    if result.equal_months:
        lines.append("Equal months: the present values are for 1 MWh a month")
    if data is None and (found := result.assignments[0].charge_usd_mwh) is not None:
        lines.append(f"The menu's charge is {number(found, 6)} USD/MWh")
    show(call, replace(result, warnings=(*doubts, *result.warnings)), tables, lines, explain)


def _one(
    call: Call,
    given: "Calculation",
    charge: Amount,
    scarcity: Amount,
    period: str | None,
    accepted: Day,
) -> "MenuResult":
    from cnd_cli.core.catalogue.measures.menu import Assignment, Reply
    from cnd_cli.core.schema import Source
    from cnd_cli.measures.menu.periods import Menu, Span, menu_for, period_year
    from cnd_cli.measures.menu.quote import charge_only, transition_menu

    if charge is None or scarcity is None:
        raise UsageError("Give both --charge-usd-mwh and --scarcity-cop-kwh, or else DATA.")
    if period is None:
        if accepted:
            raise UsageError("--accepted-on needs the assignment's --period, such as 2025-2026.")
        return charge_only(call.rules, given, charge, scarcity)
    try:
        year = period_year(period)
    except ValueError as error:
        raise UsageError(f"--period {quoted(period)} is not a period: {error}.") from None
    row = Assignment("", None, period, None, charge, scarcity, True, Source("--period"))
    if accepted is None:
        return transition_menu(call.rules, given, [row], None)
    if accepted > given.day:
        raise UsageError(f"--accepted-on {accepted} is after {given.day}. Give a later --date.")
    kind = menu_for(Span(year, year), call.rules, given.day) or Menu.SHORT
    reply = Reply("", kind, accepted, True, True, Source("--accepted-on"))
    return transition_menu(call.rules, given, [row], [reply])


def _many(call: Call, given: "Calculation", path: Path) -> "MenuResult":
    from cnd_cli.core.catalogue.measures import ASSIGNMENTS, MONTHLY_OEF, REPLIES
    from cnd_cli.extracts.folder import read_table
    from cnd_cli.measures.menu.quote import transition_menu

    if path.is_file():
        rows = read_table(path, ASSIGNMENTS, call.read_options)
        return transition_menu(call.rules, given, rows, None)
    data = call.open(path)
    if given.oef is None:
        given = replace(given, oef=data.rows(MONTHLY_OEF) or None)
    replies = data.rows(REPLIES) if data.has(REPLIES) else None
    return transition_menu(call.rules, given, data.rows(ASSIGNMENTS), replies)

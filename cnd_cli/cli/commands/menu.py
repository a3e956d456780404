"""`cnd menu`: the transition menu, for one assignment or a table of them."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli.call import (
    DateOption,
    DateOrderOption,
    DecimalOption,
    ExplainOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    amount_option,
    date_option,
    open_call,
)
from cnd_cli.cli.commands.measures import TableOption, show_measure
from cnd_cli.core.calendar import today

app = typer.Typer()

Amount = Decimal | None
Day = date | None


@app.command()
def menu(
    lower: Annotated[Decimal, amount_option("--lower-cop-kwh", "PEI, the lower scarcity price.")],
    trm: Annotated[Decimal, amount_option("--trm", "COP per USD on the day of calculation.")],
    data: Annotated[
        Path | None,
        typer.Argument(
            metavar="DATA",
            help="A table of assignments, or a folder with one. By default, `data` in cnd.yaml.",
        ),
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
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """The transition menu of DRAFT CREG 701 118/2026.

    For one assignment, give --charge-usd-mwh and --scarcity-cop-kwh. For many, give DATA.
    """
    from cnd_cli.cli.views.measure_leads import menu_lead
    from cnd_cli.cli.views.measure_tables import MENU_TABLES
    from cnd_cli.cli.views.measures import chosen_tables
    from cnd_cli.operations import menu

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        tables, single = (
            chosen_tables(MENU_TABLES, table),
            menu.SingleAssignment(charge, scarcity, period, accepted),
        )
        if not single.is_given:
            data = data or call.settings.data
        found = menu.menu(
            call.open(data) if data and not data.is_file() and not single.is_given else data,
            call.rules,
            day or today(),
            single,
            lower_cop_kwh=lower,
            trm=trm,
            oef=oef,
            in_force=in_force,
            short_notice=short,
            long_notice=long,
            read_options=call.read_options,
            explain=explain,
        )
        show_measure(call, found, tables, menu_lead(found.result, single.is_given))

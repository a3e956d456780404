"""The commands of the transitional measures."""

from typing import Annotated

import typer

from cnd_cli.cli.call import Call, DataArgument, DateOption, ExplainOption, command
from cnd_cli.cli.commands.menu import menu
from cnd_cli.cli.views.measure_tables import GAS_TABLES, SPOT_DAY_TABLES, SPOT_WEEK_TABLES
from cnd_cli.cli.views.measures import TableOption, chosen_tables, show
from cnd_cli.core.calendar import today
from cnd_cli.core.text import days_text, number

app = typer.Typer()

WhatIfOption = Annotated[
    bool, typer.Option("--what-if", help="Apply the measure to a day outside its dates.")
]
SeedOption = Annotated[int, typer.Option(help="The seed of the random tie-break.")]


@app.command("gas-rationing")
@command()
def gas_rationing_command(
    call: Call,
    data: DataArgument,
    day: DateOption = None,
    what_if: WhatIfOption = False,
    year: Annotated[
        int | None,
        typer.Option("--version", metavar="YEAR", help="2024 or 2025. By default, by the day."),
    ] = None,
    seed: SeedOption = 0,
    table: TableOption = None,
    explain: ExplainOption = False,
) -> None:
    """A day under the gas rationing rules of 2024 or 2025.

    The offer cap, the adjusted obligations, the refund on forced generation, the cost of
    uncovered demand and the IHF events: each part for which DATA has rows on that day.
    """
    from cnd_cli.measures.gas.day import gas_rationing

    tables = chosen_tables(GAS_TABLES, table)
    result = gas_rationing(call.open(data), call.rules, day or today(), what_if, year, seed)
    lines = [f"Operation of {result.date}"]
    if result.limit_cop_mwh is not None:
        lines.append(f"Offer limit {number(result.limit_cop_mwh, 0)} COP/MWh; seed {seed}")
    if result.refund_cop is not None:
        lines.append(f"Refund on forced generation {number(result.refund_cop, 2)} COP")
    show(call, result, tables, lines, explain)


@app.command("spot-cap")
@command()
def spot_cap_command(
    call: Call,
    data: DataArgument,
    day: DateOption = None,
    week: Annotated[
        bool, typer.Option("--week", help="Article 10's report, for the date's whole week.")
    ] = False,
    what_if: WhatIfOption = False,
    seed: SeedOption = 0,
    table: TableOption = None,
    explain: ExplainOption = False,
) -> None:
    """The spot price cap of DRAFT CREG 701 028/2023.

    A day's adjusted offers and, where DATA has its ideal generation, its prices, each plant's
    pay and the charge to restrictions.
    """
    from cnd_cli.measures.spot.day import spot_cap
    from cnd_cli.measures.spot.week import weekly_report

    tables = chosen_tables(SPOT_WEEK_TABLES if week else SPOT_DAY_TABLES, table)
    if week:
        report = weekly_report(call.open(data), call.rules, day or today(), what_if, seed)
        lines = [
            f"Report to SSPD, MME and CREG: {report.first_day} to {report.last_day}; seed {seed}"
        ]
        if report.missing_days:
            lines.append(f"PARTIAL: the totals leave out {days_text(report.missing_days).en}")
        show(call, report, tables, lines, explain)
    else:
        result = spot_cap(call.open(data), call.rules, day or today(), what_if, seed)
        show(call, result, tables, [f"Operation of {result.date}; seed {seed}"], explain)


app.command("menu")(menu)

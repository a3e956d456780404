"""`cnd gas-rationing` and `cnd spot-cap`, and what they share with `cnd menu`."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cnd_cli.cli.call import (
    Call,
    DataArgument,
    DateOption,
    DateOrderOption,
    DecimalOption,
    ExplainOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    open_call,
)
from cnd_cli.core.calendar import today
from cnd_cli.core.errors import UsageError
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.cli.views.measure_tables import MeasureTable
    from cnd_cli.operations.measures import Measured

app = typer.Typer()

WhatIfOption = Annotated[
    bool, typer.Option("--what-if", help="Apply the measure to a day outside its dates.")
]
SeedOption = Annotated[int, typer.Option(metavar="N", help="The seed of the random tie-break.")]
TableOption = Annotated[
    str | None,
    typer.Option(
        "--table", metavar="KEY", help="One table alone, by its JSON key. JSON stays whole."
    ),
]


def show_measure(
    call: Call, found: "Measured[Any]", tables: Sequence["MeasureTable"], lead: Iterable[Text]
) -> None:
    from cnd_cli.cli.views.measures import measure_blocks

    if found.explain and call.format is Format.CSV:
        raise UsageError("--explain gives a tree, which CSV cannot hold. Use table or json.")
    call.emit(
        found.as_json(),
        found.csv_rows(table.key for table in tables),
        measure_blocks(found.result, tables, lead, found.explain),
    )


@app.command()
def gas_rationing(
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
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """A day under the gas rationing rules of 2024 or 2025.

    The offer cap, the adjusted obligations, the refund on forced generation, the cost of
    uncovered demand and the IHF events: each part for which DATA has rows on that day.
    """
    from cnd_cli.cli.views.measure_leads import gas_lead
    from cnd_cli.cli.views.measure_tables import GAS_TABLES
    from cnd_cli.cli.views.measures import chosen_tables
    from cnd_cli.operations import measures

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        tables, day = chosen_tables(GAS_TABLES, table), day or today()
        found = measures.gas_rationing(
            call.open(data), call.rules, day, what_if, year, seed, explain
        )
        show_measure(call, found, tables, gas_lead(found.result))


@app.command()
def spot_cap(
    data: DataArgument,
    day: DateOption = None,
    week: Annotated[
        bool, typer.Option("--week", help="Article 10's report, for the date's whole week.")
    ] = False,
    what_if: WhatIfOption = False,
    seed: SeedOption = 0,
    table: TableOption = None,
    explain: ExplainOption = False,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """The spot price cap of DRAFT CREG 701 028/2023.

    A day's adjusted offers and, where DATA has its ideal generation, its prices, each plant's
    pay and the charge to restrictions.
    """
    from cnd_cli.cli.views.measure_leads import spot_lead
    from cnd_cli.cli.views.measure_tables import SPOT_DAY_TABLES, SPOT_WEEK_TABLES
    from cnd_cli.cli.views.measures import chosen_tables
    from cnd_cli.operations import measures

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        tables = chosen_tables(SPOT_WEEK_TABLES if week else SPOT_DAY_TABLES, table)
        day = day or today()
        found = measures.spot_cap(call.open(data), call.rules, day, week, what_if, seed, explain)
        show_measure(call, found, tables, spot_lead(found.result))

"""`cnd dispatch`, `cnd storage` and `cnd eve`."""

from datetime import date
from decimal import Decimal
from typing import Annotated

import typer

from cnd_cli.cli.call import (
    CaseOption,
    DataArgument,
    DateOption,
    DateOrderOption,
    DecimalOption,
    ExplainOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    amount_option,
    case_in,
    date_option,
    open_call,
)
from cnd_cli.cli.settings import ArchiveOption
from cnd_cli.cli.waiting import solving
from cnd_cli.core.calendar import today

app = typer.Typer()

WhatIfOption = Annotated[
    list[str] | None,
    typer.Option(
        "--what-if",
        metavar="NAME",
        help="Apply a measure outside its dates, and compare: spot-cap (a draft), gas-rationing, "
        "gas-rationing-2024 or gas-rationing-2025. May be repeated.",
    ),
]
SeedOption = Annotated[
    int,
    typer.Option("--seed", metavar="N", min=0, help="The seed of a measure's random tie-break."),
]


@app.command()
def dispatch(
    folder: DataArgument,
    day: DateOption = None,
    what_if: WhatIfOption = None,
    seed: SeedOption = 0,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """The ideal pre-dispatch of a day, beside XM's prices where there is an iMAR."""
    from cnd_cli.cli.views.dispatch import dispatch_blocks
    from cnd_cli.operations import market

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        data = call.open(folder)
        with solving():
            result = market.dispatch(data, call.rules, day or today(), what_if or (), seed)
        call.emit(result.as_json(), result.rows(), dispatch_blocks(result))


@app.command()
def storage(
    folder: DataArgument,
    day: DateOption = None,
    thermal_gwh: Annotated[
        Decimal | None,
        amount_option("--thermal-gwh", "The day's thermal total, in place of the table's."),
    ] = None,
    explain: ExplainOption = False,
    what_if: WhatIfOption = None,
    seed: SeedOption = 0,
    archive: ArchiveOption = None,
    case_files: CaseOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """The Cantidad Máxima a Embalsar for a day, and each resource's share."""
    from cnd_cli.cli.views.answer import show_answer
    from cnd_cli.cli.views.storage import storage_blocks
    from cnd_cli.operations import cases, market

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        rules, data, day = call.rules, call.open(folder), day or today()
        asked = day, thermal_gwh, what_if or (), seed, explain, archive
        with solving():
            answer, call.case = cases.order(
                case_in(case_files),
                data,
                rules,
                day,
                lambda view, under: market.storage(view, under, *asked),
            )
        without = answer.without.storage if answer.without else None
        show_answer(call, answer, storage_blocks(answer.result, without))


@app.command()
def eve(
    folder: DataArgument,
    day: Annotated[
        date | None,
        date_option("--date", "Only the days before this one. By default, all that DATA covers."),
    ] = None,
    entries: Annotated[
        bool, typer.Option("--entries", help="List each commitment and delivery in the table.")
    ] = False,
    what_if: WhatIfOption = None,
    seed: SeedOption = 0,
    explain: ExplainOption = False,
    archive: ArchiveOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """The ledger of energy sold and stored, ΔPEVE and its monthly allocation."""
    from cnd_cli.cli.views.answer import show_answer
    from cnd_cli.cli.views.eve import eve_blocks
    from cnd_cli.operations import market

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        data = call.open(folder)
        with solving():
            answer = market.eve(data, call.rules, day, what_if or (), seed, explain, archive)
        show_answer(call, answer, eve_blocks(answer.result, answer.without, entries))

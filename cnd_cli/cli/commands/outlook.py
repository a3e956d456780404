"""`cnd outlook`."""

from functools import partial
from typing import Annotated

import typer

from cnd_cli.cli.call import (
    CaseOption,
    DataArgument,
    DateOption,
    DateOrderOption,
    DecimalOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    case_in,
    open_call,
)
from cnd_cli.core.calendar import today

app = typer.Typer()


@app.command()
def outlook(
    folder: DataArgument,
    day: DateOption = None,
    weeks: Annotated[int, typer.Option(metavar="N", help="How many Tuesdays, up to 26.")] = 12,
    case_files: CaseOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """The odds of each coming Tuesday's check. A forecast, never a finding."""
    from cnd_cli.cli.views.outlook import outlook_blocks
    from cnd_cli.operations import cases
    from cnd_cli.operations.outlook import outlook as forecast

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        compute = partial(forecast, day=day or today(), weeks=weeks)
        found, call.case = cases.outlook(
            case_in(case_files), call.open(folder), call.rules, compute
        )
        rows = (week.as_row() for week in found.outlook.weeks)
        call.emit(found.as_json(), rows, outlook_blocks(found.outlook), screened=found.screened)

"""The thermal programme: `cnd assumptions`, `cnd thermal` and `cnd track`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli.call import (
    CaseOption,
    DataArgument,
    DateOption,
    DateOrderOption,
    DecimalOption,
    ExplainOption,
    ForceOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    case_in,
    open_call,
)
from cnd_cli.cli.settings import ArchiveOption
from cnd_cli.core.calendar import today

app = typer.Typer()


@app.command()
def assumptions(
    data: DataArgument,
    day: DateOption = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "--out",
            metavar="FILE",
            help="A .csv, an .xlsx or a folder. By default supuestos.csv here; with --format "
            "json or csv, no file. A CSV follows your regional settings, or --decimal.",
        ),
    ] = None,
    force: ForceOption = False,
    archive: ArchiveOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Propose next week's assumptions, as an editable supuestos.csv.

    Once approved, put the file in DATA, and `cnd thermal` uses it.
    """
    from cnd_cli.cli.views.thermal import assumptions_blocks
    from cnd_cli.operations import programme

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        to = call.output(output, force, data)
        found = programme.assumptions(call.open(data), call.rules, day or today(), to, archive)
        call.emit(
            found.as_json(),
            found.proposal.csv_rows(),
            assumptions_blocks(found),
            screened=found.screened,
        )


@app.command()
def thermal(
    data: DataArgument,
    day: DateOption = None,
    explain: ExplainOption = False,
    archive: ArchiveOption = None,
    case_files: CaseOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Compute the thermal table for the week after the date's.

    It is the least thermal generation that takes the reservoir to the senda by Sunday, under
    the approved supuestos.csv if DATA has one for that week, and proposed assumptions if not.
    """
    from cnd_cli.cli.views.answer import show_answer
    from cnd_cli.cli.views.thermal import table_blocks
    from cnd_cli.operations import cases, programme

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        case, day = case_in(case_files), day or today()
        compute = partial(programme.thermal, day=day, explain=explain, archive=archive)
        answer, call.case = cases.table(case, call.open(data), call.rules, day, compute)
        show_answer(call, answer, table_blocks(answer.result))


@app.command()
def track(
    data: DataArgument,
    day: DateOption = None,
    explain: ExplainOption = False,
    archive: ArchiveOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Compare programmed and real thermal generation, day by day.

    It follows the reservoir against its projection too, and proposes values for the remaining
    days when the week is off course. A Monday reports on the week just ended.
    """
    from cnd_cli.cli.views.answer import show_answer
    from cnd_cli.cli.views.thermal import tracking_blocks
    from cnd_cli.operations import programme

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        answer = programme.track(call.open(data), call.rules, day or today(), explain, archive)
        show_answer(call, answer, tracking_blocks(answer.result))

"""`cnd evaluate`, `cnd replay` and `cnd rules`."""

import gc
import os
import sys
from collections.abc import Iterable
from datetime import date
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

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
    case_in,
    date_option,
    open_call,
    warn,
)
from cnd_cli.core.calendar import check_span, today
from cnd_cli.core.errors import MissingDataError
from cnd_cli.statute.levels import Condition

if TYPE_CHECKING:
    from cnd_cli.statute.check import Check

app = typer.Typer()
FAIL_ON_EXIT_CODE = 10

FailOnOption = Annotated[
    list[Condition] | None,
    typer.Option(
        "--fail-on",
        metavar="CONDITION",
        case_sensitive=False,
        help=f"Exit 10 on this condition ({', '.join(Condition)}). May be repeated.",
    ),
]
AssumeOption = Annotated[
    bool,
    typer.Option(
        "--assume-confirmed", help="Take each Tuesday's riesgo as confirmed on its Thursday."
    ),
]


def exit_if_matched(fail_on: Iterable[StrEnum] | None, checks: Iterable["Check"]) -> None:
    if {check.condition for check in checks} & set(fail_on or ()):
        raise typer.Exit(FAIL_ON_EXIT_CODE)


def _error_width() -> int | None:
    """None in a pipe, where a row stays one line for grep."""
    return os.get_terminal_size(sys.stderr.fileno()).columns if sys.stderr.isatty() else None


@app.command()
def evaluate(
    folder: DataArgument,
    day: DateOption = None,
    explain: ExplainOption = False,
    assume_confirmed: AssumeOption = False,
    fail_on: FailOnOption = None,
    case_files: CaseOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """The system's condition at the latest check on or before a date."""
    from cnd_cli.cli.views.statute import evaluation_blocks
    from cnd_cli.operations import cases, statute

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        rules, data = call.rules, call.open(folder)
        compute = partial(
            statute.evaluate, day=day or today(), assume_confirmed=assume_confirmed, explain=explain
        )
        try:
            result, call.case = cases.evaluation(case_in(case_files), data, rules, compute)
        except statute.OpenCheckError as error:
            raise MissingDataError(error.told(str(folder), _error_width())) from None
        call.emit(result.as_json(), [result.as_row()], evaluation_blocks(result))
        if call.format is not Format.TABLE:
            for doubt in result.screened.doubts:
                warn(doubt.text)
        exit_if_matched(fail_on, [result.check])


@app.command()
def replay(
    folder: DataArgument,
    first: Annotated[
        date | None, date_option("--from", "By default, the first check that DATA covers.")
    ] = None,
    last: Annotated[date | None, date_option("--to", "By default, the last.")] = None,
    assume_confirmed: AssumeOption = False,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the checks as .csv, .parquet or .xlsx."),
    ] = None,
    fail_on: FailOnOption = None,
    case_files: CaseOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Every check in a span, beside the official record if DATA has it."""
    from cnd_cli.cli.views.replay_warnings import replay_warnings
    from cnd_cli.cli.views.statute import replay_blocks
    from cnd_cli.operations import cases, statute
    from cnd_cli.publish.spreadsheets.table_file import table_writer

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        # All that a replay makes is kept to its end, so a search for garbage would find none.
        gc.set_threshold(10_000_000)
        check_span(first, last)
        write = table_writer(output) if output else None
        compute = partial(statute.replay, first=first, last=last, assume_confirmed=assume_confirmed)
        result, call.case = cases.replay(
            case_in(case_files), call.open(folder), call.rules, compute
        )
        if write:
            write(list(call.case.marked_rows(result.rows()) if call.case else result.rows()))
        call.emit(
            result.as_json() if call.format is Format.JSON else [],
            result.rows(),
            replay_blocks(result.replay, result.screened),
            lambda about_files: replay_warnings(result, about_files, str(folder), _error_width()),
        )
        found = result.replay.checks
        if undecided := [check.day for check in found if check.problem]:
            raise MissingDataError(
                "{open} of {all} checks have no condition, the first on {day}. The warnings name "
                "what to supply.",
                open=len(undecided),
                all=len(found),
                day=undecided[0],
            )
        exit_if_matched(fail_on, found)


@app.command()
def rules(
    name: Annotated[
        str | None,
        typer.Argument(metavar="NAME", help="Show one parameter, or a group such as pbp."),
    ] = None,
    every: Annotated[
        bool, typer.Option("--all", help="Show every parameter, each with its source.")
    ] = False,
    day: DateOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
) -> None:
    """The legal values and readings in force on a date, with their sources."""
    from cnd_cli.cli.views.parameters import detail_blocks, summary_blocks
    from cnd_cli.operations.parameters import RulesInForce

    with open_call(output_format, rules_name, changes=changes) as call:
        found = RulesInForce(call.rules, day or today(), name)
        blocks = detail_blocks if name or every else summary_blocks
        call.emit(found.as_json(), found.csv_rows(), blocks(found))

"""`cnd evaluate`, `cnd replay` and `cnd rules`."""

from collections.abc import Iterable
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import Call, DataArgument, DateOption, ExplainOption, command, date_option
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


@app.command()
@command()
def evaluate(
    call: Call,
    folder: DataArgument,
    day: DateOption = None,
    explain: ExplainOption = False,
    assume_confirmed: AssumeOption = False,
    fail_on: FailOnOption = None,
) -> None:
    """The system's condition at the latest check on or before a date."""
    from cnd_cli.cli.statute_screen import draw_check
    from cnd_cli.statute.explain import explain as explained
    from cnd_cli.statute.margins import margins_json
    from cnd_cli.statute.timeline import Timeline, coverage_advice

    rules, data = call.rules, call.open(folder)
    check = Timeline(data, rules, assume_confirmed).latest(day or today())
    if check.problem:
        raise MissingDataError(f"{check.problem.en}\n{coverage_advice(data, check.day)}".strip())
    payload = check.as_json()
    tree = explained(check, data, rules) if explain else None
    if tree:
        payload |= {"margins": margins_json(check), "explain": tree.as_json()}
    call.emit(payload, [check.as_row()], lambda screen: draw_check(screen, check, tree))
    exit_if_matched(fail_on, [check])


@app.command()
@command()
def replay(
    call: Call,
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
) -> None:
    """Every check in a span, beside the official record if DATA has it."""
    from cnd_cli.cli.statute_screen import draw_replay
    from cnd_cli.publish.table_file import table_writer
    from cnd_cli.statute.replay import replay as replayed

    check_span(first, last)
    write = table_writer(output) if output else None
    result = replayed(call.open(folder), call.rules, first, last, assume_confirmed)
    if write:
        write(list(result.rows()))
    call.emit(result.as_json(), result.rows(), lambda screen: draw_replay(screen, result))
    if undecided := [check.day for check in result.checks if check.problem]:
        raise MissingDataError(
            f"{len(undecided)} of {len(result.checks)} checks have no condition, the first on "
            f"{undecided[0]}. The warnings name what to supply."
        )
    exit_if_matched(fail_on, result.checks)


@app.command()
@command(reads=False)
def rules(call: Call, day: DateOption = None) -> None:
    """The legal values and readings in force on a date, with their sources."""
    from cnd_cli.core.rules import value_text

    day = day or today()
    rows = [
        {
            "name": name,
            "value": value_text(parameter.on(day)),
            "unit": parameter.unit,
            "switch": " | ".join(map(value_text, parameter.switch)),
            "reference": parameter.reference,
            "description": parameter.description,
        }
        for name, parameter in sorted(call.rules.parameters.items())
    ]
    shown = ("name", "value", "unit", "switch", "reference")
    call.emit(
        {"date": day, "rules": call.rules.name, "parameters": rows},
        rows,
        lambda screen: screen.table(shown, ([row[key] for key in shown] for row in rows)),
    )

"""`cnd status`."""

from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli.call import (
    DataArgument,
    DateOption,
    DateOrderOption,
    DecimalOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    open_call,
)
from cnd_cli.core.calendar import today

app = typer.Typer()


@app.command()
def status(
    folder: DataArgument,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            metavar="DIR",
            help="The archive, which need not exist yet. By default, `out` in cnd.yaml.",
        ),
    ] = None,
    day: DateOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Where things stand, and the one thing to do next. It writes nothing.

    It exits with 0 whatever it finds. `--format json` has in full what the screen cuts short.
    """
    from cnd_cli.cli.views.status import status_blocks
    from cnd_cli.operations.publishing import options
    from cnd_cli.operations.status import status as overview

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        data, settings = call.open(folder), call.settings
        given = options(
            rules_name=call.rules_name,
            read_options=call.read_options,
            settings=settings,
            rule_changes=call.rule_changes,
        )
        seen = overview(
            data, call.rules, out or settings.out, day or today(), folder, settings, given.repeated
        )
        call.emit(
            seen.as_json(),
            [seen.as_row()],
            status_blocks(seen, data.warnings),
            # Warnings under the screen would push it out of sight, so it counts them itself.
            (lambda _: ()) if call.format is Format.TABLE else None,
        )

"""`cnd outlook`."""

from functools import partial
from typing import Annotated

import typer

from cnd_cli.cli.call import Call, DataArgument, DateOption, command
from cnd_cli.core.calendar import today

app = typer.Typer()


@app.command()
@command()
def outlook(
    call: Call,
    folder: DataArgument,
    day: DateOption = None,
    weeks: Annotated[int, typer.Option(metavar="N", help="How many Tuesdays, up to 26.")] = 12,
) -> None:
    """The odds of each coming Tuesday's check. A forecast, never a finding."""
    from cnd_cli.cli.views.outlook import draw_outlook
    from cnd_cli.operations.outlook import outlook as forecast

    found = forecast(call.open(folder), call.rules, day or today(), weeks)
    rows = (week.as_row() for week in found.outlook.weeks)
    draw = partial(draw_outlook, outlook=found.outlook)
    call.emit(found.as_json(), rows, draw, screened=found.screened)

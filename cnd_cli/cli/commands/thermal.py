"""The thermal programme: `cnd assumptions`, `cnd thermal` and `cnd track`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import Call, DataArgument, DateOption, ExplainOption, Format, command
from cnd_cli.cli.commands import senda
from cnd_cli.cli.thermal_basis import ArchiveOption, bound_by, emit
from cnd_cli.core.calendar import today

if TYPE_CHECKING:
    from cnd_cli.storage.programme import Assumptions

app = typer.Typer()
app.add_typer(senda.app, name="senda")


def _write_assumptions(
    call: Call, proposal: "Assumptions", output: Path | None, force: bool
) -> Path:
    from cnd_cli.core.files import write_atomically
    from cnd_cli.publish.editable import is_taken, refuse_to_replace, table_bytes

    named = output is not None and bool(output.suffix) and not output.is_dir()
    path = output if output and named else (output or Path()) / "supuestos.csv"
    content = table_bytes(proposal.csv_rows(), path, "supuestos", call.decimal)
    if not named and not force and is_taken(path, content):
        path = path.with_stem(f"supuestos_{proposal.monday}")
    refuse_to_replace({path: content}, force)
    write_atomically(path, content)
    return path


@app.command()
@command()
def assumptions(
    call: Call,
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
    force: senda.ForceOption = False,
) -> None:
    """Propose next week's assumptions, as an editable supuestos.csv.

    Once approved, put the file in DATA, and `cnd thermal` uses it.
    """
    from cnd_cli.cli.views.thermal import draw_assumptions
    from cnd_cli.publish.editable import is_inside
    from cnd_cli.storage.programme import propose_assumptions

    proposal = propose_assumptions(call.open(data), call.rules, day or today())
    payload = proposal.as_json()
    path = None
    if output or call.format is Format.TABLE:
        path = _write_assumptions(call, proposal, output, force)
        payload["output"] = str(path)
        if is_inside(path, data):
            payload["warnings"].append(
                f"{path} is inside DATA, so `cnd thermal` now takes it as approved."
            )
    call.emit(payload, proposal.csv_rows(), lambda screen: draw_assumptions(screen, proposal, path))


@app.command()
@command()
def thermal(
    call: Call,
    data: DataArgument,
    day: DateOption = None,
    explain: ExplainOption = False,
    archive: ArchiveOption = None,
) -> None:
    """Compute the thermal table for the week after the date's.

    It is the least thermal generation that takes the reservoir to the senda by Sunday, under
    the approved supuestos.csv if DATA has one for that week, and proposed assumptions if not.
    """
    from cnd_cli.cli.views.thermal import draw_table
    from cnd_cli.storage.answers import thermal_answer

    extracts, day = call.open(data), day or today()
    answer = thermal_answer(extracts, call.rules, day, bound_by(extracts, archive, day), explain)
    emit(call, answer, lambda screen: draw_table(screen, answer.result))


@app.command()
@command()
def track(
    call: Call,
    data: DataArgument,
    day: DateOption = None,
    explain: ExplainOption = False,
    archive: ArchiveOption = None,
) -> None:
    """Compare programmed and real thermal generation, day by day.

    It follows the reservoir against its projection too, and proposes values for the remaining
    days when the week is off course. A Monday reports on the week just ended.
    """
    from cnd_cli.cli.views.thermal import draw_tracking
    from cnd_cli.measures.offer_steps import adjusted_market_day
    from cnd_cli.storage.answers import track_answer

    extracts, day = call.open(data), day or today()
    bound = bound_by(extracts, archive, day)
    answer = track_answer(extracts, call.rules, day, adjusted_market_day, bound, explain)
    emit(call, answer, lambda screen: draw_tracking(screen, answer.result))

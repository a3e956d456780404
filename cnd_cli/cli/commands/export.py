"""`cnd export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import (
    Format,
    FormatOption,
    open_call,
)
from cnd_cli.cli.commands.publish import WaitOption
from cnd_cli.cli.settings import OutOption
from cnd_cli.publish.archive.layout import LOCK_WAIT_S
from cnd_cli.translation.messages import tr

if TYPE_CHECKING:
    from cnd_cli.publish.blocks import Blocks

app = typer.Typer()


@app.command()
def export(
    out: OutOption,
    to: Annotated[
        Path,
        typer.Option(
            "--to", metavar="DIR", help="A new or empty folder, or that of an earlier export."
        ),
    ],
    base_url: Annotated[
        str | None,
        typer.Option(
            "--base-url",
            metavar="URL",
            help="Where the folder will be served. Without it, the feed's links are relative.",
        ),
    ] = None,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Print errors alone.")] = False,
    wait_s: WaitOption = LOCK_WAIT_S,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Copy the public documents alone into a folder for the web.

    It gets the monthly, Tuesday and Friday reports that stand, a front page, an Atom feed and
    latest.json. Export again to update it.
    """
    from cnd_cli.publish.blocks import PathLine
    from cnd_cli.publish.site.export import export as exported

    with open_call(output_format) as call:
        result = exported(out, to, base_url, wait_s)

        def blocks() -> "Blocks":
            yield (
                tr(
                    "Public documents: {n}. Files: {written} written, {removed} removed, {same} "
                    "unchanged.",
                    n=len(result.publications),
                    written=len(result.written),
                    removed=len(result.removed),
                    same=result.unchanged,
                )
            )
            yield PathLine(tr("Front page:"), result.index)

        changes = {"written": result.written, "removed": result.removed}
        rows = ({"path": path, "status": how} for how, paths in changes.items() for path in paths)
        if not quiet:
            call.emit(result.as_json(), rows, blocks())

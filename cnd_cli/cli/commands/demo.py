"""`cnd demo`."""

from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli.language import Lang, named
from cnd_cli.cli.study_options import study_progress
from cnd_cli.translation.messages import tr

app = typer.Typer()


@app.command()
def demo(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the demo's data and publications.")
    ] = Path("cnd-demo"),
    lang: Annotated[
        Lang | None,
        typer.Option(
            case_sensitive=False, help="The language of the terminal and of the documents."
        ),
    ] = None,
) -> None:
    """See it all at work on a synthetic dry season."""
    from cnd_cli.cli.screen import Screen, progress
    from cnd_cli.cli.views.demo import demo_blocks
    from cnd_cli.operations.demo import run_demo

    made = run_demo(
        out, named(lang), lambda days: progress(days, len(days), tr("Publishing")), study_progress
    )
    Screen().show(demo_blocks(made))

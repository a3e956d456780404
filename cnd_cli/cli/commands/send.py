"""`cnd send`."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli.call import (
    DateOption,
    Format,
    FormatOption,
    date_option,
    open_call,
)
from cnd_cli.cli.commands.publish import WaitOption
from cnd_cli.cli.settings import OutOption
from cnd_cli.core.calendar import today
from cnd_cli.publish.archive.layout import LOCK_WAIT_S

app = typer.Typer()


@app.command()
def send(
    out: OutOption,
    day: DateOption = None,
    drafts: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Send nothing, and write .eml files to send by hand."),
    ] = None,
    since: Annotated[
        date | None, date_option("--since", "Also mail older documents, from this date on.")
    ] = None,
    retry: Annotated[
        bool, typer.Option("--retry", help="Also try again what the server refused for good.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="List what would go, and neither send nor write.")
    ] = False,
    quiet: Annotated[
        bool, typer.Option("--quiet", "-q", help="Print only errors, and what is left out.")
    ] = False,
    wait_s: WaitOption = LOCK_WAIT_S,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Mail what is published and not yet sent, to those whom the resolution names.

    The server and the addresses come from `mail:` in cnd.yaml, and the login from CND_SMTP_USER
    with CND_SMTP_PASSWORD, CND_SMTP_TOKEN or CND_SMTP_TOKEN_COMMAND. Each revision goes once.
    Exits 4 if any failed: call it again to send what is left.
    """
    from cnd_cli.cli.views.send import show_mailing
    from cnd_cli.operations import sending

    with open_call(output_format) as call:
        mailing = sending.send(
            out,
            call.settings,
            day or today(),
            drafts=drafts,
            dry_run=dry_run,
            wait_s=wait_s,
            since=since,
            retry=retry,
        )
        show_mailing(call, mailing, quiet)
        if mailing.error:
            raise mailing.error

"""Article 5: `cnd senda calendar` and `cnd senda propose`."""

from typing import Annotated

import typer

app = typer.Typer(no_args_is_help=True, help="The senda's calendar, and a proposal for it.")

ForceOption = Annotated[bool, typer.Option("--force", help="Replace a file that is in the way.")]

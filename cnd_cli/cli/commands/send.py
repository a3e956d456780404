"""`cnd send`."""

import typer

app = typer.Typer()

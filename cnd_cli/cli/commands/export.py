"""`cnd export`."""

import typer

app = typer.Typer()

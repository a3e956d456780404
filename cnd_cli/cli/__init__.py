"""Typer commands: parse, call, print. Heavy imports wait for the command that needs them."""

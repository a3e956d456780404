"""Layouts."""

from cnd_cli.extracts.layout import Layout

LAYOUTS: tuple[Layout, ...] = ()

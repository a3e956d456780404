"""A public name, at the import path that it was released with."""

from cnd_cli.publish.documents.parts.thermal_tables import annex_table

__all__ = ["annex_table"]

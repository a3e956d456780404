"""The rules in force, on a terminal."""

from cnd_cli.operations.parameters import RulesInForce
from cnd_cli.publish.blocks import (
    Blocks,
    Table,
)
from cnd_cli.translation.messages import trc

_HEADERS = (
    trc("rules", "name"),
    trc("rules", "value"),
    trc("rules", "unit"),
    trc("rules", "switch"),
    trc("rules", "reference"),
)


def rules_blocks(found: RulesInForce) -> Blocks:
    """Names and values stay as a rule file writes them."""
    rows = ((row, found.rules.parameters[row["name"]]) for row in found.csv_rows())
    yield Table.of(
        None,
        _HEADERS,
        ((row["name"], row["value"], p.unit_text, row["switch"], p.cited) for row, p in rows),
    )

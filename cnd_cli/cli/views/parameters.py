"""The rules in force, on a terminal."""

from typing import TYPE_CHECKING

from cnd_cli.operations.parameters import RulesInForce
from cnd_cli.translation.messages import trc

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen

_HEADERS = (
    trc("rules", "name"),
    trc("rules", "value"),
    trc("rules", "unit"),
    trc("rules", "switch"),
    trc("rules", "reference"),
)


def draw_rules(screen: "Screen", found: RulesInForce) -> None:
    """Names and values stay as a rule file writes them."""
    rows = ((row, found.rules.parameters[row["name"]]) for row in found.csv_rows())
    screen.table(
        _HEADERS,
        ((row["name"], row["value"], p.unit_text, row["switch"], p.cited) for row, p in rows),
    )

"""How a measure's result reaches the user, whole or one table of it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, Protocol

import typer

from cnd_cli.cli.call import Call, Format
from cnd_cli.cli.views.measure_tables import Table, csv_rows, draw_tables
from cnd_cli.core.errors import UsageError
from cnd_cli.core.text import quoted

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen
    from cnd_cli.core.trace import Step

TableOption = Annotated[
    str | None,
    typer.Option(
        "--table", metavar="KEY", help="One table alone, by its JSON key. JSON stays whole."
    ),
]


class Explained(Protocol):
    @property
    def step(self) -> "Step": ...

    def as_json(self) -> dict[str, Any]: ...


def chosen_tables(tables: Sequence[Table], key: str | None) -> Sequence[Table]:
    chosen = [table for table in tables if key in (None, table.key)]
    if not chosen:
        keys = ", ".join(dict.fromkeys(table.key for table in tables))
        raise UsageError(f"--table {quoted(key)} is not a table of this result. Use {keys}.")
    return chosen


def show(
    call: Call, result: Explained, tables: Sequence[Table], lines: Sequence[str], explain: bool
) -> None:
    """`lines` go under the measure's label, before the tables."""
    if explain and call.format is Format.CSV:
        raise UsageError("--explain gives a tree, which CSV cannot hold. Use table or json.")
    payload = result.as_json()
    if explain:
        payload["explain"] = result.step.as_json()

    def draw(screen: "Screen") -> None:
        screen.heading(payload["measure"]["label"])
        for line in lines:
            screen.line(line)
        for part in payload.get("not_computed", ()):
            screen.line(f"Not computed: {part}")
        draw_tables(screen, payload, tables)
        if explain:
            screen.line()
            screen.tree(result.step)

    call.emit(payload, csv_rows(payload, tables), draw)

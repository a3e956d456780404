"""How a measure's result reaches the user, whole or one table of it."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from cnd_cli.cli.views.measure_tables import MeasureTable, tables_blocks
from cnd_cli.core.errors import UsageError
from cnd_cli.core.serialise import message_of
from cnd_cli.measures.results import Measure
from cnd_cli.publish.blocks import (
    Blocks,
    Heading,
)
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

if TYPE_CHECKING:
    from cnd_cli.core.trace import Step


class Explained(Protocol):
    @property
    def step(self) -> "Step": ...

    @property
    def measure(self) -> Measure: ...

    def as_json(self) -> dict[str, Any]: ...


def chosen_tables(tables: Sequence[MeasureTable], key: str | None) -> Sequence[MeasureTable]:
    chosen = [table for table in tables if key in (None, table.key)]
    if not chosen:
        keys = ", ".join(dict.fromkeys(table.key for table in tables))
        raise UsageError(
            "--table {key} is not a table of this result. Use {keys}.", key=quoted(key), keys=keys
        )
    return chosen


def measure_blocks(
    result: Explained,
    tables: Sequence[MeasureTable],
    lines: Iterable[Text],
    explain: bool,
) -> Blocks:
    """`lines` go under the measure's label, before the tables."""
    payload = result.as_json()
    yield Heading(result.measure.label)
    yield from lines
    for part in payload.get("not_computed", ()):
        yield tr("Not computed: {part}", part=message_of(part))
    yield from tables_blocks(payload, tables)
    if explain:
        yield result.step

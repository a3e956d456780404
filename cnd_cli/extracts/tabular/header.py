"""A row that may be a table's header, found without reading the table."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from cnd_cli.core.text import fold

if TYPE_CHECKING:
    from cnd_cli.extracts.tabular.table import Table

# One column: its name, or its several spellings.
Names = str | tuple[str, ...]


def header_key(name: str) -> str:
    """A header as compared. `Senda (%)` is `Senda_pct`."""
    return fold(name.replace("%", "pct"))


def keys_of(names: Names) -> Iterable[str]:
    return map(header_key, (names,) if isinstance(names, str) else names)


@dataclass(frozen=True, eq=False)
class Header:
    names: Sequence[str]
    # Reads the rows below. Nothing keeps them, so call it once.
    table: "Callable[[], Table]"
    line: int = 0
    sheet: str = ""
    # The text above the header.
    title: str = ""

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(map(header_key, self.names)) - {""}

    def has(self, *columns: Names) -> bool:
        return all(not self.keys.isdisjoint(keys_of(names)) for names in columns)

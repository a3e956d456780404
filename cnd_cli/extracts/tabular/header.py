"""A row that may be a table's header, found without reading the table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from cnd_cli.extracts.tabular.names import Names, header_key, keys_of
from cnd_cli.extracts.tabular.table import TypedTable


@dataclass(frozen=True, eq=False)
class Header:
    names: Sequence[str]
    # Reads the rows below. Nothing keeps them, so call it once.
    table: Callable[[], TypedTable]
    line: int = 0
    sheet: str = ""
    # The text above the header.
    title: str = ""

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(map(header_key, self.names)) - {""}

    def has(self, *columns: Names) -> bool:
        return not any(map(self.keys.isdisjoint, map(keys_of, columns)))

"""A table's raw cells, found by their column's name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, NamedTuple, Self

from cnd_cli.core.errors import InputError
from cnd_cli.core.read_options import DateOrder
from cnd_cli.extracts.tabular.names import Names, header_key, keys_of
from cnd_cli.extracts.tabular.origin import TableOrigin
from cnd_cli.translation.text import Text, quoted

# Commas cut no number into as many cells as this.
_MOST_PIECES = 7


class ShiftedRow(NamedTuple):
    """A line whose cells may have slid: it has too many, too few, or a quote left open."""

    error: Text
    cells: Sequence[str]


@dataclass(frozen=True)
class Grid:
    """Cells are text, or the numbers and dates of a workbook, Parquet or JSON."""

    origin: TableOrigin
    names: Sequence[str]
    columns: Sequence[Sequence[Any]]
    lines: Sequence[int]
    delimiter: str = ""
    # By line.
    shifted: Mapping[int, ShiftedRow] = field(default_factory=dict)
    # Where it is settled already, as by rows that have since been left out.
    date_order: DateOrder | None = None

    def has(self, names: Names) -> bool:
        return self.position(names) is not None

    def cells(self, names: Names) -> Sequence[Any]:
        """One column as it is in the file; all None if the file lacks it."""
        position = self.position(names)
        return [None] * len(self.lines) if position is None else self.columns[position]

    def readings(self, line: int, names: Names) -> list[str]:
        """Each cell of a shifted row, and each run of them, that may be this column's."""
        cells, own = self.shifted[line].cells, self.position(names)
        if own is None:
            return []
        slid = own + len(cells) - len(self.names)
        reach = cells[max(min(own, slid), 0) : max(own, slid) + 1]
        runs = (reach[n : n + size] for n in range(len(reach)) for size in range(1, _MOST_PIECES))
        return [self.delimiter.join(run) for run in runs]

    def where(self, keep: Sequence[bool]) -> Self:
        columns = [list(compress(column, keep)) for column in self.columns]
        return replace(self, columns=columns, lines=list(compress(self.lines, keep)))

    def position(self, names: Names) -> int | None:
        keys = list(map(header_key, self.names))
        for key in keys_of(names):
            found = [n for n, other in enumerate(keys) if other == key]
            if any(self.columns[n] != self.columns[found[0]] for n in found[1:]):
                raise InputError(
                    "{file}: two columns are called {value}, with different values. Keep one.",
                    file=self.origin.file,
                    value=quoted(self.names[found[0]]),
                )
            if found:
                return found[0]
        return None

"""A table's typed values, by column or as records."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import repeat
from operator import is_
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Blank, Column, Extract, Kind, R, Source
from cnd_cli.extracts.tabular import bad_rows
from cnd_cli.extracts.tabular.bad_rows import BadRow
from cnd_cli.extracts.tabular.grid import Grid
from cnd_cli.extracts.tabular.origin import TableOrigin, and_more
from cnd_cli.extracts.tabular.ranks import PUBLISHED, VERSION, rank
from cnd_cli.extracts.tabular.typed import Typed
from cnd_cli.translation.messages import place
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class TypedTable(Grid):
    @classmethod
    def of_objects(cls, origin: TableOrigin, objects: Sequence[Mapping[str, Any]]) -> "TypedTable":
        """Flat JSON objects. Their numbers have a decimal point, and "line" counts objects."""
        names = list(dict.fromkeys(name for item in objects for name in item))
        columns = [[_flat(item.get(name)) for item in objects] for name in names]
        return cls(origin, names, columns, range(1, len(objects) + 1), delimiter="json")

    def values(self, column: Column) -> list[Any]:
        """One column, typed, checked and scaled. An empty cell that is allowed is None."""
        return self.read(column)[0]

    def read(self, *columns: Column, daily: bool = False) -> list[list[Any]]:
        """Several columns. One whose style is in doubt takes that of the others."""
        typed = Typed(self, columns, daily)
        _refuse(typed.bad)
        return typed.values

    def sound(
        self, *columns: Column, daily: bool = False
    ) -> "tuple[TypedTable, list[tuple[date | None, Text]]]":
        """The rows that `read` accepts; and of each other row, its day if known, and its error."""
        typed = Typed(self, columns, daily)
        if not typed.bad:
            return self, []
        pairs = zip(columns, typed.values, strict=True)
        days = next((values for column, values in pairs if column.kind is Kind.DATE), None)
        left_out = [(days[n] if days else None, row.message) for n, row in typed.bad.items()]
        kept = self.where([n not in typed.bad for n in range(len(self.lines))])
        return replace(kept, date_order=typed.order), left_out

    def sources(self) -> list[Source]:
        """Each row's place, ranked by its version and publication date where it has them."""
        sources, bad = self._sources()
        _refuse(bad)
        return sources

    def records(
        self,
        extract: Extract[R],
        columns: Sequence[Column] | None = None,
        checked: Sequence[Column] = (),
    ) -> list[R]:
        """The sound rows, from the extract's own columns or from others in their order.

        `checked` columns give no field, but must be sound too.
        """
        columns = columns or extract.columns
        typed, unread = self._with_sound_costs([*columns, *checked], extract.dated)
        sources, badly_ranked = self._sources()
        rows = _tuples(extract.record, zip(*typed[: len(columns)], sources, strict=True))
        if bad := badly_ranked | unread:
            if self.origin.set_aside is None:
                _refuse(bad)
            else:
                for fault in bad_rows.faults(extract, rows, bad):
                    self.origin.set_aside(extract, fault)
            rows = [row for n, row in enumerate(rows) if n not in bad]
        for position, column in enumerate(columns):
            if column.blank is Blank.GAP and any(map(is_, typed[position], repeat(None))):
                gaps = [row.source.line for row in rows if row[position] is None]
                rows = [row for row in rows if row[position] is not None]
                if gaps:
                    self._report_gaps(column, gaps)
        return rows

    def _with_sound_costs(
        self, columns: Sequence[Column], daily: bool
    ) -> tuple[list[list[Any]], dict[int, BadRow]]:
        """Values and bad rows. A row whose only fault is in a cost stays, without its costs."""
        others, count = [column for column in columns if not column.is_cost], len(self.lines)
        try:
            whole = Typed(self, columns, daily)
            if not whole.bad or len(others) == len(columns):
                return whole.values, whole.bad
            values, faults = whole.values, {n: row.message for n, row in whole.bad.items()}
        except InputError as error:
            if len(others) == len(columns):
                raise
            values, faults = (
                [[None] * count] * len(columns),
                dict.fromkeys(range(count), error.text),
            )
        rest = Typed(self, others, daily)
        for n in sorted(faults.keys() - rest.bad.keys()):
            self.origin.doubt("{fault} The costs there are left out.", fault=faults[n])
        sound = iter(rest.values)
        return [
            [None if n in faults else v for n, v in enumerate(own)] if c.is_cost else next(sound)
            for c, own in zip(columns, values, strict=True)
        ], rest.bad

    def _sources(self) -> tuple[list[Source], dict[int, BadRow]]:
        ranks: Iterable[int] = repeat(0)
        bad: dict[int, BadRow] = {}
        if self.has(VERSION.names) or self.has(PUBLISHED.names):
            read = Typed(self, (VERSION, PUBLISHED), daily=False)
            pairs, bad = list(zip(*read.values, strict=True)), read.bad
            ranks = map({pair: rank(*pair) for pair in set(pairs)}.__getitem__, pairs)
        return _tuples(Source, zip(repeat(self.origin.file), self.lines, ranks)), bad

    def _report_gaps(self, column: Column, lines: list[int]) -> None:
        where = place(self.origin.file, lines[0])
        if lines[1:]:
            where = and_more(where, len(lines) - 1)
        self.origin.doubt(
            "{where}: {column} is empty, and counts as missing.",
            where=where,
            column=column.header,
        )


def _refuse(bad: Mapping[int, BadRow]) -> None:
    for row in bad.values():
        raise InputError(row.message)


def _flat(value: Any) -> Any:
    return str(value) if isinstance(value, list | dict) else value


def _tuples(record: Any, rows: Iterable[tuple[Any, ...]]) -> list[Any]:
    """As `record(*row)` for a NamedTuple, at a third of the cost."""
    return list(map(tuple.__new__, repeat(record), rows))

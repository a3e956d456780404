"""One file's series by reservoir, river or region: the system's totals in it, and the parts."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache, cached_property

from cnd_cli.core.catalogue.weekly import FECHA, INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Daily, Extract, Kind
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.tabular.names import Names, header_key
from cnd_cli.extracts.tabular.numbers import read_number
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.tabular.typed import Typed
from cnd_cli.extracts.xm import waters
from cnd_cli.extracts.xm.names import listed_names, spellings
from cnd_cli.extracts.xm.system.faulty_parts import BadPart
from cnd_cli.extracts.xm.system.sums import STOCKS, Naming, SeriesPart, SeriesParts
from cnd_cli.extracts.xm.table import XmTable
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Text, quoted

PART_HEADERS = {
    **dict.fromkeys(("CodigoEmbalse", "Nombre Embalse", "Embalse"), Naming.NAMES),
    "CodigoSerieHidrologica": Naming.RIVER_CODES,
    **dict.fromkeys(spellings("Nombre Río", "Río", "Name", "Code"), Naming.NAMES),
    **dict.fromkeys(spellings("Región Hidrológica", "Región"), Naming.REGIONS),
}
_FLOW = Column(
    "Aportes Caudal m3/s", Kind.NUMBER, "m3/s", blank=Blank.NONE, low=None, aliases=("Caudal m3/s",)
)
# XM leaves the energy empty at no flow, and for a river that runs dry also at a trickle.
_NO_FLOW_M3_S, _TRICKLE_M3_S = Decimal("0.01"), 1
# Two names that one file gives side by side for longer than this are two parts.
_MOST_DAYS_OF_A_RENAMING = 7
_USEFUL_VOLUME = re.compile("(pct|porcentaje(de)?)?vol(u|umen)?u?til(?!.*(max|min))")


def _no_value(file: str, line: int, name: str) -> Text:
    return tr("{where}: {name} has no value.", where=place(file, line), name=quoted(name))


def _with_dead_levels(table: TypedTable, values: list[Decimal | None]) -> list[Decimal | None]:
    """XM leaves the energy empty for a reservoir that its other columns show to be empty."""
    others = [table.cells(n) for n in table.names if _USEFUL_VOLUME.match(header_key(n))]

    def if_dead(row: int) -> Decimal | None:
        figures = (read_number(as_text(cells[row]).rstrip("% ")) for cells in others)
        given = [figure for figure in figures if figure is not None]
        return Decimal(0) if given and max(given) <= 0 else None

    return [if_dead(row) if value is None else value for row, value in enumerate(values)]


def of_the_system(table: TypedTable, column: Names) -> list[bool]:
    """For each row. Sinergox's `Id` tells it of a plain total, or of a row with no name."""

    @cache
    def is_system(entity: object, cell: object) -> bool:
        name = as_text(cell)
        is_by_id = fold(as_text(entity)) == "sistema" and (not name or waters.is_a_sum(name))
        return is_by_id or waters.is_system(name)

    return list(map(is_system, table.cells("Id"), table.cells(column)))


@dataclass(frozen=True)
class PartTable:
    found: XmTable
    extract: Extract[Daily]
    column: Column

    @cached_property
    def _name(self) -> Column:
        return Column(next(filter(self.found.header.has, PART_HEADERS)), Kind.TEXT)

    @property
    def naming(self) -> Naming:
        return PART_HEADERS[self._name.header]

    @property
    def nouns(self) -> tuple[Text, Text]:
        if self.naming is Naming.REGIONS:
            return tr("region"), tr("regions")
        if self.extract in STOCKS:
            return tr("reservoir"), tr("reservoirs")
        return tr("river"), tr("rivers")

    def totals(self, _: Context) -> list[Daily]:
        table = self.found.table.where(of_the_system(self.found.table, self._name.names))
        return table.records(self.extract, (FECHA, self.column))

    def _part_rows(self) -> TypedTable:
        table, column = self.found.table, self._name.names
        table = table.where([not is_system for is_system in of_the_system(table, column)])
        if sums := {name for name in set(table.cells(column)) if waters.is_a_sum(as_text(name))}:
            self.found.file.doubt(
                "{file}: the rows of {names} are totals, and were not read.",
                file=self.found.file.name,
                names=listed_names(set(map(as_text, sums))),
            )
            table = table.where([name not in sums for name in table.cells(column)])
        return table

    @cached_property
    def _sound(self) -> tuple[TypedTable, list[BadPart]]:
        table = self._part_rows()
        sound, errors = table.sound(*self._columns, daily=True)
        if not errors:
            return sound, []
        typed, roster = (
            Typed(table, self._columns, daily=True),
            waters.roster(self.extract in STOCKS),
        )
        bad = []
        for n, row in typed.bad.items():
            day, name, value = (column[n] for column in typed.values)
            value = row.size if row.is_shifted else value
            bad.append(BadPart(day, name and roster.name(name), value, row.message))
        return sound, bad

    @property
    def _columns(self) -> tuple[Column, ...]:
        # A reservoir drawn below its useful range, or a river's balance, can come out negative.
        return FECHA, self._name, replace(self.column, low=None)

    def lent(self) -> SeriesParts:
        return SeriesParts(
            self.extract,
            lambda: self._parts[0],
            lambda: self._sound[1],
            lambda: self._parts[1],
            self.naming,
        )

    @cached_property
    def _parts(self) -> tuple[list[SeriesPart], list[BadPart]]:
        """The rows that have a value, and those that have none."""
        table, file = self._sound[0], self.found.file
        if not table.lines:
            return [], []
        days, names, values = table.read(*self._columns, daily=True)
        roster = waters.roster(self.extract in STOCKS)
        usual = {name: roster.name(name) for name in set(names)}
        file.note(
            "{count} {parts}, {first} to {last}.",
            count=len(set(usual.values())),
            parts=self.nouns[1],
            first=min(days),
            last=max(days),
        )
        if len(days) == len(self.found.table.lines):
            file.note(
                "It has no row for the system. Its sum serves only on days that have every "
                "part, and no total in another file."
            )
        if self.extract not in STOCKS and None in values:
            values = self._with_dry_days(table, values, [roster.runs_dry(usual[n]) for n in names])
        if self.extract is VOLUME_GWH and None in values:
            values = _with_dead_levels(table, values)
        rows = [
            (name, SeriesPart(day, usual[name], value, source))
            for day, name, value, source in zip(days, names, values, table.sources(), strict=True)
            if value is not None
        ]
        is_renamed = len(set(map(fold, usual))) > len(set(usual.values()))
        empty = [
            BadPart(day, usual[name], None, _no_value(file.name, line, name))
            for day, name, value, line in zip(days, names, values, table.lines, strict=True)
            if value is None
        ]
        return self._joined(rows) if is_renamed else [part for _, part in rows], empty

    def _with_dry_days(
        self, table: TypedTable, values: list[Decimal | None], runs_dry: list[bool]
    ) -> list[Decimal | None]:
        empty = [value is None for value in values]
        flows = iter(table.where(empty).values(_FLOW) if self.extract is INFLOWS_GWH else ())

        def if_dry(can_be: bool, flow: Decimal | None) -> Decimal | None:
            most = _TRICKLE_M3_S if can_be else _NO_FLOW_M3_S
            return Decimal(0) if (can_be if flow is None else flow < most) else None

        return [
            if_dry(can_be, next(flows, None)) if value is None else value
            for value, can_be in zip(values, runs_dry, strict=True)
        ]

    def _joined(self, rows: list[tuple[str, SeriesPart]]) -> list[SeriesPart]:
        """Around a renaming both names can have a row. One at zero yields to the other."""
        slots: dict[tuple[date, str, int], list[tuple[str, SeriesPart]]] = {}
        for written, part in rows:
            slots.setdefault((part.day, part.name, part.source.rank), []).append((written, part))

        def is_a_pair(slot: list[tuple[str, SeriesPart]]) -> bool:
            values = {part.value_gwh for _, part in slot if part.value_gwh}
            return len(values) == len(slot) == 2 and fold(slot[0][0]) != fold(slot[1][0])

        paired = Counter(name for (_, name, _), slot in slots.items() if is_a_pair(slot))
        parts = []
        for (_, name, _), slot in slots.items():
            given = [part for _, part in slot]
            if paired[name] > _MOST_DAYS_OF_A_RENAMING and is_a_pair(slot):
                given = [given[0]._replace(value_gwh=given[0].value_gwh + given[1].value_gwh)]
                self.found.file.doubt(
                    "{file}: {names} are given side by side, so they are taken as two, and "
                    "both are added.",
                    file=self.found.file.name,
                    names=listed_names(written for written, _ in slot),
                )
            elif len(slot) > 1 and len({fold(written) for written, _ in slot}) > 1:
                given = [part for part in given if part.value_gwh] or given
            parts += given
        return parts

"""What XM's resource lists, and the files that state their plants' types, say of each plant."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, NamedTuple

from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Kind, Source
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.tabular.typed import Typed
from cnd_cli.extracts.xm import small_rows
from cnd_cli.extracts.xm.names import known_names
from cnd_cli.extracts.xm.plants import traits
from cnd_cli.extracts.xm.plants.traits import optional
from cnd_cli.extracts.xm.table import XmTable
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, day_runs

CODE = optional("Values_Code", "Código SIC", "CodigoPlanta", "Código Recurso")
NAME = optional("Values_Name", "Nombre Recurso", "Recurso", "NombrePlanta")
_STATE = optional("Values_State", "Estado Recurso", "Estado")
_LISTED_ON = optional("Date", "Fetched", "Fecha", kind=Kind.DATE)
CEN = Column("Capacidad Efectiva Neta [MW]", Kind.NUMBER, "MW", blank=Blank.NONE, high=30_000)
ADVICE = tr("Add XM's resource list (ListadoRecursos, or Listado_Recursos_Generacion.xlsx).")
# Equal rows this near each other are one stretch.
_SAME_STRETCH_DAYS = 7
# A list with no date yields to any statement dated within this of the day.
_UNDATED = timedelta(days=366)


class Resource(NamedTuple):
    code: str
    name: str
    traits: int
    is_operating: bool
    cen_mw: Decimal | None
    source: Source
    # The first and last days for which it is stated.
    days: tuple[date, date] | None

    def distance(self, day: date) -> timedelta:
        if self.days is None:
            return _UNDATED
        return max(self.days[0] - day, day - self.days[1], timedelta(0))


@dataclass(frozen=True)
class ResourceList:
    found: XmTable

    @property
    def resources(self) -> list[Resource]:
        return self._read[0]

    @property
    def faulty(self) -> list[tuple[Resource, Text]]:
        """What can be read of each bad row, and its error."""
        return self._read[1]

    @cached_property
    def _read(self) -> tuple[list[Resource], list[tuple[Resource, Text]]]:
        """A bad capacity leaves a row's other cells standing. Any other fault leaves it out."""
        table = self.found.table
        columns = (_LISTED_ON, CODE, NAME, _STATE, *(column for column, _ in traits.COLUMNS))
        words, rated = Typed(table, columns, daily=True), Typed(table, [CEN], daily=False)
        days, *cells = words.values
        rows = list(zip(*rated.values, *cells, strict=True))
        stated: dict[tuple[Any, ...], tuple[int, set[date | None]]] = {}
        for place, (day, line, row) in enumerate(zip(days, table.lines, rows, strict=True)):
            if place not in words.bad:
                stated.setdefault(row, (line, set()))[1].add(day)
        resources = [
            _resource(Source(table.origin.file, line), stretch, *row)
            for row, (line, when) in stated.items()
            for stretch in day_runs(filter(None, when), _SAME_STRETCH_DAYS) or (None,)
        ]
        faulty = []
        for place, bad in sorted((words.bad | rated.bad).items()):
            source = Source(table.origin.file, table.lines[place])
            found = _resource(source, None, *rows[place])
            if bad.is_shifted:
                # What it says of its plant is not trusted: it is taken to count.
                found = Resource("", "", traits.CENTRAL, True, bad.size, source, None)
            faulty.append((found, bad.message))
        faulty += [
            (row, tr("{where}: a capacity with no name or no type. Fill it in.", where=row.source))
            for row in resources
            if row.cen_mw and not (row.name and row.traits & traits.TYPED)
        ]
        if faulty:
            self.found.file.doubt(
                "{file}: faulty rows: {count} of {rows:,}. What cannot be read there is left out, "
                "and a plant that is left with no type counts as unknown.[[ {errors}]]",
                file=table.origin.file,
                count=len(faulty),
                rows=len(rows),
                errors=small_rows.listed(error for _, error in faulty),
            )
        return [row for row in resources if row.name], faulty


def _resource(
    source: Source,
    days: tuple[date, date] | None,
    cen_mw: Decimal | None,
    code: str | None,
    name: str | None,
    state: str | None,
    *texts: str | None,
) -> Resource:
    is_operating = fold(state or "operacion").startswith("opera")
    found = traits.of_texts(texts)
    return Resource(code or "", name or code or "", found, is_operating, cen_mw, source, days)


@cache
def _later_name(plant: str) -> str:
    renamed = known_names("plants")["renamed"]
    return next((str(renamed[old]) for old in renamed if fold(old) == fold(plant)), plant)


class Register:
    """Every statement about a plant, by its code or its name."""

    def __init__(self, context: Context) -> None:
        lists = context.pieces(ResourceList)
        rows = (row for piece in lists for row in piece.resources)
        self.faulty = [row for piece in lists for row in piece.faulty]
        # The latest first, which so wins a tie.
        self.resources = sorted(
            (row for row in rows if row.traits & traits.TYPED),
            key=lambda row: (row.days or (date.min,))[-1],
        )[::-1]
        by_name: dict[str, list[Resource]] = {}
        by_code: dict[str, list[Resource]] = {}
        for row in self.resources:
            by_name.setdefault(fold(row.name), []).append(row)
            if row.code:
                by_code.setdefault(fold(row.code), []).append(row)
        for coded in by_code.values():
            names = dict.fromkeys(fold(row.name) for row in coded)
            coded += [row for name in names for row in by_name[name] if not row.code]
        by_key = by_name | by_code
        self._statements = cache(lambda plant: by_key.get(fold(plant), []))
        self._changing = [
            key for key, rows in by_key.items() if len({(r.name, r.traits) for r in rows}) > 1
        ]

    def find(self, plant: str, day: date) -> Resource | None:
        """The statement nearest in time. Of two for the day itself, that of central dispatch."""
        rows: list[Resource] = self._statements(plant)
        if len(rows) < 2:
            return rows[0] if rows else None
        return min(rows, key=lambda row: (row.distance(day), row.traits & traits.MINOR))

    def traits_of(self, plant: str, day: date, own: int) -> int:
        """A row's own type and dispatch beat any list's."""
        if own & traits.TYPED and own & traits.DISPATCHED:
            return own
        listed = self.find(plant, day) or self.find(_later_name(plant), day)
        return int(traits.completed(own, listed.traits)) if listed else own

    def state_on(self, day: date) -> list[Resource | None]:
        """Equal for two days on which every plant is the same."""
        return [self.find(plant, day) for plant in self._changing]

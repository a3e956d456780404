"""XM's list of generation resources, which says what type each plant is."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from cnd_cli.core.schema import Blank, Column, Kind, Source
from cnd_cli.core.text import fold
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.xm.download import Download
from cnd_cli.extracts.xm.pieces import pieces


def _optional(header: str, kind: Kind, *aliases: str) -> Column:
    return Column(header, kind, blank=Blank.NONE, aliases=aliases)


CODE = _optional("Values_Code", Kind.TEXT, "Código SIC")
NAME = _optional("Values_Name", Kind.TEXT, "Nombre Recurso", "Recurso")
TYPE = _optional("Values_Type", Kind.TEXT, "Tipo Generación")
_DISPATCH = _optional("Values_Disp", Kind.TEXT, "Tipo Despacho")
_STATE = _optional("Values_State", Kind.TEXT, "Estado Recurso", "Estado")
_LISTED_ON = _optional("Date", Kind.DATE, "Fetched", "Fecha")
CEN = Column("Capacidad Efectiva Neta [MW]", Kind.NUMBER, "MW", blank=Blank.NONE, high=30_000)
ADVICE = "Add XM's resource list (ListadoRecursos, or Listado_Recursos_Generacion.xlsx)."


class Resource(NamedTuple):
    code: str
    name: str
    kind: str
    is_central: bool
    is_operating: bool
    cen_mw: Decimal | None
    listed_on: date
    source: Source

    @property
    def is_hydro(self) -> bool:
        return self.kind.startswith("hidr")

    @property
    def is_thermal(self) -> bool:
        """Only a centrally dispatched plant offers, and so can be made to generate more."""
        return self.kind.startswith("term") and self.is_central


@dataclass(frozen=True)
class ResourceList:
    found: Download

    @cached_property
    def resources(self) -> list[Resource]:
        table = self.found.table
        columns = table.read(CODE, NAME, TYPE, _DISPATCH, _STATE, CEN, _LISTED_ON, daily=True)
        return [
            Resource(
                code or name,
                name or code,
                fold(kind),
                # The other value is the same words after a NO.
                not fold(dispatch or "").startswith(("no", "nd")),
                fold(state or "operacion").startswith("opera"),
                cen_mw,
                day or date.min,
                Source(table.origin.file, line),
            )
            for code, name, kind, dispatch, state, cen_mw, day, line in zip(
                *columns, table.lines, strict=True
            )
            if (code or name) and kind
        ]


def listed(context: Context) -> list[Resource]:
    """Every list's rows, the latest last."""
    rows = (row for piece in pieces(context, ResourceList) for row in piece.resources)
    return sorted(rows, key=lambda row: row.listed_on)


def by_code_or_name(resources: Iterable[Resource]) -> dict[str, Resource]:
    rows = list(resources)
    return {fold(row.name): row for row in rows} | {fold(row.code): row for row in rows}

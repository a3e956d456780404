"""`caudales`, from Sinergox's workbooks of inflows and its AporCaudal."""

from dataclasses import dataclass, replace
from functools import cache

from cnd_cli.core.catalogue.study import FLOWS, RiverFlow
from cnd_cli.core.catalogue.weekly import FECHA
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Blank, Column, Kind
from cnd_cli.extracts.layout import Context, Reading, Supply
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.xm import waters
from cnd_cli.extracts.xm.names import listed_names, spellings
from cnd_cli.extracts.xm.table import XmTable
from cnd_cli.translation.messages import days_text, tr

METRIC = "AporCaudal"
_RIVER = Column("Nombre Río", Kind.TEXT, aliases=spellings("Nombre Río", "Río", "Name")[1:])
# Empty and negative cells are XM's own, and no bad rows.
_FLOW = replace(FLOWS.columns[2], header="Aportes Caudal m3/s", blank=Blank.NONE, low=None)
_BESIDE_ENERGY = replace(_FLOW, aliases=("Caudal m3/s",))


@dataclass(frozen=True)
class FlowTable:
    found: XmTable
    column: Column

    def rows(self) -> list[RiverFlow]:
        table, file = self.found.table, self.found.file
        names = table.cells(_RIVER.names)
        is_river = {name: not waters.is_a_sum(as_text(name)) for name in set(names)}
        table = table.where([is_river[name] for name in names])
        rows = table.records(FLOWS, (FECHA, _RIVER, self.column))
        given = [row for row in rows if row.flow_m3s is not None]
        if empty := len(rows) - len(given):
            file.note("Rows with no flow, which are gaps in caudales: {count:,}.", count=empty)
        if negative := [row for row in given if row.flow_m3s < 0]:
            file.doubt(
                "{file}: the flow of {names} is negative on {days}, and counts as missing.",
                file=file.name,
                names=listed_names({row.river for row in negative}),
                days=days_text({row.day for row in negative}),
            )
        return [row for row in given if row.flow_m3s >= 0]


def recognise(found: XmTable) -> Reading | None:
    """A table of flows alone."""
    is_metric = found.named([METRIC, f"{METRIC}Rio"])
    column = replace(_FLOW, header="Value") if is_metric else _FLOW
    if not found.header.has(FECHA.names, _RIVER.names, column.names):
        return None
    return Reading(tr("flows by river, in m3/s"), [_SUPPLY], [FlowTable(found, column)])


def beside_energy(found: XmTable, reading: Reading) -> Reading:
    """The reading of a table of inflows in kWh, with the flows that it also has."""
    if not found.header.has(_RIVER.names, _BESIDE_ENERGY.names):
        return reading
    return reading.plus(_SUPPLY, FlowTable(found, _BESIDE_ENERGY))


def _flows(context: Context) -> list[RiverFlow]:
    """For each river and day: your own table, else your downloads, else what fetch stored."""
    tables, key = context.pieces(FlowTable), cache(name_key)
    rows: list[RiverFlow] = []
    for is_stored in (False, True):
        if given := [row for t in tables if t.found.is_stored is is_stored for row in t.rows()]:
            held = {(row.day, key(row.river)) for row in (*context.direct(FLOWS), *rows)}
            rows += [row for row in given if (row.day, key(row.river)) not in held]
    return rows


_SUPPLY = Supply(FLOWS, _flows, derived=True, shares_days=True)

"""The sheets of XM's senda workbook that describe the plants: their ICP, and variable costs."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from cnd_cli.core.catalogue.weekly import ICP, RECURSO
from cnd_cli.core.catalogue.xm import (
    UNAVAILABILITY,
    VARIABLE_COSTS,
    Unavailability,
    VariableCost,
)
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Extract, Kind, Source
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.tabular.cells import as_text, is_empty
from cnd_cli.extracts.tabular.names import header_key
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.text import quoted

_ICP = replace(ICP, header="ICP", blank=Blank.GAP)
_COST = Column("Valor", Kind.NUMBER, "COP/kWh", high=20_000)
_FEWEST_TO_TELL = 10
# Folded labels. The sheet repeats each figure in dollars a MWh.
_CHARGES = (r"ley99.*kwh$", r"agc.*kwh$")
_UPKEEP = {
    "gas": r"mantenimiento.*congas.*kwh$",
    "carbon": r"mantenimiento.*concarbon.*kwh$",
    "": r"mantenimiento.*conotros.*kwh$",
}


def sheets(file: DataFile) -> Iterator[tuple[Extract[Any], Callable[[], list[Any]]]]:
    """By their names alone, so that no other command opens them."""
    for name in file.workbook.sheet_names if file.kind == "workbook" else ():
        if fold(name) == "ihyicp":
            yield UNAVAILABILITY, partial(_unavailability, file, name)
        elif fold(name) == "ocvycom":
            yield VARIABLE_COSTS, partial(_variable_costs, file, name)


def _unavailability(file: DataFile, sheet: str) -> list[Unavailability]:
    """Thermal and hydro plants stand side by side, each as a name, its IH and its ICP."""
    rows = file.workbook.rows(sheet)
    for line, header in enumerate(rows, 1):
        keys = [header_key(as_text(cell)).removesuffix("pct") for cell in header]
        names = [n for n, key in enumerate(keys) if key.startswith(("termica", "hidraulica"))]
        blocks = [(n, keys.index("icp", n)) for n in names if "icp" in keys[n : n + 3]]
        if blocks:
            cells = [
                (row[name], row[icp], number)
                for name, icp in blocks
                for number, row in enumerate(rows[line:], line + 1)
                if not is_empty(row[name])
            ]
            columns = [[cell[n] for cell in cells] for n in range(3)]
            table = TypedTable(file.origin, (RECURSO.header, _ICP.header), columns[:2], columns[2])
            return _in_percent(file, table.records(UNAVAILABILITY, (RECURSO, _ICP)))
    return _not_read(file, sheet)


def _in_percent(file: DataFile, rows: list[Unavailability]) -> list[Unavailability]:
    """No fleet is always available, and the sheet of the path has fractions under a % too."""
    if len(rows) < _FEWEST_TO_TELL or not 0 < max(row.icp_pct for row in rows) <= 1:
        return rows
    file.doubt(
        "{file}: no ICP is above 1, so they are read as fractions: 0.05 is 5 %.", file=file.name
    )
    return [row._replace(icp_pct=row.icp_pct * 100) for row in rows]


def _variable_costs(file: DataFile, sheet: str) -> list[VariableCost]:
    """Operation and maintenance by fuel, plus the charges of Law 99 and of AGC."""
    found: dict[str, tuple[Decimal, Source]] = {}
    for line, row in enumerate(file.workbook.rows(sheet), 1):
        filled = [cell for cell in row if not is_empty(cell)]
        for label in (*_CHARGES, *_UPKEEP.values()):
            if len(filled) == 2 and re.search(label, fold(as_text(filled[0]))):
                table = TypedTable(file.origin, (_COST.header,), [filled[1:]], [line])
                found[label] = (table.values(_COST)[0], Source(file.name, line))
    if len(found) < len(_CHARGES) + len(_UPKEEP):
        return _not_read(file, sheet)
    charges = sum(found[label][0] for label in _CHARGES)
    return [VariableCost(f, found[at][0] + charges, found[at][1]) for f, at in _UPKEEP.items()]


def _not_read(file: DataFile, sheet: str) -> list[Any]:
    file.doubt(
        "{file}: sheet {sheet} is not recognised, and was not read.",
        file=file.name,
        sheet=quoted(sheet),
    )
    return []

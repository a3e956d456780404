"""The file of `cnd menu --oef`: twelve figures, which people lay out in many simple ways."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from cnd_cli.core.catalogue.measures.menu import MONTHLY_OEF, MonthlyOef
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.read_options import DateOrder, ReadOptions
from cnd_cli.extracts import standard
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.merge import merged
from cnd_cli.extracts.tabular import body
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.tabular.dates import read_moment
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_MONTH, _PLANT, _MWH = MONTHLY_OEF.columns
_ENERGIES = (
    _MWH,
    replace(_MWH, header="OEF_kWh", unit="kWh", scale=-3, aliases=("OEF_kWh_mes",)),
    replace(_MWH, header="OEF_GWh", unit="GWh", scale=3, aliases=("OEF_GWh_mes",)),
)
_YEAR = ("Año", "Anio", "Year")


def read_monthly_oef(
    path: Path, period: Sequence[date], options: ReadOptions
) -> tuple[list[MonthlyOef], list[Text]]:
    """The rows, and what was doubtful in them. A month with no year is that of `period`."""
    file = DataFile.named(path, options)
    header = file.find(tuple(name for column in _ENERGIES for name in column.names))
    table = _with_dates(header.table() if header else _without_header(file), period)
    energy = next(column for column in _ENERGIES if table.has(column.names))
    extract = replace(MONTHLY_OEF, columns=(_MONTH, _PLANT, energy))
    rows = merged(extract, standard.read_rows(file, Header(table.names, lambda: table), extract))
    return rows, list(file.origin.doubts)


def _without_header(file: DataFile) -> TypedTable:
    """A figure to a line, alone or after its month."""
    text = file.text() if file.kind == "text" else ""
    delimiter = next((mark for mark in ";\t" if mark in text), ",")
    lines = enumerate(text.split("\n"), 1)
    rows = [(n, line.split(delimiter)) for n, line in lines if line.strip()]
    if not rows or len(rows[0][1]) > 2 or not as_text(rows[0][1][-1])[-1:].isdigit():
        raise InputError(
            "{file}: no column OEF_MWh was found. Use the header Mes,OEF_MWh.", file=file.name
        )
    names = (_MONTH.header, _MWH.header)[-len(rows[0][1]) :]
    return body.table_below(file.origin, names, rows, delimiter)


def _with_dates(table: TypedTable, period: Sequence[date]) -> TypedTable:
    """The table with a month and a year in each row of its column Mes."""
    given = [as_text(cell) for cell in table.cells(_MONTH.names)]
    cells: Sequence[object]
    if not table.has(_MONTH.names):
        cells = _in_order(table, period)
    elif not all(re.fullmatch(r"\d\d?|\D+", cell) for cell in given):
        return table
    elif table.has(_YEAR):
        years = table.cells(_YEAR)
        cells = [f"{as_text(year)} {month}" for year, month in zip(years, given, strict=True)]
    elif given and given[0].lstrip("0") == "1":
        cells = _by_position(table, given, period)
    else:
        cells = [_by_calendar(cell, period) for cell in given]
    used = set(map(fold, (*_MONTH.names, *_YEAR)))
    kept = [n for n, name in enumerate(table.names) if fold(name) not in used]
    return replace(
        table,
        names=[_MONTH.header, *(table.names[n] for n in kept)],
        columns=[cells, *(table.columns[n] for n in kept)],
    )


def _in_order(table: TypedTable, period: Sequence[date]) -> Sequence[date]:
    file = table.origin.file
    span = tr("{first:%Y-%m} to {last:%Y-%m}", first=period[0], last=period[-1])
    if len(table.names) > 1 or len(table.lines) != len(period):
        raise InputError(
            "{file}: there is no column Mes. Use the header Mes,OEF_MWh, or give one column of "
            "{count} figures, for {span}.",
            file=file,
            count=len(period),
            span=span,
        )
    table.origin.doubt(
        "{file}: with no column Mes, the figures are read as {span}, in order.",
        file=file,
        span=span,
    )
    return period


def _by_position(table: TypedTable, given: Sequence[str], period: Sequence[date]) -> list[object]:
    """Counted from 1, as the formula counts its months."""
    table.origin.doubt(
        "{file}: Mes 1 is read as {period:%Y-%m}, the period's first month. If it is January, "
        "write the months with their year, such as 2026-01.",
        file=table.origin.file,
        period=period[0],
    )
    months = dict(enumerate(period, 1))
    return [months.get(int(cell), cell) if cell.isdecimal() else cell for cell in given]


def _by_calendar(cell: str, period: Sequence[date]) -> object:
    """A month's name or its number in the year. Any other cell is left for the table to refuse."""
    found = read_moment(f"{period[0].year} {cell}", DateOrder.DMY, month_ok=True)
    return next((month for month in period if found and found.month == month.month), cell)

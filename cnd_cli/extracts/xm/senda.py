"""XM's workbook of a season's senda: the path, its thermal generation, the CAR and the inflows."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time
from functools import partial
from typing import Any

from cnd_cli.core.catalogue.weekly import FECHA, SENDA, SendaDay
from cnd_cli.core.catalogue.xm import FLOOR_CURVE, INFLOW_SCENARIOS
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Extract
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, Reading, Supply
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.ranks import rank
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.xm import senda_plants
from cnd_cli.extracts.xm.fetched_files import is_stored
from cnd_cli.translation.messages import tr

_DAY = replace(FECHA, aliases=("ETAPA",))
_PATH = replace(
    SENDA.columns[1], header="Embalse SIN Diario [%]", aliases=("Embalse SIN [%]", "Embalse [%]")
)
_THERMAL = replace(SENDA.columns[2], header="GT Senda")
_NO_PATH = replace(_PATH, blank=Blank.NONE)
_WEEK = replace(FLOOR_CURVE.columns[0], aliases=("Fecha Final",))
_SCENARIOS = tuple(
    replace(column, header=column.header.removesuffix("_GWh"))
    for column in INFLOW_SCENARIOS.columns[1:]
)
_PATH_SHEET, _COVER_SHEET, _COVER_ROWS = "Senda_Embalse", "PPAL", 12


def recognise(file: DataFile) -> Reading | None:
    """The whole workbook, or its sheet of the path saved alone."""
    sheets = map(fold, file.workbook.sheet_names) if file.kind == "workbook" else ()
    is_whole = fold(_PATH_SHEET) in sheets
    path = file.find(_DAY.names, _PATH.names, sheet=_PATH_SHEET if is_whole else None)
    if path is None:
        if is_whole and not file.find(SENDA.columns[1].names):
            raise InputError(
                "{file}: sheet {path_sheet} has no header Fecha, {column}.",
                file=file.name,
                path_sheet=_PATH_SHEET,
                column=_PATH.header,
            )
        return None
    second = is_stored(file.name)
    supplies = [Supply(SENDA, lambda _: senda_days(file), second)]
    floor = file.find(_WEEK.names, FLOOR_CURVE.columns[1].names, sheet="CAR")
    inflows = file.find(_DAY.names, *(c.names for c in _SCENARIOS), sheet="EscenariosHidrológicos")
    for extract, header, columns in (
        (FLOOR_CURVE, floor, (_WEEK, FLOOR_CURVE.columns[1])),
        (INFLOW_SCENARIOS, inflows, (_DAY, *_SCENARIOS)),
    ):
        if header:
            supplies.append(Supply(extract, partial(_rows, file, header, extract, columns), second))
    for extract, read in senda_plants.sheets(file):
        supplies.append(Supply(extract, partial(_ranked_rows, file, read), second))
    names = ", ".join(supply.extract.name for supply in supplies)
    return Reading(tr("XM's senda workbook: {names}", names=names), supplies)


def senda_days(file: DataFile) -> list[SendaDay]:
    header = file.find(_DAY.names, _PATH.names, sheet=_PATH_SHEET)
    header = header or file.find(_DAY.names, _PATH.names)
    if header is None:
        raise InputError(
            "{file}: there is no sheet {path_sheet}.", file=file.name, path_sheet=_PATH_SHEET
        )
    table = header.table()
    levels = [level for level in table.sound(_PATH)[0].values(_PATH) if level is not None]
    path = _PATH
    if levels and min(levels) <= 1:
        file.note(
            "{column} holds fractions, despite its label: 0.7452 is 74.52 %.",
            column=_PATH.header,
        )
        path = replace(_PATH, unit=tr("(a fraction, as in the other rows)").en, high=1, scale=2)
    thermal = _thermal_gwh(file)
    rows = table.records(SENDA, (_DAY, path, _THERMAL))
    return _ranked(file, [row._replace(thermal_gwh=thermal.get(row.day)) for row in rows])


def _thermal_gwh(file: DataFile) -> dict[date, Any]:
    header = file.find(_DAY.names, _THERMAL.names, sheet="GenTermicaSIN")
    if header is None:
        file.doubt(
            "{file}: it has no sheet GenTermicaSIN with GT Senda, which X needs.",
            file=file.name,
        )
        return {}
    by_day: dict[date, Any] = {}
    for day, _, gwh, (_, line, _) in header.table().records(SENDA, (_DAY, _NO_PATH, _THERMAL)):
        if by_day.setdefault(day, gwh) != gwh:
            raise InputError(
                "{file}, sheet GenTermicaSIN, line {line}: a second value for {day}. Remove one.",
                file=file.name,
                line=line,
                day=day,
            )
    return by_day


def _rows(
    file: DataFile, header: Header, extract: Extract[Any], columns: tuple[Column, ...], _: Context
) -> list[Any]:
    return _ranked(file, _first_block(file, header).records(extract, columns))


def _ranked_rows(file: DataFile, read: Callable[[], list[Any]], _: Context) -> list[Any]:
    return _ranked(file, read())


def _first_block(file: DataFile, header: Header) -> TypedTable:
    """Down to the first blank row. Under its CAR, XM has left an older one in other columns."""
    rows = file.workbook.rows(header.sheet)[header.line :] if header.sheet else []
    count = next((n for n, row in enumerate(rows) if not any(row)), len(rows))
    if not count:
        return header.table()
    lines = range(header.line + 1, header.line + 1 + count)
    return TypedTable(file.origin, header.names, list(zip(*rows[:count], strict=True)), lines)


def _ranked(file: DataFile, rows: list[Any]) -> list[Any]:
    """The date on its cover ranks a workbook against an earlier issue."""
    sheets = file.workbook.sheet_names if file.kind == "workbook" else []
    cover = file.workbook.rows(_COVER_SHEET)[:_COVER_ROWS] if _COVER_SHEET in sheets else []
    issued = next((cell for row in cover for cell in row if isinstance(cell, date)), None)
    number = rank(None, datetime.combine(issued, time()) if issued else None)
    return [row._replace(source=row.source._replace(rank=number)) for row in rows]

"""The ONI as NOAA and spreadsheets give it: a list by month or season, or a year to a row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from cnd_cli.core.catalogue.outlook import ONI, OniMonth
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, Reading, Supply
from cnd_cli.extracts.tabular.cells import as_text, has_no_value
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.names import header_key
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.messages import place, tr

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_YEAR = ("Year", "YR", "Año", "Anio", "Años", "Ao", "Years")
_PERIOD = ("SEAS", "Season", "Trimestre", "Temporada", "Estación", "Periodo", "Mes", "Month", "MON")
_WHEN = ("Mes", "Month", "Fecha", "Date")
_VALUE = re.compile("(indice|valor|anomalia|anom)?oni(c|index|anom.*|value|v\\d)?")
_RELATIVE_VALUE = re.compile("(indice)?(roni|relativeoni|onirelativ).*")
_ANY_VALUE = re.compile("(anom|anomaly|anomalia|valor|value|indice|index)c?")
_IS_NAMED = re.compile(r"(?<![a-z])r?oni(?![a-z])|oceanic.?ni.?o|oce.nico.de", re.IGNORECASE)
_IS_RELATIVE = re.compile(r"(?<![a-z])roni(?![a-z])|relativ[eo]", re.IGNORECASE)
# As the template's own comment says.
_NOT_RELATIVE = re.compile(r"\bnot? (the |el )?(relativ[eo] )?RONI")
_A_YEAR = re.compile(r"(19|20|21)\d\d")
_NO_VALUE = re.compile(r"[-−](9[.,]9+|99+([.,](9+0*|0+))?)")
_NOAA_RELATIVE = {"seas", "yr", "anom"}
# NOAA's revisions seldom move a month by more than this. Of late, RONI lies further off.
_REVISION_C, _MONTHS_OF_A_MIX = Decimal("0.2"), 3


def _periods() -> dict[str, int]:
    """Each name of a month or a season, and its month. A season's is the middle one."""
    found = {"sept": 9, "set": 9, "setiembre": 9}
    for names in map(str.split, _MONTH_NAMES):
        for n, name in enumerate(names):
            three = (names[n - 1], name, names[(n + 1) % 12])
            seasons = ("".join(month[:letters] for month in three) for letters in (1, 3))
            found |= dict.fromkeys((name, name[:3], f"{n + 1}", f"{n + 1:02}", *seasons), n + 1)
    return found


_PERIODS = _periods()
# A line, with its month (a date, or else the cell as it is) and its value.
_Cell = tuple[int, Any, Any]


def recognise(file: DataFile) -> Reading | None:
    """NOAA's own text files, and the relative index. Other tables come through `supply`."""
    if file.kind not in ("text", "workbook", "parquet"):
        return None
    for header in (*_spaced_headers(file), *file.headers()):
        if found := supply(file, header):
            return Reading(ONI.name, [found, MIX_CHECK])
        if holds_index(file, header):
            return Reading(tr("NOAA's relative index (RONI), which is not the ONI"))
    return None


def supply(file: DataFile, header: Header) -> Supply | None:
    if not holds_index(file, header):
        return None
    if _is_relative(file, header):
        file.doubt(
            "{file}: this is NOAA's relative index, RONI, and was not read. The outlook takes the "
            "ONI, of NOAA's oni.ascii.txt, and the two must not be mixed.",
            file=file.name,
        )
        return None
    if header.keys == _NOAA_RELATIVE:
        file.doubt(
            "{file}: it is read as the ONI, but lacks the column TOTAL, as NOAA's file of the "
            "relative index does. If it is that one, RONI, remove it.",
            file=file.name,
        )
    return Supply(ONI, partial(_rows, file, header))


def _refuse_a_mix(context: Context) -> list[OniMonth]:
    first: dict[date, OniMonth] = {}
    pairs = [(first.setdefault(row.month, row), row) for row in context.direct(ONI)]
    apart = [(one, other) for one, other in pairs if abs(one.oni_c - other.oni_c) > _REVISION_C]
    if len(apart) >= _MONTHS_OF_A_MIX:
        one, other = apart[-1]
        raise InputError(
            "oni has two values for {count} months, such as {one} in {first} and {other} in "
            "{second}. One may be NOAA's relative index, RONI: keep only the ONI.",
            count=len(apart),
            one=one.oni_c,
            first=one.source,
            other=other.oni_c,
            second=other.source,
        )
    return []


MIX_CHECK = Supply(ONI, _refuse_a_mix, derived=True)


def _spaced_headers(file: DataFile) -> Iterator[Header]:
    """NOAA's own files have spaces between their columns."""
    if file.kind != "text":
        return
    lines = file.head.split("\n")
    rows = [line.split() for line in lines]
    words = " ".join(line for line in lines if not re.match(r"\s*(#|(\w+\s+)?\d{4}\s)", line))
    first = next((n for n, row in enumerate(rows) if any(map(_A_YEAR.fullmatch, row[:2]))), None)
    if first is None:
        return
    named = [n for n in range(first) if set(map(fold, rows[n][:2])) & set(map(fold, _YEAR))]
    if named:
        names, line = rows[named[-1]], named[-1] + 1
        yield Header(names, partial(_spaced, file, names, line), line, title=words)
    elif any(len(row) == 13 and _A_YEAR.fullmatch(row[0]) for row in rows):
        # The table of NOAA's PSL has no header, and opens with its first and last years.
        is_span = len(rows[first]) == 2 and _A_YEAR.fullmatch(rows[first][1])
        names, line = ["Year", *map(str, range(1, 13))], first + bool(is_span)
        yield Header(names, partial(_spaced, file, names, line), line, title=words)


def _spaced(file: DataFile, names: Sequence[str], skipped: int) -> TypedTable:
    """Of the lines that have a year: the others are notes, or the header again."""
    rows = {
        line: row
        for line, row in enumerate(map(str.split, file.text().split("\n")), 1)
        if line > skipped and any(map(_A_YEAR.fullmatch, row[:2]))
    }
    is_wide = len(names) > 12
    for line, row in list(rows.items()):
        # Only the last year may stop short. Elsewhere, nothing says which cell is missing.
        if len(row) != len(names) and not (is_wide and line == max(rows) and len(row) < len(names)):
            file.doubt(
                "{where}: {count} values, where there should be {width}. It was not read.",
                where=place(file.name, line),
                count=len(rows.pop(line)),
                width=len(names),
            )
    columns = [["".join(row[n : n + 1]) for row in rows.values()] for n in range(len(names))]
    return TypedTable(file.origin, names, columns, list(rows), ",")


def _value_column(header: Header) -> str | None:
    patterns = (_VALUE, _RELATIVE_VALUE, _ANY_VALUE)
    found = (name for p in patterns for name in header.names if p.fullmatch(header_key(name)))
    return next(found, None)


def _period_columns(header: Header) -> list[str]:
    names = [name for name in header.names if header_key(name) in _PERIODS]
    return names if len({_PERIODS[header_key(name)] for name in names}) == len(names) > 2 else []


def holds_index(file: DataFile, header: Header) -> bool:
    """The ONI or RONI. Other indices share their layouts, so a name or the seasons must tell."""
    if not (header.has(_YEAR) or header.has(_WHEN)):
        return False
    is_named = bool(_IS_NAMED.search(" ".join([file.path.stem, header.sheet, header.title])))
    if header.has(_YEAR) and _period_columns(header):
        return is_named or header.has(("DJF", "DEF"), ("JFM", "EFM"))
    value = _value_column(header)
    if value is None or not (header.has(_YEAR, _PERIOD) or header.has(_WHEN)):
        return False
    return is_named or bool(_IS_NAMED.search(value)) or header.has("SEAS", "YR", "ANOM")


def _is_relative(file: DataFile, header: Header) -> bool:
    """By its column's name if it has both; else by any word, or by NOAA's columns for it."""
    if all(any(map(pattern.fullmatch, header.keys)) for pattern in (_VALUE, _RELATIVE_VALUE)):
        return False
    words = " ".join([file.path.stem, header.sheet, header.title, _value_column(header) or ""])
    is_as_noaa = header.keys == _NOAA_RELATIVE and not _IS_NAMED.search(words)
    return is_as_noaa or bool(_IS_RELATIVE.search(_NOT_RELATIVE.sub("", words)))


def _rows(file: DataFile, header: Header, _: Context) -> list[OniMonth]:
    table = header.table()
    is_oni = [
        "roni" not in map(fold, map(as_text, row)) for row in zip(*table.columns, strict=True)
    ]
    if not all(is_oni):
        file.doubt(
            "{file}: its rows of RONI were not read, since it is not the ONI.", file=file.name
        )
        table = table.where(is_oni)
    cells = [
        (line, month, value)
        for line, month, value in _cells(file, header, table)
        if not (has_no_value(value) or _NO_VALUE.fullmatch(as_text(value)))
    ]
    lines, months, values = zip(*cells, strict=True) if cells else ((), (), ())
    listed = replace(table, names=["Mes", "ONI"], columns=[months, values], lines=lines)
    return listed.records(ONI, (ONI.columns[0], replace(ONI.columns[1], blank=Blank.ERROR)))


def _cells(file: DataFile, header: Header, table: TypedTable) -> Iterator[_Cell]:
    by_period = _period_columns(header) if header.has(_YEAR) else []
    value = _value_column(header) or ""
    if not by_period and not header.has(_YEAR, _PERIOD):
        yield from zip(table.lines, table.cells(_WHEN), table.cells(value), strict=True)
        return
    columns: list[tuple[Sequence[Any], Sequence[Any]]] = [
        ([name] * len(table.lines), table.cells(name)) for name in by_period
    ]
    for periods, values in columns or [(table.cells(_PERIOD), table.cells(value))]:
        for line, year, period, cell in zip(
            table.lines, table.cells(_YEAR), periods, values, strict=True
        ):
            month = _PERIODS.get(fold(as_text(period)))
            if month and _A_YEAR.fullmatch(as_text(year)):
                yield line, date(int(as_text(year)), month, 1), cell
            else:
                # It may be a whole date. If it is not, it becomes a bad row.
                yield line, as_text(year) + " " + as_text(period) if month else period, cell

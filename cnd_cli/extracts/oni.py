"""The ONI as NOAA and spreadsheets give it: a list by month or season, or a year to a row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import accumulate
from typing import Any

from cnd_cli.core.catalogue.outlook import ONI, OniMonth
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, Reading, Supply
from cnd_cli.extracts.tabular.cells import as_text, has_no_value, is_empty
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.names import header_key
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import quoted

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_YEAR = ("Year", "YR", "Año", "Anio", "Años", "Ao", "Years")
_PERIOD = re.compile("seas.*|trim.*|temporada|estacion|periodo?|mes(es)?|mon(ths?)?")
_DATE = re.compile("mes|month|fecha|date")
_VALUE = re.compile("(indice|valor|anomalia|anom)?oni(c|index|anom.*|value|v\\d|from.*)?")
_RELATIVE_VALUE = re.compile("(indice)?(roni|relativeoni|onirelativ).*")
_ANY_VALUE = re.compile("(sst|tsm)?anom.*|(valor|value|indice|index)c?")
_IS_NAMED = re.compile(r"(?<![a-z])r?oni(?![a-z])|oceanic.?ni.?o|oce.nico.de", re.IGNORECASE)
_IS_RELATIVE = re.compile(r"(?<![a-z])roni(?![a-z])|relativ[eo](?! (to|al?)\b)", re.IGNORECASE)
# As the template's own comment says.
_NOT_RELATIVE = re.compile(r"\bnot? (the |el )?(relativ[eo] )?RONI")
_A_YEAR = re.compile(r"(19|20|21)\d\d")
_YEAR_FIRST = re.compile(rf"(?P<year>{_A_YEAR.pattern})(?P<name>\d\d|\D+)")
_YEAR_LAST = re.compile(rf"(?P<name>\D+)(?P<year>{_A_YEAR.pattern})")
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
    """Of the lines that have a year and a figure: the others are notes, or the header again."""
    rows = {
        line: row
        for line, row in enumerate(map(str.split, file.text().split("\n")), 1)
        if line > skipped and any(map(_A_YEAR.fullmatch, row[:2])) and _has_figures(row)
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


def _has_figures(row: Sequence[str]) -> bool:
    return sum(bool(re.fullmatch(r"\W?\d[\d.,]*", cell)) for cell in row) > 1


def _column(header: Header, *patterns: re.Pattern[str]) -> str | None:
    found = (name for p in patterns for name in header.names if p.fullmatch(header_key(name)))
    return next(found, None)


def _value_column(header: Header) -> str | None:
    return _column(header, _VALUE, _RELATIVE_VALUE, _ANY_VALUE)


def _period_columns(header: Header) -> list[str]:
    """Of a table with a year to a row. Beside all twelve, the years' column may have any name."""
    names = [name for name in header.names if header_key(name) in _PERIODS]
    has_years = header.has(_YEAR) or (len(names) == 12 and header.names[0] not in names)
    are_distinct = len({_PERIODS[header_key(name)] for name in names}) == len(names) > 2
    return names if has_years and are_distinct else []


def holds_index(file: DataFile, header: Header) -> bool:
    """The ONI or RONI. Other indices share their layouts, so a name or the seasons must tell."""
    is_wide, value = bool(_period_columns(header)), _value_column(header)
    if not (is_wide or (value and _column(header, _DATE, _PERIOD))):
        return False
    is_named = bool(_IS_NAMED.search(" ".join([file.path.stem, header.sheet, header.title])))
    if is_wide:
        return is_named or header.has(("DJF", "DEF"), ("JFM", "EFM"))
    return is_named or bool(_IS_NAMED.search(value or "")) or header.has("SEAS", "YR", "ANOM")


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
        for line, month, value in _cells(header, table)
        if not (has_no_value(value) or _NO_VALUE.fullmatch(as_text(value)))
    ]
    lines, months, values = zip(*cells, strict=True) if cells else ((), (), ())
    listed = replace(table, names=["Mes", "ONI"], columns=[months, values], lines=lines)
    return listed.records(ONI, (ONI.columns[0], replace(ONI.columns[1], blank=Blank.ERROR)))


def _cells(header: Header, table: TypedTable) -> Iterator[_Cell]:
    columns: list[tuple[Sequence[Any], Sequence[Any]]]
    years: Sequence[Any] = table.cells(_YEAR)
    if by_period := _period_columns(header):
        if not header.has(_YEAR):
            years = table.columns[header.names.index(by_period[0]) - 1]
        columns = [([name] * len(table.lines), table.cells(name)) for name in by_period]
    else:
        # A pivot table gives each year once, on its first row.
        years = list(accumulate(years, lambda above, year: above if is_empty(year) else year))
        when = _column(header, _PERIOD, _DATE) if any(years) else _column(header, _DATE, _PERIOD)
        columns = [(table.cells(when or ""), table.cells(_value_column(header) or ""))]
    for periods, values in columns:
        for line, year, period, cell in zip(table.lines, years, periods, values, strict=True):
            if as_text(year)[:1].isalpha():
                table.origin.doubt(
                    "{where}: {value} is taken for a note under the table, and was not read.",
                    where=place(table.origin.file, line),
                    value=quoted(year),
                )
            else:
                yield line, _month(as_text(year), period), cell


def _month(year: str, period: Any) -> Any:
    """The period may hold its year: DJF 2024. Else it may be a whole date, or make a bad row."""
    # pandas writes 2024.0 in a column that has an empty cell.
    year, name = year.removesuffix(".0"), as_text(period).removesuffix(".0")
    if both := _YEAR_FIRST.fullmatch(name) or _YEAR_LAST.fullmatch(name):
        year, name = both["year"], both["name"]
    month = _PERIODS.get(fold(name))
    if month and _A_YEAR.fullmatch(year):
        return date(int(year), month, 1)
    return f"{year} {name}" if month else period

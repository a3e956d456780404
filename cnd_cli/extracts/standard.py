"""The catalogue's own layouts: a table is known by its columns, or else by its name."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate
from typing import Any

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.outlook import ONI
from cnd_cli.core.catalogue.weekly import PREDISPATCH, SENDA
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Extract, Kind
from cnd_cli.extracts import oni
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Reading, Supply, refusal
from cnd_cli.extracts.limits import HEAD_ROWS
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.names import header_key, keys_of, unit_words
from cnd_cli.extracts.tabular.origin import about
from cnd_cli.extracts.tabular.ranks import PUBLISHED, VERSION
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.messages import any_of, place, tr
from cnd_cli.translation.text import Text, quoted

SYSTEM_ID = Column("Id", Kind.TEXT, blank=Blank.NONE, choices=("Sistema",))
_ALWAYS_KNOWN = (SYSTEM_ID, VERSION, PUBLISHED)
_INDEX = re.compile(r"|index|unnamed\d+|indexlevel\d+")
_WORD = re.compile(r"[^\W\d_]+|\d+")
# Sinergox's entities, which people join to the metric: VoluUtilDiarEnerSistema.
_ENTITY = re.compile("sistema|embalse|recurso", re.IGNORECASE)
_UNIT = re.compile(r"(?i)(?:(?:cop|usd|\$)/)?[kmg]?wh?(?:[/-]d[ií]?a?)?|%|cop|usd|\$")
_SPOT = re.compile("bols(a|naci)|spot")
SPOT_REFUSAL = tr(
    "this is the spot price, which cannot stand in for the ideal pre-dispatch: they can differ "
    "severalfold. Supply iMAR files or the pre-dispatch price, and move this file out of DATA."
)


def leading_name(text: str, names: Iterable[str]) -> str | None:
    """The longest of `names` that starts `text`: AporEner in AporEner_2025, not AporEnergia."""
    words = _WORD.findall(_ENTITY.sub(r" \g<0>", unicodedata.normalize("NFC", text)))
    starts = set(accumulate(map(fold, words)))
    return max((name for name in names if fold(name) in starts), key=len, default=None)


def named_like(text: str) -> Extract[Any] | None:
    """The extract whose name starts that of a file or a sheet."""
    return CATALOGUE.get(leading_name(text, CATALOGUE) or "")


@lru_cache(maxsize=4096)
def _absent(extract: Extract[Any], keys: frozenset[str]) -> tuple[Column, ...]:
    """Each file is tried against every extract, and many files have the same header."""
    return tuple(column for column in extract.columns if keys.isdisjoint(keys_of(column.names)))


def lacking(extract: Extract[Any], header: Header) -> list[str]:
    absent = _absent(extract, header.keys)
    needed = [column.header for column in absent if column.blank is not Blank.NONE]
    if extract.one_of and {column.header for column in absent}.issuperset(extract.one_of):
        needed += extract.one_of
    return needed


def shared_columns(extract: Extract[Any], header: Header) -> int:
    return len(extract.columns) - len(_absent(extract, header.keys))


def wrong_columns(file: DataFile, extract: Extract[Any], header: Header | None) -> Text:
    expected = ",".join(column.header for column in extract.columns if not column.added)
    if header is None or not (shared_columns(extract, header) or file.kind == "frame"):
        return tr(
            "{file}: no header of {table} was found in its first {most} rows, which is the limit. "
            "It should read {expected}.",
            file=file.name,
            table=extract.name,
            most=HEAD_ROWS,
            expected=expected,
        )
    where = place(file.name, 0 if file.kind == "frame" else header.line or 1)
    columns = any_of(lacking(extract, header))
    return tr(
        "{where}: this looks like {table}, but it has no column {columns}. Its header is "
        "{header}, and should read {expected}.",
        where=where,
        table=extract.name,
        columns=columns,
        header=quoted(",".join(header.names), 120),
        expected=expected,
    )


def recognise(file: DataFile) -> Reading | None:
    """Each sheet of a workbook may be a table of its own."""
    supplies: dict[str, Supply] = {}
    for header in file.headers():
        if header.sheet not in supplies and (supply := _supply(file, header)):
            supplies[header.sheet] = supply
            if file.kind != "workbook":
                break
    if not supplies:
        return None
    if file.kind == "workbook":
        for sheet in file.workbook.sheet_names:
            if sheet not in supplies and file.workbook.rows(sheet):
                file.doubt(
                    "{file}: sheet {sheet} is not recognised, and was not read.",
                    file=file.name,
                    sheet=quoted(sheet),
                )
    names = dict.fromkeys(supply.extract.name for supply in supplies.values())
    return Reading(", ".join(names), [*supplies.values(), *[oni.MIX_CHECK] * (ONI.name in names)])


def _supply(file: DataFile, header: Header) -> Supply | None:
    named = named_like(header.sheet) or named_like(file.path.stem)
    candidates = [e for e in CATALOGUE.values() if e.columns and (e is named or not e.by_name)]
    scores = {extract: shared_columns(extract, header) for extract in candidates}
    whole = [e for e in candidates if scores[e] and not lacking(e, header)]
    if set(whole) <= {ONI}:
        return oni.supply(file, header)
    best = max(whole, key=lambda extract: (scores[extract], extract is named))
    if named in whole and named.by_name:
        best = named
    # A table that lost a column must not pass for a smaller one, as embalses would for termicas.
    closest = max(candidates, key=scores.__getitem__)
    if scores[closest] > scores[best] and best is not named:
        return refusal(closest, wrong_columns(file, closest, header))
    if best is PREDISPATCH and _is_spot(file.path.stem + header.title):
        return refusal(best, about(file.name, SPOT_REFUSAL))
    return Supply(best, lambda _: read_rows(file, header, best))


def _is_spot(words: str) -> bool:
    """The statute itself calls the pre-dispatch's price a "precio de bolsa", so look for both."""
    folded = fold(words)
    says_ideal = "ideal" in folded or "delpredespacho" in folded
    return bool(_SPOT.search(folded)) and not says_ideal


def read_rows(file: DataFile, header: Header, extract: Extract[Any]) -> list[Any]:
    table = _without_units_row(header.table(), extract)
    _report_unread_columns(file, header, extract)
    if extract is SENDA:
        return table.records(extract, _senda_columns(file, table))
    # A river's or a reservoir's rows must not pass for the system's.
    return table.records(extract, checked=[SYSTEM_ID] if extract.by_name else [])


def _without_units_row(table: TypedTable, extract: Extract[Any]) -> TypedTable:
    """A row of units under the header. Another unit than ours is that of the whole file."""
    if not table.lines:
        return table
    first = [(c, as_text(table.cells(c.names)[0]).strip("()[]")) for c in extract.columns]
    filled = [(column, cell) for column, cell in first if cell.strip("-–—")]
    units = [(c, cell) for c, cell in filled if _is_unit_of(c, cell) or _UNIT.fullmatch(cell)]
    has_figures = any(re.search(r"\d", cell) for c, cell in filled if (c, cell) not in units)
    if has_figures or (filled and not units):
        return table
    for column, cell in units:
        said = tr(
            "{where}: the row of units has {value} under {column}",
            where=place(table.origin.file, table.lines[0]),
            value=quoted(cell),
            column=column.header,
        )
        if column.unit and not _is_unit_of(column, cell):
            raise InputError(
                "{said}, which takes {unit}. Convert the column.",
                said=said,
                unit=unit_words(column.unit),
            )
        if not any(_is_unit_of(other, cell) for other in extract.columns):
            table.origin.doubt("{said}, and was not read.", said=said)
    return table.where([False, *[True] * (len(table.lines) - 1)])


def _is_unit_of(column: Column, cell: str) -> bool:
    return cell.lower().replace("$", "cop") == column.unit.lower()


def _report_unread_columns(file: DataFile, header: Header, extract: Extract[Any]) -> None:
    known = {key for c in (*extract.columns, *_ALWAYS_KNOWN) for key in keys_of(c.names)}
    strays = [
        name
        for name in header.names
        if header_key(name) not in known and not _INDEX.fullmatch(header_key(name))
    ]
    unread = ", ".join(map(quoted, strays))

    def resembles(column: Column) -> bool:
        word = header_key(column.header.partition("_")[0])
        return any(header_key(name).startswith(word) for name in strays)

    absent = [
        column.header
        for column in _absent(extract, header.keys)
        if not column.added or resembles(column)
    ]
    if unread and absent:
        file.doubt(
            "{file}: column {unread} was not read. If it is {names}, rename it.",
            file=file.name,
            unread=unread,
            names=any_of(absent),
        )
    elif unread:
        file.note("Not read: column {unread}.", unread=unread)


def _senda_columns(file: DataFile, table: TypedTable) -> tuple[Column, ...]:
    """A cell shown as 74.52 % holds 0.7452. In a text file nothing marks that, so it is refused."""
    day, path, thermal = SENDA.columns
    table, _ = table.sound(path, thermal)
    levels = [level for level in table.read(path, thermal)[0] if level is not None]
    if not levels or not 0 < max(levels) <= 1:
        return SENDA.columns
    if file.kind != "workbook":
        raise InputError(
            "{where}: {column} is {value}, and no value is above 1, so these look like fractions. "
            "Write percentages: 74.52, not 0.7452.",
            where=place(file.name, table.lines[0]),
            column=path.header,
            value=levels[0],
        )
    file.note(
        "{column} holds fractions, as cells formatted as % do: 0.7452 is 74.52 %.",
        column=path.header,
    )
    return (day, replace(path, scale=2), thermal)

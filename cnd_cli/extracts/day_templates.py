"""The files of `cnd init --day`: one table's rows of one day, with the values left to type.

Until such a file is whole, it gives its table nothing, so it cannot disturb another day.
"""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import PurePosixPath
from typing import Any

from cnd_cli.core.catalogue.market import (
    AVAILABILITY,
    HOURLY_DEMAND,
    OFFER_PRICES,
    RESERVOIRS,
    UNFILLED,
    UnfilledRow,
)
from cnd_cli.core.names import fold
from cnd_cli.core.read_options import DecimalMark
from cnd_cli.core.schema import Blank, Extract, Source
from cnd_cli.extracts import standard
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Reading, Supply
from cnd_cli.extracts.tabular.cells import as_text, is_empty
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.xm.fetched_files import is_stored
from cnd_cli.translation.messages import tr

# The fields that are new each day. The others are carried over.
TYPED_FIELDS: Mapping[Extract[Any], tuple[str, ...]] = {
    OFFER_PRICES: ("offer_cop_mwh", "start_stop_cop"),
    AVAILABILITY: ("available_mw",),
    HOURLY_DEMAND: ("demand_mw",),
    RESERVOIRS: ("volume_gwh",),
}
_BY_NAME = {extract.name: extract for extract in TYPED_FIELDS}
_NAME = re.compile(rf"({'|'.join(_BY_NAME)})-(\d{{4}}-\d\d-\d\d)")
_MONTH_FOLDER = re.compile(r"\d{4}-\d\d")
_COULD_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def recognise(file: DataFile) -> Reading | None:
    """Only while a value is empty. Filled in, it is an ordinary file of its table."""
    named, day = _NAME.fullmatch(file.path.stem), None
    with suppress(ValueError):
        day = date.fromisoformat(named[2]) if named else None
    if named is None or day is None:
        return None
    extract = _BY_NAME[named[1]]
    header = next((h for h in file.headers() if not standard.lacking(extract, h)), None)
    rows = list(_empty_rows(file.name, header.table(), extract, day)) if header else []
    if not rows:
        return None
    label = tr("{table}, still to fill in", table=extract.name)
    return Reading(label, [Supply(UNFILLED, lambda _: rows)])


def _empty_rows(
    name: str, table: TypedTable, extract: Extract[Any], day: date
) -> Iterator[UnfilledRow]:
    def cells(field: str) -> Sequence[Any]:
        return table.cells(extract.columns[extract.fields.index(field)].names)

    values = cells(TYPED_FIELDS[extract][0])
    is_begun, empty = not all(map(is_empty, values)), list(map(is_empty, values))
    if extract is OFFER_PRICES:
        starts = zip(empty, cells("start_stop_cop"), cells("thermal"), strict=True)
        empty = [no or (is_empty(cop) and fold(as_text(flag)) == "si") for no, cop, flag in starts]
    for line, lacks, dated in zip(table.lines, empty, cells("day"), strict=True):
        # A row of units, or a note, has no date.
        if lacks and any(map(str.isdigit, as_text(dated))):
            yield UnfilledRow(day, extract.name, name, line, is_begun, Source(name, line))


def template_path(extract: Extract[Any], day: date, beside: DataFile | None) -> PurePosixPath:
    """In the folder of the user's own file. One named for a month gives way to the day's."""
    name = f"{extract.name}-{day}.csv"
    if beside is None or is_stored(beside.name):
        return PurePosixPath(extract.folder or "", name)
    folders = PurePosixPath(beside.name).parent.parts
    return PurePosixPath(
        *(f"{day:%Y-%m}" if _MONTH_FOLDER.fullmatch(f) else f for f in folders), name
    )


def template_bytes(
    extract: Extract[Any], rows: Sequence[Mapping[str, object]], beside: DataFile | None
) -> bytes:
    """With the delimiter of the user's own file, and no optional column that no row needs."""
    header = (
        next((h for h in beside.headers() if not standard.lacking(extract, h)), None)
        if beside
        else None
    )
    delimiter = header.table().delimiter if header else ","
    delimiter = delimiter if len(delimiter) == 1 else ","
    mark = beside.origin.options.decimal if beside else None
    has_comma = mark is DecimalMark.COMMA or (mark is None and delimiter == ";")
    columns = {
        field: column.header
        for field, column in zip(extract.fields, extract.columns, strict=False)
        if column.blank is not Blank.NONE
        or field in (*extract.key, *TYPED_FIELDS[extract])
        or any(row.get(field) is not None for row in rows)
    }
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(columns.values())
    writer.writerows([_cell(row.get(field), has_comma) for field in columns] for row in rows)
    # Without the mark, Excel reads accents as Windows-1252.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _cell(value: object, has_comma: bool) -> object:
    if isinstance(value, bool):
        return "si" if value else "no"
    if isinstance(value, Decimal):
        digits = f"{value.normalize():f}"
        digits += "0" * bool(_COULD_BE_THOUSANDS.fullmatch(digits))
        return digits.replace(".", ",") if has_comma else digits
    # A spreadsheet would run it as a formula. Names are compared without their signs.
    return f"'{value}" if isinstance(value, str) and value[:1] in ("=", "+", "-", "@") else value

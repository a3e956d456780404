"""The rows under a header, less those that are not data: blanks, comments, repeated headers."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import compress
from typing import Any

from cnd_cli.core.names import fold
from cnd_cli.extracts.tabular.cells import as_text, has_no_value, is_empty
from cnd_cli.extracts.tabular.grid import ShiftedRow
from cnd_cli.extracts.tabular.origin import TableOrigin
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Text, quoted

_TOTALS = ("total", "totales", "totalgeneral", "grandtotal", "suma")
_FIGURE = re.compile(r"\d+([.,]\d+)?")
_DATE = re.compile(r"\d{1,4}[-/]\d{1,2}[-/]\d{1,4}")


def is_comment(first_cell: Any) -> bool:
    """`# ` opens a comment. `#1` is a name."""
    return isinstance(first_cell, str) and (first_cell.startswith("# ") or first_cell == "#")


def title_of(rows: Iterable[Sequence[Any]]) -> str:
    return " ".join(as_text(cell) for row in rows for cell in row if not is_empty(cell))


def check_above(origin: TableOrigin, names: Sequence[str], above: Sequence[Sequence[Any]]) -> None:
    """Sorting a sheet can leave rows of data over the header, where a title would be."""
    width = sum(map(bool, names))
    for line, row in enumerate(above, 1):
        filled = [as_text(cell) for cell in row if not is_empty(cell)]
        digits = sum(cell[:1].isdigit() for cell in filled)
        is_full = len(filled) >= width and digits > 1
        # A row may leave its optional cells empty.
        is_named_figure = len(row) == len(names) and any(map(_FIGURE.fullmatch, filled[1:]))
        if (is_full or is_named_figure) and not is_comment(row[0]):
            origin.doubt(
                "{where}: this looks like data, but it is above the header and was not read. "
                "Move the header to the top.",
                where=place(origin.file, line),
            )
            return


def table_below(
    origin: TableOrigin,
    names: Sequence[str],
    rows: Iterable[tuple[int, Sequence[Any]]],
    delimiter: str = "",
) -> TypedTable:
    """`rows` are numbered by their line in the file."""
    width = max(n for n, name in enumerate(names, 1) if name)
    first = next(n for n, name in enumerate(names) if name)
    lines: list[int] = []
    kept: list[Sequence[Any]] = []
    shifted: dict[int, ShiftedRow] = {}
    short: dict[int, Sequence[Any]] = {}
    for line, row in rows:
        lead = row[first] if len(row) == width else None
        # Most rows start with a digit or like the one before, and need no closer look.
        if not (lead and ((kept and lead == kept[-1][first]) or _starts_with_digit(lead))):
            if not _is_data(origin, names, line, row):
                continue
            if problem := _left_over(origin, width, line, row, delimiter):
                shifted[line] = ShiftedRow(problem, row)
            elif delimiter and len(row) < width:
                short[line] = row
            row = [*row[:width], *[None] * (width - len(row))]
        lines.append(line)
        kept.append(row)
    while kept and width > 1 and _is_footnote(kept[-1]):
        origin.doubt(
            "{where}: {value} is taken for a note under the table, and was not read.",
            where=place(origin.file, lines.pop()),
            value=quoted(title_of([kept.pop()])),
        )
    columns = list(zip(*kept, strict=True)) or [()] * width
    if short:
        whole = [line not in short and line not in shifted for line in lines]
        shifted |= _slid_left(origin, short, [set(compress(cells, whole)) for cells in columns])
    return TypedTable(origin, names[:width], columns, lines, delimiter, shifted)


def _slid_left(
    origin: TableOrigin, short: Mapping[int, Sequence[str]], columns: Sequence[set[str]]
) -> dict[int, ShiftedRow]:
    """A row may leave out its last cells. A figure among words shows that it lost another."""

    @cache
    def has_only_words(position: int) -> bool:
        filled = [cell for cell in columns[position] if not has_no_value(cell)]
        return any(cell[0].isalpha() for cell in filled) and not any(map(_FIGURE.fullmatch, filled))

    return {
        line: ShiftedRow(
            tr(
                "{where}: {count} values, where there should be {width}, and {value} is in a "
                "column of words. Add the cell that is missing.",
                where=place(origin.file, line),
                count=len(row),
                width=len(columns),
                value=quoted(cell),
            ),
            row,
        )
        for line, row in short.items()
        for position, cell in enumerate(row)
        if _FIGURE.fullmatch(cell) and has_only_words(position)
    }


def lead_data(names: Sequence[str], first_cells: Iterable[str]) -> bool:
    """Whether each of these can only start a row of data."""
    return all(
        cell[:1].isdigit() or (cell[:1].isalpha() and fold(cell) not in (*_TOTALS, fold(names[0])))
        for cell in set(first_cells)
    )


def _starts_with_digit(cell: Any) -> bool:
    return not isinstance(cell, str) or cell[0].isdigit()


def _is_data(origin: TableOrigin, names: Sequence[str], line: int, row: Sequence[Any]) -> bool:
    filled = [as_text(cell) for cell in row if not is_empty(cell)]
    if not filled or filled == [name for name in names if name]:
        return False
    if is_comment(row[0]):
        origin.note("Lines that start with '# ' are comments.")
        return False
    if fold(filled[0]) in _TOTALS and not any(_DATE.match(cell) for cell in filled):
        origin.doubt(
            "{where}: a row of totals, which was not read.", where=place(origin.file, line)
        )
        return False
    return True


def _left_over(
    origin: TableOrigin, width: int, line: int, row: Sequence[Any], delimiter: str
) -> Text | None:
    extra = [cell for cell in row[width:] if not is_empty(cell)]
    if extra and delimiter:
        advice = (
            tr("Put quotes around numbers with a comma, or use semicolons between columns.")
            if delimiter == ","
            else tr("Remove it, or name its column.")
        )
        return tr(
            "{where}: {count} values under a header of {width}; {value} is left over. {advice}",
            where=place(origin.file, line),
            count=len(row),
            width=width,
            value=quoted(extra[0]),
            advice=advice,
        )
    if extra:
        origin.note("Cells to the right of the header were not read.")
    return None


def _is_footnote(row: Sequence[Any]) -> bool:
    """A lone sentence, such as 'Fuente: XM'. A lone name is a row that lacks its values."""
    filled = [cell for cell in row if not is_empty(cell)]
    text = filled[0] if len(filled) == 1 and isinstance(filled[0], str) else ""
    return not text[:1].isdigit() and (": " in text or len(text.split()) > 3)

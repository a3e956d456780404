"""CSV and its kin: commas, semicolons, tabs or bars between columns."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import repeat

from cnd_cli.core.errors import InputError
from cnd_cli.extracts import limits
from cnd_cli.extracts.tabular import body
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.tabular.grid import ShiftedRow
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.origin import TableOrigin
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.messages import place, tr

_DELIMITERS = ",;\t|"
_LONGEST_HEADER = 8192
_NEIGHBOURS = 24
# A spreadsheet's row, pasted under a template's header.
_OTHER_ROW = re.compile(r'[^#",;\t\n]+([;\t])\d')
_OTHERS = {";": tr("semicolons"), "\t": tr("tabs")}
_QUOTED_LINE = re.compile(r'^"((?:[^"\n]|"")++)"$', re.MULTILINE)


def _split(line: str) -> tuple[str, list[str]]:
    """By the delimiter that gives the most cells."""
    splits = [
        (delimiter, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))
        for delimiter in _DELIMITERS
        if delimiter in line or delimiter == ","
    ]
    return max(splits, key=lambda split: len(split[1]))


def _unwrapped(text: str) -> str:
    """A spreadsheet that opened a CSV in one column saves each of its lines in quotes."""
    if not _QUOTED_LINE.match(text):
        return text
    return _QUOTED_LINE.sub(lambda line: line[1].replace('""', '"'), text)


def headers(head: str, whole_text: Callable[[], str], origin: TableOrigin) -> list[Header]:
    head = _unwrapped(head)
    found = []
    above: list[list[str]] = []
    title = cache(lambda rows: body.title_of(above[:rows]))
    for number, line in enumerate(head.split("\n", limits.HEAD_ROWS)[: limits.HEAD_ROWS], 1):
        delimiter, row = _split(line[:_LONGEST_HEADER])
        names = [as_text(cell) for cell in row]
        # A header starts with a word, which spares a close look at each row of data.
        if next(filter(None, names), "0")[0].isdigit() or body.is_comment(row[0]):
            above.append(row)
            continue
        read = partial(_table, whole_text, origin, names, delimiter, list(above))
        found.append(Header(names, read, number, title=title(min(len(above), 5))))
        above.append(row)
    return found


def _table(
    whole_text: Callable[[], str],
    origin: TableOrigin,
    names: list[str],
    delimiter: str,
    above: list[list[str]],
) -> TypedTable:
    text = _unwrapped(whole_text())
    limits.check_shape(origin.file, text.count("\n"), len(names))
    body.check_above(origin, names, above)
    skipped = len(above) + 1
    below = "".join(text.split("\n", skipped)[skipped:])
    if delimiter == "," and (other := _OTHER_ROW.match(below)):
        raise InputError(
            "{where}: this row has {marks} between its values, and the header has commas. Use one "
            "or the other in the whole file.",
            where=place(origin.file, skipped + 1),
            marks=_OTHERS[other[1]],
        )
    if _is_cut(below, delimiter):
        origin.cut_line = text.count("\n") + 1
    if columns := _regular_columns(below, names, delimiter):
        lines = range(skipped + 1, skipped + 1 + len(columns[0]))
        return TypedTable(origin, names, columns, lines, delimiter)
    rows, left_open = _rows(below, delimiter, len(names), skipped, origin)
    table = body.table_below(origin, names, rows, delimiter)
    return replace(table, shifted={**table.shifted, **left_open})


def _is_cut(text: str, delimiter: str) -> bool:
    """Many whole files lack the last line end, so the line must also fall short of those above."""
    if text.endswith("\n"):
        return False
    lines = text.rsplit("\n", _NEIGHBOURS + 1)[-_NEIGHBOURS - 1 :]
    rows = [line.split(delimiter) for line in lines if line.strip() and not body.is_comment(line)]
    sizes = [(len(row), len(row[-1].strip())) for row in rows]
    return len(sizes) > 1 and lines[-1].split(delimiter) == rows[-1] and sizes[-1] < min(sizes[:-1])


def _regular_columns(text: str, names: list[str], delimiter: str) -> list[list[str]] | None:
    """A file as a program writes it splits at once: no quotes, and every line a row of data."""
    lines = text.rstrip("\n").split("\n")
    if '"' in text or set(map(str.count, lines, repeat(delimiter))) != {len(names) - 1}:
        return None
    flat = delimiter.join(lines).split(delimiter)
    columns = [flat[n :: len(names)] for n in range(len(names))]
    last_is_full = all(map(str.strip, flat[-len(names) :][:2]))
    return columns if all(names) and last_is_full and body.lead_data(names, columns[0]) else None


def _rows(
    text: str, delimiter: str, width: int, skipped: int, origin: TableOrigin
) -> tuple[list[tuple[int, list[str]]], dict[int, ShiftedRow]]:
    """The rows with their lines, and those of them that leave a quote open."""
    lines = io.StringIO(text).readlines()
    rows: list[tuple[int, list[str]]] = []
    left_open: dict[int, ShiftedRow] = {}
    done = 0
    while done < len(lines):
        start = done
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True)
        try:
            for row in reader:
                end = start + reader.line_num
                _check_quotes(lines[done:end], row, delimiter, width)
                rows.append((skipped + done + 1, row))
                done = end
        except csv.Error:
            line, typed = skipped + done + 1, lines[done]
            error = tr(
                "{where}: a quote is never closed, or a cell is far too long. Mend that line.",
                where=place(origin.file, line),
            )
            if len(typed) > csv.field_size_limit():
                raise InputError(error) from None
            row = [cell.strip() for cell in typed.replace('"', "").split(delimiter)]
            rows.append((line, row))
            left_open[line] = ShiftedRow(error, row)
            done += 1
    return rows, left_open


def _check_quotes(lines: list[str], row: list[str], delimiter: str, width: int) -> None:
    """Raises csv.Error where a stray quote has joined cells, or taken the rows after it."""
    if lines[1:] and (any(row[width:]) or any("\n" in cell and delimiter in cell for cell in row)):
        raise csv.Error
    # Strictness alone would refuse a space after a closing quote, and the count alone a `5"`.
    if "".join(lines).count('"') % 2:
        list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))

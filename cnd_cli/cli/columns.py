"""A table as lines of aligned columns. A narrow terminal never cuts a figure short."""

import re
import sys
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len

from cnd_cli.cli.language import current
from cnd_cli.publish.blocks import Table, Value
from cnd_cli.translation.messages import Figure, shown
from cnd_cli.translation.text import Language

_PIPE_WIDTH = 80
_GAP = "  "
# How narrow a column of words may be made: not at all, to what reads well, and to its longest word.
_NARROWEST = (sys.maxsize, 24, 1)
_NUMBER = re.compile(r"|-|[-+−<>≤≥]?\s?[\d,.]+( to [<>]?[\d,.]+)?(\s%)?")
_UNIT = re.compile(r"[(\[].*?[)\]]")


@dataclass
class _Column:
    header: str
    cells: list[str]
    goes_right: bool
    width: int = 0

    def lines(self, text: str) -> list[str]:
        return [self._padded(part) for part in _broken(text, self.width)]

    def _padded(self, part: str) -> str:
        gap = " " * (self.width - cell_len(part))
        return gap + part if self.goes_right else part + gap

    def least_width(self, narrowest: int = 1) -> int:
        parts = (part for cell in set(self.cells) for part in _broken(cell, narrowest))
        return max(map(cell_len, (*parts, *_broken(self.header, 1))))


def table_lines(table: Table, terminal_width: int | None) -> Iterator[tuple[str, bool]]:
    """Each line, and whether it is bold.

    Headers wrap first, then cells of words. Last columns that still do not fit go under each row
    if they are words, and else in a table below, beside the first column again. With no terminal
    only headers wrap, so that a row stays one line for grep.
    """
    columns = list(_columns(table))
    width = terminal_width or _PIPE_WIDTH
    groups = _groups(columns, width) if terminal_width else [columns]
    under_rows = columns[len(groups[0]) :]
    if any(column.goes_right for column in under_rows):
        under_rows = []
    for n, group in enumerate(groups[:1] if under_rows else groups):
        _fit(group, width, wraps_cells=bool(terminal_width))
        if n:
            yield "", False
        if any(column.header for column in group):
            headers = [column.lines(column.header)[::-1] for column in group]
            yield from ((line, True) for line in _side_by_side(group, headers)[::-1])
        # A long table has few different cells in most of its columns.
        laid = [{cell: column.lines(cell) for cell in set(column.cells)} for column in group]
        for at, row in enumerate(table.rows):
            cells = [lines[column.cells[at]] for column, lines in zip(group, laid, strict=True)]
            yield from ((line, row.stressed) for line in _side_by_side(group, cells))
            for said in (f"{c.header}: {c.cells[at]}" for c in under_rows if c.cells[at]):
                yield from ((_GAP + line, False) for line in _broken(said, width - len(_GAP)))


def _columns(table: Table) -> Iterator[_Column]:
    language = current()
    for n, header in enumerate(table.headers):
        values = table.column(n)
        cells = [_cell(value, language) for value in values]
        # Judged by the English, so that a column is aligned alike in both languages.
        words = (_cell(value, "en") for value in values if not isinstance(value, Figure))
        header = _UNIT.sub(lambda unit: unit[0].replace(" ", "\u00a0"), _cell(header, language))
        goes_right = (table.all_figures and n > 0) or all(map(_NUMBER.fullmatch, words))
        yield _Column(header, cells, goes_right)


def _cell(value: Value, language: Language) -> str:
    if value is None or (isinstance(value, Figure) and value.value is None):
        return "-"
    return shown(value, language).replace("\n", " ").replace("\t", " ")


def _broken(text: str, width: int) -> list[str]:
    if len(text) <= width or " " not in text:
        return [text]
    return textwrap.wrap(text, max(width, 1), break_long_words=False, break_on_hyphens=False) or [
        ""
    ]


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _groups(columns: list[_Column], width: int) -> list[list[_Column]]:
    groups = [columns[:2]]
    for column in columns[2:]:
        if _total([c.least_width() for c in (*groups[-1], column)]) > width:
            groups.append(columns[:1])
        groups[-1].append(column)
    return groups


def _fit(columns: list[_Column], width: int, wraps_cells: bool) -> None:
    """Takes each space from the column that can best spare it."""
    widths = [max(map(cell_len, {column.header, *column.cells})) for column in columns]
    for narrowest in _NARROWEST[: None if wraps_cells else 1]:
        least = [column.least_width(narrowest) for column in columns]
        for _ in range(_total(widths) - width):
            spare, at = max((widths[n] - least[n], n) for n in range(len(widths)))
            widths[at] -= spare > 0
    for column, fitted in zip(columns, widths, strict=True):
        texts = {column.header, *column.cells}
        column.width = max(cell_len(part) for text in texts for part in _broken(text, fitted))


def _side_by_side(columns: list[_Column], cells: list[list[str]]) -> list[str]:
    return [
        _GAP.join(part or " " * c.width for c, part in zip(columns, parts, strict=True)).rstrip()
        for parts in zip_longest(*cells)
    ]

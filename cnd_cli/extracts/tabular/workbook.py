"""Excel workbooks, with what they know beyond their cells' values."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.extracts import limits
from cnd_cli.extracts.tabular import body
from cnd_cli.extracts.tabular.cells import MERGED, as_text, is_empty
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.numbers import read_number
from cnd_cli.extracts.tabular.origin import TableOrigin, damage
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.tabular.xlsx_parts import Unpacked, unpacked
from cnd_cli.translation.text import quoted

# The first and the last cell, each as its row and column from 0.
Merge = tuple[tuple[int, int], tuple[int, int]]
# The old format's record DATEMODE set to 1, and the start of the record that follows it.
_XLS_FROM_1904 = bytes.fromhex("2200 0200 0100 0e00 0200")


@contextmanager
def _guarded(name: str) -> Iterator[None]:
    from python_calamine import CalamineError

    failures = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
    try:
        yield
    except BaseException as error:
        # A panic of the Rust reader derives from BaseException, and cannot be imported.
        if type(error).__name__ != "PanicException" and not isinstance(
            error, (*failures, ValueError, OverflowError, SyntaxError)
        ):
            raise
        raise InputError(
            "{name}: not a readable workbook ({why}). Open it in Excel, and save it again as xlsx "
            "with no password.",
            name=name,
            why=damage(error),
        ) from None


class InputWorkbook:
    def __init__(self, raw: bytes, origin: TableOrigin) -> None:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum

        self._origin = origin
        self._rows: dict[str, list[list[Any]]] = {}
        self._merges: dict[str, Sequence[Merge]] = {}
        self._headers: dict[str, list[Header]] = {}
        with _guarded(origin.file):
            is_xlsx = raw.startswith(b"PK")
            parts = unpacked(raw, origin.file) if is_xlsx else Unpacked(raw, _XLS_FROM_1904 in raw)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(parts.content))
            sheets = self._book.sheets_metadata
        # A hidden sheet is most often an old version of a visible one.
        self.sheet_names = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
        for sheet in sheets:
            if sheet.name not in self.sheet_names and self.rows(sheet.name):
                origin.doubt(
                    "{file}: sheet {sheet} is hidden, and was not read. Unhide it if it holds "
                    "data, or else delete it.",
                    file=origin.file,
                    sheet=quoted(sheet.name),
                )
        self._with_hidden_rows = parts.with_hidden_rows
        origin.from_1904 = parts.from_1904
        if parts.from_1904:
            origin.note("This workbook counts its dates from 1904, and is read so.")

    def rows(self, sheet: str) -> Sequence[Sequence[Any]]:
        """A sheet from A1 on. An empty cell is ""."""
        if sheet not in self._rows:
            with _guarded(self._origin.file):
                found = self._book.get_sheet_by_name(sheet)
                self._rows[sheet] = found.to_python(skip_empty_area=False)
                self._merges[sheet] = found.merged_cell_ranges or ()
        return self._rows[sheet]

    def headers(self, sheet: str) -> Sequence[Header]:
        if sheet not in self._headers:
            top = self.rows(sheet)[: limits.HEAD_ROWS]
            self._headers[sheet] = [
                Header(names, partial(self._table, sheet, n, names), n, sheet, title)
                for n, row in enumerate(top, 1)
                if any(names := [as_text(cell) for cell in row])
                for title in [body.title_of(top[: min(n - 1, 5)])]
            ]
        return self._headers[sheet]

    def _table(self, sheet: str, line: int, names: list[str]) -> TypedTable:
        rows = self.rows(sheet)
        body.check_above(self._origin, names, rows[: line - 1])
        if sheet in self._with_hidden_rows:
            self._origin.doubt(
                "{file}: in sheet {sheet} some rows are hidden or filtered out, and are read "
                "like the others. Delete them if they do not count.",
                file=self._origin.file,
                sheet=quoted(sheet),
            )
        below = _unmerged(rows, self._merges[sheet], line)[line:]
        return body.table_below(self._origin, names, enumerate(below, line + 1))


def _unmerged(
    rows: Sequence[Sequence[Any]], merges: Sequence[Merge], first: int
) -> Sequence[Sequence[Any]]:
    """A name or a date merged downwards is each row's. A figure may be their total instead."""
    filled: dict[int, list[Any]] = {}
    for (top, left), (bottom, right) in merges:
        if not first <= top < len(rows) or left >= len(rows[top]) or is_empty(rows[top][left]):
            continue
        cell = rows[top][left]
        is_figure = isinstance(cell, int | float) or read_number(as_text(cell)) is not None
        for n in range(top, min(bottom + 1, len(rows))):
            # A note that spans the table, or a row that the merge only pads, stays as it is.
            if all(map(is_empty, (*rows[n][:left], *rows[n][right + 1 :]))):
                continue
            row = filled.setdefault(n, list(rows[n]))
            for place in range(left, min(right + 1, len(row))):
                if (n, place) != (top, left):
                    row[place] = cell if place == left and not is_figure else MERGED
    return [filled.get(n, row) for n, row in enumerate(rows)] if filled else rows

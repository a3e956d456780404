"""Excel workbooks, measured before they are unpacked."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.extracts import limits
from cnd_cli.extracts.tabular import body
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.table import Origin, Table

_FILLED_CELL = re.compile(rb"""c\s[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>""")


@contextmanager
def _guarded(name: str) -> Iterator[None]:
    from python_calamine import CalamineError

    damage = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
    try:
        yield
    except BaseException as error:
        # A panic of the Rust reader derives from BaseException, and cannot be imported.
        if type(error).__name__ != "PanicException" and not isinstance(
            error, (*damage, ValueError, OverflowError)
        ):
            raise
        raise InputError(
            f"{name}: not a readable workbook ({str(error)[:120]}). Open it in Excel, "
            "and save it again as xlsx with no password."
        ) from None


def _repacked(raw: bytes, name: str) -> bytes:
    """Some of XM's downloads have zip headers that disagree, which only Python forgives."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(raw)) as packed, zipfile.ZipFile(out, "w") as plain:
        members = {member.filename: member for member in packed.infolist()}
        size = sum(member.file_size for member in members.values())
        limits.check_bytes(name, size, limits.MAX_UNPACKED_BYTES, "an unpacked workbook")
        for path, member in members.items():
            if path.lower().endswith((".xml", ".rels")):
                with packed.open(member) as part:
                    content = part.read(member.file_size)
                _check_extent(content, name)
                plain.writestr(path, content)
    return out.getvalue()


def _check_extent(sheet_xml: bytes, name: str) -> None:
    """The reader lays a sheet out in full, so one far cell could ask for all the memory."""
    if b"sheetData" not in sheet_xml:
        return
    letters, rows = set(), 0
    for found in _FILLED_CELL.finditer(sheet_xml):
        letters.add(found[1])
        rows = max(rows, int(found[2]))
    last = max((column.upper() for column in letters), key=lambda c: (len(c), c), default=b"")
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
    limits.check_shape(name, rows, columns)


class Workbook:
    def __init__(self, raw: bytes, origin: Origin) -> None:
        from python_calamine import CalamineWorkbook

        self._origin = origin
        self._rows: dict[str, list[list[Any]]] = {}
        self._headers: dict[str, list[Header]] = {}
        with _guarded(origin.file):
            content = _repacked(raw, origin.file) if raw.startswith(b"PK") else raw
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            self.sheet_names: list[str] = self._book.sheet_names

    def rows(self, sheet: str) -> Sequence[Sequence[Any]]:
        """A sheet from A1 on. An empty cell is ""."""
        if sheet not in self._rows:
            with _guarded(self._origin.file):
                found = self._book.get_sheet_by_name(sheet)
                self._rows[sheet] = found.to_python(skip_empty_area=False)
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

    def _table(self, sheet: str, line: int, names: list[str]) -> Table:
        rows = self.rows(sheet)
        body.check_above(self._origin, names, rows[: line - 1])
        return body.table_below(self._origin, names, enumerate(rows[line:], line + 1))

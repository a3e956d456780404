"""One file of DATA, opened no further than a layout needs."""

import json
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import decode
from cnd_cli.core.names import fold
from cnd_cli.core.os_errors import cause
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts import limits
from cnd_cli.extracts.tabular import delimited, parquet
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.names import Names
from cnd_cli.extracts.tabular.origin import TableOrigin, about, damage
from cnd_cli.extracts.tabular.workbook import InputWorkbook
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Text

FileKind = Literal["text", "json", "yaml", "workbook", "parquet", "frame", "other"]
_KINDS: dict[str, FileKind] = {
    ".csv": "text",
    ".tsv": "text",
    ".tab": "text",
    ".txt": "text",
    # As NOAA names its table of the ONI.
    ".data": "text",
    ".json": "json",
    ".yaml": "yaml",
    ".yml": "yaml",
    ".xlsx": "workbook",
    ".xlsm": "workbook",
    ".xls": "workbook",
    ".parquet": "parquet",
    ".pq": "parquet",
}
_SIGNATURES: dict[bytes, FileKind] = {
    b"PAR1": "parquet",
    b"PK\x03\x04": "workbook",
    b"\xd0\xcf\x11\xe0": "workbook",
}
LOST_LETTER = "\ufffd"
LOST_ACCENTS = tr(
    "its accents were lost when it was saved in another encoding, so names may not match. Use the "
    "original, or type them again."
)


class DataFile:
    """`name` is the file as messages call it: relative to DATA, with forward slashes."""

    def __init__(self, path: Path, name: str, options: ReadOptions) -> None:
        self.path = path
        self.name = name
        self.origin = TableOrigin(name, options)
        self.doubt, self.note = self.origin.doubt, self.origin.note

    @classmethod
    def named(cls, path: Path, options: ReadOptions) -> "DataFile":
        """A file that an option names, outside any DATA."""
        if not path.is_file():
            raise InputError("{path}: there is no such file.", path=path)
        return cls(path, path.name, options)

    @cached_property
    def kind(self) -> FileKind:
        """By its first bytes where they tell, since people rename files without converting them."""
        by_suffix = _KINDS.get(self.path.suffix.lower(), "other")
        if by_suffix in ("other", "json", "yaml"):
            return by_suffix
        plain: FileKind = "text" if self.path.suffix.lower() == ".xls" else by_suffix
        return _SIGNATURES.get(self._bytes(4), plain)

    @cached_property
    def head(self) -> str:
        """The start of a text file."""
        return decode(self._bytes(limits.HEAD_BYTES), self.name, whole=False, misread=self._misread)

    @property
    def is_empty(self) -> bool:
        return self.kind in ("text", "yaml") and not self.head.strip()

    def text(self) -> str:
        """The whole of a text file, with LF line ends."""
        self.check_size(limits.MAX_TEXT_BYTES, tr("a text file"))
        text = decode(self._bytes(), self.name, misread=self._misread).rstrip("\x1a")
        if LOST_LETTER in text:
            line = text.count("\n", 0, text.index(LOST_LETTER)) + 1
            self.doubt(about(place(self.name, line), LOST_ACCENTS))
        return text

    def _misread(self, problem: Text) -> None:
        """Stored decisions must go on opening, and a wrong code page garbles only their remarks."""
        if self.kind != "yaml":
            raise InputError(problem)
        self.doubt(problem)

    def json(self) -> Any:
        """The whole of a JSON file. Numbers with a fraction are Decimals."""
        try:
            return json.loads(self.text(), parse_float=Decimal)
        except (ValueError, RecursionError, ArithmeticError) as error:
            why = damage(error)
            raise InputError(
                "{file}: not valid JSON ({why}). Download it again.", file=self.name, why=why
            ) from None

    @cached_property
    def workbook(self) -> InputWorkbook:
        self.check_size(limits.MAX_WORKBOOK_BYTES, tr("a workbook"))
        return InputWorkbook(self._bytes(), self.origin)

    def headers(self, sheet: str | None = None) -> Iterator[Header]:
        """Each row near the top that could be a table's header; in a workbook, sheet by sheet."""
        if self.kind == "workbook":
            for name in self.workbook.sheet_names:
                if sheet is None or fold(sheet) == fold(name):
                    yield from self.workbook.headers(name)
        else:
            yield from self._headers

    def find(self, *columns: Names, sheet: str | None = None) -> Header | None:
        """The first header with all these columns. A tuple lists one column's spellings."""
        return next((header for header in self.headers(sheet) if header.has(*columns)), None)

    @cached_property
    def _headers(self) -> Sequence[Header]:
        if self.kind == "parquet":
            self.check_size(limits.MAX_FILE_BYTES, tr("any file"))
            return [parquet.header(self.path, self.origin)]
        return delimited.headers(self.head, self.text, self.origin) if self.kind == "text" else []

    def check_size(self, limit: int, what: Text) -> None:
        limits.check_bytes(self.name, self.path.stat().st_size, limit, what)

    def _bytes(self, most: int = -1) -> bytes:
        try:
            with self.path.open("rb") as file:
                return file.read(most)
        except OSError as error:
            raise InputError(
                "{file}: cannot be read ({cause}). Check its permissions, and close it in Excel.",
                file=self.name,
                cause=cause(error),
            ) from error

"""The lines of a daily file: labels, and then values."""

import csv
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import decode
from cnd_cli.core.schema import Source
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.tabular.origin import damage
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

_START_BYTES = 1024
_DELIMITERS = ",;\t|"
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)
# Three digits after a comma could as well be thousands.
_DECIMAL_COMMA = re.compile(r"-?\d+,(\d{1,2}|\d{4,})", re.ASCII)


class Line(NamedTuple):
    cells: list[str]
    source: Source

    def numbers(
        self, labels: int, count: int, high: float, low: float = 0, days: Sequence[Text] = ()
    ) -> list[Decimal]:
        """The `count` values that follow the first `labels` cells: of periods, or of `days`."""
        name, cells = quoted(", ".join(self.cells[:labels])), self.cells[labels:]
        if len(cells) != count:
            raise InputError(
                "{where}: {name} has {count} values, and should have {other_count}. The file may "
                "be cut short or edited: download it again.",
                where=self.source,
                name=name,
                count=len(cells),
                other_count=count,
            )
        values = {cell: _number(cell) for cell in cells}
        checked = {cell: v for cell, v in values.items() if v is not None and low <= v <= high}
        for period, cell in enumerate(cells, 1):
            if cell not in checked:
                when = tr(" in period {period}", period=period) if count > 1 else ""
                when = tr(" on {weekday}", weekday=days[period - 1]) if days else when
                raise InputError(
                    "{where}: {name} is {value}{when}, and must be a number from {low:,.0f} to "
                    "{high:,.0f}, written like 1234.5. Mend it, or download the file again.",
                    where=self.source,
                    name=name,
                    value=quoted(cell),
                    when=when,
                    low=low,
                    high=high,
                )
        return [checked[cell] for cell in cells]


def report_unread(file: DataFile, line: Line) -> None:
    file.doubt(
        "{where}: the row {value} was not read.", where=line.source, value=quoted(line.cells[0])
    )


def repeated(line: Line, first: Source) -> InputError:
    return InputError(
        "{where}: a second {value} row, which differs from that of line {line}. Keep one day to a "
        "file.",
        where=line.source,
        value=quoted(line.cells[0]),
        line=first.line,
    )


def _number(cell: str) -> Decimal | None:
    if _NUMBER.fullmatch(cell):
        return Decimal(cell)
    return Decimal(cell.replace(",", ".")) if _DECIMAL_COMMA.fullmatch(cell) else None


def start_of(file: DataFile) -> str:
    """A text file's first lines. Years of daily files are too many to read further into each."""
    if file.kind != "text":
        return ""
    with file.path.open("rb") as opened:
        return decode(opened.read(_START_BYTES), file.name, whole=False)


def lines(file: DataFile) -> Iterator[Line]:
    """The lines that hold something. XM writes commas; a spreadsheet may change them, or indent."""
    text = file.text()
    rows = text.split("\n")
    # The delimiter is on most lines. Where a comma ties, it is the decimal mark.
    delimiter = max(
        reversed(_DELIMITERS), key=lambda mark: sum(row.count(mark) > 1 for row in rows)
    )
    if all(row.startswith(delimiter) for row in rows if row):
        rows = [row[1:] for row in rows]
    for number, row in enumerate(rows, 1):
        source = Source(file.name, number)
        try:
            cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(
                "{where}: not readable ({why}). Download it again.", where=source, why=damage(error)
            ) from None
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Line(cells, source)

"""Settles a column of numbers that reads both ways, or says that nothing does."""

from collections.abc import Sequence
from dataclasses import dataclass

from cnd_cli.core.messages import tr
from cnd_cli.core.options import DecimalMark, ReadOptions
from cnd_cli.core.text import Text
from cnd_cli.extracts.tabular.cells import BadCellError
from cnd_cli.extracts.tabular.numbers import COMMA, POINT, NumberColumn


@dataclass(frozen=True)
class Evidence:
    """What the user said, and what the rest of the file shows."""

    options: ReadOptions
    delimiter: str
    columns: Sequence[object]

    def decimal_mark(self, column: NumberColumn) -> tuple[DecimalMark, Text | None]:
        """The column's mark, and a warning where it rests on custom alone."""
        cell = column.doubtful
        if cell is None or self.delimiter == "json":
            return column.marks[0], None
        if self.options.decimal and column.is_plausible(self.options.decimal):
            return self.options.decimal, None
        numbers = [other for other in self.columns if isinstance(other, NumberColumn)]
        shown = {other.marks[0] for other in numbers if len(other.marks) == 1}
        if len(shown) == 1:
            return shown.pop(), None
        plausible = [
            mark
            for mark in (POINT, COMMA)
            if all(other.is_plausible(mark) for other in numbers if other.doubtful)
        ]
        if self.delimiter == "," and "." in cell:
            return POINT, _READ_AS_POINT if COMMA in plausible else None
        if len(plausible) == 2:
            raise BadCellError(
                cell,
                "which is ambiguous: its mark could be decimal or for thousands, and nothing "
                "else in the file tells. Give the decimal mark with --decimal point or "
                "--decimal comma.",
            )
        return (plausible or [POINT])[0], None


_READ_AS_POINT = tr(
    "which is ambiguous. It is read with a decimal point, as is usual between commas. Settle it "
    "with --decimal point or --decimal comma."
)

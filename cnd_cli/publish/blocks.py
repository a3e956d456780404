"""What a result is described with, in no format and both languages.

`cli/screen.py` draws these blocks on a terminal, and `publish/render` in the documents.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from pathlib import Path

from cnd_cli.core.trace import Step
from cnd_cli.translation.messages import Figure
from cnd_cli.translation.text import Text

# A plain string is the same in both languages: a name, a reference or a symbol.
Value = Text | str | int | Figure | date | None


class Tone(Enum):
    """A terminal colours by it. The words must say as much alone, for a pipe or a page."""

    PLAIN = auto()
    STRONG = auto()
    NOTE = auto()
    GOOD = auto()
    WARNING = auto()
    ALARM = auto()


@dataclass(frozen=True)
class Paragraph:
    text: Text
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True)
class Bullets:
    items: tuple[Text, ...]


@dataclass(frozen=True)
class Row:
    cells: tuple[Value, ...]
    # The row that applies, or a total.
    stressed: bool = False


@dataclass(frozen=True)
class Table:
    title: Text | None
    headers: tuple[Text | str, ...]
    rows: tuple[Row, ...]
    note: Text | None = None
    # The form of the annex's Tabla 1: ruled, titled below, with dd/mm/aaaa in any language.
    annex_form: bool = False
    # A short name for its worksheet, where the title is long.
    sheet: Text | None = None
    # Every column after the first goes to the right, though some of its cells are dates or words.
    all_figures: bool = False

    @classmethod
    def of(
        cls,
        title: Text | None,
        headers: Iterable[Text | str],
        rows: Iterable[Row | Iterable[Value]],
        note: Text | None = None,
        sheet: Text | None = None,
    ) -> "Table":
        """From any iterables, where a row may be just its cells."""
        made = (row if isinstance(row, Row) else Row(tuple(row)) for row in rows)
        return cls(title, tuple(headers), tuple(made), note, sheet=sheet)

    def column(self, at: int) -> list[Value]:
        return [row.cells[at] for row in self.rows]

    def with_column(self, at: int, header: Text | str, values: Iterable[Value]) -> "Table":
        """One more, before column `at`. A row past its values, such as a total, stays empty."""
        more = iter(values)
        rows = (Row((*r.cells[:at], next(more, ""), *r.cells[at:]), r.stressed) for r in self.rows)
        headers = (*self.headers[:at], header, *self.headers[at:])
        return replace(self, headers=headers, rows=tuple(rows))

    @property
    def numeric_columns(self) -> list[bool]:
        """Columns that hold a number are set to the right."""
        columns = map(self.column, range(len(self.headers)))
        return [any(isinstance(value, Figure) for value in column) for column in columns]


class ChartMark(Enum):
    """How a series is drawn. Each differs from the others in shape as well as in colour."""

    LINE = auto()
    DOTS = auto()
    FORECAST = auto()
    REFERENCE = auto()
    LIMIT = auto()
    FLOOR = auto()
    BAND = auto()
    ERROR_BAND = auto()
    BARS = auto()
    WINDOW = auto()


@dataclass(frozen=True)
class ChartSeries:
    """A value for each day of its chart. A band runs from `values` to `upper`."""

    label: Text
    mark: ChartMark
    values: tuple[Decimal | None, ...]
    upper: tuple[Decimal | None, ...] = ()


@dataclass(frozen=True)
class Chart:
    title: Text
    unit: Text
    # In order. They need not be consecutive.
    days: tuple[date, ...]
    series: tuple[ChartSeries, ...]
    sheet: Text
    # What the chart shows, in words.
    caption: Text
    # Levels are drawn close up; energy and prices from zero.
    from_zero: bool = True
    # Across the whole page.
    wide: bool = False
    # What no value can exceed, such as 100 %. The axis then never goes past it.
    most: int | None = None

    @property
    def is_empty(self) -> bool:
        drawn = (series for series in self.series if series.mark is not ChartMark.WINDOW)
        return all(value is None for series in drawn for value in series.values)


Block = Paragraph | Bullets | Table | Chart


@dataclass(frozen=True)
class Section:
    heading: Text | None
    blocks: tuple[Block, ...]
    # Two blocks to a line, where the page is wide enough.
    side_by_side: bool = False
    small_print: bool = False
    # A paragraph across the page, before the blocks.
    lead: Text | None = None
    # On a web page, closed under its heading until the reader opens it.
    folded: bool = False


@dataclass(frozen=True)
class KeyFigure:
    label: Text
    value: Value
    detail: Text


@dataclass(frozen=True)
class Heading:
    text: Text
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True)
class PathLine:
    """Never wrapped, so that the path or the command can be copied."""

    label: Text | None
    path: Path | str


# What a command prints, in order. A `Text` is a plain paragraph, a `Step` is the tree of
# --explain, and None is skipped.
Blocks = Iterable[Section | Block | KeyFigure | Heading | PathLine | Text | Step | None]

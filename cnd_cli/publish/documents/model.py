"""A document in no format and both languages. Every renderer draws from this alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from typing import Any

from cnd_cli.publish.documents.figures import Value
from cnd_cli.publish.documents.names import condition_headline
from cnd_cli.publish.kinds import DocumentKind, PlanningKind
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import Figure
from cnd_cli.translation.text import Text

DOCUMENT_FORMAT_VERSION = 1


@dataclass(frozen=True)
class Paragraph:
    text: Text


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
    title: Text
    headers: tuple[Text, ...]
    rows: tuple[Row, ...]
    note: Text | None = None
    # The form of the annex's Tabla 1: ruled, titled below, with dd/mm/aaaa in any language.
    annex_form: bool = False
    # A short name for its worksheet, where the title is long.
    sheet: Text | None = None

    @property
    def numeric_columns(self) -> list[bool]:
        """Columns that hold a number are set to the right."""
        return [
            any(isinstance(row.cells[column], Figure) for row in self.rows)
            for column in range(len(self.headers))
        ]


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
class Document:
    kind: DocumentKind | PlanningKind
    day: date
    subtitle: Text
    condition: Condition | None
    headline: Text
    # The result and its reason, in two sentences.
    summary: Text
    key_figures: tuple[KeyFigure, ...]
    sections: tuple[Section, ...]
    # The JSON's own keys, and the CSV's rows.
    figures: Mapping[str, Any]
    rows: Sequence[Mapping[str, Any]]
    warnings: tuple[Text, ...]
    # What the reader must know beside the summary: the risk period, a suspension.
    status: tuple[Text, ...] = ()
    addressee: Text | None = None
    # The choices made where the regulation is silent or has two senses.
    readings: tuple[Text, ...] = ()
    # The parts that lack data.
    problems: tuple[Text, ...] = ()
    # By label, the figures besides the key ones that a later revision must name if they change.
    followed: Mapping[Text, Value] = field(default_factory=dict)

    @property
    def headlined_condition(self) -> Condition | None:
        """The condition where it is the headline, which then takes its mark and its colour."""
        return self.condition if self.headline == condition_headline(self.condition) else None

    @property
    def blocks(self) -> Iterator[Block]:
        return (block for section in self.sections for block in section.blocks)

    def with_section(self, section: Section) -> "Document":
        """With one more, just before the small print."""
        at = next(n for n, other in enumerate(self.sections) if other.small_print)
        return replace(self, sections=(*self.sections[:at], section, *self.sections[at:]))

    def as_json(self) -> dict[str, Any]:
        return {
            "format_version": DOCUMENT_FORMAT_VERSION,
            "document": self.kind,
            **self.figures,
            "complete": not self.problems,
            "problems": [problem.en for problem in self.problems],
        }

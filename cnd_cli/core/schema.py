"""How the catalogue describes a kind of extract."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property, wraps
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from cnd_cli.translation.messages import place
from cnd_cli.translation.text import Text


class Source(NamedTuple):
    """Where a row came from. `file` is relative to DATA, with forward slashes."""

    file: str
    line: int = 0
    # A version or publication date, as a number: the higher one wins. Zero is unranked.
    rank: int = 0

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}" if self.line else self.file

    def in_words(self) -> Text:
        """As a message shows it."""
        return place(self.file, self.line)


class Record(Protocol):
    """A row: a NamedTuple with a field per column, in their order, and then `source`."""

    @property
    def source(self) -> Source: ...


R = TypeVar("R", bound=Record)

# Only so that fields with a default can come before `source`.
NO_SOURCE = Source("")


def source_last(record: type[R]) -> type[R]:
    """For a record that gained fields with a default: its last argument is still `source`."""
    shape: Any = record
    build, required = shape.__new__, len(shape._fields) - len(shape._field_defaults)

    @wraps(build)
    def new(cls: type[R], *values: object, **named: object) -> object:
        if len(values) > required and "source" not in named:
            return build(cls, *values[:-1], source=values[-1], **named)
        return build(cls, *values, **named)

    shape.__new__ = staticmethod(new)
    return record


class Kind(Enum):
    """What a column holds, and the Python type that it becomes."""

    TEXT = auto()  # str
    NUMBER = auto()  # Decimal, to the 15 digits that a spreadsheet keeps
    MONEY = auto()  # Decimal, every digit as typed
    INTEGER = auto()  # int
    FLAG = auto()  # bool, from si/no
    DATE = auto()  # date
    MONTH = auto()  # date, the first of the month
    START = auto()  # datetime; a bare date is its 00:00
    END = auto()  # datetime; a bare date includes its whole day


class Blank(Enum):
    """What an empty cell means."""

    ERROR = auto()
    GAP = auto()  # the value is missing: the row is left out, and `cnd check` says so
    NONE = auto()  # the field is None, and the file may leave out the whole column


@dataclass(frozen=True)
class Column:
    """A column as users write it. `unit`, `low` and `high` are the file's, before `scale`."""

    header: str
    kind: Kind
    unit: str = ""
    meaning: Text | str = ""
    blank: Blank = Blank.ERROR
    low: float | None = 0
    high: float | None = None
    # True where zero is a real value though `low` is above it.
    zero_ok: bool = False
    # The power of ten from the file's unit to the field's: -6 takes kWh to GWh.
    scale: int = 0
    # For TEXT: the only values allowed, matched without case or accents.
    choices: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    # It joined a released table. Rows that leave it empty are kept and reported as before.
    added: bool = False
    # It only prices its row. A bad cell empties the row's costs, and stops no other result.
    is_cost: bool = False

    @cached_property
    def names(self) -> tuple[str, ...]:
        return (self.header, *self.aliases)


def added_number(
    header: str, unit: str, meaning: Text | str, high: float, is_cost: bool = False
) -> Column:
    return Column(
        header, Kind.NUMBER, unit, meaning, Blank.NONE, high=high, added=True, is_cost=is_cost
    )


@dataclass(frozen=True, eq=False)
class Extract(Generic[R]):
    """A kind of table. A record with a `day` field makes it a dated one."""

    name: str
    meaning: Text | str
    record: type[R]
    columns: tuple[Column, ...]
    # Fields that identify a row. Text in a key is compared without case or accents.
    key: tuple[str, ...]
    # Observations are hidden from a result dated on or before their day. Plans are not.
    observed: bool = False
    # Every day is expected, so `cnd check` lists the gaps.
    daily: bool = False
    # The columns cannot tell this table from others, so the file's name must.
    by_name: bool = False
    # The folder of `cnd init` that holds its template ("" is the top), or None for no template.
    folder: str | None = ""
    # Rows of CSV, shown commented out in the template.
    example: tuple[str, ...] = ()
    # Headers of optional columns, of which a file must have at least one.
    one_of: tuple[str, ...] = ()
    # No legal result rests on it, so where it cannot be read, the commands warn and do without.
    is_dispensable: bool = False
    # Its rows are a day, a name and a value, and a day can do without one that is tiny beside it.
    has_small_parts: bool = False

    @cached_property
    def fields(self) -> tuple[str, ...]:
        """The record's fields, `source` last."""
        names: tuple[str, ...] = self.record._fields  # type: ignore[attr-defined]
        return names

    @cached_property
    def dated(self) -> bool:
        return "day" in self.fields

    def unused(self, rows: Sequence[Any]) -> set[int]:
        """The positions of the added columns that none of these rows fills."""
        added = (n for n, column in enumerate(self.columns) if column.added)
        return {n for n in added if all(row[n] is None for row in rows)}


class Daily(NamedTuple):
    """A day's value of a system-wide series, in the unit that ends the series' constant."""

    day: date
    value: Decimal
    source: Source

"""Rows that cannot be used, and which queries they stop."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, unique

# The span of a row that bears on no day. It stops only a reader of the whole table.
NO_DAYS = (date.max, date.min)
# So few rows cannot show that a whole file is in another unit.
_FEW_ROWS = 2


@dataclass(frozen=True)
class Fault:
    """A bad row, left out of its table. It stops the results that read from `first` to `last`."""

    message: Text
    first: date = date.min
    last: date = date.max
    # The row's fields, as far as they could be read.
    known: Mapping[str, Any] = field(default_factory=dict, compare=False)
    # All that is wrong with it is a figure between zero and the least accepted.
    is_low: bool = False

    @property
    def day(self) -> date | None:
        return self.first if self.first == self.last else None

    @classmethod
    def of_row(cls, message: Text, row: Any) -> "Fault":
        """For a row that was read whole. An undated one stops every reader of its table."""
        known = row._asdict()
        return cls(message, known.get("day", date.min), known.get("day", date.max), known)

    def may_be(self, wanted: Mapping[str, Iterable[Any]]) -> bool:
        """Whether each of these fields is unknown, or has one of these values."""
        return all(self.known.get(name) in (None, *values) for name, values in wanted.items())


class Faults:
    """One table's faults, found by day."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.all = list(faults)
        self.by_day: dict[date, list[Fault]] = {}
        self._spans: list[Fault] = []
        for fault in self.all:
            if fault.day:
                self.by_day.setdefault(fault.day, []).append(fault)
            else:
                self._spans.append(fault)

    def within(self, first: date, last: date) -> Iterator[Fault]:
        near = (*self.by_day.get(first, ()), *self._spans) if first == last else self.all
        return (fault for fault in near if fault.first <= last and first <= fault.last)


def is_most(bad: int, rows: int) -> bool:
    """Then the fault is the file's, such as its unit, and its other rows are no safer."""
    return rows > _FEW_ROWS and 2 * bad > rows


def first_few(faults: Iterable[Fault], most: int) -> list[Text]:
    """Their messages. The last one counts those that are not shown."""
    messages = list(unique(fault.message for fault in faults))
    if (more := len(messages) - most) > 0:
        messages[most - 1] = tr(
            "{fault} The table has {more:,} more bad rows.", fault=messages[most - 1], more=more
        )
    return messages[:most]

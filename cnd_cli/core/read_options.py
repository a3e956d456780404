"""What the user can say about files whose own content leaves a doubt."""

from dataclasses import dataclass
from enum import StrEnum


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"


@dataclass(frozen=True)
class ReadOptions:
    """Each settles only the columns that are ambiguous, so one folder may mix styles."""

    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None

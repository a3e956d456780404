"""Rows by reservoir or river that cannot be used, and the most that they can change a day's sum."""

import math
from collections.abc import Callable, Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.translation.text import Text


class BadPart(NamedTuple):
    """A row that cannot be read, with None for each cell that cannot."""

    day: date | None
    name: str | None
    value_gwh: Decimal | None
    error: Text


def weight_gwh(
    rows: Sequence[BadPart], missing: Collection[str], peak_gwh: Callable[[str], float | None]
) -> float:
    """Of one day's bad rows. Infinite if nothing bounds one, or they do not explain `missing`."""

    def bound(name: str | None, value_gwh: Decimal | None = None) -> float:
        known = (value_gwh, peak_gwh(name) if name else None)
        return max((abs(float(gwh)) for gwh in known if gwh is not None), default=math.inf)

    named = sum(bound(row.name, row.value_gwh) for row in rows if row.name)
    nameless = [bound(None, row.value_gwh) for row in rows if not row.name]
    # A row with no name may be that of a part which is missing.
    unexplained = set(missing) - {row.name for row in rows}
    if len(unexplained) > len(nameless):
        return math.inf
    return named + max(sum(nameless), sum(map(bound, unexplained)))

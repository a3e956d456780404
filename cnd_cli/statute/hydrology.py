"""HSIN: four weeks of inflows against their historical mean (arts. 1 and 3)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from cnd_cli.core.calendar import DAY, MONDAY, days, weekday_of
from cnd_cli.core.catalogue.weekly import INFLOWS_GWH, MEAN_INFLOWS_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import total
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily
from cnd_cli.statute.gaps import Gap, lacks, missing
from cnd_cli.translation.messages import trc
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Hydrology:
    first_day: date
    last_day: date
    inflows: tuple[Daily, ...]
    means: tuple[Daily, ...]
    threshold_pct: Decimal
    gaps: tuple[Gap, ...]

    @property
    def inflows_gwh(self) -> Decimal:
        return total(row.value for row in self.inflows)

    @property
    def mean_gwh(self) -> Decimal:
        return total(row.value for row in self.means)

    @property
    def pct(self) -> Decimal | None:
        return None if self.gaps else self.range_pct[1]

    @cached_property
    def range_pct(self) -> tuple[Decimal, Decimal | None]:
        """A missing inflow can only raise it, without limit, and a missing mean only lower it."""
        lacking, mean_gwh = {gap.series for gap in self.gaps}, self.mean_gwh
        if not mean_gwh:
            return Decimal(0), None
        known_pct = self.inflows_gwh * 100 / mean_gwh
        return (
            Decimal(0) if MEAN_INFLOWS_GWH.name in lacking else known_pct,
            None if INFLOWS_GWH.name in lacking else known_pct,
        )

    @property
    def is_low(self) -> bool | None:
        """None where the missing days could put it on either side."""
        low, high = self.range_pct
        if low >= self.threshold_pct:
            return False
        return True if high is not None and high < self.threshold_pct else None

    @property
    def warnings(self) -> tuple[Text, ...]:
        return lacks(trc("hydrology", "HSIN"), self.gaps)

    def as_json(self) -> dict[str, Any]:
        return {
            "pct": self.pct,
            "from": self.first_day,
            "to": self.last_day,
            "range_pct": list(self.range_pct),
        }


def hydrology(data: Dataset, rules: Rules, check_day: date) -> Hydrology:
    """The window ends with the week before the check's, so Friday repeats Tuesday's."""
    data = data.as_of(check_day)
    length = rules.integer("hsin.window_days", check_day)
    last = weekday_of(check_day, MONDAY) - DAY
    first = last - DAY * (length - 1)
    rows = {e: tuple(data.between(e, first, last)) for e in (INFLOWS_GWH, MEAN_INFLOWS_GWH)}
    gaps: tuple[Gap, ...] = ()
    for extract, found in rows.items():
        if len(found) < length:
            gaps += missing(extract, set(days(first, last)) - {row.day for row in found})
    threshold = rules.decimal("hsin.threshold_pct", check_day)
    return Hydrology(first, last, rows[INFLOWS_GWH], rows[MEAN_INFLOWS_GWH], threshold, gaps)

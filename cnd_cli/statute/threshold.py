"""X: how far under the senda the reservoir may be, and still be in alerta (art. 2, parágrafo)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from cnd_cli.core.calendar import monday_after, week_days
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, SENDA, SendaDay
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Daily
from cnd_cli.core.text import Text, unique
from cnd_cli.statute.availability import (
    Availability,
    availability_gaps,
    exact_total_gwh,
    known_availability,
)
from cnd_cli.statute.gaps import gap, lacks
from cnd_cli.statute.levels import as_decimal, x_points


@dataclass(frozen=True)
class Threshold:
    """X and its terms. A term is None unless all seven days are known."""

    week_start: date
    availability: tuple[Availability, ...]
    senda_days: tuple[SendaDay, ...]
    capacity: Daily | None
    available_gwh: Decimal | None
    senda_thermal_gwh: Decimal | None
    exact_pp: Fraction | None
    gaps: tuple[Text, ...]

    @property
    def x_pp(self) -> Decimal | None:
        return None if self.exact_pp is None else as_decimal(self.exact_pp)

    @property
    def warnings(self) -> tuple[Text, ...]:
        of_days = (warning for day in self.availability for warning in day.warnings)
        return unique((*lacks(Text("X", "X"), self.gaps), *of_days))


def threshold(data: Dataset, level_day: date) -> Threshold:
    """X for a level read on `level_day`, which takes the thermal figures of the next week."""
    week = week_days(monday_after(level_day))
    available = tuple(known_availability(data, week))
    senda = tuple(r for r in data.between(SENDA, week[0], week[-1]) if r.thermal_gwh is not None)
    capacity = data.one(CAPACITY_GWH, level_day)

    dsm = exact_total_gwh(available) if len(available) == len(week) else None
    planned = [row.thermal_gwh for row in senda if row.thermal_gwh is not None]
    gt_sr = sum(planned, Decimal(0)) if len(planned) == len(week) else None
    exact_pp = None
    if dsm is not None and gt_sr is not None and capacity:
        exact_pp = x_points(dsm, Fraction(gt_sr), Fraction(capacity.value))

    gaps = availability_gaps(data, week) if dsm is None else ()
    gaps += gap("senda (GT_Senda_GWh)", set(week) - {row.day for row in senda})
    gaps += gap(CAPACITY_GWH.name, [] if capacity else [level_day])
    available_gwh = None if dsm is None else as_decimal(dsm)
    return Threshold(week[0], available, senda, capacity, available_gwh, gt_sr, exact_pp, gaps)

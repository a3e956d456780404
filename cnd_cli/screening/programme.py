"""The doubts of a thermal table, of its assumptions, and of a storage order."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from cnd_cli.core.calendar import DAY, MONDAY, WEEK, monday_after, weekday_of
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.market import RESERVOIRS
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.errors import InputError
from cnd_cli.core.messages import tr
from cnd_cli.core.schema import Extract
from cnd_cli.core.text import Text
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.screening import market
from cnd_cli.screening.judges import Judges
from cnd_cli.screening.suspect import Suspect, amount, with_likely
from cnd_cli.screening.verdict import judged, outcomes
from cnd_cli.storage.eve.daily import daily_storage
from cnd_cli.storage.programme import thermal_table
from cnd_cli.storage.programme.cycle import friday_before

# A result's figures in GWh, each under its name in a sentence.
Figures = dict[Text, Decimal]

_MEASURED: tuple[Extract[Any], ...] = (
    weekly.VOLUME_GWH,
    weekly.CAPACITY_GWH,
    weekly.INFLOWS_GWH,
    weekly.GENERATION,
)


class Programme:
    def __init__(self, data: Dataset, judges: Judges) -> None:
        self._data, self._judges, self._rules = data, judges, judges.past.rules

    def of_assumptions(self, day: date) -> list[Doubt]:
        """A proposal is reviewed before anything is programmed on it, so nothing holds it."""
        return judged(self._judges.past, self._history(day), lambda _: None)

    def of_table(self, day: date) -> list[Doubt]:
        def figures(data: Dataset) -> Figures:
            rows = thermal_table(data, self._rules, day).days
            return {
                tr("the thermal table's value for {day} is", day=row.day): row.thermal_gwh
                for row in rows
            }

        return self._judged(self._table_inputs(day), figures, "table_margin_gwh", day)

    def of_order(self, day: date, load_day: LoadDay) -> list[Doubt]:
        """A doubt of the week's table is told here only if it moves the order too."""

        def figures(data: Dataset) -> Figures:
            storage = daily_storage(data, self._rules, day, load_day).storage
            return {
                tr("the maximum storage for {day} is", day=day): storage.max_storage_gwh,
                tr("the thermal total for {day} is", day=day): storage.total_gwh or Decimal(0),
                **{
                    tr("the storage of {name} on {day} is", name=r.name, day=day): r.stored_gwh
                    for r in storage.resources
                },
            }

        own = list(self._judges.decisions.adjustments(day, day))
        for extract in market.TABLES:
            first = day - 2 * DAY if extract is RESERVOIRS else day
            last = day - DAY if extract is RESERVOIRS else day
            own += self._judges.between(extract, first, last)
        told = {suspect.doubt.key for suspect in own}
        suspects = own + self._table_inputs(friday_before(day))
        doubts = self._judged(suspects, figures, "order_margin_gwh", day)
        return [doubt for doubt in doubts if doubt.decisive or doubt.key in told]

    def of_tracking(self, day: date) -> list[Doubt]:
        """The follow-up repeats what was measured and orders nothing, so nothing holds it."""
        first = weekday_of(day - DAY, MONDAY)
        suspects = [s for e in _MEASURED for s in self._judges.between(e, first, day - DAY)]
        return judged(self._judges.past, suspects, lambda _: None)

    def _history(self, day: date) -> list[Suspect]:
        """Each series over the days from which the proposed assumptions are drawn."""

        def length(*names: str) -> int:
            return max(self._rules.integer(f"forecast.{name}_days", day) for name in names)

        losses = length("loss_level", "loss_slope", "inflow_base", "demand", "thermal")
        lengths: dict[Extract[Any], int] = dict.fromkeys(_MEASURED, losses + 1) | {
            weekly.MEAN_INFLOWS_GWH: length("inflow_base") + length("mean_smoothing"),
            weekly.DEMAND_GWH: length("demand"),
        }
        found = [
            suspect
            for extract, length_days in lengths.items()
            for suspect in self._judges.between(extract, day - DAY * length_days, day - DAY)
        ]
        # The mean of the days ahead is that of the same dates a year earlier.
        year_ago, ahead_days = day - 366 * DAY, 2 * WEEK.days + length("mean_smoothing")
        last = year_ago + DAY * ahead_days
        return found + self._judges.between(weekly.MEAN_INFLOWS_GWH, year_ago, last)

    def _table_inputs(self, day: date) -> list[Suspect]:
        monday = monday_after(day)
        sunday = monday + 6 * DAY
        return [
            *self._history(day),
            *self._judges.between(weekly.SENDA, sunday, sunday),
            *self._judges.between(APPROVED_ASSUMPTIONS, day - WEEK, sunday),
            *self._judges.fleet(monday, sunday),
            *self._judges.decisions.adjustments(day, monday - DAY),
        ]

    def _judged(
        self, suspects: list[Suspect], figures: Callable[[Dataset], Figures], margin: str, day: date
    ) -> list[Doubt]:
        margin_gwh = self._rules.decimal(f"screening.{margin}", day)

        @cache
        def under(swapped: frozenset[Suspect]) -> Figures | None:
            try:
                return figures(with_likely(self._data, swapped))
            except InputError:
                return None

        def trial(swapped: frozenset[Suspect]) -> Text | None:
            actual = under(frozenset())
            other = actual and under(swapped)
            if not actual or not other:
                return None
            for name in actual | other:
                pair = [side.get(name, Decimal(0)) for side in (actual, other)]
                if abs(pair[0] - pair[1]) > margin_gwh:
                    return outcomes(name, *(amount(gwh, "GWh", 3) for gwh in pair))
            return None

        return judged(self._judges.past, suspects, trial)

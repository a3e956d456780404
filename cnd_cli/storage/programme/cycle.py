"""Annex 3's week: assumptions on Tuesday, the table on Friday, a value in force on each day."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import FRIDAY, MONDAY, WEEK, monday_after, weekday_of
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.serial import english
from cnd_cli.core.text import Text, day_text, unique
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.statute.timeline import Timeline
from cnd_cli.storage.programme.adjustments import DayInForce, in_force
from cnd_cli.storage.programme.approved import week_assumptions
from cnd_cli.storage.programme.assumptions import Assumptions, propose_days
from cnd_cli.storage.programme.observed import Reservoir, last_reservoir
from cnd_cli.storage.programme.simulation import simulate
from cnd_cli.storage.programme.table import ThermalTable

_RATIONING = Text(
    "Programmed rationing is in force: the statute does not apply, and no storage is ordered.",
    "Hay racionamiento programado: el estatuto no se aplica y no se ordena embalsar.",
)


def friday_before(day: date) -> date:
    """The day on which the table of `day`'s week is computed."""
    return weekday_of(day, FRIDAY) - WEEK


@dataclass(frozen=True)
class ProgrammedDay(DayInForce):
    """The Generación Térmica Total in force on one day."""

    table: ThermalTable
    warnings: tuple[Text, ...]

    def as_json(self) -> dict[str, Any]:
        return super().as_json() | {
            "computed_on": self.table.day,
            "warnings": english(self.warnings),
        }


class Cycle:
    """The tables of one folder. In a risk period, each rests on the one before it."""

    def __init__(self, data: Dataset, rules: Rules, day: date) -> None:
        self.data = data.as_of(day)
        self.rules = rules
        self.timeline = Timeline(self.data, rules)
        self._tables: dict[date, ThermalTable] = {}

    def is_ordered(self, day: date) -> bool:
        """Whether the table's value is programmed on `day`."""
        return self.timeline.in_risk_period(day) and not self.timeline.in_rationing(day)

    def notices(self, day: date) -> tuple[Text, ...]:
        """What a result about `day` must say of the statute itself."""
        rationing = (_RATIONING,) if self.timeline.in_rationing(day) else ()
        return (*standing_warnings(self.rules, day), *rationing)

    def proposal(self, day: date, start: Reservoir) -> Assumptions:
        programmed, warnings = self._running_programme(day)
        found = propose_days(self.data, self.rules, day, start, monday_after(day), programmed)
        return replace(found, warnings=found.warnings + warnings)

    def table(self, day: date) -> ThermalTable:
        if day not in self._tables:
            self._tables[day] = self._computed(day)
        return self._tables[day]

    def _computed(self, day: date) -> ThermalTable:
        data = self.data.as_of(day)
        start = last_reservoir(data, self.rules, day)
        assumptions = week_assumptions(data, day, start, lambda: self.proposal(day, start))
        regime = self.timeline.regime(day)
        ordered = bool(regime.confirmed) and not regime.rationing
        return replace(simulate(data, self.rules, start, assumptions), risk_period=ordered)

    def table_in_force(self, day: date) -> ThermalTable:
        """The table of `day`'s week. An error says which table it was about."""
        friday = friday_before(day)
        try:
            return self.table(friday)
        except InputError as error:
            week = weekday_of(day, MONDAY)
            raise type(error)(
                f"The thermal table for the week of {week} cannot be computed as of Friday "
                f"{friday}. {error}"
            ) from None

    def _running_programme(self, day: date) -> tuple[dict[date, Decimal], tuple[Text, ...]]:
        """What is programmed for the rest of `day`'s week, if a risk period is running."""
        if not self.is_ordered(day):
            return {}, ()
        try:
            week = in_force(self.data, self.table_in_force(day).days, day)
        except InputError as error:
            return {}, (
                Text(
                    f"Thermal until Monday is a recent mean, not the programme. {error}",
                    "La generación térmica hasta el lunes es un promedio reciente: no se pudo "
                    f"calcular la tabla del viernes {day_text(friday_before(day))}.",
                ),
            )
        return {row.day: row.thermal_gwh for row in week.days}, ()


def propose_assumptions(data: Dataset, rules: Rules, day: date) -> Assumptions:
    """Annex 3, section 2: the proposal for the week after `day`'s, whatever was approved."""
    cycle = Cycle(data, rules, day)
    proposal = cycle.proposal(day, last_reservoir(cycle.data, rules, day))
    return replace(proposal, warnings=unique([*cycle.notices(day), *proposal.warnings]))


def thermal_table(data: Dataset, rules: Rules, day: date) -> ThermalTable:
    """Annex 3, section 3: Generación Térmica Total for the week after `day`'s."""
    cycle = Cycle(data, rules, day)
    table = cycle.table(day)
    suspended = standing_warnings(rules, table.monday)
    warnings = [*cycle.notices(day), *suspended, *_not_friday(day), *table.warnings]
    return replace(table, warnings=unique(warnings))


def _not_friday(day: date) -> tuple[Text, ...]:
    friday = weekday_of(day, FRIDAY)
    warning = Text(
        f"This table is as of {day}. The one that is programmed is that of Friday {friday}.",
        f"Esta tabla es del {day_text(day)}. La que se programa es la del viernes "
        f"{day_text(friday)}.",
    )
    return () if day == friday else (warning,)


def programmed_day(data: Dataset, rules: Rules, day: date) -> ProgrammedDay:
    """Annex 3, sections 4 and 5: Friday's value for `day`, unless an adjustment replaced it."""
    cycle = Cycle(data, rules, day)
    table = cycle.table_in_force(day)
    week = in_force(cycle.data, table.days, day)
    row = week.days[day.weekday()]
    warnings = unique([*cycle.notices(day), *table.warnings, *week.warnings])
    return ProgrammedDay(day, row.thermal_gwh, row.original_gwh, row.adjustment, table, warnings)

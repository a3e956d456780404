"""Annex 3's week: assumptions on Tuesday, the table on Friday, a value in force on each day."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import (
    DAY,
    FRIDAY,
    MONDAY,
    TUESDAY,
    WEEK,
    friday_before,
    monday_after,
    weekday_of,
)
from cnd_cli.core.catalogue.decisions import Decision, DecisionKind
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.old_releases import repeats_release_before
from cnd_cli.core.rules import Rules
from cnd_cli.core.sent import assumptions_sent, is_archived, table_sent
from cnd_cli.core.serialise import english
from cnd_cli.core.trace import Step
from cnd_cli.forecast.observed import ReservoirState, last_reservoir
from cnd_cli.programme.adjustments import DayInForce, approval, in_force
from cnd_cli.programme.approved import week_assumptions
from cnd_cli.programme.as_sent import (
    assumptions_as_sent,
    corrected,
    table_as_sent,
    warnings_as_sent,
)
from cnd_cli.programme.assumptions import Assumptions, propose_days
from cnd_cli.programme.by_plant import with_plants
from cnd_cli.programme.explain import table_value
from cnd_cli.programme.simulation import simulate
from cnd_cli.programme.table import ThermalTable
from cnd_cli.statute.order_days import is_programmed
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text, unique

_RATIONING = tr(
    "Programmed rationing is in force: the statute does not apply, and no storage is ordered."
)


@dataclass(frozen=True)
class ProgrammedDay(DayInForce):
    """The Generación Térmica Total in force on one day."""

    table: ThermalTable
    warnings: tuple[Text, ...]

    def explain(self) -> Step:
        steps = [table_value(self.table, self.original_gwh)]
        if adjusted := self.adjustment:
            steps.append(Step(tr("adjusted on {day}", day=adjusted.day), source=adjusted.source))
        thermal = Figure(self.thermal_gwh)
        return Step(tr("Generación Térmica Total = {thermal} GWh", thermal=thermal), steps)

    def as_json(self) -> dict[str, Any]:
        return super().as_json() | {
            "computed_on": self.table.day,
            "warnings": english(self.warnings),
        }


class Cycle:
    """The tables of one folder. In a risk period, each rests on the one before it.

    A `timeline` of the same view of the data spares making each check again.
    """

    def __init__(
        self, data: Dataset, rules: Rules, day: date, timeline: Timeline | None = None
    ) -> None:
        self.data = data.as_of(day)
        self.day = day
        self.rules = rules
        self.timeline = timeline or Timeline(self.data, rules)
        self._tables: dict[date, ThermalTable] = {}

    def is_ordered(self, day: date) -> bool:
        """Whether the mechanism runs on `day`, once that day's own check is made."""
        return self.timeline.in_risk_period(day) and not self.timeline.in_rationing(day)

    def notices(self, day: date) -> tuple[Text, ...]:
        """What a result about `day` must say of the statute itself."""
        rationing = (_RATIONING,) if self.timeline.in_rationing(day) else ()
        return (*standing_warnings(self.rules, day), *rationing)

    def proposal(self, day: date, start: ReservoirState) -> Assumptions:
        programmed, warnings = self._running_programme(day)
        found = propose_days(self.data, self.rules, day, start, monday_after(day), programmed)
        return replace(found, warnings=found.warnings + warnings)

    def approval(self, day: date) -> Decision | None:
        """That of the assumptions for the week after `day`'s."""
        return approval(self.data, DecisionKind.ASSUMPTIONS_APPROVED, monday_after(day), day)

    def proposal_sent(self, day: date) -> Assumptions | None:
        approved = self.approval(day)
        sent = assumptions_sent(self.data, monday_after(day), day, approved and approved.day)
        return assumptions_as_sent(sent) if sent else None

    def _approved(self, day: date) -> Assumptions | None:
        """The proposal that an approval refers to: as sent, or else as Tuesday's data gives it."""
        if repeats_release_before(self.rules, "0.3") or not self.approval(day):
            return None
        if sent := self.proposal_sent(day):
            return sent
        tuesday = min(day, weekday_of(day, TUESDAY))
        try:
            start = last_reservoir(self.data.as_of(tuesday), self.rules, tuesday)
            return self.proposal(tuesday, start)
        except MissingDataError as error:
            raise MissingDataError(
                "The approval is of the assumptions proposed on {day}, which cannot be computed "
                "again.[[ Give --archive, or put the approved supuestos.csv in DATA.]] {error}",
                day=tuesday,
                error=error,
            ) from None

    def table(self, day: date) -> ThermalTable:
        if day not in self._tables:
            self._tables[day] = self._computed(day)
        return self._tables[day]

    def table_by_plant(self, day: date) -> ThermalTable:
        """For showing the table itself. No order or later table needs its costs."""
        table = self.table(day)
        if repeats_release_before(self.rules, "0.3"):
            return table
        return with_plants(self.data.as_of(day), table)

    def _computed(self, day: date) -> ThermalTable:
        data = self.data.as_of(day)
        start = last_reservoir(data, self.rules, day)
        assumptions = week_assumptions(
            data, day, start, lambda: self.proposal(day, start), lambda: self._approved(day)
        )
        table = simulate(data, self.rules, start, data.forecast(assumptions))
        return replace(table, risk_period=self.is_confirmed(day))

    def is_confirmed(self, day: date) -> bool:
        regime = self.timeline.regime(day)
        return bool(regime.confirmed) and not regime.rationing

    def as_sent(self, monday: date) -> ThermalTable | None:
        sent = table_sent(self.data, monday, self.day)
        if sent is None:
            return None
        table = table_as_sent(self.data, self.rules, sent)
        week = in_force(self.data, table.days, self.day)
        table = table.with_warnings(*table.warnings, *week.warnings, *corrected(sent, week))
        confirmed = self.is_confirmed(sent.sent_on) or self.is_confirmed(self.day)
        return replace(table, risk_period=confirmed, in_force=week)

    def is_unpublished(self, day: date) -> bool:
        """Whether an archive binds, and lacks the table of `day`'s week."""
        sent = table_sent(self.data, weekday_of(day, MONDAY), self.day)
        return sent is None and is_archived(self.data, friday_before(day))

    def table_to_programme(self, day: date) -> ThermalTable:
        """The table in force, for an order. None is made from a table that nobody was sent."""
        table = self.table_in_force(day)
        if self.is_unpublished(day):
            raise MissingDataError(
                "[[The archive has no thermal table|No thermal table has been published]] for the "
                "week of {monday}, and no day is programmed from one that was not published.[[ "
                "`cnd run` publishes it, or `cnd reprocess --from {first} --to {last}`.]]",
                monday=table.monday,
                first=table.day.isoformat(),
                last=min(day, self.day).isoformat(),
            )
        return table

    def table_in_force(self, day: date) -> ThermalTable:
        """The table of `day`'s week, as sent if it was. An error says which table it was about."""
        if sent := self.as_sent(weekday_of(day, MONDAY)):
            return sent
        friday = friday_before(day)
        try:
            return self.table(friday)
        except InputError as error:
            raise type(error)(
                tr(
                    "The thermal table for the week of {week} cannot be computed as of Friday "
                    "{friday}. {error}",
                    week=weekday_of(day, MONDAY),
                    friday=friday,
                    error=error,
                )
            ) from None

    def programmed(self) -> ProgrammedDay:
        day = self.day
        programmed = is_programmed(self.timeline, day)
        table = self.table_to_programme(day) if programmed else self.table_in_force(day)
        week = in_force(self.data, table.days, day)
        row = week.days[day.weekday()]
        notices = standing_warnings(self.rules, day) if programmed else self.notices(day)
        warnings = unique([*notices, *table.warnings, *week.warnings])
        return ProgrammedDay(
            day, row.thermal_gwh, row.original_gwh, row.adjustment, table, warnings
        )

    def _running_programme(self, day: date) -> tuple[dict[date, Decimal], tuple[Text, ...]]:
        """What is programmed for the rest of `day`'s week, if a risk period is running."""
        if not self.is_ordered(day) or self.is_unpublished(day):
            return {}, ()
        try:
            week = in_force(self.data, self.table_in_force(day).days, day)
        except InputError as error:
            warning = tr(
                "Thermal until Monday is a recent mean, not the programme. {error}",
                error=error.text,
            )
            return {}, (warning,)
        return {row.day: row.thermal_gwh for row in week.days}, ()


def propose_assumptions(data: Dataset, rules: Rules, day: date) -> Assumptions:
    """Annex 3, section 2: the proposal for the week after `day`'s, whatever was approved."""
    cycle = Cycle(data, rules, day)
    proposal = cycle.proposal(day, last_reservoir(cycle.data, rules, day))
    return replace(proposal, warnings=unique([*cycle.notices(day), *proposal.warnings]))


def standing_assumptions(data: Dataset, rules: Rules, day: date) -> Assumptions:
    """Those of the week after `day`'s: as sent by then, or else proposed."""
    return Cycle(data, rules, day).proposal_sent(day) or propose_assumptions(data, rules, day)


def thermal_table(data: Dataset, rules: Rules, day: date) -> ThermalTable:
    """Annex 3, section 3: Generación Térmica Total for the week after `day`'s."""
    return _next_table(Cycle(data, rules, day))


def standing_table(data: Dataset, rules: Rules, day: date) -> ThermalTable:
    """The table of the week after `day`'s: as sent by then, or else computed."""
    cycle = Cycle(data, rules, day)
    table = _next_table(cycle, cycle.as_sent(monday_after(day)))
    return table.with_warnings(*warnings_as_sent(table))


def table_to_publish(data: Dataset, rules: Rules, day: date) -> ThermalTable:
    """The table of the document dated `day`. One that falls due late is still its Friday's.

    That happens when CREG confirms at the weekend, or rationing ends in the table's own week.
    """
    cycle = Cycle(data, rules, day)
    timeline, friday = cycle.timeline, weekday_of(day, FRIDAY)
    resumes = timeline.in_risk_period(day) and any(map(timeline.in_rationing, (day - DAY, day)))
    if not (cycle.is_confirmed(day) if day > friday else day < friday and resumes):
        return _next_table(cycle)
    table = cycle.table_by_plant(friday if day > friday else friday - WEEK)
    late = tr("This table is as of Friday {day}, when it was not yet due.", day=table.day)
    week = in_force(cycle.data, table.days, day)
    standing = standing_warnings(rules, day)
    table = table.with_warnings(*standing, late, *table.warnings, *week.warnings)
    return replace(table, risk_period=True, in_force=week)


def _next_table(cycle: Cycle, sent: ThermalTable | None = None) -> ThermalTable:
    day, friday = cycle.day, weekday_of(cycle.day, FRIDAY)
    table = sent or cycle.table_by_plant(day)
    notices = [*cycle.notices(day), *standing_warnings(cycle.rules, table.monday)]
    if not sent and day != friday:
        notices.append(
            tr(
                "This table is as of {day}. The one that is programmed is that of Friday {friday}.",
                day=day,
                friday=friday,
            )
        )
    return table.with_warnings(*notices, *table.warnings)


def programmed_day(data: Dataset, rules: Rules, day: date) -> ProgrammedDay:
    """Annex 3, sections 4 and 5: Friday's value for `day`, unless an adjustment replaced it."""
    return Cycle(data, rules, day).programmed()

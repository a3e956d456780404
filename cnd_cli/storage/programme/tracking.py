"""The daily follow-up of the thermal programme (annex 3, section 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY, MONDAY
from cnd_cli.core.catalogue.decisions import Decision
from cnd_cli.core.catalogue.weekly import VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.serial import english
from cnd_cli.core.text import Language, Text, day_text, days_text, number, unique
from cnd_cli.storage.programme.adjustments import InForce, decision_json, in_force
from cnd_cli.storage.programme.balance import ZERO, run_balance
from cnd_cli.storage.programme.cycle import Cycle
from cnd_cli.storage.programme.observed import (
    Reservoir,
    daily_values,
    real_generation,
)
from cnd_cli.storage.programme.plan import Plan
from cnd_cli.storage.programme.remaining import remaining_days
from cnd_cli.storage.programme.table import ThermalTable, days_json


@dataclass(frozen=True)
class TrackedDay:
    """What was not measured, or is still to come, is None. Differences are real less planned."""

    day: date
    programmed_gwh: Decimal
    original_gwh: Decimal
    adjustment: Decision | None
    real_gwh: Decimal | None
    running_gwh: Decimal | None
    projected_volume_gwh: Decimal
    real_volume_gwh: Decimal | None

    @property
    def difference_gwh(self) -> Decimal | None:
        return None if self.real_gwh is None else self.real_gwh - self.programmed_gwh

    @property
    def volume_gap_gwh(self) -> Decimal | None:
        real_gwh = self.real_volume_gwh
        return None if real_gwh is None else real_gwh - self.projected_volume_gwh

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "programmed_gwh": self.programmed_gwh,
            "original_gwh": self.original_gwh,
            "real_gwh": self.real_gwh,
            "difference_gwh": self.difference_gwh,
            "running_gwh": self.running_gwh,
            "projected_volume_gwh": self.projected_volume_gwh,
            "real_volume_gwh": self.real_volume_gwh,
            "volume_gap_gwh": self.volume_gap_gwh,
            "adjustment": decision_json(self.adjustment),
        }


@dataclass(frozen=True)
class Tracking:
    day: date
    table: ThermalTable
    in_force: InForce
    risk_period: bool
    days: tuple[TrackedDay, ...]
    # None where what is missing leaves it open.
    off_course: bool | None
    reasons: tuple[Text, ...]
    # New values for the days after `day`, where the week is off course and some remain.
    proposal: Plan | None
    warnings: tuple[Text, ...]

    @property
    def running_gwh(self) -> Decimal | None:
        """Real less programmed, over the days measured."""
        known = [row.running_gwh for row in self.days if row.running_gwh is not None]
        return known[-1] if known else None

    def as_json(self) -> dict[str, Any]:
        plan = self.proposal
        return {
            "date": self.day,
            "week": self.table.monday,
            "computed_on": self.table.day,
            "risk_period": self.risk_period,
            "state": self.in_force.state,
            "approval": decision_json(self.in_force.approval),
            "days": [row.as_json() for row in self.days],
            "running_gwh": self.running_gwh,
            "off_course": self.off_course,
            "reasons": english(self.reasons),
            "proposal": plan
            and {
                "days": days_json(plan.days),
                "reached": plan.reached,
                "shortfall_gwh": plan.shortfall_gwh,
                "balance": [row.as_json() for row in plan.balance],
            },
            "warnings": english(self.warnings),
        }


def _tracked_days(data: Dataset, table: ThermalTable, week: InForce) -> tuple[TrackedDay, ...]:
    """The projection is Friday's balance again, under the values in force."""
    ordered = {row.day: row.thermal_gwh for row in week.days}
    programme = [(row.assumed, ordered.get(row.day, row.thermal_gwh)) for row in table.balance]
    balance = run_balance(table.start.volume_gwh, table.start.capacity_gwh, programme)
    first, last = week.days[0].day, week.days[-1].day
    # The week before shows which thermal types a whole day has.
    real = real_generation(data, first - 7 * DAY, last).thermal_gwh
    volumes = daily_values(data, VOLUME_GWH, first, last)
    tracked, running_gwh = [], ZERO
    for row, projected in zip(week.days, balance[-len(week.days) :], strict=True):
        if row.day in real:
            running_gwh += real[row.day] - row.thermal_gwh
        tracked.append(
            TrackedDay(
                row.day,
                row.thermal_gwh,
                row.original_gwh,
                row.adjustment,
                real.get(row.day),
                running_gwh if row.day in real else None,
                projected.volume_gwh,
                volumes.get(row.day),
            )
        )
    return tuple(tracked)


def _thermal_behind(days: Sequence[TrackedDay], tolerance_pct: Decimal) -> Text | None:
    """The total is a minimum, so generating more is never off course by itself."""
    programmed_gwh = sum((row.programmed_gwh for row in days if row.real_gwh is not None), ZERO)
    behind_gwh = -sum((row.difference_gwh or ZERO for row in days), ZERO)
    if behind_gwh * 100 <= tolerance_pct * programmed_gwh:
        return None
    behind_pct = behind_gwh * 100 / programmed_gwh
    return Text(
        f"Thermal generation is {number(behind_gwh)} GWh ({number(behind_pct, 1)} %) behind the "
        "programme.",
        f"La generación térmica está {number(behind_gwh, 3, 'es')} GWh "
        f"({number(behind_pct, 1, 'es')} %) por debajo de lo programado.",
    )


def _reservoir_astray(
    days: Sequence[TrackedDay], start: Reservoir, tolerance_pp: Decimal
) -> Text | None:
    gaps = [(row.day, row.volume_gap_gwh) for row in days if row.volume_gap_gwh is not None]
    if not gaps or abs(start.pct(gaps[-1][1])) <= tolerance_pp:
        return None
    day, gap_gwh = gaps[-1]
    side = Text("below", "por debajo") if gap_gwh < 0 else Text("above", "por encima")

    def amount(language: Language, points: str) -> str:
        gap_pp = number(start.pct(abs(gap_gwh)), 2, language)
        return f"{number(abs(gap_gwh), 1, language)} GWh ({gap_pp} {points})"

    return Text(
        f"On {day} the reservoir was {amount('en', 'points')} {side.en} its projection.",
        f"El {day_text(day)} el embalse estaba {amount('es', 'puntos')} {side.es} de lo previsto.",
    )


def _settled_gwh(days: Sequence[TrackedDay], day: date) -> dict[date, Decimal]:
    return {
        row.day: row.programmed_gwh if row.real_gwh is None else row.real_gwh
        for row in days
        if row.day <= day
    }


def _unmeasured(days: Sequence[TrackedDay], day: date) -> list[Text]:
    past = [row for row in days if row.day < day]
    lacking = {
        "generacion (Termica)": days_text(row.day for row in past if row.real_gwh is None),
        VOLUME_GWH.name: days_text(row.day for row in past if row.real_volume_gwh is None),
    }
    return [
        Text(
            f"{series} lacks {listed.en}: the follow-up leaves that out.",
            f"Falta {series} de {listed.es}: el seguimiento no lo incluye.",
        )
        for series, listed in lacking.items()
        if listed.en
    ]


def _days_ordered(
    cycle: Cycle, days: tuple[TrackedDay, ...], day: date
) -> tuple[tuple[TrackedDay, ...], tuple[Text, ...]]:
    """The week up to the end of its risk period; or all of it, as a what-if, if it had none."""
    monday = days[0].day
    if not cycle.is_ordered(monday):
        return days, (
            Text(
                f"No risk period ran in the week of {monday}, so its table was never programmed. "
                "This follow-up is a what-if.",
                f"No hubo período de riesgo en la semana del {day_text(monday)}, y su tabla no se "
                "programó. Este seguimiento es hipotético.",
            ),
        )
    for count, row in enumerate(days):
        if row.day <= day and not cycle.is_ordered(row.day):
            return days[:count], (
                Text(
                    f"The programme stopped on {row.day}, when the risk period ended or rationing "
                    "began. The later days are left out.",
                    f"La programación cesó el {day_text(row.day)}, al terminar el período de "
                    "riesgo o empezar un racionamiento. Se omiten los días siguientes.",
                ),
            )
    return days, ()


def _day_followed(cycle: Cycle, day: date) -> date:
    """Yesterday, so that Monday closes the week; but a period's first day opens its own."""
    in_period = cycle.timeline.in_risk_period
    opens = day.weekday() == MONDAY and in_period(day) and not in_period(day - DAY)
    return day if opens else day - DAY


def track(data: Dataset, rules: Rules, day: date) -> Tracking:
    """Programmed against real, as reported on `day` about the days before it."""
    cycle = Cycle(data, rules, day)
    table = cycle.table_in_force(_day_followed(cycle, day))
    week = in_force(cycle.data, table.days, day)
    days, scope = _days_ordered(cycle, _tracked_days(cycle.data, table, week), day)
    found = (
        _thermal_behind(days, rules.decimal("track.thermal_tolerance_pct", day)),
        _reservoir_astray(days, table.start, rules.decimal("track.volume_tolerance_pp", day)),
    )
    reasons = tuple(reason for reason in found if reason)
    unmeasured = _unmeasured(days, day)
    judged = any(row.real_gwh is not None for row in days) and any(
        row.real_volume_gwh is not None for row in days
    )
    proposal, doubts = (
        remaining_days(cycle.data, rules, day, table, _settled_gwh(days, day))
        if reasons and day < days[-1].day
        else (None, ())
    )
    risk_period = cycle.is_ordered(table.monday)
    warnings = unique([*cycle.notices(day), *scope, *unmeasured, *week.warnings, *doubts])
    off_course = True if reasons else False if judged else None
    return Tracking(day, table, week, risk_period, days, off_course, reasons, proposal, warnings)

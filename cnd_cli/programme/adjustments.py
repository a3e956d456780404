"""What MME and CREG answered to a table (annex 3, sections 4 and 5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import MONDAY, monday_after, weekday_of
from cnd_cli.core.catalogue.decisions import DECISIONS, Decision, DecisionKind
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.programme.plan import TableDay
from cnd_cli.statute.availability import thermal_availability
from cnd_cli.translation.messages import Figure, days_text, formula, joined, tr
from cnd_cli.translation.text import Text


def decision_json(decision: Decision | None) -> dict[str, Any] | None:
    return {"date": decision.day, "reference": decision.reference} if decision else None


@dataclass(frozen=True)
class DayInForce:
    """A day's Generación Térmica Total, beside the one that CND computed."""

    day: date
    thermal_gwh: Decimal
    original_gwh: Decimal
    adjustment: Decision | None

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "thermal_gwh": self.thermal_gwh,
            "original_gwh": self.original_gwh,
            "adjustment": decision_json(self.adjustment),
        }


@dataclass(frozen=True)
class TableInForce:
    """A week's table under the decisions known on some day."""

    days: tuple[DayInForce, ...]
    approval: Decision | None
    warnings: tuple[Text, ...]

    @property
    def adjustments(self) -> tuple[Decision, ...]:
        return tuple(dict.fromkeys(row.adjustment for row in self.days if row.adjustment))

    @property
    def state(self) -> str:
        return "adjusted" if self.adjustments else "approved" if self.approval else "unanswered"

    @property
    def status(self) -> Text:
        decisions = self.adjustments or ((self.approval,) if self.approval else ())
        if not decisions:
            return tr("No answer from MME or CREG is recorded, so the table stands.")
        cited = joined(
            [formula("{day} ({reference})", day=d.day, reference=d.reference) for d in decisions],
            ", ",
        )
        if self.adjustments:
            return tr("Adjusted on {cited}.", cited=cited)
        return tr("Approved on {cited}.", cited=cited)

    def as_json(self) -> dict[str, Any]:
        return {
            "state": self.state,
            "approval": decision_json(self.approval),
            "days": [row.as_json() for row in self.days],
        }


def _decisions(data: Dataset, kind: DecisionKind, known_on: date) -> list[Decision]:
    return [row for row in data.between(DECISIONS, date.min, known_on) if row.kind is kind]


def approval(data: Dataset, kind: DecisionKind, monday: date, known_on: date) -> Decision | None:
    """The latest approval of that kind for the week of `monday`."""
    found = [
        row
        for row in _decisions(data, kind, known_on)
        if (weekday_of(row.week, MONDAY) if row.week else monday_after(row.day)) == monday
    ]
    return found[-1] if found else None


def _too_late(decision: Decision, past: Sequence[date]) -> Text:
    return tr(
        "{source}: the adjustment of {decided} is not applied to {listed}. It can replace only the "
        "days after its own.",
        source=decision.source,
        decided=decision.day,
        listed=days_text(past),
    )


def _is_available(data: Dataset, day: date, gwh: Decimal) -> bool:
    """A plant may have come back since the table was sent."""
    today = thermal_availability(data, day)
    return today is not None and gwh <= today.energy_gwh


def _adjusted(data: Dataset, row: TableDay, decisions: Sequence[Decision]) -> DayInForce:
    """The day under the latest adjustment dated before it."""
    timely = [(d, dict(d.thermal_gwh)[row.day]) for d in decisions if d.day < row.day]
    if not timely:
        return DayInForce(row.day, row.thermal_gwh, row.thermal_gwh, None)
    decision, gwh = timely[-1]
    for other, other_gwh in timely:
        if other.day == decision.day and other_gwh != gwh:
            raise InputError(
                "[[{first} and {source}: ]]two adjustments of {decided} set {day} to {other} and "
                "{gwh} GWh.[[ Keep the one in force.]]",
                first=other.source,
                source=decision.source,
                decided=decision.day,
                day=row.day,
                other=other_gwh,
                gwh=gwh,
            )
    if gwh < 0:
        raise InputError(
            "{source}: {day} is set to {gwh} GWh, which is negative.",
            source=decision.source,
            day=row.day,
            gwh=gwh,
        )
    if gwh > row.available_gwh and not _is_available(data, row.day, gwh):
        raise InputError(
            "{source}: the adjustment sets {day} to {gwh} GWh, which is {excess} above that day's "
            "thermal availability of {available}.[[ Mend the adjustment, or termicas and "
            "mantenimientos.]]",
            source=decision.source,
            day=row.day,
            gwh=Figure(gwh),
            excess=Figure(gwh - row.available_gwh),
            available=Figure(row.available_gwh),
        )
    return DayInForce(row.day, gwh, row.thermal_gwh, decision)


def in_force(data: Dataset, table: Sequence[TableDay], known_on: date) -> TableInForce:
    """Silence lets the table stand; an adjustment replaces only days that are still to come."""
    week = {row.day for row in table}
    by_day: dict[date, list[Decision]] = {day: [] for day in week}
    warnings = []
    for decision in _decisions(data, DecisionKind.TABLE_ADJUSTED, known_on):
        named = [day for day, _ in decision.thermal_gwh if day in week]
        for day in named:
            by_day[day].append(decision)
        if past := [day for day in named if day <= decision.day]:
            warnings.append(_too_late(decision, past))
    return TableInForce(
        tuple(_adjusted(data, row, by_day[row.day]) for row in table),
        approval(data, DecisionKind.TABLE_APPROVED, min(week), known_on),
        tuple(warnings),
    )

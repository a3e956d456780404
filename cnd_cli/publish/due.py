"""What is due on a day (CREG 209/2020 arts. 3 and 4, and its annex)."""

from dataclasses import dataclass
from datetime import date

from cnd_cli.core.calendar import DAY, FRIDAY, TUESDAY, WEEK, weekday_of
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.publish.documents.monthly import monthly_day
from cnd_cli.publish.documents.weekly import calls_for_table
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.timeline import Timeline


@dataclass(frozen=True)
class Due:
    day: date
    kind: DocumentKind
    deadline: date
    # Set where the day's check has no condition, so that nobody can tell whether this is due.
    problem: str | None = None


class Schedule:
    def __init__(self, data: Dataset, rules: Rules) -> None:
        self.timeline = Timeline(data, rules)
        self._rules = rules

    def on(self, day: date) -> list[Due]:
        """The documents dated `day`, in the order of their publication."""
        due = []
        if day <= self.monthly_deadline(day) and day == self.monthly_day(day):
            due.append(Due(day, DocumentKind.MONTHLY, self.monthly_deadline(day)))
        if self.timeline.in_rationing(day):
            return due
        if self.timeline.is_check_day(day):
            due += self._of_check(self.timeline.check(day))
        elif day.weekday() == FRIDAY and self.timeline.regime(day).pending:
            # No check, yet the period that starts on Monday needs its table.
            due.append(Due(day, DocumentKind.THERMAL_TABLE, day))
        if self._has_daily_report(day):
            due.append(Due(day, DocumentKind.DAILY, day))
        return due

    def monthly_deadline(self, day: date) -> date:
        return day.replace(day=self._rules.integer("publication.monthly_deadline_day", day))

    def monthly_day(self, day: date) -> date | None:
        """The date of the report of `day`'s month, if it has one."""
        return monthly_day(self.timeline, self._rules, day)

    def doubt(self, day: date) -> str | None:
        """Why more may be due on `day` than `on` says: a check that bears on it lacks data."""
        tuesday = weekday_of(day, TUESDAY)
        checks = [self.timeline.latest(day - DAY), self.timeline.latest(day)]
        checks.append(self.timeline.check(tuesday if tuesday <= day else tuesday - WEEK))
        return next((check.problem.en for check in checks if check.problem), None)

    def _of_check(self, check: Check) -> list[Due]:
        on_tuesday = check.day.weekday() == TUESDAY
        kinds = self._of_tuesday(check) if on_tuesday else _of_friday(check)
        report = DocumentKind.TUESDAY if on_tuesday else DocumentKind.FRIDAY
        problem = check.problem.en if check.problem else None
        return [
            Due(check.day, kind, check.day, problem if kind is report else None) for kind in kinds
        ]

    def _of_tuesday(self, check: Check) -> list[DocumentKind]:
        if check.regime.confirmed:
            return [DocumentKind.TUESDAY, DocumentKind.ASSUMPTIONS]
        if check.condition is Condition.RIESGO:
            return [DocumentKind.TUESDAY, DocumentKind.NOTICE, DocumentKind.ASSUMPTIONS]
        if check.condition is not Condition.NORMAL or self._returns_to_normal(check):
            return [DocumentKind.TUESDAY]
        return []

    def _returns_to_normal(self, check: Check) -> bool:
        before = self.timeline.latest(check.day - DAY)
        return bool(check.regime.ended) or Condition.NORMAL not in before.possible

    def _has_daily_report(self, day: date) -> bool:
        regime = self.timeline.regime(day)
        on_eve = regime.pending is not None and regime.pending.start == day + DAY
        return regime.running is not None or (
            on_eve and self._rules.flag("publication.daily_report_on_eve", day)
        )


def _of_friday(check: Check) -> list[DocumentKind]:
    if calls_for_table(check):
        return [DocumentKind.FRIDAY, DocumentKind.THERMAL_TABLE]
    return [DocumentKind.FRIDAY]

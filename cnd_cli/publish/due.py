"""What is due on a day (CREG 209/2020 arts. 3 and 4, and its annex)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from cnd_cli.core.calendar import (
    DAY,
    FRIDAY,
    MONDAY,
    THURSDAY,
    TUESDAY,
    WEEK,
    days,
    friday_before,
    week_days,
    weekday_of,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.layout import key_order
from cnd_cli.publish.documents.dates import calls_for_table, monthly_day
from cnd_cli.publish.kinds import DocumentKind, week_of_table
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.order_days import has_daily_report, is_ordered
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.text import Text

SATURDAY = FRIDAY + 1


@dataclass(frozen=True)
class Due:
    day: date
    kind: DocumentKind
    deadline: date
    # Set where the day's check has no condition, so that nobody can tell whether this is due.
    problem: Text | None = None

    @property
    def key(self) -> tuple[date, DocumentKind]:
        return self.day, self.kind

    @property
    def dates_of_its_turn(self) -> list[date]:
        """The dates that this month's or this week's document could bear, as events fall."""
        match self.kind:
            case DocumentKind.MONTHLY:
                return days(self.day.replace(day=1), self.deadline)
            case DocumentKind.ASSUMPTIONS:
                return week_days(weekday_of(self.day, MONDAY))
            case DocumentKind.THERMAL_TABLE:
                friday = friday_before(week_of_table(self.day))
                return days(friday, friday + WEEK - DAY)
        return [self.day]

    def is_second(self, archive: Archive) -> bool:
        """Revised data can move the date of a month's or a week's document that is already out."""
        others = (other for other in self.dates_of_its_turn if other != self.day)
        return any(archive.standing((other, self.kind)) for other in others)


def report_kind(check_day: date) -> DocumentKind:
    return DocumentKind.TUESDAY if check_day.weekday() == TUESDAY else DocumentKind.FRIDAY


class Schedule:
    """Decisions dated after `until` are not known yet."""

    def __init__(self, data: Dataset, rules: Rules, until: date = date.max) -> None:
        self.timeline = Timeline(data, rules)
        self.rules = rules
        self._until = until

    def on(self, day: date) -> list[Due]:
        """The documents dated `day`, in the order of their publication."""
        due = []
        if day <= self.monthly_deadline(day) and day == self.monthly_day(day):
            due.append(Due(day, DocumentKind.MONTHLY, self.monthly_deadline(day)))
        if not self.timeline.in_rationing(day) and self.timeline.is_check_day(day):
            due += self._of_check(self.timeline.check(day))
        if self._has_assumptions(day):
            due.append(Due(day, DocumentKind.ASSUMPTIONS, day))
        if deadline := self._table_deadline(day):
            due.append(Due(day, DocumentKind.THERMAL_TABLE, deadline))
        if has_daily_report(self.timeline, self.rules, day):
            due.append(Due(day, DocumentKind.DAILY, day))
        return sorted(due, key=lambda item: key_order(item.key))

    def ruling_table(self, day: date) -> date | None:
        """The date of the table from which the order made on `day` is programmed."""
        if not is_ordered(self.timeline, self.rules, day + DAY):
            return None
        return self._table_due_on(weekday_of(day + DAY, MONDAY), day)

    def monthly_deadline(self, day: date) -> date:
        return day.replace(day=self.rules.integer("publication.monthly_deadline_day", day))

    def monthly_day(self, day: date) -> date | None:
        """The date of the report of `day`'s month, if it has one."""
        return monthly_day(self.timeline, self.rules, day)

    def undecided(self, day: date) -> Check | None:
        """A check that lacks data, so that more may be due on `day` than `on` says."""
        tuesday = weekday_of(day, TUESDAY)
        checks = [self.timeline.latest(day - DAY), self.timeline.latest(day)]
        checks.append(self.timeline.check(tuesday if tuesday <= day else tuesday - WEEK))
        return next((check for check in checks if check.problem), None)

    def _of_check(self, check: Check) -> Iterator[Due]:
        day, is_friday = check.day, check.day.weekday() == FRIDAY
        is_news = check.condition is not Condition.NORMAL or self._returns_to_normal(check)
        if is_friday or is_news or check.regime.confirmed:
            yield Due(day, report_kind(day), day, check.problem)
        # Under some rules, Friday's check can be the week's first to find the risk.
        is_told = is_friday and self._finds_risk(weekday_of(day, TUESDAY))
        if self._finds_risk(day) and not (check.regime.confirmed or is_told):
            yield Due(day, DocumentKind.NOTICE, day)

    def _finds_risk(self, day: date) -> bool:
        is_check = self.timeline.is_check_day(day)
        return is_check and self.timeline.check(day).condition is Condition.RIESGO

    def _returns_to_normal(self, check: Check) -> bool:
        before = self.timeline.latest(check.day - DAY)
        return bool(check.regime.ended) or Condition.NORMAL not in before.possible

    def _is_confirmed(self, day: date, by: date = date.max) -> bool:
        """Whether the statute applies on `day`, with a risk period that starts by that date."""
        regime = self.timeline.regime(day)
        return not regime.rationing and bool(regime.confirmed and regime.confirmed.start <= by)

    def _has_assumptions(self, day: date) -> bool:
        """The first day, from Tuesday on, on which next week turns out to need a table."""

        def needs_them(day: date) -> bool:
            return self._is_confirmed(day) or self._finds_risk(day)

        tuesday = weekday_of(day, TUESDAY)
        earlier = days(tuesday, day - DAY)
        return day >= tuesday and needs_them(day) and not any(map(needs_them, earlier))

    def _table_due_on(self, monday: date, known_on: date) -> date | None:
        """Friday; or, after a late confirmation or rationing, the first day that needs it."""
        friday = friday_before(monday)
        if self._is_confirmed(friday) or (
            not self.timeline.in_rationing(friday)
            and self.timeline.is_check_day(friday)
            and calls_for_table(self.timeline.check(friday))
        ):
            return friday
        later = days(friday + DAY, min(known_on, weekday_of(monday, SATURDAY)))
        return next((day for day in later if self._is_confirmed(day, monday)), None)

    def _table_deadline(self, day: date) -> date | None:
        """That of the table dated `day`, if there is one."""
        known_on = day
        if day.weekday() == THURSDAY and self.timeline.in_rationing(day):
            # Friday's date is next week's table's, so the rest of this week's takes Thursday's.
            known_on = max(day, min(weekday_of(day, SATURDAY), self._until))
        elif day.weekday() != FRIDAY and not self._is_confirmed(day):
            return None
        due_on = self._table_due_on(week_of_table(day), known_on)
        return due_on if due_on and due_on >= day else None

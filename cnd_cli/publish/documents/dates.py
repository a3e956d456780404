"""What decides a document's date, and the check that it states. No document is built here."""

from datetime import date

from cnd_cli.core.calendar import DAY, days, month_start
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.timeline import Timeline


def monthly_day(timeline: Timeline, rules: Rules, month: date) -> date | None:
    """The first of the month's opening days on which the state is normal."""
    first = month_start(month)
    opening = days(
        first, first + DAY * (rules.integer("publication.monthly_deadline_day", first) - 1)
    )
    return next(
        (
            day
            for day in opening
            if timeline.latest(day).condition is Condition.NORMAL
            and not timeline.in_risk_period(day)
            and not timeline.in_rationing(day)
        ),
        None,
    )


def calls_for_table(check: Check) -> bool:
    """CREG may yet confirm Tuesday's riesgo, so only a Friday back to normal spares the table."""
    return check.condition is not Condition.NORMAL or bool(check.regime.confirmed)


def standing_check(timeline: Timeline, day: date) -> Check | None:
    """The latest check, unless it was made under a rationing that has since ended."""
    try:
        check = timeline.latest(day)
    except InputError:
        # A fault in the check's own inputs is for the check's report to tell.
        return None
    return None if check.regime.rationing and not timeline.in_rationing(day) else check

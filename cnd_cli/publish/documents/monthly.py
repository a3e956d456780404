"""The month's report of a normal state, with the checks since the last one (art. 4.i)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from cnd_cli.core.calendar import DAY, month_start
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.publish.blocks import Section
from cnd_cli.publish.documents.dates import monthly_day
from cnd_cli.publish.documents.figures import capitalised, month_name, span
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.names import CONDITIONS, short_condition
from cnd_cli.publish.documents.parts import check_tables
from cnd_cli.publish.documents.parts.check_charts import check_charts
from cnd_cli.publish.documents.weekly import check_document, check_row, indices_section
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.check import Check
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import days_text, joined, tr
from cnd_cli.translation.text import Text, unique

_LONGEST_MONTHS = 12


def _previous_report(timeline: Timeline, rules: Rules, day: date) -> date:
    """Its date; or, going back through months that had none, where the data ends."""
    for months_back in range(1, _LONGEST_MONTHS + 1):
        month = month_start(day, -months_back)
        if previous := monthly_day(timeline, rules, month):
            return previous
        if timeline.latest(month).condition is None:
            break
    return month - DAY


def checks_covered(timeline: Timeline, rules: Rules, day: date) -> list[Check]:
    return timeline.between(_previous_report(timeline, rules, day) + DAY, day)


def _tally(checks: Sequence[Check]) -> Text:
    counts = Counter(check.condition for check in checks)
    parts = [joined([short_condition(c), f"({counts[c]})"]) for c in CONDITIONS if counts[c]]
    return tr(
        "Checks from {span}: {parts}.",
        span=span(checks[0].day, checks[-1].day),
        parts=joined(parts, ", "),
    )


def _before_the_data(checks: Sequence[Check]) -> tuple[Text, ...]:
    warning = tr(
        "The checks of {days} are left out: the data starts too late to decide them.",
        days=days_text(check.day for check in checks),
    )
    return (warning,) if checks else ()


def monthly_report(data: Dataset, rules: Rules, day: date) -> Document:
    timeline = Timeline(data, rules)
    latest = timeline.latest(day).decided()
    due = checks_covered(timeline, rules, day)
    first_decided = next(n for n, check in enumerate(due) if check.condition)
    checks = due[first_decided:]
    warnings = unique(
        [
            *standing_warnings(rules, day),
            *_before_the_data(due[:first_decided]),
            *(warning for check in checks for warning in check.warnings),
        ]
    )
    glance = (
        *check_charts(data, rules, latest, checks[0].period_end),
        check_tables.cases_table(latest),
    )
    table = check_tables.checks_table(tr("Weekly checks"), checks)
    indices = tr("The indices on {day}", day=latest.day)
    sections = (
        Section(None, glance, side_by_side=True),
        Section(tr("The period's checks"), (table,)),
        replace(indices_section(latest), heading=indices),
    )
    report = check_document(DocumentKind.MONTHLY, latest, rules, sections)
    earlier = {
        tr("Condition on {d}", d=check.day): CONDITIONS[check.condition] for check in checks[:-1]
    }
    return replace(
        report,
        day=day,
        subtitle=tr(
            "{month} {year}: alert levels and condition of the system, as checked on {check}",
            month=capitalised(month_name(day)),
            year=day.year,
            check=latest.day,
        ),
        figures={
            "date": day,
            "condition": latest.condition,
            "risk_period": latest.risk_period,
            "checks": [check.as_json() for check in checks],
            "warnings": english(warnings),
        },
        rows=list(map(check_row, checks)),
        warnings=warnings,
        status=unique([*standing_warnings(rules, day), *report.status, _tally(checks)]),
        problems=tuple(check.problem for check in checks if check.problem),
        followed={**earlier, **report.followed},
    )

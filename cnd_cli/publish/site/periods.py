"""The risk periods that an archive's reports tell of, each from its finding to its end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import takewhile
from typing import NamedTuple

from cnd_cli.core.calendar import WEEK
from cnd_cli.publish.documents.parts.check_summary import cited
from cnd_cli.publish.site.history import KeptCheck
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


class Milestone(NamedTuple):
    title: Text
    text: Text
    # Those whose reports tell of it.
    checks: Sequence[KeptCheck]


@dataclass(frozen=True)
class ReportedPeriod:
    start: date
    # From the first finding of riesgo to the last check that names the period.
    checks: Sequence[KeptCheck]
    # The first check that shows it to be over.
    closing: KeptCheck | None

    @property
    def end(self) -> date | None:
        """None while it runs, and where the reports of its end are not in the archive."""
        last, closing = self.checks[-1], self.closing
        if closing is last:
            return last.day
        told = closing and closing.figures.get("risk_period_ended")
        # A later date may be the end of another period, of which the archive has nothing.
        if told and last.day <= date.fromisoformat(told) <= last.day + WEEK:
            return date.fromisoformat(told)
        return None

    @property
    def outcome(self) -> Text:
        end, closing = self.end, self.closing
        if closing is None:
            return tr("It had not ended at the check of {day}.", day=self.checks[-1].day)
        if end is None:
            return tr(
                "It had ended by {day}. No report here gives the exact date.", day=closing.day
            )
        if end < self.start:
            return tr("A decision ended it on {day}, before it began.", day=end)
        if end == closing.day and closing.archived.shown.condition is Condition.NORMAL:
            return tr("It ended on {day}, when the check gave a normal condition.", day=end)
        return tr("It ended on {day}.", day=end)

    @property
    def milestones(self) -> Iterator[Milestone]:
        before = [check for check in self.checks if check.day < self.start]
        findings = [c for c in before if c.archived.check.condition is Condition.RIESGO]
        found = tr("The reports that found the risk are not on this site.")
        if findings:
            found = tr("The check of {day} gave a condition of riesgo.", day=findings[0].day)
        yield Milestone(tr("Finding"), found, findings)
        told = [check for check in self.checks if check.figures.get("confirmation")][:1]
        for confirmation in (check.figures["confirmation"] for check in told):
            confirmed = tr(
                "CREG confirmed the risk on {day}{reference}.",
                day=date.fromisoformat(confirmation["date"]),
                reference=cited(confirmation["reference"]),
            )
            yield Milestone(tr("Confirmation"), confirmed, told)
        if self.end is None or self.end >= self.start:
            starts = tr("Its first day is Monday {day}.", day=self.start)
            yield Milestone(tr("Start of the period"), starts, self.checks[len(before) :][:1])
        closing = [self.closing] if self.closing else []
        yield Milestone(tr("End of the period"), self.outcome, closing)


def _is_finding(check: KeptCheck) -> bool:
    return check.archived.check.condition is Condition.RIESGO and check.period_start is None


def _period(history: Sequence[KeptCheck], start: date, first: int, last: int) -> ReportedPeriod:
    def leads_to_it(at: int) -> bool:
        return _is_finding(history[at]) and history[at + 1].day - history[at].day <= WEEK

    def is_after_it(check: KeptCheck) -> bool:
        if check.figures:
            return check is not history[last] or not check.figures.get("risk_period_start")
        return check.archived.status == "unreported" and not check.archived.check.risk_period

    first = min(takewhile(leads_to_it, reversed(range(first))), default=first)
    closing = next(filter(is_after_it, history[last:]), None)
    return ReportedPeriod(start, history[first : last + 1], closing)


def risk_periods(history: Sequence[KeptCheck]) -> list[ReportedPeriod]:
    """Oldest first."""
    places: dict[date, list[int]] = {}
    for at, check in enumerate(history):
        if start := check.period_start:
            places.setdefault(start, []).append(at)
    return [_period(history, start, at[0], at[-1]) for start, at in sorted(places.items())]

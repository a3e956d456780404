"""What a run did, with its JSON."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import InputError
from cnd_cli.core.serialise import english
from cnd_cli.publish.outcome import Drift
from cnd_cli.publish.report import PublishReport
from cnd_cli.publish.run.order_notices import OrderNotices
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.text import Text, unique


@dataclass(frozen=True)
class RunReport(PublishReport):
    day: date
    # The latest check and its doubts. None where an input is bad, which the outcomes tell.
    check: Check | None
    screened: Screened
    drifts: tuple[Drift, ...]
    # The command that corrects them.
    remedy: str
    # The dates of the publications for which DATA gives other figures, and the same conditions.
    moved: tuple[date, ...]
    moved_warning: Text | None
    # The doubts, deadlines and bad rows that this run is the first to tell.
    news: tuple[Text, ...]
    # What is wrong with DATA itself, where no document failed to tell it.
    error: InputError | None = None
    orders: OrderNotices = field(default_factory=OrderNotices)
    # The check's notes that an earlier run has told.
    standing: tuple[Text, ...] = ()

    @property
    def condition(self) -> Condition | None:
        """None while it is held, or open."""
        return self.check.condition if self.check and not self.screened.decisive else None

    @property
    def drift_fails(self) -> bool:
        return any(drift.fails_on(self.day) for drift in self.drifts)

    @property
    def exit_code(self) -> int:
        return max(super().exit_code, InputError.exit_code if self.drift_fails else 0)

    @property
    def all_warnings(self) -> list[Text]:
        """With those of the check that no failure has told."""
        told = {problem for outcome in self.outcomes for problem in outcome.problems}
        of_check = self.check.warnings if self.check else ()
        untold = (warning for warning in of_check if warning not in told)
        return list(unique([*self.warnings, *self.orders.new_warnings, *untold]))

    @property
    def brief_warnings(self) -> list[Text]:
        """For a person. An open check lists all that it lacks, so its indices need not."""
        check = self.check
        if check is None or not check.gaps:
            return self.all_warnings
        said_twice = set(check.warnings) - {check.problem, *check.notes}
        return [warning for warning in self.all_warnings if warning not in said_twice]

    @property
    def new_notes(self) -> list[Text]:
        return [n for n in (self.check.notes if self.check else ()) if n not in self.standing]

    def as_json(self) -> dict[str, Any]:
        check = self.check
        return {
            "date": self.day,
            "condition": self.condition,
            "check": check.as_json() | {"doubts": self.screened.as_json()} if check else None,
            **super().as_json(),
            "drift": [drift.as_json() for drift in self.drifts],
            "correct_with": self.remedy or None,
            **self.orders.as_json(),
            "warnings": english(self.all_warnings),
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        return (outcome.as_row() for outcome in self.outcomes)

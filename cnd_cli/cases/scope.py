"""The result that a case is applied to, and the changes that cannot bear on it."""

from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto

from cnd_cli.cases.changes import (
    CaseChange,
    FuelChange,
    Outage,
    PastInflows,
    RuleChange,
    ScaledDemand,
    ScaledInflows,
)
from cnd_cli.core.calendar import DAY, FIRST_DAY, LAST_DAY, WEEK, friday_before, monday_after
from cnd_cli.energy.options import StudyOptions
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


class Subject(Enum):
    CHECKS = auto()
    OUTLOOK = auto()
    TABLE = auto()
    ORDER = auto()
    STUDY = auto()


@dataclass(frozen=True)
class Scope:
    subject: Subject
    # The result's date. Checks have none.
    day: date = FIRST_DAY
    options: StudyOptions = field(default_factory=StudyOptions)

    @property
    def has_table(self) -> bool:
        return self.subject in (Subject.TABLE, Subject.ORDER)

    @property
    def table_day(self) -> date:
        """The date of the table that the result is, or that it follows."""
        return friday_before(self.day) if self.subject is Subject.ORDER else self.day

    @property
    def monday(self) -> date:
        return monday_after(self.table_day)

    @property
    def sunday(self) -> date:
        return self.monday + WEEK - DAY

    @property
    def outages_since(self) -> date:
        """The weeks before a table's are already programmed, and a case leaves them so."""
        return self.monday if self.has_table else FIRST_DAY


_OF_FORECASTS = ScaledInflows | PastInflows | ScaledDemand
_STUDY_RULES = ("study.", "senda.winter_first_month")


def why_idle(
    change: CaseChange, scope: Scope, is_hydro: bool, days: tuple[date, date]
) -> Text | None:
    """Why a change cannot bear on the result, whose forecasts cover `days`. None if it may."""
    subject = scope.subject
    if isinstance(change, RuleChange):
        return _why_idle_rule(change, scope) if subject is Subject.STUDY else None
    if isinstance(change, _OF_FORECASTS) and subject is Subject.CHECKS:
        return tr("A check reads no forecast, and a case never changes what was measured.")
    if isinstance(change, _OF_FORECASTS) and subject is Subject.OUTLOOK:
        return tr(
            "The outlook extends the level's own history, and has no forecast of inflows or demand "
            "to change. `cnd compare` has both."
        )
    if isinstance(change, FuelChange) and subject is Subject.ORDER:
        return tr("An order follows the offers as declared, whatever their fuel.")
    if isinstance(change, FuelChange) and subject in (Subject.CHECKS, Subject.OUTLOOK):
        return tr("X counts thermal capacity, whatever its fuel.")
    if is_hydro and subject in (Subject.CHECKS, Subject.OUTLOOK):
        return tr("X counts thermal plants alone.")
    if is_hydro and subject is Subject.TABLE:
        return tr("The table takes all hydro plants as one reservoir. `cnd compare` has each.")
    first, last = days
    if isinstance(change, Outage) and scope.has_table:
        # A table that falls short looks past its week, for the day on which the senda is met.
        first, last = scope.monday, LAST_DAY if change.last_day >= scope.monday else last
    if not change.covers(first, last):
        return tr("This result plans the days from {first} to {last}.", first=first, last=last)
    return None


def _why_idle_rule(change: RuleChange, scope: Scope) -> Text | None:
    if not change.name.startswith(_STUDY_RULES):
        return tr("The study does not read this rule.")
    if change.name == "study.weeks" and scope.options.weeks:
        return tr("The weeks are already set, to {weeks}.", weeks=scope.options.weeks)
    if not change.covers(scope.day):
        return tr("The study takes the rules in force on {day}.", day=scope.day)
    return None

"""The risk period and rationing, as they stand from one day to the next (arts. 3 and 6)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from cnd_cli.core.calendar import FRIDAY, TUESDAY, monday_after
from cnd_cli.core.catalogue.decisions import Decision, DecisionKind
from cnd_cli.core.rules import Rules
from cnd_cli.statute.levels import Condition

ONLY_NORMAL = frozenset({Condition.NORMAL})


@dataclass(frozen=True)
class RiskPeriod:
    confirmation: Decision
    # Checks that lack data and might have been normal, which would have ended it.
    doubtful_checks: tuple[date, ...] = ()

    @property
    def start(self) -> date:
        return monday_after(self.confirmation.day)


@dataclass(frozen=True)
class Ending:
    period: RiskPeriod
    day: date
    # None where a check ended it.
    decision: Decision | None


@dataclass(frozen=True)
class Regime:
    running: RiskPeriod | None = None
    # Confirmed, and waiting for its Monday.
    pending: RiskPeriod | None = None
    # The period that ended on this very day.
    ended: RiskPeriod | None = None
    rationing: Decision | None = None
    # The latest end so far, be it of a period that was confirmed and had not begun.
    last_ending: Ending | None = None

    @property
    def confirmed(self) -> RiskPeriod | None:
        """The period that CREG has confirmed, whether or not it has begun."""
        return self.running or self.pending


def ending_conditions(rules: Rules, day: date) -> frozenset[Condition]:
    """The conditions with which a check ends a risk period (art. 6)."""
    since = rules.day("risk_period.vigilancia_rule_since", day)
    if rules.flag("risk_period.ends_on_vigilancia", day) and day >= since:
        return ONLY_NORMAL | {Condition.VIGILANCIA}
    return ONLY_NORMAL


def next_regime(
    regime: Regime,
    day: date,
    decisions: Sequence[Decision],
    possible: Callable[[date], frozenset[Condition]],
    ends_on: frozenset[Condition] = ONLY_NORMAL,
) -> Regime:
    """The regime of `day`, from that of its eve and the decisions dated `day`."""
    ending = regime.last_ending
    decided = {decision.kind: decision for decision in decisions}
    running, pending, ended = regime.running, regime.pending, None
    rationing = regime.rationing or decided.get(DecisionKind.RATIONING_STARTED)
    if DecisionKind.RATIONING_ENDED in decided:
        rationing = None
    if pending and pending.start == day:
        running, pending = pending, None
    if DecisionKind.RISK_ENDED in decided:
        if period := running or pending:
            ending = Ending(period, day, decided[DecisionKind.RISK_ENDED])
        running, pending, ended = None, None, running
    if running and not rationing and day.weekday() in (TUESDAY, FRIDAY):
        if possible(day) <= ends_on:
            ending = Ending(running, day, None)
            running, ended = None, running
        elif possible(day) & ends_on:
            running = replace(running, doubtful_checks=(*running.doubtful_checks, day))
    if DecisionKind.RISK_CONFIRMED in decided and not (running or pending):
        pending = RiskPeriod(decided[DecisionKind.RISK_CONFIRMED])
    return Regime(running, pending, ended, rationing, ending)

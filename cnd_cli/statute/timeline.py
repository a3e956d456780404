"""The checks through time: when there is one, and what it gives (arts. 3, 4 and 6)."""

from collections.abc import Iterator
from datetime import date

from cnd_cli.core.calendar import DAY, FRIDAY, THURSDAY, TUESDAY, WEEK, days, weekday_of
from cnd_cli.core.catalogue.decisions import DECISIONS, Decision, DecisionKind
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Source
from cnd_cli.statute.check import Check, no_condition
from cnd_cli.statute.coverage import covered_span
from cnd_cli.statute.finding import Findings
from cnd_cli.statute.levels import ANY_FINDING, UNKNOWN, Condition, settled
from cnd_cli.statute.regime import Regime, ending_conditions, next_regime
from cnd_cli.statute.reservoir_index import previous_check
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.translation.messages import days_text, joined, tr
from cnd_cli.translation.text import Text

ASSUMED = Source("--assume-confirmed")
_QUIET = Regime()


class Timeline:
    """The one code path of a live check and of a replay.

    With `assume_confirmed`, CREG is taken to confirm each Tuesday's riesgo on its Thursday.
    """

    def __init__(self, data: Dataset, rules: Rules, assume_confirmed: bool = False) -> None:
        self._data = data
        self._rules = rules
        self._assume_confirmed = assume_confirmed
        self.findings = Findings(data, rules)
        # The regime of each day from the origin on, as far as it has been asked for.
        self._regimes: list[Regime] = []
        origins = [data.first_day(DECISIONS), covered_span(data)[0] if assume_confirmed else None]
        self._origin = min(filter(None, origins), default=date.max)
        other = rules.compare_with
        self._other = Timeline(data, other, assume_confirmed) if other else None
        self._differing = _differing(rules, other) if other else []
        if (
            other
            and self._other
            and not any(n.startswith(("pbp.", "hsin.")) for n in self._differing)
        ):
            self._other.findings = Findings(data, other, like=self.findings)

    def regime(self, day: date) -> Regime:
        """Raises InputError if a check that reads a bad row may have ended the period."""
        regime = self._regime(day)
        if fault := self._fault_behind(regime):
            raise fault
        return regime

    def _fault_behind(self, regime: Regime) -> InputError | None:
        doubtful = regime.running.doubtful_checks if regime.running else ()
        return next(filter(None, (self.findings.attempt(day).fault for day in doubtful)), None)

    def _regime(self, day: date) -> Regime:
        if day < self._origin:
            return _QUIET
        for offset in range(len(self._regimes), (day - self._origin).days + 1):
            eve = self._regimes[-1] if self._regimes else _QUIET
            today = self._origin + DAY * offset
            decisions = [*self._assumed(today), *self._data.on(DECISIONS, today)]
            if decisions or eve.confirmed or eve.ended:
                ends_on = ending_conditions(self._rules, today)
                eve = next_regime(eve, today, decisions, self._possible, ends_on)
            self._regimes.append(eve)
        return self._regimes[(day - self._origin).days]

    def in_risk_period(self, day: date) -> bool:
        return self.regime(day).running is not None

    def in_rationing(self, day: date) -> bool:
        return self._regime(day).rationing is not None

    def is_check_day(self, day: date) -> bool:
        if day.weekday() != FRIDAY:
            return day.weekday() == TUESDAY
        regime = self._regime(day)
        # A period that Friday's own check ends was running until that check.
        ended_by_check = regime.ended and not any(
            decision.kind is DecisionKind.RISK_ENDED for decision in self._data.on(DECISIONS, day)
        )
        if regime.running or ended_by_check:
            return True
        calls_for_one = {Condition.RIESGO}
        if self._rules.flag("check.friday_after_vigilancia", day):
            calls_for_one.add(Condition.VIGILANCIA)
        return self._condition(weekday_of(day, TUESDAY)) <= calls_for_one

    def latest(self, day: date) -> Check:
        """The latest check on or before `day`."""
        return self.check(next(d for d in reversed(days(day - WEEK, day)) if self.is_check_day(d)))

    def between(self, first: date, last: date) -> list[Check]:
        return [self.check(day) for day in days(first, last) if self.is_check_day(day)]

    def check(self, day: date) -> Check:
        """The check dated `day`, a Tuesday or a Friday. Raises InputError on a bad row."""
        check = self.attempt(day)
        if check.fault:
            raise check.fault
        return check

    def attempt(self, day: date) -> Check:
        """The same, except that a bad row leaves it with no condition."""
        found, regime = self.findings.attempt(day), self._regime(day)
        indices = (day, found.ne, found.pbp, found.hsin, regime)
        if fault := found.fault or self._fault_behind(regime):
            lost = tr(
                "The check of {day} has no condition, since it rests on [[a bad row|a faulty "
                "value]]. {fault}",
                day=day,
                fault=fault,
            )
            return Check(*indices, ANY_FINDING, lost, (lost,), fault=fault)
        possible = self._condition(day)
        gaps, turns = ((), ()) if settled(possible) else (found.gaps, found.turns)
        problem = None if settled(possible) else no_condition(day, possible, gaps, turns)
        general = (
            *standing_warnings(self._rules, day),
            *self._under_other_rules(day),
            *_regime_warnings(regime),
        )
        of_indices = (*found.ne.warnings, *found.pbp.warnings, *found.hsin.warnings)
        warnings = (*([problem] if problem else []), *general, *of_indices)
        notes = (*general, *found.ne.raw.x.notes, *found.pbp.notes)
        return Check(*indices, possible, problem, warnings, gaps, turns, notes)

    def _possible(self, day: date) -> frozenset[Condition]:
        return self.findings.attempt(day).possible

    def _condition(self, day: date) -> frozenset[Condition]:
        if self.in_rationing(day):
            return frozenset({Condition.RACIONAMIENTO})
        return self._possible(day)

    def _tuesday_gave_risk(self, day: date) -> bool:
        return self._condition(weekday_of(day, TUESDAY)) == {Condition.RIESGO}

    def _assumed(self, day: date) -> list[Decision]:
        if self._assume_confirmed and day.weekday() == THURSDAY and self._tuesday_gave_risk(day):
            return [Decision(day, DecisionKind.RISK_CONFIRMED, "", None, (), ASSUMED)]
        return []

    def _under_other_rules(self, day: date) -> tuple[Text, ...]:
        if self._other is None or not self._may_differ(day):
            return ()
        ours, theirs = (timeline._outcome(day) for timeline in (self, self._other))
        if ours == theirs:
            return ()
        name = self._other._rules.name
        cited = joined((self._other._rules.parameters[p].cited for p in self._differing), "; ")
        ne, condition, in_period = theirs
        period = tr(", in a risk period") if in_period else tr(", with no risk period")
        return (
            tr(
                "Under [[the {name} rules|the later amendments]] ({cited}), NE would be {ne} and "
                "the condition {condition}{period}.[[ Try --rules {name}.]]",
                name=name,
                cited=cited,
                ne=ne or UNKNOWN,
                condition=condition or UNKNOWN,
                period=period if in_period != ours[2] else "",
            ),
        )

    def _may_differ(self, day: date) -> bool:
        """Spares a second evaluation in the years when the two sets agree."""
        assert self._other is not None
        other = self._other._rules
        return self._regime(day).running is not None or any(
            self._rules.value(name, when) != other.value(name, when)
            for name in self._differing
            for when in (day, previous_check(day))
        )

    def _outcome(self, day: date) -> tuple[str | None, str | None, bool]:
        level = self.findings.attempt(day).ne.level
        return level, settled(self._condition(day)), self._regime(day).running is not None


def _differing(rules: Rules, other: Rules) -> list[str]:
    return [name for name, own in rules.parameters.items() if own != other.parameters[name]]


def _regime_warnings(regime: Regime) -> Iterator[Text]:
    period = regime.confirmed
    if period and period.confirmation.source == ASSUMED:
        day = period.confirmation.day
        yield tr("CREG's confirmation on {day} is assumed, not recorded.", day=day)
    if period and period.doubtful_checks:
        yield tr(
            "The risk period is taken as running, but it may have ended: the checks of {checks} "
            "lack data.[[ Supply it, or record fin_riesgo.]]",
            checks=days_text(period.doubtful_checks, most=3),
        )

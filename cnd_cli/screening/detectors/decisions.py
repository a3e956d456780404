"""The recorded decisions against the checks that should have led to them."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import cache, lru_cache

from cnd_cli.core.calendar import DAY, FRIDAY, THURSDAY, TUESDAY, WEEK, days, weekday_of
from cnd_cli.core.catalogue.decisions import DECISIONS, Decision, DecisionKind
from cnd_cli.core.catalogue.weekly import VOLUME_GWH
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Source
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap
from cnd_cli.statute.finding import Findings
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import by_audience, joined, tr
from cnd_cli.translation.text import Text

_ANSWERS = (
    DecisionKind.ASSUMPTIONS_APPROVED,
    DecisionKind.TABLE_APPROVED,
    DecisionKind.TABLE_ADJUSTED,
)
_YEAR = 366 * DAY


@lru_cache(maxsize=64)
def _mistyped(day: date) -> tuple[date, ...]:
    """The days that a slip of the year, or of the month, or swapping day and month, gives."""
    parts = [(day.year + n, day.month, day.day) for n in (-1, 1, -10, 10, -2, 2)]
    parts += [(day.year, day.day, day.month)]
    parts += [(day.year, month, day.day) for month in range(1, 13)]
    found = []
    for year, month, number in parts:
        with suppress(ValueError):
            found.append(date(year, month, number))
    return tuple(other for other in found if other != day)


class DecisionDetector:
    def __init__(self, inputs: ScreeningInputs) -> None:
        self._inputs = inputs
        self._findings = Findings(inputs.data, inputs.rules)
        self._all = inputs.rows(DECISIONS)
        self._confirmations = [d for d in self._all if d.kind is DecisionKind.RISK_CONFIRMED]
        self._timeline = Timeline(inputs.data, inputs.rules) if self._all else None
        self._possible = cache(self._possible_of)
        self._leading_to = cache(self._checks_leading_to)
        self._answer = cache(self._answer_of)

    def as_of(self, day: date) -> list[Suspect]:
        """The doubts that a result of `day` can have, from checks no later than itself."""
        found = [self._confirmation(decision, day) for decision in self._confirmations]
        found += [self._answer(d) for d in self._all if d.kind in _ANSWERS and d.day <= day]
        return [*filter(None, found), *self._emptied(day)]

    def ahead_of(self, day: date) -> list[Suspect]:
        """The confirmations far past the last day of a folder's data."""
        latest = day + DAY * self._inputs.count("confirmation_ahead_days", day)
        return [_misdated(d, _ahead(d), None) for d in self._confirmations if d.day > latest]

    def _possible_of(self, check_day: date) -> frozenset[Condition]:
        try:
            return self._findings.on(check_day).possible
        except InputError:
            return frozenset(Condition)

    def _checks_leading_to(self, day: date) -> list[frozenset[Condition]]:
        """What the checks up to a decision gave. CREG may act on a Friday's level too."""
        first = day - DAY * self._inputs.count("confirmation_days", day)
        return [self._possible(d) for d in days(first, day) if d.weekday() in (TUESDAY, FRIDAY)]

    def _awaits_confirmation(self, day: date) -> bool:
        tuesday = weekday_of(day - DAY, TUESDAY)
        if tuesday > day or self._possible(tuesday) != {Condition.RIESGO}:
            return False
        if any(tuesday <= other.day < tuesday + WEEK for other in self._confirmations):
            return False
        return not self._is_confirmed(day)

    def _is_confirmed(self, day: date) -> bool:
        try:
            return bool(self._timeline and self._timeline.regime(day).confirmed)
        except InputError:
            return True

    def _confirmation(self, decision: Decision, today: date) -> Suspect | None:
        day = decision.day
        if day > today:
            # Reprocessing meets later decisions as a matter of course. Only one that is far
            # ahead, and a slip away from a riesgo that awaits it, is odd.
            ahead = DAY * self._inputs.count("confirmation_ahead_days", today)
            slips = [d for d in _mistyped(day) if d.day != day.day or d.year != day.year]
            near = (d for d in slips if today - _YEAR < d <= today and d + ahead < day)
            likely = next(filter(self._awaits_confirmation, near), None)
            return _misdated(decision, _ahead(decision), likely) if likely else None
        checks = self._leading_to(day)
        if {Condition.RIESGO} in checks:
            return None
        why = tr(
            "CREG's confirmation is dated {day}, but no check of the {count} days up "
            "to it gave riesgo.",
            day=day,
            count=self._inputs.count("confirmation_days", day),
        )
        is_unknown = any(Condition.RIESGO in possible for possible in checks)
        if not is_unknown and any(possible != {Condition.NORMAL} for possible in checks[-2:]):
            # CREG has confirmed on a week of vigilancia before, so no other date is likelier.
            return Suspect(_misdated(decision, why, None).doubt)
        # A check that lacks data is no evidence, so then only another year is tried.
        slips = [
            d for d in _mistyped(day) if d <= today and not (is_unknown and d.year == day.year)
        ]
        likely = next(filter(self._awaits_confirmation, slips), None)
        if is_unknown and not likely:
            return None
        return _misdated(decision, why, likely)

    def _answer_of(self, decision: Decision) -> Suspect | None:
        """Assumptions are proposed on a Tuesday of riesgo, before any confirmation."""
        day = decision.day
        if any(map(self._is_confirmed, (day - WEEK, day))):
            return None
        at_risk = any(Condition.RIESGO in possible for possible in self._leading_to(day))
        if at_risk and decision.kind is DecisionKind.ASSUMPTIONS_APPROVED:
            return None
        if at_risk:
            why = tr(
                "{kind} is dated {day}, but no [[confirmacion_riesgo|confirmation by CREG]] "
                "starts a risk period.[[ Is it missing?]]",
                kind=by_audience(decision.kind.value, tr("A decision of CREG or MME")),
                day=day,
            )
        else:
            why = tr(
                "{kind} is dated {day}, when no risk period was running or confirmed, and no "
                "check gave riesgo.[[ Is its date wrong, or confirmacion_riesgo missing?]]",
                kind=by_audience(decision.kind.value, tr("A decision of CREG or MME")),
                day=day,
            )
        doubt = Doubt(DECISIONS.name, day, decision.kind.value, None, decision.source, why)
        lost = self._lost_confirmations(day - 2 * WEEK, day, decision.source)
        return Suspect(doubt, lost[:1])

    def _emptied(self, today: date) -> Iterator[Suspect]:
        for file in self._inputs.files(DECISIONS):
            if file.is_empty:
                source = Source(file.name, 1)
                why = tr(
                    "[[The file is empty, as after a failed save|The record of decisions is "
                    "empty]], so no confirmation by CREG is known.[[ Restore it; if there are no "
                    "decisions, write `decisiones: []` in it.]]"
                )
                doubt = Doubt(DECISIONS.name, None, file.name, None, source, why)
                yield Suspect(doubt, self._lost_confirmations(today - _YEAR, today, source))

    def _lost_confirmations(self, first: date, last: date, source: Source) -> tuple[Swap, ...]:
        """The confirmation that would have followed each Tuesday of riesgo."""
        if not self._inputs.has(VOLUME_GWH):
            return ()
        thursdays = (day for day in days(first, last) if day.weekday() == THURSDAY)
        return tuple(
            Swap(DECISIONS, None, Decision(day, DecisionKind.RISK_CONFIRMED, "", None, (), source))
            for day in thursdays
            if self._possible(weekday_of(day, TUESDAY)) == {Condition.RIESGO}
        )


def _ahead(decision: Decision) -> Text:
    return tr("CREG's confirmation is dated {day}, far ahead of the data.", day=decision.day)


def _misdated(decision: Decision, why: Text, likely: date | None) -> Suspect:
    """With no likelier date, the likely thing is that there was no such decision."""
    if likely:
        hint = tr(
            "[[Is it {day}, which follows a riesgo that has no confirmation?|It may be of {day}, "
            "which follows a riesgo that has no confirmation.]]",
            day=likely,
        )
        why = joined([why, hint])
    kind, expected = decision.kind.value, str(likely) if likely else None
    doubt = Doubt(DECISIONS.name, decision.day, kind, expected, decision.source, why)
    return Suspect(doubt, (Swap(DECISIONS, decision, likely and decision._replace(day=likely)),))

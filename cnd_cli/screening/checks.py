"""The doubts of a check, and of the risk period on any day."""

from collections.abc import Callable
from datetime import date
from functools import cache
from typing import NamedTuple

from cnd_cli.core.calendar import DAY, FRIDAY, MONDAY, TUESDAY, days, monday_after, weekday_of
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.errors import InputError
from cnd_cli.screening.decisive import Trial, doubts_of, outcomes
from cnd_cli.screening.detectors.by_table import Detectors
from cnd_cli.screening.suspect import Suspect, variants, with_likely
from cnd_cli.statute.finding import Findings
from cnd_cli.statute.levels import ReservoirLevel, either
from cnd_cli.statute.reservoir_index import period_end, previous_check
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# A slip further back than this has been doubted in a year of results already.
_MEMORY = 366 * DAY


class _Variant(NamedTuple):
    findings: Findings
    timeline: Callable[[], Timeline]


class CheckScreener:
    def __init__(
        self, data: Dataset, detectors: Detectors, assume_confirmed: bool, timeline: Timeline | None
    ) -> None:
        self._data, self._detectors, self._inputs = data, detectors, detectors.inputs
        self._assume_confirmed = assume_confirmed
        self._timeline = timeline
        self._variant = cache(self._variant_with)
        self._input_suspects = cache(self._input_suspects_of)
        self._level_suspects = cache(self._level_suspects_of)
        self._decisions = cache(self._decisions_of)
        # By day, the suspects of each earlier check whose finding hangs on them.
        self._pivots: dict[date, list[Suspect]] = {}
        self._searched: tuple[date, date] | None = None

    def of_check(self, day: date) -> list[Doubt]:
        own = [*self._input_suspects(day), *self._recent_decisions(day)]
        earlier = self._history(day)
        if day.weekday() == FRIDAY:
            earlier += self._input_suspects(weekday_of(day, TUESDAY))
        return self._found_by_day(
            day, own, earlier, lambda swapped: self._check_trial(day, swapped, earlier)
        )

    def of_regime(self, day: date) -> list[Doubt]:
        def trial(swapped: frozenset[Suspect]) -> Text | None:
            variants_tried = self._variant(frozenset()), self._variant(swapped)
            actual, other = (self._period(variant, day) for variant in variants_tried)
            if actual == other:
                return None
            if all(variant.timeline().is_check_day(day) for variant in variants_tried):
                return self._both_checks(day, swapped)
            return outcomes(tr("on {day} there is", day=day), actual, other)

        return self._found_by_day(
            day, self._recent_decisions(day), self._history(day + DAY, day), trial
        )

    def _found_by_day(
        self, day: date, own: list[Suspect], earlier: list[Suspect], trial: Trial
    ) -> list[Doubt]:
        """An earlier result's doubt is told again only if this one hangs on it too."""

        def safely(swapped: frozenset[Suspect]) -> Text | None:
            try:
                return trial(swapped)
            except InputError:
                return None

        own, earlier = (self._detectors.unsettled(found, day) for found in (own, earlier))
        told = {suspect.doubt.key for suspect in own}
        doubts = doubts_of(self._inputs, [*own, *earlier], safely) if own or earlier else []
        return [doubt for doubt in doubts if doubt.decisive or doubt.key in told]

    def _variant_with(self, swapped: frozenset[Suspect]) -> _Variant:
        data, rules = with_likely(self._data, swapped), self._inputs.rules
        given = None if swapped else self._timeline
        timeline = cache(lambda: given or Timeline(data, rules, self._assume_confirmed))
        return _Variant(given.findings if given else Findings(data, rules), timeline)

    def _moves_finding(self, day: date, swapped: frozenset[Suspect]) -> bool:
        actual, other = (self._variant(s).findings.on(day).possible for s in (frozenset(), swapped))
        return actual != other

    def _check_trial(
        self, day: date, swapped: frozenset[Suspect], earlier: list[Suspect]
    ) -> Text | None:
        # Walking the timeline again is dear, and needless if no finding or decision moves.
        reaches_back = {s.doubt for s in swapped} & {s.doubt for s in earlier}
        if not reaches_back and not self._moves_finding(day, swapped):
            return None
        return self._both_checks(day, swapped)

    def _both_checks(self, day: date, swapped: frozenset[Suspect]) -> Text | None:
        variants_tried = self._variant(frozenset()), self._variant(swapped)
        periods = [self._period(variant, day) for variant in variants_tried]
        conditions = [self._condition(variant, day) for variant in variants_tried]
        if periods[0] != periods[1]:
            conditions = [
                tr("{condition}, with {period}", condition=condition, period=period)
                for condition, period in zip(conditions, periods, strict=True)
            ]
        actual, other = conditions
        if actual == other:
            return None
        return outcomes(tr("the check of {day} gives", day=day), actual, other)

    def _condition(self, variant: _Variant, day: date) -> Text:
        if not variant.timeline().is_check_day(day):
            return tr("nothing, since none is due")
        return either(variant.timeline().check(day).possible)

    def _period(self, variant: _Variant, day: date) -> Text:
        regime = variant.timeline().regime(day)
        if regime.confirmed is None:
            return tr("no risk period")
        if regime.running:
            return tr("a risk period running from {day}", day=regime.running.start)
        return tr("a risk period to start on {day}", day=regime.confirmed.start)

    def _level_suspects_of(self, check_day: date) -> list[Suspect]:
        detectors, day = self._detectors, period_end(check_day)
        monday = monday_after(day)
        found = [
            suspect
            for extract in (weekly.VOLUME_GWH, weekly.CAPACITY_GWH, weekly.SENDA)
            for suspect in detectors.between(extract, day, day)
        ]
        found += detectors.senda_thermal(monday, monday + 6 * DAY)
        found += detectors.fleet(monday, monday + 6 * DAY)
        return found + detectors.between(weekly.PUBLISHED_X, weekday_of(day, MONDAY), monday - DAY)

    def _input_suspects_of(self, day: date) -> list[Suspect]:
        detectors, rules = self._detectors, self._inputs.rules
        found = list(self._level_suspects(day))
        previous = self._level_suspects(previous_check(day))
        if previous and (found or self._may_be_alert(day)):
            found += previous
        sunday = weekday_of(day, MONDAY) - DAY
        first = sunday - DAY * (rules.integer("hsin.window_days", day) - 1)
        for extract in (weekly.INFLOWS_GWH, weekly.MEAN_INFLOWS_GWH):
            found += detectors.between(extract, first, sunday)
        first, eve = day - DAY * rules.integer("pbp.window_days", day), day - DAY
        for series in (weekly.PREDISPATCH, weekly.ACTIVATION_PRICE_COP_KWH):
            found += detectors.between(series, first, eve)
        if stand_ins := detectors.between(weekly.MARGINAL_SCARCITY_PRICE_COP_KWH, first, eve):
            found += stand_ins if self._uses_stand_in(day) else []
        return found

    def _may_be_alert(self, day: date) -> bool:
        try:
            raw = self._variant(frozenset()).findings.on(day).ne.raw
        except InputError:
            return False
        return ReservoirLevel.ALERTA in raw.possible

    def _uses_stand_in(self, day: date) -> bool:
        try:
            peaks = self._variant(frozenset()).findings.on(day).pbp.days
        except InputError:
            return False
        name = weekly.MARGINAL_SCARCITY_PRICE_COP_KWH.name
        return any(peak.scarcity and peak.scarcity.series == name for peak in peaks)

    def _decisions_of(self, day: date) -> list[Suspect]:
        copies = [suspect for suspect in self._detectors.of_files(DECISIONS) if suspect.swaps]
        return [*self._detectors.decisions.as_of(day), *copies]

    def _recent_decisions(self, day: date) -> list[Suspect]:
        first = day - DAY * self._inputs.count("confirmation_days", day)
        return [s for s in self._decisions(day) if (s.doubt.day or day) >= first]

    def _history(self, before: date, day: date | None = None) -> list[Suspect]:
        """What the risk period may hang on: decisions, and checks that could start or end one."""
        first, last = before - _MEMORY, before - DAY
        low, high = self._searched or (first, first - DAY)
        if first > high + DAY or last < low - DAY:
            low, high = first, first - DAY
        for earlier in (*days(first, low - DAY), *days(high + DAY, last)):
            if earlier.weekday() in (TUESDAY, FRIDAY) and (found := self._pivots_of(earlier)):
                self._pivots[earlier] = found
        self._searched = min(low, first), max(high, last)
        pivots = (found for when, found in sorted(self._pivots.items()) if first <= when <= last)
        return [*self._decisions(day or before), *(s for found in pivots for s in found)]

    def _pivots_of(self, day: date) -> list[Suspect]:
        try:
            regime = self._variant(frozenset()).timeline().regime(day)
            may_start = self._assume_confirmed and day.weekday() == TUESDAY
            if not (regime.running or regime.ended or may_start):
                return []
            suspects = [
                s for s in self._input_suspects(day) if not self._inputs.confirmation(s.doubt)
            ]
            trials = [t for group in (suspects, *([s] for s in suspects)) for t in variants(group)]
            return suspects if suspects and any(self._moves_finding(day, t) for t in trials) else []
        except InputError:
            return []

"""What callers ask of screening: the doubts of one result, or of a whole folder."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import Any, TypeVar

from cnd_cli.core.calendar import DAY, FIRST_DAY, FRIDAY, LAST_DAY, TUESDAY, WEEK
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.market import AVAILABILITY, CHAINS, UNITS
from cnd_cli.core.catalogue.sent import SENT_ASSUMPTIONS
from cnd_cli.core.catalogue.study import RESERVES
from cnd_cli.core.catalogue.weekly import (
    CAPACITY_GWH,
    INFLOWS_GWH,
    MEAN_INFLOWS_GWH,
    SENDA,
    THERMAL_PLANTS,
    VOLUME_GWH,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.screening.checks import CheckScreener
from cnd_cli.screening.decisive import doubts_of
from cnd_cli.screening.detectors.adjustments import adjustment_suspects
from cnd_cli.screening.detectors.by_table import Detectors
from cnd_cli.screening.detectors.study import STUDY_TABLES, study_suspects
from cnd_cli.screening.figures import Figures, Json, assumption_figures
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.results import ScreenedResult, attempted, screen_result
from cnd_cli.screening.suspect import Suspect
from cnd_cli.statute.timeline import Timeline

T = TypeVar("T")


def _if_computable(screen: Callable[[], Screened]) -> Screened:
    """What cannot be computed hangs on no doubt, and its result says what it lacks."""
    with suppress(InputError):
        return screen()
    return Screened()


def _none(result: object) -> Figures:
    return {}


class Screener:
    """The doubts of the results of one folder. Keep it: each value is judged once."""

    def __init__(
        self,
        data: Dataset,
        rules: Rules,
        assume_confirmed: bool = False,
        timeline: Timeline | None = None,
        run_date: date = date.min,
    ) -> None:
        """`timeline` is the caller's, over the same arguments, to spare computing it twice.

        A run gives its own date, by which a step in an earlier document may have stood.
        """
        self._data, self._rules, self._assume_confirmed = data, rules, assume_confirmed
        self._given_timeline = timeline
        self._detectors = Detectors(data, rules, run_date)

    @cached_property
    def timeline(self) -> Timeline:
        return self._given_timeline or Timeline(self._data, self._rules, self._assume_confirmed)

    @cached_property
    def _checks(self) -> CheckScreener:
        return CheckScreener(self._data, self._detectors, self._assume_confirmed, self.timeline)

    def check(self, day: date) -> Screened:
        """Of a Tuesday or a Friday. Whether a Friday has a check may itself hang on a doubt."""
        return _if_computable(lambda: Screened.of(self._checks.of_check(day)))

    def checks(self, days: Sequence[date]) -> dict[date, Screened]:
        """Of the checks of a span, in order. One long read is cheaper than a short one a week."""
        for extract in (VOLUME_GWH, CAPACITY_GWH, INFLOWS_GWH, MEAN_INFLOWS_GWH) if days else ():
            self._detectors.inputs.series(extract).between(days[0], days[-1] - WEEK)
        return {day: self.check(day) for day in days}

    def regime(self, day: date) -> Screened:
        """Of whether a risk period is running or confirmed, on any day."""
        return _if_computable(lambda: Screened.of(self._checks.of_regime(day)))

    def due(self, day: date) -> Screened:
        """Of what decides which documents are due: the day's own check, and the risk period."""
        regime = self.regime(day)
        return regime | self.check(day) if day.weekday() in (TUESDAY, FRIDAY) else regime

    def state(self, day: date) -> Screened:
        """Of what every document of the day states: the latest condition, and the risk period."""
        return self.due(day) | _if_computable(lambda: self.check(self.timeline.latest(day).day))

    def of_days(self, extracts: Iterable[Extract[Any]], first: date, last: date) -> Screened:
        """For a result that holds nothing, and is too slow to compute again for each doubt."""
        found = [s for extract in extracts for s in self._detectors.between(extract, first, last)]
        suspects = self._detectors.unsettled(found, last + DAY)
        return Screened.of(doubts_of(self._detectors.inputs, suspects, lambda _: None))

    def result(
        self,
        day: date,
        compute: Callable[[Dataset], T],
        figures: Callable[[T], Figures] | None,
        bound: Dataset | None = None,
        is_daily: bool = False,
    ) -> ScreenedResult[T]:
        """What `compute` gives, with the doubts on which a document of `day` would be held.

        A result that orders nothing has no `figures` to guard. `bound` is the data with an
        archive's rows. A daily result tells an old doubt only if it is decisive, so as not to
        repeat it for weeks.
        """
        data, told_since = bound or self._data, day - WEEK if is_daily else date.min
        found = screen_result(self._detectors, data, day, compute, figures or _none, told_since)
        screened = found.screened | self.state(day)
        for first, last in found.reads.get(SENT_ASSUMPTIONS, ()) if figures else ():
            for sent in data.tolerant().between(SENT_ASSUMPTIONS, first, last)[-1:]:
                screened |= self._behind_assumptions(data, sent.sent_on)
        return replace(found, screened=screened)

    def study(self, day: date, compute: Callable[[Dataset], T]) -> ScreenedResult[T]:
        """What `compute` gives, with the doubts about the energy study's tables that it read.

        None is tried, so none is called decisive or not.
        """
        watched, reads = self._data.watching()
        outcome, inputs = attempted(compute, watched), self._detectors.inputs
        spans = {e: (min(own)[0], max(last for _, last in own)) for e, own in reads.items()}
        found = list(study_suspects(inputs, spans, day))
        for extract, span in spans.items():
            found += self._detectors.of_rows_read(extract, *span, day)
        return ScreenedResult(outcome, _untried(inputs, found), reads)

    def _behind_assumptions(self, data: Dataset, day: date) -> Screened:
        """Assumptions are sent with their doubts, which hold the table that is made from them."""
        from cnd_cli.programme import propose_assumptions

        def compute(view: Dataset) -> Json:
            return propose_assumptions(view, self._rules, day).as_json()

        return screen_result(
            self._detectors, data, day, compute, assumption_figures, date.min
        ).screened


def survey(data: Dataset, rules: Rules) -> Screened:
    """Every doubt in a folder. No result is in question, so none is called decisive or not."""
    detectors = Detectors(data, rules)
    inputs = detectors.inputs
    start = inputs.data.first_day(VOLUME_GWH) if inputs.has(VOLUME_GWH) else None
    found = detectors.fleet(start or date.min, date.max)
    for extract in filter(inputs.has, detectors.dated):
        first, last = inputs.data.first_day(extract), inputs.data.last_day(extract)
        if first and last:
            of_series = detectors.between(extract, first, last)
            found += _without_echoes(of_series, inputs.count("run_days", last))
            found += detectors.senda_thermal(first, last) if extract is SENDA else []
    for extract in dict.fromkeys([*CATALOGUE.values(), DECISIONS]):
        found += detectors.of_files(extract)
    latest = inputs.data.last_day(VOLUME_GWH) if inputs.has(VOLUME_GWH) else None
    end = latest or max((decision.day for decision in inputs.rows(DECISIONS)), default=date.min)
    if end > date.min or inputs.has(DECISIONS):
        end = max(end, FIRST_DAY)
        found += detectors.decisions.as_of(end + WEEK) + detectors.decisions.ahead_of(end)
        found += adjustment_suspects(inputs, inputs.data, LAST_DAY)
    if inputs.has(AVAILABILITY) and (declared := inputs.data.last_day(AVAILABILITY)):
        for undated in (THERMAL_PLANTS, CHAINS, UNITS):
            found += detectors.of_rows_read(undated, declared, declared, declared)
    start = inputs.data.last_day(RESERVES) if inputs.has(RESERVES) else None
    whole = dict.fromkeys(STUDY_TABLES, (FIRST_DAY, LAST_DAY))
    return _untried(inputs, [*found, *study_suspects(inputs, whole, start or LAST_DAY)])


def _untried(inputs: ScreeningInputs, suspects: Iterable[Suspect]) -> Screened:
    return Screened.of(inputs.with_confirmation(suspect.doubt) for suspect in suspects)


def _without_echoes(suspects: list[Suspect], run_days: int) -> list[Suspect]:
    """A jump that lasted until it became the level is one doubt, on its first day."""
    kept = []
    for since, group in groupby(suspects, lambda suspect: suspect.since):
        run = list(group)
        lasted = since and run[-1].doubt.day and (run[-1].doubt.day - since).days >= run_days - 1
        kept += run[:1] if lasted else run
    return kept

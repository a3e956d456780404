"""What callers ask of screening: the doubts of one result, or of a whole folder."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING

from cnd_cli.core.calendar import DAY, FIRST_DAY, WEEK
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.weekly import (
    CAPACITY_GWH,
    INFLOWS_GWH,
    MEAN_INFLOWS_GWH,
    SENDA,
    VOLUME_GWH,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.rules import Rules
from cnd_cli.screening.checks import Checks
from cnd_cli.screening.judges import Judges
from cnd_cli.screening.suspect import Suspect
from cnd_cli.statute.timeline import Timeline

if TYPE_CHECKING:
    from cnd_cli.dispatch.offers import LoadDay
    from cnd_cli.screening.programme import Programme


class Screen:
    """The doubts of the results of one folder. Keep it: each value is judged once."""

    def __init__(
        self,
        data: Dataset,
        rules: Rules,
        assume_confirmed: bool = False,
        timeline: Timeline | None = None,
    ) -> None:
        """`timeline` is the caller's, over the same arguments, to spare computing it twice."""
        self._data = data
        self._judges = Judges(data, rules)
        self._checks = Checks(data, self._judges, assume_confirmed, timeline)

    @cached_property
    def _programme(self) -> "Programme":
        # A check alone has no use for the dispatch model, which is slow to import.
        from cnd_cli.screening.programme import Programme

        return Programme(self._data, self._judges)

    def check(self, day: date) -> Screened:
        """Of a Tuesday or a Friday. Whether a Friday has a check may itself hang on a doubt."""
        return Screened.of(self._checks.of_check(day))

    def checks(self, days: Sequence[date]) -> dict[date, Screened]:
        """Of the checks of a span, in order. One long read is cheaper than a short one a week."""
        for extract in (VOLUME_GWH, CAPACITY_GWH, INFLOWS_GWH, MEAN_INFLOWS_GWH) if days else ():
            self._judges.past.series(extract).between(days[0], days[-1] - WEEK)
        return {day: self.check(day) for day in days}

    def regime(self, day: date) -> Screened:
        """Of whether a risk period is running or confirmed, on any day."""
        return Screened.of(self._checks.of_regime(day))

    def assumptions(self, day: date) -> Screened:
        return Screened.of(self._programme.of_assumptions(day)) | self.regime(day)

    def table(self, day: date) -> Screened:
        """Of the thermal table computed on `day`."""
        return Screened.of(self._programme.of_table(day)) | self.regime(day)

    def order(self, day: date, load_day: "LoadDay") -> Screened:
        """Of the maximum storage for `day`, which is ordered on its eve."""
        return Screened.of(self._programme.of_order(day, load_day)) | self.regime(day - DAY)

    def tracking(self, day: date) -> Screened:
        """Of the measurements of the week that the follow-up of `day` shows."""
        return Screened.of(self._programme.of_tracking(day))


def survey(data: Dataset, rules: Rules) -> Screened:
    """Every doubt in a folder. No result is in question, so none is called decisive or not."""
    judges = Judges(data, rules)
    past = judges.past
    start = past.data.first_day(VOLUME_GWH) if past.has(VOLUME_GWH) else None
    found = judges.fleet(start or date.min, date.max)
    for extract in filter(past.has, judges.dated):
        first, last = past.data.first_day(extract), past.data.last_day(extract)
        if first and last:
            of_series = judges.between(extract, first, last)
            found += _without_echoes(of_series, past.count("run_days", last))
            found += judges.senda_thermal(first, last) if extract is SENDA else []
    for extract in dict.fromkeys([*CATALOGUE.values(), DECISIONS]):
        found += judges.of_files(extract)
    latest = past.data.last_day(VOLUME_GWH) if past.has(VOLUME_GWH) else None
    end = latest or max((decision.day for decision in past.rows(DECISIONS)), default=date.min)
    if end > date.min or past.has(DECISIONS):
        end = max(end, FIRST_DAY)
        found += judges.decisions.as_of(end + WEEK) + judges.decisions.ahead_of(end)
        found += judges.decisions.adjustments(date.min, date.max)
    return Screened.of(replace(s.doubt, confirmed_by=past.confirmation(s.doubt)) for s in found)


def _without_echoes(suspects: list[Suspect], run_days: int) -> list[Suspect]:
    """A jump that lasted until it became the level is one doubt, on its first day."""
    kept = []
    for since, group in groupby(suspects, lambda suspect: suspect.since):
        run = list(group)
        lasted = since and run[-1].doubt.day and (run[-1].doubt.day - since).days >= run_days - 1
        kept += run[:1] if lasted else run
    return kept

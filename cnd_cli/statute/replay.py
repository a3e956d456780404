"""The checks of a span, beside the official condition of the same days."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import dropwhile
from typing import Any

from cnd_cli.core.calendar import days
from cnd_cli.core.catalogue.weekly import (
    CAPACITY_GWH,
    INFLOWS_GWH,
    MEAN_INFLOWS_GWH,
    PREDISPATCH,
    SENDA,
    VOLUME_GWH,
)
from cnd_cli.core.catalogue.xm import OFFICIAL_CONDITION
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.statute.check import Check, flat
from cnd_cli.statute.coverage import covered_span, left_out
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.text import Text

_CONDITIONS = {fold(condition): condition.value for condition in Condition}


@dataclass(frozen=True)
class Replay:
    checks: tuple[Check, ...]
    # By day. None where DATA holds no official record.
    official: Mapping[date, str] | None
    # The days of DATA that a default span does not reach, and why.
    left_out: tuple[Text, ...] = ()

    def agrees(self, check: Check) -> bool | None:
        """None where either side has no condition."""
        theirs = (self.official or {}).get(check.day)
        return theirs == check.condition if theirs and check.condition else None

    @property
    def agreement(self) -> tuple[int, int]:
        """The checks that agree, and those that can be compared."""
        verdicts = [self.agrees(check) for check in self.checks]
        return verdicts.count(True), len(verdicts) - verdicts.count(None)

    def check_json(self, check: Check) -> dict[str, Any]:
        if self.official is None:
            return check.as_json()
        beside = {"official_condition": self.official.get(check.day), "agrees": self.agrees(check)}
        return check.as_json() | beside

    def as_json(self) -> list[dict[str, Any]]:
        return list(map(self.check_json, self.checks))

    def rows(self) -> Iterator[dict[str, Any]]:
        return (flat(self.check_json(check)) for check in self.checks)


def _starts_too_early(data: Dataset, check: Check) -> bool:
    """Whether an undecidable check looks back past the start of a series. That is not a gap."""
    level_day = (check.ne.previous or check.ne.raw).day
    needs: dict[Extract[Any], date] = dict.fromkeys((VOLUME_GWH, CAPACITY_GWH, SENDA), level_day)
    needs |= dict.fromkeys((INFLOWS_GWH, MEAN_INFLOWS_GWH), check.hsin.first_day)
    needs[PREDISPATCH] = check.pbp.days[0].day
    return bool(check.missing) and any(
        day < (data.first_day(series) or day) for series, day in needs.items()
    )


def _ends_too_late(data: Dataset, check: Check) -> bool:
    """Whether an undecidable check needs prices that are not out yet."""
    eve = check.pbp.days[-1].day
    return bool(check.missing) and eve > (data.last_day(PREDISPATCH) or eve)


def replay(
    data: Dataset,
    rules: Rules,
    first: date | None = None,
    last: date | None = None,
    assume_confirmed: bool = False,
    timeline: Timeline | None = None,
) -> Replay:
    """Every check from `first` to `last`; by default, all that the data covers.

    `timeline` is one of the same arguments, for a caller that will ask it more.
    """
    open_start, open_end = first is None, last is None
    if first is None or last is None:
        start, end = covered_span(data)
        first, last = first or start, last or end
        if first > last:
            raise MissingDataError(
                "DATA covers the checks from {start} to {end}, and none of the span asked for. "
                "Change the dates, or add data.",
                start=start,
                end=end,
            )
    timeline = timeline or Timeline(data, rules, assume_confirmed)
    found = [timeline.attempt(day) for day in days(first, last) if timeline.is_check_day(day)]
    if (faults := [check.fault for check in found if check.fault]) and len(faults) == len(found):
        raise faults[0]
    kept = list(dropwhile(lambda check: open_start and _starts_too_early(data, check), found))
    while kept and open_end and _ends_too_late(data, kept[-1]):
        kept.pop()
    checks = tuple(kept or found)
    omitted = left_out(data, found, checks, open_start, open_end)
    if not data.has(OFFICIAL_CONDITION):
        return Replay(checks, None, omitted)
    rows = data.tolerant().between(OFFICIAL_CONDITION, first, last)
    official = {row.day: _CONDITIONS.get(fold(row.condition), row.condition) for row in rows}
    return Replay(checks, official, omitted)

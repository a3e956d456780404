"""The checks of a span, beside the official condition of the same days."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.catalogue.xm import OFFICIAL_CONDITION
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import fold
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.timeline import Timeline, covered_span

_CONDITIONS = {fold(condition): condition.value for condition in Condition}


@dataclass(frozen=True)
class Replay:
    checks: tuple[Check, ...]
    # By day. None where DATA holds no official record.
    official: Mapping[date, str] | None

    def agrees(self, check: Check) -> bool | None:
        """None where either side has no condition."""
        theirs = (self.official or {}).get(check.day)
        return theirs == check.condition if theirs and check.condition else None

    @property
    def agreement(self) -> tuple[int, int]:
        """The checks that agree, and those that can be compared."""
        verdicts = [self.agrees(check) for check in self.checks]
        return verdicts.count(True), len(verdicts) - verdicts.count(None)

    def _beside(self, check: Check) -> dict[str, Any]:
        if self.official is None:
            return {}
        return {"official_condition": self.official.get(check.day), "agrees": self.agrees(check)}

    def as_json(self) -> list[dict[str, Any]]:
        return [check.as_json() | self._beside(check) for check in self.checks]

    def rows(self) -> Iterator[dict[str, Any]]:
        return (check.as_row() | self._beside(check) for check in self.checks)


def replay(
    data: Dataset,
    rules: Rules,
    first: date | None = None,
    last: date | None = None,
    assume_confirmed: bool = False,
) -> Replay:
    """Every check from `first` to `last`; by default, all that the data covers."""
    if first is None or last is None:
        start, end = covered_span(data)
        first, last = first or start, last or end
        if first > last:
            raise MissingDataError(
                f"DATA covers the checks from {start} to {end}, and none of the span asked for. "
                "Change the dates, or add data."
            )
    checks = tuple(Timeline(data, rules, assume_confirmed).between(first, last))
    if not data.has(OFFICIAL_CONDITION):
        return Replay(checks, None)
    rows = data.between(OFFICIAL_CONDITION, first, last)
    return Replay(checks, {r.day: _CONDITIONS.get(fold(r.condition), r.condition) for r in rows})

"""`evaluate` and `replay`: the checks, with the doubts about their inputs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.trace import Step
from cnd_cli.screening.screener import Screener
from cnd_cli.statute.check import Check, flat
from cnd_cli.statute.coverage import coverage_advice
from cnd_cli.statute.explain import explain as explained
from cnd_cli.statute.margins import margins_json
from cnd_cli.statute.regime import Ending
from cnd_cli.statute.replay import Replay
from cnd_cli.statute.replay import replay as replayed
from cnd_cli.statute.supply import why_open
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import joined
from cnd_cli.translation.text import Text


class OpenCheckError(MissingDataError):
    """A check that the data leaves with no condition."""

    def __init__(self, check: Check, screened: Screened, advice: Text | None) -> None:
        self.check, self.screened, self._advice = check, screened, advice
        super().__init__(self.told())

    def told(self, folder: str = "DATA", width: int | None = None) -> Text:
        doubts = (doubt.text for doubt in self.screened.doubts)
        return joined([why_open(self.check, folder, width), *doubts, self._advice], "\n")


def _row(check_json: dict[str, Any], screened: Screened) -> dict[str, Any]:
    return flat(check_json) | {
        "doubts": " | ".join(doubt.text.en for doubt in screened.doubts),
        "decisive_doubts": len(screened.decisive),
    }


@dataclass(frozen=True)
class Evaluation:
    check: Check
    screened: Screened
    # An end of the risk period that was recorded between the check and the day asked for.
    later_ending: Ending | None = None
    tree: Step | None = None

    def as_json(self) -> dict[str, Any]:
        payload = self.check.as_json() | {"doubts": self.screened.as_json()}
        if self.tree:
            payload |= {"margins": margins_json(self.check), "explain": self.tree.as_json()}
        return payload

    def as_row(self) -> dict[str, Any]:
        return _row(self.check.as_json(), self.screened)


def evaluate(
    data: Dataset, rules: Rules, day: date, assume_confirmed: bool = False, explain: bool = False
) -> Evaluation:
    """The latest check on or before `day`. Raises OpenCheckError if it has no condition."""
    timeline = Timeline(data, rules, assume_confirmed)
    check = timeline.latest(day)
    screened = Screener(data, rules, assume_confirmed, timeline).check(check.day)
    if check.problem:
        raise OpenCheckError(check, screened, coverage_advice(data, check.day))
    ending = timeline.regime(day).last_ending
    tree = explained(check, data, rules) if explain else None
    return Evaluation(check, screened, ending if ending and ending.day > check.day else None, tree)


@dataclass(frozen=True)
class ScreenedReplay:
    replay: Replay
    screened: Mapping[date, Screened]

    @property
    def all_screened(self) -> Screened:
        return Screened.of(doubt for found in self.screened.values() for doubt in found.doubts)

    def as_json(self) -> list[dict[str, Any]]:
        return [
            check | {"doubts": self.screened[check["date"]].as_json()}
            for check in self.replay.as_json()
        ]

    def rows(self) -> Iterator[dict[str, Any]]:
        for check in self.replay.checks:
            yield _row(self.replay.check_json(check), self.screened[check.day])


def replay(
    data: Dataset,
    rules: Rules,
    first: date | None = None,
    last: date | None = None,
    assume_confirmed: bool = False,
) -> ScreenedReplay:
    """Every check from `first` to `last`; by default, all that the data covers."""
    timeline = Timeline(data, rules, assume_confirmed)
    result = replayed(data, rules, first, last, assume_confirmed, timeline)
    screener = Screener(data, rules, assume_confirmed, timeline)
    return ScreenedReplay(result, screener.checks([check.day for check in result.checks]))

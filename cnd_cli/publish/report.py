"""What a run or a reprocessing published, with its JSON and its CSV rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.core.serialise import english
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class PublishReport:
    outcomes: tuple[Outcome, ...]
    warnings: tuple[Text, ...]
    dry_run: bool
    index: Path

    @property
    def held(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.status is Status.HELD]

    @property
    def written(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.is_new]

    @property
    def exit_code(self) -> int:
        return max((outcome.exit_code for outcome in self.outcomes), default=0)

    def as_json(self) -> dict[str, Any]:
        return {
            "dry_run": self.dry_run,
            "index": str(self.index),
            "publications": [outcome.as_json() for outcome in self.outcomes],
            "drift": [],
            "correct_with": None,
            "warnings": english(self.warnings),
        }


@dataclass(frozen=True)
class Reprocessing(PublishReport):
    first: date
    last: date

    def as_json(self) -> dict[str, Any]:
        return {"from": self.first, "to": self.last, **super().as_json()}

    def rows(self) -> Iterator[dict[str, Any]]:
        return (row for outcome in self.outcomes for row in outcome.change_rows())

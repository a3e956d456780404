"""What became of each document in a run or a reprocessing."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any

from cnd_cli.core.errors import CndError, InputError, ServiceError
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.layout import Key
from cnd_cli.publish.archive.records import Note
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.levels import Condition


class Status(StrEnum):
    WRITTEN = "written"
    REVISED = "revised"
    UNCHANGED = "unchanged"
    FAILED = "failed"
    WITHDRAWN = "withdrawn"
    REINSTATED = "reinstated"


@dataclass(frozen=True)
class Outcome:
    day: date
    # None where it could not be told what is due on the day.
    kind: DocumentKind | None
    status: Status
    revision: int | None = None
    condition: Condition | None = None
    late: bool = False
    paths: tuple[Path, ...] = ()
    # Why it failed, or what it was written without.
    problems: tuple[str, ...] = ()
    # Zero for a gap that has been reported for long enough.
    exit_code: int = 0
    differences: Differences = field(default_factory=Differences)
    reason: str = ""

    @classmethod
    def of(cls, publication: Publication, status: Status) -> "Outcome":
        name, manifest = publication.name, publication.manifest
        problems = tuple(problem.en for problem in manifest.problems) if manifest else ()
        if status is Status.WITHDRAWN:
            problems = ()
        return cls(
            name.day,
            name.kind,
            status,
            name.revision,
            manifest.condition if manifest else None,
            bool(manifest and manifest.late),
            publication.paths,
            problems,
            InputError.exit_code if problems else 0,
        )

    @classmethod
    def failure(cls, key: Key, error: Exception) -> "Outcome":
        if isinstance(error, CndError):
            message, code = str(error), error.exit_code
        elif isinstance(error, OSError):
            message, code = f"{error}. Check the disk and permissions.", ServiceError.exit_code
        else:
            message, code = f"A defect in cnd ({error!r}). Please report it.", CndError.exit_code
        return cls(*key, Status.FAILED, problems=(message,), exit_code=code)

    @property
    def key(self) -> Key:
        return self.day, self.kind

    @property
    def label(self) -> str:
        return f"{self.day} {self.kind or 'all documents'}"

    @property
    def is_new(self) -> bool:
        return self.status in (Status.WRITTEN, Status.REVISED)

    def as_note(self, since: date) -> Note:
        """A failure, as the journal remembers it."""
        reason = " ".join(self.problems)
        return Note(date=self.day, kind=self.kind, state="failed", reason=reason, since=since)

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "kind": self.kind,
            "status": self.status,
            "revision": self.revision,
            "condition": self.condition,
            "late": self.late,
            "complete": not self.problems,
            "problems": list(self.problems),
            "reason": self.reason,
            "files": [str(path) for path in self.paths],
            "changed_figures": [change.as_json() for change in self.differences.figures],
            "changed_inputs": [change.as_json() for change in self.differences.inputs],
            "changed_rules": [change.as_json() for change in self.differences.rules],
        }


@dataclass(frozen=True)
class Report:
    outcomes: tuple[Outcome, ...]
    warnings: tuple[str, ...]
    dry_run: bool
    index: Path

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
            "warnings": list(self.warnings),
        }

"""What became of each document in a run or a reprocessing."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any

from cnd_cli.core.calendar import WEEK
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import CndError, InputError, MissingDataError, ServiceError
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.layout import Key, Name
from cnd_cli.publish.archive.records import CheckMark, Note
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition

# A gap fails the runs of one week. After that it is listed, and no longer hides newer failures.
GAP_FAILS_FOR = WEEK


class Status(StrEnum):
    WRITTEN = "written"
    REVISED = "revised"
    UNCHANGED = "unchanged"
    FAILED = "failed"
    WITHDRAWN = "withdrawn"
    REINSTATED = "reinstated"
    HELD = "held"


def _state(mark: CheckMark, other: CheckMark) -> str:
    period = "in a risk period" if mark.risk_period else "with no risk period"
    words = [mark.condition or "no condition", *[period] * (mark.risk_period != other.risk_period)]
    return " ".join(words)


@dataclass(frozen=True)
class Drift:
    """A standing publication whose condition or risk period DATA no longer gives."""

    name: Name
    was: CheckMark
    now: CheckMark
    # The date of the first run that met it.
    since: date

    @property
    def text(self) -> str:
        was, now = _state(self.was, self.now), _state(self.now, self.was)
        of = f" for {self.was.date}" if self.was.date != self.name.day else ""
        return f"published as {was}{of}, and DATA now gives {now}."

    def fails_on(self, day: date) -> bool:
        return day - self.since < GAP_FAILS_FOR

    def as_note(self, is_doubted: bool) -> Note:
        now = CheckMark(date=self.now.date, condition=None) if is_doubted else self.now
        day, kind = self.name.key
        return Note(date=day, kind=kind, state="drifted", since=self.since, check=now)

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.name.day,
            "kind": self.name.kind,
            "revision": self.name.revision,
            "published": self.was.model_dump(),
            "now": self.now.model_dump(),
            "since": self.since,
        }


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
    screened: Screened = field(default_factory=Screened)
    # The check that lacks data, where that is why it failed.
    check: Check | None = None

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

    @classmethod
    def undecided(cls, key: Key, check: Check) -> "Outcome":
        error = MissingDataError(check.problem.en if check.problem else "")
        return replace(cls.failure(key, error), check=check)

    @classmethod
    def held(cls, key: Key, screened: Screened, standing: int | None = None) -> "Outcome":
        """`standing` is the revision that stays as it is meanwhile."""
        problems = tuple(doubt.text.en for doubt in screened.decisive)
        code = InputError.exit_code
        return cls(*key, Status.HELD, standing, None, False, (), problems, code, screened=screened)

    @classmethod
    def contradicting(cls, key: Key, drift: Drift) -> "Outcome":
        error = InputError(f"It would contradict {drift.name}, which must be corrected first.")
        return cls.failure(key, error)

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
        """A failure or a hold, as the journal remembers it."""
        if self.status is Status.HELD:
            doubted = dict.fromkeys(
                f"{d.series} {d.day or ''}".strip() for d in self.screened.decisive
            )
            reason = ", ".join(doubted)
            return Note(date=self.day, kind=self.kind, state="held", reason=reason, since=since)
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
            "doubts": self.screened.as_json(),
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
    # A run's date.
    day: date | None = None
    drifts: tuple[Drift, ...] = ()
    # The command that corrects them.
    remedy: str = ""
    # The doubts of the latest check.
    screened: Screened = field(default_factory=Screened)
    # Other doubts and coming deadlines, each with whether this run is the first to tell it.
    notices: Mapping[str, bool] = field(default_factory=dict)

    @property
    def held(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.status is Status.HELD]

    @property
    def drift_fails(self) -> bool:
        return any(drift.fails_on(self.day or drift.since) for drift in self.drifts)

    @property
    def written(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.is_new]

    @property
    def exit_code(self) -> int:
        of_drift = InputError.exit_code if self.drift_fails else 0
        return max([of_drift, *(outcome.exit_code for outcome in self.outcomes)])

    def as_json(self) -> dict[str, Any]:
        return {
            "dry_run": self.dry_run,
            "index": str(self.index),
            "publications": [outcome.as_json() for outcome in self.outcomes],
            "drift": [drift.as_json() for drift in self.drifts],
            "correct_with": self.remedy or None,
            "warnings": [*self.warnings, *self.notices],
        }

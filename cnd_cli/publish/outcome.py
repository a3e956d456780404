"""What became of each document in a run or a reprocessing."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any

from cnd_cli.core.calendar import WEEK
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import CndError, InputError, ServiceError
from cnd_cli.core.os_errors import cause_and_file
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.layout import Key, Name
from cnd_cli.publish.archive.records import CheckState, Note
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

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


def lapsed(since: date) -> Text:
    return tr("Known since {since}, so it no longer fails the run.", since=since)


def _state(state: CheckState, other: CheckState) -> Text:
    period = tr("in a risk period") if state.risk_period else tr("with no risk period")
    differs = state.risk_period != other.risk_period
    return joined([state.condition or tr("no condition"), period if differs else None])


@dataclass(frozen=True)
class Drift:
    """A standing publication whose condition or risk period DATA no longer gives."""

    name: Name
    was: CheckState
    now: CheckState
    # The date of the first run that met it.
    since: date

    @property
    def text(self) -> Text:
        was, now = _state(self.was, self.now), _state(self.now, self.was)
        if self.was.date != self.name.day:
            was = tr("{state} for {day}", state=was, day=self.was.date)
        return tr("published as {was}, and DATA now gives {now}.", was=was, now=now)

    def fails_on(self, day: date) -> bool:
        return day - self.since < GAP_FAILS_FOR

    def as_note(self, is_doubted: bool) -> Note:
        now = CheckState(date=self.now.date, condition=None) if is_doubted else self.now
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
    problems: tuple[Text, ...] = ()
    # Zero for a gap that has been reported for long enough.
    exit_code: int = 0
    differences: Differences = field(default_factory=Differences)
    reason: Text | None = None
    screened: Screened = field(default_factory=Screened)
    # The check that lacks data, where that is why it failed.
    check: Check | None = None

    @classmethod
    def of(cls, publication: Publication, status: Status) -> "Outcome":
        name, manifest = publication.name, publication.manifest
        problems = tuple(problem.text for problem in manifest.problems) if manifest else ()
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
            message, code = error.text, error.exit_code
        elif isinstance(error, OSError):
            message = tr("{error}. Check the disk and permissions.", error=cause_and_file(error))
            code = ServiceError.exit_code
        else:
            message = tr("A defect in cnd ({error}). Please report it.", error=repr(error))
            code = CndError.exit_code
        return cls(*key, Status.FAILED, problems=(message,), exit_code=code)

    @classmethod
    def undecided(cls, key: Key, check: Check) -> "Outcome":
        return replace(cls.failure(key, InputError(check.problem)), check=check)

    @classmethod
    def held(cls, key: Key, screened: Screened, standing: int | None = None) -> "Outcome":
        """`standing` is the revision that stays as it is meanwhile."""
        problems = tuple(doubt.text for doubt in screened.decisive)
        code = InputError.exit_code
        return cls(*key, Status.HELD, standing, None, False, (), problems, code, screened=screened)

    @classmethod
    def contradicting(cls, key: Key, drift: Drift) -> "Outcome":
        error = InputError(
            "It would contradict {name}, which must be corrected first.", name=drift.name
        )
        return cls.failure(key, error)

    @property
    def key(self) -> Key:
        return self.day, self.kind

    @property
    def label(self) -> Text:
        return joined([self.day, self.kind or tr("all documents")])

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
        en, es = joined(self.problems)
        return Note(
            date=self.day, kind=self.kind, state="failed", reason=en, reason_es=es, since=since
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "kind": self.kind,
            "status": self.status,
            "revision": self.revision,
            "condition": self.condition,
            "late": self.late,
            "complete": not self.problems,
            "problems": [problem.en for problem in self.problems],
            "reason": str(self.reason or ""),
            "doubts": self.screened.as_json(),
            "files": [str(path) for path in self.paths],
            "changed_figures": [change.as_json() for change in self.differences.figures],
            "changed_inputs": [change.as_json() for change in self.differences.inputs],
            "changed_rules": [change.as_json() for change in self.differences.rules],
        }

    def as_row(self) -> dict[str, Any]:
        fields = ("date", "kind", "status", "revision", "condition", "late", "complete", "reason")
        whole = self.as_json()
        return {field: whole[field] for field in fields} | {
            "problems": " | ".join(whole["problems"]),
            "folder": str(self.paths[0].parent) if self.paths else None,
        }

    def change_rows(self) -> Iterator[dict[str, Any]]:
        """A row for each change, or one for a document that has none."""
        blank = dict.fromkeys(("change", "name", "input_date", "before", "after", "source"))
        changes = [{"change": "figure", **c.as_json()} for c in self.differences.figures]
        changes += [{"change": "rule", **c.as_json()} for c in self.differences.rules]
        changes += [{"change": "input", **c.as_row()} for c in self.differences.inputs]
        row = self.as_row() | ({"reason": ""} if changes else {})
        return (row | blank | change for change in changes or [{}])

"""What a result says of the case that it was computed under, in every format."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from cnd_cli.cases.changes import PlanningCase
from cnd_cli.cases.conditions import PairedCheck
from cnd_cli.core.serialise import english
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, quoted


@dataclass(frozen=True)
class CaseReport:
    case: PlanningCase
    # By position, the changes that have no effect on this result, and why.
    idle: Mapping[int, Text]
    warnings: tuple[Text, ...] = ()
    # The main figures without the case: by their JSON keys, and in a sentence.
    base: Mapping[str, Any] = field(default_factory=dict)
    without: Text | None = None
    # Of a replay: each check beside the base's.
    checks: Mapping[date, PairedCheck] | None = None

    @property
    def title(self) -> Text:
        return tr(
            "CASE {name} ({file}): a what-if, which cannot be published.",
            name=quoted(self.case.name, 200),
            file=self.case.file,
        )

    @property
    def changes(self) -> list[Text]:
        """Each change in words, with the reason where it has no effect."""
        listed = [
            joined(
                [change.text, tr("No effect here.") if n in self.idle else None, self.idle.get(n)]
            )
            for n, change in enumerate(self.case.changes)
        ]
        return listed or [tr("It has no changes.")]

    @property
    def caveats(self) -> list[Text]:
        return [*(self.changes[n] for n in sorted(self.idle)), *self.warnings]

    @property
    def changed_checks(self) -> list[PairedCheck]:
        return [pair for pair in (self.checks or {}).values() if pair.differs]

    @property
    def why_milder(self) -> list[Text]:
        return [why for pair in self.changed_checks if (why := pair.why_milder)]

    @property
    def all_warnings(self) -> list[Text]:
        return [self.title, *self.caveats, *self.why_milder]

    def as_json(self) -> dict[str, Any]:
        changes = [
            {"line": change.source.line, "text": change.text, "no_effect": self.idle.get(n)}
            for n, change in enumerate(self.case.changes)
        ]
        return {"name": self.case.name, "file": self.case.file, "changes": changes}

    def _base_of(self, item: Mapping[str, Any]) -> Mapping[str, Any]:
        return self.checks[item["date"]].base_json() if self.checks else self.base

    def marked(self, payload: Mapping[str, Any]) -> dict[str, Any]:
        """A result's JSON, or that of one check of a replay, saying that it is of this case."""
        own = [self.checks[payload["date"]].why_milder] if self.checks else []
        warnings = english([self.title, *self.caveats, *filter(None, own)])
        return {
            "case": self.as_json() | {"base": dict(self._base_of(payload)) or None},
            **payload,
            "warnings": [*warnings, *payload.get("warnings", ())],
        }

    def marked_rows(self, rows: Iterable[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
        for row in rows:
            base = {f"case_base_{key}": value for key, value in self._base_of(row).items()}
            yield {**row, "case": self.case.name, **base}

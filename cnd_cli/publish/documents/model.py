"""A document in no format and both languages. Every renderer draws from this alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from cnd_cli.core.catalogue.decisions import (
    DocumentNote,
)
from cnd_cli.publish.blocks import Block, KeyFigure, Section, Value
from cnd_cli.publish.documents.names import condition_headline
from cnd_cli.publish.kinds import DocumentKind, PlanningKind
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.text import Text

DOCUMENT_FORMAT_VERSION = 1
NOTE_KEY = "report_note"


@dataclass(frozen=True)
class Document:
    kind: DocumentKind | PlanningKind
    day: date
    subtitle: Text
    condition: Condition | None
    headline: Text
    # The result and its reason, in two sentences.
    summary: Text
    key_figures: tuple[KeyFigure, ...]
    sections: tuple[Section, ...]
    # The JSON's own keys, and the CSV's rows.
    figures: Mapping[str, Any]
    rows: Sequence[Mapping[str, Any]]
    warnings: tuple[Text, ...]
    # What the reader must know beside the summary: the risk period, a suspension.
    status: tuple[Text, ...] = ()
    addressee: Text | None = None
    # The choices made where the regulation is silent or has two senses.
    readings: tuple[Text, ...] = ()
    # The parts that lack data.
    problems: tuple[Text, ...] = ()
    # By label, the figures besides the key ones that a later revision must name if they change.
    followed: Mapping[Text, Value] = field(default_factory=dict)
    note: DocumentNote | None = None

    @property
    def headlined_condition(self) -> Condition | None:
        """The condition where it is the headline, which then takes its mark and its colour."""
        return self.condition if self.headline == condition_headline(self.condition) else None

    @property
    def blocks(self) -> Iterator[Block]:
        return (block for section in self.sections for block in section.blocks)

    def with_section(self, section: Section) -> "Document":
        """With one more, just before the small print."""
        at = next(n for n, other in enumerate(self.sections) if other.small_print)
        return replace(self, sections=(*self.sections[:at], section, *self.sections[at:]))

    def as_json(self) -> dict[str, Any]:
        return {
            "format_version": DOCUMENT_FORMAT_VERSION,
            "document": self.kind,
            **self.figures,
            "complete": not self.problems,
            "problems": [problem.en for problem in self.problems],
            **({NOTE_KEY: self.note.as_json()} if self.note else {}),
        }

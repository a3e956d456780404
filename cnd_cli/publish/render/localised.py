"""A document in one language, under one issuer: the words that frame it in every format."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from cnd_cli.publish.blocks import Value
from cnd_cli.publish.documents.figures import capitalised, long_date
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.kinds import Correction, PlanningKind, Style
from cnd_cli.translation.messages import (
    shown,
    tr,
)
from cnd_cli.translation.text import Text

_STATUTE = tr("Shortage-risk statute · Resolución CREG 209 de 2020")
_NO_ISSUER = tr("Unofficial document")
_UNOFFICIAL = tr("A computed result, not an official declaration by CND, XM or CREG.")


class NoticeBox(NamedTuple):
    """A box that the reader must not miss."""

    title: str
    lines: list[str]


@dataclass(frozen=True)
class LocalisedDocument:
    document: Document
    style: Style
    correction: Correction | None

    def say(self, value: Value) -> str:
        told = value.public if isinstance(value, Text) and self._is_sent_out else value
        return shown(told, self.style.language)

    def lines(self, texts: Iterable[Text]) -> list[str]:
        """Each once, less those that were for the operator alone."""
        return list(dict.fromkeys(filter(None, map(self.say, texts))))

    @property
    def _is_sent_out(self) -> bool:
        """A study or a comparison is the analyst's own, and names the files that it read."""
        return self.document.kind not in (PlanningKind.STUDY, PlanningKind.COMPARISON)

    @property
    def title(self) -> str:
        return self.say(self.document.kind.heading)

    @property
    def dated_title(self) -> str:
        return f"{self.title}, {self.say(self.document.day)}"

    @property
    def date_line(self) -> str:
        return self.say(capitalised(long_date(self.document.day)))

    @property
    def issuer(self) -> str:
        return self.say(self.style.issuer or _NO_ISSUER)

    @property
    def statute(self) -> str:
        return self.say(_STATUTE)

    @property
    def footer(self) -> str:
        return self.say(self.style.issuer or _UNOFFICIAL)

    @property
    def addressee(self) -> str:
        to = self.document.addressee
        return self.say(tr("To: {to}", to=to)) if to else ""

    @property
    def filing(self) -> str:
        number = self.document.note and self.document.note.filing_number
        return self.say(tr("Filing number: {number}", number=number)) if number else ""

    @property
    def revision(self) -> int:
        return self.correction.revision if self.correction else 1

    @property
    def corrects(self) -> list[str]:
        return self.lines(self.correction.corrects) if self.correction else []

    @property
    def notices(self) -> list[NoticeBox]:
        notices = []
        if self.correction:
            title = tr(
                "Revision {n}: it replaces revision {before} of this document",
                n=self.revision,
                before=self.revision - 1,
            )
            notices.append(NoticeBox(self.say(title), self.corrects))
        if self.document.problems:
            title = tr("This document is incomplete")
            notices.append(NoticeBox(self.say(title), self.lines(self.document.problems)))
        return notices

"""A document's figures as they are kept, whatever formats it was published in."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from cnd_cli.core.serialise import json_text, message_of
from cnd_cli.publish.archive.records import ARCHIVE_FORMAT_VERSION, CheckState
from cnd_cli.publish.documents import Document
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.translation.messages import shown
from cnd_cli.translation.text import Text

_SHOWN_AGAIN = (DocumentKind.ASSUMPTIONS, DocumentKind.THERMAL_TABLE)


@dataclass(frozen=True)
class StoredResult:
    # The document's JSON, with plain numbers and text.
    figures: dict[str, Any]
    # The figures that a correction names, as a reader sees them, by their labels.
    key_figures: dict[Text, Text]
    # By their English, for a document that is shown again as it was sent.
    sentences: dict[str, Text] = field(default_factory=dict)

    @classmethod
    def of(cls, document: Document) -> "StoredResult":
        named = {figure.label: figure.value for figure in document.key_figures}
        figures = document.as_json()
        return cls(
            json.loads(json_text(figures)),
            {
                label: Text(shown(value, "en"), shown(value, "es"))
                for label, value in {**document.followed, **named}.items()
            },
            dict(_sentences(figures)) if document.kind in _SHOWN_AGAIN else {},
        )

    @classmethod
    def read(cls, content: bytes) -> "StoredResult":
        kept = json.loads(content)
        pairs = ((Text(**item["label"]), Text(**item["value"])) for item in kept["key_figures"])
        return cls(kept["figures"], dict(pairs), sentences_of(kept))

    def as_bytes(self) -> bytes:
        key_figures = [
            {"label": label._asdict(), "value": value._asdict()}
            for label, value in self.key_figures.items()
        ]
        sentences = [text._asdict() for text in self.sentences.values()]
        kept = {"figures": self.figures, "key_figures": key_figures}
        kept |= {"sentences": sentences} if sentences else {}
        return json_text({"format_version": ARCHIVE_FORMAT_VERSION} | kept).encode()

    @property
    def checks(self) -> tuple[CheckState, ...]:
        return tuple(dict.fromkeys(_checks(self.figures)))


def sentences_of(kept: Mapping[str, Any]) -> dict[str, Text]:
    return {words["en"]: Text(**words) for words in kept.get("sentences", ())}


def _sentences(value: Any) -> Iterator[tuple[str, Text]]:
    if isinstance(value, str | Text):
        if (text := message_of(value)).en != text.es:
            yield text.en, text
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _sentences(inner)


def _checks(value: Any) -> Iterator[CheckState]:
    if isinstance(value, dict) and {"date", "condition", "ne"} <= value.keys():
        yield CheckState.model_validate(value)
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _checks(inner)

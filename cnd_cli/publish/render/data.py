"""JSON and CSV: English keys, ISO dates and unrounded numbers, whatever the language."""

from typing import Any

from cnd_cli.core.serialise import csv_text, json_text
from cnd_cli.publish.render.localised import LocalisedDocument
from cnd_cli.translation.messages import shown
from cnd_cli.translation.text import unique


def json_bytes(localised: LocalisedDocument) -> bytes:
    """The one format that keeps the operator's words."""
    corrects = localised.correction.corrects if localised.correction else ()
    publication = {
        "language": localised.style.language,
        "issuer": localised.style.issuer or None,
        "revision": localised.revision,
        "corrects": [shown(line, localised.style.language) for line in corrects],
        "summary": localised.say(localised.document.summary),
    }
    text = json_text(localised.document.as_json() | {"publication": publication})
    return text.encode(errors="backslashreplace")


def csv_bytes(localised: LocalisedDocument) -> bytes:
    """The main table. Every row carries the warnings, so that no filter can lose them."""
    document = localised.document
    warnings = unique([*document.problems, *document.warnings])
    common: dict[str, Any] = {
        "issuer": localised.style.issuer,
        "revision": localised.revision,
        "corrects": " | ".join(localised.corrects),
        "warnings": " | ".join(localised.lines(warnings)),
        **(document.note.as_json() if document.note else {}),
    }
    columns = dict.fromkeys(key for row in document.rows for key in row)
    text = csv_text({**columns, **row, **common} for row in document.rows)
    return text.encode(errors="backslashreplace")

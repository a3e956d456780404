"""JSON and CSV: English keys, ISO dates and unrounded numbers, whatever the language."""

from typing import Any

from cnd_cli.core.serial import csv_text, json_text
from cnd_cli.core.text import unique
from cnd_cli.publish.render.edition import Edition


def json_bytes(edition: Edition) -> bytes:
    publication = {
        "language": edition.style.language,
        "issuer": edition.style.issuer or None,
        "revision": edition.revision,
        "corrects": edition.corrects,
        "summary": edition.say(edition.document.summary),
    }
    text = json_text(edition.document.as_json() | {"publication": publication})
    return text.encode(errors="backslashreplace")


def csv_bytes(edition: Edition) -> bytes:
    """The main table. Every row carries the warnings, so that no filter can lose them."""
    document = edition.document
    warnings = unique([*document.problems, *document.warnings])
    common: dict[str, Any] = {
        "issuer": edition.style.issuer,
        "revision": edition.revision,
        "corrects": " | ".join(edition.corrects),
        "warnings": " | ".join(map(edition.say, warnings)),
    }
    columns = dict.fromkeys(key for row in document.rows for key in row)
    text = csv_text({**columns, **row, **common} for row in document.rows)
    return text.encode(errors="backslashreplace")

"""Adds to a document the doubts about its inputs, and the values that the operator confirmed.

Screening reads more than the document does, files included, so this is no part of its figures.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any

from cnd_cli.core.doubt import Screened
from cnd_cli.core.serialise import english
from cnd_cli.publish.blocks import Bullets, Section
from cnd_cli.publish.documents.model import Document
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import unique

_HEADING = tr("Doubtful data")
_DOUBTED = tr("Some inputs are doubtful: see Doubtful data.")
_CONFIRMED = tr("The operator checked and confirmed an unusual value: see Doubtful data.")


def with_doubts(
    document: Document, screened: Screened, of_check: Callable[[date], Screened]
) -> Document:
    figures: dict[str, Any] = {
        **document.figures,
        "warnings": [*document.figures["warnings"], *english(screened.notes)],
        "doubts": screened.as_json(),
        "confirmed_values": [doubt.as_json() for doubt in screened.confirmed],
    }
    # Each is also the JSON of a command, which has the doubts.
    for part in ("thermal", "tracking"):
        if figures.get(part):
            figures[part] = figures[part] | {"doubts": figures["doubts"]}
    if "checks" in figures:
        figures["checks"] = [
            check | {"doubts": of_check(check["date"]).as_json()} for check in figures["checks"]
        ]
    if not screened.notes:
        return replace(document, figures=figures)
    said = [_DOUBTED] * bool(screened.doubts) + [_CONFIRMED] * bool(screened.confirmed)
    return replace(
        document.with_section(Section(_HEADING, (Bullets(screened.notes),))),
        figures=figures,
        status=(*document.status, *said),
        warnings=unique([*document.warnings, *screened.notes]),
    )

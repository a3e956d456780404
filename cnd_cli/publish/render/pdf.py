"""PDF through typst. The page goes in as JSON data, so no text is ever read as markup."""

import json
from functools import cache
from pathlib import Path

import typst

from cnd_cli.core.errors import ServiceError
from cnd_cli.publish.render.edition import Edition
from cnd_cli.publish.render.page import page

_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"
_FONTS = Path(__file__).parent / "fonts"


@cache
def _compiler() -> typst.Compiler:
    """With our fonts and typst's own, and none of the machine's."""
    fonts = typst.Fonts(include_system_fonts=False, font_paths=[_FONTS])
    return typst.Compiler(_TEMPLATE, _TEMPLATE.parent, fonts, ignore_system_fonts=True)


def pdf_bytes(edition: Edition) -> bytes:
    inputs = {"page": json.dumps(page(edition))}
    try:
        content = _compiler().compile(format="pdf", sys_inputs=inputs, timestamp=0)
    except typst.TypstError as error:
        raise ServiceError(
            "The PDF of '{title}' could not be laid out: {error}",
            title=edition.dated_title,
            error=error,
        ) from error
    assert isinstance(content, bytes)
    return content

"""PDF through typst. The page goes in as JSON data, so no text is ever read as markup."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from cnd_cli.core.errors import ServiceError

_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"
_FONTS = Path(__file__).parent / "fonts"


@cache
def _compiler() -> Any:
    """With our fonts and typst's own, and none of the machine's."""
    import typst

    fonts = typst.Fonts(include_system_fonts=False, font_paths=[_FONTS])
    return typst.Compiler(_TEMPLATE, _TEMPLATE.parent, fonts, ignore_system_fonts=True)


def pdf_bytes(page: Mapping[str, Any]) -> bytes:
    import typst

    inputs = {"page": json.dumps(page)}
    try:
        content = _compiler().compile(format="pdf", sys_inputs=inputs, timestamp=0)
    except typst.TypstError as error:
        raise ServiceError(
            "The PDF of '{title}' could not be laid out: {error}",
            title=page["dated_title"],
            error=error,
        ) from error
    assert isinstance(content, bytes)
    return content

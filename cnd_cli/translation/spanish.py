"""The Spanish of each message, from the gettext catalogue in cnd_cli/locale.

The .po file is read as it stands, so that a mended sentence needs no compiling. Babel keeps the
file, but its reader alone takes longer than `cnd --help` may.
"""

import json
import re
from functools import cache
from pathlib import Path

CATALOGUE = Path(__file__).parent.parent / "locale" / "es" / "LC_MESSAGES" / "cnd.po"

_FIELD = re.compile(r'^(msgctxt|msgid_plural|msgid|msgstr)(?:\[\d\])?[ \t]+(".*")', re.MULTILINE)
_CONTINUATION = re.compile(r'"[ \t]*\n[ \t]*"')


@cache
def spanish() -> dict[tuple[str, str], list[str]]:
    """By context and English: the translation, and then its plural if it has one."""
    found: dict[tuple[str, str], list[str]] = {}
    context, forms = "", list[str]()
    for field, literal in _FIELD.findall(_CONTINUATION.sub("", CATALOGUE.read_text("utf-8-sig"))):
        words = json.loads(literal, strict=False) if "\\" in literal else literal[1:-1]
        if field == "msgctxt":
            context = words
        elif field == "msgid":
            forms = found[context, words] = []
            context = ""
        elif field == "msgstr":
            forms.append(words)
    return found


def in_spanish(english: str, context: str = "", plural: bool = False) -> str:
    """The English itself where the catalogue lacks it, which the tests do not allow."""
    forms = spanish().get((context, english))
    return (forms and english and forms[plural]) or english

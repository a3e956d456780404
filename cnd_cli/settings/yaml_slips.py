"""YAML as people type it: a number sign in a reference, tabs, a colon in a sentence."""

import re

import yaml

from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# Stands for a `#` that opens no comment, until the text is parsed. Unicode never assigns it.
NUMBER_SIGN = "\ufdd0"
TAB_WIDTHS = (2, 4, 8)

# Only these keys hold free text. After any other value, a `#` always opens a comment.
_FREE_KEYS = "referenc(?:e|ia)|nota|descrip(?:tion|ci[oó]n)|issuer|name|nombre|radicado|firma|texto"
_FREE_TEXT = rf"""["']?(?:{_FREE_KEYS})["']? *:"""
_ON_ITS_LINE = re.compile(rf"(?im)^([ \t]*(?:[-–—•][ \t]*)?{_FREE_TEXT})(.*)")
# A text that starts, or goes on, in the lines under its key.
_UNDER_ITS_KEY = re.compile(
    rf"(?im)^(( *)(?:-( +))?{_FREE_TEXT})(.*(?:\n\2(?(3) \3) +[^\s#](?:[^:\n]|:(?=\S))*$)+)"
)
_IN_BRACES = re.compile(rf"(?im)(^[^#\n]*\{{(?:[^#\n}}]*,)? *{_FREE_TEXT})([^,}}\n]*)(?=[,}}])")
_SIGN = re.compile(r"(?<=[ \t])#")
_NUMBER = re.compile(r"[A-Za-z-]*\d")
_WHOLE_NUMBER = re.compile(r" \d[\d-]*(?: del? \d{4}\b| (?:de la |del? )?[A-Z]{2,}\b|\s*$)")
# After a text that has no number yet.
_ITS_NUMBER = re.compile(r" (?:\d\d|\d (?:del?|y|of|[A-Z]{2,})\b|[A-Z]+-?\d)|[A-Z]+\b")
_CURLY = re.compile("[“”]([^“”]*)[“”]|[‘’]([^‘’]*)[‘’]")
_BULLET = re.compile(r"(?m)^([ \t]*)(?:[–—•][ \t]*|-\t+|-(?=[^\W\d]\w*:))")
_TIGHT_COLON = re.compile(r"(?m)^([ \t]*(?:- +)?\w[\w.-]+:)(?=[^\s/\\])")
_INDENT = re.compile(r"(?m)^[ \t]+")


def with_number_signs(text: str) -> str:
    """Keeps the `#` of `referencia: Circular #245`, where YAML would start a comment."""
    for pattern in (_ON_ITS_LINE, _IN_BRACES):
        text = pattern.sub(lambda found: found[1] + _kept_signs(found[2]), text)
    return _UNDER_ITS_KEY.sub(lambda found: found[1] + _kept_signs(found[4]), text)


def _kept_signs(value: str) -> str:
    if value.lstrip().startswith(tuple("\"'|>[{")):
        return value
    while (sign := _SIGN.search(value)) and _is_text(value[: sign.start()], value[sign.end() :]):
        value = value[: sign.start()] + NUMBER_SIGN + value[sign.end() :]
    return value


def _is_text(before: str, after: str) -> bool:
    if before.count("“") > before.count("”") and "”" in after:
        return True
    is_set_apart = before.endswith(("  ", "\t"))
    lacks_its_number = bool(before.strip()) and not re.search(r"\d", before)
    if _NUMBER.match(after):
        return lacks_its_number or not is_set_apart
    if is_set_apart or not before.strip():
        return False
    return bool(_WHOLE_NUMBER.match(after) or (lacks_its_number and _ITS_NUMBER.match(after)))


def without_curly_quotes(value: str) -> str:
    """A word processor curls the quotes that were typed around a value."""
    found = _CURLY.fullmatch(value)
    return (found[1] or found[2] or "").strip() if found else value


def repaired(text: str, tab_width: int) -> str:
    """Only for a text that is not valid YAML, so that no valid file changes its meaning."""
    text = _TIGHT_COLON.sub(r"\1 ", _BULLET.sub(r"\1- ", text))
    text = _INDENT.sub(lambda indent: indent[0].expandtabs(tab_width), text)
    return _ON_ITS_LINE.sub(lambda found: found[1] + _quoted_if_needed(found[2]), text)


def _quoted_if_needed(value: str) -> str:
    try:
        list(yaml.parse(f"key:{value}", yaml.BaseLoader))
    except yaml.YAMLError:
        words = without_curly_quotes(_SIGN.split(value)[0].strip())
        # A quote that is left open may close on a later line.
        if not (words.startswith(("'", '"')) and words.count(words[0]) == 1):
            return " '" + words.replace("'", "''") + "'"
    return value


def advice(line: str) -> Text:
    """What to do about the line at which the parser stopped."""
    causes = (
        (r"^ *\t", tr("It is indented with a tab: use spaces.")),
        (r': +"[^"]*\\', tr("A backslash cannot go between double quotes: use single ones.")),
        (r""": +("[^"]*|'[^']*)$""", tr("A quote is never closed: close it.")),
        (r"\{[^}]*$|\[[^\]]*$", tr("A bracket is never closed: close it.")),
        (r"^[^#{]*: [^#{]*:(\s|$)", tr("The text holds a colon: put straight quotes around it.")),
        (r": +[*&%@`!]", tr("The text starts with a sign: put straight quotes around it.")),
        (r"^---", tr("A line of dashes starts a second document: remove it.")),
    )
    found = (what for pattern, what in causes if re.search(pattern, line))
    return next(found, tr("Write `key: value`, and line up the keys of one entry with spaces."))

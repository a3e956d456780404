"""Sentences for people: one in the code, with numbers and dates in each language's form.

A sentence also says who is told each part of it. `[[words]]` are for the operator alone, and
`[[words|others]]` gives the reader of a document other words in their place.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from cnd_cli.translation.spanish import in_spanish, spanish
from cnd_cli.translation.text import (
    Language,
    Text,
    day_runs,
    day_text,
    is_for_reader,
    local_digits,
    number,
    printable,
)

NO_VALUE = "—"
_NO_BREAK = "\u00a0"
_FOR_OPERATOR = re.compile(r"\[\[(.*?)(?:\|(.*?))?\]\](?!\])", re.DOTALL)
# A file and line that open a sentence, or stand in brackets, need no mark.
_A_SOURCE = re.compile(r"\{\w*source\}: | \(\{\w*source\}\)")


@dataclass(frozen=True)
class Figure:
    """A number that keeps all its digits, and how many of them to show."""

    value: Decimal | float | None
    places: int = 3
    unit: str = ""


def tr(english: str, /, **values: object) -> Text:
    """A sentence of the catalogue. Its `{placeholders}` are filled when it is shown."""
    return Text.of(partial(_filled, "", english, None, values))


def trc(context: str, english: str, /, **values: object) -> Text:
    """For English that has more than one translation."""
    return Text.of(partial(_filled, context, english, None, values))


def trn(one: str, many: str, n: int, /, **values: object) -> Text:
    """The singular or the plural, by `n`, which is also the placeholder `{n}`."""
    return Text.of(partial(_filled, "", one, None if n == 1 else many, {"n": n, **values}))


def deferred(english: str, values: Mapping[str, object]) -> Text:
    """`tr` for a sentence that was written elsewhere. With no values, braces are plain text."""
    # Only the catalogue's sentences have marks: a user's brackets stay as they are.
    if values or ("[[" in english and ("", english) in spanish()):
        return Text.of(partial(_filled, "", english, None, values))
    return Text.of(lambda language: in_spanish(english) if language == "es" else english)


def worded(message: object, values: Mapping[str, object]) -> Text:
    """For what takes either a `Text`, or a sentence of the catalogue with its values."""
    return message if isinstance(message, Text) else deferred(str(message), values)


def _filled(
    context: str, english: str, plural: str | None, values: Mapping[str, object], language: Language
) -> str:
    template = in_spanish(english, context, bool(plural)) if language == "es" else plural or english
    return _format(wording(template, is_for_reader()), values, language)


@cache
def wording(template: str, for_reader: bool) -> str:
    """A sentence of the catalogue for one audience, before its values go in."""
    if not for_reader:
        return _FOR_OPERATOR.sub(r"\1", template)
    told = _A_SOURCE.sub("", _FOR_OPERATOR.sub(r"\2", template))
    lost_its_start = template.endswith((".", "]]")) and template.startswith(("{source}", "[[{"))
    return told[:1].upper() + told[1:] if lost_its_start else told


def by_audience(operator: object, reader: object) -> Text:
    """For a value or a whole message, what `[[operator|reader]]` is inside a sentence."""
    return Text.of(lambda language: shown(reader if is_for_reader() else operator, language))


def _format(
    template: str, values: Mapping[str, object], language: Language, ordered: Iterable[object] = ()
) -> str:
    named = {key: _Shown(value, language) for key, value in values.items()}
    return template.format(*(_Shown(value, language) for value in ordered), **named)


class _Shown(NamedTuple):
    value: object
    language: Language

    def __format__(self, spec: str) -> str:
        if spec and isinstance(self.value, Decimal | float | int):
            return local_digits(format(self.value, spec), self.language)
        if spec and isinstance(self.value, date):
            is_spanish_month = (spec, self.language) == ("%Y-%m", "es")
            return format(self.value, "%m/%Y" if is_spanish_month else spec)
        return format(shown(self.value, self.language), spec)


def shown(value: object, language: Language) -> str:
    """A plain string is the same in both languages: a name, a symbol, or something to type."""
    if isinstance(value, Text):
        return _harmless(value.say(language))
    if isinstance(value, str):
        return _harmless(str(value))
    if isinstance(value, Exception):
        text = getattr(value, "text", None) or next(
            (first for first in value.args[:1] if isinstance(first, Text)), str(value)
        )
        return shown(text, language)
    if in_words := getattr(value, "in_words", None):
        return shown(in_words(), language)
    if isinstance(value, datetime):
        return f"{day_text(value.date(), language)} {value:%H:%M}"
    if isinstance(value, date):
        return day_text(value, language)
    if isinstance(value, Decimal | float):
        return local_digits(str(value), language)
    if isinstance(value, Figure) and value.value is not None:
        digits = number(value.value, value.places, language)
        return f"{digits}{_NO_BREAK}{value.unit}" if value.unit else digits
    if value is None or isinstance(value, Figure):
        return NO_VALUE
    return _harmless(str(value))


def _harmless(words: str) -> str:
    # A file's name or an argument may hold bytes that are not UTF-8.
    return (
        words
        if words.isprintable()
        else printable(words).encode(errors="backslashreplace").decode()
    )


def formula(template: str, /, *ordered: object, **values: object) -> Text:
    """Signs, symbols and units with no word to translate, around values that may have some."""
    return Text.of(partial(_format, template, values, ordered=ordered))


def month_text(day: date) -> Text:
    """2026-02, or 02/2026."""
    return formula("{:%Y-%m}", day)


def as_text(value: object) -> Text:
    return value if isinstance(value, Text) else Text.of(partial(shown, value))


def joined(parts: Iterable[object], separator: Text | str = " ") -> Text:
    """The parts that are neither None nor empty."""
    present = [part for part in parts if part is not None and part != ""]

    def render(language: Language) -> str:
        each = (shown(part, language) for part in present)
        return shown(separator, language).join(filter(None, each) if is_for_reader() else each)

    return Text.of(render)


def any_of(parts: Iterable[object], separator: Text | str | None = None) -> Text:
    """«a, b o c». English repeats its "or" unless told otherwise: programs may read it."""
    each = list(parts)
    first = joined(each[:-1], separator or trc("but for the last", " or ")) if each[1:] else None
    return joined([first, *each[-1:]], tr(" or "))


_THE_DATA = tr("the data received")


def place(file: object, line: int) -> Text:
    exact = tr("{file}, line {line}", file=file, line=line) if line else file
    return by_audience(exact, _THE_DATA)


def runs_text(runs: Sequence[tuple[date, date]], most: int = 6) -> Text:
    parts = (trc("run", "{first} to {last}", first=a, last=b) if a < b else a for a, b in runs)
    listed, more = joined(islice(parts, most), ", "), len(runs) - most
    return tr("{listed} and {more} more", listed=listed, more=more) if more > 0 else listed


def days_text(days: Iterable[date], most: int = 6) -> Text:
    """Days as runs: '2026-08-10 to 2026-08-12, 2026-08-15'."""
    return runs_text(day_runs(days), most)

"""Words for people: messages in both languages, and users' text made harmless."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

Language = Literal["es", "en"]

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_COLOMBIAN = str.maketrans(",.", ".,")


class Text(NamedTuple):
    """One message: English for the terminal and JSON, Spanish for the reports."""

    en: str
    es: str

    def say(self, language: Language) -> str:
        return self.es if language == "es" else self.en


def unique(texts: Iterable[Text]) -> tuple[Text, ...]:
    """The messages in order, each once."""
    return tuple(dict.fromkeys(texts))


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """A name as compared: without case, accents, spaces or punctuation."""
    return "".join(c for c in unicodedata.normalize("NFKD", name).casefold() if c.isalnum())


def name_key(name: str) -> str:
    """What makes two rows the same plant. A name of signs alone would fold to nothing."""
    return fold(name) or name


def printable(text: str) -> str:
    """Text with its control characters spelled out, so that it cannot drive a terminal."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def quoted(value: object, longest: int = 60) -> str:
    """A user's value as an error message shows it."""
    text = str(value)
    return repr(text if len(text) <= longest else text[:longest] + "...")


def number(value: Decimal | float, places: int = 3, language: Language = "en") -> str:
    """Rounded half up, to show only: 1,234.568 in English and 1.234,568 in Spanish."""
    whole = Decimal(str(value)).scaleb(places).to_integral_value(ROUND_HALF_UP)
    shown = f"{(whole or Decimal(0)).scaleb(-places):,.{places}f}"
    return shown.translate(_COLOMBIAN) if language == "es" else shown


def day_text(day: date, language: Language = "es") -> str:
    return f"{day.day:02}/{day.month:02}/{day.year}" if language == "es" else day.isoformat()


def days_text(days: Iterable[date], most: int = 6) -> Text:
    """Days as runs: '2026-08-10 to 2026-08-12, 2026-08-15'."""
    runs: list[list[date]] = []
    for day in sorted(set(days)):
        if runs and (day - runs[-1][1]).days == 1:
            runs[-1][1] = day
        else:
            runs.append([day, day])

    def listed(language: Language, to: str, more: str) -> str:
        parts = [
            to.join(day_text(end, language) for end in dict.fromkeys(run)) for run in runs[:most]
        ]
        return ", ".join(parts) + (more.format(len(runs) - most) if len(runs) > most else "")

    return Text(listed("en", " to ", " and {} more"), listed("es", " a ", " y {} más"))

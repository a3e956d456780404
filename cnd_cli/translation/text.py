"""Words for people: messages in both languages, and users' text made harmless."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import ContextVar
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise
from typing import Any, Literal

Language = Literal["es", "en"]

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_COLOMBIAN = str.maketrans(",.", ".,")

# Set while a `Text.public` is put together, so that every text inside it follows.
_FOR_READER = ContextVar("for_reader", default=False)
is_for_reader = _FOR_READER.get


class Text:
    """Words that can be said in either language. `messages.tr` makes them from the catalogue.

    Built directly, it holds words already said, as a manifest stores them. As a string it is
    its English, which is what JSON and CSV carry.

    Those are the operator's words. `public` is what the reader of a document is told instead.
    """

    __slots__ = ("_render", "_said")
    _render: Callable[[Language], str]

    def __init__(self, en: str, es: str, public: Mapping[str, str] | None = None) -> None:
        told = public or {"en": en, "es": es}
        self._said: dict[tuple[Language, bool], str] = {
            ("en", False): en,
            ("es", False): es,
            ("en", True): told["en"],
            ("es", True): told["es"],
        }

    @classmethod
    def of(cls, render: Callable[[Language], str]) -> "Text":
        """Words that are put together only when they are shown."""
        text = cls.__new__(cls)
        text._said, text._render = {}, render
        return text

    def say(self, language: Language) -> str:
        key = language, is_for_reader()
        if key not in self._said:
            self._said[key] = self._render(language)
        return self._said[key]

    def _say_to_reader(self, language: Language) -> str:
        before = _FOR_READER.set(True)
        try:
            return self.say(language)
        finally:
            _FOR_READER.reset(before)

    @property
    def public(self) -> "Text":
        """With no word that is meant for the operator. It is empty if all of them are."""
        return Text.of(self._say_to_reader)

    def map(self, change: Callable[[str], str]) -> "Text":
        return Text.of(lambda language: change(self.say(language)))

    @property
    def en(self) -> str:
        return self.say("en")

    @property
    def es(self) -> str:
        return self.say("es")

    def _asdict(self) -> dict[str, Any]:
        """As it is stored: the arguments that build it again."""
        own, told = ({"en": text.en, "es": text.es} for text in (self, self.public))
        return {**own} if told == own else {**own, "public": told}

    def __iter__(self) -> Iterator[str]:
        return iter((self.en, self.es))

    def __str__(self) -> str:
        return self.en

    def __repr__(self) -> str:
        return f"Text({self.en!r})"

    # By the English alone, so that mending a translation does not make another message.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.en == other.en

    def __hash__(self) -> int:
        return hash(self.en)

    def __reduce__(self) -> tuple[type["Text"], tuple[Any, ...]]:
        return Text, tuple(self._asdict().values())


def unique(texts: Iterable[Text]) -> tuple[Text, ...]:
    """The messages in order, each once."""
    return tuple(dict.fromkeys(texts))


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
    return local_digits(shown, language)


def local_digits(digits: str, language: Language) -> str:
    return digits.translate(_COLOMBIAN) if language == "es" else digits


def day_text(day: date, language: Language = "es") -> str:
    return f"{day.day:02}/{day.month:02}/{day.year}" if language == "es" else day.isoformat()


def day_runs(days: Iterable[date], step_days: int = 1) -> list[tuple[date, date]]:
    """The first and last day of each run of days no further apart than the step."""
    ordered = sorted(days)
    cuts = [n for n, (a, b) in enumerate(pairwise(ordered), 1) if (b - a).days > step_days]
    return [(ordered[a], ordered[b - 1]) for a, b in pairwise([0, *cuts, len(ordered)]) if a < b]

"""Sentences in both languages, with numbers and dates in each one's form."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.text import Language, Text, day_text, number, printable

NO_VALUE = "—"
_NO_BREAK = "\u00a0"
_MONTHS = Text(
    "January February March April May June July August September October November December",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_WEEKDAYS = Text(
    "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
    "lunes martes miércoles jueves viernes sábado domingo",
)


@dataclass(frozen=True)
class Figure:
    """A number that keeps all its digits, and how many of them to show."""

    value: Decimal | int | None
    places: int = 3
    unit: str = ""


# A plain string is the same in both languages: a name, a reference or a symbol.
Value = Text | str | Figure | date | None


def _legible(text: str) -> str:
    """A file's name or an argument may hold bytes that are not UTF-8."""
    return printable(text).encode(errors="backslashreplace").decode()


def shown(value: Value, language: Language) -> str:
    if isinstance(value, Text):
        return _legible(value.say(language))
    if isinstance(value, date):
        return day_text(value, language)
    if isinstance(value, str):
        return _legible(value)
    if value is None or value.value is None:
        return NO_VALUE
    digits = number(value.value, value.places, language)
    return f"{digits}{_NO_BREAK}{value.unit}" if value.unit else digits


def say(en: str, es: str, **values: Value) -> Text:
    """Two templates, filled with the same values."""

    def filled(template: str, language: Language) -> str:
        return template.format(**{key: shown(value, language) for key, value in values.items()})

    return Text(filled(en, "en"), filled(es, "es"))


def joined(parts: Iterable[Value], separator: Text | str = " ") -> Text:
    present = [part for part in parts if part]
    return Text(
        shown(separator, "en").join(shown(part, "en") for part in present),
        shown(separator, "es").join(shown(part, "es") for part in present),
    )


def capitalised(text: Text) -> Text:
    return Text(*(words[:1].upper() + words[1:] for words in text))


def month_name(day: date) -> Text:
    return Text(*(names.split()[day.month - 1] for names in _MONTHS))


def weekday_name(day: date) -> Text:
    return Text(*(names.split()[day.weekday()] for names in _WEEKDAYS))


def long_date(day: date) -> Text:
    return say(
        "{weekday} {day} {month} {year}",
        "{weekday} {day} de {month} de {year}",
        weekday=weekday_name(day),
        day=str(day.day),
        month=month_name(day),
        year=str(day.year),
    )


def span(first: date, last: date) -> Text:
    if first == last:
        return joined([first])
    return say("{first} to {last}", "{first} al {last}", first=first, last=last)


def pct(value: Decimal | None, places: int = 2) -> Figure:
    return Figure(value, places, "%")


def gwh(value: Decimal | None, places: int = 3) -> Figure:
    return Figure(value, places, "GWh")


def places_to_tell_apart(value: Decimal | None, *others: Decimal | None, least: int = 2) -> int:
    """Enough decimals that a figure is never shown equal to a limit that it differs from."""
    if value is None:
        return least
    differing = [other for other in others if other is not None and other != value]
    return next(
        (
            places
            for places in range(least, 9)
            if all(number(value, places) != number(other, places) for other in differing)
        ),
        9,
    )

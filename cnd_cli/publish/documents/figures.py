"""Figures and dates as the documents show them."""

from datetime import date
from decimal import Decimal

from cnd_cli.translation.messages import Figure, as_text, tr
from cnd_cli.translation.text import Text, number

_MONTHS = tr(
    "January February March April May June July August September October November December"
)
_WEEKDAYS = tr("Monday Tuesday Wednesday Thursday Friday Saturday Sunday")


def capitalised(text: Text) -> Text:
    return text.map(lambda words: words[:1].upper() + words[1:])


def month_name(day: date) -> Text:
    return _MONTHS.map(lambda names: names.split()[day.month - 1])


def weekday_name(day: date) -> Text:
    return _WEEKDAYS.map(lambda names: names.split()[day.weekday()])


def long_date(day: date) -> Text:
    return tr(
        "{weekday} {day} {month} {year}",
        weekday=weekday_name(day),
        day=day.day,
        month=month_name(day),
        year=day.year,
    )


def span(first: date, last: date) -> Text:
    if first == last:
        return as_text(first)
    return tr("{first} to {last}", first=first, last=last)


def pct(value: Decimal | None, places: int = 2) -> Figure:
    return Figure(value, places, "%")


def gwh(value: Decimal | None, places: int = 3) -> Figure:
    return Figure(value, places, "GWh")


def figures(*values: Decimal | None, places: int = 3) -> tuple[Figure, ...]:
    return tuple(Figure(value, places) for value in values)


def places_to_tell_apart(value: Decimal | None, *others: Decimal | None) -> int:
    """Enough decimals that a figure is never shown equal to a limit that it differs from."""
    if value is None:
        return 2
    differing = [other for other in others if other is not None and other != value]
    return next(
        (
            places
            for places in range(2, 9)
            if all(number(value, places) != number(other, places) for other in differing)
        ),
        9,
    )

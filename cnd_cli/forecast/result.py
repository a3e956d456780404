"""A forecast's result, and the days that it rests on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from cnd_cli.core.calendar import DAY, days
from cnd_cli.translation.messages import days_text, tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Forecast:
    """One column of the proposal, with its method in words and numbers."""

    gwh: Mapping[date, Decimal]
    origin: Text
    warnings: tuple[Text, ...] = ()


def window(day: date, length_days: int) -> tuple[date, date]:
    """The first and last of that many days before `day`."""
    return day - timedelta(days=length_days), day - DAY


def gaps_warning(
    subject: Text, span: tuple[date, date], known: Collection[date]
) -> tuple[Text, ...]:
    """Says so when a forecast had fewer days than its method asks for."""
    wanted = days(*span)
    lacking = [day for day in wanted if day not in known]
    if not lacking:
        return ()
    return (
        tr(
            "The forecast of {subject} rests on {had} of its {wanted} days. Data is missing for "
            "{listed}.",
            subject=subject,
            had=len(wanted) - len(lacking),
            wanted=len(wanted),
            listed=days_text(lacking),
        ),
    )

"""Says what data is missing, in words that tell the operator what to supply."""

from collections.abc import Collection, Iterable
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from cnd_cli.core.schema import Extract
from cnd_cli.core.titles import COLUMN_TITLES, column_name, table_name
from cnd_cli.translation.messages import by_audience, days_text, joined, tr
from cnd_cli.translation.text import Text


class Gap(NamedTuple):
    """The days of one table that a result needs and DATA lacks."""

    series: str
    days: frozenset[date]
    # The column or the periods, where the rest of the row may be there.
    part: str = ""
    # Words for a gap that its days do not describe.
    wording: Text | None = None

    @property
    def label(self) -> str:
        return f"{self.series} ({self.part})" if self.part else self.series

    @property
    def text(self) -> Text:
        return self.wording or _words(self.series, self.label, self.part, self.days)


def missing(extract: Extract[Any], days: Collection[date], part: str = "") -> tuple[Gap, ...]:
    """Nothing, where no day is missing."""
    return (Gap(extract.name, frozenset(days), part),) if days else ()


def merged(gaps: Iterable[Gap]) -> tuple[Gap, ...]:
    """One gap for each table, or part of one, with all of its days."""
    groups: dict[tuple[str, str, Text | None], list[frozenset[date]]] = {}
    for found in gaps:
        groups.setdefault((found.series, found.part, found.wording), []).append(found.days)
    return tuple(
        Gap(series, frozenset().union(*days), part, wording)
        for (series, part, wording), days in groups.items()
    )


# A check names each gap twice, and the next check names some again.
@lru_cache(maxsize=64)
def _words(series: str, label: str, part: str, days: frozenset[date]) -> Text:
    named = table_name(series, label)
    if part in COLUMN_TITLES:
        named = by_audience(label, column_name(part))
    elif part:
        named = by_audience(label, tr("some hours of {table}", table=named))
    return tr("{series} for {days}", series=named, days=days_text(days))


def listed(gaps: Iterable[Gap | Text]) -> Text:
    """Worded only when shown, which in a replay's table is never."""
    each = list(gaps)
    return Text.of(
        lambda language: joined((g.text if isinstance(g, Gap) else g for g in each), "; ").say(
            language
        )
    )


def lacks(index: Text, gaps: Collection[Gap]) -> tuple[Text, ...]:
    """The warning of an index that lacks data."""
    return (tr("{index} lacks {what}.", index=index, what=listed(gaps)),) if gaps else ()

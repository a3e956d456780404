"""Says what data is missing, in words that tell the operator what to supply."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.schema import Extract
from cnd_cli.core.text import Language, Text, days_text


@dataclass(frozen=True)
class Gap:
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
        return self.wording or gap(self.label, self.days)[0]

    @property
    def en(self) -> str:
        return self.text.en

    @property
    def es(self) -> str:
        return self.text.es

    def say(self, language: Language) -> str:
        return self.text.say(language)


def missing(extract: Extract[Any], days: Collection[date], part: str = "") -> tuple[Gap, ...]:
    """Nothing, where no day is missing."""
    return (Gap(extract.name, frozenset(days), part),) if days else ()


def merged(gaps: Iterable[Gap]) -> tuple[Gap, ...]:
    """One gap for each table, or part of one, with all of its days."""
    groups: dict[tuple[str, str, Text | None], set[date]] = {}
    for found in gaps:
        groups.setdefault((found.series, found.part, found.wording), set()).update(found.days)
    return tuple(
        Gap(series, frozenset(days), part, wording)
        for (series, part, wording), days in groups.items()
    )


def gap(series: str, days: Collection[date]) -> tuple[Text, ...]:
    """A gap in words. Nothing, where no day is missing."""
    if not days:
        return ()
    listed = days_text(days)
    return (Text(f"{series} for {listed.en}", f"{series} de {listed.es}"),)


def listed(gaps: Iterable[Gap | Text]) -> Text:
    texts = [found.text if isinstance(found, Gap) else found for found in gaps]
    return Text("; ".join(text.en for text in texts), "; ".join(text.es for text in texts))


def lacks(index: Text, gaps: Collection[Gap]) -> tuple[Text, ...]:
    """The warning of an index that lacks data."""
    if not gaps:
        return ()
    what = listed(gaps)
    return (Text(f"{index.en} lacks {what.en}.", f"Faltan datos para {index.es}: {what.es}."),)

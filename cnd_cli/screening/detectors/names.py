"""Names that vanish from a daily table, appear in it, or look misspelt."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from difflib import SequenceMatcher, get_close_matches
from functools import cache
from typing import Any

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Extract
from cnd_cli.core.titles import table_name
from cnd_cli.screening.inputs import WEEK_DAYS, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

# What tells the units of one site apart: PAIPA 2, FLORES IV, TEBSA B, TERMOSIERRA CC.
DESIGNATOR = re.compile(r"\d+|\b(?:[IVX]+|[A-Z]{1,2})\b")
# A name's rows on one day, by its key.
Listed = Mapping[str, Sequence[Any]]


def letters_apart(one: str, other: str) -> int:
    blocks = SequenceMatcher(None, one, other, autojunk=False).get_matching_blocks()
    return max(len(one), len(other)) - sum(block.size for block in blocks)


def likely_name(name: str, known: Iterable[str]) -> str | None:
    """The known name of which this looks like a misspelling. PAIPA 2 is none of PAIPA 1."""
    key, marks = name_key(name), DESIGNATOR.findall(name.upper())
    alike = (other for other in known if DESIGNATOR.findall(other.upper()) == marks)
    apart, nearest = min(((letters_apart(key, name_key(n)), n) for n in alike), default=(0, ""))
    return nearest if 0 < apart <= min(2, len(key) // 5) else None


def renamed(extract: Extract[Any], rows: Iterable[Any], field: str, name: str) -> tuple[Swap, ...]:
    return tuple(Swap(extract, row, row._replace(**{field: name}), field) for row in rows)


def misspelt(
    extract: Extract[Any], rows: Iterable[Any], field: str, known: Sequence[str], table: str
) -> Iterator[Suspect]:
    """Rows whose name `table` lacks, though it has one much like it."""
    keys = set(map(name_key, known))
    for key, own in _by_name(rows, field).items():
        name = getattr(own[0], field)
        if key not in keys and (likely := likely_name(name, known)):
            why = tr(
                "{table} has no {name}. [[Is it {likely}?|It may be {likely}.]]",
                table=table_name(table),
                name=quoted(name),
                likely=quoted(likely),
            )
            doubt = Doubt(extract.name, None, name, likely, own[0].source, why)
            yield Suspect(doubt, renamed(extract, own, field, likely), is_surely_wrong=True)


def _by_name(rows: Iterable[Any], field: str) -> dict[str, list[Any]]:
    named: dict[str, list[Any]] = {}
    for row in rows:
        named.setdefault(name_key(getattr(row, field)), []).append(row)
    return named


class DailyNames:
    """The names in a daily table, against those of the days before.

    A change is doubted under the day on which it began, until it has stood for a week.
    `matters` tells whether rows, on a day, are large enough to be missed or noticed.
    """

    def __init__(
        self,
        inputs: ScreeningInputs,
        extract: Extract[Any],
        field: str,
        matters: Callable[[Sequence[Any], date], bool] = lambda rows, day: True,
    ) -> None:
        self._inputs, self._extract, self._field, self._matters = inputs, extract, field, matters
        self.on: Callable[[date], Listed] = cache(self._listed_on)

    def _listed_on(self, day: date) -> Listed:
        return _by_name(self._inputs.on(self._extract, day), self._field)

    def before(self, day: date, length_days: int = WEEK_DAYS) -> list[date]:
        """The days with rows, the latest first."""
        return [d for d in reversed(days(day - DAY * length_days, day - DAY)) if self.on(d)]

    def changes(self, day: date) -> list[Suspect]:
        today = self.on(day)
        recent = self.before(day, self._inputs.count("run_days", day)) if today else []
        changed = sorted({key for d in recent for key in self.on(d).keys() ^ today.keys()})
        gone, come = {}, {}
        for key in changed:
            differing = next(d for d in recent if (key in self.on(d)) != (key in today))
            since = min([day, *(d for d in recent if d > differing)])
            if key in today:
                if not any(key in self.on(d) for d in self.before(since, 2 * WEEK_DAYS)):
                    come[key] = since
            elif usual := self._usual_rows(key, since, day):
                gone[key] = since, usual
        found = []
        for key, since in come.items():
            same_day = [other for other, (start, _) in gone.items() if start == since]
            if near := get_close_matches(key, same_day, 1, 0.7):
                found.append(self._respelt(key, since, day, gone.pop(near[0])[1][0]))
            elif self._matters(today[key], day):
                found.append(self._appeared(key, since, day))
        return found + [self._vanished(since, day, rows) for since, rows in gone.values()]

    def _usual_rows(self, key: str, since: date, day: date) -> Sequence[Any]:
        """Its latest rows that matter, if it was there on most days of the week before."""
        week = self.before(since)
        listed = [self.on(d)[key] for d in week if key in self.on(d)]
        if len(listed) * 2 <= len(week):
            return ()
        return next((rows for rows in listed if self._matters(rows, day)), ())

    def _doubt(self, since: date, row: Any, why: Any) -> Doubt:
        return Doubt(self._extract.name, since, getattr(row, self._field), None, row.source, why)

    def _vanished(self, since: date, day: date, usual: Sequence[Any]) -> Suspect:
        why = tr(
            "{name} is in {table} on {earlier}, and missing from it on {day}.",
            name=quoted(getattr(usual[0], self._field)),
            table=table_name(self._extract.name),
            earlier=usual[0].day,
            day=since,
        )
        swaps = (Swap(self._extract, None, row._replace(day=day)) for row in usual)
        return Suspect(self._doubt(since, usual[0], why), tuple(swaps))

    def _appeared(self, key: str, since: date, day: date) -> Suspect:
        row = self.on(since)[key][0]
        why = tr(
            "{name} appears in {table} on {day}, and is not there on the days before.",
            name=quoted(getattr(row, self._field)),
            table=table_name(self._extract.name),
            day=since,
        )
        swaps = (Swap(self._extract, row, None) for row in self.on(day)[key])
        return Suspect(self._doubt(since, row, why), tuple(swaps))

    def _respelt(self, key: str, since: date, day: date, usual: Any) -> Suspect:
        row, likely = self.on(since)[key][0], getattr(usual, self._field)
        why = tr(
            "{table} has {name} on {day}, where the days before have {likely}.",
            table=table_name(self._extract.name),
            name=quoted(getattr(row, self._field)),
            day=since,
            likely=quoted(likely),
        )
        swaps = renamed(self._extract, self.on(day)[key], self._field, likely)
        doubt = replace(self._doubt(since, row, why), expected=likely)
        return Suspect(doubt, swaps, is_surely_wrong=True)

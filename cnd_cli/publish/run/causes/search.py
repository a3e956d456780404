"""The rows that moved a result, found by putting earlier values back and computing again.

It knows no table by name. Each step starts where the one before ended, so the effects add up.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import groupby, product
from statistics import median
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset, Usage
from cnd_cli.core.errors import InputError
from cnd_cli.core.money import ZERO
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Extract

# A result's figures, by name. One that is absent is zero.
Gwh = Mapping[str, Decimal]
Compute = Callable[[Dataset], Gwh]
_ByDay = Mapping[date | None, Sequence[Any]]
# Parts of a series that move a result this much more than the whole does only show the cut.
_CANCELLING = Decimal("1.25")
# The part of a change that one day's jump must account for, to be named first.
_JUMP_PART = Decimal("0.2")
_MOST_JUMPS = 2
# A step this many times its series' usual one is named even if it works against the change.
_ODD_STEP = 2


def difference(after: Gwh, before: Gwh) -> dict[str, Decimal]:
    return {name: after.get(name, ZERO) - before.get(name, ZERO) for name in {**after, **before}}


def largest(gwh: Gwh) -> Decimal:
    return max(map(abs, gwh.values()), default=ZERO)


class Number(NamedTuple):
    """A row's field that has changed, by `part` of itself."""

    part: Decimal
    row: Any
    place: int
    was: Decimal


@dataclass(frozen=True)
class RowChange:
    """One name's rows of one day, such as a unit's 24 periods, and those that they are set against.

    The earlier ones have had their dates moved forward by `gap`.
    """

    extract: Extract[Any]
    day: date | None
    names: tuple[str, ...]
    now: Sequence[Any]
    before: Sequence[Any]
    gap: timedelta

    @cached_property
    def numbers(self) -> list[Number]:
        """Those that differ, the most changed first."""
        earlier = {_key(self.extract, row): row for row in self.before}
        pairs = [(row, earlier.get(_key(self.extract, row), ())) for row in self.now]
        # A row for the whole day is set against each of its periods.
        if 1 in (len(self.now), len(self.before)):
            pairs = list(product(self.now, self.before))
        found = (
            Number(abs(new - old) / max(abs(new), abs(old)), row, place, old)
            for row, other in pairs
            for place, (new, old) in enumerate(zip(row, other, strict=False))
            if isinstance(new, Decimal) and isinstance(old, Decimal) and new != old
        )
        return sorted(found, key=lambda number: -number.part)

    @property
    def size(self) -> Decimal:
        return self.numbers[0].part if self.numbers else Decimal(1)


@dataclass(frozen=True)
class Cause:
    # Of one table, the most changed first.
    changes: Sequence[RowChange]
    effect_gwh: Gwh

    def plus(self, other: "Cause") -> "Cause":
        summed = difference(self.effect_gwh, difference({}, other.effect_gwh))
        return Cause([*self.changes, *other.changes], summed)


def _key(extract: Extract[Any], row: Any) -> tuple[Any, ...]:
    values = (getattr(row, field) for field in extract.key)
    return tuple(name_key(value) if isinstance(value, str) else value for value in values)


def _names(extract: Extract[Any], row: Any) -> tuple[str, ...]:
    return tuple(value for value in _key(extract, row) if isinstance(value, str))


def _later(value: Any, gap: timedelta) -> Any:
    """With every date in it moved forward, so that last week's outage falls on this week."""
    if isinstance(value, date):
        return value + gap if date.min.year < value.year < date.max.year else value
    if isinstance(value, tuple):
        return tuple.__new__(type(value), (_later(part, gap) for part in value))
    return value


def _changes(
    extract: Extract[Any], day: date | None, now: Sequence[Any], old: Sequence[Any], gap: timedelta
) -> Iterator[RowChange]:
    sides: dict[tuple[str, ...], tuple[list[Any], list[Any]]] = {}
    for side, rows in enumerate((now, [_later(row, gap) for row in old])):
        for row in rows:
            sides.setdefault(_names(extract, row), ([], []))[side].append(row)
    for names, (own, earlier) in sides.items():
        if [row[:-1] for row in own] != [row[:-1] for row in earlier]:
            yield RowChange(extract, day, names, own, earlier, gap)


def _in_order(changes: Iterator[RowChange]) -> list[RowChange]:
    """The likeliest first: the latest day's, and of those the most changed."""
    return sorted(changes, key=lambda change: (change.day or date.min, change.size), reverse=True)


def _daily_steps(extract: Extract[Any], now: _ByDay, before: _ByDay) -> list[list[RowChange]]:
    """How each day that is new to an observed series differs from its eve."""
    known = max(filter(None, before), default=date.min)
    new = [day for day in filter(None, now) if extract.observed and day > known]
    steps = (_changes(extract, d, now[d], now[d - DAY], DAY) for d in new if d - DAY in now)
    return list(filter(None, map(_in_order, steps)))


def _put_back(data: Dataset, changes: Sequence[RowChange]) -> Dataset:
    rows: Usage = {}
    for (extract, day), group in groupby(changes, lambda change: (change.extract, change.day)):
        own, held = list(group), data.tolerant()
        by_day = rows.setdefault(extract, {})
        current = by_day.get(day, held.on(extract, day) if day else held.rows(extract))
        named = {change.names for change in own}
        kept = [row for row in current if _names(extract, row) not in named]
        by_day[day] = [*kept, *(row for change in own for row in change.before)]
    return data.replacing(rows)


class Search:
    """An effect under `least_gwh` is not followed. After `most_trials`, none is narrowed."""

    def __init__(
        self, data: Dataset, compute: Compute, least_gwh: Decimal, most_trials: int
    ) -> None:
        self._data, self._compute = data, compute
        self._least_gwh, self._trials_left = least_gwh, most_trials
        watched, self._read = data.recording()
        self._gwh = compute(watched)

    def causes(self, read_before: Usage, before_gwh: Gwh, gap: timedelta) -> list[Cause]:
        """Against the result that came `gap` earlier, and read those rows.

        Any jump from one day to the next comes first, and then the largest.
        """
        jumps = list(self._jumps(read_before, before_gwh)) if gap > DAY else []
        # With no key, a table only says where the rows come from.
        read = (extract for extract in {*self._read, *read_before} if extract.key)
        tables = [
            changes
            for extract in sorted(read, key=lambda extract: extract.name)
            if (changes := self._changed(extract, read_before.get(extract, {}), gap))
        ]
        alone = [(self._trial(changes), changes) for changes in tables]
        alone.sort(key=lambda pair: -self._distance(pair[0] or self._gwh))
        start, found = self._data, list[Cause]()
        for gwh, changes in alone:
            if end := gwh if self._data is start else self._trial(changes):
                found += self._narrowed(changes, end)
        return jumps + sorted(found, key=lambda cause: -largest(cause.effect_gwh))

    def _changed(self, extract: Extract[Any], earlier: _ByDay, gap: timedelta) -> list[RowChange]:
        old, held = {_later(day, gap): rows for day, rows in earlier.items()}, self._data.tolerant()
        return _in_order(
            change
            for day in {**self._read.get(extract, {}), **old}
            for now in [held.on(extract, day) if day else held.rows(extract)]
            for change in _changes(extract, day, now, old.get(day, ()), gap)
        )

    def _jumps(self, read_before: Usage, before_gwh: Gwh) -> Iterator[Cause]:
        """The new observations that weigh most, each set against the day before's.

        A week's ordinary drift would hide them, and could even give them the opposite sign.
        """
        apart_gwh, found = self._distance(before_gwh), []
        wanted_gwh = max(apart_gwh * _JUMP_PART, self._least_gwh)
        for extract, by_day in self._read.items():
            steps = _daily_steps(extract, by_day, read_before.get(extract, {}))
            usual = median(changes[0].size for changes in steps) if steps else ZERO
            for changes in steps:
                gwh = self._trial(changes, is_counted=False) or self._gwh
                undoes = apart_gwh - largest(difference(gwh, before_gwh)) >= wanted_gwh
                is_odd = changes[0].size >= _ODD_STEP * usual
                if undoes or (is_odd and self._distance(gwh) >= wanted_gwh):
                    found.append((self._distance(gwh), changes))
        for _, changes in sorted(found, key=lambda trial: -trial[0])[:_MOST_JUMPS]:
            gwh = self._trial(changes) or self._gwh
            if self._distance(gwh) >= wanted_gwh:
                yield from self._narrowed(changes, gwh)

    def _distance(self, gwh: Gwh) -> Decimal:
        return largest(difference(self._gwh, gwh))

    def _trial(self, changes: Sequence[RowChange], is_counted: bool = True) -> Gwh | None:
        """None where the earlier rows do not fit the others."""
        self._trials_left -= is_counted
        try:
            return self._compute(_put_back(self._data, changes))
        except InputError:
            return None

    def _narrowed(self, changes: Sequence[RowChange], end: Gwh) -> list[Cause]:
        """Puts them back, which gives `end`. Where no part stands out, the whole is the cause."""
        effect_gwh, found = difference(self._gwh, end), list[Cause]()
        if largest(effect_gwh) >= self._least_gwh:
            found = self._halved(changes, end) or [Cause(changes, effect_gwh)]
        self._data, self._gwh = _put_back(self._data, changes), end
        return found

    def _halved(self, changes: Sequence[RowChange], end: Gwh) -> list[Cause]:
        # The first is tried alone, as it is often all there is to find.
        for cut in sorted({1, len(changes) // 2}) if changes[1:] else ():
            middle = self._trial(changes[:cut]) if self._trials_left > 0 else None
            if middle is None:
                continue
            first_gwh, rest_gwh = self._distance(middle), largest(difference(middle, end))
            is_idle = cut < len(changes) // 2 and first_gwh < self._least_gwh
            most_gwh = self._distance(end) * _CANCELLING + self._least_gwh
            is_torn = changes[0].day != changes[-1].day and max(first_gwh, rest_gwh) > most_gwh
            if not (is_idle or is_torn):
                return [*self._narrowed(changes[:cut], middle), *self._narrowed(changes[cut:], end)]
        return []

"""What the indices say on one day, before any decision of the authorities (art. 3)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache, partial
from typing import Any, TypeVar

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.statute.gaps import Gap, merged
from cnd_cli.statute.hydrology import Hydrology, hydrology
from cnd_cli.statute.levels import Condition, PriceLevel, ReservoirLevel, in_order, system_condition
from cnd_cli.statute.price_index import PriceIndex, price_index
from cnd_cli.statute.reservoir_index import RawLevel, ReservoirIndex, previous_check, raw_level

T = TypeVar("T")


@dataclass(frozen=True)
class Turn:
    """The X of one level at which the answer of an open check changes."""

    level_day: date
    x_pp: Decimal
    below: frozenset[Condition]
    at_or_above: frozenset[Condition]

    def as_json(self) -> dict[str, Any]:
        return {
            "level_date": self.level_day,
            "x_pp": self.x_pp,
            "below": in_order(self.below),
            "at_or_above": in_order(self.at_or_above),
        }


@dataclass(frozen=True)
class Finding:
    ne: ReservoirIndex
    pbp: PriceIndex
    hsin: Hydrology
    # One condition for each value that the missing data could take.
    possible: frozenset[Condition]
    # A bad row that an index read. That index is left wholly unknown.
    fault: InputError | None = None

    @property
    def gaps(self) -> tuple[Gap, ...]:
        """The missing data that bears on the condition."""
        gaps = self.ne.gaps
        if ReservoirLevel.INFERIOR in self.ne.possible and not self.pbp.level:
            gaps += self.pbp.gaps
        if ReservoirLevel.ALERTA in self.ne.possible and self.hsin.is_low is None:
            gaps += self.hsin.gaps
        return merged(gaps)

    @property
    def turns(self) -> tuple[Turn, ...]:
        """For this check's own X, and for that of the week before (art. 2.b.2)."""
        turns = []
        for name, raw in (("raw", self.ne.raw), ("previous", self.ne.previous)):
            if raw is None or raw.turning_x_pp is None:
                continue
            sides: list[dict[str, Any]] = [
                {name: replace(raw, possible=frozenset({level}))}
                for level in (ReservoirLevel.INFERIOR, ReservoirLevel.ALERTA)
            ]
            below, above = (
                possible_conditions(replace(self.ne, **side), self.pbp, self.hsin) for side in sides
            )
            if below != above:
                turns.append(Turn(raw.day, raw.turning_x_pp, below, above))
        return tuple(turns)


def possible_conditions(
    ne: ReservoirIndex, pbp: PriceIndex, hsin: Hydrology
) -> frozenset[Condition]:
    return _conditions(ne.possible, pbp.possible, hsin.is_low)


@cache
def _conditions(
    ne_levels: frozenset[ReservoirLevel], pbp_levels: frozenset[PriceLevel], is_low: bool | None
) -> frozenset[Condition]:
    return frozenset(
        system_condition(ne_level, pbp_level, low)
        for ne_level in ne_levels
        for pbp_level in pbp_levels
        for low in ((True, False) if is_low is None else (is_low,))
    )


class Findings:
    """Each day's finding under one set of rules, computed once.

    `like` is of the same data, under rules that give the same PBP and HSIN.
    """

    def __init__(self, data: Dataset, rules: Rules, like: "Findings | None" = None) -> None:
        self._like = like
        # The three indices of a check share one view.
        self._as_of = lru_cache(maxsize=2)(data.as_of)
        self._rules = rules
        self._raw: dict[date, tuple[RawLevel, InputError | None]] = {}
        self._found: dict[date, Finding] = {}

    def on(self, check_day: date) -> Finding:
        """Raises InputError if it reads a bad row."""
        found = self.attempt(check_day)
        if found.fault:
            raise found.fault
        return found

    def attempt(self, check_day: date) -> Finding:
        """The same, with a bad row as its `fault`."""
        if check_day not in self._found:
            self._found[check_day] = self._find(check_day)
        return self._found[check_day]

    def _index(
        self, compute: Callable[[Dataset, Rules, date], T], day: date
    ) -> tuple[T, InputError | None]:
        try:
            return compute(self._as_of(day), self._rules, day), None
        except InputError as error:
            return compute(Dataset.of({}), self._rules, day), error

    def _raw_level(self, check_day: date) -> tuple[RawLevel, InputError | None]:
        if check_day not in self._raw:
            theirs, fault = self._like._raw_level(check_day) if self._like else (None, None)
            x = theirs.x if theirs and not fault else None
            self._raw[check_day] = self._index(partial(raw_level, x=x), check_day)
        return self._raw[check_day]

    def _find(self, day: date) -> Finding:
        (raw, fault), previous = self._raw_level(day), None
        if ReservoirLevel.ALERTA in raw.possible and not fault:
            previous, fault = self._raw_level(previous_check(day))
        ne = ReservoirIndex(raw, previous, self._rules.flag("ne.inferior_counts_as_alert", day))
        if self._like and not (other := self._like.attempt(day)).fault:
            possible = possible_conditions(ne, other.pbp, other.hsin)
            return Finding(ne, other.pbp, other.hsin, possible, fault)
        pbp, pbp_fault = self._index(price_index, day)
        hsin, hsin_fault = self._index(hydrology, day)
        possible = possible_conditions(ne, pbp, hsin)
        return Finding(ne, pbp, hsin, possible, fault or pbp_fault or hsin_fault)

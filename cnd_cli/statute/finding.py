"""What the indices say on one day, before any decision of the authorities (art. 3)."""

from dataclasses import dataclass
from datetime import date

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text, unique
from cnd_cli.statute.hydrology import Hydrology, hydrology
from cnd_cli.statute.levels import Condition, ReservoirLevel, system_condition
from cnd_cli.statute.price_index import PriceIndex, price_index
from cnd_cli.statute.reservoir_index import RawLevel, ReservoirIndex, previous_check, raw_level


@dataclass(frozen=True)
class Finding:
    ne: ReservoirIndex
    pbp: PriceIndex
    hsin: Hydrology
    # One condition for each value that the missing data could take.
    possible: frozenset[Condition]

    @property
    def gaps(self) -> tuple[Text, ...]:
        """The missing data that bears on the condition."""
        gaps = self.ne.gaps
        if ReservoirLevel.INFERIOR in self.ne.possible and not self.pbp.level:
            gaps += self.pbp.gaps
        if ReservoirLevel.ALERTA in self.ne.possible:
            gaps += self.hsin.gaps
        return unique(gaps)


class Findings:
    """Each day's finding under one set of rules, computed once."""

    def __init__(self, data: Dataset, rules: Rules) -> None:
        self._data = data
        self._rules = rules
        self._raw: dict[date, RawLevel] = {}
        self._found: dict[date, Finding] = {}

    def on(self, check_day: date) -> Finding:
        if check_day not in self._found:
            self._found[check_day] = self._find(check_day)
        return self._found[check_day]

    def _raw_level(self, check_day: date) -> RawLevel:
        if check_day not in self._raw:
            self._raw[check_day] = raw_level(self._data, self._rules, check_day)
        return self._raw[check_day]

    def _find(self, day: date) -> Finding:
        raw, previous = self._raw_level(day), None
        if ReservoirLevel.ALERTA in raw.possible:
            previous = self._raw_level(previous_check(day))
        ne = ReservoirIndex(raw, previous, self._rules.flag("ne.inferior_counts_as_alert", day))
        pbp = price_index(self._data, self._rules, day)
        hsin = hydrology(self._data, self._rules, day)
        is_low = hsin.is_low
        possible = frozenset(
            system_condition(ne_level, pbp_level, low)
            for ne_level in ne.possible
            for pbp_level in pbp.possible
            for low in ((True, False) if is_low is None else (is_low,))
        )
        return Finding(ne, pbp, hsin, possible)

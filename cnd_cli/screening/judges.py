"""Every judge of one folder, behind one question: what is doubtful in this table on these days?"""

from collections.abc import Callable, Iterable
from datetime import date
from functools import cache, cached_property, partial
from itertools import chain
from typing import Any

from cnd_cli.core.calendar import days, month_start
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.screening import files, market
from cnd_cli.screening.balance import WaterBalance
from cnd_cli.screening.decisions import Decisions
from cnd_cli.screening.energy import Energy
from cnd_cli.screening.fleet import Spell, fleet_spells
from cnd_cli.screening.outages import outage_spells
from cnd_cli.screening.past import Past, Series, months
from cnd_cli.screening.plans import Plans
from cnd_cli.screening.prices import Prices
from cnd_cli.screening.suspect import Suspect, Swap
from cnd_cli.screening.water import Water

SCARCITY_PRICES = (weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH)


class Judges:
    """Each day of each series is judged once, however many results read it."""

    def __init__(self, data: Dataset, rules: Rules) -> None:
        self.past = past = Past(data, rules)
        balance = WaterBalance(past)
        water, prices = Water(past, balance), Prices(past)
        self._energy, self._plans = Energy(past), Plans(past)
        by_day: dict[Extract[Any], Callable[[date], list[Suspect]]] = {
            weekly.VOLUME_GWH: water.volume,
            weekly.CAPACITY_GWH: water.capacity,
            weekly.INFLOWS_GWH: water.inflows,
            weekly.DEMAND_GWH: self._energy.demand,
            weekly.GENERATION: self._energy.generation,
            weekly.PREDISPATCH: prices.peaks,
            weekly.SENDA: self._plans.path,
            weekly.PUBLISHED_X: self._plans.published_x,
            APPROVED_ASSUMPTIONS: self._plans.assumptions,
            **{table: partial(market.market_suspects, past, table) for table in market.TABLES},
        }
        self._by_day = by_day
        # Quick tests that clear a span of days at once, as most spans can be. They decide nothing.
        self._is_calm: dict[Extract[Any], Callable[[date, date], bool]] = {
            weekly.VOLUME_GWH: balance.is_level_calm,
            weekly.CAPACITY_GWH: balance.is_level_calm,
            weekly.INFLOWS_GWH: balance.are_inflows_calm,
            weekly.PREDISPATCH: prices.are_peaks_calm,
            weekly.SENDA: self._plans.is_senda_calm,
        }
        self._judged = {extract: Series(partial(self._judge, extract)) for extract in by_day}
        self._scarcity = cache(prices.scarcity)
        self.of_files = cache(self._of_files)

    @property
    def dated(self) -> tuple[Extract[Any], ...]:
        """The tables that `between` can judge."""
        return (*self._by_day, weekly.MEAN_INFLOWS_GWH, *SCARCITY_PRICES)

    @cached_property
    def decisions(self) -> Decisions:
        return Decisions(self.past)

    @cached_property
    def _spells(self) -> list[Spell]:
        return fleet_spells(self.past) + outage_spells(self.past)

    def between(self, extract: Extract[Any], first: date, last: date) -> list[Suspect]:
        """No observation after `last` is looked at. Of the senda, this judges the path."""
        if not self.past.has(extract):
            return []
        if extract is weekly.MEAN_INFLOWS_GWH:
            found = self._energy.mean_inflows(first, last)
        elif extract in SCARCITY_PRICES:
            found = [s for month in months(first, last) for s in self._scarcity(extract, month)]
            first = month_start(first)
        else:
            found = list(chain(*self._judged[extract].between(first, last)))
        return found + self._files_between(extract, first, last)

    def _judge(
        self, extract: Extract[Any], first: date, last: date
    ) -> list[tuple[date, list[Suspect]]]:
        if extract in self._is_calm and self._is_calm[extract](first, last):
            return []
        return [(day, self._by_day[extract](day)) for day in days(first, last)]

    def senda_thermal(self, first: date, last: date) -> list[Suspect]:
        return self._plans.thermal(first, last) + self._files_between(weekly.SENDA, first, last)

    def fleet(self, first: date, last: date) -> list[Suspect]:
        found = [s.suspect for s in self._spells if s.first <= last and first <= s.last]
        for extract in (weekly.THERMAL_PLANTS, weekly.MAINTENANCE):
            found += self._files_between(extract, first, last)
        return found

    def _of_files(self, extract: Extract[Any]) -> list[Suspect]:
        return [*files.copies(self.past, extract), *files.cut_lines(self.past, extract)]

    def _files_between(self, extract: Extract[Any], first: date, last: date) -> list[Suspect]:
        return [s for s in self.of_files(extract) if _bears_on(s.swaps, first, last)]


def _bears_on(swaps: Iterable[Swap], first: date, last: date) -> bool:
    def span(row: Any) -> tuple[date, date]:
        if isinstance(row, weekly.Maintenance):
            return row.start.date(), row.end.date()
        if isinstance(row, weekly.ThermalPlant):
            return row.first_day or date.min, row.last_day or date.max
        return row.day, row.day

    return any(start <= last and first <= end for start, end in (span(s.row) for s in swaps))

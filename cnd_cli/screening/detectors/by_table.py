"""Which detector covers each table, and what is doubtful in a table on some days."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from functools import cache, cached_property, partial
from itertools import chain
from typing import Any

from cnd_cli.core.calendar import DAY, days, month_start
from cnd_cli.core.catalogue import market, weekly
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.screening.detectors import files
from cnd_cli.screening.detectors.availability import AvailabilityDetector
from cnd_cli.screening.detectors.balance import WaterBalance
from cnd_cli.screening.detectors.decisions import DecisionDetector
from cnd_cli.screening.detectors.energy import EnergyDetector
from cnd_cli.screening.detectors.fleet import FleetSuspect, fleet_suspects
from cnd_cli.screening.detectors.market import demand_suspects, offer_suspects
from cnd_cli.screening.detectors.names import DailyNames
from cnd_cli.screening.detectors.outages import outage_suspects
from cnd_cli.screening.detectors.plans import PlanDetector
from cnd_cli.screening.detectors.prices import PriceDetector
from cnd_cli.screening.detectors.reservoirs import ReservoirDetector
from cnd_cli.screening.detectors.water import WaterDetector
from cnd_cli.screening.inputs import DailySeries, ScreeningInputs, months
from cnd_cli.screening.suspect import Suspect, Swap

SCARCITY_PRICES = (weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH)
_STEPPING = {extract.name: extract for extract in (weekly.VOLUME_GWH, weekly.CAPACITY_GWH)}
# The tables that a table or an order may read, and that nothing else in DATA can contradict.
UNSCREENED = frozenset(
    {
        # They come with cnd, or mark the rows that are still to be filled in.
        *("unidades_conocidas", "por_llenar"),
        # It holds names alone, and the energy study refuses or warns of one that matches nothing.
        "rios",
        # Only shown beside a result, or used to price it.
        "notas_informe",
        *("mpo_publicado", "generacion_predespacho", "restricciones", "oni", "combustibles"),
        # The inputs of a transitional measure, which has checks of its own.
        *("eficiencias", "gas_racionado", "generacion_forzada", "obligaciones", "cro1"),
        *("plantas", "configuraciones", "consignaciones", "costos_termicos", "pbn", "pep"),
    }
)


class Detectors:
    """Each day of each series is judged once, however many results read it."""

    def __init__(self, data: Dataset, rules: Rules, known_before: date = date.min) -> None:
        """A step's later days count up to `known_before`, if that is after a result's own day."""
        self._known_before = known_before
        self.inputs = inputs = ScreeningInputs(data.unchanged(), rules)
        balance = WaterBalance(inputs)
        water, prices = WaterDetector(inputs, balance), PriceDetector(inputs)
        self._energy, self._plans = EnergyDetector(inputs), PlanDetector(inputs)
        offers = DailyNames(inputs, market.OFFER_PRICES, "resource")
        self._declared, reservoirs = (
            AvailabilityDetector(inputs, offers),
            ReservoirDetector(inputs, offers),
        )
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
            market.OFFER_PRICES: partial(offer_suspects, inputs, offers),
            market.AVAILABILITY: self._declared.suspects,
            market.HOURLY_DEMAND: partial(demand_suspects, inputs),
            market.RESERVOIRS: reservoirs.suspects,
            market.COMMITMENTS: partial(reservoirs.of_eve, market.COMMITMENTS),
            market.DELIVERIES: partial(reservoirs.of_eve, market.DELIVERIES),
        }
        # The undated tables, as a result of a day sees them.
        self._as_of: dict[Extract[Any], Callable[[date], Iterable[Suspect]]] = {
            weekly.THERMAL_PLANTS: cache(lambda day: list(self._declared.of_fleet(day))),
            market.CHAINS: partial(reservoirs.of_names, market.CHAINS),
            market.UNITS: partial(reservoirs.of_names, market.UNITS),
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
        self._found_by_day = {
            extract: DailySeries(partial(self._detect, extract)) for extract in by_day
        }
        self._scarcity = cache(prices.scarcity)
        self.of_files = cache(self._of_files)

    @property
    def dated(self) -> tuple[Extract[Any], ...]:
        """The tables that `between` can judge."""
        return (*self._by_day, weekly.MEAN_INFLOWS_GWH, *SCARCITY_PRICES)

    @cached_property
    def decisions(self) -> DecisionDetector:
        return DecisionDetector(self.inputs)

    @cached_property
    def _fleet_suspects(self) -> list[FleetSuspect]:
        return fleet_suspects(self.inputs) + outage_suspects(self.inputs)

    def between(self, extract: Extract[Any], first: date, last: date) -> list[Suspect]:
        """No observation after `last` is looked at. Of the senda, this judges the path."""
        if not self.inputs.has(extract):
            return []
        if extract is weekly.MEAN_INFLOWS_GWH:
            found = self._energy.mean_inflows(first, last)
        elif extract in SCARCITY_PRICES:
            found = [s for month in months(first, last) for s in self._scarcity(extract, month)]
            first = month_start(first)
        else:
            found = list(chain(*self._found_by_day[extract].between(first, last)))
        return found + self._files_between(extract, first, last)

    def covers(self, extract: Extract[Any]) -> bool:
        return extract in (*self.dated, *self._as_of, weekly.MAINTENANCE, DECISIONS)

    def of_rows_read(
        self, extract: Extract[Any], first: date, last: date, day: date
    ) -> Iterable[Suspect]:
        """Of any table, for the days on which a result of `day` read it."""
        if extract in self.dated:
            return self.between(extract, first, last)
        is_fleet = extract in (weekly.THERMAL_PLANTS, weekly.MAINTENANCE)
        own = self._as_of[extract](day) if extract in self._as_of else ()
        return [*own, *(self.fleet(first, last) if is_fleet else ())]

    def unsettled(self, suspects: Iterable[Suspect], day: date) -> list[Suspect]:
        """A step of the volume or the capacity that has stood a week is believed from its start.

        It is then one doubt, with no likely value to try.
        """
        known_before, found = max(day, self._known_before), dict[Suspect, None]()
        for suspect in suspects:
            extract = _STEPPING.get(suspect.doubt.series)
            first = extract and self._lasting_step(extract, suspect.since, known_before)
            found[replace(first, swaps=()) if first else suspect] = None
        return list(found)

    def _lasting_step(
        self, extract: Extract[Any], since: date | None, known_before: date
    ) -> Suspect | None:
        if not since or since == date.min:
            return None
        last = since + DAY * (self.inputs.count("run_days", since) - 1)
        if not self.inputs.between(extract, last, known_before - DAY):
            return None
        run = [s for s in self.between(extract, since, last) if s.since == since]
        return (
            run[0] if run and len(run) == len(self.inputs.between(extract, since, last)) else None
        )

    def _detect(
        self, extract: Extract[Any], first: date, last: date
    ) -> list[tuple[date, list[Suspect]]]:
        if extract in self._is_calm and self._is_calm[extract](first, last):
            return []
        return [(day, self._by_day[extract](day)) for day in days(first, last)]

    def senda_thermal(self, first: date, last: date) -> list[Suspect]:
        return self._plans.thermal(first, last) + self._files_between(weekly.SENDA, first, last)

    def fleet(self, first: date, last: date) -> list[Suspect]:
        found = [s.suspect for s in self._fleet_suspects if s.first <= last and first <= s.last]
        for extract in (weekly.THERMAL_PLANTS, weekly.MAINTENANCE):
            found += self._files_between(extract, first, last)
        return found

    def _of_files(self, extract: Extract[Any]) -> list[Suspect]:
        return [*files.copies(self.inputs, extract), *files.cut_lines(self.inputs, extract)]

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

"""Thermal capacity less scheduled maintenance, day by day (art. 2, parágrafo)."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import pairwise
from typing import Generic, TypeVar

from cnd_cli.core.calendar import DAY, FIRST_DAY, LAST_DAY
from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.catalogue.weekly import MAINTENANCE, THERMAL_PLANTS, Maintenance, ThermalPlant
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import name_key
from cnd_cli.statute.gaps import Gap, missing
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

T = TypeVar("T")
_SECOND = timedelta(seconds=1)
_SECONDS_A_DAY = DAY // _SECOND
_MW_SECONDS_A_GWH = 3_600_000
_LONG_SPAN_MONTHS = 24
_NO_MAINTENANCE_FILE = tr(
    "[[a {table} file (its header alone, if there is no maintenance)|the list of scheduled "
    "maintenance]]",
    table=MAINTENANCE.name,
)


@dataclass(frozen=True)
class Availability:
    day: date
    plants: tuple[ThermalPlant, ...]
    maintenance: tuple[Maintenance, ...]
    cen_mw: Decimal
    # In MW × seconds, which stays exact for a maintenance of 20 minutes.
    lost_mws: Decimal
    warnings: tuple[Text, ...]
    # Each plant's ICP of what maintenance leaves it. It lowers the thermal table's bound, never X.
    icp_mws: Decimal = Decimal(0)

    @property
    def available_mws(self) -> Decimal:
        return self.cen_mw * _SECONDS_A_DAY - self.lost_mws

    @property
    def energy_gwh(self) -> Decimal:
        return self.available_mws / _MW_SECONDS_A_GWH

    @property
    def icp_gwh(self) -> Decimal:
        return self.icp_mws / _MW_SECONDS_A_GWH

    @property
    def maintenance_gwh(self) -> Decimal:
        return self.lost_mws / _MW_SECONDS_A_GWH

    def usable_gwh(self, plant: ThermalPlant) -> Decimal:
        """What one of its plants can give: CEN less maintenance, less its ICP of that."""
        own = [e for e in self.maintenance if name_key(e.resource) == name_key(plant.resource)]
        left_mws = plant.cen_mw * _SECONDS_A_DAY - outage_mws(plant.cen_mw, own, self.day)
        return left_mws * (1 - _icp_share(plant)) / _MW_SECONDS_A_GWH


def exact_total_gwh(days: Iterable[Availability]) -> Fraction:
    return Fraction(sum(day.available_mws for day in days)) / _MW_SECONDS_A_GWH


def thermal_availability(data: Dataset, day: date) -> Availability | None:
    """None where no plant is listed for the day, or there is no maintenance file."""
    return next(known_availability(data, [day]), None)


def known_availability(data: Dataset, days: Iterable[date]) -> Iterator[Availability]:
    """That of each day which has one."""
    return highest_availability(data, days if data.has(MAINTENANCE) else ())


def highest_availability(data: Dataset, days: Iterable[date]) -> Iterator[Availability]:
    """For each day that has plants. With no maintenance file, it is their whole CEN."""
    wanted = list(days)
    fleet = _fleet_for(data, wanted)
    # Read only if an outage names no thermal plant, so that no other result depends on it.
    hydro = cache(partial(hydro_resources, data))
    return filter(None, (fleet.on(day, hydro) for day in wanted))


def hydro_resources(data: Dataset) -> set[str]:
    """The keys of the names in `cadenas`. Their outages are the energy study's, and not X's."""
    try:
        plants = data.tolerant().rows(CHAINS)
    except InputError:
        return set()
    return {name_key(name) for plant in plants for name in (plant.resource, plant.plant)}


def fleet_gaps(data: Dataset, days: Iterable[date]) -> tuple[Gap, ...]:
    """What to supply so that each of these days has an availability."""
    wanted = list(days)
    fleet = _fleet_for(data, wanted)
    gaps = missing(THERMAL_PLANTS, [day for day in wanted if not fleet.plants_on(day)[0]])
    if data.has(MAINTENANCE):
        return gaps
    return (*gaps, Gap(MAINTENANCE.name, frozenset(wanted), wording=_NO_MAINTENANCE_FILE))


def availability_gaps(data: Dataset, days: Iterable[date]) -> tuple[Text, ...]:
    """The same, in words."""
    return tuple(gap.text for gap in fleet_gaps(data, days))


class _Spans(Generic[T]):
    """Items by the months that they touch, so that a century of them is not scanned each day."""

    def __init__(self, spans: Iterable[tuple[date, date, T]]) -> None:
        self._long: list[tuple[date, date, T]] = []
        self._by_month: dict[int, list[tuple[date, date, T]]] = {}
        for span in spans:
            months = range(_month(span[0]), _month(span[1]) + 1)
            if len(months) > _LONG_SPAN_MONTHS:
                self._long.append(span)
                continue
            for month in months:
                self._by_month.setdefault(month, []).append(span)

    def on(self, day: date) -> list[T]:
        near = (*self._long, *self._by_month.get(_month(day), ()))
        return [item for first, last, item in near if first <= day <= last]


def _month(day: date) -> int:
    return day.year * 12 + day.month


@dataclass(frozen=True, eq=False)
class _Lists:
    """A cache key: the same two lists, told by identity since they are long."""

    plants: Sequence[ThermalPlant]
    maintenance: Sequence[Maintenance]

    def __hash__(self) -> int:
        return id(self.plants)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, _Lists)
            and self.plants is other.plants
            and self.maintenance is other.maintenance
        )


class _Fleet:
    def __init__(self, lists: _Lists) -> None:
        self._names = {name_key(plant.resource) for plant in lists.plants}
        self._has_icp = any(plant.icp_pct for plant in lists.plants)
        self._plants = _Spans(
            (
                plant.first_day or FIRST_DAY,
                plant.last_day or LAST_DAY,
                (name_key(plant.resource), plant),
            )
            for plant in lists.plants
        )
        self._maintenance = _Spans(
            (entry.start.date(), (entry.end - _SECOND).date(), (name_key(entry.resource), entry))
            for entry in lists.maintenance
        )

        # The fleet changes only on these days, so each stretch between them is listed once.
        firsts = (plant.first_day for plant in lists.plants if plant.first_day)
        afters = (plant.last_day + DAY for plant in lists.plants if plant.last_day)
        self._changes = sorted({*firsts, *afters})
        self._stretches: dict[int, tuple[dict[str, ThermalPlant], Decimal]] = {}

    def plants_on(self, day: date) -> tuple[dict[str, ThermalPlant], Decimal]:
        """The plants by name, and their total CEN in MW."""
        stretch = bisect_right(self._changes, day)
        if stretch not in self._stretches:
            plants = dict(self._plants.on(day))
            self._stretches[stretch] = plants, sum((p.cen_mw for p in plants.values()), Decimal(0))
        return self._stretches[stretch]

    def _icp_mw(self, day: date) -> Decimal:
        plants = self.plants_on(day)[0].values() if self._has_icp else ()
        return sum((plant.cen_mw * _icp_share(plant) for plant in plants), Decimal(0))

    def on(self, day: date, hydro: Callable[[], set[str]]) -> Availability | None:
        plants, cen_mw = self.plants_on(day)
        if not plants:
            return None
        outages: dict[str, list[Maintenance]] = {}
        for name, entry in self._maintenance.on(day):
            outages.setdefault(name, []).append(entry)
        counted: list[Maintenance] = []
        lost_mws, warnings = Decimal(0), []
        icp_mws = self._icp_mw(day) * _SECONDS_A_DAY
        for name, entries in outages.items():
            if name in plants:
                counted += entries
                out_mws = outage_mws(plants[name].cen_mw, entries, day)
                lost_mws += out_mws
                icp_mws -= out_mws * _icp_share(plants[name])
            elif name not in self._names and name not in hydro():
                warnings.append(_unlisted(entries[0]))
        listed = tuple(plants.values())
        return Availability(day, listed, tuple(counted), cen_mw, lost_mws, tuple(warnings), icp_mws)


_fleet = lru_cache(maxsize=2)(_Fleet)


def _fleet_for(data: Dataset, days: Sequence[date]) -> _Fleet:
    """A bad row stops it only if it bears on these days."""
    span = min(days, default=LAST_DAY), max(days, default=FIRST_DAY)
    return _fleet(_Lists(data.rows_for(THERMAL_PLANTS, *span), data.rows_for(MAINTENANCE, *span)))


def _icp_share(plant: ThermalPlant) -> Decimal:
    return (plant.icp_pct or Decimal(0)) / 100


def outage_mws(cen_mw: Decimal, entries: Sequence[Maintenance], day: date) -> Decimal:
    """Overlapping entries add up, but never take a plant below zero."""
    start = datetime.combine(day, time())
    end = start + DAY
    if len(entries) == 1:
        (only,) = entries
        return min(only.out_mw, cen_mw) * ((min(only.end, end) - max(only.start, start)) // _SECOND)
    edges = {edge for entry in entries for edge in (entry.start, entry.end) if start < edge < end}
    lost = Decimal(0)
    for since, until in pairwise([start, *sorted(edges), end]):
        out_mw = sum((e.out_mw for e in entries if e.start <= since < e.end), Decimal(0))
        lost += min(out_mw, cen_mw) * ((until - since) // _SECOND)
    return lost


def _unlisted(entry: Maintenance) -> Text:
    return tr(
        "The maintenance of '{resource}' is not counted: [[termicas has no such plant|no thermal "
        "plant has that name]].[[ If it is thermal, make the names agree.]]",
        resource=entry.resource,
    )

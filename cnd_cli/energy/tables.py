"""The rows that a study reads, and the days that it covers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.calendar import DAY, SUNDAY, WEEK, days, month_start, weekday_of
from cnd_cli.core.catalogue.market import CHAINS, ChainPlant
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO, ScenarioMonth
from cnd_cli.core.catalogue.study import (
    FLOWS,
    FUELS,
    MEAN_FLOWS,
    OPERATING_LEVELS,
    RESERVES,
    RIVERS,
    FuelPrice,
    MeanFlow,
    OperatingLevels,
    Reserve,
    River,
    RiverFlow,
)
from cnd_cli.core.catalogue.weekly import MAINTENANCE, THERMAL_PLANTS, Maintenance, ThermalPlant
from cnd_cli.core.catalogue.xm import FLOOR_CURVE, FloorWeek
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import name_key
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract, R
from cnd_cli.energy.options import Inflows, StudyOptions
from cnd_cli.translation.text import Text

_MONTHS = range(1, 13)


@dataclass(frozen=True)
class Horizon:
    """Weeks end on Sunday, so the first is short unless the start is a Sunday too."""

    start_day: date
    reported_weeks: int
    tail_weeks: int
    winter_first_month: int

    def sunday(self, week: int) -> date:
        """The last day of a week, counted from 0."""
        return weekday_of(self.start_day + DAY, SUNDAY) + week * WEEK

    def week_of(self, day: date) -> int:
        return (weekday_of(day, SUNDAY) - self.sunday(0)).days // 7

    def summer_end(self, week: int) -> int:
        """The week in which a summer next ends after this week."""
        monday = self.sunday(week) + DAY
        year = monday.year + (monday.month >= self.winter_first_month)
        return self.week_of(date(year, self.winter_first_month, 1) - DAY)

    @property
    def last_reported_day(self) -> date:
        return self.sunday(self.reported_weeks - 1)

    @property
    def weeks(self) -> int:
        """The reported ones, and those that the tail or the necessary level looks ahead to."""
        ahead = self.summer_end(self.reported_weeks - 1) + 1
        return max(self.reported_weeks + self.tail_weeks, ahead)

    @property
    def days(self) -> list[date]:
        return days(self.start_day + DAY, self.sunday(self.weeks - 1))

    @property
    def reported_months(self) -> list[date]:
        return sorted({month_start(day) for day in self.days if day <= self.last_reported_day})


@dataclass(frozen=True)
class StudyTables:
    horizon: Horizon
    hydro: Sequence[ChainPlant]
    # Those in service on some day of the horizon.
    thermal: Sequence[ThermalPlant]
    fuels: Sequence[FuelPrice]
    maintenance: Sequence[Maintenance]
    # Of the start day.
    reserves: Sequence[Reserve]
    levels: Sequence[OperatingLevels]
    car: Sequence[FloorWeek]
    rivers: Sequence[River]
    # Empty where the study does not need them.
    flows: Sequence[RiverFlow]
    mean_flows: Sequence[MeanFlow]
    scenario: Sequence[ScenarioMonth]
    # The tables that no file holds, and those that could not be read, with the reason.
    absent: frozenset[Extract[Any]]
    unreadable: dict[Extract[Any], Text]

    def is_read(self, *extracts: Extract[Any]) -> bool:
        return not any(each in self.absent or each in self.unreadable for each in extracts)


def months_without_mean(
    rivers: Sequence[River], known: Sequence[MeanFlow], flows: Sequence[RiverFlow] = ()
) -> Iterator[tuple[River, list[int]]]:
    """The rivers with months that neither table has a figure for."""
    named = {(row.river, row.month) for row in known} | {(r.river, r.day.month) for r in flows}
    having = {(name_key(river), month) for river, month in named}
    for river in rivers:
        if lacking := [month for month in _MONTHS if (name_key(river.river), month) not in having]:
            yield river, lacking


def in_service(plant: ThermalPlant, first: date, last: date) -> bool:
    return (plant.first_day or first) <= last and first <= (plant.last_day or last)


def horizon_of(data: Dataset, rules: Rules, day: date, options: StudyOptions) -> Horizon:
    try:
        start_day = data.last_day(RESERVES) or day - DAY
    except InputError:
        start_day = day - DAY
    return Horizon(
        start_day,
        options.weeks or rules.integer("study.weeks", day),
        rules.integer("study.tail_weeks", day),
        rules.integer("senda.winter_first_month", day),
    )


def read_tables(data: Dataset, rules: Rules, day: date, options: StudyOptions) -> StudyTables:
    """A table that cannot be read is noted and left empty, so that the others are still checked."""
    absent: set[Extract[Any]] = set()
    unreadable: dict[Extract[Any], Text] = {}

    def rows(extract: Extract[R], first: date = date.min, last: date = date.max) -> Sequence[R]:
        try:
            if not data.has(extract):
                absent.add(extract)
            return (data.between if extract.dated else data.rows_for)(extract, first, last)
        except InputError as error:
            unreadable[extract] = error.text
            return ()

    horizon = horizon_of(data, rules, day, options)
    start_day = horizon.start_day
    span = start_day + DAY, horizon.days[-1]
    rivers, mean_flows = rows(RIVERS), rows(MEAN_FLOWS)
    needs_flows = options.inflows != Inflows.MEAN or any(months_without_mean(rivers, mean_flows))
    return StudyTables(
        horizon,
        hydro=rows(CHAINS),
        thermal=[plant for plant in rows(THERMAL_PLANTS, *span) if in_service(plant, *span)],
        fuels=rows(FUELS),
        maintenance=rows(MAINTENANCE, *span),
        reserves=rows(RESERVES, start_day, start_day),
        levels=rows(OPERATING_LEVELS),
        car=rows(FLOOR_CURVE),
        rivers=rivers,
        flows=rows(FLOWS) if needs_flows else (),
        mean_flows=mean_flows,
        scenario=rows(SENDA_SCENARIO),
        absent=frozenset(absent),
        unreadable=unreadable,
    )

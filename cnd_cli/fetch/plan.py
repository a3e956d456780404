"""Which requests a span needs: what DATA lacks, and what XM may have revised since."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY, WEEK, days, month_end, month_start
from cnd_cli.core.catalogue.decisions import DECISIONS, DecisionKind
from cnd_cli.core.catalogue.weekly import SENDA, THERMAL_PLANTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Extract
from cnd_cli.extracts.xm.fetched_files import is_stored
from cnd_cli.fetch import sendas, series
from cnd_cli.fetch.series import DailyFile, XmSeries
from cnd_cli.fetch.settings import FetchSettings
from cnd_cli.fetch.store import Store
from cnd_cli.translation.text import Text

_PLANT_SERIES = (series.PLANT_CAPACITY, series.PLANT_GENERATION)
_OFFER_PRICE = re.compile(rb",\s*P\d*\s*,")


class FetchSpan(NamedTuple):
    first: date
    last: date


class Request(NamedTuple):
    """A month of a series, a day's or a week's file, a season's senda, or the resource list."""

    name: str
    days: tuple[date, ...]


def spans_for_publications(data: Dataset, day: date) -> dict[str, list[FetchSpan]]:
    """What the publications of `day` read, by series."""
    # The month's report covers last month's checks. Each looks back 4 weeks, and 1 to the last.
    first = month_start(day, -1)
    try:
        decisions = data.between(DECISIONS, day - 52 * WEEK, day)
    except InputError:
        decisions = []
    confirmed = [d.day for d in decisions if d.kind is DecisionKind.RISK_CONFIRMED]
    first = min([first, *confirmed[-1:]]) - 6 * WEEK
    spans = {name: [FetchSpan(first, day + DAY)] for name in series.NAMES}
    for name in (series.OFEI, series.PRON_SIN, series.PRID):
        spans[name] = [FetchSpan(max(confirmed, default=day), day + DAY)]
    spans[series.SENDA] = [FetchSpan(first, day + 2 * WEEK)]
    # The days ahead take the historical mean of the same dates a year before.
    spans["AporEnerMediHist"].append(FetchSpan(day - 53 * WEEK, day - 49 * WEEK))
    return spans


@dataclass
class Planner:
    data: Dataset
    store: Store
    settings: FetchSettings
    # Why the user's own files of a table could not be consulted.
    unreadable: dict[Extract[Any], Text] = field(default_factory=dict)

    def requests(self, name: str, spans: list[FetchSpan]) -> list[Request]:
        wanted = sorted({day for span in spans for day in days(*span)})
        if name == series.SENDA:
            return list(self._seasons(wanted))
        if name in series.FILES:
            return list(self._files(series.FILES[name], wanted))
        return list(self._months(series.TABLES[name], wanted))

    def list_requests(self, planned: list[list[Request]]) -> list[Request]:
        """The resource list goes with the plants' series, which may name new plants."""
        names = {requests[0].name for requests in planned if requests}
        plants = {table.name for table in _PLANT_SERIES}
        held = self.store.table_path(series.RESOURCE_LIST, self.store.today).is_file()
        needed = any((self.store.root / name).is_dir() for name in plants)
        asked = series.RESOURCE_LIST.name.lower() in self.settings.only.lower()
        due = asked or names & plants or (needed and not held)
        return [Request(series.RESOURCE_LIST.name, ())] if due else []

    def last_day(self, name: str, spans: list[FetchSpan]) -> date | None:
        """The last day of the spans that the downloads or the user's own files hold."""
        if name == series.RESOURCE_LIST.name:
            return None
        wanted = sorted({day for span in spans for day in days(*span)}, reverse=True)
        table = series.TABLES.get(name)
        for month, its_days in groupby(wanted, month_start):
            try:
                fetched = self.store.fetched_days(table, month) if table else {}
            except InputError:
                fetched = {}
            for day in its_days:
                if day in fetched or self._holds(name, day):
                    return day
        return None

    def _holds(self, name: str, day: date) -> bool:
        if name == series.PLANT_CAPACITY.name:
            return self._own_capacity(day)
        if name in series.TABLES:
            return self._owns(series.TABLES[name].feeds, day, day)
        kind = series.FILES.get(name)
        stored = kind.stored_name(day) if kind else sendas.stored_name(day)
        feeds = kind.feeds if kind else (SENDA,)
        return bool(self.store.fetched_on(stored)) or any(self._owns(e, day, day) for e in feeds)

    def _months(self, table: XmSeries, wanted: list[date]) -> Iterator[Request]:
        known = table.monthly or table in (series.CONDITION, series.PLANT_CAPACITY)
        newest = self.store.today if known else self.store.today - DAY
        for month, its_days in groupby((day for day in wanted if day <= newest), month_start):
            fetched = self.store.fetched_days(table, month)
            due = tuple(day for day in its_days if self._is_due(table, day, fetched.get(day)))
            if due:
                yield Request(table.name, due)

    def _is_due(self, table: XmSeries, day: date, fetched: date | None) -> bool:
        if fetched:
            return self._may_be_revised(day, fetched)
        if table is series.PLANT_CAPACITY:
            return not self._own_capacity(day)
        if table.monthly:
            # The user's figure may be rounded, and two prices in one month are an error.
            return not self._owns(table.feeds, month_start(day), month_end(day))
        if not self._owns(table.feeds, day, day):
            return True
        return table not in (*_PLANT_SERIES, *series.STUDY_SERIES) and self._may_be_revised(
            day, self.store.today
        )

    def _may_be_revised(self, day: date, seen: date) -> bool:
        """A value is settled once it has been seen after XM's time for revisions."""
        return self.settings.refresh or (seen - day).days <= self.settings.revise_days

    def _files(self, kind: DailyFile, wanted: list[date]) -> Iterator[Request]:
        ahead = WEEK if kind.weekly else DAY
        for named, its_days in groupby(wanted, kind.named_for):
            if named <= self.store.today + ahead and (
                due := tuple(day for day in its_days if self._lacks_file(kind, day))
            ):
                yield Request(kind.name, due)

    def _lacks_file(self, kind: DailyFile, day: date) -> bool:
        stored = kind.stored_name(day)
        fetched = self.store.fetched_on(stored)
        if fetched is None:
            return not self._holds(kind.name, day) and self._may_add_to(kind)
        # Each comes out before its day, and can be rewritten until then.
        if self.settings.refresh or fetched < kind.named_for(day):
            return True
        # An OFEI can come first without its prices.
        unsettled = kind.name == series.OFEI and self._may_be_revised(day, fetched)
        return unsettled and not _has_prices(self.store.root / stored)

    def _may_add_to(self, kind: DailyFile) -> bool:
        """A daily file ranks with the user's own, so it must not land on a day that they hold."""
        for extract in kind.feeds:
            if extract in self.unreadable:
                raise InputError(
                    "not asked for until your own {table} can be read.", table=extract.name
                )
        return True

    def _seasons(self, wanted: list[date]) -> Iterator[Request]:
        # X looks a week ahead, which at a season's end is in the next senda.
        ahead = days(wanted[-1] + DAY, wanted[-1] + WEEK) if wanted else []
        for start, group in groupby([*wanted, *ahead], sendas.season_start):
            its_days = tuple(group)
            fetched = self.store.fetched_on(sendas.stored_name(start))
            if start > self.store.today + 2 * WEEK:
                break
            if fetched is None:
                due = not all(self._owns(SENDA, day, day) for day in its_days)
            else:
                in_force = sendas.season_start(max(fetched, start)) == start
                due = self.settings.refresh or (in_force and fetched < self.store.today)
            if due:
                yield Request(series.SENDA, its_days)

    def _owns(self, extract: Extract[Any], first: date, last: date) -> bool:
        return any(not is_stored(row.source.file) for row in self._rows(extract, first, last))

    def _own_capacity(self, day: date) -> bool:
        return any(first <= day <= last for first, last in self._own_plant_spans)

    @cached_property
    def _own_plant_spans(self) -> set[FetchSpan]:
        return {
            FetchSpan(plant.first_day or date.min, plant.last_day or date.max)
            for plant in self._rows(THERMAL_PLANTS, date.min, date.max)
            if not is_stored(plant.source.file)
        }

    def _rows(self, extract: Extract[Any], first: date, last: date) -> list[Any]:
        if extract in self.unreadable:
            return []
        try:
            if extract.dated:
                return self.data.between(extract, first, last)
            return list(self.data.rows(extract))
        except InputError as error:
            self.unreadable[extract] = error.text
            return []


def _has_prices(path: Path) -> bool:
    return bool(_OFFER_PRICE.search(path.read_bytes()))

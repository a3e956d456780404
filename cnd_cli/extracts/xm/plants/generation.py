"""`generacion` from each plant's generation and the resource list, a day at a time."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.weekly import Generation
from cnd_cli.core.catalogue.xm import PLANT_KINDS
from cnd_cli.core.schema import Source
from cnd_cli.core.text import fold
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.xm.names import listed_names
from cnd_cli.extracts.xm.plants import resource_list
from cnd_cli.extracts.xm.plants.values import PlantTable, by_plant, latest

# Plants that cannot be placed, or are missing, are let pass up to this share of a day's energy.
_NEGLIGIBLE = 0.001
_LOOK_BACK = timedelta(days=31)
_LEAST_GWH, _MOST_GWH = 1, 2000
_HYDRO, _THERMAL, _OTHER = PLANT_KINDS


class PlantDay(NamedTuple):
    kwh: dict[str, float]
    # Whether the source leaves out the hours in which a plant is idle.
    is_sparse: bool
    lacks_hours: bool
    file: str


@dataclass
class Fleet:
    """All of a folder's files of generation by plant, in tiers from the most trusted down."""

    tiers: Sequence[Sequence[PlantTable]]
    listed: dict[str, resource_list.Resource]
    _days: dict[date, PlantDay | None] = field(default_factory=dict)

    def generation(self, context: Context, day: date) -> list[Generation]:
        """The day's three types, or nothing and a warning."""
        today = self._on(day)
        if today is None:
            return []
        if problem := self._problem(day, today):
            # By month, or a folder with no list would give a warning for each of its days.
            context.doubt(f"{today.file}: no generation by type for days of {day:%Y-%m}: {problem}")
            return []
        kwh: dict[str, list[float]] = {kind: [] for kind in PLANT_KINDS}
        for code, energy in today.kwh.items():
            kwh[self._kind(code)].append(energy)
        gwh = {kind: Decimal(f"{math.fsum(kwh[kind]):.3f}").scaleb(-6) for kind in kwh}
        for caveat in self._caveats(today):
            context.doubt(f"Generation by plant: {caveat}")
        return [Generation(day, kind, gwh[kind], Source(today.file)) for kind in PLANT_KINDS]

    def _kind(self, code: str) -> str:
        resource = self.listed.get(fold(code))
        if resource and resource.is_hydro:
            return _HYDRO
        return _THERMAL if resource and resource.is_thermal else _OTHER

    def _on(self, day: date) -> PlantDay | None:
        if day not in self._days:
            self._days[day] = next(filter(None, (_read(tier, day) for tier in self.tiers)), None)
        return self._days[day]

    def _problem(self, day: date, today: PlantDay) -> str | None:
        total = sum(today.kwh.values())
        if not self.listed:
            return f"nothing gives the plants' types. {resource_list.ADVICE}"
        if today.lacks_hours:
            return "some hours have no plant at all, so the day is not whole. Download it again."
        if total > _MOST_GWH * 1e6:
            return f"the plants add up to more than {_MOST_GWH:,} GWh. The values must be in kWh."
        unlisted = self._unlisted(today)
        if sum(unlisted.values()) > total * _NEGLIGIBLE:
            return f"the resource list lacks {listed_names(unlisted)}. Add a list that has them."
        missing = self._vanished(day, today)
        if sum(missing.values()) > total * _NEGLIGIBLE:
            return f"there are no rows for {listed_names(missing)}, and a partial sum is not used."
        hydro = self._central_hydro
        absent = hydro - {fold(code) for code in today.kwh}
        if len(absent) > len(hydro) / 2:
            return "most of the listed hydro plants have no rows, and a partial sum is not used."
        return None

    @cached_property
    def _central_hydro(self) -> set[str]:
        plants = self.listed.values()
        return {fold(r.code) for r in plants if r.is_hydro and r.is_central and r.is_operating}

    def _unlisted(self, today: PlantDay) -> dict[str, float]:
        return {
            code: kwh for code, kwh in today.kwh.items() if kwh and fold(code) not in self.listed
        }

    def _vanished(self, day: date, today: PlantDay) -> dict[str, float]:
        """Plants with no row, at their last day's energy, where an idle plant would have one."""
        missing: dict[str, float] = {}
        for before in filter(None, map(self._on, days(day - _LOOK_BACK, day - DAY))):
            if before.is_sparse:
                return {}
            missing |= {code: before.kwh[code] for code in before.kwh.keys() - today.kwh.keys()}
        return missing

    def _caveats(self, today: PlantDay) -> Iterable[str]:
        if today.is_sparse:
            yield "an empty hour, or a plant with no row, counts as no generation."
        if self._unlisted(today):
            yield f"plants that the list lacks, under 0.1 % of a day, count as {_OTHER}."
        if sum(today.kwh.values()) < _LEAST_GWH * 1e6:
            yield f"{today.file} adds up to less than {_LEAST_GWH} GWh a day. Is it in kWh?"


def _read(tier: Sequence[PlantTable], day: date) -> PlantDay | None:
    holding = [table for table in tier if day in table.days]
    parts = [cells for table in holding for cells in table.on(day)]
    if not parts:
        return None
    for table in tier:
        table.release_unless_near(day)
    cells = latest(parts, day)
    kwh = by_plant(cells)
    filled = ~np.isnan(cells.value)
    hours = 24 if holding[0].shape.is_hourly else 1
    is_sparse = int(filled.sum()) < hours * len(kwh)
    return PlantDay(kwh, is_sparse, len(np.unique(cells.hour[filled])) < hours, cells.file)

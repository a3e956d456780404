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
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Source
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.tabular.origin import about
from cnd_cli.extracts.xm import small_rows
from cnd_cli.extracts.xm.names import listed_names, weighed
from cnd_cli.extracts.xm.plants import traits
from cnd_cli.extracts.xm.plants.faulty_rows import FaultyRow
from cnd_cli.extracts.xm.plants.resource_list import ADVICE, Register
from cnd_cli.extracts.xm.plants.values import PlantTable, by_plant, latest, peaks
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text

_LOOK_BACK = timedelta(days=31)
# Plants up to this share, which then stay away for a week, have retired.
_MOST_RETIRING, _WEEK = 0.05, timedelta(days=7)
_LEAST_GWH, _MOST_GWH = 1, 2000
_HYDRO, _THERMAL, _OTHER = PLANT_KINDS

# In kWh, by plant.
Energies = dict[str, float]


class GeneratedDay(NamedTuple):
    kwh: Energies
    # What the rows themselves say of each plant, if anything.
    traits: dict[str, int]
    # Whether the source leaves out the hours in which a plant is idle.
    is_sparse: bool
    lacks_hours: bool
    is_by_name: bool
    file: str
    # They are not in `kwh`. If they could matter, they stop only a result that reads this day.
    faulty: Sequence[FaultyRow]
    tier: Sequence[PlantTable]


class Remark(NamedTuple):
    what: Text
    # The plants that it is about.
    kwh: Energies | None = None
    # For one that names its plants, which differ from day to day: what makes it the same remark.
    topic: str = ""


@dataclass
class GenerationFiles:
    """All of a folder's files of generation by plant, in tiers from the most trusted down."""

    tiers: Sequence[Sequence[PlantTable]]
    register: Register
    _days: dict[date, GeneratedDay | None] = field(default_factory=dict)
    _told: dict[object, Text] = field(default_factory=dict)
    _peaks: dict[tuple[PlantTable, date], Energies] = field(default_factory=dict)

    def generation(self, context: Context, day: date) -> list[Generation]:
        """The day's three types, or nothing and a warning."""
        today = self._on(day)
        if today is None:
            return []
        found = {
            plant: self.register.traits_of(plant, day, today.traits.get(plant, 0))
            for plant in today.kwh
        }
        untyped = {p: kwh for p, kwh in today.kwh.items() if kwh and not found[p] & traits.TYPED}
        left_out = self._left_out(day, today, untyped) if today.faulty else None
        gone = self._vanished(day, today)
        if problem := self._problem(day, today, found, untyped, gone):
            # By month, or a folder with no list would give a warning for each of its days.
            lead = tr(
                "{file}: no generation by type for days of {day:%Y-%m}", file=today.file, day=day
            )
            self._tell(context, day, today, lead, problem)
            return []
        kwh: dict[str, list[float]] = {kind: [] for kind in PLANT_KINDS}
        for plant, energy in today.kwh.items():
            kwh[_kind(found[plant])].append(energy)
        gwh = {kind: Decimal(f"{math.fsum(kwh[kind]):.3f}").scaleb(-6) for kind in kwh}
        if left_out:
            # A row with no date is met on every day, and told once.
            errors = tuple(row.error for row in today.faulty)
            context.doubt(self._told.setdefault(errors, left_out))
        for caveat in _caveats(today, found, untyped, gone):
            self._tell(context, day, today, tr("Generation by plant"), caveat)
        return [Generation(day, kind, gwh[kind], Source(today.file)) for kind in PLANT_KINDS]

    def _left_out(self, day: date, today: GeneratedDay, untyped: Energies) -> Text:
        """The warning for faulty rows too small to matter. Else the heaviest one's error."""
        weights = [self._weight(day, today, row) for row in today.faulty]
        kwh, total = math.fsum(weights), math.fsum(today.kwh.values())
        heaviest = today.faulty[weights.index(max(weights))].error
        if not small_rows.is_negligible(kwh + sum(untyped.values()), total):
            if not small_rows.is_negligible(max(weights), total):
                raise InputError(heaviest)
            raise InputError(
                "{error} With the other faulty rows and the plants of unknown type, it makes over "
                "{most} % of the generation of {day}.",
                error=heaviest,
                most=small_rows.most_pct(),
                day=day,
            )
        return tr(
            "Generation by plant: faulty values too small to matter are left out. On {day} they "
            "weigh up to {kwh} ({share} % of the total).[[ {errors}]]",
            day=day,
            kwh=Figure(kwh, 0, "kWh"),
            share=Figure(100 * kwh / total if total else 0, 4),
            errors=small_rows.listed([heaviest, *(row.error for row in today.faulty)]),
        )

    def _weight(self, day: date, today: GeneratedDay, row: FaultyRow) -> float:
        found = self.register.traits_of(row.plant, day, row.traits)
        peak = None
        if row.lacks_values:
            reach = DAY * small_rows.nearby_days()
            others = (other for other in days(day - reach, day + reach) if other != day)
            nearby = (self._peaks_on(today.tier, other) for other in others)
            peak = max((kwh[row.plant] for kwh in nearby if row.plant in kwh), default=None)
        return row.weight(found, today.kwh.get(row.plant, 0), peak)

    def _peaks_on(self, tier: Sequence[PlantTable], day: date) -> Energies:
        if (tier[0], day) not in self._peaks:
            parts = [cells for table in tier if day in table.days for cells in table.on(day)]
            self._peaks[tier[0], day] = peaks(latest(parts, day)[0]) if parts else {}
        return self._peaks[tier[0], day]

    def _tell(
        self, context: Context, day: date, today: GeneratedDay, lead: Text, remark: Remark
    ) -> None:
        """Once, with the plants' weights on the first day that is met."""
        key, what = (lead, remark.topic or remark.what), remark.what
        if key not in self._told:
            if remark.kwh:
                gwh = {plant: energy / 1e6 for plant, energy in remark.kwh.items()}
                total = math.fsum((remark.kwh | today.kwh).values()) / 1e6
                what = tr(
                    "{what} On {day}: {weights}.",
                    what=what,
                    day=day,
                    weights=weighed(gwh, "GWh", total),
                )
            self._told[key] = about(lead, what)
        context.doubt(self._told[key])

    def _on(self, day: date) -> GeneratedDay | None:
        if day not in self._days:
            self._days[day] = next(filter(None, (_read(tier, day) for tier in self.tiers)), None)
        return self._days[day]

    def _problem(
        self,
        day: date,
        today: GeneratedDay,
        found: dict[str, int],
        untyped: Energies,
        gone: Energies,
    ) -> Remark | None:
        total = sum(today.kwh.values())
        if not (self.register.resources or today.traits):
            return Remark(tr("nothing gives the plants' types. {advice}", advice=ADVICE))
        if today.lacks_hours:
            return Remark(
                tr("some hours have no plant at all, so the day is not whole. Download it again.")
            )
        if total > _MOST_GWH * 1e6:
            return Remark(
                tr(
                    "the plants add up to over {most:,} GWh. The values must be in kWh.",
                    most=_MOST_GWH,
                )
            )
        if not small_rows.is_negligible(sum(untyped.values()), total):
            what = tr(
                "the resource list lacks {names}. Add a list that has them.",
                names=listed_names(untyped),
            )
            return Remark(what, untyped, "untyped")
        if not (
            small_rows.is_negligible(sum(gone.values()), total) or self._have_left(day, today, gone)
        ):
            what = tr(
                "there are no rows for {names}, and a partial sum is not used.",
                names=listed_names(gone),
            )
            return Remark(what, gone, "gone")
        if today.traits:
            # Such a file may be older than any list, and is held only against itself.
            if not all(
                any(t & bit for t in found.values()) for bit in (traits.HYDRO, traits.THERMAL)
            ):
                return Remark(
                    tr("it has no hydro or no thermal plant, and a partial sum is not used.")
                )
        elif self._lacks_most_hydro(today):
            return Remark(
                tr("most of the listed hydro plants have no rows, and a partial sum is not used.")
            )
        return None

    @cached_property
    def _central_hydro(self) -> list[set[str]]:
        """Each plant's code and name, folded."""
        plants = {
            fold(r.code): {fold(r.code), fold(r.name)}
            for r in self.register.resources
            if r.code
            and r.is_operating
            and r.traits & (traits.HYDRO | traits.MINOR) == traits.HYDRO
        }
        return list(plants.values())

    def _lacks_most_hydro(self, today: GeneratedDay) -> bool:
        given = set(map(fold, today.kwh))
        return sum(map(given.isdisjoint, self._central_hydro)) > len(self._central_hydro) / 2

    def _vanished(self, day: date, today: GeneratedDay) -> Energies:
        """Plants with no row, at their last day's energy, where an idle plant would have one."""
        missing: Energies = {}
        earlier = list(filter(None, map(self._on, days(day - _LOOK_BACK, day - DAY))))
        # Empty cells on one day among several are a fault, and not the source's custom.
        if sum(before.is_sparse for before in earlier) >= min(len(earlier), 2):
            return {}
        for before in earlier:
            # Sources by name and by code cannot be held against each other.
            if before.is_by_name is today.is_by_name:
                missing |= {p: before.kwh[p] for p in before.kwh.keys() - today.kwh.keys()}
        return {plant: kwh for plant, kwh in missing.items() if kwh}

    def _have_left(self, day: date, today: GeneratedDay, gone: Energies) -> bool:
        """Whether newcomers have taken their place, or they are small and stay away."""
        earlier = [(d, past) for d in days(day - _LOOK_BACK, day - DAY) if (past := self._on(d))]
        with_them = [(d, past) for d, past in earlier if not gone.keys().isdisjoint(past.kwh)]
        new = today.kwh.keys() - set[str]().union(*(past.kwh for _, past in with_them))
        since_day, since = next(
            pair for pair in [*earlier, (day, today)] if pair[0] > with_them[-1][0]
        )
        unexplained = sum(gone.values()) - 2 * sum(since.kwh.get(plant, 0) for plant in new)
        if unexplained <= 0:
            return True
        week = [self._on(later) for later in days(since_day, since_day + _WEEK - DAY)]
        stay_away = all(later and gone.keys().isdisjoint(later.kwh) for later in week)
        return stay_away and unexplained <= sum(today.kwh.values()) * _MOST_RETIRING


def _kind(found: int) -> str:
    return _HYDRO if traits.is_hydro(found) else _THERMAL if traits.is_thermal(found) else _OTHER


def _caveats(
    today: GeneratedDay, found: dict[str, int], untyped: Energies, gone: Energies
) -> Iterable[Remark]:
    if today.is_sparse:
        yield Remark(tr("an empty hour, or a plant with no row, counts as no generation."))
    if untyped:
        what = tr(
            "plants that the list lacks, under {most} % of a day, count as {kind}.",
            most=small_rows.most_pct(),
            kind=_OTHER,
        )
        yield Remark(what, untyped)
    if gone:
        yield Remark(tr("plants whose rows stop are taken as renamed or retired."), gone)
    if assumed := {plant: today.kwh[plant] for plant in found if found[plant] == traits.THERMAL}:
        yield Remark(
            tr("thermal plants of unknown dispatch are taken as centrally dispatched."), assumed
        )
    if sum(today.kwh.values()) < _LEAST_GWH * 1e6:
        yield Remark(
            tr(
                "{file} adds up to less than {least} GWh a day. Is it in kWh?",
                file=today.file,
                least=_LEAST_GWH,
            )
        )


def _read(tier: Sequence[PlantTable], day: date) -> GeneratedDay | None:
    holding = [table for table in tier if day in table.days]
    parts = [cells for table in holding for cells in table.on(day)]
    unplaced = [row for table in holding for row in table.unplaced_on(day)]
    if not parts:
        if not any(row.size or row.lacks_values for row in unplaced):
            return None
        file = holding[0].found.file.name
        return GeneratedDay({}, {}, False, True, holding[0].shape.by_fuel, file, unplaced, tier)
    for table in tier:
        table.release_unless_near(day)
    cells, faults = latest(parts, day)
    kwh = by_plant(cells)
    typed = cells.take(np.flatnonzero(cells.traits))
    own = dict(zip(typed.plant.tolist(), typed.traits.tolist(), strict=True))
    filled = ~np.isnan(cells.value)
    shape = holding[0].shape
    hours = 24 if shape.is_hourly else 1
    # A plant with no figure for the whole day is as one with no row.
    stated = set(cells.plant[filled].tolist())
    return GeneratedDay(
        kwh if shape.is_hourly else {cells.names[n]: kwh[cells.names[n]] for n in sorted(stated)},
        {cells.names[plant]: bits for plant, bits in own.items()},
        not filled.all() or len(filled) + len(unplaced) < hours * len(kwh),
        len(np.unique(cells.hour[filled])) < hours,
        shape.by_fuel,
        cells.file,
        [*faults, *unplaced],
        tier,
    )

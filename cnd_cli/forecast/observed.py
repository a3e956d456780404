"""What was measured: the reservoir's last state, and each day's generation by kind."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache, partial
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, GENERATION, VOLUME_GWH
from cnd_cli.core.catalogue.xm import PLANT_KINDS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import total
from cnd_cli.core.names import fold
from cnd_cli.core.old_releases import repeats_release_before
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily, Extract, Source
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text

_HYDRO, _THERMAL = ("hidr", "hydr"), ("term", "therm")
# Spilling reservoirs read a little over 100 %. Beyond this, one of the two series is wrong.
_OVERFULL = Decimal("1.1")


@dataclass(frozen=True)
class ReservoirState:
    """The last known volume, at the end of `day`, and the capacity that goes with it."""

    day: date
    volume_gwh: Decimal
    capacity_gwh: Decimal
    volume_source: Source
    capacity_source: Source
    warnings: tuple[Text, ...] = ()

    def pct(self, volume_gwh: Decimal) -> Decimal:
        return volume_gwh * 100 / self.capacity_gwh

    def gwh(self, level_pct: Decimal) -> Decimal:
        return level_pct * self.capacity_gwh / 100

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "volume_gwh": self.volume_gwh,
            "capacity_gwh": self.capacity_gwh,
            "volume_pct": self.pct(self.volume_gwh),
        }


def latest(data: Dataset, series: Extract[Daily], until: date) -> Daily | None:
    day = data.last_day(series, until)
    return data.one(series, day) if day else None


def daily_values(
    data: Dataset, series: Extract[Daily], first: date, last: date
) -> dict[date, Decimal]:
    return {row.day: row.value for row in data.between(series, first, last)}


def last_reservoir(data: Dataset, rules: Rules, day: date) -> ReservoirState:
    """Where a balance dated `day` starts."""
    volume = latest(data, VOLUME_GWH, day - DAY)
    oldest = day - timedelta(days=rules.integer("thermal.oldest_volume_days", day))
    if volume is None or volume.day < oldest:
        found = tr("The last is of {day}.", day=volume.day) if volume else tr("There is none.")
        raise MissingDataError(
            "A balance dated {day} needs a volume[[ (VoluUtilDiarEner)]] from {oldest} to {eve}. "
            "{found}[[ Add the latest days, or give another --date.]]",
            day=day,
            oldest=oldest,
            eve=day - DAY,
            found=found,
        )
    capacity = latest(data, CAPACITY_GWH, volume.day)
    if capacity is None:
        raise MissingDataError(
            "There is no useful capacity[[ (CapaUtilDiarEner)]] for {day} or before.[[ Add it.]]",
            day=volume.day,
        )
    if volume.value > capacity.value * _OVERFULL:
        raise InputError(
            "{source}: the volume of {day} is {volume} GWh, far above the capacity of {capacity} "
            "GWh[[ ({other}). Check both units.|.]]",
            source=volume.source,
            day=volume.day,
            volume=Figure(volume.value),
            capacity=Figure(capacity.value),
            other=capacity.source,
        )
    warnings = []
    if volume.day < day - DAY:
        warnings.append(
            tr("The balance starts from the volume of {day}, the last one known.", day=volume.day)
        )
    if capacity.day < volume.day:
        warnings.append(
            tr(
                "[[CapaUtilDiarEner|The useful capacity]] lacks {day}: the balance uses that of "
                "{earlier}.",
                day=volume.day,
                earlier=capacity.day,
            )
        )
    return ReservoirState(
        volume.day, volume.value, capacity.value, volume.source, capacity.source, tuple(warnings)
    )


@dataclass(frozen=True)
class RealGeneration:
    """GWh by day. A day is in a sum only if it has every type that makes that sum up."""

    hydro_gwh: dict[date, Decimal]
    thermal_gwh: dict[date, Decimal]
    other_gwh: dict[date, Decimal]
    total_gwh: dict[date, Decimal]


def _whole_sums(
    by_day: Mapping[date, Mapping[str, Decimal]], expects_all: bool
) -> list[dict[date, Decimal]]:
    """Hydro, thermal, other and total. A type is expected if most of these days have it."""
    counts = Counter(kind for energies in by_day.values() for kind in energies)
    kinds = set(counts)
    expected = {kind for kind, n in counts.items() if expects_all or n * 2 > len(by_day)}
    hydro = {kind for kind in kinds if kind.startswith(_HYDRO)}
    thermal = {kind for kind in kinds if kind.startswith(_THERMAL)}
    # A day that lacks an expected type and has a strange one has likely misspelt it.
    sound = {d: e for d, e in by_day.items() if expected <= e.keys() or e.keys() <= expected}
    # The types that each sum adds, and the groups of which a day needs at least one.
    parts: list[tuple[set[str], list[set[str]]]] = [
        (hydro, [hydro]),
        (thermal, [thermal]),
        (kinds - hydro - thermal, []),
        (kinds, [hydro, thermal]),
    ]
    sums: list[dict[date, Decimal]] = []
    # Most days have the same types.
    having: dict[frozenset[str], list[date]] = {}
    for day, energies in sound.items():
        having.setdefault(frozenset(energies), []).append(day)
    for wanted, needed in parts:
        sums.append({})
        for present, dates in having.items():
            if wanted & expected <= present and all(group & present for group in needed):
                summed = sorted(wanted & present)
                sums[-1] |= {day: total(map(sound[day].__getitem__, summed)) for day in dates}
    return sums


def real_generation(
    data: Dataset, first: date, last: date, rules: Rules | None = None
) -> RealGeneration:
    """The span's `generacion`. Days summed from XM's plants are whole, in types of their own."""
    by_day: dict[date, dict[str, Decimal]] = {}
    for row in data.between(GENERATION, first, last):
        by_day.setdefault(row.day, {})[fold(row.kind)] = row.energy_gwh
    plant_kinds = set(map(fold, PLANT_KINDS))
    summed = {day: kinds for day, kinds in by_day.items() if kinds.keys() == plant_kinds}
    typed = {day: kinds for day, kinds in by_day.items() if not kinds.keys() <= plant_kinds}
    # A day with only some of those types is judged with the user's days, if there are any.
    partial = {day: kinds for day, kinds in by_day.items() if kinds.keys() < plant_kinds}
    groups = (typed | partial, summed) if typed else (summed | partial, {})
    expects_all = rules is not None and repeats_release_before(rules, "0.3")
    pairs = zip(*(_whole_sums(group, expects_all) for group in groups), strict=True)
    return RealGeneration(*(dict(sorted((one | other).items())) for one, other in pairs))


# `real_generation` of a first and a last day.
GenerationOf = Callable[[date, date], RealGeneration]


def generation_before(data: Dataset, rules: Rules, day: date) -> GenerationOf:
    """For the forecasts of one proposal, which then sum each span once."""
    return cache(partial(real_generation, data.as_of(day), rules=rules))

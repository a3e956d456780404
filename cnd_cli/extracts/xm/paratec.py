"""PARATEC's reservoirs: factors for `cadenas`, the NEP for `embalses`, and `niveles`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from cnd_cli.core.catalogue.market import CHAINS, RESERVOIRS, ChainPlant, Reservoir
from cnd_cli.core.catalogue.study import OPERATING_LEVELS, OperatingLevels
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, VOLUME_GWH, ThermalPlant
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Kind, Source
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, Reading, Supply
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.xm import waters
from cnd_cli.extracts.xm.names import listed_names
from cnd_cli.extracts.xm.plants import layouts as plants
from cnd_cli.extracts.xm.plants.resource_list import Register
from cnd_cli.extracts.xm.plants.traits import is_hydro
from cnd_cli.extracts.xm.system.sums import SeriesPart, parts_by_day
from cnd_cli.translation.messages import joined, place, tr
from cnd_cli.translation.text import quoted

_ENVELOPE = re.compile(r'"header"\s*:\s*\{[^{}]*"code"')
_NAME = Column("reservoir", Kind.TEXT)
_FACTOR = Column("convertionFactor", Kind.NUMBER, "GWh/Mm3", blank=Blank.NONE, high=100)
_USEFUL = replace(_FACTOR, header="usefulVolumeGWh", unit="GWh", high=100_000)
_SHARE = Column("", Kind.NUMBER, tr("(the NEP as a fraction)").en, high=1)

MONTHS = "january february march april may june july august september october november december"
_VOLUME = Column("", Kind.NUMBER, "Mm3", blank=Blank.NONE, high=100_000)
_Months = list[Decimal | None]


def operating_levels(
    file: DataFile, name: str, item: dict[str, Any], nep: tuple[Decimal, ...] | None, source: Source
) -> Iterator[OperatingLevels]:
    """Of one reservoir. PARATEC lacks the operating minima, so the alert level is the NEP."""
    lowest, highest = (_curve_pct(file, item, word, source) for word in ("minima", "maxima"))
    alert: _Months = [share * 100 for share in nep] if nep else [None] * 12
    for month, levels in enumerate(zip(lowest, alert, highest, strict=True), 1):
        if levels != (None, None, None):
            yield OperatingLevels(name, month, *levels, source)


def _curve_pct(file: DataFile, item: dict[str, Any], word: str, source: Source) -> _Months:
    """A guide curve is in Mm³, and counts the water under the useful range too."""

    def read(entry: dict[str, Any], *headers: str) -> _Months:
        table = replace(TypedTable.of_objects(file.origin, [entry]), lines=[source.line])
        return [value for (value,) in table.read(*(replace(_VOLUME, header=h) for h in headers))]

    curves = item.get("operatingCurve")
    for curve in curves if isinstance(curves, list) else ():
        if isinstance(curve, dict) and fold(str(curve.get("operatingCurveName"))).endswith(word):
            bottom, useful = read(item, "minTechnicalVolume", "usefulVolume")
            if bottom is None or not useful:
                raise InputError(
                    "{where}: {name} has a guide curve, but no minTechnicalVolume or "
                    "usefulVolume. Download it again.",
                    where=place(file.name, source.line),
                    name=quoted(item.get("reservoir")),
                )
            return [
                None
                if mm3 is None
                else round(min(max(mm3 - bottom, Decimal(0)) / useful, Decimal(1)) * 100, 2)
                for mm3 in read(curve, *MONTHS.split())
            ]
    return [None] * 12


class Declared(NamedTuple):
    # Of the whole chain below the reservoir, and not of its own plant alone.
    factor_gwh_mm3: Decimal | None
    useful_gwh: Decimal | None
    # Fractions of the useful volume, January first.
    nep: tuple[Decimal, ...] | None
    source: Source
    # All that PARATEC says of it.
    item: dict[str, Any]


@dataclass(frozen=True)
class ReservoirInfo:
    file: DataFile

    @cached_property
    def reservoirs(self) -> dict[str, Declared]:
        payload = self.file.json()
        items = payload.get("data") if isinstance(payload, dict) else payload
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise InputError(
                "{file}: `data` is not a list. Download it again.", file=self.file.name
            )
        table = TypedTable.of_objects(self.file.origin, items)
        named = waters.roster(are_reservoirs=True).name
        rows = zip(*table.read(_NAME, _FACTOR, _USEFUL), items, table.sources(), strict=True)
        return {
            named(name): Declared(factor, useful, _nep(self.file, item, source), source, item)
            for name, factor, useful, item, source in rows
        }


def _nep(file: DataFile, item: dict[str, Any], source: Source) -> tuple[Decimal, ...] | None:
    levels = item.get("probabilisticLevelList")
    for level in levels if isinstance(levels, list) else ():
        if isinstance(level, dict) and level.get("variableName") == "NEP":
            table = replace(TypedTable.of_objects(file.origin, [level]), lines=[source.line])
            shares = (replace(_SHARE, header=month) for month in MONTHS.split())
            return tuple(share for (share,) in table.read(*shares))
    return None


def recognise(file: DataFile) -> Reading | None:
    if file.kind != "json":
        return None
    if '"reservoir"' in file.head and '"usefulVolume' in file.head:
        label = tr("PARATEC's reservoirs: factors for cadenas, the NEP for embalses, and niveles")
        return Reading(label, [_CHAINS, _LEVELS, _OPERATING_LEVELS], [ReservoirInfo(file)])
    return Reading(tr("a PARATEC report")) if _ENVELOPE.search(file.head) else None


def _declared(context: Context) -> tuple[str, dict[str, Declared]]:
    *older, newest = context.pieces(ReservoirInfo)
    if older:
        context.doubt(
            "{file}: of PARATEC's files, only this, last by name, is used.",
            file=newest.file.name,
        )
    return newest.file.name, newest.reservoirs


def chain_factors(context: Context) -> dict[str, tuple[Decimal, Source]]:
    """By resource, in GWh/Mm³: that of all the plants from its reservoir to the sea."""
    _, declared = _declared(context)
    return {
        basin.resource: (factor, found.source)
        for basin in waters.basins()
        for name in basin.reservoirs
        if (found := declared.get(name)) and (factor := found.factor_gwh_mm3)
    }


def all_levels(context: Context) -> list[OperatingLevels]:
    """Of groups and their members alike."""
    file = context.pieces(ReservoirInfo)[-1].file
    return [
        row
        for name, found in _declared(context)[1].items()
        for row in operating_levels(file, name, found.item, found.nep, found.source)
    ]


def _chains(context: Context) -> list[ChainPlant]:
    """A resource's own factor is its reservoir's, less that of the next one down the river."""
    if context.direct(CHAINS):
        return []
    file, heads = _declared(context)[0], chain_factors(context)
    below = {basin.resource: basin.downstream for basin in waters.basins()}

    def is_sound(resource: str) -> bool:
        following = below[resource]
        return following is None or (
            following in heads and heads[following][0] < heads[resource][0] and is_sound(following)
        )

    def row(resource: str) -> ChainPlant:
        (factor, source), following = heads[resource], below[resource]
        own = factor - (heads[following][0] if following else 0)
        return ChainPlant(resource, resource, own, None, following, True, source=source)

    context.doubt(
        "{file}: with no cadenas file, conversion factors are worked out from it. {caveat} "
        "Supply cadenas to use your own.",
        file=file,
        caveat=waters.BASINS_CAVEAT,
    )
    if unsound := [resource for resource in heads if not is_sound(resource)]:
        context.doubt(
            "{file}: it cannot give the own factor of {names}, for lack of the plant "
            "downstream. Supply cadenas to have it.",
            file=file,
            names=listed_names(unsound),
        )
    return [row(resource) for resource in heads if resource not in unsound]


def _levels(context: Context) -> list[Reservoir]:
    """Each reservoir's volume, with the month's NEP and its resource's capacity."""
    from cnd_cli.extracts.xm.plants.capacity import capacities

    volumes = parts_by_day(context, VOLUME_GWH)[0]
    if not volumes or context.direct(RESERVOIRS):
        return []
    file, declared = _declared(context)
    useful = parts_by_day(context, CAPACITY_GWH)[0]
    hydro: dict[str, list[ThermalPlant]] = {}
    for plant in capacities(context, plants.capacity_tables(context), Register(context), is_hydro):
        hydro.setdefault(fold(plant.resource), []).append(plant)
    rows = [
        row
        for day, parts in volumes.items()
        for row in _day_levels(day, parts, useful.get(day, {}), declared, hydro)
    ]
    left_out = {basin.resource for basin in waters.basins()} - {row.resource for row in rows}
    warning = tr(
        "{file}: with no embalses file, levels are XM's volumes by reservoir and today's NEP, not "
        "those that the agents declared. {caveat}",
        file=file,
        caveat=waters.BASINS_CAVEAT,
    )
    lacking = tr(
        "Left out for lack of a volume, NEP or CEN: {names}.", names=listed_names(left_out)
    )
    context.doubt(joined((warning, lacking if left_out else None)))
    return rows


def _day_levels(
    day: date,
    volumes: dict[str, SeriesPart],
    useful: dict[str, SeriesPart],
    declared: dict[str, Declared],
    hydro: dict[str, list[ThermalPlant]],
) -> Iterator[Reservoir]:
    counted = waters.roster(are_reservoirs=True).without_overlap(volumes)
    for basin in waters.basins():
        names = [name for name, members in counted.items() if members[0] in basin.reservoirs]
        neps = [_nep_gwh(day, declared.get(name), useful.get(name)) for name in names]
        rated = [
            plant.cen_mw
            for plant in hydro.get(fold(basin.resource), ())
            if (plant.first_day or day) <= day <= (plant.last_day or day) and plant.cen_mw
        ]
        is_whole = {member for name in names for member in counted[name]} == set(basin.reservoirs)
        if is_whole and rated and None not in neps:
            volume_gwh = sum((volumes[name].value_gwh for name in names), Decimal(0))
            nep_gwh = sum(filter(None, neps), Decimal(0))
            level = (day, basin.resource, volume_gwh, nep_gwh, rated[0], True)
            yield Reservoir(*level, at_chain_factor=True, source=volumes[names[0]].source)


def _nep_gwh(day: date, declared: Declared | None, useful: SeriesPart | None) -> Decimal | None:
    if declared is None or declared.nep is None:
        return None
    useful_gwh = useful.value_gwh if useful else declared.useful_gwh
    return None if useful_gwh is None else declared.nep[day.month - 1] * useful_gwh


_CHAINS = Supply(CHAINS, _chains, derived=True)
_LEVELS = Supply(RESERVOIRS, _levels, derived=True)
_OPERATING_LEVELS = Supply(OPERATING_LEVELS, all_levels, derived=True)

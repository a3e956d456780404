"""Recognises XM's tables by plant. numpy and the joins wait until a rule needs their rows."""

import re
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from cnd_cli.core.catalogue.weekly import GENERATION, THERMAL_PLANTS, Generation, ThermalPlant
from cnd_cli.core.text import fold
from cnd_cli.extracts.layout import Context, DailySupply, Reading, Supply
from cnd_cli.extracts.xm.download import Download
from cnd_cli.extracts.xm.pieces import pieces
from cnd_cli.extracts.xm.plants import columns, resource_list
from cnd_cli.extracts.xm.plants.columns import Shape
from cnd_cli.extracts.xm.plants.resource_list import ResourceList

if TYPE_CHECKING:
    from cnd_cli.extracts.xm.plants.generation import Fleet
    from cnd_cli.extracts.xm.plants.values import PlantTable

_GENERATION_NAMES = ("Gene", "GeneracionReal", "Generacion", "055A4D", "GReal")
_NOT_REAL = re.compile("idea|prog|segur|merito|dispo")
_GENERATION_LABELS = (
    (columns.SINERGOX_HOURS, "hourly generation by plant, from Sinergox"),
    (columns.SIMEM_HOURS, "hourly generation by plant, from SIMEM"),
    (columns.SIMEM_DAYS, "estimated daily generation by plant, from SIMEM"),
)


@dataclass(frozen=True)
class _ByPlant:
    found: Download
    shape: Shape

    @cached_property
    def table(self) -> "PlantTable":
        from cnd_cli.extracts.xm.plants.values import PlantTable

        return PlantTable(self.found, self.shape)


@dataclass(frozen=True)
class Generated(_ByPlant):
    # Where two kinds of file hold one day, the lower tier serves it.
    tier: tuple[bool, bool, int]

    def days(self, context: Context) -> list[date]:
        return sorted(self.table.days)


class Capacities(_ByPlant):
    pass


def generation(found: Download) -> Reading | None:
    for place, (shape, label) in enumerate(_GENERATION_LABELS):
        if shape.fits(found.header) and _is_generation(found, shape):
            piece = Generated(found, shape, (not shape.is_hourly, found.is_stored, place))
            supply = DailySupply(GENERATION, piece.days, _generation, derived=True)
            return Reading(label, [supply], [piece])
    return None


def _is_generation(found: Download, shape: Shape) -> bool:
    """Availability, offers and ideal generation come in the very same columns."""
    if shape is columns.SIMEM_DAYS:
        return True
    if found.header.has("CodigoVariable"):
        return any(map(columns.is_real_generation, set(re.findall(r"\w+", found.sample)))) or bool(
            found.named(["055A4D"])
        )
    if not found.named(_GENERATION_NAMES) or _NOT_REAL.search(fold(found.file.path.stem)):
        return False
    is_text = found.file.kind != "parquet"
    return not (is_text and "Sistema" in found.sample and "Recurso" not in found.sample)


_FLEETS: "WeakKeyDictionary[Any, Fleet]" = WeakKeyDictionary()


def _generation(context: Context, day: date) -> list[Generation]:
    from cnd_cli.extracts.xm.plants.generation import Fleet

    folder = context.data.provider
    if folder not in _FLEETS:
        files = pieces(context, Generated)
        tiers = [
            [f.table for f in files if f.tier == tier] for tier in sorted({f.tier for f in files})
        ]
        _FLEETS[folder] = Fleet(tiers, resource_list.by_code_or_name(resource_list.listed(context)))
    return _FLEETS[folder].generation(context, day)


def capacity(found: Download) -> Reading | None:
    lent: list[object]
    if columns.WORKBOOK_CAPACITY.fits(found.header):
        lent = [Capacities(found, columns.WORKBOOK_CAPACITY)]
        lent += [ResourceList(found)] * found.header.has(resource_list.TYPE.names)
    elif columns.SINERGOX_CAPACITY.fits(found.header) and found.named(["CapEfecNeta"]):
        lent = [Capacities(found, columns.SINERGOX_CAPACITY)]
    else:
        return None
    return Reading("net effective capacity by plant, in kW", [_THERMAL_PLANTS], lent)


def listing(found: Download) -> Reading | None:
    if not found.header.has(
        resource_list.CODE.names, resource_list.NAME.names, resource_list.TYPE.names
    ):
        return None
    supplies = [_THERMAL_PLANTS] * found.header.has(resource_list.CEN.names)
    label = "the resource list, which gives each plant's type to the files by plant"
    return Reading(label, supplies, [ResourceList(found)])


def _thermal_plants(context: Context) -> list[ThermalPlant]:
    from cnd_cli.extracts.xm.plants.capacity import thermal_plants

    return thermal_plants(context, capacity_tables(context))


def capacity_tables(context: Context) -> "list[PlantTable]":
    return [piece.table for piece in pieces(context, Capacities)]


_THERMAL_PLANTS = Supply(THERMAL_PLANTS, _thermal_plants, derived=True)

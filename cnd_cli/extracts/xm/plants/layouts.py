"""Recognises XM's tables by plant. numpy and the joins wait until a rule needs their rows."""

import re
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from cnd_cli.core.catalogue.weekly import GENERATION, THERMAL_PLANTS, Generation, ThermalPlant
from cnd_cli.core.names import fold
from cnd_cli.extracts.layout import Context, DailySupply, Reading, Supply
from cnd_cli.extracts.xm.plants import columns
from cnd_cli.extracts.xm.plants.columns import Shape
from cnd_cli.extracts.xm.plants.resource_list import CEN, CODE, NAME, Register, ResourceList
from cnd_cli.extracts.xm.plants.traits import TYPE
from cnd_cli.extracts.xm.table import XmTable
from cnd_cli.translation.messages import tr

if TYPE_CHECKING:
    from cnd_cli.extracts.xm.plants.generation import GenerationFiles
    from cnd_cli.extracts.xm.plants.values import PlantTable

_GENERATION_NAMES = ("Gene", "GeneracionReal", "Generacion", "055A4D", "GReal")
_NOT_REAL = re.compile("idea|prog|segur|merito|dispo|despacho|precio|reconc|desvia|consumo|emisi")
_GENERATION_LABELS = (
    (columns.SINERGOX_HOURS, tr("hourly generation by plant, from Sinergox")),
    (columns.WORKBOOK_HOURS, tr("hourly generation by plant and fuel, from Sinergox")),
    (columns.SIMEM_HOURS, tr("hourly generation by plant, from SIMEM")),
    (columns.SIMEM_DAYS, tr("estimated daily generation by plant, from SIMEM")),
)
_CAPACITY_SHAPES = (
    columns.WORKBOOK_CAPACITY,
    columns.TITLED_CAPACITY,
    columns.SIMEM_CAPACITY,
    columns.SINERGOX_CAPACITY,
)


@dataclass(frozen=True)
class _ByPlant:
    found: XmTable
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


def generation(found: XmTable) -> Reading | None:
    for place, (shape, label) in enumerate(_GENERATION_LABELS):
        if shape.fits(found.header) and _is_generation(found, shape):
            piece = Generated(found, shape, (not shape.is_hourly, found.is_stored, place))
            supply = DailySupply(GENERATION, piece.days, _generation, derived=True)
            return Reading(label, [supply], [piece])
    return None


def _is_generation(found: XmTable, shape: Shape) -> bool:
    """Availability, offers and ideal generation come in the very same columns."""
    if shape is columns.SIMEM_DAYS:
        return True
    if shape is columns.WORKBOOK_HOURS:
        # A download keeps its title when the file is renamed.
        title = fold(found.header.title)
        is_named = found.named(_GENERATION_NAMES) or re.match("(hist.?rico)?generaci", title)
        words = title + fold(found.file.path.stem)
        return bool(is_named) and not _NOT_REAL.search(words) and not re.search("[mg]wh", words)
    if found.header.has("CodigoVariable"):
        return any(map(columns.is_real_generation, set(re.findall(r"\w+", found.sample)))) or bool(
            found.named(["055A4D"])
        )
    if not found.named(_GENERATION_NAMES) or _NOT_REAL.search(fold(found.file.path.stem)):
        return False
    is_text = found.file.kind != "parquet"
    return not (is_text and "Sistema" in found.sample and "Recurso" not in found.sample)


_FLEETS: "WeakKeyDictionary[Any, GenerationFiles]" = WeakKeyDictionary()


def _generation(context: Context, day: date) -> list[Generation]:
    from cnd_cli.extracts.xm.plants.generation import GenerationFiles

    folder = context.data.provider
    if folder not in _FLEETS:
        files = context.pieces(Generated)
        tiers = [
            [f.table for f in files if f.tier == tier] for tier in sorted({f.tier for f in files})
        ]
        _FLEETS[folder] = GenerationFiles(tiers, Register(context))
    return _FLEETS[folder].generation(context, day)


def capacity(found: XmTable) -> Reading | None:
    shape = next((s for s in _CAPACITY_SHAPES if s.fits(found.header) and _is_cen(found, s)), None)
    if shape is None:
        return None
    lent: list[object] = [Capacities(found, shape)]
    lent += [ResourceList(found)] * found.header.has(TYPE.names)
    return Reading(tr("net effective capacity by plant, in kW"), [_THERMAL_PLANTS], lent)


def _is_cen(found: XmTable, shape: Shape) -> bool:
    if shape is columns.SINERGOX_CAPACITY:
        return bool(found.named(["CapEfecNeta"]))
    if shape is columns.TITLED_CAPACITY:
        return "kw" in fold(found.header.title + found.file.path.stem)
    return not found.header.has("CodigoUnidadGeneracion")


def resource_list(found: XmTable) -> Reading | None:
    """A table of values may name and type its plants too, and is no list for that."""
    header = found.header
    if not header.has(CODE.names, NAME.names, TYPE.names) or header.has(("0", "Valor")):
        return None
    label = tr("the resource list, which gives each plant's type to the files by plant")
    return Reading(label, [_THERMAL_PLANTS] * header.has(CEN.names), [ResourceList(found)])


def _thermal_plants(context: Context) -> list[ThermalPlant]:
    from cnd_cli.extracts.xm.plants.capacity import thermal_plants

    return thermal_plants(context, capacity_tables(context))


def capacity_tables(context: Context) -> "list[PlantTable]":
    return [piece.table for piece in context.pieces(Capacities)]


_THERMAL_PLANTS = Supply(THERMAL_PLANTS, _thermal_plants, derived=True)

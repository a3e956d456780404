"""Extracts that only the energy study reads."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.weekly import FECHA, RECURSO, THERMAL_PLANTS
from cnd_cli.core.schema import Blank, Column, Extract, Kind, Source
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_FOLDER = "estudio"
_EMBALSE = Column("Embalse", Kind.TEXT)
_RIO = Column("Rio", Kind.TEXT)
_PLANTA = Column("Planta", Kind.TEXT, meaning=tr("the first Planta of cadenas to take its water"))
_MES = Column("Mes", Kind.INTEGER, meaning=tr("1 is January"), low=1, high=12)
_CAUDAL = Column("Caudal_m3s", Kind.NUMBER, "m3/s", "", Blank.GAP, high=50_000)


class FuelPrice(NamedTuple):
    """It holds from `first_day` until the fuel's next row."""

    fuel: str
    first_day: date
    price_cop_mbtu: Decimal
    max_gbtu_day: Decimal | None
    source: Source


FUELS = Extract(
    "combustibles",
    tr("Each fuel's price and daily limit, from a day until that fuel's next row"),
    FuelPrice,
    (
        Column("Combustible", Kind.TEXT),
        Column("Desde", Kind.DATE, meaning=tr("first day")),
        # The bounds shut out a price in dollars, and settle what 15.000 means.
        Column("Precio_COP_MBTU", Kind.NUMBER, "COP/MBTU", low=100, high=10_000_000, zero_ok=True),
        Column(
            "Maximo_GBTU_dia",
            Kind.NUMBER,
            "GBTU",
            tr("a day, for all its plants; empty is no limit"),
            Blank.NONE,
            high=100_000,
        ),
    ),
    key=("fuel", "first_day"),
    folder=_FOLDER,
    example=("GAS,2026-04-01,53600,450", "CARBON,2026-04-01,13900,"),
)


class Reserve(NamedTuple):
    day: date
    reservoir: str
    plant: str
    volume_gwh: Decimal
    capacity_gwh: Decimal
    source: Source


RESERVES = Extract(
    "reservas",
    tr("Each reservoir's useful volume and capacity, counted through every plant down the river"),
    Reserve,
    (
        FECHA,
        _EMBALSE,
        _PLANTA,
        Column("Volumen_GWh", Kind.NUMBER, "GWh", high=100_000),
        Column("Capacidad_GWh", Kind.NUMBER, "GWh", high=100_000),
    ),
    key=("day", "reservoir"),
    observed=True,
    folder=_FOLDER,
    example=("2026-07-19,LAGO ALTO,CASA ALTA,1450.5,2100",),
)


class OperatingLevels(NamedTuple):
    reservoir: str
    month: int
    # None is no such level.
    min_pct: Decimal | None
    alert_pct: Decimal | None
    max_pct: Decimal | None
    source: Source


def _pct(header: str, meaning: Text) -> Column:
    return Column(header, Kind.NUMBER, "%", meaning, Blank.NONE, high=100)


OPERATING_LEVELS = Extract(
    "niveles",
    tr("Each reservoir's levels by month, as shares of its useful capacity. Optional"),
    OperatingLevels,
    (
        _EMBALSE,
        _MES,
        _pct("Minimo_pct", tr("the lower operating minimum")),
        _pct("Alerta_pct", tr("the higher of the NEP and the upper operating minimum")),
        _pct("Maximo_pct", tr("above it, water is spilled")),
    ),
    key=("reservoir", "month"),
    folder=_FOLDER,
    example=("LAGO ALTO,1,10,35,100",),
    one_of=("Minimo_pct", "Alerta_pct", "Maximo_pct"),
)


class River(NamedTuple):
    river: str
    plant: str
    # An older series of `caudales` that held this river, and lends it its history.
    part_of: str | None
    source: Source


RIVERS = Extract(
    "rios",
    tr("The plant that each river reaches"),
    River,
    (
        _RIO,
        _PLANTA,
        Column("Parte_De", Kind.TEXT, "", tr("an older series that held this river"), Blank.NONE),
    ),
    key=("river",),
    folder=_FOLDER,
    example=("RIO CLARO,CASA ALTA,", "RIO CLARO BAJO,CASA BAJA,RIO CLARO"),
)


class RiverFlow(NamedTuple):
    day: date
    river: str
    flow_m3s: Decimal
    source: Source


FLOWS = Extract(
    "caudales",
    tr("The history of each river's daily flow. It may have gaps, and a river may start late"),
    RiverFlow,
    (FECHA, _RIO, _CAUDAL),
    key=("day", "river"),
    observed=True,
    folder=_FOLDER,
    example=("2026-07-19,RIO CLARO,84.2",),
    has_small_parts=True,
)


class MeanFlow(NamedTuple):
    river: str
    month: int
    flow_m3s: Decimal
    source: Source


MEAN_FLOWS = Extract(
    "caudales_medios",
    tr("Each river's mean flow by month. Without it, the means of caudales are used"),
    MeanFlow,
    (_RIO, _MES, _CAUDAL),
    key=("river", "month"),
    folder=_FOLDER,
    example=("RIO CLARO,1,52.6",),
)


class PlantDetails(NamedTuple):
    resource: str
    fuel: str | None
    heat_rate_mbtu_mwh: Decimal | None
    other_cop_kwh: Decimal | None
    icp_pct: Decimal | None
    min_mw: Decimal | None
    cen_mw: Decimal | None
    source: Source


# After `termicas` in the catalogue, which so keeps any file that could be either.
PLANT_DETAILS = Extract(
    "plantas_estudio",
    tr(
        "Each thermal plant's fuel and heat rate, for the energy study alone. Any other cell "
        "that you fill takes the place of XM's figure, for a hydro resource too"
    ),
    PlantDetails,
    (
        RECURSO,
        *(replace(c, added=False, is_cost=False) for c in THERMAL_PLANTS.columns if c.added),
        Column("CEN_MW", Kind.NUMBER, "MW", tr("0 leaves a plant out"), Blank.NONE, high=30_000),
    ),
    key=("resource",),
    folder=_FOLDER,
    example=("TERMO UNO,GAS,8.2,,,,", "HIDRO UNO,,,,4.5,,1200"),
    one_of=("HeatRate_MBTU_MWh", "Otros_COP_kWh", "ICP_pct", "Minimo_MW", "CEN_MW"),
)

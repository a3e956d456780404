"""Extracts of the weekly evaluation."""

from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.schema import (
    NO_SOURCE,
    Blank,
    Column,
    Daily,
    Extract,
    Kind,
    Source,
    added_number,
    source_last,
)
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

FECHA = Column("Fecha", Kind.DATE, aliases=("Date", "Dia"))
PERIODO = Column("Periodo", Kind.INTEGER, meaning=tr("1 is 00:00-01:00"), low=1, high=24)
RECURSO = Column("Recurso", Kind.TEXT)
ICP = added_number("ICP_pct", "%", tr("short-term unavailability"), 100)


def _system_series(name: str, meaning: Text, value: Column, example: str) -> Extract[Daily]:
    # The month's scarcity price is known beforehand; the energy series are observed.
    observed = value.unit == "kWh"
    return Extract(
        name,
        meaning,
        Daily,
        (Column("Date", Kind.DATE, aliases=("Fecha",)), value),
        key=("day",),
        observed=observed,
        daily=observed,
        by_name=True,
        example=(f"Sistema,{example},2026-07-19",),
    )


def _kwh(low: float, high: float, zero_ok: bool = False) -> Column:
    """The bounds are wide for the SIN, yet shut out the same figure in GWh or Wh."""
    return Column(
        "Value", Kind.NUMBER, "kWh", "", Blank.GAP, low, high, zero_ok, -6, (), ("Valor",)
    )


_PRICE = Column("Value", Kind.NUMBER, "COP/kWh", "", Blank.GAP, 10, 20_000, aliases=("Valor",))

VOLUME_GWH = _system_series("VoluUtilDiarEner", tr("Useful volume"), _kwh(1e6, 5e11), "13500000000")
CAPACITY_GWH = _system_series(
    "CapaUtilDiarEner", tr("Useful capacity"), _kwh(5e7, 5e11), "17000000000"
)
INFLOWS_GWH = _system_series("AporEner", tr("Inflows"), _kwh(1e6, 1e10, zero_ok=True), "190000000")
MEAN_INFLOWS_GWH = _system_series(
    "AporEnerMediHist", tr("Historical mean inflows"), _kwh(1e6, 1e10), "250000000"
)
DEMAND_GWH = _system_series("DemaSIN", tr("System demand"), _kwh(1e6, 1e10), "230000000")
ACTIVATION_PRICE_COP_KWH = _system_series(
    "PrecEscaAct", tr("Scarcity activation price, one value a month"), _PRICE, "930.5"
)
MARGINAL_SCARCITY_PRICE_COP_KWH = _system_series(
    "PrecEscaMarg", tr("Marginal scarcity price, a stand-in for PrecEscaAct"), _PRICE, "930.5"
)


class HourlyPrice(NamedTuple):
    day: date
    period: int
    price_cop_kwh: Decimal
    source: Source


PREDISPATCH = Extract(
    "predespacho",
    tr(
        "National price of the ideal pre-dispatch, never the spot price; the peak periods are "
        "enough"
    ),
    HourlyPrice,
    (
        FECHA,
        PERIODO,
        Column("Precio_COP_kWh", Kind.NUMBER, "COP/kWh", "", Blank.GAP, 5, 20_000, True),
    ),
    key=("day", "period"),
    observed=True,
    daily=True,
    example=("2026-07-19,19,850.25",),
)


class SendaDay(NamedTuple):
    day: date
    path_pct: Decimal
    thermal_gwh: Decimal | None
    source: Source


SENDA = Extract(
    "senda",
    tr("The reference path of the reservoir, and the thermal generation of its study"),
    SendaDay,
    (
        FECHA,
        Column("Senda_pct", Kind.NUMBER, "%", tr("of useful capacity"), Blank.GAP, high=100),
        Column("GT_Senda_GWh", Kind.NUMBER, "GWh", tr("needed only for X"), Blank.NONE, high=1000),
    ),
    key=("day",),
    daily=True,
    example=("2026-07-19,80.15,45.5",),
)


class PublishedX(NamedTuple):
    day: date
    x_pp: Decimal
    source: Source


PUBLISHED_X = Extract(
    "umbral_x",
    tr("X as published, for the levels of its date's week. It serves where X cannot be computed"),
    PublishedX,
    (FECHA, Column("X_pp", Kind.NUMBER, "points", tr("of useful capacity"), Blank.GAP, high=100)),
    key=("day",),
    example=("2026-07-19,2.5",),
)


@source_last
class ThermalPlant(NamedTuple):
    resource: str
    cen_mw: Decimal
    first_day: date | None
    last_day: date | None
    fuel: str | None = None
    heat_rate_mbtu_mwh: Decimal | None = None
    other_cop_kwh: Decimal | None = None
    icp_pct: Decimal | None = None
    min_mw: Decimal | None = None
    source: Source = NO_SOURCE


THERMAL_PLANTS = Extract(
    "termicas",
    tr("Thermal plants and their net effective capacity"),
    ThermalPlant,
    (
        RECURSO,
        Column("CEN_MW", Kind.NUMBER, "MW", high=30_000),
        Column("Desde", Kind.DATE, meaning=tr("first day"), blank=Blank.NONE),
        Column("Hasta", Kind.DATE, meaning=tr("last day"), blank=Blank.NONE),
        Column("Combustible", Kind.TEXT, "", tr("as in combustibles"), Blank.NONE, added=True),
        added_number("HeatRate_MBTU_MWh", "MBTU/MWh", "", 100, is_cost=True),
        added_number(
            "Otros_COP_kWh", "COP/kWh", tr("variable costs besides fuel"), 20_000, is_cost=True
        ),
        ICP,
        added_number("Minimo_MW", "MW", tr("the least that the study makes it give"), 30_000),
    ),
    key=("resource", "first_day", "last_day"),
    example=("TERMO UNO,450,,,GAS,8.2,32,7.5,", "TERMO DOS,160,2026-06-15,,,,,,"),
)


class Maintenance(NamedTuple):
    resource: str
    start: datetime
    end: datetime
    out_mw: Decimal
    source: Source


MAINTENANCE = Extract(
    "mantenimientos",
    tr("Scheduled maintenance. Keep the header even when there is none"),
    Maintenance,
    (
        RECURSO,
        Column("Inicio", Kind.START, meaning=tr("a date or a time")),
        Column("Fin", Kind.END, meaning=tr("a date, included, or a time")),
        Column("MW", Kind.NUMBER, "MW", tr("out of service"), high=30_000),
    ),
    key=("resource", "start", "end", "out_mw"),
    example=(
        "TERMO UNO,2026-07-20,2026-07-22,150",
        "TERMO DOS,2026-07-25 06:00,2026-07-25 18:00,160",
    ),
)


class Generation(NamedTuple):
    day: date
    kind: str
    energy_gwh: Decimal
    source: Source


GENERATION = Extract(
    "generacion",
    tr("Real generation by type. Without DemaSIN, a day's total is taken as its demand"),
    Generation,
    (
        FECHA,
        Column("Tipo", Kind.TEXT, meaning=tr("Hidraulica, Termica, or any other name")),
        Column("Generacion_GWh", Kind.NUMBER, "GWh", "", Blank.GAP, high=2000),
    ),
    key=("day", "kind"),
    observed=True,
    daily=True,
    example=("2026-07-19,Hidraulica,160.2", "2026-07-19,Termica,52.4", "2026-07-19,Solar,15.1"),
    has_small_parts=True,
)

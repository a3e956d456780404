"""Inputs of the draft cap on the spot price."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from cnd_cli.core.catalogue.measures.settlement import (
    AGENTE,
    HourlyEnergy,
    energy_mwh,
    flag,
    heat_rate,
    price_cop_kwh,
)
from cnd_cli.core.catalogue.weekly import FECHA, PERIODO, RECURSO
from cnd_cli.core.schema import Blank, Column, Daily, Extract, Kind, Source
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_FOLDER = "tope_bolsa"


def _cost(header: str, unit: str, meaning: Text) -> Column:
    return Column(header, Kind.MONEY, unit, meaning, Blank.NONE, high=1e8)


class DeclaredCost(NamedTuple):
    day: date
    resource: str
    com_cop_mwh: Decimal
    ocv_cop_mwh: Decimal
    csc_cop_mwh: Decimal | None
    ctc_cop_mwh: Decimal | None
    csc_cop_mbtu: Decimal | None
    ctc_cop_mbtu: Decimal | None
    fuel_mbtu: Decimal | None
    generation_mwh: Decimal | None
    configuration: int | None
    source: Source


DECLARED_COSTS = Extract(
    "costos_termicos",
    tr("Variable costs of thermal plants. A plant's last row holds until its next"),
    DeclaredCost,
    (
        FECHA,
        RECURSO,
        Column("COM_COP_MWh", Kind.MONEY, "COP/MWh", tr("operation and maintenance"), high=1e8),
        Column("OCV_COP_MWh", Kind.MONEY, "COP/MWh", tr("other variable costs"), high=1e8),
        _cost("CSC_COP_MWh", "COP/MWh", tr("fuel supply, if it has reconciled positively")),
        _cost("CTC_COP_MWh", "COP/MWh", tr("fuel transport, if it has reconciled positively")),
        _cost("CSC_COP_MBTU", "COP/MBTU", tr("fuel supply, otherwise and for a combined cycle")),
        _cost("CTC_COP_MBTU", "COP/MBTU", tr("fuel transport, otherwise and for a combined cycle")),
        Column("Combustible_MBTU", Kind.NUMBER, "MBTU", tr("fuel burnt"), Blank.NONE, high=1e9),
        Column("Generacion_MWh", Kind.NUMBER, "MWh", tr("from that fuel"), Blank.NONE, 0.001, 1e8),
        Column(
            "Configuracion", Kind.INTEGER, "", tr("the one a combined cycle offers"), Blank.NONE
        ),
    ),
    key=("day", "resource"),
    folder=_FOLDER,
    example=(
        "2024-02-05,CARBON UNO,25000,95000,180000,20000,,,,,",
        "2024-02-05,DIESEL UNO,30000,95000,,,80000,4000,10500,1000,",
        "2024-02-05,CICLO UNO,15000,95000,,,55000,7000,,,2",
    ),
)


class Configuration(NamedTuple):
    resource: str
    configuration: int
    heat_rate_mbtu_mwh: Decimal
    source: Source


CONFIGURATIONS = Extract(
    "configuraciones",
    tr("The combined cycles, with the heat rate of each configuration"),
    Configuration,
    (RECURSO, Column("Configuracion", Kind.INTEGER), heat_rate("Heat_Rate_MBTU_MWh")),
    key=("resource", "configuration"),
    folder=_FOLDER,
    example=("CICLO UNO,1,10.5", "CICLO UNO,2,7"),
)


class Technology(StrEnum):
    THERMAL = "termica"
    HYDRO = "hidraulica"
    WIND = "eolica"
    SOLAR = "solar"
    # Outside the central dispatch: it makes no offer and takes the price.
    MINOR = "menor"


class Plant(NamedTuple):
    resource: str
    agent: str
    technology: str
    source: Source


PLANTS = Extract(
    "plantas",
    tr("The agent that represents each plant, and its technology"),
    Plant,
    (
        RECURSO,
        AGENTE,
        Column("Tecnologia", Kind.TEXT, "", tr("menor makes no offer"), choices=tuple(Technology)),
    ),
    key=("resource",),
    folder=_FOLDER,
    example=("CARBON UNO,GENERADORA UNO,termica",),
)


class Contracts(NamedTuple):
    day: date
    period: int
    agent: str
    sold_mwh: Decimal
    bought_mwh: Decimal
    source: Source


CONTRACTS = Extract(
    "contratos",
    tr("Each agent's energy in contracts. Keep the header even when there is none"),
    Contracts,
    (
        FECHA,
        PERIODO,
        AGENTE,
        energy_mwh("Ventas_Contratos_MWh"),
        energy_mwh("Compras_Contratos_MWh"),
    ),
    key=("day", "period", "agent"),
    folder=_FOLDER,
    example=("2024-02-05,19,GENERADORA UNO,600,0", "2024-02-05,19,COMERCIAL UNO,0,600"),
)


class RealStart(NamedTuple):
    day: date
    period: int
    resource: str
    reconciled: bool
    source: Source


REAL_STARTS = Extract(
    "arranques",
    tr("Starts of thermal plants in real operation. Keep the header even when there is none"),
    RealStart,
    (
        FECHA,
        PERIODO,
        RECURSO,
        flag("Arranque_Reconciliado", tr("whether positive reconciliation paid it")),
    ),
    key=("day", "period", "resource"),
    folder=_FOLDER,
    example=("2024-02-05,18,DIESEL UNO,no",),
)

NEGATIVE_RECONCILIATION = Extract(
    "reconciliacion_negativa",
    tr("Ideal generation that was not really generated. Keep the header even when there is none"),
    HourlyEnergy,
    (FECHA, PERIODO, RECURSO, energy_mwh("Reconciliacion_Negativa_MWh")),
    key=("day", "period", "resource"),
    folder=_FOLDER,
    example=("2024-02-05,19,DIESEL UNO,15",),
)


class NationalPrice(NamedTuple):
    day: date
    period: int
    pbn_cop_kwh: Decimal
    source: Source


NATIONAL_PRICES = Extract(
    "pbn",
    tr("ASIC's own PBN from the adjusted offers. Without it, the dearest offer in merit stands in"),
    NationalPrice,
    (FECHA, PERIODO, price_cop_kwh("PBN_COP_kWh")),
    key=("day", "period"),
    folder=_FOLDER,
    example=("2024-02-05,19,1057.35",),
)

WEIGHTED_SCARCITY_PRICE_COP_KWH = Extract(
    "pep",
    tr("The weighted scarcity price, needed on a day when PBN passes the activation price"),
    Daily,
    (FECHA, price_cop_kwh("PEp_COP_kWh")),
    key=("day",),
    folder=_FOLDER,
    example=("2024-02-05,820.5",),
)


class Consignment(NamedTuple):
    resource: str
    reference: str
    start: datetime
    end: datetime
    source: Source


CONSIGNMENTS = Extract(
    "consignaciones",
    tr("Consignments for maintenance, of any plant. The rows of mantenimientos count too"),
    Consignment,
    (
        RECURSO,
        Column("Consignacion", Kind.TEXT, meaning=tr("its number")),
        Column("Inicio", Kind.START, meaning=tr("a date or a time")),
        Column("Fin", Kind.END, meaning=tr("a date, included, or a time")),
    ),
    key=("resource", "reference", "start"),
    folder=_FOLDER,
    example=("CARBON UNO,C0001,2024-02-07,2024-02-08",),
)

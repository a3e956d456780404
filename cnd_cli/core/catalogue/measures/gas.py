"""Inputs of the gas rationing measure."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.measures.settlement import energy_mwh, flag, heat_rate, price_cop_kwh
from cnd_cli.core.catalogue.weekly import FECHA, PERIODO, RECURSO
from cnd_cli.core.schema import Blank, Column, Extract, Kind, Source
from cnd_cli.translation.messages import tr

_FOLDER = "racionamiento_gas"


class RationingCost(NamedTuple):
    month: date
    cro1_cop_kwh: Decimal
    source: Source


RATIONING_COST = Extract(
    "cro1",
    tr("UPME's cost of the first step of rationing, which caps the offers"),
    RationingCost,
    (
        Column("Mes", Kind.MONTH, aliases=("Fecha",)),
        Column("CRO1_COP_kWh", Kind.MONEY, "COP/kWh", low=10, high=50_000),
    ),
    key=("month",),
    folder=_FOLDER,
    example=("2025-10,1850.4567",),
)


class Efficiency(NamedTuple):
    resource: str
    heat_rate_mbtu_mwh: Decimal
    cen_mw: Decimal | None
    declared_on: date | None
    source: Source


EFFICIENCIES = Extract(
    "eficiencias",
    tr("The heat rate declared for the Cargo por Confiabilidad, and the CEN"),
    Efficiency,
    (
        RECURSO,
        heat_rate("Eficiencia_MBTU_MWh"),
        Column(
            "CEN_MW", Kind.NUMBER, "MW", tr("if empty, as in termicas"), Blank.NONE, 0.001, 30_000
        ),
        Column("Desde", Kind.DATE, meaning=tr("empty for all dates"), blank=Blank.NONE),
    ),
    key=("resource", "declared_on"),
    folder=_FOLDER,
    example=("TERMO VALLE,7.5,200,",),
)


class RationedGas(NamedTuple):
    day: date
    period: int
    resource: str
    gas_mbtu: Decimal
    source: Source


RATIONED_GAS = Extract(
    "gas_racionado",
    tr("Gas that a plant with OEF gave up for the plants of Caribe 2. An hour with no row is zero"),
    RationedGas,
    (FECHA, PERIODO, RECURSO, Column("Gas_MBTU", Kind.NUMBER, "MBTU", high=1e7)),
    key=("day", "period", "resource"),
    folder=_FOLDER,
    example=("2025-10-10,19,TERMO VALLE,750",),
)


class Obligation(NamedTuple):
    day: date
    resource: str
    odef_mwh: Decimal
    scarcity_cop_kwh: Decimal | None
    source: Source


OBLIGATIONS = Extract(
    "obligaciones",
    tr("The daily firm energy obligation before the measure: a row for each scarcity price"),
    Obligation,
    (
        FECHA,
        RECURSO,
        energy_mwh("ODEF_MWh", tr("0 for a plant with none")),
        price_cop_kwh("Precio_Escasez_COP_kWh", tr("needed where a plant has several"), Blank.NONE),
    ),
    key=("day", "resource", "scarcity_cop_kwh"),
    folder=_FOLDER,
    example=(
        "2025-10-10,TERMO VALLE,3000,900",
        "2025-10-10,TERMO VALLE,1000,650",
        "2025-10-10,TERMO COSTA,1500,",
    ),
)


class ForcedGeneration(NamedTuple):
    day: date
    period: int
    resource: str
    forced_mwh: Decimal
    mpo_cop_kwh: Decimal
    scarcity_cop_kwh: Decimal
    reconciliation_cop_kwh: Decimal
    start_stop_cop_kwh: Decimal | None
    source: Source


FORCED_GENERATION = Extract(
    "generacion_forzada",
    tr("Real generation of the plants that received the gas, and the hour's prices"),
    ForcedGeneration,
    (
        FECHA,
        PERIODO,
        RECURSO,
        energy_mwh("Forzada_MWh"),
        price_cop_kwh("MPO_COP_kWh", tr("of the ideal dispatch")),
        price_cop_kwh(
            "Precio_Escasez_COP_kWh", tr("the plant's own in 2024, the superior in 2025")
        ),
        price_cop_kwh("Precio_Reconciliacion_COP_kWh", tr("positive, start-stop included")),
        price_cop_kwh("Arranque_Parada_COP_kWh", tr("its start-stop part, for 2025"), Blank.NONE),
    ),
    key=("day", "period", "resource"),
    folder=_FOLDER,
    example=("2025-10-10,19,TERMO COSTA,200,1100,900,640,40",),
)


class UncoveredDemand(NamedTuple):
    day: date
    cost_cop: Decimal
    demand_mwh: Decimal
    assigned_oef_mwh: Decimal
    eve_mwh: Decimal
    source: Source


UNCOVERED_DEMAND = Extract(
    "demanda_no_cubierta",
    tr("The day's cost of uncovered demand and its other two causes (2024 only)"),
    UncoveredDemand,
    (
        FECHA,
        Column("Costo_DNC_COP", Kind.MONEY, "COP", high=1e14),
        energy_mwh("Demanda_MWh"),
        energy_mwh("OEF_Asignadas_MWh"),
        energy_mwh("EVE_Descontada_MWh", tr("taken off the hydro plants' obligations")),
    ),
    key=("day",),
    folder=_FOLDER,
    example=("2024-11-01,90000000,225000,224000,800",),
)


class RegasificationDeviation(NamedTuple):
    day: date
    resource: str
    shortfall_mwh: Decimal
    source: Source


REGASIFICATION_DEVIATIONS = Extract(
    "desviaciones_regasificacion",
    tr("OEF deviations of the plants backed by the regasification terminal (2024 only)"),
    RegasificationDeviation,
    (
        FECHA,
        RECURSO,
        energy_mwh("Deficit_OEF_MWh", tr("the shortfall, positive; 0 if it met its OEF")),
    ),
    key=("day", "resource"),
    folder=_FOLDER,
    example=("2024-11-01,TERMO COSTA,1500",),
)


class OutageEvent(NamedTuple):
    day: date
    period: int
    resource: str
    gas_is_main_fuel: bool
    caused_by_rationing: bool
    gas_went_to_caribe2: bool
    firm_supply: bool
    firm_transport: bool
    maintenance_scheduled: bool
    gas_sent_as_ordered: bool
    nomination_reported: bool
    source: Source


OUTAGE_EVENTS = Extract(
    "eventos_ihf",
    tr("Hours of forced outage that might leave the IHF (2025 only)"),
    OutageEvent,
    (
        FECHA,
        PERIODO,
        RECURSO,
        flag("Gas_Principal", tr("whether it backs its OEF with natural gas as main fuel")),
        flag("Por_Racionamiento", tr("whether the event results from the ministry's measures")),
        flag("Entregado_Caribe2", tr("whether its gas went to plants needed in Caribe 2")),
        flag("Suministro_Firme", tr("whether it has a firm supply contract")),
        flag("Transporte_Firme", tr("whether it has a firm transport contract")),
        flag(
            "Mantenimiento_Programado", tr("whether maintenance was already scheduled in that hour")
        ),
        flag("Gas_Destinado", tr("whether it sent its gas where the ministry ordered")),
        flag("Nominacion_Reportada", tr("whether carrier and producer reported the nomination")),
    ),
    key=("day", "period", "resource"),
    folder=_FOLDER,
    example=("2025-10-10,19,TERMO VALLE,si,si,si,si,si,no,si,si",),
)

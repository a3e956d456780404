"""Extracts of the pre-dispatch, maximum storage and EVE."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.weekly import FECHA, ICP, PERIODO, RECURSO
from cnd_cli.core.schema import (
    NO_SOURCE,
    Blank,
    Column,
    Extract,
    Kind,
    Source,
    added_number,
    source_last,
)
from cnd_cli.translation.messages import tr

_FOLDER = "mercado"


class OfferPrice(NamedTuple):
    day: date
    resource: str
    offer_cop_mwh: Decimal
    start_stop_cop: Decimal | None
    thermal: bool | None
    source: Source


OFFER_PRICES = Extract(
    "ofertas",
    tr("Each resource's offer for a day, where there is no OFEI file"),
    OfferPrice,
    (
        FECHA,
        RECURSO,
        Column("Oferta_COP_MWh", Kind.MONEY, "COP/MWh", high=1e9, aliases=("Precio_COP_MWh",)),
        Column(
            "Arranque_COP", Kind.MONEY, "COP", tr("thermal only: per start"), Blank.NONE, high=1e12
        ),
        Column("Termica", Kind.FLAG, "", tr("if empty, si with Arranque_COP"), Blank.NONE),
    ),
    key=("day", "resource"),
    folder=_FOLDER,
    example=("2026-07-20,HIDRO UNO,310000,,no", "2026-07-20,TERMO UNO,480000,55000000,si"),
)


class UnitAvailability(NamedTuple):
    day: date
    unit: str
    period: int | None
    available_mw: Decimal
    source: Source


AVAILABILITY = Extract(
    "disponibilidad",
    tr("Declared availability of each unit, or whole resource, where there is no OFEI file"),
    UnitAvailability,
    (
        FECHA,
        Column("Unidad", Kind.TEXT, meaning=tr("a unit or a resource"), aliases=("Recurso",)),
        Column("Periodo", Kind.INTEGER, "", tr("empty for all 24"), Blank.NONE, 1, 24),
        Column("Disponibilidad_MW", Kind.NUMBER, "MW", high=100_000),
    ),
    key=("day", "unit", "period"),
    folder=_FOLDER,
    example=("2026-07-20,HIDRO UNO,,1200", "2026-07-20,TERMO UNO,,450"),
)


class HourlyDemand(NamedTuple):
    day: date
    period: int
    demand_mw: Decimal
    source: Source


HOURLY_DEMAND = Extract(
    "demanda_horaria",
    tr("The demand forecast that the pre-dispatch serves, where there is no PRON_SIN file"),
    HourlyDemand,
    (FECHA, PERIODO, Column("Demanda_MW", Kind.NUMBER, "MW", "", Blank.GAP, high=100_000)),
    key=("day", "period"),
    folder=_FOLDER,
    example=("2026-07-20,19,10850",),
)


class UnfilledRow(NamedTuple):
    day: date
    table: str
    file: str
    line: int
    # Some other row of its file has its value.
    is_begun: bool
    source: Source


UNFILLED = Extract(
    "por_llenar",
    tr("The rows of `cnd init --day` that are still to fill in"),
    UnfilledRow,
    columns=(),
    key=("day", "table", "file", "line"),
    folder=None,
)


class Unit(NamedTuple):
    unit: str
    resource: str
    source: Source


UNITS = Extract(
    "unidades",
    tr("The resource of each unit, where neither its name nor cnd's own table gives the right one"),
    Unit,
    (Column("Unidad", Kind.TEXT), RECURSO),
    key=("unit",),
    folder=_FOLDER,
    example=("CASA ALTA 1,HIDRO UNO",),
)


class KnownUnit(NamedTuple):
    # A unit's name, with or without its number.
    unit: str
    # Every name that its resource has had. The unit's own name means that it may have no price.
    resources: tuple[str, ...]
    source: Source


KNOWN_UNITS = Extract(
    "unidades_conocidas",
    tr("The table of units that comes with cnd, which unidades overrides"),
    KnownUnit,
    columns=(),
    key=("unit",),
    folder=None,
)


class PublishedPrice(NamedTuple):
    day: date
    period: int
    mpo_cop_mwh: Decimal
    # None in the files that give the price alone.
    delta_cop_mwh: Decimal | None
    source: Source


PUBLISHED_PRICES = Extract(
    "mpo_publicado",
    tr("XM's own MPO and Delta of the ideal pre-dispatch, from its iMAR files"),
    PublishedPrice,
    columns=(),
    key=("day", "period"),
    folder=None,
)


class PublishedGeneration(NamedTuple):
    day: date
    resource: str
    energy_mwh: Decimal
    source: Source


PUBLISHED_GENERATION = Extract(
    "generacion_predespacho",
    tr("Each resource's energy in XM's own ideal pre-dispatch, from its PrId files"),
    PublishedGeneration,
    columns=(),
    key=("day", "resource"),
    folder=None,
)


_INFERRED = Column(
    "Inferido", Kind.FLAG, "", tr("si makes results call it unconfirmed"), Blank.NONE
)


@source_last
class Reservoir(NamedTuple):
    day: date
    resource: str
    volume_gwh: Decimal
    nep_gwh: Decimal
    cen_mw: Decimal
    inferred: bool | None
    # True where the GWh count every plant down the river, as XM's do; else the resource alone.
    at_chain_factor: bool | None = None
    capacity_gwh: Decimal | None = None
    source: Source = NO_SOURCE


RESERVOIRS = Extract(
    "embalses",
    tr("The hydro resources that can store, with the level declared for the day"),
    Reservoir,
    (
        FECHA,
        RECURSO,
        Column("Volumen_GWh", Kind.NUMBER, "GWh", high=100_000),
        Column("NEP_GWh", Kind.NUMBER, "GWh", high=100_000),
        Column("CEN_MW", Kind.NUMBER, "MW", low=0.001, high=100_000),
        _INFERRED,
        Column(
            "GWh_Cadena", Kind.FLAG, "", tr("si for GWh of the whole chain, as XM's"), Blank.NONE
        ),
        added_number("Capacidad_GWh", "GWh", tr("nothing is stored past it"), 100_000),
    ),
    key=("day", "resource"),
    folder=_FOLDER,
    example=("2026-07-20,HIDRO UNO,1450.5,900,1200,,,2100",),
)


@source_last
class ChainPlant(NamedTuple):
    plant: str
    resource: str
    factor_gwh_mm3: Decimal | None
    factor_mw_m3s: Decimal | None
    downstream: str | None
    inferred: bool | None
    cen_mw: Decimal | None = None
    icp_pct: Decimal | None = None
    source: Source = NO_SOURCE


CHAINS = Extract(
    "cadenas",
    tr("Hydro plants, their conversion factor in either unit, and the next plant down the river"),
    ChainPlant,
    (
        Column("Planta", Kind.TEXT),
        RECURSO,
        Column("Factor_GWh_Mm3", Kind.NUMBER, "GWh/Mm3", "", Blank.NONE, 0.0001, 100),
        Column("Factor_MW_m3s", Kind.NUMBER, "MW/(m3/s)", "", Blank.NONE, 0.0001, 360),
        Column("Aguas_Abajo", Kind.TEXT, "", tr("the Planta that takes its water"), Blank.NONE),
        _INFERRED,
        added_number("CEN_MW", "MW", tr("for the energy study"), 30_000),
        ICP,
    ),
    key=("plant",),
    folder=_FOLDER,
    example=("CASA ALTA,HIDRO UNO,2,,CASA BAJA,,1200,4.5", "CASA BAJA,HIDRO DOS,,3.6,,,,"),
)


class RecordedCommitment(NamedTuple):
    day: date
    resource: str
    stored_gwh: Decimal
    offer_cop_mwh: Decimal | None
    source: Source


COMMITMENTS = Extract(
    "compromisos_eve",
    tr("EVE as it was committed. A day that has rows here is not computed again"),
    RecordedCommitment,
    (
        FECHA,
        RECURSO,
        Column("Embalsada_GWh", Kind.NUMBER, "GWh", tr("0 for a day with none"), high=1000),
        Column(
            "Precio_COP_MWh", Kind.MONEY, "COP/MWh", tr("if empty, its offer"), Blank.NONE, 0, 1e9
        ),
    ),
    key=("day", "resource"),
    folder=_FOLDER,
    example=("2026-07-20,HIDRO UNO,12.5,310000",),
)


class Delivery(NamedTuple):
    day: date
    resource: str
    period: int | None
    delivered_gwh: Decimal
    price_cop_kwh: Decimal
    source: Source


DELIVERIES = Extract(
    "entregas_eve",
    tr("EVE delivered to the market, and the price at which it was settled"),
    Delivery,
    (
        FECHA,
        RECURSO,
        Column("Periodo", Kind.INTEGER, "", tr("empty for the whole day"), Blank.NONE, 1, 24),
        Column("Entregada_GWh", Kind.NUMBER, "GWh", high=1000),
        Column("Precio_Entrega_COP_kWh", Kind.MONEY, "COP/kWh", high=20_000),
    ),
    key=("day", "resource", "period"),
    observed=True,
    folder=_FOLDER,
    example=("2026-08-10,HIDRO UNO,,4.25,285.5",),
)


class RestrictionsMonth(NamedTuple):
    month: date
    cost_cop: Decimal
    demand_kwh: Decimal
    source: Source


RESTRICTIONS = Extract(
    "restricciones",
    tr("Each month's cost of restrictions and the demand that pays it, to allocate ΔPEVE"),
    RestrictionsMonth,
    (
        Column("Mes", Kind.MONTH),
        Column("Restricciones_COP", Kind.MONEY, "COP", tr("before any ΔPEVE")),
        Column("Demanda_GWh", Kind.NUMBER, "GWh", high=100_000, scale=6),
    ),
    key=("month",),
    folder=_FOLDER,
    example=("2026-08,180000000000,7100",),
)

"""Figures of the market's settlement that more than one measure takes as given."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.weekly import FECHA, PERIODO, RECURSO
from cnd_cli.core.schema import Blank, Column, Extract, Kind, Source
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_FOLDER = "liquidacion"

AGENTE = Column("Agente", Kind.TEXT, aliases=("Comercializador",))


def energy_mwh(header: str, meaning: Text | str = "", blank: Blank = Blank.ERROR) -> Column:
    """The bound is some days of the whole SIN, and shuts out most figures typed in kWh."""
    return Column(header, Kind.NUMBER, "MWh", meaning, blank, high=1e6)


def price_cop_kwh(header: str, meaning: Text | str = "", blank: Blank = Blank.ERROR) -> Column:
    """The bound shuts out the same price typed in COP/MWh."""
    return Column(header, Kind.MONEY, "COP/kWh", meaning, blank, high=20_000)


def heat_rate(header: str, *aliases: str) -> Column:
    return Column(header, Kind.NUMBER, "MBTU/MWh", low=0.1, high=100, aliases=aliases)


def flag(header: str, meaning: Text) -> Column:
    return Column(header, Kind.FLAG, meaning=meaning)


class HourlyEnergy(NamedTuple):
    day: date
    period: int
    resource: str
    energy_mwh: Decimal
    source: Source


IDEAL_GENERATION = Extract(
    "generacion_ideal",
    tr("Each plant's generation in the ideal dispatch. An hour with no row is zero"),
    HourlyEnergy,
    (FECHA, PERIODO, RECURSO, energy_mwh("Generacion_Ideal_MWh")),
    key=("day", "period", "resource"),
    folder=_FOLDER,
    example=("2025-10-10,19,TERMO COSTA,120",),
)


class CommercialDemand(NamedTuple):
    day: date
    period: int | None
    agent: str
    demand_mwh: Decimal
    source: Source


COMMERCIAL_DEMAND = Extract(
    "demanda_comercial",
    tr("Each retailer's commercial demand, by which restrictions are shared out"),
    CommercialDemand,
    (
        FECHA,
        replace(
            PERIODO, meaning=tr("empty for the day's total (gas rationing only)"), blank=Blank.NONE
        ),
        AGENTE,
        energy_mwh("Demanda_Comercial_MWh"),
    ),
    key=("day", "period", "agent"),
    folder=_FOLDER,
    example=("2025-10-10,19,COMERCIAL UNO,850.5",),
)

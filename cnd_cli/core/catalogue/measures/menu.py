"""Inputs of the draft transition menu."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.measures.settlement import flag, price_cop_kwh
from cnd_cli.core.catalogue.weekly import RECURSO
from cnd_cli.core.schema import Blank, Column, Extract, Kind, Source
from cnd_cli.translation.messages import tr

_FOLDER = "menu_transicion"


class MonthlyOef(NamedTuple):
    month: date
    resource: str | None
    oef_mwh: Decimal
    source: Source


MONTHLY_OEF = Extract(
    "oef_mensual",
    tr("The OEF of each month of the period 2025-2026, December to November"),
    MonthlyOef,
    (
        Column("Mes", Kind.MONTH, aliases=("Fecha", "Month", "Date", "Periodo")),
        replace(RECURSO, meaning=tr("a month's rows are summed"), blank=Blank.NONE),
        Column("OEF_MWh", Kind.NUMBER, "MWh", high=1e12, aliases=("OEF", "OEF_MWh_mes")),
    ),
    key=("month", "resource"),
    folder=_FOLDER,
    example=("2025-12,,744000", "2026-01,,744000"),
)


class Assignment(NamedTuple):
    resource: str
    agent: str | None
    first_period: str
    last_period: str | None
    charge_usd_mwh: Decimal
    scarcity_cop_kwh: Decimal
    lower_group: bool
    source: Source


ASSIGNMENTS = Extract(
    "asignaciones",
    tr("Assignments of OEF, each with its original charge and scarcity price"),
    Assignment,
    (
        RECURSO,
        Column("Agente", Kind.TEXT, meaning=tr("its representative"), blank=Blank.NONE),
        Column("Periodo_Inicial", Kind.TEXT, meaning=tr("such as 2025-2026")),
        Column("Periodo_Final", Kind.TEXT, meaning=tr("empty for one period"), blank=Blank.NONE),
        Column("Cargo_USD_MWh", Kind.MONEY, "USD/MWh", high=1000),
        price_cop_kwh("Precio_Escasez_COP_kWh", tr("its own, in the month of calculation")),
        flag("Grupo_Inferior", tr("whether it is among the plants with lower variable prices")),
    ),
    key=("resource", "first_period", "last_period", "charge_usd_mwh", "scarcity_cop_kwh"),
    folder=_FOLDER,
    example=("HIDRO UNO,GENERADORA UNO,2025-2026,2027-2028,18.2,830.34,si",),
)


class Reply(NamedTuple):
    resource: str
    menu: str
    sent_on: date
    accepts: bool
    signed: bool
    source: Source


REPLIES = Extract(
    "respuestas_menu",
    tr("The agents' replies to ASIC. Keep the header even when nobody replied"),
    Reply,
    (
        RECURSO,
        Column("Menu", Kind.TEXT, choices=("corto", "largo")),
        Column("Fecha_Respuesta", Kind.DATE),
        flag("Acepta", tr("whether it takes the menu")),
        flag("Firma_Representante", tr("whether the legal representative signed")),
    ),
    key=("resource", "menu", "sent_on"),
    folder=_FOLDER,
    example=("HIDRO UNO,corto,2026-04-08,si,si",),
)

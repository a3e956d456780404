"""What the reader of a document knows each table and column as. The operator has their names."""

from cnd_cli.translation.messages import by_audience, tr, trc
from cnd_cli.translation.text import Text

# In the order of the table of sources.
TITLES = {
    "VoluUtilDiarEner": tr("Useful volume"),
    "CapaUtilDiarEner": tr("Useful capacity"),
    "senda": tr("Senda"),
    "umbral_x": tr("Published X"),
    "AporEner": tr("Inflows"),
    "AporEnerMediHist": tr("Historical mean inflows"),
    "predespacho": tr("Ideal pre-dispatch price"),
    "PrecEscaAct": tr("Scarcity activation price"),
    "PrecEscaMarg": tr("Marginal scarcity price"),
    "termicas": tr("Thermal plants"),
    "combustibles": tr("Fuel prices and limits"),
    "mantenimientos": tr("Scheduled maintenance"),
    "generacion": tr("Real generation"),
    "DemaSIN": trc("series", "Demand"),
    "oni": tr("El Niño index (ONI)"),
    "supuestos": tr("Approved assumptions"),
    "ofertas": tr("Offers"),
    "disponibilidad": tr("Declared availability"),
    "demanda_horaria": tr("Demand forecast"),
    "unidades": tr("Units of each resource"),
    "unidades_conocidas": tr("Known units of the SIN"),
    "por_llenar": tr("Values still awaited"),
    "mpo_publicado": tr("Published maximum offer price (MPO)"),
    "generacion_predespacho": tr("Generation in XM's pre-dispatch"),
    "cro1": tr("Rationing cost (CRO1)"),
    "eficiencias": tr("Heat rates"),
    "plantas": tr("Plants and their technology"),
    "costos_termicos": tr("Declared thermal costs"),
    "configuraciones": tr("Combined-cycle configurations"),
    "restricciones": tr("Monthly restrictions"),
    "embalses": tr("Reservoirs that can store"),
    "cadenas": tr("Conversion chains"),
    "compromisos_eve": tr("EVE commitments"),
    "entregas_eve": tr("EVE deliveries"),
    "reservas": tr("Starting level"),
    "niveles": tr("Operating levels"),
    "caudales": tr("History of the rivers"),
    "caudales_medios": tr("Mean flows of the rivers"),
    "escenario": tr("Monthly scenario"),
    "car": tr("Least aggregate level"),
    "decisiones": tr("Decisions of CREG and MME"),
    "datos_confirmados": tr("Values checked by the operator"),
    "notas_informe": tr("The operator's note"),
    "supuestos_enviados": tr("Assumptions as sent"),
    "tablas_enviadas": tr("Thermal tables as sent"),
    "ordenes_enviadas": tr("Storage orders as sent"),
}
COLUMN_TITLES = {
    "Aportes_GWh": tr("Inflows"),
    "Demanda_GWh": tr("Demand"),
    "Otras_GWh": tr("Other generation"),
    "Perdidas_GWh": tr("Losses"),
    "Termica_GWh": tr("Thermal"),
    "GT_Senda_GWh": tr("Senda's thermal generation"),
    "Demanda_MW": tr("Demand"),
    "Eficiencia_MBTU_MWh": tr("Heat rates"),
    "Combustible_MBTU": tr("Fuel burnt"),
    "Generacion_MWh": tr("Real generation"),
    "Oferta_COP_MWh": tr("Offer price"),
    "Arranque_COP": tr("Start-stop price"),
    "NEP_GWh": tr("Probabilistic ENFICC level (NEP)"),
    "CEN_MW": tr("Net effective capacity (CEN)"),
    "Capacidad_GWh": tr("Useful capacity"),
}
_OTHER = tr("Other data")


def title_of(table: str) -> Text:
    return TITLES.get(table, _OTHER)


def _quoted(title: Text) -> Text:
    return tr("“{title}”", title=title)


def table_name(table: str, typed: str = "") -> Text:
    """A table as a value of a message. `typed` is what the operator is told, if not its name."""
    return by_audience(typed or table, _quoted(title_of(table)))


def column_name(header: str) -> Text:
    return by_audience(header, _quoted(COLUMN_TITLES.get(header, _OTHER)))

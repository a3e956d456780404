"""The names and stock sentences that several documents share."""

from cnd_cli.core.text import Text
from cnd_cli.publish.documents.parts.figures import say
from cnd_cli.statute.levels import Condition

# The regulation's terms stay Spanish; English adds what they mean.
CONDITIONS: dict[Condition | None, Text] = {
    Condition.NORMAL: Text("Normal", "Normal"),
    Condition.VIGILANCIA: Text("Vigilancia (watch)", "Vigilancia"),
    Condition.RIESGO: Text("Riesgo (risk)", "Riesgo"),
    Condition.NO_APLICA: Text("No aplica (not applicable)", "No aplica"),
    Condition.RACIONAMIENTO: Text("Racionamiento (rationing)", "Racionamiento"),
    None: Text("Undetermined", "Sin determinar"),
}
MARKS: dict[Condition | None, str] = {
    Condition.NORMAL: "●",
    Condition.VIGILANCIA: "◆",
    Condition.RIESGO: "▲",
    Condition.NO_APLICA: "▽",
    Condition.RACIONAMIENTO: "■",
    None: "○",
}
# In the order of the table of sources.
SERIES = {
    "VoluUtilDiarEner": Text("Useful volume", "Volumen útil"),
    "CapaUtilDiarEner": Text("Useful capacity", "Capacidad útil"),
    "senda": Text("Senda", "Senda de referencia"),
    "AporEner": Text("Inflows", "Aportes"),
    "AporEnerMediHist": Text("Historical mean inflows", "Media histórica de aportes"),
    "predespacho": Text("Ideal pre-dispatch price", "Precio del predespacho ideal"),
    "PrecEscaAct": Text("Scarcity activation price", "Precio de escasez de activación"),
    "PrecEscaMarg": Text("Marginal scarcity price", "Precio marginal de escasez"),
    "termicas": Text("Thermal plants", "Plantas térmicas"),
    "mantenimientos": Text("Scheduled maintenance", "Mantenimientos programados"),
    "generacion": Text("Real generation", "Generación real"),
    "DemaSIN": Text("Demand", "Demanda del SIN"),
    "supuestos": Text("Approved assumptions", "Supuestos aprobados"),
    "ofertas": Text("Offers", "Ofertas de precio"),
    "disponibilidad": Text("Declared availability", "Disponibilidad declarada"),
    "demanda_horaria": Text("Demand forecast", "Pronóstico de demanda"),
    "unidades": Text("Units of each resource", "Unidades de cada recurso"),
    "embalses": Text("Reservoirs that can store", "Embalses por recurso"),
    "cadenas": Text("Conversion chains", "Cadenas y factores de conversión"),
    "compromisos_eve": Text("EVE commitments", "Compromisos de EVE"),
    "entregas_eve": Text("EVE deliveries", "Entregas de EVE"),
    "decisiones": Text("Decisions of CREG and MME", "Decisiones de la CREG y del MME"),
    "tablas_enviadas": Text("Thermal tables as sent", "Tablas térmicas enviadas"),
    "ordenes_enviadas": Text("Storage orders as sent", "Órdenes de embalsamiento enviadas"),
}

DATE = Text("Date", "Fecha")
ITEM = Text("Item", "Concepto")
VALUE = Text("Value", "Valor")
TOTAL = Text("Total", "Total")
YES, NO = Text("Yes", "Sí"), Text("No", "No")
GWH_A_DAY = Text("GWh a day", "GWh-día")
OF_CAPACITY = Text("% of useful capacity", "% de la capacidad útil")
MME_AND_CREG = Text(
    "Ministry of Mines and Energy (MME) and Energy and Gas Regulatory Commission (CREG)",
    "Ministerio de Minas y Energía (MME) y Comisión de Regulación de Energía y Gas (CREG)",
)


def in_gwh(en: str, es: str) -> Text:
    return Text(f"{en} (GWh)", f"{es} (GWh)")


def level_name(level: str | None) -> Text:
    return Text(level.capitalize(), level.capitalize()) if level else CONDITIONS[None]


def short_condition(condition: Condition | None) -> Text:
    name = CONDITIONS[condition]
    return Text(name.es, name.es) if condition else name


def condition_headline(condition: Condition | None) -> Text:
    return say("System condition: {c}", "Condición del sistema: {c}", c=CONDITIONS[condition])

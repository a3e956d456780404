"""The names and stock sentences that several documents share."""

from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import as_text, tr, trc
from cnd_cli.translation.text import Text

# The regulation's terms stay Spanish; English adds what they mean.
CONDITIONS: dict[Condition | None, Text] = {
    Condition.NORMAL: tr("Normal"),
    Condition.VIGILANCIA: tr("Vigilancia (watch)"),
    Condition.RIESGO: tr("Riesgo (risk)"),
    Condition.NO_APLICA: tr("No aplica (not applicable)"),
    Condition.RACIONAMIENTO: tr("Racionamiento (rationing)"),
    None: tr("Undetermined"),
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
    "VoluUtilDiarEner": tr("Useful volume"),
    "CapaUtilDiarEner": tr("Useful capacity"),
    "senda": tr("Senda"),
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
    "supuestos": tr("Approved assumptions"),
    "ofertas": tr("Offers"),
    "disponibilidad": tr("Declared availability"),
    "demanda_horaria": tr("Demand forecast"),
    "unidades": tr("Units of each resource"),
    "embalses": tr("Reservoirs that can store"),
    "cadenas": tr("Conversion chains"),
    "compromisos_eve": tr("EVE commitments"),
    "entregas_eve": tr("EVE deliveries"),
    "decisiones": tr("Decisions of CREG and MME"),
    "supuestos_enviados": tr("Assumptions as sent"),
    "tablas_enviadas": tr("Thermal tables as sent"),
    "ordenes_enviadas": tr("Storage orders as sent"),
}

DATE = tr("Date")
ITEM = tr("Item")
VALUE = tr("Value")
TOTAL = tr("Total")
YES, NO = tr("Yes"), tr("No")
GWH_A_DAY = tr("GWh a day")
OF_CAPACITY = tr("% of useful capacity")
MME_AND_CREG = tr(
    "Ministry of Mines and Energy (MME) and Energy and Gas Regulatory Commission (CREG)"
)


def level_name(level: str | None) -> Text:
    return as_text(level.capitalize()) if level else CONDITIONS[None]


def short_condition(condition: Condition | None) -> Text:
    return level_name(condition and condition.replace("_", " "))


def condition_headline(condition: Condition | None) -> Text:
    return tr("System condition: {c}", c=CONDITIONS[condition])

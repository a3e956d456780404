"""The names and stock sentences that several documents share."""

from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import as_text, tr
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

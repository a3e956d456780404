"""The terms of the reports, for a reader who knows none of them.

It gives no legal value, as those change with the rules. Each report gives the ones that it used.
"""

from cnd_cli.publish.documents.names import CONDITIONS
from cnd_cli.publish.site.current import MEANINGS
from cnd_cli.translation.messages import as_text, tr
from cnd_cli.translation.text import Text

INTRODUCTION = tr(
    "Most of Colombia's electricity comes from water held in reservoirs. Resolución CREG 209 de "
    "2020, part of the shortage-risk statute, orders a weekly check of whether that water is "
    "enough. Three indicators, NE, PBP and HSIN, give the condition of the system."
)
TERMS: dict[Text, dict[Text, Text]] = {
    tr("The conditions"): {CONDITIONS[c]: meaning for c, meaning in MEANINGS.items()},
    tr("The water"): {
        tr("Useful volume and capacity"): tr(
            "All the reservoirs are counted as one. Their volume is the energy that their water "
            "can generate, and their capacity is the most that they hold. The level is the one "
            "as a percentage of the other."
        ),
        tr("Senda"): tr(
            "The reference path: the level that the reservoirs should have on each day to get "
            "through the season. Being above it is good news."
        ),
        tr("Alert band (X)"): tr(
            "A strip just under the senda, X points wide. It is the water that thermal plants "
            "could still save in a week by generating all that they can."
        ),
        tr("Index NE"): tr(
            "The level against the senda. It is superior above the senda, alerta within the "
            "alert band, and inferior under the band. An alerta on two weekly checks in a row "
            "counts as inferior."
        ),
        tr("Inflows (HSIN)"): tr(
            "The water that the rivers brought in the last weeks, as a percentage of what is "
            "usual at that time of year. When NE is in alerta, low inflows make the condition "
            "vigilancia."
        ),
        tr("Outlook"): tr(
            "An estimate of the level in the coming weeks, from how the reservoirs have behaved "
            "before. The level should fall within its range four times in five. It decides "
            "nothing."
        ),
    },
    tr("The price"): {
        tr("Index PBP"): tr(
            "It compares the wholesale price at the evening peak with the scarcity price. It is "
            "bajo when the price stayed under it on most days, and otherwise alto. With NE "
            "inferior, bajo gives riesgo and alto gives no aplica. It is not the price on your "
            "bill."
        ),
        tr("Scarcity price"): tr(
            "The wholesale price above which generators must deliver the energy that they have "
            "promised for times of scarcity."
        ),
    },
    tr("What is done, and by whom"): {
        tr("Weekly check"): tr(
            "The indicators are computed each Tuesday, and also on Friday when there is a risk. "
            "While all is normal, the results are published once a month."
        ),
        tr("Risk period"): tr(
            "It starts on the Monday after CREG confirms a condition of riesgo, and ends when a "
            "check gives normal. Meanwhile thermal plants generate more, so that water is saved."
        ),
        tr("Total thermal generation"): tr(
            "The energy that plants burning gas, coal or liquid fuel must generate on each day "
            "of a risk period, to bring the reservoirs back to the senda."
        ),
        tr("Suspended statute"): tr(
            "CREG can suspend these rules for a time. The figures are then computed as if the "
            "rules applied, and the front page and each report say so."
        ),
        tr("Revision"): tr(
            "A published report is never changed. A correction is a new revision, which says "
            "what it corrects."
        ),
        as_text("CREG, CND, XM, MME"): tr(
            "CREG is the energy and gas regulator. CND is the national dispatch centre, which "
            "the company XM operates. MME is the Ministry of Mines and Energy."
        ),
        as_text("GWh, COP/kWh"): tr(
            "A gigawatt-hour (GWh) is a million kilowatt-hours (kWh). Prices are in Colombian "
            "pesos (COP) for each kWh."
        ),
    },
}

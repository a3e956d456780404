"""The readings that a document states, with the settings in force on its date."""

from datetime import date

from cnd_cli.core.rules import Rules
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.regime import ending_conditions
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_ORDERS = {
    "cheapest_first": tr("cheapest offer first"),
    "dearest_first": tr("dearest offer first"),
    "largest_reserve_first": tr("largest reserve first"),
}


def _inferred(rules: Rules, day: date) -> list[Text]:
    """The switches that depart from the text, where they are on."""
    friday = tr("A Tuesday of vigilancia brings a Friday check. The 2020 text has no such rule.")
    ending = tr("A check of vigilancia ends a risk period. The 2020 text has no such rule.")
    return [
        *[friday] * rules.flag("check.friday_after_vigilancia", day),
        *[ending] * (Condition.VIGILANCIA in ending_conditions(rules, day)),
    ]


def statute_readings(rules: Rules, day: date) -> tuple[Text, ...]:
    counts = rules.flag("ne.inferior_counts_as_alert", day)
    return (
        tr(
            "Tuesday's check takes the reservoir of the Sunday before, and Friday's that of "
            "Thursday. No observation of the check's own date or later is used."
        ),
        tr(
            "A day's PBP is the mean price of the ideal pre-dispatch in periods {periods}.",
            periods=", ".join(map(str, rules.integers("pbp.peak_periods", day))),
        ),
        tr(
            "An alerta counts as inferior when the previous week's Tuesday was also {previous}. "
            "A level equal to the senda is alerta, even where X is zero.",
            previous=tr("alerta or inferior")
            if counts
            else tr("alerta, and not when it was inferior"),
        ),
        *_inferred(rules, day),
    )


THERMAL_READINGS = (
    tr(
        "The annex names no model. A daily balance of the aggregate reservoir is used: inflows "
        "less losses less hydro generation. It has no network, fuel or single-plant limits."
    ),
    tr(
        "The table is the least thermal generation that takes Sunday's level to the senda, with "
        "every day using an equal part of its limit, rounded up."
    ),
)


def storage_readings(rules: Rules, day: date) -> tuple[Text, ...]:
    return (
        tr(
            "The ideal pre-dispatch is modelled as one node and 24 periods, at the least cost of "
            "offers and start-stop prices. It is not the operator's own run."
        ),
        tr(
            "Hydro resources take the adjusted offer price one by one, {order}, until thermal "
            "generation reaches the day's total. The start-stop price is spread over {hours} h.",
            order=_ORDERS[rules.text("storage.selection_order", day)],
            hours=rules.integer("storage.start_stop_hours", day),
        ),
        tr(
            "Only the selected resources sell EVE. A resource's deliveries settle its oldest "
            "commitment first."
        ),
    )

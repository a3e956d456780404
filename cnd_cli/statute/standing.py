"""Whether the statute held on a day. Every result outside it is computed, and says so."""

from datetime import date

from cnd_cli.core.calendar import DAY
from cnd_cli.core.rules import Rules
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


def standing_warnings(rules: Rules, day: date) -> tuple[Text, ...]:
    if not rules.flag("statute.in_force", day):
        return (tr("This date is before CREG 209/2020 was issued, so the result is a what-if."),)
    if not rules.flag("statute.suspended", day):
        return ()
    suspended = rules.parameters["statute.suspended"]
    last = next((start - DAY for start, on in suspended.values if start > day and not on), None)
    until = tr(" until {last}", last=last) if last else ""
    return (
        tr(
            "The statute is reported as suspended{until} ({cited}). The result is computed as if "
            "it applied.",
            until=until,
            cited=suspended.cited,
        ),
    )

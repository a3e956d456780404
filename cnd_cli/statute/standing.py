"""Whether the statute held on a day. Every result outside it is computed, and says so."""

from datetime import date

from cnd_cli.core.calendar import DAY
from cnd_cli.core.messages import tr
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text, day_text


def standing_warnings(rules: Rules, day: date) -> tuple[Text, ...]:
    if not rules.flag("statute.in_force", day):
        return (tr("This date is before CREG 209/2020 was issued, so the result is a what-if."),)
    if not rules.flag("statute.suspended", day):
        return ()
    suspended = rules.parameters["statute.suspended"]
    last = next((start - DAY for start, on in suspended.values if start > day and not on), None)
    until = Text(f" until {last}", f" hasta el {day_text(last)}") if last else Text("", "")
    return (
        Text(
            f"The statute is reported as suspended{until.en} ({suspended.reference}). "
            "The result is computed as if it applied.",
            f"El estatuto figura como suspendido{until.es} ({suspended.reference}). "
            "El resultado se calcula como si estuviera vigente.",
        ),
    )

"""The state of the system around a document that is not itself a check."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.publish.documents.dates import standing_check
from cnd_cli.publish.documents.names import CONDITIONS
from cnd_cli.publish.documents.parts.check_summary import regime_status
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.regime import Regime
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text


def confirmation_json(regime: Regime) -> dict[str, Any] | None:
    period = regime.confirmed or regime.ended
    if period is None:
        return None
    return {"date": period.confirmation.day, "reference": period.confirmation.reference}


def confirmation_column(regime: Regime) -> dict[str, Any]:
    return {"confirmation_reference": (confirmation_json(regime) or {}).get("reference")}


@dataclass(frozen=True)
class SystemState:
    regime: Regime
    # That of the latest check.
    condition: Condition | None
    status: tuple[Text, ...]

    def as_json(self) -> dict[str, Any]:
        return {"condition": self.condition, "confirmation": confirmation_json(self.regime)}


def context_on(data: Dataset, rules: Rules, day: date) -> SystemState:
    timeline = Timeline(data, rules)
    regime, check = timeline.regime(day), standing_check(timeline, day)
    condition = check.condition if check else None
    lines = list(regime_status(regime, condition))
    if check and condition:
        lines.insert(0, tr("Condition on {d}: {c}.", d=check.day, c=CONDITIONS[condition]))
    state = (joined(lines),) if lines else ()
    return SystemState(regime, condition, (*standing_warnings(rules, day), *state))

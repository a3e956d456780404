"""The checks whose condition a case changes, and why a worse case may give a milder one."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition, ReservoirLevel, either
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text

_NO_CHECK = tr("no check")


class PairedCheck(NamedTuple):
    """Either side is None on a Friday that has a check on the other alone."""

    day: date
    base: Check | None
    case: Check | None

    @property
    def outcomes(self) -> tuple[Text, Text]:
        return _outcome(self.base), _outcome(self.case)

    @property
    def differs(self) -> bool:
        return len(set(self.outcomes)) > 1

    @property
    def why_milder(self) -> Text | None:
        return _why_milder(self.day, self.base, self.case) if self.base and self.case else None

    def base_json(self) -> dict[str, Any]:
        base = self.base
        return {
            "condition": base and base.condition,
            "ne_level": base and base.ne.level,
            "risk_period": base and base.risk_period,
            "differs": self.differs,
        }


def _outcome(check: Check | None) -> Text:
    if check is None:
        return _NO_CHECK
    condition = either(check.possible)
    return (
        tr("{condition}, in a risk period", condition=condition) if check.risk_period else condition
    )


def paired(base: Sequence[Check], case: Sequence[Check]) -> dict[date, PairedCheck]:
    before, after = ({check.day: check for check in side} for side in (base, case))
    every = sorted({*before, *after})
    return {day: PairedCheck(day, before.get(day), after.get(day)) for day in every}


def _why_milder(day: date, base: Check, case: Check) -> Text | None:
    """Where a lower reservoir index, on this check or the one before, eases the condition."""
    if base.possible == case.possible:
        return None
    before, after = base.ne.previous, case.ne.previous
    if (
        before
        and after
        and (before.level, after.level) == (ReservoirLevel.ALERTA, ReservoirLevel.INFERIOR)
        and (base.ne.level, case.ne.level) == (ReservoirLevel.INFERIOR, ReservoirLevel.ALERTA)
    ):
        return tr(
            "The check of {day} is {case} under this case and {base} without it, though the case "
            "is worse. On {earlier} it lowers X from {base_x} to {case_x} points, which makes NE "
            "inferior instead of alerta. By our reading of article 2.b, only an alerta after "
            "another alerta counts as inferior, so NE is now alerta. For the other reading, set "
            "ne.inferior_counts_as_alert to true.",
            day=day,
            case=either(case.possible),
            base=either(base.possible),
            earlier=after.check_day,
            base_x=Figure(before.x.x_pp),
            case_x=Figure(after.x.x_pp),
        )
    if (base.condition, case.condition) == (Condition.VIGILANCIA, Condition.NO_APLICA):
        return tr(
            "The check of {day} is no_aplica under this case and vigilancia without it. That is no "
            "relief: NE falls to inferior, and with PBP alto article 3 gives no condition.",
            day=day,
        )
    return None

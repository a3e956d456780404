"""The result of a follow-up: each day's thermal as programmed, as pre-dispatched and as it ran."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.catalogue.decisions import Decision
from cnd_cli.core.schema import Source
from cnd_cli.core.sent import basis_name
from cnd_cli.core.serialise import english
from cnd_cli.programme.adjustments import TableInForce, decision_json
from cnd_cli.programme.plan import Plan
from cnd_cli.programme.table import ThermalTable, plan_json
from cnd_cli.translation.text import Text


class Predispatched(NamedTuple):
    """A day's thermal in the ideal pre-dispatch, with storage. `source` is the order, if sent."""

    thermal_gwh: Decimal
    source: Source | None = None


@dataclass(frozen=True)
class TrackedDay:
    """What was not measured, or is still to come, is None. Differences are real less planned."""

    day: date
    programmed_gwh: Decimal
    original_gwh: Decimal
    adjustment: Decision | None
    real_gwh: Decimal | None
    running_gwh: Decimal | None
    projected_volume_gwh: Decimal
    real_volume_gwh: Decimal | None
    predispatch: Predispatched | None = None
    # From XM's own PrId, whose reading is untried.
    xm_predispatch_gwh: Decimal | None = None

    @property
    def predispatch_gwh(self) -> Decimal | None:
        return self.predispatch.thermal_gwh if self.predispatch else None

    @property
    def predispatch_difference_gwh(self) -> Decimal | None:
        if self.real_gwh is None or self.predispatch is None:
            return None
        return self.real_gwh - self.predispatch.thermal_gwh

    @property
    def difference_gwh(self) -> Decimal | None:
        return None if self.real_gwh is None else self.real_gwh - self.programmed_gwh

    @property
    def volume_gap_gwh(self) -> Decimal | None:
        real_gwh = self.real_volume_gwh
        return None if real_gwh is None else real_gwh - self.projected_volume_gwh

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "programmed_gwh": self.programmed_gwh,
            "original_gwh": self.original_gwh,
            "real_gwh": self.real_gwh,
            "difference_gwh": self.difference_gwh,
            "running_gwh": self.running_gwh,
            "projected_volume_gwh": self.projected_volume_gwh,
            "real_volume_gwh": self.real_volume_gwh,
            "volume_gap_gwh": self.volume_gap_gwh,
            "adjustment": decision_json(self.adjustment),
            "predispatch_gwh": self.predispatch_gwh,
            "predispatch_difference_gwh": self.predispatch_difference_gwh,
            "xm_predispatch_gwh": self.xm_predispatch_gwh,
        }


@dataclass(frozen=True)
class Tracking:
    day: date
    table: ThermalTable
    in_force: TableInForce
    risk_period: bool
    days: tuple[TrackedDay, ...]
    # None where what is missing leaves it open.
    off_course: bool | None
    reasons: tuple[Text, ...]
    # New values for the days after `day`, where the week is off course and some remain.
    proposal: Plan | None
    warnings: tuple[Text, ...]

    @property
    def running_gwh(self) -> Decimal | None:
        """Real less programmed, over the days measured."""
        known = [row.running_gwh for row in self.days if row.running_gwh is not None]
        return known[-1] if known else None

    def csv_rows(self) -> list[dict[str, Any]]:
        proposed = {row.day: row.thermal_gwh for row in self.proposal.days} if self.proposal else {}
        return [
            row.as_json()
            | {
                "adjustment": row.adjustment.reference if row.adjustment else None,
                "proposed_gwh": proposed.get(row.day),
            }
            for row in self.days
        ]

    def as_json(self) -> dict[str, Any]:
        plan = self.proposal
        return {
            "date": self.day,
            "week": self.table.monday,
            "basis": basis_name(self.table.archived),
            "computed_on": self.table.day,
            "risk_period": self.risk_period,
            "state": self.in_force.state,
            "approval": decision_json(self.in_force.approval),
            "days": [row.as_json() for row in self.days],
            "running_gwh": self.running_gwh,
            "off_course": self.off_course,
            "reasons": english(self.reasons),
            "proposal": plan
            and plan_json(plan) | {"balance": [row.as_json() for row in plan.balance]},
            "warnings": english(self.warnings),
        }

"""ΔPEVE passed to demand through the restrictions, month by month (art. 7.g.3)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_DOWN, Decimal
from typing import Any

from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue.market import RestrictionsMonth
from cnd_cli.core.money import CENTAVO, ZERO
from cnd_cli.core.rules import Rules
from cnd_cli.storage.eve.ledger import Settlement


@dataclass(frozen=True)
class MonthAllocation:
    """Above zero demand pays; below zero the restrictions are relieved."""

    month: date
    delta_peve_cop: Decimal
    carried_in_cop: Decimal
    # None from the first month that lacks the figures to allocate it.
    allocated_cop: Decimal | None
    unit_cop_kwh: Decimal | None

    @property
    def carried_out_cop(self) -> Decimal:
        return self.carried_in_cop + self.delta_peve_cop - (self.allocated_cop or ZERO)

    def as_json(self) -> dict[str, Any]:
        return {
            "month": f"{self.month:%Y-%m}",
            "delta_peve_cop": self.delta_peve_cop,
            "carried_in_cop": self.carried_in_cop,
            "allocated_cop": self.allocated_cop,
            "unit_cop_kwh": self.unit_cop_kwh,
            "carried_out_cop": self.carried_out_cop,
        }


def allocated_cop(due_cop: Decimal, month: RestrictionsMonth, cap_cop_kwh: Decimal) -> Decimal:
    """Relief up to the month's restrictions (a), or a charge up to the cap per kWh (b)."""
    limit_cop = month.cost_cop if due_cop < 0 else cap_cop_kwh * month.demand_kwh
    amount_cop = min(abs(due_cop), limit_cop.quantize(CENTAVO, ROUND_DOWN))
    return -amount_cop if due_cop < 0 else amount_cop


def monthly_delta_cop(settlements: Iterable[Settlement]) -> dict[date, Decimal]:
    deltas: dict[date, Decimal] = {}
    for settlement in settlements:
        month = month_start(settlement.delivery.day)
        deltas[month] = deltas.get(month, ZERO) + settlement.delta_peve_cop
    return deltas


def allocate(
    deltas_cop: Mapping[date, Decimal], months: Mapping[date, RestrictionsMonth], rules: Rules
) -> list[MonthAllocation]:
    """From the first delivery until nothing is carried, or the known months run out.

    What is carried joins the month's own ΔPEVE first, so opposite signs net out.
    """
    if not deltas_cop:
        return []
    found: list[MonthAllocation] = []
    month, carried_cop, stalled = min(deltas_cop), ZERO, False
    while month <= max(deltas_cop) or (carried_cop and month <= max(months, default=date.min)):
        delta_cop = deltas_cop.get(month, ZERO)
        due_cop = carried_cop + delta_cop
        stalled = stalled or bool(due_cop and month not in months)
        amount_cop = unit_cop_kwh = None if stalled else ZERO
        if due_cop and not stalled:
            figures = months[month]
            cap_cop_kwh = rules.decimal("eve.monthly_cap_cop_kwh", month)
            amount_cop = allocated_cop(due_cop, figures, cap_cop_kwh)
            unit_cop_kwh = amount_cop / figures.demand_kwh if figures.demand_kwh else None
        found.append(MonthAllocation(month, delta_cop, carried_cop, amount_cop, unit_cop_kwh))
        month, carried_cop = month_start(month, 1), found[-1].carried_out_cop
    return found

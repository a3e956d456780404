"""Generación Térmica Total for a run of days: the least that takes the reservoir to the senda."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from cnd_cli.core.errors import InputError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.rules import Rules
from cnd_cli.forecast.observed import ReservoirState
from cnd_cli.programme.balance import (
    AssumedDay,
    BalanceDay,
    least_share,
    round_up,
    run_balance,
    thermal_bound_gwh,
)
from cnd_cli.statute.levels import as_decimal
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class TableDay:
    """A row of the annex's Tabla 1."""

    day: date
    thermal_gwh: Decimal
    available_gwh: Decimal
    # Availability less ICP, or the demand left for thermal plants where that is less.
    bound_gwh: Decimal


@dataclass(frozen=True)
class Plan:
    days: tuple[TableDay, ...]
    # From the day after the last known volume, so it starts before `days`.
    balance: tuple[BalanceDay, ...]
    share: Decimal
    shortfall_gwh: Decimal

    @property
    def reached(self) -> bool:
        return not self.shortfall_gwh and not any(row.unserved_gwh for row in self.balance)

    @property
    def total_gwh(self) -> Decimal:
        return total(row.thermal_gwh for row in self.days)


@dataclass(frozen=True)
class ThermalProblem:
    """The days with thermal given come first; the plan decides those after them."""

    start: ReservoirState
    assumed: Sequence[AssumedDay]
    available_gwh: Mapping[date, Decimal]
    target_gwh: Decimal
    hydro_min_gwh: Decimal
    decimals: int
    warnings: tuple[Text, ...] = ()
    icp_gwh: Mapping[date, Decimal] = field(default_factory=dict)

    def usable_gwh(self, day: date) -> Decimal:
        return self.available_gwh[day] - self.icp_gwh.get(day, ZERO)

    def with_inflows(self, factor: Decimal) -> "ThermalProblem":
        scaled = [replace(row, inflows_gwh=row.inflows_gwh * factor) for row in self.assumed]
        return replace(self, assumed=scaled)


def least_thermal(problem: ThermalProblem) -> Plan:
    """Annex 3, section 3: each day at the same share of its bound, rounded up."""
    start, decimals = problem.start, problem.decimals
    given = [(row, row.thermal_gwh) for row in problem.assumed if row.thermal_gwh is not None]
    week = problem.assumed[len(given) :]
    lead = run_balance(start.volume_gwh, start.capacity_gwh, given)
    eve_gwh = lead[-1].volume_gwh if lead else start.volume_gwh
    bounds = [
        thermal_bound_gwh(row, problem.usable_gwh(row.day), problem.hydro_min_gwh, decimals)
        for row in week
    ]

    def at(share: Fraction) -> Plan:
        values = [min(round_up(share, exact, decimals), written) for exact, written in bounds]
        balance = run_balance(eve_gwh, start.capacity_gwh, zip(week, values, strict=True))
        days = tuple(
            TableDay(row.day, value, problem.available_gwh[row.day], written)
            for row, value, (_, written) in zip(week, values, bounds, strict=True)
        )
        shortfall_gwh = max(ZERO, problem.target_gwh - balance[-1].volume_gwh)
        return Plan(days, lead + balance, as_decimal(share), shortfall_gwh)

    bounded = [(row, exact) for row, (exact, _) in zip(week, bounds, strict=True)]
    plan = at(least_share(eve_gwh, start.capacity_gwh, problem.target_gwh, bounded))
    # A bound rounded down can cost the last thousandth, which the other days may still give.
    return plan if plan.reached else at(Fraction(1))


def check_demand_is_met(plan: Plan, rules: Rules, day: date) -> None:
    """Refuse assumptions under which hydro plants lack the power or the water for the rest."""
    hydro_max_gwh = rules.optional_decimal("thermal.hydro_max_gwh", day)
    bounds = {row.day: row.bound_gwh for row in plan.days}
    for row in plan.balance:
        assumed, thermal_gwh = row.assumed, bounds.get(row.day, row.thermal_gwh)
        terms = tr(
            "Demand is {demand} GWh, other generation {other} and thermal at most {thermal}",
            demand=Figure(assumed.demand_gwh),
            other=Figure(assumed.other_gwh),
            thermal=Figure(thermal_gwh),
        )
        if hydro_max_gwh is not None:
            beyond_gwh = assumed.net_demand_gwh - thermal_gwh - hydro_max_gwh
            if beyond_gwh > 0:
                raise InputError(
                    "On {day} the plants cannot meet {beyond} GWh of demand. {terms}, and hydro "
                    "at most {hydro_max}[[ (thermal.hydro_max_gwh)]].[[ Check that day's "
                    "assumptions.]]",
                    day=row.day,
                    beyond=Figure(beyond_gwh),
                    terms=terms,
                    hydro_max=Figure(hydro_max_gwh),
                )
        if row.unserved_gwh:
            raise InputError(
                "On {day} the plants cannot meet {unserved} GWh of demand: the reservoir runs "
                "dry. {terms}. [[Check the volume and the assumptions; if they|If the volume and "
                "the assumptions]] are right, this is a case for the rationing statute.",
                day=row.day,
                unserved=Figure(row.unserved_gwh),
                terms=terms,
            )

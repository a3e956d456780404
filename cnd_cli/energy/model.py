"""A week of the hydrothermal system as a linear programme.

    minimise    thermal cost + deficit cost + penalties
    subject to  water_balance, supply_meets_demand, fuel_limits, fleet_limit,
                stays_above, stays_above_car,
                each plant within its availability, and each reservoir under its maximum level

Spills and the deficit have no limit, and the lower levels are penalties, so every week has a
solution whatever it inherits.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cnd_cli.energy.stage import Floats, Indices, Stage, StageBuilder, indices
from cnd_cli.energy.system import Cascades, Period, System

_DAYS_A_YEAR = 365
_ROUNDING = 1e-12
# Among plans of equal cost, this reward picks the one that keeps its water. No result counts it.
_KEEP_WATER_COP_KWH = 0.001


@dataclass(frozen=True)
class WeekModel:
    """A stage, and where each quantity is among its columns."""

    stage: Stage
    stored: Indices
    turbined: Indices
    spilled: Indices
    thermal: Indices
    deficit: Indices
    # Under the minimum levels, the alert levels and the CAR.
    penalised: Indices
    demand_row: int

    def costs_mcop(self, values: Floats) -> Floats:
        """The thermal cost, the deficit's and the penalties, each by series."""
        paid = (self.thermal, self.deficit, self.penalised)
        return np.array([values[:, columns].clip(0) @ self.stage.cost[columns] for columns in paid])


def water_balance(
    builder: StageBuilder, cascades: Cascades, stored: Indices, turbined: Indices, spilled: Indices
) -> None:
    """stored + turbined + spilled − released upstream = inflows + stored a week before."""
    for plant in range(len(cascades.plants)):
        above = np.flatnonzero(cascades.downstream == plant)
        passed_on = 1 - cascades.own_share[above]
        builder.row(
            (1, stored[cascades.reservoir_plants == plant]),
            (1, [turbined[plant], spilled[plant]]),
            (-passed_on, turbined[above]),
            (-passed_on, spilled[above]),
            lower=0,
            upper=0,
        )


def supply_meets_demand(
    builder: StageBuilder, hydro: tuple[Floats, Indices], others: Indices, demand_gwh: float
) -> int:
    """hydro + thermal + deficit = demand less other generation."""
    return builder.row(hydro, (1, others), lower=demand_gwh, upper=demand_gwh)


def fuel_limits(builder: StageBuilder, thermal: Indices, gbtu_gwh: Floats, week: Period) -> None:
    """Σ over a fuel's plants of heat rate × generation ≤ its maximum."""
    for rates, max_gbtu in zip(gbtu_gwh, week.fuel_max_gbtu, strict=True):
        if rates @ week.thermal_max_gwh > max_gbtu * (1 + _ROUNDING):
            builder.row((rates, thermal), upper=max_gbtu)


def fleet_limit(builder: StageBuilder, thermal: Indices, week: Period) -> None:
    """Σ thermal generation ≤ the scenario's maximum."""
    if week.thermal_max_gwh.sum() > week.fleet_max_gwh * (1 + _ROUNDING):
        builder.row((1, thermal), upper=week.fleet_max_gwh)


def most_thermal_gwh(system: System, week: Period) -> float:
    """All that those limits allow. A scarce fuel goes to its most efficient plants first."""
    most_gwh = week.thermal_max_gwh.copy()
    for rates, left_gbtu in zip(system.fuel_gbtu_gwh, week.fuel_max_gbtu, strict=True):
        for plant in sorted(np.flatnonzero(rates), key=rates.__getitem__):
            most_gwh[plant] = min(most_gwh[plant], max(0, left_gbtu) / rates[plant])
            left_gbtu -= most_gwh[plant] * rates[plant]
    return min(float(most_gwh.sum()), week.fleet_max_gwh)


def stays_above(
    builder: StageBuilder, stored: Indices, level_gwh: Floats, penalty_cop_kwh: float
) -> Indices:
    """stored + shortfall ≥ level, for each reservoir that has one. Returns the shortfalls."""
    having = np.flatnonzero(level_gwh > 0)
    short = builder.columns(level_gwh[having], penalty_cop_kwh)
    for reservoir, column in zip(having, short, strict=True):
        builder.row((1, [stored[reservoir], column]), lower=level_gwh[reservoir])
    return short


def stays_above_car(
    builder: StageBuilder, stored: Indices, car_gwh: float, penalty_cop_kwh: float
) -> Indices:
    """Σ stored + shortfall ≥ the CAR. Returns the shortfall."""
    if not car_gwh:
        return indices(0)
    short = builder.columns([car_gwh], penalty_cop_kwh)
    builder.row((1, stored), (1, short), lower=car_gwh)
    return short


def week_model(system: System, week: Period) -> WeekModel:
    cascades, prices, builder = system.cascades, system.prices, StageBuilder()
    yields = cascades.yields
    stored = builder.columns(week.max_gwh, -_KEEP_WATER_COP_KWH)
    turbined = builder.columns(week.hydro_max_gwh / yields)
    spilled = builder.columns(np.full(len(yields), np.inf))
    thermal = builder.columns(week.thermal_max_gwh, week.thermal_cop_kwh, week.thermal_min_gwh)
    deficit = builder.columns([np.inf], prices.deficit_cop_kwh)

    water_balance(builder, cascades, stored, turbined, spilled)
    others = np.concatenate([thermal, deficit])
    demand_row = supply_meets_demand(builder, (yields, turbined), others, week.demand_gwh)
    fuel_limits(builder, thermal, system.fuel_gbtu_gwh, week)
    fleet_limit(builder, thermal, week)
    under = (
        stays_above(builder, stored, week.min_gwh, prices.minimum_cop_kwh * week.sundays),
        stays_above(builder, stored, week.alert_gwh, prices.alert_cop_kwh * week.sundays),
        stays_above_car(builder, stored, week.car_gwh, prices.car_cop_kwh * week.sundays),
    )

    discount = (1 + prices.discount_pct / 100) ** (-week.days / _DAYS_A_YEAR)
    stage = builder.stage(stored, cascades.reservoir_plants, discount)
    penalised = np.concatenate(under)
    return WeekModel(stage, stored, turbined, spilled, thermal, deficit, penalised, demand_row)


def as_one_period(weeks: Sequence[Period]) -> Period:
    """Consecutive weeks as a single stage, with their energies summed and the last one's levels."""

    def total(name: str) -> Floats:
        return np.asarray(np.sum([getattr(week, name) for week in weeks], axis=0))

    return replace(
        weeks[-1],
        first_day=weeks[0].first_day,
        sundays=len(weeks),
        demand_gwh=float(total("demand_gwh")),
        inflows_gwh=total("inflows_gwh"),
        hydro_max_gwh=total("hydro_max_gwh"),
        thermal_min_gwh=total("thermal_min_gwh"),
        thermal_max_gwh=total("thermal_max_gwh"),
        thermal_cop_kwh=total("thermal_cop_kwh") / len(weeks),
        fuel_max_gbtu=total("fuel_max_gbtu"),
        fleet_max_gwh=float(total("fleet_max_gwh")),
    )

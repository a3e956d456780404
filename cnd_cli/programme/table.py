"""The annex's Tabla 1, with the balance behind it and how far to trust it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.decisions import Decision
from cnd_cli.core.catalogue.sent import PlantWeek, SentTable
from cnd_cli.core.catalogue.weekly import SendaDay
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.sent import basis_name
from cnd_cli.core.serialise import dated_json, english
from cnd_cli.forecast.observed import ReservoirState
from cnd_cli.programme.adjustments import TableInForce, decision_json
from cnd_cli.programme.assumptions import Assumptions
from cnd_cli.programme.balance import BalanceDay
from cnd_cli.programme.plan import Plan, TableDay
from cnd_cli.translation.text import Text, unique

# The lead time at which the backtest measures the error: Thursday to the Sunday after next.
BACKTEST_DAYS = 10


@dataclass(frozen=True)
class ProjectedDay:
    """The level expected at the end of a day, in its band of error."""

    day: date
    volume_pct: Decimal
    low_pct: Decimal
    high_pct: Decimal
    path_pct: Decimal | None


def project(
    start: ReservoirState,
    balance: Sequence[BalanceDay],
    senda: Sequence[SendaDay],
    band_pp: Decimal,
) -> tuple[ProjectedDay, ...]:
    """The balance as levels. The band grows in step with the days since the last volume."""
    paths = {row.day: row.path_pct for row in senda}
    projected = []
    for row in balance:
        level_pct = start.pct(row.volume_gwh)
        error_pp = band_pp * (row.day - start.day).days / BACKTEST_DAYS
        low_pct = max(ZERO, level_pct - error_pp)
        high_pct = min(Decimal(100), level_pct + error_pp)
        projected.append(ProjectedDay(row.day, level_pct, low_pct, high_pct, paths.get(row.day)))
    return tuple(projected)


def plan_json(plan: Plan) -> dict[str, Any]:
    days = list(map(dated_json, plan.days))
    return {"days": days, "reached": plan.reached, "shortfall_gwh": plan.shortfall_gwh}


@dataclass(frozen=True)
class Scenario:
    """The table again, with every day's inflows at `inflow_pct` of those assumed."""

    inflow_pct: Decimal
    plan: Plan

    def as_json(self) -> dict[str, Any]:
        return {"inflow_pct": self.inflow_pct, **plan_json(self.plan)}


@dataclass(frozen=True)
class ThermalTable:
    """Generación Térmica Total as CND computes it on `day`, for the week after."""

    day: date
    start: ReservoirState
    assumptions: Assumptions
    assumptions_approval: Decision | None
    # The senda on the table's Sunday.
    target: SendaDay
    plan: Plan
    # Where the week is not enough: when the senda would be met, or None if not while it runs.
    senda_met_on: date | None
    projection: tuple[ProjectedDay, ...]
    mean_error_pp: Decimal
    error_band_pp: Decimal
    drier: Scenario
    wetter: Scenario
    in_force: TableInForce
    warnings: tuple[Text, ...]
    # Whether a risk period is running or confirmed, so that the table is to be programmed.
    risk_period: bool = False
    # The published row, where the table was taken from it and not computed.
    sent: SentTable | None = None
    # Whether an archive was given, so that earlier tables count as they were sent.
    archived: bool = False
    # The warning that it asks for more than thermal plants have ever given.
    above_record: Text | None = None
    # A least-cost way to meet it, where DATA has costs and the table itself is shown.
    by_plant: tuple[PlantWeek, ...] | None = None

    def with_warnings(self, *warnings: Text) -> "ThermalTable":
        """With these in place of its own. That plants may not meet it always comes first."""
        return replace(self, warnings=unique([*filter(None, [self.above_record]), *warnings]))

    @property
    def days(self) -> tuple[TableDay, ...]:
        return self.plan.days

    @property
    def monday(self) -> date:
        return self.days[0].day

    @property
    def balance(self) -> tuple[BalanceDay, ...]:
        return self.plan.balance

    @property
    def reached(self) -> bool:
        return self.plan.reached

    @property
    def shortfall_gwh(self) -> Decimal:
        return self.plan.shortfall_gwh

    @property
    def target_gwh(self) -> Decimal:
        return self.start.gwh(self.target.path_pct)

    @property
    def cost_mcop(self) -> Decimal | None:
        return None if self.by_plant is None else total(row.cost_mcop for row in self.by_plant)

    def _plant_json(self, plant: PlantWeek) -> dict[str, Any]:
        daily = zip(self.days, plant.thermal_gwh, strict=True)
        return plant._asdict() | {
            "thermal_gwh": total(plant.thermal_gwh),
            "days": [{"date": row.day, "thermal_gwh": gwh} for row, gwh in daily],
        }

    def csv_rows(self) -> list[dict[str, Any]]:
        return [
            {"date": row.day, "thermal_gwh": row.thermal_gwh, "bound_gwh": row.bound_gwh}
            | {"in_force_gwh": ordered.thermal_gwh, "reached": self.reached}
            for row, ordered in zip(self.days, self.in_force.days, strict=True)
        ]

    def as_json(self) -> dict[str, Any]:
        assumptions = self.assumptions.as_json()
        return {
            "date": self.day,
            "basis": basis_name(self.archived),
            "computed_on": self.day,
            "week": self.monday,
            "above_record": english([self.above_record])[0] if self.above_record else None,
            "risk_period": self.risk_period,
            "days": list(map(dated_json, self.days)),
            "total_gwh": self.plan.total_gwh,
            "reached": self.reached,
            "shortfall_gwh": self.shortfall_gwh,
            "senda_met_on": self.senda_met_on,
            "share": self.plan.share,
            "start": self.start.as_json(),
            "target": {
                "date": self.target.day,
                "path_pct": self.target.path_pct,
                "volume_gwh": self.target_gwh,
            },
            "assumptions": {key: assumptions[key] for key in ("source", "files", "origins")}
            | {"approval": decision_json(self.assumptions_approval)},
            "balance": [row.as_json() for row in self.balance],
            "projection": list(map(dated_json, self.projection)),
            "error": {
                "days": BACKTEST_DAYS,
                "mean_pp": self.mean_error_pp,
                "band_pp": self.error_band_pp,
            },
            "scenarios": {"drier": self.drier.as_json(), "wetter": self.wetter.as_json()},
            "in_force": self.in_force.as_json(),
            "by_plant": None if self.by_plant is None else [*map(self._plant_json, self.by_plant)],
            "cost_mcop": self.cost_mcop,
            "warnings": english(self.warnings),
        }

"""What a study found: every series, and the bands and odds over them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from cnd_cli.core.calendar import DAY, days, month_start
from cnd_cli.core.serialise import english
from cnd_cli.energy.options import StudyOptions
from cnd_cli.energy.stage import Floats
from cnd_cli.translation.text import Text

BANDED = ("level_pct", "thermal_gwh", "hydro_gwh", "spill_gwh", "deficit_gwh", "marginal_cop_kwh")
# Less than this is the solver's rounding.
_NOTHING_GWH = 1e-4


@dataclass(frozen=True, eq=False)
class StudySeries:
    """Arrays by series and week. Levels are Sunday's; energies and costs are the week's.

    stored − stored a week before = inflow − hydro ÷ study.factor_pct − spill
    """

    level_pct: Floats
    inflow_gwh: Floats
    thermal_gwh: Floats
    hydro_gwh: Floats
    # What the plants that it went past would have made of the water, at their whole factors.
    spill_gwh: Floats
    deficit_gwh: Floats
    marginal_cop_kwh: Floats
    thermal_mcop: Floats
    deficit_mcop: Floats
    penalties_mcop: Floats
    # With a third axis, in the order of the study's `reservoirs` and of its `plants`.
    stored_gwh: Floats
    generation_gwh: Floats

    @classmethod
    def joined(cls, batches: Sequence["StudySeries"]) -> "StudySeries":
        return cls(*(np.concatenate([getattr(b, f.name) for b in batches]) for f in fields(cls)))

    @property
    def cost_mcop(self) -> Floats:
        return self.thermal_mcop + self.deficit_mcop + self.penalties_mcop

    @property
    def is_rationed(self) -> np.typing.NDArray[np.bool_]:
        return self.deficit_gwh > _NOTHING_GWH


class StudyWeek(NamedTuple):
    first_day: date
    last_day: date
    # Demand less other generation.
    net_demand_gwh: float
    car_pct: float | None
    necessary_pct: float
    # False where not even full reservoirs serve the driest series. The level is then 100.
    can_be_served: bool
    # The most that thermal plants can give, within the limits of their fuels and of escenario.
    available_thermal_gwh: float


class PooledReservoir(NamedTuple):
    """The reservoirs of one plant, which the study takes as one."""

    plant: str
    reservoirs: tuple[str, ...]
    capacity_gwh: float
    start_gwh: float

    @property
    def name(self) -> str:
        return " + ".join(self.reservoirs)


class StudyPlant(NamedTuple):
    name: str
    kind: str
    fuel: str | None


class StudyAssumption(NamedTuple):
    name: str
    text: Text
    source: Text


class StudyDaily(NamedTuple):
    """The mean and band of the level, on straight lines between Sundays, and a day's thermal."""

    day: date
    level_pct: float
    p10_pct: float
    p90_pct: float
    necessary_pct: float
    car_pct: float | None
    thermal_gwh: float


@dataclass(frozen=True)
class Convergence:
    """Costs are expected and discounted, over the reported weeks and the tail."""

    converged: bool
    lower_bound_mcop: float
    simulated_mcop: float
    # 95 %, of the simulated mean.
    interval_mcop: tuple[float, float]
    # The lower bound after each iteration. Known inflows take one.
    bounds_mcop: tuple[float, ...]
    rise_pct: float | None
    # How it stopped, in words.
    text: Text
    # How far the bound is under the simulated cost, where noise does not explain it.
    gap_pct: float | None = None

    @property
    def iterations(self) -> int:
        return len(self.bounds_mcop)

    def as_json(self) -> dict[str, Any]:
        return {
            "iterations": self.iterations,
            "converged": self.converged,
            "lower_bound_mcop": self.lower_bound_mcop,
            "simulated_mcop": self.simulated_mcop,
            "interval_mcop": list(self.interval_mcop),
            "rise_pct": self.rise_pct,
            "text": self.text,
        }


def bands(values: Floats) -> list[dict[str, float]]:
    """For each week, over the series."""
    rows = np.vstack([values.mean(axis=0), np.percentile(values, (10, 50, 90), axis=0)]).T
    return [dict(zip(("mean", "p10", "p50", "p90"), row, strict=True)) for row in _listed(rows)]


def _listed(values: Floats) -> list[Any]:
    """Without the solver's last digits, or a negative zero."""
    return list((np.round(values, 6) + 0.0).tolist())


def share_pct(part: Floats, whole: float) -> Floats:
    return part * (100 / whole if whole else 0.0)


@dataclass(frozen=True, eq=False)
class EnergyStudy:
    day: date
    options: StudyOptions
    start_day: date
    weeks: tuple[StudyWeek, ...]
    reservoirs: tuple[PooledReservoir, ...]
    plants: tuple[StudyPlant, ...]
    # Each series' number from 1, or the year in which a recorded one begins.
    series_names: tuple[int, ...]
    series: StudySeries
    policy: Convergence
    assumptions: tuple[StudyAssumption, ...]
    warnings: tuple[Text, ...]
    winter_first_month: int

    @property
    def capacity_gwh(self) -> float:
        return sum(pool.capacity_gwh for pool in self.reservoirs)

    @property
    def start_level_pct(self) -> float:
        stored_gwh = sum(pool.start_gwh for pool in self.reservoirs)
        return 100 * stored_gwh / self.capacity_gwh if self.capacity_gwh else 0.0

    @property
    def is_below_car(self) -> np.typing.NDArray[np.bool_]:
        """By series and week."""
        car_gwh = np.array([week.car_pct or 0 for week in self.weeks]) / 100 * self.capacity_gwh
        return np.asarray(self.series.stored_gwh.sum(axis=2) < car_gwh - _NOTHING_GWH)

    @property
    def cost_mcop(self) -> dict[str, float]:
        """The mean over the series of the reported weeks' cost, undiscounted."""
        return {
            name: float(getattr(self.series, f"{name}_mcop").sum(axis=1).mean())
            for name in ("thermal", "deficit", "penalties")
        }

    def daily(self) -> list[StudyDaily]:
        """From the day after the start. Until the first Sunday, the necessary level is its own."""
        levels, weeks = bands(self.series.level_pct), self.weeks
        sundays = [self.start_day.toordinal(), *(week.last_day.toordinal() for week in weeks)]
        lines = [
            [self.start_level_pct, *(b[key] for b in levels)] for key in ("mean", "p10", "p90")
        ]
        rows = []
        means_gwh = self.series.thermal_gwh.mean(axis=0).tolist()
        for before, week, thermal_gwh in zip((weeks[0], *weeks), weeks, means_gwh, strict=False):
            span = days(week.first_day, week.last_day)
            for day in span:
                mean, low, high = (float(np.interp(day.toordinal(), sundays, y)) for y in lines)
                need, a_day_gwh = self._necessary_pct(day, before, week), thermal_gwh / len(span)
                rows.append(StudyDaily(day, mean, low, high, need, week.car_pct, a_day_gwh))
        return rows

    def _necessary_pct(self, day: date, before: StudyWeek, week: StudyWeek) -> float:
        """A line between Sundays, but on a summer's last day it steps to the next summer's."""
        turn = month_start(week.last_day + DAY)
        if turn.month == self.winter_first_month and week.first_day < turn:
            return (before if day + DAY < turn else week).necessary_pct
        left = (week.last_day - day).days / 7
        return week.necessary_pct + left * (before.necessary_pct - week.necessary_pct)

    def weeks_json(self) -> list[dict[str, Any]]:
        banded = {name: bands(getattr(self.series, name)) for name in (*BANDED, "inflow_gwh")}
        below_car, rationed = self.is_below_car.mean(axis=0), self.series.is_rationed.mean(axis=0)
        return [
            {
                **week._asdict(),
                **{name: values[n] for name, values in banded.items()},
                "p_below_car": float(below_car[n]),
                "p_deficit": float(rationed[n]),
            }
            for n, week in enumerate(self.weeks)
        ]

    def as_json(self) -> dict[str, Any]:
        stored_gwh = np.moveaxis(self.series.stored_gwh, 2, 0)
        generation_gwh = _listed(self.series.generation_gwh.mean(axis=0).T)
        return {
            "date": self.day,
            "options": {
                **{name: value for name, value in asdict(self.options).items() if name != "jobs"},
                "weeks": len(self.weeks),
                "series": len(self.series_names),
            },
            "start": {"date": self.start_day, "level_pct": self.start_level_pct},
            "weeks": self.weeks_json(),
            "cost_mcop": self.cost_mcop,
            "policy": self.policy.as_json(),
            "reservoirs": [
                {
                    "name": pool.name,
                    **pool._asdict(),
                    "reservoirs": list(pool.reservoirs),
                    "level_pct": bands(share_pct(stored, pool.capacity_gwh)),
                }
                for pool, stored in zip(self.reservoirs, stored_gwh, strict=True)
            ],
            "plants": [
                {**plant._asdict(), "generation_gwh": weekly}
                for plant, weekly in zip(self.plants, generation_gwh, strict=True)
            ],
            "assumptions": [assumption._asdict() for assumption in self.assumptions],
            "warnings": english(self.warnings),
        }

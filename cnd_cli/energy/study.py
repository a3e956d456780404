"""The energy study, from the tables to its result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.names import name_key
from cnd_cli.core.rules import Rules
from cnd_cli.energy import wording
from cnd_cli.energy.assembly import (
    AsViewed,
    DailyForecast,
    assemble,
    cascades_of,
    scenario_warnings,
)
from cnd_cli.energy.checks import check_tables, table_warnings
from cnd_cli.energy.inflows import InflowModel, Span, draw_series, recorded_years
from cnd_cli.energy.model import WeekModel, as_one_period, most_thermal_gwh, week_model
from cnd_cli.energy.necessary import necessary_gwh
from cnd_cli.energy.options import Inflows, OnProgress, StudyOptions, StudyProgress
from cnd_cli.energy.result import (
    Convergence,
    EnergyStudy,
    PooledReservoir,
    StudyPlant,
    StudySeries,
    StudyWeek,
    share_pct,
)
from cnd_cli.energy.rivers import InflowRecord, inflow_record, ratio
from cnd_cli.energy.sddp import InflowStep, Policy, Problem, StoppingTest
from cnd_cli.energy.stage import Floats, JoinedStages, StageResult, present_values
from cnd_cli.energy.system import Period, System
from cnd_cli.energy.tables import Horizon, StudyTables, read_tables
from cnd_cli.energy.workers import Workers
from cnd_cli.translation.text import unique

# Under uncertain inflows the tail is solved this many weeks at a time.
TAIL_STAGE_WEEKS = 4
# With more reservoirs, each iteration explores less, so the stopping test looks further back.
_ITERATIONS_A_STORE = 2
_Z_95 = 1.96


class _Simulated(NamedTuple):
    names: tuple[int, ...]
    series: StudySeries
    # By series, week and plant, for as long as the necessary level looks ahead.
    inflows_gwh: Floats
    policy: Convergence


def energy_study(
    data: Dataset,
    rules: Rules,
    day: date,
    options: StudyOptions | None = None,
    progress: OnProgress | None = None,
) -> EnergyStudy:
    """The least-cost operation from the last volumes before `day` (art. 5, paragraph 1)."""
    options = options or StudyOptions()
    known = data.as_of(day)
    tables = read_tables(known, rules, day, options)
    check_tables(tables, data, day, options.inflows)
    cascades = cascades_of(tables, rules, day)
    record = inflow_record(tables, cascades)
    system = assemble(tables, rules, day, cascades, record.mean_gwh, data.forecast)
    with Workers(options.jobs) as workers:
        run = _Run(system, tables.horizon, workers, progress or (lambda _: None), data.forecast)
        if options.inflows == Inflows.MEAN:
            found = run.with_mean_inflows()
        else:
            found = run.with_uncertain_inflows(record, rules, day, options)
        weeks = tuple(run.weeks(found.inflows_gwh, has_car=bool(tables.car)))
    pools = zip(
        (cascades.plants[n] for n in cascades.reservoir_plants),
        cascades.reservoir_names,
        cascades.capacity_gwh.tolist(),
        cascades.start_gwh.tolist(),
        strict=True,
    )
    warnings = (
        *wording.result_warnings(found.policy, weeks),
        *table_warnings(tables, known, day),
        *scenario_warnings(tables, record.mean_gwh),
        *wording.record_warnings(record, options.inflows),
    )
    return EnergyStudy(
        day,
        options,
        tables.horizon.start_day,
        weeks,
        tuple(map(PooledReservoir._make, pools)),
        tuple(_plants(tables)),
        found.names,
        found.series,
        found.policy,
        tuple(wording.assumptions(tables, record, rules, day, options, found.names)),
        unique(warnings),
        tables.horizon.winter_first_month,
    )


def recorded_inflows(
    data: Dataset, rules: Rules, day: date, options: StudyOptions
) -> dict[date, Floats]:
    """The GWh that reached each hydro plant, on each day that `caudales` records."""
    tables = read_tables(data.as_of(day), rules, day, replace(options, inflows=Inflows.HISTORY))
    check_tables(tables, data, day, options.inflows)
    record = inflow_record(tables, cascades_of(tables, rules, day))
    recorded = np.flatnonzero(record.is_recorded).tolist()
    return {record.first_day + n * DAY: record.daily_gwh[n] for n in recorded}


def _plants(tables: StudyTables) -> Iterator[StudyPlant]:
    yield from (StudyPlant(plant.plant, "hydro", None) for plant in tables.hydro)
    # A plant with a row for each stretch of time goes by its last.
    for plant in {name_key(plant.resource): plant for plant in tables.thermal}.values():
        yield StudyPlant(plant.resource, "thermal", plant.fuel)


def _discounted_mcop(models: Sequence[WeekModel], results: Sequence[StageResult]) -> Floats:
    costs = [
        sum(model.costs_mcop(each.values)) for model, each in zip(models, results, strict=True)
    ]
    return np.asarray(present_values([model.stage for model in models]) @ np.array(costs))


@dataclass(frozen=True)
class _Run:
    system: System
    horizon: Horizon
    workers: Workers
    progress: OnProgress
    viewed: AsViewed

    def _periods(self, tail_stage_weeks: int) -> list[Period]:
        reported = self.horizon.reported_weeks
        tail = self.system.weeks[reported : reported + self.horizon.tail_weeks]
        stages = (tail[n : n + tail_stage_weeks] for n in range(0, len(tail), tail_stage_weeks))
        return [*self.system.weeks[:reported], *map(as_one_period, stages)]

    def with_mean_inflows(self) -> _Simulated:
        models = [week_model(self.system, week) for week in self._periods(1)]
        inflows_gwh = np.array([[week.inflows_gwh for week in self.system.weeks]])
        joined = JoinedStages([model.stage for model in models])
        results = joined.optimum(self.system.cascades.start_gwh, inflows_gwh[0, : len(models)])
        cost = float(_discounted_mcop(models, results)[0])
        policy = Convergence(True, cost, cost, (cost, cost), (cost,), None, wording.EXACT)
        self.progress(StudyProgress("simulation", 1, 1))
        return _Simulated((1,), self._series(models, results, inflows_gwh), inflows_gwh, policy)

    def with_uncertain_inflows(
        self, record: InflowRecord, rules: Rules, day: date, options: StudyOptions
    ) -> _Simulated:
        # No draw depends on the system or the scenario, so cases share their random numbers.
        for_openings, for_policy, for_series = np.random.SeedSequence(options.seed).spawn(3)
        weeks = self.system.weeks
        reported, periods = self.horizon.reported_weeks, self._periods(TAIL_STAGE_WEEKS)
        fitted, openings = InflowModel(record), rules.integer("study.openings", day)
        years = self._recorded(record) if options.inflows == Inflows.HISTORY else {}

        def steps_of(periods: Sequence[Period]) -> list[InflowStep]:
            spans = (Span(each.first_day, each.days, each.inflows_gwh) for each in periods)
            return list(fitted.steps(spans, openings, for_openings))

        weekly, steps = steps_of(weeks), steps_of(periods)
        models = [week_model(self.system, period) for period in periods]
        stages = [model.stage for model in models]
        problem = Problem(stages, steps, self.system.cascades.start_gwh, fitted.start)
        test = StoppingTest(
            float(rules.decimal("study.stop_rise_pct", day)) / 100,
            max(
                rules.integer("study.stop_iterations", day),
                _ITERATIONS_A_STORE * len(problem.start),
            ),
            rules.integer("study.max_iterations", day),
            rules.integer("study.min_iterations", day),
        )
        policy = self._trained(problem, test, for_policy)

        scale_gwh = np.array([week.inflows_gwh for week in weeks])
        inflows_gwh = draw_series(weekly, fitted.start, options.series, for_series)
        inflows_gwh *= scale_gwh
        batches, total = [], options.series + len(years)
        costs: list[float] = []
        draws = draw_series(steps, fitted.start, options.series, for_series)
        for batch, results in policy.simulate(draws):
            costs.extend(_discounted_mcop(models, results))
            batches.append(self._series(models, results, inflows_gwh[batch]))
            self.progress(StudyProgress("simulation", len(costs), total))
        if years:
            inflows_gwh = np.array(list(years.values()))
            came_gwh = inflows_gwh[:, :reported]
            run = policy.simulate(ratio(came_gwh, scale_gwh[:reported], 1), came_gwh)
            batches = [self._series(models, results, came_gwh[batch]) for batch, results in run]
            self.progress(StudyProgress("simulation", total, total))
        names = tuple(years or range(1, options.series + 1))
        convergence = _convergence(policy, test, np.array(costs))
        return _Simulated(names, StudySeries.joined(batches), inflows_gwh, convergence)

    def _trained(
        self, problem: Problem, test: StoppingTest, seed: np.random.SeedSequence
    ) -> Policy:
        policy = Policy(problem, self.workers)

        def tell() -> None:
            done, rise = len(policy.bounds), policy.rise(test.window)
            state = max(0.0, policy.bounds[-1]), None if rise is None else 100 * rise
            self.progress(StudyProgress("policy", done, test.most_iterations, *state))

        policy.train(test, seed, tell)
        return policy

    def _recorded(self, record: InflowRecord) -> dict[int, Floats]:
        """The years that cover the reported weeks. Past those, the scenario fills their gaps."""
        mean_gwh = np.array([week.inflows_gwh for week in self.system.weeks])
        years = {
            year: np.where(np.isnan(gwh), mean_gwh, self._as_viewed(gwh))
            for year, gwh in recorded_years(record, self.system.weeks).items()
            if not np.isnan(gwh[: self.horizon.reported_weeks]).any()
        }
        if not years:
            raise MissingDataError(
                "No year of caudales has {weeks} recorded weeks in a row from this time of year. "
                "Add history, or give fewer --weeks.",
                weeks=self.horizon.reported_weeks,
            )
        return years

    def _as_viewed(self, weekly_gwh: Floats) -> Floats:
        """A recorded year serves as a forecast, with each week's inflows spread over its days."""
        lengths = np.array([(w.last_day - w.first_day).days + 1 for w in self.system.weeks])
        daily_gwh = np.repeat(weekly_gwh / lengths[:, None], lengths, axis=0)
        forecast = DailyForecast(self.horizon.days, np.zeros(len(daily_gwh)), daily_gwh)
        return np.add.reduceat(self.viewed(forecast).inflows_gwh, lengths.cumsum() - lengths)

    def _series(
        self, models: Sequence[WeekModel], results: Sequence[StageResult], inflows_gwh: Floats
    ) -> StudySeries:
        cascades, reported = self.system.cascades, self.horizon.reported_weeks
        weeks = list(zip(models[:reported], results, strict=False))

        def taken(columns: str) -> Floats:
            found = [result.values[:, getattr(model, columns)] for model, result in weeks]
            return np.stack(found, axis=1).clip(0)

        keys = [name_key(name) for name in self.system.thermal_plants]
        by_name = np.equal.outer(keys, list(dict.fromkeys(keys))) if keys else np.zeros((0, 0))
        stored, thermal = taken("stored"), taken("thermal") @ by_name
        hydro = taken("turbined") * cascades.yields
        costs = np.stack([model.costs_mcop(result.values) for model, result in weeks], axis=2)
        marginal = [result.duals[:, model.demand_row] for model, result in weeks]
        return StudySeries(
            level_pct=share_pct(stored.sum(axis=2), cascades.capacity_gwh.sum()),
            inflow_gwh=inflows_gwh[:, :reported].sum(axis=2),
            thermal_gwh=thermal.sum(axis=2),
            hydro_gwh=hydro.sum(axis=2),
            spill_gwh=taken("spilled") @ cascades.own_share,
            deficit_gwh=taken("deficit").sum(axis=2),
            marginal_cop_kwh=np.stack(marginal, axis=1).clip(0),
            thermal_mcop=costs[0],
            deficit_mcop=costs[1],
            penalties_mcop=costs[2],
            stored_gwh=stored,
            generation_gwh=np.concatenate([hydro, thermal], axis=2),
        )

    def weeks(self, inflows_gwh: Floats, has_car: bool) -> Iterator[StudyWeek]:
        levels_gwh: list[float] = []
        for summer in necessary_gwh(self.system, self.horizon, inflows_gwh, self.workers):
            levels_gwh += summer
            self.progress(StudyProgress("necessary", len(levels_gwh), self.horizon.reported_weeks))
        capacity_gwh = float(self.system.cascades.capacity_gwh.sum())
        for week, level_gwh in zip(self.system.weeks, levels_gwh, strict=False):
            car, need = (
                share_pct(np.array([week.car_gwh, level_gwh]), capacity_gwh).round(6).tolist()
            )
            is_enough = not np.isnan(level_gwh)
            yield StudyWeek(
                week.first_day,
                week.last_day,
                float(week.demand_gwh),
                car if has_car else None,
                need if is_enough else 100.0,
                is_enough,
                round(most_thermal_gwh(self.system, week), 6),
            )


def _convergence(policy: Policy, test: StoppingTest, costs_mcop: Floats) -> Convergence:
    mean = float(costs_mcop.mean())
    margin = _Z_95 * float(costs_mcop.std()) / max(1, len(costs_mcop) - 1) ** 0.5
    # The reward for keeping water can take the bound of a system with no costs under zero.
    bounds = tuple(max(0.0, bound) for bound in policy.bounds)
    rise = policy.rise(test.window)
    # One series alone says nothing of the noise.
    has_gap = margin and bounds[-1] < (mean - margin) * (1 - test.rise)
    found = Convergence(
        policy.converged,
        bounds[-1],
        mean,
        (max(0.0, mean - margin), mean + margin),
        bounds,
        None if rise is None else 100 * rise,
        wording.EXACT,
        100 * (1 - bounds[-1] / mean) if has_gap else None,
    )
    return replace(found, text=wording.how_it_stopped(found, test))

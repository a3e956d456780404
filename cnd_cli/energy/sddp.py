"""Stochastic dual dynamic programming, for any problem of stores with random inflows.

A stage's future cost is bounded from below by cuts, which are planes in two things: what the
stage leaves in store, and the memory of past inflows. No decision changes that memory, so it
needs no columns: it only moves the right-hand side of each cut.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from cnd_cli.core.solver import SolverOptions, new_solver
from cnd_cli.energy.stage import (
    Floats,
    Stage,
    StageResult,
    cost_unit,
    indices,
    run_to_optimum,
    set_row_bounds,
)
from cnd_cli.energy.workers import Workers

# Work is cut into these pieces whatever the number of threads, so the result cannot depend on it.
_PASSES_AT_ONCE = 2
_SERIES_AT_ONCE = 50
_SOLVER_OPTIONS: SolverOptions = {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
    "dual_simplex_cost_perturbation_multiplier": 0.0,
    "simplex_initial_condition_check": False,
}
# Cut selection: how many of the highest cuts are loaded before a solve, how many of the violated
# ones after it, and how many a programme holds before it drops those that have been idle longest.
_LIKELY_CUTS = 20
_VIOLATED_CUTS = 6
_MOST_CUTS = 50
_KEPT_CUTS = 15
_SIMULATION_TOLERANCE = 1e-7


@dataclass(frozen=True)
class InflowStep:
    """How one stage's inflows follow from the memory, a vector whose first item is always 1.

    draw = noise × (expect @ memory);  inflow = scale × draw;
    next memory = keep @ memory + absorb @ draw
    """

    scale: Floats
    expect: Floats
    keep: Floats
    absorb: Floats
    # The equally likely values of the noise, a row each. Neighbours should be alike.
    openings: Floats

    @classmethod
    def independent(cls, inflows: Floats) -> "InflowStep":
        """One of these rows, whatever came before. The memory is just [1]."""
        sites = inflows.shape[1]
        return cls(np.ones(sites), np.ones((sites, 1)), np.eye(1), np.zeros((1, sites)), inflows)

    def after(self, memory: Floats, draws: Floats) -> Floats:
        return memory @ self.keep.T + draws @ self.absorb.T


@dataclass(frozen=True)
class Problem:
    stages: Sequence[Stage]
    steps: Sequence[InflowStep]
    start: Floats
    memory: Floats


class StoppingTest(NamedTuple):
    """Converged once the bound has risen by at most `rise` of itself in `window` iterations."""

    rise: float
    window: int
    most_iterations: int


class _Cuts(NamedTuple):
    """future cost ≥ on_stores @ stores + on_memory @ memory, a row each."""

    on_stores: Floats
    on_memory: Floats

    def plus(self, *others: "_Cuts") -> "_Cuts":
        return _Cuts(*map(np.concatenate, zip(self, *others, strict=True)))


class _Solved(NamedTuple):
    cost: float
    values: Floats
    duals: Floats
    # The cost's slope in the memory that the stage passes on.
    on_memory: Floats


class _StageSolver:
    """A stage's programme, kept between solves so that each starts from the last one's basis.

    It holds only a few of the stage's cuts. The others are checked against each answer, and
    loaded if they are violated, so the answer is that of all the cuts.
    """

    def __init__(self, stage: Stage, unit: float, least_future: float, tolerance: float) -> None:
        self._stage, self._tolerance = stage, tolerance
        self._highs = new_solver(_SOLVER_OPTIONS)
        stage.load(self._highs, unit)
        self._highs.addCol(stage.discount, least_future, np.inf, 0, indices(0), np.zeros(0))
        self._cut_columns = np.append(stage.stores, len(stage.cost)).astype(np.int32)
        self._rows = len(stage.matrix)
        # The cuts that it holds, in the order of their rows, and when each last bound.
        self._held = np.zeros(0, dtype=int)
        self._last_used = np.zeros(0, dtype=int)
        self._solves = 0
        self._change: Floats | float = 0.0

    def renumber(self, first: int, shift: int) -> None:
        """The cuts from `first` on have moved down the list."""
        self._held[self._held >= first] += shift

    def expect(self, cuts: _Cuts, heights: Floats) -> None:
        """Load the cuts that are highest where the next answers are likely to be."""
        if len(self._held) > _MOST_CUTS:
            self._drop_idle()
        self._load(cuts, self._highest(heights, _LIKELY_CUTS))

    def guess(self, stored: Floats) -> Floats:
        """Where the stores would end if they moved as in the last solve."""
        stage = self._stage
        return np.clip(stored + self._change, stage.lower[stage.stores], stage.upper[stage.stores])

    def solve(self, cuts: _Cuts, intercepts: Floats, stored: Floats, inflow: Floats) -> _Solved:
        stage, highs, sites = self._stage, self._highs, len(inflow)
        given = stage.row_lower[:sites] + inflow
        given[stage.store_sites] += stored
        set_row_bounds(highs, indices(sites), given, given)
        self._solves += 1
        while True:
            count = len(self._held)
            rows = np.arange(self._rows, self._rows + count, dtype=np.int32)
            set_row_bounds(highs, rows, intercepts[self._held], np.full(count, np.inf))
            run_to_optimum(highs)
            solution = highs.getSolution()
            values = np.array(solution.col_value)
            left, future = values[stage.stores], values[-1]
            excess = cuts.on_stores @ left + intercepts
            excess -= future + self._tolerance * (abs(future) + 1)
            excess[self._held] = 0
            if excess.max(initial=0) <= 0:
                break
            worst = self._highest(excess, _VIOLATED_CUTS)
            self._load(cuts, worst[excess[worst] > 0])
        duals = np.array(solution.row_dual)
        weights = duals[self._rows :]
        self._last_used[weights != 0] = self._solves
        self._change = left - stored
        on_memory = weights @ cuts.on_memory[self._held]
        return _Solved(highs.getObjectiveValue(), values[:-1], duals[: self._rows], on_memory)

    @staticmethod
    def _highest(heights: Floats, count: int) -> np.typing.NDArray[np.intp]:
        if len(heights) <= count:
            return np.arange(len(heights))
        return np.sort(np.argpartition(heights, -count)[-count:])

    def _load(self, cuts: _Cuts, wanted: np.typing.NDArray[np.intp]) -> None:
        is_held = np.zeros(len(cuts.on_stores), dtype=bool)
        is_held[self._held] = True
        new = wanted[~is_held[wanted]]
        count, width = len(new), len(self._cut_columns)
        if not count:
            return
        entries = np.ones((count, width))
        entries[:, :-1] = -cuts.on_stores[new]
        self._highs.addRows(
            count,
            np.zeros(count),
            np.full(count, np.inf),
            entries.size,
            indices(count) * width,
            np.tile(self._cut_columns, count),
            entries.ravel(),
        )
        self._held = np.concatenate([self._held, new])
        self._last_used = np.concatenate([self._last_used, np.full(count, self._solves - 1)])

    def _drop_idle(self) -> None:
        # Those that bound in the last solve stay, which keeps its basis.
        is_kept = self._last_used == self._solves
        is_kept[np.argsort(self._last_used, kind="stable")[-_KEPT_CUTS:]] = True
        rows = (np.flatnonzero(~is_kept) + self._rows).astype(np.int32)
        self._highs.deleteRows(len(rows), rows)
        self._held, self._last_used = self._held[is_kept], self._last_used[is_kept]


class Policy:
    """The cuts of every stage, which tell what stored water is worth."""

    def __init__(self, problem: Problem, workers: Workers) -> None:
        self.problem, self._workers = problem, workers
        # The lower bound on the expected cost after each iteration: one pass forward and back.
        self.bounds: list[float] = []
        self.converged = False
        self._unit = cost_unit(problem.stages)
        none = _Cuts(np.zeros((0, len(problem.start))), np.zeros((0, len(problem.memory))))
        self._cuts = [none] * len(problem.stages)
        # Before there are cuts, the future costs at least what the columns' bounds allow.
        self._least_future = [0.0]
        for stage in reversed(problem.stages[1:]):
            paid = stage.cost != 0
            cheapest = np.where(stage.cost > 0, stage.lower, stage.upper)
            least = float(stage.cost[paid] @ cheapest[paid]) / self._unit
            self._least_future.insert(0, least + stage.discount * self._least_future[0])

    def rise(self, window: int) -> float | None:
        """The share of the bound that the last iterations added."""
        if len(self.bounds) <= window:
            return None
        last = self.bounds[-1]
        return (last - self.bounds[-1 - window]) / max(abs(last), self._unit)

    def train(
        self,
        test: StoppingTest,
        seed: np.random.SeedSequence,
        on_round: Callable[[], None] = lambda: None,
    ) -> None:
        count = len(self.problem.stages)
        # Cuts left out within this tolerance at every stage cost the bound less than `rise`.
        tolerance = test.rise / count / 4
        passes = [
            ([self._solver(n, tolerance) for n in range(count)], np.random.default_rng(own))
            for own in seed.spawn(_PASSES_AT_ONCE)
        ]
        while not self.converged and len(self.bounds) < test.most_iterations:
            found = list(self._workers.map(lambda each: self._iterate(*each), passes))
            for n in range(count - 1):
                for place, (solvers, _) in enumerate(passes):
                    solvers[n].renumber(len(self._cuts[n].on_stores), place)
                self._cuts[n] = self._cuts[n].plus(*(cuts[n] for _, cuts in found))
            for bound, _ in found:
                self.bounds.append(max([bound, *self.bounds[-1:]]))
            rise = self.rise(test.window)
            self.converged = rise is not None and rise <= test.rise
            on_round()

    def simulate(
        self, draws: Floats, inflows: Floats | None = None
    ) -> Iterator[tuple[slice, list[StageResult]]]:
        """Each stage's decisions, for a batch of series at a time.

        `draws` is by series, stage and site, and may stop early. `inflows`, if given, replaces
        scale × draw.
        """
        if inflows is None:
            inflows = draws * np.array([step.scale for step in self.problem.steps])
        batches = [slice(n, n + _SERIES_AT_ONCE) for n in range(0, len(draws), _SERIES_AT_ONCE)]
        results = self._workers.map(partial(self._simulate, draws, inflows), batches)
        return zip(batches, results, strict=True)

    def _solver(self, n: int, tolerance: float) -> _StageSolver:
        return _StageSolver(self.problem.stages[n], self._unit, self._least_future[n], tolerance)

    def _iterate(
        self, solvers: Sequence[_StageSolver], random: np.random.Generator
    ) -> tuple[float, list[_Cuts]]:
        """Follow one series forward, then add a cut to each stage where that series passed."""
        states = self._forward(solvers, random)
        new: list[_Cuts] = []
        for n in reversed(range(len(solvers))):
            self._workers.check()
            cuts = self._cuts[n].plus(*new[-1:])
            cost, cut = self._expected_cost(n, solvers[n], cuts, *states[n], states[n + 1][0])
            new.append(cut)
        # The first stage's cut has no stage before it to go to.
        return cost * self._unit, new[-2::-1]

    def _forward(
        self, solvers: Sequence[_StageSolver], random: np.random.Generator
    ) -> list[tuple[Floats, Floats]]:
        problem = self.problem
        states = [(problem.start, problem.memory)]
        for stage, step, solver, cuts in zip(
            problem.stages, problem.steps, solvers, self._cuts, strict=True
        ):
            stored, memory = states[-1]
            draw = step.openings[random.integers(len(step.openings))] * (step.expect @ memory)
            memory = step.after(memory, draw)
            intercepts = cuts.on_memory @ memory
            solver.expect(cuts, cuts.on_stores @ solver.guess(stored) + intercepts)
            solved = solver.solve(cuts, intercepts, stored, step.scale * draw)
            states.append((solved.values[stage.stores], memory))
        return states

    def _expected_cost(
        self,
        n: int,
        solver: _StageSolver,
        cuts: _Cuts,
        stored: Floats,
        memory: Floats,
        likely: Floats,
    ) -> tuple[float, _Cuts]:
        """The mean cost from stage `n` on over its openings, and its tangent plane."""
        stage, step = self.problem.stages[n], self.problem.steps[n]
        draws = step.openings * (step.expect @ memory)
        intercepts = step.after(memory, draws) @ cuts.on_memory.T
        solver.expect(cuts, cuts.on_stores @ likely + intercepts.mean(axis=0))
        solved = [
            solver.solve(cuts, each, stored, inflow)
            for each, inflow in zip(intercepts, draws * step.scale, strict=True)
        ]
        cost = sum(each.cost for each in solved) / len(solved)
        on_inflow = np.array([each.duals[: len(step.scale)] for each in solved])
        on_next = np.array([each.on_memory for each in solved])
        on_draw = on_inflow * step.scale + on_next @ step.absorb
        on_stores = on_inflow.mean(axis=0)[stage.store_sites]
        on_memory = ((on_draw * step.openings) @ step.expect + on_next @ step.keep).mean(axis=0)
        on_memory[0] += cost - on_stores @ stored - on_memory @ memory
        return cost, _Cuts(on_stores[None], on_memory[None])

    def _simulate(self, draws: Floats, inflows: Floats, batch: slice) -> list[StageResult]:
        problem, draws, inflows = self.problem, draws[batch], inflows[batch]
        stored = np.tile(problem.start, (len(draws), 1))
        memory = np.tile(problem.memory, (len(draws), 1))
        results = []
        for n in range(draws.shape[1]):
            stage, step = problem.stages[n], problem.steps[n]
            self._workers.check()
            solver, cuts = self._solver(n, _SIMULATION_TOLERANCE), self._cuts[n]
            memory = step.after(memory, draws[:, n])
            intercepts = memory @ cuts.on_memory.T
            solved = {}
            # From dry to wet, so that each solve starts near its answer.
            for s in np.argsort(stored.sum(axis=1) + inflows[:, n].sum(axis=1), kind="stable"):
                solver.expect(cuts, cuts.on_stores @ solver.guess(stored[s]) + intercepts[s])
                solved[s] = solver.solve(cuts, intercepts[s], stored[s], inflows[s, n])
            values = np.array([solved[s].values for s in range(len(draws))])
            duals = np.array([solved[s].duals for s in range(len(draws))])
            results.append(StageResult(values, duals * self._unit))
            stored = values[:, stage.stores]
        return results

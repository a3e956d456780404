"""Stochastic dual dynamic programming, for any problem of stores with random inflows.

A stage's future cost is bounded from below by cuts, which are planes in two things: what the
stage leaves in store, and the memory of past inflows. No decision changes that memory, so it
needs no columns: it only moves the right-hand side of each cut.

A stage's openings differ only in right-hand sides, so the dual of any solve is a tangent plane
under the cost of all of them. Each stage keeps those tangents. A backward step solves only a few
openings, and gives each of the others the highest tangent known.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean
from typing import NamedTuple

import numpy as np

from cnd_cli.energy.stage import Floats, Stage, StageResult, cost_unit, present_values
from cnd_cli.energy.stage_solver import Cuts, StageSolver
from cnd_cli.energy.workers import Workers

# Work is cut into these pieces whatever the number of threads, so the result cannot depend on it.
_PASSES_AT_ONCE = 2
_FEWEST_SERIES, _MOST_SERIES = 50, 250
# A backward step solves one opening in this many, and at least two.
_OPENINGS_A_SOLVE = 5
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
    """Converged once the bound has risen by at most `rise` of itself in `window` iterations.

    Early on, the bound can lie flat while the cuts work back from a distant cost. So it must also
    be at least half of what the series of those iterations cost.
    """

    rise: float
    window: int
    most_iterations: int
    fewest_iterations: int = 0


class _State(NamedTuple):
    stored: Floats
    memory: Floats


class _Pass(NamedTuple):
    """What one iteration found: the bound, its series' cost, and each stage's tangents and cut."""

    bound: float
    cost: float
    tangents: list[Floats]
    cuts: list[Cuts]


class Policy:
    """The cuts of every stage, which tell what stored water is worth."""

    def __init__(self, problem: Problem, workers: Workers) -> None:
        self.problem, self._workers = problem, workers
        # The lower bound on the expected cost after each iteration: one pass forward and back.
        self.bounds: list[float] = []
        self.converged = False
        self._costs: list[float] = []
        self._unit = cost_unit(problem.stages)
        self._weights = present_values(problem.stages) * self._unit
        none = Cuts(np.zeros((0, len(problem.start))), np.zeros((0, len(problem.memory))))
        self._cuts = [none] * len(problem.stages)
        # cost from a stage on ≥ tangent @ [what each site is given, the memory passed on]
        width = len(problem.steps[0].scale) + len(problem.memory)
        self._tangents = [np.zeros((0, width))] * len(problem.stages)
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
            wanted = passes[: test.most_iterations - len(self.bounds)]
            found = list(self._workers.map(lambda each: self._iterate(*each), wanted))
            for n in range(count):
                new = (each.tangents[n] for each in found)
                self._tangents[n] = np.concatenate([self._tangents[n], *new])
            for n in range(count - 1):
                for place, (solvers, _) in enumerate(wanted):
                    solvers[n].renumber(len(self._cuts[n].on_stores), place)
                self._cuts[n] = self._cuts[n].plus(*(each.cuts[n + 1] for each in found))
            for each in found:
                self.bounds.append(max([each.bound, *self.bounds[-1:]]))
                self._costs.append(each.cost)
            rise, cost = self.rise(test.window), fmean(self._costs[-test.window :])
            is_near = cost - self.bounds[-1] <= max(abs(cost), self._unit) / 2
            is_flat = rise is not None and rise <= test.rise
            self.converged = is_flat and is_near and len(self.bounds) >= test.fewest_iterations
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
        size = min(_MOST_SERIES, max(_FEWEST_SERIES, (len(draws) + 1) // 2))
        batches = [slice(n, n + size) for n in range(0, len(draws), size)]
        results = self._workers.map(partial(self._simulate, draws, inflows), batches)
        return zip(batches, results, strict=True)

    def _solver(self, n: int, tolerance: float) -> StageSolver:
        return StageSolver(self.problem.stages[n], self._unit, self._least_future[n], tolerance)

    def _iterate(self, solvers: Sequence[StageSolver], random: np.random.Generator) -> _Pass:
        """Follow one series forward, then add a cut to each stage where that series passed."""
        drawn = random.integers([len(step.openings) for step in self.problem.steps]).tolist()
        states, spent = self._forward(solvers, drawn)
        tangents: list[Floats] = []
        new: list[Cuts] = []
        for n in reversed(range(len(solvers))):
            self._workers.check()
            count, points = len(self.problem.steps[n].openings), self._points(n, states[n])
            # The first stage gives the bound, so it solves them all.
            solves = min(count, max(2, count // _OPENINGS_A_SOLVE)) if n else count
            chosen = [(drawn[n] + k * count // solves) % count for k in range(solves)]
            cuts = self._cuts[n].plus(*new[-1:])
            tangents.append(self._solve_at(solvers[n], cuts, points[chosen], states[n + 1].stored))
            cost, cut = self._cut(n, points, np.concatenate([self._tangents[n], tangents[-1]]))
            new.append(cut)
        return _Pass(cost * self._unit, spent, tangents[::-1], new[::-1])

    def _forward(
        self, solvers: Sequence[StageSolver], drawn: Sequence[int]
    ) -> tuple[list[_State], float]:
        states, spent = [_State(self.problem.start, self.problem.memory)], []
        stages = zip(self.problem.steps, solvers, self._cuts, drawn, strict=True)
        for step, solver, cuts, opening in stages:
            stored, memory = states[-1]
            draw = step.openings[opening] * (step.expect @ memory)
            memory = step.after(memory, draw)
            solved = solver.decide(cuts, cuts.on_memory @ memory, stored, step.scale * draw)
            states.append(_State(solved.stored, memory))
            spent.append(solved.own_cost)
        return states, float(self._weights @ spent)

    def _points(self, n: int, state: _State) -> Floats:
        """For each opening: what each site is given, then the memory that the stage passes on."""
        step = self.problem.steps[n]
        draws = step.openings * (step.expect @ state.memory)
        points = np.concatenate([draws * step.scale, step.after(state.memory, draws)], axis=1)
        points[:, self.problem.stages[n].store_sites] += state.stored
        return points

    def _solve_at(self, solver: StageSolver, cuts: Cuts, points: Floats, likely: Floats) -> Floats:
        """The tangent at each point. Its constant goes with the memory's 1."""
        sites, tangents = points.shape[1] - len(self.problem.memory), np.empty_like(points)
        intercepts = points[:, sites:] @ cuts.on_memory.T
        solver.expect(cuts, intercepts[0], likely)
        for point, own, tangent in zip(points, intercepts, tangents, strict=True):
            solved = solver.solve(cuts, own, point[:sites])
            tangent[:sites], tangent[sites:] = solved.duals[:sites], solver.on_memory(cuts, solved)
            tangent[sites] += solved.cost - tangent @ point
        return tangents

    def _cut(self, n: int, points: Floats, tangents: Floats) -> tuple[float, Cuts]:
        """The mean over the openings of their highest tangents: its height, and as a cut."""
        step, count = self.problem.steps[n], len(points)
        best = tangents[(points @ tangents.T).argmax(axis=1)] / count
        on_given, on_next = best[:, : len(step.scale)], best[:, len(step.scale) :]
        on_draw = (on_given * step.scale + on_next @ step.absorb) * step.openings
        on_stores = on_given.sum(axis=0)[self.problem.stages[n].store_sites]
        on_memory = on_draw.sum(axis=0) @ step.expect + on_next.sum(axis=0) @ step.keep
        return float(np.vdot(best, points)), Cuts(on_stores[None], on_memory[None])

    def _simulate(self, draws: Floats, inflows: Floats, batch: slice) -> list[StageResult]:
        problem, draws, inflows = self.problem, draws[batch], inflows[batch]
        stored = np.tile(problem.start, (len(draws), 1))
        memory = np.tile(problem.memory, (len(draws), 1))
        results = []
        for n in range(draws.shape[1]):
            self._workers.check()
            stage, cuts = problem.stages[n], self._cuts[n]
            solver = self._solver(n, _SIMULATION_TOLERANCE)
            memory = problem.steps[n].after(memory, draws[:, n])
            intercepts = memory @ cuts.on_memory.T
            values, duals = (np.empty((len(draws), size)) for size in stage.matrix.shape[::-1])
            # From dry to wet, so that each solve starts near its answer.
            for s in np.argsort(stored.sum(axis=1) + inflows[:, n].sum(axis=1), kind="stable"):
                solved = solver.decide(cuts, intercepts[s], stored[s], inflows[s, n])
                values[s], duals[s] = solved.values, solved.duals[: len(stage.matrix)]
            results.append(StageResult(values, duals * self._unit))
            stored = values[:, stage.stores]
        return results

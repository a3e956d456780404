"""One stage's programme with its cuts, solved again and again from the last basis."""

from typing import NamedTuple

import numpy as np

from cnd_cli.core.solver import SolverOptions, new_solver
from cnd_cli.energy.stage import Floats, Stage, indices, run_to_optimum, set_row_bounds

# A solve takes a few pivots, so whatever HiGHS does to prepare one costs more than it saves.
_SOLVER_OPTIONS: SolverOptions = {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
    "dual_simplex_cost_perturbation_multiplier": 0.0,
    "simplex_initial_condition_check": False,
}
# Cut selection: how many of the highest cuts are loaded before a solve, how many of the violated
# ones after it, and how many a programme holds before it drops those that have been idle longest.
_LIKELY_CUTS = 12
_VIOLATED_CUTS = 6
_MOST_CUTS = 35
_KEPT_CUTS = 15


class Cuts(NamedTuple):
    """future cost ≥ on_stores @ stores + on_memory @ memory, a row each."""

    on_stores: Floats
    on_memory: Floats

    def plus(self, *others: "Cuts") -> "Cuts":
        return Cuts(*map(np.concatenate, zip(self, *others, strict=True)))


class Solved(NamedTuple):
    own_cost: float
    # With the future's.
    cost: float
    stored: Floats
    values: list[float]
    duals: Floats


def _highest(heights: Floats, count: int) -> list[int]:
    if len(heights) <= count:
        return list(range(len(heights)))
    return sorted(heights.argpartition(-count)[-count:].tolist())


class StageSolver:
    """It holds only a few of the stage's cuts. The others are checked against each answer, and
    loaded if they are violated, so the answer is that of all the cuts.
    """

    def __init__(self, stage: Stage, unit: float, least_future: float, tolerance: float) -> None:
        self._stage, self._tolerance = stage, tolerance
        self._highs = new_solver(_SOLVER_OPTIONS)
        stage.load(self._highs, unit)
        self._highs.addCol(stage.discount, least_future, np.inf, 0, indices(0), np.zeros(0))
        self._stores: list[int] = stage.stores.tolist()
        self._store_limits = stage.lower[stage.stores], stage.upper[stage.stores]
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

    def decide(self, cuts: Cuts, intercepts: Floats, stored: Floats, inflow: Floats) -> Solved:
        """Solve from these stores, which are likely to move as they did the last time."""
        self.expect(cuts, intercepts, (stored + self._change).clip(*self._store_limits))
        given = inflow.copy()
        given[self._stage.store_sites] += stored
        solved = self.solve(cuts, intercepts, given)
        self._change = solved.stored - stored
        return solved

    def expect(self, cuts: Cuts, intercepts: Floats, likely: Floats) -> None:
        """Load the cuts that are highest where the stores are likely to end."""
        if len(self._held) > _MOST_CUTS:
            self._drop_idle()
        self._load(cuts, _highest(cuts.on_stores @ likely + intercepts, _LIKELY_CUTS))

    def solve(self, cuts: Cuts, intercepts: Floats, given: Floats) -> Solved:
        """`given` is each site's inflow plus what its store held."""
        highs, sites = self._highs, len(given)
        balances = self._stage.row_lower[:sites] + given
        set_row_bounds(highs, indices(sites), balances, balances)
        self._solves += 1
        while True:
            lower = intercepts[self._held]
            rows = np.arange(self._rows, self._rows + len(lower), dtype=np.int32)
            set_row_bounds(highs, rows, lower, lower + np.inf)
            run_to_optimum(highs)
            solution = highs.getSolution()
            values = solution.col_value
            left, future = np.array([values[n] for n in self._stores]), values[-1]
            heights = cuts.on_stores @ left + intercepts
            heights[self._held] = -np.inf
            allowed = future + self._tolerance * (abs(future) + 1)
            violated = (heights > allowed).nonzero()[0]
            if not len(violated):
                break
            self._load(cuts, violated[_highest(heights[violated], _VIOLATED_CUTS)].tolist())
        duals = np.array(solution.row_dual)
        self._last_used[duals[self._rows :] != 0] = self._solves
        cost = highs.getObjectiveValue()
        return Solved(cost - self._stage.discount * future, cost, left, values[:-1], duals)

    def on_memory(self, cuts: Cuts, last: Solved) -> Floats:
        """The last answer's slope in the memory that the stage passes on."""
        return np.asarray(last.duals[self._rows :] @ cuts.on_memory[self._held])

    def _load(self, cuts: Cuts, wanted: list[int]) -> None:
        held = set(self._held.tolist())
        new = [cut for cut in wanted if cut not in held]
        if not new:
            return
        count, width = len(new), len(self._cut_columns)
        entries, columns = np.empty((count, width)), np.empty((count, width), dtype=np.int32)
        entries[:, :-1], entries[:, -1] = -cuts.on_stores[new], 1
        columns[:] = self._cut_columns
        lower, starts = np.zeros(count), indices(count) * width
        self._highs.addRows(
            count, lower, lower + np.inf, entries.size, starts, columns.ravel(), entries.ravel()
        )
        self._held = np.concatenate((self._held, new))
        self._last_used = np.concatenate((self._last_used, [self._solves - 1] * count))

    def _drop_idle(self) -> None:
        # Those that bound in the last solve stay, which keeps its basis.
        is_kept = self._last_used == self._solves
        is_kept[np.argsort(self._last_used, kind="stable")[-_KEPT_CUTS:]] = True
        rows = (np.flatnonzero(~is_kept) + self._rows).astype(np.int32)
        self._highs.deleteRows(len(rows), rows)
        self._held, self._last_used = self._held[is_kept], self._last_used[is_kept]

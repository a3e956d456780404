"""One stage of a problem with stores, as a linear programme, and many stages as a single one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.solver import SolverOptions, failure, new_solver

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
# The dearest cost goes to HiGHS as this number, which suits its tolerances.
_DEAREST = 30
# Nearly parallel cuts can leave a run in numerical trouble. Then slower, safer ways are tried.
_RETRIES: tuple[SolverOptions, ...] = (
    {"simplex_scale_strategy": 2, "dual_simplex_cost_perturbation_multiplier": 1.0},
    {"simplex_strategy": 4, "presolve": "on"},
    {"solver": "ipm", "presolve": "on"},
)


@dataclass(frozen=True)
class Stage:
    """minimise cost · x  subject to  row_lower ≤ matrix × x ≤ row_upper,  lower ≤ x ≤ upper.

    The first rows are balances, one for each site, and are equalities. The site's inflow, and
    what the stage before left in its store, are added to their right-hand side.
    """

    cost: Floats
    lower: Floats
    upper: Floats
    matrix: Floats
    row_lower: Floats
    row_upper: Floats
    # The columns that the next stage inherits, and the site of each.
    stores: Indices
    store_sites: Indices
    # What the next stage's money is worth in this one's.
    discount: float

    def load(self, highs: highspy.Highs, unit: float) -> None:
        """Append its columns and rows to a model, with costs in that unit."""
        first, count = highs.getNumCol(), len(self.cost)
        highs.addVars(count, self.lower, self.upper)
        highs.changeColsCost(count, indices(count) + first, self.cost / unit)
        rows, columns = np.nonzero(self.matrix)
        starts = np.searchsorted(rows, indices(len(self.matrix))).astype(np.int32)
        entries = (columns + first).astype(np.int32), self.matrix[rows, columns]
        highs.addRows(len(starts), self.row_lower, self.row_upper, len(rows), starts, *entries)


def indices(count: int) -> Indices:
    return np.arange(count, dtype=np.int32)


def set_row_bounds(highs: highspy.Highs, rows: Indices, lower: Floats, upper: Floats) -> None:
    highs.changeRowsBounds(len(rows), rows, lower, upper)  # type: ignore[attr-defined, unused-ignore]


class StageBuilder:
    def __init__(self) -> None:
        self._columns: list[Floats] = []
        self._rows: list[tuple[Sequence[tuple[ArrayLike, ArrayLike]], float, float]] = []

    def columns(self, upper: ArrayLike, cost: ArrayLike = 0.0, lower: ArrayLike = 0.0) -> Indices:
        """As many as `upper` has items."""
        first = sum(block.shape[1] for block in self._columns)
        self._columns.append(np.array(np.broadcast_arrays(cost, lower, upper), dtype=float))
        return indices(self._columns[-1].shape[1]) + first

    def row(
        self, *terms: tuple[ArrayLike, ArrayLike], lower: float = -np.inf, upper: float = np.inf
    ) -> int:
        """lower ≤ Σ coefficients × columns ≤ upper, where each term is (coefficients, columns)."""
        self._rows.append((terms, lower, upper))
        return len(self._rows) - 1

    def stage(self, stores: Indices, store_sites: Indices, discount: float) -> Stage:
        cost, lower, upper = np.concatenate(self._columns, axis=1)
        matrix = np.zeros((len(self._rows), len(cost)))
        for row, (terms, _, _) in zip(matrix, self._rows, strict=True):
            for coefficients, columns in terms:
                row[np.asarray(columns, dtype=int)] += coefficients
        row_lower, row_upper = (np.array([row[n] for row in self._rows], float) for n in (1, 2))
        return Stage(
            cost, lower, upper, matrix, row_lower, row_upper, stores, store_sites, discount
        )


class StageResult(NamedTuple):
    """By series: each column's value, and each row's dual in the stage's own money."""

    values: Floats
    duals: Floats


def cost_unit(stages: Sequence[Stage]) -> float:
    return max(float(np.abs(stage.cost).max(initial=0)) for stage in stages) / _DEAREST or 1.0


def present_values(stages: Sequence[Stage]) -> Floats:
    """What each stage's money is worth in the first one's."""
    return np.array([1.0, *(stage.discount for stage in stages[:-1])]).cumprod()


def run_to_optimum(highs: highspy.Highs, may_be_infeasible: bool = False) -> bool:
    """Whether there is a solution."""
    highs.run()
    for options in _RETRIES:
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kOptimal:
            return True
        if may_be_infeasible and status == highspy.HighsModelStatus.kInfeasible:
            return False
        _run_afresh(highs, options)
    if not failure(highs):
        return True
    raise ServiceError(
        "HiGHS could not solve a week of the study: {status}. No result is given. Check the "
        "tables for figures of the wrong size.",
        status=failure(highs),
    )


def _run_afresh(highs: highspy.Highs, options: SolverOptions) -> None:
    usual = {name: highs.getOptionValue(name)[1] for name in options}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.clearSolver()
    highs.run()
    for name, value in usual.items():
        highs.setOptionValue(name, value)


class JoinedStages:
    """Consecutive stages as one linear programme, for inflows that are known in advance."""

    def __init__(self, stages: Sequence[Stage]) -> None:
        self._stages = stages
        self._highs = new_solver({"dual_feasibility_tolerance": 1e-9})
        self._units = cost_unit(stages) / present_values(stages)
        self._columns = np.cumsum([0, *(len(stage.cost) for stage in stages)])
        self._rows = np.cumsum([0, *(len(stage.matrix) for stage in stages)])
        for n, stage in enumerate(stages):
            stage.load(self._highs, self._units[n])
        for n, stage in enumerate(stages[1:], 1):
            for row, column in zip(stage.store_sites, self._stores(n - 1), strict=True):
                self._highs.changeCoeff(row + self._rows[n], column, -1.0)

    def _stores(self, n: int) -> Indices:
        return self._stages[n].stores + int(self._columns[n])

    def _give(self, first: int, inflows: Floats) -> None:
        """Set the inflows of the stages from `first` on, and lift the rows of those before."""
        lower = np.concatenate([stage.row_lower for stage in self._stages])
        upper = np.concatenate([stage.row_upper for stage in self._stages])
        balances = self._rows[first:-1, None] + np.arange(inflows.shape[1])
        lower[balances] += inflows
        upper[balances] += inflows
        lower[: self._rows[first]], upper[: self._rows[first]] = -np.inf, np.inf
        set_row_bounds(self._highs, indices(len(lower)), lower, upper)

    def optimum(self, start: Floats, inflows: Floats) -> list[StageResult]:
        given = inflows.copy()
        given[0, self._stages[0].store_sites] += start
        self._give(0, given)
        run_to_optimum(self._highs)
        solution = self._highs.getSolution()
        values = np.split(np.array([solution.col_value]), self._columns[1:-1], axis=1)
        duals = np.split(np.array([solution.row_dual]), self._rows[1:-1], axis=1)
        found = zip(values, duals, self._units, strict=True)
        return [StageResult(x, y * unit) for x, y, unit in found]

    def least_stored(self, n: int, inflows: Floats) -> float:
        """The least that stage `n` must leave for the later ones to have a solution, or NaN."""
        cost = np.zeros(self._columns[-1])
        cost[self._stores(n)] = 1
        self._highs.changeColsCost(len(cost), indices(len(cost)), cost)
        self._give(n + 1, inflows)
        is_feasible = run_to_optimum(self._highs, may_be_infeasible=True)
        return self._highs.getObjectiveValue() if is_feasible else np.nan

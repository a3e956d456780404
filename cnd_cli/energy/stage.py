"""One stage of a problem with stores, as a linear programme, and many stages as a single one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.solver import failure, new_solver

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
# The dearest cost goes to HiGHS as this number, which suits its tolerances.
_DEAREST = 30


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
    return np.cumprod([1.0, *(stage.discount for stage in stages[:-1])])


def run_to_optimum(highs: highspy.Highs) -> None:
    highs.run()
    if not failure(highs):
        return
    # A warm start can end in numerical trouble that a cold one avoids.
    highs.clearSolver()
    highs.run()
    if status := failure(highs):
        raise ServiceError(
            "HiGHS could not solve a week of the study: {status}. No result is given. Check the "
            "tables for figures of the wrong size.",
            status=status,
        )


def solve_with_foresight(
    stages: Sequence[Stage], start: Floats, inflows: Sequence[Floats]
) -> list[StageResult]:
    """The optimum of all stages as one linear programme, where the inflows are known."""
    highs = new_solver({"dual_feasibility_tolerance": 1e-9})
    units = cost_unit(stages) / present_values(stages)
    columns = np.cumsum([0, *(len(stage.cost) for stage in stages)])
    rows = np.cumsum([0, *(len(stage.matrix) for stage in stages)])
    for n, (stage, inflow) in enumerate(zip(stages, inflows, strict=True)):
        stage.load(highs, units[n])
        given = stage.row_lower[: len(inflow)] + inflow
        if n:
            inherited = stages[n - 1].stores + columns[n - 1]
            for row, column in zip(stage.store_sites + rows[n], inherited, strict=True):
                highs.changeCoeff(row, column, -1.0)
        elif len(start):
            given[stage.store_sites] += start
        highs.changeRowsBounds(len(given), indices(len(given)) + int(rows[n]), given, given)
    run_to_optimum(highs)
    solution = highs.getSolution()
    values = np.split(np.array([solution.col_value]), columns[1:-1], axis=1)
    duals = np.split(np.array([solution.row_dual]), rows[1:-1], axis=1)
    return [StageResult(x, y * unit) for x, y, unit in zip(values, duals, units, strict=True)]

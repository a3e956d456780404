"""A short branch and bound over HiGHS's linear programmes, for a day that is solved many times.

HiGHS's own search spends most of its time on cuts that a few dozen starts seldom need.
"""

import highspy
import numpy as np
from numpy.typing import NDArray

MOST_NODES = 200
_WHOLE = 1e-8
_SETTLED = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)


def least_cost_choice(highs: highspy.Highs, choices: NDArray[np.int32]) -> NDArray[np.bool_] | None:
    """The optimal 0 or 1 of each column in `choices`, or None if it is not proved in time.

    The model must have those columns continuous. Their bounds are left changed.
    """
    count = len(choices)
    best, best_cost = None, np.inf
    # Each node: the columns' bounds, and its parent's cost, which it cannot beat.
    nodes = [(np.zeros(count), np.ones(count), -np.inf)]
    for _ in range(MOST_NODES):
        lower, upper, _ = nodes.pop()
        highs.changeColsBounds(count, choices, lower, upper)
        highs.run()
        status, cost = highs.getModelStatus(), highs.getObjectiveValue()
        if status == highspy.HighsModelStatus.kOptimal and cost < best_cost:
            values = np.array(highs.getSolution().col_value)[choices]
            doubt = np.minimum(values, 1 - values)
            if doubt.max() < _WHOLE:
                best, best_cost = values > 0.5, cost
            else:
                split = np.arange(count) == doubt.argmax()
                off = (lower, np.where(split, 0.0, upper), cost)
                on = (np.where(split, 1.0, lower), upper, cost)
                nodes += [off, on] if values[split] > 0.5 else [on, off]
        elif status not in _SETTLED:
            return None
        nodes = [node for node in nodes if node[2] < best_cost]
        if not nodes:
            return best
    return None
